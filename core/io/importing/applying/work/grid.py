"""A grid with a row for each order or product, and a column for each machine."""

import math
import re
from itertools import groupby

from core.cells.values.ids import text_of
from core.cells.values.words import time_unit
from core.io.importing.applying.draft import Draft, Record, Work
from core.io.importing.applying.records import filled_down
from core.io.importing.applying.work.operations import Entry, OperationBuilder
from core.io.importing.applying.work.order_keys import owner_names
from core.io.importing.applying.work.routings import LAYOUT_ANSWERS, read_owners, set_operations
from core.io.importing.applying.work.row_filters import keep_open_rows
from core.io.importing.applying.work.step_order import by_step
from core.io.importing.applying.work.work_times import read_column
from core.io.importing.phrase import phrase
from core.io.importing.questions import Question, translated
from core.io.importing.tables.body import total_reason
from core.io.importing.tables.columns import read_ids
from core.io.importing.tables.table import Column, Table
from core.io.importing.tables.times import size_of
from core.io.importing.tables.vocabulary import TIME_MEANINGS
from core.language import joined, marked, tr

Times = list[tuple[str, Work]]  # Of one row, each with its machine.


def read_grid(table: Table, draft: Draft, has_orders: bool) -> None:
    column = table.owner
    if not table.require("order", "product") or not table.require(*TIME_MEANINGS) or column is None:
        return
    machines = [machine for machine in table.columns if machine.meaning in TIME_MEANINGS]
    table.titles += [
        own.label
        for own in (table.columns[0], table.as_written.columns[0], column)
        if own not in machines and own.meaning not in TIME_MEANINGS
    ]
    by_product = column.meaning == "product" and has_orders
    filtered = keep_open_rows(table, (column.meaning or "",))
    _leave_out_sums(table, column, machines)
    written = owner_names(table, draft, column, filtered, by_product)
    step = table.column("step")
    names = filled_down(table, column, written) if step else written
    owners, varying = read_owners(table, draft, column, names, by_product)
    times = _options(table, draft, machines, by_product)
    are_stages = _are_stages(table, machines)
    entries: dict[Record, list[Entry]] = {}
    for row, owner, name, own in zip(table.rows, owners, read_ids(table, step), times, strict=True):
        if step and (name is None or not own):
            table.missing(
                row, step, tr("Enter the operation's number, and its time on at least one machine.")
            )
        elif owner is None:
            table.missing_name(row, column)
        elif owner in entries and not step:
            table.error(
                row,
                column,
                phrase(marked("'{value}' is also in row {row}."), row=owner.spot.row + 1),
                tr("Give each row its own name."),
            )
        elif own:
            found = (Entry(row, name or (on if are_stages else "1"), on, work) for on, work in own)
            entries.setdefault(owner, []).extend(found)
        elif not any((row, machine.index) in table.faulty for machine in machines):
            table.error(
                row,
                column,
                marked("'{value}' has no time on any machine."),
                tr("Enter one, or delete the row."),
            )
    builder = OperationBuilder(table, draft, varying)
    for owner, rows in entries.items():
        in_a_row = [(name or "", list(ways)) for name, ways in groupby(rows, key=lambda entry: entry.step)]
        set_operations(owner, builder.operations(owner, by_step(table, rows) if step else in_a_row), table)


def _leave_out_sums(table: Table, names: Column, machines: list[Column]) -> None:
    """A last row such as "Load", which adds up the others."""
    name = text_of(table.cell(table.rows[-1], names)) if len(table.rows) > 2 else ""
    if len(name) < 4 or re.search("[0-9]", name) or len(machines) < 2:
        return
    sizes = ([size_of(cell) for cell in table.cells(machine)] for machine in machines)
    if all(math.isclose(sum(above), last) for *above, last in sizes):
        table.drop({table.rows[-1]: total_reason()})


def _options(table: Table, draft: Draft, machines: list[Column], by_product: bool) -> list[Times]:
    options: list[Times] = [[] for _ in table.rows]
    seen = set()
    for count, column in enumerate(machines):
        draft.monitor(count / len(machines))
        name = draft.machine_names.add(_machine_name(column))
        if name in seen:
            table.error(
                table.header_row,
                column,
                marked("'{value}' is the header of two columns."),
                tr("Give each machine its own name."),
            )
        seen.add(name)
        for own, work in zip(options, read_column(table, column, by_product), strict=True):
            if work and any(work):
                own.append((name, work))
    draft.note_unit(machines[0])
    return options


def _are_stages(table: Table, machines: list[Column]) -> bool:
    columns = joined(map(_machine_name, machines[:6])) + (" …" if len(machines) > 6 else "")
    text, answers = (
        tr("The columns {columns} could be stages or alternatives.", columns=columns),
        translated(LAYOUT_ANSWERS),
    )
    if table.has("step"):  # They can only be alternatives, if they are machines at all.
        text = tr(
            "There is no machine column. The columns {columns} could be the machines for each step.",
            columns=columns,
        )
        answers = {"alternatives": answers["alternatives"]}
    elif len(machines) == 1:
        return False
    question = Question("columns", table.sheet.place(table.header_row), text, answers, table.sheet.name)
    return table.findings.settle(question) == "stages"


def _machine_name(column: Column) -> str:
    """The header without its unit, but with other brackets, as in "Saw (old)"."""
    header = column.header
    if not header.name or not header.unit or header.remark:
        return column.label
    name, _, last = header.name.rpartition(" ")
    return name if name and header.name == column.label and time_unit(last) else header.name
