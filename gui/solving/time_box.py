"""How long to plan for: picked from a list, or typed."""

import re

from PySide6.QtWidgets import QComboBox, QWidget

from core.model.time import SECONDS_PER
from gui.user_files import user_settings

CHOICES = ("3 s", "10 s", "30 s", "1 min", "5 min", "30 min")
USUAL = "10 s"
TIME_KEY = "plan/time"

_TIME = re.compile(r"\s*(\d{1,5}(?:[.,]\d+)?)\s*(?:(s|m(?!s)|h)[a-z]*)?\s*", re.IGNORECASE)


class TimeBox(QComboBox):
    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent, editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert)
        self.setAccessibleName("Time")
        self.setToolTip("The longest that planning may take. It ends sooner once the plan is proven best.")
        self.addItems(CHOICES)
        self.setCompleter(None)  # type: ignore[arg-type]
        remembered = str(user_settings().value(TIME_KEY, USUAL))
        self._accepted = remembered if seconds_in(remembered) else USUAL
        self.setCurrentIndex(self.findText(self._accepted))
        self.setEditText(self._accepted)
        if line := self.lineEdit():
            line.editingFinished.connect(self._settle)

    def seconds(self) -> float:
        self._settle()
        return seconds_in(self._accepted)

    def _settle(self) -> None:
        """Text that is no time gives way to the last that was."""
        text = self.currentText().strip()
        if seconds_in(text):
            self._accepted = f"{text} s" if text[-1].isdigit() else text
            user_settings().setValue(TIME_KEY, self._accepted)
        self.setEditText(self._accepted)


def seconds_in(text: str) -> float:
    """0 for text that is no length of time."""
    if not (match := _TIME.fullmatch(text)):
        return 0
    unit = {"m": "min", "h": "h"}.get((match[2] or "").lower(), "s")
    return float(match[1].replace(",", ".")) * SECONDS_PER[unit]
