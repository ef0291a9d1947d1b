"""Going on without the orders that have a faulty row."""

from core.cells.values.ids import text_of
from core.io.importing.applying.draft import Draft, Record
from core.io.importing.errors_and_notes import MOST_ISSUES
from core.io.importing.questions import Question
from core.io.importing.tables.table import Table
from core.language import first_few, format_number, tr, tr_count
from core.model import Issue

_NOT_ABOUT_ROWS = ("working_hours", "tools", "mounted", "people", "suppliers", "setup")


def set_bad_orders_aside(draft: Draft) -> None:
    """Asks first, except in a refresh, which lists them. Half an order is never planned."""
    findings = draft.findings
    if not findings.issues or not all(_is_about_work(issue, draft) for issue in findings.issues):
        return
    faults: dict[int, Issue] = {}
    owned: dict[Issue, set[int]] = {}
    strays = []
    for issue, rows in findings.row_faults.items():
        owners = [owner for table, row in rows if (owner := _owner(table, row, draft))]
        owned[issue] = set(map(id, owners))
        strays += [] if owners else [("", issue)]
        for owner in owners:
            faults.setdefault(id(owner), issue)
    products = {name: faults[id(record)] for name, record in draft.products.items() if id(record) in faults}
    known = draft.base.product_by_id if draft.base else {}
    bad = {}
    for name, order in draft.orders.items():
        product = "" if order.has_steps else order.values.get("product", "")
        if issue_of_order := faults.get(id(order)) or (product not in known and products.get(product)):
            bad[name] = issue_of_order
    ordered = {order.values.get("product") for order in draft.orders.values()}
    unordered = [name for name in products if name not in ordered]
    harmless = {id(draft.products[name]) for name in unordered}
    if unordered:
        findings.note(
            tr(
                "No order needs these products, whose routings have faults: {products}.",
                products=first_few(unordered),
            )
        )
        findings.issues = [issue for issue, own in owned.items() if not own or own - harmless][:MOST_ISSUES]
    if findings.issues and (len(bad) == len(draft.orders) or not _may_skip(draft, list(bad))):
        return
    for name, issue in (*bad.items(), *strays):
        findings.skip(name, issue)
    findings.issues.clear()
    draft.orders = {name: order for name, order in draft.orders.items() if name not in bad}
    draft.products = {name: product for name, product in draft.products.items() if name not in products}


def _may_skip(draft: Draft, orders: list[str]) -> bool:
    findings = draft.findings
    if any(question.topic not in _NOT_ABOUT_ROWS for question in findings.questions):
        return False  # The faults may come from an answer that only stands in.
    text = tr("No order depends on the faulty rows.")
    if orders:
        text = tr_count(
            "{count} of the {total} orders cannot be read: {orders}.",
            "{count} of the {total} orders cannot be read: {orders}.",
            len(orders),
            total=format_number(len(draft.orders)),
            orders=first_few(orders, 5),
        )
    answers = {"skip": tr("Go on without them"), "refuse": tr("I will correct the file")}
    question = Question(
        "bad_rows", tr("Faulty rows"), text, answers, has_guess=2 * len(orders) < len(draft.orders)
    )
    return findings.settle(question, "skip" if draft.base else None) == "skip" and not findings.is_open(
        "bad_rows"
    )


def _is_about_work(issue: Issue, draft: Draft) -> bool:
    rows = draft.findings.row_faults.get(issue, [])
    return bool(rows) and all(table in draft.row_owners and row > table.header_row for table, row in rows)


def _owner(table: Table, row: int, draft: Draft) -> Record | None:
    """A row that names none belongs to the one whose rows are on both sides of it."""
    owners = draft.row_owners[table]
    if row not in owners:  # It was dropped before its name was read.
        order, product = (text_of(table.cell(row, table.column(key))) for key in ("order", "product"))
        if table.has("order"):
            return draft.orders.get(draft.order_names.find(order) or "")
        return draft.products.get(draft.product_names.find(product) or "")
    above = owners.get(row - 1)
    return owners[row] or (above if above is owners.get(row + 1) else None)
