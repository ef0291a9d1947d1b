"""The manual, read from the files that come with the program."""

from importlib.metadata import version
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QImage, QKeySequence, QShortcut, QTextCursor, QTextDocument, QTextTable
from PySide6.QtWidgets import QDialog, QHBoxLayout, QLineEdit, QPushButton, QTextBrowser, QVBoxLayout, QWidget

import resources
from gui.error_log import log_path
from gui.icons import icon
from gui.messages import show_notice

PICTURE_WIDTH = 760


def manual_folder() -> Path:
    """A wheel or a bundle has the manual among its resources; a checkout has it at its root."""
    packaged = Path(resources.__file__).parent / "docs"
    return packaged if packaged.is_dir() else packaged.parents[1] / "docs"


def show_guide(parent: QWidget) -> None:
    guide = parent.findChild(GuideWindow) or GuideWindow(parent)
    guide.show()
    guide.raise_()


def show_about(parent: QWidget) -> None:
    lines = [
        "Plans a shop floor from the spreadsheet that you already keep. It opens no network connection.",
        "Built with Qt for Python (LGPL), pyqtgraph, numba and OR-Tools.",
        f"Errors are logged in {log_path()}",
    ]
    show_notice(parent, f"Linewright {version('linewright')}", lines)


class GuideWindow(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.resize(860, 640)
        self.browser = _Browser()
        self.search = QLineEdit(placeholderText="Find on this page", clearButtonEnabled=True)
        self.search.returnPressed.connect(self._find_next)
        QShortcut(QKeySequence.StandardKey.Find, self).activated.connect(self.search.setFocus)
        back = self.back = QPushButton(icon("arrow-left"), "Back", autoDefault=False)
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
        self.browser.setSource(QUrl.fromLocalFile(manual_folder() / "guide.md"))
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
        picture = QImage(str(manual_folder() / QUrl(name).fileName()))
        if picture.width() <= PICTURE_WIDTH:
            return picture
        return picture.scaledToWidth(PICTURE_WIDTH, Qt.TransformationMode.SmoothTransformation)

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
