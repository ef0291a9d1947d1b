"""The morning's changes in their groups, each with a box to take or decline it."""

from collections.abc import Sequence
from html import escape
from itertools import groupby

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QSignalBlocker, QSize, Qt, Signal
from PySide6.QtGui import QPainter, QPaintEvent, QPalette
from PySide6.QtWidgets import QStyledItemDelegate, QStyleOptionViewItem, QTreeWidget, QTreeWidgetItem

from core.daily.changes import GROUP_TITLES, Change, ChangeId, Group
from core.language import format_number, marked, tr, tr_count
from core.model import Issue
from gui.theme import warning_background

PASSED_OVER = "passed_over"
TITLES: dict[str, str] = dict([(PASSED_OVER, marked("Rows that could not be used")), *GROUP_TITLES.items()])
FOLDED = ("confirmed", "assumed", "finished", "again")  # What is routine.
CHECKED, UNCHECKED = Qt.CheckState.Checked, Qt.CheckState.Unchecked
MOST_SHOWN = 3_000  # In one group.


class ChangeList(QTreeWidget):
    overruled_changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.overruled: set[ChangeId] = set()
        self.empty_text = ""
        self._lines: dict[QTreeWidgetItem, Change] = {}
        self._members: dict[QTreeWidgetItem, list[Change]] = {}
        self._is_unfolded: dict[str, bool] = {}
        self.setHeaderLabels([tr("Order"), tr("Operation"), tr("What changes")])
        self.setUniformRowHeights(True)
        self.setAlternatingRowColors(True)
        self.setItemDelegate(_RoomyRows(self))
        self.setColumnWidth(0, 200)
        self.setColumnWidth(1, 140)
        self.itemChanged.connect(self._take_tick)

    def show_changes(self, changes: Sequence[Change], passed_over: Sequence[Issue]) -> None:
        """The scrolling, the current line and the folding stay."""
        top, current = (
            self.verticalScrollBar().value(),
            self._lines.get(self.currentItem() or QTreeWidgetItem()),
        )
        self._is_unfolded |= {
            item.data(0, Qt.ItemDataRole.UserRole): item.isExpanded() for item in self.headings()
        }
        with QSignalBlocker(self):
            self._lines, self._members = {}, {}
            self.clear()
            if passed_over:
                heading = self._heading(PASSED_OVER, len(passed_over))
                heading.setBackground(0, warning_background(self.palette()))
                for issue in passed_over[:MOST_SHOWN]:
                    self._line(heading, [str(issue)]).setFirstColumnSpanned(True)
            for group, members in groupby(changes, key=lambda change: change.group):
                self._add_group(group, list(members))
        if item := current and self.item_of(current.id):
            self.setCurrentItem(item)
        self.doItemsLayout()
        self.verticalScrollBar().setValue(top)

    def headings(self) -> list[QTreeWidgetItem]:
        return [item for row in range(self.topLevelItemCount()) if (item := self.topLevelItem(row))]

    def item_of(self, wanted: ChangeId) -> QTreeWidgetItem | None:
        return next((item for item, change in self._lines.items() if change.id == wanted), None)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.topLevelItemCount():
            with QPainter(self.viewport()) as painter:
                painter.setPen(self.palette().color(QPalette.ColorRole.PlaceholderText))
                painter.drawText(self.viewport().rect(), Qt.AlignmentFlag.AlignCenter, self.empty_text)

    def _add_group(self, group: Group, members: list[Change]) -> None:
        heading = self._heading(group, len(members))
        if group == "doubted":
            heading.setBackground(0, warning_background(self.palette()))
        for change in members[:MOST_SHOWN]:
            item = self._line(heading, [change.subject, change.operation, change.text])
            if change.is_usual is not None:
                self._lines[item] = change
                item.setCheckState(0, CHECKED if change.is_taken(self.overruled) else UNCHECKED)
        if len(members) > MOST_SHOWN:
            self._line(
                heading, [tr_count("… and {count} more", "… and {count} more", len(members) - MOST_SHOWN)]
            )
        if members[0].is_usual is not None:
            self._members[heading] = members
            taken = {change.is_taken(self.overruled) for change in members}
            state = (
                Qt.CheckState.PartiallyChecked if len(taken) > 1 else CHECKED if True in taken else UNCHECKED
            )
            heading.setCheckState(0, state)

    def _heading(self, key: str, count: int) -> QTreeWidgetItem:
        heading, font = QTreeWidgetItem(self, [f"{tr(TITLES[key])} ({format_number(count)})"]), self.font()
        font.setBold(True)
        heading.setFont(0, font)
        heading.setData(0, Qt.ItemDataRole.UserRole, key)
        heading.setFirstColumnSpanned(True)
        heading.setExpanded(self._is_unfolded.get(key, key not in FOLDED))
        return heading

    def _line(self, heading: QTreeWidgetItem, texts: list[str]) -> QTreeWidgetItem:
        item = QTreeWidgetItem(heading, [" ".join(text.split()) for text in texts])
        item.setToolTip(len(texts) - 1, f"<p>{escape(texts[-1])}</p>")
        return item

    def _take_tick(self, item: QTreeWidgetItem) -> None:
        is_taken = item.checkState(0) == CHECKED
        for change in self._members.get(item) or ([self._lines[item]] if item in self._lines else []):
            (self.overruled.discard if is_taken == change.is_usual else self.overruled.add)(change.id)
        self.overruled_changed.emit()


class _RoomyRows(QStyledItemDelegate):
    def sizeHint(self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex) -> QSize:
        return super().sizeHint(option, index) + QSize(0, 5)
