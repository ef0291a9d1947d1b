"""A valid plan in which work can be lifted out and put back at other times, and every change be undone."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from core.solvers.instance import NONE
from core.solvers.placing.fitting import latest_span
from core.solvers.placing.latest_ends import LatestEnds
from core.solvers.placing.resource_load import ResourceLoads
from core.solvers.placing.shop import Members, Shop
from core.solvers.placing.stay import Stay
from core.solvers.placing.stock_levels import StockLevels
from core.solvers.placing.ties import Ties
from core.solvers.solution import Solution


class StandingPlan:
    """A finished plan as machine queues of stays. An unlimited machine's queue is empty: it has no order."""

    def __init__(self, shop: Shop, solution: Solution, aims: Sequence[int]) -> None:
        self.shop, self.option = shop, solution.option.tolist()
        self.loads, self.stocks = ResourceLoads(shop.instance), StockLevels(shop)
        self.setup_start, self.start, self.end = (column.tolist() for column in solution[1:4])
        self._setup_end = (solution.start if solution.setup_end is None else solution.setup_end).tolist()
        self.limits = LatestEnds(shop, self.option, self.setup_start, self.start, self.end, aims)
        self.queues: list[list[Stay]] = [[] for _ in shop.clock]
        self.stay_of: dict[int, Stay] = {}
        self.undo: list[Callable[[], None]] = []
        for operation in np.argsort(solution.start, kind="stable").tolist():
            if (option := int(solution.option[operation])) != NONE:
                self._enter(operation, option)
        for stay in dict.fromkeys(self.stay_of.values()):
            self.book(stay, 1)
        self.ties = Ties(shop, self.option, self.queues, self.stay_of)

    def solution(self) -> Solution:
        columns = self.option, self.setup_start, self.start, self.end, self._setup_end
        return Solution(*(np.array(column, dtype=np.int64) for column in columns))

    def changeover(self, before: Stay | None, stay: Stay | None) -> int:
        if stay is None or self.shop.unlimited[machine := self.shop.machine[stay.members[0]]]:
            return 0
        if stay in self.ties.changeovers:
            return self.ties.changeovers[stay]
        return self.shop.changeover_between(machine, before.members if before else (), stay.members)

    def may_follow(self, before: Stay | None, members: Members) -> bool:
        shop = self.shop
        return not shop.is_forbidden(shop.machine[members[0]], before.members if before else (), members)

    def may_change_to(self, current: int, option: int) -> bool:
        """Whether an operation may change options: it must keep its tools, and any line that it shares."""
        shop, operation = self.shop, self.shop.operation[current]
        if shop.tools.get(current) != shop.tools.get(option):
            return False
        if shop.lines is None or shop.lines.of_option[current] == shop.lines.of_option[option]:
            return True
        return not any(shop.lines.stays[each] for each in (operation, *self.limits.followers[operation]))

    def free_from(self, before: Stay | None, stay: Stay, machine: int) -> int:
        """When the stay's changeover could begin on that machine, after `before`."""
        free = before.end if before else 0
        if self.shop.needs_job[machine]:
            free = max(free, *map(self.limits.ready, stay.operations))
        return max(free, self.ties.free_from(stay)) if self.ties.machines else free

    def change_over(self, before: Stay | None, stay: Stay) -> bool:
        """Give the stay its changeover after `before`, as late as can be.

        False if the changeover is forbidden or does not fit.
        """
        shop, machine, length = (
            self.shop,
            self.shop.machine[stay.members[0]],
            self.changeover(before, stay),
        )
        if not self.may_follow(before, stay.members):
            return False
        earliest = self.free_from(before, stay, machine)
        if length and not shop.changeover_pausable[machine]:
            earliest = max(earliest, shop.clock[machine].stretch_begin(stay.start))
        self.lift(stay)
        span: tuple[int, int] | None = (stay.start, stay.start)
        if length:
            clock, may_pause = shop.changeover_clock[machine], shop.changeover_pausable[machine]
            span = latest_span(
                clock, earliest, stay.start, length, may_pause, shop.setters[machine], self.loads
            )
        if span is not None:
            self.put(stay, span[0], span[1] if shop.has_setter[machine] else stay.start, stay.start, stay.end)
        return span is not None

    def lift(self, stay: Stay) -> None:
        """Give back what the stay holds, until `put` gives it new times. This can be undone."""
        self.book(stay, -1)
        self.undo.append(partial(self.book, stay, 1))

    def put(self, stay: Stay, *times: int) -> None:
        self.undo.append(
            partial(self._set_times, stay, stay.setup_start, stay.setup_end, stay.start, stay.end)
        )
        self._set_times(stay, *times)
        self.book(stay, 1)
        self.undo.append(partial(self.book, stay, -1))

    def book(self, stay: Stay, sign: int) -> None:
        """Take the stay's people, tools and materials. A `sign` of -1 gives them back."""
        shop, option = self.shop, stay.members[0]
        machine = shop.machine[option]
        self.loads.take(shop.needs_of(stay.members), shop.option_clock[option], stay.start, stay.end, sign)
        if stay.setup_start < stay.setup_end:
            clock = shop.changeover_clock[machine]
            self.loads.take(shop.setters[machine], clock, stay.setup_start, stay.setup_end, sign)
        for operation in filter(shop.uses.__contains__, stay.operations):
            self.stocks.book(operation, stay.start, stay.end, sign)

    def take_back_to(self, mark: int) -> None:
        while len(self.undo) > mark:
            self.undo.pop()()

    def _enter(self, operation: int, option: int) -> None:
        shop, machine = self.shop, self.shop.machine[option]
        queue, start = self.queues[machine], self.start[operation]
        if shop.batch_capacity[machine] != NONE and queue and queue[-1].start == start:
            stay = queue[-1]
            stay.members, stay.operations = [*stay.members, option], [*stay.operations, operation]
        else:
            times = self.setup_start[operation], self._setup_end[operation], start, self.end[operation]
            stay = Stay([option], [operation], *times)
            if not shop.unlimited[machine]:
                queue.append(stay)
        self.stay_of[operation] = stay

    def _set_times(self, stay: Stay, setup_start: int, setup_end: int, start: int, end: int) -> None:
        stay.setup_start, stay.setup_end, stay.start, stay.end = setup_start, setup_end, start, end
        for operation in stay.operations:
            self.setup_start[operation], self._setup_end[operation] = setup_start, setup_end
            self.start[operation], self.end[operation] = start, end
