"""Each machine's load, day by day or week by week, from now on."""

from typing import NamedTuple

import numpy as np

from core.capacity.demand import last_monday, weekly_demand
from core.language import date_text, format_number, tr
from core.model.arrays import Flags, Floats, Ints
from core.model.time import WEEK, to_datetime
from gui.charts.facts.clocks import BarClocks
from gui.charts.plan_data import PlanData

MOST_PERIODS = 750


class PeriodLoad(NamedTuple):
    """The tables are by machine and period. Periods in which the shop is closed are left out."""

    titles: list[str]
    begin: Floats  # The first period begins now.
    end: Floats
    work: Floats
    changeover: Floats
    available: Floats
    operations: Floats
    held: Floats  # Occupied after the work, as a full tank is.
    cleaning: Floats  # A part of `changeover`.
    behind: Floats | None = None  # Of demand: the part that should have begun sooner than it can.

    @property
    def share(self) -> Floats:
        """NaN where a machine is closed."""
        return (self.work + self.changeover + self.held) / np.where(
            self.available > 0, self.available, np.nan
        )


def period_load(data: PlanData, length: int) -> PeriodLoad:
    """`length` is `DAY` or `WEEK`."""
    edges = _edges(data, length)
    begin, end, count = np.maximum(edges[:-1], data.now), edges[1:], len(edges) - 1
    edges = np.r_[begin, end[-1]]
    available = np.array([clock.between(begin, end) for clock in data.machine_clocks])

    def summed(bars: Ints, periods: Ints, values: Floats | Flags) -> Floats:
        cells = np.bincount(data.machine[bars] * count + periods, values, available.size)
        return cells.reshape(available.shape).astype(float)

    bars, periods, first, last = _pieces(data.start, data.end, edges)
    seconds = data.work_clocks.between(first, last, bars)
    work, operations = summed(bars, periods, seconds * data.is_head[bars]), summed(bars, periods, seconds > 0)
    bars, periods, first, last = _pieces(data.setup_start, data.setup_end, edges)
    seconds = data.changeover_clocks.between(first, last, bars) * data.is_head[bars]
    changeover, cleaning = (
        summed(bars, periods, each) for each in (seconds, seconds * data.rules.is_cleaning[bars])
    )
    bars, periods, first, last = _pieces(data.end, data.rules.held_until, edges)
    clocks = BarClocks.shared(data.machine_clocks, data.machine)
    held = summed(bars, periods, clocks.between(first, last, bars) * data.is_head[bars])
    is_used = (available[~data.is_outside].sum(axis=0) > 0) | (work.sum(axis=0) > 0)
    titles = [_title(data, moment, length) for moment in (end[is_used] - length).tolist()]
    tables = (each[:, is_used] for each in (work, changeover, available, operations, held, cleaning))
    return PeriodLoad(titles, begin[is_used], end[is_used], *tables)


def demand_load(data: PlanData) -> PeriodLoad:
    """What the due dates ask for, week by week, in place of what the plan does."""
    demand = weekly_demand(data.layout)
    begin, end = np.array(demand.edges[:-1], dtype=float), np.array(demand.edges[1:], dtype=float)
    is_used = (demand.capacity[~data.is_outside].sum(axis=0) > 0) | (demand.work.sum(axis=0) > 0)
    titles = [_title(data, moment, WEEK) for moment in (end[is_used] - WEEK).tolist()]
    tables = (
        demand.work,
        demand.changeover,
        demand.capacity,
        demand.operations,
        demand.held,
        np.zeros_like(demand.work),
        demand.behind,
    )
    return PeriodLoad(titles, begin[is_used], end[is_used], *(table[:, is_used] for table in tables))


def _edges(data: PlanData, length: int) -> Floats:
    """Midnights or Mondays, from the last one before now to the first one after the finish."""
    origin = last_monday(data.start_date)
    first = (data.now - origin) // length
    count = min(max(1, int(np.ceil((data.finish - origin) / length)) - first), MOST_PERIODS)
    return origin + length * np.arange(first, first + count + 1, dtype=float)


def _pieces(begin: Floats, end: Floats, edges: Floats) -> tuple[Ints, Ints, Floats, Floats]:
    """The times cut at the edges: each piece's bar, period, begin and end."""
    first = np.maximum(np.searchsorted(edges, begin, "right") - 1, 0)
    stop = np.minimum(np.searchsorted(edges, end), len(edges) - 1)
    counts = np.where(begin < end, np.maximum(stop - first, 0), 0)
    bars = np.repeat(np.arange(len(begin)), counts)
    periods = first[bars] + np.arange(len(bars)) - (np.cumsum(counts) - counts)[bars]
    return bars, periods, np.maximum(begin[bars], edges[periods]), np.minimum(end[bars], edges[periods + 1])


def _title(data: PlanData, moment: float, length: int) -> str:
    if data.start_date is None:
        number = format_number(int(moment // length) + 1)
        return tr("Week {number}", number=number) if length == WEEK else tr("Day {number}", number=number)
    at = to_datetime(moment, data.start_date)
    above = tr("Week {number}", number=at.isocalendar().week) if length == WEEK else date_text(at, "Mon")
    return f"{above}\n{date_text(at, '1 Mar')}"
