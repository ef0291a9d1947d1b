"""CSV and other text with separators."""

import csv
import io
import re
from collections import Counter
from itertools import islice
from typing import Any

from core.io.importing.sources.sheet import Sheet, check_extent, sheet_place
from core.io.importing.tables.headers import read_header
from core.io.importing.tables.vocabulary import WORK
from core.io.monitor import Monitor
from core.language import tr
from core.model import InputError, Issue

_SEPARATORS = ("\t", ";", "|", ",")  # On a tie the first wins, since commas are also decimal marks.
_DECLARED = re.compile(r'"?sep=([^\r\n"])"?[^\r\n]*', re.IGNORECASE)


def read_delimited(text: str, name: str, monitor: Monitor) -> Sheet:
    declared = _DECLARED.match(text)
    if declared:
        text = text[declared.end() :]
    separator = declared[1] if declared else max(_SEPARATORS, key=lambda mark: _fit(text[:50_000], mark))
    try:
        rows = _rows(text, name, separator, monitor, strict=True)
    except csv.Error:
        rows = _loosely_quoted_rows(text, name, separator, monitor)
    return Sheet(name, rows, separator=separator, line_widths=[len(row) for row in rows])


def _reader(text: str, separator: str, strict: bool = False) -> Any:
    return csv.reader(
        io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True, strict=strict
    )


def _fit(sample: str, separator: str) -> tuple[int, int]:
    """The most headers that it brings out in one line, then how many lines it cuts alike."""
    rows = [row for row in islice(_reader(sample, separator), 100) if len(row) > 1]
    headers = (sum(bool(read_header(cell, WORK).meaning) for cell in row[:100]) for row in rows[:30])
    most = max(headers, default=0)
    return most if most > 1 else 0, max(Counter(map(len, rows)).values(), default=0)


def _rows(text: str, name: str, separator: str, monitor: Monitor, strict: bool) -> list[list[Any]]:
    rows: list[list[Any]] = []
    reader, lines = _reader(text, separator, strict), text.count("\n") + 1
    while batch := list(islice(reader, 5_000)):
        rows += batch
        check_extent(name, len(rows), max(1, *map(len, batch)))
        monitor(min(len(rows) / lines, 1))
    return rows


def _loosely_quoted_rows(text: str, name: str, separator: str, monitor: Monitor) -> list[list[Any]]:
    """A stray quotation mark does no harm, unless it swallows the cells after it."""
    remedy = tr('Close or remove the stray ".')
    try:
        rows = _rows(text, name, separator, monitor, strict=False)
    except csv.Error:
        raise InputError(
            Issue(sheet_place(name), tr("A cell begins with a quotation mark that is never closed."), remedy)
        ) from None
    for number, row in enumerate(rows, 1):
        for cell in row:
            if re.search("[\r\n]", cell) and (separator in cell or cell[-1] in "\r\n"):
                message = tr("The quotation mark before {text} is never closed.", text=repr(cell[:30]))
                raise InputError(
                    Issue(tr("Sheet '{sheet}', row {row}", sheet=name, row=number), message, remedy)
                )
    return rows
