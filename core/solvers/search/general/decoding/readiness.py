"""When its order, its routing and its materials let an operation start."""

import math

from core.solvers.kernel import inlined, inner
from core.solvers.search.general.decoding.calendars import worked_by, worked_to_end_at
from core.solvers.search.general.decoding.stocks import take_materials
from core.solvers.search.general.records import (
    OVERLAPS,
    SKIPPED,
    Plan,
    Shop,
    Step,
)


@inlined
def leaders_of(shop: Shop, plan: Plan, step: Step) -> tuple[int, int]:
    """The step's leaders, with the final operations of the jobs it follows, as a range of links.

    The range is valid until the next call.
    """
    if shop.traits[0].has_skips:
        return _performed(shop, plan, step, False)
    return step.first_leader, step.first_follower


@inlined
def followers_of(shop: Shop, plan: Plan, step: Step) -> tuple[int, int]:
    """The step's followers, as a range of links that is valid until the next call."""
    if shop.traits[0].has_skips:
        return _performed(shop, plan, step, True)
    return step.first_follower, step.last_follower


@inner
def _performed(shop: Shop, plan: Plan, step: Step, looks_ahead: bool) -> tuple[int, int]:
    """The step's leaders or followers, with each skipped one replaced by its own leaders or followers."""
    links, first = shop.links, shop.traits[0].spare_links
    source, read, last = step, first, first
    while True:
        begin = source.first_follower if looks_ahead else source.first_leader
        for link in range(begin, source.last_follower if looks_ahead else source.first_follower):
            known = first
            while known < last and links[known] != links[link]:
                known += 1
            links[known], last = links[link], max(last, known + 1)
        while read < last and not _is_passed_over(plan, step, links[read]):
            read += 1
        if read == last:
            return first, last
        source, last = plan.steps[links[read]], last - 1
        links[read] = links[last]


@inlined
def _is_passed_over(plan: Plan, step: Step, other: int) -> bool:
    return plan.steps[other].flags & SKIPPED != 0 and plan.steps[other].job == step.job


@inlined
def ready_time(shop: Shop, plan: Plan, step: Step, first: int, last: int) -> tuple[int, int, bool]:
    """When those leaders let the step start, which one decides that, and whether it is its route's first."""
    ready, cause, is_first = step.release, shop.traits[0].nobody, True
    for link in range(first, last):
        leader = shop.links[link]
        is_own = plan.steps[leader].job == step.job
        handover = plan.times[leader].handover if is_own else plan.times[leader].end
        is_first &= not is_own
        if handover >= ready:
            ready, cause = handover, leader
    return ready, cause, is_first


@inlined
def least_begun(shop: Shop, plan: Plan, step: Step, duration: int) -> tuple[int, int, int, bool]:
    """Take the step's materials. Returns its earliest begin in working time, and `ready_time`'s values."""
    first, last = leaders_of(shop, plan, step)
    ready, cause, is_first = ready_time(shop, plan, step, first, last)
    stretch, earliest = shop.options[step.option].stretch, max(ready, step.earliest)
    if step.first_use < step.last_use:
        plan.focus[0].blocker = shop.traits[0].nobody
        stocked = take_materials(shop, plan, step)
        if stocked > earliest:
            earliest, cause = stocked, plan.focus[0].blocker
    begun = worked_by(shop, stretch, earliest)
    if step.end_from:
        begun = max(begun, worked_to_end_at(shop, stretch, step.end_from) - duration)
    for link in range(first, last):
        leader = plan.steps[shop.links[link]]
        if leader.flags & OVERLAPS and leader.job == step.job:
            worked = _worked_after_overlap(shop, step, leader, plan.times[shop.links[link]].end + leader.wait)
            if worked - duration > begun:
                begun, cause = worked - duration, shop.links[link]
    return begun, ready, cause, is_first


@inner
def _worked_after_overlap(shop: Shop, step: Step, leader: Step, arrival: int) -> int:
    """The least working time at the step's end: the last units must have arrived and been worked on."""
    option = shop.options[step.option]
    tail = math.ceil(option.per_unit * leader.send_ahead - 1e-6) // shop.traits[0].tick
    if tail:
        return worked_by(shop, option.stretch, arrival) + tail
    return worked_to_end_at(shop, option.stretch, arrival)
