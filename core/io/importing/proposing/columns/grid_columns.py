"""Columns of a grid that hold numbers, and may yet be no machines."""

import re
from statistics import median

from core.cells.values.durations import is_duration, needs_unit
from core.io.importing.options import UNUSED
from core.io.importing.proposing.columns.values import PROCESSES, Profile
from core.io.importing.proposing.layouts.grid import looks_like_machine, may_be_machine
from core.io.importing.questions import Question
from core.io.importing.tables.table import Column, Table
from core.io.importing.tables.times import size_of
from core.io.importing.tables.vocabulary import TIME_MEANINGS
from core.language import tr

_ODD_TIMES, _ABSURD_TIMES = 8, 50  # A first stage, such as fermenting, may well take ten times as long.


def settle_machine_columns(table: Table) -> None:
    _ask_about_other_columns(table)
    _pass_over_properties(table)
    _ask_about_odd_sizes(table)


def _ask_about_other_columns(table: Table) -> None:
    """Ask about columns of numbers that are not taken for machines, since their headers may mislead."""
    for column in table.free_columns:
        are_times = set(map(is_duration, table.distinct(column)))
        if are_times == {True, False} and may_be_machine(column):  # Remarks, or times that are still to come.
            text = tr(
                "'{column}' holds both times and text, so it may or may not be a machine.",
                column=column.label,
            )
            table.findings.ask(_machine_question(table, column, text))
        elif True in are_times and table.findings.has_planner:
            text = tr("'{column}' holds numbers. Is it a machine?", column=column.label)
            table.findings.ask(_machine_question(table, column, text))


def _pass_over_properties(table: Table) -> None:
    """Do not take properties of the work for machines.

    They stand before the clear machines, and lack their unit or have numbers of quite another size.
    """
    columns = [column for column in table.columns if column.meaning in TIME_MEANINGS]
    plain = [c for c in columns if c.header.unit or c.is_chosen or looks_like_machine(table, c)]
    if len(plain) < 2:
        return
    have_units = all(column.header.unit for column in plain) and not table.findings.answer(
        "unit", table.sheet.name
    )
    usual = median(_usual_size(table, column) for column in plain)
    for column in columns[: columns.index(plain[0])]:
        size = _usual_size(table, column)
        is_odd = size and usual and not 1 / _ABSURD_TIMES < size / usual < _ABSURD_TIMES
        if not all(map(needs_unit, table.distinct(column))):
            continue
        is_count = _is_a_count(table, column) and not any(_is_a_count(table, other) for other in plain)
        if have_units or is_odd or (is_count and _stands_by_a_property(table, column)):
            column.meaning = None
            text = tr(
                "'{column}' is taken for a property of the work, and not for a machine.", column=column.label
            )
            table.findings.offer(_machine_question(table, column, text, has_guess=True), UNUSED, text)
        elif is_count:
            text = tr("'{column}' may count something, or be a machine.", column=column.label)
            table.findings.ask(_machine_question(table, column, text))


def _is_a_count(table: Table, column: Column) -> bool:
    """Whole numbers under a plural, such as "Rivets", unless it may name machines, as "Rollers" may."""
    own = Profile(table, column)
    word = own.words[-1] if own.words else ""
    is_plural = bool(re.fullmatch("[a-z]{2,}[^siu]s", word)) and not word.endswith(("ers", "ors", "ings"))
    return is_plural and own.are_whole and not own.names_machines and word[:-1] not in PROCESSES


def _stands_by_a_property(table: Table, column: Column) -> bool:
    beside = (other for other in table.columns if abs(other.index - column.index) == 1)
    return any(other.meaning is None and Profile(table, other).numbers for other in beside)


def _usual_size(table: Table, column: Column) -> float:
    return median([size for size in map(size_of, table.cells(column)[:200]) if size] or [0])


def _machine_question(table: Table, column: Column, text: str, has_guess: bool = False) -> Question:
    like = next((own.meaning for own in table.columns if own.meaning in TIME_MEANINGS), None) or "duration"
    answers = {UNUSED: tr("It is not a machine"), like: tr("It is a machine")}
    if table.findings.has_planner and not table.has("quantity"):
        answers["quantity"] = tr("It is the quantity")
    return table.question("meaning", column, text, answers, has_guess)


def _ask_about_odd_sizes(table: Table) -> None:
    """Numbers far larger or smaller than the machines' times may be a weight, a count or a thickness."""
    columns = [column for column in table.columns if column.meaning in TIME_MEANINGS]
    sizes = {column: _usual_size(table, column) for column in columns}
    for column in columns:
        others = [
            size
            for c, size in sizes.items()
            if c is not column and size and c.header.unit == column.header.unit
        ]
        if len(others) < 2 or not sizes[column] or column.is_chosen or looks_like_machine(table, column):
            continue
        if not 1 / _ODD_TIMES < sizes[column] / median(others) < _ODD_TIMES and all(
            map(needs_unit, table.distinct(column))
        ):
            text = tr(
                "The numbers under '{column}' are far from the others. Is it a machine?", column=column.label
            )
            table.findings.ask(_machine_question(table, column, text))
