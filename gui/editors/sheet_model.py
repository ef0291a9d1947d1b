"""A sheet for Qt's table view, with an empty last row to type into."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication, QWidget

from core.cells.time_kinds import NEVER
from core.editing.arranging import matching_rows, sorted_rows
from core.editing.cell_issues import Cell
from core.editing.edits import Change, set_cells
from core.editing.sheet import Sheet
from core.editing.sheet_column import SheetColumn
from core.editing.table import AnyTable
from core.editing.tables.changeovers import TimeColumn
from core.language import tr
from gui.document import Document, has_same_data
from gui.editors.looks import fault_background, fault_icon, in_two_lines, shade, tooltip
from gui.editors.review import Review
from gui.editors.snapshots import as_meant, commit, edit_label, sheet_of, snapshot_of

Role = Qt.ItemDataRole
Index = QModelIndex | QPersistentModelIndex
ROOT = QModelIndex()
_LEFT, _RIGHT = (
    Qt.AlignmentFlag.AlignVCenter | side for side in (Qt.AlignmentFlag.AlignLeft, Qt.AlignmentFlag.AlignRight)
)
_FIXED = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_EDITABLE = _FIXED | Qt.ItemFlag.ItemIsEditable
_EDIT = Role.EditRole.value
_HORIZONTAL = Qt.Orientation.Horizontal
LONGEST_UNCUT = 30


class SheetModel(QAbstractTableModel):
    """A "line" is a row of the view; `order` gives the sheet's row for each.

    As in a spreadsheet, an edit never moves or hides a line: sorting and filtering happen when asked for.
    """

    refreshed = Signal()
    columns_changed = Signal()

    def __init__(self, document: Document, table: AnyTable, parent: QWidget) -> None:
        super().__init__(parent)
        self._owner = parent
        self.document, self.table, self.review = document, table, Review.of(document)
        self.sheet = sheet_of(document, table)
        self.order = list(range(len(self.sheet.rows)))
        self.names_rows = False  # In the row header, while the first column is scrolled out of view.
        self._size = len(self.order) + 1, len(self.sheet.columns)
        self._filter = ""
        self._sort: tuple[str, bool] | None = None
        self._is_committing = False
        self._longest_time: int | None = None
        self._looks: dict[tuple[int, int], dict[int, Any]] = {}
        self._take_palette()
        self.review.changed.connect(self.redraw)

    def current_sheet(self) -> Sheet:
        """To edit: the plan may have changed since the data did."""
        self.refresh()
        self.sheet.snapshot = snapshot_of(self.document)
        return self.sheet

    def refresh(self) -> None:
        """After a change from elsewhere, such as an undo."""
        if not has_same_data(self.sheet.snapshot.project, self.document.project) and not self._is_committing:
            sheet = sheet_of(self.document, self.table)
            self._show(sheet, self.order if sheet.keys == self.sheet.keys else self._arranged(sheet))

    def apply(self, label: str, change: Change, new_at: int | None = None) -> None:
        """New rows appear before line `new_at`, or last."""
        snapshot = as_meant(change, self._owner.window())
        if snapshot is None:
            return
        self._is_committing = True
        try:
            commit(self.document, label, snapshot)
        finally:
            self._is_committing = False
        at, places = len(self.order) if new_at is None else new_at, change.places
        rows = [*self.order[:at], *range(len(self.sheet.rows), len(places)), *self.order[at:]]
        order = [place for row in rows if (place := places[row]) is not None]
        sheet = sheet_of(self.document, self.table)
        if not self._filter:  # A row may have come about by merging others.
            order += sorted(set(range(len(sheet.rows))) - set(order))
        self._show(sheet, order)

    def write(self, label: str, texts: dict[tuple[int, int], str]) -> None:
        """`texts` are by line and column."""
        sheet, by_row = self.current_sheet(), dict[int, dict[str, str]]()
        for (line, column), text in texts.items():
            row = self.row_at(line)
            if row is not None or text.strip():
                by_row.setdefault(len(sheet.rows) if row is None else row, {})[sheet.columns[column].key] = (
                    text
                )
        self.apply(label, set_cells(sheet, by_row))

    def set_filter(self, wanted: str) -> None:
        self._filter = wanted
        self._show(self.sheet, self._arranged(self.sheet))

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        is_column = 0 <= column < len(self.sheet.columns)
        is_descending = order == Qt.SortOrder.DescendingOrder
        self._sort = (self.sheet.columns[column].key, is_descending) if is_column else None
        self._show(self.sheet, self._arranged(self.sheet))

    def row_at(self, line: int) -> int | None:
        return self.order[line] if 0 <= line < len(self.order) else None

    def text_at(self, line: int, column: int) -> str:
        row = self.row_at(line)
        return "" if row is None else self.sheet.text(row, self.sheet.columns[column])

    def fault_at(self, line: int, column: int) -> str:
        row = self.row_at(line)
        return self.review.text_at(Cell(self.table.key, row, self.sheet.columns[column].key))

    def redraw(self) -> None:
        self._take_palette()
        self._looks.clear()
        self.dataChanged.emit(
            self.index(0, 0), self.index(self._size[0] - 1, self._size[1] - 1), [Role.DisplayRole]
        )
        if self.names_rows:
            self.redraw_row_headings()
        self.refreshed.emit()

    def redraw_row_headings(self) -> None:
        self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, self._size[0] - 1)

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else self._size[0]

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else self._size[1]

    def flags(self, index: Index) -> Qt.ItemFlag:
        columns = self.sheet.columns
        return (
            _EDITABLE
            if 0 <= index.column() < len(columns) and not columns[index.column()].read_only
            else _FIXED
        )

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        cell = index.row(), index.column()
        if role == _EDIT:
            return self.text_at(*cell) if 0 <= cell[1] < len(self.sheet.columns) else ""
        if cell not in self._looks:
            self._looks[cell] = self._look(*cell) if 0 <= cell[1] < len(self.sheet.columns) else {}
        return self._looks[cell].get(role)

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        self.write(edit_label(self.table), {(index.row(), index.column()): value})
        return True

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation != _HORIZONTAL:
            return self._row_heading(section) if role == Role.DisplayRole else None
        if section >= len(self.sheet.columns):
            return None
        column = self.sheet.columns[section]
        if role == Role.DisplayRole:
            return in_two_lines(column.heading(self.sheet.context.scale))
        return tooltip(tr(column.note)) if role == Role.ToolTipRole else None

    def _take_palette(self) -> None:
        self._palette = QApplication.palette()
        self._quiet = self._palette.color(QPalette.ColorRole.PlaceholderText)

    def _row_heading(self, line: int) -> str:
        if line >= len(self.order):
            return "+"
        if not self.names_rows:
            return str(line + 1)
        naming = [column for column in self.sheet.columns if column.key in self.table.naming]
        return " · ".join(self.sheet.shown(self.order[line], column)[:LONGEST_UNCUT] for column in naming)

    def _look(self, line: int, at: int) -> dict[int, Any]:
        row, column, palette = self.row_at(line), self.sheet.columns[at], self._palette
        quiet = self._quiet
        if row is None:
            return {Role.DisplayRole: "" if at else tr(self.table.add_prompt), Role.ForegroundRole: quiet}
        entered = self.sheet.shown(row, column)
        shown = entered or self.sheet.hint(row, column)
        fault = self.fault_at(line, at) if self.review.by_cell else ""
        is_quiet = not entered or (isinstance(column, TimeColumn) and shown == "0")
        return {
            Role.DisplayRole: shown,
            Role.TextAlignmentRole: _RIGHT if column.kind.shape == "number" else _LEFT,
            Role.ForegroundRole: quiet if is_quiet else None,
            Role.BackgroundRole: fault_background(palette) if fault else self._shade(row, column, palette),
            Role.DecorationRole: fault_icon() if fault else None,
            Role.ToolTipRole: tooltip(fault or (shown if len(shown) > LONGEST_UNCUT else "")),
        }

    def _shade(self, row: int, column: SheetColumn, palette: QPalette) -> QColor | None:
        seconds = self.sheet.value(row, column) if isinstance(column, TimeColumn) else None
        if not seconds:
            return None
        if seconds == NEVER:
            return palette.color(QPalette.ColorRole.Mid)
        if self._longest_time is None:
            times = {time for family in self.sheet.rows if family is not None for time in family.times}
            self._longest_time = max(times - {NEVER}, default=0)
        return shade(palette, seconds / max(self._longest_time, 1))

    def _arranged(self, sheet: Sheet) -> list[int]:
        rows = matching_rows(sheet, range(len(sheet.rows)), self._filter)
        if self._sort is None or self._sort[0] not in sheet.column_by_key:
            return rows
        return sorted_rows(sheet, rows, sheet.column_by_key[self._sort[0]], self._sort[1])

    def _show(self, sheet: Sheet, order: list[int]) -> None:
        """Grows or shrinks at the end, since a reset would lose the selection and the scroll position."""
        headings = [[column.heading(s.context.scale) for column in s.columns] for s in (self.sheet, sheet)]
        self.sheet, self.order, self._longest_time = sheet, order, None
        self._looks.clear()
        self._resize(0, len(order) + 1)
        self._resize(1, len(sheet.columns))
        if headings[0] != headings[1]:
            self.headerDataChanged.emit(_HORIZONTAL, 0, self._size[1] - 1)
            self.columns_changed.emit()
        self.redraw()

    def _resize(self, axis: int, count: int) -> None:
        old = self._size[axis]
        if count == old:
            return
        how = ("Insert" if count > old else "Remove") + ("Rows", "Columns")[axis]
        getattr(self, f"begin{how}")(ROOT, min(old, count), max(old, count) - 1)
        self._size = (self._size[0], count) if axis else (count, self._size[1])
        getattr(self, f"end{how}")()
        self.redraw_row_headings()
