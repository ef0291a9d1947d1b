"""How fast each job would pass through an empty shop. Bounds and explanations both rest on it."""

from collections import defaultdict
from collections.abc import Sequence
from graphlib import TopologicalSorter
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from core.model.arrays import Ints
from core.solvers.instance import NEVER, Instance
from core.solvers.placing.fitting import fit
from core.solvers.placing.shop import Shop

MOST_ROUTES = 8

Route = dict[int, Sequence[int]]  # The operations that are performed, with the options that they may take.


class Routes(NamedTuple):
    head: Ints  # By operation, its earliest start.
    tail: Ints  # By operation, the least time from its end to its job's completion.
    completion: Ints  # By job, the earliest.


def empty_shop_routes(shop: Shop, shortest: Ints, changeover: Ints) -> Routes:
    """`shortest` is 0 for an operation that may be skipped. `changeover` is the least, by option."""
    forwards = _Forwards(shop, shortest.tolist(), changeover.tolist())
    follows = {job: shop.instance.after_of(job) for job in range(shop.instance.job_count)}
    for job in TopologicalSorter(follows).static_order():
        forwards.add(job, follows[job])
    tails = _tails(shop, shortest.tolist())
    return Routes(np.array(forwards.head), np.array(tails), np.array(forwards.completion))


class _Forwards:
    """Each time is the earliest over an operation's options, though no one option may reach them all."""

    def __init__(self, shop: Shop, shortest: list[int], changeover: list[int]) -> None:
        self._shop, self._shortest, self._changeover = shop, shortest, changeover
        count = shop.instance.operation_count
        self.head, self.completion = [0] * count, [0] * shop.instance.job_count
        self._handover, self._arrival = [0] * count, [0] * count  # Of its first units, and of its last.
        self._stocked = _stocked_from(shop)

    def add(self, job: int, awaited: list[int]) -> None:
        shop, operations = self._shop, self._shop.instance.operations_of(job)
        released = max(0, int(shop.instance.jobs.release[job]), *(self.completion[each] for each in awaited))
        sure: Route = {each: shop.options_of(each) for each in operations if self._shortest[each]}
        routes = (_routes(shop, operations) if len(sure) < len(operations) else []) or [sure]
        heads, completions = zip(
            *(self._follow(operations, route, released) for route in routes), strict=True
        )
        self.head[operations.start : operations.stop] = map(min, zip(*heads, strict=True))
        self.completion[job] = min(completions)

    def _follow(self, operations: range, route: Route, released: int) -> tuple[list[int], int]:
        """Each operation's start, and the completion. One that is not on the route takes no time."""
        shop, heads, completion = self._shop, [], 0
        for operation in operations:
            start = handover = max(
                [released, *(self._handover[leader] for leader in shop.leaders[operation])]
            )
            self._arrival[operation] = 0
            if operation in route:
                pinned = shop.pinned_start[operation]
                limits = (
                    shop.not_before[operation],
                    self._stocked.get(operation, 0),
                    0 if pinned == NEVER else pinned,
                )
                ways = [self._times(option, max(start, *limits)) for option in route[operation]]
                start, handover, end = map(min, zip(*ways, strict=True))
                self._arrival[operation], completion = end + shop.wait_after[operation], max(completion, end)
            self._handover[operation] = handover
            heads.append(start)
        return heads, completion

    def _times(self, option: int, ready: int) -> tuple[int, int, int]:
        """Its start, handover and end."""
        shop = self._shop
        operation, clock = shop.operation[option], shop.option_clock[option]
        if changeover := self._changeover[option]:
            ready = max(ready, shop.clock[shop.machine[option]].start_of(changeover))
        end, start, *_ = fit(shop, (option,), ready)
        if shop.has_overlap:
            for leader in shop.leaders[operation]:
                if shop.overlaps[leader] and (arrival := self._arrival[leader]):
                    tail = shop.instance.tail(leader, option)
                    end = max(end, clock.end_of(clock.worked_by(arrival) + tail) if tail else arrival)
        return start, shop.handover_of(option, start, end), end


def _routes(shop: Shop, operations: range) -> list[Route]:
    """One for each way of skipping operations, or none if there are too many."""
    ways: list[tuple[Route, frozenset[int]]] = [({}, frozenset())]
    for operation in operations:
        by_skips = defaultdict(list)
        for option in shop.options_of(operation):
            by_skips[frozenset(shop.instance.skips_of(option))].append(option)
        ways = [way for way in ways if operation in way[1]] + [
            (route | {operation: options}, skipped | skips)
            for route, skipped in ways
            if operation not in skipped
            for skips, options in by_skips.items()
        ]
        if len(ways) > MOST_ROUTES:
            return []
    return [route for route, _ in ways]


def _stocked_from(shop: Shop) -> dict[int, int]:
    """When receipts first cover each operation. A material that the shop makes may be there at any time."""
    made = {material for uses in shop.uses.values() for material, _, amount in uses if amount}
    totals = [_receipts_so_far(shop.instance, each) for each in range(len(shop.instance.materials.free_from))]
    free_from, stocked = shop.instance.materials.free_from.tolist(), {}
    for operation, uses in shop.uses.items():
        moments = [
            min(free_from[material], next((at for at, total in totals[material] if total >= taken), NEVER))
            for material, taken, _ in uses
            if material not in made
        ]
        stocked[operation] = max((moment for moment in moments if moment != NEVER), default=0)
    return stocked


def _receipts_so_far(instance: Instance, material: int) -> list[tuple[int, int]]:
    materials = instance.materials
    rows = slice(materials.first_receipt[material], materials.first_receipt[material + 1])
    totals = accumulate(materials.receipt_amount[rows].tolist())
    return list(zip(materials.receipt_at[rows].tolist(), totals, strict=True))


def _tails(shop: Shop, shortest: list[int]) -> list[int]:
    """Each operation's least time from its end to the completion.

    A wait counts only between two operations that are sure to be performed.
    """
    after_end, after_start = [0] * len(shortest), [0] * len(shortest)
    for operation in reversed(range(len(shortest))):
        followers = shop.followers[operation]
        onward = max([0, *(after_start[each] for each in followers)])
        if not shortest[operation]:
            after_start[operation] = onward
            continue
        wait = shop.wait_after[operation] if onward else 0
        if shop.overlaps[operation]:
            sure = (each for each in followers if shortest[each])
            rests = (_least_tail(shop, operation, each) + after_end[each] for each in sure)
            after_end[operation] = wait + max(rests, default=0)
        else:
            after_end[operation] = wait + onward
        handover = min(shop.handover[option] for option in shop.options_of(operation))
        after_start[operation] = max(shortest[operation] + after_end[operation], handover + wait + onward)
    return after_end


def _least_tail(shop: Shop, leader: int, follower: int) -> int:
    return min(shop.instance.tail(leader, option) for option in shop.options_of(follower))
