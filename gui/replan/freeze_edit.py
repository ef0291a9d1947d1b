"""How long the plan is frozen: for some hours, or through a day."""

from datetime import datetime, time, timedelta

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QWidget

from core.language import date_text, tr, unit_text
from core.model import ShopProblem
from core.model.time import SECONDS_PER, from_datetime, to_datetime
from core.replan.progress import freeze_length
from gui.decimal_box import DecimalBox
from gui.replan.forms import MomentEdit

HOUR = SECONDS_PER["h"]
DAYS_OFFERED = 14


class FreezeEdit(QWidget):
    """It begins with the freeze that was used last. A day that is chosen stays when now changes."""

    changed = Signal()

    def __init__(self, problem: ShopProblem, now: MomentEdit) -> None:
        super().__init__()
        self._start, self._now = problem.start, now
        self.hours = DecimalBox(suffix=f" {unit_text('h')}", decimals=1, maximum=10_000)
        self.day = QComboBox()
        self.day.setAccessibleName(tr("Freeze until the end of a day"))
        self.day.setMaxVisibleItems(DAYS_OFFERED + 1)
        self.setToolTip(
            tr("Work that starts in this time keeps its machine and its start, as long as it can.")
        )
        self.setFocusProxy(self.hours)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self.hours, 1)
        if self._start is not None:
            row.addWidget(self.day, 1)
        self.hours.setValue(freeze_length(problem) / HOUR)
        self._offer_days(problem.progress.frozen_until if problem.progress else None)
        now.changed.connect(lambda: self._offer_days(self.day.currentData()))
        self.day.currentIndexChanged.connect(self._show_hours)
        self.hours.valueChanged.connect(self._forget_day)

    def setValue(self, hours: float) -> None:
        self.hours.setValue(hours)

    def until(self, now: int) -> int | None:
        if (end_of_day := self.day.currentData()) is not None:
            return int(end_of_day)
        return now + round(self.hours.value() * HOUR) if self.hours.value() else None

    def _offer_days(self, chosen: int | None) -> None:
        if self._start is None:
            return
        today = to_datetime(self._now.seconds(), self._start).date()
        with QSignalBlocker(self.day):
            self.day.clear()
            # Translators: the first entry of a list of days, beside a field for hours.
            self.day.addItem(tr("or to the end of a day…"))
            for day in (today + timedelta(days) for days in range(DAYS_OFFERED)):
                end = from_datetime(datetime.combine(day + timedelta(1), time()), self._start)
                text = tr("to the end of {day}", day=date_text(day, "Monday 1 Mar"))
                self.day.addItem(tr("to the end of today") if day == today else text, end)
            self.day.setCurrentIndex(max(0, self.day.findData(chosen)))
        self._show_hours()

    def _show_hours(self) -> None:
        if (end_of_day := self.day.currentData()) is not None:
            with QSignalBlocker(self.hours):
                self.hours.setValue((end_of_day - self._now.seconds()) / HOUR)
            self.changed.emit()

    def _forget_day(self) -> None:
        self.day.setCurrentIndex(0)
        self.changed.emit()
