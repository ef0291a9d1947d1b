"""How a planner's files are read: the tables, their steps, what each column means, and the answers given."""

from collections.abc import Collection, Iterable, Mapping
from typing import Any

import msgspec
from msgspec import Struct
from msgspec.structs import replace

from core.cells.values.words import name_key
from core.io.importing.errors_and_notes import Skipped
from core.io.importing.evidence import SAID, Evidence
from core.io.importing.options import NO, UNUSED, Choice
from core.io.importing.phrase import Phrase
from core.io.importing.questions import Question
from core.io.importing.steps import Query, Step, column_reference, tables_used
from core.language import marked

Marks = dict[str, str]  # By field, a digest of the value that an order had in the last list.

KINDS = {
    "routings": marked("Routings"),
    "grid": marked("Grid of times"),
    "orders": marked("Orders"),
    "products": marked("Products"),
    "machines": marked("Machines"),
    "changeovers": marked("Changeovers"),
    "shifts": marked("Shifts"),
    "holidays": marked("Holidays"),
    "downtime": marked("Downtime"),
    "people": marked("People or tools"),
    "stock": marked("Stock"),
    "receipts": marked("Deliveries to come"),
    "bom": marked("Bill of materials"),
    "sequence": marked("Grid of machines"),
    "details": marked("Details for another sheet"),
    UNUSED: marked("Not used"),
}

WORK_KINDS = ("orders", "routings", "grid")
FILTER, TICKS, STEPS = "filter", "ticks", "steps"  # What a column with no meaning may be needed for.
# The fields of steps that name no column.
_NO_COLUMNS = ("step", "table", "tables", "value", "values", "pairs", "test", "reason", "matches", "drop")


class ColumnUse(Struct, frozen=True, omit_defaults=True):
    meaning: str | None = None
    evidence: Evidence | None = None
    unit: str | None = None
    pieces: float | None = None  # How many its header says that a time is for.
    basis: str | None = None  # Whether a time is for the "order" or for a "piece".
    is_borrowed: bool = False  # From another table.
    had_numbers: bool = False  # Whether its times were bare numbers when it was imported.


Columns = dict[str, ColumnUse]


class TableRecipe(Struct, frozen=True, omit_defaults=True):
    query: Query
    kind: str = ""  # Empty until one has been proposed.
    evidence: Evidence | None = None
    chosen_kind: str | None = None  # Two grids that the planner names so become routings and their details.
    reasons: tuple[tuple[Step, Evidence], ...] = ()  # For the steps that were proposed.
    columns: Columns = {}
    also: dict[str, Columns] = {}  # By kind. A sheet of machines may give their shifts too.
    layout: str = ""  # Of changeovers.
    shown: tuple[Choice, ...] = ()  # What its values showed, such as that the day comes first.
    headers: tuple[str, ...] = ()  # The sheet is known again by them, since exports change their names.
    needs: dict[str, str] = {}  # The sheet's headers that the orders depend on, and for what.
    mends: int = 0  # How many steps after the first stand in for columns that have gone.
    is_edited: bool = False  # Whether the planner has changed its steps.
    takes_steps: bool = True  # Not once the planner has removed a proposed one.
    is_confirmed: bool = False  # Once it has been imported. From then on it is only followed.

    @property
    def name(self) -> str:
        return self.query.name

    @property
    def sheet(self) -> str | None:
        """The one that it starts from."""
        return getattr(self.query.steps[0], "sheet", None) if self.query.steps else None

    @property
    def tables_used(self) -> set[str]:
        return {name for step in self.query.steps for name in tables_used(step)}

    def evidence_for(self, step: Step) -> Evidence:
        return next((evidence for proposed, evidence in self.reasons if proposed == step), SAID)

    def with_steps(self, steps: Iterable[Step]) -> "TableRecipe":
        return replace(self, query=Query(self.name, tuple(steps)))


class Recipe(Struct, frozen=True, omit_defaults=True):
    tables: tuple[TableRecipe, ...] = ()
    choices: tuple[Choice, ...] = ()  # Every answer, flag and correction. A later one overrules.
    orders: dict[str, Marks] | None = None  # None if no list has been read.
    routings: dict[str, str] = {}  # A digest of each product's.
    skipped: tuple[Skipped, ...] = ()  # In English, which is all that older projects have.
    skipped_why: tuple[Phrase, ...] = ()  # The same faults, for any language.

    def left_out_orders(self) -> list[Skipped]:
        """The orders that were left out, with their faults in the current language."""
        if len(self.skipped_why) != len(self.skipped) or not all(why.is_whole for why in self.skipped_why):
            return list(self.skipped)
        pairs = zip(self.skipped, self.skipped_why, strict=True)
        return [Skipped(own.order, str(why)) for own, why in pairs]

    @property
    def queries(self) -> tuple[Query, ...]:
        return tuple(table.query for table in self.tables)

    def table(self, name: str) -> TableRecipe | None:
        return next((table for table in self.tables if table.name == name), None)

    def present(self, sheets: Collection[str]) -> list[TableRecipe]:
        """The tables that start from one of these sheets, or from none."""
        return [table for table in self.tables if table.sheet is None or table.sheet in sheets]

    def refuses_steps(self, name: str) -> bool:
        """Whether the planner wants none proposed for this table."""
        return any(
            (choice.topic, choice.sheet, choice.value) == ("steps", name, NO) for choice in self.choices
        )

    def with_choice(self, *choices: Choice) -> "Recipe":
        newest = {choice.subject: choice for choice in choices}
        kept = (choice for choice in self.choices if choice.subject not in newest)
        return replace(self, choices=(*kept, *newest.values()))

    def with_answer(self, question: Question, value: str) -> "Recipe":
        """The recipe with this answer in place of an earlier one, which may have named another column."""
        others = {question.choice(answer) for answer in question.answers}
        kept = tuple(choice for choice in self.choices if choice not in others)
        return replace(self, choices=kept).with_choice(question.choice(value))

    def with_table(self, *tables: TableRecipe) -> "Recipe":
        by_name = {table.name: table for table in (*self.tables, *tables)}
        return replace(self, tables=tuple(by_name.values()))

    def with_query(self, query: Query) -> "Recipe":
        """The planner's own steps for a table, which may be a new one."""
        table = self.table(query.name) or TableRecipe(query)
        reasons = tuple(pair for pair in table.reasons if pair[0] in query.steps)
        has_lost_a_step = any(
            step not in query.steps for step, _ in table.reasons if step in table.query.steps[1:]
        )
        edited = replace(
            table,
            query=query,
            reasons=reasons,
            mends=0,
            is_edited=True,
            takes_steps=table.takes_steps and not has_lost_a_step,
            is_confirmed=False,
        )
        recipe, needed = self.with_table(edited), list(edited.tables_used)
        for name in needed:  # The steps that made the columns which it needs are kept too.
            if (other := recipe.table(name)) and len(other.query.steps) > 1 and not other.is_edited:
                recipe = recipe.with_table(replace(other, is_edited=True))
                needed += other.tables_used
        moved = [c for c in self.choices if c.topic == "header_row" and c.sheet == query.name]
        is_moved = query.steps[:1] != table.query.steps[:1]
        return replace(recipe, choices=tuple(c for c in self.choices if not (is_moved and c in moved)))

    def without_table(self, name: str) -> "Recipe":
        """A sheet's table is then proposed afresh."""
        tables = tuple(table for table in self.tables if table.name != name)
        return replace(self, tables=tables, choices=tuple(c for c in self.choices if c.sheet != name))

    def renamed(self, names: Mapping[str, str]) -> "Recipe":
        """The recipe with some sheets and tables renamed, wherever they are named."""

        def choice(own: Choice) -> Choice:
            return replace(own, sheet=names.get(own.sheet or "", own.sheet))

        def step(own: Any) -> Any:
            fields = {key: getattr(own, key) for key in ("sheet", "table") if hasattr(own, key)}
            changes: dict[str, object] = {key: names.get(name, name) for key, name in fields.items()}
            if hasattr(own, "tables"):
                changes["tables"] = tuple(names.get(name, name) for name in own.tables)
            return replace(own, **changes)

        tables = (
            replace(
                table,
                query=Query(names.get(table.name, table.name), tuple(map(step, table.query.steps))),
                reasons=tuple((step(own), evidence) for own, evidence in table.reasons),
                shown=tuple(map(choice, table.shown)),
            )
            for table in self.tables
        )
        return replace(self, tables=tuple(tables), choices=tuple(map(choice, self.choices)))


def names_column(steps: Iterable[Step], header: str) -> bool:
    """Whether any of the steps names the column, by itself or in a formula."""

    def holds(value: object) -> bool:
        if isinstance(value, str):
            return name_key(value) == name_key(header) or name_key(column_reference(header)) in name_key(
                value
            )
        parts = (
            [own for key, own in value.items() if key not in _NO_COLUMNS]
            if isinstance(value, dict)
            else value
        )
        return isinstance(parts, list | tuple) and any(map(holds, parts))

    return holds(msgspec.to_builtins(list(steps)))
