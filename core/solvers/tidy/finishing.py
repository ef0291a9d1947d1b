"""The last step of a solve. A tidier plan is taken only if it passes the checker and is no worse."""

import time
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from msgspec.structs import replace

from core.evaluate import checked_result
from core.evaluate.settled import settled_under
from core.model import Result, ShopProblem
from core.model.bilingual import sentence
from core.solvers.fewest_changes import SEARCHING_METHODS
from core.solvers.instance import FLOW_TIME, MAKESPAN, NEVER, Instance
from core.solvers.placing.shop import Shop
from core.solvers.remaining.problem import Remaining
from core.solvers.run import AGREEMENT, REFUTED, Run, Stopped, is_better
from core.solvers.settings import Settings, Stop
from core.solvers.solution import Solution, to_schedule, to_solution
from core.solvers.tidy.idle_time import fill_idle_time
from core.solvers.tidy.lots import join_lots
from core.solvers.tidy.people import People
from core.solvers.tidy.rearranging import Rearrangement
from core.solvers.tidy.trials import Trials

LEAST_SECONDS, SECONDS_PER_OPERATION = 0.1, 0.0007
MOST_SHARE = 0.1  # Of the time limit.
LEAST_SHARE_OF_NEED = 0.3  # With less than this share of the time needed, preparing would use it all.
# The share of the time by which each step must end. Checking takes the rest.
LOTS_SHARE, IDLE_TIME_SHARE, PEOPLE_SHARE = 0.35, 0.75, 0.9
SLACK_SHARE = 0.5  # Of an order's time to its due date, what bringing lots together may use.

SafetyTest = Callable[[Solution], bool]


def seconds_to_tidy(problem: ShopProblem, settings: Settings) -> float:
    """The part of the time limit to keep for tidying. 0 for none, as with a rule or a paper's method."""
    need = LEAST_SECONDS + SECONDS_PER_OPERATION * sum(map(len, problem.steps.values()))
    seconds = min(need, MOST_SHARE * settings.time_limit)
    # How a plan runs when times vary is judged by the search's kernel, which the exact method does without.
    is_tidied = settings.method in SEARCHING_METHODS or (
        settings.method == "exact" and not problem.times_vary
    )
    has_choices = bool(problem.resources) or not problem.rules.same_order
    return seconds if is_tidied and has_choices and seconds >= LEAST_SHARE_OF_NEED * need else 0.0


def tidied(problem: ShopProblem, result: Result, settings: Settings, stop: Stop | None = None) -> Result:
    """The result with a tidier plan, or with the same plan if there is none or the solve was stopped."""
    is_stopped = stop.is_set if stop else bool
    if not result.operations or not seconds_to_tidy(problem, settings) or is_stopped():
        return result
    began = time.monotonic()
    rest = Remaining(problem, settled_under(problem, result.operations)) if problem.progress else None
    if rest and rest.is_empty:
        return result
    run = Run(rest.problem if rest else problem, replace(settings, start_from=None), stop=stop)
    given = to_solution(run.instance, rest.part_of(result.operations) if rest else result.operations)
    try:
        is_safe = _safety_test(run, given)
    except Stopped:  # While its kernel was being compiled.
        return result
    seconds = max(settings.time_limit - result.seconds, seconds_to_tidy(problem, settings))

    def has_used(share: float) -> bool:
        return is_stopped() or time.monotonic() - began > share * seconds

    best = result
    for solution in _tidier_plans(Shop(run.instance), given, is_safe, has_used):
        schedule = to_schedule(run.instance, solution)
        checked = checked_result(problem, rest.whole_plan(schedule) if rest else schedule, result.method)
        if _is_no_worse(checked, result):
            best = _with_claims_of(result, checked)
            break
    return replace(best, seconds=round(result.seconds + time.monotonic() - began, 3))


def _tidier_plans(
    shop: Shop, given: Solution, is_safe: SafetyTest | None, has_used: Callable[[float], bool]
) -> Iterator[Solution]:
    """Tidier plans to try: first with work and people moved, then, in case that fails, only people."""
    for moves_work in (False,) if shop.instance.gains_by_delay else (True, False):
        plan = Rearrangement(shop, given, _aims(shop.instance, given))
        people = People(plan)
        people.restore_published()
        if moves_work:
            join_lots(plan, Trials(plan, is_safe, partial(has_used, LOTS_SHARE)))
            fill_idle_time(plan, Trials(plan, is_safe, partial(has_used, IDLE_TIME_SHARE)))
        people.lessen_hand_overs(Trials(plan, is_safe, partial(has_used, PEOPLE_SHARE)))
        solution = plan.solution()
        if np.array_equal(np.array(solution), np.array(given)):
            return
        yield solution


def _aims(instance: Instance, given: Solution) -> list[int]:
    """By when each order must be complete, so that no goal gets worse and no deadline is missed."""
    jobs = instance.jobs
    completion = np.maximum.reduceat(given.end, jobs.first_operation[:-1])
    if instance.uses(FLOW_TIME):
        return completion.tolist()
    due = np.where(jobs.due == NEVER, completion.max(), jobs.due)
    slack = (SLACK_SHARE * np.maximum(np.minimum(due, jobs.deadline) - completion, 0)).astype(np.int64)
    aims = np.minimum(completion + slack, completion.max() if instance.uses(MAKESPAN) else NEVER)
    is_awaited = np.isin(np.arange(instance.job_count), jobs.after)
    return np.where(is_awaited, completion, aims).tolist()


def _is_no_worse(checked: Result, result: Result) -> bool:
    """Whether the checked plan is valid, and no worse at any level. One goal may not pay for another."""
    if checked.broken_rules:
        return False
    levels = zip(checked.objective, result.objective, strict=True)
    return not any(is_better((old,), (new,), tolerance=AGREEMENT) for new, old in levels)


def _safety_test(run: Run, given: Solution) -> SafetyTest | None:
    """A test that a plan is no later than the given one when times vary. None if that does not matter."""
    run.seek_slack()
    if not run.seeks_slack:
        return None

    from core.solvers.tidy.safety import Safety  # Loads numba.

    return Safety(run, given).is_kept_by


def _with_claims_of(result: Result, checked: Result) -> Result:
    """The checked plan with the result's status and bound, unless it beats them and so refutes them."""
    proven = (
        result.objective if result.status == "optimal" else () if result.bound is None else (result.bound,)
    )
    if is_better(checked.objective[: len(proven)], proven, tolerance=AGREEMENT):
        return replace(checked, message=sentence(REFUTED))
    return replace(checked, status=result.status, bound=result.bound, message=result.message)
