"""The operations that are split into parts of chosen sizes, as a table."""

from typing import ClassVar

from core.cells.rule_columns import SPLITS
from core.editing.sheet_column import Row
from core.editing.snapshot import Snapshot
from core.editing.splitting import keeping_begun_parts
from core.editing.table import Entry
from core.editing.tables.shapes import Changes, OwnedRow, OwnedTable
from core.language import marked
from core.model import ShopProblem, Split


def _operation_names(problem: ShopProblem, row: OwnedRow) -> list[str]:
    job = problem.job_by_id.get(row.owner)
    return [operation.id for operation in problem.operations_of(job)] if job else []


class Splits(OwnedTable[ShopProblem]):
    key, listed = "splits", SPLITS
    title, add_prompt = marked("Splits"), marked("Add a split…")
    owners, field, new, naming = "jobs", "splits", Split("", ()), ("owner", "operation", "lot")
    note = marked(
        "Split one operation of an order into parts of the sizes that you choose. "
        "Work that has begun keeps its parts."
    )
    duplicate_remedy = marked("That operation has a row already. Change that row.")
    changes: ClassVar[Changes] = {"operation": {"offered": _operation_names}}

    def store(self, snapshot: Snapshot, entries: list[Entry]) -> Snapshot:
        changed = super().store(snapshot, entries)
        return changed.with_problem(keeping_begun_parts(snapshot.shop, changed.shop))

    def identity(self, row: Row) -> tuple[str, ...]:
        return (row.owner, row.item.operation, str(row.item.lot))
