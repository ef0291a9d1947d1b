"""Small dialogs that stay open until what was entered can be used."""

import re
from collections.abc import Callable
from typing import Generic, TypeVar

from PySide6.QtCore import QDateTime, QLocale, QSize, Qt, QTimeZone, Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QDateTimeEdit,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QHBoxLayout,
    QLabel,
    QVBoxLayout,
    QWidget,
)

from core.language import current_language, date_text, unit_text, weekday_name
from core.model import InputError, ShopProblem
from core.model.limits import MAX_NUMBER, MAX_SECONDS
from core.model.time import SECONDS_PER, to_datetime
from gui.decimal_box import DecimalBox
from gui.language import date_locale
from gui.theme import warning_background

T = TypeVar("T")
W = TypeVar("W", bound=QWidget)

LEAST_WIDTH = 400


class Form(QDialog, Generic[T]):
    """It is given translated texts."""

    def __init__(self, parent: QWidget, title: str, explanation: str, button: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self._read: Callable[[], T] | None = None
        self._value: T | None = None
        self._fields: list[QWidget] = []
        self.rows = QFormLayout(fieldGrowthPolicy=QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self.complaint = QLabel(wordWrap=True, textFormat=Qt.TextFormat.PlainText, margin=6)
        self.complaint.hide()
        self.complaint.setStyleSheet(f"background: {warning_background(self.palette()).name()}")
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.confirm = buttons.addButton(button, QDialogButtonBox.ButtonRole.AcceptRole)
        self.buttons = buttons
        self.remark = QLabel(wordWrap=True, textFormat=Qt.TextFormat.PlainText)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        foot = QHBoxLayout()
        foot.addWidget(self.remark, 1)
        foot.addWidget(buttons)
        self._column = QVBoxLayout(self)
        self._column.setSpacing(12)
        self._column.addStrut(LEAST_WIDTH)  # A minimum width would let the dialog clip longer texts.
        self._column.addWidget(QLabel(explanation, wordWrap=True, textFormat=Qt.TextFormat.PlainText))
        self._column.addLayout(self.rows)
        self._column.addWidget(self.complaint)
        self._column.addLayout(foot)
        self.confirm.setDefault(True)

    def add(self, key: str, label: str, field: W) -> W:
        field.setObjectName(key)
        self.rows.addRow(label, field)
        self._fields.append(field)
        return field

    def fill_screen(self, widget: QWidget, width: int, height: int) -> None:
        """Puts a large widget under the fields, and gives the dialog this size if the screen has the room."""
        self._column.insertWidget(self._column.indexOf(self.complaint), widget, 1)
        self.resize(QSize(width, height).boundedTo(self.screen().availableSize() - QSize(24, 64)))

    def add_tick(self, key: str, text: str, is_ticked: bool, is_possible: bool = True) -> QCheckBox:
        box = self.add(key, "", QCheckBox(text))
        box.setChecked(is_ticked and is_possible)
        box.setEnabled(is_possible)
        return box

    def ask(self, read: Callable[[], T], focus: QWidget | None = None) -> T | None:
        """The value of `read`, or None if cancelled. An `InputError` from it is shown in the dialog.

        Typing goes to `focus`, or else replaces what is in the first field.
        """
        self._read = read
        (focus or self._fields[0]).setFocus(Qt.FocusReason.TabFocusReason)
        self.exec()
        self.deleteLater()
        return self._value

    def complain(self, error: InputError | None) -> None:
        self.complaint.setText(str(error.issues[0]) if error else "")
        self.complaint.setVisible(error is not None)
        if self.isVisible():  # Qt would squeeze the fields to make room for a text that wraps.
            self.resize(self.width(), max(self.height(), self._column.minimumHeightForWidth(self.width())))

    def accept(self) -> None:
        try:
            self._value = self._read() if self._read else None
        except InputError as error:
            self.complain(error)
        else:
            super().accept()


def set_date_format(field: QDateTimeEdit, then: str) -> None:
    """The date as the planner's region writes it, with the whole year. `then` is the format that follows."""
    locale, date = date_locale(), "yyyy-MM-dd"
    if current_language().locale:
        date = re.sub("y+", "yyyy", locale.dateFormat(QLocale.FormatType.ShortFormat))
    field.setLocale(locale)
    field.setDisplayFormat(f"{date}  {then}")


class QuantityEdit(DecimalBox):
    """A whole quantity is shown without decimals."""

    def __init__(self, value: float = 1) -> None:
        super().__init__(decimals=3, maximum=MAX_NUMBER)
        self.setValue(value)

    def textFromValue(self, value: float) -> str:
        return super().textFromValue(value).rstrip("0").removesuffix(self.locale().decimalPoint())


class MomentEdit(QWidget):
    """A date and time, or a number of time units where the plan has no start date."""

    changed = Signal()

    def __init__(self, problem: ShopProblem, seconds: int) -> None:
        super().__init__()
        self._unit = SECONDS_PER[problem.time_unit]
        self._field: QDateTimeEdit | DecimalBox
        if problem.start is None:
            self._field = DecimalBox(
                suffix=f" {unit_text(problem.time_unit)}", maximum=MAX_SECONDS / self._unit
            )
        else:
            # In UTC, which like the shop's clock has no summer time.
            self._zero = QDateTime.fromString(f"{problem.start.isoformat()}Z", Qt.DateFormat.ISODate)
            self._field = QDateTimeEdit(calendarPopup=True)
            set_date_format(self._field, then="HH:mm")
            self._field.setTimeZone(QTimeZone.utc())
        self.set_seconds(seconds)
        field = self._field
        (field.valueChanged if isinstance(field, DecimalBox) else field.dateTimeChanged).connect(self.changed)
        self.setFocusProxy(field)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self._field, 1)
        if start := problem.start:
            weekday = QLabel()
            widths = (weekday.fontMetrics().horizontalAdvance(f"{weekday_name(day)} ") for day in range(7))
            weekday.setMinimumWidth(max(widths))
            layout.addWidget(weekday)
            self.changed.connect(lambda: weekday.setText(date_text(to_datetime(self._shown(), start), "Mon")))
            self.changed.emit()

    def seconds(self) -> int:
        """Exactly what was set, unless the planner has changed what is shown."""
        shown = self._shown()
        return self._given if shown == self._given_as_shown else shown

    def set_seconds(self, seconds: int) -> None:
        if isinstance(self._field, DecimalBox):
            self._field.setValue(seconds / self._unit)
        else:
            self._field.setDateTime(self._zero.addSecs(seconds))
        self._given, self._given_as_shown = seconds, self._shown()

    def follow(self, earlier: "MomentEdit") -> None:
        """Keeps its distance from the other, until the planner sets it."""
        distance, last = self.seconds() - earlier.seconds(), self.seconds()

        def move() -> None:
            nonlocal last
            if self.seconds() == last:
                self.set_seconds(last := earlier.seconds() + distance)

        earlier.changed.connect(move)

    def _shown(self) -> int:
        if isinstance(self._field, DecimalBox):
            return round(self._field.value() * self._unit)
        return self._zero.secsTo(self._field.dateTime().addSecs(-self._field.time().second()))
