"""A whole number that changes at some moments."""

from bisect import bisect_right

STEPS_AT_ONCE = 256  # Later steps are loaded on demand, so that an insertion need not shift years of them.


class StepsOverTime:
    def __init__(self, times: list[int], values: list[int]) -> None:
        """Each value holds from its time on. The first time is 0."""
        self.times, self.values = times[:STEPS_AT_ONCE], values[:STEPS_AT_ONCE]
        self._all_times, self._all_values, self._taken = times, values, STEPS_AT_ONCE

    def reach_past(self, moment: int) -> None:
        """Load steps until `times` and `values` go beyond that moment, or none are left."""
        while self.times[-1] <= moment and self._taken < len(self._all_times):
            self.times += self._all_times[self._taken : self._taken + STEPS_AT_ONCE]
            self.values += self._all_values[self._taken : self._taken + STEPS_AT_ONCE]
            self._taken += STEPS_AT_ONCE

    def add(self, amount: int, begin: int, end: int) -> None:
        self.reach_past(end)
        first = self._split(max(begin, 0))
        for index in range(first, self._split(max(end, 0))):
            self.values[index] += amount

    def _split(self, moment: int) -> int:
        index = bisect_right(self.times, moment)
        if self.times[index - 1] == moment:
            return index - 1
        self.times.insert(index, moment)
        self.values.insert(index, self.values[index - 1])
        return index
