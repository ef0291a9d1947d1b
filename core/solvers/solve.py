"""Solving, in this process. The commands and the API come here through `guarded`."""

import time
from contextlib import suppress

from msgspec.structs import replace

from core.model import Problem, Result, ShopProblem, validate
from core.model.start_work import starts_when_needed
from core.solvers import fewest_changes, when_needed
from core.solvers.bounds.shortfalls import shortfall_text, shortfalls
from core.solvers.registry import find_method
from core.solvers.remaining.relay import Relay
from core.solvers.run import Run, Stopped
from core.solvers.settings import OnProgress, Settings, Stop, check_settings
from core.solvers.tidy.finishing import seconds_to_tidy, tidied


def solve(
    problem: Problem,
    settings: Settings | None = None,
    on_progress: OnProgress | None = None,
    stop: Stop | None = None,
) -> Result:
    """The best plan found by the time limit, a proof or `stop`. Raises `InputError` for bad input.

    `on_progress` is called from any thread, one call at a time.
    """
    began, settings = time.monotonic(), settings or Settings()
    check_settings(settings)
    method = find_method(settings.method)
    parameters = method.parameters_from(settings.parameters)
    validate(problem)
    method.require_fit(problem)
    if isinstance(problem, ShopProblem) and (short := shortfalls(problem)):
        message = shortfall_text(short)
        return Result(status="infeasible", time_unit=problem.time_unit, method=method.name, message=message)

    def run_once(problem: Problem, settings: Settings, on_progress: OnProgress | None, used: float) -> Result:
        run = Run(
            problem, settings, parameters, on_progress, stop, time.monotonic() - used if used else began
        )
        with suppress(Stopped):
            method.load()(run)
        return run.result()

    def plan(problem: Problem, settings: Settings, on_progress: OnProgress | None) -> Result:
        if fewest_changes.is_calm_replan(problem):
            return fewest_changes.replan(run_once, problem, settings, on_progress, stop)
        return run_once(problem, settings, on_progress, 0)

    def plan_open_work(problem: Problem, settings: Settings, on_progress: OnProgress | None) -> Result:
        if isinstance(problem, ShopProblem) and problem.progress is not None:
            return Relay(problem, settings, on_progress).result_of(plan)
        return plan(problem, settings, on_progress)

    if not isinstance(problem, ShopProblem):
        return plan(problem, settings, on_progress)
    sooner = replace(settings, time_limit=settings.time_limit - seconds_to_tidy(problem, settings))
    if starts_when_needed(problem):
        result = when_needed.plan(plan_open_work, problem, sooner, on_progress, stop)
    else:
        result = plan_open_work(problem, sooner, on_progress)
    return fewest_changes.unchanged_plan(problem, result, settings) or tidied(problem, result, settings, stop)
