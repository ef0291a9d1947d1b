"""Replans with few changes, without passing up a large gain.

A calm replan has fewest changes as its last goal. Its search pays for each operation that it moves, so it
never finds a gain that needs a hundred moves at once, as new overtime does. Part of the time therefore goes
to planning freely, and the free plan is taken if its gain is worth its moves.
"""

from collections.abc import Callable
from typing import TypeGuard

from msgspec.structs import replace

from core.evaluate import checked_result
from core.model import Problem, Result, ShopProblem
from core.model.bilingual import sentence
from core.solvers.flatten import flatten
from core.solvers.run import REFUTED, is_better
from core.solvers.search.general.scales import level_scales
from core.solvers.settings import OnProgress, Settings, Stop, Update

# Its last argument is the seconds already used.
TimedPlanner = Callable[[Problem, Settings, OnProgress | None, float], Result]

FREE_SHARE = 0.2  # Of the budget, at its end.
PRICE_OF_A_MOVE = 0.5  # In ordinary steps of the search.
# Where operations take a day, that price would refuse to move fifty of them to halve the lateness.
LARGE_GAIN_SHARE = 0.15  # Of the first goal.
PRICE_SHARE_FOR_A_LARGE_GAIN = 0.1
SEARCHING_METHODS = ("auto", "search")


def is_calm_replan(problem: Problem) -> TypeGuard[ShopProblem]:
    """Whether there is a previous plan, and fewest changes alone is the last goal and part of no other."""
    if not isinstance(problem, ShopProblem) or not problem.previous or len(problem.objective) < 2:
        return False
    *goals, last = problem.objective
    return list(last) == ["plan_change"] and not any("plan_change" in level for level in goals)


def replan(
    plan: TimedPlanner,
    problem: ShopProblem,
    settings: Settings,
    on_progress: OnProgress | None,
    stop: Stop | None,
) -> Result:
    """Plan both with and without the goal of fewest changes, and return the plan that serves better."""
    free_problem = replace(problem, objective=problem.objective[:-1])
    is_searching = settings.method in SEARCHING_METHODS and settings.time_limit > 0

    def continue_from(next_problem: ShopProblem, earlier: Result, listener: OnProgress | None) -> Result:
        start = earlier.operations or settings.start_from
        rest = replace(settings, iterations=_part_of(settings.iterations, FREE_SHARE), start_from=start)
        return plan(next_problem, rest, listener, earlier.seconds)

    def as_calm(result: Result) -> Result:
        if not result.operations:
            return result
        checked = checked_result(problem, result.operations, result.method)
        return replace(checked, seconds=result.seconds, bound=result.bound, message=result.message)

    def tell(update: Update, shows_plan: bool = True) -> None:
        if on_progress is not None:
            on_progress(
                replace(update, result=as_calm(update.result) if update.result and shows_plan else None)
            )

    if settings.afresh:
        free = plan(free_problem, settings, tell, 0)
        if not is_searching or free.status != "optimal":
            return as_calm(free)
        calmed = continue_from(problem, free, on_progress)  # With the time that the proof has left.
        return _with_best_bound(calmed if calmed.has_plan else as_calm(free), free)
    if not is_searching:
        return plan(problem, settings, on_progress, 0)
    share = 1 - FREE_SHARE
    most = replace(
        settings, time_limit=share * settings.time_limit, iterations=_part_of(settings.iterations, share)
    )
    calm = plan(problem, most, on_progress, 0)
    is_stopped = stop is not None and stop.is_set()
    if calm.status in ("optimal", "infeasible") or is_stopped or calm.seconds >= settings.time_limit:
        return calm
    free = as_calm(continue_from(free_problem, calm, lambda update: tell(update, shows_plan=False)))
    if not calm.has_plan or (free.has_plan and _is_worth_its_moves(problem, free, calm)):
        tell(Update(seconds=free.seconds, result=free if free.has_plan else None, bound=free.bound))
        return _with_best_bound(free, calm)
    return _with_best_bound(replace(calm, seconds=free.seconds), free)


def unchanged_plan(problem: ShopProblem, result: Result, settings: Settings) -> Result | None:
    """The previous plan, if it still holds and the result gains too little over it to be worth its moves.

    Any gain in the first goal is worth them. Where times vary, a changed plan always stands: the search has
    already weighed its safety against its moves.
    """
    if settings.afresh or settings.method not in SEARCHING_METHODS or not is_calm_replan(problem):
        return None
    if not result.has_plan or (problem.times_vary and result.objective[-1]):
        return None
    old = checked_result(problem, problem.previous, result.method)
    if old.broken_rules or is_better(result.objective[:1], old.objective[:1]):
        return None
    is_proven = result.status == "optimal"
    if is_better(result.objective, old.objective) and (
        is_proven or _is_worth_its_moves(problem, result, old)
    ):
        return None
    return replace(
        old, status=result.status, bound=result.bound, seconds=result.seconds, message=result.message
    )


def _part_of(iterations: int | None, share: float) -> int | None:
    return iterations and max(1, round(share * iterations))


def _with_best_bound(result: Result, other: Result) -> Result:
    """The result with the higher of the two bounds, which are both on the same first goal."""
    bounds = [bound for bound in (result.bound, other.bound) if bound is not None]
    is_refuted = sentence(REFUTED) in (result.message, other.message)
    return replace(result, bound=None if is_refuted else max(bounds, default=None))


def _is_worth_its_moves(problem: ShopProblem, free: Result, calm: Result) -> bool:
    """Whether the free plan gains enough at some goal to pay for its moves, with no earlier goal worse."""
    prices = PRICE_OF_A_MOVE * level_scales(flatten(problem))
    if free.objective[0] <= (1 - LARGE_GAIN_SHARE) * calm.objective[0]:
        prices[0] *= PRICE_SHARE_FOR_A_LARGE_GAIN
    moves = max(0, free.objective[-1] - calm.objective[-1])
    for level, (new, old) in enumerate(zip(free.objective[:-1], calm.objective, strict=False)):
        if new > old or old - new > moves * prices[level]:
            return new < old
    return False
