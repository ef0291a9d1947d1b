"""Panels that pick a cell's text: from a list, several from a list, or from a calendar."""

from collections.abc import Callable
from contextlib import suppress
from datetime import date, datetime
from typing import Any

from PySide6.QtCore import QDate, QEvent, QObject, QRect, Qt, Signal
from PySide6.QtGui import QCloseEvent, QKeyEvent, QTextCharFormat
from PySide6.QtWidgets import (
    QApplication,
    QCalendarWidget,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from core.cells.kinds import AMOUNTS, NAMES_OR_NONE, NONE
from core.cells.time_kinds import DAYS, day_or_moment
from core.cells.values.quoting import list_cell, name_cell
from core.cells.values.words import BadValue
from core.editing.names import Context
from core.editing.sheet_column import Row, SheetColumn
from core.language import tr, tr_as
from gui.editors.keys import ENTER_KEYS
from gui.editors.suggestions import place_beside
from gui.language import date_locale
from gui.tick_list import TickList

MOST_IN_VIEW = 12


class Picker(QFrame):
    """It lies inside the window: a pop-up window would take the keys typed after Enter with it."""

    picked = Signal(str)
    first_field: QWidget

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent.window(), frameShape=QFrame.Shape.StyledPanel)
        self.setAutoFillBackground(True)
        self._opener = parent.window().focusWidget() or parent
        parent.destroyed.connect(self.deleteLater)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.column = QVBoxLayout(self)
        self.column.setContentsMargins(4, 4, 4, 4)

    def text(self) -> str | None:
        raise NotImplementedError

    def accept(self) -> None:
        text = self.text()
        self.close()
        if text is not None:
            self.picked.emit(text)

    def open_under(self, cell: QRect) -> None:
        """`cell` is in screen coordinates."""
        self.setMinimumWidth(min(cell.width(), 320))
        self.adjustSize()
        place_beside(self, QRect(self.window().mapFromGlobal(cell.topLeft()), cell.size()))
        self.first_field.setFocus()
        if application := QApplication.instance():
            application.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """A click elsewhere in the window closes it, and so does the focus when it goes there."""
        is_leaving = event.type() in (QEvent.Type.MouseButtonPress, QEvent.Type.FocusIn)
        if is_leaving and isinstance(watched, QWidget) and self._is_behind(watched):
            self.close()
        return False

    def event(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.ShortcutOverride, QEvent.Type.MouseButtonPress):
            event.accept()  # Neither is meant for the window behind it.
            return True
        return super().event(event)

    def closeEvent(self, event: QCloseEvent) -> None:
        if application := QApplication.instance():
            application.removeEventFilter(self)
        if self.isAncestorOf(self.window().focusWidget()):
            self._opener.setFocus()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in ENTER_KEYS:
            self.accept()
        elif event.key() == Qt.Key.Key_Escape:
            self.close()
        event.accept()

    def _is_behind(self, widget: QWidget) -> bool:
        return widget.window() is self.window() and not self.isAncestorOf(widget)

    def _ok_button(self) -> QPushButton:
        button = QPushButton(tr("OK"))
        button.clicked.connect(self.accept)
        return button


class ListPicker(Picker):
    def __init__(
        self,
        parent: QWidget,
        choices: list[str],
        chosen: list[str],
        joined: Callable[[list[str]], str] | None = None,
    ) -> None:
        """With `joined`, which makes their text, several can be ticked."""
        super().__init__(parent)
        self._joined, several = joined, joined is not None
        self.search = QLineEdit(self, placeholderText=tr("Search"))
        self.search.setVisible(len(choices) > MOST_IN_VIEW)
        self.list = TickList(self) if several else QListWidget(self)
        self.list.setUniformItemSizes(True)
        self.list.addItems(list(dict.fromkeys(choices + chosen if several else choices)))
        for item in self._items():
            if several:
                item.setCheckState(
                    Qt.CheckState.Checked if item.text() in chosen else Qt.CheckState.Unchecked
                )
            if item.text() in chosen[:1]:
                self.list.setCurrentItem(item)
        self.list.setFixedHeight(self.list.sizeHintForRow(0) * min(self.list.count(), MOST_IN_VIEW) + 6)
        self.column.addWidget(self.search)
        self.column.addWidget(self.list)
        self.search.textChanged.connect(self._narrow)
        if several:
            self.column.addWidget(self._ok_button())
        else:
            self.list.itemClicked.connect(self.accept)
        self.first_field = self.search if len(choices) > MOST_IN_VIEW else self.list

    def text(self) -> str | None:
        if self._joined:
            return self._joined([i.text() for i in self._items() if i.checkState() == Qt.CheckState.Checked])
        item = self.list.currentItem()
        return name_cell(item.text()) if item is not None and not item.isHidden() else None

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Down, Qt.Key.Key_Up) and self.focusWidget() is self.search:
            self.list.setFocus()
            QApplication.sendEvent(self.list, event)
        else:
            super().keyPressEvent(event)

    def _items(self) -> list[QListWidgetItem]:
        return [self.list.item(row) for row in range(self.list.count())]

    def _narrow(self, wanted: str) -> None:
        for item in self._items():
            item.setHidden(wanted.casefold() not in item.text().casefold())
        if first := next((item for item in self._items() if not item.isHidden()), None):
            self.list.setCurrentItem(first)


class DatePicker(Picker):
    def __init__(self, parent: QWidget, day: date, clock: str | None) -> None:
        """`clock` is None where a time of day has no meaning."""
        super().__init__(parent)
        self.calendar = QCalendarWidget(self, firstDayOfWeek=Qt.DayOfWeek.Monday)
        self.calendar.setLocale(date_locale())
        self.calendar.setSelectedDate(QDate(day.year, day.month, day.day))
        for weekday in (Qt.DayOfWeek.Saturday, Qt.DayOfWeek.Sunday):
            self.calendar.setWeekdayTextFormat(weekday, QTextCharFormat())  # Red means a fault here.
        self.calendar.activated.connect(self.accept)
        self.column.addWidget(self.calendar)
        self.clock = QLineEdit(clock or "", self, placeholderText=tr("Whole day"))
        self.clock.setVisible(clock is not None)
        if clock is None:
            self.calendar.clicked.connect(self.accept)
        else:
            row = QHBoxLayout()
            for widget in (QLabel(tr_as("of day", "Time")), self.clock, self._ok_button()):
                row.addWidget(widget)
            self.column.addLayout(row)
        self.first_field = self.calendar

    def text(self) -> str:
        clock = self.clock.text().strip()
        clock += ":00" if clock.isdigit() and len(clock) <= 2 else ""
        return f"{self.calendar.selectedDate().toString(Qt.DateFormat.ISODate)} {clock}".strip()


def has_picker(column: SheetColumn, context: Context, row: Row | None) -> bool:
    return column.kind.has_dates(context.scale) or bool(column.choices(context, row))


def picker_for(parent: QWidget, column: SheetColumn, context: Context, row: Row | None, text: str) -> Picker:
    """`text` is what the cell holds now."""
    kind, scale, choices = column.kind, context.scale, column.choices(context, row)
    if kind.has_dates(scale):
        day, clock = scale.start or date.today(), ""
        with suppress(BadValue):
            day = day_or_moment(text, scale)
            clock = f"{day:%H:%M}" if isinstance(day, datetime) else ""
        return DatePicker(parent, day, None if kind.shape == "day" else clock)
    if kind.shape != "list":
        return ListPicker(parent, choices, [text])
    held: Any = {}
    with suppress(BadValue):
        held = kind.read(text, scale) if text else {}
    if kind is AMOUNTS:  # Those that stay ticked keep their amounts.
        return ListPicker(
            parent, choices, [*held], lambda names: kind.text({n: held.get(n, 1) for n in names}, scale)
        )
    if kind is NAMES_OR_NONE:  # With no tick at all the cell is empty, which means the usual.
        none = tr(NONE)

        def joined(names: list[str]) -> str:
            return kind.text(tuple(name for name in names if name != none), scale) if names else ""

        return ListPicker(parent, [*choices, none], [none] if held == () else [*held], joined)
    ticked = [kind.text((day,), scale) for day in held] if kind is DAYS else [*held]
    return ListPicker(parent, choices, ticked, list_cell)
