"""What a cell holds: how it is written, read and picked."""

import csv
import io
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from datetime import datetime
from typing import Any

from core.editing.notation import Notation, Unreadable
from core.model.issues import suggest


class Context:
    """What reading a cell depends on."""

    def __init__(self, problem: Any, notation: Notation) -> None:
        self.problem = problem
        self.notation = notation
        self._names: dict[NameSource, tuple[dict[str, None], dict[str, str]]] = {}

    def names(self, source: "NameSource") -> dict[str, None]:
        return self._indexed(source)[0]

    def known_name(self, source: "NameSource", text: str) -> str | None:
        """Typing "saw" finds "Saw"."""
        exact, folded = self._indexed(source)
        return text if text in exact else folded.get(text.casefold())

    def read_date(self, text: str) -> tuple[datetime, bool]:
        return self.notation.read_date(text, self.problem.start or datetime.now())

    def _indexed(self, source: "NameSource") -> tuple[dict[str, None], dict[str, str]]:
        if source not in self._names:
            names = dict.fromkeys(name for name in source(self.problem) if name)
            self._names[source] = names, {name.strip().casefold(): name for name in names}
        return self._names[source]


NameSource = Callable[[Any], Iterable[str | None]]


class Kind:
    """Plain text. No method is given blank text or None: the column deals with those."""

    is_numeric = False

    def text(self, value: Any, context: Context) -> str:
        """For typing over and copying: `read` gives the value back."""
        return str(value)

    def shown(self, value: Any, context: Context) -> str:
        return self.text(value, context)

    def read(self, text: str, context: Context) -> Any:
        return text

    def unit(self, context: Context) -> str:
        return ""

    def choices(self, context: Context, row: Any) -> list[str] | None:
        """The pick list, if it has one. `row` is None for a row that is not finished."""
        return None


class Name(Kind):
    """The name of something listed elsewhere. `listed_in` is the key of that table, which can add it."""

    def __init__(
        self,
        source: NameSource,
        listed_in: str = "",
        must_exist: bool = False,
        offered: Callable[[Any, Any], Iterable[str]] | None = None,
    ) -> None:
        self.source, self.listed_in, self.must_exist, self._offered = source, listed_in, must_exist, offered

    def read(self, text: str, context: Context) -> Any:
        name = context.known_name(self.source, text)
        if name is None and self.must_exist:
            raise Unreadable("There is none of that name. Pick one from the list, or add it first.")
        return name or text

    def choices(self, context: Context, row: Any) -> list[str]:
        if self._offered and row is not None:
            return list(self._offered(context.problem, row))
        return list(context.names(self.source))


class Names(Name):
    def text(self, value: Any, context: Context) -> str:
        return join_names(value)

    def read(self, text: str, context: Context) -> Any:
        parts = [text] if context.known_name(self.source, text) else split_names(text)
        return tuple(dict.fromkeys(Name.read(self, part, context) for part in parts))


class Choice(Kind):
    def __init__(self, labels: Mapping[Any, str], also: Mapping[str, Any] | None = None) -> None:
        self.labels = labels
        self._values = {str(value).casefold(): value for value in labels} | dict(also or {})
        self._values |= {label.casefold(): value for value, label in labels.items()}

    def text(self, value: Any, context: Context) -> str:
        return self.labels.get(value, str(value))

    def read(self, text: str, context: Context) -> Any:
        word = text.casefold()
        if word in self._values:
            return self._values[word]
        begun = [value for value, label in self.labels.items() if label.casefold().startswith(word)]
        if len(begun) == 1:
            return begun[0]
        raise Unreadable(suggest(text, self.labels.values(), "Pick one from the list."))

    def choices(self, context: Context, row: Any) -> list[str]:
        return list(self.labels.values())


class Number(Kind):
    is_numeric = True

    def __init__(self, unit: str = "", whole: bool = False) -> None:
        self._unit, self._whole = unit, whole

    def text(self, value: Any, context: Context) -> str:
        return context.notation.number_text(value)

    def read(self, text: str, context: Context) -> Any:
        value = context.notation.read_number(text.removesuffix(self.unit(context)))
        if self._whole and not isinstance(value, int):
            raise Unreadable("Enter a whole number.")
        return value

    def unit(self, context: Context) -> str:
        return self._unit


class Rate(Number):
    def unit(self, context: Context) -> str:
        return f"per {context.problem.time_unit}"


class Percentage(Number):
    def text(self, value: Any, context: Context) -> str:
        return super().text(value * 100, context)

    def read(self, text: str, context: Context) -> Any:
        return float(f"{context.notation.read_number(text.removesuffix('%')) / 100:.12g}")


class OwnValue(Kind):
    """In a planner's own column: a number only where that loses nothing, so 007 stays text."""

    def text(self, value: Any, context: Context) -> str:
        return context.notation.number_text(value) if isinstance(value, float) else str(value)

    def read(self, text: str, context: Context) -> Any:
        with suppress(Unreadable):
            number = context.notation.read_number(text)
            if context.notation.number_text(number) == text:
                return number
        return text


YES_NO = Choice({True: "Yes", False: "No"}, {"1": True, "x": True, "0": False})


def join_names(names: Iterable[str]) -> str:
    return ", ".join(
        '"{}"'.format(name.replace('"', '""')) if set(name) & set(',;"') else name for name in names
    )


def split_names(text: str) -> list[str]:
    delimiter = ";" if ";" in text and not set(text) & set(',"') else ","
    try:
        lines = list(csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        raise Unreadable("Enter names with commas between them.") from None
    return [part.strip() for line in lines for part in line if part.strip()]
