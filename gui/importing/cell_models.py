"""The cells of a table for a view: as a step left them, or as they were understood."""

from collections.abc import Collection, Sequence
from typing import Literal, NamedTuple

from PySide6.QtCore import QAbstractTableModel, QModelIndex, Qt
from PySide6.QtGui import QFont, QPalette

from core.cells.values.cell import Cell
from core.cells.values.ids import text_of
from core.io.importing.steps import Fault, Frame
from core.io.importing.tables.table import Column, Table
from core.language import tr
from gui.importing.widgets import Index, as_tip, error_background, new_background

Role = Qt.ItemDataRole
_ROOT = QModelIndex()
_LONGEST_TEXT = 200


class Look(NamedTuple):
    text: str
    style: Literal["plain", "new", "unused", "left out", "faulty"] = "plain"
    tip: str = ""


class Cells(QAbstractTableModel):
    def __init__(self, headers: Sequence[str] = (), count: int = 0) -> None:
        super().__init__()
        self.headers, self._count = headers, count

    def look(self, row: int, column: int) -> Look:
        raise NotImplementedError

    def row_in_file(self, row: int) -> int:
        raise NotImplementedError

    def rowCount(self, parent: Index = _ROOT) -> int:
        return self._count

    def columnCount(self, parent: Index = _ROOT) -> int:
        return len(self.headers)

    def data(self, index: Index, role: int = Role.DisplayRole) -> object:
        if role not in (
            Role.DisplayRole,
            Role.ToolTipRole,
            Role.BackgroundRole,
            Role.ForegroundRole,
            Role.FontRole,
        ):
            return None
        text, style, tip = self.look(index.row(), index.column())
        if role == Role.DisplayRole:
            return text[:_LONGEST_TEXT]
        if role == Role.ToolTipRole:
            return as_tip(tip)
        if role == Role.BackgroundRole and style in ("faulty", "new"):
            return (error_background if style == "faulty" else new_background)(QPalette())
        if role == Role.ForegroundRole and style in ("unused", "left out"):
            return QPalette().color(QPalette.ColorRole.PlaceholderText)
        if role == Role.FontRole and style == "left out":
            (font := QFont()).setStrikeOut(True)
            return font
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> object:
        if role != Role.DisplayRole:
            return None
        return (
            self.headers[section] if orientation == Qt.Orientation.Horizontal else self.row_in_file(section)
        )


class FrameCells(Cells):
    def __init__(self, frame: Frame, new: Collection[str] = ()) -> None:
        super().__init__(frame.headers, len(frame))
        self._frame, self._new = frame, new

    def look(self, row: int, column: int) -> Look:
        header = self.headers[column]
        cell = self._frame.taken(row, header).value
        if isinstance(cell, Fault):
            return Look(tr("Error"), "faulty", str(cell.issue))
        return Look(_text(cell), "new" if header in self._new else "plain", self._frame.place(row, header))

    def row_in_file(self, row: int) -> int:
        return self._frame.taken(row, self.headers[0]).row + 1


class ReadCells(Cells):
    """A table may be read in several ways at once, as orders and as routings for example."""

    def __init__(self, tables: Sequence[Table], columns: Sequence[Column], in_doubt: Collection[int]) -> None:
        """The columns `in_doubt` are shown as written: an answer that stands in must not look like a fact."""
        self._in_doubt = in_doubt
        self._tables, self._columns, self._sheet = tables, columns, tables[0].sheet
        self._top = tables[0].header_row + 1
        self._left_out = {row: reason for table in tables for row, reason in table.left_out.items()}
        super().__init__([column.label for column in columns], len(self._sheet.rows) - self._top)

    def look(self, row: int, column: int) -> Look:
        row, own = row + self._top, self._columns[column]
        cell, at = self._sheet.rows[row][own.index], (row, own.index)
        if isinstance(cell, Fault):
            return Look(tr("Error"), "faulty" if own.meaning else "unused", str(cell.issue))
        written = _text(cell)
        if own.index in self._in_doubt:
            return Look(
                written,
                tip=tr("This column is shown as it is in the file, until you answer the question about it."),
            )
        read = next((table.shown[at] for table in self._tables if at in table.shown), written)
        if any(at in table.faulty for table in self._tables):
            return Look(read, "faulty", tr("See the list of errors below."))
        if row in self._left_out:
            return Look(read, "left out", tr("Left out: {reason}", reason=self._left_out[row]))
        if not own.meaning:
            return Look(read, "unused", tr("Not used for planning"))
        return Look(read, tip=tr("In the table: {value}", value=written) if read != written else "")

    def row_in_file(self, row: int) -> int:
        return self._sheet.origin(row + self._top, 0).row + 1


def _text(cell: Cell) -> str:
    """A calculated number is shown without its last digits."""
    return text_of(float(f"{cell:.7g}") if isinstance(cell, float) and cell % 1 else cell)
