"""Every text of a screen: what is drawn, and what its widgets hold for later."""

from xml.etree import ElementTree

from PySide6.QtCore import QBuffer, QSize, Qt
from PySide6.QtGui import QAction
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtWidgets import QAbstractItemView, QComboBox, QHeaderView, QTabBar, QTextEdit, QWidget

PROPERTIES = (
    "text", "title", "windowTitle", "toolTip", "statusTip", "placeholderText", "accessibleName", "prefix",
    "suffix", "specialValueText",
)  # fmt: skip
ROLES = (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.ToolTipRole)
MOST_ROWS = 40


def drawn_texts(draw):
    """`draw` takes a paint device. Drawing to SVG keeps each text as text."""
    buffer, device = QBuffer(), QSvgGenerator()
    device.setOutputDevice(buffer)
    device.setSize(QSize(1366, 768))
    draw(device)
    texts = ElementTree.fromstring(buffer.data().data()).iter("{http://www.w3.org/2000/svg}text")
    return [element.text for element in texts if element.text]


def held_texts(widget):
    for part in (widget, *widget.findChildren(QWidget), *widget.findChildren(QAction)):
        yield from (text for name in PROPERTIES if isinstance(text := part.property(name), str) and text)
        if isinstance(part, QTabBar):
            for tab in range(part.count()):
                yield from (part.tabText(tab), part.tabToolTip(tab))
        elif isinstance(part, QTextEdit):
            yield part.toPlainText()
        elif isinstance(part, QComboBox):
            yield from _model_texts(part.model())
        elif isinstance(part, QHeaderView):
            yield from _header_texts(part)
        elif isinstance(part, QAbstractItemView) and part.isVisible():
            yield from _model_texts(part.model())


def _header_texts(header):
    for section in range(min(header.count(), MOST_ROWS) if header.isVisible() else 0):
        texts = (header.model().headerData(section, header.orientation(), role) for role in ROLES)
        yield from (text for text in texts if isinstance(text, str))


def _model_texts(model):
    for row in range(min(model.rowCount(), MOST_ROWS) if model else 0):
        column = 0
        while (index := model.index(row, column)).isValid():
            yield from (text for role in ROLES if isinstance(text := index.data(role), str))
            column += 1
