"""Times from one family to another, or from one value of an attribute to another, as a matrix."""

from abc import abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from msgspec import Struct
from msgspec.structs import replace

from core.cells.kinds import NAME
from core.cells.notation import Scale
from core.cells.time_kinds import CHANGEOVER, DURATION, NEVER
from core.editing.dependents import sentence
from core.editing.families import follow_families
from core.editing.names import names_in
from core.editing.renaming import with_plans_changed
from core.editing.sheet_column import Row, SheetColumn
from core.editing.snapshot import Snapshot
from core.editing.table import Entry, Table
from core.language import marked, tr
from core.model import ShopProblem
from core.model.issues import Path

MATRIX = "changeovers/"  # Followed by the table's index.
# Translators: The corner of a grid of changeover times, from the row to the column. Keep the arrows.
CORNER = marked("From ↓  To →")


class MatrixRow(Struct, frozen=True):
    id: str | float = ""
    times: tuple[float, ...] = ()  # Seconds, or NEVER.
    initial: int = 0
    place: int | None = None  # Which of each row's `times` lead to this one.


@dataclass(frozen=True)
class TimeColumn(SheetColumn):
    def heading(self, scale: Scale) -> str:
        return self.title


class Matrix(Table[ShopProblem]):
    """The times of one item in the problem's list `field`. `labels` is the item's field with the headings."""

    field: str
    labels: str

    def __init__(self, index: int) -> None:
        self.index, self.key = index, f"{self.field}/{index}"

    @abstractmethod
    def is_in_use(self, problem: ShopProblem, label: Any) -> bool:
        """Whether the shop has this label already. Typing such a label over another renames nothing."""

    @abstractmethod
    def renamed(self, snapshot: Snapshot, moves: Mapping[Any, Any]) -> Snapshot: ...

    def label_text(self, label: str | float) -> str:
        return str(label)

    def item(self, problem: ShopProblem) -> Any:
        return getattr(problem, self.field)[self.index]

    def with_item(self, problem: ShopProblem, item: Any) -> ShopProblem:
        items = getattr(problem, self.field)
        return replace(problem, **{self.field: (*items[: self.index], item, *items[self.index + 1 :])})

    def blank(self, problem: ShopProblem) -> Row:
        return MatrixRow(times=(0,) * len(getattr(self.item(problem), self.labels)))

    def identity(self, row: Row) -> tuple[str, ...]:
        return (self.label_text(row.id),)

    def columns(self, problem: ShopProblem) -> list[SheetColumn]:
        labels = enumerate(map(self.label_text, getattr(self.item(problem), self.labels)))
        return [
            TimeColumn(
                "", name, CHANGEOVER, "", 0, True, key=f"to:{name}", at=("times", n), has_planners_title=True
            )
            for n, name in labels
        ]

    def rows(self, problem: ShopProblem) -> Sequence[Row]:
        """A matrix of the wrong size is shown padded or cut."""
        labels = getattr(self.item(problem), self.labels)
        matrix = padded(self.item(problem).matrix, len(labels), ())
        return [
            MatrixRow(label, _swapped(padded(matrix[n], len(labels), 0), None, NEVER), place=n)
            for n, label in enumerate(labels)
        ]

    def store(self, snapshot: Snapshot, entries: list[Entry]) -> Snapshot:
        old, rows = self.item(snapshot.shop), [entry.row for entry in entries]
        places, labels = [row.place for row in rows], tuple(row.id for row in rows)
        matrix = tuple(_swapped(row.times, NEVER, None) for row in rows)
        if places != list(range(len(getattr(old, self.labels)))):
            matrix = tuple(tuple(0 if at is None else times[at] for at in places) for times in matrix)
        changed = snapshot.with_problem(
            self.with_item(snapshot.shop, replace(old, matrix=matrix, **{self.labels: labels}))
        )
        moves = {e.before.id: e.row.id for e in entries if e.before and e.before.id not in labels}
        free = {was: now for was, now in moves.items() if not self.is_in_use(snapshot.shop, now)}
        return self.renamed(changed, free) if free else changed

    def rows_by_path(self, problem: ShopProblem) -> dict[Path, int | None]:
        path = (self.field, self.index)
        rows = range(len(getattr(self.item(problem), self.labels)))
        return {(*path, "matrix"): None, **{(*path, self.labels, row): row for row in rows}}


class FamilyMatrix(Matrix):
    field, labels = "changeovers", "families"
    add_prompt = marked("Add a family…")
    duplicate_remedy = marked("That family is listed already.")

    @property
    def shown_title(self) -> str:
        return tr("Changeover table {number}", number=self.index + 1)

    def columns(self, problem: ShopProblem) -> list[SheetColumn]:
        note = marked(
            "The time before a machine's first operation. "
            "It does not apply if the page Machines says what the machine is set up for."
        )
        return [
            SheetColumn("", CORNER, NAME, is_required=True, names_from="families", key="id", at=("id",)),
            *super().columns(problem),
            SheetColumn("", marked("First set-up"), DURATION, note, 0, key="initial", at=("initial",)),
        ]

    def rows(self, problem: ShopProblem) -> Sequence[Row]:
        rows = super().rows(problem)
        return [
            replace(row, initial=first)
            for row, first in zip(rows, padded(self.item(problem).initial, len(rows), 0), strict=True)
        ]

    def store(self, snapshot: Snapshot, entries: list[Entry]) -> Snapshot:
        snapshot, initial = super().store(snapshot, entries), tuple(entry.row.initial for entry in entries)
        table = self.item(snapshot.shop)
        initial = initial if any(initial) or table.initial else ()
        return snapshot.with_problem(self.with_item(snapshot.shop, replace(table, initial=initial)))

    def is_in_use(self, problem: ShopProblem, label: Any) -> bool:
        families = (
            *map(problem.family_of, problem.jobs),
            *(product.family or product.id for product in problem.products),
        )
        return label in families or label in names_in(problem, "families")

    def renamed(self, snapshot: Snapshot, moves: Mapping[Any, Any]) -> Snapshot:
        return with_plans_changed(
            snapshot, follow_families(snapshot.shop, moves), lambda p: follow_families(p, moves)
        )

    def rows_by_path(self, problem: ShopProblem) -> dict[Path, int | None]:
        return {(self.field, self.index): None, **super().rows_by_path(problem)}

    def dependents(self, problem: ShopProblem, removed: list[Row], kept: list[Row]) -> list[str]:
        gone = {row.id for row in removed}
        orders = (
            job.id
            for job in problem.jobs
            if gone & {each.family or problem.family_of(job) for each in problem.operations_of(job)}
        )
        return sentence(marked("These orders will have no changeovers from this table: {names}."), orders)


def _swapped(times: tuple[Any, ...], old: object, new: object) -> tuple[Any, ...]:
    return tuple(new if each == old else each for each in times) if old in times else times


def padded(values: tuple[Any, ...], size: int, filler: Any) -> tuple[Any, ...]:
    return values if len(values) == size else (*values, *(filler,) * size)[:size]
