"""A list with a row for each operation and machine of an order, or of a product."""

from collections.abc import Sequence
from itertools import pairwise

from core.cells.values.ids import is_nothing, text_of
from core.cells.values.words import name_key
from core.io.importing.applying.draft import Draft, Record, Work
from core.io.importing.applying.records import filled_down, records_for
from core.io.importing.applying.work.machine_lists import split_machines
from core.io.importing.applying.work.operation_rules import names_operations
from core.io.importing.applying.work.operations import Entry, OperationBuilder
from core.io.importing.applying.work.order_keys import owner_names
from core.io.importing.applying.work.orders import read_order_values, read_product_values
from core.io.importing.applying.work.outside_work import WAITING, read_time_away
from core.io.importing.applying.work.row_filters import keep_open_rows
from core.io.importing.applying.work.step_order import by_step
from core.io.importing.applying.work.work_times import read_work
from core.io.importing.options import EACH_ROW
from core.io.importing.phrase import phrase
from core.io.importing.questions import Question, translated
from core.io.importing.tables.body import plain_totals
from core.io.importing.tables.columns import read_ids
from core.io.importing.tables.table import Column, Table
from core.io.importing.tables.times import read_durations
from core.io.importing.tables.vocabulary import TIME_MEANINGS
from core.io.importing.words import phrase_keys, word_key
from core.language import format_number, joined, marked, tr
from core.model import Operation

Entries = dict[Record, list[Entry]]  # Of each order or product.
_ANY_MACHINE = phrase_keys("values", "any_machine")
_MANY_ROWS = 2_000
_STROKES = ("/", "\\")
LAYOUT_ANSWERS = {
    "stages": marked("Stages, passed one after another"),
    "alternatives": marked("Alternatives: any one of them can do the work"),
}


def read_routings(table: Table, draft: Draft, has_orders: bool) -> None:
    findings = table.findings
    has_times = table.has(*TIME_MEANINGS) or findings.decided("times_by", table.sheet.name)
    if table.rows and not has_times and not findings.questions and not findings.issues:
        table.require(*TIME_MEANINGS)
    if not table.rows or not has_times:
        return
    by_product = has_orders and table.has("product") and not table.has("order")
    filtered = keep_open_rows(table, ("order" if table.has("order") else "product", "step", "machine"))
    _settle_merged_times(table)
    if (column := table.owner) is None:
        table.drop(plain_totals(table))
        table.findings.note(
            tr("Sheet '{sheet}' names no orders, so each row is one.", sheet=table.sheet.name)
        )
        numbers = (table.sheet.origin(row, 0).row + 1 for row in table.rows)
        written: list[str | None] = [draft.order_names.add(f"Row {number}") for number in numbers]
        column, names = table.columns[0], written
    else:
        written = owner_names(table, draft, column, filtered, by_product)
        names, written = _without_left_out_orders(table, draft, filled_down(table, column, written), written)
    if column.meaning == "product" and not has_orders:
        table.findings.note(
            tr("Sheet '{sheet}' names no orders, so each product is one order.", sheet=table.sheet.name)
        )
    owners, varying = read_owners(table, draft, column, names, by_product)
    entries = _entries(table, draft, owners, written, by_product)
    entries = entries if table.has("step") else _without_repeats(table, entries)
    are_alternatives = not table.has("step") and _are_alternatives(table, entries, by_product)
    builder = OperationBuilder(table, draft, varying)
    is_waiting = (
        findings.has_planner and (findings.questions or draft.lacks_hours) and len(table.rows) > _MANY_ROWS
    )
    if draft.wants_only_names or is_waiting:  # No plan can come of this reading, and the rest takes longest.
        return
    builder.in_house = {entry.machine for own in entries.values() for entry in own}
    for count, (record, own) in enumerate(entries.items()):
        draft.monitor(0.5 + count / len(entries) / 2)
        steps = by_step(table, own) if table.has("step") else _without_steps(own, are_alternatives)
        set_operations(record, builder.operations(record, steps), table)
        record.takes_no_time = not record.operations


def read_owners(
    table: Table, draft: Draft, column: Column, names: Sequence[str | None], by_product: bool
) -> tuple[list[Record | None], list[Column]]:
    """The order or product of each row, with what else the rows say about it; and the columns that vary."""
    owners = records_for(table, column, names, draft.products if by_product else draft.orders)
    for owner in filter(None, owners):
        owner.has_steps = True
    draft.row_owners[table] = dict(zip(table.rows, owners, strict=True))
    table.names_operations = names_operations(table)
    return owners, (read_product_values if by_product else read_order_values)(table, draft, owners)


def set_operations(record: Record, operations: list[Operation], table: Table) -> None:
    if record.operations:
        record.spot.error(
            phrase(marked("'{value}' has operations on sheet '{sheet}' too."), sheet=table.sheet.name),
            tr("Keep its operations on one sheet."),
        )
    record.operations = tuple(operations)


def _settle_merged_times(table: Table) -> None:
    """Further rows beside one merged time may be other machines for it, or people who are needed too."""
    times = [column for column in table.columns if column.meaning in TIME_MEANINGS]
    machine, sheet = table.column("machine"), table.sheet
    if not sheet.repeated or machine is None or not times:
        return
    rows = [
        row
        for row in table.rows
        if (row, times[0].index) in sheet.repeated and (row, machine.index) not in sheet.repeated
    ]
    if rows:
        text = tr("Several rows under '{column}' share one merged time. What are they?", column=machine.label)
        answers = {
            "choices": tr("Choices: any one of them does the work"),
            "first": tr("All are needed: plan the work on the first"),
        }
        note = tr(
            "Rows under '{column}' that share one merged time are read as choices of machine.",
            column=machine.label,
        )
        question = Question("merged", sheet.place(rows[0], machine.index), text, answers, sheet.name)
        if table.findings.offer(question, "choices", note) == "first":
            table.drop(dict.fromkeys(rows, tr("Is needed together with the machine above")))


def _without_left_out_orders(
    table: Table, draft: Draft, names: list[str | None], written: list[str | None]
) -> tuple[list[str | None], list[str | None]]:
    """An order that is closed on the sheet of orders may still have open rows here."""
    is_gone = [
        bool(name and name not in draft.orders and name_key(name) in draft.left_off_the_list)
        for name in names
    ]
    table.drop(
        {row: tr("Its order is left out") for row, gone in zip(table.rows, is_gone, strict=True) if gone}
    )
    kept = [at for at, gone in enumerate(is_gone) if not gone]
    return [names[at] for at in kept], [written[at] for at in kept]


def _entries(
    table: Table, draft: Draft, owners: list[Record | None], written: list[str | None], by_product: bool
) -> Entries:
    step_column, machine_column = table.column("step"), table.column("machine")
    owners, written = _without_heading_rows(table, owners, written)
    steps, aways, waits = (
        read_ids(table, step_column),
        read_time_away(table),
        read_durations(table, table.column("wait")),
    )
    draft.monitor(0.2)
    are_outside = [bool(away and away.is_whole_row) for away in aways]
    work = read_work(
        table, draft, owners, by_product, [a or bool(w) for a, w in zip(are_outside, waits, strict=True)]
    )
    here = table.only(row for at, row in enumerate(table.rows) if not are_outside[at] and work[at] != Work())
    machines = dict(zip(here.rows, _machines(here, draft), strict=True))
    draft.monitor(0.4)
    entries: Entries = {}
    for at, (row, owner, took) in enumerate(zip(table.rows, owners, work, strict=True)):
        if step_column and steps[at] is None:
            is_outline = at and owners[at - 1] is owner and table.cell(row, step_column) == ""
            if is_outline and (written[at] is None or _is_merged(table, row)):
                steps[at] = steps[at - 1]  # Another machine for the operation above.
            else:
                table.missing(row, step_column, tr("Enter the number of the operation."))
        if machine_column and row in machines and not machines[row]:
            table.missing(row, machine_column, tr("Enter the machine that does this operation."))
        elif row not in machines and not aways[at] and not waits[at]:
            table.leave_out(row, tr("Takes no time"))
        if owner and took is not None and (steps[at] or not step_column):
            own = entries.setdefault(owner, [])
            own += [
                Entry(row, steps[at], name, took, waits[at], aways[at])
                for name in machines.get(row, [""]) or ()
            ]
    return entries


def _machines(table: Table, draft: Draft) -> list[tuple[str, ...] | None]:
    """Each row's choice of machines. An empty cell is a fault, unless the planner says that any will do."""
    column, findings, sheet = table.column("machine"), table.findings, table.sheet
    if column is None:
        machines = draft.any_machine()
        if len(machines) > 1:
            findings.note(
                tr(
                    "Sheet '{sheet}' names no machine, so its work is done on any of the machines.",
                    sheet=sheet.name,
                )
            )
        else:
            findings.note(
                tr("Sheet '{sheet}' names no machine, so all its work is done on one line.", sheet=sheet.name)
            )
        return [machines] * len(table.rows)
    rows, cells = table.rows, table.distinct(column)
    anywhere = {cell for cell in cells if word_key(text_of(cell)) in _ANY_MACHINE and len(cells) > 1}
    empty = [row for row in rows if is_nothing(cell := table.cell(row, column)) or cell in _STROKES]
    named_rows = table.only(row for row in rows if table.cell(row, column) not in (*anywhere, *_STROKES))
    named = dict(zip(named_rows.rows, split_machines(named_rows, column, draft), strict=True))
    every = tuple(draft.machine_names.all())
    if empty and every and not column.is_borrowed:
        text = tr("'{column}' is empty in some rows. What does that mean?", column=column.label)
        answers = {
            "any": tr("Any machine can do that work"),
            "none": tr("It needs no machine, only time"),
            "refuse": tr("Those rows are faulty"),
        }
        question = Question("no_machine", sheet.place(empty[0], column.index), text, answers, sheet.name)
        is_usual = len(empty) > max(1, len(rows) / 5) and not findings.is_refresh
        answer = findings.settle(question) if is_usual else findings.offer(question, "refuse")
        named |= dict.fromkeys(empty, {"any": every, "none": (WAITING,)}.get(answer))
        draft.outside |= {WAITING: False} if answer == "none" else {}
    else:
        named |= dict.fromkeys(empty)
    return [named.get(row, every) for row in rows]


def _without_repeats(table: Table, entries: Entries) -> Entries:
    """The entries without repeated rows, in a table with no column of operations.

    An ERP system repeats a row for each of an order's components.
    """
    repeats = {
        entry.row: above.row
        for own in entries.values()
        for above, entry in pairwise(own)
        if entry.machine
        and above.row != entry.row
        and (above.machine, above.work) == (entry.machine, entry.work)
    }
    if not repeats or (
        table.findings.answer("columns", table.sheet.name)
        and not table.findings.answer("repeats")
        and not table.has("component")
    ):
        return entries
    text = tr(
        "Rows that have the order, machine and time of the row above: {number}.",
        number=format_number(len(repeats)),
    )
    answers = {"once": tr("It is the same work: count it once"), "each": tr("Each row is separate work")}
    question = Question("repeats", table.sheet.place(next(iter(repeats))), text, answers, table.sheet.name)
    if table.findings.settle(question, "once" if table.has("component") else None) == "each":
        return entries
    for row in repeats:
        table.leave_out(row, tr("Repeats the row above"))
    return {owner: [entry for entry in own if entry.row not in repeats] for owner, own in entries.items()}


def _is_merged(table: Table, row: int) -> bool:
    """Whether the row's order comes from a merged cell."""
    column = table.owner
    return column is not None and (row, column.index) in table.sheet.repeated


def _without_heading_rows(
    table: Table, owners: list[Record | None], written: list[str | None]
) -> tuple[list[Record | None], list[str | None]]:
    """An order may have a row to itself, with its steps below."""
    columns = [
        column for column in table.columns if column.meaning in ("step", "machine", "outside", *TIME_MEANINGS)
    ]
    kept = [
        at
        for at, row in enumerate(table.rows)
        if written[at] is None
        or at + 1 == len(owners)
        or owners[at + 1] is not owners[at]
        or any(table.cell(row, column) != "" for column in columns)
    ]
    table.rows = [table.rows[at] for at in kept]
    return [owners[at] for at in kept], [written[at] for at in kept]


def _are_alternatives(table: Table, entries: Entries, by_product: bool) -> bool:
    """Whether an order's rows are alternatives, not stages, in a table with no column of operations."""
    timed = ([entry for entry in own if entry.machine or entry.away] for own in entries.values())
    several = next((own for own in timed if own and own[0].row != own[-1].row), None)
    if several is None:
        return True
    machines = joined(entry.machine for entry in several[:4])
    text = tr(
        "There is no column of operations, so the rows for {machines} could be stages or alternatives.",
        machines=machines,
    )
    place = table.sheet.place(several[0].row, (table.column("machine") or table.columns[0]).index)
    answers = translated(LAYOUT_ANSWERS) | (
        {} if by_product else {EACH_ROW: tr("Neither: each row is an order")}
    )
    return (
        table.findings.settle(Question("columns", place, text, answers, table.sheet.name)) == "alternatives"
    )


def _without_steps(entries: list[Entry], are_alternatives: bool) -> list[tuple[str, list[Entry]]]:
    steps: dict[int, list[Entry]] = {}
    for entry in entries:
        steps.setdefault(0 if are_alternatives else entry.row, []).append(entry)
    return [(str(number), rows) for number, rows in enumerate(steps.values(), 1)]
