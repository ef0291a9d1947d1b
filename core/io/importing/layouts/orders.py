"""What a table says about its orders: product, quantity, dates and importance."""

from collections import Counter
from collections.abc import Sequence
from datetime import date

from core.io.importing.layouts.draft import Draft, Record, Spot
from core.io.importing.layouts.priorities import read_priorities
from core.io.importing.layouts.records import keep_extras, records_for, set_values
from core.io.importing.layouts.work_table import TIME_MEANINGS, prepare
from core.io.importing.tables.columns import read_ids, read_numbers
from core.io.importing.tables.table import Column, Table
from core.io.importing.tables.times import read_moments


def read_orders(table: Table, draft: Draft) -> None:
    """A sheet with a row for each order. Without order numbers, each is named after its product."""
    if not table.require("order", "product"):
        return
    prepare(table, ("order", "product"), ignored=(*TIME_MEANINGS, "step", "machine", "setup", "wait", "unit"))
    column = table.column("order") or table.column("product")
    assert column is not None
    names = read_ids(table, column, draft.order_names if column.meaning == "order" else draft.product_names)
    names = names if column.meaning == "order" else _numbered(names)
    first_rows: dict[str, int] = {}
    for position, (row, name) in enumerate(zip(table.rows, names, strict=True)):
        if name is None:
            table.missing(row, column, f"Enter the {column.meaning}, or delete the row.")
        elif first_rows.setdefault(name, row) != row:
            table.error(
                row, column, f"is also in row {first_rows[name] + 1}.", "Give each row its own order number."
            )
            names[position] = None
    orders = records_for(table, column, names, draft.orders)
    for order in filter(None, orders):
        order.is_listed = True
    read_order_values(table, draft, orders)


def read_order_values(table: Table, draft: Draft, orders: Sequence[Record | None]) -> list[Column]:
    """Returns the unknown columns that vary within an order."""
    for column in table.columns:
        values: Sequence[object]
        if column.meaning in ("product", "family"):
            values = read_ids(
                table, column, draft.product_names if column.meaning == "product" else draft.family_names
            )
        elif column.meaning in ("quantity", "weight"):
            values = read_numbers(table, column)
        elif column.meaning == "priority":
            values = read_priorities(table, column)
        elif column.meaning in ("due", "deadline", "release"):
            values = read_moments(table, column, table.column(f"{column.meaning}_time"))
            dated = (row for row, value in zip(table.rows, values, strict=True) if isinstance(value, date))
            if draft.first_date is None and (row := next(dated, None)) is not None:
                draft.first_date = Spot(table, row, column)
        else:
            continue
        set_values(table, column, orders, values)
        draft.order_fields.add("weight" if column.meaning == "priority" else column.meaning)
    draft.order_fields |= {f"extra:{column.label}" for column in table.columns if column.meaning is None}
    return keep_extras(table, orders)


def _numbered(products: list[str | None]) -> list[str | None]:
    counts: Counter[str | None] = Counter()
    names = []
    for product in products:
        counts[product] += 1
        names.append(product and (product if counts[product] == 1 else f"{product} ({counts[product]})"))
    return names
