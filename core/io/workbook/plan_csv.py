"""A schedule's cells as the text of a CSV file, and back."""

import re
from datetime import date, datetime
from pathlib import Path
from typing import Any

from msgspec.structs import replace

from core.cells.kinds import Cell
from core.io.importing.options import ImportOptions
from core.io.importing.sources.delimited import read_delimited
from core.io.importing.sources.encoding import evident_encoding
from core.io.json_files import read_bytes
from core.io.monitor import unmonitored
from core.io.workbook.book import Rows
from core.language import tr
from core.model import InputError, Issue

# A spreadsheet would run such text as a formula, so an apostrophe goes before it.
_LIKE_A_FORMULA = re.compile(r"'*[=+\-@]")
_FRACTION = re.compile(r"[0-9]+([.,])[0-9]+")


def csv_text(cell: Cell, decimal_mark: str = ".") -> str:
    if isinstance(cell, str):
        return f"'{cell}" if _LIKE_A_FORMULA.match(cell) else cell
    if isinstance(cell, datetime):
        return cell.isoformat(" ")
    if isinstance(cell, date):
        return cell.isoformat()
    return "" if cell is None else str(cell).removesuffix(".0").replace(".", decimal_mark)


def read_plan_csv(path: Path, options: ImportOptions) -> tuple[Rows, ImportOptions]:
    """The rows, and the options with what the file's separator says about its numbers."""
    content = read_bytes(path)
    try:
        text = content.decode(evident_encoding(content) or options.encoding or "utf-8")
    except UnicodeError:
        # Translators: --encoding is an option of a command. Keep it as it is.
        remedy = tr("Save it as CSV UTF-8, or name its encoding with --encoding.")
        raise InputError(Issue(str(path), tr("Its letters cannot be read."), remedy)) from None
    sheet = read_delimited(text, path.stem, unmonitored)
    rows = [[_without_guard(str(cell)) for cell in row] for row in sheet.rows]
    decimal = "point" if sheet.separator == "," else _decimal_mark(rows)
    return rows, replace(options, decimal=options.decimal or decimal)


def _decimal_mark(rows: Rows) -> Any:
    """An exported plan marks no thousands, so 1,125 shows its decimal mark."""
    marks = {match[1] for row in rows for cell in row if (match := _FRACTION.fullmatch(cell))}
    return {",": "comma", ".": "point"}[marks.pop()] if len(marks) == 1 else None


def _without_guard(text: str) -> str:
    return text[1:] if text[:1] == "'" and _LIKE_A_FORMULA.match(text) else text
