"""Sheets that are not used, although they look as if they mattered. Each becomes a question."""

from core.cells.values.durations import is_duration
from core.io.importing.applying.changeovers.square import find_squares
from core.io.importing.applying.draft import Draft
from core.io.importing.errors_and_notes import Findings
from core.io.importing.options import UNUSED
from core.io.importing.proposing.columns.values import Profile
from core.io.importing.proposing.layouts.two_grids import have_one_shape, holds_numbers
from core.io.importing.proposing.parts import Part
from core.io.importing.sources.sheet import Sheet
from core.io.importing.steps import StackColumns
from core.io.importing.tables.rows import key_of_cell
from core.io.importing.tables.table import Table
from core.language import tr, tr_count

_ROWS_SEARCHED = 30


def ask_about_unused_sheets(parts: list[Part], draft: Draft, findings: Findings) -> None:
    known = (draft.order_names, draft.product_names, draft.family_names)
    names = {key_of_cell(name) for own in known for name in own.all()}
    grids = [
        part
        for part in parts
        if part.kind == "grid" or any(isinstance(step, StackColumns) for step, _ in part.work.steps)
    ]
    has_orders = any(part.kind == "orders" for part in parts)
    if findings.is_open("sheet", "role"):
        return
    for part in (part for part in parts if part.kind == UNUSED and not part.is_chosen and part.is_current):
        twin = next((grid for grid in grids if have_one_shape(grid.as_found, part.as_found)), None)
        if twin is not None and holds_numbers(part.as_found):
            text = tr(
                "It is a second grid of the shape of '{sheet}', and is not used.", sheet=twin.sheet.name
            )
            findings.ask(part.kind_question("sequence", text))
        elif part.named == "orders" and not has_orders and _may_be_the_orders(part, grids):
            findings.ask(
                part.kind_question("orders", tr("It names none of the routings' orders or products."))
            )
        elif not has_orders and _dwarfs_the_plan(part.work, draft):
            text = tr_count(
                "It looks like a list of orders with {count} row, but is not used.",
                "It looks like a list of orders with {count} rows, but is not used.",
                len(part.work.rows),
            )
            findings.offer(part.kind_question("orders", text), UNUSED)
        elif _has_a_square_of_numbers(part.sheet) or _names_both_edges(part.sheet, names):
            text = tr("It holds a square grid that is not used, and may be changeover times.")
            findings.ask(part.kind_question("changeovers", text))
        elif _lists_stops(part.as_found):
            findings.offer(
                part.kind_question(
                    "downtime",
                    tr("It lists machines with dates. They may be times when the machines are down."),
                ),
                UNUSED,
            )
        elif _lists_days(part.as_found):
            findings.offer(
                part.kind_question(
                    "holidays", tr("It lists dates. They may be days on which the shop is closed.")
                ),
                UNUSED,
            )


def _lists_stops(table: Table) -> bool:
    is_short = len(table.columns) < 7 and not table.has("order", "product")
    return (
        is_short and table.has("machine") and sum(Profile(table, own).are_dates for own in table.columns) == 2
    )


def _lists_days(table: Table) -> bool:
    """Whether the table is a list of days, with at most a few words beside each."""
    profiles = [Profile(table, column) for column in table.columns[:4]]
    is_bare = len(table.columns) < 4 and not table.has("order", "product")
    return is_bare and any(own.are_dates for own in profiles) and not any(own.numbers for own in profiles)


def _dwarfs_the_plan(table: Table, draft: Draft) -> bool:
    """Then a small table of something else may have been taken for the work."""
    return table.has("order", "product") and table.has("due") and len(table.rows) > 3 * len(draft.orders)


def _may_be_the_orders(part: Part, grids: list[Part]) -> bool:
    """Whether the part could be the list of orders, also if it lists what was taken for a grid's machines."""
    table = part.work
    heads = {key_of_cell(column.label) for grid in grids for column in grid.as_found.columns}
    lists_heads = any(len(heads & table.keys(column)) > 1 for column in table.columns)
    return bool(table.rows) and (table.has("due", "quantity") or lists_heads)


def _names_both_edges(sheet: Sheet, names: set[str]) -> bool:
    """Whether the plan's own names stand both along a row and down a column, however the rest is laid out."""
    rows = [[key_of_cell(cell) for cell in row[:100]] for row in sheet.rows[:100]]
    lines = (rows[:_ROWS_SEARCHED], zip(*rows, strict=True))
    found = ([{key for key in line if key in names and not key.isdecimal()} for line in own] for own in lines)
    return all(max(map(len, own), default=0) > 2 for own in found)


def _has_a_square_of_numbers(sheet: Sheet) -> bool:
    for square in find_squares(sheet, _ROWS_SEARCHED, bool):
        cells = [sheet.rows[row][column] for row in square.rows[:20] for column in square.columns[:20]]
        are_both_edges = len(square.shared) >= 0.8 * max(len(square.rows), len(square.columns))
        if are_both_edges and 2 * sum(map(is_duration, cells)) >= len(cells):
            return True
    return False
