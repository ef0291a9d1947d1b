"""What rows say about the order, product or machine that they belong to."""

import re
from collections.abc import Callable, Sequence
from datetime import date
from functools import lru_cache
from typing import Any

from msgspec.structs import replace

from core.cells.values.cell import Cell
from core.cells.values.ids import text_of
from core.io.importing.applying.draft import Record, Spot
from core.io.importing.phrase import phrase
from core.io.importing.tables.table import KEPT_AS_WRITTEN, Column, Table
from core.language import marked, tr
from core.model import Operation, ShopProblem
from core.model.shop import Extra

_PLAIN_NUMBER = re.compile(r"-?(0|[1-9][0-9]{0,8})(\.[0-9]?[1-9])?")
_MOST_JOINED = 20
_WHOSE_ROW = {
    "order": marked("Enter the order that this row belongs to."),
    "product": marked("Enter the product that this row belongs to."),
    "parent": marked("Enter the product that this row belongs to."),
    "machine": marked("Enter the machine that this row belongs to."),
}
_ANY_ROW = marked("Enter the name that this row belongs to.")


def filled_down(table: Table, column: Column, names: list[str | None]) -> list[str | None]:
    """A name given on its first row only. Where names are otherwise on every row, a gap is a slip."""
    sheet = table.sheet
    written = [
        n for row, n in zip(table.rows, names, strict=True) if n and (row, column.index) not in sheet.repeated
    ]
    is_slip = len(written) - len(set(written)) > names.count(None)
    filled, last = [], None
    for row, name in zip(table.rows, names, strict=True):
        if name is None and (row, column.index) in table.faulty:
            last = ""  # So that the rows below it are passed over without more errors.
        elif name is None and (is_slip or last is None):
            table.missing(row, column, tr(_WHOSE_ROW.get(column.meaning or "", _ANY_ROW)))
        else:
            last = name or last
        filled.append(name or (None if is_slip else last or None))
    return filled


def records_for(
    table: Table, column: Column, names: Sequence[str | None], records: dict[str, Record]
) -> list[Record | None]:
    for row, name in zip(table.rows, names, strict=True):
        if name and name not in records:
            records[name] = Record(Spot(table, row, column))
    return [records[name] if name else None for name in names]


def set_values(
    table: Table,
    column: Column,
    owners: Sequence[Record | None],
    values: Sequence[Any],
    choose: Callable[[int, Any, Any], Any] | None = None,
) -> None:
    """A value may stand on any of its owner's rows. They must agree, unless `choose` picks for a row."""
    key = (
        f"attribute:{column.header.name or column.label}"
        if column.meaning == "attribute"
        else column.meaning or ""
    )
    for row, owner, value in zip(table.rows, owners, values, strict=True):
        if owner is None or value is None:
            continue
        if key not in owner.values:
            owner.values[key], owner.spots[key] = value, Spot(table, row, column)
        elif (
            owner.values[key] != value
            and choose
            and isinstance(value, date) == isinstance(owner.values[key], date)
        ):
            owner.values[key] = choose(row, owner.values[key], value)
        elif owner.values[key] != value:
            first, name = owner.spots[key], text_of(owner.spot.table.cell(owner.spot.row, owner.spot.column))
            earlier = text_of(first.table.cell(first.row, first.column))
            sentence = (
                marked("'{value}' differs from the '{earlier}' that '{name}' has in row {row}.")
                if first.table is table
                else marked(
                    "'{value}' differs from the '{earlier}' that '{name}' has in row {row} "
                    "of sheet '{sheet}'."
                )
            )
            message = phrase(
                sentence, earlier=earlier, name=name, row=first.row + 1, sheet=first.table.sheet.name
            )
            table.error(
                row,
                column,
                message,
                tr("Give '{name}' the same '{column}' throughout.", name=name, column=column.label),
            )


def is_own(column: Column) -> bool:
    """Whether it is kept as one of the planner's own columns."""
    return (column.meaning is None and not column.is_borrowed) or column.meaning in KEPT_AS_WRITTEN


def varies(table: Table, column: Column, owners: Sequence[object]) -> bool:
    """Whether any owner has two values in it."""
    seen: dict[int, Cell] = {}
    pairs = zip(owners, table.cells(column), strict=True)
    return any(seen.setdefault(id(owner), cell) != cell for owner, cell in pairs if owner and cell != "")


def keep_extras(table: Table, owners: Sequence[Record | None]) -> list[Column]:
    """Puts the unknown columns on their owners. Returns those that vary between one owner's rows."""
    positions: dict[Record, list[int]] = {}
    for at, owner in enumerate(owners):
        if owner is not None:
            positions.setdefault(owner, []).append(at)
    varying = {}
    for column in filter(is_own, table.columns):
        cells = table.cells(column)
        for owner, own in positions.items():
            values = [cell for cell in dict.fromkeys(map(cells.__getitem__, own)) if cell != ""]
            if len(values) > 1:
                varying[column] = True
                owner.extra.setdefault(column.label, "; ".join(map(text_of, values[:_MOST_JOINED])))
            elif values:
                owner.extra.setdefault(column.label, extra_value(values[0]))
    return list(varying)


def with_each_operation(problem: ShopProblem, change: Callable[[Operation], Operation]) -> ShopProblem:
    return replace(
        problem,
        jobs=tuple(replace(job, operations=tuple(map(change, job.operations))) for job in problem.jobs),
        products=tuple(
            replace(own, operations=tuple(map(change, own.operations))) for own in problem.products
        ),
    )


def row_extra(table: Table, row: int, columns: Sequence[Column]) -> Extra:
    return {c.label: extra_value(table.cell(row, c)) for c in columns if table.cell(row, c) != ""}


@lru_cache(maxsize=65_536, typed=True)
def extra_value(cell: Cell) -> str | float | bool:
    """A number is one in a CSV file too, if writing it back gives the same text."""
    if isinstance(cell, bool):
        return cell
    if isinstance(cell, int | float) and abs(cell) < 1e15:
        return float(cell)
    return float(cell) if isinstance(cell, str) and _PLAIN_NUMBER.fullmatch(cell) else text_of(cell)
