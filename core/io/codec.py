"""Model objects to and from plain JSON values, driven by the model's own annotations.

A new field in the model needs no code here. Times are converted by their tags in `core.model.time`.
"""

import math
import re
from collections.abc import Callable
from datetime import date, datetime, time
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, NoReturn, TypeVar, Union, get_args, get_origin, get_type_hints

from msgspec import NODEFAULT, Struct
from msgspec.structs import fields

from core.language import format_number, joined, marked, marked_as, tr
from core.model.issues import InputError, Issue, Path, suggest
from core.model.limits import MAX_OPERATIONS, MAX_SECONDS, YEAR
from core.model.pieces import Piece, lot_of, part_of, piece_number
from core.model.time import DAY, SECONDS_PER, Duration, effort_seconds, from_datetime, in_units, whole_seconds

T = TypeVar("T")
Read = Callable[[Any, Path], Any]
MOST_ISSUES = 200
_CONTAINERS: dict[type, str] = {
    list: marked_as("in a JSON file", "A list"),
    dict: marked_as("in a JSON file", "An object"),
}
# By the kind of value that was expected: the message and the remedy.
_EXPECTED = {
    "object": (marked("{value} is not an object in {brackets}."), marked("Enter an object in {brackets}.")),
    "list": (marked("{value} is not a list in [ ]."), marked("Enter a list in [ ].")),
    "pair": (marked("{value} is not a pair [from, to]."), marked("Enter a pair [from, to].")),
    "text": (marked("{value} is not text in quotes."), marked("Enter text in quotes.")),
    "flag": (marked("{value} is not true or false."), marked("Enter true or false.")),
    "number": (marked("{value} is not a number."), marked("Enter a number.")),
    "whole": (marked("{value} is not a whole number."), marked("Enter a whole number.")),
    "ordinal": (
        marked("{value} is not a number from 1 to {most}."),
        marked("Enter a number from 1 to {most}."),
    ),
    "date": (marked("{value} is not a date such as 2027-03-26."), marked("Enter a date such as 2027-03-26.")),
    "datetime": (
        marked("{value} is not a date and time such as 2027-03-01T06:00."),
        marked("Enter a date and time such as 2027-03-01T06:00."),
    ),
    "clock": (
        marked("{value} is not a time of day such as 06:00."),
        marked("Enter a time of day such as 06:00."),
    ),
}


@cache
def _fields_of(struct: type[Struct]) -> list[tuple[str, str, Any, Any]]:
    """(attribute, key, annotation, default) for each field."""
    hints = get_type_hints(struct, include_extras=True)
    return [
        (
            f.name,
            f.encode_name,
            hints[f.name],
            f.default if f.default_factory is NODEFAULT else f.default_factory(),
        )
        for f in fields(struct)
    ]


def _is_struct(hint: Any) -> bool:
    return isinstance(hint, type) and issubclass(hint, Struct)


def _has_piece(struct: type[Struct]) -> bool:
    """Whether its `lot` also holds its part, for which a file has a key of its own."""
    return any(hint in (Piece, Piece | None) for _, _, hint, _ in _fields_of(struct))


class _Unreadable(Exception):
    """A value is wrong. The issue is recorded, and reading goes on with its neighbours."""


class Decoder:
    """Reports every fault of a document at once. `root` is the whole document, for naming places."""

    def __init__(self, root: Any, unit: str = "h", start: datetime | None = None) -> None:
        self._root = root
        self._unit = SECONDS_PER[unit]
        self._start = start
        self._issues: list[Issue] = []
        self._readers: dict[Any, Read] = {}

    def decode(self, hint: type[T] | Any, value: Any, path: Path = ()) -> T:
        try:
            return self._reader(hint)(value, path)
        except _Unreadable:
            raise InputError(self._issues) from None

    def _report(self, path: Path, message: str, remedy: str) -> None:
        self._issues.append(Issue(self._place(path), message, remedy, path))
        if len(self._issues) >= MOST_ISSUES:
            raise InputError(self._issues)

    def _refuse(self, path: Path, value: Any, message: str, remedy: str, **values: object) -> NoReturn:
        """`message` is a marked text with the placeholder {value}."""
        shown = tr(_CONTAINERS[type(value)]) if type(value) in _CONTAINERS else repr(value)[:60]
        self._report(path, tr(message, value="null" if value is None else shown, **values), remedy)
        raise _Unreadable

    def _expect(self, path: Path, value: Any, kind: str, **values: object) -> NoReturn:
        message, remedy = _EXPECTED[kind]
        self._refuse(path, value, message, tr(remedy, **values), **values)

    def _place(self, path: Path) -> str:
        """Such as jobs['SO-1'].operations[2].wait_after."""
        place, node = "", self._root
        for step in path:
            node = node[step] if isinstance(step, int) else node.get(step) if isinstance(node, dict) else None
            if isinstance(step, str):
                place += f".{step}"
            else:
                name = node.get("id") if isinstance(node, dict) else None
                place += f"[{name!r}]" if isinstance(name, str) else f"[{step}]"
        return place.lstrip(".") or tr("The file")

    def _reader(self, hint: Any) -> Read:
        if hint not in self._readers:
            self._readers[hint] = self._build(hint)
        return self._readers[hint]

    def _build(self, hint: Any) -> Read:
        origin, arguments = get_origin(hint), get_args(hint)
        if origin is Annotated:
            return getattr(self, f"_{arguments[1]}")
        if origin in (Union, UnionType):
            if NoneType not in arguments:
                return self._scalar
            present = self._reader(arguments[0])
            return lambda value, path: None if value is None else present(value, path)
        if origin is Literal:
            return lambda value, path: self._choice(arguments, value, path)
        if origin is tuple:
            return self._sequence(arguments[0]) if arguments[-1] is Ellipsis else self._pair(*arguments)
        if origin is dict:
            return self._mapping(arguments[1])
        if _is_struct(hint):
            return self._with_part(self._struct(hint)) if _has_piece(hint) else self._struct(hint)
        return getattr(self, f"_{hint.__name__}")

    def _struct(self, struct: type[Struct]) -> Read:
        known = {key: (name, self._reader(hint)) for name, key, hint, _ in _fields_of(struct)}
        required = {key for _, key, _, default in _fields_of(struct) if default is NODEFAULT}

        def read(value: Any, path: Path) -> Struct:
            if not isinstance(value, dict):
                self._expect(path, value, "object", brackets="{ }")
            issues_before, values = len(self._issues), {}
            for key, item in value.items():
                if key not in known:
                    self._report(path, tr("'{key}' is an unknown key.", key=key), suggest(key, known))
                elif item is not None or key in required:
                    try:
                        values[known[key][0]] = known[key][1](item, (*path, key))
                    except _Unreadable:
                        continue
            for key in sorted(required - value.keys()):
                self._report(path, tr("The key '{key}' is missing.", key=key), tr("Add it."))
            if len(self._issues) > issues_before:
                raise _Unreadable
            return struct(**values)

        return read

    def _with_part(self, read_struct: Read) -> Read:
        def read(value: Any, path: Path) -> Struct:
            if not isinstance(value, dict) or "part" not in value:
                return read_struct(value, path)
            rest = {key: item for key, item in value.items() if key != "part"}
            if value["part"] is not None:
                lot = None if value.get("lot") is None else self._ordinal(value["lot"], (*path, "lot"))
                rest["lot"] = piece_number(lot, self._ordinal(value["part"], (*path, "part")))
            return read_struct(rest, path)

        return read

    def _each(self, read: Read, items: Any, path: Path) -> list[Any]:
        issues_before, values = len(self._issues), []
        for key, item in items:
            try:
                values.append(read(item, (*path, key)))
            except _Unreadable:
                continue
        if len(self._issues) > issues_before:
            raise _Unreadable
        return values

    def _sequence(self, item_hint: Any) -> Read:
        read_item, holds_durations = self._reader(item_hint), item_hint in (Duration, Duration | None)

        def read(value: Any, path: Path) -> tuple[Any, ...]:
            if not isinstance(value, list):
                self._expect(path, value, "list")
            if holds_durations and all(type(item) is int and abs(item) < DAY for item in value):
                return tuple([item * self._unit for item in value])  # Matrices have millions of these.
            return tuple(self._each(read_item, enumerate(value), path))

        return read

    def _pair(self, first: Any, second: Any) -> Read:
        def read(value: Any, path: Path) -> tuple[Any, Any]:
            if not isinstance(value, list) or len(value) != 2:
                self._expect(path, value, "pair")
            return self._reader(first)(value[0], (*path, 0)), self._reader(second)(value[1], (*path, 1))

        return read

    def _mapping(self, value_hint: Any) -> Read:
        def read(value: Any, path: Path) -> dict[str, Any]:
            if not isinstance(value, dict):
                self._expect(path, value, "object", brackets="{ }")
            return dict(zip(value, self._each(self._reader(value_hint), value.items(), path), strict=True))

        return read

    def _choice(self, choices: tuple[str, ...], value: Any, path: Path) -> str:
        if not isinstance(value, str) or value not in choices:
            message = marked("{value} is not one of {choices}.")
            self._refuse(path, value, message, suggest(str(value), choices), choices=joined(choices))
        return value

    def _str(self, value: Any, path: Path) -> str:
        if type(value) is int:
            return str(value)
        if not isinstance(value, str) or not (value.isascii() or re.search("[\ud800-\udfff]", value) is None):
            self._expect(path, value, "text")
        return value

    def _bool(self, value: Any, path: Path) -> bool:
        return value if isinstance(value, bool) else self._expect(path, value, "flag")

    def _float(self, value: Any, path: Path) -> float:
        if type(value) not in (int, float) or value != value:
            self._expect(path, value, "number")
        if abs(value) > 1e30:
            self._refuse(
                path,
                math.inf if type(value) is int else value,
                marked("{value} is not a usable number."),
                tr("It is too large."),
            )
        return value

    def _int(self, value: Any, path: Path) -> int:
        return int(value) if self._float(value, path) % 1 == 0 else self._expect(path, value, "whole")

    _piece = _int

    def _ordinal(self, value: Any, path: Path) -> int:
        number = self._int(value, path)
        if not 1 <= number <= MAX_OPERATIONS:
            self._expect(path, value, "ordinal", most=format_number(MAX_OPERATIONS))
        return number

    def _scalar(self, value: Any, path: Path) -> str | float | bool:
        if isinstance(value, bool):
            return value
        return self._str(value, path) if isinstance(value, str) else self._float(value, path)

    def _date(self, value: Any, path: Path) -> date:
        try:
            return date.fromisoformat(value)
        except (TypeError, ValueError):
            self._expect(path, value, "date")

    def _datetime(self, value: Any, path: Path) -> datetime:
        try:
            moment = datetime.fromisoformat(value)
        except (TypeError, ValueError):
            self._expect(path, value, "datetime")
        if moment.tzinfo is not None:
            self._refuse(
                path,
                value,
                marked("{value} is not the shop's own clock time."),
                tr("Leave out the time zone."),
            )
        return moment.replace(microsecond=0)

    def _clock(self, value: Any, path: Path) -> int:
        if value in ("24:00", "24:00:00"):
            return DAY
        if not (isinstance(value, str) and re.fullmatch(r"([01]?\d|2[0-3])(:[0-5]\d){1,2}", value, re.ASCII)):
            self._expect(path, value, "clock")
        return sum(int(part) * scale for part, scale in zip(value.split(":"), (3600, 60, 1), strict=False))

    def _effort(self, value: Any, path: Path) -> float:
        seconds = self._float(value, path) * self._unit
        if abs(seconds) > MAX_SECONDS:
            self._refuse(
                path,
                value,
                marked("{value} is not within the limit of {years} years."),
                tr("It is too large."),
                years=format_number(MAX_SECONDS // YEAR),
            )
        return seconds if type(seconds) is int else effort_seconds(seconds)

    def _duration(self, value: Any, path: Path) -> int:
        seconds = self._effort(value, path)
        return whole_seconds(seconds) if seconds >= 0 else math.floor(seconds)

    def _moment(self, value: Any, path: Path) -> int:
        if not isinstance(value, str):
            return round(self._effort(value, path))
        moment = self._datetime(value, path)
        if self._start is None:
            self._refuse(
                path,
                value,
                marked("{value} is not usable without a start."),
                tr("Give the problem a 'start', or use a number."),
            )
        seconds = from_datetime(moment, self._start)
        if abs(seconds) > MAX_SECONDS:
            self._refuse(
                path,
                value,
                marked("{value} is not within {years} years of the start."),
                tr("Check the year."),
                years=format_number(MAX_SECONDS // YEAR),
            )
        return seconds

    def _limit(self, value: Any, path: Path) -> int:
        is_bare_date = isinstance(value, str) and len(value) <= len("2027-03-01")
        return self._moment(value, path) + (DAY if is_bare_date else 0)


def encode(hint: Any, value: Any, unit: str) -> Any:
    """The JSON form of a value. Keys that hold their default are left out."""
    return _writer(hint, unit)(value)


@cache
def _writer(hint: Any, unit: str) -> Callable[[Any], Any]:
    origin, arguments = get_origin(hint), get_args(hint)
    if origin is Annotated and hint != Piece:
        return _clock_text if arguments[1] == "clock" else lambda value: in_units(value, unit)
    if origin in (Union, UnionType) and NoneType in arguments:
        present = _writer(arguments[0], unit)
        return lambda value: None if value is None else present(value)
    if origin is tuple:
        write_item = _writer(arguments[0], unit)
        return lambda value: [write_item(item) for item in value]
    if origin is dict:
        write_value = _writer(arguments[1], unit)
        return lambda value: {key: write_value(item) for key, item in value.items()}
    if _is_struct(hint):
        write_struct = _struct_writer(hint, unit)
        return (lambda value: _with_part_key(write_struct(value))) if _has_piece(hint) else write_struct
    if hint in (date, datetime):
        return lambda value: value.isoformat()
    return lambda value: value


def _struct_writer(struct: type[Struct], unit: str) -> Callable[[Any], dict[str, Any]]:
    parts = [(name, key, _writer(of, unit), default) for name, key, of, default in _fields_of(struct)]
    return lambda value: {
        key: write(getattr(value, name))
        for name, key, write, default in parts
        if getattr(value, name) != default
    }


def _with_part_key(data: dict[str, Any]) -> dict[str, Any]:
    piece = data.get("lot")
    if part_of(piece) is None:
        return data
    data |= {"lot": lot_of(piece), "part": part_of(piece)}
    return {key: value for key, value in data.items() if value is not None}


def _clock_text(seconds: int) -> str:
    if seconds == DAY:
        return "24:00"
    return time(seconds // 3600, seconds // 60 % 60, seconds % 60).isoformat(
        "seconds" if seconds % 60 else "minutes"
    )
