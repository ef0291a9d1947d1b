"""Sorting and filtering a sheet's rows. Both change the view only, never the data."""

import re
from collections.abc import Iterable
from typing import Any

from core.cells.time_kinds import PER_HOUR
from core.editing.sheet import Sheet
from core.editing.sheet_column import SheetColumn


def sorted_rows(sheet: Sheet, rows: list[int], column: SheetColumn, descending: bool) -> list[int]:
    """Sorts the rows by one column. Blank and unread cells come last in both directions."""
    by_value = column.kind.shape in ("number", "day", "moment", "clock")
    keys: dict[int, Any] = {}
    for row in rows:
        if by_value and (value := sheet.value(row, column)) is not None:
            keys[row] = -value if column.kind is PER_HOUR else value  # A speed is kept as a time.
        elif not by_value and (text := sheet.text(row, column) or sheet.hint(row, column)):
            keys[row] = _natural(text)
    return sorted(keys, key=keys.__getitem__, reverse=descending) + [row for row in rows if row not in keys]


def matching_rows(sheet: Sheet, rows: Iterable[int], wanted: str) -> list[int]:
    """The rows that contain every word of `wanted`. "Product = Red" asks for that exact value instead."""
    title, is_exact, value = (part.strip().casefold() for part in wanted.partition("="))
    for column in sheet.columns:
        if is_exact and column.shown_name.casefold() == title:
            return [row for row in rows if shown_or_hinted(sheet, row, column).casefold() == value]
    if not (words := wanted.casefold().split()):
        return list(rows)
    lines = ((row, "\t".join(sheet.shown(row, c) for c in sheet.columns).casefold()) for row in rows)
    return [row for row, line in lines if all(word in line for word in words)]


def shown_or_hinted(sheet: Sheet, row: int, column: SheetColumn) -> str:
    return sheet.shown(row, column) or sheet.hint(row, column)


def _natural(text: str) -> list[tuple[int, str]]:
    """A sort key that puts Line 2 before Line 10."""
    parts = enumerate(re.split(r"([0-9]+)", text.casefold()))
    return [(len(digits := part.lstrip("0")), digits) if at % 2 else (0, part) for at, part in parts]
