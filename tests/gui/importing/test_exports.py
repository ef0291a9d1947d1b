"""Several files, guesses, row rules and the recipe, in the real window."""

from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent

from gui.importing.import_dialog import ImportDialog
from gui.importing.refresh_dialog import RefreshDialog
from gui.importing.sheet_choice import SheetChoice
from gui.project.exchange import refresh
from gui.project.left_out import LeftOutOrders
from gui.project.opening import choose_and_import, open_path
from tests.gui.driving import click
from tests.gui.importing.driving import (
    add_step,
    answer,
    answering,
    card_about,
    confirm_guesses,
    holds,
    read_again,
    work_all_hours,
)
from tests.support.spreadsheets import SAMPLES, due_dates, minutes, tables, text_file

SEVERAL = sorted((SAMPLES / "exports" / "several-files").iterdir())
FINNISH = "Tilaus,Kone,Kesto (min),Halli\nT-1,Saha,45,Itä\nT-2,Saha,20,Itä\nT-3,Jyrsin,30,Länsi"


def accept(dialog):
    if not dialog.import_button.isEnabled():
        confirm_guesses(dialog)
        work_all_hours(dialog)
    click(dialog.import_button)


def test_files_picked_together_are_one_shop_and_are_summed_up_first(window, file_choices):
    def look(dialog):
        confirm_guesses(dialog)
        work_all_hours(dialog)
        overview = dialog.bench.findings.overview
        assert overview.text.toPlainText().splitlines()[:2] == [
            "Order S-1 on Press: 300 × 12 s = 1 h",
            "Orders: 4. Operations: 7. Hours of work: 7.4.",
        ]
        assert [row[:2] for row in overview.machines.lines.rows] == [("Press", "3.8 h"), ("Riveter", "3.5 h")]
        accept(dialog)

    file_choices.append(SEVERAL)
    with answering((ImportDialog, look)):
        choose_and_import(window)
    assert (len(window.document.problem.changeovers), window.document.problem.time_unit) == (1, "min")


def test_speeds_that_were_imported_are_shown_as_speeds(window, tmp_path):
    with answering((ImportDialog, accept)):
        open_path(window, text_file(tmp_path, "Order,Machine,Qty,Pcs/h\nA,M,700,1400"))
    assert window.document.project.shown_rules == ("pieces_per_hour",)


def test_files_dropped_together(window, qtbot):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(path) for path in SEVERAL])
    buttons = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
    with answering((ImportDialog, accept)):
        window.dropEvent(QDropEvent(QPointF(), Qt.DropAction.CopyAction, data, *buttons))
        qtbot.waitUntil(lambda: window.has_project, timeout=30_000)
    assert len(window.document.problem.jobs) == 4


def test_guesses_and_a_filter_become_the_recipe_for_tomorrow(window, file_choices, tmp_path):
    def settle(dialog):
        dialog.remembering.setChecked(False)
        for header, meaning in (("Tilaus", "Order"), ("Kone", "Machine"), ("Kesto (min)", "Duration")):
            holds(dialog, header, meaning)
        answer(dialog, "basis", "For a whole order")
        add_step(dialog, "Filter the rows", {"Column": "Halli", "Values": ["Länsi"]})
        accept(dialog)

    def decline_the_first(dialog):
        assert dialog.headline.text() == "New orders: 2. Changed: 0. Gone: 0. Unchanged: 2."
        dialog.changes.topLevelItem(0).setCheckState(0, Qt.CheckState.Unchecked)
        click(dialog.accept_button)

    with answering((ImportDialog, settle)):
        open_path(window, text_file(tmp_path, FINNISH, "monday.csv"))
    file_choices.append(text_file(tmp_path, f"{FINNISH}\nT-4,Saha,5,Itä\nT-5,Saha,6,Itä", "tuesday.csv"))
    with answering((RefreshDialog, decline_the_first)):
        refresh(window)
    assert minutes(window.document.problem) == {
        "T-1": [{"Saha": 45}],
        "T-2": [{"Saha": 20}],
        "T-5": [{"Saha": 6}],
    }


def test_orders_that_were_passed_over_stay_in_sight(window, tmp_path):
    def go_on(dialog):
        work_all_hours(dialog)
        assert dialog.bench.findings.currentWidget() is dialog.bench.findings.errors
        read_again(dialog, lambda: click(card_about(dialog, "bad_rows").confirmation))
        accept(dialog)

    with answering((ImportDialog, go_on)):
        open_path(window, text_file(tmp_path, "Order,Machine,Hours\nA,M,1\nB,M,soon\nC,M,1"))
    tabs, left_out = window.workspace.bottom, window.workspace.panel(LeftOutOrders)
    assert (tabs.isTabVisible(tabs.indexOf(left_out)), tabs.tabText(tabs.indexOf(left_out))) == (
        True,
        "Left out (1)",
    )
    assert left_out.item(0).text().startswith("Order 'B' is not planned. Sheet 'orders', cell C3")


def test_one_answer_gives_several_columns_their_unit(opened, tmp_path):
    dialog = opened(text_file(tmp_path, "Order,Machine,Setup,Duration\nA,M,5,30"))
    answer(dialog, "unit", "All in minutes")
    work_all_hours(dialog)
    assert minutes(dialog.attempt.problem) == {"A": [{"M": 35}]}


def test_one_answer_says_what_a_time_is_for_and_its_unit(opened, tmp_path):
    dialog = opened(text_file(tmp_path, "Order,Machine,Qty,Run time\nA,M,120,30"))
    work_all_hours(dialog)
    for words, time in (("For one piece, in seconds", 60), ("For a whole order, in minutes", 30)):
        answer(dialog, "basis", words)
        assert minutes(dialog.attempt.problem) == {"A": [{"M": time}]}
        assert len(dialog.bench.questions.cards) == 2


def test_like_questions_about_several_columns_take_one_answer(opened, tmp_path):
    rows = "Order,Machine,Hours,Release,Due\nA,M,1,03/04/2027,05/04/2027"
    dialog = opened(text_file(tmp_path, rows))
    answer(dialog, "also applies to 'Due'", "Day first")
    work_all_hours(dialog)
    assert due_dates(dialog.attempt.problem) == ["2027-04-06 00:00"]


def test_several_sheets_are_left_out_at_once(opened, tmp_path):
    def untick(choice):
        for row in range(choice.sheets.count()):
            is_wanted = choice.sheets.item(row).text() == "c"
            choice.sheets.item(row).setCheckState(
                Qt.CheckState.Checked if is_wanted else Qt.CheckState.Unchecked
            )
        choice.accept()

    dialog = opened(tables(tmp_path, {name: f"Order|Machine|Hours / {name}|M|1" for name in "abc"}))
    with answering((SheetChoice, untick)):
        read_again(dialog, lambda: click(dialog.bench.tables.sheets_button))
    work_all_hours(dialog)
    assert minutes(dialog.attempt.problem) == {"c": [{"M": 60}]}
