"""Some rows of a sheet, and what is known about each column in them."""

from collections.abc import Sequence
from functools import lru_cache

from core.cells.values.cell import Cell
from core.cells.values.ids import is_nothing, text_of
from core.cells.values.words import name_key
from core.io.importing.kept import kept
from core.io.importing.sources.sheet import Sheet


class Rows:
    """Columns go by their positions. Get one with `rows_of`, so that tables share what is worked out."""

    def __init__(self, sheet: Sheet, numbers: Sequence[int]) -> None:
        self.sheet, self.numbers = sheet, numbers

    @kept()
    def cells(self, column: int) -> list[Cell]:
        rows = self.sheet.rows
        return [rows[row][column] for row in self.numbers]

    @kept()
    def distinct(self, column: int) -> set[Cell]:
        return {cell for cell in set(self.cells(column)) if not is_nothing(cell)}

    @kept()
    def keys(self, column: int) -> set[str]:
        return set(map(key_of_cell, self.distinct(column)))

    @kept()
    def filled_keys(self, column: int) -> list[str]:
        last = ""
        return [last := key_of_cell(cell) or last for cell in self.cells(column)]

    @kept()
    def count(self, columns: tuple[int, ...]) -> int:
        return len(set(zip(*map(self.filled_keys, columns), strict=True)))

    @kept()
    def coded(self, column: int) -> tuple[list[Cell], list[int]]:
        """The different cells, and each row's position among them. 1 and TRUE are different."""
        known: dict[tuple[type, Cell], int] = {}
        codes = [known.setdefault((type(cell), cell), len(known)) for cell in self.cells(column)]
        return [cell for _, cell in known], codes


@kept(12)
def rows_of(sheet: Sheet, numbers: tuple[int, ...]) -> Rows:
    return Rows(sheet, numbers)


@lru_cache(maxsize=65_536, typed=True)
def key_of_cell(cell: Cell) -> str:
    """The same for 4700, 4700.0 and "4700 "."""
    return name_key(text_of(cell)).removesuffix(".0")
