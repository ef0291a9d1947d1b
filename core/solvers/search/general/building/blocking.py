"""Which machines can be blocked, and who waits for whom on them in a given plan."""

from itertools import groupby

import numpy as np

from core.model.arrays import Flags, Ints
from core.solvers.instance import HOLDS_NOT, HOLDS_UNTIL_END, NONE, Instance, owners
from core.solvers.solution import Solution


def blockable_machines(instance: Instance) -> Flags:
    blocks = instance.operations.holds[owners(instance.operations.first_option)] != HOLDS_NOT
    is_used = np.bincount(instance.options.machine[blocks], minlength=instance.machine_count) > 0
    return (is_used | is_full_at_start(instance)) & ~instance.machines.unlimited


def is_full_at_start(instance: Instance) -> Flags:
    return np.diff(instance.machines.first_awaited) > 0


def awaited_at_start(instance: Instance) -> tuple[Ints, Ints]:
    """`Machines.awaited`, sorted so that each machine's starts come before its ends; and where ends begin."""
    machines = instance.machines
    keys = 2 * owners(machines.first_awaited) + machines.awaits_end
    order = np.argsort(keys, kind="stable")
    return machines.awaited[order], np.searchsorted(keys[order], 2 * np.arange(instance.machine_count) + 1)


def blocking_pairs(instance: Instance, solution: Solution) -> tuple[Ints, ...]:
    """Three arrays: the operation that frees a machine, the one that gets it next, and the moment."""
    rows: list[tuple[int, int, int]] = []
    machine_of = np.where(solution.option == NONE, NONE, instance.options.machine[solution.option])
    start, end, holds = solution.start.tolist(), solution.end.tolist(), instance.operations.holds.tolist()
    for machine in np.flatnonzero(blockable_machines(instance)).tolist():
        queue = sorted(np.flatnonzero(machine_of == machine).tolist(), key=start.__getitem__)
        awaited = [each for each in instance.awaited_on(machine) if solution.option[each[0]] != NONE]
        for _, members in groupby(queue, key=start.__getitem__):
            batch = list(members)
            for freeing, until_end in awaited:
                moment = end[freeing] if until_end else start[freeing]
                rows += [(freeing, waiting, moment) for waiting in batch if freeing not in batch]
            awaited = [
                (follower, holds[holder] == HOLDS_UNTIL_END)
                for holder in batch
                if holds[holder] != HOLDS_NOT
                for follower in _performed_followers(instance, solution, holder)
            ]
    return tuple(np.array(rows, np.int64).reshape(-1, 3).T)


def _performed_followers(instance: Instance, solution: Solution, operation: int) -> set[int]:
    found, pending = set(), instance.followers_of(operation)
    while pending:
        follower = pending.pop()
        if follower not in found and solution.option[follower] == NONE:
            pending += instance.followers_of(follower)
        found.add(follower)
    return {follower for follower in found if solution.option[follower] != NONE}


def turns_at_one_instant(instance: Instance, start: Ints, freeing: Ints, waiting: Ints) -> Ints:
    """Tie-breaks for operations that start together, so that one that frees a machine comes first.

    That is how a full line moves up by one place. Operations that swap machines have no such order, and all
    get the last turn.
    """
    is_tie = start[freeing] == start[waiting]
    freeing, waiting, turn = freeing[is_tie], waiting[is_tie], np.zeros_like(start)
    if not len(freeing):
        return turn
    for _ in range(instance.machine_count):
        np.maximum.at(turn, waiting, np.minimum(turn[freeing] + 1, instance.machine_count))
    return turn
