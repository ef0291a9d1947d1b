"""Importing and refreshing in the real window."""

from datetime import datetime

import pytest
from PySide6.QtCore import QDate, QDateTime, QTime, QTimeZone

from core.io.files import write_project
from core.model import Project
from core.risk.outlook import with_usual_variation
from gui.importing.import_dialog import ImportDialog
from gui.importing.refresh_dialog import RefreshDialog
from gui.project.exchange import refresh
from gui.project.opening import open_path
from tests.gui.driving import click, two_orders
from tests.gui.importing.driving import (
    answer,
    answering,
    card_about,
    confirm_guesses,
    from_menu,
    holds,
    pick,
    read_again,
    read_as,
    rows_shown,
    turn_to,
    work_all_hours,
)
from tests.support.spreadsheets import SAMPLES, changeover, due_dates, minutes, read, text_file, workbook

UNCLEAR = "Job,Gizmo,Run time,Due,Customer\nA,Saw,30,03/04/2027,<b>x</b>\nTotal,,30,,"


def settle_unclear(dialog):
    holds(dialog, "Gizmo", "Machine")
    answer(dialog, "date_order", "Month first")
    read_as(dialog, "Run time", "hours")
    work_all_hours(dialog)


def test_corrections_are_shown_and_remembered(opened, tmp_path):
    dialog = opened(text_file(tmp_path, UNCLEAR))
    assert not dialog.import_button.isEnabled()
    assert card_about(dialog, "role").picker.itemText(0) == "'Gizmo' (Saw)"
    settle_unclear(dialog)
    assert rows_shown(dialog)[0] == ["A", "Saw", "30 h", "Thu 4 Mar 2027", "<b>x</b>"]
    assert dialog.bench.findings.columns.lines.rows == [
        ("orders", "Customer", "Kept, and exported with the plan")
    ]
    assert dialog.bench.findings.rows.lines.rows == [("orders", "3", "Total", "Total  30")]
    click(dialog.import_button)
    tomorrow = read(text_file(tmp_path, UNCLEAR.replace("Saw", "Mill"), "tomorrow.csv"))
    assert (minutes(tomorrow), due_dates(tomorrow)) == ({"A": [{"Mill": 1800}]}, ["2027-03-05 00:00"])
    again = opened(tmp_path / "tomorrow.csv")
    assert again.import_button.isEnabled()
    read_again(again, lambda: from_menu(again.recipe_menu, "Remove all steps and answers"))
    assert not again.import_button.isEnabled()


def test_the_grid_of_changeovers_can_be_turned_and_a_sheet_left_out(opened):
    dialog = opened(SAMPLES / "paint-plant.xlsx")
    answer(dialog, "columns", "Alternatives")
    confirm_guesses(dialog)
    white, red = (next(j.id for j in dialog.attempt.problem.jobs if j.product == p) for p in ("White", "Red"))
    assert changeover(dialog.attempt.problem, "Filler 1", white, red) == 180
    answer(dialog, "matrix_rows", "From the column's name")
    assert changeover(dialog.attempt.problem, "Filler 1", white, red) == 240
    turn_to(dialog, "Shifts")
    pick(dialog, dialog.bench.tables.kind, "Not used")
    work_all_hours(dialog)
    assert not dialog.attempt.problem.calendars
    assert not dialog.start.isVisible()


def test_the_answer_about_two_sheets_can_be_changed(opened, tmp_path):
    sheets = {"Hall 1": "Order|Machine|Hours / A|M|1", "Hall 2": "Order|Machine|Hours / B|N|1"}
    dialog = opened(workbook(tmp_path, sheets))
    work_all_hours(dialog)
    for sheet, order in (("Hall 2", "B"), ("Hall 1", "A")):
        answer(dialog, "sheet", f"Only '{sheet}'")
        assert [*minutes(dialog.attempt.problem)] == [order]


def test_an_encoding_is_picked_by_how_the_names_look(opened, tmp_path):
    dialog = opened(text_file(tmp_path, "Order;Machine;Minutes\nA;Станок;5", encoding="cp1251"))
    answer(dialog, "encoding", "Cyrillic: Станок")
    work_all_hours(dialog)
    assert minutes(dialog.attempt.problem) == {"A": [{"Станок": 5}]}


def test_the_window_opens_a_spreadsheet_with_the_start_that_was_typed(window):
    def confirm(dialog):
        work_all_hours(dialog)
        dialog.start.setDateTime(QDateTime(QDate(2027, 3, 1), QTime(6, 0), QTimeZone.utc()))
        click(dialog.import_button)

    with answering((ImportDialog, confirm)):
        open_path(window, SAMPLES / "arbeitsvorrat.csv")
    expected = read(SAMPLES / "arbeitsvorrat.csv", start=datetime(2027, 3, 1, 6))
    assert window.document.problem == with_usual_variation(expected)


def test_a_job_shop_file_is_confirmed_too(window, tmp_path):
    with answering((ImportDialog, lambda dialog: click(dialog.import_button))):
        open_path(window, text_file(tmp_path, "1 1\n1 1 1 7", "a.fjs"))
    assert (minutes(window.document.problem), window.document.problem.start) == ({"J1": [{"M1": 7}]}, None)


@pytest.mark.parametrize(("content", "words"), [("", "empty"), ("PK\x03\x04 cut short", "damaged")])
def test_a_malformed_file_leaves_the_open_project(window, boxes, tmp_path, content, words):
    window.open_project(two_orders())
    open_path(window, text_file(tmp_path, content, "orders.xlsx"))
    assert words in boxes.seen[0]
    assert window.document.project == two_orders()


@pytest.mark.parametrize("is_accepted", [True, False])
def test_refreshing_shows_the_changes_first(window, file_choices, tmp_path, is_accepted):
    def decide(dialog):
        assert dialog.headline.text() == "New orders: 1. Changed: 1. Gone: 1. Unchanged: 0."
        assert [dialog.changes.topLevelItem(1).text(at) for at in range(3)] == [
            "Changed",
            "A",
            "Weight 1 → 4",
        ]
        click(dialog.accept_button) if is_accepted else dialog.reject()

    window.open_project(two_orders())
    file_choices.append(text_file(tmp_path, "Order,Weight,Machine,Hours\nA,4,M,2\nC,1,M,1"))
    back = (RefreshDialog, lambda dialog: click(dialog.back_button))
    with answering(back, (ImportDialog, lambda dialog: click(dialog.import_button)), (RefreshDialog, decide)):
        refresh(window)
    assert [*window.document.problem.job_by_id] == (["A", "C"] if is_accepted else ["A", "B"])
    window.document.undo_stack.undo()
    assert window.document.problem == two_orders().problem


def test_refreshing_from_a_template_workbook_keeps_its_dates(window, file_choices, tmp_path):
    today = read(SAMPLES / "routing-list.csv", start=datetime(2027, 3, 1, 6))
    write_project(tmp_path / "today.xlsx", Project(today))
    window.open_project(Project(read(SAMPLES / "merged-orders.xlsx", start=datetime(2027, 2, 22))))
    file_choices.append(tmp_path / "today.xlsx")
    with answering((RefreshDialog, lambda dialog: click(dialog.accept_button))):
        refresh(window)
    assert due_dates(window.document.problem) == due_dates(today)


def test_a_mended_file_is_read_again_with_the_answers_kept(opened, tmp_path):
    dialog = opened(text_file(tmp_path, UNCLEAR.replace("Total,,30,,", "B,Saw,10,ASAP,")))
    settle_unclear(dialog)
    assert not dialog.import_button.isEnabled()
    text_file(tmp_path, UNCLEAR)
    from_menu(dialog.files_menu, "Read the files again")
    assert minutes(dialog.attempt.problem) == {"A": [{"Saw": 1800}]}
