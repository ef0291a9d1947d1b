"""Steps that move cells between rows and columns."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Literal

import numpy as np

from core.cells.values.cell import Cell
from core.cells.values.ids import is_nothing, text_of
from core.cells.values.words import name_key
from core.io.importing.steps.frame import Fault, Frame, stacked
from core.io.importing.steps.starts import distinct_headers
from core.io.importing.steps.step import Change, Context, check_size, quoted, refusal
from core.language import tr
from core.model.limits import MAX_SHEET_COLUMNS

_SPARE = "\0"  # A column for the moment when all others are gone. No header can have this name.
_LIST_MARK = re.compile(r"[,;|/、，\n]|->|→")
_BRACKETED = re.compile(r"\[([^\[\]]*)\]|\{([^{}]*)\}|\(([^()]*)\)")
_UNTICKED = frozenset(("false", "no", "n", "nein", "non", "não", "nao", "falsch", "falso", "faux", "☐", "□"))


class Unpivot(Change, frozen=True):
    columns: tuple[str, ...]
    name_into: str
    value_into: str
    others: bool = False  # Whether `columns` are those that stay, so that tomorrow's new months follow.
    drop: Literal["empty", "zero", "unticked"] = "empty"  # Each also drops what the one before it drops.
    keep_rows: bool = False  # Whether a row with no value at all stays, with empty cells.

    def describe(self) -> str:
        columns, name_column, value_column = quoted(self.columns), self.name_into, self.value_into
        if self.others:
            return tr(
                "Turn all columns but {columns} into rows of '{name_column}' and '{value_column}'.",
                columns=columns,
                name_column=name_column,
                value_column=value_column,
            )
        return tr(
            "Turn the columns {columns} into rows of '{name_column}' and '{value_column}'.",
            columns=columns,
            name_column=name_column,
            value_column=value_column,
        )

    def apply(self, frame: Frame, tables: Context) -> Frame:
        named = set(map(frame.header, self.columns))
        turned = [header for header in frame.headers if (header in named) != self.others]
        if not turned:
            raise refusal(
                frame, tr("No column is chosen."), tr("Choose the columns that are to become rows.")
            )
        _check_new_names(frame, turned, [self.name_into, self.value_into])
        groups = [(header,) for header in turned]
        new, positions = _unfolded(frame, groups, (self.value_into,), self._is_wanted, self.keep_rows)
        names = [turned[at] if at >= 0 else "" for at in positions]
        new = new.with_column(
            self.name_into, names, np.array([frame.header_addresses[h] for h in turned])[positions]
        )
        order = [*new.headers[:-2], new.headers[-1], new.headers[-2]]
        return new.with_columns_named({header: header for header in order})

    def _is_wanted(self, cell: Cell) -> bool:
        if is_nothing(cell) or self.drop == "empty":
            return not is_nothing(cell)
        text = text_of(cell).casefold()
        return bool(text.strip("0.,")) and (self.drop == "zero" or text not in _UNTICKED)


class StackColumns(Change, frozen=True):
    """Makes a row of each group of columns, for a route such as Machine 1, Time 1, Machine 2, Time 2."""

    groups: tuple[tuple[str, ...], ...]
    into: tuple[str, ...]
    number_into: str = ""
    keep_rows: bool = False  # As in `Unpivot`.

    def describe(self) -> str:
        return tr("Turn each repeated group of columns into a row of {columns}.", columns=quoted(self.into))

    def apply(self, frame: Frame, tables: Context) -> Frame:
        if not self.groups or not self.into or any(len(group) != len(self.into) for group in self.groups):
            remedy = tr("Choose the same number of columns for each group, and give as many new names.")
            raise refusal(frame, tr("The groups of columns do not fit the new names."), remedy)
        _check_new_names(frame, sum(self.groups, ()), [*self.into, self.number_into])
        new, groups = _unfolded(
            frame, self.groups, self.into, lambda cell: not is_nothing(cell), self.keep_rows
        )
        numbers = [max(at, 0) + 1.0 for at in groups]
        return new.with_column(self.number_into, numbers) if self.number_into else new


class Split(Change, frozen=True):
    column: str
    separator: str = ""  # With none, the cell is a list such as "[3, 4]" or "Saw; Laser".
    into: tuple[str, ...] = ()  # With none, each part gets a row. The last column takes what is left over.
    number_into: str = ""

    def describe(self) -> str:
        if self.into:
            return tr(
                "Split '{column}' into the columns {columns}.", column=self.column, columns=quoted(self.into)
            )
        return tr("Split '{column}' into a row for each part.", column=self.column)

    def apply(self, frame: Frame, tables: Context) -> Frame:
        parts, sources = [self._parts(cell) for cell in frame.column(self.column)], frame.sources(self.column)
        for at, name in enumerate(self.into):
            frame = frame.with_column(name, [own[at] if at < len(own) else "" for own in parts], sources)
        if self.into:
            return frame
        parts = [[part for part in own if part != ""] or [""] for own in parts]
        check_size(frame, sum(map(len, parts)))
        frame = frame.at_rows([row for row, own in enumerate(parts) for _ in own])
        frame = frame.with_column(self.column, [part for own in parts for part in own])
        numbers = [at + 1.0 for own in parts for at in range(len(own))]
        return frame.with_column(self.number_into, numbers) if self.number_into else frame

    def _parts(self, cell: Cell) -> list[Cell]:
        if not isinstance(cell, str) or isinstance(cell, Fault) or is_nothing(cell) or len(self.into) == 1:
            return [cell]
        most = max(len(self.into) - 1, 0)
        if self.separator:
            mark = re.escape(self.separator) if self.separator.strip() else r"\s+"
            return [part.strip() for part in re.split(mark, cell, maxsplit=most, flags=re.IGNORECASE)]
        inner = cell[1:-1] if _BRACKETED.fullmatch(cell) else cell
        return [part.strip().strip("'\"") for part in _LIST_MARK.split(inner, most)]


class TitlesToColumn(Change, frozen=True):
    """Puts into a column the titles that stand alone in their rows, each above a block of rows."""

    into: str

    def describe(self) -> str:
        return tr("Put the title above each block of rows into the column '{column}'.", column=self.into)

    def apply(self, frame: Frame, tables: Context) -> Frame:
        headers = [name_key(header) for header in frame.headers]
        title: Cell = frame.titles[-1] if frame.titles else ""
        source = frame.header_addresses[frame.headers[0]]
        addresses = frame.addresses.to_numpy()
        rows, titles, sources = [], [], []
        for row, cells in enumerate(frame.values.to_numpy().tolist()):
            filled = [at for at, cell in enumerate(cells) if cell != ""]
            if len(filled) == 1:
                title, source = cells[filled[0]], addresses[row, filled[0]]
            elif not all(name_key(text_of(cells[at])) == headers[at] for at in filled):
                rows.append(row)
                titles.append(title)
                sources.append(source)
        return frame.at_rows(rows).with_column(self.into, titles, np.array(sources, dtype=np.int64))


class Stack(Change, frozen=True):
    tables: tuple[str, ...]
    into: str = ""  # A column for the name of each row's table.

    def describe(self) -> str:
        return tr("Add the rows of {tables} below.", tables=quoted(self.tables))

    def apply(self, frame: Frame, tables: Context) -> Frame:
        parts = [frame, *map(tables.frame, self.tables)]
        check_size(frame, sum(map(len, parts)))
        return stacked([p.with_column(self.into, [p.name] * len(p)) if self.into else p for p in parts])


class Transpose(Change, frozen=True):
    def describe(self) -> str:
        return tr("Swap rows and columns, so that the first column gives the headers.")

    def apply(self, frame: Frame, tables: Context) -> Frame:
        if len(frame) >= MAX_SHEET_COLUMNS:
            raise refusal(
                frame, tr("The table has too many rows to turn them into columns."), tr("Remove this step.")
            )
        labels = [frame.headers[0], *(" ".join(text_of(c).split()) for c in frame.column(frame.headers[0]))]
        return frame.transposed(distinct_headers(dict(enumerate(labels))))


def _check_new_names(frame: Frame, turned: Sequence[str], names: list[str]) -> None:
    taken = set(map(name_key, frame.headers)) - set(map(name_key, turned))
    for name in names:
        if name_key(name) in taken:
            raise refusal(
                frame, tr("There is already a column '{name}'.", name=name), tr("Choose another name.")
            )
        taken.add(name_key(name))


def _unfolded(
    frame: Frame,
    groups: Sequence[Sequence[str]],
    into: Sequence[str],
    is_wanted: Callable[[Cell], bool],
    keep_rows: bool,
) -> tuple[Frame, list[int]]:
    """A row for each group with a wanted cell, and that group's position, or -1 for a row with none."""
    cells = np.array([[frame.column(header) for header in group] for group in groups], dtype=object)
    sources = np.array([[frame.sources(header) for header in group] for group in groups])
    has_row = np.array(list(map(is_wanted, cells.flat)), dtype=bool).reshape(cells.shape).sum(axis=1) > 0
    is_bare = has_row.sum(axis=0) == 0
    if keep_rows:
        has_row[0, is_bare], cells[0][:, is_bare] = True, ""
    else:
        frame = replace(
            frame, dropped=frame.where(~is_bare, tr("Has no value that could become a row")).dropped
        )
    rows, positions = np.nonzero(has_row.T)
    frame = frame.with_column(_SPARE, [""] * len(frame)).without(h for group in groups for h in group)
    check_size(frame, len(rows))
    frame = frame.at_rows(rows)
    for at, name in enumerate(into):
        frame = frame.with_column(name, list(cells[positions, at, rows]), sources[positions, at, rows])
    return frame.without([_SPARE]), np.where(is_bare[rows], -1, positions).tolist()
