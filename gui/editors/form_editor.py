"""A table of one row, shown as labelled fields."""

from datetime import datetime

from PySide6.QtCore import QEvent, QRect, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence, QShowEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QGridLayout,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QScrollArea,
    QWidget,
)

from core.cells.kinds import FLAG
from core.editing.cell_issues import Cell
from core.editing.edits import set_cells
from core.editing.sheet import Sheet
from core.editing.sheet_column import SheetColumn
from core.editing.table import AnyTable
from core.language import tr
from core.model.time import moment_text
from gui.document import Document
from gui.editors.looks import fault_icon, keys_text, quiet_label
from gui.editors.pickers import has_picker, picker_for
from gui.editors.review import Review
from gui.editors.snapshots import commit, edit_label, sheet_of
from gui.icons import icon
from gui.messages import ask

NARROWEST_FIELD = 240
ROOM_BESIDE_A_TEXT = 44  # For the field's margins and its calendar button.
_A_LONG_DATE = datetime(2027, 11, 28, 22, 30)


class TextField(QLineEdit):
    entered = Signal(str)
    pick_wanted = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.pick = self.addAction(icon("calendar"), QLineEdit.ActionPosition.TrailingPosition)
        self.pick.setToolTip(tr("Pick a date ({keys})", keys=keys_text("Alt+Down")))
        self.pick.triggered.connect(self.pick_wanted)
        self.editingFinished.connect(self.finish)

    def finish(self) -> None:
        if self.isModified():
            self.setModified(False)
            self.entered.emit(self.text())

    def event(self, event: QEvent) -> bool:
        """With nothing typed, Undo and Redo are the window's."""
        is_key = isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride
        undoing = (QKeySequence.StandardKey.Undo, QKeySequence.StandardKey.Redo)
        if is_key and not self.isModified() and any(map(event.matches, undoing)):  # type: ignore[attr-defined]
            return False
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        is_pick = event.key() == Qt.Key.Key_Down and event.modifiers() & Qt.KeyboardModifier.AltModifier
        self.pick_wanted.emit() if is_pick and self.pick.isVisible() else super().keyPressEvent(event)


class Field(QWidget):
    """One value, and beside it its note or what is wrong with it."""

    def __init__(self, document: Document, table: AnyTable, column: SheetColumn) -> None:
        super().__init__()
        self._document, self._table, self.column = document, table, column
        self.label, self.note = QLabel(), quiet_label()
        self._fault_mark = QLabel(pixmap=fault_icon().pixmap(14))
        self.input = self._input_for(column)
        self.input.setAccessibleName(column.shown_name)
        self.label.setBuddy(self.input)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self.input)
        row.addWidget(self._fault_mark)
        row.addWidget(self.note, 1)

    def show_value(self, sheet: Sheet, fault: str) -> None:
        text, widget = sheet.shown(0, self.column), self.input
        self.label.setText(self.column.heading(sheet.context.scale))
        self.note.setText(fault or tr(self.column.note))
        self._fault_mark.setVisible(bool(fault))
        if isinstance(widget, QCheckBox):
            widget.setChecked(sheet.value(0, self.column) is True)
        elif isinstance(widget, QComboBox):
            widget.setCurrentText(text)
        elif not widget.isModified():
            if text != widget.text():
                widget.setText(text)
            widget.setPlaceholderText(sheet.hint(0, self.column))
            widget.pick.setVisible(has_picker(self.column, sheet.context, None))

    def _input_for(self, column: SheetColumn) -> QCheckBox | QComboBox | TextField:
        if column.kind is FLAG:
            box = QCheckBox()
            box.clicked.connect(self._tick)
            return box
        if column.kind.labels:
            choice = QComboBox()
            choice.addItems([tr(label) for label in column.kind.labels.values()])
            choice.textActivated.connect(self._enter)
            return choice
        field = TextField()
        field.entered.connect(self._enter)
        field.pick_wanted.connect(self._pick)
        return field

    def _tick(self, is_ticked: bool) -> None:
        self._enter(tr(FLAG.labels[is_ticked]))

    def _enter(self, text: str) -> None:
        sheet = sheet_of(self._document, self._table)
        changed = set_cells(sheet, {0: {self.column.key: text}}).snapshot
        loses_plan = sheet.snapshot.project.result is not None and changed.project.result is None
        if loses_plan and not self._agrees_to_lose_plan():
            self.show_value(sheet, "")
        else:
            commit(self._document, edit_label(self._table), changed)

    def _agrees_to_lose_plan(self) -> bool:
        lines = [
            tr("The plan does not fit that start, so you would have to plan again."),
            tr(
                "To continue from a later day and keep the work that is done, leave the start as it is "
                "and use Replan > Start the day."
            ),
        ]
        return bool(ask(self, tr("Discard the plan?"), lines, tr("Move the start")))

    def _pick(self) -> None:
        if isinstance(self.input, TextField):
            self.input.finish()
        sheet = sheet_of(self._document, self._table)
        picker = picker_for(self, self.column, sheet.context, None, sheet.text(0, self.column))
        picker.picked.connect(self._enter)
        picker.open_under(QRect(self.mapToGlobal(self.input.pos()), self.input.size()))


class FormEditor(QScrollArea):
    def __init__(self, document: Document, table: AnyTable) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QScrollArea.Shape.NoFrame)
        self._document, self._table, self._review = document, table, Review.of(document)
        self.fields = {c.key: Field(document, table, c) for c in table.columns(document.problem)}
        content = QWidget()
        grid = QGridLayout(content)
        grid.setContentsMargins(16, 16, 16, 16)
        grid.setSpacing(14)
        texts = [tr(field.column.if_empty) for field in self.fields.values()]
        texts.append(moment_text(0, "h", _A_LONG_DATE))
        width = max(map(self.fontMetrics().horizontalAdvance, texts)) + ROOM_BESIDE_A_TEXT
        for row, field in enumerate(self.fields.values()):
            field.input.setFixedWidth(max(width, NARROWEST_FIELD))
            grid.addWidget(field.label, row, 0)
            grid.addWidget(field, row, 1)
        grid.setRowStretch(len(self.fields), 1)
        grid.setColumnStretch(1, 1)
        self.setWidget(content)
        self.setFocusProxy(next(iter(self.fields.values())).input)
        document.problem_changed.connect(self._show_values)
        self._review.changed.connect(self._show_values)

    def go_to(self, cell: Cell) -> None:
        self.fields[cell.column].input.setFocus(Qt.FocusReason.TabFocusReason)

    def finish_editing(self) -> None:
        for field in self.findChildren(TextField):
            field.finish()

    def showEvent(self, event: QShowEvent) -> None:
        self._show_values()

    def _show_values(self) -> None:
        if self.isVisible():
            sheet = sheet_of(self._document, self._table)
            for key, field in self.fields.items():
                field.show_value(sheet, self._review.text_at(Cell(self._table.key, 0, key)))
