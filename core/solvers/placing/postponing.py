"""Moves the work of a valid plan as late as it can go, one operation at a time, keeping it valid."""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from operator import attrgetter

from core.solvers.instance import IDLE_ALLOWED, NEVER
from core.solvers.placing.fitting import latest_span
from core.solvers.placing.routes import block_ends
from core.solvers.placing.shop import Shop
from core.solvers.placing.standing_plan import StandingPlan
from core.solvers.placing.stay import Stay
from core.solvers.solution import Solution

MOST_PASSES = 6
MOST_GAPS_TRIED = 80
MOST_TRIES_FOR_A_BLOCK = 12


def postponed(
    shop: Shop,
    solution: Solution,
    aims: Sequence[int],
    changeover_price: float,
    should_stop: Callable[[], bool] = bool,
) -> Solution:
    """The plan with its work as late as can be. No order ends after its aim, unless it did so before.

    An order that only feeds others has the aim NEVER. Work may pass other work on its machine if it gains
    `changeover_price` times any added changeover. First in, first out is ignored, so check the result.
    """
    plan = _Postponement(shop, solution, aims, changeover_price)
    ends = block_ends(shop)
    inside = {operation for head, end in ends.items() for operation in range(head + 1, end)}
    heads = (each for each in range(len(shop.job)) if each not in inside)
    blocks = [range(head, ends.get(head, head + 1)) for head in heads]
    # The order that is needed last chooses first. Later passes close the gaps that this leaves.
    blocks.sort(key=lambda block: (aims[shop.job[block.start]], block.start), reverse=True)
    for _ in range(MOST_PASSES):
        if not sum(not should_stop() and plan.postpone_block(block) for block in blocks):
            break
        blocks.sort(key=lambda block: plan.start[block[-1]], reverse=True)
    return plan.solution()


class _Postponement(StandingPlan):
    def __init__(self, shop: Shop, solution: Solution, aims: Sequence[int], changeover_price: float) -> None:
        super().__init__(shop, solution, aims)
        self._changeover_price = changeover_price

    def postpone_block(self, block: range) -> bool:
        """Postpone a block, whose operations are tied together by maximum waits. True if any has moved."""
        start_by: dict[int, int] = {}
        for _ in range(MOST_TRIES_FOR_A_BLOCK):
            self.undo.clear()
            stays = dict.fromkeys(self.stay_of[each] for each in reversed(block) if each in self.stay_of)
            moved = [stay for stay in stays if self._postpone(stay, start_by)]
            operations = (operation for stay in moved for operation in stay.operations)
            limits = {operation: self.limits.start_within_waits(operation) for operation in operations}
            overdue = {each: limit for each, limit in limits.items() if self.start[each] > limit}
            if not overdue:
                return bool(moved)
            start_by |= overdue
            self.take_back_to(0)
        return False

    def _postpone(self, stay: Stay, start_by: dict[int, int]) -> bool:
        shop, machine = self.shop, self.shop.machine[stay.members[0]]
        is_pinned = any(shop.pinned_start[operation] != NEVER for operation in stay.operations)
        if is_pinned or shop.instance.machines.idle[machine] != IDLE_ALLOWED:
            return False
        end_by = self._end_by(stay, start_by)
        if not stay.end < end_by < NEVER:
            return False
        if shop.unlimited[machine]:
            return self._fit_between(stay, None, None, end_by)
        queue, mark = self.queues[machine], len(self.undo)
        home = bisect_left(queue, stay.start, key=attrgetter("start"))
        for place in self._places_to_try(stay, queue, home, end_by):
            if self._move(stay, queue, home, place, end_by):
                return True
            self.take_back_to(mark)
        return False

    def _end_by(self, stay: Stay, start_by: dict[int, int]) -> int:
        clock, duration = self.shop.option_clock[stay.members[0]], self._duration(stay)
        end_by = min(self.limits.end_by(operation, duration, self.stocks) for operation in stay.operations)
        starts = [start_by[operation] for operation in start_by.keys() & stay.operations]
        if self.ties.machines and end_by < NEVER:
            end_by = min(end_by, self.ties.latest(stay, is_end=True))
            starts += {self.ties.latest(stay, is_end=False)} - {NEVER}
        return min([end_by, *(clock.end_of(clock.worked_by(start + 1) - 1 + duration) for start in starts)])

    def _duration(self, stay: Stay) -> int:
        return max(self.shop.duration[option] for option in stay.members)

    def _places_to_try(self, stay: Stay, queue: list[Stay], home: int, end_by: int) -> Iterator[int]:
        """The queue positions behind which the stay might fit, the latest first and its present one last."""
        shop, machine = self.shop, self.shop.machine[stay.members[0]]
        keeps_order = shop.instance.same_order or shop.instance.fifo or machine in self.ties.machines
        if shop.queued.isdisjoint(stay.operations) and not keeps_order:
            clock, duration = shop.clock[machine], self._duration(stay)
            last = bisect_left(queue, end_by, key=attrgetter("end")) - 1
            for place in range(last, max(home, last - MOST_GAPS_TRIED), -1):
                until = min(end_by, queue[place + 1].start) if place + 1 < len(queue) else end_by
                if clock.worked_by(until) - clock.worked_by(queue[place].end) >= duration:
                    yield place
        yield home

    def _move(self, stay: Stay, queue: list[Stay], home: int, place: int, end_by: int) -> bool:
        def at(index: int) -> Stay | None:
            return queue[index] if 0 <= index < len(queue) else None

        if place == home:
            return self._fit_between(stay, at(home - 1), at(home + 1), end_by)
        left, freed, before, behind = at(home - 1), queue[home + 1], queue[place], at(place + 1)
        added = self._added_changeover(stay, before, behind) - self._added_changeover(stay, left, freed)
        was_at = stay.start
        if not self._fit_between(stay, before, behind, end_by) or not self.change_over(left, freed):
            return False
        queue.insert(place, queue.pop(home))
        self.undo.append(lambda: queue.insert(home, queue.pop(place)))
        return added <= 0 or stay.start - was_at >= self._changeover_price * added

    def _added_changeover(self, stay: Stay, before: Stay | None, behind: Stay | None) -> int:
        return self.changeover(before, stay) + self.changeover(stay, behind) - self.changeover(before, behind)

    def _fit_between(self, stay: Stay, before: Stay | None, behind: Stay | None, end_by: int) -> bool:
        """Move the stay as late as it fits between the two. On False, the caller must undo any change."""
        shop, was_at, mark = self.shop, stay.start, len(self.undo)
        if behind is not None and not self.change_over(stay, behind):
            return False
        end_by = end_by if behind is None else min(end_by, behind.setup_start)
        self.lift(stay)
        may_pause = all(shop.pausable[operation] for operation in stay.operations)
        earliest = max(was_at + 1, before.end if before else 0)
        clock, needs = shop.option_clock[stay.members[0]], shop.needs_of(stay.members)
        span = latest_span(clock, earliest, end_by, self._duration(stay), may_pause, needs, self.loads)
        if span is not None:
            self.put(stay, span[0], span[0], *span)
        if span is None or not self.change_over(before, stay):
            self.take_back_to(mark)
            return False
        return True
