"""What a reading passed over or took for granted, in sentences."""

from itertools import groupby

from core.io.importing.applying.apply import Reading
from core.io.importing.errors_and_notes import Findings
from core.io.importing.options import UNUSED
from core.language import ENGLISH, current_language, first_few, tr


def skipped_lines(findings: Findings) -> list[str]:
    return [
        tr("Order '{order}' is passed over. {fault}", order=order, fault=fault)
        if order
        else tr("A row is passed over. {fault}", fault=fault)
        for order, fault in findings.skipped
    ]


def remarks(reading: Reading) -> list[str]:
    findings = reading.findings
    lines = list(findings.notes)
    if sheets := [f"'{part.name}'" for part in reading.parts if part.kind == UNUSED]:
        lines.append(tr("Sheets not used: {sheets}.", sheets=first_few(sheets)))
    for part, columns in groupby(reading.unused_columns(), key=lambda pair: pair[0]):
        names = first_few([f"'{column.label}'" for _, column in columns])
        lines.append(tr("Columns of '{sheet}' not used for planning: {names}.", sheet=part.name, names=names))
    for sheet, rows in groupby(findings.left_out, key=lambda row: row.sheet):
        reasons = [f"{row.row} ({_in_brackets(row.reason)})" for row in rows]
        lines.append(tr("Rows of '{sheet}' left out: {rows}.", sheet=sheet, rows=first_few(reasons)))
    return lines


def _in_brackets(reason: str) -> str:
    """English begins it with a small letter there. In another language its first word may need a capital."""
    return reason[:1].lower() + reason[1:] if current_language().code == ENGLISH.code else reason
