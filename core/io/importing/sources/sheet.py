"""A sheet of cells, whatever file it came from."""

import copy
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from core.cells.values.cell import Cell
from core.io.importing.kept import kept
from core.io.importing.phrase import Phrase, phrase
from core.language import format_number, marked, tr
from core.model import InputError, Issue
from core.model.limits import MAX_SHEET_CELLS

_PLAIN_NAME = re.compile(
    r"(sheet|tabelle|blatt|hoja|feuil|feuille|foglio|table|planilha|folha|blad|arkusz|sayfa|工作表|シート|시트)"
    r"\s*[0-9]*",
    re.IGNORECASE,
)
_INVISIBLE = re.compile("[\u200b\u200e\u200f\ufeff\x00\x1a]")


class ErrorText(str):
    """The error of a formula, such as #N/A, and not a text that looks like one."""


class Span(NamedTuple):
    """Merged cells. Both ends are included, and rows and columns count from 0."""

    top: int
    left: int
    bottom: int
    right: int


class Hidden(NamedTuple):
    """The rows and columns that the planner does not see in Excel, because of a filter for example."""

    rows: list[range]
    columns: list[range]


class Taken(NamedTuple):
    """A value, and the cell that it comes from."""

    value: Cell
    sheet: "Sheet"
    row: int
    column: int


@dataclass(eq=False)
class Sheet:
    name: str
    rows: list[list[Cell]]  # From cell A1 on, all of one length.
    spans: Sequence[Span] = ()
    is_hidden: bool = False
    is_1904: bool = False
    separator: str = ""  # Of a text file.
    line_widths: Sequence[int] = ()  # How many cells each line of a text file has.
    origins: Sequence[Sequence[Taken]] = ()  # If it was put together from other sheets' cells.
    repeated: set[tuple[int, int]] = field(default_factory=set)  # Cells that were filled from a merged one.
    hidden: Hidden = field(default_factory=lambda: Hidden([], []))

    def __post_init__(self) -> None:
        self.rows = [[_trimmed(cell) if type(cell) is str else cell for cell in row] for row in self.rows]
        for row in self.rows:
            while row and row[-1] == "":
                row.pop()
        while self.rows and not self.rows[-1]:
            self.rows.pop()
        self.width = max(map(len, self.rows), default=0)
        check_extent(self.name, len(self.rows), self.width)
        for row in self.rows:
            row.extend([""] * (self.width - len(row)))
        self._fill_merged()

    def place(self, row: int | None = None, column: int | None = None) -> str:
        return str(self.place_phrase(row, column))

    def place_phrase(self, row: int | None = None, column: int | None = None) -> Phrase:
        if self.origins and row is not None:
            origin = self.origin(row, column or 0)
            return origin.sheet.place_phrase(origin.row, None if column is None else origin.column)
        if row is None and column is not None:
            return phrase(marked("Sheet '{sheet}', column {column}"), sheet=self.name, column=letters(column))
        if row is None:
            return phrase(marked("Sheet '{sheet}'"), sheet=self.name)
        if column is None:
            return phrase(marked("Sheet '{sheet}', row {row}"), sheet=self.name, row=row + 1)
        return phrase(
            marked("Sheet '{sheet}', cell {cell}"), sheet=self.name, cell=f"{letters(column)}{row + 1}"
        )

    def origin(self, row: int, column: int) -> Taken:
        """The cell in the planner's file."""
        if not self.origins:
            return Taken(self.rows[row][column], self, row, column)
        taken = self.origins[row][column]
        return taken.sheet.origin(taken.row, taken.column)

    @kept()
    def named(self, name: str) -> "Sheet":
        sheet = copy.copy(self)
        sheet.name = name
        del vars(sheet)["kept"]
        return sheet

    @kept(4)
    def with_repeats(self, cells: tuple[tuple[int, int, int], ...]) -> "Sheet":
        """Each of the `cells` is a row, the row to copy from, and a column."""
        sheet = copy.copy(self)
        sheet.rows, sheet.repeated = [list(row) for row in self.rows], set(self.repeated)
        del vars(sheet)["kept"]
        for row, source, column in cells:
            sheet.rows[row][column] = sheet.rows[source][column]
            sheet.repeated.add((row, column))
        return sheet

    @kept()
    def filled_rows(self) -> list[int]:
        return [at for at, row in enumerate(self.rows) if row.count("") < self.width]

    def _fill_merged(self) -> None:
        """Text that is merged across is a title or label, and is not repeated sideways."""
        budget = 2 * len(self.rows) * self.width  # Only a damaged file's spans overlap.
        for top, left, bottom, right in self.spans:
            if budget < 0 or top >= len(self.rows) or left >= self.width or self.rows[top][left] == "":
                continue
            value = self.rows[top][left]
            columns = range(left, left + 1 if isinstance(value, str) else min(right + 1, self.width))
            for row in range(top, min(bottom + 1, len(self.rows))):
                budget -= len(columns)
                for column in columns:
                    if (row, column) != (top, left):
                        self.rows[row][column] = value
                        self.repeated.add((row, column))


def sheet_place(name: str) -> str:
    return tr("Sheet '{sheet}'", sheet=name)


def is_plain_name(name: str) -> bool:
    """Whether it is what a new sheet is called."""
    return bool(_PLAIN_NAME.fullmatch(name))


def check_extent(name: str, height: int, width: int) -> None:
    if height * width > MAX_SHEET_CELLS:
        message = tr(
            "It reaches to column {column} and row {row}; the limit is {limit} cells.",
            column=letters(width - 1),
            row=format_number(height),
            limit=format_number(MAX_SHEET_CELLS),
        )
        remedy = tr("Press Ctrl+End, and delete stray cells and whatever the plan does not need.")
        raise InputError(Issue(sheet_place(name), message, remedy))


def letters(column: int) -> str:
    return (letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def _trimmed(text: str) -> str:
    return (text if text.isprintable() else _INVISIBLE.sub("", text)).strip()
