"""Converts between the time of day and a machine's working time so far."""

from bisect import bisect_left, bisect_right
from functools import cached_property
from itertools import pairwise

import numpy as np

from core.model.arrays import Ints
from core.solvers.instance import NEVER


class WorkingClock:
    """The clock of a machine that always works."""

    def worked_by(self, moment: int) -> int:
        return moment

    def start_of(self, worked: int) -> int:
        """The moment at which work goes on after that much is done."""
        return worked

    def end_of(self, worked: int) -> int:
        """The moment at which that much is done."""
        return worked

    def unbroken_from(self, worked: int, duration: int) -> int:
        """The least working time, from `worked` on, at which `duration` fits in one stretch."""
        return worked

    def stretch_begin(self, moment: int) -> int:
        """Since when work has been unbroken, at a moment of working time."""
        return 0

    def spells(self, begin: int, end: int) -> list[tuple[int, int]]:
        """The working time between the two."""
        return [(begin, end)]


class ShiftClock(WorkingClock):
    """The clock of a calendar. After the horizon it always works; the checker judges such plans."""

    def __init__(self, stretches: Ints, horizon: int) -> None:
        self._begins = [*stretches[:, 0].tolist(), horizon + 1]
        self._ends = [*stretches[:, 1].tolist(), NEVER]
        self._before = [0, *np.cumsum(stretches[:, 1] - stretches[:, 0]).tolist()]

    def worked_by(self, moment: int) -> int:
        index = bisect_right(self._ends, moment)
        begin = self._begins[index]
        return self._before[index] + (moment - begin if moment > begin else 0)

    def start_of(self, worked: int) -> int:
        index = bisect_right(self._before, worked) - 1
        return self._begins[index] + worked - self._before[index]

    def end_of(self, worked: int) -> int:
        index = max(0, bisect_left(self._before, worked) - 1)
        return self._begins[index] + worked - self._before[index]

    def unbroken_from(self, worked: int, duration: int) -> int:
        index = bisect_right(self._before, worked)
        while index < len(self._before) and worked + duration > self._before[index]:
            is_whole = worked == self._before[index - 1]
            index = self._next_longer[index - 1] + 1 if is_whole else index + 1
            worked = self._before[index - 1]
        return worked

    @cached_property
    def _next_longer(self) -> list[int]:
        """For each stretch, the next longer one. Work too long for a stretch can skip those in between."""
        lengths = [later - earlier for earlier, later in pairwise(self._before)]
        longer = list(range(1, len(lengths) + 1))
        for index in reversed(range(len(lengths))):
            while longer[index] < len(lengths) and lengths[longer[index]] <= lengths[index]:
                longer[index] = longer[longer[index]]
        return longer

    def stretch_begin(self, moment: int) -> int:
        return self._begins[bisect_right(self._ends, moment)]

    def spells(self, begin: int, end: int) -> list[tuple[int, int]]:
        touched = range(bisect_right(self._ends, begin), bisect_left(self._begins, end))
        return [(max(self._begins[index], begin), min(self._ends[index], end)) for index in touched]
