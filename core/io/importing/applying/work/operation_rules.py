"""The columns of a routing that give an operation its name and its rules."""

from collections.abc import Sequence
from typing import Any

from core.cells.values.cell import Cell
from core.cells.values.ids import text_of
from core.cells.values.words import BadValue
from core.io.importing.applying.draft import POOL, Draft
from core.io.importing.applying.records import extra_value, varies
from core.io.importing.applying.rules import percent_or_number, read_rule
from core.io.importing.applying.work.machine_lists import parts_of_list
from core.io.importing.options import UNUSED
from core.io.importing.tables.columns import decimal_mark, read_ids, read_numbers
from core.io.importing.tables.rows import key_of_cell
from core.io.importing.tables.rule_columns import OPERATION_RULES
from core.io.importing.tables.table import Column, Table
from core.io.importing.tables.times import read_durations
from core.language import marked, tr
from core.model.time import whole_seconds

Fields = dict[str, Any]  # Of an `Operation`.


def names_operations(table: Table) -> bool:
    """Whether its predecessors are operations, and not orders."""
    step, after = table.column("step"), table.column("after")
    if step is None or after is None:
        return False
    named = named_keys(table, after)
    return bool(named) and 2 * len(named & operation_keys(table, step)) >= len(named)


def named_keys(table: Table, column: Column) -> set[str]:
    return {key_of_cell(part).lstrip("0") for cell in table.distinct(column) for part in references(cell)}


def operation_keys(table: Table, step: Column) -> set[str]:
    """The keys of the table's operation numbers and names. Numbers in rows that are left out count too."""
    steps = {key_of_cell(row[step.index]).lstrip("0") for row in table.sheet.rows}
    return steps | {key for column in table.columns if column.meaning == "name" for key in table.keys(column)}


def references(cell: Cell) -> list[str]:
    """The names in a cell of predecessors, tools or people."""
    parts = [name for part in parts_of_list(text_of(cell)) for name in part.replace("+", "&").split("&")]
    parts = [word for part in parts for word in (part.split() if part.replace(" ", "").isdigit() else [part])]
    return [name for part in parts if (name := part.strip()) and name.lower() not in ("-", "none")]


def read_operation_fields(table: Table, draft: Draft) -> dict[int, Fields]:
    """The operation's fields in each row. People, tools and materials still have their names as written."""
    fields: dict[int, Fields] = {row: {} for row in table.rows}

    def add(name: str, values: Sequence[object]) -> None:
        for row, value in zip(table.rows, values, strict=True):
            if isinstance(value, dict):
                fields[row][name] = fields[row].get(name, {}) | value
            elif value is not None:
                fields[row][name] = value

    for column in table.columns:
        meaning = _overlap_meaning(table, column) if column.meaning == "overlap" else column.meaning
        if meaning == "name":
            add("name", table.parsed(column, lambda cell: " ".join(text_of(cell).split())))
        elif meaning in OPERATION_RULES:
            add(OPERATION_RULES[meaning].name.partition(".")[2], read_rule(table, column))
        elif meaning == "step_family":
            add("family", read_ids(table, column, draft.family_names))
        elif meaning in ("send_ahead", "pieces", "load"):
            add(
                "load" if meaning == "load" else "send_ahead",
                [n or None for n in read_numbers(table, column)],
            )
        elif meaning in ("send_ahead_share", "done", "shared") and column.meaning != "done":
            add("send_ahead_share", _shares(table, column, is_shared=meaning == "shared"))
        elif meaning == "max_wait":
            add(
                "max_wait_after",
                [None if s is None else whole_seconds(s) for s in read_durations(table, column)],
            )
        elif meaning == "attribute" and varies(
            table, column, [draft.row_owners[table][r] for r in table.rows]
        ):
            name = column.header.name or column.label
            add(
                "attributes",
                [None if v is None else {name: v} for v in table.parsed(column, extra_value, text_of)],
            )
        elif meaning == "component" and table.has("usage"):
            amounts = zip(read_ids(table, column), read_numbers(table, table.column("usage")), strict=True)
            add("consumes", [{name: amount} if name and amount else None for name, amount in amounts])
    if table.has("skill", "tool", "operators"):
        add("needs", _needs(table))
        draft.needed |= dict.fromkeys(name for own in fields.values() for name in own.get("needs", ()))
    draft.has_components |= any("consumes" in own for own in fields.values())
    return fields


def _needs(table: Table) -> list[dict[str, float] | None]:
    skill, tool = table.column("skill"), table.column("tool")
    needs: list[dict[str, float] | None] = []
    for row, count in zip(table.rows, read_numbers(table, table.column("operators")), strict=True):
        who, what = (text_of(table.cell(row, column)) for column in (skill, tool))
        own = {who or POOL: 1 if count is None else count} if (who and count != 0) or count else {}
        needs.append((own | {what: 1} if what else own) or None)
    return needs


def _overlap_meaning(table: Table, column: Column) -> str:
    """ERP systems differ: an overlap of 80 % lets the next operation start after 80 %, or after 20 %."""
    answers = {
        "done": tr("The percentage that is done when the next operation may start"),
        "shared": tr("The percentage of the time in which both operations run together"),
    }
    if "%" not in column.label + "".join(map(text_of, table.distinct(column))):
        answers["pieces"] = tr("The pieces that are done when the next operation may start")
    if all(not text_of(cell).strip("0.,% ") for cell in table.distinct(column)):
        return "done"
    text = tr("What does the number under '{column}' count?", column=column.label)
    note = tr("'{column}' is not used, so no operations overlap.", column=column.label)
    note = table.findings.remedy(note, f"{note} Say what it counts with --overlap.")
    answers[UNUSED] = tr("Do not use it")
    return table.findings.offer(table.question("overlap", column, text, answers), UNUSED, note)


def _shares(table: Table, column: Column, is_shared: bool) -> list[float | None]:
    """Excel keeps 25 % as 0.25."""
    mark = decimal_mark(table, column)

    def read(cell: Cell) -> float:
        number = percent_or_number(cell, mark)
        if number > 100:
            raise BadValue(marked("'{value}' is more than 100 %."), marked("Enter a percentage such as 25."))
        return number

    numbers = table.parsed(column, read)
    are_fractions = max(filter(None, numbers), default=0) <= 1 and "%" not in "".join(
        map(text_of, table.distinct(column))
    )
    shares = [number and (number if are_fractions else number / 100) for number in numbers]
    shares = [max(round(1 - share, 9), 0.01) if share and is_shared else share for share in shares]
    return [share if share and share < 1 else None for share in shares]
