"""Texts that do not fit, on a screen of 1366 by 768."""

from PySide6.QtCore import QRect, Qt
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractScrollArea,
    QAbstractSpinBox,
    QComboBox,
    QHeaderView,
    QLabel,
    QLineEdit,
    QListView,
    QMainWindow,
    QTabBar,
    QWidget,
)

WIDTH, HEIGHT = 1366, 768
ROOM_FOR_A_DIALOG = 700  # What a title bar and a task bar leave of the height.
SLACK = 3  # Pixels. A size hint includes margins, which may shrink.


def clipped_in(widget):
    height = HEIGHT if isinstance(widget, QMainWindow) else ROOM_FOR_A_DIALOG
    if widget.width() > WIDTH or widget.height() > height:
        yield f"it is {widget.width()} by {widget.height()}"
    for part in widget.findChildren(QWidget):
        if part.isVisible() and part.window() is widget.window() and (text := _clipped_text(part)):
            yield f"{type(part).__name__} clips {text[:80]!r}"


def _clipped_text(part):
    if part.objectName() == "qt_toolbar_ext_button":
        return "the toolbar"
    if isinstance(part, QLabel | QAbstractButton) and part.text():
        return part.text() if _is_too_small(part) or _sticks_out(part) else ""
    if isinstance(part, QComboBox) and not part.isEditable():
        return part.currentText() if _lacks_room(part, part.currentText(), margins=26) else ""
    if isinstance(part, QLineEdit) and isinstance(part.parentWidget(), QAbstractSpinBox):
        return part.text() if _lacks_room(part, part.text(), margins=0) else ""  # With prefix and suffix.
    if isinstance(part, QLineEdit) and not part.text():
        return part.placeholderText() if _lacks_room(part, part.placeholderText(), margins=6) else ""
    if isinstance(part, QTabBar):
        return "its tabs" if part.sizeHint().width() > part.width() + SLACK else ""
    if isinstance(part, QHeaderView) and part.orientation() == Qt.Orientation.Horizontal:
        return _clipped_heading(part)
    if isinstance(part, QListView) and not part.wordWrap() and not part.horizontalScrollBar().isVisible():
        return "its items" if part.sizeHintForColumn(0) > part.viewport().width() + SLACK else ""
    return ""


def _is_too_small(part):
    if isinstance(part, QLabel) and part.wordWrap():
        return part.heightForWidth(part.width()) > part.height() + SLACK
    return part.sizeHint().width() > part.width() + SLACK


def _sticks_out(part):
    """Of a parent that cannot scroll to it."""
    area, parent = QRect(part.geometry()), part.parentWidget()
    while parent is not None and not isinstance(parent.parentWidget(), QAbstractScrollArea):
        if not parent.rect().adjusted(-SLACK, -SLACK, SLACK, SLACK).contains(area):
            return True
        area.translate(parent.pos())
        parent = None if parent.isWindow() else parent.parentWidget()
    return False


def _lacks_room(part, text, margins):
    return bool(text) and part.fontMetrics().horizontalAdvance(text) + margins > part.width()


def _clipped_heading(header):
    for section in range(header.count()):
        title = str(header.model().headerData(section, header.orientation()) or "")
        needed = max(map(header.fontMetrics().horizontalAdvance, title.split("\n")))
        if not header.isSectionHidden(section) and needed > header.sectionSize(section):
            return title
    return ""
