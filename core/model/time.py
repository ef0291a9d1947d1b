"""Kinds of time, their units, and how they read to a planner."""

import math
from datetime import datetime, time, timedelta
from typing import Annotated, Literal

from core.language import date_text, format_number, unit_text, with_regional_marks

TimeUnit = Literal["s", "min", "h", "d"]
SECONDS_PER: dict[str, int] = {"s": 1, "min": 60, "h": 3_600, "d": 86_400}
DAY = 86_400
WEEK = 7 * DAY

# The tags tell readers and writers how a file spells each kind. In memory all are seconds.
Moment = Annotated[int, "moment"]  # A bare date means the beginning of that day.
Limit = Annotated[int, "limit"]  # A bare date means the end of that day.
Duration = Annotated[int, "duration"]
Effort = Annotated[float, "effort"]  # Part of a duration: only the sum is rounded.
Clock = Annotated[int, "clock"]  # Since midnight.
Period = tuple[Moment, Limit]


def whole_seconds(seconds: float) -> int:
    """Rounds up to a whole second. A float error, as in 0.1 × 3, does not add one."""
    return math.ceil(seconds - (1e-6 if -1e8 < seconds < 1e8 else abs(seconds) * 1e-14))


def effort_seconds(seconds: float) -> float:
    """Rounds so that converting to any unit and back gives the same number."""
    return float(f"{seconds:.14g}")


def in_units(seconds: float, unit: str) -> float:
    """Seconds as a number of `unit`s; an int where that is exact, so that files stay tidy."""
    value = seconds / SECONDS_PER[unit]
    return int(value) if value.is_integer() else value


def to_datetime(seconds: float, start: datetime) -> datetime:
    return start + timedelta(seconds=seconds)


def from_datetime(moment: datetime, start: datetime) -> int:
    return round((moment - start).total_seconds())


def number_text(value: float) -> str:
    return with_regional_marks(f"{value:,.2f}".rstrip("0").rstrip("."))


def duration_text(seconds: float, unit: str) -> str:
    value = seconds / SECONDS_PER[unit]
    number = format_number(value, ".2g") if 0 < abs(value) < 0.1 else number_text(value)
    return f"{number} {unit_text(unit)}"


def span_text(seconds: float, unit: str) -> str:
    """A length of time in `unit`, or in hours once seconds or minutes get too many to picture."""
    if unit in ("s", "min") and abs(seconds) >= 10 * SECONDS_PER["h"]:
        return f"{number_text(round(seconds / SECONDS_PER['h'], 1))} {unit_text('h')}"
    return duration_text(seconds, unit)


def to_the_minute(seconds: float, unit: str, start: datetime | None) -> int:
    """Rounds a moment to the minute for display, unless the shop counts in seconds or has no dates."""
    if start is None or unit == "s":
        return round(seconds)
    return int((seconds + start.second + 30) // 60) * 60 - start.second


def moment_text(seconds: float, unit: str, start: datetime | None) -> str:
    if start is None:
        return duration_text(seconds, unit)
    moment = to_datetime(seconds, start)
    clock = f"{moment:%H:%M:%S}" if moment.second else f"{moment:%H:%M}"
    return f"{date_text(moment, 'Mon 1 Mar 2027')} {clock}"


def limit_text(seconds: float, unit: str, start: datetime | None) -> str:
    """A due date or another limit. At midnight it reads as the day that has just ended."""
    if start is None or to_datetime(seconds, start).time() != time():
        return moment_text(seconds, unit, start)
    return date_text(to_datetime(seconds - DAY, start), "Mon 1 Mar 2027")
