"""What the window shows while no project is open."""

from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QRect, QSize, Qt, Signal
from PySide6.QtGui import QFont, QPainter, QPaintEvent, QPalette
from PySide6.QtWidgets import (
    QAbstractButton,
    QFrame,
    QGridLayout,
    QHBoxLayout,
    QLabel,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QVBoxLayout,
    QWidget,
)

from core.language import tr
from gui.icons import application_icon, icon
from gui.project.recent import recent_files
from gui.window.primary_button import PrimaryButton
from resources.catalog import EXAMPLES, TEMPLATES, Entry

Role = QPalette.ColorRole

WIDEST = 1280
MOST_CARDS = 7


class StartPage(QScrollArea):
    import_wanted = Signal()
    open_wanted = Signal()
    guide_wanted = Signal()
    entry_chosen = Signal(object)
    file_chosen = Signal(object)

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent, widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.refresh()

    def refresh(self) -> None:
        columns = QHBoxLayout()
        columns.setSpacing(20)
        columns.addLayout(_column(tr("Try an example"), map(self._entry_card, EXAMPLES), across=2), 2)
        columns.addLayout(_column(tr("Start from a template"), map(self._entry_card, TEMPLATES)), 1)
        recent = [self._file_card(path) for path in recent_files()[:MOST_CARDS]]
        columns.addLayout(
            _column(tr("Recent files"), recent or [_quiet(tr("Files that you open or save appear here."))]), 1
        )
        content = QWidget(maximumWidth=WIDEST)
        column = QVBoxLayout(content)
        column.setSpacing(16)
        column.addLayout(self._welcome())
        column.addLayout(columns)
        page = QWidget()
        centred = QHBoxLayout(page)
        centred.addWidget(content, 1, Qt.AlignmentFlag.AlignVCenter)
        if old := self.takeWidget():
            old.deleteLater()  # One of its cards may be in the middle of its click.
        self.setWidget(page)

    def _welcome(self) -> QHBoxLayout:
        words = QVBoxLayout()
        words.setSpacing(0)
        words.addWidget(_heading("Linewright", 2.2))
        words.addWidget(
            _quiet(tr("Open the spreadsheet that you already keep, press Plan, and export the schedule."))
        )
        row = QHBoxLayout()
        row.setSpacing(10)
        row.addWidget(QLabel(pixmap=application_icon().pixmap(QSize(60, 60), self.devicePixelRatio())))
        row.addLayout(words, 1)
        for button, signal in (
            (PrimaryButton(tr("Import my spreadsheet…"), "file-import-outline"), self.import_wanted),
            (QPushButton(icon("folder-open-outline"), tr("Open…")), self.open_wanted),
            (QPushButton(icon("help-circle-outline"), tr("Guide")), self.guide_wanted),
        ):
            button.setMinimumSize(button.sizeHint().width() + 16, 38)
            button.clicked.connect(signal)
            row.addWidget(button)
        return row

    def _entry_card(self, entry: Entry) -> "Card":
        return Card(tr(entry.title), tr(entry.description), partial(self.entry_chosen.emit, entry))

    def _file_card(self, path: Path) -> "Card":
        return Card(path.name, str(path.parent), partial(self.file_chosen.emit, path), is_file=True)


class Card(QAbstractButton):
    """A title and a few words that open something with one click."""

    MARGIN = 12

    def __init__(
        self, title: str, description: str, chosen: Callable[[], None], is_file: bool = False
    ) -> None:
        """A file's folder is cut to one line. Any other description is shown whole."""
        super().__init__()
        self._is_file = is_file
        self.setObjectName(title)
        self.setAccessibleName(title)
        self.setAccessibleDescription(description)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.setMinimumSize(220, 3 * self.fontMetrics().lineSpacing() + self.MARGIN)
        policy = QSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Preferred)
        policy.setHeightForWidth(True)
        self.setSizePolicy(policy)
        self.clicked.connect(lambda: chosen())

    def sizeHint(self) -> QSize:
        return self.minimumSize()

    def heightForWidth(self, width: int) -> int:
        _, height = self._description(width - 2 * self.MARGIN)
        return max(self.minimumHeight(), self.fontMetrics().lineSpacing() + height + self.MARGIN)

    def _description(self, width: int) -> tuple[str, int]:
        """With the height that it takes."""
        words, metrics = self.accessibleDescription(), self.fontMetrics()
        if self._is_file:
            return metrics.elidedText(words, Qt.TextElideMode.ElideMiddle, width), metrics.lineSpacing()
        return words, metrics.boundingRect(QRect(0, 0, width, 0), Qt.TextFlag.TextWordWrap, words).height()

    def paintEvent(self, event: QPaintEvent) -> None:
        palette, line = self.palette(), self.fontMetrics().lineSpacing()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(
                palette.color(Role.Highlight if self.underMouse() or self.hasFocus() else Role.Mid)
            )
            painter.setBrush(palette.color(Role.AlternateBase if self.isDown() else Role.Base))
            painter.drawRoundedRect(self.rect().toRectF().adjusted(0.5, 0.5, -0.5, -0.5), 6, 6)
            width, flags = self.width() - 2 * self.MARGIN, Qt.TextFlag.TextWordWrap
            words, height = self._description(width)
            top = (self.height() - line - height) // 2
            painter.setPen(palette.color(Role.PlaceholderText))
            painter.drawText(QRect(self.MARGIN, top + line + 1, width, height), flags, words)
            painter.setPen(palette.color(Role.Text))
            painter.setFont(_bold(self.font()))
            title = painter.fontMetrics().elidedText(
                self.accessibleName(), Qt.TextElideMode.ElideMiddle, width
            )
            painter.drawText(QRect(self.MARGIN, top - 1, width, line), 0, title)


def _column(title: str, widgets: Iterable[QWidget], across: int = 1) -> QVBoxLayout:
    column, grid = QVBoxLayout(), QGridLayout()
    column.setSpacing(6)
    for number, widget in enumerate(widgets):
        grid.addWidget(widget, *divmod(number, across))
    column.addWidget(_heading(title, 1.2))
    column.addLayout(grid)
    column.addStretch()
    return column


def _heading(text: str, scale: float) -> QLabel:
    label = QLabel(text)
    label.setFont(_bold(label.font(), scale))
    return label


def _quiet(text: str) -> QLabel:
    label = QLabel(text, wordWrap=True)
    label.setForegroundRole(Role.PlaceholderText)
    return label


def _bold(font: QFont, scale: float = 1) -> QFont:
    font.setBold(True)
    font.setPointSizeF(font.pointSizeF() * scale)
    return font
