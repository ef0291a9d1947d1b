"""How long to plan for: picked from a list, or typed."""

import re

from PySide6.QtWidgets import QComboBox, QWidget

from core.language import format_number, tr, tr_as, unit_text
from core.model.time import SECONDS_PER
from gui.user_files import user_settings

CHOICES = (3, 10, 30, 60, 300, 1800)  # Seconds.
USUAL = 10
TIME_KEY = "plan/time"

_TIME = re.compile(r"\s*(\d{1,5}(?:[.,]\d+)?)\s*(\D*?)\s*")
_ENGLISH_UNITS = {
    "s": re.compile(r"(s[a-z]*)?"),
    "min": re.compile(r"m(?!s)[a-z]*"),
    "h": re.compile(r"h[a-z]*"),
}


class TimeBox(QComboBox):
    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent, editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert)
        self.setAccessibleName(tr_as("how long planning may take", "Time"))
        self.setToolTip(
            tr("The time limit for planning. It ends sooner if the plan is proven to be the best.")
        )
        self.addItems([_time_text(seconds) for seconds in CHOICES])
        self.setCompleter(None)  # type: ignore[arg-type]
        self.show_seconds(seconds_in(str(user_settings().value(TIME_KEY, ""))) or USUAL)
        if line := self.lineEdit():
            line.editingFinished.connect(self._settle)

    def seconds(self) -> float:
        self._settle()
        return self._accepted

    def show_seconds(self, seconds: float) -> None:
        self._accepted = seconds
        self.setCurrentIndex(self.findText(_time_text(seconds)))
        self.setEditText(_time_text(seconds))

    def _settle(self) -> None:
        """Text that is no time gives way to the last that was."""
        if seconds := seconds_in(self.currentText()):
            number, unit = _in_largest_unit(seconds)
            user_settings().setValue(TIME_KEY, f"{number:g} {unit}")  # It reads back in any language.
        self.show_seconds(seconds or self._accepted)


def seconds_in(text: str) -> float:
    """0 for text that is no length of time. The unit may be English, or of the window's language."""
    if not (match := _TIME.fullmatch(text)):
        return 0
    typed = match[2].casefold().rstrip(".")
    # The window's own come first: the German "Std." for hours would pass for the English seconds.
    units = [unit for unit in _ENGLISH_UNITS if typed == unit_text(unit).casefold().rstrip(".")]
    units += [unit for unit, spelling in _ENGLISH_UNITS.items() if spelling.fullmatch(typed)]
    return float(match[1].replace(",", ".")) * SECONDS_PER[units[0]] if units else 0


def _time_text(seconds: float) -> str:
    number, unit = _in_largest_unit(seconds)
    return f"{format_number(number, 'g')} {unit_text(unit)}"


def _in_largest_unit(seconds: float) -> tuple[float, str]:
    """The largest of which it is a whole number."""
    unit = next((unit for unit in ("h", "min") if seconds % SECONDS_PER[unit] == 0), "s")
    return seconds / SECONDS_PER[unit], unit
