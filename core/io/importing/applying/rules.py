"""Reading the columns of the newer shop rules, each by the kind of its field."""

from collections.abc import Sequence
from typing import Any

from msgspec.structs import replace

from core.cells.values.cell import Cell
from core.cells.values.ids import text_of
from core.cells.values.numbers import read_number
from core.cells.values.weekdays import read_tick
from core.cells.values.words import BadValue, word_key
from core.io.importing.applying.draft import Draft
from core.io.importing.applying.work.statuses import tick_of
from core.io.importing.tables.columns import decimal_mark, plain_number, read_ids, read_numbers, tick_text
from core.io.importing.tables.rule_columns import MACHINE_RULES, RULES
from core.io.importing.tables.table import Column, Table
from core.io.importing.tables.times import read_durations, size_of
from core.io.importing.words import phrase_keys
from core.language import joined, marked, tr
from core.model import Machine, Operation, ShopProblem
from core.model.features.entry import Field
from core.model.shop import Cleaning
from core.model.time import whole_seconds

_MOST_AS_FACTOR = 3  # An efficiency of 1.2 is 120 %.
_SMALL_SHARE = 0.1  # A scrap rate below this is a fraction: nobody plans for 0.05 %.


def read_rule(table: Table, column: Column) -> Sequence[Any]:
    """Each row's value for the rule's field, or None."""
    field = RULES[column.meaning or ""]
    if field.kind in ("factor", "percent"):
        return _read_shares(table, column)
    if field.kind == "duration":
        return [whole_seconds(seconds) if seconds else None for seconds in read_durations(table, column)]
    if field.kind == "whole":
        numbers = read_numbers(table, column)
        for row in (row for row, number in zip(table.rows, numbers, strict=True) if number and number % 1):
            table.error(row, column, marked("'{value}' is not a whole number."), tr("Enter one such as 2."))
        return [int(number) if number else None for number in numbers]
    if field.kind == "flag":
        return table.parsed(column, read_tick, tick_text)
    if field.kind == "choice":
        return table.parsed(
            column, lambda cell: read_choice(cell, field), lambda own: tr(field.choices.get(own or "", ""))
        )
    return read_ids(table, column)


def read_choice(cell: Cell, field: Field) -> str | None:
    key = word_key(text_of(cell))
    for value, label in field.choices.items():
        if key in (word_key(value), word_key(label), *phrase_keys("values", value)):
            return value
    if tick_of(cell) is False:
        return None
    raise BadValue(
        marked("'{value}' is not known here."),
        marked("Enter one of these: {choices}."),
        choices=joined(field.choices.values()),
    )


def percent_or_number(cell: Cell, mark: str) -> float:
    return read_number(cell.removesuffix("%").strip() if isinstance(cell, str) else cell, mark)


def _read_shares(table: Table, column: Column) -> list[float | None]:
    """A scrap rate gives the yield. Excel keeps 85 % as 0.85, and other programs write 85."""
    mark, is_scrap = decimal_mark(table, column), column.meaning == "scrap"
    bare = [size_of(cell) for cell in table.distinct(column) if "%" not in text_of(cell)]
    scale = 1 if _are_fractions(table, column, max(bare, default=0)) else 100

    is_factor = RULES[column.meaning or ""].kind == "factor"

    def read(cell: Cell) -> float:
        is_bare = "%" not in text_of(cell)
        share = percent_or_number(cell, mark) / (scale if is_bare else 100)
        if is_factor and is_bare and scale == 100 and 0 < share <= 0.01:
            raise BadValue(
                marked("'{value}' is a fraction among percentages."),
                marked("Write all of them alike, as in 90 %."),
            )
        if is_factor and not 0 < share <= (1 if column.meaning == "yield" else _MOST_AS_FACTOR):
            raise BadValue(
                marked("'{value}' is not a usable percentage."),
                marked("Enter one such as 90 %, or empty the cell for 100 %."),
            )
        if is_scrap and share >= 1:
            raise BadValue(
                marked("'{value}' would leave no good pieces."), marked("Enter a percentage such as 5 %.")
            )
        return share

    shares = table.parsed(column, read, lambda share: f"{plain_number(100 * share)} %")
    return [None if share is None else round(1 - share if is_scrap else share, 9) for share in shares]


def _are_fractions(table: Table, column: Column, largest: float) -> bool:
    if RULES[column.meaning or ""].kind == "factor":
        return largest <= _MOST_AS_FACTOR
    if largest == 0:
        return False
    text = tr("How much is the {number} under '{column}'?", number=plain_number(largest), column=column.label)
    answers = {"fractions": f"{plain_number(100 * largest)} %", "percent": f"{plain_number(largest)} %"}
    question = table.question("shares", column, text, answers)
    evident = "percent" if largest >= 1 else None
    if largest < _SMALL_SHARE and not table.findings.earlier("shares", table.sheet.name, column.label):
        evident = "fractions"
    return table.findings.settle(question, evident) == "fractions"


def with_machine_rules(problem: ShopProblem, draft: Draft) -> ShopProblem:
    """Lines and tanks are listed with the machines, but their rules are the operations'."""
    machines = tuple(_with_own_rules(machine, draft) for machine in problem.machines)
    lines = {machine.id: machine.line for machine in machines if machine.line}
    tanks = {name for name, record in draft.machines.items() if record.values.get("tank")}
    if base := draft.base:  # Today's files may lack the sheet of machines.
        said = {choice.value for choice in draft.findings.choices if choice.topic == "meaning"}
        lines = {own.id: own.line for own in base.machines if own.line and "line" in said} | lines
        tanks = tanks or (_tanks_of(base) if "tank" in said else tanks)
    if not tanks and not lines:
        return replace(problem, machines=machines)
    says_where = any(table.has("same_line") for table in draft.row_owners)

    def lines_of(operation: Operation) -> set[str | None]:
        return {lines.get(option.machine) for option in operation.options}

    def with_rules(routing: tuple[Operation, ...]) -> tuple[Operation, ...]:
        by_id, changed = {own.id: own for own in routing}, []
        for at, own in enumerate(routing):
            leaders = routing[:at][-1:] if own.after is None else [by_id[name] for name in own.after]
            shared = lines_of(own).intersection(*map(lines_of, leaders)) - {None}
            is_bound = bool(leaders and shared) and not says_where
            is_in_a_tank = any(option.machine in tanks for option in own.options)
            holds = own.holds_machine or ("until_end" if is_in_a_tank else None)
            changed.append(replace(own, same_line=own.same_line or is_bound, holds_machine=holds))
        return tuple(changed)

    return replace(
        problem,
        machines=machines,
        jobs=tuple(replace(job, operations=with_rules(job.operations)) for job in problem.jobs),
        products=tuple(replace(own, operations=with_rules(own.operations)) for own in problem.products),
    )


def _tanks_of(problem: ShopProblem) -> set[str]:
    operations = (own for job in problem.jobs for own in problem.operations_of(job))
    return {
        option.machine for own in operations if own.holds_machine == "until_end" for option in own.options
    }


def _with_own_rules(machine: Machine, draft: Draft) -> Machine:
    record = draft.machines.get(machine.id)
    if record is None:
        return machine
    own: dict[str, Any] = {}
    cleaning: dict[str, Any] = {}
    for meaning in record.values.keys() & MACHINE_RULES.keys() - {"tank"}:
        *path, name = MACHINE_RULES[meaning].name.split(".")
        (cleaning if "cleaning" in path else own)[name] = record.values[meaning]
    limits = [f"cleaning_{name}" for name in ("after_operations", "after_work") if name in cleaning]
    if limits and "time" in cleaning:
        own["cleaning"] = Cleaning(**cleaning)
    elif limits:
        record.spots[limits[0]].error(
            marked("'{value}' has no cleaning time beside it."), tr("Enter how long one cleaning takes.")
        )
    elif "time" in cleaning:
        remedy = tr("Enter after how many batches, or after how much work, the machine is cleaned.")
        record.spots["cleaning_time"].error(
            marked("'{value}' is a cleaning time, but nothing says when to clean."), remedy
        )
    return replace(machine, **own)
