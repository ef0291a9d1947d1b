"""Operations whose machine or start is fixed."""

from collections.abc import Iterable
from typing import Any

from msgspec import Struct
from msgspec.structs import replace

from core.editing.kinds import Name
from core.editing.table import Column, Entry, Row
from core.editing.tables.names import ids_of, operations
from core.editing.tables.shapes import OwnedTable
from core.editing.time_kinds import Instant
from core.model import Operation, Pin, ShopProblem
from core.model.issues import Path


class PinRow(Struct, frozen=True):
    owner: str = ""
    operation: str = ""
    machine: str | None = None
    start: int | None = None
    path: Path = ()


class Pins(OwnedTable):
    key, title, noun, owners = "pins", "Pins", "pin", "jobs"
    note = "Every plan keeps a pinned operation on its machine, at its start, or both."
    duplicate = "That operation has a pin already. Change that one."

    def blank(self, problem: Any) -> Row:
        return PinRow()

    def identity(self, row: Row) -> tuple[str, ...]:
        return (row.owner, row.operation)

    def columns(self, problem: Any) -> list[Column]:
        return [
            Column("owner", "Order", Name(ids_of("jobs"), must_exist=True), required=True, synonyms=("job",)),
            Column("operation", "Operation", Name(operations, offered=_operation_names), required=True),
            Column("machine", "Machine", Name(ids_of("machines"), offered=_machines), hint=lambda *_: "Any"),
            Column("start", "Start", Instant(), hint=lambda *_: "Any time"),
        ]

    def rows_of(self, owner: Any, path: Path) -> Iterable[Row]:
        pins = owner.pins.items()
        return [PinRow(owner.id, name, pin.machine, pin.start, (*path, "pins", name)) for name, pin in pins]

    def with_rows(self, owner: Any, entries: list[Entry]) -> Any:
        return replace(owner, pins={e.row.operation: Pin(e.row.machine, e.row.start) for e in entries})

    def column_at(self, steps: Path) -> str:
        return super().column_at(steps) or "operation"


def _routing(problem: ShopProblem, row: PinRow) -> tuple[Operation, ...]:
    job = problem.job_by_id.get(row.owner)
    return problem.operations_of(job) if job else ()


def _operation_names(problem: ShopProblem, row: PinRow) -> list[str]:
    return [operation.id for operation in _routing(problem, row)]


def _machines(problem: ShopProblem, row: PinRow) -> list[str]:
    return [o.machine for step in _routing(problem, row) if step.id == row.operation for o in step.options]
