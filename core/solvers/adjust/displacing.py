"""Makes room for a move by taking out what is in its way, and putting that into the first gaps that fit.

Pushing work later can pass a small delay on to a hundred orders. Here a few orders wait longer, and all
other work stays exactly where it was. Maximum waits, idle rules and rules of order are not looked at, so the
plan must be checked.
"""

import heapq
from bisect import bisect_left, insort
from collections.abc import Iterator
from operator import attrgetter

import numpy as np

from core.solvers.instance import NEVER, NONE
from core.solvers.placing.fitting import Times, fit, start_to_end_after
from core.solvers.placing.shop import Shop
from core.solvers.placing.standing_plan import StandingPlan
from core.solvers.placing.stay import Stay
from core.solvers.solution import Solution

MOST_DISPLACED = 200
_START = attrgetter("start")


class _NoRoom(Exception):
    """Work that may not move is in the way, or too much would have to."""


def displaced(shop: Shop, old: Solution, pushed: Solution) -> Solution | None:
    """The old plan with pinned work, and the earlier operations that it needs, as `pushed` has them.

    Work in the way goes into the first gaps that fit. So do later operations that came forward in `pushed`,
    and work whose earliest start is now later. None if there is no room, or if the shop has mounted tools,
    cleaning or holds, under which a gap depends on more than its two neighbours.
    """
    if shop.tools or shop.cleaning or shop.has_holds:
        return None
    is_pinned = shop.instance.operations.pinned_start != NEVER
    is_elsewhere = is_pinned & (old.option == NONE)  # Its pin rules out the machine that it had.
    old = old._replace(option=np.where(is_elsewhere, pushed.option, old.option))
    if ((old.option == NONE) != (pushed.option == NONE)).any():
        return None
    is_fixed = is_pinned.copy()
    for operation in reversed(range(len(is_fixed))):
        is_fixed[operation] |= any(is_fixed[follower] for follower in shop.followers[operation])
    is_moved = is_elsewhere | is_pinned & ((pushed.start != old.start) | (pushed.option != old.option))
    is_moved |= is_fixed & (pushed.start < old.start)
    job_of = shop.instance.operations.job
    follows = np.isin(job_of, job_of[is_moved]) & ~is_fixed & (pushed.start < old.start)
    is_overtaken = (old.option != NONE) & ~is_moved & (old.start < shop.instance.operations.not_before)
    follows |= is_overtaken
    plan = _Displacement(
        shop, old, set(np.flatnonzero(is_fixed & (old.option != NONE)).tolist()) | shop.queued
    )
    try:
        plan.displace([each for each in np.flatnonzero(follows).tolist() if each not in shop.queued])
        plan.rearrange(np.flatnonzero(is_moved & (old.option != NONE)).tolist(), pushed)
    except _NoRoom:
        return None
    return plan.solution()


class _Displacement(StandingPlan):
    def __init__(self, shop: Shop, old: Solution, fixed: set[int]) -> None:
        super().__init__(shop, old, shop.instance.jobs.due.tolist())
        self._fixed, self._old_start = fixed, old.start.tolist()
        self._waiting: list[tuple[int, int]] = []  # A heap of the work that is out, by its old start.
        self._taken_out = 0
        self._touched = set(range(len(self.queues)))  # Machines whose changeovers may no longer fit.

    def rearrange(self, moved: list[int], pushed: Solution) -> None:
        for operation in moved:
            self._remove(operation)
        for operation in sorted(moved, key=pushed.start.__getitem__):
            self._force_in(
                int(pushed.option[operation]), int(pushed.start[operation]), int(pushed.end[operation])
            )
        for operation in moved:
            self._displace_followers(operation)
        self._mend_changeovers()
        while self._waiting:
            operation = heapq.heappop(self._waiting)[1]
            self._fit_in(operation)
            self._displace_followers(operation)
            self._mend_changeovers()

    def _queue_of(self, option: int) -> list[Stay]:
        return self.queues[self.shop.machine[option]]

    def _remove(self, operation: int) -> None:
        """Take the operation out of the plan. The rest of its batch stays."""
        stay = self.stay_of.pop(operation)
        queue, place = self._queue_of(stay.members[0]), stay.operations.index(operation)
        self.book(stay, -1)
        if len(stay.operations) > 1:
            stay.members = [*stay.members[:place], *stay.members[place + 1 :]]
            stay.operations = [each for each in stay.operations if each != operation]
            self.book(stay, 1)
        elif queue:
            queue.remove(stay)
        self._touched.add(self.shop.machine[stay.members[0]])

    def displace(self, operations: list[int]) -> None:
        self._taken_out += len(operations)
        if not self._fixed.isdisjoint(operations) or self._taken_out > MOST_DISPLACED:
            raise _NoRoom
        for operation in operations:
            self._remove(operation)
            heapq.heappush(self._waiting, (self._old_start[operation], operation))

    def _displace_followers(self, leader: int) -> None:
        """Take out the work that would now start before it is ready, also in orders that follow this one."""
        for follower in self.limits.waiting_for(leader):
            if follower in self.stay_of and self.start[follower] < self._earliest(self.option[follower]):
                self.displace([follower])

    def _earliest(self, option: int) -> int:
        shop, operation = self.shop, self.shop.operation[option]
        earliest = self.limits.ready(operation)
        for leader in (each for each in self.limits.leaders[operation] if shop.overlaps[each]):
            arrival, tail = self.end[leader] + shop.wait_after[leader], shop.instance.tail(leader, option)
            earliest = max(earliest, start_to_end_after(shop, option, shop.duration[option], arrival, tail))
        return earliest

    def _add(self, option: int, times: Times) -> Stay:
        operation = self.shop.operation[option]
        stay = self.stay_of[operation] = Stay([option], [operation], 0, 0, 0, 0)
        self.option[operation] = option
        self.put(stay, times.setup_start, times.setup_end, times.start, times.end)
        if not self.shop.unlimited[self.shop.machine[option]]:
            insort(self._queue_of(option), stay, key=_START)
        self._touched.add(self.shop.machine[option])
        return stay

    def _join(self, stay: Stay, option: int) -> None:
        operation = self.shop.operation[option]
        self.book(stay, -1)
        stay.members, stay.operations = [*stay.members, option], [*stay.operations, operation]
        self.option[operation], self.stay_of[operation] = option, stay
        self.put(stay, stay.setup_start, stay.setup_end, stay.start, stay.end)

    def _force_in(self, option: int, start: int, end: int) -> None:
        """Put the option at these times, displacing work on its machine and work that holds its resources."""
        shop = self.shop
        for stay in [each for each in self._queue_of(option) if each.start < end and each.end > start]:
            if (stay.start, stay.end) == (start, end) and shop.can_share([*stay.members, option]):
                self._join(stay, option)
                return
            self.displace(stay.operations)
        needs, clock = shop.needs_of([option]), shop.option_clock[option]
        for need in needs:
            while (free_at := self.loads.free_from([need], clock, start, end)) != start:
                holders = [
                    each
                    for each in self._holders(need[0], free_at - 1)
                    if self._fixed.isdisjoint(each.operations)
                ]
                if not holders:
                    raise _NoRoom
                self.displace(max(holders, key=self._slack).operations)
        self._add(option, Times(end, start, start, start))

    def _holders(self, resource: int, moment: int) -> Iterator[Stay]:
        for stay in dict.fromkeys(self.stay_of.values()):
            if stay.start <= moment < stay.end and resource in dict(self.shop.needs_of(stay.members)):
                yield stay

    def _slack(self, stay: Stay) -> int:
        return min(self.limits.slack_of(self.shop.job[operation]) for operation in stay.operations)

    def _mend_changeovers(self) -> None:
        """Renew the changeovers on the touched machines, and displace work where one no longer fits."""
        while self._touched:
            machine = self._touched.pop()
            queue, clock = self.queues[machine], self.shop.changeover_clock[machine]
            for before, stay in zip([None, *queue], queue, strict=False):
                length = clock.worked_by(stay.setup_end) - clock.worked_by(stay.setup_start)
                has_room = stay.setup_start >= (before.end if before else 0)
                if (
                    has_room
                    and length == self.changeover(before, stay)
                    and self.may_follow(before, stay.members)
                ):
                    continue
                mark = len(self.undo)
                if not self.change_over(before, stay):
                    self.take_back_to(mark)
                    self.displace(self._in_way_of_changeover(machine, before, stay).operations)
                    self._touched.add(machine)
                    break

    def _in_way_of_changeover(self, machine: int, before: Stay | None, stay: Stay) -> Stay:
        """The stay to displace: after the changeover, else before it, else one that has its setter."""
        for each in (stay, before):
            if each is not None and self._fixed.isdisjoint(each.operations):
                return each
        setters, free = dict(self.shop.setters[machine]).keys(), before.end if before else 0
        rivals = [
            each
            for other, queue in enumerate(self.queues)
            if not setters.isdisjoint(dict(self.shop.setters[other]))
            for each in queue
            if max(free, each.setup_start) < min(stay.start, each.setup_end)
            and self._fixed.isdisjoint(each.operations)
        ]
        if not rivals:
            raise _NoRoom
        return max(rivals, key=self._slack)

    def _fit_in(self, operation: int) -> None:
        """Put the operation into the gap, on any of its machines, where it ends first."""
        found = (each for option in self.shop.options_of(operation) if (each := self._first_gap(option)))
        times, option, batch = min(found, key=lambda each: each[0].end, default=(None, NONE, None))
        if times is None:
            raise _NoRoom
        if batch is None:
            self._add(option, times)
        else:
            self._join(batch, option)

    def _first_gap(self, option: int) -> tuple[Times, int, Stay | None] | None:
        """The times of the option's first gap, the option, and any batch that it joins there."""
        shop, queue, operation = self.shop, self._queue_of(option), self.shop.operation[option]
        if shop.instance.skips_of(option) != shop.instance.skips_of(self.option[operation]):
            return None
        if not self.may_change_to(self.option[operation], option):
            return None
        ready = self._earliest(option)
        locked = (self.end[entry] for entry in shop.queued_ahead(option))
        earliest = self.stocks.enough_from([operation], max(ready, next(locked, 0)))
        if earliest == NEVER:
            return None
        machine, duration = shop.machine[option], shop.duration[option]
        for place in range(bisect_left(queue, earliest, key=_START), len(queue) + 1):
            before, behind = queue[place - 1] if place else None, queue[place] if place < len(queue) else None
            free = max(before.end if before else 0, ready if shop.needs_job[machine] else 0)
            is_long_enough = behind is None or behind.start - max(free, earliest) >= duration
            if is_long_enough and self.may_follow(before, (option,)):
                changeover = self.changeover(before, Stay([option], [operation], 0, 0, 0, 0))
                times = fit(shop, (option,), earliest, changeover, free, self.loads)
                if behind is None or self._leaves_room(option, times, behind):
                    return times, option, None
            if behind is not None and self._can_join(behind, option):
                return Times(behind.end, behind.start, behind.setup_start, behind.setup_end), option, behind
        return None

    def _leaves_room(self, option: int, times: Times, behind: Stay) -> bool:
        if times.end > behind.start:
            return False
        mark, trial = len(self.undo), Stay([option], [], 0, 0, 0, 0)
        self.put(trial, times.setup_start, times.setup_end, times.start, times.end)
        has_room = self.change_over(trial, behind)
        self.take_back_to(mark)
        return has_room

    def _can_join(self, stay: Stay, option: int) -> bool:
        shop = self.shop
        if shop.batch_capacity[shop.machine[option]] == NONE or not shop.can_share([*stay.members, option]):
            return False
        adds_no_need = shop.needs_of([*stay.members, option]) == shop.needs_of(stay.members)
        return adds_no_need and shop.duration[option] <= max(shop.duration[each] for each in stay.members)
