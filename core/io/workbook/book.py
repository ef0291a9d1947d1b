"""A workbook opened for reading, as rows of plain values."""

from pathlib import Path
from typing import Any, NamedTuple

from core.cells.values.cell import Uncalculated
from core.cells.values.words import key_of
from core.io.archive_guard import check_archive
from core.io.importing.sources.formats import Mass
from core.io.importing.sources.sheet import ErrorText
from core.io.importing.sources.workbooks import read_sheets, workbook_errors_explained, workbook_kind
from core.io.monitor import Monitor, unmonitored
from core.language import tr

Rows = list[list[Any]]  # From cell A1 on. An empty cell is "".
_MARKED = (Uncalculated, ErrorText, Mass)


class BrokenCell(NamedTuple):
    fault: str
    remedy: str


class Book:
    """The sheets of an .xlsx file are read only when they are asked for."""

    def __init__(self, path: Path, monitor: Monitor = unmonitored) -> None:
        self._path, self._monitor = path, monitor
        check_archive(path)
        with workbook_errors_explained(self._path):
            if workbook_kind(path) == "xlsx":
                from core.io.importing.sources.xlsx import XlsxBook

                book = XlsxBook(path, applies_formats=False)
                self.titles, self._sheet = book.titles, book.sheet
            else:
                sheets = {sheet.name: sheet for sheet in read_sheets(path, monitor)}
                self.titles, self._sheet = list(sheets), lambda title, monitor: sheets[title]

    def rows(self, title: str) -> Rows:
        """None at all for a sheet that is not there."""
        names = sorted(self.titles, key=lambda name: name != title)
        name = next((name for name in names if key_of(name) == key_of(title)), None)
        if name is None:
            return []
        with workbook_errors_explained(self._path):
            rows = self._sheet(name, self._monitor).rows
        return [[_plain(cell) if type(cell) in _MARKED else cell for cell in row] for row in rows]


def _plain(cell: Any) -> Any:
    if isinstance(cell, Uncalculated):
        remedy = tr("Open the workbook in Excel or LibreOffice, and save it.")
        return BrokenCell(tr("Its formula has never been calculated."), remedy)
    if isinstance(cell, ErrorText):
        return BrokenCell(
            tr("It shows the error {error}.", error=cell[:20]), tr("Correct its formula, or type the value.")
        )
    return float(cell)
