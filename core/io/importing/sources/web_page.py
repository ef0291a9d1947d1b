"""Tables in HTML and MHTML, which many ERP systems export under the name .xls."""

import email
import html
import re
from dataclasses import dataclass, field
from datetime import date
from html.parser import HTMLParser

from core.cells.values.cell import Cell
from core.cells.values.dates import is_date
from core.io.importing.sources.encoding import evident_encoding
from core.io.importing.sources.formats import Format
from core.io.importing.sources.grid import Grid
from core.io.importing.sources.sheet import Sheet
from core.io.monitor import Monitor, part_of

_CHUNK = 2**18
_MOST_SPANNED = 1_000  # As in a browser.
_UNSHOWN = ("script", "style", "title", "xml", "select", "rt")
_BLOCKS = ("br", "p", "div", "li", "caption", "h1", "h2", "h3", "h4", "h5", "h6")
_SHEET_LINK = re.compile(
    r'<x:Name>([^<]*)</x:Name>\s*(?:<x:WorksheetSource\s+HRef="(?:[^"]*/)?([^"/]*)")?', re.I
)


@dataclass
class _Cell:
    attributes: dict[str, str]
    texts: list[str] = field(default_factory=list)


@dataclass
class _Table:
    rows: list[tuple[bool, list[_Cell]]] = field(default_factory=list)  # Each with whether it is hidden.
    cell: _Cell | None = None  # The one that is open.
    is_row_open: bool = False


def read_html(text: str, name: str, monitor: Monitor) -> list[Sheet]:
    """Read a web page as Excel does: as one sheet, with its headings and tables one under the other."""
    page = _Page(name)
    for at in range(0, len(text), _CHUNK):
        page.feed(text[at : at + _CHUNK])
        monitor(at / len(text))
    page.close()
    return [page.grid.sheet()] if page.has_table else []


def read_mhtml(data: bytes, name: str, monitor: Monitor) -> list[Sheet]:
    """Read a web archive, whose pages are the sheets. Its first page may only list the others."""
    pages = {}
    for number, part in enumerate(email.message_from_bytes(data.lstrip(b"\xef\xbb\xbf \r\n")).walk()):
        if part.get_content_type() == "text/html" and isinstance(
            body := part.get_payload(decode=True), bytes
        ):
            encoding = evident_encoding(body, part.get_content_charset()) or "cp1252"
            file_name = str(part.get("Content-Location", number)).rpartition("/")[2]
            pages[file_name] = body.decode(encoding, errors="replace")
    titles = {
        link: html.unescape(title) for title, link in _SHEET_LINK.findall(next(iter(pages.values()), ""))
    }
    sheets: list[Sheet] = []
    for at, (file_name, text) in enumerate(pages.items()):
        title = titles.get(file_name) or (f"{name} ({len(sheets) + 1})" if sheets else name)
        if file_name != "tabstrip.htm":
            sheets += read_html(text, title, part_of(monitor, at / len(pages), (at + 1) / len(pages)))
    return sheets


class _Page(HTMLParser):
    """End tags may be missing, as in a browser."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.grid, self.has_table = Grid(name), False
        self._tables: list[_Table] = []
        self._heading = _Cell({})
        self._unshown: str | None = None
        self._row = 0

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        attributes = {key: value or "" for key, value in attrs}
        table = self._tables[-1] if self._tables else None
        if tag == "table":
            self._put_heading()
            self._tables.append(_Table())
            self.has_table, self._unshown = True, None
        elif tag in ("tr", "td", "th") and table:
            if tag == "tr" or not table.is_row_open:
                table.rows.append((tag == "tr" and _is_hidden(attributes), []))
            table.cell, table.is_row_open, self._unshown = (
                None if tag == "tr" else _Cell(attributes),
                True,
                None,
            )
            table.rows[-1][1].extend([table.cell] if table.cell else [])
        elif tag in _UNSHOWN:
            self._unshown = self._unshown or tag
        elif tag in _BLOCKS:
            self._break_line()

    def handle_endtag(self, tag: str) -> None:
        if tag == self._unshown:
            self._unshown = None
        elif tag == "table" and self._tables:
            self._end_table()
        elif tag in ("tr", "td", "th") and self._tables:
            self._tables[-1].cell, self._tables[-1].is_row_open = None, tag != "tr"
        elif tag in _BLOCKS:
            self._break_line()

    def handle_data(self, data: str) -> None:
        if not self._unshown:
            self._open_cell().texts.append(re.sub(r"\s+", " ", data))

    def close(self) -> None:
        super().close()
        while self._tables:
            self._end_table()
        self._put_heading()

    def _open_cell(self) -> _Cell:
        return (self._tables[-1].cell if self._tables else None) or self._heading

    def _break_line(self) -> None:
        if self._open_cell() is self._heading:
            self._put_heading()
        else:
            self._open_cell().texts.append("\n")

    def _put_heading(self) -> None:
        if text := _text(self._heading):
            self.grid.put(self._row, 0, text)
            self._row += 1
        self._heading = _Cell({})

    def _end_table(self) -> None:
        """A table inside a cell is either the real table in a frame, or a frame round one value."""
        rows = self._tables.pop().rows
        filled = [cell for _, cells in rows for cell in cells if _text(cell)]
        if self._tables and self._tables[-1].cell and len(filled) <= 1:
            self._open_cell().texts += [text for cell in filled for text in cell.texts]
            return
        for outer in self._tables:
            self._put_rows(outer.rows[:-1])
            del outer.rows[:-1]
        self._put_heading()
        self._put_rows(rows)
        self._row += bool(filled)

    def _put_rows(self, rows: list[tuple[bool, list[_Cell]]]) -> None:
        covered_until: dict[int, int] = {}  # By column: the last row that a cell above reaches.
        last = self._row + len(rows) - 1
        for is_hidden, cells in rows:
            column = 0
            for cell in cells:
                while covered_until.get(column, -1) >= self._row:
                    column += 1
                down = min(_further(cell, "rowspan"), last - self._row)
                across = _further(cell, "colspan")
                self.grid.put(self._row, column, _value(cell), down, across)
                if down:
                    covered_until |= dict.fromkeys(range(column, column + across + 1), self._row + down)
                column += across + 1
            self.grid.hidden.rows.extend([range(self._row, self._row + 1)] if is_hidden else [])
            self._row += 1


def _is_hidden(attributes: dict[str, str]) -> bool:
    return "hidden" in attributes or "display:none" in attributes.get("style", "").replace(" ", "").lower()


def _further(cell: _Cell, span: str) -> int:
    digits = re.match(r"\s*([1-9][0-9]{0,6})", cell.attributes.get(span, ""))
    return (
        0
        if digits is None
        else (int(digits[1]) if span == "rowspan" else min(int(digits[1]), _MOST_SPANNED)) - 1
    )


def _text(cell: _Cell) -> str:
    return "\n".join(filter(None, (" ".join(line.split()) for line in "".join(cell.texts).split("\n"))))


def _value(cell: _Cell) -> Cell:
    """Excel and LibreOffice keep the exact number beside one that is shown rounded, or as a date."""
    shown, exact = _text(cell), cell.attributes.get("x:num") or cell.attributes.get("sdval") or ""
    if not re.fullmatch(r"-?[0-9]*\.?[0-9]+([Ee][-+]?[0-9]{1,2})?", exact) or re.fullmatch("0[0-9]+", shown):
        return shown
    if ":" in shown or is_date(shown):
        shows_day = not re.fullmatch(r"[0-9:.,]+( ?[AP]M)?", shown, re.I) or ":" not in shown
        style = Format(is_date=True, shows_day=shows_day, shows_time=shows_day and ":" in shown)
        value = style.of_number(float(exact), is_1904=False)
        if not isinstance(value, date):
            return value
        # The page does not say whether its days count from 1900 or from 1904.
        numbers = {int(digits) % 100 for digits in re.findall("[0-9]{1,4}", shown)}
        days = (day for day in (value, style.of_number(float(exact), is_1904=True)) if isinstance(day, date))
        return next((day for day in days if {day.day, day.year % 100} <= numbers), shown)
    return float(exact) if re.fullmatch(r"[-0-9.,' ]+%?|#+", shown) else shown
