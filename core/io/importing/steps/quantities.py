"""Cells as numbers, dates and lengths of time, for the steps that compare and calculate."""

import operator
import re
from collections.abc import Callable, Sequence
from datetime import datetime, time, timedelta
from functools import lru_cache
from typing import Any, NamedTuple

from core.cells.values.cell import Cell
from core.cells.values.dates import date_orders, is_date, read_date
from core.cells.values.durations import excel_time, is_duration, needs_unit, read_duration
from core.cells.values.ids import check_sound, is_nothing, read_id, text_of
from core.cells.values.numbers import decimal_marks, read_number, unclear_number
from core.cells.values.words import BadValue, name_key
from core.io.importing.steps.frame import Frame
from core.io.importing.steps.step import Context
from core.language import marked

Quantity = float | datetime | timedelta
ORDERINGS: dict[str, Callable[[Any, Any], bool]] = {
    "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge,
}  # fmt: skip
_PLAIN_NUMBER = re.compile(r"[0-9]{1,15}(\.[0-9]{1,2})?")  # The same in every notation.


class Notation(NamedTuple):
    """How a column writes numbers and dates. None where neither its values nor the planner have said."""

    decimal: str | None = None
    date_order: str | None = None
    is_1904: bool = False


def notation_of(frame: Frame, header: str, tables: Context) -> Notation:
    texts = {cell for cell in frame.column(header) if isinstance(cell, str)}
    marks = decimal_marks(text for text in texts if "," in text or "." in text)
    orders = {"day-first", "month-first"}
    for text in texts:
        if "/" in text or "-" in text:
            orders &= date_orders(text) or orders
    return Notation(
        marks.pop() if len(marks) == 1 else tables.decimal,
        orders.pop() if len(orders) == 1 else tables.date_order,
        frame.sheets[0].is_1904,
    )


@lru_cache(maxsize=65_536, typed=True)
def quantity_of(cell: Cell, notation: Notation) -> Quantity:
    if isinstance(cell, int | float) or (type(cell) is str and _PLAIN_NUMBER.fullmatch(cell)):
        return float(cell)
    check_sound(cell)
    if isinstance(cell, str):
        return _from_text(cell, notation)
    if (seconds := excel_time(cell)) is not None:
        return timedelta(seconds=seconds)
    return moment_of(cell, notation)


def moment_of(cell: Cell, notation: Notation) -> datetime:
    if notation.date_order is None and len(date_orders(cell) or ()) > 1:
        raise BadValue(
            marked("'{value}' can be read with the day or the month first."),
            marked("Write dates as in 2027-03-01."),
        )
    order = notation.date_order or min(date_orders(cell) or {"day-first"})
    day = read_date(cell, order, notation.is_1904)
    return day if isinstance(day, datetime) else datetime.combine(day, time())


def as_cell(value: Cell) -> Cell:
    """A date with no time of day is a whole day, as in a file."""
    return value.date() if isinstance(value, datetime) and value.time() == time() else value


def check_alike(one: Quantity, other: Quantity) -> None:
    if type(one) is not type(other):
        raise BadValue(
            marked("'{value}' cannot be compared with '{other}'."),
            marked("Compare a number with a number, a date with a date, and a time with a time."),
            other=text_of(other),
        )


@lru_cache(maxsize=65_536, typed=True)
def key_of(cell: Cell) -> str:
    """The same for "Saw 1" and "SAW1", and for 4700, 4700.0 and "4700 ". An empty cell has no key."""
    if is_nothing(cell):
        return ""
    try:
        return name_key(read_id(cell))
    except BadValue:
        return name_key(text_of(cell))


def keys_of(frame: Frame, headers: Sequence[str]) -> list[tuple[str, ...]]:
    """Each row's key in these columns."""
    columns = [map(key_of, frame.column(header)) for header in headers]
    return list(zip(*columns, strict=True)) if columns else [()] * len(frame)


def _from_text(text: str, notation: Notation) -> Quantity:
    unsigned = text.lstrip("-−").removesuffix("%").strip()
    if notation.decimal is None and unclear_number(text) and not is_date(text):
        remedy = marked("Say whether the file has a decimal point or a decimal comma.")
        raise BadValue(marked("'{value}' can be read as thousands or as a decimal number."), remedy)
    mark = notation.decimal or "point"
    is_number = needs_unit(unsigned) or (unsigned and not unsigned.strip("0.,"))
    if is_number and not (text.count(".") == 2 and is_date(text)):
        number = read_number(unsigned, mark, most=1e15) / (100 if text.endswith("%") else 1)
        return -number if text.startswith(("-", "−")) else number
    if is_date(text):
        return moment_of(text, notation)
    if is_duration(text):
        return timedelta(seconds=read_duration(text, "s", mark))
    raise BadValue(
        marked("'{value}' is not a number."),
        marked("Correct the cell, or leave its row out with an earlier step."),
    )
