"""Moments and lengths of time as a planner reads them: to the minute, with one unit to a column."""

import math
from collections.abc import Callable, Iterable
from datetime import datetime, time

from core.language import date_text, format_number, unit_text
from core.model.time import (
    DAY,
    SECONDS_PER,
    duration_text,
    limit_text,
    moment_text,
    span_text,
    to_datetime,
    to_the_minute,
)

MINUTE, HOUR = SECONDS_PER["min"], SECONDS_PER["h"]
MOST_IN_MINUTES = 10 * HOUR
LEAST_IN_HOURS = HOUR / 20  # Less would be rounded to 0.0 h.


class TimeWords:
    """Only a shop that counts in seconds is shown them."""

    def __init__(self, unit: str, start_date: datetime | None) -> None:
        self.unit, self.start_date = unit, start_date

    def moment_text(self, seconds: float) -> str:
        return moment_text(self.rounded_moment(seconds), self.unit, self.start_date)

    def clock_text(self, seconds: float, beside: float | None = None) -> str:
        """Shorter: with no year, and with no day either if that is the same as at `beside`."""
        if self.start_date is None:
            return self.moment_text(seconds)
        at = to_datetime(self.rounded_moment(seconds), self.start_date)
        clock = f"{at:%H:%M:%S}" if self.unit == "s" and at.second else f"{at:%H:%M}"
        if (
            beside is not None
            and to_datetime(self.rounded_moment(beside), self.start_date).date() == at.date()
        ):
            return clock
        return f"{date_text(at, 'Mon 1 Mar')} {clock}"

    def due_text(self, seconds: float, with_year: bool = True) -> str:
        """A limit at midnight is the day that has just ended."""
        if self.start_date is None or to_datetime(seconds, self.start_date).time() != time():
            return self.moment_text(seconds) if with_year else self.clock_text(seconds)
        day = to_datetime(seconds - DAY, self.start_date)
        return limit_text(seconds, self.unit, self.start_date) if with_year else date_text(day, "Mon 1 Mar")

    def span_text(self, seconds: float) -> str:
        return span_text(self.rounded_span(seconds), self.unit)

    def column_text(self, column: Iterable[float]) -> Callable[[float], str]:
        """Writes the lengths of one column. The longest decides the unit of all."""
        if self.unit_for(column) != self.unit:
            return _in_hours
        return lambda seconds: duration_text(self.rounded_span(seconds), self.unit)

    def panel_text(self, lengths: Iterable[float]) -> Callable[[float], str]:
        """As `column_text`, for a panel or a tooltip. Short lengths keep more digits, as in 0.25 h."""
        unit = self.unit_for(lengths)

        def text(seconds: float) -> str:
            if unit != self.unit and abs(seconds) >= MOST_IN_MINUTES:
                return _in_hours(seconds)
            return duration_text(self.rounded_span(seconds), unit)

        return text

    def difference_text(self, seconds: float, beside: Iterable[float] = ()) -> str:
        """With its sign, in the unit of the lengths that it stands `beside`, if there are any."""
        lengths, size = list(beside) or [seconds], abs(seconds)
        text = self.column_text(lengths)(size)
        if self.unit_for(lengths) != self.unit and 0 < size < LEAST_IN_HOURS:  # No sign fits before a "<".
            text = f"{format_number(max(size / HOUR, 0.01), '.2f')} {unit_text('h')}"
        return f"{'+' if seconds > 0 else '−'}{text}"

    def unit_for(self, lengths: Iterable[float]) -> str:
        """The shop's unit, or hours once any of the lengths has too many seconds or minutes to picture."""
        is_long = self.unit in ("s", "min") and any(abs(seconds) >= MOST_IN_MINUTES for seconds in lengths)
        return "h" if is_long else self.unit

    def rounded_moment(self, seconds: float) -> int:
        return to_the_minute(seconds, self.unit, self.start_date)

    def rounded_span(self, seconds: float) -> float:
        """Without dates, a minute may be any unit of a textbook's, whose fractions matter."""
        if self.start_date is None or self.unit != "min" or not seconds:
            return seconds
        return math.copysign(max(1, math.floor(abs(seconds) / MINUTE + 0.5)) * MINUTE, seconds)


def _in_hours(seconds: float) -> str:
    if 0 < seconds < LEAST_IN_HOURS:
        return f"< {format_number(0.1)} {unit_text('h')}"
    return f"{format_number(seconds / HOUR, ',.1f')} {unit_text('h')}"
