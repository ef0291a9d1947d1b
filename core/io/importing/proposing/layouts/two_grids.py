"""A job shop as two grids of one shape: the machine of each operation, and its time."""

import re

from core.cells.values.durations import is_duration
from core.cells.values.ids import text_of
from core.cells.values.words import name_key, word_key, words_of
from core.io.importing.evidence import because
from core.io.importing.proposing.building import extended, new_column
from core.io.importing.steps import LookUp, Rename, Replace, StackColumns, Step, Unpivot
from core.io.importing.tables.headers import Header, read_header, titles_with_name, unit_in_titles
from core.io.importing.tables.table import Column, Table
from core.io.importing.tables.vocabulary import WORK
from core.io.importing.words import phrase_keys
from core.language import tr

_MACHINE_SHEETS = (
    phrase_keys("sheets", "machines") | phrase_keys("work", "machine") | {"sequence", "route", "routes"}
)


def have_one_shape(one: Table, other: Table) -> bool:
    """The same names down the side, and as many columns, none of them a known one."""
    if len(one.columns) != len(other.columns) or len(one.columns) < 3 or len(one.rows) != len(other.rows):
        return False
    if any(sum(bool(column.meaning) for column in table.columns[1:]) > 1 for table in (one, other)):
        return False
    return len(one.rows) > 1 and one.keys(one.columns[0]) == other.keys(other.columns[0])


def holds_numbers(table: Table) -> bool:
    cells = {cell for column in table.columns[1:] for cell in table.distinct(column)}
    return bool(cells) and sum(map(is_duration, cells)) >= 0.9 * len(cells)


def may_hold_machines(table: Table) -> bool:
    """A few names, or the numbers from 0 or 1 on."""
    keys = set().union(*map(table.keys, table.columns[1:]))
    if keys == {"0", "1"} and len(table.columns) > 3:  # Ticks.
        return False
    if keys and all(key.isdecimal() for key in keys):
        return max(map(int, keys)) <= len(keys) + 1 and len(keys) <= 3 * len(table.columns)
    return 1 < len(keys) <= 3 * len(table.columns) and not any(map(is_duration, keys))


def says_machines(table: Table) -> bool:
    titles = (*table.titles, table.sheet.name)
    words = {word_key(word) for title in titles for word in words_of(title)}
    is_timed = unit_in_titles(titles) or any(WORK.ranks.get(word, ("",))[0] == "duration" for word in words)
    return not holds_numbers(table) or (not is_timed and not _MACHINE_SHEETS.isdisjoint(words))


def from_two_grids(machines: Table, times: Table) -> tuple[Table, Table]:
    """Each grid as a list, and the first with its times looked up in the second."""
    by_machine = _columns_by_machine(machines, times)
    evidence = because("likely", "two_grids", sheet=machines.sheet.name, other_sheet=times.sheet.name)
    corner, first = times.columns[0], times.columns[1]
    owner = "product" if "product" in (corner.meaning, machines.columns[0].meaning) else "order"
    titles = titles_with_name(times.titles, times.sheet.name, bool(times.sheet.separator))
    unit = first.header.unit or read_header(corner.label, WORK).unit or unit_in_titles(titles)

    def stacked(table: Table, into: str) -> list[Step]:
        groups = tuple((column.label,) for column in table.columns[1:])
        return [
            Rename(table.columns[0].label, owner.capitalize()),
            StackColumns(groups, (into,), "Operation", keep_rows=True),
        ]

    steps = stacked(times, "Time")
    if by_machine:
        spelt = tuple(
            (column.label, name) for name, column in by_machine.items() if name_key(column.label) != name
        )
        steps[1] = Unpivot((owner.capitalize(),), "Machine", "Time", others=True)
        steps += [Replace("Machine", spelt)] if spelt else []
    times = extended(times, steps, evidence)
    keys = (owner.capitalize(), "Machine" if by_machine else "Operation")
    look_up = LookUp(times.sheet.name, tuple(zip(keys, keys, strict=True)), ("Time",))
    new = {
        owner.capitalize(): new_column(owner),
        "Operation": new_column("step"),
        "Machine": new_column("machine"),
    }
    new["Time"] = new_column("duration", Header(unit=unit))
    return extended(machines, [*stacked(machines, "Machine"), look_up], evidence, new, [times]), times


def _columns_by_machine(machines: Table, times: Table) -> dict[str, Column]:
    """The column of times for each machine. Empty if the times are in route order, as the machines are."""
    names = set().union(*map(machines.keys, machines.columns[1:]))
    columns = {name_key(column.header.name or column.label): column for column in times.columns[1:]}
    if names <= columns.keys() and not all(map(str.isdecimal, names)):
        return columns
    numbered = {re.sub("[^0-9]", "", key): column for key, column in columns.items()}
    stem = read_header(re.sub("[0-9]", "", text_of(times.columns[1].label)), WORK)
    if not names <= numbered.keys() or (stem.meaning != "machine" and word_key(stem.name) != "m"):
        return {}
    text = tr(
        "'{column}' could be the time on that machine, or of the first operation.",
        column=times.columns[1].label,
    )
    answers = {"by-machine": tr("The time on that machine"), "by-step": tr("The time of the first operation")}
    question = times.question("grid_times", times.columns[1], text, answers)
    return numbered if times.findings.settle(question) == "by-machine" else {}
