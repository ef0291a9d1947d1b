"""A file, loaded once so that it can be read in several ways. Its content says what it is, not its name."""

import codecs
import re
from collections import Counter
from collections.abc import Callable, Iterable
from pathlib import Path

from core.cells.values.words import name_key
from core.io.archive_guard import check_archive
from core.io.importing.errors_and_notes import Findings
from core.io.importing.questions import Question
from core.io.importing.sources.delimited import read_delimited
from core.io.importing.sources.encoding import (
    CODE_PAGES,
    evident_encoding,
    foreign_sample,
    likely_encodings,
    possible_encodings,
)
from core.io.importing.sources.sheet import Sheet, letters
from core.io.importing.sources.web_page import read_html, read_mhtml
from core.io.importing.sources.workbooks import (
    OLD_EXCEL_MARK,
    SAVE_AGAIN,
    ZIP_MARK,
    read_sheets,
    workbook_errors_explained,
)
from core.io.importing.tables.headers import read_header
from core.io.importing.tables.vocabulary import WORK
from core.io.monitor import Monitor, unmonitored
from core.language import first_few, marked, tr
from core.model import InputError, Issue

_TAGS = "html|head|meta|link|style|script|title|body|table|div|span|font|center|form|h[1-6]|p|br?|workbook"
_MARKUP = re.compile(rf"(?i)\s*<(?:[?!]|(?:\w+:)?(?:{_TAGS})[\s/>])")
_MHTML = re.compile(rb"(?is)[\xef\xbb\xbf\s]*[\w-]+:.*?[\r\n]Content-Type:\s*(?:multipart/related|text/html)")
_EXPORT_AGAIN = marked(
    "Open it in Excel and save it as .xlsx, or export the list again as a workbook or CSV file."
)


class Source:
    def __init__(self, path: Path, monitor: Monitor = unmonitored) -> None:
        check_archive(path)
        self.path = path
        self._data = path.read_bytes()
        is_utf16 = self._data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        narrow = self._data.decode("utf-16", errors="replace").encode() if is_utf16 else self._data
        is_mhtml = bool(_MHTML.match(narrow[:2_000]))
        self.is_text = not is_mhtml and not self._data.startswith((ZIP_MARK, OLD_EXCEL_MARK))
        self._evident = evident_encoding(self._data) if self.is_text else None
        if is_mhtml:
            self._sheets = self._read_markup(lambda: read_mhtml(narrow, path.stem, monitor))
        else:
            self._sheets = [] if self.is_text else read_sheets(path, monitor)
        self._parsed_text: str | None = None

    def text(self, findings: Findings) -> str:
        encoding = findings.answer("encoding")
        if self._evident and self._evident.startswith("utf") and not (encoding or "").startswith("utf"):
            encoding = self._evident
        elif not (self._evident or "").startswith("utf"):
            encoding = self._code_page(findings, encoding or self._shown_by_headers() or self._evident)
        assert encoding is not None
        try:
            text = self._data.decode(encoding).removeprefix("\ufeff")
        except (UnicodeError, LookupError):
            remedy = findings.remedy(
                tr("Choose another encoding, or save it as CSV UTF-8."),
                "Name its encoding with --encoding, or save it as CSV UTF-8.",
            )
            raise self._fault(
                tr("It is not {encoding} text throughout.", encoding=encoding), remedy
            ) from None
        start = text[:2000].lstrip().lower()
        if start.startswith("%pdf"):
            raise self._fault(tr("It is a PDF file, which holds no cells."), tr(_EXPORT_AGAIN))
        if "\0" in start.rstrip("\0"):
            raise self._fault(tr("It is neither a workbook nor a table of text."), tr(SAVE_AGAIN))
        return text

    def sheets(self, findings: Findings, monitor: Monitor = unmonitored) -> list[Sheet]:
        sheets = self.filled_sheets(findings, monitor)
        if not sheets:
            raise self._fault(tr("It is empty."), tr("Pick the file that holds the orders."))
        return sheets

    def filled_sheets(self, findings: Findings, monitor: Monitor) -> list[Sheet]:
        if self.is_text and (text := self.text(findings)) != self._parsed_text:
            self._sheets, self._parsed_text = self._read_text(text, monitor), text
        for sheet in (sheet for sheet in self._sheets if not sheet.is_hidden):
            _note_hidden_cells(sheet, findings)
        return [sheet for sheet in self._sheets if sheet.rows]

    def mentions(self, keys: Iterable[str], encoding: str) -> bool:
        """Whether its encoding is open, and its first lines hold all these names in this one."""
        try:
            start = name_key(self._data[:20_000].decode(encoding, errors="replace"))
        except LookupError:
            return False
        return self._evident is None and all(key in start for key in keys)

    def _read_text(self, text: str, monitor: Monitor) -> list[Sheet]:
        if not _MARKUP.match(text):
            return [read_delimited(text, self.path.stem, monitor)]
        if re.search(r"<(\w+:)?Workbook\b", text[:20_000]):
            from core.io.importing.sources.xml_2003 import read_xml_2003  # It loads openpyxl.

            return self._read_markup(lambda: read_xml_2003(text, self.path.stem, monitor))
        return self._read_markup(lambda: read_html(text, self.path.stem, monitor))

    def _read_markup(self, read: Callable[[], list[Sheet]]) -> list[Sheet]:
        with workbook_errors_explained(self.path):
            sheets = read()
        if not sheets:
            raise self._fault(tr("It is a web page or an XML file with no table in it."), tr(_EXPORT_AGAIN))
        return sheets

    def _shown_by_headers(self) -> str | None:
        """The one code page in which more of the first lines' words are known headers than in any other."""
        counts = Counter({name: _known_headers(self._data, name) for name in possible_encodings(self._data)})
        (best, most), (_, second) = [*counts.most_common(2), (None, 0), (None, 0)][:2]
        return best if most > second else None

    def _code_page(self, findings: Findings, known: str | None) -> str:
        """Ask for the code page. An evident one is put as an answered question, so a window can change it."""
        names = (possible_encodings if known else likely_encodings)(self._data) or ["cp1252"]
        answers = {name: f"{tr(CODE_PAGES[name])}: {foreign_sample(self._data, name)}" for name in names}
        sample = foreign_sample(self._data, known if known in names else names[0])
        text = tr("The file does not say how its letters are encoded ('{sample}').", sample=sample)
        question = Question("encoding", self.path.name, text, answers)
        return known if known and known not in answers else findings.settle(question, known)

    def _fault(self, message: str, remedy: str) -> InputError:
        return InputError(Issue(str(self.path), message, remedy))


def _note_hidden_cells(sheet: Sheet, findings: Findings) -> None:
    hidden = (range(own.start, min(own.stop, len(sheet.rows))) for own in sheet.hidden.rows)
    if rows := [at for own in hidden for at in own if any(sheet.rows[at])]:
        numbers = first_few([str(at + 1) for at in rows])
        findings.note(
            tr(
                "Sheet '{sheet}' has hidden rows, which are read like the others: {rows}. "
                "To leave them out, add a filter to the import.",
                sheet=sheet.name,
                rows=numbers,
            )
        )
    columns = sorted({at for own in sheet.hidden.columns for at in own[: sheet.width] if at < sheet.width})
    if names := [letters(at) for at in columns if any(row[at] != "" for row in sheet.rows)]:
        findings.note(
            tr(
                "Sheet '{sheet}' has hidden columns, which are read like the others: {names}.",
                sheet=sheet.name,
                names=first_few(names),
            )
        )


def _known_headers(data: bytes, encoding: str) -> int:
    cells = set(re.split(r'[,;|\t\r\n"]', data[:2_000].decode(encoding, errors="replace")))
    plain = (cell for cell in cells if not cell.isascii() and re.fullmatch(r"[\w\s()\[\]/.（）-]+", cell))
    return sum(bool(read_header(cell, WORK).meaning) for cell in plain)
