"""Reading typed text into rows. Text stays unread if it is invalid, or would duplicate another row."""

from collections.abc import Mapping
from functools import cached_property
from typing import NamedTuple

from core.cells.values.words import BadValue
from core.editing.names import Context
from core.editing.sheet_column import Row, SheetColumn, empty_cell
from core.editing.table import AnyTable
from core.language import marked

Texts = dict[int, dict[str, str]]  # By row, then by column key.
Faults = dict[int, dict[str, BadValue]]


class Reading(NamedTuple):
    rows: list[Row | None]
    unread: Texts
    faults: Faults


def read_rows(
    table: AnyTable,
    context: Context,
    columns: Mapping[str, SheetColumn],
    rows: list[Row | None],
    texts: Texts,
) -> Reading:
    reader = _Reader(table, context, columns, rows, texts)
    for index in texts:
        reader.read(index)
    while table.duplicate_remedy and (duplicates := reader.duplicates()):
        for index in duplicates:  # Each goes back to its old name, which may now be another's.
            reader.read(index, refusal=table.duplicate_remedy)
    return reader.reading


class _Reader:
    def __init__(
        self,
        table: AnyTable,
        context: Context,
        columns: Mapping[str, SheetColumn],
        rows: list[Row | None],
        texts: Texts,
    ) -> None:
        self._table, self._context, self._before, self._texts = table, context, rows, texts
        self._columns = dict(columns)
        self._required = [column.key for column in columns.values() if column.is_required]
        self._blank = table.blank(context.problem)
        self.reading = Reading(list(rows), {}, {})
        new = {key for typed in texts.values() for key in typed} - self._columns.keys()
        self._columns |= {key: column for key in new if (column := table.item_column(key))}

    @cached_property
    def _needed(self) -> list[str]:
        """The columns in which an empty cell is a fault, although the row can be stored without them."""
        problem = self._context.problem
        return [key for key, each in self._columns.items() if each.is_needed and each.is_needed(problem)]

    def read(self, index: int, refusal: str = "") -> None:
        """Reads one row's texts. With a `refusal`, its required cells are refused with that remedy."""
        typed = {key: text for key, text in self._texts[index].items() if key in self._columns}
        is_new = self._before[index] is None
        if is_new:
            typed = dict.fromkeys(self._required, "") | {key: text for key, text in typed.items() if text}
            if all(typed[key] for key in self._required):
                typed = dict.fromkeys(self._needed, "") | typed
        row, faults = self._blank if is_new else self._before[index], {}
        for key, text in typed.items():
            column = self._columns[key]
            try:
                if refusal and column.is_required:
                    raise BadValue(marked("'{value}' cannot be used."), refusal)
                if not text and column.is_needed and key in self._needed:
                    raise empty_cell(marked("Fill it in, even if the value is 1."))
                row = column.with_value(row, column.read(text, self._context))
            except BadValue as fault:
                faults[key] = fault
        is_draft = is_new and any(key in faults for key in self._required)
        if typed and not is_draft and (unfit := self._table.fault(self._context.problem, row)):
            row, is_draft = self._before[index], is_new
            faults = dict([unfit]) if is_new else dict.fromkeys(typed, unfit[1])
            typed = dict.fromkeys(faults, "") | typed
        self.reading.rows[index] = None if is_draft else row
        if faults:
            self.reading.unread[index] = typed if is_draft else {key: typed[key] for key in faults}
            if not is_draft or any(typed.values()):  # An empty row is no fault.
                self.reading.faults[index] = faults

    def duplicates(self) -> list[int]:
        """The rows that this edit has turned into duplicates of another row."""
        identity, rows, before = self._table.identity, self.reading.rows, self._before
        changed = {
            index: identity(rows[index])
            for index in sorted(self._texts)
            if rows[index] is not None
            and (before[index] is None or identity(before[index]) != identity(rows[index]))
        }
        if not changed:
            return []
        taken = {identity(row) for index, row in enumerate(rows) if row is not None and index not in changed}
        duplicates = []
        for index, name in changed.items():
            if name in taken:
                duplicates.append(index)
            taken.add(name)
        return duplicates
