"""The middle of the import window: a table, with the questions and its steps beside it."""

from msgspec.structs import replace
from PySide6.QtCore import QPoint, Qt, Signal
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QSplitter, QStackedWidget, QVBoxLayout, QWidget

from core.io.importing.applying.parts import AppliedTable
from core.io.importing.steps import Frame, FromSheet, FromSheets, Query, StepError
from core.language import format_number, tr
from core.model import InputError
from gui.importing.attempt import Attempt
from gui.importing.findings_tabs import FindingsTabs
from gui.importing.question_panel import QuestionPanel
from gui.importing.steps.catalogue import Draft, Entry, entry_of
from gui.importing.steps.editor import Edit, Place, StepEditor, unused_name
from gui.importing.steps.step_list import StepList
from gui.importing.table_panel import OtherTable, TablePanel, is_read
from gui.importing.widgets import plain_label
from gui.messages import show_error

_SIDE_WIDTH = 400
_FINDINGS_HEIGHT = 190


class Workbench(QSplitter):
    edited = Signal(object)  # An `Edit`.
    table_removed = Signal(str)
    editing = Signal(bool)

    def __init__(self, attempt: Attempt) -> None:
        super().__init__(childrenCollapsible=False)
        self._attempt = attempt
        self._wanted_table = ""
        self.editor: StepEditor | None = None
        self.tables, self.findings = TablePanel(), FindingsTabs()
        self.questions, self.steps = QuestionPanel(), StepList()
        self.other_table = OtherTable()
        self._questions_title = plain_label(is_bold=True)
        self.guesses_button = QPushButton(tr("All the guesses are right"), autoDefault=False)
        self.guesses_button.clicked.connect(lambda: self.questions.answered.emit(self._attempt.guesses()))
        self._questions_title.setMinimumHeight(self.guesses_button.sizeHint().height())
        self.tables.turned.connect(self._show_table)
        self.tables.starting.connect(self._start_table)
        self.tables.header_moved.connect(self._move_header)
        self.tables.view.menu_wanted.connect(self._offer_steps)
        self.questions.step_wanted.connect(self._add_last_step)
        self.steps.selected.connect(self._show_selected_step)
        self.steps.adding.connect(self._add_step)
        self.steps.changing.connect(self._change_step)
        self.steps.removing.connect(self._remove_step)
        self._lay_out()

    def show_attempt(self, attempt: Attempt) -> None:
        self._attempt, reading = attempt, attempt.reading
        asked = attempt.questions()
        self.questions.show_questions(asked)
        waiting = sum(card.is_open for card in self.questions.cards)
        title = (
            tr("Questions to answer: {number}", number=format_number(waiting))
            if waiting
            else tr("Your answers")
            if asked
            else tr("No questions")
        )
        self._questions_title.setText(title)
        self.guesses_button.setVisible(len(attempt.guesses()) > 1)
        self.findings.show_reading(reading, None if attempt.base else attempt.problem)
        self.tables.list_tables(reading.parts, self._wanted_table)
        self._wanted_table = ""
        for widget in (self.tables, self.steps):
            widget.setVisible(bool(reading.parts))
        self._show_table()

    def close_editor(self) -> None:
        editor, self.editor = self.editor, None
        if editor is not None:
            editor.stop()
            self.tables.view.header_clicked.disconnect(editor.insert_column)
            self._side.removeWidget(editor)
            editor.deleteLater()
            self.tables.set_editing(False)
            self._below.setCurrentWidget(self.findings)
            self._below.show()
            self.editing.emit(False)
            self.steps.add_button.setFocus()
            self._show_selected_step()

    def _lay_out(self) -> None:
        asking = QWidget()
        layout = QVBoxLayout(asking)
        layout.setContentsMargins(0, 0, 0, 0)
        title = QHBoxLayout()
        title.addWidget(self._questions_title, 1)
        title.addWidget(self.guesses_button)
        layout.addLayout(title)
        layout.addWidget(self.questions, 1)
        left, right = (QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False) for _ in range(2))
        self._side, self._below = QStackedWidget(), QStackedWidget()
        self._below.addWidget(self.findings)
        self._below.addWidget(self.other_table)
        self._side.addWidget(right)
        for splitter, widgets, sizes in (
            (left, (self.tables, self._below), [600 - _FINDINGS_HEIGHT, _FINDINGS_HEIGHT]),
            (right, (asking, self.steps), [380, 220]),
            (self, (left, self._side), [1320 - _SIDE_WIDTH, _SIDE_WIDTH]),
        ):
            for widget in widgets:
                splitter.addWidget(widget)
            splitter.setHandleWidth(8)
            splitter.setStretchFactor(0, 1)
            splitter.setSizes(sizes)

    def _show_table(self) -> None:
        if (part := self.tables.part) is None:
            return
        failed = None
        try:
            self._attempt.reading.steps.frame(part.name)
        except StepError as error:
            failed = error.index if error.table == part.name else None
        self.tables.show_controls(part)
        self.steps.show_steps(part.recipe, failed)
        self._show_selected_step()

    def _show_selected_step(self) -> None:
        """The last step shows the table as it is read. An earlier one shows what that step left."""
        if (part := self.tables.part) is None:
            return
        done, count = self.steps.done, len(part.recipe.query.steps)
        self.steps.remove_button.setEnabled(done > 1 or part.name not in self._attempt.reading.steps.sheets)
        frame, before = self._frame(part, done), self._frame(part, done - 1)
        if frame is None:
            self.tables.show_frame(before, tr("This step cannot be done. This is the table before it."))
        elif done == count and is_read(part):
            self.tables.show_as_read(part)
        elif done == count:
            self.tables.show_frame(frame, tr("Rows: {rows}", rows=format_number(len(frame))))
        else:
            caption = tr(
                "The table after step {step} of {steps}. Rows: {rows}",
                step=done,
                steps=count,
                rows=format_number(len(frame)),
            )
            self.tables.show_frame(frame, caption, _changed(frame, before))

    def _frame(self, part: AppliedTable, done: int) -> Frame | None:
        try:
            return self._place(part, done, False).tables.frame(part.name, done) if done else None
        except InputError:
            return None

    def _place(self, part: AppliedTable, position: int, replaces: bool) -> Place:
        """A sheet that is not used has no table in the recipe, but can be given steps and be looked in."""
        reading = self._attempt.reading
        if any(own.name not in reading.steps.queries for own in reading.parts):
            reading.steps = reading.steps.with_queries(own.recipe.query for own in reading.parts)
        proposed = tuple(step for step, _ in part.recipe.reasons)
        return Place(reading.steps, part.name, position, replaces, proposed)

    def _offer_steps(self, point: QPoint) -> None:
        if self.editor is None:
            self.steps.menu.popup(point)

    def _add_step(self, entry: Entry) -> None:
        if (part := self.tables.part) is not None:
            draft = entry.draft(self.tables.view.selected_headers())
            self._open_editor(self._place(part, self.steps.done, False), entry, draft)

    def _add_last_step(self, table: str, entry: Entry) -> None:
        self.tables.list_tables(self._attempt.reading.parts, table)
        self._show_table()
        self._add_step(entry)

    def _change_step(self, index: int) -> None:
        if (part := self.tables.part) is not None:
            step = part.recipe.query.steps[index]
            self._open_editor(self._place(part, index, True), entry_of(step), step)

    def _remove_step(self, index: int) -> None:
        if (part := self.tables.part) is None:
            return
        steps = part.recipe.query.steps
        if index:
            self.edited.emit(Edit((Query(part.name, steps[:index] + steps[index + 1 :]),)))
        else:
            self.table_removed.emit(part.name)

    def _start_table(self, entry: Entry) -> None:
        if (part := self.tables.part) is not None:
            place = self._place(part, 0, False)
            draft = entry.draft((part.name, part.recipe.sheet or ""))
            self._open_editor(place._replace(table=unused_name(tr("New table"), place.tables)), entry, draft)

    def _move_header(self, row: int) -> None:
        if (part := self.tables.part) is None:
            return
        first, *others = part.recipe.query.steps
        if isinstance(first, FromSheet | FromSheets):
            plain = replace(first, headers=(), header_rows=1) if isinstance(first, FromSheet) else first
            self.edited.emit(Edit((Query(part.name, (replace(plain, header_row=row), *others)),)))

    def _open_editor(self, place: Place, entry: Entry, draft: Draft) -> None:
        try:
            self.editor = editor = StepEditor(place, entry, draft)
        except InputError as error:
            show_error(self, tr("First change or remove the step that cannot be done."), error)
            return
        editor.previewed.connect(self._preview)
        self.tables.view.header_clicked.connect(editor.insert_column)
        editor.rejected.connect(self.close_editor)
        editor.accepted.connect(self._take_edit)
        self._side.setCurrentIndex(self._side.addWidget(editor))
        self.tables.set_editing(True)
        self.editing.emit(True)
        self._preview(None, editor.before, None)
        editor.focus_first_field()

    def _preview(self, frame: Frame | None, before: Frame | None, other: Frame | None) -> None:
        self._below.setCurrentWidget(self.other_table)
        self._below.setVisible(other is not None)
        if other is not None:
            self.other_table.show_frame(other)
        if frame is None:
            self.tables.show_frame(before, tr("The result appears here as you fill in the step."))
        elif before is None or len(before) == len(frame):
            caption = tr("Preview. Rows: {rows}", rows=format_number(len(frame)))
            self.tables.show_frame(frame, caption, _changed(frame, before))
        else:
            caption = tr(
                "Preview. Rows before the step: {before}. After it: {after}",
                before=format_number(len(before)),
                after=format_number(len(frame)),
            )
            self.tables.show_frame(frame, caption, _changed(frame, before))

    def _take_edit(self, edit: Edit) -> None:
        self._wanted_table = edit.queries[-1].name
        self.close_editor()
        self.edited.emit(edit)


def _changed(frame: Frame, before: Frame | None) -> list[str]:
    """The columns that a step has made, or whose values it has changed."""
    if before is None:
        return []
    is_comparable = len(frame) == len(before)
    return [
        header
        for header in frame.headers
        if not before.has(header) or (is_comparable and frame.column(header) != before.column(header))
    ]
