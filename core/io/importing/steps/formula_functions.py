"""The operators and functions of formulas."""

import calendar
import inspect
import math
import operator
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import datetime, timedelta
from decimal import ROUND_DOWN, ROUND_HALF_UP, ROUND_UP, Decimal
from functools import partial
from typing import Any, NamedTuple

from core.cells.values.calendar_words import MONTHS
from core.cells.values.cell import Cell
from core.cells.values.ids import check_sound, is_nothing, text_of
from core.cells.values.numbers import NUMBER
from core.cells.values.words import BadValue, time_unit, words_of
from core.io.importing.phrase import Complaint, phrase
from core.io.importing.steps import quantities
from core.io.importing.steps.quantities import ORDERINGS, Notation, Quantity
from core.language import marked, tr
from core.model.limits import MAX_CELL_CHARACTERS
from core.model.time import SECONDS_PER

_TYPED = Notation("point")
_NO_WORDS = ("", "0", "false", "no", "n", "nein", "non", "falsch")


class Operand(NamedTuple):
    """A value in a formula. `header` is that of the column that is to blame if the value will not do."""

    cell: Cell
    header: str = ""
    notation: Notation = _TYPED


class Unworkable(Exception):
    def __init__(self, operand: Operand, complaint: Complaint, remedy: str) -> None:
        self.operand, self.complaint, self.remedy = operand, complaint, remedy


class Empty(Exception):
    """A needed cell is empty, and so is the result: a missing rate must not become a time of 0."""


Later = Callable[[], Operand]


@contextmanager
def _blaming(operand: Operand) -> Iterator[None]:
    try:
        yield
    except BadValue as bad:
        raise Unworkable(operand, bad, bad.remedy) from None


def quantity(operand: Operand) -> Quantity:
    if type(operand.cell) is float:
        return operand.cell
    if is_nothing(operand.cell):
        raise Empty
    try:
        return quantities.quantity_of(operand.cell, operand.notation)
    except BadValue as bad:
        raise Unworkable(operand, bad, bad.remedy) from None


def number(operand: Operand) -> float:
    value = quantity(operand)
    if not isinstance(value, float):
        raise Unworkable(
            operand,
            marked("'{value}' is a date or a time, not a number."),
            tr("For a time, use INHOURS([Time])."),
        )
    return value


def text(operand: Operand) -> str:
    if isinstance(operand.cell, str) and operand.cell.startswith(("#", "=")):
        with _blaming(operand):
            check_sound(operand.cell)
    return text_of(operand.cell)


def is_true(operand: Operand) -> bool:
    if isinstance(operand.cell, bool):
        return operand.cell
    return not is_nothing(operand.cell) and text(operand).casefold() not in _NO_WORDS


def _moment(operand: Operand) -> datetime:
    if is_nothing(operand.cell):
        raise Empty
    with _blaming(operand):
        return quantities.moment_of(operand.cell, operand.notation)


def _add(work: Callable[[Any, Any], Any], left: Operand, right: Operand) -> Cell:
    """Add or subtract as Excel does: an empty cell adds nothing, and a number beside a date counts days."""
    if is_nothing(right.cell):
        return "" if is_nothing(left.cell) else quantity(left)
    other = quantity(right)
    one = other * 0 if is_nothing(left.cell) and not isinstance(other, datetime) else quantity(left)
    if isinstance(one, datetime) and isinstance(other, float):
        other = timedelta(days=other)
    result: Cell = work(one, other)
    return (
        result / timedelta(days=1)
        if isinstance(other, datetime) and isinstance(result, timedelta)
        else result
    )


def _multiply(work: Callable[[Any, Any], Any], left: Operand, right: Operand) -> Cell:
    try:
        result: Cell = work(quantity(left), quantity(right))
    except ZeroDivisionError:
        remedy = tr("Correct the cell, or say what to use instead with IFERROR.")
        raise Unworkable(
            right, marked("'{value}' is zero, and nothing can be divided by zero."), remedy
        ) from None
    return result


def _equal(left: Operand, right: Operand) -> bool:
    if quantities.key_of(text(left)) == quantities.key_of(text(right)):
        return True
    if isinstance(left.cell, str) and isinstance(right.cell, str):
        return False
    try:
        return quantity(left) == quantity(right)
    except (Unworkable, Empty):
        return False


def _ordered(sign: str, left: Operand, right: Operand) -> bool:
    if is_nothing(left.cell) or is_nothing(right.cell):
        return False
    one, other = quantity(left), quantity(right)
    if type(one) is not type(other):
        with _blaming(left):
            quantities.check_alike(one, other)
    return ORDERINGS[sign](one, other)


def _rounded(rule: str, value: Operand, digits: Operand | None = None) -> float:
    unit = Decimal(1).scaleb(-int(number(digits)) if digits else 0)
    return float(Decimal(f"{number(value):.15g}").quantize(unit, rule))  # 15 digits: 3.0000000000000004 is 3.


def _to_multiple(rule: Callable[[float], int], value: Operand, step: Operand | None = None) -> float:
    size = number(step) if step else 1.0
    return rule(round(number(value) / size, 9)) * size


def _of_filled(choose: Callable[..., Any], first: Operand, *others: Operand) -> Cell:
    values = [quantity(operand) for operand in (first, *others) if not is_nothing(operand.cell)]
    return choose(values) if values else ""


def _length(usual_unit: str, value: Operand, unit: Operand | None = None) -> timedelta:
    amount = quantity(value)
    if isinstance(amount, timedelta) or amount == 0:
        return amount if isinstance(amount, timedelta) else timedelta()
    name = time_unit(text(unit)) if unit else usual_unit
    if name is None:
        raise Unworkable(
            unit or value, marked("'{value}' is not a unit of time."), tr("Enter one such as s, min, h or d.")
        )
    return timedelta(seconds=number(value) * SECONDS_PER[name])


def _in_unit(unit: str, value: Operand) -> float:
    return _length(unit, value).total_seconds() / SECONDS_PER[unit]


def _end_of_month(day: Operand, months: Operand | None = None) -> datetime:
    """The last day of a date's month. The date may be a month's name and year, such as "March 2027"."""
    words = words_of(text(day))
    named = [MONTHS[word] for word in words if word in MONTHS]
    years = [int(word) for word in words if word.isdecimal() and len(word) == 4]
    if len(words) == 2 and years:
        month = named or [int(word) for word in words if word.isdecimal() and len(word) < 3] or [0]
        start = datetime(years[0], month[0], 1)
    else:
        start = _moment(day)
    year, index = divmod(start.year * 12 + start.month - 1 + (int(number(months)) if months else 0), 12)
    return datetime(year, index + 1, calendar.monthrange(year, index + 1)[1])


def _number_in(value: Operand, position: Operand | None = None) -> Cell:
    found = re.findall(NUMBER, text(value))
    at = int(number(position)) if position else 1
    return quantity(value._replace(cell=found[at - 1].lstrip(".,"))) if 0 < at <= len(found) else ""


def _around(side: int, value: Operand, mark: Operand) -> str:
    parts = re.split(re.escape(text(mark)), text(value), maxsplit=1, flags=re.IGNORECASE)
    return [*parts, ""][side].strip()


def _substitute(value: Operand, old: Operand, new: Operand) -> str:
    parts = text(value).split(text(old)) if text(old) else [text(value)]
    if len(parts) * len(text(new)) > MAX_CELL_CHARACTERS:
        raise OverflowError
    return text(new).join(parts)


def _if(condition: Later, then: Later, otherwise: Later | None = None) -> Operand:
    return then() if is_true(condition()) else otherwise() if otherwise else Operand("")


def _ifs(condition: Later, then: Later, *more: Later) -> Operand:
    parts = (condition, then, *more)
    for test, result in zip(parts[::2], parts[1::2], strict=False):
        if is_true(test()):
            return result()
    return parts[-1]() if len(parts) % 2 else Operand("")


def _switch(value: Later, case: Later, then: Later, *more: Later) -> Operand:
    subject, parts = value(), (case, then, *more)
    for option, result in zip(parts[::2], parts[1::2], strict=False):
        if _equal(subject, option()):
            return result()
    if len(parts) % 2:
        return parts[-1]()
    options = ", ".join(text(option()) for option in parts[::2])
    raise Unworkable(
        subject,
        phrase(marked("'{value}' is none of {options}."), options=options),
        tr("Correct the cell, or add its value to the formula."),
    )


def _if_error(value: Later, otherwise: Later) -> Operand:
    try:
        text(result := value())
    except (Unworkable, Empty):
        return otherwise()
    return result


def _first_filled(first: Later, *others: Later) -> Operand:
    for later in (first, *others):
        if not is_nothing((value := or_empty(later)).cell):
            break
    return value


def or_empty(later: Later) -> Operand:
    try:
        return later()
    except Empty:
        return Operand("")


# These work out only the arguments that they need, so that a branch that is not taken has no errors.
LAZY: dict[str, Callable[..., Operand]] = {
    "IF": _if,
    "IFS": _ifs,
    "SWITCH": _switch,
    "IFERROR": _if_error,
    "IFBLANK": _first_filled,
    "ISBLANK": lambda value: Operand(is_nothing(or_empty(value).cell)),
    "AND": lambda first, *others: Operand(all(is_true(test()) for test in (first, *others))),
    "OR": lambda first, *others: Operand(any(is_true(test()) for test in (first, *others))),
}
FUNCTIONS: dict[str, Callable[..., Cell]] = {
    "+": partial(_add, operator.add),
    "-": partial(_add, operator.sub),
    "*": partial(_multiply, operator.mul),
    "/": partial(_multiply, operator.truediv),
    "^": lambda base, power: math.pow(number(base), number(power)),
    "&": lambda left, right: text(left) + text(right),
    "=": _equal,
    "<>": lambda left, right: not _equal(left, right),
    **{sign: partial(_ordered, sign) for sign in ORDERINGS},
    "NOT": lambda value: not is_true(value),
    "ROUND": partial(_rounded, ROUND_HALF_UP),
    "ROUNDUP": partial(_rounded, ROUND_UP),
    "ROUNDDOWN": partial(_rounded, ROUND_DOWN),
    "CEILING": partial(_to_multiple, math.ceil),
    "FLOOR": partial(_to_multiple, math.floor),
    "INT": lambda value: _to_multiple(math.floor, value),
    "MOD": partial(_multiply, operator.mod),
    "ABS": lambda value: abs(number(value)),
    "MIN": partial(_of_filled, min),
    "MAX": partial(_of_filled, max),
    "SUM": partial(_of_filled, lambda values: sum(values[1:], values[0])),
    "VALUE": quantity,
    "NUMBERIN": _number_in,
    "LEFT": lambda value, count: text(value)[: max(int(number(count)), 0)],
    "RIGHT": lambda value, count: text(value)[max(len(text(value)) - int(number(count)), 0) :],
    "MID": lambda value, start, count: text(value)[max(int(number(start)) - 1, 0) :][: int(number(count))],
    "LEN": lambda value: float(len(text(value))),
    "TRIM": lambda value: " ".join(text(value).split()),
    "UPPER": lambda value: text(value).upper(),
    "LOWER": lambda value: text(value).lower(),
    "CONCAT": lambda first, *others: "".join(map(text, (first, *others))),
    "CONTAINS": lambda value, part: text(part).casefold() in text(value).casefold(),
    "TEXTBEFORE": partial(_around, 0),
    "TEXTAFTER": partial(_around, 1),
    "SUBSTITUTE": _substitute,
    "DATE": lambda year, month, day: datetime(int(number(year)), int(number(month)), int(number(day))),
    "WEEKDATE": lambda year, week, day: datetime.fromisocalendar(
        *(int(number(x)) for x in (year, week, day))
    ),
    "EOMONTH": _end_of_month,
    "YEAR": lambda day: float(_moment(day).year),
    "MONTH": lambda day: float(_moment(day).month),
    "SECONDS": partial(_length, "s"),
    "MINUTES": partial(_length, "min"),
    "HOURS": partial(_length, "h"),
    "DAYS": partial(_length, "d"),
    "INHOURS": partial(_in_unit, "h"),
    "INMINUTES": partial(_in_unit, "min"),
}


def accepts(name: str, count: int) -> bool:
    """Whether the function takes so many arguments."""
    try:
        inspect.signature(LAZY.get(name) or FUNCTIONS[name]).bind(*range(count))
    except TypeError:
        return False
    return True
