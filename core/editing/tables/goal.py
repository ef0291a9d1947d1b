"""The objective, with a row for each measure."""

from collections.abc import Sequence
from typing import Any

from msgspec import Struct
from msgspec.structs import replace

from core.editing.kinds import Choice, Number
from core.editing.snapshot import Snapshot
from core.editing.table import Column, Entry, Row, Table
from core.model.goal_names import GOAL_NAMES
from core.model.issues import Path


class GoalRow(Struct, frozen=True):
    measure: str = ""
    priority: float | None = None
    weight: float = 1


class Goals(Table):
    key, title, noun = "objective", "Goals", "goal"
    note = "Priority 1 comes first, and 2 only breaks its ties. Goals of one priority are added up by weight."

    def blank(self, problem: Any) -> Row:
        return GoalRow()

    def identity(self, row: Row) -> tuple[str, ...]:
        return (row.measure,)

    def columns(self, problem: Any) -> list[Column]:
        note = f"Counts only against goals of the same priority. Times count in {problem.time_unit}."
        return [
            Column("measure", "Goal", Choice(GOAL_NAMES), required=True),
            Column("priority", "Priority", Number(), "Enter 0 to put a goal ahead of all the others."),
            Column("weight", "Weight", Number(), note, default=1, shows_default=True),
        ]

    def rows(self, problem: Any) -> Sequence[Row]:
        levels = enumerate(problem.objective, 1)
        return [GoalRow(name, number, weight) for number, level in levels for name, weight in level.items()]

    def store(self, snapshot: Snapshot, entries: list[Entry]) -> Snapshot:
        """A goal with no priority gets one of its own, after the row above."""
        levels: dict[tuple[float, int], dict[str, float]] = {}
        rank = (float("-inf"), 0)
        for row, *_ in entries:
            rank = (rank[0], rank[1] + 1) if row.priority is None else (row.priority, 0)
            while row.measure in levels.get(rank, ()):  # A level holds a measure once.
                rank = (rank[0], rank[1] + 1)
            levels.setdefault(rank, {})[row.measure] = row.weight
        objective = tuple(levels[rank] for rank in sorted(levels))
        return snapshot.with_problem(replace(snapshot.problem, objective=objective))

    def column_at(self, steps: Path) -> str:
        return "weight"

    def spots(self, problem: Any) -> dict[Path, int | None]:
        paths = [(self.key, index, name) for index, level in enumerate(problem.objective) for name in level]
        return {(self.key,): None, **{path: row for row, path in enumerate(paths)}}
