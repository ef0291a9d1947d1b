"""A rough decoding that turns most bad moves down at a small part of the cost of the full one.

It knows only routes, machines and calendars. Any other delay that an operation has in the current plan, such
as for a person, a material or a batch, is its lag. The estimate is optimistic: a lag absorbs part of a delay,
does not prevent a gain, and is partly dropped for an operation that the move edits.
"""

from core.solvers.instance import CHANGEOVER_TIME, NONE, OPERATING_COST
from core.solvers.kernel import inlined, inner
from core.solvers.kernel.memory import copy_items
from core.solvers.search.general.decoding.calendars import start_of, stretch_at, worked_by
from core.solvers.search.general.decoding.checkpoints import mark_before
from core.solvers.search.general.decoding.totals import count_job_if_complete
from core.solvers.search.general.forecast import foreseen_rise, rise_in_totals
from core.solvers.search.general.records import (
    BATCHED,
    FINAL,
    NO_QUEUE,
    OVERLAPS,
    TOTALS,
    WORK,
    Plan,
    Shop,
    Step,
)


@inner
def looks_promising(shop: Shop, plan: Plan, most_rise: float) -> bool:
    """Whether the trial list may raise the energy by at most `most_rise`. The times are left unchanged."""
    focus, totals = plan.focus[0], plan.totals
    mark = mark_before(shop, plan, focus.changed_from)
    row = plan.marks[mark]
    copy_items(plan.saved_lasts, row * len(plan.lasts), plan.lasts, 0, len(plan.lasts))
    copy_items(plan.saved_totals, row * TOTALS, totals, 0, TOTALS)
    end, judged = plan.saved_positions[row], focus.changed_from
    last_end = focus.relinked_to + plan.parameters[0].screening_reach
    linear = sharpest = 0.0
    is_promising, changed = True, 0
    while is_promising and mark < focus.cut and end < last_end:
        mark += 1
        row, begin = plan.marks[mark], end
        end = plan.saved_positions[row]
        for position in range(begin, end):
            operation = plan.trial[position]
            step = plan.steps[operation]
            if position >= focus.changed_from:
                added, has_changed = _place_roughly(shop, plan, operation)
                plan.scratch[changed], changed, linear = operation, changed + has_changed, linear + added
            plan.lasts[step.machine] = operation
            if step.flags & FINAL:
                count_job_if_complete(shop, plan, step, plan.times[operation])
        if end >= focus.relinked_to:
            more, sharp, _ = foreseen_rise(plan, judged, end)
            judged, linear, sharpest = end, linear + more, max(sharpest, sharp)
            for total in (CHANGEOVER_TIME, WORK, OPERATING_COST):  # The placing has priced their changes.
                totals[total] = plan.saved_totals[row * TOTALS + total]
            rise = linear + rise_in_totals(plan, row)
            is_promising = max(rise, min(rise, 0.0) + sharpest) <= most_rise
    for index in range(changed):
        copy_items(plan.kept, plan.scratch[index], plan.times, plan.scratch[index], 1)
    focus.effort += (end - focus.changed_from) // plan.parameters[0].screening_speed
    return is_promising


@inlined
def unhindered(shop: Shop, plan: Plan, step: Step, before: int, stretch: int) -> tuple[int, int]:
    """The step's begin in working time if only its route and machine held it up, and its changeover."""
    ready, least_end = step.earliest, 0
    for link in range(step.first_leader, step.first_follower):
        leader = plan.times[shop.links[link]]
        ready, least_end = max(ready, leader.handover), max(least_end, leader.end)
    begun = worked_by(shop, stretch, ready)
    if least_end > ready:
        begun = max(begun, worked_by(shop, stretch, least_end) - step.duration)
    if step.flags & NO_QUEUE:
        return begun, 0
    earlier, last = plan.steps[before], plan.times[before]
    free = last.worked if last.calendar == step.calendar else worked_by(shop, stretch, last.end)
    if step.flags & BATCHED:
        # Assume that it joins the batch before it, unless it now opens a new one behind that batch.
        opens = step.edit == NONE and before == step.before and step.opens_batch
        return max(begun, free if opens else free - step.duration), 0
    change, setup = shop.changeover[earlier.row + step.family], step.setup * (step.repeat != earlier.repeat)
    changeover = max(change, setup) if shop.machines[step.machine].longest_part else change + setup
    return max(begun, free + changeover), changeover


@inlined
def _place_roughly(shop: Shop, plan: Plan, operation: int) -> tuple[float, bool]:
    """Time the operation roughly. Returns the price of added changeover and work, and whether it moved."""
    step, kept, times = plan.steps[operation], plan.kept[operation], plan.times[operation]
    stretch = kept.stretch if kept.calendar == step.calendar else shop.options[step.option].stretch
    begun, changeover = unhindered(shop, plan, step, plan.lasts[step.machine], stretch)
    added = plan.weights[CHANGEOVER_TIME] * (changeover - step.changeover)
    duration, lag_share = kept.worked - kept.begun, plan.parameters[0].kept_lag_share
    if step.edit == NONE:
        if begun == step.unhindered:
            return added, False
        shift = begun - step.unhindered
        begun = max(begun, kept.begun + min(shift, int(lag_share * shift)))
    elif not step.flags & BATCHED:
        begun += int(lag_share * max(0, kept.begun - step.unhindered))
        added, duration = added + plan.weights[WORK] * (step.duration - duration), step.duration
    times.worked, times.calendar = begun + duration, step.calendar
    stretch = stretch_at(shop, stretch, times.worked - 1)
    times.end = times.worked + shop.stretches[stretch].offset
    times.handover = times.end + step.wait
    if step.flags & OVERLAPS:
        handover = begun + shop.options[step.option].handover
        times.handover = start_of(shop, stretch, handover - 1) + 1 + step.wait
    return added, True
