"""From a plan to its outlook."""

import math
from collections.abc import Callable

import numpy as np

from core.evaluate import check
from core.language import tr
from core.model import InputError, Issue, Problem, Result, ShopProblem, ShopSchedule
from core.risk.outlook import SURE, OrderOutlook, Outlook, has_outlook
from core.solvers.processes.child import Link

EFFORT = 150_000  # Of all the runs together: a few seconds. It is no time, so that the figures repeat.
FEWEST_RUNS, MOST_RUNS = 30, 400

_last: list[tuple[ShopProblem, ShopSchedule, Outlook]] = []


def outlook_if_any(
    problem: Problem, result: Result, on_progress: Callable[[float], None] | None = None
) -> Outlook | None:
    """A command's text and its export ask for the same one, so the last is remembered."""
    if not has_outlook(problem, result):
        return None
    for known_problem, known_plan, known in _last:
        if known_problem is problem and known_plan is result.operations:
            return known
    found = outlook(problem, result.operations, None, on_progress)
    _last[:] = [(problem, result.operations, found)]
    return found


def require_valid_plan(problem: ShopProblem, plan: ShopSchedule) -> None:
    if faults := check(problem, plan).violations:
        # Translators: "it" is the plan. {broken_rule} is a whole sentence.
        message = tr("It does not fit the data. {broken_rule}", broken_rule=faults[0])
        raise InputError(Issue(tr("The plan"), message, tr("Plan again first.")))


def outlook(
    problem: ShopProblem,
    plan: ShopSchedule,
    runs: int | None = None,
    on_progress: Callable[[float], None] | None = None,
    effort: int = EFFORT,
) -> Outlook:
    """Estimates from running a valid plan many times. The same plan always gives the same figures."""
    from core.risk.runs import Runs  # The solvers are slow to load.

    require_valid_plan(problem, plan)
    if runs is not None and runs < 1:
        raise InputError(Issue("Runs", f"There cannot be {runs} runs.", "Enter 1 or more."))
    simulation, rows = Runs(problem, plan), []
    count = runs or min(MOST_RUNS, max(FEWEST_RUNS, effort // simulation.effort))
    for row in simulation.completions(count):
        rows.append(row)
        if on_progress:
            on_progress(len(rows) / count)
    completions, is_open = np.array(rows), _open_orders(problem, plan)
    due = np.array([math.inf if job.due is None else job.due for job in problem.jobs])
    is_late = (completions > due) & is_open
    # This rank, and not the sample's own ninth decile, is what a further run stays within 9 times in 10.
    sure_by = np.sort(completions, axis=0)[min(count, math.ceil(SURE * (count + 1))) - 1]
    chances = (~is_late).sum(axis=0) / count
    orders = {
        job.id: OrderOutlook(
            job.id,
            job.due,
            int(simulation.planned[at]),
            int(sure_by[at]),
            None if job.due is None else float(chances[at]),
        )
        for at, job in enumerate(problem.jobs)
        if is_open[at]
    }
    late = is_late.sum(axis=1)
    fewest, most = np.quantile(late, [1 - SURE, SURE], method="nearest").tolist()
    return Outlook(count, orders, float(late.mean()), (fewest, most))


def serve(link: Link, problem: ShopProblem, plan: ShopSchedule) -> None:
    """For the window, in a child process."""
    from core.solvers.processes.isolated_solve import give_way_to_window

    give_way_to_window()
    link.send(outlook(problem, plan))


def _open_orders(problem: ShopProblem, plan: ShopSchedule) -> list[bool]:
    done = {fact.key for fact in problem.progress.facts if fact.end is not None} if problem.progress else ()
    unfinished = {placed.job for placed in plan if placed.key not in done}
    return [job.id in unfinished for job in problem.jobs]
