"""What will be planned, in the figures by which a planner can tell at a glance that a file was read right."""

import re
from collections import Counter
from typing import NamedTuple

from core.cells.values.durations import exact_duration_text
from core.cells.values.ids import text_of
from core.io.importing.applying.apply import Reading
from core.io.importing.applying.draft import Spot
from core.io.importing.applying.hours import seconds_by_machine
from core.io.importing.applying.work.work_times import is_for_pieces
from core.io.importing.applying.working_time.shift_table import typed_hours_text
from core.io.importing.errors_and_notes import Findings, alternatives
from core.io.importing.recipe import WORK_KINDS
from core.io.importing.sources.sheet import sheet_place
from core.io.importing.steps import Formula, Query, column_reference
from core.io.importing.tables.columns import plain_number
from core.io.importing.tables.table import Table
from core.io.importing.tables.times import is_above_0
from core.io.importing.tables.vocabulary import TIME_MEANINGS
from core.language import first_few, format_number, marked, tr, tr_count, unit_text
from core.model import Job, Operation, Option, ShopProblem
from core.model.calendar import working_stretches
from core.model.time import SECONDS_PER, limit_text, number_text

_MOST_CHOICES, _MOST_STEPS = 3, 100
_MEANINGS_OF = {
    "orders": ("order", "product"),
    "machines": ("machine",),
    "times": TIME_MEANINGS,
    "due": ("due",),
}
_TITLES = {
    "orders": marked("Orders"),
    "machines": marked("Machines"),
    # Translators: How long the operations take.
    "times": marked("Times"),
    "due": marked("Due dates"),
    "hours": marked("Working hours"),
}
# The meaning that each question about a whole table bears on.
_ABOUT = {
    "key": "order", "columns": "machine", "machine_lists": "machine", "no_machine": "machine",
    "basis": "duration", "unit": "duration", "repeats": "duration", "two_dates": "due",
}  # fmt: skip


class Overview(NamedTuple):
    orders: int
    operations: int
    hours: float  # With each operation's shortest option and its set-up, and without work done outside.
    due_dates: str
    route: list[str]  # One order, and then each of its operations.


class Need(NamedTuple):
    title: str
    source: str
    is_met: bool


class Load(NamedTuple):
    machine: str
    hours: float
    capacity: float | None  # Its working hours from the plan's start to the last due date.


def needs(reading: Reading) -> list[Need]:
    """What a plan needs, and where each comes from."""
    findings = reading.findings
    work = [
        table for kind in WORK_KINDS for part in reading.parts for table in part.tables if part.kind == kind
    ]
    grids = [table for table in work if table.is_grid]
    machines = (
        tr("The headers of '{sheet}'", sheet=grids[0].sheet.name) if grids else _source(work, "machine")
    )
    if not machines and work and not findings.is_open("role"):
        listed = next((part.name for part in reading.parts if part.kind == "machines"), None)
        machines = tr("Any machine of '{sheet}'", sheet=listed) if listed else tr("A single line")
    times = (
        tr("The cells of '{sheet}'", sheet=grids[0].sheet.name) if grids else _source(work, *TIME_MEANINGS)
    )
    if (
        not times
        and any(choice.topic == "rate" for choice in findings.choices)
        and not findings.is_open("rate")
    ):
        times = tr("The rates that you typed")
    shifts = next((sheet_place(part.name) for part in reading.parts if "shifts" in part.uses), "")
    shifts = "" if reading.draft and reading.draft.has_faulty_shifts else shifts
    typed = typed_hours_text(findings.answer("working_hours") or "")
    sources = {
        "orders": _source(work, "order")
        or _source(work, "product")
        or (machines and times and tr("One for each row")),
        "machines": machines,
        "times": times,
        "due": _source(work, "due"),
        "hours": tr("As in the project") if findings.is_refresh else shifts or typed,
    }
    if reading.problem is not None and reading.draft is None:  # A job shop as text has no columns.
        sources |= dict.fromkeys(("orders", "machines", "times"), tr("The file"))
    return [_need(key, source, work, findings) for key, source in sources.items()]


def _need(key: str, source: str, work: list[Table], findings: Findings) -> Need:
    title, meanings = tr(_TITLES[key]), _MEANINGS_OF.get(key, ())
    if not source:
        is_asked = any(own.topic == "role" and own.column in meanings for own in findings.questions)
        return Need(title, tr("Not yet confirmed") if is_asked else tr("Not found"), False)
    if _is_in_doubt(meanings, work, findings):
        return Need(title, tr("Not yet confirmed: {source}", source=source), False)
    return Need(title, source, True)


def _is_in_doubt(meanings: tuple[str, ...], work: list[Table], findings: Findings) -> bool:
    """Whether an open question may still change which column it comes from, or how that is read."""
    labels = {column.label for table in work for column in table.columns if column.meaning in meanings}
    sheets = {None, *(table.sheet.name for table in work)}
    return bool(meanings) and any(
        question.sheet in sheets
        and (
            question.topic in ("kind", "sheet", "steps")
            or question.column in (*labels, *meanings)
            or _ABOUT.get(question.topic) in meanings
        )
        for question in findings.questions
    )


def worked_time(reading: Reading) -> str:
    """A worked example such as "Order 61 on Press 2: 4,800 × 18 s ÷ 8 = 3 h", or empty if there is none."""
    draft = reading.draft
    if draft is None or reading.findings.is_open("unit", "basis", "rate"):
        return ""
    users = {
        id(draft.products.get(own.values.get("product", ""))): name
        for name, own in reversed(draft.orders.items())
    }
    users |= {id(order): name for name, order in draft.orders.items()}
    for spot, owner, work in draft.examples:
        if (name := users.get(id(owner))) and not owner.is_partly_done:
            quantity = draft.orders[name].values.get("quantity", 1)
            machine = text_of(spot.table.cell(spot.row, spot.table.column("machine")))
            seconds = work.on(machine).seconds_for(quantity) + work.setup
            worked = _sentence(name, machine, _calculation(reading, spot, quantity), seconds)
            is_paced = any("efficiency" in own.values for own in draft.machines.values())
            is_more = is_paced or spot.table.has("yield", "scrap")
            # Translators: {calculation} is such as "Order 61 on Press 2: 4,800 × 18 s = 24 h".
            return tr("{calculation}, before efficiency and yield", calculation=worked) if is_more else worked
    if not reading.problem:
        return ""
    for job in reading.problem.jobs[:1]:
        option = reading.problem.operations_of(job)[0].options[0]
        parts = (
            [f"{_figure(job.quantity)} × {exact_duration_text(option.per_unit)}"] if option.per_unit else []
        )
        parts += [exact_duration_text(option.duration)] if option.duration else []
        return _sentence(job.id, option.machine, " + ".join(parts), option.seconds_for(job.quantity))
    return ""


def rows_left_out(reading: Reading) -> str:
    """How many and why, since a wrong reading often shows as rows that were dropped."""
    reasons = Counter(row.general_reason or row.reason for row in reading.findings.left_out)
    commonest = first_few(
        [f"{reason} ({format_number(count)})" for reason, count in reasons.most_common()], 3
    )
    return tr("Rows left out: {reasons}.", reasons=commonest) if reasons else ""


def loads(problem: ShopProblem) -> list[Load]:
    """The busiest machine first."""
    end = max((job.due for job in problem.jobs if job.due is not None), default=0)

    def capacity(name: str) -> float | None:
        stretches = working_stretches(problem, problem.machine_by_id[name], end) if end > 0 else None
        return (
            None
            if stretches is None
            else sum(max(min(stop, end) - max(begin, 0), 0) for begin, stop in stretches) / SECONDS_PER["h"]
        )

    seconds = sorted(seconds_by_machine(problem).items(), key=lambda pair: -pair[1])
    return [Load(name, own / SECONDS_PER["h"], capacity(name)) for name, own in seconds]


def overview_of(problem: ShopProblem) -> Overview:
    seconds = seconds_by_machine(problem)
    dues = [job.due for job in problem.jobs if job.due is not None]
    ends = (
        [limit_text(due, problem.time_unit, problem.start) for due in (min(dues), max(dues))] if dues else []
    )
    undated = len(problem.jobs) - len(dues)
    due_dates = [tr("No due dates.")]
    if dues and ends[0] == ends[1]:
        due_dates = [tr("Due {moment}.", moment=ends[0])]
    elif dues:
        # Translators: The earliest and the latest due date of all orders.
        due_dates = [tr("Due {first} to {last}.", first=ends[0], last=ends[1])]
    if dues and undated:
        due_dates.append(
            tr_count("{count} order has no due date.", "{count} orders have no due date.", undated)
        )
    return Overview(
        len(problem.jobs),
        sum(len(problem.operations_of(job)) for job in problem.jobs),
        sum(seconds.values()) / SECONDS_PER["h"],
        " ".join(due_dates),
        _route(problem, max(problem.jobs, key=lambda job: len(problem.operations_of(job))))
        if problem.jobs
        else [],
    )


def _source(tables: list[Table], *meanings: str) -> str:
    """Name the column that has one of these meanings, and its sheet. A weak guess does not count."""
    for table, column in [(own, column) for own in tables for column in own.columns]:
        if column.meaning in meanings and not (column.evidence and column.evidence.strength == "weak"):
            sheet = table.sheet.origin(max(table.header_row, 0), column.index).sheet
            # Translators: A column, and the sheet that it is on.
            return tr("'{column}' on '{sheet}'", column=column.label, sheet=sheet.name)
    return ""


def _sentence(order: str, machine: str, calculation: str, seconds: float) -> str:
    total = exact_duration_text(round(seconds))
    calculation = total if set("×÷+→").isdisjoint(calculation) else f"{calculation} = {total}"
    return (
        tr("Order {order} on {machine}: {calculation}", order=order, machine=machine, calculation=calculation)
        if machine
        else tr("Order {order}: {calculation}", order=order, calculation=calculation)
    )


def _figure(number: float) -> str:
    return format_number(number, ",.10g")


def _calculation(reading: Reading, spot: Spot, quantity: float) -> str:
    table, row, column = spot
    value = table.read_as.get((row, column.index), 0)
    is_rate = isinstance(value, tuple)
    time = "" if is_rate else exact_duration_text(value)
    steps = getattr(reading.recipe.table(table.sheet.name), "query", Query("", ())).steps
    if column.evidence and column.evidence.strength == "said":
        for step in (step for step in steps if isinstance(step, Formula) and step.into == column.label):
            time = f"({_with_values(step.formula, table, row)} → {time})"
    divisors = [table.column(meaning) for meaning in ("cycle_size", "sharing", "efficiency")]
    if is_rate:
        # Translators: A speed, such as "120 per h".
        rate = tr("{number} per {unit}", number=_figure(value[0]), unit=unit_text(value[1]))
        text = f"{_figure(quantity)} ÷ {rate}"
    elif is_for_pieces(table, column):
        text = f"{_figure(quantity)} × {time}"
        lot = table.column("quantity") if column.meaning == "duration" and not table.has("order") else None
        divisors.append(table.column("base_quantity") or lot)
        text += f" ÷ {plain_number(column.header.pieces or 1)}" if (column.header.pieces or 1) != 1 else ""
    else:
        text = time
    numbers = (table.shown.get((row, divisor.index)) for divisor in divisors if divisor)
    text += "".join(f" ÷ {number}" for number in numbers if number)
    setup = table.column("setup")
    return (
        f"{text} + {table.shown[row, setup.index]}"
        if setup and is_above_0(table.cell(row, setup)) and (row, setup.index) in table.shown
        else text
    )


def _with_values(formula: str, table: Table, row: int) -> str:
    values = {column_reference(column.label): text_of(table.cell(row, column)) for column in table.columns}
    parts = re.split(r'(\[[^]]*]|"[^"]*")', formula.lstrip("= "))
    signs = str.maketrans("*/", "×÷")
    return "".join(
        values.get(part, part) if at % 2 else part.translate(signs) for at, part in enumerate(parts)
    )


def _route(problem: ShopProblem, job: Job) -> list[str]:
    quantity = number_text(job.quantity)
    if job.quantity == 1:
        what = job.product or ""
    else:
        what = f"{quantity} × {job.product}" if job.product else tr("quantity {quantity}", quantity=quantity)
    title = tr("Order {order}", order=job.id) + (f" ({what})" if what and what != job.id else "")
    return [
        title,
        *(_operation(step.operation, step.quantity) for step in problem.steps[job.id][:_MOST_STEPS]),
    ]


def _operation(operation: Operation, quantity: float) -> str:
    choices = [_option(option, quantity) for option in operation.options[:_MOST_CHOICES]]
    if (more := len(operation.options) - _MOST_CHOICES) > 0:
        choices.append(tr_count("{count} more machine", "{count} more machines", more))
    work = alternatives(choices)
    if operation.wait_after:
        # Translators: {work} is such as "2 h on Saw 1 or 3 h on Saw 2".
        work = tr(
            "{work}, then a wait of {duration}", work=work, duration=exact_duration_text(operation.wait_after)
        )
    return f"{operation.title}: {work}"


def _option(option: Option, quantity: float) -> str:
    duration, machine = exact_duration_text(option.seconds_for(quantity)), option.machine
    if option.setup:
        setup = exact_duration_text(option.setup)
        return tr(
            "{duration} on {machine} after a set-up of {setup}",
            duration=duration,
            machine=machine,
            setup=setup,
        )
    return tr("{duration} on {machine}", duration=duration, machine=machine)
