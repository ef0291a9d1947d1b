"""The one door to solving."""

from contextlib import suppress

from core.model import Problem, Result, validate
from core.solvers.registry import find_method
from core.solvers.run import Run, Stopped
from core.solvers.settings import OnProgress, Settings, Stop, check_settings


def solve(
    problem: Problem,
    settings: Settings | None = None,
    on_progress: OnProgress | None = None,
    stop: Stop | None = None,
) -> Result:
    """The best plan found by the time limit, a proof or `stop`. Raises `InputError` for bad input.

    `on_progress` is called from any thread, one call at a time.
    """
    settings = settings or Settings()
    check_settings(settings)
    method = find_method(settings.method)
    run = Run(problem, settings, method.parameters_from(settings.parameters), on_progress, stop)
    validate(problem)
    method.require_fit(problem)
    with suppress(Stopped):
        method.load()(run)
    return run.result()
