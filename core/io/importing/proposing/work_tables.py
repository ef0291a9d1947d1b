"""Settling the columns of the tables of machines, products, orders and operations."""

from core.cells.values.durations import is_duration
from core.cells.values.ids import text_of
from core.cells.values.words import name_key
from core.io.importing.applying.work.machine_lists import parts_of_list
from core.io.importing.applying.work.row_filters import keep_open_rows
from core.io.importing.applying.work.statuses import tick_of
from core.io.importing.options import UNUSED
from core.io.importing.proposing.columns.factors import (
    ask_about_factors,
    ask_about_unused_factors,
    with_cavities_from,
)
from core.io.importing.proposing.columns.grid_columns import settle_machine_columns
from core.io.importing.proposing.columns.guessing import ask_for_column
from core.io.importing.proposing.columns.operation_columns import (
    check_steps,
    name_operation_columns,
    pass_over_loose_priority,
    propose_alternatives,
)
from core.io.importing.proposing.columns.order_key import ask_about_merged_orders, propose_key
from core.io.importing.proposing.columns.outside_places import find_outside_places
from core.io.importing.proposing.columns.rival_times import ask_about_rival_times
from core.io.importing.proposing.columns.rule_words import ask_about_rules, names_rule
from core.io.importing.proposing.columns.size_limits import ask_about_unused_limits
from core.io.importing.proposing.columns.time_basis import propose_basis
from core.io.importing.proposing.columns.work_columns import find_lot_sizes, name_work_columns
from core.io.importing.proposing.layouts.grid import find_grid
from core.io.importing.proposing.parts import Part, keys_under
from core.io.importing.recipe import WORK_KINDS
from core.io.importing.steps import Formula, Step, tables_used
from core.io.importing.tables.rivals import prefer_used_names, settle_rivals
from core.io.importing.tables.rule_columns import MACHINE_RULES, ROUTING_RULES
from core.io.importing.tables.table import Column, Table, count_rows
from core.io.importing.tables.vocabulary import MACHINES, OPERATION_MEANINGS, ORDER_MEANINGS, TIME_MEANINGS
from core.language import tr
from core.model import ShopProblem

_OF_A_PRODUCT = ("product", "family", "lot_size", "attribute")


def settle_master_data(parts: list[Part]) -> None:
    """Which of the other sheets list the machines and the products."""
    used = {
        name_key(name) for key in _names_in_routings(parts, "machine") for name in (key, *parts_of_list(key))
    }
    for part in (part for part in parts if not part.is_confirmed):
        work = part.work
        if part.kind is None and not part.sheet.is_hidden:
            if _lists_machines(part, used, is_needed=not used and any(p.kind == "routings" for p in parts)):
                part.kind = "machines"
            elif (
                work.has("product")
                and part.named in (None, "products")
                and not work.has("order", "machine", "step")
            ):
                part.kind = "products" if part.named or work.has("family") else None
        if part.kind == "machines":
            part.uses["machines"] = _machines(part.read_as(MACHINES), used)
            ask_about_rules(part.uses["machines"], MACHINE_RULES, _formulas(parts))
        elif part.kind == "products":
            find_lot_sizes(work, is_about_products=True)
            for column in work.columns:
                column.meaning = column.meaning if column.meaning in _OF_A_PRODUCT else None
            settle_rivals(work, but_for=("attribute",))


def settle_work(parts: list[Part], base: ShopProblem | None) -> None:
    _check_products_as_orders(parts)
    orders = [part for part in parts if part.kind == "orders" and not part.is_joined]
    key: list[Column] = []
    for table in (part.work for part in orders if not part.is_confirmed):
        for meaning, known in (
            ("order", base.job_by_id if base else ()),
            ("product", base.product_by_id if base else ()),
        ):
            prefer_used_names(table, meaning, _names_in_routings(parts, meaning) or set(map(name_key, known)))
        name_work_columns(table, OPERATION_MEANINGS, is_about_products=False)
        keep_open_rows(table, ("order", "product"))
        key = propose_key(table, is_list=True, like=_meanings(key))
        pass_over_loose_priority(table)
    has_ovens = any(table.has("batch_capacity") for part in parts for table in part.uses.values())
    has_ovens |= base is not None and any(machine.batch_capacity for machine in base.machines)
    for part in (part for part in parts if part.kind in ("routings", "grid") and not part.is_confirmed):
        if part.kind == "grid" and not _settle_grid(part, parts, base):
            continue
        if part.kind == "routings":
            _fetch_cavities(part, parts)
            _leave_to_the_machines(part.work, parts)
            ask_about_rules(part.work, ROUTING_RULES, _formulas(parts))
        _settle_routings(part, [other.work for other in orders], _meanings(key), has_ovens)
    work = [part.work for part in parts if part.kind in (*WORK_KINDS, "products") and not part.is_confirmed]
    steps = [step for part in parts for step in part.all_steps]
    for table in (table for table in work if not table.is_grid):
        ask_about_unused_factors(table, steps)
    for part in (part for part in parts if "machines" in part.uses and _has_a_choice(parts)):
        ask_about_unused_limits(work, part.uses["machines"], steps)


def _settle_routings(part: Part, orders: list[Table], like: list[str], has_ovens: bool) -> None:
    table = part.work
    by_product = bool(orders) and table.has("product") and not table.has("order")
    owner = "order" if table.has("order") else "product"
    if table.is_grid:
        machines = {column: column.meaning for column in table.columns if column.meaning in TIME_MEANINGS}
        for column in machines:
            column.meaning = f"machine {column.index}"  # So that they are no rivals.
        name_work_columns(
            table, ("setup", "wait", "lead_time", *(ORDER_MEANINGS if by_product else ())), by_product
        )
        for column, meaning in machines.items():
            column.meaning = meaning
    else:
        name_work_columns(table, ORDER_MEANINGS[1:] if by_product else (), by_product)
    keep_open_rows(table, (owner,) if table.is_grid else (owner, "step", "machine"))
    check_steps(table)
    ask_about_merged_orders(table)
    key = [table.owner] if by_product and table.owner else propose_key(table, is_list=False, like=like)
    if table.is_grid and (step := table.column("step")) and count_rows(table, key) in (0, len(table.rows)):
        step.meaning = None
    names = {
        name.lstrip("0") for other in (table, *orders) for name in keys_under(other.as_written, ("order",))
    }
    name_operation_columns(table, key, names, has_ovens)
    pass_over_loose_priority(table)
    propose_basis(table, orders, by_product, part.all_steps)
    is_per_piece = any(c.meaning in ("duration", "rate") and c.basis == "piece" for c in table.columns)
    if (
        is_per_piece
        and not any(other.has("quantity") for other in (table, *orders))
        and not table.findings.is_refresh
    ):
        ask_for_column(orders[0] if orders else table, "quantity")
    if not table.is_grid:
        propose_alternatives(table, by_product)
        ask_about_rival_times(table)
        find_outside_places(table)
        ask_about_factors(table)


def _fetch_cavities(part: Part, parts: list[Part]) -> None:
    others = [other for other in parts if other.kind not in ("routings", UNUSED) and other.is_current]
    part.work = with_cavities_from(part.work, [other.work for other in others])
    used = {name for step in part.all_steps for name in tables_used(step)}
    for other in (other for other in others if other.kind is None and other.sheet.name in used):
        other.is_joined = True


def _settle_grid(part: Part, parts: list[Part], base: ShopProblem | None) -> bool:
    table = find_grid(part.work)
    if table is None:
        remedy = part.work.findings.remedy(
            tr("Lay it out as a row of machines above rows of orders. Or do not use this sheet."),
            "Lay it out as a row of machines above rows of orders, "
            f'or leave it out with --sheet "{part.sheet.name}=unused".',
        )
        part.work.findings.error(part.sheet.place(), tr("No grid table was found on it."), remedy)
        return False
    part.work = table
    settle_machine_columns(table)
    owner = table.owner
    if owner is None or owner.header.meaning or owner.is_chosen:
        return True
    names, lists = table.keys(owner), [other.work for other in parts if other.kind in ("orders", "products")]
    for other in (other for other in lists if not other.has("product")):
        alike = [own for own in other.free_columns if 2 * len(other.keys(own) & names) > len(other.keys(own))]
        if alike and names.isdisjoint(keys_under(other, ("order",))):
            alike[0].meaning = "product"
    products = {key for other in lists for key in keys_under(other, ("product",))}
    if names & (products | set(map(name_key, base.product_by_id if base else ()))):
        owner.meaning = "product"
    return True


def _check_products_as_orders(parts: list[Part]) -> None:
    """Look for an overlooked sheet of orders, before each product is made one order."""
    routings = [part.work for part in parts if part.kind in ("routings", "grid")]
    if any(part.kind == "orders" for part in parts) or all(
        t.has("order") or not t.has("product") for t in routings
    ):
        return
    for part in (part for part in parts if part.kind is None and not part.is_joined):
        if part.named == "orders" or (part.work.has("product") and part.work.has("quantity")):
            part.kind = "orders"
            if not ask_for_column(part.work, "order", tr("None: name the orders after their products")):
                part.work.require("order", "product")


def _has_a_choice(parts: list[Part]) -> bool:
    """Whether any operation may run on several machines."""
    for table in (part.work for part in parts if part.kind == "routings"):
        machine, key = table.column("machine"), [c for c in (table.owner, table.column("step")) if c]
        if machine is None or count_rows(table, [*key, machine]) > count_rows(table, key):
            return True
        if any(len(parts_of_list(text_of(cell))) > 1 for cell in table.distinct(machine)):
            return True
    return False


def _leave_to_the_machines(table: Table, parts: list[Part]) -> None:
    """An efficiency that came along from the sheet of machines is read there, and must not count twice."""
    labels = [label for part in parts if "machines" in part.uses for label in part.work.labels]
    for column in (column for column in table.columns if column.is_borrowed and column.label in labels):
        if column.meaning in (None, "efficiency") and (column.meaning or names_rule(column, "efficiency")):
            column.meaning, column.is_chosen = None, True


def _formulas(parts: list[Part]) -> list[Step]:
    return [step for part in parts for step in part.all_steps if isinstance(step, Formula)]


def _meanings(key: list[Column]) -> list[str]:
    return [column.meaning or name_key(column.label) for column in key] if len(key) > 1 else []


def _names_in_routings(parts: list[Part], meaning: str) -> set[str]:
    return {key for part in parts if part.kind == "routings" for key in keys_under(part.work, (meaning,))}


def _lists_machines(part: Part, used: set[str], is_needed: bool) -> bool:
    """Whether the part lists machines, by its name or by saying which belong to the routings' groups."""
    is_about_work = part.work.has("order", "product", "step")
    if part.named not in (None, "machines") or (part.named is None and is_about_work):
        return False
    machine = part.work.column("machine")
    if part.is_joined and is_about_work and machine and len(part.work.keys(machine)) < len(part.work.rows):
        return False  # It says which machines can do what.
    table = part.read_as(MACHINES)
    if part.named or not table.has("machine") or part.is_joined:
        return part.named == "machines" and (table.has("machine") or is_needed)
    is_one_each = any(len(table.keys(c)) == len(table.rows) for c in table.columns if c.meaning == "machine")
    return is_one_each and (_find_groups(table, used) or table.has("batch_capacity", *MACHINE_RULES))


def _machines(table: Table, used: set[str]) -> Table:
    """`used` holds the keys of the names in the routings' machine columns."""
    if not table.has("machine") and not used and table.columns and not table.columns[0].is_chosen:
        table.columns[0].meaning = "machine"
    _find_groups(table, used)
    prefer_used_names(table, "machine", used)
    for column in (column for column in table.columns if not column.is_chosen):
        column.meaning = column.meaning if _fits(table, column) else None
    settle_rivals(table)
    return table


def _find_groups(table: Table, used: set[str]) -> bool:
    """Whether the routings name the machines' types. If they name their ids, that column is the machine."""
    machines = [column for column in table.columns if column.meaning == "machine"]
    hits = {c: len(table.keys(c) & used) for c in table.columns if c.meaning in (None, "machine", "group")}
    named = max(hits, key=lambda column: (hits[column], column in machines), default=None)
    if not machines or named is None or 2 * hits[named] <= len(used) or named.is_chosen:
        return False
    own = max(machines, key=lambda column: len(table.keys(column)))
    if len(table.keys(named)) < len(table.keys(own)):
        for column in table.columns:
            column.meaning = (
                "group" if column is named else None if column.meaning == "group" else column.meaning
            )
        return True
    named.meaning = named.meaning or "machine"
    return False


def _fits(table: Table, column: Column) -> bool:
    cells = table.distinct(column)
    if column.meaning == "unlimited":
        return all(tick_of(cell) is not None for cell in cells)
    return column.meaning not in ("count", "batch_capacity", "operators") or all(map(is_duration, cells))
