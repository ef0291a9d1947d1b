"""Whether each order has what it needs: operations, a quantity, and orders that it can follow."""

from core.cells.values.words import name_key
from core.io.importing.applying.draft import Draft, Record
from core.io.importing.applying.work.operation_rules import references
from core.io.importing.options import UNUSED
from core.io.importing.phrase import phrase
from core.language import first_few, marked, tr
from core.model import Operation
from core.model.issues import suggest

_SUGGESTIONS = 100  # Each takes a few milliseconds.


def check_orders(draft: Draft) -> None:
    _drop_orders_with_no_work(draft)
    _find_predecessors(draft)
    _check_lots(draft)
    is_any_listed = any(order.is_listed for order in draft.orders.values())
    for name, order in draft.orders.items():
        operations = order.operations or _inherited_steps(draft, name, order)
        if operations is None and not order.has_steps:
            _report_no_steps(draft, order)
        elif is_any_listed and not order.is_listed:
            order.spot.error(
                marked("'{value}' is not on the sheet of orders."),
                tr("Add it there, or delete its operations."),
            )
        elif any(option.goes_by_quantity for operation in operations or () for option in operation.options):
            is_known = (
                draft.base is not None
                and name in draft.base.job_by_id
                and "quantity" not in draft.order_fields
            )
            if not order.values.get("quantity") and not is_known:
                _report_no_quantity(order)


def _drop_orders_with_no_work(draft: Draft) -> None:
    """Drop the orders whose operations are all finished, or take no time."""
    idle = []
    for name, order in draft.orders.items():
        product = draft.products.get(order.values.get("product", ""))
        is_done = not order.has_steps and name_key(name) in draft.left_out_orders - draft.left_off_the_list
        if is_done or order.takes_no_time or (not order.has_steps and product and product.takes_no_time):
            idle += [] if _has_faults(order, draft) else [name]
    if idle and len(idle) < len(draft.orders) and not draft.findings.is_open("role"):
        draft.findings.note(
            tr("These orders have no work left, and are not planned: {names}.", names=first_few(idle))
        )
    for name in idle:
        del draft.orders[name]


def _check_lots(draft: Draft) -> None:
    """Each lot repeats its set-up. ERP systems write a lot size of 1 where nothing is split."""
    for record in (*draft.orders.values(), *draft.products.values()):
        spot = record.spots.get("lot_size")
        if spot is None or spot.column.is_chosen or draft.has_times_for_lots:
            continue
        label = spot.column.label
        if record.values["lot_size"] == 1:
            del record.values["lot_size"]
            note = tr("A 1 under '{column}' does not split an order.", column=label)
            flag = f'To plan each piece by itself, use --map "{label}=lot_size".'
            draft.findings.note(draft.findings.remedy(note, f"{note} {flag}"))
        elif draft.has_setups:
            text = tr("'{column}' splits orders into lots, and each lot has its own set-up.", column=label)
            answers = {"lot_size": tr("Split the orders"), UNUSED: tr("Do not split them")}
            draft.findings.offer(spot.table.question("meaning", spot.column, text, answers), "lot_size", text)


def _has_faults(order: Record, draft: Draft) -> bool:
    return any(
        owners.get(row) is order for table, owners in draft.row_owners.items() for row, _ in table.faulty
    )


def _find_predecessors(draft: Draft) -> None:
    """A finished order holds nobody up. A column that names no order is no rule."""
    waiting = {name: order for name, order in draft.orders.items() if "after" in order.values}
    found = {}
    for name, order in waiting.items():
        text = order.values["after"]
        parts = [text] if draft.order_names.find(text) else references(text)
        found[name] = {
            part: draft.order_names.find(part)
            for part in parts
            if part != "0" or draft.order_names.find(part)
        }
    is_a_rule = any(other for parts in found.values() for other in parts.values())
    for name, order in waiting.items():
        spot = order.spots["after"]
        strangers = [
            part
            for part, other in found[name].items()
            if not other and name_key(part) not in draft.left_out_orders
        ]
        if not is_a_rule:
            order.extra[spot.column.label], spot.column.is_idle = order.values["after"], True
        elif strangers and not draft.base:
            spot.error(
                phrase(marked("'{value}' names '{name}', which is not an order."), name=strangers[0]),
                tr("Enter the numbers of orders, or leave the cell empty."),
            )
        order.values["after"] = tuple(dict.fromkeys(filter(None, found[name].values())))


def _inherited_steps(draft: Draft, name: str, order: Record) -> tuple[Operation, ...] | None:
    product, base = order.values.get("product", ""), draft.base
    if product in draft.products and draft.products[product].has_steps:
        return draft.products[product].operations
    if base and product in base.product_by_id and base.product_by_id[product].operations:
        return base.product_by_id[product].operations
    if base and name in base.job_by_id and (not product or base.job_by_id[name].operations):
        return base.operations_of(base.job_by_id[name])
    return None


def _report_no_steps(draft: Draft, order: Record) -> None:
    by_product = [name for name, product in draft.products.items() if product.has_steps]
    by_product += list(draft.base.product_by_id) if draft.base else []
    table, product = order.spot.table, order.spot.table.column("product")
    remedy = tr("Add its operations to the routings, or delete the order.")
    if by_product and "product" in order.spots:
        if len(draft.findings.issues) < _SUGGESTIONS:
            remedy = suggest(order.values["product"], by_product, remedy)
        order.spots["product"].error(marked("'{value}' has no routing."), remedy)
    elif by_product and product:
        table.missing(order.spot.row, product, tr("Enter the order's product."))
    elif any(other.has_steps for other in draft.orders.values()) or by_product or draft.base:
        order.spot.error(marked("'{value}' has no operations."), remedy)


def _report_no_quantity(order: Record) -> None:
    table = order.spot.table
    column = table.column("quantity")
    remedy = tr("Its times are per piece: enter a quantity above 0.")
    if column is not None:
        table.missing(order.spots.get("quantity", order.spot).row, column, remedy)
    elif (table.header_row, -1) not in table.faulty:
        table.faulty.add((table.header_row, -1))  # Once for the table is enough.
        table.require("quantity")
