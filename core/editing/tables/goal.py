"""The objective, with a row for each measure."""

from collections.abc import Sequence

from msgspec import Struct
from msgspec.structs import replace

from core.cells.shop_columns import GOAL
from core.editing.sheet_column import Row, SheetColumn, bound
from core.editing.snapshot import Snapshot
from core.editing.table import Entry, Table
from core.language import marked
from core.model import ShopProblem
from core.model.issues import Path


class GoalRow(Struct, frozen=True):
    measure: str = ""
    priority: float | None = None
    weight: float = 1


class Goals(Table[ShopProblem]):
    key, naming = "objective", ("measure",)
    title, add_prompt = marked("Goals"), marked("Add a goal…")
    note = marked(
        "Priority 1 matters most. Priority 2 only decides between plans that are equally good at priority 1."
    )

    def blank(self, problem: ShopProblem) -> Row:
        return GoalRow()

    def identity(self, row: Row) -> tuple[str, ...]:
        return (row.measure,)

    def columns(self, problem: ShopProblem) -> list[SheetColumn]:
        level, measure, weight = GOAL.columns
        first = marked("Enter 0 to put a goal ahead of all the others.")
        adding_up = marked(
            "Goals with the same priority are multiplied by their weights, and then added up. "
            "Times count in the time unit that is chosen under Settings."
        )
        return [
            bound(measure, is_required=True, note=""),
            bound(level, key="priority", at=("priority",), is_required=False, note=first),
            bound(weight, note=adding_up),
        ]

    def rows(self, problem: ShopProblem) -> Sequence[Row]:
        levels = enumerate(problem.objective, 1)
        return [GoalRow(name, number, weight) for number, level in levels for name, weight in level.items()]

    def store(self, snapshot: Snapshot, entries: list[Entry]) -> Snapshot:
        """A goal with no priority gets a level to itself, after that of the row above."""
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

    def rows_by_path(self, problem: ShopProblem) -> dict[Path, int | None]:
        paths = [(self.key, index, name) for index, level in enumerate(problem.objective) for name in level]
        return {(self.key,): None, **{path: row for row, path in enumerate(paths)}}
