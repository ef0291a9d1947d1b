"""A plan as arrays, for every chart and table. A mix's products stand for orders, its lines for machines."""

from collections import deque
from functools import cached_property

import numpy as np

from core.evaluate.layout import Layout
from core.evaluate.mix import lay_out_mix
from core.evaluate.settled import settled_under
from core.language import date_text, tr, tr_count
from core.model import MixProblem, Option, Problem, Result, ShopProblem
from core.model.arrays import Flags, Floats, Ints
from core.model.pieces import lot_of
from core.model.routing import Step, StepKey
from core.model.sequences import sequences
from core.model.staffing import needs_in_parts, needs_on
from core.model.time import DAY, SECONDS_PER, to_datetime
from gui.charts.facts.clocks import BarClocks, Clock, Clocks
from gui.charts.facts.machine_rules import MachineRules
from gui.charts.facts.shop_facts import ShopFacts, operation_title
from gui.wording import PlanTimes

HOUR = SECONDS_PER["h"]
DUST = 1e-4  # Seconds. A mix's hours are not whole numbers.

_recent: deque["PlanData"] = deque(maxlen=3)


def plan_data(problem: Problem | None, result: Result | None) -> "PlanData | None":
    """Shared between the views of one plan. None if there is no plan."""
    if problem is None or result is None or not result.has_plan:
        return None
    for data in tuple(_recent):  # Another thread may add to it.
        if data.problem is problem and data.result is result:
            return data
    _recent.append(data := PlanData(problem, result))
    return data


def prepare_plan_data(problem: Problem, result: Result | None) -> None:
    """For a worker thread, so that the window's has only to paint."""
    if data := plan_data(problem, result):
        _ = data.work, data.changeover, data.rules.held_until, data.rules.is_cleaning, data.rules.brings_tool


class PlanData(PlanTimes):
    """A bar is one operation, or one run of a mix. Times are seconds.

    It keeps no translated text, since the screen and the papers share it, and may differ in language.
    """

    def __init__(self, problem: Problem, result: Result) -> None:
        self.problem, self.result = problem, result
        self.shop = problem if isinstance(problem, ShopProblem) else None
        super().__init__(problem, result)
        self.now = self.shop.progress.now if self.shop and self.shop.progress else 0
        if isinstance(problem, MixProblem):
            self._read_mix(problem)
        else:
            self._read_shop(problem)
        self.finish = float(self.end.max(initial=0))
        self.completion = np.zeros(len(self.orders))
        np.maximum.at(self.completion, self.order, self.end)
        self.delay = np.where(self.completion > 0, self.completion - self.due, np.nan)  # NaN: no due date.
        self.order_is_late: Flags = self.delay > DUST
        self.is_late = self.order_is_late[self.order] if self.shop else self.end > self.due[self.order] + DUST

    def _name(self, machines: list[str], orders: list[str], dues: list[float | None]) -> None:
        self.machines, self.orders = machines, orders
        self.machine_index = {name: index for index, name in enumerate(machines)}
        self.order_index = {name: index for index, name in enumerate(orders)}
        self.due: Floats = np.array(dues, dtype=float)

    def _place(self, bars: list, orders: list[str], machines: list[str], scale: int) -> None:
        self.order: Ints = np.array([self.order_index[name] for name in orders], dtype=np.int64)
        self.machine: Ints = np.array([self.machine_index[name] for name in machines], dtype=np.int64)
        self.setup_start: Floats = np.array([bar.setup_start for bar in bars], dtype=float) * scale
        self.start: Floats = np.array([bar.start for bar in bars], dtype=float) * scale
        self.end: Floats = np.array([bar.end for bar in bars], dtype=float) * scale

    def _read_shop(self, problem: ShopProblem) -> None:
        jobs = problem.jobs
        self._name([m.id for m in problem.machines], [job.id for job in jobs], [job.due for job in jobs])
        alike = next((data for data in tuple(_recent) if data.problem is problem), None)
        self.shared: ShopFacts = alike.shared if alike else ShopFacts(problem)
        self.families, self.products, self.packages = (
            self.shared.families,
            self.shared.products,
            self.shared.packages,
        )
        # A plan edited elsewhere may name what the problem lacks. The checker has reported that.
        known, machines = self.order_index, self.machine_index
        bars = self.placements = [
            p for p in self.result.operations if p.job in known and p.machine in machines
        ]
        self.operations = [placed.operation for placed in bars]
        self.lots = [placed.lot for placed in bars]  # As in their keys, so with their parts.
        self.people = [placed.with_ or "" for placed in bars]
        self._place(bars, [placed.job for placed in bars], [placed.machine for placed in bars], 1)
        has_setters = any(machine.changeover_needs for machine in problem.machines)
        self.setup_end = (
            np.array([p.changeover_end for p in bars], dtype=float) if has_setters else self.start
        )

    def _read_mix(self, problem: MixProblem) -> None:
        dues = [None if product.due is None else product.due * HOUR for product in problem.products]
        self._name([line.id for line in problem.lines], [product.id for product in problem.products], dues)
        self.families = self.orders
        self.products = self.packages = [""] * len(self.orders)
        self.runs = lay_out_mix(problem, self.result.lines)[0]
        self.operations = [str(run.quantity) for run in self.runs]
        self.lots, self.people = [None] * len(self.runs), [""] * len(self.runs)
        self._place(self.runs, [run.product for run in self.runs], [run.line for run in self.runs], HOUR)
        self.setup_end = self.start

    def period_text(self, bar: int) -> str:
        start, end = self.clock_text(self.start[bar]), self.clock_text(self.end[bar], self.start[bar])
        # Translators: Two moments, such as "Mon 1 Mar 06:00 to 08:30".
        return tr("{start} to {end}", start=start, end=end)

    def day_text(self, moment: float) -> str:
        assert self.start_date is not None
        return date_text(to_datetime(moment, self.start_date), "Mon 1 Mar")

    def operation_text(self, bar: int) -> str:
        """An operation's title, or how much a run makes."""
        if self.shop is None:
            return tr_count("{count} unit", "{count} units", self.runs[bar].quantity)
        return self.operation_titles[bar]

    def key(self, bar: int) -> StepKey:
        return self.orders[self.order[bar]], self.operations[bar], self.lots[bar]

    def route(self, order: int) -> list[int]:
        """An order's bars, lot by lot, earliest first."""
        bars = np.flatnonzero(self.order == order)
        earliest_first = bars[np.argsort(self.start[bars], kind="stable")].tolist()
        return sorted(earliest_first, key=lambda bar: self.lot_number(bar) or 0)

    def lot_number(self, bar: int) -> int | None:
        return lot_of(self.lots[bar])

    def lot_quantity(self, bar: int) -> float:
        """What its operation makes of its lot, in all its parts."""
        return sum(step.quantity for part in self.parts_beside(bar) if (step := self.steps[part]))

    def parts_beside(self, bar: int) -> list[int]:
        """The bars of its operation and lot, itself among them."""
        own = self.operations[bar], self.lot_number(bar)
        return [
            each
            for each in self.route(self.order[bar])
            if (self.operations[each], self.lot_number(each)) == own
        ]

    def find(self, order: str, operation: str | None, lot: int | None = None) -> int | None:
        """With no lot, the first."""
        route = self.route(self.order_index.get(order, -1))
        bars = (bar for bar in route if self.operations[bar] == operation)
        return next((bar for bar in bars if lot in (None, self.lots[bar])), None)

    def option(self, bar: int) -> Option | None:
        step = self.steps[bar]
        return step.operation.option_on(self.machines[self.machine[bar]]) if step else None

    def batch(self, bar: int) -> list[int]:
        """The bars that run together with this one, itself among them."""
        return np.flatnonzero(self.batch_head == self.batch_head[bar]).tolist()

    @cached_property
    def steps(self) -> list[Step | None]:
        """What a shop's problem says about each bar."""
        if self.shop is None:
            return [None] * len(self.order)
        return [self.shop.step_by_key.get(placed.key) for placed in self.placements]

    @cached_property
    def operation_titles(self) -> list[str]:
        if self.shop is None or not self.shared.has_operation_names:
            return self.operations
        pairs = zip(self.steps, self.operations, strict=True)
        return [operation_title(step.operation) if step else name for step, name in pairs]

    @cached_property
    def batch_head(self) -> Ints:
        """For each bar the first of its batch, which stands for all of them. Most bars are their own."""
        heads = np.arange(len(self.order))
        for machine, bars in zip(self.shop.machines if self.shop else (), self.on_machine, strict=False):
            if machine.batch_capacity is not None:
                heads[bars] = bars[np.searchsorted(self.start[bars], self.start[bars])]
        return heads

    @cached_property
    def is_head(self) -> Flags:
        return self.batch_head == np.arange(len(self.order))

    @cached_property
    def is_outside(self) -> Flags:
        """By machine: whether it does any number of operations at once."""
        machines = self.shop.machines if self.shop else ()
        return np.array(
            [machine.unlimited for machine in machines] or [False] * len(self.machines), dtype=bool
        )

    @cached_property
    def is_open(self) -> Flags:
        """By order: whether any of its work is still to be done."""
        is_open = np.ones(len(self.orders), dtype=bool)
        is_open[self.order] = False
        is_open[self.order[self.state != "done"]] = True
        return is_open

    @cached_property
    def first_start(self) -> Floats:
        """By order. NaN for one that the plan lacks."""
        starts = np.full(len(self.orders), np.nan)
        np.fmin.at(starts, self.order, self.start)
        return starts

    @cached_property
    def on_machine(self) -> list[Ints]:
        """Each machine's bars, earliest first."""
        bars = np.lexsort((self.start, self.machine))
        return np.split(bars, np.searchsorted(self.machine[bars], range(1, len(self.machines))))

    @cached_property
    def is_pinned(self) -> Flags:
        jobs = {job.id: job for job in self.shop.jobs if job.pins or job.lot_pins} if self.shop else {}
        if not jobs:
            return np.zeros(len(self.order), dtype=bool)
        pins = (p.job in jobs and jobs[p.job].pin_on(p.operation, p.lot) is not None for p in self.placements)
        return np.fromiter(pins, dtype=bool)

    @cached_property
    def locked_bars(self) -> dict[int, list[int]]:
        """By machine, the bars of its locked queue that have yet to begin, in their order."""
        queues = sequences(self.shop) if self.shop else {}
        bar_of = {placed.key: bar for bar, placed in enumerate(self.placements)} if queues else {}
        waiting = {
            self.machine_index[name]: [
                bar_of[key] for key in keys if key in bar_of and self.state[bar_of[key]] in ("", "frozen")
            ]
            for name, keys in queues.items()
        }
        return {machine: bars for machine, bars in waiting.items() if bars}

    @cached_property
    def state(self) -> np.ndarray:
        """For each bar "done", "running", "frozen" or nothing."""
        settled = settled_under(self.shop, tuple(self.placements)).state if self.shop else {}
        if not settled:
            return np.full(len(self.order), "")
        return np.array([settled.get(p.key, "") for p in self.placements], dtype=str)

    @cached_property
    def is_assumed(self) -> Flags:
        """For each bar, whether nobody has reported that it is done or running."""
        facts = self.shop.fact_by_key if self.shop else {}
        if not facts:
            return np.zeros(len(self.order), dtype=bool)
        return np.array([p.key in facts and facts[p.key].is_assumed for p in self.placements], dtype=bool)

    @cached_property
    def known_state(self) -> np.ndarray:
        """As `state`, with "assumed done" and "assumed running" told apart."""
        return np.where(self.is_assumed, np.char.add("assumed ", self.state), self.state)

    @cached_property
    def horizon(self) -> int:
        """How far the chart can be scrolled: room to drag work later, and to see due dates."""
        finish = self.finish or DAY
        last_due = float(np.nanmax(self.due, initial=0))
        return int(max(2 * finish, min(1.1 * last_due, 20 * finish + 60 * DAY))) + 1

    @cached_property
    def clocks(self) -> Clocks:
        return self.shared.clocks_until(self.horizon)

    @cached_property
    def machine_clocks(self) -> list[Clock]:
        return list(map(self.clocks.of, self.shop.machines)) if self.shop else [Clock()] * len(self.machines)

    @cached_property
    def work_clocks(self) -> BarClocks:
        """Work pauses with its machine, and while its people are off duty."""
        if self.shop is None or not any(resource.staffing for resource in self.shop.resources):
            return BarClocks.shared(self.machine_clocks, self.machine)
        operations = (step and id(step.operation) for step in self.steps)
        kinds = list(zip(operations, self.machine.tolist(), self.people, strict=True))
        samples = dict(zip(kinds, range(len(kinds)), strict=True))
        clocks = {kind: self.clock_on(bar, kind[1]) for kind, bar in samples.items()}
        return BarClocks.shared([clocks[kind] for kind in kinds])

    @cached_property
    def changeover_clocks(self) -> BarClocks:
        machines = self.shop.machines if self.shop else ()
        clocks = [self.clocks.of(machine, needs_in_parts(machine.changeover_needs)) for machine in machines]
        return BarClocks.shared(clocks or self.machine_clocks, self.machine)

    def clock_on(self, bar: int, machine: int) -> Clock:
        """For a bar's work on any machine. On another than its own, it is open who will do it."""
        if self.shop is None or (step := self.steps[bar]) is None:
            return self.machine_clocks[machine]
        person, there = (
            self.people[bar] if machine == self.machine[bar] else None,
            self.shop.machines[machine],
        )
        return self.clocks.of(there, needs_on(step.operation, there, person)[0])

    @cached_property
    def work(self) -> Floats:
        return self.work_clocks.between(self.start, self.end)

    @cached_property
    def changeover(self) -> Floats:
        return self.changeover_clocks.between(self.setup_start, self.setup_end)

    @cached_property
    def layout(self) -> Layout:
        """The checker's view, for people and materials."""
        assert self.shop is not None
        return Layout(self.shop, tuple(self.placements))

    @cached_property
    def rules(self) -> MachineRules:
        return MachineRules(self)

    def by_machine(self, values: Floats) -> Floats:
        """The sum, in which a batch counts once."""
        return np.bincount(self.machine, values * self.is_head, len(self.machines)).astype(float)
