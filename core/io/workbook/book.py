"""A workbook opened for reading, as rows of plain values."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path
from typing import Any, Self

from core.io.archive_guard import check_archive
from core.io.workbook.broken_cells import broken_cells
from core.model import InputError, Issue

Rows = list[list[Any]]  # From cell A1 on. An empty cell is "".


@lru_cache(maxsize=4096)
def key_of(text: str) -> str:
    """What is left of a header or keyword without case, spacing and punctuation."""
    return re.sub(r"[\W_]+", "", text.casefold())


class Book:
    def __init__(self, path: Path) -> None:
        from python_calamine import CalamineWorkbook

        check_archive(path)
        self._path = path
        with self._explained(), path.open("rb") as stream:
            self._book = CalamineWorkbook.from_filelike(stream)

    @property
    def titles(self) -> list[str]:
        return self._book.sheet_names

    def rows(self, title: str) -> Rows:
        """None at all for a sheet that is not there."""
        names = sorted(self.titles, key=lambda name: name != title)
        name = next((name for name in names if key_of(name) == key_of(title)), None)
        if name is None:
            return []
        with self._explained():
            rows: Rows = self._book.get_sheet_by_name(name).to_python(skip_empty_area=False)
            for (row, column), cell in broken_cells(self._path, name).items():
                if row < len(rows) and column < len(rows[row]) and rows[row][column] == "":
                    rows[row][column] = cell
        return rows

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._book.close()

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except (KeyboardInterrupt, SystemExit, MemoryError):
            raise
        except BaseException as error:  # A panic in the library's Rust code is no `Exception`.
            remedy = "Remove any password, and save it again as .xlsx."
            raise InputError(Issue(str(self._path), "It cannot be read as a workbook.", remedy)) from error
