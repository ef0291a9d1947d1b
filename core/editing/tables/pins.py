"""What an order says about single operations: pins and earliest starts."""

from collections.abc import Iterable
from typing import ClassVar

from msgspec import Struct
from msgspec.structs import asdict, replace

from core.cells.rule_columns import EARLIEST_STARTS
from core.cells.shop_columns import PINS
from core.editing.sheet_column import Row
from core.editing.table import Entry
from core.editing.tables.shapes import Changes, OwnedRow, OwnedTable
from core.language import marked
from core.model import Job, Operation, Pin, ShopProblem
from core.model.issues import Path
from core.model.shop import LotPin


class OnOperation(Struct, frozen=True):
    operation: str = ""
    lot: int | None = None
    machine: str | None = None
    start: int | None = None


def _routing(problem: ShopProblem, row: OwnedRow) -> tuple[Operation, ...]:
    job = problem.job_by_id.get(row.owner)
    return problem.operations_of(job) if job else ()


def _operation_names(problem: ShopProblem, row: OwnedRow) -> list[str]:
    return [operation.id for operation in _routing(problem, row)]


def _machines(problem: ShopProblem, row: OwnedRow) -> list[str]:
    return [
        o.machine for each in _routing(problem, row) if each.id == row.item.operation for o in each.options
    ]


class _OperationTable(OwnedTable[ShopProblem]):
    owners, new, naming = "jobs", OnOperation(), ("owner", "operation", "lot", "part")
    duplicate_remedy = marked("That operation has a row already. Change that row.")
    changes: ClassVar[Changes] = {
        "operation": {"offered": _operation_names},
        "machine": {"offered": _machines},
    }

    def identity(self, row: Row) -> tuple[str, ...]:
        return (row.owner, row.item.operation, *(() if row.item.lot is None else (f"lot {row.item.lot}",)))

    def column_at(self, steps: Path) -> str:
        return super().column_at(steps) or "operation"


class Pins(_OperationTable):
    key, listed = "pins", PINS
    title, add_prompt = marked("Pins"), marked("Add a pin…")
    note = marked("A pin fixes an operation's machine, its start, or both. Every plan keeps to it.")

    def rows_of(self, owner: Job, path: Path) -> Iterable[Row]:
        for name, pin in owner.pins.items():
            yield OwnedRow(owner.id, OnOperation(name, **asdict(pin)), (*path, "pins", name))
        for index, lot_pin in enumerate(owner.lot_pins):
            yield OwnedRow(owner.id, OnOperation(**asdict(lot_pin)), (*path, "lot_pins", index))

    def with_rows(self, owner: Job, entries: list[Entry]) -> Job:
        pins = [entry.row.item for entry in entries]
        whole = {pin.operation: Pin(machine=pin.machine, start=pin.start) for pin in pins if pin.lot is None}
        return replace(
            owner, pins=whole, lot_pins=tuple(LotPin(**asdict(p)) for p in pins if p.lot is not None)
        )


class EarliestStarts(_OperationTable):
    key, listed = "earliest_starts", EARLIEST_STARTS
    title, add_prompt = marked("Earliest starts"), marked("Add an earliest start…")
    note = marked(
        "Use this for one operation that has to wait, for example for a tool. "
        "If a whole order has to wait, use its column 'Release'."
    )

    def rows_of(self, owner: Job, path: Path) -> Iterable[Row]:
        for name, start in owner.not_before.items():
            yield OwnedRow(owner.id, OnOperation(name, start=start), (*path, "not_before", name))

    def with_rows(self, owner: Job, entries: list[Entry]) -> Job:
        return replace(
            owner, not_before={entry.row.item.operation: entry.row.item.start for entry in entries}
        )
