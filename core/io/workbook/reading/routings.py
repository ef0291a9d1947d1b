"""The sheet Routings: rows gathered into operations, and operations into routings."""

from collections import defaultdict
from typing import Any

from core.cells.shop_columns import ROUTINGS
from core.io.workbook.reading.source import Row, Source
from core.language import tr
from core.model import Operation, Option

Owner = tuple[str, str]  # "product" or "job", and its name.
_TITLES = {column.field: column.title for column in ROUTINGS.columns}
_OF_THE_STEP = [field for field in _TITLES if field in Operation.__struct_fields__]


def rows_by_owner(source: Source, rows: list[Row]) -> dict[Owner, list[Row]]:
    """A row that names no product or order continues the one above, as under a merged cell."""
    groups: dict[tuple[str, str], list[Row]] = defaultdict(list)
    owner = None
    for row in rows:
        named = [(field, row.values[field]) for field in ("product", "job") if field in row.values]
        owner = named[0] if named else owner
        if len(named) > 1:
            # Translators: The placeholders are the English headings of two columns in the workbook.
            remedy = tr(
                "Clear {product} if the order has a routing of its own, or else clear {order}.",
                product=_TITLES["product"],
                order=_TITLES["job"],
            )
            source.refuse(row.place(), tr("It names both a product and an order."), remedy)
        elif owner is None:
            source.refuse(row.place(), tr("It names no product or order."), tr("Fill in one of the two."))
        else:
            groups[owner].append(row)
    return groups


def routing(source: Source, rows: list[Row]) -> tuple[Operation, ...]:
    """With no step numbers, operations run in the order of their rows."""
    field = "step" if any("step" in row.values for row in rows) else "id"
    steps: dict[Any, list[Row]] = defaultdict(list)
    step = None
    for row in rows:
        step = row.values.get(field, None if "id" in row.values else step)
        if step is None:
            source.refuse_empty(row.place(field), _TITLES[field])
        else:
            steps[step].append(row)
    order = sorted(steps) if field == "step" else steps
    return tuple(_operation(source, str(step), steps[step]) for step in order)


def _operation(source: Source, name: str, rows: list[Row]) -> Operation:
    shared: dict[str, Any] = {}
    extra: dict[str, Any] = {}
    attributes: dict[str, Any] = {}
    options = []
    for row in rows:
        for field in _OF_THE_STEP:
            if field in row.values and shared.setdefault(field, row.values[field]) != row.values[field]:
                # Translators: {column} is the English heading of a column in the workbook.
                message = tr(
                    "{column} differs from that in another row of the same step.", column=_TITLES[field]
                )
                source.refuse(row.place(field), message, tr("Make them agree, or renumber the step."))
        extra = row.values.get("extra", {}) | extra
        for attribute, value in row.values.get("attributes", {}).items():
            if attributes.setdefault(attribute, value) != value:
                # Translators: {attribute} is a name that the planner gave, such as colour.
                message = tr(
                    "Its {attribute} differs from that in another row of the same step.", attribute=attribute
                )
                source.refuse(row.place(), message, tr("Make them agree, or renumber the step."))
        values = {field: row.values[field] for field in Option.__struct_fields__ if field in row.values}
        if "machine" in values:
            options.append(source.made(Option(**values), row))
        elif values:
            source.refuse_empty(row.place("machine"), _TITLES["machine"])
    shared.setdefault("id", name)
    return source.made(
        Operation(**shared, options=tuple(options), extra=extra, attributes=attributes), rows[0]
    )
