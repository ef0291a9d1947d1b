"""Which sheets of a file hold progress, and what their columns mean."""

import re
from collections.abc import Sequence

from core.cells.shop_columns import PART
from core.cells.values.cell import Cell
from core.cells.values.ids import text_of
from core.io.importing.errors_and_notes import Findings
from core.io.importing.options import UNUSED
from core.io.importing.profiles import recognise
from core.io.importing.sources.sheet import Sheet
from core.io.importing.steps import FromSheet, Query, Tables
from core.io.importing.tables.header_row import find_table
from core.io.importing.tables.table import Table
from core.io.importing.tables.vocabulary import MACHINE, ORDER, STEP, Vocabulary
from core.io.importing.words import meanings_in, phrases
from core.io.progress.states import is_quantity
from core.io.progress.work_list_columns import work_list_tables

PROGRESS = Vocabulary(
    {meaning: phrases("progress", meaning) for meaning in meanings_in("progress") if meaning != "machine"}
    # Last, since a header keeps its first meaning.
    | {"order": ORDER, "step": STEP, "machine": f"{phrases('progress', 'machine')} | {MACHINE}"}
)
QUANTITIES = ("remaining", "made", "scrapped", "rework")
TELLING = ("status", "done", "start", "end", "listed_start", "listed_end", "expected", *QUANTITIES)


def progress_tables(sheets: Sequence[Sheet], findings: Findings) -> list[Table]:
    """All of Linewright's own work lists. Otherwise the sheet that says most, and any with its headers."""
    tables = work_list_tables(sheets, findings, PROGRESS)
    tables = tables or _most_telling([_progress_table(sheet, findings) for sheet in sheets])
    for table in tables:
        _name_doubtful_columns(table)
    return tables


def _progress_table(sheet: Sheet, findings: Findings) -> Table:
    """An ERP system's export is read by its profile, as its order list is."""
    export = None if findings.chosen("header_row", sheet.name) else recognise(sheet)
    if export is None:
        return find_table(sheet, findings, PROGRESS)
    query = Query(sheet.name, (FromSheet(sheet.name, export.header_row + 1), *export.steps))
    frame = Tables([sheet], [query], findings.options.decimal).frame(sheet.name)
    table = Table(frame.to_sheet(), findings, PROGRESS, 0, frame.headers)
    taken = set(export.reports.values())
    for column in (column for column in table.columns if not column.is_chosen):
        meaning = export.reports.get(column.label, None if column.meaning in taken else column.meaning)
        column.meaning = None if meaning == UNUSED else meaning
    return table


def _most_telling(tables: list[Table]) -> list[Table]:
    def standing(table: Table) -> tuple[bool, bool, bool, int]:
        meanings = {column.meaning for column in table.columns} - {None}
        return table.has("order", "lot"), table.has(*TELLING), not table.sheet.is_hidden, len(meanings)

    best = max(tables, key=standing)
    alike = (table for table in tables if table is not best and not table.sheet.is_hidden)
    return [best, *(table for table in alike if _labels(table) == _labels(best))]


def _labels(table: Table) -> set[str]:
    return {column.label for column in table.columns if column.has_header}


def _name_doubtful_columns(table: Table) -> None:
    for column in table.columns:  # By its whole title only: "Part" is what planners call a product.
        if column.label.casefold() == PART.title.casefold() and not column.is_chosen:
            column.meaning = "part"
    if not table.has("order") and (lot := table.column("lot")):
        lot.meaning = "order"
    for column in table.columns:
        cells = table.distinct(column) if column.meaning in ("done", "end", "start") else set()
        if column.meaning == "done" and not table.has("made") and _are_quantities(cells):
            column.meaning = "made"
        elif column.meaning == "end" and cells and not any(re.search("[0-9]", text_of(c)) for c in cells):
            column.meaning = "done"  # "Finished" with ticks under it.


def _are_quantities(cells: set[Cell]) -> bool:
    texts = set(map(text_of, cells))
    return all(re.fullmatch(r"[0-9][0-9.,]*", text) for text in texts) and any(map(is_quantity, cells))
