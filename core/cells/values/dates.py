"""Dates and times of day."""

import re
from datetime import date, datetime, time, timedelta
from functools import lru_cache

from core.cells.values.calendar_words import MONTHS, ROMAN_MONTHS, WEEKDAY_WORDS
from core.cells.values.cell import Cell
from core.cells.values.durations import excel_time
from core.cells.values.east_asian import european_clock, european_date
from core.cells.values.words import BadValue, narrowed, unaccented
from core.language import marked
from core.model.limits import MAX_START_YEAR
from core.model.time import DAY

_HALF = r"\s*(?:([ap])\.?\s?m\.?|uhr|uur|hrs?\.?|h)?"
_CLOCK = re.compile(
    rf"([0-9]{{1,2}})(?:(?:[:.u]| ?h ?)([0-9]{{2}})(?::([0-9]{{2}})(?:[.,][0-9]+)?)?)?{_HALF}"
)
_TRAILING_CLOCK = re.compile(
    r"(?:[\s,]+(?:(?:at|um|a las?|as?|alle|om|o|ore|godz\.?|saat|-) )*|(?<=[0-9])t)"
    rf"([0-9]{{1,2}}(?:(?::[0-9:.,]+|(?:[.u]| ?h ?)[0-9]{{2}}){_HALF}|\s*(?:[ap]\.?\s?m\.?|uhr|uur|h)))$"
)
_FILLERS = frozenset(
    ("st", "nd", "rd", "th", "er", "o", "de", "del", "of", "den", "le", "il", "r", "roku", "feira")
)
_NO_YEAR = re.compile(r"([0-9]{1,2})(?:(/|-)([0-9]{1,2})|\. ?([0-9]{1,2})\.)")
_ZONE = re.compile(r":[0-9.]+\s*(?:z|utc|gmt|[-+][0-9]{2}:?(?:[0-9]{2})?)$")
_NUMERIC = re.compile(r"([0-9]{1,4})\s?([-./])\s?([0-9]{1,2})\s?\2\s?([0-9]{1,4})\.?")
_SERIALS = (20_000, 80_000)  # The years 1954 to 2119.
_NO_YEAR_GIVEN = (marked("'{value}' is not a full date."), marked("Give day, month and year."))
_NO_DATE = (marked("'{value}' is not a date."), marked("Enter one such as 2027-03-01 or 2027-03-01 17:00."))


def from_serial(days: float, is_1904: bool) -> date:
    zero = datetime(1904, 1, 1) if is_1904 else datetime(1899, 12, 30)
    moment = zero + timedelta(seconds=round(days * DAY))
    return moment.date() if days == int(days) else moment


def is_date_number(value: float) -> bool:
    """Excel's count of days, or digits such as 20270301."""
    return _SERIALS[0] <= value <= _SERIALS[1] or (19_000_101 <= value <= 21_001_231 and value == int(value))


@lru_cache(maxsize=65_536, typed=True)
def is_date(cell: Cell) -> bool:
    """A bare number is not taken for one here."""
    if isinstance(cell, int | float) or (isinstance(cell, str) and narrowed(cell).isdigit()):
        return False
    for order in ("day-first", "month-first"):
        try:
            return bool(read_date(cell, order))
        except BadValue:
            continue
    return False


def date_orders(cell: Cell) -> set[str] | None:
    """The orders that a date such as 03/04/2027 can be read in; None where the order makes no difference."""
    parts = _NUMERIC.fullmatch(_split(cell)[0]) if isinstance(cell, str) else None
    if not parts or parts[2] == "." or len(parts[1]) > 2 or int(parts[1]) == int(parts[3]):
        return None
    months = {"day-first": int(parts[3]), "month-first": int(parts[1])}
    return {order for order, month in months.items() if month <= 12} or None


def read_date(cell: Cell, order: str, is_1904: bool = False, near: date | None = None) -> date:
    """A `datetime` if the cell has a time of day. With `near`, a missing year is the one closest to it.

    `order` is "day-first", "month-first" or "year-first".
    """
    try:
        if isinstance(cell, str):
            cell = _from_text(narrowed(cell), order, near)
        elif isinstance(cell, int | float) and is_date_number(cell):
            cell = from_serial(cell, is_1904) if cell <= _SERIALS[1] else date.fromisoformat(str(int(cell)))
    except (ValueError, OverflowError):
        raise BadValue(
            marked("'{value}' is not a day of the calendar."), marked("Check its day and month.")
        ) from None
    if not isinstance(cell, date):
        raise BadValue(*_NO_DATE)
    if not 1904 < cell.year <= MAX_START_YEAR:
        raise BadValue(
            marked("'{value}' lies in the year {year}."),
            marked("Correct it, or leave the cell empty."),
            year=str(cell.year),
        )
    if isinstance(cell, datetime) and cell.microsecond:
        return (cell + timedelta(milliseconds=500)).replace(microsecond=0)
    return cell


def read_clock(cell: Cell) -> int:
    """Seconds since midnight, up to 24:00. A number is an hour, or below 1 Excel's share of a day."""
    seconds: float | None
    if isinstance(cell, str) and re.fullmatch(r"0[.,][0-9]{3,}|0[.,][0-9]|0[.,][6-9][0-9]", cell):
        seconds = float(cell.replace(",", ".")) * DAY
    elif isinstance(cell, str):
        seconds = _clock_text(european_clock(unaccented(cell[:40])))
    elif isinstance(cell, int | float):
        seconds = _clock_number(cell)
    else:
        seconds = excel_time(cell)
    if seconds is None or not 0 <= seconds <= DAY:
        raise BadValue(marked("'{value}' is not a time of day."), marked("Enter one such as 06:00 or 22:30."))
    return round(seconds)


def at_clock(day: date, seconds: int) -> datetime:
    return datetime.combine(day, time()) + timedelta(seconds=seconds)


def _clock_number(value: float) -> float | None:
    if 0 <= value < 1:
        return value * DAY
    if 1 <= value <= 24 and value * 4 % 1 == 0:  # 6.30 would be read as 06:18, so only quarters pass.
        return value * 3600
    return _clock_text(f"{int(value):04}") if 100 <= value <= 2400 and value == int(value) else None


def _clock_text(text: str) -> int | None:
    if text in ("noon", "midnight"):
        return DAY // 2 if text == "noon" else 0
    clock = _CLOCK.fullmatch(re.sub(r"^([0-9]{1,2})([0-9]{2})$", r"\1:\2", text))
    if not clock:
        return None
    hours, minutes, seconds = (int(part or 0) for part in clock.groups()[:3])
    if minutes > 59 or seconds > 59 or (clock[4] and hours > 12):
        return None
    if clock[4]:
        hours = hours % 12 + (12 if clock[4] == "p" else 0)
    return hours * 3600 + minutes * 60 + seconds


def _split(text: str) -> tuple[str, str]:
    """The date and the time of day. A date in digits loses its weekday."""
    text = unaccented(text[:80]).removeprefix("'").replace("(", " ").replace(")", " ")
    text = " ".join((text if text.isascii() else european_date(text)).split())
    clock = _TRAILING_CLOCK.search(text)
    day = text[: clock.start()] if clock else text
    around = re.fullmatch(r"([^0-9]*)([0-9][0-9 ./-]*?)([ ,]*[a-z][^0-9]*|)", day)
    if around and (_NUMERIC.fullmatch(around[2]) or _NO_YEAR.fullmatch(around[2])):
        words = set(re.findall(r"[^\s.,-]+", f"{around[1]} {around[3]}"))
        is_month = not _NUMERIC.fullmatch(around[2]) and words & MONTHS.keys()  # As in Mar-26-27.
        day = around[2] if words - _FILLERS <= WEEKDAY_WORDS and not is_month else day
    return day, clock[1] if clock else ""


def _from_text(text: str, order: str, near: date | None) -> date:
    if _ZONE.search(text[-40:].lower()):
        raise BadValue(
            marked("'{value}' has a time zone."), marked("Give the shop's own clock time, without one.")
        )
    if re.fullmatch(r"[0-9]{8}(T[0-9]{4,6})", text):
        return datetime.fromisoformat(text)
    day_text, clock = _split(text)
    day = _numeric_day(day_text, order, near) or _named_day(day_text, near)
    return at_clock(day, read_clock(clock)) if clock else day


def _numeric_day(text: str, order: str, near: date | None) -> date | None:
    if re.fullmatch("[0-9]{8}", text):
        return date.fromisoformat(text)
    if short := _NO_YEAR.fullmatch(text):
        numbers = int(short[1]), int(short[3] or short[4])
        is_day_first = order == "day-first" or (order == "month-first" and not short[2]) or numbers[0] > 12
        return _nearest(*(numbers[::-1] if is_day_first and numbers[1] <= 12 else numbers), near)
    parts = _NUMERIC.fullmatch(text)
    if not parts:
        return None
    first, mark, second, third = parts.groups()
    if len(first) == 4 or (order == "year-first" and len(third) <= 2):
        return date(_year(first), int(second), int(third))
    day, month = (second, first) if order == "month-first" and mark != "." else (first, second)
    return date(_year(third), int(month), int(day))


def _named_day(text: str, near: date | None) -> date:
    if (roman := re.fullmatch(r"([0-9]{1,2})[ .]([ivx]+)[ .]([0-9]{4})(?: ?r\.?)?", text)) and (
        roman[2] in ROMAN_MONTHS
    ):
        return date(int(roman[3]), ROMAN_MONTHS.index(roman[2]) + 1, int(roman[1]))
    numbers = re.findall("[0-9]+", text)
    month = _month(text)
    if month and len(numbers) == 1 and len(numbers[0]) <= 2:
        return _nearest(month, int(numbers[0]), near)
    if not month or len(numbers) != 2:
        raise BadValue(*(_NO_YEAR_GIVEN if month and len(numbers) == 1 else _NO_DATE))
    day, year = reversed(numbers) if len(numbers[0]) == 4 else numbers
    return date(_year(year), month, int(day))


def _month(text: str) -> int | None:
    """The one word that is no weekday. "Mar" may be either, so a word after the day's number goes first."""
    before_day = re.split("[0-9]", text)[0]
    words = re.findall(r"[^\W\d_]+", f"{text[len(before_day) :]} {before_day}")
    words = [word for word in words if word not in _FILLERS]
    for at, word in enumerate(words):
        others = words[:at] + words[at + 1 :]
        if word in MONTHS and len(others) <= 1 and WEEKDAY_WORDS.issuperset(others):
            return MONTHS[word]
    return None


def _nearest(month: int, day: int, near: date | None) -> date:
    if near is None:
        raise BadValue(*_NO_YEAR_GIVEN)
    years = [near.year] if (month, day) == (2, 29) else range(near.year - 1, near.year + 2)
    days = (date(year, month, day) for year in years)
    return min(days, key=lambda found: abs(found.toordinal() - near.toordinal()))


def _year(digits: str) -> int:
    if len(digits) not in (2, 4):
        raise BadValue(*_NO_DATE)
    return int(digits) + (2000 if len(digits) == 2 else 0)
