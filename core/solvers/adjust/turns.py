"""The order of placing after operations have been dropped elsewhere. The placer then finds the times."""

import numpy as np

from core.model.arrays import Flags, Ints
from core.solvers.instance import HOLDS_UNTIL_END, NEVER, NONE
from core.solvers.placing.fitting import fit
from core.solvers.placing.shop import Shop
from core.solvers.solution import Solution

JUST_BEFORE = 0.5  # Ranks are old starts, in whole ticks, so this falls between two of them.
NEXT_IN_LINE = 1e-4


def machines_left_at(shop: Shop, plan: Solution) -> Ints:
    """When each operation leaves its machine: at its end, or when its hold on the machine ends."""
    left_at = plan.end.copy()
    for holder, kind in shop.holds.items():
        moments = plan.end if kind == HOLDS_UNTIL_END else plan.start
        performed = (each for each in shop.followers[holder] if plan.option[each] != NONE)
        left_at[holder] = max([left_at[holder], *(moments[each] for each in performed)])
    return left_at


class Turns:
    """Work is placed by rising `rank`, and no sooner than `not_before`. Both begin as old starts."""

    def __init__(self, shop: Shop, old: Solution, option: Ints, dropped: list[int]) -> None:
        self._shop, self._old, self._option, self._dropped = shop, old, option, set(dropped)
        machine_of = shop.instance.options.machine
        self.machine = np.where(option == NONE, NONE, machine_of[option])
        self._old_machine = np.where(old.option == NONE, NONE, machine_of[old.option])
        self._left_at = machines_left_at(shop, old)
        self._stays = np.ones(len(option), bool)
        self._stays[dropped] = False
        self.rank = old.start.astype(float)
        self.not_before = old.start.copy()
        self.brought_forward: set[int] = set()  # Other operations of the dropped orders.

    def drop(self, together: list[int], wanted: int) -> None:
        """Give an operation or a batch its new turn, and let the rest of its orders follow."""
        rank = self._turn_at(together[0], wanted)
        self.rank[together], self.not_before[together] = rank, wanted
        for operation in together:
            self._move_leaders(operation, wanted)
            self._move_followers(operation, wanted)
            if self._shop.max_wait[operation] != NEVER:
                self._keep_from_crossing(operation)

    def keep_behind(self, together: list[int], earlier: int) -> None:
        """Place `together` straight after `earlier`, so that neighbours dropped together stay neighbours."""
        self.rank[together] = self.rank[earlier] + NEXT_IN_LINE
        distance = max(0, self._old.start[together[0]] - self._old.start[earlier])
        self.not_before[together] = min(self.not_before[together[0]], self.not_before[earlier] + distance)

    def close_up_behind(self, together: list[int]) -> None:
        """Let work that was dropped on later work of the same machine change places with it.

        The passed work moves up into the time that was freed, so all that comes afterwards can stay.
        """
        old, first = self._old, together[0]
        machine, wanted = self.machine[first], self.not_before[first]
        if machine != self._old_machine[first] or self._shop.unlimited[machine]:
            return
        is_passed = self._neighbours(first) & (old.start > old.start[first]) & (self.rank < self.rank[first])
        if is_passed.any() and wanted <= old.end[is_passed].max():
            self.not_before[is_passed] = self.not_before[together] = old.start[first]
            self._fill_time_left_by_followers(first, np.flatnonzero(is_passed).tolist())

    def _fill_time_left_by_followers(self, dropped: int, passed: list[int]) -> None:
        """The passed orders may move up on the later machines too, where the dropped order was ahead."""
        shop, old = self._shop, self._old
        later = range(dropped + 1, shop.first_operation[shop.job[dropped] + 1])
        left_at = {int(self._old_machine[each]): int(old.start[each]) for each in later}
        for operation in passed:
            for each in filter(
                self._can_follow, range(operation + 1, shop.first_operation[shop.job[operation] + 1])
            ):
                self.not_before[each] = min(
                    self.not_before[each], left_at.get(int(self.machine[each]), NEVER)
                )

    def _neighbours(self, operation: int) -> Flags:
        return self._stays & (self._old_machine == self.machine[operation])

    def _turn_at(self, operation: int, moment: int, share: float = 0.5) -> float:
        """The rank for a drop at `moment`: before any work that has done less than `share` of its time."""
        old = self._old
        has_just_begun = (old.start <= moment) & (moment - old.start < share * (old.end - old.start))
        is_overtaken = self._neighbours(operation) & has_just_begun
        is_overtaken[operation] = False
        return float(old.start[is_overtaken].min(initial=moment)) - JUST_BEFORE

    def _can_follow(self, operation: int) -> bool:
        is_free = operation not in self._dropped and self._shop.pinned_start[operation] == NEVER
        return is_free and self._option[operation] != NONE

    def _move_leaders(self, operation: int, start: int) -> None:
        """Bring leaders forward if they would end too late, and delay them if a maximum wait requires it."""
        shop, old = self._shop, self._old
        for leader in filter(self._can_follow, shop.leaders[operation]):
            option, began, ended = int(self._option[leader]), int(old.start[leader]), int(old.end[leader])
            if shop.handover_of(option, began, ended) > start:
                sooner = min(self._latest_start(leader, start), int(self.not_before[leader]))
                turn = min(self._turn_at(leader, sooner, share=1), self.rank[operation] - NEXT_IN_LINE)
                self._bring_forward(leader, sooner, turn)
                self._move_leaders(leader, sooner)
            elif start - ended > shop.max_wait[leader]:
                later = start - shop.max_wait[leader] - (ended - began)
                self.rank[leader] = max(later, self.rank[leader])
                self._move_leaders(leader, later)
            if self.machine[leader] != self._old_machine[leader] or leader in shop.holds:
                self._go_before_occupants(leader, operation, start)

    def _latest_start(self, leader: int, follower_start: int) -> int:
        shop, option = self._shop, int(self._option[leader])
        clock = shop.option_clock[option]
        worked = clock.worked_by(max(0, follower_start - shop.wait_after[leader])) - shop.handover[option]
        return clock.start_of(max(0, worked))

    def _go_before_occupants(self, leader: int, follower: int, start: int) -> None:
        """Put the leader before work that would keep its machine too long for the follower to start then."""
        if self._shop.unlimited[self.machine[leader]]:
            return
        job = self._shop.instance.operations.job
        is_ahead = self._neighbours(leader) & (job != job[leader]) & (self.rank <= self.rank[leader])
        is_in_way = is_ahead & (self._left_at > self._latest_start(leader, start))
        if is_in_way.any():
            turn = min(self.rank[is_in_way].min() - JUST_BEFORE, self.rank[follower] - NEXT_IN_LINE)
            sooner = int(min(self.not_before[leader], self._latest_start(leader, start)))
            self._bring_forward(leader, sooner, turn)
            self._move_leaders(leader, sooner)

    def _move_followers(self, first: int, wanted: int) -> None:
        """Bring followers forward as much as their leaders gain, or delay their turns until ready."""
        shop, old = self._shop, self._old
        ready, gain = {first: wanted}, {first: 0}
        for operation in range(first, shop.first_operation[shop.job[first] + 1]):
            if operation not in ready or (operation != first and operation in self._dropped):
                continue
            moment, began = ready[operation], int(old.start[operation])
            if operation != first:
                sooner = began - gain[operation] if self._can_follow(operation) else began
                moment = max(moment, sooner, self._other_leaders_ready(operation, ready))
                if moment < began:
                    self._bring_forward(operation, moment, self._turn_at(operation, moment))
                else:
                    self.rank[operation] = max(moment, self.rank[operation])
            gained, option = gain[operation], int(self._option[operation])
            if option != NONE:
                times = fit(shop, (option,), moment)
                moment = shop.handover_of(option, times.start, times.end)
                gained = max(0, int(old.end[operation]) - times.end)
            for follower in shop.followers[operation]:
                ready[follower] = max(moment, ready.get(follower, 0))
                gain[follower] = min(gained, gain.get(follower, gained))

    def _other_leaders_ready(self, operation: int, moving: dict[int, int]) -> int:
        shop, old = self._shop, self._old
        others = (each for each in shop.leaders[operation] if each not in moving and old.option[each] != NONE)
        handovers = (shop.handover_of(old.option[each], old.start[each], old.end[each]) for each in others)
        return int(max(handovers, default=shop.not_before[operation]))

    def _bring_forward(self, operation: int, start: int, turn: float) -> None:
        self.not_before[operation], self.rank[operation] = start, min(turn, self.rank[operation])
        self.brought_forward.add(operation)

    def _keep_from_crossing(self, leader: int) -> None:
        """Keep the leader's turn on its followers' machines: under maximum waits, no order can overtake."""
        shop, machine, rank = self._shop, self.machine, self.rank
        rivals = np.flatnonzero((machine == machine[leader]) & (shop.instance.operations.max_wait != NEVER))
        for follower in shop.followers[leader]:
            pairs = [
                (rank[rival] < rank[leader], rank[rival_follower])
                for rival in rivals.tolist()
                for rival_follower in shop.followers[rival]
                if rival != leader and machine[rival_follower] == machine[follower]
            ]
            rank[follower] = min([rank[follower], *(at - 0.25 for is_ahead, at in pairs if not is_ahead)])
            rank[follower] = max([rank[follower], *(at + 0.25 for is_ahead, at in pairs if is_ahead)])
