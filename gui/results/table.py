"""A read-only, sortable table whose cells are only worded when they come into view."""

import re
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QItemSelection, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence, QPainter, QPaintEvent, QPalette
from PySide6.QtWidgets import QApplication, QTableView, QWidget

from core.io.natural_order import in_natural_order
from core.io.time_words import TimeWords
from core.model.arrays import Flags, Floats, Ints
from gui.charts.drawing.ink import ink_of
from gui.charts.drawing.shapes import CENTRE, LEFT, RIGHT

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
WIDEST_COLUMN, WIDEST_LAST_COLUMN = 260, 480
FIRST_SAMPLE, LATER_SAMPLE = 40, 8  # Rows that size the columns. A solve refills a table many times a second.
CELL_MARGINS, SORT_SIGN_WIDTH = 10, 18
_TOP = QModelIndex()


class Column(NamedTuple):
    """Its functions are of items: the numbers of whatever the table lists, such as bars or orders."""

    title: str
    text: Callable[[int], str]
    sort_keys: Callable[[], Ints | Floats]
    is_right_aligned: bool = False
    alarms: Flags | None = None
    longest: str = ""  # A text to leave room for, even if no sampled row has it.

    def padded(self, text: str) -> str:
        """So that a number does not touch the name in the next column."""
        return f"{text}\N{EN SPACE}" if text and self.is_right_aligned else text


def name_column(title: str, names: Sequence[str], of_item: Ints | None = None) -> Column:
    """`of_item` gives each item's place in `names`."""
    index = np.arange(len(names)) if of_item is None else of_item
    longest = max(names, key=len, default="")
    return Column(
        title, lambda item: names[index[item]], lambda: _natural_ranks(names)[index], longest=longest
    )


def number_column(
    title: str, values: Floats, text: Callable[[float], str], alarms: Flags | None = None
) -> Column:
    """NaN is an empty cell."""
    return Column(
        title, lambda item: "" if np.isnan(values[item]) else text(values[item]), lambda: values, True, alarms
    )


def span_column(
    title: str, seconds: Floats, words: TimeWords, alarms: Flags | None = None, beside: Sequence[Floats] = ()
) -> Column:
    """Lengths of time, all in one unit, which also suits the columns `beside` it."""
    return number_column(title, seconds, words.column_text(np.concatenate([seconds, *beside])), alarms)


def _natural_ranks(names: Sequence[str]) -> Ints:
    rank = {name: place for place, name in enumerate(in_natural_order(names))}
    return np.array([rank[name] for name in names], dtype=np.int64)


class _Model(QAbstractTableModel):
    def __init__(self, table: QWidget) -> None:
        super().__init__(table)
        self.columns: list[Column] = []
        self.items: Ints = np.zeros(0, dtype=np.int64)
        self._table = table

    def rowCount(self, parent: Index = _TOP) -> int:
        return len(self.items)

    def columnCount(self, parent: Index = _TOP) -> int:
        return len(self.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation != Qt.Orientation.Horizontal or section >= len(self.columns):
            return None
        if role == Role.TextAlignmentRole:
            return RIGHT if self.columns[section].is_right_aligned else LEFT
        column = self.columns[section]
        return column.padded(column.title) if role == Role.DisplayRole else None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role not in _ROLES:
            return None
        column, item = self.columns[index.column()], int(self.items[index.row()])
        if role == Role.DisplayRole:
            return column.padded(column.text(item))
        if role == Role.TextAlignmentRole:
            return RIGHT if column.is_right_aligned else LEFT
        is_alarm = column.alarms is not None and column.alarms[item]
        return ink_of(self._table).late if is_alarm else None


_ROLES = frozenset(map(int, (Role.DisplayRole, Role.TextAlignmentRole, Role.ForegroundRole)))


class ResultTable(QTableView):
    item_picked = Signal(int)
    filled = Signal()

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.empty_text = ""
        self._model = _Model(self)
        self._given: Ints = self._model.items
        self.chosen: int | None = None
        self._is_quiet = False
        self._needed_widths: dict[tuple[int, str], int] = {}  # By each column's place and title.
        self.setModel(self._model)
        self.setSelectionBehavior(self.SelectionBehavior.SelectRows)
        self.setAlternatingRowColors(True)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setFrameShape(self.Shape.NoFrame)
        self.setHorizontalScrollMode(self.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        header = self.horizontalHeader()
        header.setHighlightSections(False)
        header.setSortIndicatorShown(True)
        header.setSortIndicatorClearable(True)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.sortIndicatorChanged.connect(self._resort)

    @property
    def items(self) -> Ints:
        """From top to bottom."""
        return self._model.items

    def fill(self, columns: list[Column], items: Ints | Sequence[int]) -> None:
        """The items stand in this order until the planner sorts them. Their sorting and scrolling stay."""
        titles = [column.title for column in columns]
        if columns and self._model.columns and titles != [column.title for column in self._model.columns]:
            self.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        # The view forgets the widths of columns that have gone.
        kept = set(enumerate(titles))
        self._needed_widths = {key: width for key, width in self._needed_widths.items() if key in kept}
        self._given = np.asarray(items, dtype=np.int64)
        self._arrange(columns)
        if len(self._given):
            self._size_columns()
        self.filled.emit()

    def choose(self, item: int | None, scroll: bool = True) -> None:
        """Select an item's row without reporting it as picked."""
        self.chosen = item
        rows = np.flatnonzero(self.items == item).tolist()
        if rows and self.selectionModel().isRowSelected(rows[0]):
            return
        self._is_quiet = True
        self.setAutoScroll(False)
        self.clearSelection()
        if rows:
            flags = self.selectionModel().SelectionFlag
            self.selectionModel().setCurrentIndex(
                self._model.index(rows[0], 0), flags.ClearAndSelect | flags.Rows
            )
            if scroll:
                self.scrollTo(self._model.index(rows[0], max(0, self.columnAt(0))))
        self.setAutoScroll(True)
        self._is_quiet = False

    def row_texts(self, row: int) -> list[str]:
        return [column.text(int(self.items[row])) for column in self._model.columns]

    def selectionChanged(self, selected: QItemSelection, deselected: QItemSelection) -> None:
        super().selectionChanged(selected, deselected)
        row = self.currentIndex().row()
        if not self._is_quiet and row >= 0 and self.selectionModel().isRowSelected(row):
            self.chosen = int(self.items[row])
            self.item_picked.emit(self.chosen)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        else:
            super().keyPressEvent(event)

    def copy(self) -> None:
        """The selected rows under their headers, as a spreadsheet pastes them."""
        selection = self.selectionModel().selection()
        parts = map(selection.at, range(selection.count()))
        rows = sorted({row for part in parts for row in range(part.top(), part.bottom() + 1)})
        lines = [[column.title for column in self._model.columns], *map(self.row_texts, rows)]
        QApplication.clipboard().setText(copied_text(lines))

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not len(self.items):
            with QPainter(self.viewport()) as painter:
                painter.setPen(self.palette().color(QPalette.ColorRole.PlaceholderText))
                painter.drawText(self.viewport().rect(), CENTRE, self.empty_text)

    def _resort(self) -> None:
        self._arrange(self._model.columns)
        if len(self.items):
            self._size_columns()

    def _arrange(self, columns: list[Column]) -> None:
        header, items = self.horizontalHeader(), self._given
        if 0 <= header.sortIndicatorSection() < len(columns):
            keys = columns[header.sortIndicatorSection()].sort_keys()[items]
            is_rising = header.sortIndicatorOrder() == Qt.SortOrder.AscendingOrder
            items = items[np.argsort(keys if is_rising else -keys, kind="stable")]
        self._is_quiet = True
        self._model.beginResetModel()
        self._model.columns, self._model.items = columns, items
        self._model.endResetModel()
        header.setVisible(len(items) > 0)
        self._is_quiet = False
        self.choose(self.chosen, scroll=False)

    def _size_columns(self) -> None:
        """A column only grows, and only for a longer text than before, so the planner's own widths last."""
        before, self._needed_widths = self._needed_widths, {}
        count = LATER_SAMPLE if before else FIRST_SAMPLE
        metrics, sample = self.fontMetrics(), self.items[:: len(self.items) // count + 1].tolist()
        for number, column in enumerate(self._model.columns):
            texts = (column.longest, *map(column.text, sample))
            widest = max(metrics.horizontalAdvance(column.padded(text)) for text in texts)
            title = metrics.horizontalAdvance(column.padded(column.title))
            title += SORT_SIGN_WIDTH * (number == self.horizontalHeader().sortIndicatorSection())
            most = WIDEST_LAST_COLUMN if column is self._model.columns[-1] else WIDEST_COLUMN
            needed = max(min(widest + CELL_MARGINS, most), min(title + CELL_MARGINS, WIDEST_LAST_COLUMN))
            earlier = before.get((number, column.title), 0)
            self._needed_widths[number, column.title] = max(needed, earlier)
            if needed > earlier:
                self.setColumnWidth(number, max(needed, self.columnWidth(number)) if earlier else needed)


def copied_text(lines: Sequence[Sequence[str]]) -> str:
    return "".join("\t".join(map(_as_text, line)) + "\n" for line in lines)


def _as_text(cell: str) -> str:
    """A spreadsheet would take a name such as =1+1 for a formula."""
    cell = re.sub(r"[\t\r\n]", " ", cell)
    return f"'{cell}" if re.match(r'[=+@"]|-(?![\d.,]+( \w+)?$)', cell) else cell
