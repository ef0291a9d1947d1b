"""A from/to list under unknown headers, told by its values."""

from collections.abc import Callable
from itertools import combinations

from core.io.importing.proposing.columns.values import Profile
from core.io.importing.tables.rows import key_of_cell
from core.io.importing.tables.table import Column, Table
from core.language import tr

_MOST_COLUMNS = 12


def name_list_columns(table: Table, is_known: Callable[[str], bool]) -> None:
    """Two columns of the plan's names, with pairs in both directions, which no list of predecessors has."""
    free = [c for c in table.columns[:_MOST_COLUMNS] if not c.is_chosen]
    times = [
        column
        for column in free
        if column.meaning == "duration" or (not column.meaning and column.header.unit not in (None, "d"))
    ]
    if len(times) != 1 or not Profile(table, times[0]).numbers:
        return
    if table.has("from") and table.has("to"):
        times[0].meaning = times[0].meaning if table.has("duration") else "duration"
        return
    names = [
        column
        for column in free
        if column.meaning in (None, "family", "from", "to")
        and column is not times[0]
        and 2 * sum(map(is_known, table.keys(column))) > len(table.keys(column))
    ]
    pair = next((pair for pair in combinations(names, 2) if _go_both_ways(table, *pair)), None)
    if pair is not None:
        is_lettered = pair[1].label.upper().endswith(" B")  # Then "Product A" is no Spanish "to".
        is_turned = (pair[0].meaning == "to" and not is_lettered) or pair[1].meaning == "from"
        before, after = reversed(pair) if is_turned else pair
        before.meaning, after.meaning, times[0].meaning = "from", "to", "duration"
        table.findings.note(
            tr(
                "Sheet '{sheet}' is read as changeovers from '{column}' to '{other_column}'.",
                sheet=table.sheet.name,
                column=before.label,
                other_column=after.label,
            )
        )


def _go_both_ways(table: Table, one: Column, other: Column) -> bool:
    pairs = set(zip(*(map(key_of_cell, table.cells(column)) for column in (one, other)), strict=True))
    changes = {(before, after) for before, after in pairs if before != after}
    are_names = not all(
        name.replace(".", "").isdecimal() and len(name) < 4 for pair in pairs for name in pair
    )
    return are_names and 2 * sum(pair[::-1] in changes for pair in changes) > len(changes)
