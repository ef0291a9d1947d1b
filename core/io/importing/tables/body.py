"""Which rows under a header are data: not totals, remarks or the header again."""

import re
from collections.abc import Sequence
from enum import Enum
from functools import lru_cache
from typing import NamedTuple

from core.cells.values.cell import Cell, Uncalculated
from core.cells.values.durations import is_duration, read_duration
from core.cells.values.ids import is_nothing
from core.cells.values.words import UNIT_WORDS, word_key, words_of
from core.io.importing.errors_and_notes import CellFault
from core.io.importing.kept import kept
from core.io.importing.phrase import phrase
from core.io.importing.tables.rows import Rows
from core.io.importing.tables.table import Column, Table
from core.io.importing.words import phrase_keys, single_words
from core.language import marked, marked_as, tr

_HEADINGS = single_words("values", "headings")
_TOTALS = phrase_keys("values", "totals")


class _NoData(Enum):
    """Why a row is no data."""

    TOTAL = marked_as("a row that adds up other rows", "Total")
    REMARK = marked("Remark")
    HEADER = marked("Repeats the header")
    DIVIDER = marked("Dividing line")
    MERGED = marked("Part of a merged row")


def total_reason() -> str:
    return tr(_NoData.TOTAL.value)


class _Layout(NamedTuple):
    header_row: int
    keys: tuple[int, ...]  # The positions of the columns that name things,
    steps: tuple[int, ...]  # of those among them that name operations,
    used: tuple[int, ...]  # and of all that have a meaning.


@lru_cache(maxsize=65_536)
def is_total(cell: Cell) -> bool:
    """Whether the cell is a label such as "Total" or "Total (min)"."""
    if cell in ("Σ", "∑"):
        return True
    if not isinstance(cell, str) or not 2 < len(cell) < 40:
        return False
    return word_key(" ".join(word for word in words_of(cell) if word not in UNIT_WORDS)) in _TOTALS


def mentions_total(cell: Cell) -> bool:
    """Whether the cell begins or ends with a word for total, as "4700 Total" does. It may also be a name."""
    words = words_of(cell) if isinstance(cell, str) else ()
    return is_total(cell) or (bool(words) and (words[0] in _TOTALS or words[-1] in _TOTALS))


def keep_data_rows(table: Table, keys: Sequence[Column], may_be_bare: bool = False) -> None:
    """`keys` are the columns that name things. A row of data fills them, and a total row does not.

    `may_be_bare` says that a short name with nothing beside it is data too, as in a list of machines.
    """
    layout = _Layout(
        table.header_row,
        tuple(column.index for column in keys),
        tuple(column.index for column in keys if column.meaning == "step"),
        tuple(column.index for column in table.columns if column.meaning),
    )
    reasons = _other_rows(table.body, layout)
    remarks = (row for row, reason in reasons.items() if may_be_bare and reason is _NoData.REMARK)
    bare = {row for row in remarks if re.fullmatch(r"\w+( \w+)?", str(table.cell(row, keys[0])))}
    table.drop({row: tr(reason.value) for row, reason in reasons.items() if row not in bare})
    check_line_widths(table)


@kept(8)
def _other_rows(body: Rows, layout: _Layout) -> dict[int, _NoData]:
    rows = body.sheet.rows
    header = rows[layout.header_row] if layout.header_row >= 0 else None
    suspects = {cell for index in layout.keys for cell in _totals_in(body, index)}
    full = (row for row in reversed(body.numbers) if sum(rows[row][at] != "" for at in layout.used) > 1)
    last_full = next(full, -1)
    reasons: dict[int, _NoData | None] = {}
    for row in body.numbers:
        cells = rows[row]
        names = [cells[index] for index in layout.keys]
        if cells == header:
            reasons[row] = _NoData.HEADER
        elif names and _is_dashes(names[0]) and all(cell == "" or _is_dashes(cell) for cell in cells):
            reasons[row] = _NoData.DIVIDER
        elif "" in names or len(names) < 2 or not suspects.isdisjoint(names):
            reasons[row] = _reason(body, row, layout, is_last=row >= last_full)
    return {row: reason for row, reason in reasons.items() if reason}


@kept()
def _totals_in(body: Rows, column: int) -> set[Cell]:
    return set(filter(mentions_total, body.distinct(column)))


def plain_totals(table: Table) -> dict[int, str]:
    """The totals and remarks that can be told before the columns are known, each with its reason.

    A column that is added to every row would hide them.
    """
    return _plain_totals(table.body, len(table.columns))


@kept()
def _plain_totals(body: Rows, width: int) -> dict[int, str]:
    found = {}
    for row in body.numbers:
        first, *others = (cell for cell in body.sheet.rows[row] if cell != "")
        is_last = row == body.numbers[-1]
        if is_total(first) and len(others) == width - 1 and any(map(_is_a_name, others)):
            continue  # A customer may be called Total.
        if is_total(first) or (is_last and mentions_total(first) and len(others) < width - 1):
            found[row] = total_reason()
        elif not others and width > 1 and _is_remark(first, is_last):
            found[row] = tr(_NoData.REMARK.value)
    return found


def _is_a_name(cell: Cell) -> bool:
    return (
        type(cell) is str and any(map(str.isalpha, cell)) and not is_duration(cell) and not is_nothing(cell)
    )


def _is_dashes(cell: Cell) -> bool:
    return isinstance(cell, str) and cell != "" and not cell.strip("-=_*")


def _reason(body: Rows, row: int, layout: _Layout, is_last: bool) -> _NoData | None:
    sheet, keys, used = body.sheet, layout.keys, layout.used
    own = {
        index: cell
        for index, cell in enumerate(sheet.rows[row])
        if cell != "" and (row, index) not in sheet.repeated
    }
    names = [own[index] for index in keys if index in own]
    first = next(iter(own.values()), "")
    if not any(index in own for index in used):
        return _NoData.TOTAL if mentions_total(first) else _NoData.REMARK if own else _NoData.MERGED
    if len(names) <= 1 and mentions_total(names[0] if names else first):
        is_sure = len(keys) > 1 or is_last or is_total(first) or not names
        return _NoData.TOTAL if is_sure else None
    is_full = len(names) == len(keys)
    if any(map(is_total, names)) and (not is_full or any(is_total(own[index]) for index in layout.steps)):
        return _NoData.TOTAL
    if not is_full and is_last and mentions_total(first):
        return _NoData.TOTAL
    if not names and is_last and len(keys) > 1 and _holds_only_sums(body, row, own):
        return _NoData.TOTAL
    if len(own) == 1 and len(used) > 1 and _is_remark(first, is_last):
        return _NoData.REMARK
    if is_last and len(own) == 2 and isinstance(first, str) and first.endswith(":"):
        return _NoData.REMARK
    return None


def _holds_only_sums(body: Rows, row: int, own: dict[int, Cell]) -> bool:
    """A last row with no names is a total if it is larger than anything above it."""
    for index, cell in own.items():
        above = body.cells(index)[: body.numbers.index(row)]
        sizes = [read_duration(value, "s", "point") for value in set(above) if is_duration(value)]
        is_largest = is_duration(cell) and read_duration(cell, "s", "point") > max(sizes, default=0)
        if not isinstance(cell, Uncalculated) and not is_largest:
            return False
    return True


def _is_remark(cell: Cell, is_last: bool) -> bool:
    """A lone name, such as "SO-7" or "Job 7", is an order whose data is missing; a sentence is not."""
    if not isinstance(cell, str) or isinstance(cell, Uncalculated):
        return False
    if len(cell.split()) > 2 or ":" in cell or cell.startswith(("*", "#", "-", "=", "_")):
        return True
    is_heading = not _HEADINGS.isdisjoint(words_of(cell)[:1])
    return is_heading or (not re.search("[0-9]", cell) and (is_last or " " in cell))


def check_line_widths(table: Table) -> None:
    """A separator inside a value, as in 1,25 without quotes, pushes every later cell one column on."""
    sheet = table.sheet
    if not sheet.line_widths or table.header_row < 0:
        return
    width = sheet.line_widths[table.header_row]
    if max(sheet.line_widths) <= width:
        return
    usual = min((sheet.line_widths[row] for row in table.rows), default=0)
    sound = []
    for row in table.rows:
        spills = any(cell != "" for cell in sheet.rows[row][width:])
        if spills or (
            sheet.line_widths[row] == width + 1 and usual == width and _is_split_number(table, row)
        ):
            message = phrase(
                marked("It has {cells} cells, but the header has {headers}."),
                cells=sheet.line_widths[row],
                headers=width,
            )
            remedy = tr(
                "Put quotation marks around any value that holds {separator}, or add the missing header.",
                separator=repr(sheet.separator),
            )
            table.findings.row_error(CellFault(sheet.place_phrase(row), message, remedy), (table, row))
        else:
            sound.append(row)
    table.rows = sound


def _is_split_number(table: Table, row: int) -> bool:
    line = ",".join(map(str, table.sheet.rows[row]))
    return table.sheet.separator == "," and bool(re.search(r",[0-9]+,[0-9]+,", line))
