"""How the planner writes numbers and dates."""

import math
import re
from datetime import datetime, timedelta
from typing import NamedTuple

from core.model.limits import MAX_START_YEAR

_MONTHS = (
    "january", "february", "march", "april", "may", "june", "july", "august", "september", "october",
    "november", "december",
)  # fmt: skip
_CLOCK = r"(\d{1,2})(?::(\d\d))?(?::(\d\d))?\s*(?:([ap])\.?m\.?)?"
_CLOCK_AT_END = re.compile(r"[\st,]+(\d{1,2}(?::\d\d){1,2}\s*(?:[ap]\.?m\.?)?|\d{1,2}\s*[ap]\.?m\.?)$")
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*[.,]?\s+")
_NUMERIC_DATE = re.compile(r"\s*(\d{1,2})[/.-](\d{1,2})[/.-]\d")


class Unreadable(Exception):
    """Text that is no value for its cell. The message says what to enter."""


class Notation(NamedTuple):
    """The computer's regional settings, which Excel's clipboard follows too."""

    day_first: bool = True
    decimal_mark: str = "."

    def number_text(self, value: float) -> str:
        return f"{value:.15g}".replace(".", self.decimal_mark)

    def read_number(self, text: str) -> float:
        plain = re.sub(r"(?<=\d)[\s'’](?=\d{3}\b)", "", text.strip("€$£ \u00a0")).replace("−", "-")
        grouping = "," if self.decimal_mark == "." else "."
        for group, mark in ((grouping, self.decimal_mark), (self.decimal_mark, grouping)):
            grouped = rf"[1-9]\d{{0,2}}(\{group}\d{{3}})+"
            if re.fullmatch(rf"[+-]?(({grouped}|\d+)(\{mark}\d*)?|\{mark}\d+)([eE][+-]?\d+)?", plain):
                value = float(plain.replace(group, "").replace(mark, "."))
                if not math.isfinite(value) or abs(value) > 1e15:
                    raise Unreadable("The number is too large.")
                return int(value) if value.is_integer() else value
        raise Unreadable("Enter a number.")

    def read_date(self, text: str, near: datetime) -> tuple[datetime, bool]:
        """The moment, and whether a time of day was given. A missing year is the one closest to `near`."""
        text = _WEEKDAY.sub("", text.strip().lower())
        clock = _CLOCK_AT_END.search(text)
        try:
            year, month, day = self._date_parts(text[: clock.start()] if clock else text)
            moment = datetime(year, month, day) if year is not None else _nearest(month, day, near)
            if not 1900 <= moment.year <= MAX_START_YEAR:
                raise Unreadable(f"Enter a year from 1900 to {MAX_START_YEAR}.")
        except (ValueError, OverflowError):
            raise Unreadable("Enter a date such as 2027-03-26 or 26 Mar 14:00.") from None
        return moment + timedelta(seconds=read_clock(clock[1]) if clock else 0), clock is not None

    def for_dates(self, texts: list[str]) -> "Notation":
        """In a block of dates, one such as 26/03/2027 settles the order for all."""
        pairs = [(int(m[1]), int(m[2])) for m in map(_NUMERIC_DATE.match, texts) if m]
        day_first, month_first = (any(pair[side] > 12 for pair in pairs) for side in (0, 1))
        return self if day_first == month_first else self._replace(day_first=day_first)

    def _date_parts(self, text: str) -> tuple[int | None, int, int]:
        parts = [part for part in re.split(r"[\s/.,-]+", re.sub(r"(?<=\d)(st|nd|rd|th)", "", text)) if part]
        words = [part for part in parts if not part.isdigit()]
        if len(parts) not in (2, 3) or len(words) > 1:
            raise ValueError(text)
        year = parts.pop(0) if len(parts[0]) == 4 and parts[0].isdigit() else None
        year_leads = year is not None
        if year is None and len(parts) == 3:
            year = parts.pop()
        first, second = parts
        if words:
            (month,) = (n for n, name in enumerate(_MONTHS, 1) if name.startswith(words[0]))
            day = int(second if first == words[0] else first)
        else:
            month, day = (
                (int(first), int(second)) if year_leads or not self.day_first else (int(second), int(first))
            )
            if month > 12 and not year_leads:
                month, day = day, month
        return None if year is None else int(year) + (2000 if len(year) <= 2 else 0), month, day


def read_clock(text: str) -> int:
    """Seconds since midnight, from 6, 06:00, 14.30, 1430, 2 pm or 24:00."""
    match = re.fullmatch(_CLOCK, re.sub(r"^(\d{1,2})[.h]?(\d\d)$", r"\1:\2", text.strip().lower()))
    if match:
        hour, minute, second = (int(part or 0) for part in match.groups()[:3])
        if match[4] and hour <= 12:
            hour = hour % 12 + (12 if match[4] == "p" else 0)
        if (hour < 24 and minute < 60 and second < 60) or (hour, minute, second) == (24, 0, 0):
            return hour * 3600 + minute * 60 + second
    raise Unreadable("Enter a time of day such as 06:00.")


def _nearest(month: int, day: int, near: datetime) -> datetime:
    years = [near.year] if (month, day) == (2, 29) else range(near.year - 1, near.year + 2)
    return min((datetime(year, month, day) for year in years), key=lambda moment: abs(moment - near))
