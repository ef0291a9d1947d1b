"""Durations, dates, times of day and weekdays in cells."""

import math
import re
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from typing import Any

from core.cells.kinds import Cell, Kind, as_is, money_from, number_from, text_from, whole_second
from core.cells.notation import Scale
from core.cells.values.as_shown import date_as_shown, weekdays_as_shown
from core.cells.values.dates import is_date, read_clock, read_date
from core.cells.values.durations import needs_unit, read_duration
from core.cells.values.weekdays import read_weekdays
from core.cells.values.words import UNIT_WORDS, BadValue, negative, unaccented
from core.language import marked, marked_as, unit_text, weekday_name
from core.model.limits import MAX_SECONDS, YEAR
from core.model.shop import WEEKDAYS
from core.model.time import (
    DAY,
    SECONDS_PER,
    effort_seconds,
    from_datetime,
    in_units,
    to_datetime,
    whole_seconds,
)

_FIRST_EXCEL_DATE = datetime(1900, 3, 1)  # Excel and LibreOffice disagree about the days before.
_ISO = re.compile(r"\d{4}-\d\d-\d\d([T ]\d\d:\d\d(:\d\d)?)?", re.ASCII)
_DIGITS_OF_A_DATE = re.compile(r"(19|20)\d\d[01]\d[0-3]\d(\.0)?")
_WITH_UNIT = re.compile(r"-?[0-9.,]+ ?([^\W\d]+)")
_SPEED = re.compile(r"([0-9][0-9.,]*) *([^\W\d]*)\.? *(?:/| per ) *([^\W\d]+)")
NEVER = math.inf  # The time of a forbidden changeover. The model has None, which in a table is an empty cell.
# Translators: Typed in place of a changeover time, to forbid that changeover. Use one short word.
NEVER_TEXT = marked_as("in place of a changeover time", "never")
_NO_DAYS = marked_as("no days of the week", "none")
_DAYS_UNIT = marked("days")
_PER_UNIT_OF_TIME = {
    "s": marked_as("a cost per second", "per s"),
    "min": marked_as("a cost per minute", "per min"),
    "h": marked_as("a cost per hour", "per h"),
    "d": marked_as("a cost per day", "per d"),
}


def _is_bare_number(cell: Cell) -> bool:
    return (
        needs_unit(cell.strip().removeprefix("-")) if isinstance(cell, str) else isinstance(cell, int | float)
    )


def _effort(cell: Any, scale: Scale) -> float:
    unit = scale.header_unit or scale.unit
    if _is_bare_number(cell):
        seconds = number_from(cell, scale) * SECONDS_PER[unit]
    elif isinstance(cell, str):
        seconds = read_duration(cell.strip(), unit, scale.notation.mark_for(cell))
    else:
        seconds = read_duration(cell, unit, "point")
    if abs(seconds) > MAX_SECONDS:
        raise BadValue(
            marked("'{value}' is not within the limit of {years} years."),
            marked("It is too large."),
            years=MAX_SECONDS // YEAR,
        )
    return seconds if type(seconds) is int else effort_seconds(seconds)


def _length(cell: Cell, scale: Scale) -> float:
    """A workbook may hold a negative number among half-finished data, but typing one is a slip."""
    if (seconds := _effort(cell, scale)) < 0 and isinstance(cell, str):
        raise negative()
    return seconds


def _per_unit(cell: Cell, scale: Scale) -> float:
    """A time, or a speed such as 120/h or 2 pieces per min."""
    speed = _SPEED.fullmatch(cell.strip().casefold()) if isinstance(cell, str) else None
    if speed is None or speed[2] in UNIT_WORDS or speed[3] not in UNIT_WORDS:
        return _length(cell, scale)
    return _seconds_each(number_from(speed[1], scale), UNIT_WORDS[speed[3]])


def _per_hour(cell: Cell, scale: Scale) -> float:
    if isinstance(cell, str) and _SPEED.fullmatch(cell.strip().casefold()):
        return _per_unit(cell, scale)
    return _seconds_each(number_from(cell, scale), "h")


def _seconds_each(pieces: float, unit: str) -> float:
    if not pieces > SECONDS_PER[unit] / MAX_SECONDS:
        raise BadValue(marked("'{value}' is not a speed above 0."), marked("Enter a speed above 0."))
    return effort_seconds(SECONDS_PER[unit] / pieces)


def _per_hour_cell(seconds: float, _: Scale) -> float:
    pieces = SECONDS_PER["h"] / seconds
    tidy = float(f"{pieces:.12g}")  # 7, say, rather than 6.99999999999994.
    return tidy if effort_seconds(SECONDS_PER["h"] / tidy) == seconds else pieces


def _changeover(cell: Cell, scale: Scale) -> float:
    return NEVER if scale.is_word(cell, NEVER_TEXT) else _duration(cell, scale)


def _duration(cell: Cell, scale: Scale) -> int:
    seconds = _length(cell, scale)
    return whole_seconds(seconds) if seconds >= 0 else math.floor(seconds)


def _clock(cell: Any, _: Scale) -> int:
    return read_clock(cell.strip() if isinstance(cell, str) else cell)


def day_or_moment(cell: Cell, scale: Scale) -> date:
    """A `datetime` if the cell gives a time of day."""
    if isinstance(cell, str) or _DIGITS_OF_A_DATE.fullmatch(str(cell)):
        return _date_from_text(text_from(cell), scale)
    if isinstance(cell, datetime):
        cell = whole_second(cell)
        return cell.date() if cell.time() == time() else cell
    if not isinstance(cell, date):
        raise BadValue(
            marked("'{value}' is not a date."), marked("Enter one such as 2027-03-01 or 2027-03-01 14:30.")
        )
    return cell


def _date_from_text(text: str, scale: Scale) -> date:
    if match := _ISO.fullmatch(text):
        try:
            return datetime.fromisoformat(text) if match[1] else date.fromisoformat(text)
        except ValueError:
            pass
    if scale.in_window and (shown := date_as_shown(text)):
        return read_date(shown, "day-first")  # For its check of the year.
    near = (scale.start or date.today()) if scale.notation.date_order else None
    return read_date(text, scale.notation.order_for(text), near=near)


def _datetime(cell: Cell, scale: Scale) -> datetime:
    dated = day_or_moment(cell, scale)
    return dated if isinstance(dated, datetime) else datetime.combine(dated, time())


def _day(cell: Cell, scale: Scale) -> date:
    if isinstance(dated := day_or_moment(cell, scale), datetime):
        raise BadValue(
            marked("'{value}' is not a whole day."), marked("Leave out the time, or enter it under Downtime.")
        )
    return dated


def _is_dated(cell: Cell, scale: Scale) -> bool:
    """Else it is a time since the start. Among dates that needs its unit: 12 could be the twelfth."""
    if isinstance(cell, date):
        return True
    if scale.start is not None and scale.header_unit is None:
        with_unit = _WITH_UNIT.fullmatch(unaccented(str(cell)).strip())
        return cell not in (0, "0") and not (with_unit and with_unit[1] in UNIT_WORDS)
    if not isinstance(cell, str) or _is_bare_number(cell):
        return scale.header_unit is None and _DIGITS_OF_A_DATE.fullmatch(str(cell)) is not None
    try:
        if scale.in_window and date_as_shown(cell.strip()):
            return True
        return is_date(cell.strip()) or bool(read_date(cell.strip(), "day-first", near=date(2000, 1, 1)))
    except BadValue:
        return False


def _moment(cell: Cell, scale: Scale) -> int:
    if not _is_dated(cell, scale):
        return round(_effort(cell, scale))
    if scale.start is None:
        raise BadValue(
            marked("'{value}' is a date. Dates need a start."),
            marked("Set it under Settings, or enter a number."),
        )
    seconds = from_datetime(_datetime(cell, scale), scale.start)
    if abs(seconds) > MAX_SECONDS:
        raise BadValue(
            marked("'{value}' is not within {years} years of the start."),
            marked("Check the year."),
            years=MAX_SECONDS // YEAR,
        )
    return seconds


def _limit(cell: Cell, scale: Scale) -> int:
    is_bare_date = _is_dated(cell, scale) and not isinstance(day_or_moment(cell, scale), datetime)
    return _moment(cell, scale) + (DAY if is_bare_date else 0)


def _date_cell(dated: date, _: Scale) -> Cell:
    return dated if dated.toordinal() >= _FIRST_EXCEL_DATE.toordinal() else dated.isoformat()


def _moment_cell(seconds: int, scale: Scale) -> Cell:
    if scale.start is None:
        return in_units(seconds, scale.unit)
    try:
        moment = to_datetime(seconds, scale.start)
    except OverflowError:
        return f"{seconds} s"
    return moment if moment >= _FIRST_EXCEL_DATE else moment.isoformat()


def _limit_cell(seconds: int, scale: Scale) -> Cell:
    """Excel cannot tell midnight from a bare date, which here means the end of that day."""
    cell = _moment_cell(seconds, scale)
    if isinstance(cell, datetime) and cell.time() == time():
        return _date_cell(cell.date() - timedelta(days=1), scale)
    return cell


def _rate(cell: Cell, scale: Scale) -> float:
    if scale.header_unit in (None, scale.unit):
        return money_from(cell, scale)
    return money_from(cell, scale) * SECONDS_PER[scale.unit] / SECONDS_PER[scale.header_unit or scale.unit]


def _hours(cell: Cell, scale: Scale) -> float:
    """A product mix keeps hours as they are, not as seconds."""
    if scale.header_unit in (None, "h") and _is_bare_number(cell):
        return number_from(cell, scale)
    return effort_seconds(_length(cell, scale) / SECONDS_PER["h"])


def _days_cell(days: tuple[Any, ...], scale: Scale) -> str:
    names = [weekday_name(WEEKDAYS.index(day)) if scale.in_window else day.title() for day in days]
    if len(days) > 2 and days == WEEKDAYS[WEEKDAYS.index(days[0]) :][: len(days)]:
        return f"{names[0]}-{names[-1]}"
    return ", ".join(names) or scale.word(_NO_DAYS)


def _days(cell: Cell, scale: Scale) -> tuple[str, ...]:
    if scale.is_word(cell, _NO_DAYS):
        return ()
    spans = re.findall(r"[^,\s][^,]*", text_from(cell))
    days: list[str] = []
    for span in spans:
        shown = weekdays_as_shown(span) if scale.in_window else None
        days += [WEEKDAYS[day] for day in shown] if shown else read_weekdays(span, among=spans)
    return tuple(days)


def _unit_text(scale: Scale) -> str:
    return unit_text(scale.unit) if scale.in_window else scale.unit


def _undated_unit_text(scale: Scale) -> str:
    return "" if scale.start else _unit_text(scale)


def _length_cell(seconds: float, scale: Scale) -> float:
    value = in_units(seconds, scale.unit)
    tidy = float(f"{value:.14g}")  # 0.1 h, say, rather than 0.09999999999999999.
    return tidy if tidy != value and _effort(tidy, scale) == seconds else value


def _rounded_length(seconds: float, scale: Scale) -> float:
    """Exact to the minute at least, and a short time to three digits."""
    value = seconds / SECONDS_PER[scale.unit]
    return round(value, 4 if scale.unit == "d" else 2) if abs(value) >= 1 else float(f"{value:.3g}")


EFFORT = Kind(_length_cell, _length, "number", _unit_text, display=_rounded_length)
DURATION = Kind(
    lambda seconds, scale: in_units(seconds, scale.unit),
    _duration,
    "number",
    _unit_text,
    display=_rounded_length,
)
PER_UNIT = replace(EFFORT, read=_per_unit)
PER_HOUR = Kind(
    _per_hour_cell,
    _per_hour,
    "number",
    display=lambda seconds, _: _rounded_length(SECONDS_PER["h"] / seconds, Scale("s")),
)
CHANGEOVER = Kind(
    lambda time, scale: scale.word(NEVER_TEXT) if time == NEVER else in_units(time, scale.unit),
    _changeover,
    "number",
    _unit_text,
    display=lambda time, scale: scale.word(NEVER_TEXT) if time == NEVER else _rounded_length(time, scale),
)
LONG_DURATION = Kind(  # In days, whatever the problem's unit.
    lambda seconds, _: in_units(seconds, "d"),
    lambda cell, scale: _duration(cell, scale._replace(unit="d")),
    "number",
    lambda scale: scale.word(_DAYS_UNIT),
    display=lambda seconds, _: _rounded_length(seconds, Scale("d")),
)
MOMENT = Kind(_moment_cell, _moment, "moment", _undated_unit_text)
LIMIT = Kind(_limit_cell, _limit, "moment", _undated_unit_text)
RATE = Kind(as_is, _rate, "number", lambda scale: scale.word(_PER_UNIT_OF_TIME[scale.unit]))
HOURS = Kind(as_is, _hours, "number", _unit_text)
CLOCK = Kind(lambda seconds, _: timedelta(seconds=seconds), _clock, "clock")
DATE = Kind(_date_cell, _day, "day")
DATE_TIME = Kind(_date_cell, _datetime, "moment")
DAYS = Kind(_days_cell, _days, "list")
