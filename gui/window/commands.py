"""What the actions do, other than those about files."""

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication, QLineEdit

from core.io.plan_words import status_text
from core.language import tr
from gui.day.publishing import mark_published
from gui.messages import show_notice
from gui.window.planning import accepts_stale_plan, is_ready_to_plan, start_planning
from gui.window.project_window import ProjectWindow


def plan(window: ProjectWindow) -> None:
    from gui.replan.changing import when_planned
    from gui.replan.no_plan import name_conflicting_wishes

    if is_ready_and_up_to_now(window):
        start_planning(window)
        when_planned(window, lambda: name_conflicting_wishes(window))


def plan_afresh(window: ProjectWindow) -> None:
    from gui.hand_moves import loose_moves

    if is_ready_and_up_to_now(window):
        window.workspace.show_page("chart")
        warning = tr("Planning afresh does not keep your moves by hand. Undo brings them back.")
        window.workspace.plan_view.say_after_planning(warning if loose_moves(window.document) else "")
        window.session.runner.start(window.workspace.solver.settings(), from_current_plan=False)


def is_ready_and_up_to_now(window: ProjectWindow) -> bool:
    """It asks if the clock has left the project's now behind."""
    from gui.day.catching_up import catch_up

    return is_ready_to_plan(window) and catch_up(window)


def show_broken_rules(window: ProjectWindow) -> None:
    if (result := window.document.result) and result.broken_rules:
        show_notice(window, status_text(result), result.broken_rules)


def find_order(window: ProjectWindow) -> None:
    """In the schedule if that is in view, else on the chart."""
    workspace = window.workspace
    if not workspace.panels["schedule"].isVisible():
        workspace.show_page("chart")
        workspace.plan_view.focus_search()
    elif field := workspace.panels["schedule"].findChild(QLineEdit):
        field.setFocus()
        field.selectAll()


def press_with_control(window: ProjectWindow, key: Qt.Key) -> None:
    """Each table and field has its own cut, copy and paste, which the Edit menu reaches by their keys."""
    if focused := window.focusWidget():
        QApplication.sendEvent(
            focused, QKeyEvent(QEvent.Type.KeyPress, key, Qt.KeyboardModifier.ControlModifier)
        )


def print_chart(window: ProjectWindow) -> None:
    from gui import printing

    if accepts_stale_plan(window, "print"):
        printing.print_chart(window, window.workspace.plan_view)


def print_work_lists(window: ProjectWindow) -> None:
    from gui import printing

    choice = accepts_stale_plan(window, "print") and printing.choose_work_lists(
        window, window.document, "print"
    )
    if choice and printing.print_work_lists(window, window.document, choice):
        mark_published(window.document)


def export_chart(window: ProjectWindow) -> None:
    from gui import printing

    if accepts_stale_plan(window, "export") and (
        path := printing.export_chart(window, window.workspace.plan_view)
    ):
        window.announce(tr("Wrote {path}", path=path), path)


def export_work_lists(window: ProjectWindow) -> None:
    from gui import printing

    choice = accepts_stale_plan(window, "export") and printing.choose_work_lists(
        window, window.document, "export"
    )
    if choice and (path := printing.export_work_lists(window, window.document, choice)):
        mark_published(window.document)
        window.announce(tr("Wrote {path}", path=path), path)


def compare(window: ProjectWindow) -> None:
    from gui.studies import commands as studies

    studies.compare(window)


def tune(window: ProjectWindow) -> None:
    from gui.studies import commands as studies

    if is_ready_to_plan(window):
        studies.tune(window)


def trade_off(window: ProjectWindow) -> None:
    from gui.studies import commands as studies

    if is_ready_to_plan(window):
        studies.trade_off(window)
