"""Orders the list of operations so that it decodes to a given plan, or nearly."""

import heapq
from collections.abc import Iterable, Iterator

import numpy as np

from core.model.arrays import Ints
from core.solvers.instance import NONE, Instance, owners
from core.solvers.search.general.building.blocking import (
    blockable_machines,
    blocking_pairs,
    turns_at_one_instant,
)
from core.solvers.search.general.building.links import Links, connected, route_numbers
from core.solvers.search.general.building.tools import tool_pairs
from core.solvers.solution import Solution


def by_start(instance: Instance, links: Links, solution: Solution) -> Ints:
    """The operations by their starts, but leaders first, and with batches and tied work kept together."""
    count, turn = instance.operation_count, instance.operations.turn
    start = np.where(solution.option == NONE, 0, solution.start)
    machine = np.where(solution.option == NONE, NONE, instance.options.machine[solution.option])
    order = _in_groups(
        np.arange(count),
        np.lexsort((np.where(turn == NONE, count, turn), machine, start)),
        links.leader,
        links.follower,
    )
    earlier, later = _machine_pairs(instance, machine, order)
    first, then = np.append(links.leader, earlier), np.append(links.follower, later)
    free = np.zeros_like(start)  # When each operation's changeover could have begun.
    free[later] = solution.end[earlier]
    if instance.resources.mounted.any() or blockable_machines(instance).any():
        order, freeing, waiting = _behind_tools_and_blocking(instance, solution, order, free)
        first, then = np.append(first, freeing), np.append(then, waiting)
        order = _in_groups(np.arange(count), order, links.leader, links.follower)
    if instance.machines.has_setter.any():
        served, waiting = _turns_for_setters(instance, solution, machine, free)
        first, then = np.append(first, served), np.append(then, waiting)
        order = _in_groups(np.arange(count), order, first, then)
    is_batched = (machine != NONE) & (instance.machines.batch_capacity[machine] != NONE)
    if not (is_batched.any() or links.ties.any()):
        return order
    is_mate, is_tie = is_batched[later] & (start[earlier] == start[later]), links.ties[links.leader]
    group = connected(
        count,
        np.append(earlier[is_mate], links.leader[is_tie]),
        np.append(later[is_mate], links.follower[is_tie]),
    )
    return _in_groups(group, order, first, then)


def _behind_tools_and_blocking(
    instance: Instance, solution: Solution, order: Ints, free: Ints
) -> tuple[Ints, Ints, Ints]:
    """A new order, and the pairs in which the first operation frees a tool or a machine for the second.

    `free` is raised to those moments. Pairs that no order can keep, as in a swap of machines, are left out.
    """
    last_user, next_user = tool_pairs(instance, solution)
    freeing, waiting, release = blocking_pairs(instance, solution)
    np.maximum.at(free, np.append(next_user, waiting), np.append(solution.end[last_user], release))
    start = np.where(solution.option == NONE, 0, solution.start)
    turn = turns_at_one_instant(instance, start, freeing, waiting)
    order = order[np.lexsort((turn[order], start[order]))]
    freeing, waiting, position = (
        np.append(last_user, freeing),
        np.append(next_user, waiting),
        np.argsort(order),
    )
    is_kept = position[freeing] < position[waiting]
    return order, freeing[is_kept], waiting[is_kept]


def _turns_for_setters(
    instance: Instance, solution: Solution, machine: Ints, free: Ints
) -> tuple[Ints, Ints]:
    """Pairs of operations in which the second one's machine stood free during the first one's changeover.

    The decoder sends a setter as early as it can. Listed first, the second would take the other's setter.
    """
    setup_end = solution.start if solution.setup_end is None else solution.setup_end
    has_setter = (machine != NONE) & instance.machines.has_setter[machine]
    served = np.flatnonzero(has_setter & (solution.setup_start < setup_end))
    served = served[np.argsort(setup_end[served], kind="stable")]
    begin = np.searchsorted(setup_end[served], free[served], side="right")
    end = np.searchsorted(setup_end[served], solution.setup_start[served], side="right")
    # For each, only the last few that it waited for, which keeps the pairs few.
    index = end[:, None] - np.arange(1, instance.machines.has_setter.sum() + 1)
    is_pair = index >= begin[:, None]
    return served[index[is_pair]], served[np.nonzero(is_pair)[0]]


def by_rank(links: Links, rank: Ints) -> Ints:
    """The operations by rising rank, but leaders first, and with tied work kept together."""
    is_tie = links.ties[links.leader]
    group = connected(len(rank), links.leader[is_tie], links.follower[is_tie])
    order = _in_groups(np.arange(len(rank)), np.argsort(rank, kind="stable"), links.leader, links.follower)
    return _in_groups(group, order, links.leader, links.follower) if is_tie.any() else order


def by_whole_routes(instance: Instance, links: Links, order: Ints, machine: Ints) -> Ints:
    """The list with each route in one piece. It keeps the machines' sequences where it can."""
    route = route_numbers(instance)
    middle = np.bincount(route, np.argsort(order)) / np.bincount(route)
    routes, leader, follower = np.arange(len(middle)), route[links.leader], route[links.follower]
    in_turn = _in_groups(routes, np.argsort(middle, kind="stable"), leader, follower)
    earlier, later = _machine_pairs(instance, machine, order)
    ranked = _in_groups(routes, in_turn, np.append(leader, route[earlier]), np.append(follower, route[later]))
    return np.argsort(np.argsort(ranked)[route], kind="stable")


def _machine_pairs(instance: Instance, machine: Ints, order: Ints) -> tuple[Ints, Ints]:
    """Each pair of operations that follow each other on a machine."""
    queued = order[(machine[order] != NONE) & ~instance.machines.unlimited[machine[order]]]
    queued = queued[np.argsort(machine[queued], kind="stable")]
    is_pair = machine[queued[1:]] == machine[queued[:-1]]
    return queued[:-1][is_pair], queued[1:][is_pair]


def _in_groups(group: Ints, order: Ints, earlier: Ints, later: Ints) -> Ints:
    """The nearest order to `order` that keeps each group together, and each `earlier` before its `later`.

    Where no group is free to go, the first item that is left goes alone.
    """
    groups, rank = group.tolist(), np.argsort(order).tolist()
    members: list[list[int]] = [[] for _ in groups]
    for item in order.tolist():
        members[groups[item]].append(item)
    waiting_for: list[list[int]] = [[] for _ in groups]
    awaited = [0] * len(groups)
    for one, other in zip(earlier.tolist(), group[later].tolist(), strict=True):
        if groups[one] != other:
            waiting_for[one].append(other)
            awaited[other] += 1
    free = sorted((rank[items[0]], each) for each, items in enumerate(members) if items and not awaited[each])
    placed: dict[int, None] = {}
    in_turn = _unplaced(order.tolist(), placed)
    while len(placed) < len(groups):
        for item in _unplaced(members[heapq.heappop(free)[1]] if free else [next(in_turn)], placed):
            placed[item] = None
            for other in waiting_for[item]:
                awaited[other] -= 1
                if not awaited[other]:
                    heapq.heappush(free, (rank[members[other][0]], other))
    return np.array(list(placed))


def _unplaced(items: Iterable[int], placed: dict[int, None]) -> Iterator[int]:
    return (item for item in items if item not in placed)


def flows_one_way(instance: Instance) -> bool:
    """Whether the machines fall into stages, so that no routing returns to an earlier stage."""
    operations, machine = instance.operations, instance.options.machine
    owner, follower = owners(operations.first_option), owners(operations.first_leader)
    stage = np.zeros(instance.machine_count, dtype=np.int64)
    for _ in range(min(instance.machine_count, 200) + 1):
        last_stage, least = (
            np.maximum.reduceat(stage[machine], operations.first_option[:-1]),
            0 * operations.job,
        )
        np.maximum.at(least, follower, last_stage[operations.leaders] + 1)
        before = stage.copy()
        np.maximum.at(stage, machine, least[owner])
        if (stage == before).all():
            return True
    return False
