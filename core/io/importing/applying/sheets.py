"""Reading each table as what the recipe says it is, in the order in which they depend on each other."""

from collections.abc import Iterator

from core.io.importing.applying.changeovers.changeover_rules import ask_whose_changeovers, read_changeovers
from core.io.importing.applying.draft import Draft
from core.io.importing.applying.machines import read_machines, read_products
from core.io.importing.applying.materials import read_bill, read_stock
from core.io.importing.applying.parts import AppliedTable
from core.io.importing.applying.people import read_people
from core.io.importing.applying.work.grid import read_grid
from core.io.importing.applying.work.orders import read_orders
from core.io.importing.applying.work.routings import read_routings
from core.io.importing.applying.working_time.holidays import read_downtime, read_holidays
from core.io.importing.applying.working_time.shifts import read_shifts
from core.io.importing.tables.table import Table
from core.language import tr


def read_work_tables(parts: list[AppliedTable], draft: Draft) -> None:
    has_orders = any(part.kind == "orders" for part in parts)
    for table in _tables(parts, "machines"):
        read_machines(table, draft)
    for table in _tables(parts, "products"):
        read_products(table, draft)
    for table in _tables(parts, "orders"):
        read_orders(table, draft)
    for table in _tables(parts, "routings", "grid"):
        (read_grid if table.is_grid else read_routings)(table, draft, has_orders)
    for part in (part for part in parts if part.kind == "details"):
        part.tables = [part.uses["details"]]


def read_rule_tables(parts: list[AppliedTable], draft: Draft) -> None:
    for kind, read in (
        ("people", read_people),
        ("stock", read_stock),
        ("bom", read_bill),
        ("receipts", read_stock),
    ):
        for table in _tables(parts, kind):
            read(table, draft)
    issues_before = len(draft.findings.issues)
    for table in _tables(parts, "shifts"):
        read_shifts(table, draft)
    draft.has_faulty_shifts = len(draft.findings.issues) > issues_before
    for table in _tables(parts, "holidays"):
        if not read_holidays(table, draft):
            draft.findings.note(tr("Sheet '{sheet}' holds no dates.", sheet=table.sheet.name))
    for table in _tables(parts, "downtime"):
        read_downtime(table, draft)
    for part in (part for part in parts if "changeovers" in part.uses):
        draft.monitor(1)
        part.tables += read_changeovers(part.uses["changeovers"], part.recipe.layout, draft)
    ask_whose_changeovers(draft)


def _tables(parts: list[AppliedTable], *kinds: str) -> Iterator[Table]:
    for part in parts:
        for table in (table for kind, table in part.uses.items() if kind in kinds):
            part.tables.append(table)
            yield table
