"""Places between two neighbours on a machine, and what they cost in changeovers."""

import math

from core.solvers.instance import NONE
from core.solvers.kernel import inlined, inner, signed
from core.solvers.kernel.random import Random, below, uniform
from core.solvers.search.general.records import SKIPPED, Plan, Record, Shop


@inlined
def up_to(random: Random, most: int) -> int:
    """From 1 to `most`; each doubling is as likely as the next."""
    return int(math.exp(uniform(random) * math.log(most + 1.0)))


@inlined
def either_way(plan: Plan, most: int) -> int:
    return up_to(plan.random, most) * (2 * below(plan.random, 2) - 1)


@inlined
def option_on(shop: Shop, step: Record, machine: int) -> int:
    for option in range(step.first_option, step.last_option):
        if shop.options[option].machine == machine:
            return option
    return NONE


@inlined
def is_movable(plan: Plan, operation: int) -> bool:
    return operation != NONE and plan.focus[0].low <= plan.steps[operation].position < plan.focus[0].high


@inlined
def last_before(plan: Plan, machine: int, position: int) -> int:
    for index in range(position - 1, plan.focus[0].low - 1, -1):
        step = plan.steps[plan.order[index]]
        if step.machine == machine and not step.flags & SKIPPED:
            return signed(plan.order[index])
    return plan.tracks[machine].last_outside


@inlined
def next_behind(plan: Plan, machine: int, before: int) -> int:
    track = plan.tracks[machine]
    return track.first if before == track.last_outside else plan.steps[before].behind


@inlined
def slot_span(plan: Plan, before: int, behind: int) -> tuple[int, int]:
    """The first and last list positions that lie between the two. Outside the window there are none."""
    focus = plan.focus[0]
    first = focus.low if before == NONE else max(focus.low, plan.steps[before].position + 1)
    return first, focus.high if behind == NONE else min(focus.high, plan.steps[behind].position)


@inlined
def added_changeover(shop: Shop, plan: Plan, option: int, family: int, before: int, behind: int) -> int:
    chosen = shop.options[option]
    row = plan.tracks[chosen.machine].first_row if before == NONE else signed(plan.steps[before].row)
    added = shop.changeover[row + family]
    if behind != NONE:
        following = plan.steps[behind].family
        added += shop.changeover[chosen.row + following] - shop.changeover[row + following]
    return added


@inner
def cheap_slot(
    shop: Shop, plan: Plan, option: int, family: int, before: int, behind: int, reach: int, noise: float
) -> tuple[float, int, int]:
    """The best of `reach` slots from the one given on (back, if negative): its cost and its span."""
    machine = shop.options[option].machine
    best, best_first, best_last = math.inf, 0, 0
    for _ in range(abs(reach)):
        first, last = slot_span(plan, before, behind)
        if first > last:
            break
        cost = added_changeover(shop, plan, option, family, before, behind) + noise * uniform(plan.random)
        if cost < best:
            best, best_first, best_last = cost, first, last
        if not is_movable(plan, behind if reach > 0 else before):
            break
        before = behind if reach > 0 else plan.steps[before].before
        behind = next_behind(plan, machine, before)
    return best, best_first, best_last


@inlined
def job_boundary(shop: Shop, plan: Plan, position: int) -> int:
    """While the list holds whole jobs: where the job at `position` begins."""
    if position >= plan.focus[0].high:
        return plan.focus[0].high
    return plan.steps[shop.jobs[plan.steps[plan.order[position]].job].first].position
