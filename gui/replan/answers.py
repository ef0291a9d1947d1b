"""Working out the answer to a question in a process of its own, and offering its plan."""

from functools import reduce
from typing import Any

from msgspec.structs import replace

from core.advice.told import with_promise
from core.io.monitor import Monitor
from core.language import tr, tr_as
from core.model import InputError, Scenario, ShopProblem
from core.replan.scenarios import with_scenario
from core.solvers.processes.child import ChildDied
from core.solvers.processes.isolated_solve import call_isolated
from gui.background import run_with_progress
from gui.messages import choose, show_error
from gui.window.project_window import ProjectWindow


def offer_plans(
    window: ProjectWindow,
    title: str,
    lines: list[str],
    take: str,
    *scenarios: Scenario,
    promised: int | None = None,
) -> None:
    """The button `take` puts the first scenario in use. `promised` is the date of its new order."""
    document, first = window.document, scenarios[0]
    keep = tr("Keep as a scenario") if len(scenarios) == 1 else tr("Keep each as a scenario")
    answer = choose(window, title, lines, {"take": take, "keep": keep}, cancel=tr_as("verb", "Close"))
    if answer == "keep":
        document.change(
            tr("Keep scenario"), reduce(with_scenario, scenarios, document.project), document.planned_problem
        )
        window.workspace.show_page("scenarios")
    elif answer == "take" and first.result is not None:
        project = replace(document.project, problem=first.problem, result=first.result)
        document.change(take, project if promised is None else with_promise(project, promised), first.problem)
        window.workspace.show_page("chart")
        if promised is not None and isinstance(first.problem, ShopProblem):
            document.select(first.problem.jobs[-1].id)


def work_out(window: ProjectWindow, title: str, function: str, *arguments: Any) -> tuple[Any, ...]:
    """The answer alone in a tuple, or an empty one if it was cancelled or failed."""
    seconds = window.workspace.solver.settings().time_limit

    def work(monitor: Monitor) -> tuple[Any]:
        return (call_isolated(f"core.{function}", *arguments, seconds, while_waiting=lambda: monitor(0)),)

    try:
        return run_with_progress(window, title, work) or ()
    except (InputError, ChildDied) as error:
        show_error(window, tr("The answer could not be calculated."), error)
        return ()
