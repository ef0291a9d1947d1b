"""Typed records for kernels: a class declares the fields, and a numpy array with its dtype holds the rows."""

from collections.abc import Mapping
from functools import cache
from typing import Any, Protocol, TypeVar, cast, get_type_hints, overload

import numpy as np
from numpy.typing import NDArray

from core.model.arrays import Ints

R = TypeVar("R")
R_co = TypeVar("R_co", covariant=True)


class Table(Protocol[R_co]):
    """In a kernel, `table[index]` is a record. Python code reads and writes whole columns by name."""

    def __len__(self) -> int: ...

    @overload
    def __getitem__(self, key: int) -> R_co: ...
    @overload
    def __getitem__(self, key: str) -> NDArray[Any]: ...
    @overload
    def __getitem__(self, key: slice | NDArray[Any]) -> "Table[R_co]": ...

    def __setitem__(self, key: str, column: object) -> None: ...


@cache
def _dtype_of(record: type) -> np.dtype[Any]:
    """Every field takes 8 bytes, as `copy_items` needs. A `bool` is stored as a whole number."""
    fields = get_type_hints(record).items()
    return np.dtype([(name, np.float64 if kind is float else np.int64) for name, kind in fields], align=True)


def new_table(record: type[R], count: int, /, **columns: object) -> Table[R]:
    """A table of `count` records. Fields that are not given are 0."""
    rows = np.zeros(count, _dtype_of(cast(Any, record)))
    for name, column in columns.items():
        rows[name] = column
    return cast(Table[R], rows)


def table_of(record: type[R], rows: list[Mapping[str, object]]) -> Table[R]:
    table = new_table(record, len(rows))
    for index, row in enumerate(rows):
        for name, value in row.items():
            table[name][index] = value
    return table


def joined(*tables: Table[R]) -> Table[R]:
    return cast(Table[R], np.concatenate(cast(Any, tables)))


def only_record(table: Table[R]) -> R:
    """The record of a table with one row, whose fields Python code can then read and write as attributes."""
    return cast(R, cast(Any, table).view(np.recarray)[0])


def number_rows(*columns: Any) -> Ints:
    """Equal rows get equal numbers."""
    return np.unique(np.column_stack(columns), axis=0, return_inverse=True)[1].reshape(-1)
