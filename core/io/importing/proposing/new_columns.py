"""Columns that a confirmed table has gained. They may add to what is read, and never change it."""

from msgspec.structs import replace

from core.cells.values.words import name_key
from core.io.importing.applying.parts import steps_for
from core.io.importing.applying.recording import columns_of
from core.io.importing.errors_and_notes import Findings
from core.io.importing.options import UNUSED
from core.io.importing.profiles import recognise
from core.io.importing.proposing.columns.operation_columns import (
    name_operation_columns,
    pass_over_loose_priority,
)
from core.io.importing.proposing.columns.work_columns import name_work_columns
from core.io.importing.proposing.parts import fixed_table, keys_under
from core.io.importing.recipe import Recipe, names_column
from core.io.importing.sources.sheet import Sheet
from core.io.importing.steps import SetValue, StepError
from core.io.importing.tables.table import Column, Table
from core.io.importing.tables.vocabulary import (
    MEANING_NAMES,
    OPERATION_MEANINGS,
    ORDER_MEANINGS,
    TIME_MEANINGS,
)
from core.language import tr

# With a new one of these, the same rows would be other orders or take other times.
_STRUCTURAL = (
    "order",
    "order_line",
    "product",
    "step",
    "stage",
    "machine",
    "unit",
    "base_quantity",
    *TIME_MEANINGS,
)


def with_new_columns(sheets: list[Sheet], recipe: Recipe, findings: Findings) -> Recipe:
    tables = steps_for(sheets, recipe, findings)
    for known in recipe.present(tables.sheets):
        if not known.is_confirmed or known.kind not in ("orders", "routings"):
            continue
        seen = set(map(name_key, (*known.columns, *known.needs)))
        gained = [header for header in known.headers if header and name_key(header) not in seen]
        has_lost = any(isinstance(step, SetValue) for step in known.query.steps[1 : 1 + known.mends])
        gained = [header for header in gained if known.headers.count(header) == 1]
        erp = recognise(tables.sheets[known.sheet]) if known.sheet and (gained or has_lost) else None
        if erp and not known.is_edited:  # Its profile knows what they change.
            recipe = recipe.with_table(replace(known, is_confirmed=False))
            continue
        if not gained:
            continue
        try:
            table = fixed_table(known, tables, findings)
        except StepError:  # Applying the recipe reports it.
            continue
        if new := [c for c in table.columns if name_key(c.label) not in seen and not c.is_chosen]:
            for column in (column for column in new if erp and names_column(erp.steps, column.label)):
                text = tr(
                    "The column '{column}' is new, and may change the times. To use it, add a step.",
                    column=column.label,
                )
                findings.ask(table.question("meaning", column, text, {UNUSED: tr("Go on without it")}))
                column.meaning = None
            _name(table, new, known.kind, has_orders=any(other.kind == "orders" for other in recipe.tables))
            uses = columns_of(table)
            recipe = recipe.with_table(
                replace(known, columns=known.columns | {c.label: uses[c.label] for c in new})
            )
    return recipe


def _name(table: Table, new: list[Column], kind: str, has_orders: bool) -> None:
    for column in (column for column in new if column.meaning in _STRUCTURAL):
        column.meaning = None
    by_product = kind == "routings" and has_orders and not table.has("order")
    ignored = OPERATION_MEANINGS if kind == "orders" else ORDER_MEANINGS if by_product else ()
    name_work_columns(table, ignored, by_product)
    if kind == "routings" and table.owner:
        name_operation_columns(table, [table.owner], keys_under(table, ("order",)), has_ovens=False)
    pass_over_loose_priority(table)
    for column in new:
        column.meaning = None if column.meaning in _STRUCTURAL else column.meaning
        if column.meaning:
            meaning = tr(MEANING_NAMES[column.meaning])
            table.findings.note(
                tr(
                    "The column '{column}' is new, and is read as '{meaning}'.",
                    column=column.label,
                    meaning=meaning,
                )
            )
