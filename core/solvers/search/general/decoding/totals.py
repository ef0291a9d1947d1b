"""Adds what placed work costs to the totals."""

from core.solvers.instance import (
    EARLINESS,
    FLOW_TIME,
    LATE_JOBS,
    LATE_WORK,
    MAKESPAN,
    MAX_TARDINESS,
    NEVER,
    NONE,
    PLAN_CHANGE,
    TARDINESS,
    TIME_IN_SHOP,
)
from core.solvers.kernel import inlined, inner
from core.solvers.search.general.decoding.calendars import worked_by
from core.solvers.search.general.decoding.overrun import overrun
from core.solvers.search.general.records import (
    OVERRUN,
    SKIPPED,
    VIOLATION,
    Job,
    Plan,
    Shop,
    Step,
    Times,
)

# In mean durations. No move repairs a locked queue, so breaking one must never pay.
OUT_OF_TURN = 1_000_000


@inlined
def count_operation(shop: Shop, plan: Plan, step: Step, times: Times) -> None:
    totals = plan.totals
    if step.pinned_start != NEVER:
        totals[VIOLATION] += abs(times.start - step.pinned_start)
    next_in_queue = plan.steps[times.before].must_precede
    if next_in_queue != NONE and next_in_queue != plan.lasts[step.machine]:
        totals[VIOLATION] += OUT_OF_TURN * shop.traits[0].mean_duration
    if step.previous_machine != NONE:
        totals[PLAN_CHANGE] += step.previous_machine != step.machine or step.previous_start != times.start
        totals[PLAN_CHANGE] += step.turn_price * (times.before != step.usual_before)
    job = shop.jobs[step.job]
    if shop.traits[0].counts_late_work and times.end > job.due:
        totals[LATE_WORK] += job.weight * (
            times.worked - worked_by(shop, times.stretch, max(job.due, times.start))
        )


@inlined
def count_job_if_complete(shop: Shop, plan: Plan, step: Step, times: Times) -> None:
    """Add a final operation's overrun, and its job's costs if no other final one comes later in the list."""
    job, end = shop.jobs[step.job], times.end
    plan.totals[OVERRUN] += job.pressure * overrun(times.worked - shop.options[step.option].aim, job.blur)
    if job.last_final - job.first_final > 1:
        for link in range(job.last_final - 1, job.first_final - 1, -1):
            if plan.steps[shop.links[link]].position > step.position:
                return
            end = max(end, plan.times[shop.links[link]].end)
    count_job(shop, plan, job, end)


@inner
def _first_start(plan: Plan, job: Job) -> int:
    first = NEVER
    for operation in range(job.first, job.last + 1):
        if not plan.steps[operation].flags & SKIPPED:
            first = min(first, plan.times[operation].start)
    return first


@inlined
def count_job(shop: Shop, plan: Plan, job: Job, completion: int) -> None:
    totals, late = plan.totals, completion - job.due
    totals[MAKESPAN] = max(totals[MAKESPAN], completion)
    totals[FLOW_TIME] += job.weight * (completion - job.release)
    if late > 0:
        totals[TARDINESS] += job.weight * late
        totals[MAX_TARDINESS] = max(totals[MAX_TARDINESS], late)
        totals[LATE_JOBS] += job.weight
    elif job.due != NEVER:
        totals[EARLINESS] -= job.weight * late
    if shop.traits[0].counts_time_in_shop:
        leaves = completion if job.due == NEVER else max(completion, job.due)
        totals[TIME_IN_SHOP] += job.weight * (leaves - _first_start(plan, job))
    if completion > job.deadline:
        totals[VIOLATION] += completion - job.deadline


@inlined
def latest_final(shop: Shop, plan: Plan, job: Job) -> int:
    """The operation that completes the job."""
    latest = job.last
    for link in range(job.first_final, job.last_final - 1):
        if plan.times[shop.links[link]].end > plan.times[latest].end:
            latest = shop.links[link]
    return latest


@inner
def package_spread(shop: Shop, plan: Plan) -> float:
    ends, count = plan.scratch, len(shop.package_weight)
    for package in range(count):
        ends[package], ends[count + package] = NEVER, 0
    for index in range(len(shop.jobs)):
        job = shop.jobs[index]
        if job.package != NONE:
            end = plan.times[latest_final(shop, plan, job)].end
            ends[job.package] = min(ends[job.package], end)
            ends[count + job.package] = max(ends[count + job.package], end)
    spread = 0.0
    for package in range(count):
        spread += shop.package_weight[package] * (ends[count + package] - ends[package])
    return spread
