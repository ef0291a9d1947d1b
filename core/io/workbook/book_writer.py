"""A workbook being written with openpyxl, a row at a time, so that memory stays small and Cancel is heard."""

import io
import math
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from datetime import date, datetime, timedelta
from pathlib import Path
from typing import Any, NamedTuple, NoReturn
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.comments import Comment
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils.datetime import to_excel
from openpyxl.worksheet.page import PageMargins
from openpyxl.writer.excel import ExcelWriter

from core.cells.kinds import Cell
from core.io.monitor import Monitor
from core.io.paper_size import paper_size
from core.io.safe_write import check_writable, replacing, write_errors_explained
from core.io.workbook.reading.source import cell_place
from core.language import format_number, tr
from core.model import InputError, Issue
from core.model.limits import MAX_CELL_CHARACTERS

Worksheet = Any

_CELLS_PER_REPORT = 4_000
_SHARE_BEFORE_PACKING = 0.95
_GAP = "_)_)"  # Keeps a number off the text beside it.
_PAPER_CODES = {"A4": 9, "Letter": 1}
_NOT_FOR_XML = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")


class Style(NamedTuple):
    """Colours are like #1F4E79."""

    bold: bool = False
    size: int = 11
    colour: str = "#000000"
    fill: str = ""
    border: str = ""
    align: str | None = None
    is_centred: bool = False  # From top to bottom.
    indent: int = 0
    wraps: bool = False
    shrinks: bool = False
    rotation: int = 0
    decimals: int | None = None  # If given, a number is shown rounded, with its thousands marked.
    day_format: str = "ddd yyyy-mm-dd"
    hides_seconds: bool = False
    note: str = ""


PLAIN = Style()


class BookWriter:
    """A sheet's columns and panes are set before its first row, and a row's height before that row."""

    def __init__(self, workbook: Workbook, rows: int, monitor: Monitor) -> None:
        self._workbook, self._monitor, self._rows = workbook, monitor, max(rows, 1)
        self._rows_done = self._unreported = self._row = 0
        self._sheet: Worksheet = None
        self._cells: dict[tuple[Style, str], Any] = {}

    def add_worksheet(self, title: str, tab_colour: str) -> Worksheet:
        """It ends the sheet before, and is set up to print across one landscape page, with page numbers."""
        if self._sheet is not None:
            self._sheet.close()
        sheet = self._sheet = self._workbook.create_sheet(title)
        self._row, self._cells = 0, {}
        sheet.sheet_properties.tabColor = argb(tab_colour)
        sheet.sheet_properties.pageSetUpPr.fitToPage = True
        setup = sheet.page_setup
        setup.orientation, setup.paperSize, setup.fitToHeight = "landscape", _PAPER_CODES[paper_size()], 0
        sheet.page_margins = PageMargins(0.4, 0.4, 0.5, 0.7, 0.3, 0.3)
        sheet.oddFooter.left.text, sheet.oddFooter.right.text = "&A", "Page &P of &N"
        return sheet

    def append(self, cells: Iterable[tuple[Cell, Style]] = ()) -> None:
        """The next row. Text is always written as text, never as a formula, error or link."""
        self._row += 1
        self._sheet.append(self._cell(column, *cell) for column, cell in enumerate(cells))
        self._rows_done += 1
        if self._unreported >= _CELLS_PER_REPORT:
            self._unreported = 0
            self._monitor(_SHARE_BEFORE_PACKING * min(1, self._rows_done / self._rows))

    def _cell(self, column: int, value: Any, style: Style) -> Any:
        """Each look has one cell, which is written out before it takes the next value."""
        self._unreported += 1
        if value is None or value == "":
            return self._styled(style, "General", None) if style.fill or style.border else None
        if isinstance(value, str):
            text = value if value.isprintable() else _NOT_FOR_XML.sub(lambda c: f"_x{ord(c[0]):04X}_", value)
            if len(text.encode("utf-16-le")) > 2 * MAX_CELL_CHARACTERS:
                self._refuse(
                    column,
                    tr("Its text is over {limit} characters.", limit=format_number(MAX_CELL_CHARACTERS)),
                )
            return self._styled(style, "@", text, "s")
        if isinstance(value, bool):
            return self._styled(style, "General", value)
        number, number_format = _as_number(value, style)
        if not math.isfinite(number):
            self._refuse(column, tr("{value} is not a number.", value=value))
        # The library writes 16 digits, and some numbers need 17 to come back the same.
        return self._styled(style, number_format, str(number).removesuffix(".0"), "n")

    def _styled(self, style: Style, number_format: str, value: Any, data_type: str = "") -> Any:
        cell = self._cells.get((style, number_format))
        if cell is None:
            cell = self._cells[style, number_format] = _new_cell(self._sheet, style, number_format)
        cell.value = value
        cell.data_type = data_type or cell.data_type
        return cell

    def _refuse(self, column: int, message: str) -> NoReturn:
        refuse_for_excel(cell_place(self._sheet.title, self._row, column), message)


def argb(colour: str) -> str:
    return f"FF{colour[1:].upper()}"


def _new_cell(sheet: Worksheet, style: Style, number_format: str) -> Any:
    cell = WriteOnlyCell(sheet)
    cell.number_format = number_format
    cell.font = Font("Calibri", style.size, style.bold, color=argb(style.colour), family=2)
    cell.alignment = Alignment(
        style.align or ("left" if "ddd" in number_format else None),
        "center" if style.is_centred else None,
        style.rotation,
        style.wraps,
        style.shrinks,
        style.indent,
    )
    if style.fill:
        cell.fill = PatternFill("solid", argb(style.fill))
    if style.border:
        cell.border = Border(*[Side("thin", argb(style.border))] * 4)
    if style.note:
        cell.comment = Comment(style.note, "Linewright", 40 + 20 * (len(style.note) // 38), 300)
    return cell


def _as_number(cell: Any, style: Style) -> tuple[float, str]:
    if isinstance(cell, datetime):
        clock = "hh:mm:ss" if cell.second and not style.hides_seconds else "hh:mm"
        return to_excel(cell), f"{style.day_format} {clock}"
    if isinstance(cell, date):
        return to_excel(cell), style.day_format
    if isinstance(cell, timedelta):
        return to_excel(cell), "[hh]:mm:ss" if cell.seconds % 60 else "[hh]:mm"
    if style.decimals is not None:
        return cell, f"#,##0.00{_GAP}" if style.decimals or cell % 1 else f"#,##0{_GAP}"
    return cell, f"General{_GAP}"


def refuse_for_excel(place: str, message: str) -> NoReturn:
    message = f"{message} {tr('A workbook cannot hold that.')}"
    raise InputError(Issue(place, message, tr("Save it as .json instead.")))


@contextmanager
def writing_workbook(path: Path, rows: int, monitor: Monitor) -> Iterator[BookWriter]:
    """`path` is replaced only when the whole workbook is ready."""
    check_writable(path)
    workbook, package = Workbook(write_only=True), io.BytesIO()
    workbook.properties.creator, workbook.views[0].tabRatio = "Linewright", 850
    with write_errors_explained(path):
        try:
            yield BookWriter(workbook, rows, monitor)
            monitor(_SHARE_BEFORE_PACKING)
            with ZipFile(package, "w", ZIP_DEFLATED, compresslevel=3) as archive:
                ExcelWriter(workbook, archive).save()
        except BaseException:
            _discard(workbook)
            raise
    monitor(_SHARE_BEFORE_PACKING)
    with replacing(path) as stream:
        stream.write(package.getvalue())
    monitor(1)


def _discard(workbook: Workbook) -> None:
    """The library keeps each sheet in a temporary file, which it closes and deletes only by saving."""
    with suppress(Exception), ZipFile(io.BytesIO(), "w") as archive:
        ExcelWriter(workbook, archive).save()
