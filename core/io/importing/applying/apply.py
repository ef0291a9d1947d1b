"""Following a recipe. What it leaves open, and the cells do not prove, is asked and never guessed."""

from dataclasses import dataclass, field
from datetime import datetime

from core.cells.values.dates import is_date
from core.cells.values.ids import text_of
from core.io.importing.applying.assemble import assemble
from core.io.importing.applying.draft import Draft
from core.io.importing.applying.parts import AppliedTable, applied_tables, steps_for
from core.io.importing.applying.sheets import read_rule_tables, read_work_tables
from core.io.importing.applying.working_time.shift_table import read_typed_hours
from core.io.importing.errors_and_notes import Findings
from core.io.importing.options import UNUSED
from core.io.importing.recipe import WORK_KINDS, Recipe, TableRecipe, names_column
from core.io.importing.sources.sheet import Sheet
from core.io.importing.steps import Tables
from core.io.importing.tables.table import Column
from core.io.monitor import Monitor, unmonitored
from core.language import first_few, tr
from core.model import ShopProblem

_NEEDS_DUE_DATES = ("tardiness", "earliness", "late")


@dataclass
class Reading:
    """What was understood. It has a `problem` only if there are no errors and no open questions."""

    findings: Findings
    recipe: Recipe
    steps: Tables = field(default_factory=lambda: Tables([]))
    parts: list[AppliedTable] = field(default_factory=list)
    problem: ShopProblem | None = None
    needs_start: bool = False
    draft: Draft | None = None  # The shop as far as it could be read.
    set_aside: list[TableRecipe] = field(default_factory=list)  # They need a sheet that is missing today.

    def unused_columns(self) -> list[tuple[AppliedTable, Column]]:
        unused = []
        for part in (part for part in self.parts if part.tables and part.kind != "details"):
            used = {c.index for table in part.tables for c in table.columns if c.meaning and not c.is_idle}
            used |= {
                index for table in part.tables if part.kind not in WORK_KINDS for _, index in table.shown
            }
            users = [other for other in self.parts if other is part or part.name in other.recipe.tables_used]
            steps = [step for user in users for step in user.recipe.query.steps[1:]]
            lent = {c.label for user in users if user is not part for c in _used_columns(user)}
            unused += [
                (part, column)
                for column in part.tables[0].columns
                if not (column.index in used or column.is_borrowed or column.label in lent)
                and not names_column(steps, column.label)
            ]
        return unused


def apply(
    sheets: list[Sheet],
    recipe: Recipe,
    findings: Findings,
    monitor: Monitor = unmonitored,
    base: ShopProblem | None = None,
    name: str = "",
) -> Reading:
    """The sheets must have the names that the recipe knows them by. See `matching.for_today`."""
    draft = Draft(findings, monitor, base)
    has_shifts = any("shifts" in (table.kind, *table.also) for table in recipe.tables)
    draft.lacks_hours = not has_shifts and not findings.answer("working_hours")
    reading = read_orders_and_work(sheets, recipe, draft)
    if any(part.kind != UNUSED and not part.uses for part in reading.parts):
        return reading
    if base is None and draft.machine_names.all():
        read_rule_tables(reading.parts, draft)
        if not any("shifts" in part.uses for part in reading.parts):
            read_typed_hours(draft)
    start = (base and base.start) or findings.options.start
    reading.needs_start = bool(draft.first_date or draft.shifts) and not (base and base.start)
    _check_start(draft, start)
    if not (draft.orders or findings.issues or findings.questions or (base and draft.left_out_orders)):
        findings.error(
            name, tr("It holds no orders."), tr("Pick a file with a row for each order or operation.")
        )
    reading.problem = assemble(draft, name, start)
    _check_goal(reading, draft)
    for part in (part for part in reading.parts if part.kind != UNUSED):
        if (sheet := reading.steps.sheets.get(part.recipe.sheet or "")) and sheet.is_hidden:
            findings.note(
                tr(
                    "Sheet '{sheet}' is hidden in Excel, but it is used. Check that it is up to date.",
                    sheet=sheet.name,
                )
            )
    if base is None:
        missing = [
            f"'{table.name}'"
            for table in recipe.tables
            if table.kind not in ("", UNUSED) and table.sheet and table.sheet not in reading.steps.sheets
        ]
        if missing:
            findings.note(
                tr(
                    "The recipe also reads these sheets, which are missing: {sheets}.",
                    sheets=first_few(missing),
                )
            )
    if (
        base is None
        and draft.first_date
        and not (draft.shifts or draft.holidays or findings.answer("working_hours"))
    ):
        findings.note(
            tr("The file gives no shifts. Until you enter some, machines work day and night, all week.")
        )
    return reading


def read_orders_and_work(sheets: list[Sheet], recipe: Recipe, draft: Draft) -> Reading:
    """The first half, which gives the names that the sheets of rules refer to."""
    findings = draft.findings
    findings.choices = recipe.choices
    findings.as_before = tuple(choice for table in recipe.tables for choice in table.shown)
    steps = steps_for(sheets, recipe, findings)
    reading = Reading(findings, recipe, steps, applied_tables(steps, recipe, findings), draft=draft)
    if all(part.kind == UNUSED or part.uses for part in reading.parts):
        read_work_tables(reading.parts, draft)
    return reading


def _used_columns(part: AppliedTable) -> list[Column]:
    return [column for table in part.tables for column in table.columns if column.meaning]


def _check_start(draft: Draft, start: datetime | None) -> None:
    remedy = draft.findings.remedy(
        tr("Enter when the plan starts."), "Give it as in --start 2027-03-01T06:00."
    )
    if start is None and draft.first_date is not None:
        table, row, column = draft.first_date
        message = tr(
            "'{text}' needs the date and time at which the plan starts.",
            text=text_of(table.cell(row, column)),
        )
        draft.findings.error(draft.first_date.place, message, remedy)
    elif start is None and draft.shifts:
        place = draft.findings.remedy(tr("Working hours"), "--shifts")
        draft.findings.error(place, tr("Shifts need the date and time at which the plan starts."), remedy)


def _check_goal(reading: Reading, draft: Draft) -> None:
    """Report a goal that needs due dates when none was read. Every plan would otherwise look perfect."""
    findings = reading.findings
    goal = findings.options.objective or ""
    if "due" in draft.order_fields or not any(word in goal for word in _NEEDS_DUE_DATES):
        return
    findings.note(tr("No column was read as the due date, so no order can be late."))
    for part, column in reading.unused_columns():
        if (
            part.kind in WORK_KINDS
            and not column.is_chosen
            and any(map(is_date, part.tables[0].cells(column)[:50]))
        ):
            message = tr(
                "The goal needs due dates, and '{column}' was not recognised as one.", column=column.label
            )
            remedy = findings.remedy(
                tr(
                    "In the list above the column '{column}', choose whether it is the due date.",
                    column=column.label,
                ),
                f'Use --map "{column.label}=due" or --map "{column.label}=unused".',
            )
            findings.error(
                part.tables[0].sheet.place(part.tables[0].header_row, column.index), message, remedy
            )
