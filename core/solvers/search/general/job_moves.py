"""Takes the rest of a job along with one of its operations."""

import math

from core.solvers.instance import NONE
from core.solvers.kernel import inlined, inner, signed
from core.solvers.search.general.edits import add_edit, gap_key
from core.solvers.search.general.records import Plan, Shop
from core.solvers.search.general.slots import (
    cheap_slot,
    either_way,
    is_movable,
    last_before,
    next_behind,
    option_on,
)

LONGEST_BLOCK = 12
SETTLING_REACH = 3  # In slots.


@inner
def move_job(
    shop: Shop,
    plan: Plan,
    lead: int,
    option: int,
    position: int,
    noise: float,
    keeps_machines: bool,
) -> None:
    """The lead operation goes where it is told, and the others about as far, to cheap slots."""
    focus, steps = plan.focus[0], plan.steps
    job, shift = shop.jobs[steps[lead].job], position - steps[lead].position
    earlier_edits, least = focus.edit_count, focus.low
    for operation in range(job.first, job.last + 1):
        if not is_movable(plan, operation):
            continue
        most = position if operation <= lead or focus.whole_jobs else focus.high
        if operation == lead:
            chosen, place = option, position
        else:
            chosen, place = _join_companion(shop, plan, operation, earlier_edits, keeps_machines)
            if chosen == NONE:
                near = most if focus.whole_jobs else min(max(steps[operation].position + shift, least), most)
                chosen, place = _settle(shop, plan, operation, near, noise, keeps_machines)
        least = position if focus.whole_jobs else min(max(place, least), most)
        add_edit(plan, operation, gap_key(plan, least), chosen)


@inlined
def _join_companion(
    shop: Shop, plan: Plan, operation: int, edit_count: int, keeps_machine: bool
) -> tuple[int, int]:
    """The option and position right behind an operation of the same family that this move has placed."""
    step = plan.steps[operation]
    for index in range(edit_count - 1, max(-1, edit_count - 1 - LONGEST_BLOCK), -1):
        edit = plan.edits[index]
        option = option_on(shop, step, shop.options[edit.option].machine)
        if (
            option != NONE
            and plan.steps[edit.operation].family == step.family
            and (option == step.option or not keeps_machine)
        ):
            return option, math.ceil(edit.key)
    return NONE, 0


@inlined
def _settle(
    shop: Shop, plan: Plan, operation: int, near: int, noise: float, keeps_machine: bool
) -> tuple[int, int]:
    step = plan.steps[operation]
    best, best_option, best_position = math.inf, step.option, near
    if step.last_option - step.first_option == 1 and (
        plan.focus[0].whole_jobs or not shop.traits[0].mean_changeover
    ):
        return best_option, best_position
    for option in range(step.first_option, step.last_option):
        if keeps_machine and option != step.option:
            continue
        machine = shop.options[option].machine
        before = last_before(plan, machine, near)
        reach = 1 if plan.focus[0].whole_jobs else either_way(plan, SETTLING_REACH)
        behind = next_behind(plan, machine, before)
        cost, low, high = cheap_slot(shop, plan, option, signed(step.family), before, behind, reach, noise)
        cost += shop.options[option].duration
        if cost < best:
            best, best_option, best_position = cost, option, min(max(near, low), high)
    return best_option, best_position
