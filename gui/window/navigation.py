"""The list of pages at the left of the window."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QRect, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QPalette
from PySide6.QtWidgets import (
    QFrame,
    QListWidget,
    QListWidgetItem,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from core.language import tr, tr_count
from gui.icons import icon

KEY, ISSUES = Qt.ItemDataRole.UserRole, Qt.ItemDataRole.UserRole + 1
BADGE_COLOUR, BADGE_WIDTH = "#c43d1b", 26
SIDE_MARGINS, WIDEST = 8, 260


class Page(NamedTuple):
    key: str
    title: str
    icon: str
    issues: int = 0


class Navigation(QListWidget):
    page_chosen = Signal(str)

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setAccessibleName(tr("Pages"))
        self.setIconSize(QSize(18, 18))
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setItemDelegate(_Rows(self))
        self.viewport().setAutoFillBackground(False)
        self.setViewportMargins(6, 2, 2, 0)
        self.current_key = ""
        self.currentRowChanged.connect(self._choose)

    def set_pages(self, groups: Mapping[str, Sequence[Page]]) -> None:
        self.blockSignals(True)
        self.clear()
        for heading, pages in groups.items():
            self._add_heading(heading)
            for page in pages:
                item = QListWidgetItem(icon(page.icon), page.title, self)
                item.setData(KEY, page.key)
                item.setData(ISSUES, page.issues)
                item.setToolTip(
                    tr_count("{count} issue", "{count} issues", page.issues) if page.issues else ""
                )
        self.blockSignals(False)
        self.setMinimumWidth(min(self.sizeHintForColumn(0) + SIDE_MARGINS, WIDEST))
        self.mark(self.current_key)

    def item_of(self, key: str) -> QListWidgetItem | None:
        return next((item for row in range(self.count()) if (item := self.item(row)).data(KEY) == key), None)

    def mark(self, key: str) -> None:
        self.current_key = key
        if item := self.item_of(key):
            self.setCurrentItem(item)

    def _add_heading(self, text: str) -> None:
        item = QListWidgetItem(text.upper(), self)
        item.setFlags(Qt.ItemFlag.NoItemFlags)
        font = self.font()
        font.setBold(True)
        font.setPointSizeF(font.pointSizeF() * 0.85)
        item.setFont(font)

    def _choose(self, row: int) -> None:
        if row >= 0 and (key := self.item(row).data(KEY)) and key != self.current_key:
            self.current_key = key
            self.page_chosen.emit(key)


class _Rows(QStyledItemDelegate):
    """Roomy rows, with each page's count of issues."""

    def sizeHint(self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex) -> QSize:
        return super().sizeHint(option, index) + QSize(BADGE_WIDTH, 10)

    def paint(
        self, painter: QPainter, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex
    ) -> None:
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(Qt.PenStyle.NoPen)
        inner = QStyleOptionViewItem(option)
        inner.rect = option.rect.adjusted(5, 0, 0, 0)
        inner.state &= ~(QStyle.StateFlag.State_HasFocus | QStyle.StateFlag.State_MouseOver)
        if option.state & QStyle.StateFlag.State_Selected:
            painter.setBrush(option.palette.highlight())
            painter.drawRoundedRect(option.rect.adjusted(0, 1, 0, -1), 5, 5)
        inner.palette.setColor(QPalette.ColorRole.Highlight, Qt.GlobalColor.transparent)
        super().paint(painter, inner, index)
        if count := index.data(ISSUES):
            _paint_badge(painter, option.rect, count)
        painter.restore()


def _paint_badge(painter: QPainter, row: QRect, count: int) -> None:
    badge = QRectF(row.right() - BADGE_WIDTH - 4, row.center().y() - 7, BADGE_WIDTH, 16)
    painter.setBrush(QColor(BADGE_COLOUR))
    painter.drawRoundedRect(badge, 8, 8)
    painter.setPen(QColor("white"))
    painter.drawText(badge, Qt.AlignmentFlag.AlignCenter, str(count) if count < 100 else "99+")
