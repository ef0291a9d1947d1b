"""Moves that take the rest of a route along with one of its operations."""

import math

from core.solvers.instance import NONE
from core.solvers.kernel import inlined, inner
from core.solvers.search.general.moves.edits import add_edit, is_movable, key_of
from core.solvers.search.general.moves.lines import is_on_line, line_for
from core.solvers.search.general.moves.slots import (
    boundary,
    cheap_slot,
    either_way,
    last_before,
    option_on,
    timely_slot,
)
from core.solvers.search.general.records import (
    BATCHED,
    TIED,
    TIES,
    Plan,
    Shop,
    Step,
)


@inlined
def taken_along(plan: Plan, operation: int) -> tuple[int, int]:
    """The first and last operation of the part of its route that this move takes along."""
    focus, step = plan.focus[0], plan.steps[operation]
    return step.first if focus.takes_earlier else operation, step.last if focus.takes_later else operation


@inlined
def _after_leaders(shop: Shop, plan: Plan, step: Step) -> int:
    """The first position in the window that is behind the step's edited leaders."""
    least = plan.focus[0].low
    for link in range(step.first_leader, step.first_follower):
        if plan.steps[shop.links[link]].edit != NONE:
            least = max(least, math.ceil(key_of(plan, shop.links[link])))
    return least


@inner
def move_route(shop: Shop, plan: Plan, lead: int, option: int, position: int, noise: float) -> None:
    """Move `lead` to that option and position, and the rest of its route about as far, to cheap slots."""
    focus, steps = plan.focus[0], plan.steps
    shift, earlier_edits = position - steps[lead].position, focus.edit_count
    first, last = taken_along(plan, lead)
    for operation in range(first, last + 1):
        step = steps[operation]
        if not is_movable(plan, operation):
            continue
        least, most = _after_leaders(shop, plan, step), position if operation <= lead else focus.high
        if focus.whole_routes or (operation < lead and step.flags & TIES and steps[lead].flags & TIED):
            least = most = position
        elif step.flags & TIED and operation != lead:
            most = least
        if operation == lead:
            chosen, place = option, position
        else:
            chosen, place = _join_companion(shop, plan, step, earlier_edits)
            if chosen == NONE:
                near = min(max(step.position + shift, least), most)
                line = line_for(shop, plan, operation, lead, option)
                chosen, place = _settle(shop, plan, step, near, least == most, noise, line)
        if add_edit(plan, operation, min(max(place, least), most), chosen):
            plan.edits[step.edit].joins = True


@inlined
def _join_companion(shop: Shop, plan: Plan, step: Step, edit_count: int) -> tuple[int, int]:
    """The option and position right behind an operation of the same family that this move has placed."""
    if not shop.traits[0].mean_changeover or (
        plan.focus[0].whole_routes and step.last_option - step.first_option == 1
    ):
        return NONE, 0
    for index in range(edit_count - 1, max(-1, edit_count - 1 - plan.parameters[0].longest_block), -1):
        edit = plan.edits[index]
        if plan.steps[edit.operation].family == step.family:
            option = option_on(shop, plan, step, shop.options[edit.option].machine)
            if option != NONE:
                return option, math.ceil(edit.key)
    return NONE, 0


@inlined
def _settle(
    shop: Shop, plan: Plan, step: Step, near: int, must_stay: bool, noise: float, line: int
) -> tuple[int, int]:
    best, best_option, best_position = math.inf, step.option, near
    has_no_choice = step.last_option - step.first_option == 1
    if has_no_choice and (must_stay or not (shop.traits[0].mean_changeover or step.flags & BATCHED)):
        return best_option, near if must_stay else boundary(plan, near)
    for option in range(step.first_option, step.last_option):
        if not is_on_line(shop, option, line):
            continue
        before = last_before(shop, plan, shop.options[option].machine, near)
        reach = 1 if must_stay else either_way(plan, plan.parameters[0].settling_reach)
        cost, position = cheap_slot(shop, plan, step, option, before, near, reach, noise)
        cost += shop.options[option].duration
        if cost < best:
            best, best_option, best_position = cost, option, position
    return best_option, best_position


@inner
def replan_route(shop: Shop, plan: Plan, first: int, last: int, position: int, urgency: float) -> None:
    """Move each of those operations in turn to its most timely slot, none before `position`."""
    focus, steps, ends = plan.focus[0], plan.steps, plan.scratch
    for operation in range(first, last + 1):
        step = steps[operation]
        if not is_movable(plan, operation):
            continue
        ready, least = step.release, position
        for link in range(step.first_leader, step.first_follower):
            leader = shop.links[link]
            moved = ends[leader] - plan.kept[leader].end if steps[leader].edit != NONE else 0
            ready = max(ready, plan.kept[leader].handover + moved)
            least = max(least, math.ceil(key_of(plan, leader) + 0.01))
        most = least if focus.whole_routes or step.flags & TIED else focus.high
        best, best_option, best_position = math.inf, step.option, least
        ends[operation], line = ready + step.duration, line_for(shop, plan, operation, NONE, NONE)
        for option in range(step.first_option, step.last_option):
            if not is_on_line(shop, option, line):
                continue
            cost, place, end = timely_slot(shop, plan, operation, option, least, most, ready, urgency)
            if cost < best:
                best, best_option, best_position, ends[operation] = cost, option, place, end
        if add_edit(plan, operation, best_position, best_option):
            plan.edits[step.edit].joins = True


@inner
def take_places(shop: Shop, plan: Plan, one: int, other: int) -> None:
    """Move each operation of one route to the place of the other route's next one on a usable machine."""
    steps, (first, last), (unmatched, last_rival) = (
        plan.steps,
        taken_along(plan, one),
        taken_along(plan, other),
    )
    for operation in range(first, last + 1):
        step = steps[operation]
        if not is_movable(plan, operation):
            continue
        option, position, joins = step.option, step.position, step.joins
        for rival in range(unmatched, last_rival + 1):
            theirs = option_on(shop, plan, step, steps[rival].machine)
            if theirs != NONE and is_movable(plan, rival):
                option, position, joins, unmatched = (
                    theirs,
                    steps[rival].position,
                    steps[rival].joins,
                    rival + 1,
                )
                break
        if plan.focus[0].whole_routes:
            position = boundary(plan, steps[other].position)
        else:
            position = max(position, _after_leaders(shop, plan, step))
        if add_edit(plan, operation, position, option):
            plan.edits[step.edit].joins = joins
