"""Stock, deliveries to come, and bills of material."""

from collections.abc import Callable
from datetime import date

from msgspec.structs import replace

from core.cells.values.ids import Names
from core.io.importing.applying.draft import Draft, Record, Spot
from core.io.importing.applying.records import filled_down, records_for, with_each_operation
from core.io.importing.phrase import phrase
from core.io.importing.tables.body import keep_data_rows
from core.io.importing.tables.columns import read_ids, read_numbers
from core.io.importing.tables.rows import key_of_cell
from core.io.importing.tables.table import Table
from core.io.importing.tables.times import When, read_durations, read_moments
from core.language import first_few, marked, tr
from core.model import Material, Operation, Receipt, ShopProblem
from core.model.time import whole_seconds


def read_stock(table: Table, draft: Draft) -> None:
    """Read stocks, and deliveries with a date and an amount. Rows of one material, such as bins, add up."""
    column = table.column("material")
    if not table.require("material") or not table.require("stock", "incoming") or column is None:
        return
    keep_data_rows(table, [column])
    names = read_ids(table, column, draft.material_names)
    arrival = table.column("arrival") if table.has("incoming") else None
    rows = zip(
        table.rows,
        names,
        records_for(table, column, names, draft.materials),
        read_numbers(table, table.column("stock")),
        read_durations(table, table.column("lead_time")),
        read_moments(table, arrival),
        read_numbers(table, table.column("incoming") if arrival else None),
        strict=True,
    )
    for row, name, record, stock, lead_time, moment, amount in rows:
        if name is None or record is None:
            continue
        record.values["stock"] = record.values.get("stock", 0) + (stock or 0)
        if lead_time is not None:
            record.values["lead_time"] = whole_seconds(lead_time)
        if amount and arrival and moment is None:
            table.missing(row, arrival, tr("Enter when it arrives."))
        elif amount and arrival:
            draft.receipts.append((name, moment, amount))
            draft.first_date = draft.first_date or (
                Spot(table, row, arrival) if isinstance(moment, date) else None
            )


def read_bill(table: Table, draft: Draft) -> None:
    """A component is taken at the operation that its row names, or else at the first."""
    parent, component = table.column("parent"), table.column("component")
    if (
        not all(table.require(meaning) for meaning in ("parent", "component", "usage"))
        or not parent
        or not component
    ):
        return
    keep_data_rows(table, [parent, component])
    users: dict[str, list[Record]] = {key_of_cell(name): [record] for name, record in draft.products.items()}
    for name, order in draft.orders.items():
        users.setdefault(key_of_cell(order.values.get("product", name)), []).append(order)
    parents = filled_down(table, parent, read_ids(table, parent))
    steps, amounts = read_ids(table, table.column("step")), read_numbers(table, table.column("usage"))
    for row, whole, part, step, amount in zip(
        table.rows, parents, read_ids(table, component), steps, amounts, strict=True
    ):
        if not (part and amount):
            continue
        for record in users.get(key_of_cell(whole or ""), []):
            ids = [key_of_cell(operation.id).lstrip("0") for operation in record.operations]
            key = key_of_cell(step).lstrip("0") if step else ids[0] if ids else ""
            if key in ids and part and amount:
                operations, at = list(record.operations), ids.index(key)
                used = operations[at].consumes
                operations[at] = replace(operations[at], consumes=used | {part: used.get(part, 0) + amount})
                record.operations, draft.has_components = tuple(operations), True
            elif ids and not record.spot.table.has_filtered_rows and (column := table.column("step")):
                table.error(
                    row,
                    column,
                    phrase(marked("'{value}' is not an operation of '{product}'."), product=whole),
                    tr("Enter an operation of its routing, or leave the cell empty."),
                )


def with_materials(problem: ShopProblem, draft: Draft, seconds: Callable[[When], int]) -> ShopProblem:
    """A component that an order makes is added to the stock by that order's last operation."""
    if not draft.has_components:
        return problem
    made = Names(job.product for job in problem.jobs if job.product) if draft.materials else Names()
    stocked = Names(
        [*draft.materials, *(material.id for material in (draft.base.materials if draft.base else ()))]
    )
    used: dict[str, None] = {}
    unlimited: dict[str, None] = {}

    def consuming(operation: Operation) -> Operation:
        known = {name: stocked.find(name) or made.find(name) for name in operation.consumes}
        used.update(dict.fromkeys(filter(None, known.values())))
        unlimited.update({name: None for name, found in known.items() if not found})
        amounts = {found: operation.consumes[name] for name, found in known.items() if found}
        return replace(operation, consumes=amounts) if known else operation

    problem = with_each_operation(problem, consuming)
    needed = Names(used)

    def producing(operations: tuple[Operation, ...], product: str | None) -> tuple[Operation, ...]:
        material = needed.find(product or "")
        return (
            (*operations[:-1], replace(operations[-1], produces={material: 1}))
            if material and operations
            else operations
        )

    if unlimited:
        draft.findings.note(
            tr(
                "No stock is given for {materials}, so they limit nothing.",
                materials=first_few(list(unlimited)),
            )
        )
    receipts: dict[str, list[Receipt]] = {}
    for name, moment, amount in draft.receipts:
        receipts.setdefault(name, []).append(Receipt(max(seconds(moment), 0), amount))
    values = {name: draft.materials[name].values if name in draft.materials else {} for name in used}
    return replace(
        problem,
        jobs=tuple(replace(job, operations=producing(job.operations, job.product)) for job in problem.jobs),
        products=tuple(
            replace(own, operations=producing(own.operations, own.id)) for own in problem.products
        ),
        materials=tuple(
            Material(name, own.get("stock", 0), tuple(receipts.get(name, ())), own.get("lead_time"))
            for name, own in values.items()
        ),
    )
