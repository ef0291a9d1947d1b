"""A workbook being written, a row at a time, so that memory stays small and Cancel is heard."""

import io
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from datetime import date, datetime, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NoReturn

from xlsxwriter import Workbook
from xlsxwriter.exceptions import FileCreateError

from core.io.importing.sources.sheet import letters
from core.io.monitor import Monitor
from core.io.safe_write import check_writable, replacing, write_errors_explained
from core.io.workbook.kinds import Cell
from core.io.workbook.quick_worksheet import QuickWorksheet, style_xml
from core.io.workbook.source import cell_place
from core.model import InputError, Issue
from core.model.limits import MAX_CELL_CHARACTERS

Worksheet = Any
Style = tuple[tuple[str, Any], ...]  # The library's format properties, as a key.

_ROWS_PER_REPORT = 500
_MOST_REMEMBERED = 100_000
_SHARE_BEFORE_PACKING = 0.8
_EXCEL_EPOCH = datetime(1899, 12, 30)
_ONE_DAY = timedelta(days=1)
_DATE = "ddd yyyy-mm-dd"
_GAP = "_)_)"  # Keeps a number off the text beside it.
_A4 = 9


class _AllDigits(float):
    """The library writes 16 digits, and some numbers need 17 to come back the same."""

    def __format__(self, _: str) -> str:
        return repr(float(self))


class BookWriter:
    def __init__(self, workbook: Workbook, rows: int, monitor: Monitor) -> None:
        self._workbook = workbook
        self._monitor = monitor
        self._rows = max(rows, 1)
        self._rows_done = 0
        self._formats: dict[tuple[Style, str], Any] = {}
        self._known: dict[Any, dict[Cell, str]] = defaultdict(dict)  # Each look's cells as XML.

    def add_worksheet(self, title: str, tab_colour: str) -> Worksheet:
        """Set up to print across one landscape page, with page numbers."""
        self._report()
        worksheet = self._workbook.add_worksheet(title, QuickWorksheet)
        worksheet.set_tab_color(tab_colour)
        worksheet.set_landscape()
        worksheet.set_paper(_A4)
        worksheet.fit_to_pages(1, 0)
        worksheet.set_margins(0.4, 0.4, 0.5, 0.7)
        worksheet.set_footer("&L&A&RPage &P of &N")
        return worksheet

    def format(self, style: Style, number_format: str = "@") -> Any:
        key = style, number_format
        if key not in self._formats:
            alignment = {"align": "left"} if number_format.startswith(_DATE) else {}
            properties = {"num_format": number_format, **alignment, **dict(style)}
            self._formats[key] = self._workbook.add_format(properties)
        return self._formats[key]

    def add_chart(self, options: dict[str, str]) -> Any:
        return self._workbook.add_chart(options)

    def highlight(self, properties: dict[str, Any]) -> Any:
        """For conditional formats, which keep the cell's own number format."""
        return self._workbook.add_format(properties)

    def write(
        self,
        sheet: Worksheet,
        row: int,
        column: int,
        cell: Cell,
        style: Style = (),
        decimals: int | None = None,
    ) -> None:
        """Text is always written as text, never as a formula, number or link.

        A number with `decimals` is shown rounded, with its thousands marked.
        """
        _require_fit(sheet, row, column, cell)
        if isinstance(cell, str):
            sheet.write_string(row, column, cell, self.format(style))
        elif cell is None:
            sheet.write_blank(row, column, None, self.format(style, "General"))
        elif isinstance(cell, bool):
            sheet.write_boolean(row, column, cell, self.format(style, "General"))
        else:
            number, number_format = _as_number(cell, decimals)
            sheet.write_number(row, column, _AllDigits(number), self.format(style, number_format))

    def write_rows(
        self,
        sheet: Worksheet,
        top: int,
        rows: Iterable[Sequence[Cell]],
        looks: Sequence[tuple[Style, int | None]],
    ) -> None:
        """Like `write` for each cell, with each column's style and decimals, but quick."""
        columns = [(index, letters(index), look, self._known[look]) for index, look in enumerate(looks)]
        for row, cells in enumerate(rows, top):
            parts, number = [], str(row + 1)
            for (column, name, look, seen), cell in zip(columns, cells, strict=False):
                xml = None if type(cell) is bool else seen.get(cell)  # True would pass for 1.
                if xml is None:
                    _require_fit(sheet, row, column, cell)
                    xml = self._cell_xml(sheet, cell, *look)
                    if len(seen) < _MOST_REMEMBERED and type(cell) is not bool:
                        seen[cell] = xml
                if xml:
                    parts.append(f'<c r="{name}{number}"{xml}')
            sheet.append_row(row, len(columns), "".join(parts))
            self.count_rows(1 + len(columns) // 20)

    def _cell_xml(self, sheet: Worksheet, cell: Cell, style: Style, decimals: int | None) -> str:
        if cell is None or cell == "":
            return f"{style_xml(self.format(style, 'General'))}/>" if style else ""
        if isinstance(cell, str):
            return style_xml(self.format(style)) + sheet.text_xml(cell)
        if isinstance(cell, bool):
            return f'{style_xml(self.format(style, "General"))} t="b"><v>{cell:d}</v></c>'
        number, number_format = _as_number(cell, decimals)
        return f"{style_xml(self.format(style, number_format))}><v>{number}</v></c>"

    def count_rows(self, count: int = 1) -> None:
        self._rows_done += count
        if self._rows_done % _ROWS_PER_REPORT < count:
            self._report()

    def _report(self) -> None:
        self._monitor(_SHARE_BEFORE_PACKING * min(1, self._rows_done / self._rows))


def _require_fit(sheet: Worksheet, row: int, column: int, cell: Cell) -> None:
    if isinstance(cell, str) and len(cell.encode("utf-16-le")) > 2 * MAX_CELL_CHARACTERS:
        message = f"Its text is over {MAX_CELL_CHARACTERS:,} characters."
        refuse_for_excel(cell_place(sheet.name, row + 1, column), message)
    if isinstance(cell, float) and not math.isfinite(cell):
        refuse_for_excel(cell_place(sheet.name, row + 1, column), f"{cell} is not a number.")


def _as_number(cell: Any, decimals: int | None) -> tuple[float, str]:
    if isinstance(cell, datetime):
        return (cell - _EXCEL_EPOCH) / _ONE_DAY, f"{_DATE} hh:mm:ss" if cell.second else f"{_DATE} hh:mm"
    if isinstance(cell, date):
        return (cell - _EXCEL_EPOCH.date()).days, _DATE
    if isinstance(cell, timedelta):
        return cell / _ONE_DAY, "[hh]:mm:ss" if cell.seconds % 60 else "[hh]:mm"
    if decimals is not None:
        return cell, f"#,##0.00{_GAP}" if decimals or cell % 1 else f"#,##0{_GAP}"
    return cell, f"General{_GAP}"


def refuse_for_excel(place: str, message: str) -> NoReturn:
    raise InputError(Issue(place, f"{message} A workbook cannot hold that.", "Save it as .json instead."))


class _Package(io.BytesIO):
    """Packing is one call to the library, whose writes are the only chance to cancel it."""

    def __init__(self, monitor: Monitor) -> None:
        super().__init__()
        self._monitor: Monitor | None = monitor

    def write(self, data: Any) -> int:
        monitor, self._monitor = self._monitor, None  # After a cancel, the library's tidying up must pass.
        if monitor is not None:
            monitor(_SHARE_BEFORE_PACKING)
            self._monitor = monitor
        return super().write(data)


@contextmanager
def writing_workbook(path: Path, rows: int, monitor: Monitor) -> Iterator[BookWriter]:
    """`path` is replaced only when the whole workbook is ready."""
    check_writable(path)
    package = _Package(monitor)
    with write_errors_explained(path), TemporaryDirectory(None, "linewright-", None, True) as folder:
        workbook = Workbook(package, {"constant_memory": True, "tmpdir": folder})
        workbook.set_tab_ratio(85)
        try:
            yield BookWriter(workbook, rows, monitor)
            workbook.close()
        except FileCreateError as error:
            raise error.args[0] from None
        finally:
            for worksheet in workbook.worksheets():
                with suppress(OSError):  # On a full disk.
                    worksheet.row_data_fh.close()
    with replacing(path) as stream:
        stream.write(package.getvalue())
    monitor(1)
