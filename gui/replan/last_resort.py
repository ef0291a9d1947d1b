"""Planning after news, which ends with a plan even if a rule must give way."""

from core.daily.last_resort import Rescue
from core.io.monitor import Monitor
from core.model import InputError, ShopProblem
from core.solvers.processes.child import ChildDied
from core.solvers.processes.isolated_solve import call_isolated
from gui.background import run_with_progress
from gui.messages import show_error, show_notice
from gui.replan.changing import show_moves, when_planned
from gui.replan.no_plan import name_conflicting_wishes
from gui.window.planning import start_planning
from gui.window.project_window import ProjectWindow


def plan_whatever_has_happened(window: ProjectWindow, before: ShopProblem | None = None) -> None:
    """If no plan keeps every rule, those that the past has made impossible give way."""
    start_planning(window, before)
    show_moves(window)
    when_planned(window, lambda: _say_what_changed(window))
    when_planned(window, lambda: _rescue(window))


def _say_what_changed(window: ProjectWindow) -> None:
    from core.io.change_words import change_sentences

    if (comparison := window.document.comparison) is not None:
        window.announce(" ".join(change_sentences(comparison)))


def _rescue(window: ProjectWindow) -> None:
    document, seconds = window.document, window.workspace.solver.settings().time_limit
    project = document.project
    if not window.session.runner.found_no_plan or getattr(project.problem, "progress", None) is None:
        name_conflicting_wishes(window)
        return

    def work(monitor: Monitor) -> Rescue | None:
        return call_isolated(
            "core.daily.last_resort:rescue", project, seconds, while_waiting=lambda: monitor(0)
        )

    try:
        rescued = run_with_progress(window, "Looking for the rules that must give way…", work)
    except (InputError, ChildDied) as error:
        show_error(window, "No plan was found.", error)
        return
    if rescued is not None:
        document.change("Let rules give way", rescued.project, rescued.project.problem)
        start_planning(window)
        if rescued.remarks:
            show_notice(
                window, "No plan was found that keeps every rule, so these give way.", rescued.remarks
            )
