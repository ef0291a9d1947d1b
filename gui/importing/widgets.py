"""Small widgets that the importer's dialogs share. All show the planner's text as it is."""

from collections.abc import Callable, Mapping, Sequence
from html import escape

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor, QPalette, QWheelEvent
from PySide6.QtWidgets import QComboBox, QHeaderView, QLabel, QTableView, QWidget

from core.language import tr
from gui.theme import is_dark, warning_background

Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()
_WIDEST_COLUMN = 420


class Picker(QComboBox):
    """Tells `on_pick` of a value that the planner picks, and of no other change."""

    def __init__(
        self,
        name: str,
        words: Mapping[str, str],
        value: str | None,
        on_pick: Callable[[str], object],
        can_shrink: bool = False,
    ) -> None:
        super().__init__(placeholderText=tr("Choose…"), maxVisibleItems=24)
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        for key, text in words.items():
            self.addItem(text, key)
        self.setCurrentIndex(self.findData(value))
        self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 30)
        if can_shrink:  # Otherwise one long entry makes its whole panel wider.
            self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.activated.connect(lambda index: on_pick(self.itemData(index)))

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # Scrolling past a column must not change how it is read.


class ListView(QTableView):
    """Rows of text. The last column takes the remaining width, and wraps."""

    def __init__(self, headers: Sequence[str], parent: QWidget | None = None) -> None:
        super().__init__(parent, showGrid=False)
        self.setAlternatingRowColors(True)
        self.lines = _Lines(headers, self)
        self.setModel(self.lines)
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(self.fontMetrics().lineSpacing())
        self.horizontalHeader().setStretchLastSection(True)
        self.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setTabKeyNavigation(False)

    def show_rows(self, rows: Sequence[Sequence[str]]) -> None:
        self.lines.replace(rows)
        # Measuring every row of a long list would hold up the window.
        mode = QHeaderView.ResizeMode.ResizeToContents if len(rows) <= 300 else QHeaderView.ResizeMode.Fixed
        self.verticalHeader().setSectionResizeMode(mode)
        for column in range(self.lines.columnCount() - 1):
            self.resizeColumnToContents(column)
            self.setColumnWidth(column, min(self.columnWidth(column) + 16, _WIDEST_COLUMN))


class _Lines(QAbstractTableModel):
    def __init__(self, headers: Sequence[str], parent: QWidget) -> None:
        super().__init__(parent)
        self._headers = headers
        self.rows: Sequence[Sequence[str]] = ()

    def replace(self, rows: Sequence[Sequence[str]]) -> None:
        self.beginResetModel()
        self.rows = rows
        self.endResetModel()

    def rowCount(self, parent: Index = _ROOT) -> int:
        return len(self.rows)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return len(self._headers)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> str | None:
        return self.rows[index.row()][index.column()] if role == Qt.ItemDataRole.DisplayRole else None

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole
    ) -> str | None:
        is_title = role == Qt.ItemDataRole.DisplayRole and orientation == Qt.Orientation.Horizontal
        return self._headers[section] if is_title else None


def translated(words: Mapping[str, str]) -> dict[str, str]:
    """A table of marked texts, ready for a `Picker`."""
    return {key: tr(text) for key, text in words.items()}


def plain_label(text: str = "", is_bold: bool = False) -> QLabel:
    label = QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=True)
    font = label.font()
    font.setBold(is_bold)
    label.setFont(font)
    return label


def quiet_label(text: str = "") -> QLabel:
    label = plain_label(text)
    label.setForegroundRole(QPalette.ColorRole.PlaceholderText)
    return label


def tint(widget: QWidget, colour: QColor | None) -> None:
    """Gives the widget a background of its own, or with None takes it away."""
    palette = widget.palette()
    if colour is not None:
        palette.setColor(QPalette.ColorRole.Window, colour)
    widget.setPalette(palette)
    widget.setAutoFillBackground(colour is not None)


def as_tip(text: str) -> str:
    """Qt wraps a tip only if it is HTML, in which the planner's text must be escaped."""
    return f"<p>{escape(text)}</p>" if text else ""


def mark_as_guess(picker: QComboBox, is_guess: bool = True) -> None:
    """A guess is slanted and tinted, so that it is not taken for an answer."""
    font, palette = picker.font(), QPalette()
    font.setItalic(is_guess)
    if is_guess:
        palette.setColor(QPalette.ColorRole.Button, warning_background(palette))
    picker.setFont(font)
    picker.setPalette(palette)


def error_background(palette: QPalette) -> QColor:
    return QColor("#6b2a2a" if is_dark(palette) else "#fbd9d7")


def new_background(palette: QPalette) -> QColor:
    return QColor("#1f3a56" if is_dark(palette) else "#e1eefb")
