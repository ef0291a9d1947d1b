"""A list that lacks a known column for the order, the machine or the time."""

from datetime import datetime, timedelta
from itertools import permutations

from core.cells.values.cell import Cell
from core.cells.values.dates import read_date
from core.cells.values.ids import text_of
from core.cells.values.words import name_key
from core.io.importing.applying.work.operation_rules import named_keys
from core.io.importing.applying.work.typed_times import EVERY_NAME
from core.io.importing.evidence import because
from core.io.importing.options import NONE
from core.io.importing.proposing.building import extended, free_label, new_column
from core.io.importing.proposing.columns.abbreviations import abbreviated
from core.io.importing.proposing.columns.guessing import ask_for_column, likely_columns
from core.io.importing.proposing.columns.size_limits import size_limits
from core.io.importing.proposing.columns.unknown_dates import ask_for_order_values
from core.io.importing.proposing.columns.values import Profile
from core.io.importing.proposing.joins import borrowed, looked_up, shared_columns
from core.io.importing.proposing.layouts.common_route import from_common_route
from core.io.importing.proposing.parts import Part
from core.io.importing.questions import Question
from core.io.importing.steps import Formula, LookUp, NumberRows, SetValue, TitlesToColumn, column_reference
from core.io.importing.tables.body import plain_totals
from core.io.importing.tables.columns import DATE_ORDERS
from core.io.importing.tables.headers import Header
from core.io.importing.tables.rows import key_of_cell
from core.io.importing.tables.table import Column, Table, read_or_none
from core.io.importing.tables.vocabulary import TIME_MEANINGS
from core.language import tr


def complete_by_asking(part: Part, others: list[Part]) -> Table:
    """The table with a column for each, by the best guess while the planner has not answered."""
    table, asked = part.work, len(part.work.findings.questions)
    if not table.rows:
        return table
    if not (table.has("order", "product") and table.has("machine") and table.has(*TIME_MEANINGS)):
        table.drop(plain_totals(table))
    _expand_abbreviations(table)
    _find_named_operations(table)
    speeds = [
        p for p in others if p.may_hold_work and p.work.has("machine") and p.work.has("rate", "per_piece")
    ]
    if not table.has("machine", *TIME_MEANINGS) and table.has("quantity") and speeds and table.takes_steps:
        table = _on_any_machine(table, speeds[0])
    is_denied = table.findings.chosen("no_column", table.sheet.name, "duration") or _has_typed_rates(table)
    if not table.has(*TIME_MEANINGS) and not table.is_fixed and not is_denied:
        table = _with_time_between_dates(table)
    has_no_times = not table.has(*TIME_MEANINGS) and (is_denied or not likely_columns(table, "duration"))
    if has_no_times and not (is_denied or table.has("order", "product", "quantity")):
        message = tr("Linewright does not recognise this: there is no 'duration' column, nor any that fits.")
        remedy = tr("Add the time that the work takes, or pick the file with the routings too.")
        table.findings.error(table.sheet.place(), message, remedy)
        return table
    if not table.has("order", "product"):
        common = from_common_route(table, [part.work for part in others if part.may_hold_work])
        if (table := common or table).owner is None:
            _find_owner(table, others)
    _find_steps(table, is_sure_only=True)
    if not table.has(*TIME_MEANINGS) and not has_no_times:
        ask_for_column(table, "duration", tr("None: I will type the rates"))
    if not table.has("machine"):
        table = _with_titles(table)
    if not table.has("machine"):  # The planner may have said that the titles are.
        _find_machine(table, others, has_orders=part.work.has("order"))
    _find_steps(table, is_sure_only=False)
    if has_no_times:
        _ask_what_rates_are_for(table)
    ask_for_order_values(table, is_foreign=len(table.findings.questions) > asked or is_mapped(table))
    return table


def _expand_abbreviations(table: Table) -> None:
    """Beside a known time, only a set-up is looked for, and only under a header with a unit."""
    has_time = table.has(*TIME_MEANINGS)
    for column in table.free_columns:
        meaning = abbreviated(column.header)
        if column.header.meaning or (has_time and not (meaning == "setup" and column.header.unit)):
            continue
        is_wanted = meaning in ("duration", "per_piece", "setup", "quantity") and not table.has(meaning)
        if is_wanted and Profile(table, column).numbers:
            column.meaning = meaning


def _find_named_operations(table: Table) -> None:
    """Take a column for the operation if the predecessors name its values, and an order has several rows."""
    after, owner = table.column("after"), table.owner
    if after is None or owner is None or table.has("step") or len(table.keys(owner)) == len(table.rows):
        return
    named = named_keys(table, after)
    for column in table.free_columns:
        keys = {key.lstrip("0") for key in table.keys(column)}
        if len(keys) == len(table.rows) and 2 * len(named & keys) > len(named):
            if not table.has("order"):  # With each row as an order, its links would be lost.
                ask_for_column(table, "order", tr("There is none"))
            if table.has("order") and column.meaning is None:
                column.meaning = "step"
                column.evidence = because("likely", "named_by", column=after.label)
            return


def is_mapped(table: Table) -> bool:
    """Whether its headers are unknown: the planner has had to name two main columns."""
    named = (table.chosen("meaning", column) for column in table.columns)
    return sum(meaning in ("order", "product", "machine", "duration") for meaning in named) > 1


def _has_typed_rates(table: Table) -> bool:
    return any(
        choice.topic in ("rate", "times_by") and choice.sheet in (None, table.sheet.name)
        for choice in table.findings.choices
    )


def _ask_what_rates_are_for(table: Table) -> None:
    """The names that rates have been given for may show it."""
    findings = table.findings
    ways = {
        "product": tr("A rate for each product"),
        "machine": tr("A rate for each machine"),
        "product+machine": tr("A rate for each product on each machine"),
        "order": tr("A rate for each order"),
    }
    answers = {by: words for by, words in ways.items() if all(map(table.has, by.split("+")))}
    names = {name_key(choice.column or "") for choice in findings.choices if choice.topic == "rate"}
    named = [by for by in answers if (column := table.column(by)) and names & table.keys(column)]
    evident = named[0] if named else "all" if names == {EVERY_NAME} else None
    text = tr("The files give no times. What can you type in instead?")
    question = Question(
        "times_by",
        table.sheet.place(),
        text,
        answers | {"all": tr("One rate for all the work")},
        table.sheet.name,
    )
    findings.settle(question, evident)


def _with_titles(table: Table) -> Table:
    """The table with a column for the titles above its blocks of rows. Each title may be a machine."""
    rows, top = table.sheet.rows, table.header_row
    lone = [
        row for row in range(max(top - 1, 0), len(rows) - 1) if sum(cell != "" for cell in rows[row]) == 1
    ]
    titles = [row for row in lone if row + 1 not in lone and rows[row + 1][table.columns[0].index] != ""]
    is_under_a_title = bool(titles) and titles[0] in (top - 1, top + 1)
    if (
        table.is_fixed
        or table.steps
        or len(table.columns) < 2
        or not is_under_a_title
        or titles[-1] <= top + 1
    ):
        return table
    label = free_label(table, "Title")
    evidence = because("likely", "titles")
    if top - 1 in titles and top + 1 not in titles and rows[titles[1] + 1] != rows[top]:
        return table  # A title of the whole sheet, and a stray row.
    return extended(table, [TitlesToColumn(label)], evidence, {label: new_column(None)})


def _find_owner(table: Table, others: list[Part]) -> None:
    """What another sheet lists beside dates, or more than once, is a product that is ordered there."""
    for other in (other.work for other in others if other.may_hold_work):
        likely = [own.column for own in likely_columns(table, "product")[:1]]
        there = next((there for column, there in shared_columns(table, other) if column in likely), None)
        is_ordered = there and (other.has("order") or len(other.keys(there)) < len(other.rows))
        if is_ordered and ask_for_column(table, "product"):
            return
    likely_orders = likely_columns(table, "order")
    is_doubtful = (
        bool(likely_orders) and not likely_orders[0].are_texts and likely_orders[0].hint("order") <= 0
    )
    ask_for_column(
        table, "order", tr("None: each row is an order"), is_doubtful and likely_orders[0].column.index > 0
    )


def _find_steps(table: Table, is_sure_only: bool) -> None:
    """Ask for a likely column of operations, to avoid asking whether rows are stages or alternatives."""
    if table.has("step") or table.findings.answer("columns", table.sheet.name):
        return
    likely = likely_columns(table, "step")
    if likely and (not is_sure_only or likely[0].hint("step") > 0 or _are_in_order(likely[0])):
        ask_for_column(table, "step", tr("There is none"))


def _are_in_order(own: Profile) -> bool:
    return all(values == sorted(values, key=int) for values in own.by_owner())


def _find_machine(table: Table, others: list[Part], has_orders: bool) -> None:
    """Find or ask for the machine column. Only a command assumes one line, and only in a list of orders."""
    findings = table.findings
    order = table.column("order")
    machines = _listed_machines(others)
    families = {
        key_of_cell(cell)
        for part in others
        if part.named != "machines" and part.work is not table
        for row in part.sheet.rows[:200]
        for cell in row[:200]
    }
    likely = [
        own
        for own in likely_columns(table, "machine")
        if own.hint("machine") > 0 or (_may_be_machines(own) and not table.keys(own.column) <= families)
    ]
    is_one_each = order is None or len(table.keys(order)) == len(table.rows) or table.has("product")
    is_one_each = is_one_each and not table.has("step")
    without = (
        tr("None: any machine can do any of it") if len(machines) > 1 else tr("None: there is only one line")
    )
    is_doubtful = not likely or (is_one_each and likely[0].hint("machine") <= 0 and not likely[0].are_texts)
    if (likely or not is_one_each or findings.has_planner) and ask_for_column(
        table, "machine", without, is_doubtful
    ):
        return
    is_work = has_orders or table.has("quantity", "due", "family") or bool(others)
    if (len(machines) > 1 or not is_one_each or not is_work or findings.has_planner) and not findings.chosen(
        "no_column", table.sheet.name, "machine"
    ):
        text = tr("There is no 'machine' column, so nothing says where the work is done.")
        findings.ask(
            Question("role", table.sheet.place(), text, {NONE: without}, table.sheet.name, "machine")
        )


def _may_be_machines(own: Profile) -> bool:
    is_repeated = own.variety < 1 or len(own.cells) < 4
    is_few = own.are_texts or len(set(own.cells)) <= len(own.cells) / 2
    return own.hint("machine") >= 0 and is_repeated and is_few and own.column.meaning != "name"


def _listed_machines(others: list[Part]) -> list[str]:
    for table in (
        part.work for part in others if part.named == "machines" and part.kind in (None, "machines")
    ):
        if table.columns:
            column = table.column("machine") or table.columns[0]
            return [key for key in dict.fromkeys(map(text_of, table.cells(column))) if key]
    return []


def _on_any_machine(table: Table, speeds: Part) -> Table:
    """Orders with quantities, and machines with speeds."""
    findings, other, sheet = table.findings, speeds.work, table.sheet
    if len(other.rows) > 1 and not findings.chosen("no_column", sheet.name, "machine"):
        text = tr(
            "There is no 'machine' column. Can each row be done on any machine of '{sheet}'?",
            sheet=other.sheet.name,
        )
        answers = {NONE: tr("Yes: any machine can do any of it")}
        findings.ask(Question("role", sheet.place(), text, answers, sheet.name, "machine"))
    ranges = size_limits(table, other)
    if ranges:
        text = tr(
            "The machines have limits for '{column}'. Can an order run only where it fits?",
            column=ranges[0].column,
        )
        answers = {"use": tr("Yes: keep to the limits"), "ignore": tr("No: any machine will do")}
        question = Question("limits", speeds.sheet.place(), text, answers, sheet.name, has_guess=True)
        ranges = ranges if findings.settle(question) == "use" else ()
    evidence = because("likely", "speeds", sheet=speeds.sheet.name)
    if not table.has("step"):
        label, owner = free_label(table, "Operation"), table.owner
        step = NumberRows(label, (owner.label,)) if owner else SetValue(label, "1")
        table = extended(table, [step], evidence, {label: new_column("step")})
    taken = [borrowed(other, c, ("machine", "rate", "per_piece", "setup", "unit")) for c in other.columns]
    speeds.is_joined = True
    return looked_up(table, LookUp(speeds.sheet.name, matches="all", ranges=ranges), evidence, other, taken)


def _with_time_between_dates(table: Table) -> Table:
    """An earlier plan, or a log, has a start and an end. Their difference is offered as the time."""
    dated = [
        column for column in table.columns if column.meaning is None and Profile(table, column).are_dates
    ][:4]
    moments = {column: _moments(table, column) for column in dated}
    for begin, end in permutations(dated, 2):
        spans: list[Cell] = [
            b - a if a and b and b >= a else "" for a, b in zip(moments[begin], moments[end], strict=True)
        ]
        if sum(isinstance(span, timedelta) and bool(span) for span in spans) >= 0.8 * len(spans):
            label = f"From {begin.label} to {end.label}"
            step = Formula(label, f"DAYS({column_reference(end.label)} - {column_reference(begin.label)})")
            evidence = because("known", "start_and_end")
            return extended(table, [step], evidence, {label: new_column(None, Header(unit="h"))})
    return table


def _moments(table: Table, column: Column) -> list[datetime | None]:
    """The column's dates, read with the order of day and month that fits most of them."""
    days = ([read_or_none(read_date, cell, order) for cell in table.cells(column)] for order in DATE_ORDERS)
    readings = ([day if isinstance(day, datetime) else None for day in own] for own in days)
    return min(readings, key=lambda moments: moments.count(None))
