"""Tables that stand below or beside each other on one sheet, such as orders and their routings."""

from collections.abc import Sequence
from itertools import pairwise

from core.cells.values.cell import Cell
from core.io.importing.kept import kept
from core.io.importing.sources.sheet import Sheet, letters
from core.io.importing.tables.headers import read_header
from core.io.importing.tables.table import HEADER_ROWS_SEARCHED
from core.io.importing.tables.vocabulary import WORK

_NAMES = frozenset(("order", "product", "machine"))
_TIMES = frozenset(("duration", "per_piece", "rate"))
_TITLE_ROWS, _MOST_GAPS = 2, 200


def split_tables(sheets: list[Sheet]) -> list[Sheet]:
    """If one sheet holds all the work, each of its tables becomes a sheet, with its cells where they were."""
    tops = {sheet: top for sheet in sheets if (top := _first_header(sheet)) is not None}
    if len(tops) != 1:
        return sheets
    return [part for sheet in sheets for part in (_split(sheet, tops[sheet]) if sheet in tops else [sheet])]


@kept()
def _first_header(sheet: Sheet) -> int | None:
    rows = enumerate(sheet.rows[:HEADER_ROWS_SEARCHED])
    return next((at for at, row in rows if _meanings(row) & {"order", "product"}), None)


@kept()
def _split(sheet: Sheet, top: int) -> list[Sheet]:
    """The first keeps the sheet's name."""
    header, every = sheet.rows[top], range(len(sheet.rows))
    for gap in (at for at in range(1, sheet.width - 1) if header[at] == "" != header[at + 1]):
        are_two = _belong_together(_meanings(header[:gap]), _meanings(header[gap:]))
        if are_two and all(row[gap] == "" for row in sheet.rows):
            return [
                _part_of(sheet, sheet.name, every, range(gap)),
                _part_of(sheet, f"Table at {letters(gap + 1)}{top + 1}", every, range(gap, sheet.width)),
            ]
    empty = [row.count("") == sheet.width for row in sheet.rows]
    starts = [at + 1 for at, pair in enumerate(pairwise(empty)) if at > top + 1 and pair == (True, False)]
    for start in starts[:_MOST_GAPS]:
        if any(
            _belong_together(_meanings(header), _meanings(row))
            for row in sheet.rows[start:][: _TITLE_ROWS + 1]
        ):
            columns = range(sheet.width)
            return [
                _part_of(sheet, sheet.name, range(start), columns),
                _part_of(sheet, f"Table at A{start + 1}", every[start:], columns),
            ]
    return [sheet]


def _meanings(row: Sequence[Cell]) -> frozenset[str]:
    """The meanings of the row's cells. Empty unless it is clearly a row of headers."""
    cells = [cell for cell in row if cell != ""]
    if not all(isinstance(cell, str) and not cell.endswith(":") and not cell[0].isdigit() for cell in cells):
        return frozenset()
    found = frozenset(meaning for cell in cells if (meaning := read_header(str(cell), WORK).meaning))
    return found if len(found) >= max(2, len(cells) / 2) else frozenset()


def _belong_together(one: frozenset[str], other: frozenset[str]) -> bool:
    """Whether two tables name the same things, and only one gives times.

    That tells them from the halves of one table with an empty column in it.
    """
    return bool(one & other & _NAMES) and one.isdisjoint(_TIMES) != other.isdisjoint(_TIMES)


def _part_of(sheet: Sheet, name: str, rows: range, columns: range) -> Sheet:
    cells: list[list[Cell]] = [
        [cell if at in columns else "" for at, cell in enumerate(row)] if number in rows else []
        for number, row in enumerate(sheet.rows[: rows.stop])
    ]
    part = Sheet(name, cells, (), sheet.is_hidden, sheet.is_1904, sheet.separator)
    part.repeated = {(row, column) for row, column in sheet.repeated if row in rows and column in columns}
    return part
