"""Figures by machine and by bar, worked out from a plan's arrays."""

from typing import NamedTuple

import numpy as np

from core.model import Option
from core.model.arrays import Floats, Ints
from core.model.calendar import joined, without
from core.model.time import SECONDS_PER
from gui.charts.facts.clocks import BarClocks
from gui.charts.plan_data import DUST, PlanData


class Load(NamedTuple):
    """Seconds by machine. Each is counted from now to the plan's finish, and `available` is working time."""

    work: Floats
    changeover: Floats
    available: Floats
    held: Floats  # Occupied after its work, as a full tank is.
    cleaning: Floats  # A part of `changeover`.

    @property
    def share(self) -> Floats:
        return (self.work + self.changeover + self.held) / np.maximum(self.available, 1e-9)

    @property
    def idle(self) -> Floats:
        return np.maximum(self.available - self.work - self.changeover - self.held, 0)


def closed_time(data: PlanData) -> Floats:
    """When the shop is closed, but for work that lies wholly in that time and could not be seen."""
    if data.shop is None or not len(closed := data.clocks.closed):
        return np.zeros((0, 2))
    period = np.searchsorted(closed[:, 0], data.start, "right") - 1
    is_hidden = (period >= 0) & (data.end <= closed[period, 1]) & (data.start < data.end)
    if not is_hidden.any():
        return closed
    hidden = zip(*(times[is_hidden].astype(int).tolist() for times in (data.start, data.end)), strict=True)
    return np.array(without(closed.tolist(), joined(hidden, data.horizon)), dtype=float).reshape(-1, 2)


def machine_load(data: PlanData) -> Load:
    whole = np.array([min(data.now, data.finish)], dtype=float), np.array([data.finish])
    available = np.array([clock.between(*whole)[0] for clock in data.machine_clocks])
    work, changeover = work_to_come(data)
    held, cleaning = held_to_come(data), changeover * data.rules.is_cleaning
    return Load(
        data.by_machine(work), data.by_machine(changeover), available, *map(data.by_machine, (held, cleaning))
    )


def held_to_come(data: PlanData) -> Floats:
    """By bar, the working time from now on in which it occupies its machine after its end."""
    if not data.rules.has_holds:
        return np.zeros_like(data.end)
    clocks = BarClocks.shared(data.machine_clocks, data.machine)
    return clocks.between(np.maximum(data.end, data.now), np.maximum(data.rules.held_until, data.now))


def work_to_come(data: PlanData) -> tuple[Floats, Floats]:
    """By bar, the seconds of work and of changeover from now on."""
    if not data.now:
        return data.work, data.changeover
    start, end, setup_start, setup_end = (
        np.maximum(each, data.now) for each in (data.start, data.end, data.setup_start, data.setup_end)
    )
    return data.work_clocks.between(start, end), data.changeover_clocks.between(setup_start, setup_end)


def measures_to_come(data: PlanData) -> dict[str, float]:
    """The checker's measures of a shop, without finished orders and the work before now."""
    assert data.shop is not None
    jobs, unit = data.shop.jobs, SECONDS_PER[data.unit]
    weight = np.array([job.weight for job in jobs], dtype=float) * data.is_open
    delay, releases = np.nan_to_num(data.delay) / unit, np.array([job.release for job in jobs])
    late_begin = np.minimum(np.maximum(late_from(data), data.now), data.end)
    measures = {
        "weighted_tardiness": weight @ np.maximum(delay, 0),
        "weighted_earliness": weight @ np.maximum(-delay, 0),
        "max_tardiness": delay[data.is_open].max(initial=0),
        "weighted_late_jobs": weight @ data.order_is_late,
        "weighted_late_work": weight[data.order] @ data.work_clocks.between(late_begin, data.end) / unit,
        "weighted_flow_time": weight @ np.maximum(data.completion - releases, 0) / unit,
        "weighted_time_in_shop": weight
        @ np.nan_to_num(np.fmax(data.completion, data.due) - data.first_start)
        / unit,
        "changeover_time": work_to_come(data)[1] @ data.is_head / unit,
        "operating_cost": operating_cost(data).sum(),
    }
    return {name: float(value) for name, value in measures.items()}


def late_work(data: PlanData) -> Floats:
    """By bar, the seconds of work after its order's due date."""
    return data.work_clocks.between(late_from(data), data.end)


def late_from(data: PlanData) -> Floats:
    """By bar, where its late part begins: at its end, if it has none."""
    return np.fmin(np.maximum(data.due[data.order], data.start), data.end)


def operating_cost(data: PlanData) -> Floats:
    """By bar, from now on. A batch's is its head's."""
    if data.shop is None:
        return np.array([run.capital for run in data.runs], dtype=float)
    rate = np.array([machine.cost_rate for machine in data.shop.machines], dtype=float)[data.machine]
    for bar, option in special_options(data).items():
        if option.cost_rate is not None:
            rate[bar] = option.cost_rate
    return rate * np.add(*work_to_come(data)) * data.is_head / SECONDS_PER[data.unit]


def special_options(data: PlanData) -> dict[int, Option]:
    """The bars whose choice of machine has a rate of its own or skips stages."""
    if data.shop is None:
        return {}
    routings = [data.shop.operations_of(job) for job in data.shop.jobs]
    special = {
        key: found
        for key, routing in {id(routing): routing for routing in routings}.items()
        if (
            found := {
                (s.id, o.machine): o for s in routing for o in s.options if o.skips or o.cost_rate is not None
            }
        )
    }
    if not special:
        return {}
    of_order = [special.get(id(routing), {}) for routing in routings]
    chosen = (
        of_order[order].get((placed.operation, placed.machine))
        for order, placed in zip(data.order.tolist(), data.placements, strict=True)
    )
    return {bar: option for bar, option in enumerate(chosen) if option is not None}


def unbroken_runs(data: PlanData) -> tuple[Ints, Floats, Floats]:
    """The machine, begin and end of each stretch of work with no idle working time in it."""
    firsts, lasts = [], []
    for machine, bars in enumerate(data.on_machine):
        if len(bars) and not data.is_outside[machine]:
            gap = data.machine_clocks[machine].between(data.end[bars[:-1]], data.setup_start[bars[1:]]) > DUST
            firsts += bars[np.r_[True, gap]].tolist()
            lasts += bars[np.r_[gap, True]].tolist()
    return data.machine[firsts], data.setup_start[firsts], data.end[lasts]


class Spread(NamedTuple):
    """A package's first and last bar to complete an order."""

    package: str
    first: int
    last: int


def package_spreads(data: PlanData) -> list[Spread]:
    """Earliest first."""
    closing = np.flatnonzero(data.end == data.completion[data.order])
    closing = closing[np.argsort(data.end[closing], kind="stable")]
    ends: dict[str, list[int]] = {}
    for bar, order in zip(closing.tolist(), data.order[closing].tolist(), strict=True):
        if package := data.packages[order]:
            ends.setdefault(package, [bar, bar])[1] = bar
    return [Spread(package, first, last) for package, (first, last) in ends.items()]
