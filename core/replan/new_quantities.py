"""Changes the quantity of an order that has begun. What is made stays made, and the rest is open work."""

from collections.abc import Collection, Mapping
from itertools import count

from msgspec.structs import replace

from core.evaluate.settled import Settled
from core.model import Fact, Job, Progress, ShopProblem, StepKey
from core.model.limits import MAX_OPERATIONS
from core.model.routing import lot_count, steps_of
from core.model.sequences import without_stale_entries
from core.replan.account.balance import balanced, stop
from core.replan.account.ledger import Ledger
from core.replan.history import finished_orders

# Begins the end of an extra order's name, as in "A (more 2)". It is never translated, since the next import
# finds the extra orders by it.
MORE = " (more"


def extra_order(problem: ShopProblem, job: Job, made: float, taken: Collection[str]) -> Job:
    """A new order for the quantity that `job` has beyond `made`, with a name that is not `taken`."""
    names = (f"{job.id}{MORE}{f' {number}' if number > 1 else ''})" for number in count(1))
    return replace(
        job,
        id=next(name for name in names if name not in taken),
        quantity=float(f"{job.quantity - made:.12g}"),
        family=problem.family_of(job) if job.product is None else job.family,
        release=max(job.release, problem.progress.now if problem.progress else 0),
        after=(),
        pins={},
        lot_pins=(),
        splits=(),
    )


def with_new_quantities(before: ShopProblem, after: ShopProblem) -> ShopProblem:
    """`after`, with the progress of `before`. Units made by a lot or part that is now gone are surplus."""
    renamed = _renamed_steps(before, after)
    after = replace(after, jobs=tuple(_without_lost_lots(after, job, renamed) for job in after.jobs))
    after = without_stale_entries(after) if renamed else after
    if before.progress is None:
        return after
    ledger = Ledger(before)
    for fact in [fact for fact in ledger.facts.values() if renamed.get(fact.key, fact.key) is None]:
        if fact.end is None:
            stop(ledger, before, fact, ledger.now)
        else:
            ledger.set_aside(fact, fact.quantity or 0)
    if any(renamed.values()):
        ledger = Ledger(_with_runs_renamed(ledger.as_problem(after), renamed))
    return balanced(ledger, after)


def _renamed_steps(before: ShopProblem, after: ShopProblem) -> dict[StepKey, StepKey | None]:
    """The new key of each step whose key has changed, or None if the step is gone.

    An operation of one unit is not split, so its first part can lose or gain a part number.
    """
    renamed: dict[StepKey, StepKey | None] = {}
    for job in (job for job in after.jobs if job.id in before.job_by_id):
        old = before.job_by_id[job.id]
        if (job.quantity, after.lot_size_of(job)) == (old.quantity, before.lot_size_of(old)):
            continue
        if lot_count(after, job) > MAX_OPERATIONS:  # Validation will refuse it.
            continue
        firsts = {(s.operation.id, s.lot_number, s.part or 1): s.key for s in steps_of(after, job)}
        for step in before.steps[job.id]:
            if (key := firsts.get((step.operation.id, step.lot_number, step.part or 1))) != step.key:
                renamed[step.key] = key
    return renamed


def _without_lost_lots(problem: ShopProblem, job: Job, renamed: Collection[StepKey]) -> Job:
    if not job.lot_pins and not job.splits:
        return job
    pins = (pin for pin in job.lot_pins if (job.id, pin.operation, pin.lot) not in renamed)
    splits = (split for split in job.splits if (split.lot or 0) <= lot_count(problem, job))
    return replace(job, lot_pins=tuple(pins), splits=tuple(splits))


def _with_runs_renamed(problem: ShopProblem, renamed: Mapping[StepKey, StepKey | None]) -> ShopProblem:
    def runs(old: tuple[Fact, ...]) -> tuple[Fact, ...]:
        return tuple(replace(run, lot=(renamed.get(run.key) or run.key)[2]) for run in old)

    progress = problem.progress or Progress(0)
    return replace(
        problem, progress=replace(progress, facts=runs(progress.facts), part_runs=runs(progress.part_runs))
    )


def with_extra_orders(before: ShopProblem, after: ShopProblem, taken: Collection[str] = ()) -> ShopProblem:
    """A finished order whose quantity has risen keeps the old one, and the rest is added as an order."""
    finished = finished_orders(before, Settled(before))
    jobs, extra, names = [], [], {*taken, *after.job_by_id}
    for job in after.jobs:
        if job.id in finished and job.quantity > (old := before.job_by_id[job.id]).quantity:
            extra.append(extra_order(after, job, old.quantity, names))
            job = replace(job, quantity=old.quantity)
        jobs.append(job)
    return replace(after, jobs=(*jobs, *extra))
