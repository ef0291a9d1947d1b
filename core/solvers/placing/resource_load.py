"""How much of each shared resource is free over time."""

from bisect import bisect_right
from itertools import pairwise

from core.solvers.instance import Instance
from core.solvers.placing.shop import Needs
from core.solvers.placing.steps_over_time import StepsOverTime
from core.solvers.placing.working_clock import WorkingClock


class ResourceLoads:
    """The free units of each resource. After the horizon nothing is short; the checker judges such plans."""

    def __init__(self, instance: Instance) -> None:
        resources = instance.resources
        # The start last found, by needs, clock and rough duration. See `fitting.MOST_SPELLS_TRIED`.
        self.found_after_long_search: dict[tuple[Needs, WorkingClock, int], int] = {}
        self._is_staffed = resources.staffed.tolist()
        self._free = [
            StepsOverTime(resources.change_at[begin:end].tolist(), resources.available[begin:end].tolist())
            for begin, end in pairwise(resources.first_change.tolist())
        ]

    def free_from(self, needs: Needs, clock: WorkingClock, start: int, end: int) -> int:
        """`start` if the units are free for that work; else the end of a spell in which they are not."""
        for resource, units in needs:
            self._free[resource].reach_past(end)
            times, free = self._free[resource].times, self._free[resource].values
            for begin, until in clock.spells(start, end) if self._is_staffed[resource] else ((start, end),):
                index = bisect_right(times, begin) - 1
                while index < len(times) - 1 and times[index] < until:
                    if free[index] < units:
                        return (
                            min(times[index + 1], until) if self._is_staffed[resource] else times[index + 1]
                        )
                    index += 1
        return start

    def free_until(self, needs: Needs, clock: WorkingClock, start: int, end: int) -> int:
        """`end` if the units are free for that work; else the beginning of a spell in which they are not."""
        for resource, units in needs:
            self._free[resource].reach_past(end)
            times, free = self._free[resource].times, self._free[resource].values
            for begin, until in clock.spells(start, end) if self._is_staffed[resource] else ((start, end),):
                for index in range(bisect_right(times, begin) - 1, len(times) - 1):
                    if times[index] >= until:
                        break
                    if free[index] < units:
                        return max(times[index], begin)
        return end

    def take(self, needs: Needs, clock: WorkingClock, start: int, end: int, sign: int = 1) -> None:
        """Take the units for that work. A `sign` of -1 gives them back."""
        for resource, units in needs:
            for begin, until in clock.spells(start, end) if self._is_staffed[resource] else ((start, end),):
                self._free[resource].add(-sign * units, begin, until)
