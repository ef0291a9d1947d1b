"""Steps that choose, complete and order the rows of a table."""

from collections import Counter
from collections.abc import Callable, Sequence
from datetime import datetime, time
from typing import Any, Literal

import numpy as np

from core.cells.values.cell import Cell
from core.cells.values.ids import is_nothing, text_of
from core.cells.values.words import BadValue
from core.io.importing.steps.formula_functions import Operand, is_true
from core.io.importing.steps.formulas import worked_out
from core.io.importing.steps.frame import Fault, Frame
from core.io.importing.steps.quantities import (
    ORDERINGS,
    Notation,
    as_cell,
    check_alike,
    key_of,
    keys_of,
    notation_of,
    quantity_of,
)
from core.io.importing.steps.step import Change, Context, quoted, refusal
from core.language import marked, marked_as, tr
from core.model import InputError

Test = Literal["is", "contains", "starts", "ends", "empty", "<", "<=", ">", ">="]
Total = Literal["sum", "min", "max", "count", "list"]

# For each test: the sentence for keeping the rows, and the one for leaving them out.
_SENTENCES = {
    "is": (
        marked("Keep rows where {column} is {values}."),
        marked("Leave out rows where {column} is {values}."),
    ),
    "contains": (
        marked("Keep rows where {column} contains {values}."),
        marked("Leave out rows where {column} contains {values}."),
    ),
    "starts": (
        marked("Keep rows where {column} starts with {values}."),
        marked("Leave out rows where {column} starts with {values}."),
    ),
    "ends": (
        marked("Keep rows where {column} ends with {values}."),
        marked("Leave out rows where {column} ends with {values}."),
    ),
    "empty": (
        marked("Keep rows where {column} is empty."),
        marked("Leave out rows where {column} is empty."),
    ),
    "<": (
        marked("Keep rows where {column} is below {values}."),
        marked("Leave out rows where {column} is below {values}."),
    ),
    "<=": (
        marked("Keep rows where {column} is at most {values}."),
        marked("Leave out rows where {column} is at most {values}."),
    ),
    ">": (
        marked("Keep rows where {column} is above {values}."),
        marked("Leave out rows where {column} is above {values}."),
    ),
    ">=": (
        marked("Keep rows where {column} is at least {values}."),
        marked("Leave out rows where {column} is at least {values}."),
    ),
}
# By the keys that a proposed step has as its `reason`.
_REASONS = {
    "total": marked_as("a row that adds up other rows", "Total"),
    "machine_not_permitted": marked("Its machine is not permitted"),
    "no_work_order": marked("Holds no work order"),
}
_TEXT_TESTS: dict[str, Callable[[str, str], bool]] = {
    "contains": str.__contains__, "starts": str.startswith, "ends": str.endswith,
}  # fmt: skip
_MOST_ISSUES = 50


class Filter(Change, frozen=True):
    """A row passes the test if it does so with any of the values. An empty cell is neither less nor more."""

    column: str
    test: Test
    values: tuple[str, ...] = ()
    keep: bool = True
    reason: str = ""  # Why rows are left out, in place of the step's sentence: a key, or a text as it is.

    def describe(self) -> str:
        sentence = _SENTENCES[self.test][0 if self.keep else 1]
        return tr(sentence, column=quoted([self.column]), values=quoted(self.values))

    def apply(self, frame: Frame, tables: Context) -> Frame:
        cells, passes = frame.column(self.column), self._test(frame, tables)
        known: dict[Cell, bool] = {}
        results: list[Cell] = []
        for row, cell in enumerate(cells):
            try:
                if cell not in known:
                    known[cell] = passes(cell)
                results.append(cell if isinstance(cell, Fault) else known[cell])
            except BadValue as bad:
                results.append(frame.fault(row, self.column, bad, bad.remedy))
        return _filtered(frame, results, self.keep, _reason(self))

    def _test(self, frame: Frame, tables: Context) -> Callable[[Cell], bool]:
        if self.test == "empty":
            return is_nothing
        if not self.values:
            raise refusal(frame, tr("The step has no value to compare with."), tr("Choose or type a value."))
        if self.test == "is":
            keys = set(map(key_of, self.values))
            return lambda cell: key_of(cell) in keys
        if has := _TEXT_TESTS.get(self.test):
            return lambda cell: any(has(text_of(cell).casefold(), part.casefold()) for part in self.values)
        notation = notation_of(frame, self.column, tables)
        try:
            limit = quantity_of(self.values[0], notation)
        except BadValue as bad:
            remedy = tr("Type a number such as 1500, a date such as 2027-03-01, or a time such as 90 min.")
            raise refusal(frame, bad.about(self.values[0]), remedy) from None
        is_whole_day = isinstance(limit, datetime) and limit.time() == time()

        def compares(cell: Cell) -> bool:
            value = quantity_of(cell, notation)
            check_alike(value, limit)
            if is_whole_day and isinstance(value, datetime):  # "Up to 1 March" includes its afternoon.
                value = datetime.combine(value, time())
            return ORDERINGS[self.test](value, limit)

        return lambda cell: not is_nothing(cell) and compares(cell)


class FilterByFormula(Change, frozen=True):
    formula: str
    keep: bool = True
    reason: str = ""

    def describe(self) -> str:
        if self.keep:
            return tr("Keep rows where {formula}.", formula=self.formula)
        return tr("Leave out rows where {formula}.", formula=self.formula)

    def apply(self, frame: Frame, tables: Context) -> Frame:
        results, _ = worked_out(self.formula, frame, tables)
        tests = [
            cell if isinstance(cell, bool | Fault) else is_true(Operand(text_of(cell).lstrip("#=")))
            for cell in results
        ]
        return _filtered(frame, tests, self.keep, _reason(self))


class FillDown(Change, frozen=True):
    columns: tuple[str, ...]

    def describe(self) -> str:
        return tr("Fill the empty cells of {columns} from the cell above.", columns=quoted(self.columns))

    def apply(self, frame: Frame, tables: Context) -> Frame:
        for header in self.columns:
            cells = np.array(frame.column(header), dtype=object)
            rows = np.arange(len(frame))
            filled = np.maximum.accumulate(np.where(cells != "", rows, -1))
            above = np.where(filled < 0, rows, filled)
            frame = frame.with_column(header, list(cells[above]), frame.sources(header)[above])
        return frame


class RemoveRepeats(Change, frozen=True):
    columns: tuple[str, ...] = ()  # With none, whole rows are compared.

    def describe(self) -> str:
        if not self.columns:
            return tr("Of rows that are exactly the same, keep the first.")
        return tr("Of rows with the same {columns}, keep the first.", columns=quoted(self.columns))

    def apply(self, frame: Frame, tables: Context) -> Frame:
        is_first = np.zeros(len(frame), dtype=bool)
        is_first[[rows[0] for rows in _groups(frame, self.columns or frame.headers)]] = True
        return frame.where(is_first, tr("Repeats an earlier row"))


class Sort(Change, frozen=True):
    columns: tuple[str, ...]
    descending: bool = False

    def describe(self) -> str:
        if self.descending:
            return tr("Sort the rows by {columns}, largest first.", columns=quoted(self.columns))
        return tr("Sort the rows by {columns}.", columns=quoted(self.columns))

    def apply(self, frame: Frame, tables: Context) -> Frame:
        rows = list(range(len(frame)))
        for header in reversed(self.columns):
            notation = notation_of(frame, header, tables)
            ranks = [_rank(cell, notation) for cell in frame.column(header)]
            rows.sort(key=ranks.__getitem__, reverse=self.descending)
        return frame.at_rows(rows)


class NumberRows(Change, frozen=True):
    into: str
    within: tuple[str, ...] = ()

    def describe(self) -> str:
        if self.within:
            return tr(
                "Number the rows in '{column}', from 1 for each {columns}.",
                column=self.into,
                columns=quoted(self.within),
            )
        return tr("Number the rows in '{column}'.", column=self.into)

    def apply(self, frame: Frame, tables: Context) -> Frame:
        counts: Counter[tuple[str, ...]] = Counter()
        numbers = []
        for key in keys_of(frame, self.within):
            counts[key] += 1
            numbers.append(float(counts[key]))
        return frame.with_column(self.into, numbers)


class Group(Change, frozen=True):
    """A column without a total keeps its value if the whole group agrees on it."""

    by: tuple[str, ...]
    totals: tuple[tuple[str, Total], ...] = ()

    def describe(self) -> str:
        if not self.totals:
            return tr("Make one row for each {columns}.", columns=quoted(self.by))
        return tr(
            "Make one row for each {columns}, with a total of {other_columns}.",
            columns=quoted(self.by),
            other_columns=quoted(dict(self.totals)),
        )

    def apply(self, frame: Frame, tables: Context) -> Frame:
        groups = _groups(frame, self.by)
        totals = {frame.header(header): total for header, total in self.totals}
        grouped = frame.at_rows([rows[0] for rows in groups])
        numbers = np.repeat(np.arange(len(groups)), list(map(len, groups)))
        members = np.array([row for rows in groups for row in rows], dtype=np.int64)
        for header in frame.headers:
            cells, total = np.array(frame.column(header), dtype=object), totals.get(header)
            notation = notation_of(frame, header, tables) if total else Notation()
            results = np.array(grouped.column(header), dtype=object)
            for at in np.unique(numbers if total else numbers[cells[members] != results[numbers]]):
                results[at] = _total(frame, header, {row: cells[row] for row in groups[at]}, total, notation)
            grouped = grouped.with_column(header, list(results))
        return grouped


def _reason(step: Filter | FilterByFormula) -> str:
    return tr(_REASONS[step.reason]) if step.reason in _REASONS else step.reason or step.describe()


def _filtered(frame: Frame, tests: Sequence[Cell], keep: bool, reason: str) -> Frame:
    """A row that cannot be tested is an error: keeping it or leaving it out would both be guesses."""
    if issues := [test.issue for test in tests if isinstance(test, Fault)]:
        raise InputError(issues[:_MOST_ISSUES])
    return frame.where([test == keep for test in tests], reason)


def _groups(frame: Frame, headers: tuple[str, ...]) -> list[list[int]]:
    groups: dict[tuple[str, ...], list[int]] = {}
    for row, key in enumerate(keys_of(frame, headers)):
        groups.setdefault(key, []).append(row)
    return list(groups.values())


def _rank(cell: Cell, notation: Notation) -> tuple[str, Any]:
    try:
        value = quantity_of(cell, notation)
    except BadValue:
        return "~empty" if is_nothing(cell) else "~alphabetical", text_of(cell).casefold()
    return type(value).__name__, value


def _total(
    frame: Frame, header: str, cells: dict[int, Cell], total: Total | None, notation: Notation
) -> Cell:
    filled = {row: cell for row, cell in cells.items() if not is_nothing(cell)}
    if total == "count":
        return float(len(filled))
    if total == "list":
        return ", ".join(dict.fromkeys(map(text_of, filled.values())))
    values: list[Any] = []
    for row, cell in filled.items():
        try:
            values.append(quantity_of(cell, notation) if total else cell)
            if total:
                check_alike(values[-1], values[0])
            elif key_of(cell) != key_of(values[0]):
                raise BadValue(
                    marked("'{value}' differs from another row of its group."),
                    marked("Group by '{column}' too, or choose a total for it."),
                    column=header,
                )
            if total == "sum" and isinstance(values[-1], datetime):
                raise BadValue(
                    marked("'{value}' is a date, and dates cannot be added up."),
                    marked("Choose the smallest or the largest."),
                )
        except BadValue as bad:
            return frame.fault(row, header, bad, bad.remedy)
    if not values or not total:
        return values[0] if values else ""
    return as_cell(sum(values[1:], values[0]) if total == "sum" else (min if total == "min" else max)(values))
