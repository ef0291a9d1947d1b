"""Changeover tables and attribute rules, from the sheets of grids."""

import re
from itertools import pairwise
from typing import Any

from core.cells.kinds import ATTRIBUTE, NAME, Kind
from core.cells.notation import Scale
from core.cells.rule_columns import ATTRIBUTE_RULES, GRID_NAME
from core.cells.time_kinds import CHANGEOVER, DURATION, NEVER
from core.cells.values.words import UNIT_WORDS
from core.io.workbook.grid_sheets import (
    ALL,
    ATTRIBUTE_GRIDS,
    CHANGEOVERS,
    FIRST,
    NONE,
    Grid,
    GridSheet,
    is_word,
)
from core.io.workbook.reading.source import Row, Source, cell_place, is_empty, row_place, sheet_place
from core.language import tr, tr_as
from core.model import ChangeoverTable
from core.model.issues import suggest
from core.model.shop import AttributeChangeover

_NumberedRow = tuple[int, list[Any]]


def read_changeovers(source: Source) -> tuple[ChangeoverTable, ...]:
    tables = []
    for row, grid in _GridReader(source, CHANGEOVERS, NAME).read():
        families = tuple(map(str, grid.labels))
        table = ChangeoverTable(families, grid.matrix, machines=grid.names, initial=grid.initial)
        tables.append(source.made(table, row))
    return tuple(tables)


def read_attribute_rules(source: Source, rows: list[Row]) -> tuple[AttributeChangeover, ...]:
    """A grid that no rule names would be lost without a word, so it is refused."""
    if source.format < 2:
        return ()
    grids, named = {}, {row.values.get("grid") for row in rows}
    for row, grid in _GridReader(source, ATTRIBUTE_GRIDS, ATTRIBUTE).read():
        name = grid.names[0] if grid.names else ""
        if name in grids or name not in named:
            # Translators: The placeholders are English titles from the workbook.
            remedy = tr(
                "Give it a name of its own, and enter that under {column} on the sheet {sheet}.",
                column=GRID_NAME.title,
                sheet=ATTRIBUTE_RULES.title,
            )
            source.refuse(row.place(), tr("No rule refers to this grid alone."), remedy)
        if grid.initial:
            # Translators: {column} is the English heading of a column in the workbook.
            remedy = tr(
                "Enter that time under {column} instead.", column=ATTRIBUTE_RULES.column("initial").title
            )
            source.refuse(row.place(), tr("It has a row {name}.", name=FIRST), remedy)
        grids[name] = {"values": grid.labels, "matrix": grid.matrix}
    rules = []
    for row in rows:
        name = row.values.pop("grid", None)
        if name is not None:
            source.require_known(row.place("grid"), "grid", name, grids)
        rules.append(source.item(AttributeChangeover, row, **grids.get(name, {})))
    return tuple(rules)


class _GridReader:
    def __init__(self, source: Source, sheet: GridSheet, label_kind: Kind) -> None:
        self._source, self._sheet, self._label_kind = source, sheet, label_kind
        self._place = sheet_place(sheet.title)
        rows = enumerate(source.rows_of(sheet.title), 1)
        self._rows = [(number, cells) for number, cells in rows if not all(map(is_empty, cells))]
        firsts = (next(at for at, cell in enumerate(cells) if not is_empty(cell)) for _, cells in self._rows)
        self._left = min(firsts, default=0)

    def read(self) -> list[tuple[Row, Grid]]:
        """Each with the row above it. A grid with no labels, as on an empty sheet, is left out."""
        keyword = self._sheet.keyword
        tops = [index for index, (_, cells) in enumerate(self._rows) if is_word(cells[self._left], keyword)]
        for number, cells in self._rows[: tops[0] if tops else None]:
            if sum(not is_empty(cell) for cell in cells) > 1:  # One cell alone is a title.
                remedy = tr("Put a row above it that begins with '{word}'.", word=keyword)
                remedy += " " + tr(self._sheet.keyword_note)
                message = tr("This grid does not say which machines or rule it is for.")
                self._source.refuse(row_place(self._place, number), message, remedy)
                break
        blocks = (self._rows[top:end] for top, end in pairwise([*tops, len(self._rows)]) if end - top > 1)
        grids = ((Row(self._place, block[0][0], {}, {}), self._grid(*block)) for block in blocks)
        return [(row, grid) for row, grid in grids if grid.labels]

    def _grid(self, above: _NumberedRow, top: _NumberedRow, *body: _NumberedRow) -> Grid:
        columns = self._labels(top, self._label_kind)
        times = self._times(body, columns, self._scale(top, body))
        for label in columns.values():
            if label not in times:
                message = tr(self._sheet.lacks_row, name=label)
                self._source.refuse(
                    row_place(self._place, top[0]), message, tr_as("the missing row", "Add it.")
                )
        matrix = tuple(times.get(label, ()) for label in columns.values())
        return Grid(self._names(above), tuple(columns.values()), matrix, times.get(None, ()))

    def _scale(self, top: _NumberedRow, body: tuple[_NumberedRow, ...]) -> Scale:
        match = re.search(r"[(\[] *(\w+) *[)\]]", str(top[1][self._left]).casefold())
        if match and match[1] not in UNIT_WORDS:
            place = cell_place(self._place, top[0], self._left)
            # Translators: Keep s, min, h and d as they are typed in the workbook.
            remedy = tr("Enter s, min, h or d.")
            self._source.refuse(place, tr("'{value}' is not a unit of time.", value=match[1]), remedy)
        scale = self._source.scale_for(cell for _, cells in body for cell in cells[self._left + 1 :])
        return scale._replace(header_unit=UNIT_WORDS.get(match[1]) if match else None)

    def _labels(self, row: _NumberedRow, kind: Kind) -> dict[int, Any]:
        labels = {at: self._label(row, at, kind) for at in range(self._left + 1, len(row[1]))}
        return {at: label for at, label in labels.items() if label is not None}

    def _label(self, row: _NumberedRow, at: int, kind: Kind) -> Any:
        return self._source.value(kind, row[1][at], Scale(), (self._place, row[0], at))

    def _names(self, row: _NumberedRow) -> tuple[str, ...] | None:
        names = self._labels(row, NAME)
        if not names or any(is_word(row[1][at], ALL) for at in names):
            return None
        return tuple(name for at, name in names.items() if not is_word(row[1][at], NONE))

    def _times(
        self, body: tuple[_NumberedRow, ...], columns: dict[int, Any], scale: Scale
    ) -> dict[Any, tuple[Any, ...]]:
        """By label, and under None the times for a machine's first order."""
        source, labels = self._source, set(columns.values())
        times: dict[Any, tuple[Any, ...]] = {}
        for index, (number, cells) in enumerate(body):
            source.monitor(index / len(body))
            place = cell_place(self._place, number, self._left)
            label = self._label((number, cells), self._left, self._label_kind)
            label = None if is_word(cells[self._left], FIRST) else "" if label is None else label
            if label in times:
                message = tr("'{name}' has two rows.", name=FIRST if label is None else label)
                source.refuse(place, message, tr_as("of two rows", "Remove one."))
            elif label is not None and label not in labels:
                remedy = suggest(str(label), map(str, labels), tr("Name the same on the left as on top."))
                source.refuse(place, tr(self._sheet.lacks_column, name=label), remedy)
            kind = DURATION if label is None else CHANGEOVER
            row = (
                0 if cells[c] == "-" else source.value(kind, cells[c], scale, (self._place, number, c)) or 0
                for c in columns
            )
            times[label] = tuple(None if time == NEVER else time for time in row)
        return times
