"""Records as a sheet, under the catalogue's columns and the planner's own."""

import difflib
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from typing import Any

from msgspec.structs import asdict

from core.cells.column import Column, ColumnSet, column_titled, matched_headings
from core.cells.kinds import ATTRIBUTE, NAME, OWN, Cell
from core.cells.notation import Scale
from core.cells.shop_columns import SCHEDULE
from core.cells.shown_rules import first_format, is_written
from core.cells.values.quoting import name_cell, quoted
from core.cells.values.words import key_of
from core.io.workbook.sheet import Header, Sheet
from core.model import Placement
from core.model.features import Topic

Record = Mapping[str, Any]
_LISTED_ON = {
    "jobs": "Orders", "products": "Products", "machines": "Machines", "calendars": "Shifts",
    "packages": "Packages", "resources": "Resources", "materials": "Materials", "lines": "Lines",
}  # fmt: skip


def header_of(column: Column, scale: Scale) -> Header:
    kind = column.kind
    return Header(
        column.heading(scale),
        column.note,
        kind.is_text,
        kind.has_dates(scale),
        choices=tuple(kind.write(value, scale) for value in kind.labels),
        names_from=_LISTED_ON.get(column.names_from, "") if kind is NAME else "",
    )


def cell_of(column: Column, value: Any, scale: Scale) -> Cell:
    return None if column.is_blank(value) else column.kind.write(value, scale)


def columns_for(table: ColumnSet, records: Sequence[Record], topics: Collection[Topic]) -> tuple[Column, ...]:
    """Those of the topics, and those that one of the records fills."""
    return tuple(
        column
        for column in table.columns
        if is_written(column.rules, topics) or any(not column.is_blank(column.value_in(r)) for r in records)
    )


def schedule_columns(placements: Sequence[Placement]) -> tuple[Column, ...]:
    return columns_for(SCHEDULE, [*map(asdict, placements)], ())


def table_sheet(
    table: ColumnSet,
    scale: Scale,
    records: Iterable[Record],
    size: int,
    own_columns: Sequence[str] = (),
    columns: Sequence[Column] | None = None,
    in_quotes: Collection[str] = (),
) -> Sheet:
    """`columns` are those to write, if not all. No own column may pass for one of the table's."""
    written = table.columns if columns is None else columns

    def cell(column: Column, value: Any) -> Cell:
        is_exact = in_quotes and column.kind in (NAME, ATTRIBUTE) and value in in_quotes
        return quoted(value) if is_exact else cell_of(column, value, scale)

    def rows() -> Iterator[list[Cell]]:
        for record in records:
            row = [cell(column, column.value_in(record)) for column in written]
            yield row + own_cells(record["extra"], own_columns) if own_columns else row

    absent = [column for column in table.columns if column not in written]
    headers = [header_of(column, scale) for column in written]
    for name in own_columns:
        is_taken = column_titled(table.columns, name) or table.item_titled(name)
        is_like = matched_headings(absent, [name]) or any(near_miss(column, [name]) for column in absent)
        headers.append(Header(quoted(name) if is_taken or is_like else name_cell(name)))
    return Sheet(table.title, headers, rows(), size)


def near_miss(missing: Column | ColumnSet, others: Iterable[str]) -> str | None:
    """What may be its title mistyped. Passing over that would drop its data without a word.

    What belongs to a later format is missing from most workbooks, so only a slip of a letter or two counts.
    """
    key = key_of(missing.title)
    for other in others:
        other_key = key_of(other[:60])
        likeness = difflib.SequenceMatcher(None, key, other_key).ratio()
        if likeness > 0.84 if first_format(missing.rules) > 1 else likeness > 0.74 or key in other_key:
            return other
    return None


def own_names(items: Iterable[Any]) -> list[str]:
    """The planner's own columns on any of these orders, machines or the like."""
    return list(dict.fromkeys(name for item in items for name in item.extra))


def own_cells(extra: Mapping[str, Any], names: Sequence[str]) -> list[Cell]:
    scale = Scale()
    return [OWN.write(extra[name], scale) if name in extra else None for name in names]
