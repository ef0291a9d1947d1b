"""A column of the catalogue as an editor uses it: it knows where its value is kept in a row."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, fields
from typing import Any

from msgspec.structs import replace

from core.cells.column import Column
from core.cells.inner_structs import with_inner_values
from core.cells.kinds import AMOUNTS, FACTOR, NAME, NAMES, NAMES_OR_NONE, OWN, SHARE, Kind, number_from
from core.cells.notation import Scale
from core.cells.time_kinds import DAYS
from core.cells.values.quoting import quoted
from core.cells.values.words import BadValue
from core.editing.names import Context
from core.language import marked, tr
from core.model.features import Feature
from core.model.shop import WEEKDAYS

Row = Any  # A frozen struct.
Steps = tuple[str | int, ...]
OWN_COLUMN = "extra:"
_WIDE_SEPARATORS = str.maketrans("，、；：", ",,;:")


@dataclass(frozen=True)
class SheetColumn(Column):
    """A row is stored only once its required columns are filled in."""

    key: str = ""  # Saved with unread cells: keep it.
    at: Steps = ()  # The fields and items that lead from a row to the value. Empty if it is read-only.
    hint: Callable[[Any, Row], str | float] | None = None  # Shown greyed in an empty cell.
    must_exist: bool = False
    offered: Callable[[Any, Row], Iterable[str]] | None = None  # A shorter pick list for one row.
    is_needed: Callable[[Any], bool] | None = None  # Whether this problem needs the cell filled in.

    @property
    def read_only(self) -> bool:
        return not self.at

    def heading(self, scale: Scale) -> str:
        """In the window: its name, and the unit in brackets."""
        unit = tr(self.counted_in) or (self.kind.unit_text(scale) if self.kind.unit_text else "")
        return f"{self.shown_name} ({unit})" if unit else self.shown_name

    def value(self, row: Row) -> Any:
        """The column's value in the row, or None if the cell is empty."""
        value = self.view.take(self._stored(row)) if self.view else self._stored(row)
        return None if self.read_only or self.is_blank(value) or value == "" else value

    def with_value(self, row: Row, value: Any) -> Row:
        if self.path[1:]:
            field, inner = self.path
            struct = with_inner_values(field, self._stored(row, self.at[:-1]), {inner: value})
            return _with_part(row, self.at[:-1], struct)
        return _with_part(row, self.at, self.view.put(self._stored(row), value) if self.view else value)

    def text(self, value: Any, scale: Scale) -> str:
        """For editing and copying. A share keeps its % sign, since 1.2 alone would be read as 1.2 %."""
        return (self.kind.shown if self.kind in (SHARE, FACTOR) else self.kind.text)(value, scale)

    def read(self, text: str, context: Context) -> Any:
        if not text:
            if self.is_required:
                raise empty_cell(marked("Fill it in, or delete the row."))
            return self.default
        if self.kind in (NAMES, NAMES_OR_NONE) and (whole := context.names(self.names_from).find(text)):
            return (whole,)  # A known name may hold a comma.
        if self.kind is AMOUNTS:
            text = self._with_its_name_quoted(text, context)
        if self.kind in (NAMES, NAMES_OR_NONE, AMOUNTS):
            text = self._with_plain_separators(text, context)
        value = self.kind.read(
            _number_or_text(text, context.scale) if self.kind is OWN else text, context.scale
        )
        if not self.names_from or isinstance(value, int | float):
            return value
        if isinstance(value, dict):
            return {self._known(name, context): item for name, item in value.items()}
        if isinstance(value, tuple):
            return tuple(dict.fromkeys(self._known(name, context) for name in value))
        return self._known(value, context)

    def choices(self, context: Context, row: Row | None) -> list[str]:
        """The column's pick list. `row` is None for a draft."""
        if self.offered and row is not None:
            return list(self.offered(context.problem, row))
        if self.names_from:
            return context.names(self.names_from).all()
        if self.kind is DAYS:
            return [DAYS.text((day,), context.scale) for day in WEEKDAYS]
        return [tr(label) for label in self.kind.labels.values()]

    def _stored(self, row: Row, steps: Steps | None = None) -> Any:
        for step in self.at if steps is None else steps:
            row = None if row is None else _part(row, step)
        return row

    def _with_its_name_quoted(self, text: str, context: Context) -> str:
        """Quotes a known name such as "Sheet 1,5 mm", so that its comma does not split the list."""
        name, _, amount = text.rpartition(":")
        for typed, rest in ((text, ""), (name, f":{amount}")):
            if whole := context.names(self.names_from).find(typed):
                return quoted(whole) + rest
        return text

    def _with_plain_separators(self, text: str, context: Context) -> str:
        """Chinese keyboards type wide commas and colons. They separate names, unless a name holds one."""
        if '"' in text or text.translate(_WIDE_SEPARATORS) == text:
            return text
        names = context.names(self.names_from).all()
        is_in_a_name = any(name.translate(_WIDE_SEPARATORS) != name for name in names)
        return text if is_in_a_name else text.translate(_WIDE_SEPARATORS)

    def _known(self, name: str, context: Context) -> str:
        known = context.names(self.names_from).find(name)
        if known is None and self.must_exist:
            raise BadValue(
                marked("'{value}' is not listed."), marked("Pick one from the list, or add it first.")
            )
        return known or name


def empty_cell(remedy: str) -> BadValue:
    return BadValue(marked("The cell is empty."), remedy)


def bound(column: Column, *within: str, **changes: Any) -> SheetColumn:
    """Makes an editor's column. `within` are the fields that lead from a row to the struct with its value."""
    usual: dict[str, Any] = {
        "key": column.field,
        "at": (*within, *column.path),
        "is_required": column.is_required and column.default is None,
    }
    return SheetColumn(**{each.name: getattr(column, each.name) for each in fields(column)} | usual | changes)


def computed_column(
    key: str,
    title: str,
    note: str,
    hint: Callable[[Any, Row], str | float],
    rules: tuple[Feature, ...] = (),
    kind: Kind = NAME,
) -> SheetColumn:
    """A read-only column, whose cells show what `hint` returns."""
    return SheetColumn("", title, kind, note, rules=rules, key=key, hint=hint)


def own_column(name: str, within: Steps) -> SheetColumn:
    note = marked("This is your own column. It is included in exports.")
    return SheetColumn(
        "", name, OWN, note, key=OWN_COLUMN + name, at=(*within, "extra", name), has_planners_title=True
    )


def _number_or_text(text: str, scale: Scale) -> str | float:
    """Turns typed text into a number if that loses nothing. So 7 is a number, and 007 stays text."""
    if text in ("True", "False"):
        return text == "True"
    with suppress(BadValue):
        if scale.notation.typed(number := number_from(text, scale)) == text:
            return number
    return text


def _part(holder: Any, step: str | int) -> Any:
    if isinstance(holder, dict):
        return holder.get(step)
    return holder[step] if isinstance(step, int) else getattr(holder, step)


def _with_part(holder: Any, at: Steps, value: Any) -> Any:
    step = at[0]
    if at[1:]:
        value = _with_part(_part(holder, step), at[1:], value)
    if isinstance(holder, dict):
        return {k: v for k, v in holder.items() if k != step} if value is None else holder | {step: value}
    if isinstance(step, int):
        return (*holder[:step], value, *holder[step + 1 :])
    return replace(holder, **{step: value})
