"""Questions about one machine's working time."""

from bisect import bisect_left, bisect_right
from itertools import accumulate

from msgspec.structs import replace

from core.model import Machine, ShopProblem
from core.model.limits import MAX_CALENDAR_SECONDS
from core.model.staffing import Crew, staffed_stretches
from core.model.time import WEEK, to_datetime
from core.model.time_tags import shifted


class WorkingTime:
    """A machine's working time while the `crew` is on duty. Answers hold for times up to `until`.

    `stretches` begin at the plan's start. The answers reach back to recorded work that began before it.
    """

    def __init__(self, problem: ShopProblem, machine: Machine, until: int, crew: Crew = ()) -> None:
        if machine.calendar or any(
            s.calendar for name, _ in crew for s in problem.resource_by_id[name].staffing
        ):
            # A round horizon lets one expansion of the calendar serve many checks.
            until = min(WEEK << (max(until, 0) // WEEK + 1).bit_length(), MAX_CALENDAR_SECONDS + WEEK)
        self.stretches = staffed_stretches(problem, machine, crew, until + 1)
        self._spans, lead = self.stretches, problem.work_before_start
        if lead:
            self._spans = _from_before_start(problem, machine, crew, lead, until + 1)
        self._begins = [begin for begin, _ in self._spans]
        before_start = sum(min(end, 0) - begin for begin, end in self._spans if begin < 0) if lead else 0
        self._worked_before = [
            *accumulate((end - begin for begin, end in self._spans), initial=-before_start)
        ]

    def worked_by(self, moment: int) -> int:
        index = bisect_right(self._begins, moment) - 1
        if index < 0:
            return self._worked_before[0]
        begin, end = self._spans[index]
        return self._worked_before[index] + (moment if moment < end else end) - begin

    def between(self, begin: int, end: int) -> int:
        return 0 if begin == end else self.worked_by(end) - self.worked_by(begin)

    def end_of(self, begin: int, seconds: int) -> int | None:
        """When that much work from `begin` on is done, or None if that is too far off to say."""
        worked = self.worked_by(begin) + seconds
        index = bisect_left(self._worked_before, worked) - 1
        if index == len(self._spans):
            return None
        return self._begins[index] + worked - self._worked_before[index]

    def begin_of(self, end: int, seconds: int) -> int:
        """The latest moment from which that much work is done by `end`, or 0 if there is too little time."""
        worked = self.worked_by(end) - seconds
        if not seconds or worked < 0:
            return 0 if seconds else end
        index = bisect_right(self._worked_before, worked) - 1
        return self._begins[index] + worked - self._worked_before[index]

    def is_unbroken(self, begin: int, end: int) -> bool:
        """Whether all of that time, of a second or more, is working time."""
        index = bisect_right(self._begins, begin) - 1
        return index >= 0 and begin < end <= self._spans[index][1]

    def works_at(self, moment: int) -> bool:
        """Whether the second that begins at `moment` is working time."""
        index = bisect_right(self._begins, moment) - 1
        return index >= 0 and moment < self._spans[index][1]

    def spells(self, begin: int, end: int) -> list[tuple[int, int]]:
        """The stretches of working time between two moments."""
        touched = self._spans[max(bisect_right(self._begins, begin) - 1, 0) : bisect_left(self._begins, end)]
        return [
            (max(first, begin), min(last, end))
            for first, last in touched
            if max(first, begin) < min(last, end)
        ]


def _from_before_start(
    problem: ShopProblem, machine: Machine, crew: Crew, lead: int, until: int
) -> list[tuple[int, int]]:
    start = problem.start and to_datetime(-lead, problem.start)
    bare = replace(
        problem, start=start, machines=(machine,), products=(), jobs=(), previous=(), progress=None
    )
    earlier = shifted(bare, lead)
    stretches = staffed_stretches(earlier, earlier.machines[0], crew, until + lead)
    return [(begin - lead, end - lead) for begin, end in stretches]
