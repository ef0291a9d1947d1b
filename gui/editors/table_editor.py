"""A table with its buttons, its filter, and a line that explains the current cell."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QLabel, QLineEdit, QPushButton, QToolButton, QVBoxLayout, QWidget

from core.editing.cell_issues import Cell, missing_names
from core.editing.edits import add_names
from core.editing.table import AnyTable
from core.editing.tables import tables_of
from core.language import format_number, joined, marked, marked_count, tr, tr_count
from gui.document import Document
from gui.editors.gestures import Gestures
from gui.editors.looks import fault_icon, quiet_label, tooltip
from gui.editors.sheet_model import SheetModel
from gui.editors.sheet_view import SheetView
from gui.editors.snapshots import commit
from gui.find_key import FindKey
from gui.icons import icon

FIRST_STEP = marked("Type into the first row, or paste cells from Excel, with or without their headings.")
_ADD_MISSING = {  # By the key of the table that lacks the names.
    "products": marked_count("Add {count} missing product", "Add {count} missing products"),
    "machines": marked_count("Add {count} missing machine", "Add {count} missing machines"),
    "calendars": marked_count("Add {count} missing calendar", "Add {count} missing calendars"),
    "resources": marked_count("Add {count} missing resource", "Add {count} missing resources"),
    "materials": marked_count("Add {count} missing material", "Add {count} missing materials"),
    "lines": marked_count("Add {count} missing line", "Add {count} missing lines"),
}


class TableEditor(QWidget):
    def __init__(self, document: Document, table: AnyTable) -> None:
        super().__init__()
        self._document = document
        self.model = SheetModel(document, table, self)
        self.view = SheetView(self.model)
        self.gestures = Gestures(self.view)
        self.filter = QLineEdit(placeholderText=tr("Filter"), clearButtonEnabled=True)
        self.filter.setMaximumWidth(200)
        self.add_missing = QPushButton(icon("plus"), "")
        self.note, self.message, self.count = quiet_label(tr(table.note)), quiet_label(), quiet_label()
        self._fault_mark = QLabel(pixmap=fault_icon().pixmap(14))
        self._remark = ""
        self._lay_out()
        self.setFocusProxy(self.view)
        FindKey(self, self.filter)
        self.filter.textChanged.connect(self.model.set_filter)
        self.filter.returnPressed.connect(self.view.setFocus)
        self.add_missing.clicked.connect(self._add_missing)
        self.gestures.remarked.connect(self._explain)
        self.gestures.filter_wanted.connect(self._filter_by)
        self.view.current_moved.connect(self._explain)
        self.model.refreshed.connect(self._show_state)
        document.problem_changed.connect(self._follow)
        self._show_state()

    def go_to(self, cell: Cell) -> None:
        self.model.refresh()
        if cell.row is not None and cell.row not in self.model.order:
            self.filter.clear()
        line = len(self.model.order) if cell.row is None else self.model.order.index(cell.row)
        self.view.go_to(line, list(self.model.sheet.column_by_key).index(cell.column))
        self.view.scrollTo(self.view.currentIndex())
        self.view.setFocus()

    def finish_editing(self) -> None:
        self.view.finish_editing()

    def showEvent(self, event: QShowEvent) -> None:
        self.model.refresh()
        self._show_state()

    def _lay_out(self) -> None:
        self.buttons, foot, column = QHBoxLayout(), QHBoxLayout(), QVBoxLayout(self)
        self.buttons.setSpacing(2)
        for key in ("insert_rows", "delete_rows", "paste", "fill_down"):
            button = QToolButton(autoRaise=True)
            button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
            action = self.gestures.actions[key]
            # Not its default action: that would make the shortcut the button's too.
            button.setText(action.text())
            button.setIcon(action.icon())
            button.setToolTip(action.toolTip())
            button.clicked.connect(action.trigger)
            button.clicked.connect(self.view.setFocus)
            self.buttons.addWidget(button)
        self.buttons.addWidget(self.add_missing)
        self.buttons.addStretch()
        self.buttons.addWidget(self.filter, 1)
        self.count.setWordWrap(False)
        foot.addWidget(self._fault_mark)
        foot.addWidget(self.message, 1)
        foot.addWidget(self.count)
        column.setContentsMargins(8, 8, 8, 4)
        column.addWidget(self.note)
        column.addLayout(self.buttons)
        column.addWidget(self.view, 1)
        column.addLayout(foot)

    def _follow(self) -> None:
        """Hidden tables catch up when they are shown."""
        self._remark = ""
        if self.isVisible() and self.model.table.key in tables_of(self._document.problem):
            self.model.refresh()

    def _show_state(self) -> None:
        shown, total = len(self.model.order), len(self.model.sheet.rows)
        if shown == total:
            self.count.setText(tr_count("{count} row", "{count} rows", total))
        else:
            self.count.setText(
                tr_count(
                    "{shown} of {count} row", "{shown} of {count} rows", total, shown=format_number(shown)
                )
            )
        self._explain(self._remark)
        missing = self._missing()
        self.add_missing.setVisible(missing is not None)
        if missing is not None:
            table, names = missing
            self.add_missing.setText(tr_count(*_ADD_MISSING[table.key], len(names)))
            self.add_missing.setToolTip(tooltip(joined(names[:20])) or "")

    def _explain(self, remark: str = "") -> None:
        self._remark, index, columns = remark, self.view.currentIndex(), self.model.sheet.columns
        at = min(max(index.column(), 0), len(columns) - 1)
        has_rows = bool(self.model.sheet.rows)
        fault = self.model.fault_at(index.row(), at).split("\n")[0] if has_rows and not remark else ""
        self.message.setText(remark or fault or tr(columns[at].note if has_rows else FIRST_STEP))
        self._fault_mark.setVisible(bool(fault))

    def _missing(self) -> tuple[AnyTable, list[str]] | None:
        if not self.isVisible() or not self.model.review.by_table[self.model.table.key]:
            return None
        tables = tables_of(self._document.problem)
        return next(((tables[key], names) for key, names in missing_names(self.model.sheet).items()), None)

    def _add_missing(self) -> None:
        self.finish_editing()
        sheet = self.model.current_sheet()
        if missing := self._missing():
            snapshot = add_names(sheet.snapshot, *missing, sheet.context.notation)
            commit(self._document, tr_count(*_ADD_MISSING[missing[0].key], len(missing[1])), snapshot)
        self.view.setFocus()

    def _filter_by(self, text: str) -> None:
        if text:
            self.filter.setText(text)
        else:
            self.filter.setFocus()
            self.filter.selectAll()
