"""Adding or changing one step, with its result worked out while the planner types."""

from typing import NamedTuple

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import (
    QDialogButtonBox,
    QFrame,
    QLineEdit,
    QPushButton,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from core.cells.values.words import name_key
from core.io.importing.options import Choice
from core.io.importing.recipe import names_column
from core.io.importing.steps import (
    Formula,
    Frame,
    LookUp,
    Query,
    Step,
    StepError,
    Tables,
    Typed,
    column_reference,
)
from core.language import format_number, tr, tr_count
from core.model import InputError
from gui.background import Task
from gui.importing.steps.catalogue import Draft, Entry, ValueForEach
from gui.importing.steps.fields import Form
from gui.importing.steps.forms import fill
from gui.importing.steps.formula_box import FormulaBox
from gui.importing.steps.results import RESULTS, TABLE_KINDS, choices_for
from gui.importing.widgets import Picker, error_background, plain_label, quiet_label, tint, translated
from gui.theme import warning_background

Buttons = QDialogButtonBox
_TYPING_MILLISECONDS = 250
_LONGEST_MESSAGE = 300


class Place(NamedTuple):
    """Where a step goes. A table that `tables` lacks is a new one."""

    tables: Tables
    table: str
    position: int
    replaces: bool
    proposed: tuple[Step, ...] = ()  # Those of the table's steps that are not the planner's own.


class Edit(NamedTuple):
    queries: tuple[Query, ...]  # The one with the step comes last.
    choices: tuple[Choice, ...] = ()


class StepEditor(QWidget):
    previewed = Signal(object, object, object)  # The table after the step, before it, and that it looks in.
    accepted = Signal(object)  # An `Edit`.
    rejected = Signal()

    def __init__(self, place: Place, entry: Entry, draft: Draft) -> None:
        """Raises `InputError` if the steps before this one cannot be done."""
        super().__init__()
        self._place = place
        self.before = place.tables.frame(place.table, place.position) if place.position else None
        self._task: Task | None = None
        self._tried: Edit | None = None
        self._is_sound, self._message = False, ""
        self._soon = QTimer(self, singleShot=True)
        self._soon.timeout.connect(self._try)
        self.message = plain_label()
        self.message.setMargin(5)
        # A new time that nobody calls the time would leave the old one in the plan, so this must be chosen.
        self._is_new_table = not place.position and not place.replaces
        self._needs_result = self._is_new_table or (
            isinstance(draft, Formula | ValueForEach) and not place.replaces
        )
        label, words = (
            (tr("The new table holds"), TABLE_KINDS)
            if self._is_new_table
            else (tr("The new column holds"), RESULTS)
        )
        self.result = Picker(label, translated(words), None, lambda _: self._enable(), can_shrink=True)
        self._name = QLineEdit(place.table)
        self._name.textChanged.connect(lambda: self._soon.start(_TYPING_MILLISECONDS))
        self._scroll = QScrollArea(widgetResizable=True)
        self._scroll.setFrameShape(QFrame.Shape.NoFrame)
        buttons = Buttons(Buttons.StandardButton.Cancel)
        verb = (
            tr("Change the step")
            if place.replaces
            else tr("Add the step")
            if place.position
            else tr("Add the table")
        )
        self.ok_button = buttons.addButton(verb, Buttons.ButtonRole.AcceptRole)
        for button in buttons.findChildren(QPushButton):
            button.setAutoDefault(False)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.rejected)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(plain_label(tr(entry.title), is_bold=True))
        layout.addWidget(quiet_label(tr(entry.example)))
        layout.addWidget(self._scroll, 1)
        layout.addWidget(self.message)
        layout.addWidget(buttons)
        self._show_form(draft)
        self._enable()

    def accept(self) -> None:
        self.settle()
        if self.ok_button.isEnabled() and self._tried is not None:
            self.accepted.emit(self._tried._replace(choices=self._choices()))

    def settle(self) -> None:
        """Waits until the preview shows what the form says now."""
        self._finish()
        self._try()
        self._finish()

    def stop(self) -> None:
        self._soon.stop()
        task, self._task = self._task, None
        if task is not None:
            task.wait()

    def insert_column(self, header: str) -> None:
        """As in Excel, a click on a column puts it into the formula."""
        if (box := self.form.findChild(FormulaBox)) and self.before is not None and self.before.has(header):
            box.insert(column_reference(header))

    def focus_first_field(self) -> None:
        next(iter(self.form.fields.values()), self.ok_button).setFocus()

    def _show_form(self, draft: Draft) -> None:
        focused = self.focusWidget()
        name = focused.accessibleName() if focused else ""
        self.form = Form(self._place.tables, self._place.table, self.before)
        self._read = fill(self.form, draft)
        if self._is_new_table:
            self.form.add(tr("Name of the new table"), self._name)
        if self._needs_result:
            self.form.add(self.result.accessibleName(), self.result)
        self.form.changed.connect(lambda: self._soon.start(_TYPING_MILLISECONDS))
        self.form.reshaped.connect(lambda: self._show_form(self._read()))
        if earlier := self._scroll.takeWidget():
            earlier.deleteLater()
        self._scroll.setWidget(self.form)
        if name in self.form.fields:
            self.form.fields[name].setFocus()
        self._soon.start(0)

    def _edit(self) -> Edit:
        tables, table, position, replaces, _ = self._place
        if self._is_new_table:
            table = unused_name(self._name.text().strip() or table, tables)
        draft = self._read()
        typed: list[Query] = []
        step: Step
        if isinstance(draft, ValueForEach):
            rows = Typed((draft.column, draft.into), draft.rows)
            typed.append(Query(unused_name(draft.into, tables), (rows,)))
            step = LookUp(typed[0].name, ((draft.column, draft.column),), fills=True)
        else:
            step = draft
        own = tables.queries[table].steps if table in tables.queries else ()
        earlier = [old for at, old in enumerate(own[:position]) if not self._gives_way(at, step)]
        return Edit((*typed, Query(table, (*earlier, step, *own[position + replaces :]))))

    def _gives_way(self, index: int, step: Draft) -> bool:
        """A proposed look-up gives way to the planner's own of the same table, unless a step builds on it."""
        tables, table, position, _, proposed = self._place
        own = tables.queries[table].steps
        old = own[index]
        if not (
            isinstance(step, LookUp)
            and isinstance(old, LookUp)
            and old.table == step.table
            and old in proposed
        ):
            return False
        brought = set(tables.frame(table, index + 1).headers) - set(tables.frame(table, index).headers)
        keys = {*(here for here, _ in step.keys), *(limits.column for limits in step.ranges)}
        return not any(
            header in keys or names_column(own[index + 1 : position], header) for header in brought
        )

    def _replaced_count(self) -> int:
        return sum(self._gives_way(index, self._read()) for index in range(self._place.position))

    def _choices(self) -> tuple[Choice, ...]:
        draft = self._read()
        if self._is_new_table:
            return (Choice("kind", self.result.currentData(), self._edit().queries[-1].name),)
        if not isinstance(draft, Formula | ValueForEach) or self.before is None:
            return ()
        into = self.before.header(draft.into) if self.before.has(draft.into) else " ".join(draft.into.split())
        return choices_for(self.result.currentData() or "", self._place.table, into)

    def _try(self) -> None:
        """Off the window's thread, so that typing goes on beside a long table."""
        self._soon.stop()
        if self._task is not None:
            self._soon.start(_TYPING_MILLISECONDS)
        elif not self.form.is_complete:
            self._tried = None
            self._show(None, "", is_sound=False)
        elif (edit := self._edit()) != self._tried:
            self._tried = edit
            tables, table = self._place.tables, edit.queries[-1].name
            position = self._place.position - self._replaced_count()
            tried = tables.with_queries([*tables.queries.values(), *edit.queries])
            self._task = task = Task(lambda: tried.frame(table, position + 1), self)
            task.finished.connect(self._finish_if_done)
            task.start()

    def _finish_if_done(self) -> None:
        if self._task is not None and self._task is self.sender():
            self._finish()

    def _finish(self) -> None:
        task, self._task = self._task, None
        if task is None:
            return
        try:
            frame = task.outcome()
        except InputError as error:
            issue = error.issues[0]
            is_about_a_cell = not isinstance(error, StepError) or issue.place != error.place
            self._show(None, str(issue) if is_about_a_cell else f"{issue.message} {issue.remedy}", False)
        else:
            note = (
                tr("This step replaces the look-up that Linewright proposed.")
                if self._replaced_count()
                else ""
            )
            self._show(frame, f"{note} {_warning(frame, self.before, self._read())}".strip(), is_sound=True)
        task.deleteLater()

    def _enable(self) -> None:
        lacks_result = self._is_sound and self._needs_result and self.result.currentIndex() < 0
        self.ok_button.setEnabled(self._is_sound and not lacks_result)
        request = (
            tr("Choose what the new table holds.")
            if self._is_new_table
            else tr("Choose what the new column holds.")
        )
        self.message.setText(self._message or (request if lacks_result else ""))
        self.message.setVisible(bool(self.message.text()))
        tint(self.message, (warning_background if self._is_sound else error_background)(self.palette()))

    def _show(self, frame: Frame | None, message: str, is_sound: bool) -> None:
        self._is_sound, self._message = is_sound, message[:_LONGEST_MESSAGE]
        self._enable()
        draft = self._read()
        other = self.form.frame_of(draft.table) if isinstance(draft, LookUp) else None
        self.previewed.emit(frame, self.before, other)


def unused_name(wanted: str, tables: Tables) -> str:
    taken = set(map(name_key, [*tables.queries, *tables.sheets]))
    names = (f"{wanted} {number}" if number > 1 else wanted for number in range(1, len(taken) + 2))
    return next(name for name in names if name_key(name) not in taken)


def _warning(frame: Frame, before: Frame | None, draft: Draft) -> str:
    earlier = set() if before is None else set(before.faults())
    if faults := [fault for fault in frame.faults() if fault not in earlier]:
        return " ".join(
            [
                tr_count(
                    "{count} cell cannot be calculated.", "{count} cells cannot be calculated.", len(faults)
                ),
                str(faults[0]),
            ]
        )
    if not len(frame):
        return tr("No row is left.")
    new = [header for header in frame.headers if before is not None and not before.has(header)]
    if isinstance(draft, LookUp) and (twins := [h for h in new if h.endswith(f" of {draft.table}")]):
        return tr(
            "This table already has a column of that name, so the new one is called '{column}'.",
            column=twins[0],
        )
    if new and isinstance(draft, LookUp | ValueForEach | Formula):
        rows = zip(*map(frame.column, new), strict=True)
        if count := sum(all(cell == "" for cell in cells) for cells in rows):
            return tr(
                "Rows that get no value: {rows} of {all_rows}.",
                rows=format_number(count),
                all_rows=format_number(len(frame)),
            )
    return ""
