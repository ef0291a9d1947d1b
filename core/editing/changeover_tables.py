"""Adding and deleting whole changeover tables."""

from msgspec.structs import replace

from core.editing.snapshot import Snapshot
from core.editing.tables.changeovers import MATRIX
from core.model import ChangeoverTable, Operation, ShopProblem

MOST_FAMILIES_OFFERED = 100  # More than this means that every order is a family of its own.


def add_table(snapshot: Snapshot) -> tuple[Snapshot, int]:
    """Adds a changeover table, and returns its index too.

    A shop's first table covers every machine. A later table is put before one that covers every machine,
    because the first table that covers a machine is the one that counts.
    """
    problem = snapshot.shop
    tables = list(enumerate(problem.changeovers))
    index = next((n for n, table in tables if table.machines is None), len(tables))
    table = ChangeoverTable((), (), () if tables else None)
    families = tuple(unlisted_families(problem, table))
    table = replace(table, families=families, matrix=((0,) * len(families),) * len(families))
    return _with_tables(snapshot, [*tables[:index], (None, table), *tables[index:]]), index


def delete_table(snapshot: Snapshot, index: int) -> Snapshot:
    return _with_tables(snapshot, [(n, t) for n, t in enumerate(snapshot.shop.changeovers) if n != index])


def unlisted_families(problem: ShopProblem, table: ChangeoverTable) -> list[str]:
    """The families that can run on the table's machines, but have no row in it."""
    routed = [(product.family or product.id, product.operations) for product in problem.products]
    routed += [(problem.family_of(job), problem.operations_of(job)) for job in problem.jobs]
    listed, machines = set(table.families), set(table.machines or ())
    families = dict.fromkeys(
        operation.family or family
        for family, operations in routed
        for operation in operations or (Operation(""),)
        if (operation.family or family) not in listed
        and (not machines or any(option.machine in machines for option in operation.options))
    )
    return list(families) if len(families) <= MOST_FAMILIES_OFFERED else []


def _with_tables(snapshot: Snapshot, tables: list[tuple[int | None, ChangeoverTable]]) -> Snapshot:
    """Replaces the tables. Each comes with its old index, so that its unread cells move with it."""
    keys = {f"{MATRIX}{old}": f"{MATRIX}{new}" for new, (old, _) in enumerate(tables)}
    cells = tuple(
        replace(cell, table=keys.get(cell.table, cell.table))
        for cell in snapshot.project.unread_cells
        if cell.table in keys or not cell.table.startswith(MATRIX)
    )
    problem = replace(snapshot.shop, changeovers=tuple(table for _, table in tables))
    return snapshot._replace(project=replace(snapshot.project, problem=problem, unread_cells=cells))
