"""Makes room for a move to another machine by sending the work in its way to the machine that it left."""

import numpy as np

from core.solvers.adjust.turns import machines_left_at
from core.solvers.instance import NEVER, NONE
from core.solvers.placing.retime import kept_of, retime
from core.solvers.placing.shop import Shop
from core.solvers.solution import Solution


def traded(shop: Shop, old: Solution, pushed: Solution, moved: list[int]) -> Solution | None:
    """The plan after that trade, which must be checked. None if no work in the way can change machines."""
    instance = shop.instance
    job_of, machine_of = instance.operations.job, instance.options.machine
    is_performed = (old.option != NONE) & (pushed.option != NONE)
    is_in_moved_order = np.isin(job_of, job_of[moved])
    was_on, is_on = machine_of[old.option], machine_of[pushed.option]
    was_left_at, is_left_at = machines_left_at(shop, old), machines_left_at(shop, pushed)
    may_go = is_performed & ~is_in_moved_order & (instance.operations.pinned_start == NEVER)
    option = pushed.option.copy()
    for mover in np.flatnonzero(is_performed & is_in_moved_order & (was_on != is_on)).tolist():
        overlap = np.minimum(was_left_at, is_left_at[mover]) - np.maximum(old.start, pushed.start[mover])
        overlap[~may_go | (was_on != is_on[mover])] = 0
        if overlap[other := int(overlap.argmax())] > 0:
            there = (each for each in shop.options_of(other) if shop.machine[each] == was_on[mover])
            option[other] = next(there, option[other])
    if (option == pushed.option).all():
        return None
    starts = np.where(is_in_moved_order | ~is_performed, pushed.start, old.start).tolist()
    return retime(shop, option, starts, starts, kept_of(shop, pushed))
