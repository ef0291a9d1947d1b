"""Finding the square grids on a sheet: those with the same names along the top and down the side."""

import re
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

from core.cells.values.cell import Cell
from core.cells.values.durations import is_duration, read_duration
from core.cells.values.ids import is_nothing, text_of
from core.cells.values.words import name_key, words_of
from core.io.importing.kept import kept
from core.io.importing.sources.sheet import Sheet
from core.io.importing.tables.header_words import LABELS
from core.io.importing.tables.headers import read_header
from core.io.importing.tables.vocabulary import WORK
from core.io.importing.words import single_words

_FROM = single_words("values", "from")
_TO = single_words("values", "to")
_SAYS_TURNED = re.compile(
    r"\b(rows?|zeilen?) (are |is |sind )?(to|nach) (columns?|spalten?) (are |is |sind )?(from|von)\b"
    r"|\b(columns?|spalten?) (are |is |sind )?(from|von) (rows?|zeilen?) (are |is |sind )?(to|nach)\b"
    r"|\bfrom (the )?columns? to (the )?rows?\b"
)
_MOST_EXTRA_ROWS = 300  # A table that is so much longer than wide is a list.
_HEADER_ROWS = 6
_FAR_LARGER = 30


class Square(NamedTuple):
    header_row: int
    side: int  # The column of the rows' names.
    columns: range
    rows: list[int]
    shared: frozenset[str]  # The keys of the names that are on both edges.


def find_squares(sheet: Sheet, rows_searched: int, is_known: Callable[[str], bool]) -> list[Square]:
    """The sheet's square changeover tables.

    Of several header rows, the one with most known names is taken.
    """
    squares: list[Square] = []

    def is_free(square: Square) -> bool:
        return not any(square.header_row <= o.rows[-1] and square.columns[-1] in o.columns for o in squares)

    row = 0
    while row < min(len(sheet.rows), rows_searched + (squares[-1].rows[-1] if squares else 0)):
        inside = [square for square in squares if square.header_row < row <= square.rows[-1]]
        if not inside:
            for first in _squares_at(sheet, row):
                if not is_free(first):
                    continue
                nearby = [
                    square
                    for other in range(row, min(row + _HEADER_ROWS, first.rows[0] + 1, len(sheet.rows)))
                    for square in _squares_at(sheet, other)
                    if square.side <= first.columns[-1] and first.side <= square.columns[-1]
                ]
                squares.append(
                    max(
                        nearby,
                        key=lambda s: (
                            len(s.shared),
                            sum(map(is_known, s.shared)),
                            -abs(s.columns[0] - s.side),
                        ),
                    )
                )
        row += 1
    return squares


def titles_of(sheet: Sheet, square: Square, others: list[Square]) -> list[str]:
    """The text above and beside it, up to the square before."""
    top = max((o.rows[-1] + 1 for o in others if o.rows[-1] < square.header_row), default=0)
    beside = [o for o in others if o.header_row == square.header_row]
    left = max((o.columns[-1] + 1 for o in beside if o.side < square.side), default=0)
    right = min((o.side for o in beside if o.side > square.side), default=sheet.width)
    cells = [
        cell
        for row in range(top, square.rows[0])
        for column, cell in enumerate(sheet.rows[row][:right])
        if column >= left and (row != square.header_row or column not in square.columns)
    ]
    return [cell for cell in cells if cell and isinstance(cell, str)]


def rows_are(sheet: Sheet, square: Square) -> str:
    """ "from", unless a title says otherwise, the corner reads "To \\ From", or "From" heads the columns."""
    titles = " ".join(words_of(" ".join(titles_of(sheet, square, []))))
    if _SAYS_TURNED.search(titles):
        return "to"
    above = sheet.rows[max(0, square.header_row - 2) : square.rows[0]]
    corner = " ".join(
        text_of(cell) for row in above for cell in row[max(0, square.side - 1) : square.side + 1]
    )
    beside = [sheet.rows[square.rows[0]][square.side - 1]] if square.side else []
    top = {
        word for row in above for cell in row[square.side + 1 : square.columns.stop] for word in _words(cell)
    }
    arrows = re.search(r"(\w+)\s*[↓▼]", corner)
    if arrows and _words(arrows[1])[0] in _FROM | _TO:
        return "to" if _words(arrows[1])[0] in _TO else "from"
    last = [sheet.rows[square.header_row][square.side], *beside]
    said = [word in _TO for cell in last for word in _words(cell) if word in _FROM | _TO]
    if said[:1] == [True] and (False in said or top & (_FROM - {"de"})):
        return "to"
    return "from"


def _words(cell: Cell) -> tuple[str, ...]:
    return words_of(text_of(cell)) or ("",)


@lru_cache(maxsize=65_536, typed=True)
def _key(cell: Cell) -> str:
    return name_key(text_of(cell))


@kept()
def _squares_at(sheet: Sheet, row: int) -> list[Square]:
    squares = []
    cells = sheet.rows[row]
    filled = "".join(" " if cell == "" else "x" for cell in cells)
    for run in re.finditer("xx+", filled):
        for side in range(max(run.start() - 3, 0), min(run.start() + 3, run.end() - 2)):
            columns = range(max(side + 1, run.start()), run.end())
            tops = {_key(cells[column]) for column in columns}
            rows = _body(sheet, row, side, columns, tops)
            sides = {_key(sheet.rows[other][side]) for other in rows}
            if len(tops & sides) >= max(2, min(len(tops), len(sides)) / 2):
                named = [column for column in columns if _key(cells[column]) in sides]
                while columns[0] < named[0] and (
                    _is_label(cells[columns[0]])
                    or not any(is_duration(sheet.rows[r][columns[0]]) for r in rows)
                ):
                    columns = columns[1:]  # A column of codes or descriptions.
                shared = frozenset(_key(cells[c]) for c in named if not _is_title(cells[c]))
                squares.append(Square(row, side, columns, rows, shared))
    return squares


def _body(sheet: Sheet, header_row: int, side: int, columns: range, tops: set[str]) -> list[int]:
    header = sheet.rows[header_row][columns.start : columns.stop]
    rows: list[int] = []
    for row in range(header_row + 1, len(sheet.rows)):
        name, cells = sheet.rows[row][side], sheet.rows[row][columns.start : columns.stop]
        values = [cell for cell in cells if not is_nothing(cell)]
        is_data = name != "" and cells != header and (_key(name) in tops or any(map(is_duration, values)))
        if is_data:
            rows.append(row)
        elif row <= header_row + _HEADER_ROWS and tops.isdisjoint(_key(sheet.rows[r][side]) for r in rows):
            rows = []  # They were more rows of the header, such as codes.
        elif (rows and (name != "" or values)) or (not rows and row > header_row + _HEADER_ROWS):
            break
        if len(rows) > len(columns) + _MOST_EXTRA_ROWS:
            return []
        if len(rows) == 20 and not any(_key(sheet.rows[other][side]) in tops for other in rows):
            return []
    while (
        len(rows) > 2
        and _key(sheet.rows[rows[0]][side]) not in tops
        and _holds_codes(sheet, rows, side, columns)
    ):
        rows.pop(0)
    return rows


def _is_title(cell: Cell) -> bool:
    """Whether the cell is a title such as Name or Code, which heads both a row and a column."""
    return len(text_of(cell)) > 2 and LABELS.issuperset(_words(cell))


def _is_label(cell: Cell) -> bool:
    """Whether the cell is a column label such as Code, or Item no."""
    text = text_of(cell)
    return len(text) > 1 and bool(LABELS.intersection(words_of(text)[-1:]) or read_header(text, WORK).meaning)


def _holds_codes(sheet: Sheet, rows: list[int], side: int, columns: range) -> bool:
    """Whether the first row is one more of the header: it is called so, or its numbers are far too large."""
    if _is_label(sheet.rows[rows[0]][side]):
        return True
    first, *others = (
        [read_duration(cell, "s", "point") for at in columns if is_duration(cell := sheet.rows[row][at])]
        for row in rows[:20]
    )
    return min(first, default=0) > _FAR_LARGER * max((size for own in others for size in own), default=0) > 0
