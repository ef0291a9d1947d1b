"""Tells a change of machine or turn, which the floor must be told of, from a mere shift in time."""

import numpy as np

from core.language import format_number, tr
from core.model import ShopProblem, ShopSchedule
from core.model.arrays import Flags, Ints
from core.model.rising_run import longest_rising_run


def out_of_turn(was_on: Ints, was_at: Ints, is_on: Ints, is_at: Ints, is_unlimited: Flags) -> int:
    """The fewest operations that must be lifted out for the rest to have their old machines and order.

    The first four are machines and starts by operation. `is_unlimited` is by machine: it has no turns.
    """
    queued = np.flatnonzero((was_on == is_on) & ~is_unlimited[is_on])
    queued = queued[np.lexsort((was_at[queued], is_at[queued], is_on[queued]))]
    # Those in turn are the longest run that rises in the old order too.
    in_turn = longest_rising_run(list(zip(was_on[queued].tolist(), was_at[queued].tolist(), strict=True)))
    return int(np.count_nonzero(was_on != is_on)) + len(queued) - len(in_turn)


def count_changes(problem: ShopProblem, before: ShopSchedule, after: ShopSchedule) -> tuple[int, int]:
    """How many operations change their machine or turn, and how many others only start at another time."""
    index = {machine.id: at for at, machine in enumerate(problem.machines)}
    old = {placed.key: placed for placed in before if placed.machine in index}
    rows = [
        (index[old[new.key].machine], old[new.key].start, index[new.machine], new.start)
        for new in after
        if new.key in old
    ]
    was_on, was_at, is_on, is_at = np.array(rows, dtype=np.int64).reshape(-1, 4).T
    moved = int(np.count_nonzero((was_on != is_on) | (was_at != is_at)))
    is_unlimited = np.array([machine.unlimited for machine in problem.machines])
    turns = out_of_turn(was_on, was_at, is_on, is_at, is_unlimited)
    return turns, moved - turns


def changes_text(problem: ShopProblem, before: ShopSchedule, after: ShopSchedule) -> str:
    turns, shifts = count_changes(problem, before, after)
    if not turns and not shifts:
        return tr("No other operation moves.")
    return tr(
        "Operations that change their machine or their place in the queue: {moved}. "
        "Others that shift in time: {shifted}.",
        moved=format_number(turns),
        shifted=format_number(shifts),
    )
