"""A table's rows, wherever on the sheet its headers are and in whatever order."""

import math
from dataclasses import replace
from typing import Any, NamedTuple

from core.cells.column import Column, ColumnSet, Match, column_titled, matched_headings
from core.cells.inner_structs import with_inner_values
from core.cells.kinds import OWN
from core.cells.notation import Scale
from core.cells.shop_columns import SCHEDULE
from core.cells.values.quoting import is_quoted, name_from
from core.io.workbook.book import BrokenCell, Rows
from core.io.workbook.reading.source import Row, Source, cell_place, is_empty, sheet_place
from core.io.workbook.table_sheet import near_miss
from core.language import joined, tr, tr_as

_ROWS_ABOVE_HEADERS = 30
_ROWS_PER_REPORT = 2_000


class _Found(NamedTuple):
    position: int
    column: Column
    scale: Scale


def read_table(source: Source, table: ColumnSet) -> list[Row]:
    """A row that lacks a required value is refused and left out."""
    rows = source.rows_of(table.title)
    if all(is_empty(cell) for cells in rows for cell in cells):
        return []
    place = sheet_place(table.title)
    top = _header_row(table, rows)
    found = _columns(source, table, place, top + 1, rows[top])
    positions = {each.column.field: each.position for each in found if each.column.item is None}
    if not _has_its_columns(source, table, place, positions, rows[top]):
        return []
    spelled = [each.position for each in found if each.column.kind.shape not in ("name", "list", "any")]
    scale = source.scale_for(cells[position] for cells in rows[top + 1 :] for position in spelled)
    found = [each._replace(scale=scale._replace(header_unit=each.scale.header_unit)) for each in found]
    required = [column for column in table.columns if column.is_required]
    read = []
    for number, cells in enumerate(rows[top + 1 :], top + 2):
        if number % _ROWS_PER_REPORT == 0:
            source.monitor(number / len(rows))
        row = Row(place, number, _values(source, found, cells, place, number), positions)
        if row.values.keys() <= {"extra"}:
            continue
        missing = [column for column in required if column.field not in row.values]
        for column in missing:
            if is_empty(cells[positions[column.field]]):
                source.refuse_empty(row.place(column.field), column.title)
        if not missing:
            read.append(row)
    return read


def _header_row(table: ColumnSet, rows: Rows) -> int:
    counts = [
        len(matched_headings(table.columns, [cell.strip() for cell in cells if isinstance(cell, str)]))
        for cells in rows[:_ROWS_ABOVE_HEADERS]
    ]
    return counts.index(max(counts))


def _values(source: Source, found: list[_Found], cells: list[Any], place: str, number: int) -> dict[str, Any]:
    values: dict[str, Any] = {}
    for position, column, scale in found:
        cell = cells[position]
        if cell == "" or (column.kind is OWN and type(cell) is BrokenCell):
            continue
        value = source.value(column.kind, cell, scale, (place, number, position))
        if value is None:
            continue
        if column.item is not None:
            values.setdefault(column.field, {})[column.item] = value
        elif column.path[1:]:
            field, inner = column.path
            values[field] = with_inner_values(field, values.get(field), {inner: value})
        elif column.path[0] in values and _contradicts(column, values, value):
            # Translators: {column} is the English heading of a column in the workbook.
            message = tr(
                "{column} differs from another column of this row that says the same.", column=column.title
            )
            source.refuse(cell_place(place, number, position), message, tr("Fill in only one of the two."))
        else:
            field = column.path[0]
            values[field] = column.view.put(values.get(field), value) if column.view else value
    return values


def _contradicts(column: Column, values: dict[str, Any], value: Any) -> bool:
    given = column.value_in(values)
    return given is not None and not math.isclose(given, value, rel_tol=1e-9)


def _columns(source: Source, table: ColumnSet, place: str, number: int, headers: list[Any]) -> list[_Found]:
    """The table's columns, those of attributes, and the planner's own."""
    headings = [cell.strip() if isinstance(cell, str) else str(cell).removesuffix(".0") for cell in headers]
    items = _attribute_columns(source, table, headings)
    matches = matched_headings(
        table.columns, ["" if at in items else text for at, text in enumerate(headings)]
    )
    found: dict[tuple[str, str | None], _Found] = {}
    for position, heading in enumerate(headings):
        item = items.get(position)
        match = Match(item) if item else matches.get(position) or column_titled(table.columns, heading)
        if match is None and table.has_own_columns and not is_empty(headers[position]):
            match = Match(Column("extra", heading, OWN, item=name_from(heading)))
        if match is None:
            continue
        if (key := (match.column.field, match.column.item)) in found:
            message = tr("There are two columns '{column}'.", column=heading)
            source.refuse(
                cell_place(place, number, position), message, tr("Rename or remove one of the two.")
            )
        found.setdefault(key, _Found(position, match.column, source.scale._replace(header_unit=match.unit)))
    return list(found.values())


def _attribute_columns(source: Source, table: ColumnSet, headings: list[str]) -> dict[int, Column]:
    """COLOUR is a rule's colour, unless that has a column of its own."""
    columns = {at: column for at, text in enumerate(headings) if (column := table.item_titled(text))}
    present = {column.item for column in columns.values()}
    known = {at: source.attributes.find(column.item or "") for at, column in columns.items()}
    return {
        at: c if known[at] in (None, *present) else replace(c, item=known[at]) for at, c in columns.items()
    }


def _has_its_columns(
    source: Source, table: ColumnSet, place: str, positions: dict[str, int], headers: list[Any]
) -> bool:
    if not positions:
        titles = joined(column.title for column in table.in_format(1).columns)
        source.refuse(
            place,
            tr("It has no row of headers."),
            tr("Put these above the data: {headings}.", headings=titles),
        )
        return False
    texts = (c.strip() for at, c in enumerate(headers) if isinstance(c, str) and at not in positions.values())
    unknown = [text for text in texts if text and not is_quoted(text) and not table.item_titled(text)]
    absent = [column for column in table.columns if column.field not in positions]
    for column in absent:
        message = tr("There is no column '{column}'.", column=column.title)
        is_left_out = table.title == SCHEDULE.title and column.rules  # Changeover (min) is no slip.
        if not is_left_out and (similar := near_miss(column, unknown)):
            remedy = tr(
                "If '{similar}' is meant, rename it. If not, put that header in double quotes.",
                similar=similar,
            )
            source.refuse(place, message, remedy)
        elif column.is_required:
            source.refuse(place, message, tr_as("the missing column", "Add it."))
    return not any(column.is_required for column in absent)
