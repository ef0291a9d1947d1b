"""A column as lengths of time, rates, or moments, and the question of its unit."""

import re
from datetime import date, time, timedelta
from functools import lru_cache

from core.cells.values.cell import Cell
from core.cells.values.dates import is_date
from core.cells.values.durations import (
    exact_duration_text,
    is_duration,
    is_short_clock,
    needs_unit,
    read_duration,
)
from core.cells.values.ids import is_nothing, text_of
from core.cells.values.numbers import read_number
from core.cells.values.words import UNIT_NAMES, BadValue, time_unit, unaccented
from core.io.importing.options import Choice
from core.io.importing.questions import Question, translated
from core.io.importing.tables.columns import (
    date_number,
    decimal_mark,
    plain_number,
    read_dates,
    without_pieces,
)
from core.io.importing.tables.header_words import PIECES
from core.io.importing.tables.headers import titles_with_name, unit_in_titles
from core.io.importing.tables.table import Column, Table
from core.language import marked, tr, unit_text
from core.model.time import SECONDS_PER

When = date | timedelta  # A date, with or without a time of day, or a time since the plan's start.

CLOCK_NAMES = {"h:mm": marked("hours and minutes"), "m:ss": marked("minutes and seconds")}
_RATE_NAMES = {
    "min": marked("pieces per minute"),
    "h": marked("pieces per hour"),
    "s": marked("pieces per second"),
    "d": marked("pieces per day"),
}
_PER = re.compile(r"\s*/\s*|\s+(?:per|pro|je|por)\s+")
_FIRST_PART = {"h:mm": "h", "m:ss": "min"}


def read_durations(table: Table, column: Column | None) -> list[float | None]:
    """The column's lengths of time, in seconds."""
    if column is None:
        return [None] * len(table.rows)
    mark, clock = decimal_mark(table, column), _clock_unit(table, column)
    column.clock = "h:mm" if clock == "h" else "m:ss"
    is_per_piece, pieces = column.meaning == "per_piece", column.header.pieces or 1

    def shown(seconds: float) -> str:
        duration = exact_duration_text(seconds)
        if not is_per_piece:
            return duration
        if pieces == 1:
            return tr("{duration} per piece", duration=duration)
        return tr("{duration} per {number} pieces", duration=duration, number=plain_number(pieces))

    def read(part: Table, unit: str | None) -> list[float | None]:
        bare = unit or (_unit(part, column) if any(map(needs_unit, part.distinct(column))) else "h")
        return part.parsed(
            column,
            lambda cell: read_duration(without_per_piece(cell) if is_per_piece else cell, bare, mark, clock),
            shown,
        )

    if (row_units := _row_units(table, column)) is None:
        return read(table, None)
    values: dict[int, float | None] = {}
    for unit in dict.fromkeys(row_units):
        part = table.only(row for row, own in zip(table.rows, row_units, strict=True) if own == unit)
        values.update(zip(part.rows, read(part, unit), strict=True))
    return [values[row] for row in table.rows]


def read_rates(table: Table, column: Column) -> list[float | None]:
    """The column's rates, such as pieces per hour, as seconds for a piece. A rate of 0 gives 0."""
    mark = decimal_mark(table, column)
    is_bare = any(needs_unit(without_pieces(cell)) for cell in table.distinct(column))
    usual = _unit(table, column) if is_bare else "h"

    def read(cell: Cell) -> tuple[float, str]:
        pieces, time = _per(cell)
        unit = time_unit(time) if time else usual
        if unit not in SECONDS_PER:
            raise BadValue(marked("'{value}' is not a rate."), marked("Enter one such as 200 pcs/h."))
        return read_number(without_pieces(pieces), mark), unit

    rates = table.parsed(
        column,
        read,
        lambda rate: tr("{number} pieces per {unit}", number=plain_number(rate[0]), unit=unit_text(rate[1])),
    )
    return [rate and (rate[0] and SECONDS_PER[rate[1]] / rate[0]) for rate in rates]


def without_per_piece(cell: Cell) -> Cell:
    """The "3 min" in "3 min/pc"."""
    time, piece = _per(cell)
    return time if unaccented(piece).rstrip(".") in PIECES else cell


def _per(cell: Cell) -> tuple[Cell, str]:
    parts = _PER.split(cell[:100]) if isinstance(cell, str) else ()
    return (parts[0], parts[1]) if len(parts) == 2 else (cell, "")


def read_moments(table: Table, column: Column | None, clock: Column | None = None) -> list[When | None]:
    """Dates, or times since the plan's start if the column holds those."""
    if column is None or not _holds_lengths(table, column):
        return list(read_dates(table, column, clock))
    lengths = read_durations(table, column)
    for row in table.rows[: len(table.shown)]:
        if (row, column.index) in table.shown:
            # Translators: The start of the plan.
            table.shown[row, column.index] = tr(
                "{duration} after the start", duration=table.shown[row, column.index]
            )
    return [None if seconds is None else timedelta(seconds=seconds) for seconds in lengths]


def _holds_lengths(table: Table, column: Column) -> bool:
    cells = table.distinct(column)
    has_unit = bool(column.header.unit or table.chosen("unit", column))
    if any(is_date(cell) or (date_number(cell) and not has_unit) for cell in cells):
        return False
    if not has_unit and all(map(_could_be_time_of_day, cells)):
        return False
    return any(map(is_duration, cells))


def _could_be_time_of_day(cell: Cell) -> bool:
    is_clock = isinstance(cell, time | timedelta) or (isinstance(cell, str) and ":" in cell)
    return is_clock and is_duration(cell) and read_duration(cell, "h", "point") < SECONDS_PER["d"]


def _said_unit(table: Table, column: Column) -> str | None:
    shared = table.findings.chosen("unit", table.sheet.name) if table.is_grid else None
    said = table.chosen("unit", column) or shared
    return said if said in CLOCK_NAMES else time_unit(said or "")


def _unit(table: Table, column: Column) -> str:
    said, written = _said_unit(table, column), column.header.unit
    label = None if table.is_grid else column.label
    unit = said if said in SECONDS_PER else written if written in SECONDS_PER else None
    if unit is None and not column.header.remark and column.meaning not in ("due", "deadline", "release"):
        titles = titles_with_name(table.titles, table.sheet.name, bool(table.sheet.separator))
        unit = unit_in_titles(titles) if column.meaning != "rate" else None
        table.findings.shown_by_file += [Choice("unit", unit, table.sheet.name, label)] if unit else []
    if unit is None:
        row = next(row for row in table.rows if needs_unit(table.cell(row, column)) or row == table.rows[-1])
        value = text_of(table.cell(row, column))
        text = tr("'{value}' has no unit of time, nor has '{column}'.", value=value, column=column.label)
        if table.is_grid:
            text = tr("'{value}' has no unit of time.", value=value)
        is_rate = column.meaning == "rate"
        answers = translated(_RATE_NAMES if is_rate else UNIT_NAMES)
        place = table.sheet.place(row, column.index)
        unit = table.findings.fallback("unit") if said in CLOCK_NAMES else None
        question = Question("unit", place, text, answers, table.sheet.name, label, is_time_unit=not is_rate)
        unit = unit or table.findings.settle(question)
    column.unit = unit
    return unit


def _clock_unit(table: Table, column: Column) -> str:
    """1:30 is an hour and a half, unless the column is in minutes or seconds, or for one piece."""
    said = _said_unit(table, column)
    unit = said or column.header.unit
    if unit in _FIRST_PART:
        return _FIRST_PART[unit]
    if said:
        return "min" if said in ("min", "s") else "h"
    is_small = unit in ("min", "s") or (unit is None and column.meaning == "per_piece")
    if not is_small or not any(map(is_short_clock, table.distinct(column))):
        return "h"
    row = next(row for row in table.rows if is_short_clock(table.cell(row, column)))
    text = tr(
        "'{text}' under '{column}' could be h:mm or m:ss.", text=table.cell(row, column), column=column.label
    )
    place = table.sheet.place(row, column.index)
    return _FIRST_PART[
        table.findings.settle(
            Question("unit", place, text, translated(CLOCK_NAMES), table.sheet.name, column.label)
        )
    ]


def _row_units(table: Table, column: Column) -> list[str | None] | None:
    """Each row's unit, if a column gives them."""
    every = [other for other in table.columns if other.meaning == "unit"]
    units = next((other for other in every if other.index == column.index + 1), None)
    if units is None and len(every) == 1 and column.meaning in ("duration", "per_piece"):
        units = every[0]
    if units is None or column.header.unit or _said_unit(table, column):
        return None
    return [time_unit(text_of(cell)) for cell in table.cells(units)]


def is_in_days(text: str) -> bool:
    return time_unit(re.sub("[0-9.,]", "", text)) == "d"


def is_above_0(cell: Cell) -> bool:
    """Whether the cell holds a time above 0, or a text that is not a time."""
    return not is_nothing(cell) and (not is_duration(cell) or read_duration(cell, "s", "point") > 0)


@lru_cache(maxsize=65_536, typed=True)
def size_of(cell: Cell) -> float:
    """A number for comparing cells of one form, before their unit is known."""
    return read_duration(cell, "s", "point") if is_duration(cell) else 0
