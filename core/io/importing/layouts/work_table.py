"""Getting a table of orders or routings ready: meanings that only the values or the neighbours can tell."""

import re

from core.io.importing.tables.body import keep_data_rows
from core.io.importing.tables.rivals import settle_rivals
from core.io.importing.tables.table import Column, Table
from core.io.importing.values.dates import is_date
from core.io.importing.values.ids import text_of
from core.io.importing.values.words import time_unit, word_key, word_keys

TIME_MEANINGS = ("duration", "per_piece", "rate")
ORDER_MEANINGS = ("quantity", "due", "due_time", "deadline", "release", "release_time", "weight", "priority")

_CLOCK_HEADERS = word_keys("time, zeit, uhrzeit, hora, time of day, heure, at, um, hour")
_MASS = re.compile(r"[0-9]\s*(kg|g|t|lbs?|oz)\b", re.IGNORECASE)


def prepare(table: Table, keys: tuple[str, ...], ignored: tuple[str, ...] = ()) -> None:
    """`keys` are the meanings that name things on this kind of sheet; it has no use for `ignored`."""
    _find_times_of_day(table)
    for column in table.columns:
        if column.meaning in ignored or (not column.is_chosen and _is_something_else(table, column)):
            column.meaning = None
    deadline = table.column("deadline")
    if deadline and not deadline.is_chosen and not table.has("due"):
        deadline.meaning = "due"  # On its own, it is the planner's word for the due date.
    for clock, day in (("due_time", "due"), ("release_time", "release")):
        if not table.has(day):
            _rename(table, clock, day)
    if table.has("weight") and not any(c.is_chosen for c in table.columns if c.meaning == "priority"):
        _rename(table, "priority", None)
    elif table.has("priority"):
        _rename(table, "weight", None)
    settle_rivals(table)
    keep_data_rows(table, [column for column in table.columns if column.meaning in keys])


def _rename(table: Table, meaning: str, to: str | None) -> None:
    for column in table.columns:
        if column.meaning == meaning:
            is_vague = to is not None and word_key(column.header.name) in _CLOCK_HEADERS | {"lieferzeit"}
            column.meaning = None if is_vague else to


def _find_times_of_day(table: Table) -> None:
    """A column "Time" that follows a date is its time of day, unless it is the only duration."""
    for day, clock in zip(table.columns, table.columns[1:], strict=False):
        if day.meaning not in ("due", "deadline", "release") or clock.is_chosen or clock.header.unit == "min":
            continue
        others = any(column.meaning in TIME_MEANINGS for column in table.columns if column is not clock)
        is_clock = word_key(clock.header.name) in _CLOCK_HEADERS or not clock.has_header
        holds_clocks = all(":" in text_of(cell) for cell in table.distinct(clock))
        if (
            is_clock
            and (holds_clocks or (clock.has_header and not clock.header.unit))
            and (others or not table.has("machine"))
        ):
            clock.meaning = "release_time" if day.meaning == "release" else "due_time"


def _is_something_else(table: Table, column: Column) -> bool:
    if column.meaning == "unit":
        texts = {text_of(cell) for cell in table.distinct(column)}
        return texts == {"m"} or not any(map(time_unit, texts))
    if column.meaning == "weight":
        return any(_MASS.search(text_of(cell)) for cell in table.distinct(column))
    if column.meaning == "rate":  # It may well be money.
        return column.header.unit is None and table.has("duration", "per_piece")
    if column.meaning in ("due", "release") and (column.header.rank or column.meaning == "release"):
        return not any(is_date(cell) or re.search("[0-9]", text_of(cell)) for cell in table.distinct(column))
    return (
        column.meaning == "due_time"
        and word_key(column.header.name) == "lieferzeit"
        and bool(column.header.unit)
    )
