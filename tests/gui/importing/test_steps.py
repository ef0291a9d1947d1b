"""Steps, questions and recipes in the import window."""

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QFont
from PySide6.QtTest import QTest

from core.io.importing import steps
from core.io.importing.sources.sheet import Sheet
from gui.importing.steps.catalogue import GROUPS, STARTS
from gui.importing.steps.fields import Form
from gui.importing.steps.forms import fill
from tests.core.io.importing.steps.test_steps import CASES, JOBS
from tests.gui.driving import click
from tests.gui.importing.driving import (
    add_step,
    answer,
    begin_step,
    card_about,
    choose,
    fill_in,
    finish_step,
    from_menu,
    open_questions,
    paste,
    pick,
    read_again,
    rows_shown,
    steps_shown,
    turn_to,
    work_all_hours,
)
from tests.support.spreadsheets import SAMPLES, minutes, read, text_file, workbook, working_hours

ORDERS = "Order,Machine,Qty,Cycle (s),Up\nA,Press,4800,18,8\nB,Press,600,30,0"
NO_TIMES = "Order,Product,Machine,Qty\nA,Cap,Press,600\nB,Lid,Press,100"
TIME = {
    "Formula": "[Qty] * [Cycle (s)] / MAX([Up], 1)",
    "The new column holds": "The time for the whole quantity, in s",
}


def test_a_step_is_previewed_as_it_is_typed_and_can_be_undone(opened, tmp_path):
    dialog = opened(text_file(tmp_path, ORDERS))
    work_all_hours(dialog)
    before = minutes(dialog.attempt.problem)
    editor = begin_step(dialog, "Calculate a column", {"Formula": "[Qty] / [Upp]"})
    assert "Did you mean 'Up'?" in editor.message.text()
    assert not editor.ok_button.isEnabled()
    assert not dialog.import_button.isEnabled()
    fill_in(dialog, {"Formula": "[Qty] / [Up]"})
    assert [row[-1] for row in rows_shown(dialog)] == ["600", "Error"]
    assert "cell E3: '0' is zero" in editor.message.text()
    fill_in(dialog, TIME)
    finish_step(dialog)
    assert minutes(dialog.attempt.problem) == {"A": [{"Press": 180}], "B": [{"Press": 300}]}
    assert "4800 × 18 ÷" in dialog.bench.findings.overview.text.toPlainText().replace(",", "")
    read_again(dialog, lambda: click(dialog.undo_button))
    assert (minutes(dialog.attempt.problem), len(steps_shown(dialog))) == (before, 1)
    read_again(dialog, lambda: click(dialog.redo_button))
    assert minutes(dialog.attempt.problem)["A"] == [{"Press": 180}]


def test_a_click_on_a_header_puts_its_column_into_the_formula(opened, tmp_path):
    dialog = opened(text_file(tmp_path, ORDERS))
    editor = begin_step(dialog, "Calculate a column", {"The new column holds": "Something else"})
    header = dialog.bench.tables.view.top.horizontalHeader()
    spot = QPoint(header.sectionViewportPosition(2) + header.sectionSize(2) // 2, 5)
    QTest.mouseClick(header.viewport(), Qt.MouseButton.LeftButton, pos=spot)
    read_again(dialog, lambda: QTest.keyClicks(editor.form.fields["Formula"].edit, "*2\r"))
    assert steps_shown(dialog)[1] == "Calculate 'Result' as [Qty]*2."


def test_times_are_shown_as_written_until_their_unit_is_settled(opened, tmp_path):
    dialog = opened(text_file(tmp_path, "Order,Machine,Duration\nA,M,90"))
    assert rows_shown(dialog) == [["A", "M", "90"]]
    answer(dialog, "unit", "minutes")
    assert rows_shown(dialog) == [["A", "M", "1 h 30 min"]]


def test_an_earlier_step_shows_its_table_and_can_be_changed(opened, tmp_path):
    dialog = opened(text_file(tmp_path, ORDERS))
    add_step(dialog, "Filter the rows", {"Column": "Qty", "Test": "The cell is at least", "Value": "1000"})
    dialog.bench.steps.steps.setCurrentRow(0)
    assert [row[0] for row in rows_shown(dialog)] == ["A", "B"]
    dialog.bench.steps.steps.setCurrentRow(1)
    assert [row[0] for row in rows_shown(dialog)] == ["B"]
    click(dialog.bench.steps.change_button)
    fill_in(dialog, {"What to do": "Keep"})
    finish_step(dialog)
    assert (steps_shown(dialog)[1:], rows_shown(dialog)[0][0]) == (
        ["Keep rows where 'Qty' is at least '1000'."],
        "A",
    )


def test_a_step_that_has_lost_its_column_is_selected_and_explained(opened, tmp_path):
    dialog = opened(text_file(tmp_path, ORDERS))
    add_step(dialog, "Calculate a column", TIME)
    dialog.bench.steps.steps.setCurrentRow(0)
    add_step(dialog, "Remove columns", {"Columns": ["Up"]})
    assert dialog.bench.steps.steps.currentRow() == 2
    assert "There is no column 'Up'" in dialog.bench.findings.errors.lines.rows[0][1]
    assert not dialog.import_button.isEnabled()


def test_escape_closes_the_step_and_then_asks_before_steps_are_lost(opened, boxes, tmp_path):
    dialog = opened(text_file(tmp_path, ORDERS))
    add_step(dialog, "Calculate a column", TIME)
    begin_step(dialog, "Split a cell")
    QTest.keyClick(dialog, Qt.Key.Key_Escape)
    assert (dialog.bench.editor, boxes.seen) == (None, [])
    boxes.answers.append("Go back")
    QTest.keyClick(dialog, Qt.Key.Key_Escape)
    assert dialog.isVisible()


@pytest.mark.parametrize("step", [step for step, _ in CASES], ids=lambda step: type(step).__name__)
def test_a_form_gives_back_the_step_that_it_was_given(qtbot, step):
    sheets = [Sheet("A", [line.split("|") for line in JOBS.split("\n")]), Sheet("B", [["Id", "Size"]])]
    tables = steps.Tables(sheets, [steps.Query(name, (steps.FromSheet(name),)) for name in "AB"])
    qtbot.addWidget(form := Form(tables, "A", tables.frame("A")))
    again = fill(form, step)()
    if isinstance(step, steps.Filter):  # Its values are listed in the order of the alphabet.
        assert set(again.values) == set(step.values)
    else:
        assert again == step


def test_every_kind_of_step_can_be_begun(opened, tmp_path):
    dialog = opened(text_file(tmp_path, ORDERS))
    for entry in (entry for group in (*GROUPS, STARTS) for entry in group):
        dialog.bench.tables.view.body.selectColumn(1)
        editor = begin_step(dialog, entry.title)
        assert editor.ok_button.isEnabled() or editor.message.text() or not editor.form.is_complete
        dialog.bench.close_editor()
    assert len(steps_shown(dialog)) == 1


def test_with_no_times_a_rate_is_asked_for_each_product_and_remembered(opened, tmp_path):
    dialog = opened(text_file(tmp_path, NO_TIMES))
    if any(card.asked[0].question.topic == "role" for card in dialog.bench.questions.cards):
        answer(dialog, "role", "None")
    pick(
        dialog, (picker := card_about(dialog, "times_by").picker), picker.itemText(picker.findData("product"))
    )
    read_again(dialog, lambda: paste(card_about(dialog, "rate").grid, "300/h\n90 s"))
    work_all_hours(dialog)
    click(dialog.import_button)
    tomorrow = read(text_file(tmp_path, NO_TIMES.replace("600", "900"), "tomorrow.csv"))
    assert minutes(tomorrow) == {"A": [{"Press": 180}], "B": [{"Press": 150}]}


def test_a_value_typed_for_each_product_becomes_a_table(opened, tmp_path):
    dialog = opened(text_file(tmp_path, NO_TIMES))
    fields = {"One value for each": "Product", "Name": "Speed", "Values": "300\n50"}
    add_step(
        dialog, "Type a value for each product or machine", fields | {"The new column": "Pieces per hour"}
    )
    work_all_hours(dialog)
    assert minutes(dialog.attempt.problem) == {"A": [{"Press": 120}], "B": [{"Press": 120}]}
    turn_to(dialog, "Speed")
    click(dialog.bench.steps.change_button)
    fill_in(dialog, {"Type the headers": "Product\tSpeed\nCap\t600"})
    finish_step(dialog)
    assert minutes(dialog.attempt.problem)["A"] == [{"Press": 60}]


def test_working_hours_can_be_typed_as_an_answer_or_as_a_table(opened, tmp_path):
    dialog = opened(text_file(tmp_path, ORDERS))
    typed = card_about(dialog, "working_hours").typed
    QTest.keyClicks(typed, "Mon-Sun 07:00-12:00")
    read_again(dialog, lambda: QTest.keyClick(typed, Qt.Key.Key_Return))
    assert sum(end - begin for begin, end in working_hours(dialog.attempt.problem, "Press")) >= 35
    assert dialog.needs.cards[-1].source.text() == "Mon-Sun 07:00-12:00"
    read_again(dialog, lambda: click(dialog.undo_button))
    add_step(
        dialog,
        "Type a table",
        {"Type the headers": "Days\tFrom\tTo\nTue\t06:00\t09:00", "The new table holds": "Shifts"},
    )
    assert [shift.days for shift in dialog.attempt.problem.calendars[0].shifts] == [("tue",)]


def test_questions_keep_their_places_and_a_guess_is_no_answer(opened, tmp_path):
    dialog = opened(text_file(tmp_path, "Order,Machine,Qty,Cycle (s),Cavities,Due\nA,M,8,9,4,03/04/2027"))
    asked = [card.question.subject for card in dialog.bench.questions.cards]
    guess, no_guess = card_about(dialog, "Cavities"), card_about(dialog, "working_hours")
    assert guess.picker.font().italic() and guess.is_open
    assert no_guess.picker.currentIndex() == -1
    read_again(dialog, lambda: click(guess.confirmation))
    work_all_hours(dialog)
    assert [card.question.subject for card in dialog.bench.questions.cards] == asked
    assert len(open_questions(dialog)) == len(asked) - 2
    assert not card_about(dialog, "Cavities").picker.font().italic()


def test_twelve_rows_are_in_view_on_a_small_screen(opened, qapp, tmp_path):
    usual, font = qapp.font(), QFont(qapp.font())
    font.setPixelSize(12)
    qapp.setFont(font)
    try:
        dialog = opened(text_file(tmp_path, ORDERS))
        dialog.resize(1346, 688)  # What a title bar and a task bar leave of 1366 by 768.
        QTest.qWait(1)
        body = dialog.bench.tables.view.body
        assert (dialog.height(), body.viewport().height() // body.rowHeight(0) >= 12) == (688, True)
    finally:
        qapp.setFont(usual)


def test_a_saved_recipe_reads_a_colleagues_file(opened, boxes, file_choices, tmp_path):
    dialog = opened(text_file(tmp_path, ORDERS))
    add_step(dialog, "Calculate a column", TIME)
    work_all_hours(dialog)
    file_choices += [tmp_path / "recipe.json", tmp_path / "orders.csv", tmp_path / "recipe.json"]
    from_menu(dialog.recipe_menu, "Save these steps and answers")
    other = opened(text_file(tmp_path, ORDERS.replace("4800", "9600"), "theirs.csv"))
    from_menu(other.recipe_menu, "Open a saved recipe")
    assert "cannot be opened" in boxes.seen[0]
    read_again(other, lambda: from_menu(other.recipe_menu, "Open a saved recipe"))
    assert minutes(other.attempt.problem)["A"] == [{"Press": 360}]


def test_a_file_that_was_forgotten_can_be_added(opened, file_choices, tmp_path):
    dialog = opened(text_file(tmp_path, "Order,Product,Qty\nA,Cap,600"))
    file_choices.append(text_file(tmp_path, "Product,Machine,Units per hour\nCap,Press,300", "routings.csv"))
    from_menu(dialog.files_menu, "Add more files")
    work_all_hours(dialog)
    assert minutes(dialog.attempt.problem) == {"A": [{"Press": 120}]}


def test_due_dates_that_are_all_past_are_pointed_out(opened, tmp_path):
    dialog = opened(text_file(tmp_path, "Order,Machine,Hours,Due\nA,M,2,2001-03-01"))
    work_all_hours(dialog)
    overview = dialog.bench.findings.overview
    assert "All due dates are before the start of the plan." in overview.text.toPlainText()
    assert overview.machines.lines.rows == [("M", "2.0 h", "All due dates are past")]
    read_again(dialog, lambda: click(dialog.undo_button))
    assert overview.machines.lines.rows == []


def test_a_question_leads_to_a_look_up_whose_table_and_key_are_ready(opened, tmp_path):
    sheets = {"Orders": "Order|Machine|Gizmo|Qty / A|M|7|10 / B|M|8|20", "Misc": "Id|Zeta / 7|3 / 8|4 / 9|5"}
    dialog = opened(workbook(tmp_path, sheets))
    turn_to(dialog, "Misc")
    card = next(c for c in dialog.bench.questions.cards if c.question.topic in ("role", "times_by"))
    choose(card.picker, "It is in another table")
    dialog.bench.editor.settle()
    assert [row[-1] for row in rows_shown(dialog)] == ["3", "4"]
    finish_step(dialog)
    assert steps_shown(dialog)[-1] == "Look up the columns of 'Misc', by 'Gizmo'."


def test_a_proposed_look_up_gives_way_to_the_planners_own(opened):
    dialog = opened(SAMPLES / "plants" / "machine-choices-across.xlsx")
    assert "Allowed machines" in steps_shown(dialog)[1]
    editor = begin_step(dialog, "Look up in another table", {"If several": "Take the first"})
    assert "replaces the look-up" in editor.message.text()
    finish_step(dialog)
    work_all_hours(dialog)
    assert len(steps_shown(dialog)) == 2
    assert minutes(dialog.attempt.problem)["S-1"] == [{"Lathe A": 180}, {"Drill A": 90}]
