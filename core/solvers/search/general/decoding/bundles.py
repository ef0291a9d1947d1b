"""A bundle is a stretch of the list that is placed as one: a batch, or work that maximum waits tie together.

Where a wait is too long, its leader is pushed later and the bundle is placed again. `blocking` makes bundles
too, and pushes work in the same way.
"""

from core.solvers.instance import NEVER
from core.solvers.kernel import inlined, inner
from core.solvers.search.general.decoding.batches import batch_end
from core.solvers.search.general.decoding.blocking import may_be_blocked, push_blocked, release_of
from core.solvers.search.general.decoding.calendars import start_of, worked_to_end_at
from core.solvers.search.general.decoding.checkpoints import restore_state, save_state
from core.solvers.search.general.decoding.placing import place_fully
from core.solvers.search.general.decoding.readiness import leaders_of
from core.solvers.search.general.decoding.totals import count_job_if_complete
from core.solvers.search.general.records import (
    BATCHED,
    BLOCKABLE,
    FINAL,
    SKIPPED,
    TIED,
    TIES,
    VIOLATION,
    Plan,
    Shop,
)


@inner
def place_bundle(shop: Shop, plan: Plan, first: int) -> int:
    """Place the bundle that begins at position `first`, and return the position after it."""
    steps, trial, spare_row = plan.steps, plan.trial, len(plan.saved_positions) - 1
    may_push = shop.traits[0].has_ties or steps[trial[first]].flags & BLOCKABLE != 0
    if may_push:
        save_state(shop, plan, spare_row)
    pushes, end, parameters = 0, first + 1, plan.parameters[0]
    while True:
        end = _place_once(shop, plan, first, end)
        pushes += 1
        excess, can_push = _push_leaders(shop, plan, first, end) if may_push else (0, False)
        if may_push and shop.traits[0].has_blocking:
            breach = push_blocked(shop, plan, first, end)
            excess, can_push = excess + breach, can_push or breach > 0
        if not can_push or pushes > min(
            parameters.most_pushes, 2 + parameters.most_bundle_placings // (end - first)
        ):
            break
        restore_state(shop, plan, spare_row)
    plan.totals[VIOLATION] += excess
    plan.focus[0].effort += 4 * pushes * (end - first)
    for position in range(first, end):
        step, times = steps[trial[position]], plan.times[trial[position]]
        step.end_from, step.blocked_until, times.is_inside = 0, 0, position > first
        if step.flags & FINAL:
            count_job_if_complete(shop, plan, step, times)
    return end


@inlined
def _place_once(shop: Shop, plan: Plan, position: int, end: int) -> int:
    """Place the bundle once, and return its end. It reaches at least to `end`, to hold all pushed work."""
    steps, trial = plan.steps, plan.trial
    while position < end:
        last = batch_end(shop, plan, position) if steps[trial[position]].flags & BATCHED else position + 1
        if last == position + 1:
            place_fully(shop, plan, (trial[position],))
        else:
            place_fully(shop, plan, trial[position:last])
        if may_be_blocked(plan, trial[position]):
            end = max(
                end, release_of(shop, plan, plan.times[trial[position]].before, trial[position], last)[2]
            )
        for member in range(position, last):
            step = steps[trial[member]]
            if step.flags & TIES:
                for link in range(step.first_follower, step.last_follower):
                    end = max(end, steps[shop.links[link]].position + 1)
        position = last
    return position


@inner
def _push_leaders(shop: Shop, plan: Plan, first: int, end: int) -> tuple[int, bool]:
    """Push leaders later where a wait is too long. Returns the excess wait, and whether any was pushed."""
    excess, can_push = 0, False
    for position in range(end - 1, first, -1):
        step, times = plan.steps[plan.trial[position]], plan.times[plan.trial[position]]
        if step.flags & (TIED | SKIPPED) != TIED:
            continue
        start = times.start
        if step.end_from > times.end:  # It has just been pushed itself.
            begun = worked_to_end_at(shop, times.stretch, step.end_from) - (times.worked - times.begun)
            start = start_of(shop, times.stretch, begun)
        links = leaders_of(shop, plan, step)
        for link in range(links[0], links[1]):
            leader, leader_end = plan.steps[shop.links[link]], plan.times[shop.links[link]].end
            if leader.job == step.job and start - leader.max_wait > leader_end:
                excess += max(0, times.start - leader.max_wait - leader_end)
                if leader.pinned_start == NEVER:
                    leader.end_from, can_push = max(leader.end_from, start - leader.max_wait), True
    return excess, can_push
