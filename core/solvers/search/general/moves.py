"""Random moves that favour small changeovers. Each only writes edits, and may write none."""

import math

import numpy as np

from core.solvers.instance import NONE, Floats
from core.solvers.kernel import inlined, inner
from core.solvers.kernel.random import below, uniform
from core.solvers.search.general.edits import add_edit, gap_key
from core.solvers.search.general.holds import change_holds, release_holds
from core.solvers.search.general.records import SKIPPED, Plan, Record, Shop
from core.solvers.search.general.slots import (
    added_changeover,
    cheap_slot,
    is_movable,
    job_boundary,
    last_before,
    next_behind,
    option_on,
    up_to,
)

HOLD_SHARE = 0.3
LONGEST_BLOCK = 12


@inner
def propose(shop: Shop, plan: Plan, knobs: Floats) -> None:
    focus, traits, random = plan.focus[0], shop.traits[0], plan.random
    operation = np.int64(plan.order[focus.low + below(random, focus.high - focus.low)])
    if traits.has_holds and uniform(random) < HOLD_SHARE:
        change_holds(shop, plan, operation)
        return
    with_jobs = focus.whole_jobs != 0 or uniform(random) < knobs[0]
    noise = (traits.mean_changeover + 1.0) * knobs[1] * up_to(random, 8)
    kind = uniform(random)
    if plan.steps[operation].flags & SKIPPED or kind < (0.3 if shop.needs.shape[1] else knobs[2]):
        _move_anywhere(shop, plan, operation)
    elif kind < 1 - knobs[3]:
        _move_block(shop, plan, operation, with_jobs, noise, knobs)
    else:
        _swap(shop, plan, operation, with_jobs, noise, knobs)
    if traits.has_holds and below(random, 2):
        release_holds(plan)


@inlined
def _any_option(plan: Plan, step: Record) -> int:
    return step.first_option + below(plan.random, step.last_option - step.first_option)


@inlined
def _either_way(plan: Plan, most: int) -> int:
    return up_to(plan.random, most) * (2 * below(plan.random, 2) - 1)


@inlined
def _reach(plan: Plan, knobs: Floats) -> int:
    """In operations of one machine."""
    return _either_way(plan, int(knobs[4] * (plan.focus[0].high - plan.focus[0].low) / len(plan.tracks)) + 3)


@inlined
def _move_anywhere(shop: Shop, plan: Plan, operation: int) -> None:
    """Blind to neighbours and changeovers, so that every plan can be reached."""
    focus, step = plan.focus[0], plan.steps[operation]
    position = step.position + _either_way(plan, focus.high - focus.low)
    position = min(max(position, focus.low), focus.high)
    if not focus.whole_jobs:
        add_edit(plan, operation, gap_key(plan, position), _any_option(plan, step))
        return
    job = shop.jobs[step.job]
    position = job_boundary(shop, plan, position if below(plan.random, 2) else step.position)
    for other in range(job.first, job.last + 1):
        option = _any_option(plan, step) if other == operation else plan.steps[other].option
        add_edit(plan, other, gap_key(plan, position), option)


@inlined
def _block_around(plan: Plan, operation: int, knobs: Floats) -> tuple[int, int]:
    """Neighbours on a machine: mostly a campaign of one family, or its head or tail."""
    steps, random = plan.steps, plan.random
    first = last = operation
    if uniform(random) >= knobs[5]:
        return first, last
    family, sides, is_mixed = steps[operation].family, 1 + below(random, 3), uniform(random) < knobs[6]
    for _ in range(up_to(random, LONGEST_BLOCK // 2) if is_mixed else LONGEST_BLOCK):
        before, behind = steps[first].before, steps[last].behind
        if sides & 1 and is_movable(plan, before) and (is_mixed or steps[before].family == family):
            first = before
        if sides & 2 and is_movable(plan, behind) and (is_mixed or steps[behind].family == family):
            last = behind
    return first, last


@inlined
def _move_block(shop: Shop, plan: Plan, operation: int, with_jobs: bool, noise: float, knobs: Floats) -> None:
    steps = plan.steps
    first, last = _block_around(plan, operation, knobs)
    option, reach = _any_option(plan, steps[first]), _reach(plan, knobs)
    machine = shop.options[option].machine
    if machine != steps[first].machine:
        before = last_before(plan, machine, steps[first].position)
    elif not is_movable(plan, steps[last].behind if reach > 0 else steps[first].before):
        return
    else:
        before = steps[last].behind if reach > 0 else steps[steps[first].before].before
    behind, family = next_behind(plan, machine, before), np.int64(steps[first].family)
    cost, low, high = cheap_slot(shop, plan, option, family, before, behind, reach, noise)
    if cost == math.inf:
        return
    position = min(max(steps[first].position, low), high)
    if plan.focus[0].whole_jobs:
        position = job_boundary(
            shop, plan, low + below(plan.random, high - low + 1) if below(plan.random, 2) else high
        )
    keeps_machines = uniform(plan.random) < knobs[7]
    while True:
        option = option_on(shop, steps[first], machine)
        if option != NONE and with_jobs:
            _move_job(shop, plan, first, option, position, noise, keeps_machines, knobs)
        elif option != NONE:
            add_edit(plan, first, gap_key(plan, position), option)
        if first == last:
            return
        first = steps[first].behind


@inner
def _move_job(
    shop: Shop,
    plan: Plan,
    lead: int,
    option: int,
    position: int,
    noise: float,
    keeps_machines: bool,
    knobs: Floats,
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
                chosen, place = _settle(shop, plan, operation, near, noise, keeps_machines, knobs)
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
    shop: Shop, plan: Plan, operation: int, near: int, noise: float, keeps_machine: bool, knobs: Floats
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
        reach = 1 if plan.focus[0].whole_jobs else _either_way(plan, int(knobs[8]))
        behind = next_behind(plan, machine, before)
        cost, low, high = cheap_slot(shop, plan, option, np.int64(step.family), before, behind, reach, noise)
        cost += shop.options[option].duration * knobs[9]
        if cost < best:
            best, best_option, best_position = cost, option, min(max(near, low), high)
    return best_option, best_position


@inlined
def _swap(shop: Shop, plan: Plan, operation: int, with_jobs: bool, noise: float, knobs: Floats) -> None:
    other = _swap_partner(shop, plan, operation, noise, knobs)
    if other == NONE:
        return
    one, two = plan.steps[operation], plan.steps[other]
    if with_jobs:
        _take_places(shop, plan, shop.jobs[one.job], shop.jobs[two.job])
        _take_places(shop, plan, shop.jobs[two.job], shop.jobs[one.job])
    else:
        add_edit(plan, operation, gap_key(plan, two.position), option_on(shop, one, two.machine))
        add_edit(plan, other, gap_key(plan, one.position), option_on(shop, two, one.machine))


@inlined
def _swap_partner(shop: Shop, plan: Plan, operation: int, noise: float, knobs: Floats) -> int:
    step = plan.steps[operation]
    option, reach = _any_option(plan, step), _reach(plan, knobs)
    machine = shop.options[option].machine
    other = last_before(plan, machine, step.position + (reach > 0))
    other = next_behind(plan, machine, other) if reach > 0 else other
    best, partner = math.inf, NONE
    for _ in range(abs(reach)):
        if not is_movable(plan, other):
            break
        rival = plan.steps[other]
        counterpart = option_on(shop, rival, step.machine)
        if counterpart != NONE and rival.job != step.job:
            cost = noise * uniform(plan.random)
            cost += added_changeover(shop, plan, option, step.family, rival.before, rival.behind)
            cost -= added_changeover(shop, plan, rival.option, rival.family, rival.before, rival.behind)
            cost += added_changeover(shop, plan, counterpart, rival.family, step.before, step.behind)
            if cost < best:
                best, partner = cost, other
        other = rival.behind if reach > 0 else rival.before
    return partner


@inner
def _take_places(shop: Shop, plan: Plan, job: Record, other: Record) -> None:
    """Each of the job's operations takes the place of the other job's next one on a machine that it can use."""
    steps, whole_jobs = plan.steps, plan.focus[0].whole_jobs
    least = steps[other.first].position if whole_jobs else plan.focus[0].low
    unmatched = other.first
    for operation in range(job.first, job.last + 1):
        if not is_movable(plan, operation):
            continue
        option, position = steps[operation].option, steps[operation].position
        for rival in range(unmatched, other.last + 1):
            theirs = option_on(shop, steps[operation], steps[rival].machine)
            if theirs != NONE and is_movable(plan, rival):
                option, position, unmatched = theirs, steps[rival].position, rival + 1
                break
        least = least if whole_jobs else max(least, position)
        add_edit(plan, operation, gap_key(plan, least), option)
