"""Following a recipe. What it leaves open, and the cells do not prove, is asked and never guessed."""

from dataclasses import dataclass, field
from datetime import datetime

from core.cells.values.dates import is_date
from core.cells.values.ids import text_of
from core.io.importing.applying.assemble import assemble, seconds_by_machine
from core.io.importing.applying.draft import Draft
from core.io.importing.applying.parts import AppliedTable, applied_tables, steps_for
from core.io.importing.applying.sheets import read_rule_tables, read_work_tables
from core.io.importing.applying.working_time.shift_table import read_typed_hours
from core.io.importing.errors_and_notes import Findings, listed
from core.io.importing.options import UNUSED
from core.io.importing.questions import Question
from core.io.importing.recipe import WORK_KINDS, Recipe, TableRecipe, names_column
from core.io.importing.sources.sheet import Sheet
from core.io.importing.steps import Tables
from core.io.importing.tables.table import Column
from core.io.monitor import Monitor, unmonitored
from core.model import ShopProblem
from core.model.time import DAY, SECONDS_PER

_NEEDS_DUE_DATES = ("tardiness", "earliness", "late")
# A busy shop may hold twice the work that fits before its due dates. A wrong unit makes it 24 or 60 times.
_ABSURD_TIMES, _ABSURD_DAYS = 10, 30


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
        findings.error(name, "It holds no orders.", "Pick a file with a row for each order or operation.")
    reading.problem = assemble(draft, name, start)
    _check_goal(reading, draft)
    for part in (part for part in reading.parts if part.kind != UNUSED):
        if (sheet := reading.steps.sheets.get(part.recipe.sheet or "")) and sheet.is_hidden:
            findings.note(
                f"Sheet '{sheet.name}' is hidden in Excel, but it is used. Check that it is up to date."
            )
    if base is None:
        _ask_about_absurd_hours(reading.problem, findings)
        _ask_about_idle_machines(reading.problem, draft)
        missing = [
            f"'{table.name}'"
            for table in recipe.tables
            if table.kind not in ("", UNUSED) and table.sheet and table.sheet not in reading.steps.sheets
        ]
        if missing:
            findings.note(f"The recipe also reads these sheets, which are missing: {listed(missing)}.")
    if (
        base is None
        and draft.first_date
        and not (draft.shifts or draft.holidays or findings.answer("working_hours"))
    ):
        findings.note(
            "The file gives no shifts. Until you enter some, machines work day and night, all week."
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
    remedy = "Give it as in --start 2027-03-01T06:00."
    if start is None and draft.first_date is not None:
        table, row, column = draft.first_date
        message = f"'{text_of(table.cell(row, column))}' needs the date and time at which the plan starts."
        draft.findings.error(draft.first_date.place, message, remedy)
    elif start is None and draft.shifts:
        draft.findings.error("--shifts", "Shifts need the date and time at which the plan starts.", remedy)


def _ask_about_absurd_hours(problem: ShopProblem, findings: Findings) -> None:
    dues = [job.due for job in problem.jobs if job.due is not None]
    if (
        findings.issues
        or findings.is_open("unit", "basis", "role", "meaning", "rate", "columns")
        or 2 * len(dues) <= len(problem.jobs)
    ):
        return
    ovens = {machine.id for machine in problem.machines if machine.batch_capacity}
    loads = {name: seconds for name, seconds in seconds_by_machine(problem).items() if name not in ovens}
    machine, seconds = max(loads.items(), key=lambda pair: pair[1], default=("", 0))
    span = max(max(dues) - min(0, *dues), DAY)
    if seconds > max(_ABSURD_TIMES * span, _ABSURD_DAYS * DAY):
        text = (
            f"'{machine}' would have {seconds / SECONDS_PER['h']:,.0f} hours of work, for orders that are "
            f"all due within {span / DAY:,.0f} days. Check the unit of the times, and what they are for."
        )
        question = Question("hours", "Hours of work", text, {"accept": "The hours are right"})
        findings.offer(question, "accept", text)


def _ask_about_idle_machines(problem: ShopProblem, draft: Draft) -> None:
    """A whole stage is lost if its rows name the products differently, as by their grade or family."""
    findings = draft.findings
    if findings.issues or findings.questions:
        return
    routed = {o.machine for own in draft.products.values() for step in own.operations for o in step.options}
    busy = {o.machine for job in problem.jobs for step in problem.operations_of(job) for o in step.options}
    if (idle := sorted(routed - busy)) and len(idle) >= len(busy):
        names = listed(idle, 5)
        text = (
            f"These machines get no work, since no order is for their products: {names}. "
            "If the orders need them, add a step that looks their times up."
        )
        question = Question("hours", "Hours of work", text, {"accept": "The orders do not need them"})
        findings.offer(question, "accept", text)


def _check_goal(reading: Reading, draft: Draft) -> None:
    """With the due dates in a column that was not recognised, every plan would look perfect."""
    findings = reading.findings
    goal = findings.options.objective or ""
    if "due" in draft.order_fields or not any(word in goal for word in _NEEDS_DUE_DATES):
        return
    findings.note("No column was read as the due date, so no order can be late.")
    for part, column in reading.unused_columns():
        if (
            part.kind in WORK_KINDS
            and not column.is_chosen
            and any(map(is_date, part.tables[0].cells(column)[:50]))
        ):
            message = f"The goal needs due dates, and '{column.label}' was not recognised as one."
            remedy = f'Use --map "{column.label}=due" or --map "{column.label}=unused".'
            findings.error(
                part.tables[0].sheet.place(part.tables[0].header_row, column.index), message, remedy
            )
