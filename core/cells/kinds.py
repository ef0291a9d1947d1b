"""Kinds of value, and how each is written to a cell and read from one. Times are in `time_kinds`."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from typing import Any, Literal

from core.cells.notation import Scale
from core.cells.values.numbers import read_number, unclear_number
from core.cells.values.quoting import list_cell, list_item, list_items, name_cell, name_from, quoted
from core.cells.values.weekdays import read_tick
from core.cells.values.words import BadValue, key_of, narrowed
from core.language import marked, tr
from core.model.issues import suggest
from core.model.limits import MAX_EFFICIENCY

Cell = str | float | bool | date | time | timedelta | None
Shape = Literal["name", "list", "choice", "number", "day", "moment", "clock", "any"]

_ISO_DATE = re.compile(r"2\d{3}-\d\d-\d\d(T\d\d:\d\d:\d\d)?", re.ASCII)
# Translators: Picked or typed in a cell that lists names, to say that there are none. Keep the brackets.
NONE = marked("(none)")
_PLAIN_NUMBER = re.compile(r"-?(0|[1-9][0-9]*)(\.[0-9]+|,[0-9]{1,2})?(e[-+][0-9]{2})?")
_YES_OR_NO = {True: marked("Yes"), False: marked("No")}
_DECIMAL_COMMA = re.compile(r"(: *[0-9]+),(?=[0-9]+ *(?:[,;]|$))")


@dataclass(frozen=True, eq=False)
class Kind:
    """`read` takes a workbook's cell or typed text. No function is given an empty cell or None."""

    write: Callable[[Any, Scale], Any]
    read: Callable[[Any, Scale], Any]
    shape: Shape
    unit_text: Callable[[Scale], str] | None = None  # What the header says in brackets.
    labels: Mapping[Any, str] = field(default_factory=dict)  # Of a choice, in the window. They are marked.
    display: Callable[[Any, Scale], Any] | None = None  # The cell in the window, if `write`'s is too exact.

    @property
    def is_text(self) -> bool:
        return self.shape in ("name", "list")

    def has_dates(self, scale: Scale) -> bool:
        return self.shape in ("day", "moment") and not (self.unit_text and self.unit_text(scale))

    def text(self, value: Any, scale: Scale) -> str:
        """For typing over and copying: `read` gives the value back."""
        if self.labels and value in self.labels:
            return scale.word(self.labels[value])
        return scale.notation.typed(self.write(value, scale))

    def shown(self, value: Any, scale: Scale) -> str:
        return (
            self.text(value, scale)
            if self.labels
            else scale.notation.shown((self.display or self.write)(value, scale))
        )


def text_from(cell: Cell) -> str:
    if isinstance(cell, str):
        return cell.strip()
    if type(cell) not in (int, float):
        raise BadValue(
            marked("'{value}' is not a name."), marked("Format the cell as text, and type it again.")
        )
    return repr(cell).removesuffix(".0")


def number_from(cell: Any, scale: Scale) -> float:
    if isinstance(cell, str):
        text = narrowed(cell).strip().replace("−", "-")
        cell = read_number(text.removeprefix("-"), scale.notation.mark_for(text), most=1e30)
        cell *= -1 if text[0] == "-" else 1
    if type(cell) not in (int, float) or cell != cell:
        raise BadValue(marked("'{value}' is not a number."), marked("Enter a number."))
    if abs(cell) > 1e30:
        raise BadValue(marked("'{value}' is not a usable number."), marked("It is too large."))
    return int(cell) if cell % 1 == 0 and abs(cell) < 2**53 else cell


def money_from(cell: Cell, scale: Scale) -> float:
    return number_from(cell.strip("€$£¥￥₩₺ \xa0") if isinstance(cell, str) else cell, scale)


def choice(labels: Mapping[Any, str], in_workbook: Mapping[str, str] | None = None) -> Kind:
    """One of a few values: by its marked label or the beginning of it, or as a file spells it."""
    in_english = {key_of(text): value for value, label in labels.items() for text in (label, value)}

    def read(cell: Cell, scale: Scale) -> Any:
        key = key_of(str(cell))
        shown = {value: scale.word(label) for value, label in labels.items()}
        known = in_english | {key_of(label): value for value, label in shown.items()}
        if key in known:
            return known[key]
        for spelled in (shown, labels):
            begun = [value for value, label in spelled.items() if key and key_of(label).startswith(key)]
            if len(begun) == 1:
                return begun[0]
        remedy = suggest(str(cell), shown.values(), tr("Pick one from the list."))
        raise BadValue(marked("'{value}' is not one of the choices."), "{remedy}", remedy=remedy)

    return Kind(lambda value, _: (in_workbook or {}).get(value, value), read, "choice", labels=labels)


def _whole(cell: Cell, scale: Scale) -> int:
    if (number := number_from(cell, scale)) % 1:
        raise BadValue(marked("'{value}' is not a whole number."), marked("Enter a whole number."))
    return int(number)


def _share(cell: Cell, scale: Scale) -> float:
    """Typed text above 1 is a percentage, with or without its sign."""
    if not isinstance(cell, str):
        return number_from(cell, scale)
    text = narrowed(cell).strip()
    number = number_from(text.removesuffix("%"), scale)
    return float(f"{number / 100:.12g}") if text.endswith("%") or number > 1 else number


def _percent(cell: Cell, scale: Scale) -> float:
    """For what is never above 100 %, so that 15 means 15 % in a cell that holds a number too."""
    share = _share(cell, scale)
    return float(f"{share / 100:.12g}") if share > 1 and not isinstance(cell, str) else share


def _factor(cell: Cell, scale: Scale) -> float:
    """For what may be above 100 %: 1.2 and 120 both mean 120 %."""
    text = narrowed(cell).strip() if isinstance(cell, str) else None
    number = number_from(cell if text is None else text.removesuffix("%"), scale)
    is_percentage = number > MAX_EFFICIENCY or (text or "").endswith("%")
    return float(f"{number / 100:.12g}") if is_percentage else number


def _quantities(cell: Cell, scale: Scale) -> tuple[float, ...]:
    if not isinstance(cell, str):
        return (number_from(cell, scale),)
    texts = [text.strip() for text in re.split(r"(?<![eE])\+|;|, ", narrowed(cell))]
    if not all(re.match(r"[\d.,]", text) for text in texts):
        raise BadValue(
            marked("'{value}' is not a list such as 600 + 400."), marked("Enter a list such as 600 + 400.")
        )
    return tuple(number_from(text, scale) for text in texts)


def _exact_text(number: float, scale: Scale) -> str:
    """1.125 gets a last 0, so that its mark cannot pass for that of thousands."""
    text = scale.notation.typed(number)
    return f"{text}0" if unclear_number(text) else text


def _percent_cell(share: float, scale: Scale) -> str:
    return f"{scale.notation.typed(float(f'{share * 100:.12g}'))} %"


def _flag(cell: Any, scale: Scale) -> bool:
    for value, label in _YES_OR_NO.items():
        if scale.is_word(cell, label):
            return value
    try:
        return read_tick(cell.strip() if isinstance(cell, str) else cell)
    except BadValue:
        raise BadValue(marked("'{value}' is not yes or no."), marked("Enter yes or no.")) from None


def _amounts_cell(amounts: Mapping[str, float], scale: Scale) -> str:
    return ", ".join(f"{list_item(name)}: {_exact_text(amount, scale)}" for name, amount in amounts.items())


def _amounts(cell: Cell, scale: Scale) -> dict[str, float]:
    amounts = {}
    for item in list_items(_DECIMAL_COMMA.sub("\\1\0", text_from(cell))):
        name, colon, amount = item.replace("\0", ",").rpartition(":")
        if not colon or '"' in amount:
            name, amount = name + colon + amount, "1"
        if name_from(name) in amounts or not re.match(r"\s*-?[\d.,]", amount):
            raise BadValue(
                marked("'{value}' is not a list such as operators: 2, crane: 1."),
                marked("Enter a list such as operators: 2, crane: 1."),
            )
        amounts[name_from(name)] = number_from(amount, scale)
    return amounts


def _own_cell(value: str | float | bool, _: Scale) -> Cell:
    if not isinstance(value, str):
        return value
    if match := _ISO_DATE.fullmatch(value):
        try:
            moment = datetime.fromisoformat(value)
        except ValueError:
            return value
        return moment.date() if not match[1] else moment if moment.time() != time() else value
    return name_cell(value)


def _own_value(cell: Cell, scale: Scale) -> str | float | bool:
    if isinstance(cell, str):
        return name_from(cell)
    if isinstance(cell, datetime):
        return whole_second(cell).isoformat()
    if isinstance(cell, date | time | timedelta):
        return str(cell)
    return cell if isinstance(cell, bool) else number_from(cell, scale)


def value_text(value: str | float) -> str:
    """An attribute's value. Text that looks like a number is quoted, since 120 and "120" differ."""
    if not isinstance(value, str):
        return repr(+value).removesuffix(".0")
    return quoted(value) if _PLAIN_NUMBER.fullmatch(narrowed(value)) else name_cell(value)


def _attribute_cell(value: str | float, scale: Scale) -> Cell:
    """In the window 1.125 keeps its point, since 1,125 would be read as a name."""
    if isinstance(value, str) or (scale.in_window and value != round(value, 2)):
        return value_text(value)
    return +value


def _value(cell: Cell, _: Scale) -> str | float:
    if isinstance(cell, int | float):
        return number_from(+cell, Scale())
    text = text_from(cell)
    number = _PLAIN_NUMBER.fullmatch(narrowed(text))
    return number_from(float(number[0].replace(",", ".")), Scale()) if number else name_from(text)


def _values_cell(values: tuple[str | float, ...], _: Scale) -> str:
    return ", ".join(
        list_item(v) if isinstance(v, str) and value_text(v) == v else value_text(v) for v in values
    )


def _names(cell: Cell, _: Scale) -> tuple[str, ...]:
    return tuple(map(name_from, list_items(text_from(cell))))


def _names_or_none_cell(names: tuple[str, ...], scale: Scale) -> str:
    if len(names) == 1 and scale.is_word(names[0], NONE):
        return quoted(names[0])
    return list_cell(names) or scale.word(NONE)


def whole_second(moment: datetime) -> datetime:
    """Excel keeps a time as a fraction of a day, so it can come back a shade early."""
    return (min(moment, datetime(9999, 1, 1)) + timedelta(seconds=0.5)).replace(microsecond=0)


def as_is(value: float, _: Scale) -> float:
    return value


NAME = Kind(lambda name, _: name_cell(name), lambda cell, _: name_from(text_from(cell)), "name")
NAMES = Kind(lambda names, _: list_cell(names), _names, "list")
# Where an empty cell means something else than no names at all.
NAMES_OR_NONE = Kind(
    _names_or_none_cell,
    lambda cell, scale: () if scale.is_word(cell, NONE) else _names(cell, scale),
    "list",
)
VALUES = Kind(
    _values_cell,
    lambda cell, scale: tuple(_value(item, scale) for item in list_items(text_from(cell))),
    "list",
)
ATTRIBUTE = Kind(_attribute_cell, _value, "any")
AMOUNTS = Kind(_amounts_cell, _amounts, "list")
NUMBER = Kind(as_is, number_from, "number")
WHOLE = Kind(as_is, _whole, "number")
MONEY = Kind(as_is, money_from, "number")
SHARE = Kind(as_is, _share, "number", display=_percent_cell)
FACTOR = Kind(as_is, _factor, "number", display=_percent_cell)
QUANTITIES = Kind(lambda each, scale: " + ".join(_exact_text(n, scale) for n in each), _quantities, "list")
PERCENT = Kind(_percent_cell, _percent, "number")
FLAG = Kind(lambda value, _: "yes" if value else "no", _flag, "choice", labels=_YES_OR_NO)
OWN = Kind(_own_cell, _own_value, "any")  # A planner's own column.
