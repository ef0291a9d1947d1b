"""The steps that a table starts with."""

import re
from collections import Counter
from dataclasses import replace
from functools import lru_cache

from core.cells.values.ids import text_of
from core.cells.values.words import name_key
from core.io.importing.kept import kept
from core.io.importing.sources.sheet import Sheet, letters
from core.io.importing.steps.frame import Frame, TableError, stacked
from core.io.importing.steps.step import Context, Start
from core.language import tr
from core.model import InputError, Issue
from core.model.issues import suggest


class FromSheet(Start, frozen=True):
    """Rows and columns count from 1, as in Excel. A 0 means no header, or no limit."""

    sheet: str
    header_row: int = 1
    header_rows: int = 1  # How many rows, ending with `header_row`, make up the headers.
    headers: tuple[str, ...] = ()  # In place of those on the sheet.
    last_row: int = 0
    first_column: int = 1
    last_column: int = 0

    def describe(self) -> str:
        sentences = [tr("Read sheet '{sheet}', which has no headers.", sheet=self.sheet)]
        if self.header_row:
            sentences = [
                tr(
                    "Read sheet '{sheet}', with the headers in row {row}.",
                    sheet=self.sheet,
                    row=self.header_row,
                )
            ]
        if self.first_column > 1:
            sentences.append(tr("Start at column {column}.", column=letters(self.first_column - 1)))
        if self.last_column:
            sentences.append(tr("Stop after column {column}.", column=letters(self.last_column - 1)))
        if self.last_row:
            sentences.append(tr("Stop after row {row}.", row=self.last_row))
        return " ".join(sentences)

    def start(self, tables: Context) -> Frame:
        return self.read(sheet_called(self.sheet, tables))

    def read(self, sheet: Sheet) -> Frame:
        return _read(sheet, self)

    def cut(self, sheet: Sheet) -> Frame:
        if not 0 <= self.header_row <= len(sheet.rows):
            remedy = tr("Give a row from 1 to {last_row}.", last_row=len(sheet.rows))
            raise InputError(Issue(sheet.place(), tr("It has no row {row}.", row=self.header_row), remedy))
        left, right = max(self.first_column - 1, 0), min(self.last_column or sheet.width, sheet.width)
        body = range(self.header_row, min(self.last_row or len(sheet.rows), len(sheet.rows)))
        rows = [row for row in body if sheet.rows[row][left:right].count("") < right - left]
        labels = {
            column: label
            for column, label in enumerate(self._labels(sheet, left, right), left)
            if label or any(sheet.rows[row][column] != "" for row in rows)
        }
        if not labels:
            raise InputError(
                Issue(
                    sheet.place(),
                    tr("These rows and columns are empty."),
                    tr("Choose other rows or columns."),
                )
            )
        columns = dict(zip(distinct_headers(labels), labels, strict=True))
        above = sheet.rows[: max(self.header_row - self.header_rows, 0)]
        titles = tuple(text_of(cell) for row in above for cell in row[left:right] if cell != "")
        return replace(Frame.of_sheet(sheet, rows, columns, max(self.header_row - 1, 0)), titles=titles)

    def _labels(self, sheet: Sheet, left: int, right: int) -> list[str]:
        """An upper header, such as "Due" over "Date" and "Time", reaches to the next one."""
        width = max(right - left, 0)
        if self.headers or not self.header_row:
            return [*self.headers, *[""] * width][:width]
        rows = sheet.rows[max(self.header_row - max(self.header_rows, 1), 0) : self.header_row]
        lines = [[" ".join(text_of(cell).split()) for cell in row[left:right]] for row in rows]
        for line in lines[:-1]:
            for at in range(1, width):
                if not line[at] and lines[-1][at] and lines[-1][at - 1]:
                    line[at] = line[at - 1]
        return [" ".join(dict.fromkeys(filter(None, parts))) for parts in zip(*lines, strict=True)]


class FromSheets(Start, frozen=True):
    """Reads all sheets that have the headers of `sheet`, so that a sheet that is new tomorrow is read too."""

    sheet: str
    header_row: int = 1
    into: str = "Sheet"
    title_cell: str = ""  # Such as B1. Without one, the title is the sheet's name.

    def describe(self) -> str:
        return tr(
            "Read all sheets that look like '{sheet}', with each one's title in '{column}'.",
            sheet=self.sheet,
            column=self.into,
        )

    def start(self, tables: Context) -> Frame:
        reader = FromSheet(self.sheet, self.header_row)
        first = reader.start(tables)
        alike = [s for s in tables.sheets.values() if self._headers(s) == self._headers(first.sheets[0])]
        frames = [(reader.read(sheet), self._title(sheet)) for sheet in alike]
        return stacked([frame.with_column(self.into, [title] * len(frame)) for frame, title in frames])

    def _headers(self, sheet: Sheet) -> set[str]:
        rows = sheet.rows[max(self.header_row - 1, 0) : self.header_row]
        return {name_key(text_of(cell)) for row in rows for cell in row if cell != ""}

    def _title(self, sheet: Sheet) -> str:
        if not self.title_cell:
            return sheet.name
        address = re.fullmatch("([A-Z]{1,3})([1-9][0-9]{0,6})", self.title_cell.strip().upper())
        columns = [letters(column) for column in range(sheet.width)]
        if not address or address[1] not in columns or int(address[2]) > len(sheet.rows):
            raise InputError(
                Issue(
                    sheet.place(),
                    tr("It has no cell '{title_cell}'.", title_cell=self.title_cell),
                    tr("Give one such as B1."),
                )
            )
        return text_of(sheet.rows[int(address[2]) - 1][columns.index(address[1])])


class FromTable(Start, frozen=True):
    table: str

    def describe(self) -> str:
        return tr("Start from a copy of table '{table}'.", table=self.table)

    def start(self, tables: Context) -> Frame:
        return tables.frame(self.table).afresh


class Typed(Start, frozen=True):
    """A small table that is in no file, such as a rate for each machine."""

    headers: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...] = ()

    def describe(self) -> str:
        return tr("Use the table that was typed in.")

    def start(self, tables: Context) -> Frame:
        return self.named("Typed table")

    @lru_cache(maxsize=16)  # noqa: B019 (a step is small, and never changes)
    def named(self, name: str) -> Frame:
        return FromSheet(name).read(Sheet(name, [list(row) for row in (self.headers, *self.rows)]))


@kept(4)
def _read(sheet: Sheet, start: FromSheet) -> Frame:
    return start.cut(sheet)


def sheet_called(name: str, tables: Context) -> Sheet:
    if name not in tables.sheets:
        remedy = suggest(name, tables.sheets, tr("Add its file, or change the step."))
        raise TableError("", tr("There is no sheet or table '{name}'.", name=name), remedy)
    return tables.sheets[name]


def distinct_headers(labels: dict[int, str]) -> list[str]:
    """A header that is missing or repeated gets its column's letter, as in "Column C" and "Unit K"."""
    counts = Counter(map(name_key, labels.values()))
    headers: dict[str, str] = {}
    for column, label in labels.items():
        header = label if label and counts[name_key(label)] == 1 else f"{label or 'Column'} {letters(column)}"
        while name_key(header) in headers:
            header += f" {letters(column)}"
        headers[name_key(header)] = header
    return list(headers.values())
