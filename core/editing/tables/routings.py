"""Routings, with a row for each machine that can do an operation."""

from collections.abc import Iterable
from functools import partial
from typing import Any

from msgspec import Struct
from msgspec.structs import replace

from core.editing.dependents import facts_of, lost_progress, sentence
from core.editing.kinds import YES_NO, Kind, Name, Names, Number, Rate
from core.editing.references import carried, follow_operations, jobs_routed_by, pointed
from core.editing.snapshot import Snapshot
from core.editing.table import Column, Entry, Row
from core.editing.tables.names import ids_of, operations
from core.editing.tables.shapes import OwnedTable, sole_moves
from core.editing.time_kinds import Span
from core.model import Job, Operation, Option, Product, Result, ShopProblem
from core.model.issues import Path

_NO_OPTION = Option("")


class RoutingRow(Struct, frozen=True):
    owner: str = ""
    operation: str = ""
    machine: str = ""
    duration: float = 0
    per_unit: float = 0
    cost_rate: float | None = None
    skips: tuple[str, ...] = ()
    step: float | None = None
    # These belong to the operation, so all its rows show the same.
    wait_after: int = 0
    pausable: bool = True
    needs: dict[str, int] = {}
    extra: dict[str, Any] = {}
    path: Path = ()


class Routings(OwnedTable):
    key, title, owners = "routings", "Routings", "products"
    note = (
        "Each product's operations, in order. Repeat an operation for each machine that can do it. "
        "Steps that belong to one order are under Orders > Own routings."
    )
    has_own_columns = True
    owner_column = Column("owner", "Product", Name(ids_of("products")), required=True, synonyms=("item",))

    def blank(self, problem: Any) -> Row:
        return RoutingRow()

    def new_owner(self, name: str) -> Any:
        return Product(name)

    def identity(self, row: Row) -> tuple[str, ...]:
        return (row.owner, row.operation, row.machine)

    def columns(self, problem: Any) -> list[Column]:
        owners = getattr(problem, self.owners)
        needed = (name for owner in owners for operation in owner.operations for name in operation.needs)
        resources = dict.fromkeys((*(resource.id for resource in problem.resources), *needed))
        return [
            self.owner_column,
            Column("operation", "Operation", Kind(), required=True, synonyms=("op",)),
            Column("machine", "Machine", Name(ids_of("machines"), "machines"), default=""),
            Column(
                "duration", "Time per order", Span(whole=False), "Taken once, whatever the quantity.",
                default=0, synonyms=("time", "fixed time", "processing time"),
            ),
            Column(
                "per_unit", "Time per unit", Span(whole=False),
                "Added for each unit of the order's quantity.",
                default=0, synonyms=("unit time", "cycle time"),
            ),
            Column("step", "Step", Number(), "Change the number to move the operation.", synonyms=("seq",)),
            Column(
                "wait_after", "Wait after", Span(), "Cooling or transport before the next step.", default=0,
            ),
            Column(
                "pausable", "May pause", YES_NO, "No if it must fit in one stretch of working time.",
                default=True, shows_default=True,
            ),
            *(
                Column(f"needs:{name}", f"Needs {name}", Number(whole=True), "Held from start to end.", 0)
                for name in resources
            ),
            Column("cost_rate", "Cost", Rate(), "Left blank, the machine's own cost applies."),
            Column(
                "skips", "Skips", Names(operations, offered=self._later_operations),
                "Later operations that are left out if this machine is used.", default=(),
            ),
        ]  # fmt: skip

    def rows_of(self, owner: Any, path: Path) -> Iterable[Row]:
        for index, op in enumerate(owner.operations):
            for position, option in enumerate(op.options or (_NO_OPTION,)):
                yield RoutingRow(
                    owner.id, op.id, option.machine, option.duration, option.per_unit, option.cost_rate,
                    option.skips, index + 1, op.wait_after, op.pausable, op.needs, op.extra,
                    (*path, "operations", index, "options", position),
                )  # fmt: skip

    def with_rows(self, owner: Any, entries: list[Entry]) -> Any:
        groups = _in_step_order(_by_operation(entries))
        return replace(owner, operations=tuple(map(_operation, groups)))

    def store(self, snapshot: Snapshot, entries: list[Entry]) -> Snapshot:
        lost = self._lost_operations(snapshot.problem, entries)
        snapshot = super().store(snapshot, entries)
        for owner, names in lost.items():
            snapshot = self._followed(snapshot, owner, names)
        return snapshot

    def spots(self, problem: Any) -> dict[Path, int | None]:
        rows = super().spots(problem)
        return rows | {path[:4]: row for path, row in rows.items() if path[5] == 0}

    def column_at(self, steps: Path) -> str:
        key = super().column_at(steps)
        return {"id": "operation", "options": "machine"}.get(key, key)

    def dependents(self, problem: Any, removed: list[Row], kept: list[Row]) -> list[str]:
        gone = {(row.owner, row.operation) for row in removed} - {(row.owner, row.operation) for row in kept}
        routed = {owner: jobs_routed_by(problem, self.owners, owner) for owner, _ in gone}
        steps = {(job, operation) for owner, operation in gone for job in routed[owner]}
        bare = routed.keys() - {row.owner for row in kept} if self.owners == "products" else ()
        pins = (f"{job.id} / {name}" for job in problem.jobs for name in job.pins if (job.id, name) in steps)
        return [
            *sentence(
                "These orders will have no routing", sorted(j for owner in bare for j in routed[owner])
            ),
            *sentence("These pins are deleted too", pins),
            *lost_progress(fact for fact in facts_of(problem) if (fact.job, fact.operation) in steps),
        ]

    def _later_operations(self, problem: ShopProblem, row: RoutingRow) -> list[str]:
        later = getattr(problem, self.owners)[row.path[1]].operations[int(row.path[3]) + 1 :]
        return [operation.id for operation in later]

    def _lost_operations(self, problem: Any, entries: list[Entry]) -> dict[str, dict[str, str | None]]:
        """By owner: the operations that have no row left, and their new name if all their rows took one."""
        old = {(owner.id, step.id) for owner in getattr(problem, self.owners) for step in owner.operations}
        gone = old - {(entry.row.owner, entry.row.operation) for entry in entries}
        edited = [
            (e.before, e.row) for e in entries if e.typed and e.before and e.before.owner == e.row.owner
        ]
        lost: dict[str, dict[str, str | None]] = {}
        for owner, name in gone:
            moves = {(b.operation, r.operation) for b, r in edited if (b.owner, b.operation) == (owner, name)}
            lost.setdefault(owner, {})[name] = sole_moves(moves, {name}, set()).get(name)
        return lost

    def _followed(self, snapshot: Snapshot, owner: str, names: dict[str, str | None]) -> Snapshot:
        planned: Any = snapshot.planned_problem or snapshot.problem
        taken = {o.id for item in getattr(planned, self.owners) if item.id == owner for o in item.operations}
        in_plan = {old: new for old, new in names.items() if new and new not in taken}
        problem = follow_operations(snapshot.problem, self.owners, owner, names)
        if not in_plan:
            return snapshot.with_problem(problem)

        def change_plan(result: Result) -> Result:
            jobs = jobs_routed_by(planned, self.owners, owner)
            return replace(result, operations=pointed(result.operations, "operation", in_plan, jobs))

        change_problem = partial(follow_operations, field=self.owners, owner=owner, names=in_plan)
        return carried(snapshot, problem, change_problem, change_plan)


class OwnRoutings(Routings):
    key, title, owners = "own_routings", "Own routings", "jobs"
    note = "For one-off orders. An order with rows here follows them, and not its product's routing."
    owner_column = Column("owner", "Order", Name(ids_of("jobs")), required=True, synonyms=("job",))

    def new_owner(self, name: str) -> Any:
        return Job(name)


def with_own_routings(problem: ShopProblem, orders: set[str]) -> ShopProblem:
    """Each of these orders gets a copy of its product's routing."""
    jobs = (replace(j, operations=problem.operations_of(j)) if j.id in orders else j for j in problem.jobs)
    return replace(problem, jobs=tuple(jobs))


def _has_stayed(entry: Entry) -> bool:
    before = entry.before
    return before is not None and (before.owner, before.operation) == (entry.row.owner, entry.row.operation)


def _by_operation(entries: list[Entry]) -> list[list[Entry]]:
    """In the order of the rows that were there already. A file's two operations of one name stay two."""
    home = {e.row.operation: e.row.path[3] for e in reversed(entries) if _has_stayed(e)}
    groups: dict[tuple[str, object], list[Entry]] = {}
    for entry in entries:
        if _has_stayed(entry) or entry.row.operation not in home:
            groups.setdefault((entry.row.operation, _has_stayed(entry) and entry.row.path[3]), [])
    for entry in entries:
        name = entry.row.operation
        groups[name, entry.row.path[3] if _has_stayed(entry) else home.get(name, False)].append(entry)
    return list(groups.values())


def _in_step_order(groups: list[list[Entry]]) -> list[list[Entry]]:
    """An operation given another's step number takes its place."""
    ranks = []
    for place, group in enumerate(groups, 1):
        typed = [e.row.step for e in group if "step" in e.typed and e.row.step is not None]
        ranks.append((typed[0], 1 if typed[0] > place else -1) if typed else (place, 0))
    return [groups[index] for index in sorted(range(len(groups)), key=ranks.__getitem__)]


def _operation(group: list[Entry]) -> Operation:
    base = next((entry.row for entry in group if _has_stayed(entry)), group[0].row)
    typed = [(key, entry.row) for entry in group for key in entry.typed]
    for key in dict.fromkeys(key for key, _ in typed):
        field = key.partition(":")[0]
        if field in ("wait_after", "pausable", "needs", "extra"):
            # In a pasted routing, an operation's value stands in one of its rows and the rest are blank.
            column = Column(key, "", Kind(), default={"wait_after": 0, "pausable": True}.get(field))
            values = [column.value(row) for other, row in typed if other == key]
            base = column.with_value(base, next((v for v in values if v is not None), column.default))
    rows = [entry.row for entry in group]
    options = tuple(Option(r.machine, r.duration, r.per_unit, r.cost_rate, r.skips) for r in rows)
    options = () if options == (_NO_OPTION,) else options
    return Operation(base.operation, options, base.wait_after, base.pausable, base.needs, base.extra)
