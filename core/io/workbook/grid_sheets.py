"""The sheets Changeovers and Attribute grids: one grid below another, each under a row that names it."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from core.cells.kinds import Cell, value_text
from core.cells.notation import Scale
from core.cells.time_kinds import CHANGEOVER, NEVER
from core.cells.values.quoting import name_cell, quoted
from core.io.workbook.sheet import Form, GridRow, Label
from core.language import marked
from core.model import ChangeoverTable
from core.model.shop import AttributeChangeover, Matrix

ALL, NONE, FIRST = "(all)", "(none)", "(first)"
_DIRECTION = "From the {0} on the left to the {0} on top. Empty means 0, and never that it is not allowed."


class GridSheet(NamedTuple):
    title: str
    keyword: str  # Begins the row above each grid.
    keyword_note: str  # Marked, since an error repeats it. The workbook has it in English.
    corner_note: str
    lacks_row: str  # Marked messages about a {name} that is only on top, or only on the left.
    lacks_column: str


CHANGEOVERS = GridSheet(
    "Changeovers",
    "Machines",
    # Translators: Keep (all) in English, as it is typed in the workbook.
    marked("The machines that the grid below is for, one to a cell, or (all). Add more grids below."),
    f"{_DIRECTION.format('family')} A row named {FIRST} is for the first order on a machine that is set up "
    "for nothing.",
    marked("Family '{name}' has no row."),
    marked("Family '{name}' has no column."),
)
ATTRIBUTE_GRIDS = GridSheet(
    "Attribute grids",
    "Grid",
    # Translators: Keep Attribute rules in English. It is the title of a sheet in the workbook.
    marked("The name by which the sheet Attribute rules refers to the grid below. Add more grids below."),
    _DIRECTION.format("value"),
    marked("Value '{name}' has no row."),
    marked("Value '{name}' has no column."),
)


class Grid(NamedTuple):
    names: tuple[str, ...] | None  # In the row above it. None is all.
    labels: tuple[str | float, ...] = ()
    matrix: Matrix = ()
    initial: tuple[int, ...] = ()


def changeover_form(tables: Sequence[ChangeoverTable], scale: Scale) -> Form:
    grids = [Grid(table.machines, table.families, table.matrix, table.initial) for table in tables]
    return _form(CHANGEOVERS, grids, Grid(None), scale)


def grid_names(rules: Sequence[AttributeChangeover]) -> list[str | None]:
    """For each rule: its attribute's name, numbered if several grids would share it."""
    names: list[str | None] = []
    for rule in rules:
        name, count = rule.attribute, 1
        while name in names:
            name = f"{rule.attribute} {(count := count + 1)}"
        names.append(name if rule.values else None)
    return names


def attribute_form(rules: Sequence[AttributeChangeover], scale: Scale) -> Form:
    named = zip(grid_names(rules), rules, strict=True)
    grids = [Grid((name,), rule.values, rule.matrix) for name, rule in named if name is not None]
    return _form(ATTRIBUTE_GRIDS, grids, Grid(()), scale)


def is_word(cell: object, word: str) -> bool:
    return isinstance(cell, str) and cell.strip().casefold() == word.casefold()


def _form(sheet: GridSheet, grids: list[Grid], empty: Grid, scale: Scale) -> Form:
    widest = max((max(len(grid.labels), len(grid.names or ())) for grid in grids), default=1)
    names = [str(name) for grid in grids for name in (*grid.labels, *(grid.names or ()))]
    width = min(30, max([8, *map(len, names)]) + 3)
    size = sum(len(grid.labels) ** 2 // 20 + 4 for grid in grids)
    rows = (row for grid in grids or [empty] for row in _rows(sheet, grid, scale))
    return Form(sheet.title, rows, size, [max(20, width), *[width] * widest])


def _rows(sheet: GridSheet, grid: Grid, scale: Scale) -> Iterator[list[Cell | Label] | GridRow]:
    def name_of(label: str | float) -> str:
        if any(is_word(label, word) for word in (sheet.keyword, ALL, NONE, FIRST)):
            return quoted(str(label))
        return value_text(label) if sheet is ATTRIBUTE_GRIDS else name_cell(str(label))

    names = [ALL] if grid.names is None else [*map(name_of, grid.names)] or [NONE]
    yield [Label(sheet.keyword, "name", sheet.keyword_note), *names]
    corner = Label(f"From \\ To ({scale.unit})", note=sheet.corner_note)
    yield [corner, *(Label(name_of(label), "number header") for label in grid.labels)]
    first = [(FIRST, grid.initial)] if grid.initial else []
    for name, times in [*first, *zip(map(name_of, grid.labels), grid.matrix, strict=False)]:
        yield GridRow(name, [CHANGEOVER.write(NEVER if time is None else time, scale) for time in times])
    yield []
