"""The step that fetches columns from another table."""

from dataclasses import replace
from datetime import datetime
from typing import Any, Literal

import numpy as np
from msgspec import Struct
from numpy.typing import NDArray

from core.cells.values.cell import Cell
from core.cells.values.ids import is_nothing, text_of
from core.cells.values.words import BadValue
from core.io.importing.phrase import phrase
from core.io.importing.steps.frame import Frame
from core.io.importing.steps.quantities import key_of, notation_of, quantity_of
from core.io.importing.steps.step import Change, Context, check_size, quoted
from core.language import marked, tr
from core.model import InputError

Rows = NDArray[np.int64]


class Range(Struct, frozen=True, omit_defaults=True):
    """`column` must lie between two columns of the other table. Both ends count; an empty end is no limit."""

    column: str
    least: str = ""
    most: str = ""

    def describe(self) -> str:
        if self.least and self.most:
            return tr(
                "'{column}' must lie between '{lower_column}' and '{upper_column}'.",
                column=self.column,
                lower_column=self.least,
                upper_column=self.most,
            )
        if self.least:
            return tr(
                "'{column}' must be at least '{lower_column}'.", column=self.column, lower_column=self.least
            )
        return tr("'{column}' must be at most '{upper_column}'.", column=self.column, upper_column=self.most)


class LookUp(Change, frozen=True):
    """Takes columns from the matching rows of another table. With no keys or ranges, every row matches."""

    table: str
    keys: tuple[tuple[str, str], ...] = ()  # A column here, and the one there that must hold the same.
    take: tuple[str, ...] = ()  # With none, all columns but the keys.
    matches: Literal["one", "all", "first"] = "one"  # With "one", matches that disagree are a fault.
    ranges: tuple[Range, ...] = ()
    unmatched: Literal["keep", "drop"] = "keep"
    fills: bool = False  # Whether a column that is here already has its empty cells filled.

    def describe(self) -> str:
        return " ".join([self._purpose(), *(limits.describe() for limits in self.ranges)])

    def _purpose(self) -> str:
        keys = quoted([*(here for here, _ in self.keys), *(limits.column for limits in self.ranges)])
        if not keys:
            return tr("Combine each row with every row of '{table}'.", table=self.table)
        if self.matches == "all":
            return tr("Make a row for each match in '{table}', by {keys}.", table=self.table, keys=keys)
        if self.take:
            return tr(
                "Look up {columns} in '{table}', by {keys}.",
                columns=quoted(self.take),
                table=self.table,
                keys=keys,
            )
        return tr("Look up the columns of '{table}', by {keys}.", table=self.table, keys=keys)

    def apply(self, frame: Frame, tables: Context) -> Frame:
        other = tables.frame(self.table).after(frame)
        here, there = self._pairs(frame, other, tables)
        is_matched = np.isin(np.arange(len(frame)), here)
        if self.unmatched == "drop":
            frame = replace(
                frame,
                dropped=frame.where(is_matched, tr("Has no match in '{table}'", table=self.table)).dropped,
            )
        else:
            alone = np.flatnonzero(~is_matched)
            here, there = np.append(here, alone), np.append(there, np.full(len(alone), -1))
        order = np.lexsort((there, here))
        here, there = here[order], there[order]
        is_kept = (np.diff(here, prepend=-1) != 0) | (self.matches == "all")
        check_size(frame, int(is_kept.sum()))
        result = replace(frame.at_rows(here[is_kept]), sheets=other.sheets)
        # Where nothing matched, an error points at the value that was looked for.
        sought = [
            *(pair[0] for pair in self.keys),
            *(limits.column for limits in self.ranges),
            *frame.headers,
        ]
        unfound = result.sources(sought[0])
        keys = {other.header(pair[1]) for pair in self.keys}
        for header in map(other.header, self.take or [name for name in other.headers if name not in keys]):
            cells = np.array([*other.column(header), ""], dtype=object)[there]
            if self.matches == "one":
                self._mark_disagreements(cells, is_kept, there, other, header)
            sources = np.where(
                there[is_kept] < 0, unfound, np.append(other.sources(header), 0)[there[is_kept]]
            )
            result = self._with_taken(result, other, header, cells[is_kept], sources)
        return result

    def _pairs(self, frame: Frame, other: Frame, tables: Context) -> tuple[Rows, Rows]:
        """The positions of all rows that match, here and there."""
        import pandas as pd

        left = pd.DataFrame({"here": np.arange(len(frame)), "all": 0})
        right = pd.DataFrame({"there": np.arange(len(other)), "all": 0})
        for at, (own, theirs) in enumerate(self.keys):
            left[at], right[at] = _key_numbers(frame.column(own), other.column(theirs))
        on = ["all", *range(len(self.keys))]
        if self.keys:  # A row with no key at all matches nothing.
            right = right[(right[on[1:]] != 0).any(axis=1)]
        sizes = right.groupby(on).size().rename("size").reset_index()
        check_size(frame, int(left.merge(sizes, on=on)["size"].sum()), len(on) + 2)
        both = left.merge(right, on=on)
        here, there = both["here"].to_numpy(dtype=np.int64), both["there"].to_numpy(dtype=np.int64)
        for limits in self.ranges:
            values = _sizes(frame, limits.column, np.nan, tables)[here]
            fits = values >= _sizes(other, limits.least, -np.inf, tables)[there]
            fits &= values <= _sizes(other, limits.most, np.inf, tables)[there]
            here, there = here[fits], there[fits]
        return here, there

    def _mark_disagreements(
        self, cells: NDArray[Any], is_first: NDArray[np.bool_], there: Rows, other: Frame, header: str
    ) -> None:
        firsts = np.maximum.accumulate(np.where(is_first, np.arange(len(cells)), 0))
        reported = set()
        for at in np.flatnonzero(cells != cells[firsts]):
            if (first := firsts[at]) not in reported and key_of(cells[at]) != key_of(cells[first]):
                reported.add(first)
                message = phrase(
                    marked("'{value}' is a second match, beside '{first}'."), first=text_of(cells[first])
                )
                remedy = tr("Match by more columns, or choose to make a row for each match.")
                cells[first] = other.fault(there[at], header, message, remedy)

    def _with_taken(
        self, frame: Frame, other: Frame, header: str, cells: NDArray[Any], sources: Rows
    ) -> Frame:
        if frame.has(header) and self.fills:
            own = np.array(frame.column(header), dtype=object)
            is_filled = np.array([not is_nothing(cell) for cell in own], dtype=bool)
            cells, sources = (
                np.where(is_filled, own, cells),
                np.where(is_filled, frame.sources(header), sources),
            )
            return frame.with_column(header, list(cells), sources)
        name = header
        while frame.has(name):
            name = f"{name} of {self.table}"
        frame = frame.with_column(name, list(cells), sources)
        return replace(
            frame, header_addresses=frame.header_addresses | {name: other.header_addresses[header]}
        )


def _key_numbers(own: list[Cell], theirs: list[Cell]) -> tuple[Rows, Rows]:
    """Equal numbers for equal keys, and 0 for none. 0010 matches 10, unless a column holds both."""
    sides = [list(map(key_of, cells)) for cells in (own, theirs)]
    distinct = [set(keys) for keys in sides]
    bare = {key: key.lstrip("0") or "0" if key.isdecimal() else key for keys in distinct for key in keys}
    if all(len({bare[key] for key in keys}) == len(keys) for keys in distinct):
        sides = [[bare[key] for key in keys] for keys in sides]
    numbers = {"": 0}
    left, right = ([numbers.setdefault(key, len(numbers)) for key in keys] for keys in sides)
    return np.array(left, dtype=np.int64), np.array(right, dtype=np.int64)


def _sizes(frame: Frame, header: str, if_empty: float, tables: Context) -> NDArray[np.float64]:
    """Numbers, dates and times alike as numbers that can be compared."""
    sizes = np.full(len(frame), if_empty)
    if not header:
        return sizes
    notation, issues = notation_of(frame, header, tables), []
    for row, cell in enumerate(frame.column(header)):
        try:
            if not is_nothing(cell):
                value = quantity_of(cell, notation)
                span = value - datetime.min if isinstance(value, datetime) else value
                sizes[row] = span if isinstance(span, float) else span.total_seconds()
        except BadValue as bad:
            issues.append(frame.fault(row, header, bad, bad.remedy).issue)
    if issues:
        raise InputError(issues)
    return sizes
