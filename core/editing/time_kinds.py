"""Cells that hold durations, dates and times of day."""

import re
from datetime import time
from typing import Any

from core.editing.kinds import Context, Kind
from core.editing.notation import Unreadable, read_clock
from core.io.codec import effort_seconds
from core.model.limits import MAX_SECONDS, YEAR
from core.model.shop import WEEKDAYS
from core.model.time import DAY, SECONDS_PER, from_datetime, to_datetime, whole_seconds

UNIT_WORDS = {
    word: unit
    for unit, words in {
        "s": "s sec secs second seconds",
        "min": "m min mins minute minutes",
        "h": "h hr hrs hour hours",
        "d": "d day days",
    }.items()
    for word in words.split()
}
_DAY_NAMES = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_DAY_GROUPS = {"every day": "mon-sun", "daily": "mon-sun", "all": "mon-sun", "weekdays": "mon-fri"}
_EXCEL_DAY_NUMBERS = range(36_526, 73_051)  # The years 2000 to 2099.


def read_seconds(text: str, unit: str, context: Context) -> float:
    """From 90 (in `unit`), 1.5 h, 1 h 30 min or 1:30."""
    text = text.lower()
    if clock := re.fullmatch(r"(\d{1,9}):([0-5]\d)(?::([0-5]\d))?", text):
        seconds: float = int(clock[1]) * 3600 + int(clock[2]) * 60 + int(clock[3] or 0)
    else:
        *pairs, rest = re.split(rf"(?<![a-z])({'|'.join(UNIT_WORDS)})(?![a-z])", text)
        parts = zip(pairs[::2], pairs[1::2], strict=True) if pairs else [(rest, unit)]
        try:
            if pairs and rest.strip():
                raise Unreadable
            seconds = sum(context.notation.read_number(n) * SECONDS_PER[UNIT_WORDS[u]] for n, u in parts)
        except Unreadable:
            raise Unreadable(f"Enter a time in {unit}, or with its unit, such as 1.5 h.") from None
    if abs(seconds) > MAX_SECONDS:
        raise Unreadable(f"Enter a time under {MAX_SECONDS // YEAR:,} years.")
    return seconds if isinstance(seconds, int) else effort_seconds(seconds)


class Span(Kind):
    """A length of time, kept in seconds. Only part of a duration may hold a fraction of one."""

    is_numeric = True

    def __init__(self, whole: bool = True) -> None:
        self._whole = whole

    def text(self, value: Any, context: Context) -> str:
        return context.notation.number_text(value / SECONDS_PER[self.unit(context)])

    def shown(self, value: Any, context: Context) -> str:
        number = value / SECONDS_PER[self.unit(context)]
        return context.notation.number_text(round(number, 4) if abs(number) >= 1 else float(f"{number:.4g}"))

    def read(self, text: str, context: Context) -> Any:
        seconds = read_seconds(text, self.unit(context), context)
        if seconds < 0:
            raise Unreadable("Enter a time of 0 or more.")
        return whole_seconds(seconds) if self._whole else seconds

    def unit(self, context: Context) -> str:
        return context.problem.time_unit


class Hours(Kind):
    """A product mix keeps its times in hours."""

    is_numeric = True

    def text(self, value: Any, context: Context) -> str:
        return context.notation.number_text(value)

    def read(self, text: str, context: Context) -> Any:
        return effort_seconds(read_seconds(text, "h", context) / SECONDS_PER["h"])

    def unit(self, context: Context) -> str:
        return "h"


class Day(Kind):
    """A date. This and its subclasses get a date picker."""

    def has_dates(self, context: Context) -> bool:
        return True

    def text(self, value: Any, context: Context) -> str:
        return value.isoformat()

    def shown(self, value: Any, context: Context) -> str:
        return f"{value:%a} {value.day} {value:%b %Y}"

    def read(self, text: str, context: Context) -> Any:
        return context.read_date(text)[0].date()


class DayAndTime(Day):
    def text(self, value: Any, context: Context) -> str:
        return value.isoformat(" ", "seconds" if value.second else "minutes")

    def shown(self, value: Any, context: Context) -> str:
        return f"{super().shown(value, context)} {DayAndTime.text(self, value, context).split()[1]}"

    def read(self, text: str, context: Context) -> Any:
        return context.read_date(text)[0]


class Instant(Day):
    """Seconds since the start. For a limit, a date alone means the end of that day."""

    def __init__(self, is_limit: bool = False) -> None:
        self._is_limit = is_limit

    def has_dates(self, context: Context) -> bool:
        return context.problem.start is not None

    def text(self, value: Any, context: Context) -> str:
        kind, plain = self._plain(value, context)
        return kind.text(plain, context)

    def shown(self, value: Any, context: Context) -> str:
        kind, plain = self._plain(value, context)
        return kind.shown(plain, context)

    def read(self, text: str, context: Context) -> Any:
        start = context.problem.start
        is_span = text.isdigit() or text.lower().lstrip("0123456789., +-") in UNIT_WORDS
        if start is None or is_span:
            return self._since_start(text, context)
        moment, has_time = context.read_date(text)
        return from_datetime(moment, start) + (DAY if self._is_limit and not has_time else 0)

    def unit(self, context: Context) -> str:
        return "" if self.has_dates(context) else f"{context.problem.time_unit} from start"

    def _since_start(self, text: str, context: Context) -> int:
        try:
            seconds = round(read_seconds(text, context.problem.time_unit, context))
        except Unreadable as fault:
            try:
                context.read_date(text)
            except Unreadable:
                raise fault from None
            raise Unreadable("Dates need a start. Set it under Settings.") from None
        if self.has_dates(context) and text.isdigit() and int(text) in _EXCEL_DAY_NUMBERS:
            raise Unreadable("It may be Excel's number for a date. Enter the date, or add a unit.")
        return seconds

    def _plain(self, seconds: int, context: Context) -> tuple[Kind, Any]:
        if not self.has_dates(context):
            return Span(), seconds
        try:
            moment = to_datetime(seconds, context.problem.start)
            if self._is_limit and moment.time() == time():
                return Day(), to_datetime(seconds - DAY, context.problem.start).date()
        except OverflowError:
            return Span(), seconds
        return DayAndTime(), moment


class TimeOfDay(Kind):
    def text(self, value: Any, context: Context) -> str:
        return f"{value // 3600:02}:{value // 60 % 60:02}" + (f":{value % 60:02}" if value % 60 else "")

    def read(self, text: str, context: Context) -> Any:
        return read_clock(text)


class Weekdays(Kind):
    def text(self, value: Any, context: Context) -> str:
        numbers = sorted({WEEKDAYS.index(day) for day in value})
        names = [WEEKDAYS[number].title() for number in numbers]
        if len(numbers) > 2 and numbers[-1] - numbers[0] == len(numbers) - 1:
            return f"{names[0]}–{names[-1]}"
        return ", ".join(names)

    def read(self, text: str, context: Context) -> Any:
        ranges = re.sub(r"\s*(?:[-–—]|\bto\b)\s*", "-", _DAY_GROUPS.get(text.lower(), text.lower()))
        chosen: set[int] = set()
        for part in re.findall(r"[^\s,;/&+]+", re.sub("weekends?", "sat-sun", ranges)):
            first, last = (_weekday(word) for word in (part.split("-")[0], part.split("-")[-1]))
            chosen.update((first + step) % 7 for step in range((last - first) % 7 + 1))
        return tuple(WEEKDAYS[number] for number in sorted(chosen))

    def choices(self, context: Context, row: Any) -> list[str]:
        return [day.title() for day in WEEKDAYS]


def _weekday(word: str) -> int:
    numbers = [number for number, name in enumerate(_DAY_NAMES) if name.startswith(word.rstrip("."))]
    if len(numbers) != 1:
        raise Unreadable("Enter days such as Mon–Fri or Sat, Sun.")
    return numbers[0]
