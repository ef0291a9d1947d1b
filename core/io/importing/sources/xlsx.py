"""Excel's zipped workbooks, through openpyxl.

Its row parser is used directly. `load_workbook` holds every cell in memory, or hides merged cells. It
reads a formula without a result as an empty cell, and fails on a flaw in a font, filter or page set-up.
"""

import io
import zipfile
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element, iterparse, parse

from openpyxl.cell.text import Text
from openpyxl.packaging.relationship import get_dependents, get_rels_path
from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format
from openpyxl.utils import range_boundaries
from openpyxl.utils.escape import unescape
from openpyxl.worksheet._reader import FORMULA_TAG, ROW_TAG, VALUE_TAG, WorkSheetParser
from openpyxl.xml.constants import ARC_ROOT_RELS, ARC_SHARED_STRINGS, ARC_STYLE, REL_NS, SHEET_MAIN_NS

from core.cells.values.cell import Cell, Uncalculated
from core.io.archive_guard import check_unpacked_size
from core.io.importing.sources.formats import PLAIN, Format, read_format
from core.io.importing.sources.grid import Grid
from core.io.importing.sources.sheet import ErrorText, Sheet, Span
from core.io.monitor import Monitor, part_of, unmonitored
from core.model.limits import MAX_SHEET_ROWS

_EAST_ASIAN_DATES = dict.fromkeys((*range(27, 37), *range(50, 59)), "yyyy-mm-dd")
_STRICT_NAMESPACES = {
    b"http://purl.oclc.org/ooxml/spreadsheetml/main": SHEET_MAIN_NS.encode(),
    b"http://purl.oclc.org/ooxml/officeDocument/relationships": REL_NS.encode(),
}
_MERGED_TAG = f"{{{SHEET_MAIN_NS}}}mergeCell"
_COLUMN_TAG = f"{{{SHEET_MAIN_NS}}}col"


def read_xlsx(path: Path, monitor: Monitor) -> list[Sheet]:
    book = XlsxBook(path)
    count = len(book.titles)
    return [book.sheet(t, part_of(monitor, n / count, (n + 1) / count)) for n, t in enumerate(book.titles)]


class _Archive(zipfile.ZipFile):
    """Some ERP systems spell the names of parts in another case, or with backslashes."""

    @cached_property
    def _parts(self) -> dict[str, zipfile.ZipInfo]:
        return {part.filename.replace("\\", "/").lower(): part for part in self.infolist()}

    def getinfo(self, name: str) -> zipfile.ZipInfo:
        return self._parts[name.lower()]


class _Part:
    """A part as a stream that reports progress. Excel's "Strict" files differ only in their namespaces."""

    def __init__(self, archive: _Archive, name: str, monitor: Monitor = unmonitored) -> None:
        self._stream, self._size, self._monitor = archive.open(name), archive.getinfo(name).file_size, monitor

    def read(self, size: int = -1) -> bytes:
        is_first, data = self._stream.tell() == 0, self._stream.read(size)
        self._monitor(self._stream.tell() / max(self._size, 1))
        if is_first and b"<!DOCTYPE" in data:
            raise ValueError("A spreadsheet declares no XML entities.")
        if is_first:
            for strict, usual in _STRICT_NAMESPACES.items():
                data = data.replace(strict, usual)
        return data


class XlsxBook:
    def __init__(self, path: Path, applies_formats: bool = True) -> None:
        """Without `applies_formats`, a format only tells dates from numbers."""
        self._path, self._applies_formats = path, applies_formats
        self._archive = archive = _Archive(io.BytesIO(path.read_bytes()))
        main = next(r.target for r in get_dependents(archive, ARC_ROOT_RELS) if r.Type.endswith("Document"))
        links = get_dependents(archive, get_rels_path(main))
        self._part_for = {link.Type.rpartition("/")[2]: link.target for link in links}
        targets = {link.Id: link.target for link in links if link.Type.endswith("/worksheet")}
        book = parse(_Part(archive, main))
        self._sheets = {
            sheet.attrib["name"]: (targets[link], sheet.get("state", "visible") != "visible")
            for sheet in book.iterfind("{*}sheets/*")
            for key, link in sheet.items()
            if key.endswith("}id") and link in targets
        }
        self.titles = list(self._sheets)
        self._is_1904 = any(each.get("date1904") in ("1", "true") for each in book.iterfind("{*}workbookPr"))
        calculation = book.find("{*}calcPr")  # Excel always writes it, and clears the wish once it is met.
        self._awaits_calculation = calculation is None or calculation.get("fullCalcOnLoad") in ("1", "true")
        self._strings: list[str] | None = None
        self._characters = 0

    def sheet(self, title: str, monitor: Monitor) -> Sheet:
        part, is_hidden = self._sheets[title]
        if self._strings is None:
            self._strings = self._read_strings(part_of(monitor, 0, 0))
        grid = Grid(title)
        zeros: list[tuple[int, int, str]] = []  # Formulas whose result is 0.
        has_results = False
        for row, column, value, formula in self._cells(_Part(self._archive, part, monitor), grid):
            if row >= len(grid.rows):
                check_unpacked_size(self._path, self._characters)  # Many cells may show one long text.
            grid.put(row, column, value)
            if formula is not None and formula[1] == "0":
                zeros.append((row, column, formula[0]))
            has_results |= formula is not None and formula[1] not in ("0", "")
        if self._awaits_calculation and not has_results:  # Some libraries write 0 in place of every result.
            for row, column, text in zeros:
                grid.put(row, column, Uncalculated(f"={text}"))
        return grid.sheet(is_hidden, self._is_1904)

    def _cells(self, part: _Part, grid: Grid) -> Iterator[tuple[int, int, Cell, tuple[str, str] | None]]:
        """The filled ones, each with any formula and its result. What is merged or hidden goes to `grid`."""
        parser = WorkSheetParser(None, self._strings, data_only=True)
        held = rows = 0
        for _, element in iterparse(part):
            held += 1
            if element.tag == ROW_TAG:
                number, cells = parser.parse_row(element)
                for cell, source in zip(cells, element, strict=True):
                    if (value := self._value(cell, source)) != "":
                        yield cell["row"] - 1, cell["column"] - 1, value, _formula(source)
                grid.hidden.rows.extend([range(number - 1, number)] if _is_hidden(element) else [])
                element.clear()
                held = rows = rows + 1
            elif element.tag == _COLUMN_TAG and _is_hidden(element):
                grid.hidden.columns.append(range(int(element.get("min", 1)) - 1, int(element.get("max", 0))))
            elif element.tag == _MERGED_TAG and None not in (edges := range_boundaries(element.get("ref"))):
                left, top, right, bottom = (max(edge - 1, 0) for edge in edges)
                grid.spans.append(Span(top, left, bottom, right))
            elif held > 3 * MAX_SHEET_ROWS:
                raise ValueError("No sheet holds so much outside its rows, or in one.")

    def _value(self, cell: dict[str, Any], source: Element) -> Cell:
        value, kind = cell["value"], cell["data_type"]
        if value is None:
            formula = source.findtext(FORMULA_TAG)
            return "" if formula is None or kind == "str" else Uncalculated(f"={formula}")
        if kind == "n":
            return self._formats.get(cell["style_id"], PLAIN).of_number(float(value), self._is_1904)
        if kind != "s":
            return ErrorText(value) if kind == "e" else value
        self._characters += len(value)
        if "_x" in value:  # Control characters and halves of an emoji are spelled like _x000D_.
            return unescape(value).encode("utf-16", "surrogatepass").decode("utf-16", "replace")
        return value

    def _read_strings(self, monitor: Monitor) -> list[str]:
        try:
            part = _Part(self._archive, self._part_for.get("sharedStrings", ARC_SHARED_STRINGS), monitor)
        except KeyError:
            return []
        strings = []  # openpyxl's own reader drops the _x005F_ that marks a typed _x000D_ as plain text.
        for _, element in iterparse(part):
            if element.tag == f"{{{SHEET_MAIN_NS}}}si":
                strings.append(Text.from_tree(element).content)
                element.clear()
        return strings

    @cached_property
    def _formats(self) -> dict[int, Format]:
        """The number format of each cell style, by the style's number."""
        try:
            styles = parse(_Part(self._archive, self._part_for.get("styles", ARC_STYLE)))
        except KeyError:
            return {}
        own = {int(n.attrib["numFmtId"]): n.get("formatCode", "") for n in styles.iterfind("{*}numFmts/*")}
        known = BUILTIN_FORMATS | _EAST_ASIAN_DATES | own
        codes = [known.get(int(style.get("numFmtId", 0)), "") for style in styles.iterfind("{*}cellXfs/*")]
        return {
            number: read_format(code)._replace(is_date=is_date_format(code))
            for number, code in enumerate(codes)
            if self._applies_formats or is_date_format(code)
        }


def _formula(cell: Element) -> tuple[str, str] | None:
    text = cell.findtext(FORMULA_TAG)
    return None if text is None else (text, cell.findtext(VALUE_TAG, "").removesuffix(".0"))


def _is_hidden(element: Element) -> bool:
    return element.get("hidden") in ("1", "true")
