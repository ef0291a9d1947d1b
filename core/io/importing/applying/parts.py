"""Making a recipe's tables, with the meanings that it gives their columns."""

from dataclasses import dataclass, field
from datetime import timedelta

from core.cells.values.durations import is_duration
from core.cells.values.ids import text_of
from core.cells.values.numbers import unclear_number
from core.cells.values.words import name_key
from core.io.importing.errors_and_notes import Findings, LeftOut
from core.io.importing.evidence import said_evidence
from core.io.importing.options import UNUSED
from core.io.importing.phrase import phrase
from core.io.importing.recipe import WORK_KINDS, Columns, ColumnUse, Recipe, TableRecipe, names_column
from core.io.importing.sources.sheet import Sheet
from core.io.importing.steps import Formula, FromSheet, Query, StepError, Tables
from core.io.importing.tables.body import check_line_widths
from core.io.importing.tables.columns import decimal_mark
from core.io.importing.tables.from_steps import table_of, written_table
from core.io.importing.tables.table import Column, Table
from core.io.importing.tables.vocabulary import (
    REPEATABLE,
    TIME_MEANINGS,
    WORK,
    vocabulary_of,
)
from core.language import marked, tr


@dataclass(eq=False)
class AppliedTable:
    recipe: TableRecipe
    sheet: Sheet
    uses: dict[str, Table] = field(default_factory=dict)  # By kind. Empty if a step could not be done.
    tables: list[Table] = field(default_factory=list)  # Those that have been read, for showing.

    @property
    def name(self) -> str:
        return self.recipe.name

    @property
    def kind(self) -> str:
        return self.recipe.kind

    @property
    def header_row(self) -> int:
        """The index of the header row on the original sheet."""
        return max(getattr(self.recipe.query.steps[0], "header_row", 1) - 1, 0)


def steps_for(sheets: list[Sheet], recipe: Recipe, findings: Findings) -> Tables:
    """The decimal mark of the columns that formulas need is settled first, since a formula cannot ask."""
    present = recipe.present({sheet.name for sheet in sheets})
    tables = Tables(sheets, [table.query for table in present], None, findings.answer("date_order"))
    tables.decimal = findings.answer("decimal")
    formulas = [step for table in present for step in table.query.steps if isinstance(step, Formula)]
    for known in (table for table in present if formulas and table.kind != UNUSED):
        written = written_table(known.query, tables, findings, WORK)
        if not written:
            continue
        for column in written.columns:
            if names_column(formulas, column.label) and any(map(unclear_number, written.distinct(column))):
                tables.decimal = decimal_mark(written, column)
    return tables


def applied_tables(steps: Tables, recipe: Recipe, findings: Findings) -> list[AppliedTable]:
    """Apply each of the recipe's tables, and add an unused one for each sheet that none of them reads."""
    parts = [_applied(table, steps, findings) for table in recipe.present(steps.sheets)]
    frames = [table.frame for part in parts for table in part.uses.values() if table.frame is not None]
    read = {part.name for part in parts} | {sheet.name for frame in frames for sheet in frame.sheets}
    for name in (name for name in steps.sheets if name not in read):
        parts.append(_applied(TableRecipe(Query(name, (FromSheet(name),)), UNUSED), steps, findings))
    return parts


def _applied(known: TableRecipe, steps: Tables, findings: Findings) -> AppliedTable:
    part = AppliedTable(known, steps.sheets.get(known.sheet or "") or Sheet(known.name, []))
    for kind, columns in ({known.kind: known.columns} | known.also).items():
        if kind == UNUSED:
            continue
        try:
            table = table_of(known.query, steps, findings, vocabulary_of(kind))
        except StepError as error:
            findings.issues += [issue for issue in error.issues if issue not in findings.issues]
            return part
        _give_meanings(table, kind, columns, known.is_confirmed)
        _check_formulas(table, known)
        part.uses[kind] = table
        part.sheet = part.sheet if known.sheet else table.sheet
    if part.kind in (*WORK_KINDS, "details"):
        _report_rows_before_steps(part.uses[part.kind], part.kind)
    return part


def _give_meanings(table: Table, kind: str, columns: Columns, is_confirmed: bool) -> None:
    """A confirmed table is not proposed again, so what the planner has said since is put in here."""
    uses = {name_key(label): use for label, use in columns.items()}
    said: list[Column] = []
    new: list[Column] = []
    for column in table.columns:
        use = uses.get(name_key(column.label))
        if is_confirmed and column.is_chosen and not (use and use.evidence == said_evidence(column.meaning)):
            column.evidence = said_evidence(column.meaning)
            said.append(column)
            continue
        new += [column] if use is None else []
        use = use or ColumnUse()
        column.meaning, column.evidence, column.basis = use.meaning, use.evidence, use.basis
        column.is_borrowed = use.is_borrowed
        if column not in new:
            column.header = column.header._replace(unit=use.unit, pieces=use.pieces)
    table.is_grid, table.is_confirmed = kind == "grid", is_confirmed
    for column in (column for column in table.columns if column not in said and not table.is_grid):
        if column.meaning not in REPEATABLE and any(column.meaning == other.meaning for other in said):
            column.meaning = None
    if is_confirmed and table.is_grid:
        for column in new:
            _ask_about_new_machine(table, column)


def _check_formulas(table: Table, known: TableRecipe) -> None:
    """A formula that divides seconds by 3600 is wrong for a cell that now reads "24 s"."""
    calculated = {step.into for step in known.query.steps if isinstance(step, Formula)}
    for column in (column for column in table.columns if column.label in calculated and known.is_confirmed):
        if column.label in known.columns and known.columns[column.label].had_numbers:
            for row in (row for row in table.rows if isinstance(table.cell(row, column), timedelta)):
                message = phrase(
                    marked(
                        "'{value}' is a length of time, but the formula for '{column}' is "
                        "made for plain numbers."
                    ),
                    column=column.label,
                )
                table.error(
                    row, column, message, tr("Take the unit out of this row's cells, or change the formula.")
                )


def _ask_about_new_machine(table: Table, column: Column) -> None:
    """Ask whether a new column of times is a machine. Other new columns are kept without a question."""
    cells = table.distinct(column)
    machine = next((other for other in table.columns if other.meaning in TIME_MEANINGS), None)
    if machine and not column.header.meaning and cells and all(map(is_duration, cells)):
        answers = {machine.meaning or "": tr("It is a machine"), UNUSED: tr("It is not a machine")}
        table.findings.ask(
            table.question(
                "meaning", column, tr("The column '{column}' is new.", column=column.label), answers
            )
        )


def _report_rows_before_steps(table: Table, kind: str) -> None:
    if table.frame is not None or kind == "details":
        check_line_widths(table.as_written)
    if table.frame is None:
        return
    for sheet, row, reason in table.frame.left_out:
        text = "  ".join(text_of(cell) for cell in sheet.rows[row] if cell != "")
        table.findings.left_out.append(LeftOut(sheet.name, row + 1, reason.rstrip(".。"), text[:120]))
        table.has_filtered_rows = True
