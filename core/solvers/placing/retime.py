"""Times for a plan whose machines and order are given."""

import heapq
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from core.model.arrays import Ints
from core.solvers.instance import IDLE_ALLOWED, NEVER, NONE
from core.solvers.placing.choosing import hold_back_for_holds, hold_back_leaders
from core.solvers.placing.obstacles import Foresight, Obstacles
from core.solvers.placing.routes import Blocks, Routes
from core.solvers.placing.shop import Shop
from core.solvers.placing.timeline import Timeline
from core.solvers.solution import Solution

MOST_ROUNDS = 30
MOST_PLACEMENTS = 100_000


class Kept(NamedTuple):
    """What is to stay of an earlier plan, where it can."""

    batches: Sequence[Sequence[int]] = ()  # Operations.
    setup_start: Sequence[int] = ()  # By operation: when its setter comes.


def kept_of(shop: Shop, solution: Solution) -> Kept:
    batches: dict[tuple[int, int], list[int]] = {}
    machine = shop.instance.options.machine[solution.option]
    is_batched = (solution.option != NONE) & (shop.instance.machines.batch_capacity[machine] != NONE)
    for operation in np.flatnonzero(is_batched).tolist():
        batches.setdefault((machine[operation], solution.start[operation]), []).append(operation)
    return Kept(list(batches.values()), solution.setup_start.tolist())


def retime(
    shop: Shop,
    option: Ints,
    rank: Sequence[float],
    not_before: Sequence[int] | None = None,
    kept: Kept | None = None,
    first_come: bool = False,
    keeps_order: bool = True,
    gives_way: bool = False,
    in_whole_orders: bool = False,
) -> Solution:
    """Place operations by rising `rank` (old starts will do), as early as rules and `not_before` allow.

    An operation whose `option` is NONE goes where it ends first. With `first_come`, operations that have a
    leader go in the order in which they become ready. With `gives_way`, ranks are times, and an operation
    that is not ready by its rank lets others go first. An operation under a maximum wait is placed straight
    after its leader; with `keeps_order`, only if the given order fails.

    Work waits while its machine is full or forbidden to it. If that ends in a deadlock, the last resort is to
    place one whole order at a time, which `in_whole_orders` asks for from the outset. Deadlines and
    `same_order` are ignored, and other hard rules can prove impossible, so check the result.
    """
    rounds = min(MOST_ROUNDS, max(4, MOST_PLACEMENTS // len(rank)))
    everything = range(len(rank))
    strategies = [
        strategy
        for strategy in _strategies(shop, keeps_order)
        if strategy.blocks is Blocks.WHOLE_ORDERS or not in_whole_orders
    ]
    for strategy in strategies:
        start_from = list(not_before) if not_before is not None else [0] * len(rank)
        end_from, setup_from = [0] * len(rank), [0] * len(rank)
        chosen, has_failed = option, False
        for _ in range(rounds + 1):
            timeline = Timeline(shop, chosen)
            timeline.start_from, timeline.end_from, timeline.setup_from = start_from, end_from, setup_from
            placing = _Pass(timeline, chosen, rank, kept or Kept(), strategy, first_come, gives_way)
            placing.place_all(may_give_up=shop.has_obstacles and strategy is not strategies[-1])
            solution = timeline.solution()
            if has_failed := placing.obstacles.has_failed:
                break
            has_failed = (
                strategy.blocks is Blocks.NONE
                and shop.has_max_waits
                and hold_back_leaders(timeline, everything)
            )
            has_failed |= hold_back_for_holds(timeline, everything)
            if not _close_gaps(shop, solution, start_from) and not has_failed:
                break
            chosen = solution.option
        if not has_failed:
            break
    return solution


class _Strategy(NamedTuple):
    blocks: Blocks
    foresight: Foresight


def _strategies(shop: Shop, keeps_order: bool) -> list[_Strategy]:
    """The strategies in turn. Each keeps less of the given order than the last, and is surer to be valid."""
    as_given = [_Strategy(Blocks.NONE, Foresight.NONE)] if keeps_order else []
    if not shop.has_obstacles:
        return [*(as_given if shop.has_max_waits else []), _Strategy(Blocks.BY_WAITS, Foresight.NONE)]
    careful = _Strategy(Blocks.BY_WAITS, Foresight.BANS_AND_DEADLOCKS)
    return [*as_given, careful, _Strategy(Blocks.WHOLE_ORDERS, Foresight.BANS)]


class _Pass:
    """One pass that places every operation by rank."""

    def __init__(
        self,
        timeline: Timeline,
        option: Ints,
        rank: Sequence[float],
        kept: Kept,
        strategy: _Strategy,
        first_come: bool,
        gives_way: bool,
    ) -> None:
        self._gives_way = gives_way
        self._timeline, self._rank, self._first_come = timeline, rank, first_come
        self._given: list[int] = option.tolist()
        self._routes = Routes(timeline, strategy.blocks)
        self.obstacles = Obstacles(timeline, self._routes, rank, strategy.foresight, self._given)
        self._waiting: list[tuple[float, int]] = []
        if kept.setup_start:
            timeline.setup_at = list(kept.setup_start)
        batches = ([each for each in batch if self._can_gather(each)] for batch in kept.batches)
        self._batch_of = {each: batch for batch in batches if len(batch) > 1 for each in batch}
        # The members that wait for the rest of their batch, by the batch's first operation.
        self._gathered: dict[int, list[int]] = {}

    def place_all(self, may_give_up: bool) -> None:
        routes = self._routes
        self._arrive(routes.first_arrivals())
        while not (may_give_up and self.obstacles.has_failed):
            if self._waiting:
                head = heapq.heappop(self._waiting)[1]
                if not routes.must_wait_its_turn(head, self._given) and routes.stocked_from(head, 0) != NEVER:
                    self._gather(head)
            elif self._gathered:  # The rest of a batch waits for these members, so they go without it.
                self._place(self._gathered.pop(next(iter(self._gathered))))
            elif placed := self.obstacles.break_deadlock():
                self._go_on_after(placed)
            elif (head := routes.give_up_waiting()) != NONE:
                self._go_on_after(self.obstacles.force(head))
            else:
                return

    def _can_gather(self, operation: int) -> bool:
        """Whether the operation may wait for its batch. One in a locked queue joins when its turn comes."""
        is_alone = self._routes.is_alone(operation) and operation not in self._timeline.shop.queued
        return is_alone and self._given[operation] != NONE and not self._timeline.is_reserved(operation)

    def _arrive(self, heads: list[int]) -> None:
        timeline = self._timeline
        for head in heads:
            rank = self._rank[head]
            if self._first_come and timeline.leaders(head):
                rank = timeline.ready(head)
            elif self._gives_way:
                rank = max(rank, timeline.ready(head))
            heapq.heappush(self._waiting, (rank, head))

    def _gather(self, head: int) -> None:
        batch = self._batch_of.get(head)
        if batch is None:
            self._place([head])
            return
        self._gathered.setdefault(batch[0], []).append(head)
        if len(self._gathered[batch[0]]) == len(batch):
            self._place(self._gathered.pop(batch[0]))

    def _place(self, heads: list[int]) -> None:
        is_batch = len(heads) > 1 and self._timeline.shop.can_share([self._given[head] for head in heads])
        units = [heads] if is_batch else [[head] for head in heads]
        for unit in units:
            self._go_on_after(self.obstacles.place(unit))

    def _go_on_after(self, placed: list[int]) -> None:
        for head in placed:
            self._arrive(self._routes.arrivals_after(head))
        if self._timeline.shop.has_obstacles:
            self._arrive(self.obstacles.woken())


def _close_gaps(shop: Shop, solution: Solution, not_before: list[int]) -> bool:
    """Hold back the earlier work of machines that may not idle. True if anything was held back."""
    instance = shop.instance
    machine_of = np.where(solution.option == NONE, NONE, instance.options.machine[solution.option])
    setup_end = solution.start if solution.setup_end is None else solution.setup_end
    has_changed = False
    for machine in np.flatnonzero(instance.machines.idle != IDLE_ALLOWED).tolist():
        clock, on_it = shop.clock[machine], np.flatnonzero(machine_of == machine)
        must_end, last_start, worked = 0, NEVER, 0
        for operation in on_it[np.argsort(-solution.start[on_it], kind="stable")].tolist():
            columns = solution.setup_start, setup_end, solution.start, solution.end
            setup_begun, setup_done, begun, done = (clock.worked_by(int(each[operation])) for each in columns)
            if solution.start[operation] != last_start:  # Else it is in the same batch.
                worked, last_start = max(begun, must_end - (done - begun)), solution.start[operation]
                must_end = worked - (setup_done - setup_begun)
            if worked > begun:
                has_changed |= clock.start_of(worked) > not_before[operation]
                not_before[operation] = clock.start_of(worked)
    return has_changed
