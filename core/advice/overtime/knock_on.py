"""What less overtime does to a plan. Only the work that it delays is timed again, so a try is quick.

It is a guide: the placer and the checker have the last word on every plan that comes of it.
"""

import heapq
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import count
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from core.advice.overtime.network import Network, Task
from core.advice.remedies import Overtime
from core.evaluate.layout import Layout
from core.evaluate.visit import Visit
from core.evaluate.working_time import WorkingTime
from core.model import Placement, ShopSchedule
from core.model.calendar import Stretch, joined, without
from core.model.limits import MAX_CALENDAR_SECONDS
from core.solvers.placing.working_clock import ShiftClock

MOST_MOVES_PER_TASK = 4  # Maximum waits and tanks can push each other round in a circle.


class Cut(NamedTuple):
    """One period of overtime made shorter, or dropped, with all that this delays."""

    old: Overtime
    new: Overtime | None
    clocks: dict[WorkingTime, ShiftClock]
    times: dict[Task, Stretch]
    completions: dict[str, int]


class Limits(NamedTuple):
    completions: Mapping[str, int]  # By order.
    # By task, a start from which it is known to break a limit. Cuts only take time away, so that stays true.
    too_late: dict[Task, int]


class KnockOn:
    def __init__(self, layout: Layout, overtime: Sequence[Overtime]) -> None:
        """The layout's problem has the `overtime`."""
        self._layout, self._network = layout, Network(layout)
        self._at_first, self.overtime = list(overtime), list(overtime)
        self.completion = dict(layout.completion)
        self._tasks: dict[WorkingTime, list[Task]] = defaultdict(list)
        for task in self._network.tasks:
            self._tasks[task.working].append(task)
        self._clocks = {working: self._clock(working, overtime) for working in self._tasks}

    def try_cut(self, old: Overtime, new: Overtime | None, limits: Limits) -> Cut | None:
        """None if fixed work would move, or an order would end after its limit."""
        left = self._with(old, new)
        clocks = {
            working: self._clock(working, left) for working in self._tasks if self._serves(old, working)
        }
        cut = Cut(old, new, clocks, {}, {})
        touched = [
            task
            for working in clocks
            for task in self._tasks[working]
            if task.start < old.end and old.begin < task.end
        ]
        return cut if self._pushes(cut, touched, limits) else None

    def make(self, cut: Cut) -> None:
        self.overtime = self._with(cut.old, cut.new)
        self._clocks.update(cut.clocks)
        self.completion.update(cut.completions)
        for task, times in cut.times.items():
            task.start, task.end = times

    def plan(self) -> ShopSchedule:
        return tuple(map(self._placement, self._layout.visits))

    def _with(self, old: Overtime, new: Overtime | None) -> list[Overtime]:
        return [each for each in self.overtime if each is not old] + ([new] if new else [])

    def _serves(self, overtime: Overtime, working: WorkingTime) -> bool:
        """A machine with no shifts of its own works whenever its people stay."""
        task = self._tasks[working][0]
        if self._layout.problem.machine_by_id[task.machine].calendar:
            return overtime.machine == task.machine
        return not task.crew.isdisjoint(overtime.people)

    def _clock(self, working: WorkingTime, overtime: Sequence[Overtime]) -> ShiftClock:
        def periods(parts: Sequence[Overtime]) -> list[Stretch]:
            periods = ((each.begin, each.end) for each in parts if self._serves(each, working))
            return joined(periods, MAX_CALENDAR_SECONDS)

        stretches = without(working.stretches, without(periods(self._at_first), periods(overtime)))
        horizon = working.stretches[-1][1] - 1 if working.stretches else 0
        return ShiftClock(np.array(stretches, dtype=np.int64).reshape(-1, 2), horizon)

    def _pushes(self, cut: Cut, touched: list[Task], limits: Limits) -> bool:
        """Enters the new times in `cut`, from the earliest task on."""
        clocks, times, turn = self._clocks | cut.clocks, cut.times, count()
        wanted = {task: task.start for task in touched}
        pushed_by: dict[Task, Task] = {}
        waiting = sorted((task.start, next(turn), task) for task in touched)
        for _ in range(MOST_MOVES_PER_TASK * len(self._network.tasks)):
            if not waiting:
                return True
            task = heapq.heappop(waiting)[2]
            clock = clocks[task.working]
            worked = clock.worked_by(wanted.pop(task))
            if not task.may_pause:
                worked = clock.unbroken_from(worked, task.seconds)
            start, end = times[task] = clock.start_of(worked), clock.end_of(worked + task.seconds)
            if not self._keeps_limits(task, cut, limits):
                _learn(task, pushed_by, cut, limits)
                return False
            for follower, moment in _earliest_starts(task, start, end, worked, clocks):
                if moment > wanted.get(follower, times[follower][0] if follower in times else follower.start):
                    if follower not in wanted:
                        heapq.heappush(waiting, (follower.start, next(turn), follower))
                    wanted[follower], pushed_by[follower] = moment, task
        return False

    def _keeps_limits(self, task: Task, cut: Cut, limits: Limits) -> bool:
        """Enters the completions that it delays in `cut`."""
        start, end = cut.times[task]
        if start >= limits.too_late.get(task, start + 1) or (
            task.is_fixed and (start, end) != (task.start, task.end)
        ):
            return False
        for order in task.orders:
            if end > cut.completions.get(order, self.completion[order]):
                if end > limits.completions.get(order, end):
                    return False
                cut.completions[order] = end
        return True

    def _placement(self, visit: Visit) -> Placement:
        work, changeover = self._network.work[visit], self._network.changeovers.get(visit)
        if visit.is_settled:
            return visit.placed
        placed = replace(visit.placed, setup_start=work.start, start=work.start, end=work.end, setup_end=None)
        if changeover is None:
            return placed
        if visit.machine.changeover_needs:
            return replace(placed, setup_start=changeover.start, setup_end=changeover.end)
        clock = self._clocks[changeover.working]
        return replace(placed, setup_start=clock.start_of(clock.worked_by(work.start) - changeover.seconds))


def _learn(task: Task | None, pushed_by: dict[Task, Task], cut: Cut, limits: Limits) -> None:
    """Back along the tasks that pushed each other over a limit, as far as the cut itself played no part."""
    while task is not None and not (task.working in cut.clocks and task.start < cut.old.end):
        start = cut.times[task][0]
        limits.too_late[task] = min(start, limits.too_late.get(task, start))
        task = pushed_by.pop(task, None)


def _earliest_starts(
    task: Task, start: int, end: int, worked: int, clocks: Mapping[WorkingTime, ShiftClock]
) -> Iterator[tuple[Task, int]]:
    for link in task.links:
        if link.after_work == task.seconds:
            moment = end + link.wait
        elif link.after_work == 0:
            moment = start + link.wait
        else:
            moment = clocks[task.working].end_of(worked + link.after_work) + link.wait
        if link.head_start:
            clock = clocks[link.follower.working]
            reached = clock.worked_by(moment)
            # In a break, the follower must still have work left when the break ends.
            is_in_break = link.head_start == link.follower.seconds and clock.end_of(reached) < moment
            moment = clock.start_of(max(0, reached + is_in_break - link.head_start))
        yield link.follower, moment
