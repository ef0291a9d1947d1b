"""A table in which every value knows the cell of the planner's file that it came from."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from core.cells.values.cell import Cell
from core.cells.values.ids import text_of
from core.cells.values.words import name_key
from core.io.importing.errors_and_notes import CellFault
from core.io.importing.kept import kept
from core.io.importing.phrase import Complaint, Phrase, about_cell
from core.io.importing.sources.sheet import ErrorText, Sheet, Taken
from core.language import tr
from core.model import InputError, Issue
from core.model.issues import suggest

if TYPE_CHECKING:
    import pandas as pd

Addresses = NDArray[np.int64]  # Each packs the number of a sheet, a row and a column.
_ROW, _SHEET = 1 << 16, 1 << 40


class Fault(ErrorText):
    """Stands where a step could not work a value out. It is an error only if the value is needed."""

    why: CellFault

    @staticmethod
    def of(why: CellFault) -> "Fault":
        fault = Fault("#VALUE!")
        fault.why = why
        return fault

    @property
    def issue(self) -> Issue:
        return self.why.issue


class TableError(InputError):
    """About a whole table, and not about one of its cells. With no name, it is the table being made."""

    def __init__(self, table: str, message: str, remedy: str) -> None:
        super().__init__(Issue(table and tr("Table '{table}'", table=table), message, remedy))
        self.table = table


@dataclass(frozen=True, eq=False)
class Frame:
    name: str
    values: "pd.DataFrame"  # Of Python objects, so that 0010 and 10 stay what they are.
    addresses: "pd.DataFrame"  # Of the same shape.
    header_addresses: dict[str, int]
    sheets: tuple[Sheet, ...]
    titles: tuple[str, ...] = ()  # The texts above the header.
    dropped: tuple[tuple[Addresses, str], ...] = ()  # A cell of each row that was left out, and why.

    @staticmethod
    def of_sheet(sheet: Sheet, rows: Sequence[int], columns: dict[str, int], header_row: int) -> "Frame":
        """`columns` has the position of each header on the sheet."""
        positions = np.array(list(columns.values()), dtype=np.int64)
        values = np.array([sheet.rows[row] for row in rows], dtype=object).reshape(len(rows), sheet.width)
        addresses = np.array(rows, dtype=np.int64)[:, None] * _ROW + positions
        headers = {header: header_row * _ROW + column for header, column in columns.items()}
        return Frame(sheet.name, *_data_frames(values[:, positions], addresses, headers), headers, (sheet,))

    def __len__(self) -> int:
        return len(self.values)

    @cached_property
    def headers(self) -> tuple[str, ...]:
        return tuple(self.values.columns)

    def has(self, header: str) -> bool:
        return name_key(header) in self._by_key

    def header(self, wanted: str) -> str:
        """The header as today's file spells it."""
        if wanted in self.header_addresses:
            return wanted
        if not self.has(wanted):
            remedy = suggest(wanted, self.headers, tr("Change the step, or add the column to the file."))
            raise TableError(self.name, tr("There is no column '{column}'.", column=wanted), remedy)
        return self._by_key[name_key(wanted)]

    def column(self, header: str) -> list[Cell]:
        cells: list[Cell] = self.values[self.header(header)].to_numpy().tolist()
        return cells

    def sources(self, header: str) -> Addresses:
        return np.array(self.addresses[self.header(header)].to_numpy(), dtype=np.int64)

    def taken(self, row: int, header: str) -> Taken:
        """The value as it is now, and the cell that it was made from."""
        at = self._positions[self.header(header)]
        values, addresses = self._arrays
        return self._taken(values[row, at], int(addresses[row, at]))

    def header_cell(self, header: str) -> Taken:
        return self._taken(self.header(header), self.header_addresses[self.header(header)])

    def place(self, row: int, header: str) -> str:
        return str(self.place_phrase(row, header))

    def place_phrase(self, row: int, header: str) -> Phrase:
        taken = self.taken(row, header)
        return taken.sheet.place_phrase(taken.row, taken.column)

    def fault(self, row: int, header: str, complaint: Complaint, remedy: str) -> Fault:
        """The complaint is about the cell's value, or about the header if the cell is empty."""
        value = self.taken(row, header).value
        if isinstance(value, Fault):
            return value
        message = about_cell(complaint, text_of(value)[:60] or header)
        return Fault.of(CellFault(self.place_phrase(row, header), message, remedy))

    def faults(self) -> list[Issue]:
        return list(dict.fromkeys(cell.issue for cell in self._arrays[0].flat if isinstance(cell, Fault)))

    @property
    def left_out(self) -> list[tuple[Sheet, int, str]]:
        cells = ((self._taken("", at), reason) for rows, reason in self.dropped for at in rows.tolist())
        return list(dict.fromkeys((cell.sheet, cell.row, reason) for cell, reason in cells))

    @cached_property
    def afresh(self) -> "Frame":
        """The table with no record of the rows that were left out."""
        return replace(self, dropped=())

    @kept()
    def named(self, name: str) -> "Frame":
        return self if name == self.name else replace(self, name=name)

    def at_rows(self, rows: ArrayLike) -> "Frame":
        """A table of these rows, in this order. A row may come several times."""
        rows = np.asarray(rows, dtype=np.int64)
        values, addresses = _data_frames(self._arrays[0][rows], self._arrays[1][rows], self.headers)
        return replace(self, values=values, addresses=addresses)

    def where(self, is_kept: ArrayLike, reason: str) -> "Frame":
        is_kept = np.asarray(is_kept, dtype=bool)
        dropped = (self._arrays[1][~is_kept, :1].ravel(), reason)
        return replace(self.at_rows(np.flatnonzero(is_kept)), dropped=(*self.dropped, dropped))

    def with_column(self, header: str, cells: Sequence[Cell], sources: Addresses | None = None) -> "Frame":
        """Adds the column, or replaces it. Without `sources`, errors point at where it or its row was."""
        import pandas as pd

        header = self.header(header) if self.has(header) else " ".join(header.split())
        if not header:
            raise TableError(self.name, tr("The new column has no name."), tr("Type a name."))
        beside = header if self.has(header) else self.headers[0]
        values, addresses = self.values.copy(deep=False), self.addresses.copy(deep=False)
        values[header] = pd.Series(cells, dtype=object)
        addresses[header] = self.sources(beside) if sources is None else sources
        headers = self.header_addresses | {header: self.header_addresses[beside]}
        return replace(self, values=values, addresses=addresses, header_addresses=headers)

    def with_columns_named(self, names: dict[str, str]) -> "Frame":
        """A table of only the columns that are keys of `names`, each under its new name."""
        old, new = [self.header(header) for header in names], list(names.values())
        if not new or not all(new) or len(set(map(name_key, new))) < len(new):
            message = tr("A table needs at least one column, and each column needs a name of its own.")
            raise TableError(self.name, message, tr("Change the step."))
        return replace(
            self,
            values=self.values[old].set_axis(new, axis=1),
            addresses=self.addresses[old].set_axis(new, axis=1),
            header_addresses={name: self.header_addresses[was] for was, name in zip(old, new, strict=True)},
        )

    def without(self, headers: Iterable[str]) -> "Frame":
        gone = set(map(name_key, headers))
        return self.with_columns_named({name: name for name in self.headers if name_key(name) not in gone})

    def after(self, other: "Frame") -> "Frame":
        """The table with addresses that follow the other's sheets, so that their cells can share a table."""
        if self.sheets == other.sheets:
            return self
        shift = len(other.sheets) * _SHEET
        return replace(
            self,
            addresses=self.addresses + shift,
            header_addresses={header: at + shift for header, at in self.header_addresses.items()},
            sheets=other.sheets + self.sheets,
            dropped=tuple((rows + shift, reason) for rows, reason in self.dropped),
        )

    def transposed(self, headers: Sequence[str]) -> "Frame":
        """`headers` are the first header and then one for each row."""
        values = np.vstack([np.array(self.headers, dtype=object), self._arrays[0]]).T
        addresses = np.vstack([[self.header_addresses[h] for h in self.headers], self._arrays[1]]).T
        turned = _data_frames(values[1:], addresses[1:].astype(np.int64), headers)
        places = dict(zip(headers, addresses[0].tolist(), strict=True))
        return replace(self, values=turned[0], addresses=turned[1], header_addresses=places)

    @kept()
    def to_sheet(self) -> Sheet:
        """The table as a sheet, with the headers in its first row. Its errors name the cells in the file."""
        first = self.sheets[0]
        rows: list[list[Cell]] = [list(self.headers), *self._arrays[0].tolist()]
        origins: Any = _Origins(self)
        sheet = Sheet(self.name, rows, (), first.is_hidden, first.is_1904, first.separator, origins=origins)
        merged = [
            number * _SHEET + row * _ROW + column
            for number, source in enumerate(self.sheets)
            for row, column in source.repeated
        ]
        sheet.repeated = {(row + 1, at) for row, at in np.argwhere(np.isin(self._arrays[1], merged)).tolist()}
        return sheet

    @cached_property
    def _arrays(self) -> tuple[NDArray[Any], Addresses]:
        return self.values.to_numpy(dtype=object), self.addresses.to_numpy(dtype=np.int64)

    @cached_property
    def _positions(self) -> dict[str, int]:
        return {header: at for at, header in enumerate(self.headers)}

    @cached_property
    def _by_key(self) -> dict[str, str]:
        return {name_key(header): header for header in self.headers}

    def _taken(self, value: Cell, address: int) -> Taken:
        return Taken(value, self.sheets[address // _SHEET], address % _SHEET // _ROW, address % _ROW)


class _Origins:
    """The rows of `Sheet.origins`, each made only when an error asks for it."""

    def __init__(self, frame: Frame) -> None:
        self._frame = frame

    def __len__(self) -> int:
        return len(self._frame) + 1

    def __getitem__(self, row: int) -> list[Taken]:
        frame = self._frame
        return [frame.taken(row - 1, h) if row else frame.header_cell(h) for h in frame.headers]


def stacked(frames: Sequence[Frame]) -> Frame:
    """The tables one under the other, with columns matched by header. Missing columns are empty."""
    parts = [frames[0]]
    for frame in frames[1:]:
        parts.append(frame.after(parts[-1]))
    spellings: dict[str, tuple[str, int]] = {}
    for part in parts:
        for header, address in part.header_addresses.items():
            spellings.setdefault(name_key(header), (header, address))
    headers = dict(spellings.values())
    values, addresses = [], []
    for part in parts:
        values.append(np.full((len(part), len(headers)), "", dtype=object))
        addresses.append(np.repeat(part._arrays[1][:, :1], len(headers), axis=1))
        positions = [list(spellings).index(name_key(header)) for header in part.headers]
        values[-1][:, positions], addresses[-1][:, positions] = part._arrays
    tables = _data_frames(np.vstack(values), np.vstack(addresses), headers)
    dropped = tuple(rows for part in parts for rows in part.dropped)
    return Frame(parts[0].name, *tables, headers, parts[-1].sheets, parts[0].titles, dropped)


def _data_frames(
    values: NDArray[Any], addresses: Addresses, headers: Iterable[str]
) -> "tuple[pd.DataFrame, pd.DataFrame]":
    import pandas as pd  # Slow to load, and a recipe can be read and shown without it.

    columns = pd.Index(list(headers), dtype=object)
    return pd.DataFrame(values, columns=columns, dtype=object), pd.DataFrame(addresses, columns=columns)
