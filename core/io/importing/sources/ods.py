"""OpenDocument spreadsheets."""

import re
import zipfile
from datetime import datetime, time, timedelta
from itertools import product
from pathlib import Path
from xml.parsers import expat

from core.cells.values.cell import Cell, Uncalculated
from core.io.importing.sources.formats import Format, with_suffix
from core.io.importing.sources.grid import Grid
from core.io.importing.sources.sheet import ErrorText, Sheet, check_extent
from core.io.monitor import Monitor

_CELLS = ("table:table-cell", "table:covered-table-cell")
_ASIDE = ("draw:", "office:annotation", "table:dde-links", "table:tracked-changes")
_PERIOD = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_CHUNK_BYTES = 2**18


def read_ods(path: Path, monitor: Monitor) -> list[Sheet]:
    content = _Content()
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = content.start, content.end
    parser.CharacterDataHandler = content.characters
    parser.EntityDeclHandler = _refuse_entity
    with zipfile.ZipFile(path) as archive, archive.open("content.xml") as stream:
        size = archive.getinfo("content.xml").file_size
        while chunk := stream.read(_CHUNK_BYTES):
            parser.Parse(chunk)
            monitor(stream.tell() / size)
    parser.Parse(b"", True)
    return content.sheets


def _refuse_entity(*_: object) -> None:
    raise ValueError("A spreadsheet declares no XML entities.")


class _Content:
    """Collects the sheets.

    Empty rows and cells are only counted until more follows: files end in millions.
    """

    def __init__(self) -> None:
        self.sheets: list[Sheet] = []
        self._hidden_styles: set[str] = set()
        self._elapsed_styles: set[str] = set()  # Those that show hours past 24, like [h]:mm.
        self._style = ""
        self._table: dict[str, str] = {}
        self._grid = Grid("")
        self._columns: list[tuple[range, str]] = []  # Each with its cells' style.
        self._rows = range(0)
        self._column = 0
        self._cell: dict[str, str] = {}
        self._paragraphs: list[str] = []
        self._in_paragraph = False
        self._depth_aside = 0  # Within a comment, a text box or another drawing, which is no cell's value.

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if self._depth_aside or tag.startswith(_ASIDE):
            self._depth_aside += 1
        elif tag in _CELLS:
            self._cell, self._paragraphs = attributes, []
        elif tag == "text:p":
            self._in_paragraph = True
            self._paragraphs.append("")
        elif tag in ("text:s", "text:tab", "text:line-break"):
            self.characters(" " * min(int(attributes.get("text:c", 1)), 100))
        elif tag == "table:table-row":
            self._rows, self._column = _reach(self._rows.stop, attributes, "rows", self._grid.hidden.rows), 0
        elif tag == "table:table-column":
            first = self._columns[-1][0].stop if self._columns else 0
            columns = _reach(first, attributes, "columns", self._grid.hidden.columns)
            self._columns.append((columns, attributes.get("table:default-cell-style-name", "")))
        elif tag == "table:table":
            self._table, self._grid = attributes, Grid(attributes.get("table:name", ""))
            self._rows, self._columns = range(0), []
        elif tag in ("style:style", "number:time-style"):
            self._style = attributes.get("style:name", "")
            is_elapsed = attributes.get("number:truncate-on-overflow") == "false"
            if is_elapsed or attributes.get("style:data-style-name") in self._elapsed_styles:
                self._elapsed_styles.add(self._style)
        elif tag == "style:table-properties" and attributes.get("table:display") == "false":
            self._hidden_styles.add(self._style)

    def characters(self, text: str) -> None:
        if self._in_paragraph and not self._depth_aside:
            self._paragraphs[-1] += text

    def end(self, tag: str) -> None:
        if self._depth_aside:
            self._depth_aside -= 1
        elif tag == "text:p":
            self._in_paragraph = False
        elif tag in _CELLS:
            self._end_cell()
        elif tag == "table:table":
            self.sheets.append(self._grid.sheet(self._table.get("table:style-name") in self._hidden_styles))

    def _end_cell(self) -> None:
        cell = self._cell
        columns = _reach(self._column, cell, "columns", [])
        value = _value(cell, "\n".join(self._paragraphs) if self._paragraphs else None)
        if "office:time-value" in cell and isinstance(value, timedelta) and not value.days:
            usual = next((style for own, style in self._columns if self._column in own), "")
            if cell.get("table:style-name", usual) not in self._elapsed_styles:
                value = (datetime.min + value).time()
        if value != "":
            check_extent(self._grid.name, self._rows.stop, columns.stop)
            down, across = (
                int(cell.get(f"table:number-{way}-spanned", 1)) - 1 for way in ("rows", "columns")
            )
            for row, column in product(self._rows, columns):
                self._grid.put(row, column, value, down, across)
        self._column = columns.stop


def _reach(first: int, attributes: dict[str, str], way: str, hidden: list[range]) -> range:
    """The rows or columns that one element stands for."""
    own = range(first, first + int(attributes.get(f"table:number-{way}-repeated", 1)))
    hidden += [own] if attributes.get("table:visibility", "visible") != "visible" else []
    return own


def _value(cell: dict[str, str], text: str | None) -> Cell:
    kind, shown = cell.get("office:value-type"), text or ""
    if kind in ("float", "percentage", "currency") and cell.get("calcext:value-type") != "error":
        return _number(float(cell["office:value"]), shown)
    if kind == "boolean":
        return cell.get("office:boolean-value") == "true"
    if kind == "time" and (period := _PERIOD.fullmatch(cell.get("office:time-value", ""))):
        days, hours, minutes, seconds = (float(part or 0) for part in period.groups()[1:])
        return timedelta(days, hours=hours, minutes=minutes, seconds=seconds) * (-1 if period[1] else 1)
    if kind == "date" and re.match(r"\d{4}-", cell.get("office:date-value", "")):
        moment = datetime.fromisoformat(cell["office:date-value"]).replace(tzinfo=None)
        return moment if ":" in shown or moment.time() != time() else moment.date()
    has_no_result = text is None or (not text and cell.get("calcext:value-type") == "error")
    if kind is None and has_no_result and "table:formula" in cell:
        return Uncalculated(cell["table:formula"].partition(":")[2])
    if cell.get("calcext:value-type") == "error":
        return ErrorText(shown)
    return shown or cell.get("office:string-value", "")


def _number(value: float, shown: str) -> Cell:
    if shown.isdigit():
        return Format(digits=len(shown)).applied(value) if len(shown) > 1 and shown[0] == "0" else value
    suffix = shown.lstrip("0123456789., ")
    return with_suffix(suffix).applied(value) if suffix else value
