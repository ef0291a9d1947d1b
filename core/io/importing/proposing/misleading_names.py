"""Sheets and columns whose names suggest one thing, while what they hold shows another."""

from itertools import permutations

from core.cells.values.durations import is_duration
from core.cells.values.ids import text_of
from core.cells.values.words import word_key
from core.io.importing.proposing.columns.values import Profile
from core.io.importing.proposing.parts import Part, keys_under
from core.io.importing.tables.header_words import LOT_WORDS
from core.io.importing.tables.table import Table
from core.io.importing.tables.vocabulary import TIME_MEANINGS


def overrule_names(parts: list[Part]) -> None:
    for part in parts:
        _pass_over_empty_columns(part.work)
        _find_runs(part.work)
        if part.named == "bom" and part.work.has("machine") and part.work.has(*TIME_MEANINGS):
            part.named = "routings"  # As "Recipes" may be.
    _find_part_references([part.work for part in parts])
    _find_customers_purchases(parts)


def _pass_over_empty_columns(table: Table) -> None:
    """An export may have a column for the order that the plant never fills, or names under "Times"."""
    for column in (column for column in table.columns if table.rows and not column.is_chosen):
        if column.meaning in ("order", "product", "step", *TIME_MEANINGS) and not table.distinct(column):
            column.meaning = None
        elif column.meaning in TIME_MEANINGS and table.findings.has_planner:
            cells = Profile(table, column).cells
            names = sum(text_of(cell)[0].isalpha() and not is_duration(cell) for cell in cells)
            column.meaning = None if names > 0.8 * len(cells) else column.meaning


def _find_runs(table: Table) -> None:
    """A first column "Run" that holds names is no run time."""
    if table.has("order"):
        return
    for column in table.columns[:1]:
        if not column.is_chosen and word_key(column.label) in LOT_WORDS and Profile(table, column).are_texts:
            column.meaning = "order"


def _find_part_references(tables: list[Table]) -> None:
    """A "Reference" is the product where orders with numbers of their own share it with routings."""
    references = [
        (table, column)
        for table in tables
        for column in table.columns
        if column.meaning == "order" and word_key(column.label) == "reference" and not column.is_chosen
    ]
    for (orders, ordered), (routings, routed) in permutations(references, 2):
        are_orders = orders.column("order") is not ordered and orders.has("quantity")
        are_routings = routings.column("order") is routed and routings.has("machine")
        is_shared = len(orders.keys(ordered)) < len(orders.rows) or routings.has("per_piece", "rate")
        if (
            are_orders
            and are_routings
            and is_shared
            and not (orders.has("product") or routings.has("product"))
        ):
            ordered.meaning = routed.meaning = "product"


def _find_customers_purchases(parts: list[Part]) -> None:
    """Purchase orders for what the plant makes are its customers', if no other sheet has orders."""
    if any(p.named == "orders" or (p.named != "receipts" and p.work.has("order", "quantity")) for p in parts):
        return
    made = {key for part in parts if part.work.has("machine") for key in keys_under(part.work, ("product",))}
    for part in (part for part in parts if part.named == "receipts" and part.work.has("order")):
        bought = keys_under(part.work, ("product",))
        if 2 * len(bought & made) > len(bought):
            part.named = "orders"
