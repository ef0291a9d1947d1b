"""A fact from what little a planner may know. The plan supplies the rest."""

from core.model import Fact, InputError, Issue, Placement, ShopProblem


def fact_about(
    problem: ShopProblem,
    job: str,
    operation: str,
    planned: Placement | None,
    is_done: bool,
    *,
    machine: str | None = None,
    start: int | None = None,
    end: int | None = None,
    remaining_quantity: float | None = None,
) -> Fact:
    """Times that are not given are the plan's, but never after now."""
    steps = problem.operations_of(problem.job_by_id[job])
    options = next(step.options for step in steps if step.id == operation)
    machine = machine or (planned.machine if planned else options[0].machine if len(options) == 1 else None)
    if machine is None:
        place = f"Order '{job}', operation '{operation}'"
        raise InputError(
            Issue(place, "It is not in the plan, so its machine is not known.", "Name the machine.")
        )
    now = max(problem.progress.now if problem.progress else 0, start or 0)
    length = planned.end - planned.start if planned else 0
    if is_done and end is None:
        end = min(now, start + length if start is not None else planned.end if planned else now)
    if start is None and end is None:
        start = min(now, planned.start) if planned else now
    elif start is None and end is not None:
        start = planned.start if planned and planned.start < end else max(min(0, end), end - length)
    assert start is not None
    is_as_planned = planned is not None and (planned.machine, planned.start) == (machine, start)
    setup_start = planned.setup_start if planned and is_as_planned else None
    return Fact(job, operation, machine, start, end, setup_start, None if is_done else remaining_quantity)
