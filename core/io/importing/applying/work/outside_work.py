"""Time that an order spends at a supplier, or waiting, as a routing's rows give it."""

from typing import NamedTuple

from core.cells.values.cell import Cell
from core.cells.values.ids import is_nothing, text_of
from core.io.importing.applying.work.statuses import tick_of
from core.io.importing.options import YES
from core.io.importing.tables.headers import means_working_days
from core.io.importing.tables.table import Column, Table
from core.io.importing.tables.times import is_above_0, read_durations
from core.io.importing.tables.vocabulary import TIME_MEANINGS

OUTSIDE, WAITING = "Outside", "Waiting"  # What stands on the chart where the file names no supplier.


class Away(NamedTuple):
    seconds: float | None  # None: as long as the row's own time.
    place: str
    is_in_working_days: bool = False
    is_whole_row: bool = True  # Otherwise it follows the row's work on a machine.


def read_time_away(table: Table) -> list[Away | None]:
    """A lead time counts only for a row with no work of its own, or one that is marked as done outside."""
    outside, lead = table.column("outside"), table.column("lead_time")
    flag, supplier, machine = (table.column(meaning) for meaning in ("subcontracted", "supplier", "machine"))
    cells = table.distinct(machine) if machine else ()
    away = {
        cell for cell in cells if table.findings.decided("outside", table.sheet.name, text_of(cell)) == YES
    }
    if not (outside or lead or flag or supplier or away):
        return [None] * len(table.rows)
    times = [column for column in table.columns if column.meaning in TIME_MEANINGS]
    is_idle = {row: not any(is_above_0(table.cell(row, column)) for column in times) for row in table.rows}
    places = _suppliers_places(table, supplier) | away
    is_marked = {
        row: tick_of(table.cell(row, flag)) is not False
        or table.cell(row, machine) in places
        or (not is_nothing(table.cell(row, supplier)) and is_nothing(table.cell(row, machine)))
        for row in table.rows
    }
    elsewhere = table.only(row for row in table.rows if is_idle[row] or is_marked[row])
    leads = dict(zip(elsewhere.rows, read_durations(elsewhere, lead), strict=True))
    found: list[Away | None] = []
    for row, days in zip(table.rows, read_durations(table, outside), strict=True):
        column, seconds = (outside, days) if days else (lead, leads.get(row))
        is_whole = is_idle[row] or is_marked[row]
        named = [table.cell(row, own) for own in (supplier, flag, machine if is_whole else None)]
        place = next((text_of(cell) for cell in named if tick_of(cell) is None), OUTSIDE)
        in_working_days = bool(column and seconds and means_working_days(column.label))
        is_away = seconds or (is_marked[row] and not is_idle[row])
        found.append(Away(seconds or None, place, in_working_days, is_whole) if is_away else None)
    for column in (lead, flag, supplier):
        if column is not None and not any(found):
            column.is_idle = True
    return found


def _suppliers_places(table: Table, supplier: Column | None) -> set[Cell]:
    """The work centres that always have a supplier beside them, other than for an order's first row."""
    machine, owner = table.column("machine"), table.owner
    is_named = {row: not is_nothing(table.cell(row, supplier)) for row in table.rows}
    places = {
        table.cell(row, machine)
        for row in table.rows[1:]
        if is_named[row] and table.cell(row, owner) in ("", table.cell(row - 1, owner))
    }
    in_house = {table.cell(row, machine) for row in table.rows if not is_named[row]}
    return places - in_house if in_house else set()
