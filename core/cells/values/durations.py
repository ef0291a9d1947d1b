"""Lengths of time, in seconds."""

import re
from datetime import date, datetime, time, timedelta
from functools import lru_cache

from core.cells.values.cell import Cell
from core.cells.values.numbers import NUMBER, read_number
from core.cells.values.words import UNIT_WORDS, BadValue, narrowed, negative, unaccented
from core.language import format_number, marked, unit_text
from core.model.limits import MAX_SECONDS
from core.model.time import SECONDS_PER

_CLOCK = re.compile(r"([0-9]{1,6}):([0-5][0-9])(?::([0-5][0-9](?:[.,][0-9]+)?))?\s*([^\W\d_]*)\.?")
_PART = re.compile(rf"({NUMBER})\s*([^\W\d_]*)\.?(?:,\s|\s*(?:(?:and|und|y|et|e|en|i|ve) )?)\s*")
_ISO = re.compile(r"p(?:([0-9]+)d)?t(?:([0-9]+)h)?(?:([0-9]+)m)?(?:([0-9]+(?:\.[0-9]+)?)s)?")
_BARE = re.compile(rf"[+']?(?:{NUMBER})")
_DAYS_AND_CLOCK = re.compile(r"([0-9]{1,6}) ?(?:d|days?|tage?|dias?),? ([0-9]{1,2}:[0-9:.]+)")
_FRACTION = re.compile(r"(?:([0-9]{1,6}) )?([1-3])[/⁄]([2-4]) ?([a-z]+)\.?")
_NEXT_SMALLER = {"h": "min", "min": "s"}


def needs_unit(cell: Cell) -> bool:
    if isinstance(cell, str):
        text = cell if cell.isascii() else unaccented(cell[:100])
        return len(text) < 100 and bool(_BARE.fullmatch(text)) and bool(text.strip("0.,"))
    return isinstance(cell, int | float) and not isinstance(cell, bool) and cell != 0


def is_short_clock(cell: Cell) -> bool:
    """Such as 1:30, which may also be minutes and seconds."""
    clock = _CLOCK.fullmatch(narrowed(cell)) if isinstance(cell, str) else None
    return bool(clock and not clock[3] and not clock[4])


@lru_cache(maxsize=65_536, typed=True)
def is_duration(cell: Cell) -> bool:
    try:
        read_duration(cell, "s", "point")
    except BadValue:
        return False
    return True


def read_duration(cell: Cell, unit: str, mark: str, clock_unit: str = "h") -> float:
    """`unit` is that of a bare number, and `clock_unit` that of the 1 in 1:30."""
    if isinstance(cell, str):
        seconds = _from_text(
            unaccented(re.sub("(?<=[0-9])(?=[¼½¾])", " ", cell[:100])), unit, mark, clock_unit
        )
    elif isinstance(cell, int | float):
        seconds = read_number(cell, mark) * SECONDS_PER[unit]
    else:
        seconds = excel_time(cell)
    if seconds is None:
        remedy = marked("Enter one such as 90 min, 1.5 h or 1:30.")
        if isinstance(cell, date):
            raise BadValue(marked("'{value}' is a date, not a length of time."), remedy)
        raise BadValue(marked("'{value}' is not a length of time."), remedy)
    if seconds < 0:
        raise negative()
    if seconds > MAX_SECONDS:
        raise BadValue(marked("'{value}' is too long a time."), marked("Check the number and its unit."))
    return round(seconds, 9)


def exact_duration_text(seconds: float) -> str:
    """Such as "1 h 15 min": with its units, so that it shows how a cell was understood."""
    if seconds < 60 or (seconds % 1 and seconds < 600):
        return f"{format_number(seconds, '.6g')} {unit_text('s')}" if seconds else f"0 {unit_text('min')}"
    seconds = round(seconds, 2)
    parts = zip((seconds // 3600, seconds // 60 % 60, seconds % 60), ("h", "min", "s"), strict=True)
    return " ".join(f"{format_number(count, '.8g')} {unit_text(unit)}" for count, unit in parts if count)


def excel_time(cell: Cell) -> float | None:
    """Excel keeps 36:00 as a day and a half after its first date, in 1900 or 1904."""
    if isinstance(cell, time):
        cell = datetime.combine(date.min, cell) - datetime.min
    elif isinstance(cell, date) and cell.year <= 1904:
        moment = cell if isinstance(cell, datetime) else datetime.combine(cell, time())
        before_false_leap_day = datetime(1899, 12, 31) <= moment < datetime(1900, 3, 1)
        zero = datetime(1904, 1, 1) if cell.year == 1904 else datetime(1899, 12, 30 + before_false_leap_day)
        cell = moment - zero
    return cell.total_seconds() if isinstance(cell, timedelta) else None


def _from_text(text: str, unit: str, mark: str, clock_unit: str) -> float | None:
    if text.startswith(("-", "−")):
        return -1 if text[1:2].isdigit() else None
    if days := _DAYS_AND_CLOCK.fullmatch(text):
        rest = _from_text(days[2], unit, mark, "h")
        return None if rest is None else int(days[1]) * SECONDS_PER["d"] + rest
    if (part := _FRACTION.fullmatch(text)) and part[4] in UNIT_WORDS:
        return (int(part[1] or 0) + int(part[2]) / int(part[3])) * SECONDS_PER[UNIT_WORDS[part[4]]]
    if _BARE.fullmatch(text):
        return read_number(text, mark) * SECONDS_PER[unit]
    if clock := _CLOCK.fullmatch(text):
        first = UNIT_WORDS.get(clock[4]) if clock[4] else clock_unit
        if first not in _NEXT_SMALLER:
            return None
        if clock[3]:
            return int(clock[1]) * 3600 + int(clock[2]) * 60 + float(clock[3].replace(",", "."))
        return (int(clock[1]) + int(clock[2]) / 60) * SECONDS_PER[first]
    if (iso := _ISO.fullmatch(text)) and any(iso.groups()):
        return sum(float(n or 0) * size for n, size in zip(iso.groups(), (86_400, 3600, 60, 1), strict=True))
    return _from_parts(text, mark)


def _from_parts(text: str, mark: str) -> float | None:
    """Such as "1h 30m", "2 Std. 15 Min." or "1h30". Each part has a smaller unit than the one before."""
    seconds, position, last = 0.0, 0, ""
    while position < len(text):
        part = _PART.match(text, position)
        unit = part and (UNIT_WORDS.get(part[2]) if part[2] else _NEXT_SMALLER.get(last))
        if not part or not unit or (last and SECONDS_PER[unit] >= SECONDS_PER[last]):
            return None
        seconds += read_number(part[1], mark) * SECONDS_PER[unit]
        position, last = part.end(), unit
    return seconds if last else None
