"""Changeover times in cells, where "never" forbids the changeover and a dash may."""

import re
from collections.abc import Collection

from core.cells.time_kinds import NEVER
from core.cells.values.durations import is_duration
from core.cells.values.ids import is_nothing, text_of
from core.io.importing.questions import Question
from core.io.importing.tables.table import Column, Table
from core.io.importing.tables.times import read_durations
from core.io.importing.words import phrase_keys, word_key
from core.language import tr, tr_as
from core.model.time import whole_seconds

_FORBIDDEN = phrase_keys("values", "never")
_CROSSES = re.compile(r"[xX×*/\\.]+")


def read_changeover_times(
    table: Table, column: Column | None, same: Collection[int] = ()
) -> list[float | None]:
    """Each row's changeover in seconds, NEVER if it is forbidden, or None if it is not given.

    The rows in `same` lead from a thing to itself, and a cross there means nothing.
    """
    if column is None:
        return [None] * len(table.rows)
    words = {cell for cell in set(table.cells(column)) if isinstance(cell, str) and not is_duration(cell)}
    signs: dict[int, float | None] = {}
    if words - {""}:
        for row, cell in zip(table.rows, table.cells(column), strict=True):
            if cell not in words or cell == "":
                continue
            if word_key(text_of(cell)) in _FORBIDDEN:
                signs[row] = NEVER
            elif row in same and (is_nothing(cell) or _CROSSES.fullmatch(text_of(cell))):
                signs[row] = None
            elif is_nothing(cell):
                signs[row] = NEVER if _dash_forbids(table, row, column) else 0
    timed = table.only(row for row in table.rows if row not in signs)
    times = dict(zip(timed.rows, read_durations(timed, column), strict=True))
    table.shown |= {
        (row, column.index): tr_as("a changeover that is forbidden", "never")
        for row, time in signs.items()
        if time == NEVER
    }
    return [signs.get(row, times.get(row)) for row in table.rows]


def seconds_or_never(seconds: float) -> int | None:
    """A changeover as the model holds it: whole seconds, or None if it is forbidden."""
    return None if seconds == NEVER else whole_seconds(seconds)


def _dash_forbids(table: Table, row: int, column: Column) -> bool:
    sheet = table.sheet
    text = tr("What does '{text}' mean among these changeover times?", text=table.cell(row, column))
    answers = {"no-time": tr("The changeover takes no time"), "never": tr("This changeover is not allowed")}
    note = table.findings.remedy(
        tr("A dash on '{sheet}' is a changeover of no time.", sheet=sheet.name),
        f"A dash on '{sheet.name}' is a changeover of no time. If it forbids one, use --dashes never.",
    )
    question = Question("dashes", sheet.place(row, column.index), text, answers, sheet.name)
    return table.findings.offer(question, "no-time", note) == "never"
