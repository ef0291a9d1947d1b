"""The machines' locked queues, as a table."""

from collections.abc import Iterable
from typing import ClassVar

from core.cells.rule_columns import LOCKED_QUEUES
from core.editing.sheet_column import Row
from core.editing.tables.shapes import Changes, OwnedRow, OwnedTable
from core.language import marked
from core.model import ShopProblem
from core.model.shop import SequenceEntry


def _operations_on_machine(problem: ShopProblem, row: OwnedRow) -> Iterable[str]:
    job = problem.job_by_id.get(row.item.job)
    return [each.id for each in problem.operations_of(job) if each.option_on(row.owner)] if job else []


class LockedQueues(OwnedTable[ShopProblem]):
    key, listed = "locked_queues", LOCKED_QUEUES
    title, add_prompt = marked("Locked queues"), marked("Add an operation…")
    owners, field, new = "machines", "sequence", SequenceEntry("", "")
    naming = ("owner", "job", "operation", "lot", "part")
    note = marked(
        "A machine does these operations next, from top to bottom. Set them with 'Queue' on the chart."
    )
    duplicate_remedy = marked("That operation is in this queue already.")
    changes: ClassVar[Changes] = {"operation": {"offered": _operations_on_machine}}

    def identity(self, row: Row) -> tuple[str, ...]:
        entry = row.item
        return (row.owner, entry.job, entry.operation, *(() if entry.lot is None else (f"lot {entry.lot}",)))
