"""What a cell's number format adds to its value: leading zeros, a unit, or a time of day."""

import re
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from typing import NamedTuple

from core.cells.values.cell import Cell
from core.cells.values.dates import from_serial
from core.cells.values.words import time_unit
from core.model.limits import MAX_NUMBER
from core.model.time import SECONDS_PER

MASS_UNITS = ("kg", "g", "t", "lb", "lbs", "oz")
_FIRST_SURE_DATE, _MOST_DAYS_OF_WORK, _LAST_DATE = 61, 1_000, 2_958_466
_LITERAL = re.compile(r'"([^"]*)"|\\(.)')


class Mass(float):
    """A number shown with a unit such as kg, which makes a "Weight" no priority."""


class Format(NamedTuple):
    digits: int = 0
    unit: str | None = None
    shows_time: bool = False
    is_mass: bool = False
    is_date: bool = False
    shows_day: bool = False
    is_elapsed: bool = False  # Like [h]:mm.

    def of_number(self, number: float, is_1904: bool) -> Cell:
        """Excel keeps dates, times of day and lengths of time alike, as days."""
        if not self.is_date or not abs(number) < _LAST_DATE - 1_462 * is_1904:
            return self.applied(number)
        if not self.is_elapsed and number >= (_FIRST_SURE_DATE if self.shows_day else _MOST_DAYS_OF_WORK):
            return self.applied(from_serial(number, is_1904))
        length = timedelta(milliseconds=round(number * 86_400_000))
        return length if self.is_elapsed or length.days else (datetime.min + length).time()

    def applied(self, cell: Cell) -> Cell:
        if self.shows_time and type(cell) is date:
            return datetime.combine(cell, time())
        if isinstance(cell, bool) or not isinstance(cell, int | float) or not 0 <= cell < 1e15:
            return cell
        if self.is_mass:
            return Mass(cell)
        if self.unit and cell < MAX_NUMBER / 2:
            return timedelta(seconds=cell * SECONDS_PER[self.unit])
        return f"{int(cell):0{self.digits}}" if self.digits and cell == int(cell) else cell


PLAIN = Format()


def with_suffix(text: str) -> Format:
    """The format of numbers that are shown with this text after them. An "m" may be metres."""
    suffix = text.strip()
    return Format(unit=None if suffix == "m" else time_unit(suffix), is_mass=suffix.lower() in MASS_UNITS)


@lru_cache(maxsize=512)
def read_format(code: str) -> Format:
    code = code.partition(";")[0]
    literal = "".join(quoted or escaped for quoted, escaped in _LITERAL.findall(code))
    pattern = re.sub(r"\[\$[^]]*]", "", _LITERAL.sub("", code)).strip().lower()
    if re.fullmatch("00+", pattern) and not literal:
        return Format(digits=len(pattern))
    if re.fullmatch("[0#.,]+|general", pattern):
        return with_suffix(literal)
    if re.search(r"\[(h+|m+|s+)]", pattern):
        return Format(is_elapsed=True)
    return Format(shows_time="h" in pattern and "d" in pattern, shows_day="d" in pattern or "y" in pattern)
