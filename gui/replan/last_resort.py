"""Planning after news, which ends with a plan even if a rule must give way."""

from core.daily.last_resort import Rescue
from core.io.monitor import Monitor
from core.language import marked, tr
from core.model import InputError, Result, ShopProblem
from core.solvers.processes.child import ChildDied
from core.solvers.processes.isolated_solve import call_isolated
from gui.background import run_with_progress
from gui.messages import show_error, show_notice
from gui.replan.changing import show_moves, when_planned
from gui.replan.no_plan import name_conflicting_wishes
from gui.window.planning import start_planning
from gui.window.project_window import ProjectWindow

BETTER_ANYWAY = marked("Planning again has also found a better plan than before, with or without the change.")


def plan_whatever_has_happened(window: ProjectWindow, before: ShopProblem | None = None) -> None:
    """If no plan keeps every rule, those that the past has made impossible give way."""
    present = window.document.result
    start_planning(window, before)
    show_moves(window)
    when_planned(window, lambda: _say_what_changed(window, present))
    when_planned(window, lambda: _rescue(window))


def _say_what_changed(window: ProjectWindow, present: Result | None) -> None:
    """`present` is the plan before the change. The figures may improve on it by the search alone."""
    from core.io.change_words import change_sentences

    if (comparison := window.document.comparison) is None:
        return
    sentences, without = change_sentences(comparison), comparison.baseline
    window.announce(" ".join(sentences))
    if present and present.objective and without.is_valid and without.goal_values[0] < present.objective[0]:
        sentences.append(tr(BETTER_ANYWAY))
    window.workspace.plan_view.say(" ".join(sentences))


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
        rescued = run_with_progress(window, tr("Looking for the rules that cannot be kept…"), work)
    except (InputError, ChildDied) as error:
        show_error(window, tr("No plan was found."), error)
        return
    if rescued is not None:
        document.change(tr("Make exceptions to rules"), rescued.project, rescued.project.problem)
        start_planning(window)
        if rescued.remarks:
            show_notice(
                window,
                tr("No plan was found that keeps every rule, so these exceptions are made."),
                rescued.remarks,
            )
