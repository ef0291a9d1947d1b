"""Finding the list of orders, and the tables that say more about them."""

from core.cells.values.ids import text_of
from core.cells.values.words import name_key, words_of
from core.io.importing.errors_and_notes import Findings
from core.io.importing.proposing.columns.guessing import ask_for_column, likely_columns
from core.io.importing.proposing.columns.unknown_dates import ask_for_order_values
from core.io.importing.proposing.find_routings import mark_joined
from core.io.importing.proposing.joins import find_link, joined, shared_columns
from core.io.importing.proposing.parts import Part, keys_under, pick
from core.io.importing.proposing.unknown_lists import is_mapped
from core.io.importing.tables.header_words import PIECES
from core.io.importing.tables.table import Table
from core.io.importing.tables.vocabulary import ORDER_MEANINGS
from core.language import marked, tr

_BY_PRODUCT = marked("None: name the orders after their products")
_OF_AN_ORDER = ("product", "family", "status", "done", "after", "lot_size", *ORDER_MEANINGS)


def find_orders(parts: list[Part], findings: Findings) -> None:
    routings = next((part.work for part in parts if part.kind == "routings"), None)
    free = [part for part in parts if part.kind in (None, "orders") and not part.is_joined]
    has_orders = any(_is_orders(part, parts) for part in free)
    for part in (p for p in free if (p.may_hold_work or p.kind == "orders") and not p.is_confirmed):
        is_said = "orders" in (part.named, part.kind)
        if (
            routings
            and (is_said or (part.named is None and not has_orders))
            and not _shares_names(part, parts)
        ):
            _link_to_routings(part, routings, parts)
    candidates = [
        part for part in free if part.kind is None and not part.is_joined and _is_orders(part, parts)
    ]
    pick(findings, parts, "orders", _with_details_joined(candidates, free))
    for part in (part for part in parts if part.kind == "orders" and not part.is_confirmed):
        is_foreign = is_mapped(part.work) or (routings is not None and is_mapped(routings))
        if is_foreign and not part.work.has("order"):
            ask_for_column(part.work, "order", tr(_BY_PRODUCT))
        ask_for_order_values(part.work, is_foreign)
    lists = [part.work for part in parts if part.kind == "orders"] or ([routings] if routings else [])
    for table in (
        own for own in lists if findings.has_planner and own.has("product") and not own.has("order")
    ):
        if not any(part.is_confirmed for part in parts if part.work is table):
            ask_for_column(table, "order", tr(_BY_PRODUCT), is_doubtful=True)
    if routings is not None and not routings.has("quantity"):
        _ask_for_quantities(lists, routings)


def _ask_for_quantities(lists: list[Table], routings: Table) -> None:
    is_per_piece = routings.has("per_piece", "rate") and not routings.has("duration")
    for table in lists:
        if is_per_piece and not table.has("quantity"):
            _find_measure(table, routings)
        if not table.has("quantity") and (is_per_piece or (is_mapped(routings) and table is not routings)):
            ask_for_column(table, "quantity", "" if is_per_piece else tr("There is none"))


def _find_measure(table: Table, routings: Table) -> None:
    """Beside speeds in kg/h, the one column in kg is the quantity."""
    speeds = [column for column in routings.columns if column.meaning in ("rate", "per_piece")]
    measures = PIECES.intersection(word for column in speeds for word in words_of(column.label))
    found = [own.column for own in likely_columns(table, "quantity") if measures.intersection(own.words)]
    if len(found) == 1:
        found[0].meaning = "quantity"


def _link_to_routings(part: Part, routings: Table, parts: list[Part]) -> None:
    """Finds its column of the routings' orders or products by the values, or through a table of their ids."""
    table, meaning = part.work, "order" if routings.has("order") else "product"
    is_likely = part.named == "orders" or part.kind == "orders" or table.has("order", "quantity", "due")
    if not (is_likely or (meaning == "product" and is_mapped(routings))):
        return
    if not _name_column(table, routings, meaning):
        for bridge in (other for other in parts if other is not part and other.may_hold_work):
            link = find_link(table, bridge.work)
            wider = joined(table, link, ("family",)) if link and link.is_look_up else None
            if link and wider and _name_column(wider, routings, meaning):
                part.work = wider
                mark_joined(bridge, link)
                break
    if not is_likely and part.work.has(meaning):
        text = tr("It names the routings' products, so it may be the list of orders.")
        part.kind = table.findings.settle(part.kind_question("orders", text, is_likely=True))


def _name_column(table: Table, routings: Table, meaning: str) -> bool:
    named = next((own for own, there in shared_columns(table, routings) if there.meaning == meaning), None)
    if named is None or (named.meaning != meaning and (named.is_chosen or named.meaning == "order")):
        return False
    for column in table.columns:
        column.meaning = meaning if column is named else None if column.meaning == meaning else column.meaning
    return True


def _with_details_joined(candidates: list[Part], free: list[Part]) -> list[Part]:
    """Heads with due dates and lines with quantities are one list, and no rivals."""
    chosen = [part for part in free if part.kind == "orders"]
    current = chosen or [part for part in candidates if part.is_current]
    if not current:
        return candidates
    main = max(current, key=lambda p: (p.work.has("product"), p.named == "orders", len(p.work.rows)))
    for part in (part for part in free if part is not main and part.may_hold_work and part.work.has("order")):
        lacking = [meaning for meaning in _OF_AN_ORDER if not main.work.has(meaning)]
        is_news = part.work.has(*(m for m in lacking if m != "quantity" or part in candidates))
        is_same_list = {c.meaning for c in main.work.columns} <= {c.meaning for c in part.work.columns}
        link = find_link(main.work, part.work) if is_news and not is_same_list else None
        if link and link.is_look_up and link.pairs[0][0].meaning == "order":
            main.work = joined(main.work, link, lacking)
            for column in main.work.columns:
                column.is_borrowed = False  # They are about the order, so they are kept with it.
            mark_joined(part, link)
    return [part for part in candidates if not part.is_joined]


def _is_orders(part: Part, parts: list[Part]) -> bool:
    table = part.work
    if part.named == "orders" and table.has("order", "product"):
        return (bool(table.rows) and _shares_names(part, parts) is not False) or part.work.has(
            *ORDER_MEANINGS
        )
    if part.named in (
        "changeovers",
        "shifts",
        "holidays",
        "downtime",
        "receipts",
        "bom",
        "stock",
    ) or not table.has("order"):
        return False
    has_only_quantities = not table.has("product", "family", *ORDER_MEANINGS[1:])
    if has_only_quantities and not part.has_plain_name and _lacks_orders(part, parts):
        return False  # Such as a list of shipments.
    says_something = table.has("product", "family", *ORDER_MEANINGS) or len(parts) == 1
    return says_something and bool(table.rows) and _shares_names(part, parts) is not False


def _lacks_orders(part: Part, parts: list[Part]) -> bool:
    routed = (keys_under(other.work, ("order",)) for other in parts if other.kind == "routings")
    return bool(set().union(*routed) - keys_under(part.work, ("order",)))


def _shares_names(part: Part, parts: list[Part]) -> bool | None:
    """Whether it names any order or product of the routings; None if there are none to compare with."""
    routings = [other for other in parts if other.kind in ("routings", "grid")]
    own = keys_under(part.work, ("order", "product"))
    for other in routings:
        if other.kind == "grid":
            names = {name_key(text_of(cell)) for row in other.sheet.rows for cell in row[:5]}
        else:
            names = keys_under(other.work, ("order",) if other.work.has("order") else ("product",))
        if own & names:
            return True
    return False if routings else None
