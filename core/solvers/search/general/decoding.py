"""Gives the trial list its times, starting from the checkpoint before the first change."""

from core.solvers.instance import CHANGEOVER_TIME, IDLE_NOT_BETWEEN, NEVER, NONE, PACKAGE_SPREAD
from core.solvers.kernel import inlined, inner
from core.solvers.search.general.fifo import decode_in_time_order
from core.solvers.search.general.placing import complete, place_fully, place_plain
from core.solvers.search.general.records import FINAL, VIOLATION, Plan, Shop


@inner
def decode(shop: Shop, plan: Plan, changed_from: int, until: int, keep: bool) -> None:
    """Leaves the state at position `until` in row 0. With `keep`, the result becomes the current plan's."""
    if shop.traits[0].is_incremental:
        begin = resume(shop, plan, changed_from)
        decode_range(shop, plan, begin, until, keep)
    else:
        _decode_all(shop, plan)
    if shop.traits[0].has_packages:
        plan.totals[0, PACKAGE_SPREAD] = _package_spread(shop, plan)


@inlined
def resume(shop: Shop, plan: Plan, position: int) -> int:
    """Go back to the last checkpoint at or before `position`, and say where that is."""
    focus, stride = plan.focus[0], shop.traits[0].stride
    begin = position // stride * stride
    _copy_state(plan, position // stride + 1, 0)
    # A rejected trial's times are undone only as far as the next one reads them.
    for stale in range(focus.stale_from, min(begin, focus.stale_to)):
        step = plan.steps[plan.order[stale]]
        step.end = step.kept_end
    focus.stale_from = begin
    return begin


@inner
def decode_range(shop: Shop, plan: Plan, begin: int, until: int, keep: bool) -> None:
    stride, focus = shop.traits[0].stride, plan.focus[0]
    focus.stale_to = max(focus.stale_to, until)
    while begin < until:
        end = min(until, begin + stride) if keep else until
        _place_range(shop, plan, begin, end)
        if keep:
            for operation in plan.trial[begin:end]:
                plan.steps[operation].kept_end = plan.steps[operation].end
            focus.stale_from = end
            if end % stride == 0:
                _copy_state(plan, 0, end // stride + 1)
        begin = end


@inlined
def _place_range(shop: Shop, plan: Plan, begin: int, end: int) -> None:
    steps, lines, totals = plan.steps, plan.lines[0], plan.totals[0]
    changeovers = 0
    for operation in plan.trial[begin:end]:
        step = steps[operation]
        if step.flags <= FINAL:
            line = lines[step.machine]
            changeover = shop.changeover[line.row + step.family]
            changeovers += changeover
            place_plain(shop.stretches, step, line, steps[step.previous].end + step.lag, changeover)
        else:
            place_fully(shop, plan, operation)
        if step.flags & FINAL:
            complete(shop.jobs[step.job], step.end, totals)
    totals[CHANGEOVER_TIME] += changeovers


@inlined
def _copy_state(plan: Plan, source: int, target: int) -> None:
    for machine in range(plan.lines.shape[1]):
        plan.lines[target, machine] = plan.lines[source, machine]
    for measure in range(plan.totals.shape[1]):
        plan.totals[target, measure] = plan.totals[source, measure]
    for resource in range(plan.shares.shape[1]):
        for share in range(plan.shares.shape[2]):
            plan.shares[target, resource, share] = plan.shares[source, resource, share]


@inner
def _decode_all(shop: Shop, plan: Plan) -> None:
    """A machine that may not idle opens later by as much as it idled, until none does."""
    for track in plan.tracks:
        track.opening = 0
    idle = 0
    for _ in range(shop.traits[0].passes):
        _copy_state(plan, 1, 0)
        for machine, track in enumerate(plan.tracks):
            plan.lines[0, machine].worked = track.opening
            track.idle = track.last_ready = 0
        if shop.traits[0].simulates_fifo:
            decode_in_time_order(shop, plan)
        else:
            decode_range(shop, plan, 0, len(plan.trial), False)
        idle = postponed = 0
        for track in plan.tracks:
            idle += track.idle
            if track.idle_rule == IDLE_NOT_BETWEEN:
                track.opening += track.idle
                postponed += track.idle
        if not postponed:
            break
    plan.totals[0, VIOLATION] += idle


@inlined
def _package_spread(shop: Shop, plan: Plan) -> float:
    first, last = plan.scratch[0], plan.scratch[1]
    for package in range(len(shop.package_weight)):
        first[package], last[package] = NEVER, 0
    for job in shop.jobs:
        if job.package != NONE:
            first[job.package] = min(first[job.package], plan.steps[job.last].end)
            last[job.package] = max(last[job.package], plan.steps[job.last].end)
    spread = 0.0
    for package, weight in enumerate(shop.package_weight):
        spread += weight * (last[package] - first[package])
    return spread
