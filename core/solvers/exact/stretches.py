"""A calendar's stretches of working time, and the weekly pattern that they settle into."""

from bisect import bisect_left, bisect_right
from typing import NamedTuple

import numpy as np

from core.model.arrays import Ints
from core.model.time import WEEK
from core.solvers.instance import NONE, Instance
from core.solvers.placing.working_clock import ShiftClock, WorkingClock

MOST_WEEKS_SPELLED_OUT = 3


class Window(NamedTuple):
    """The stretches to model. From `repeats_from` on they are one week that stands for all later ones."""

    indices: range
    repeats_from: int | None


class Lead(NamedTuple):
    """From `since` on, one calendar's clock is always `ticks` ahead of another's."""

    since: int
    ticks: int


class Stretches:
    def __init__(self, instance: Instance, rows: Ints) -> None:
        rows = self.rows = rows[rows[:, 0] < rows[:, 1]]
        self.clock = ShiftClock(rows, instance.horizon)
        self.begin: list[int] = rows[:, 0].tolist()
        self.end: list[int] = rows[:, 1].tolist()
        self.worked_before: list[int] = [0, *np.cumsum(rows[:, 1] - rows[:, 0]).tolist()]
        self.week = WEEK // instance.tick
        a_week_on = np.minimum(rows[rows[:, 0] + self.week < instance.horizon] + self.week, instance.horizon)
        self._per_week = len(rows) - len(a_week_on)
        irregular = np.flatnonzero((a_week_on != rows[self._per_week :]).any(axis=1))
        self._regular_from = int(irregular.max(initial=-1)) + 1

    def lost_before(self, index: int) -> int:
        """The time off before a stretch."""
        return self.begin[index] - self.worked_before[index]

    def window(self, earliest: int, latest: int) -> Window:
        first, stop = bisect_right(self.end, earliest), bisect_left(self.begin, latest)
        regular = max(first, self._regular_from)
        if self._per_week and stop - regular > MOST_WEEKS_SPELLED_OUT * self._per_week:
            return Window(range(first, regular + self._per_week), regular)
        return Window(range(first, stop), None)


class Calendars:
    def __init__(self, instance: Instance) -> None:
        self.stretches = [Stretches(instance, rows) for rows in instance.calendars]
        self.of_option: list[int] = instance.options.calendar.tolist()
        self._horizon = instance.horizon
        self._leads: dict[tuple[int, int], Lead | None] = {}

    def lead(self, one: int, other: int) -> Lead | None:
        """How far one calendar's clock is ahead of the other's. None unless they come to agree for good."""
        if (one, other) not in self._leads:
            self._leads[one, other] = self._find_lead(self.stretches[one], self.stretches[other])
        return self._leads[one, other]

    def _find_lead(self, one: Stretches, other: Stretches) -> Lead | None:
        count = min(len(one.rows), len(other.rows))
        agreeing = int((one.rows[::-1][:count] == other.rows[::-1][:count]).all(axis=1).cumprod().sum())
        since = max((each.end[-agreeing - 1] for each in (one, other) if len(each.end) > agreeing), default=0)
        if since + one.week > self._horizon:
            return None
        return Lead(since, one.clock.worked_by(since) - other.clock.worked_by(since))

    def clock(self, calendar: int) -> WorkingClock:
        return WorkingClock() if calendar == NONE else self.stretches[calendar].clock
