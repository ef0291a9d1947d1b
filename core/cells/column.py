"""A column of the catalogue, and finding the columns that headings name."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Generic, NamedTuple, TypeVar

from core.cells.kinds import Kind
from core.cells.notation import Scale
from core.cells.shown_rules import first_format
from core.cells.values.quoting import is_quoted, name_cell, name_from
from core.cells.values.words import UNIT_WORDS, key_of, narrowed
from core.language import tr
from core.model import ShopProblem
from core.model.features import Feature

_WITH_UNIT = re.compile(r"([^(\[]*)[(\[] *(?:per )?(\w+)(?: from start)? *[)\]]", re.IGNORECASE)
_OTHER_WORDS = {"job": "order", "qty": "quantity", "duedate": "due", "setupstart": "changeoverstart"}


class View(NamedTuple):
    """How a column shows a field that another column shows too."""

    source: str
    take: Callable[[Any], Any]  # From the field's value to the column's.
    put: Callable[[Any, Any], Any]  # From the field's value and the column's, to the field's new one.


@dataclass(frozen=True)
class Column:
    """Its texts are English, and marked where the window shows them. `shown_name` gives its name there."""

    field: str  # "cleaning:time" is the time of the struct in the field cleaning.
    title: str  # Part of the workbook's format: keep it.
    kind: Kind
    note: str = ""
    default: Any = None  # What an empty cell means.
    shows_default: bool = False
    is_required: bool = False
    names_from: str = ""  # The list whose names it takes, such as "machines".
    label: str = ""  # Its title in the window, if that differs.
    counted_in: str = ""  # Follows the label in brackets.
    if_empty: str = ""  # Shown greyed in an empty cell of the window.
    synonyms: tuple[str, ...] = ()  # More headings that a pasted block may have.
    rules: tuple[Feature, ...] = ()  # It shows with any of these. With none it always shows.
    item: str | None = None  # Where its field is a dict: the key that it holds.
    view: View | None = None
    has_planners_title: bool = False  # The planner has named it, so its title is never translated.

    @property
    def shown_name(self) -> str:
        """What the window and the papers call it, in the current language."""
        if self.has_planners_title:
            return self.title
        name = tr(self.label or self.title)
        return name if self.item is None else f"{name}: {name_cell(self.item)}"

    @cached_property
    def path(self) -> tuple[str, ...]:
        """The fields that lead from a row to the value that it shows."""
        return (self.view.source,) if self.view else tuple(self.field.split(":"))

    def value_in(self, record: Mapping[str, Any]) -> Any:
        value = record.get(self.path[0])
        if value is None:
            return None
        if self.item is not None:
            return value.get(self.item)
        if self.view:
            return self.view.take(value)
        return getattr(value, self.path[1]) if self.path[1:] else value

    def heading(self, scale: Scale) -> str:
        """In a workbook."""
        unit = self.kind.unit_text(scale) if self.kind.unit_text else ""
        return f"{self.title} ({unit})" if unit else str(self.title)

    def for_item(self, name: str) -> "Column":
        title = f"{self.title}: {name_cell(name)}"
        return replace(self, title=title, label=self.title, item=name, synonyms=(name,))

    def is_blank(self, value: Any) -> bool:
        return value is None or (value == self.default and not self.shows_default)


class ColumnSet(NamedTuple):
    title: str  # Of its sheet.
    columns: tuple[Column, ...]
    has_own_columns: bool = False  # Whether a planner's own columns are kept, as `extra`.
    rules: tuple[Feature, ...] = ()
    per_attribute: Column | None = None  # The pattern of a column for each attribute.

    def column(self, field: str) -> Column:
        return next(column for column in self.columns if column.field == field)

    def in_format(self, version: int) -> "ColumnSet":
        """A column with the title of one from a later format is the planner's own."""
        columns = tuple(column for column in self.columns if first_format(column.rules) <= version)
        return self._replace(columns=columns, per_attribute=self.per_attribute if version > 1 else None)

    def item_columns(self, problem: ShopProblem, items: Iterable[Any]) -> list[Column]:
        """For each attribute that a rule names, or that one of the items has."""
        if self.per_attribute is None:
            return []
        names = [rule.attribute for rule in problem.attribute_changeovers]
        names += [name for item in items for name in getattr(item, self.per_attribute.field)]
        return [self.per_attribute.for_item(name) for name in dict.fromkeys(names)]

    def item_titled(self, heading: str, in_window: bool = False) -> Column | None:
        """For a heading such as "Attribute: colour". In the window, its first word may be translated."""
        title, _, name = heading.partition(":")
        pattern = self.per_attribute
        if pattern is None or not name.strip() or is_quoted(heading):
            return None
        titles = (pattern.title, pattern.shown_name) if in_window else (pattern.title,)
        return pattern.for_item(name_from(name)) if key_of(title) in map(key_of, titles) else None


C = TypeVar("C", bound=Column)


class Match(NamedTuple, Generic[C]):
    column: C
    unit: str | None = None  # The time unit in the heading.


def column_titled(columns: Iterable[C], heading: str) -> Match[C] | None:
    return _match({key_of(column.title): column for column in columns}, heading)


def matched_headings(
    columns: Sequence[C], headings: Sequence[str], loosely: bool = False
) -> dict[int, Match[C]]:
    """By position. Titles go first, so that a planner's own "Item" beside "Product" stays the planner's."""
    plain = [column for column in columns if column.item is None]
    rounds = [
        {key_of(column.title): column for column in columns},
        {key_of(f"{c.label or c.title} {unit}"): c for c in plain for unit in ("", c.counted_in)},
        {key_of(word): c for c in columns for word in (c.field, *c.synonyms) if loosely},
    ]
    found: dict[int, Match[C]] = {}
    for known in rounds:
        for position, heading in enumerate(headings):
            match = None if position in found else _match(known, heading)
            if match and all(match.column is not other.column for other in found.values()):
                found[position] = match
    return dict(sorted(found.items()))


def split_unit(heading: str) -> tuple[str, str | None]:
    """From "Setup (h)" to "Setup" and "h"."""
    match = _WITH_UNIT.fullmatch(narrowed(heading))
    unit = UNIT_WORDS.get(match[2].casefold()) if match else None
    return (match[1].strip(), unit) if match and unit else (heading, None)


def _match(known: dict[str, C], heading: str) -> Match[C] | None:
    """A heading in double quotes is always a planner's own."""
    if is_quoted(heading) or not key_of(heading):
        return None
    for name, unit in ((heading, None), split_unit(heading)):
        column = known.get(key_of(name)) or known.get(_OTHER_WORDS.get(key_of(name), ""))
        if column and (unit is None or column.kind.unit_text):
            return Match(column, unit)
    return None
