"""The table in which progress is typed and pasted."""

import csv
import io

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QApplication,
    QCheckBox,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QPushButton,
    QTableView,
    QVBoxLayout,
    QWidget,
)

from core.daily.morning import Day
from core.daily.typed_progress import has_headers, pasted_reports
from core.io.progress.states import STATE_WORDS
from core.language import marked, tr, tr_as, tr_count
from core.model import InputError, Issue, ShopProblem, ShopSchedule
from gui.day.progress_model import STATUS, ProgressModel
from gui.editors.type_ahead import PlaceKeeper, PromptDelegate
from gui.notation import system_notation
from gui.results.table import copied_text
from gui.theme import warning_background

Hint = QAbstractItemDelegate.EndEditHint
HELP = marked(
    "Type the first letter of a status, a quantity or a time. An End on a later day is the expected end. "
    "You can paste rows from Excel with their headers. "
    "Grey cells were not reported today, and a question mark means that the status is only assumed."
)


class ProgressTable(QWidget):
    changed = Signal()

    def __init__(self, known: ShopProblem, plan: ShopSchedule) -> None:
        super().__init__()
        self.view = _View(self)
        self.model = ProgressModel(self.view, known, plan)
        self.view.setModel(self.model)
        self.view.setItemDelegate(PromptDelegate(self.view))
        PlaceKeeper(self.view, lambda: self.model.keys)
        for position, column in enumerate(self.model.columns):
            width = max(map(self.fontMetrics().horizontalAdvance, self.model.widest_texts(column)))
            self.view.setColumnWidth(position, width + 14)
        self.filter = QLineEdit(placeholderText=tr("Find an order or a machine"), clearButtonEnabled=True)
        # Translators: A tick box. The table otherwise lists only the work that starts within a day.
        self.shows_all = QCheckBox(tr("Show later work too"))
        words: dict[str, str] = {state: tr(word) for state, word in STATE_WORDS.items()}
        words[""] = tr_as("verb", "Clear")
        self.buttons = {state: QPushButton(word, autoDefault=False) for state, word in words.items()}
        self.message = QLabel(tr(HELP), wordWrap=True, textFormat=Qt.TextFormat.PlainText)
        self._arrange()
        for state, button in self.buttons.items():
            button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            button.clicked.connect(lambda _=False, text=state and words[state]: self._set_status(text))
        self.filter.textChanged.connect(self._narrow)
        self.shows_all.toggled.connect(self._narrow)
        self.model.typed_changed.connect(lambda: self._report(tr(HELP)))
        self.model.refused.connect(self._refuse)
        self.setFocusProxy(self.view)

    def show_day(self, day: Day) -> None:
        self.model.show_day(day)
        left = (change for change in day.changes if change.group == "left" and change.key in self.model.typed)
        if remarks := [f"{each.subject}, {each.operation}: {each.text}" for each in left]:
            self._say("\n".join(remarks[-3:]), is_warning=True)
        if not self.view.currentIndex().isValid():
            self.view.setCurrentIndex(self.model.index(0, self.model.columns.index(STATUS)))
        self.view.viewport().update()  # Signalling a change would wipe the cell that is being typed in.

    def finish_typing(self) -> None:
        if editor := self.view.indexWidget(self.view.currentIndex()):
            self.view.commitData(editor)
            self.view.closeEditor(editor, Hint.NoHint)

    def copy(self) -> None:
        cells, model = self.view.selectedIndexes(), self.model
        rows, columns = sorted({cell.row() for cell in cells}), sorted({cell.column() for cell in cells})
        lines = [[model.text(model.keys[row], model.columns[column]) for column in columns] for row in rows]
        headers = (
            [[tr(model.columns[column].title) for column in columns]] if 0 in columns and columns[1:] else []
        )
        QApplication.clipboard().setText(copied_text([*headers, *lines]))

    def paste(self) -> None:
        text = QApplication.clipboard().text()
        try:
            block = [row or [""] for row in csv.reader(io.StringIO(text, newline=""), delimiter="\t")]
        except csv.Error:
            block = [line.split("\t") for line in text.splitlines()]
        if has_headers(block):
            self._paste_by_name(block)
        elif any(
            cell.strip() in self.model.problem.job_by_id
            for row in block[:1]
            for cell in row
            if not cell.isdigit()
        ):
            self._say(tr("Copy the header row too, with titles such as Order, Operation and Status."), True)
        elif len(block) == 1 and len(block[0]) == 1:
            self._enter([(cell.row(), cell.column(), block[0][0]) for cell in self.view.selectedIndexes()])
        elif cells := self.view.selectedIndexes():
            top, left = min(cell.row() for cell in cells), min(cell.column() for cell in cells)
            if top + len(block) > self.model.rowCount() or left + max(map(len, block), default=0) > len(
                self.model.columns
            ):
                self._say(
                    tr("What was copied does not fit here. Copy it with a header row that has Order in it."),
                    True,
                )
            else:
                self._enter(
                    [
                        (top + r, left + c, t)
                        for r, row in enumerate(block)
                        for c, t in enumerate(row)
                        if t.strip()
                    ]
                )

    def clear_cells(self) -> None:
        cells = (
            cell for cell in self.view.selectedIndexes() if self.model.keys[cell.row()] in self.model.typed
        )
        self._enter(sorted(((cell.row(), cell.column(), "") for cell in cells), key=self._status_last))

    def _status_last(self, cell: tuple[int, int, str]) -> bool:
        return self.model.columns[cell[1]] is STATUS

    def _arrange(self) -> None:
        tools = QHBoxLayout()
        for widget in self.buttons.values():
            tools.addWidget(widget)
        tools.addStretch()
        self.filter.setMinimumWidth(self.fontMetrics().horizontalAdvance(self.filter.placeholderText()) + 50)
        tools.addWidget(self.filter)
        tools.addWidget(self.shows_all)
        column = QVBoxLayout(self)
        column.setContentsMargins(6, 6, 6, 4)
        column.addLayout(tools)
        column.addWidget(self.view, 1)
        column.addWidget(self.message)

    def _refuse(self, text: str) -> None:
        self.view.is_refused = True
        self._say(text, is_warning=True)

    def _narrow(self) -> None:
        self.model.narrow(self.filter.text(), self.shows_all.isChecked())

    def _set_status(self, text: str) -> None:
        self.finish_typing()
        status = self.model.columns.index(STATUS)
        self._enter(
            [(row, status, text) for row in sorted({cell.row() for cell in self.view.selectedIndexes()})]
        )

    def _enter(self, cells: list[tuple[int, int, str]]) -> None:
        faults: list[Issue] = []
        for cell in cells:
            try:
                self.model.enter(*cell)
            except InputError as error:
                faults += error.issues
        self._report(tr(HELP), faults)

    def _paste_by_name(self, block: list[list[str]]) -> None:
        try:
            reports, faults = pasted_reports(self.model.problem, self.model.plan, block, system_notation())
        except InputError as error:
            self._say(str(error.issues[0]), is_warning=True)
            return
        self.model.typed |= {report.key: report for report in reports}
        self._report(
            tr_count(
                "Pasted the progress of {count} operation.",
                "Pasted the progress of {count} operations.",
                len(reports),
            ),
            faults,
        )

    def _report(self, text: str, faults: list[Issue] | None = None) -> None:
        lines = [text]
        if faults:
            lines = [
                tr_count(
                    "{count} entry could not be used.", "{count} entries could not be used.", len(faults)
                )
            ]
            lines += map(str, faults[:3])
        self._say("\n".join(lines), is_warning=bool(faults))
        self.changed.emit()

    def _say(self, text: str, is_warning: bool) -> None:
        self.message.setText(text)
        self.message.setStyleSheet(
            f"background: {warning_background(self.palette()).name()}" if is_warning else ""
        )


class _View(QTableView):
    def __init__(self, table: ProgressTable) -> None:
        super().__init__()
        self._table = table
        self.is_refused = False
        self.setAlternatingRowColors(True)
        self.setWordWrap(False)
        self.setTextElideMode(Qt.TextElideMode.ElideMiddle)  # A lot is named at the end.
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        self.horizontalHeader().setStretchLastSection(True)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Paste):
            self._table.paste()
        elif event.matches(QKeySequence.StandardKey.Copy):
            self._table.copy()
        elif event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            self._table.clear_cells()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):  # It must not close the dialog.
            if self.state() != self.State.EditingState:
                self._move_down()
        else:
            super().keyPressEvent(event)

    def closeEditor(self, editor: QWidget, hint: Hint) -> None:
        """As in Excel, Enter goes to the next row. A cell that was refused stays the current one."""
        is_refused, self.is_refused = self.is_refused, False
        super().closeEditor(editor, Hint.NoHint if is_refused else hint)
        if hint == Hint.SubmitModelCache and not is_refused:
            self._move_down()

    def _move_down(self) -> None:
        self.setCurrentIndex(self.moveCursor(self.CursorAction.MoveDown, Qt.KeyboardModifier.NoModifier))
