"""What a delay to each operation would cost, traced back from the jobs' completions."""

from core.solvers.instance import FLOW_TIME, LATE_JOBS, LATE_WORK, MAKESPAN, MAX_TARDINESS, NEVER, TARDINESS
from core.solvers.kernel import inlined, inner
from core.solvers.search.general.decoding.calendars import worked_by
from core.solvers.search.general.decoding.overrun import overrun_slope
from core.solvers.search.general.decoding.totals import latest_final
from core.solvers.search.general.records import (
    FINAL,
    NO_QUEUE,
    OVERRUN,
    SKIPPED,
    TOTALS,
    VIOLATION,
    Exit,
    Plan,
    Sensitivity,
    Shop,
)

ENDLESS = 1e18  # Slack that cannot run out.


@inner
def price_exits(shop: Shop, plan: Plan) -> None:
    """List the exits, with what a delay to each costs beyond the cut. The whole plan must be decoded."""
    focus, count = plan.focus[0], shop.traits[0].operations
    row, focus.exit_count = plan.marks[focus.cut], 0
    cut = plan.saved_positions[row]
    if cut == count:
        return
    _clear(shop, plan, 0, count)
    _trace(shop, plan, cut, count, plan.marks[len(plan.marks) - 1], plan.parameters[0].blame_reach)
    for index in range(focus.low, cut + len(plan.lasts)):
        operation = plan.order[index] if index < cut else count + index - cut
        sensitivity, exit_ = plan.sensitivity[operation], plan.exits[focus.exit_count]
        if sensitivity.rate or sensitivity.slack < ENDLESS:
            last = operation if index < cut else plan.saved_lasts[row * len(plan.lasts) + index - cut]
            exit_.operation, exit_.stretch = operation, plan.kept[last].stretch
            exit_.worked = worked_by(shop, exit_.stretch, plan.kept[last].end)
            exit_.rate, exit_.slack, exit_.slack_rate = (
                sensitivity.rate,
                sensitivity.slack,
                sensitivity.slack_rate,
            )
            focus.exit_count += 1


@inlined
def exit_delay(shop: Shop, plan: Plan, exit_: Exit, row: int) -> tuple[int, int]:
    """The operation at that exit in that row's state, and its delay since the exits were priced."""
    operation, machine = exit_.operation, exit_.operation - shop.traits[0].operations
    if machine >= 0:
        operation = plan.saved_lasts[row * len(plan.lasts) + machine]
    return operation, worked_by(shop, exit_.stretch, plan.times[operation].end) - exit_.worked


@inner
def trace_window(shop: Shop, plan: Plan) -> None:
    focus = plan.focus[0]
    row, focus.traced_at = plan.marks[focus.cut], focus.effort
    _clear(shop, plan, focus.low, plan.saved_positions[row])
    for index in range(focus.exit_count):
        exit_ = plan.exits[index]
        operation, delay = exit_delay(shop, plan, exit_, row)
        sensitivity = plan.sensitivity[operation]
        sensitivity.rate += exit_.rate + (exit_.slack_rate if delay > exit_.slack else 0.0)
        if delay <= exit_.slack:
            _limit_slack(shop, sensitivity, exit_.slack - delay, exit_.slack_rate)
    _trace(shop, plan, focus.low, plan.saved_positions[row], row, 0.0)


@inlined
def _clear(shop: Shop, plan: Plan, low: int, high: int) -> None:
    for index in range(low, high + len(plan.lasts)):
        sensitivity = plan.sensitivity[
            plan.order[index] if index < high else shop.traits[0].operations + index - high
        ]
        sensitivity.rate, sensitivity.own_rate, sensitivity.slack, sensitivity.slack_rate = (
            0.0,
            0.0,
            ENDLESS,
            0.0,
        )


@inlined
def _limit_slack(shop: Shop, sensitivity: Sensitivity, slack: float, rate: float) -> None:
    """Record one way to run out of slack. Only the one that an ordinary delay makes dearest is kept."""
    delay = float(shop.traits[0].mean_duration)
    if rate * (sensitivity.slack + delay) ** 2 > sensitivity.slack_rate * (slack + delay) ** 2:
        sensitivity.slack, sensitivity.slack_rate = slack, rate


@inner
def _trace(shop: Shop, plan: Plan, low: int, high: int, row: int, softness: float) -> None:
    """Pass each operation's rate back to its cause. With `softness`, some goes to near causes too."""
    steps, kept, count = plan.steps, plan.kept, shop.traits[0].operations
    reach, is_maximum_open = softness * shop.traits[0].mean_duration, True
    for position in range(high - 1, low - 1, -1):
        operation = plan.order[position]
        step, times, sensitivity = steps[operation], kept[operation], plan.sensitivity[operation]
        if step.flags & FINAL:
            is_maximum_open = _add_own_job(shop, plan, operation, row, is_maximum_open)
        if step.pinned_start != NEVER:
            _limit_slack(shop, sensitivity, 0.0, plan.weights[VIOLATION])
        rate, cause = sensitivity.rate, times.cause
        # The loop runs once more than there are leaders, for the machine's previous operation.
        for link in range(step.first_leader, step.first_follower + (not step.flags & (NO_QUEUE | SKIPPED))):
            if link < step.first_follower:
                earlier = shop.links[link]
                gap = times.begun - worked_by(shop, times.stretch, kept[earlier].handover)
            else:
                earlier = times.before
                gap = times.begun - worked_by(shop, times.stretch, kept[earlier].end)
                gap -= shop.changeover[steps[earlier].row + step.family]
                gap -= step.setup * (step.repeat != steps[earlier].repeat)
                if steps[earlier].position < low:
                    earlier, cause = count + step.machine, count + step.machine if cause == earlier else cause
            gap = max(gap, 0)
            _limit_slack(shop, plan.sensitivity[earlier], sensitivity.slack + gap, sensitivity.slack_rate)
            if reach and earlier != cause:
                _limit_slack(shop, plan.sensitivity[earlier], float(gap), sensitivity.rate)
            if gap < reach:
                share = rate * (1 - gap / reach) / 2
                plan.sensitivity[earlier].rate += share
                rate -= share
        plan.sensitivity[cause].rate += rate


@inlined
def _add_own_job(shop: Shop, plan: Plan, operation: int, row: int, is_maximum_open: bool) -> bool:
    """Add what a final operation's delay costs its own job.

    Only the first job that is found at a maximum takes that rate. Returns whether none has been found yet.
    """
    job, times, sensitivity = (
        shop.jobs[plan.steps[operation].job],
        plan.kept[operation],
        plan.sensitivity[operation],
    )
    weights, end = plan.weights, times.end
    makespan = int(plan.saved_totals[row * TOTALS + MAKESPAN])
    worst = int(plan.saved_totals[row * TOTALS + MAX_TARDINESS])
    lateness = job.weight * (
        weights[TARDINESS] + weights[LATE_WORK] + weights[LATE_JOBS] / shop.traits[0].mean_duration
    )
    rate = job.weight * weights[FLOW_TIME]
    for limit, limit_rate in (
        (job.due, lateness),
        (job.deadline, weights[VIOLATION]),
    ):
        if end > limit:
            rate += limit_rate
        elif limit_rate and limit - end < plan.parameters[0].far_slack * shop.traits[0].mean_duration:
            _limit_slack(
                shop, sensitivity, float(worked_by(shop, times.stretch, limit) - times.worked), limit_rate
            )
        elif limit != NEVER:
            _limit_slack(shop, sensitivity, float(limit - end), limit_rate)
    rate *= latest_final(shop, plan, job) == operation
    spare = shop.options[plan.steps[operation].option].aim - times.worked
    slope = overrun_slope(-spare, job.blur)
    rate += slope * job.pressure * weights[OVERRUN]
    if slope < 1:
        # The tangent here and the line of slope 1 cross at this slack, and both lie below the overrun.
        slack = float(spare) if spare >= job.blur else (spare + job.blur) / 2
        _limit_slack(shop, sensitivity, slack, (1 - slope) * job.pressure * weights[OVERRUN])
    sensitivity.own_rate, sensitivity.rate = rate, sensitivity.rate + rate
    for limit, limit_rate in ((makespan, weights[MAKESPAN]), (job.due + worst, weights[MAX_TARDINESS])):
        if end == limit and limit_rate and is_maximum_open:
            sensitivity.rate, is_maximum_open = sensitivity.rate + limit_rate, False
        elif limit < NEVER:
            _limit_slack(shop, sensitivity, float(limit - end), limit_rate)
    return is_maximum_open
