"""Recording what has happened. Each function gives a new problem, which `solve` then replans."""

from collections.abc import Iterable

from msgspec.structs import replace

from core.model import Fact, InputError, Issue, Progress, ShopProblem, ShopSchedule
from core.model.time import moment_text

CALM_LEVEL = {"plan_change": 1.0}


def from_plan(problem: ShopProblem, plan: ShopSchedule) -> ShopProblem:
    """Planning will start from this plan, and as its last goal change it as little as it can."""
    if not plan:
        return problem
    # A planner who has had that goal before and removed it is not given it again.
    is_new = not problem.previous and not any("plan_change" in level for level in problem.objective)
    objective = (*problem.objective, CALM_LEVEL) if is_new else problem.objective
    return replace(problem, previous=plan, objective=objective)


def set_now(problem: ShopProblem, now: int, frozen_until: int | None = None) -> ShopProblem:
    """No open work is planned before `now`. The previous plan's work before `frozen_until` stays put."""
    facts = problem.progress.facts if problem.progress else ()
    latest = max((fact.start if fact.end is None else fact.end for fact in facts), default=0)
    if now < max(0, latest):
        when = moment_text(max(0, latest), problem.time_unit, problem.start)
        cause = "Work is reported up to" if latest > 0 else "The plan starts at"
        raise InputError(Issue("Now", f"{cause} {when}.", "Enter that time or a later one."))
    return replace(problem, progress=Progress(now, facts, frozen_until))


def report_progress(problem: ShopProblem, facts: Iterable[Fact]) -> ShopProblem:
    """Each fact replaces any earlier one about its operation. Now moves on to the latest of their times."""
    progress, new = problem.progress or Progress(0), list(facts)
    now = max([progress.now, *(fact.start if fact.end is None else fact.end for fact in new)])
    merged = {(fact.job, fact.operation): fact for fact in (*progress.facts, *new)}
    return replace(problem, progress=replace(progress, now=now, facts=tuple(merged.values())))


def withdraw(problem: ShopProblem, job: str, operation: str) -> ShopProblem:
    """The operation has not begun after all."""
    if problem.progress is None:
        return problem
    kept = tuple(fact for fact in problem.progress.facts if (fact.job, fact.operation) != (job, operation))
    return replace(problem, progress=replace(problem.progress, facts=kept))


def done_to_plan(problem: ShopProblem, plan: ShopSchedule) -> ShopProblem:
    """What the plan has before now took place as planned, unless it is reported as done."""
    progress = problem.progress or Progress(0)
    known = {(job.id, each.id) for job in problem.jobs for each in problem.operations_of(job)}
    reported = {(fact.job, fact.operation): fact for fact in progress.facts}
    facts = []
    for placed in plan:
        key, has_ended = (placed.job, placed.operation), placed.end <= progress.now
        if placed.start >= progress.now or key not in known or placed.machine not in problem.machine_by_id:
            continue
        if key not in reported:
            end = placed.end if has_ended else None
            facts.append(Fact(*key, placed.machine, placed.start, end, placed.setup_start))
        elif reported[key].end is None and has_ended and placed.start == reported[key].start:
            facts.append(replace(reported[key], end=placed.end, remaining_quantity=None))
    return report_progress(problem, facts)
