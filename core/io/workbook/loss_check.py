"""Half-finished data is written to a workbook only if it would come back the same."""

from contextlib import suppress
from pathlib import Path
from typing import Any

from core.io.importing.options import ImportOptions
from core.io.workbook.book import Rows
from core.io.workbook.problem_sheets import problem_sheets
from core.io.workbook.reading.problem import read_problem
from core.io.workbook.reading.source import Source
from core.io.workbook.sheet import Entry, Form, GridRow, Label, Sheet
from core.language import tr
from core.model import InputError, Issue, Project, find_issues


def require_no_loss(path: Path, project: Project) -> None:
    """Sheets are linked by names, so two orders of one name could swap their routings, for instance."""
    problem = project.problem
    with suppress(InputError, OverflowError):
        sheets = {sheet.title: _rows(sheet) for sheet in problem_sheets(project)}
        if read_problem(Source(sheets, lambda title: sheets.get(title, []), ImportOptions())) == problem:
            return
    message = tr("A workbook cannot hold this data without loss while it has the issues below.")
    raise InputError(
        [Issue(str(path), message, tr("Correct them, or save it as .json.")), *find_issues(problem)]
    )


def _rows(sheet: Sheet | Form) -> Rows:
    headers = [[header.text for header in sheet.headers]] if isinstance(sheet, Sheet) else []
    rows = [
        [r.name, *r.values] if isinstance(r, GridRow) else [*map(_plain, r)] for r in (*headers, *sheet.rows)
    ]
    width = max(map(len, rows))
    return [row + [""] * (width - len(row)) for row in rows]


def _plain(cell: Any) -> Any:
    cell = cell.text if isinstance(cell, Label) else cell.value if isinstance(cell, Entry) else cell
    return "" if cell is None else cell
