"""Routings, with a row for each machine that can do an operation."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

from msgspec import Struct
from msgspec.structs import replace

from core.cells.shop_columns import ROUTINGS
from core.editing.dependents import lost_progress, sentence
from core.editing.references import Renames, follow_operations, jobs_routed_by, renamed_or_dropped
from core.editing.renaming import with_plans_changed
from core.editing.sheet_column import Row, SheetColumn, bound
from core.editing.snapshot import Snapshot
from core.editing.splitting import keeping_begun_parts
from core.editing.table import Entry
from core.editing.tables.shapes import Changes, OwnedTable, renames_among
from core.language import joined, marked
from core.model import Job, Operation, Option, Product, ShopProblem
from core.model.issues import Path
from core.model.time import SECONDS_PER

_NO_OPTION = Option("")
_FIRST_COLUMNS = (
    "name",
    "machine",
    "duration",
    "per_unit",
    "per_hour",
    "per_cycle",
    "cycle_size",
    "setup",
    "step",
)


class RoutingRow(Struct, frozen=True):
    owner: str = ""
    operation: Operation = Operation("")  # All its rows show the same.
    option: Option = _NO_OPTION
    step: float | None = None
    path: Path = ()

    @property
    def name(self) -> tuple[str, str]:
        return self.owner, self.operation.id

    @property
    def extra(self) -> dict[str, Any]:
        return self.operation.extra


class Routings(OwnedTable[ShopProblem]):
    key, owners, owner_field = "routings", "products", "product"
    title = marked("Routings")
    note = marked(
        "Each product's operations, in sequence. Give an operation one row for each machine that can do it. "
        "Routings for a single order are under Orders > Own routings."
    )
    has_own_columns, naming = True, ("owner", "operation", "machine")

    listed, holder, adds_owners = ROUTINGS, ("operation",), True

    def __init__(self) -> None:
        self._columns = {
            "owner": self.owner_column(ROUTINGS.column(self.owner_field)),
            "operation": bound(ROUTINGS.column("id"), "operation", key="operation", is_required=True),
        }
        changes: Changes = {
            "step": {"at": ("step",), "note": marked("Change the number to move the operation.")},
            "per_hour": {"hint": _pieces_per_hour_of_cycles},
            "one_of": {"hint": _choices_of_machine},
            "skips": {"offered": lambda problem, row: self._neighbours(problem, row)[1]},
            "after": {
                "offered": lambda problem, row: self._neighbours(problem, row)[0],
                "hint": self._leader,
            },
        }
        for column in (*map(ROUTINGS.column, _FIRST_COLUMNS), *ROUTINGS.columns):
            if column.field not in ("product", "job", "id"):
                holder = "option" if column.path[0] in Option.__struct_fields__ else "operation"
                self._columns[column.field] = bound(column, holder, **changes.get(column.field, {}))

    def blank(self, problem: ShopProblem) -> Row:
        return RoutingRow()

    def new_owner(self, problem: ShopProblem, name: str) -> Product | Job:
        return Product(name)

    def identity(self, row: Row) -> tuple[str, ...]:
        return (row.owner, row.operation.id, row.option.machine)

    def columns(self, problem: ShopProblem) -> list[SheetColumn]:
        operations = (operation for owner in getattr(problem, self.owners) for operation in owner.operations)
        return [*self._columns.values(), *self.attribute_columns(problem, operations)]

    def rows_of(self, owner: Product | Job, path: Path) -> Iterable[Row]:
        for index, operation in enumerate(owner.operations):
            for at, option in enumerate(operation.options or (_NO_OPTION,)):
                yield RoutingRow(
                    owner.id, operation, option, index + 1, (*path, "operations", index, "options", at)
                )

    def with_rows(self, owner: Product | Job, entries: list[Entry]) -> Product | Job:
        groups = _in_step_order(_by_operation(entries))
        return replace(owner, operations=tuple(map(self._operation, groups)))

    def store(self, snapshot: Snapshot, entries: list[Entry]) -> Snapshot:
        before, lost = snapshot.shop, self._lost_operations(snapshot.shop, entries)
        snapshot = super().store(snapshot, entries)
        for owner, names in lost.items():
            snapshot = self._followed(snapshot, before, owner, names)
        if any("parts" in entry.typed for entry in entries):
            snapshot = snapshot.with_problem(keeping_begun_parts(before, snapshot.shop))
        return snapshot

    def rows_by_path(self, problem: ShopProblem) -> dict[Path, int | None]:
        rows = super().rows_by_path(problem)
        return rows | {path[:4]: row for path, row in rows.items() if path[5] == 0}

    def column_at(self, steps: Path) -> str:
        key = super().column_at(steps)
        return {"id": "operation", "options": "machine"}.get(key, key)

    def dependents(self, problem: ShopProblem, removed: list[Row], kept: list[Row]) -> list[str]:
        gone = {row.name for row in removed} - {row.name for row in kept}
        routed = {owner: jobs_routed_by(problem, self.owners, owner) for owner, _ in gone}
        steps = {(job, operation) for owner, operation in gone for job in routed[owner]}
        emptied = routed.keys() - {row.owner for row in kept} if self.owners == "products" else ()

        def among_gone(names_of: Callable[[Job], Iterable[str]]) -> Iterable[str]:
            return (f"{j.id} / {name}" for j in problem.jobs for name in names_of(j) if (j.id, name) in steps)

        return [
            *sentence(
                marked("These orders will have no routing: {names}."),
                sorted(j for owner in emptied for j in routed[owner]),
            ),
            *sentence(
                marked("These pins are deleted too: {names}."),
                among_gone(lambda job: [*job.pins, *(p.operation for p in job.lot_pins)]),
            ),
            *sentence(
                marked("These earliest starts are deleted too: {names}."),
                among_gone(lambda job: job.not_before),
            ),
            *sentence(
                marked("These splits are deleted too: {names}."),
                among_gone(lambda j: [s.operation for s in j.splits]),
            ),
            *lost_progress(
                fact for fact in problem.fact_by_key.values() if (fact.job, fact.operation) in steps
            ),
        ]

    def _operation(self, group: list[Entry]) -> Operation:
        """Merges an operation's rows. A value typed in one of them counts, even if the others are empty."""
        base = next((entry.row for entry in group if _has_stayed(entry)), group[0].row)
        for key in dict.fromkeys(key for entry in group for key in entry.typed):
            column = self._columns.get(key) or self.item_column(key)
            if column and column.at[0] == "operation" and key != "operation":
                values = (column.value(entry.row) for entry in group if key in entry.typed)
                base = column.with_value(base, next((v for v in values if v is not None), column.default))
        options = tuple(entry.row.option for entry in group)
        return replace(base.operation, options=() if options == (_NO_OPTION,) else options)

    def _neighbours(self, problem: ShopProblem, row: RoutingRow) -> tuple[list[str], list[str]]:
        """The operations before the row's, and those after it."""
        names = [operation.id for operation in getattr(problem, self.owners)[row.path[1]].operations]
        return names[: int(row.path[3])], names[int(row.path[3]) + 1 :]

    def _leader(self, problem: ShopProblem, row: RoutingRow) -> str:
        return "".join(self._neighbours(problem, row)[0][-1:])

    def _lost_operations(
        self, problem: ShopProblem, entries: list[Entry]
    ) -> dict[str, dict[str, str | None]]:
        """The operations that have no row left, by owner. Each has its new name, or None if deleted."""
        old = {(owner.id, step.id) for owner in getattr(problem, self.owners) for step in owner.operations}
        gone = old - {entry.row.name for entry in entries}
        edited = [
            (e.before, e.row) for e in entries if e.typed and e.before and e.before.owner == e.row.owner
        ]
        lost: dict[str, dict[str, str | None]] = {}
        for owner, name in gone:
            moves = {(name, row.operation.id) for before, row in edited if before.name == (owner, name)}
            lost.setdefault(owner, {})[name] = renames_among(moves, {name}, set()).get(name)
        return lost

    def _followed(self, snapshot: Snapshot, before: ShopProblem, owner: str, names: Renames) -> Snapshot:
        def routing(problem: ShopProblem) -> list[Operation]:
            return [o for item in getattr(problem, self.owners) if item.id == owner for o in item.operations]

        planned = snapshot.planned_problem if isinstance(snapshot.planned_problem, ShopProblem) else before
        taken = {operation.id for operation in routing(planned)}
        in_plan = {old: new for old, new in names.items() if new and new not in taken}
        problem = follow_operations(snapshot.shop, self.owners, owner, names, routing(before))
        if not in_plan:
            return snapshot.with_problem(problem)
        jobs = jobs_routed_by(planned, self.owners, owner)
        change_planned = partial(follow_operations, field=self.owners, owner=owner, names=in_plan)
        return with_plans_changed(
            snapshot,
            problem,
            change_planned,
            lambda rows: renamed_or_dropped(rows, "operation", in_plan, jobs),
        )


class OwnRoutings(Routings):
    key, owners, owner_field = "own_routings", "jobs", "job"
    title = marked("Own routings")
    note = marked("An order that has rows here follows them, instead of its product's routing.")

    def new_owner(self, problem: ShopProblem, name: str) -> Job:
        return Job(name)


def with_own_routings(problem: ShopProblem, orders: set[str]) -> ShopProblem:
    """Gives each of these orders a copy of its product's routing."""
    jobs = (replace(j, operations=problem.operations_of(j)) if j.id in orders else j for j in problem.jobs)
    return replace(problem, jobs=tuple(jobs))


def _choices_of_machine(problem: ShopProblem, row: RoutingRow) -> str:
    machine = problem.machine_by_id.get(row.option.machine)
    return joined(machine.one_of) if machine else ""


def _pieces_per_hour_of_cycles(_: ShopProblem, row: RoutingRow) -> str | float:
    option = row.option
    return round(SECONDS_PER["h"] * option.cycle_size / option.per_cycle, 1) if option.per_cycle > 0 else ""


def _has_stayed(entry: Entry) -> bool:
    """Whether the row had the same owner and operation before the edit."""
    return entry.before is not None and entry.before.name == entry.row.name


def _by_operation(entries: list[Entry]) -> list[list[Entry]]:
    """Groups the rows by operation, with the existing operations in their old order.

    If a file has two operations of one name, they stay separate.
    """
    home = {e.row.operation.id: e.row.path[3] for e in reversed(entries) if _has_stayed(e)}
    groups: dict[tuple[str, object], list[Entry]] = {}
    for entry in entries:
        if _has_stayed(entry) or entry.row.operation.id not in home:
            groups.setdefault((entry.row.operation.id, _has_stayed(entry) and entry.row.path[3]), [])
    for entry in entries:
        name = entry.row.operation.id
        groups[name, entry.row.path[3] if _has_stayed(entry) else home.get(name, False)].append(entry)
    return list(groups.values())


def _in_step_order(groups: list[list[Entry]]) -> list[list[Entry]]:
    """Sorts the operations by step. One that was given another's step number takes that one's place."""
    ranks = []
    for place, group in enumerate(groups, 1):
        typed = [e.row.step for e in group if "step" in e.typed and e.row.step is not None]
        ranks.append((typed[0], 1 if typed[0] > place else -1) if typed else (place, 0))
    return [groups[index] for index in sorted(range(len(groups)), key=ranks.__getitem__)]
