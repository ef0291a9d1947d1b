"""Changeovers by attribute: a row for each rule, and a matrix for each rule that lists values."""

from collections.abc import Mapping, Sequence
from typing import Any

from msgspec.structs import replace

from core.cells.kinds import ATTRIBUTE, value_text
from core.cells.rule_columns import ATTRIBUTE_RULES, GRID_VALUES
from core.editing.families import follow_attributes, follow_values
from core.editing.names import names_in, values_of
from core.editing.renaming import with_plans_changed
from core.editing.sheet_column import Row, SheetColumn
from core.editing.snapshot import Snapshot
from core.editing.table import Entry
from core.editing.tables.changeovers import CORNER, Matrix, padded
from core.editing.tables.shapes import CatalogueTable, renames_among
from core.language import marked
from core.model import ShopProblem
from core.model.issues import Path
from core.model.shop import AttributeChangeover


class AttributeRules(CatalogueTable[ShopProblem]):
    key, naming = "attribute_changeovers", ("attribute", "machines")
    title, add_prompt = marked("By attribute"), marked("Add a rule…")
    listed, new = ATTRIBUTE_RULES, AttributeChangeover("")
    note = marked(
        "The changeover time when an attribute, such as colour, changes from one operation to the next. "
        "Enter its values under Orders or Routings. If you have your own column of that name, it gives them."
    )

    def columns(self, problem: ShopProblem) -> list[SheetColumn]:
        *times, initial, machines = self.listed.columns
        return self.bind((*times, GRID_VALUES, initial, machines))

    def rows(self, problem: ShopProblem) -> Sequence[Row]:
        return problem.attribute_changeovers

    def blank(self, problem: ShopProblem) -> Row:
        return self.new

    def identity(self, row: Row) -> tuple[str, ...]:
        return (row.attribute,)

    def store(self, snapshot: Snapshot, entries: list[Entry]) -> Snapshot:
        rules = tuple(_with_its_matrix(entry.row, entry.before or self.new) for entry in entries)
        moves = {(e.before.attribute, e.row.attribute) for e in entries if e.typed and e.before}
        gone = {old for old, _ in moves} - {rule.attribute for rule in rules}
        names = renames_among(moves, gone, set(names_in(snapshot.problem, "attributes")))
        problem = replace(snapshot.shop, attribute_changeovers=rules)
        if not names:
            return snapshot.with_problem(problem)
        return with_plans_changed(
            snapshot, follow_attributes(problem, names), lambda p: follow_attributes(p, names)
        )

    def rows_by_path(self, problem: ShopProblem) -> dict[Path, int | None]:
        return {(self.key,): None, **{(self.key, row): row for row in range(len(self.rows(problem)))}}


class ValueMatrix(Matrix):
    field, labels = "attribute_changeovers", "values"
    title, add_prompt = marked("Attribute grid"), marked("Add a value…")
    duplicate_remedy = marked("That value is listed already.")

    def columns(self, problem: ShopProblem) -> list[SheetColumn]:
        listing = f"values:{self.item(problem).attribute}"
        corner = SheetColumn(
            "", CORNER, ATTRIBUTE, is_required=True, names_from=listing, key="id", at=("id",)
        )
        return [corner, *super().columns(problem)]

    def label_text(self, label: str | float) -> str:
        return value_text(label)

    def is_in_use(self, problem: ShopProblem, label: Any) -> bool:
        return label in values_of(problem, self.item(problem).attribute)

    def renamed(self, snapshot: Snapshot, moves: Mapping[Any, Any]) -> Snapshot:
        name = self.item(snapshot.shop).attribute
        return with_plans_changed(
            snapshot, follow_values(snapshot.shop, name, moves), lambda p: follow_values(p, name, moves)
        )


def _with_its_matrix(rule: AttributeChangeover, before: AttributeChangeover) -> AttributeChangeover:
    """Fits the rule's matrix to its values. Pairs of values that were listed before keep their times."""
    if rule.values == before.values:
        return rule
    size = len(before.values)
    old = {
        (source, target): seconds
        for source, times in zip(before.values, padded(before.matrix, size, ()), strict=True)
        for target, seconds in zip(before.values, times, strict=False)
    }
    return replace(rule, matrix=tuple(tuple(old.get((a, b), 0) for b in rule.values) for a in rule.values))
