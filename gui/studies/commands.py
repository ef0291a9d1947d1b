"""Opens each study from the main window, and takes over what the planner chose in it."""

from core.language import tr
from core.studies.tune import NOTHING_TO_TUNE, tunable_methods
from gui.messages import show_notice
from gui.studies.compare_window import CompareWindow
from gui.studies.trade_off_window import TradeOffWindow
from gui.studies.tune_window import TuneWindow
from gui.window.project_window import ProjectWindow


def compare(window: ProjectWindow) -> None:
    window.finish_typing()
    document, settings = window.document, window.workspace.solver.settings()
    problem = None if document.issues else document.problem
    study = CompareWindow(window, problem, {settings.method: settings.parameters})
    study.exec()
    study.deleteLater()


def tune(window: ProjectWindow) -> None:
    problem, solver = window.document.problem, window.workspace.solver
    if not tunable_methods(problem):
        show_notice(window, tr("There is nothing to tune."), [tr(NOTHING_TO_TUNE)])
        return
    study = TuneWindow(window, problem, solver.settings().method)
    if study.exec():
        solver.use(study.study.method, study.study.recommended)
        window.announce(tr("The recommended settings are now under 'Advanced'. Press Plan to use them."))
    study.deleteLater()


def trade_off(window: ProjectWindow) -> None:
    study = TradeOffWindow(window, window.document.problem)
    if study.exec() and study.chosen is not None:
        window.document.set_plan(tr("Use a plan from the trade-off"), study.chosen.result)
        window.workspace.show_page("chart")
    study.deleteLater()
