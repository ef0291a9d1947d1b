"""The import window. Each correction edits the recipe, and the files are read again by it."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import cast

from PySide6.QtCore import QDateTime, Qt, QTimer, QTimeZone
from PySide6.QtGui import QKeyEvent, QKeySequence, QShortcut
from PySide6.QtWidgets import (
    QAbstractSpinBox,
    QCheckBox,
    QDateTimeEdit,
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QMenu,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from core.io.importing.overview import needs
from core.io.importing.recipe_file import read_recipe, write_recipe
from core.io.importing.remembered import remember
from core.language import tr, tr_as
from core.model import InputError
from gui.background import run_with_progress
from gui.file_dialogs import (
    SPREADSHEET_SUFFIXES,
    choose_file_to_read,
    choose_file_to_write,
    choose_files_to_read,
)
from gui.icons import icon
from gui.importing.attempt import Asked, Attempt
from gui.importing.needs_bar import NeedsBar
from gui.importing.said import Said
from gui.importing.workbench import Workbench
from gui.messages import ask, show_error
from gui.replan.forms import set_date_format

Buttons = QDialogButtonBox
_TYPING_MILLISECONDS = 600


class ImportDialog(QDialog):
    def __init__(self, parent: QWidget | None, attempt: Attempt) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Import {files}", files=attempt.files.title))
        self.setWindowFlag(Qt.WindowType.WindowMaximizeButtonHint)
        self.attempt = attempt
        self._wanted = attempt.said
        self._undone: list[Said] = []
        self._earlier: list[Said] = []
        # A correction comes from a widget that the new reading replaces, so it waits for the event loop.
        self._soon = QTimer(self, singleShot=True)
        self._soon.timeout.connect(self._read_again)
        self.needs, self.bench = NeedsBar(), Workbench(attempt)
        self.bench.questions.answered.connect(self._answer)
        self.bench.tables.corrected.connect(lambda choice: self._say(self._wanted.with_choice(choice)))
        self.bench.tables.sheets_chosen.connect(lambda used: self._say(self._wanted.with_sheets(used)))
        self.bench.edited.connect(lambda edit: self._say(self._wanted.with_queries(*edit)))
        self.bench.table_removed.connect(self._remove_table)
        self.bench.editing.connect(self._enable_buttons)
        self._make_start()
        self._make_buttons()
        self._lay_out()
        self._show_attempt()
        next((card for card in self.bench.questions.cards if card.is_open), self.import_button).setFocus()

    def accept(self) -> None:
        self._read_again()
        if self.attempt.problem is None or self._wanted != self.attempt.said:
            return
        if self.remembering.isChecked():
            try:
                remember(self.attempt.reading)
            except (InputError, OSError) as error:
                show_error(
                    self, tr("The file is imported, but your corrections cannot be remembered."), error
                )
        super().accept()

    def reject(self) -> None:
        """A slip of Escape must not cost the steps."""
        has_steps = any(table.is_edited for table in self._wanted.recipe.tables) and self._earlier
        lines = [tr("The steps that you added will be lost. To keep them, first save the recipe.")]
        if not has_steps or ask(
            self, tr("Stop importing?"), lines, tr("Stop importing"), cancel=tr("Go back")
        ):
            super().reject()

    def done(self, outcome: int) -> None:
        self._soon.stop()
        self.bench.close_editor()
        super().done(outcome)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter and Escape belong to the step that is being edited. Enter in a field imports nothing."""
        is_enter = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        if self.bench.editor and is_enter:
            self.bench.editor.accept()
        elif self.bench.editor and event.key() == Qt.Key.Key_Escape:
            self.bench.close_editor()
        elif not (is_enter and isinstance(self.focusWidget(), QLineEdit | QAbstractSpinBox)):
            super().keyPressEvent(event)

    def _make_start(self) -> None:
        self.start = QDateTimeEdit(calendarPopup=True)
        set_date_format(self.start, then="HH:mm")
        self.start.setTimeZone(QTimeZone.utc())  # The shop's clock has no summer time to skip.
        moment = self.attempt.said.start
        self.start.setDateTime(QDateTime.fromString(f"{moment:%Y-%m-%dT%H:%M:%S}Z", Qt.DateFormat.ISODate))
        self.start.dateTimeChanged.connect(self._move_start)
        self._start_label = QLabel(tr("&Start of the plan"))
        self._start_label.setBuddy(self.start)

    def _make_buttons(self) -> None:
        self.undo_button, self.redo_button = (
            _icon_button("undo", tr("Undo")),
            _icon_button("redo", tr("Redo")),
        )
        for button, key, source, target in (
            (self.undo_button, QKeySequence.StandardKey.Undo, self._earlier, self._undone),
            (self.redo_button, QKeySequence.StandardKey.Redo, self._undone, self._earlier),
        ):
            button.clicked.connect(partial(self._go_to_last, source, target))
            QShortcut(key, self, button.click)
        self.files_menu, self.recipe_menu = QMenu(self), QMenu(self)
        self.files_menu.addAction(tr("Add more files…"), self._add_files)
        self.files_menu.addAction(tr("Read the files again"), self._load)
        self.recipe_menu.addAction(tr("Save these steps and answers…"), self._save_recipe)
        self.recipe_menu.addAction(tr("Open a saved recipe…"), self._open_recipe)
        self.recipe_menu.addAction(tr("Remove all steps and answers"), self._start_afresh)
        # Translators: A recipe is the saved steps and answers by which files are imported.
        titles = tr("&Files"), tr("&Recipe")
        self._menu_buttons = [QPushButton(title, autoDefault=False) for title in titles]
        for button, menu in zip(self._menu_buttons, (self.files_menu, self.recipe_menu), strict=True):
            button.setMenu(menu)
        self.remembering = QCheckBox(tr("Remember for files with these headers"))
        self.remembering.setChecked(True)
        self.buttons = Buttons(Buttons.StandardButton.Cancel)
        verb = tr("Continue") if self.attempt.base else tr_as("verb", "Import")
        self.import_button = self.buttons.addButton(verb, Buttons.ButtonRole.AcceptRole)
        self.buttons.button(Buttons.StandardButton.Cancel).setAutoDefault(False)
        self.import_button.setDefault(True)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)

    def _lay_out(self) -> None:
        bottom = QHBoxLayout()
        for widget in (self.undo_button, self.redo_button, *self._menu_buttons, self.remembering):
            bottom.addWidget(widget)
        bottom.addStretch()
        bottom.addWidget(self._start_label)
        bottom.addWidget(self.start)
        bottom.addSpacing(12)
        bottom.addWidget(self.buttons)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(8, 8, 8, 8)
        layout.addWidget(self.needs)
        layout.addWidget(self.bench, 1)
        layout.addLayout(bottom)
        room = self.screen().availableSize()
        height = min(860, room.height() - 40) if self.attempt.reading.parts else 400
        self.resize(min(1500, room.width() - 20), height)

    def _say(self, said: Said) -> None:
        if said != self._wanted:
            self._earlier.append(self._wanted)
            self._undone.clear()
            self._want(said)

    def _want(self, said: Said, delay: int = 0) -> None:
        self._wanted = said
        self._soon.start(delay)

    def _go_to_last(self, source: list[Said], target: list[Said]) -> None:
        target.append(self._wanted)
        self._want(replace(source.pop(), start=self._wanted.start))
        self._enable_buttons()

    def _answer(self, answers: Sequence[Asked]) -> None:
        said = self._wanted
        for question, value in answers:
            said = said.with_answer(question, value or "")
        self._say(said)

    def _remove_table(self, name: str) -> None:
        self._say(replace(self._wanted, recipe=self._wanted.recipe.without_table(name)))

    def _start_afresh(self) -> None:
        self._say(Said(self._wanted.start, use_remembered=False))

    def _move_start(self) -> None:
        start = cast(datetime, self.start.dateTime().toPython()).replace(tzinfo=None)
        self._want(replace(self._wanted, start=start), _TYPING_MILLISECONDS)

    def _read_again(self) -> None:
        self._soon.stop()
        said, attempt = self._wanted, self.attempt
        if said == attempt.said:
            return
        newer = run_with_progress(self, tr("Reading the files again…"), partial(attempt.again, said))
        if self._wanted is not said:  # More was said meanwhile, and is read next.
            return
        self.attempt = newer or attempt
        # If it was cancelled, the lists go back to what was read. A typed start stays, and waits.
        self._wanted = newer.said if newer else replace(attempt.said, start=said.start)
        self._show_attempt()

    def _add_files(self) -> None:
        if paths := choose_files_to_read(self, tr("Add files"), tr("Spreadsheets"), SPREADSHEET_SUFFIXES):
            self._load(paths)

    def _load(self, added: Sequence[Path] = ()) -> None:
        self._soon.stop()
        try:
            work = partial(self.attempt.from_disk, self._wanted, added)
            self.attempt = run_with_progress(self, tr("Reading the files…"), work) or self.attempt
        except InputError as error:
            show_error(self, tr("The files cannot be read."), error)
        self._wanted = replace(self.attempt.said, start=self._wanted.start)
        self._show_attempt()

    def _save_recipe(self) -> None:
        # Translators: The name that is offered for a file.
        name = tr("{project} recipe", project=self.attempt.files.project_name)
        kinds = {".json": tr_as("kind of file", "Import recipe")}
        try:
            if path := choose_file_to_write(self, tr("Save the recipe"), name, kinds):
                write_recipe(path, self.attempt.reading.recipe)
        except (InputError, OSError) as error:
            show_error(self, tr("The recipe cannot be saved."), error)

    def _open_recipe(self) -> None:
        try:
            if path := choose_file_to_read(
                self, tr("Open a recipe"), tr_as("kind of file", "Import recipes"), (".json",)
            ):
                self._say(Said(self._wanted.start, read_recipe(path), use_remembered=False))
        except InputError as error:
            show_error(self, tr("The recipe cannot be opened."), error)

    def _show_attempt(self) -> None:
        reading = self.attempt.reading
        self.needs.show_needs(needs(reading), is_blocked=reading.problem is None)
        self.bench.show_attempt(self.attempt)
        self.start.setVisible(reading.needs_start)
        self._start_label.setVisible(reading.needs_start)
        self.remembering.setVisible(bool(reading.parts))
        self._enable_buttons()

    def _enable_buttons(self) -> None:
        is_free, findings = self.bench.editor is None, self.attempt.reading.findings
        self.undo_button.setEnabled(is_free and bool(self._earlier))
        self.redo_button.setEnabled(is_free and bool(self._undone))
        for widget in (*self._menu_buttons, self.start, self.remembering, self.buttons):
            widget.setEnabled(is_free)
        self.import_button.setEnabled(is_free and self.attempt.problem is not None)
        why_not = tr("First answer the questions.") if findings.questions else tr("First correct the errors.")
        self.import_button.setToolTip("" if self.attempt.problem else why_not)


def _icon_button(icon_name: str, name: str) -> QPushButton:
    button = QPushButton(icon(icon_name), "", autoDefault=False)
    button.setToolTip(name)
    button.setAccessibleName(name)
    return button
