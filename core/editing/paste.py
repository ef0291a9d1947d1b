"""Blocks of cells to and from the clipboard, in the tab-separated form that spreadsheets use."""

import csv
import io
import re
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from core.editing.edits import Change, add_names, set_cells
from core.editing.kinds import Context
from core.editing.notation import Unreadable
from core.editing.reading import Texts, read_rows
from core.editing.sheet import Sheet, row_keys
from core.editing.table import Column, own_column
from core.editing.tables.changeovers import Matrix
from core.editing.time_kinds import UNIT_WORDS, Day, Hours, Instant, Span

Block = list[list[str]]


class Pasted(NamedTuple):
    change: Change
    texts: Texts  # What went where, by the sheet's rows from before the change.
    remark: str = ""


def block_text(block: Block) -> str:
    text = io.StringIO()
    csv.writer(text, "excel-tab", lineterminator="\n").writerows(row if any(row) else [] for row in block)
    return text.getvalue()


def read_block(text: str) -> Block:
    try:
        rows = list(csv.reader(io.StringIO(text, newline=""), "excel-tab", strict=True))
    except csv.Error:  # A stray quote, as in 3" pipe, is part of the text.
        rows = [line.split("\t") for line in text.splitlines()]
    width = max([1, *map(len, rows)])
    return [[cell.strip() for cell in row] + [""] * (width - len(row)) for row in rows]


def paste(sheet: Sheet, block: Block, rows: Sequence[int], columns: range, height: int) -> Pasted:
    """`rows` are those in view from the selection's top down; it covers `height` of them, and `columns`.

    A block that begins with headings goes under those headings, wherever the selection is. Its lines update
    the rows that they name, and the rest are added.
    """
    if isinstance(sheet.table, Matrix) and (families := _families_of(sheet, block, columns.start)):
        return _paste_matrix(sheet, block, families)
    if isinstance(sheet.table, Matrix) and columns.start == 0 and _is_bare_matrix(sheet, block):
        columns = range(1, 2)
    if headed := _headed_columns(sheet, block):
        return _paste_headed(sheet, block, rows, headed)
    if height % len(block) == 0 and len(columns) % len(block[0]) == 0:
        block = [line * (len(columns) // len(line)) for line in block] * (height // len(block))
    targets = sheet.columns[columns.start : columns.start + len(block[0])]
    spare = sum(any(cells) for cells in list(zip(*block, strict=True))[len(targets) :])
    remark = f"{spare} of the columns did not fit, and were left out." if spare else ""
    return _written(sheet, _placed(sheet, block, rows), dict(enumerate(targets)), remark)


def _placed(sheet: Sheet, block: Block, rows: Sequence[int | None]) -> dict[int, list[str]]:
    """Each line's row. Those with none, or past the last, are added unless they are blank."""
    placed, end = {}, len(sheet.rows)
    for number, line in enumerate(block):
        row = rows[number] if number < len(rows) else None
        if row is not None:
            placed[row] = line
        elif any(line):
            placed[end], end = line, end + 1
    return placed


def _written(sheet: Sheet, lines: dict[int, list[str]], columns: dict[int, Column], remark: str) -> Pasted:
    texts = {row: {column.key: line[at] for at, column in columns.items()} for row, line in lines.items()}
    dated = [column.key for column in columns.values() if isinstance(column.kind, Day)]
    notation = sheet.context.notation.for_dates([typed[key] for typed in texts.values() for key in dated])
    if notation != sheet.context.notation:
        _spell_dates_out(texts, dated, Context(sheet.snapshot.problem, notation))
    return Pasted(set_cells(sheet, texts), texts, remark)


def _spell_dates_out(texts: Texts, keys: list[str], context: Context) -> None:
    """So that they mean the same if they are read later, without their block."""
    for typed in texts.values():
        for key in keys:
            with suppress(Unreadable):
                moment, has_time = context.read_date(typed[key])
                typed[key] = moment.isoformat(" ") if has_time else moment.date().isoformat()


def _headed_columns(sheet: Sheet, block: Block) -> dict[int, Column]:
    known = {_plain(name): c for c in sheet.columns for name in (c.key, *c.synonyms)}
    known |= {_plain(column.title): column for column in sheet.columns}
    found: dict[int, Column] = {}
    for at, heading in enumerate(block[0]):
        column = known.get(_plain(heading)) or known.get(_plain(_split_unit(heading)[0]))
        if heading and column and column not in found.values():
            found[at] = column
    is_matrix = isinstance(sheet.table, Matrix)  # Its headings are names, which a row may hold too.
    return found if len(found) >= 2 and len(block) > 1 and not is_matrix else {}


def _paste_headed(sheet: Sheet, block: Block, rows: Sequence[int], columns: dict[int, Column]) -> Pasted:
    headings, *lines = (list(line) for line in block if any(line))
    for at, column in columns.items():
        unit = _split_unit(headings[at])[1]
        if unit and isinstance(column.kind, Span | Hours | Instant):
            for line in lines:
                line[at] += f" {unit}" if re.fullmatch(r"[\d.,]+", line[at]) else ""
    others = {at: heading for at, heading in enumerate(headings) if heading and at not in columns}
    remark = "Placed by its headings."
    if others and sheet.table.has_own_columns:
        columns = columns | {at: own_column(heading) for at, heading in others.items()}
        remark += f" Kept as your own columns: {', '.join(others.values())}."
    elif others:
        remark += f" Left out: {', '.join(others.values())}."
    return _written(sheet, _placed(sheet, lines, _known_rows(sheet, lines, columns) or rows), columns, remark)


def _known_rows(sheet: Sheet, lines: Block, columns: dict[int, Column]) -> list[int | None]:
    """The row that each line is about, if it is there already. Empty if the columns do not tell."""
    if any(column.required and column not in columns.values() for column in sheet.columns):
        return []
    telling = {at: c.key for at, c in columns.items() if c.required or not sheet.table.is_named}
    texts = {number: {key: line[at] for at, key in telling.items()} for number, line in enumerate(lines)}
    read = read_rows(sheet.table, sheet.context, sheet.column_by_key, [None] * len(lines), texts).rows
    row_of = {key: place for place, key in enumerate(sheet.keys) if sheet.rows[place] is not None}
    return [row_of.get(key) for key in row_keys(sheet.table, read)]


def _families_of(sheet: Sheet, block: Block, left: int) -> list[str]:
    """The families across a pasted matrix that has them down its side, and maybe along its top too."""
    side = [line[0] for line in block]
    if len(block) > 1 and set(side[1:]) <= set(block[0][1:]) and not all(map(_is_time, side[1:])):
        return block[0][1:]
    if len(block) > 2 and not side[0] and all(side[1:]) and block[0][1:] == side[1:]:
        return side[1:]  # Families that are numbers.
    is_square = left == 0 and len(block[0]) == len(block) + 1 and all(side)
    return side if is_square else []


def _is_bare_matrix(sheet: Sheet, block: Block) -> bool:
    """Times alone are not meant for the column of names."""
    return len(block) == len(block[0]) == len(sheet.rows) and all(_is_time(line[0]) for line in block)


def _paste_matrix(sheet: Sheet, block: Block, across: list[str]) -> Pasted:
    lines = block[1:] if block[0][1:] == across else block
    known = _rows_by_name(sheet)
    new = [name for name in dict.fromkeys(line[0] for line in lines) if name not in known]
    grown = sheet.after(add_names(sheet.snapshot, sheet.table, new, sheet.context.notation))
    by_title = {column.title: column for column in reversed(grown.columns[1:])}
    found = {
        at: by_title.get(name) or by_title.get(_split_unit(name)[0]) for at, name in enumerate(across, 1)
    }
    row_of = _rows_by_name(grown)
    placed = {row_of[line[0]]: line for line in lines if line[0] in row_of}
    unknown = ", ".join(across[at - 1] for at, column in found.items() if column is None and across[at - 1])
    remark = "Placed by its families, from each row's to each column's."
    remark += f" Left out: {unknown}." if unknown else ""
    return _written(grown, placed, {at: column for at, column in found.items() if column}, remark)


def _rows_by_name(sheet: Sheet) -> dict[str, int]:
    return {row.id: place for place, row in enumerate(sheet.rows) if row is not None}


def _is_time(text: str) -> bool:
    return re.fullmatch(r"[\d.,:]*", text) is not None


def _split_unit(heading: str) -> tuple[str, str]:
    """ "Setup (h)" gives "Setup" and "h"."""
    match = re.fullmatch(r"(.*?)\s*[(\[](.*)[)\]]", heading, re.DOTALL)
    return (match[1], UNIT_WORDS.get(match[2].lower().split(" ")[0], "")) if match else (heading, "")


def _plain(heading: str) -> str:
    return re.sub(r"[\W_]+", "", heading.casefold())
