"""Recording what has happened. Each function gives a new problem, which `solve` then replans."""

from collections.abc import Iterable
from datetime import time

from msgspec.structs import replace

from core.evaluate.settled import Settled
from core.language import tr
from core.model import Fact, InputError, Issue, Progress, ShopProblem, ShopSchedule, find_issues, validate
from core.model.time import moment_text, to_datetime
from core.replan.account.happened import what_happened
from core.replan.purchasing import purchases_due, with_receipts

CALM_LEVEL = {"plan_change": 1.0}


def from_plan(problem: ShopProblem, plan: ShopSchedule) -> ShopProblem:
    """Makes the plan the previous one: planning starts from it, and its last goal is to change it little."""
    if not plan:
        return problem
    # A planner who has had that goal before and removed it is not given it again.
    is_new = not problem.previous and not any("plan_change" in level for level in problem.objective)
    objective = (*problem.objective, CALM_LEVEL) if is_new else problem.objective
    return replace(problem, previous=plan, objective=objective)


def set_now(problem: ShopProblem, now: int, frozen_until: int | None = None) -> ShopProblem:
    """No open work is planned before `now`. The previous plan's work before `frozen_until` stays put."""
    progress = problem.progress or Progress(0)
    latest = max((run.start if run.end is None else run.end for run in progress.runs), default=0)
    if now < max(0, latest):
        when = moment_text(max(0, latest), problem.time_unit, problem.start)
        if latest > 0:
            message = tr("Work is reported up to {moment}.", moment=when)
        else:
            message = tr("The plan starts at {moment}.", moment=when)
        raise InputError(Issue(tr("Now"), message, tr("Enter that time or a later one.")))
    facts = _dated(progress, now)
    return replace(problem, progress=replace(progress, now=now, facts=facts, frozen_until=frozen_until))


def report_progress(problem: ShopProblem, facts: Iterable[Fact]) -> ShopProblem:
    """Each fact replaces any earlier one about its operation. Now moves on to the latest of their times."""
    progress, new = problem.progress or Progress(0), list(facts)
    now = max([progress.now, *(fact.start if fact.end is None else fact.end for fact in new)])
    merged = {fact.key: fact for fact in (*_dated(progress, now), *new)}
    problem = replace(problem, progress=replace(progress, now=now, facts=tuple(merged.values())))
    return problem if find_issues(problem) else what_happened(problem).problem


def done_to_plan(problem: ShopProblem, plan: ShopSchedule) -> ShopProblem:
    """Assumes that the plan's work before now is done, where that is possible, and its purchases ordered."""
    validate(problem)
    bought = with_receipts(problem, purchases_due(replace(problem, progress=None), plan, now_of(problem)))
    return what_happened(bought, plan, as_planned=True).problem


def freeze_later_on(problem: ShopProblem, now: int) -> int | None:
    """The end of the freeze at a later now. It keeps its length, unless it ends at midnight."""
    until = problem.progress.frozen_until if problem.progress else None
    if until is not None and problem.start is not None and to_datetime(until, problem.start).time() == time():
        return until if until > now else None
    return now + freeze_length(problem) if freeze_length(problem) else None


def freeze_length(problem: ShopProblem) -> int:
    return max(0, (problem.progress.frozen_until or 0) - problem.progress.now) if problem.progress else 0


def now_of(problem: ShopProblem) -> int:
    return problem.progress.now if problem.progress else 0


def plan_with_facts(problem: ShopProblem, plan: ShopSchedule) -> ShopSchedule:
    """The plan with begun work at its real times. Open work stays as planned, even if it no longer fits."""
    settled = Settled(problem)
    begun = {key: settled.placed[key] for key in problem.fact_by_key}
    placed = {each.key: each for each in plan} | begun
    return tuple(p for key, p in placed.items() if key in problem.step_by_key and key not in settled.left_out)


def _dated(progress: Progress, now: int) -> tuple[Fact, ...]:
    """The facts, with the moment of its report written into each running one, since now moves on."""

    def dated(fact: Fact) -> Fact:
        if fact.end is not None or fact.assumed == "all":
            return fact
        moment = progress.now if fact.reported_at is None else fact.reported_at
        return replace(fact, reported_at=moment if moment < now else None)

    return tuple(map(dated, progress.facts))
