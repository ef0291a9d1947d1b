"""The table that a query gives, for the readers of columns."""

from core.io.importing.errors_and_notes import Findings
from core.io.importing.steps import Frame, FromSheet, Query, Tables
from core.io.importing.tables.body import plain_totals
from core.io.importing.tables.table import Table, labels_of
from core.io.importing.tables.vocabulary import Vocabulary

_COLUMNS_COMPARED = 5


def table_of(query: Query, tables: Tables, findings: Findings, vocabulary: Vocabulary) -> Table:
    """Raises `StepError`. A sheet that needs no steps is read as it is."""
    written = written_table(query, tables, findings, vocabulary)
    start = query.steps[0]
    is_plain = isinstance(start, FromSheet) and start == FromSheet(
        query.name, start.header_row, 1, start.headers
    )
    if written and is_plain and len(query.steps) == 1:
        return written
    frame = tables.frame(query.name)
    return after_steps(written, frame) if written else _from_frame(frame, findings, vocabulary)


def written_table(query: Query, tables: Tables, findings: Findings, vocabulary: Vocabulary) -> Table | None:
    """The sheet that it starts from, under its own headers."""
    start = query.steps[0]
    sheet, row = tables.sheets.get(getattr(start, "sheet", "")), getattr(start, "header_row", 0) - 1
    if sheet is None or not -1 <= row < len(sheet.rows):
        return None
    given = start.headers if isinstance(start, FromSheet) and start.first_column == 1 else ()
    labels = given or (labels_of(sheet.rows[row]) if row >= 0 else ())
    return Table(sheet, findings, vocabulary, row, [*labels, *[""] * sheet.width][: sheet.width])


def start_of(written: Table) -> FromSheet:
    sheet, row = written.sheet, written.header_row
    are_own = row >= 0 and list(written.labels) == labels_of(sheet.rows[row])
    return FromSheet(sheet.name, row + 1, headers=() if are_own else written.labels)


def after_steps(written: Table, frame: Frame) -> Table:
    """Steps add cells to a row of totals, which would hide it. So it is known by its row on the sheet."""
    table = _from_frame(frame, written.findings, written.vocabulary)
    table.as_written, table.titles = written, list(written.titles)
    before = {column.label: column for column in written.columns}
    for column in (column for column in table.columns if column.label in before):
        column.header, column.has_header = before[column.label].header, before[column.label].has_header
        column.meaning = column.meaning if column.is_chosen else column.header.meaning
    totals = plain_totals(written)
    headers = [header for header in frame.headers if header in before][:_COLUMNS_COMPARED] or frame.headers[
        :1
    ]
    reasons = {}
    if totals:
        for row in table.rows:
            cells = (frame.taken(row - 1, header) for header in headers)
            found = [totals[cell.row] for cell in cells if cell.sheet is written.sheet and cell.row in totals]
            if 2 * len(found) > len(headers):
                reasons[row] = found[0]
    table.drop(reasons)
    return table


def _from_frame(frame: Frame, findings: Findings, vocabulary: Vocabulary) -> Table:
    table = Table(frame.to_sheet(), findings, vocabulary, 0, frame.headers)
    table.frame = frame
    return table
