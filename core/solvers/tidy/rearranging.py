"""Moves work to another place in a queue, and mends what that disturbs. A move that fails is taken back."""

from bisect import bisect_left
from collections.abc import Sequence
from functools import partial
from operator import attrgetter

from core.solvers.instance import CHANGEOVER_TIME, IDLE_ALLOWED, NEVER, NONE, OPERATING_COST, PLAN_CHANGE
from core.solvers.placing.fitting import Times, fit, start_to_end_after
from core.solvers.placing.shop import Members, Shop
from core.solvers.placing.standing_plan import StandingPlan
from core.solvers.placing.stay import Stay
from core.solvers.solution import Solution

MOST_DELAYED = 40  # Stays that one move may push later.


class Rearrangement(StandingPlan):
    """A plan being tidied. No order is made to end after its aim, and pinned and published work stays."""

    def __init__(self, shop: Shop, solution: Solution, aims: Sequence[int]) -> None:
        super().__init__(shop, solution, aims)
        instance = shop.instance
        operations, self._aims = instance.operations, aims
        self.is_published: list[bool] = (
            instance.uses(PLAN_CHANGE)
            & (operations.previous_machine == instance.options.machine[solution.option])
            & (operations.previous_start == solution.start)
        ).tolist()
        self.end_from: dict[int, int] = {}  # Leaders that a maximum wait holds back.
        self.moved: list[Stay] = []  # Since `begin_move`.
        self._move_began = 0
        self._may_idle = (instance.machines.idle == IDLE_ALLOWED).tolist()
        self.pays_for_machines = instance.uses(OPERATING_COST)
        self.pays_for_changeovers = instance.uses(CHANGEOVER_TIME) or self.pays_for_machines
        self._locked = set(instance.locked_queues()) | self.ties.machines
        # The lots of one operation of an order share a number.
        names = [(step.job.id, step.state.operation) for step in instance.steps]
        numbers = {name: number for number, name in enumerate(names)}
        self._lots_of = [numbers[name] for name in names]

    def machine_of(self, stay: Stay) -> int:
        return self.shop.machine[stay.members[0]]

    def may_move(self, stay: Stay) -> bool:
        is_fixed = any(
            self.is_published[each] or self.shop.pinned_start[each] != NEVER for each in stay.operations
        )
        return self._may_idle[self.machine_of(stay)] and not is_fixed

    def may_reorder(self, machine: int) -> bool:
        instance = self.shop.instance
        return self._may_idle[machine] and not (
            instance.same_order or instance.fifo or machine in self._locked
        )

    def place_of(self, stay: Stay) -> int:
        return bisect_left(self.queues[self.machine_of(stay)], stay.start, key=attrgetter("start"))

    def neighbours(self, stay: Stay) -> tuple[Stay | None, Stay | None]:
        """The work before and behind the stay on its machine."""
        queue = self.queues[self.machine_of(stay)]
        if not queue:
            return None, None
        place = queue.index(stay, max(0, self.place_of(stay) - MOST_DELAYED))
        return queue[place - 1] if place else None, queue[place + 1] if place + 1 < len(queue) else None

    def lots_number(self, stay: Stay | None) -> int:
        """A number that is equal for the lots of one operation of an order. NONE for a batch."""
        return NONE if stay is None or len(stay.operations) > 1 else self._lots_of[stay.operations[0]]

    def are_lots(self, one: Stay | None, other: Stay | None) -> bool:
        return self.lots_number(one) == self.lots_number(other) != NONE

    def changeovers_added(self, stays: list[Stay], before: Stay | None, behind: Stay | None) -> int:
        """The changeover time that these stays add between `before` and `behind`."""
        return sum(map(self.changeover, [before, *stays], [*stays, behind])) - self.changeover(before, behind)

    def begin_move(self) -> None:
        self._move_began = len(self.undo)
        self.moved.clear()

    def take_back_move(self) -> None:
        self.take_back_to(self._move_began)

    def earliest_start(self, stay: Stay, members: Members) -> int:
        """The earliest start that its order, routing and materials allow. The stay must be lifted."""
        earliest = self._start_by_routing(stay, members)
        for operation, option in zip(stay.operations, members, strict=True):
            if operation in self.end_from:
                duration = max(self.shop.duration[each] for each in members)
                earliest = max(
                    earliest, start_to_end_after(self.shop, option, duration, self.end_from[operation])
                )
        return self.stocks.enough_from(stay.operations, earliest) if self.shop.uses else earliest

    def times_behind(self, before: Stay | None, stay: Stay, members: Members, earliest: int) -> Times:
        """The earliest times for a lifted stay after `before`."""
        shop, machine = self.shop, self.shop.machine[members[0]]
        free, changeover = self.free_from(before, stay, machine), self.ties.changeovers.get(stay, 0)
        if not shop.unlimited[machine] and machine not in self.ties.machines:
            changeover = shop.changeover_between(machine, before.members if before else (), members)
        return fit(shop, members, earliest, changeover, free, self.loads)

    def move(self, stays: list[Stay], members: list[Members], before: Stay | None, may_delay: bool) -> bool:
        """Put neighbouring stays straight behind `before`, as early as they fit with these `members`."""
        mark, moved = len(self.undo), len(self.moved)
        if self._move(stays, members, before, may_delay):
            return True
        self.take_back_to(mark)
        del self.moved[moved:]
        return False

    def overdue_ends(self) -> dict[int, int]:
        """For each leader whose follower now waits too long because of the move, the end that it needs."""
        shop, ends = self.shop, {}
        moved = [each for stay in self.moved for each in stay.operations] if shop.has_max_waits else []
        for leader in {*moved, *(each for operation in moved for each in self.limits.leaders[operation])}:
            last_start = max((self.start[each] for each in self.limits.followers[leader]), default=0)
            if last_start - shop.max_wait[leader] > self.end[leader]:
                ends[leader] = last_start - shop.max_wait[leader]
        return ends

    def set_members(self, stay: Stay, members: Members) -> None:
        """Give a lifted stay other options, in a way that can be undone."""
        self.undo.append(partial(self._assign, stay, stay.members))
        self._assign(stay, members)

    def _assign(self, stay: Stay, members: Members) -> None:
        stay.members = members
        for operation, option in zip(stay.operations, members, strict=True):
            self.option[operation] = option

    def _move(self, stays: list[Stay], members: list[Members], before: Stay | None, may_delay: bool) -> bool:
        left, right = self.neighbours(stays[0])[0], self.neighbours(stays[-1])[1]
        old_changeovers = self.changeovers_added(stays, left, right)
        machine = self.shop.machine[members[0][0]]
        source, target = self.queues[self.machine_of(stays[0])], self.queues[machine]
        behind = None
        if not self.shop.unlimited[self.machine_of(stays[0])]:
            self._splice(source, self.place_of(stays[0]), len(stays), [])
        if not self.shop.unlimited[machine]:
            place = self.place_of(before) + 1 if before else 0
            behind = target[place] if place < len(target) else None
            self._splice(target, place, 0, stays)
        for stay, options in zip(stays, members, strict=True):
            self.lift(stay)
            self.set_members(stay, options)
        if self.pays_for_changeovers and self.changeovers_added(stays, before, behind) > old_changeovers:
            return False
        for previous, stay in zip([before, *stays], stays, strict=False):
            if not self._put_behind(previous, stay, 0):
                return False
        return self._mend([each for each in (right, behind) if each], may_delay)

    def _splice(self, queue: list[Stay], place: int, count: int, stays: list[Stay]) -> None:
        self.undo.append(
            partial(queue.__setitem__, slice(place, place + len(stays)), queue[place : place + count])
        )
        queue[place : place + count] = stays

    def _put_behind(self, before: Stay | None, stay: Stay, not_before: int) -> bool:
        """Put a lifted stay behind `before`. False if it is banned there, lacks material or ends too late."""
        shop, earliest = self.shop, max(not_before, self.earliest_start(stay, stay.members))
        if earliest == NEVER or not self.may_follow(before, stay.members):
            return False
        times = self.times_behind(before, stay, stay.members, earliest)
        if times.end > stay.end:
            for operation in stay.operations:
                makes_material = any(made for *_, made in shop.uses.get(operation, ()))
                if makes_material or times.end > self._aims[shop.job[operation]]:
                    return False
        self.put(stay, times.setup_start, times.setup_end, times.start, times.end)
        self.moved.append(stay)
        return True

    def _mend(self, disturbed: list[Stay], may_delay: bool) -> bool:
        """Give those stays, and the followers of all that moved, changeovers and starts that fit again."""
        most_moved = len(self.moved) + (MOST_DELAYED if may_delay else 0)
        disturbed += [follower for stay in self.moved for follower in self._followers_of(stay)]
        for stay in disturbed:  # The list grows while it is read.
            before, behind = self.neighbours(stay)
            if self._keeps_its_start(before, stay):
                continue
            if len(self.moved) >= most_moved or not self.may_move(stay):
                return False
            self.lift(stay)
            if not self._put_behind(before, stay, stay.start):
                return False
            disturbed += [*self._followers_of(stay), *([behind] if behind else [])]
        return True

    def _keeps_its_start(self, before: Stay | None, stay: Stay) -> bool:
        """Whether the stay can keep its start after `before`. Its changeover is renewed if need be."""
        shop, machine, mark = self.shop, self.machine_of(stay), len(self.undo)
        free = self.free_from(before, stay, machine)
        if stay.start < max(free, self._start_by_routing(stay, stay.members)):
            return False
        if not self.may_follow(before, stay.members):
            return False
        clock = shop.changeover_clock[machine]
        length = clock.worked_by(stay.setup_end) - clock.worked_by(stay.setup_start)
        if free <= stay.setup_start and length == self.changeover(before, stay):
            return True
        if not any(self.is_published[each] for each in stay.operations) and self.change_over(before, stay):
            return True
        self.take_back_to(mark)
        return False

    def _followers_of(self, stay: Stay) -> list[Stay]:
        followers = (each for operation in stay.operations for each in self.limits.followers[operation])
        return [*(self.stay_of[each] for each in followers), *self.ties.waiting_for(stay)]

    def _start_by_routing(self, stay: Stay, members: Members) -> int:
        shop, earliest = self.shop, max(0, *map(self.limits.ready, stay.operations))
        for operation, option in zip(stay.operations, members, strict=True):
            for leader in filter(shop.overlaps.__getitem__, self.limits.leaders[operation]):
                arrival, tail = self.end[leader] + shop.wait_after[leader], shop.instance.tail(leader, option)
                duration = max(shop.duration[each] for each in members)
                earliest = max(earliest, start_to_end_after(shop, option, duration, arrival, tail))
        return earliest
