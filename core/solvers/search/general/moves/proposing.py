"""Proposes moves. Each move only writes edits, and may write none."""

import math

from core.solvers.instance import NONE
from core.solvers.kernel import inlined, inner
from core.solvers.kernel.random import below, uniform, up_to
from core.solvers.search.general.moves import mix
from core.solvers.search.general.moves.edits import add_edit, is_movable
from core.solvers.search.general.moves.holds import change_holds, release_holds
from core.solvers.search.general.moves.routes import (
    move_route,
    replan_route,
    take_places,
    taken_along,
)
from core.solvers.search.general.moves.slots import (
    added_changeover,
    boundary,
    cheap_slot,
    either_way,
    last_before,
    option_on,
)
from core.solvers.search.general.records import (
    ALONE,
    BATCHED,
    SKIPPED,
    Move,
    Plan,
    Shop,
    Step,
)


@inner
def propose(shop: Shop, plan: Plan, move: Move) -> None:
    focus, traits, random = plan.focus[0], shop.traits[0], plan.random
    operation, focus.is_loose = _draw_operation(plan, move.is_aimed), False
    if traits.has_holds and uniform(random) < plan.parameters[0].hold_share:
        change_holds(shop, plan, operation)
        return
    scope = mix.WITH_ROUTE if focus.whole_routes else move.scope
    focus.takes_earlier = scope == mix.WITH_ROUTE or (scope == mix.WITH_PART and below(random, 2) == 0)
    focus.takes_later = scope == mix.WITH_ROUTE or (scope == mix.WITH_PART and not focus.takes_earlier)
    noise = (traits.mean_changeover + 1.0) * plan.parameters[0].slot_noise * up_to(random, 8)
    if move.kind == mix.ANYWHERE or plan.steps[operation].flags & (SKIPPED | ALONE):
        _move_anywhere(shop, plan, operation)
    elif move.kind == mix.TIMELY:
        _move_in_time(shop, plan, operation)
    elif move.kind == mix.SWAP:
        _swap(shop, plan, operation, scope != mix.ALONE, noise)
    elif move.kind == mix.CROSS:
        _cross_over(shop, plan, operation)
    else:
        first, last = (
            _block_around(shop, plan, operation) if move.kind == mix.BLOCK else (operation, operation)
        )
        _move_block(shop, plan, first, last, noise)
    if traits.has_holds and below(random, 2):
        release_holds(plan)


@inlined
def _draw_operation(plan: Plan, is_aimed: int) -> int:
    """Draw an operation of the window. An aimed move prefers one whose delay costs much."""
    focus, best, best_rate = plan.focus[0], 0, -math.inf
    for _ in range(plan.parameters[0].aiming_draws if is_aimed else 1):
        operation = plan.order[focus.low + below(plan.random, focus.high - focus.low)]
        if plan.sensitivity[operation].rate > best_rate:
            best, best_rate = operation, plan.sensitivity[operation].rate
    return best


@inlined
def _any_option(plan: Plan, step: Step) -> int:
    return step.first_option + below(plan.random, step.last_option - step.first_option)


@inlined
def _reach(plan: Plan) -> int:
    """Draw how many of a machine's operations to look past: later ones, or earlier ones if negative."""
    focus = plan.focus[0]
    return either_way(
        plan, int(plan.parameters[0].reach_share * (focus.high - focus.low) / len(plan.lasts)) + 3
    )


@inlined
def _anywhere_near(plan: Plan, position: int) -> int:
    focus = plan.focus[0]
    return min(max(position + either_way(plan, focus.high - focus.low), focus.low), focus.high)


@inner
def _move_anywhere(shop: Shop, plan: Plan, operation: int) -> None:
    """Move an operation without regard to neighbours or changeovers, so that every plan can be reached."""
    focus, step = plan.focus[0], plan.steps[operation]
    position, option = _anywhere_near(plan, step.position), _any_option(plan, step)
    if focus.whole_routes:
        position = boundary(plan, position if below(plan.random, 2) else step.position)
        for other in range(step.first, step.last + 1):
            add_edit(plan, other, position, option if other == operation else plan.steps[other].option)
        return
    focus.is_loose = shop.traits[0].has_bundles and uniform(plan.random) < plan.parameters[0].loose_share
    add_edit(plan, operation, position if focus.is_loose else boundary(plan, position), option)
    plan.edits[0].joins = below(plan.random, 2)


@inner
def _move_in_time(shop: Shop, plan: Plan, operation: int) -> None:
    step, (first, last) = plan.steps[operation], taken_along(plan, operation)
    position = boundary(plan, _anywhere_near(plan, plan.steps[first].position))
    urgency = plan.sensitivity[step.last].own_rate + up_to(plan.random, 16) / (
        4 * shop.traits[0].mean_duration
    )
    replan_route(shop, plan, first, last, position, urgency)


@inlined
def _block_around(shop: Shop, plan: Plan, operation: int) -> tuple[int, int]:
    """The first and last of a run on one machine: a batch, all or part of a campaign, or else any work."""
    steps, random = plan.steps, plan.random
    first = last = operation
    sides = 3 if steps[operation].flags & BATCHED else 1 + below(random, 3)
    is_mixed = not (shop.traits[0].mean_changeover or steps[operation].flags & BATCHED)
    longest = plan.parameters[0].longest_block
    for _ in range(up_to(random, longest // 2) if is_mixed else longest):
        before, behind = steps[first].before, steps[last].behind
        grows_back = sides & 1 and is_movable(plan, before) and (is_mixed or _are_alike(plan, before, first))
        grows_on = sides & 2 and is_movable(plan, behind) and (is_mixed or _are_alike(plan, last, behind))
        if not (grows_back or grows_on):
            break
        first, last = before if grows_back else first, behind if grows_on else last
    return first, last


@inlined
def _are_alike(plan: Plan, one: int, other: int) -> bool:
    step, later = plan.steps[one], plan.steps[other]
    if step.flags & BATCHED:
        return plan.kept[one].end == plan.kept[other].end
    return step.repeat == later.repeat if later.setup else step.family == later.family


@inner
def _move_block(shop: Shop, plan: Plan, first: int, last: int, noise: float) -> None:
    steps = plan.steps
    option, reach = _any_option(plan, steps[first]), _reach(plan)
    machine = shop.options[option].machine
    if machine != steps[first].machine:
        before = last_before(shop, plan, machine, steps[first].position)
    elif not is_movable(plan, steps[last].behind if reach > 0 else steps[first].before):
        return
    else:
        before = steps[last].behind if reach > 0 else steps[steps[first].before].before
    near = steps[first].position
    if plan.focus[0].whole_routes:
        near = _anywhere_near(plan, near)
    cost, position = cheap_slot(shop, plan, steps[first], option, before, near, reach, noise)
    if cost == math.inf:
        return
    while True:
        if option != NONE:
            move_route(shop, plan, first, option, position, noise)
        if first == last:
            return
        first = steps[first].behind
        option = option_on(shop, plan, steps[first], machine)


@inner
def _cross_over(shop: Shop, plan: Plan, operation: int) -> None:
    """Two machines exchange what they do over a stretch of the list, as far as they can."""
    focus, step = plan.focus[0], plan.steps[operation]
    machine, other = step.machine, shop.options[_any_option(plan, step)].machine
    if machine == other:
        return
    focus.is_loose = True
    end = min(
        focus.high, step.position + len(plan.lasts) * up_to(plan.random, plan.parameters[0].longest_crossing)
    )
    for position in range(step.position, end):
        each = plan.steps[plan.order[position]]
        if each.machine == machine or each.machine == other:
            option = option_on(shop, plan, each, machine + other - each.machine)
            if option != NONE:
                add_edit(plan, plan.order[position], position, option)


@inner
def _swap(shop: Shop, plan: Plan, operation: int, with_routes: bool, noise: float) -> None:
    other = _swap_partner(shop, plan, operation, noise)
    if other == NONE:
        return
    for _ in range(2):
        one, two = plan.steps[operation], plan.steps[other]
        if with_routes:
            take_places(shop, plan, operation, other)
        elif add_edit(plan, operation, two.position, option_on(shop, plan, one, two.machine)):
            plan.edits[one.edit].joins = two.joins
        operation, other = other, operation


@inlined
def _swap_partner(shop: Shop, plan: Plan, operation: int, noise: float) -> int:
    step = plan.steps[operation]
    option, reach = _any_option(plan, step), _reach(plan)
    other = last_before(shop, plan, shop.options[option].machine, step.position + (reach > 0))
    other = plan.steps[other].behind if reach > 0 else other
    best, partner = math.inf, NONE
    for _ in range(abs(reach)):
        if not is_movable(plan, other):
            break
        rival = plan.steps[other]
        counterpart = option_on(shop, plan, rival, step.machine)
        if counterpart != NONE and rival.first != step.first:
            cost = noise * uniform(plan.random)
            if rival.flags & BATCHED:
                is_alike = shop.options[rival.option].batch_kind == shop.options[option].batch_kind
                cost += 0 if is_alike and plan.kept[other].end != plan.kept[operation].end else rival.duration
            elif shop.traits[0].mean_changeover:
                cost += added_changeover(shop, plan, step, option, rival.before, rival.behind)
                cost -= added_changeover(shop, plan, rival, rival.option, rival.before, rival.behind)
                cost += added_changeover(shop, plan, rival, counterpart, step.before, step.behind)
            if cost < best:
                best, partner = cost, other
        other = rival.behind if reach > 0 else rival.before
    return partner
