"""A move's knock-on delays, worked out only for the operations that they reach.

Where it applies, this gives the times that `retime` would, in a fraction of its time on a large plan.
"""

import numpy as np

from core.model import features as f
from core.model.arrays import Floats, Ints
from core.solvers.instance import NEVER, NONE
from core.solvers.placing.fitting import fit
from core.solvers.placing.shop import Shop
from core.solvers.solution import Solution

# Under these an operation waits for nothing but the one before it in its order, and its own machine.
HANDLED = frozenset(
    (
        *(f.SHIFTS, f.DOWNTIME, f.UNBROKEN_WORK, f.RELEASES, f.DEADLINES, f.LATEST_FINISH, f.WAITS, f.PINS),
        *(f.CHANGEOVERS, f.ATTACHED_CHANGEOVERS, f.OPERATION_FAMILIES, f.SETUPS, f.ATTRIBUTES),
        f.UNBROKEN_CHANGEOVERS,
    )
)


def can_ripple(shop: Shop, old: Solution) -> bool:
    return shop.instance.features <= HANDLED and bool((old.option != NONE).all())


def rippled(shop: Shop, old: Solution, option: Ints, rank: Floats, not_before: Ints) -> Solution | None:
    """The old plan with the knock-on delays. None if ranks contradict a routing, or a pin would move."""
    instance = shop.instance
    follows = np.r_[False, np.diff(instance.operations.job) == 0]
    if (follows[1:] & (np.diff(rank) < 0)).any():
        return None
    previous = _previous_on_machine(instance.options.machine[option], rank)
    was_previous = _previous_on_machine(instance.options.machine[old.option], old.start)
    is_touched = (option != old.option) | (not_before != old.start) | (previous != was_previous)

    setup_start, start, end = (column.tolist() for column in old[1:4])
    release = np.maximum(instance.jobs.release, 0).tolist()
    has_moved = [False] * (len(rank) + 1)  # The last entry stands for NONE.
    in_turn = np.argsort(rank, kind="stable")
    columns = (column[in_turn].tolist() for column in (previous, follows, is_touched, option, not_before))
    for operation, before, is_later, touched, chosen, earliest in zip(
        in_turn.tolist(), *columns, strict=True
    ):
        if not (touched or has_moved[before] or (is_later and has_moved[operation - 1])):
            continue
        ready = (
            end[operation - 1] + shop.wait_after[operation - 1] if is_later else release[shop.job[operation]]
        )
        machine = shop.machine[chosen]
        free = max(0 if before == NONE else end[before], ready if shop.needs_job[machine] else 0)
        changeover = shop.changeover_between(machine, () if before == NONE else (option[before],), (chosen,))
        times = fit(shop, (chosen,), max(ready, earliest), changeover, free)
        if shop.pinned_start[operation] not in (NEVER, times.start):
            return None
        has_moved[operation] = times.end != end[operation]
        end[operation], start[operation], setup_start[operation], _ = times
    return Solution(option, *(np.array(column, dtype=np.int64) for column in (setup_start, start, end)))


def _previous_on_machine(machine: Ints, rank: Floats | Ints) -> Ints:
    in_turn = np.lexsort((rank, machine))
    previous = np.full(len(machine), NONE)
    previous[in_turn[1:]] = np.where(np.diff(machine[in_turn]) == 0, in_turn[:-1], NONE)
    return previous
