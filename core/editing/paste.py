"""Blocks of cells to and from the clipboard, in the tab-separated form that spreadsheets use."""

import csv
import io
import re
from collections import defaultdict, deque
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from core.cells.column import Match, split_unit
from core.cells.notation import Scale
from core.cells.time_kinds import NEVER_TEXT, day_or_moment
from core.cells.values.ids import text_of
from core.cells.values.quoting import name_from
from core.cells.values.words import BadValue
from core.editing.edits import Change, add_names, set_cells
from core.editing.pasted_headings import Targets, headed_columns
from core.editing.sheet import Sheet
from core.editing.sheet_column import SheetColumn
from core.editing.tables.changeovers import Matrix
from core.editing.typed_rows import Texts
from core.language import joined, listed, tr, tr_count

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
    """Pastes a block at the selection, or under its headings if it begins with some.

    `rows` are the rows in view, from the top of the selection down. The selection covers `height` of them,
    and `columns`. The lines of a block with headings update the rows that they name, and its other lines are
    added.
    """
    if isinstance(sheet.table, Matrix) and (families := _families_of(sheet, block, columns.start)):
        return _paste_matrix(sheet, block, families)
    if isinstance(sheet.table, Matrix) and columns.start == 0 and _is_bare_matrix(sheet, block):
        columns = range(1, 2)
    # A matrix's headings are names, which a row may hold too.
    headed = {} if isinstance(sheet.table, Matrix) or len(block) == 1 else headed_columns(sheet, block[0])
    if len(headed) >= 2:
        return _paste_headed(sheet, block, rows, headed)
    if height % len(block) == 0 and len(columns) % len(block[0]) == 0:
        block = [line * (len(columns) // len(line)) for line in block] * (height // len(block))
    targets = dict(enumerate(map(Match, sheet.columns[columns.start : columns.start + len(block[0])])))
    spare = sum(any(cells) for cells in list(zip(*block, strict=True))[len(targets) :])
    remark = ""
    if spare:
        remark = tr_count(
            "{count} column did not fit, and was left out.",
            "{count} columns did not fit, and were left out.",
            spare,
        )
    return _written(sheet, _placed(sheet, _respelled(sheet, block, targets), rows), targets, remark)


def _placed(sheet: Sheet, block: Block, rows: Sequence[int | None]) -> dict[int, list[str]]:
    """Gives each line its row. A line that has none gets a new row, unless the line is blank."""
    placed, end = {}, len(sheet.rows)
    for number, line in enumerate(block):
        row = rows[number] if number < len(rows) else None
        if row is not None:
            placed[row] = line
        elif any(line):
            placed[end], end = line, end + 1
    return placed


def _written(sheet: Sheet, lines: dict[int, list[str]], targets: Targets, remark: str) -> Pasted:
    texts = {row: {to.column.key: line[at] for at, to in targets.items()} for row, line in lines.items()}
    return Pasted(set_cells(sheet, texts), texts, remark)


def _respelled(sheet: Sheet, block: Block, targets: Targets) -> Block:
    """Rewrites the block's numbers and dates in the sheet's own notation and unit.

    A cell that stays unread is read again later, when the block's notation and unit are no longer known.
    """
    sheet_scale, lines = sheet.context.scale, [list(line) for line in block]
    spelled = {at: to for at, to in targets.items() if to.column.kind.shape in ("number", "day", "moment")}
    notation = sheet_scale.notation.evident_in(line[at] for line in lines for at in spelled)
    for at, (column, unit) in spelled.items():
        if unit or notation != sheet_scale.notation:
            block_scale = sheet_scale._replace(header_unit=unit, notation=notation)
            for line in lines:
                line[at] = line[at] and _converted(line[at], column, block_scale, sheet_scale)
    return lines


def _converted(text: str, column: SheetColumn, source: Scale, target: Scale) -> str:
    with suppress(BadValue):
        return column.text(column.kind.read(text, source), target)
    with suppress(BadValue):  # A date, while there is no start yet.
        return target.notation.typed(day_or_moment(text, source))
    return text


def _paste_headed(sheet: Sheet, block: Block, rows: Sequence[int], targets: Targets) -> Pasted:
    headings, *lines = (line for line in block if any(line))
    others = {at: name_from(heading) for at, heading in enumerate(headings) if heading and at not in targets}
    remark = tr("The headings decided where the cells went.")
    if others and sheet.table.has_own_columns:
        targets |= {at: Match(sheet.table.own_column(name)) for at, name in others.items()}
        remark += " " + tr("These became your own columns: {columns}.", columns=joined(others.values()))
    elif others:
        remark += " " + _left_out(others.values())
    lines = _respelled(sheet, lines, targets)
    naming = {at: to.column for at, to in targets.items() if to.column.key in sheet.table.naming}
    needed = [column for column in sheet.columns if column.is_required and column.key in sheet.table.naming]
    lacking = [column.shown_name for column in needed if column not in naming.values()]
    if len(lacking) == len(needed):
        return _written(sheet, _placed(sheet, lines, rows), targets, remark)
    if lacking:
        remark = tr_count(
            "Add the column {columns}, to say which rows are meant.",
            "Add the columns {columns}, to say which rows are meant.",
            len(lacking),
            columns=listed(f"'{name}'" for name in lacking),
        )
        return _written(sheet, {}, {}, remark)
    named = _named_rows(sheet, lines, naming)
    return _written(
        sheet, _placed(sheet, [line for line, _ in named], [row for _, row in named]), targets, remark
    )


def _left_out(headings: Iterable[str]) -> str:
    return tr("These columns were left out: {columns}.", columns=joined(headings))


def _named_rows(
    sheet: Sheet, lines: Block, naming: dict[int, SheetColumn]
) -> list[tuple[list[str], int | None]]:
    """Pairs each line with the row that has its name, or with None if there is no such row.

    Several lines and rows of one name are paired in order. If the block gives only part of a row's name, such
    as an operation without its machine, its last line of that name also fills the remaining rows.
    """

    def name_of(line: list[str]) -> tuple[Any, ...] | None:
        with suppress(BadValue):
            values = ((column, column.read(line[at], sheet.context)) for at, column in naming.items())
            return tuple(None if column.is_blank(value) else value for column, value in values)
        return None

    rows_of: dict[tuple[Any, ...] | None, deque[int]] = defaultdict(deque)
    for place, row in enumerate(sheet.rows):
        if row is not None:
            rows_of[tuple(column.value(row) for column in naming.values())].append(place)
    names = list(map(name_of, lines))
    named = [
        (line, rows_of[name].popleft() if rows_of[name] else None)
        for line, name in zip(lines, names, strict=True)
    ]
    if len(naming) < sum(key in sheet.column_by_key for key in sheet.table.naming):
        named += [
            (line, row)
            for name, line in dict(zip(names, lines, strict=True)).items()
            for row in rows_of[name]
        ]
    return named


def _families_of(sheet: Sheet, block: Block, left: int) -> list[str]:
    """The families of a pasted matrix's columns. Empty if the block's first column does not name families."""
    side = [line[0] for line in block]
    if (
        len(block) > 1
        and set(side[1:]) <= set(block[0][1:])
        and not all(_is_time(sheet, t) for t in side[1:])
    ):
        return block[0][1:]
    if len(block) > 2 and not side[0] and all(side[1:]) and block[0][1:] == side[1:]:
        return side[1:]  # Families that are numbers.
    is_square = left == 0 and len(block[0]) == len(block) + 1 and all(side)
    return side if is_square else []


def _is_bare_matrix(sheet: Sheet, block: Block) -> bool:
    """Whether the block is a square of times with no names, which belongs right of the column of names."""
    return len(block) == len(block[0]) == len(sheet.rows) and all(_is_time(sheet, line[0]) for line in block)


def _paste_matrix(sheet: Sheet, block: Block, across: list[str]) -> Pasted:
    lines = block[1:] if block[0][1:] == across else block
    known = _rows_by_name(sheet)
    new = [name for name in dict.fromkeys(line[0] for line in lines) if name not in known]
    grown = sheet.after(add_names(sheet.snapshot, sheet.table, new, sheet.context.notation))
    by_title = {
        title: column
        for column in reversed(grown.columns[1:])
        for title in (column.title, column.shown_name, column.heading(grown.context.scale))
    }
    found = {at: by_title.get(name) or by_title.get(split_unit(name)[0]) for at, name in enumerate(across, 1)}
    row_of = _rows_by_name(grown)
    placed = {row_of[line[0]]: line for line in lines if line[0] in row_of}
    remark = tr("The names on the left and on top decided where the times went.")
    if unknown := [across[at - 1] for at, column in found.items() if column is None and across[at - 1]]:
        remark += " " + _left_out(unknown)
    return _written(grown, placed, {at: Match(column) for at, column in found.items() if column}, remark)


def _rows_by_name(sheet: Sheet) -> dict[str, int]:
    return {text_of(row.id): place for place, row in enumerate(sheet.rows) if row is not None}


def _is_time(sheet: Sheet, text: str) -> bool:
    return re.fullmatch(r"[\d.,:]*", text) is not None or sheet.context.scale.is_word(text, NEVER_TEXT)
