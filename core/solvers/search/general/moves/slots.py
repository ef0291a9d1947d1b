"""Places between two neighbours on a machine, and what an operation would cost there."""

import math

from core.solvers.instance import CHANGEOVER_TIME, NONE
from core.solvers.kernel import inlined, inner
from core.solvers.kernel.random import below, uniform, up_to
from core.solvers.search.general.decoding.blocking import blocked_for
from core.solvers.search.general.decoding.calendars import start_of, worked_by
from core.solvers.search.general.moves.edits import is_movable
from core.solvers.search.general.records import (
    BATCHED,
    BLOCKS,
    SKIPPED,
    WORK,
    Option,
    Plan,
    Shop,
    Step,
)


@inlined
def either_way(plan: Plan, most: int) -> int:
    return up_to(plan.random, most) * (2 * below(plan.random, 2) - 1)


@inner
def option_on(shop: Shop, plan: Plan, step: Step, machine: int) -> int:
    """The step's option on that machine, or NONE. On a new machine, any of its people or tools is drawn."""
    if step.machine == machine:
        return step.option
    first = step.first_option
    while first < step.last_option and shop.options[first].machine != machine:
        first += 1
    last = first
    while last < step.last_option and shop.options[last].machine == machine:
        last += 1
    return first + below(plan.random, last - first) if last > first + 1 else first if last > first else NONE


@inner
def last_before(shop: Shop, plan: Plan, machine: int, position: int) -> int:
    mark = position // shop.traits[0].stride
    while plan.saved_positions[plan.marks[mark]] > position:
        mark -= 1
    row = plan.marks[mark]
    for index in range(position - 1, plan.saved_positions[row] - 1, -1):
        step = plan.steps[plan.order[index]]
        if step.machine == machine and not step.flags & SKIPPED:
            return plan.order[index]
    return plan.saved_lasts[row * len(plan.lasts) + machine]


@inlined
def boundary(plan: Plan, position: int) -> int:
    """Where the bundle at `position` begins; or where its route begins, if the list holds whole routes."""
    focus = plan.focus[0]
    if position >= focus.high:
        return focus.high
    if focus.whole_routes:
        position = plan.steps[plan.steps[plan.order[position]].first].position
    while not focus.whole_routes and plan.kept[plan.order[position]].is_inside:
        position -= 1
    return max(position, focus.low)


@inlined
def changeover_to(shop: Shop, row: int, repeat: int, step: Step, setup: int) -> int:
    return shop.priced_changeover[row + step.family] + setup * (repeat != step.repeat)


@inner
def added_changeover(shop: Shop, plan: Plan, step: Step, option: int, before: int, behind: int) -> int:
    """The changeover time that the step adds between those two. Opening a batch adds its duration too."""
    chosen, earlier, later = shop.options[option], plan.steps[before], plan.steps[behind]
    if chosen.flags & BATCHED and has_room(shop, plan, step, chosen, before):
        return 0
    added = changeover_to(shop, earlier.row, earlier.repeat, step, chosen.setup)
    added += changeover_to(shop, chosen.row, step.repeat, later, later.setup)
    added -= changeover_to(shop, earlier.row, earlier.repeat, later, later.setup)
    return added + chosen.duration if chosen.flags & BATCHED else added


@inlined
def has_room(shop: Shop, plan: Plan, step: Step, option: Option, mate: int) -> bool:
    is_alike = (
        plan.steps[mate].flags & BATCHED
        and shop.options[plan.steps[mate].option].batch_kind == option.batch_kind
    )
    return bool(is_alike) and plan.kept[mate].load + step.load <= shop.machines[option.machine].capacity


@inlined
def _span(plan: Plan, before: int, behind: int) -> tuple[int, int]:
    """The first and last list positions that lie between the two. Outside the window there are none."""
    focus, later = plan.focus[0], plan.steps[behind].position
    last = focus.high if later < 0 else min(focus.high, later)
    return max(focus.low, plan.steps[before].position + 1), last


@inlined
def _position_in(shop: Shop, plan: Plan, step: Step, option: int, before: int, behind: int, near: int) -> int:
    first, last = _span(plan, before, behind)
    is_joining = shop.options[option].flags & BATCHED and has_room(
        shop, plan, step, shop.options[option], before
    )
    if is_joining and not plan.focus[0].whole_routes:
        return first
    return boundary(plan, min(max(near, first), last))


@inlined
def _parts_batch(plan: Plan, before: int, behind: int) -> bool:
    return plan.steps[behind].flags & BATCHED != 0 and plan.kept[behind].end == plan.kept[before].end


@inner
def cheap_slot(
    shop: Shop, plan: Plan, step: Step, option: int, before: int, near: int, reach: int, noise: float
) -> tuple[float, int]:
    """The cost and position of the slot with the least added changeover.

    It tries `reach` slots, from the one behind `before` on, and goes backwards if `reach` is negative.
    """
    best, best_before, slots = math.inf, before, abs(reach)
    while slots:
        behind = plan.steps[before].behind
        first, last = _span(plan, before, behind)
        if first > last:
            break
        if not _parts_batch(plan, before, behind):
            cost = added_changeover(shop, plan, step, option, before, behind) + noise * uniform(plan.random)
            slots -= 1
            if cost < best:
                best, best_before = cost, before
        if not is_movable(plan, behind if reach > 0 else before):
            break
        before = behind if reach > 0 else plan.steps[before].before
    return best, _position_in(shop, plan, step, option, best_before, plan.steps[best_before].behind, near)


@inlined
def _worked_at_end(shop: Shop, plan: Plan, option: Option, operation: int) -> int:
    times = plan.kept[operation]
    return times.worked if times.calendar == option.calendar else worked_by(shop, option.stretch, times.end)


@inner
def _blocked_until(shop: Shop, plan: Plan, holder: Step) -> int:
    """Until when the holder blocks its machine in the current plan."""
    release, (first, first_to_end, last) = 0, blocked_for(shop, plan, holder)
    for link in range(first, last):
        times = plan.kept[shop.links[link]]
        release = max(release, times.start if link < first_to_end else times.end)
    return release


@inner
def timely_slot(
    shop: Shop, plan: Plan, operation: int, option: int, least: int, most: int, ready: int, urgency: float
) -> tuple[float, int, int]:
    """The slot between `least` and `most` with the least foreseen rise, for an operation `ready` by then.

    Returns that rise, the position and the end. `urgency` is what each tick of its own end costs.
    """
    step, chosen, steps = plan.steps[operation], shop.options[option], plan.steps
    before = last_before(shop, plan, chosen.machine, least)
    arrival, freed = worked_by(shop, chosen.stretch, ready), 0
    best, best_before, best_worked = math.inf, before, arrival + chosen.duration
    if before == operation:
        before = step.before
    while True:
        behind = steps[before].behind
        if behind == operation:
            behind, freed = step.behind, step.duration
        earlier, later, sensitivity = steps[before], steps[behind], plan.sensitivity[behind]
        into = changeover_to(shop, earlier.row, earlier.repeat, step, chosen.setup)
        onward = changeover_to(shop, chosen.row, step.repeat, later, later.setup)
        direct = changeover_to(shop, earlier.row, earlier.repeat, later, later.setup)
        free = _worked_at_end(shop, plan, chosen, before) - (freed if earlier.position > step.position else 0)
        if earlier.flags & BLOCKS and earlier.first != step.first:
            free = max(free, worked_by(shop, chosen.stretch, _blocked_until(shop, plan, earlier)))
        worked = max(arrival, free + into) + chosen.duration
        cost = urgency * (worked - arrival)
        if cost - urgency * into > best:
            break
        if chosen.flags & BATCHED and has_room(shop, plan, step, chosen, before):
            worked = max(arrival + chosen.duration, free)
            cost, onward, into = urgency * (worked - arrival), direct, 0
        cost += plan.weights[WORK] * chosen.duration
        cost += plan.weights[CHANGEOVER_TIME] * (into + onward - direct) + uniform(plan.random)
        if later.position >= 0:
            delay = worked + onward + later.duration - _worked_at_end(shop, plan, chosen, behind)
            cost += (sensitivity.rate + urgency * plan.parameters[0].rival_urgency) * max(0, delay)
            cost += sensitivity.slack_rate * max(0.0, delay - sensitivity.slack)
        if cost < best and not _parts_batch(plan, before, behind):
            best, best_before, best_worked = cost, before, worked
        if not is_movable(plan, behind) or later.position >= most:
            break
        before = behind
    behind = steps[best_before].behind
    position = _position_in(
        shop, plan, step, option, best_before, step.behind if behind == operation else behind, least
    )
    end = start_of(shop, chosen.stretch, best_worked - 1) + 1
    return best, min(max(position, least), most), end
