"""Taking a recognised ERP export as its profile describes it. Only its other columns are guessed at."""

from core.io.importing.errors_and_notes import Findings
from core.io.importing.options import UNUSED
from core.io.importing.profiles import ErpReading, recognise
from core.io.importing.proposing.building import extended
from core.io.importing.sources.sheet import Sheet, sheet_place
from core.io.importing.tables.header_row import chosen_header_row
from core.io.importing.tables.table import Table, labels_of
from core.io.importing.tables.vocabulary import TIME_MEANINGS, WORK


def from_profile(sheet: Sheet, findings: Findings) -> Table | None:
    erp = recognise(sheet)
    if erp is None or chosen_header_row(sheet, findings) not in (None, erp.header_row):
        return None
    table = Table(sheet, findings, WORK, erp.header_row, labels_of(sheet.rows[erp.header_row]))
    table = extended(table, erp.steps, erp.evidence) if erp.steps else table
    name_by_profile(table, erp)
    return table


def name_by_profile(table: Table, erp: ErpReading) -> None:
    """What the planner has chosen or calculated overrules the profile."""

    def group(meaning: str | None) -> str | None:
        return "time" if meaning in TIME_MEANINGS else meaning

    said = {group(c.meaning) for c in table.columns if c.is_chosen and erp.meanings.get(c.label) != c.meaning}
    said |= {group(column.meaning) for column in table.columns if column.label in table.calculated}
    given = {group(meaning) for meaning in erp.meanings.values()} - said
    for column in table.columns:
        meaning = erp.meanings.get(column.label)
        if meaning is not None and (not column.is_chosen or column.meaning == meaning):
            column.meaning = meaning if group(meaning) in given and meaning != UNUSED else None
            column.is_chosen, column.evidence = True, erp.evidence
            column.basis = {"duration": "order", "per_piece": "piece"}.get(meaning)
            column.header = column.header._replace(unit=erp.units.get(column.label, column.header.unit))
        elif not column.is_chosen and group(column.meaning) in given:
            column.meaning = None
    findings, sheet = table.findings, table.sheet.name
    for note in (f"{sheet_place(sheet)}: {erp.evidence.reason}", *erp.notes):
        findings.note(note)
    for question in erp.unsure:
        basis = findings.answer("basis", sheet)
        for column in (column for column in table.columns if column.label == question.column):
            if basis:
                column.basis = basis
            else:
                findings.settle(question)
