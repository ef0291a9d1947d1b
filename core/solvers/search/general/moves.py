"""Random moves that favour small changeovers. Each only writes edits, and may write none."""

import math

from core.solvers.instance import NONE
from core.solvers.kernel import inlined, inner, signed
from core.solvers.kernel.random import below, uniform
from core.solvers.search.general.edits import add_edit, gap_key
from core.solvers.search.general.holds import change_holds, release_holds
from core.solvers.search.general.job_moves import LONGEST_BLOCK, move_job
from core.solvers.search.general.records import SKIPPED, Plan, Record, Shop
from core.solvers.search.general.slots import (
    added_changeover,
    cheap_slot,
    either_way,
    is_movable,
    job_boundary,
    last_before,
    next_behind,
    option_on,
    up_to,
)

HOLD_SHARE = 0.3
BLIND_SHARE, BLIND_SHARE_WITH_RESOURCES = 0.03, 0.3
SWAP_SHARE = 0.3
WITH_JOB_SHARE = 0.4  # Of moves that take the operation's whole job along.
BLOCK_SHARE = 0.3
MIXED_SHARE = 0.2  # Of blocks, that may hold several families.
SAME_MACHINES_SHARE = 0.3
NOISE = 0.3  # In mean changeovers.
REACH = 0.5  # Of the window.


@inner
def propose(shop: Shop, plan: Plan) -> None:
    focus, traits, random = plan.focus[0], shop.traits[0], plan.random
    operation = signed(plan.order[focus.low + below(random, focus.high - focus.low)])
    if traits.has_holds and uniform(random) < HOLD_SHARE:
        change_holds(shop, plan, operation)
        return
    with_jobs = focus.whole_jobs != 0 or uniform(random) < WITH_JOB_SHARE
    noise = (traits.mean_changeover + 1.0) * NOISE * up_to(random, 8)
    kind = uniform(random)
    if plan.steps[operation].flags & SKIPPED or kind < (
        BLIND_SHARE_WITH_RESOURCES if shop.needs.shape[1] else BLIND_SHARE
    ):
        _move_anywhere(shop, plan, operation)
    elif kind < 1 - SWAP_SHARE:
        _move_block(shop, plan, operation, with_jobs, noise)
    else:
        _swap(shop, plan, operation, with_jobs, noise)
    if traits.has_holds and below(random, 2):
        release_holds(plan)


@inlined
def _any_option(plan: Plan, step: Record) -> int:
    return step.first_option + below(plan.random, step.last_option - step.first_option)


@inlined
def _reach(plan: Plan) -> int:
    """In operations of one machine."""
    return either_way(plan, int(REACH * (plan.focus[0].high - plan.focus[0].low) / len(plan.tracks)) + 3)


@inlined
def _move_anywhere(shop: Shop, plan: Plan, operation: int) -> None:
    """Blind to neighbours and changeovers, so that every plan can be reached."""
    focus, step = plan.focus[0], plan.steps[operation]
    position = step.position + either_way(plan, focus.high - focus.low)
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
def _block_around(plan: Plan, operation: int) -> tuple[int, int]:
    """Neighbours on a machine: mostly a campaign of one family, or its head or tail."""
    steps, random = plan.steps, plan.random
    first = last = operation
    if uniform(random) >= BLOCK_SHARE:
        return first, last
    family, sides, is_mixed = steps[operation].family, 1 + below(random, 3), uniform(random) < MIXED_SHARE
    for _ in range(up_to(random, LONGEST_BLOCK // 2) if is_mixed else LONGEST_BLOCK):
        before, behind = steps[first].before, steps[last].behind
        if sides & 1 and is_movable(plan, before) and (is_mixed or steps[before].family == family):
            first = before
        if sides & 2 and is_movable(plan, behind) and (is_mixed or steps[behind].family == family):
            last = behind
    return first, last


@inlined
def _move_block(shop: Shop, plan: Plan, operation: int, with_jobs: bool, noise: float) -> None:
    steps = plan.steps
    first, last = _block_around(plan, operation)
    option, reach = _any_option(plan, steps[first]), _reach(plan)
    machine = shop.options[option].machine
    if machine != steps[first].machine:
        before = last_before(plan, machine, steps[first].position)
    elif not is_movable(plan, steps[last].behind if reach > 0 else steps[first].before):
        return
    else:
        before = steps[last].behind if reach > 0 else steps[steps[first].before].before
    behind, family = next_behind(plan, machine, before), signed(steps[first].family)
    cost, low, high = cheap_slot(shop, plan, option, family, before, behind, reach, noise)
    if cost == math.inf:
        return
    position = min(max(steps[first].position, low), high)
    if plan.focus[0].whole_jobs:
        position = job_boundary(
            shop, plan, low + below(plan.random, high - low + 1) if below(plan.random, 2) else high
        )
    keeps_machines = uniform(plan.random) < SAME_MACHINES_SHARE
    while True:
        option = option_on(shop, steps[first], machine)
        if option != NONE and with_jobs:
            move_job(shop, plan, first, option, position, noise, keeps_machines)
        elif option != NONE:
            add_edit(plan, first, gap_key(plan, position), option)
        if first == last:
            return
        first = steps[first].behind


@inlined
def _swap(shop: Shop, plan: Plan, operation: int, with_jobs: bool, noise: float) -> None:
    other = _swap_partner(shop, plan, operation, noise)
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
def _swap_partner(shop: Shop, plan: Plan, operation: int, noise: float) -> int:
    step = plan.steps[operation]
    option, reach = _any_option(plan, step), _reach(plan)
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
    """Each of the job's operations takes the place of the other's next one on a machine it can use."""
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
