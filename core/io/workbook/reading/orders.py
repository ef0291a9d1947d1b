"""Products and orders, with their routings, pins and earliest starts."""

from core.cells import shop_columns as shop
from core.cells.rule_columns import EARLIEST_STARTS, SPLITS
from core.io.workbook.reading.routings import routing, rows_by_owner
from core.io.workbook.reading.source import Row, Source, Tables, ids_of
from core.language import tr
from core.model import Job, Pin, Product, Split
from core.model.shop import LotPin


def products_and_jobs(source: Source, tables: Tables) -> tuple[tuple[Product, ...], tuple[Job, ...]]:
    orders, listed = tables[shop.ORDERS.title], tables[shop.PRODUCTS.title]
    order_ids, product_ids = ids_of(orders), ids_of(listed)
    routings, unlisted = {}, []
    for (field, name), rows in rows_by_owner(source, tables[shop.ROUTINGS.title]).items():
        routings[field, name] = routing(source, rows)
        if field == "job":
            source.require_known(rows[0].place(field), field, name, order_ids)
        elif name not in product_ids:
            # A mistyped name must not take an operation away from the product that was meant.
            if listed:
                source.require_known(rows[0].place(field), "product", name, product_ids)
            unlisted.append(source.made(Product(name, routings[field, name]), rows[0]))
    pins = source.grouped(tables[shop.PINS.title], "job", order_ids)
    earliest = source.grouped(tables[EARLIEST_STARTS.title], "job", order_ids)
    splits = source.grouped(tables[SPLITS.title], "job", order_ids)

    def job(row: Row) -> Job:
        name = row.values["id"]
        whole = _by_operation(source, [pin for pin in pins[name] if "lot" not in pin.values])
        starts = _by_operation(source, earliest[name])
        return source.item(
            Job,
            row,
            operations=routings.get(("job", name), ()),
            pins={operation: source.item(Pin, pin) for operation, pin in whole.items()},
            lot_pins=source.items(LotPin, [pin for pin in pins[name] if "lot" in pin.values]),
            splits=source.items(Split, splits[name]),
            not_before={operation: each.values["start"] for operation, each in starts.items()},
        )

    products = (
        source.item(Product, r, operations=routings.get(("product", r.values["id"]), ())) for r in listed
    )
    return (*products, *unlisted), tuple(map(job, orders))


def _by_operation(source: Source, rows: list[Row]) -> dict[str, Row]:
    """The operation's name is taken out of their values."""
    found: dict[str, Row] = {}
    for row in rows:
        values = dict(row.values)
        if (operation := values.pop("operation")) in found:
            source.refuse(row.place(), tr("This operation has two rows."), tr("Remove one of the two."))
        found[operation] = row._replace(values=values)
    return found
