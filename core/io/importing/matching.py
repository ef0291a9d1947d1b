"""Knowing a recipe's sheets again among today's, whatever they are called now."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

from msgspec.structs import replace

from core.cells.values.dates import is_date
from core.cells.values.words import name_key
from core.io.importing.options import UNUSED
from core.io.importing.recipe import WORK_KINDS, Recipe, TableRecipe
from core.io.importing.sources.sheet import Sheet
from core.io.importing.tables.table import HEADER_ROWS_SEARCHED, labels_of

LEAST_SHARE = 0.5  # Of the headers of both, for a sheet to be the same.
_ANY_DATE = "\0date"
_MOST_COLUMNS = 200


class Match(NamedTuple):
    table: TableRecipe
    sheet: Sheet
    row: int | None  # That of the headers. None if the sheet is known by its name alone.


def match_sheets(
    tables: Sequence[TableRecipe], sheets: Sequence[Sheet], least_share: float = LEAST_SHARE
) -> list[Match]:
    """Each table has at most one sheet, and each sheet one table. Of equal tables, the later one wins."""
    ranked = []
    for at, sheet in enumerate(sheets if tables else ()):
        rows = [_keys(labels_of(row[:_MOST_COLUMNS])) for row in sheet.rows[:HEADER_ROWS_SEARCHED]]
        for age, table in enumerate(tables):
            wanted, is_namesake = _keys(table.headers[:_MOST_COLUMNS]), sheet.name == table.sheet
            shares = [len(own & wanted) / max(len(own), len(wanted), 1) for own in rows]
            share = max(shares, default=0)
            # Leaving out "Last week" says nothing about another sheet with the same headers.
            if share >= least_share and (is_namesake or table.kind != UNUSED):
                ranked.append(((share, is_namesake, -at, age), Match(table, sheet, shares.index(share))))
            elif is_namesake and least_share < 1 and (not wanted or table.kind not in ("", *WORK_KINDS)):
                ranked.append(((0, True, -at, age), Match(table, sheet, None)))
    found: list[Match] = []
    for _, match in sorted(ranked, key=lambda pair: pair[0], reverse=True):
        if not any(match.table is other.table or match.sheet is other.sheet for other in found):
            found.append(match)
    return found


def for_today(recipe: Recipe, sheets: Sequence[Sheet]) -> Recipe:
    """The recipe with today's names of the sheets, and today's rows of their headers."""
    own = [table for table in recipe.tables if table.sheet == table.name]
    matches = match_sheets(own, sheets)
    names = {match.table.name: match.sheet.name for match in matches}
    taken = {sheet.name for sheet in sheets}
    for name in [table.name for table in recipe.tables if table.name in taken - names.keys()]:
        names[name] = name  # Another sheet has its name today.
        while names[name] in taken or recipe.table(names[name]):
            names[name] += " (earlier)"
    for match in matches:
        recipe = moved_to(recipe, match)
    return recipe.renamed(names)


def moved_to(recipe: Recipe, match: Match) -> Recipe:
    """The recipe with the table's first step, and any chosen header row, moved to where the headers are."""
    table, sheet, row = match
    start: Any = table.query.steps[0]
    written = sheet.rows[start.header_row - 1 : start.header_row]
    is_in_place = [labels_of(cells) for cells in written] == [list(table.headers)]
    if row is None or (is_in_place and table.kind):
        return recipe
    headers = tuple(labels_of(sheet.rows[row]))
    moved = replace(start, header_row=row + 1)
    if getattr(start, "headers", ()):
        given = defaultdict(list)
        for before, label in zip(table.headers, start.headers, strict=False):
            given[name_key(before)].append(label)
        labels = [given[name_key(label)].pop(0) if given[name_key(label)] else label for label in headers]
        moved = replace(moved, headers=tuple(labels))
    choices = (
        replace(choice, value=str(row + 1)) if choice.subject[:2] == ("header_row", table.name) else choice
        for choice in recipe.choices
    )
    table = replace(table.with_steps((moved, *table.query.steps[1:])), headers=headers)
    return replace(recipe.with_table(table), choices=tuple(choices))


def _keys(labels: Sequence[str]) -> set[str]:
    """Headers that are dates move on from week to week, so they all count as one."""
    return {
        _ANY_DATE if label[0].isdigit() and is_date(label) else name_key(label) for label in labels if label
    }
