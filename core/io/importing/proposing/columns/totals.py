"""A total that stands beside the run time that it was worked out from."""

import math
from itertools import permutations

from core.cells.values.durations import is_duration, read_duration
from core.io.importing.tables.table import Column, Table
from core.model.time import SECONDS_PER

_SAMPLE, _MOST_TIMES = 300, 5


def find_total_beside_run_time(table: Table) -> None:
    """Ignore a column of times that is only another one plus the set-up, or times the quantity."""
    times = [c for c in table.columns if c.meaning == "duration" and c.header.unit in SECONDS_PER]
    if not 1 < len(times) <= _MOST_TIMES or any(column.is_chosen for column in times):
        return
    setup = table.column("setup")
    quantities, setups = _sizes(table, table.column("quantity")), _sizes(table, setup)
    for run, total in permutations(times, 2):
        if run.meaning is None or not (setup or run.header.rank == total.header.rank):
            continue
        rows = list(zip(_sizes(table, run), quantities, setups, _sizes(table, total), strict=True))
        by_piece = [(t, [r * q, r * q + s]) for r, q, s, t in rows if q > 1]
        by_order = [(t, [r + s]) for r, _, s, t in rows if s]
        if _mostly_agree(by_piece, 0.03) or _mostly_agree(by_order, 0.005):
            total.meaning = None


def _mostly_agree(rows: list[tuple[float, list[float]]], tolerance: float) -> bool:
    """Each row has its total, and the ways to work that out."""
    near = sum(
        any(math.isclose(total, way, rel_tol=tolerance) for way in ways) for total, ways in rows if total
    )
    return len(rows) > 1 and near >= 0.85 * len(rows)


def _sizes(table: Table, column: Column | None) -> list[float]:
    unit = column.header.unit if column and column.header.unit in SECONDS_PER else "s"
    cells = (table.cell(row, column) for row in table.rows[:_SAMPLE])
    return [read_duration(cell, unit, "point") if is_duration(cell) else 0 for cell in cells]
