"""The manual, read from the files that come with the program."""

from importlib.metadata import version
from pathlib import Path
from typing import Any

from PySide6.QtCore import QSize, Qt, QUrl
from PySide6.QtGui import QImage, QKeySequence, QShortcut, QTextCursor, QTextDocument, QTextTable
from PySide6.QtWidgets import QDialog, QHBoxLayout, QLineEdit, QPushButton, QTextBrowser, QVBoxLayout, QWidget

import resources
from core.language import current_language, listed, tr, tr_as
from gui.error_log import log_path
from gui.icons import icon
from gui.messages import show_notice

USUAL_SIZE = QSize(1100, 680)
BESIDE_A_PICTURE = 100  # Pixels, for the margins and the scroll bar.
LIBRARIES = ("Qt for Python (LGPL)", "pyqtgraph", "numba", "OR-Tools", "Babel")


def manual_folder() -> Path:
    """A wheel or a bundle has the manual among its resources; a checkout has it at its root."""
    packaged = Path(resources.__file__).parent / "docs"
    return packaged if packaged.is_dir() else packaged.parents[1] / "docs"


def guide_path() -> Path:
    """In the window's language, if the guide has been translated into it."""
    translated = manual_folder() / f"guide.{current_language().code}.md"
    return translated if translated.is_file() else manual_folder() / "guide.md"


def show_guide(parent: QWidget) -> None:
    guide = parent.findChild(GuideWindow) or GuideWindow(parent)
    guide.show()
    guide.raise_()


def show_about(parent: QWidget) -> None:
    lines = [
        tr(
            "Linewright plans production from the spreadsheet that you already keep. "
            "It opens no network connection."
        ),
        tr("It is built with these libraries: {libraries}.", libraries=listed(LIBRARIES)),
        tr("Errors are logged in {path}", path=log_path()),
    ]
    show_notice(parent, f"Linewright {version('linewright')}", lines)


class GuideWindow(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.resize(USUAL_SIZE.boundedTo(self.screen().availableSize()))
        self.browser = _Browser()
        self.search = QLineEdit(placeholderText=tr("Find on this page"), clearButtonEnabled=True)
        self.search.returnPressed.connect(self._find_next)
        QShortcut(QKeySequence.StandardKey.Find, self).activated.connect(self.search.setFocus)
        back = self.back = QPushButton(
            icon("arrow-left"), tr_as("to the page before", "Back"), autoDefault=False
        )
        back.setEnabled(False)
        back.clicked.connect(self.browser.backward)
        self.browser.backwardAvailable.connect(back.setEnabled)
        row = QHBoxLayout()
        row.addWidget(back)
        row.addStretch(1)
        row.addWidget(self.search, 1)
        column = QVBoxLayout(self)
        column.addLayout(row)
        column.addWidget(self.browser)
        self.browser.sourceChanged.connect(self._name_page)
        self.browser.setSource(QUrl.fromLocalFile(guide_path()))
        self.browser.setFocus()

    def _name_page(self) -> None:
        self.setWindowTitle(f"{self.browser.document().begin().text()} – Linewright")

    def _find_next(self) -> None:
        if not self.browser.find(self.search.text()):
            self.browser.moveCursor(QTextCursor.MoveOperation.Start)
            self.browser.find(self.search.text())


class _Browser(QTextBrowser):
    """Follows links between the manual's pages, and no others."""

    def __init__(self) -> None:
        super().__init__(openLinks=False)
        self.document().setDocumentMargin(24)
        self.zoomIn(1)
        self.anchorClicked.connect(self._follow)
        self.sourceChanged.connect(self._tidy)

    def loadResource(self, kind: int, name: QUrl | str) -> Any:
        if kind != QTextDocument.ResourceType.ImageResource.value:
            return super().loadResource(kind, name)
        folder = QUrl.fromLocalFile(f"{manual_folder()}/")
        picture = QImage(folder.resolved(QUrl(name)).toLocalFile())
        room = self.window().width() - BESIDE_A_PICTURE
        if picture.width() <= room:
            return picture
        return picture.scaledToWidth(room, Qt.TransformationMode.SmoothTransformation)

    def _follow(self, link: QUrl) -> None:
        target = self.source().resolved(link)
        if target.isLocalFile() and target.path().endswith(".md") and Path(target.toLocalFile()).is_file():
            self.setSource(target)

    def _tidy(self) -> None:
        """Qt sets Markdown very tightly."""
        block = self.document().begin()
        while block.isValid():
            if (shape := block.blockFormat()).headingLevel() > 1:
                shape.setTopMargin(22)
                shape.setBottomMargin(6)
                QTextCursor(block).setBlockFormat(shape)
            block = block.next()
        for frame in self.document().rootFrame().childFrames():
            if isinstance(frame, QTextTable):
                table = frame.format()
                table.setCellPadding(5)
                table.setBorderCollapse(True)
                frame.setFormat(table)
        # Qt lays out a long page in portions, and would skip the text between the formats just changed.
        self.document().markContentsDirty(0, self.document().characterCount())
