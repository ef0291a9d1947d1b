"""Working the importer's dialogs as a planner does."""

from contextlib import contextmanager
from functools import partial

from PySide6.QtCore import Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QCheckBox, QComboBox, QListWidget, QSpinBox, QTableWidget

from gui.importing.steps.formula_box import FormulaBox
from gui.importing.table_view import FORM_ROW, MEANING_ROW
from tests.gui.driving import click


def read_again(dialog, correct):
    """Makes a correction, and waits until the file has been read again."""
    before = dialog.attempt
    correct()
    for _ in range(3_000):
        if dialog.attempt is not before:
            return
        QTest.qWait(5)
    raise AssertionError("The correction changed nothing.")


def choose(picker, text):
    """Through its open list. An entry with exactly this text goes before one that starts with it."""
    at = picker.findText(text)
    at = at if at >= 0 else picker.findText(text, Qt.MatchFlag.MatchStartsWith)
    assert at >= 0, f"'{text}' is none of {[picker.itemText(row) for row in range(picker.count())]}"
    picker.showPopup()
    picker.view().setCurrentIndex(picker.model().index(at, 0))
    QTest.keyClick(picker.view(), Qt.Key.Key_Return)


def pick(dialog, picker, text):
    read_again(dialog, lambda: choose(picker, text))


def holds(dialog, header, meaning):
    pick(dialog, dialog.bench.tables.view.picker(header, MEANING_ROW), meaning)


def read_as(dialog, header, form):
    pick(dialog, dialog.bench.tables.view.picker(header, FORM_ROW), form)


def open_questions(dialog):
    return [card.asked[0].question.text for card in dialog.bench.questions.cards if card.is_open]


def card_about(dialog, words):
    """The one whose question has these words, or this topic."""
    for card in dialog.bench.questions.cards:
        question = card.asked[0].question
        if words == question.topic or words in question.text:
            return card
    raise AssertionError(f"Nothing asks about '{words}'. Open: {open_questions(dialog)}")


def answer(dialog, words, text):
    pick(dialog, card_about(dialog, words).picker, text)


def confirm_guesses(dialog):
    while guesses := dialog.attempt.guesses():
        button = card_about(dialog, guesses[0].question.text).confirmation
        read_again(dialog, partial(click, dialog.bench.guesses_button if guesses[1:] else button))


def work_all_hours(dialog):
    answer(dialog, "working_hours", "Day and night")


def turn_to(dialog, table):
    tabs = dialog.bench.tables.tabs
    at = next(at for at in range(tabs.count()) if tabs.tabText(at).startswith(table))
    QTest.mouseClick(tabs, Qt.MouseButton.LeftButton, pos=tabs.tabRect(at).center())


def from_menu(menu, title):
    next(action for action in menu.actions() if action.text().removesuffix("…") == title).trigger()


def begin_step(dialog, title, fields=()):
    is_new_table = any(title in action.text() for action in dialog.bench.tables.new_button.menu().actions())
    from_menu(dialog.bench.tables.new_button.menu() if is_new_table else dialog.bench.steps.menu, title)
    return fill_in(dialog, fields)


def fill_in(dialog, fields):
    """`fields` has a value for the start of each label."""
    editor = dialog.bench.editor
    for label, value in dict(fields).items():
        _set(next(field for name, field in editor.form.fields.items() if name.startswith(label)), value)
    editor.settle()
    return editor


def finish_step(dialog):
    editor = dialog.bench.editor
    assert editor.ok_button.isEnabled(), editor.message.text()
    read_again(dialog, lambda: click(editor.ok_button))


def add_step(dialog, title, fields=()):
    begin_step(dialog, title, fields)
    finish_step(dialog)


def steps_shown(dialog):
    steps = dialog.bench.steps.steps
    return [steps.item(row).text() for row in range(steps.count())]


def rows_shown(dialog):
    cells = dialog.bench.tables.view.cells
    columns = range(cells.columnCount())
    return [[cells.index(row, column).data() for column in columns] for row in range(cells.rowCount())]


def paste(grid, text):
    QApplication.clipboard().setText(text)
    QTest.keyClick(grid, Qt.Key.Key_V, Qt.KeyboardModifier.ControlModifier)


def _set(field, value):
    if isinstance(field, QComboBox):
        choose(field, value)
    elif isinstance(field, QListWidget):
        for item in map(field.item, range(field.count())):
            is_wanted = item.text().split("  (")[0] in value
            item.setCheckState(Qt.CheckState.Checked if is_wanted else Qt.CheckState.Unchecked)
    elif isinstance(field, QCheckBox):
        field.setChecked(value)
    elif isinstance(field, QSpinBox):
        field.setValue(value)
    elif isinstance(field, QTableWidget):
        paste(field, value)
    elif isinstance(field, FormulaBox):
        field.edit.setPlainText(value)
    else:
        field.setText(value)


@contextmanager
def answering(*steps):
    """Each step is a kind of dialog, and what the planner does with it."""
    waiting, faults = list(steps), []

    def look():
        dialog = QApplication.activeModalWidget()
        if waiting and isinstance(dialog, waiting[0][0]):
            try:
                waiting.pop(0)[1](dialog)
                assert not dialog.isVisible(), "The dialog is still open, and would wait for ever."
            except Exception as fault:
                faults.append(fault)
                dialog.done(0)

    timer = QTimer(interval=10)
    timer.timeout.connect(look)
    timer.start()
    yield
    timer.stop()
    if faults:
        raise faults[0]
    assert not waiting
