"""Start the day with its review and typed progress, the question about the clock, History and Hand out."""

from datetime import datetime

import pytest
from msgspec.structs import replace
from PySide6.QtWidgets import QApplication, QTabWidget, QWidget

from core.daily import clock
from core.daily.changes import GROUP_TITLES, Change
from core.daily.morning import News, start_day
from core.io.files import read_project
from core.model import Issue, Spent
from gui.day.catching_up import catch_up
from gui.day.dialog import DayDialog
from gui.day.hand_out import choose_and_hand_out
from gui.day.progress_model import STATUS
from tests.support.days import WEEK_FILES, H


@pytest.fixture
def monday(window, look, monkeypatch):
    project = read_project(WEEK_FILES / "monday-planned.json")
    window.open_project(project)
    monkeypatch.setattr(clock, "wall_clock", lambda: datetime(2026, 12, 22, 7))
    look.own(project.problem)
    return project


def test_start_the_day(window, look, monday, tmp_path):
    dialog = DayDialog(window, monday, as_planned=True)
    dialog.show()
    look.at("day-empty", dialog)
    dialog.take_orders([WEEK_FILES / "erp-tue.xlsx"])
    (progress := tmp_path / "progress.csv").write_text(
        "Order,Operation,Status,Remaining\nWO-24107,20,running,18\nWO-24133,10,not started,\n"
        "WO-9,10,done,\nWO-24107,30,maybe,\n"
    )
    dialog.take_progress([progress])
    look.own(dialog.day.account, "erp-tue progress maybe C")
    dialog.changes.expandAll()
    look.at("day-changes", dialog)
    look.at_texts("day-lines", [*(change.text for change in dialog.day.changes), *dialog.day.passed_over])

    table = dialog.table
    dialog.tabs.setCurrentWidget(table)
    look.at("day-typed-progress", dialog)
    for text in ("maybe", "WO-24107", "Order\tStatus\nWO-24107\tmaybe", "Order\tStatus\nWO-24107\tdone"):
        table.view.setCurrentIndex(table.model.index(0, table.model.columns.index(STATUS)))
        QApplication.clipboard().setText(text)
        table.paste()
        look.at_texts("day-pasted", [table.message.text().replace(" B2", "")])

    dialog.tabs.setCurrentWidget(dialog.changes)
    dialog.changes.show_changes([Change(group, 1, "1", "", "") for group in GROUP_TITLES], [Issue("", "1")])
    dialog.changes.collapseAll()
    look.at("day-groups", dialog)
    dialog.reject()


def test_a_plan_that_is_behind_the_clock_and_hand_out(window, look, monday):
    look.at_dialog("day-behind-the-clock", lambda: catch_up(window))

    def name_no_folder(form):
        form.findChild(QWidget, "folder").setText("")
        form.accept()
        look.at("hand-out-no-folder", form)

    look.at_dialog("hand-out", lambda: choose_and_hand_out(window), name_no_folder)


def test_history(window, look, monday):
    project = start_day(monday, News(73 * H, as_planned=True)).project
    spent = (Spent("downtime", "Saw", 0, H),)
    window.open_project(replace(project, history=replace(project.history, spent=spent)))
    window.workspace.show_page("history")
    page = window.workspace.panels["history"]
    QApplication.processEvents()
    page.orders.item_picked.emit(0)
    look.at("history", page)
    page.findChild(QTabWidget).setCurrentWidget(page.spent)
    look.at("history-events", page)
