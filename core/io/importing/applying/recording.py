"""Writing a table's columns into a recipe, and the recipe that is kept after an import."""

from msgspec.structs import replace

from core.io.importing.applying.apply import Reading
from core.io.importing.applying.parts import AppliedTable
from core.io.importing.evidence import Evidence, because, said_evidence
from core.io.importing.options import NONE, UNUSED
from core.io.importing.recipe import (
    FILTER,
    STEPS,
    TICKS,
    WORK_KINDS,
    Columns,
    ColumnUse,
    Recipe,
    names_column,
)
from core.io.importing.steps import RemoveColumns, Unpivot, tables_used
from core.io.importing.tables.table import Column, Table


def columns_of(table: Table) -> Columns:
    return {
        c.label: ColumnUse(
            c.meaning,
            _evidence(table, c),
            c.header.unit,
            c.header.pieces,
            c.basis,
            c.is_borrowed,
            bool(c.unit),
        )
        for c in table.columns
    }


def confirmed(reading: Reading) -> Recipe:
    """The confirmed recipe, with what today's values have shown and the headers that later files need."""
    findings, tables = reading.findings, []
    shown = {choice.subject: choice for choice in (*findings.as_before, *findings.shown_by_file)}
    for part in (part for part in reading.parts if reading.recipe.table(part.name)):
        table = part.uses.get(part.kind)
        tables.append(
            replace(
                part.recipe,
                columns=columns_of(table) if table else {},
                shown=tuple(choice for choice in shown.values() if choice.sheet == part.name),
                needs=_needs(part, reading.parts),
                is_confirmed=True,
            )
        )
    choices = tuple(choice for choice in reading.recipe.choices if choice.topic != "hours")
    return replace(reading.recipe.with_table(*tables), choices=choices)


def _evidence(table: Table, column: Column) -> Evidence | None:
    if said := table.chosen("meaning", column):
        return said_evidence(None if said == UNUSED else said)
    if column.meaning is None:
        return column.evidence if column.is_chosen else None
    if column.evidence is None and column.meaning == column.header.meaning:
        return because("known", "known_header")
    return column.evidence or because("likely", "neighbours_fit")


def _needs(part: AppliedTable, parts: list[AppliedTable]) -> dict[str, str]:
    """The headers on its sheet that have a meaning, here or where they are looked up, or that steps name."""
    users = [other for other in parts if part.name in other.recipe.tables_used and other.kind in other.uses]
    if not part.uses or not (users or part.kind in WORK_KINDS):
        return {}
    table, steps = part.uses[part.kind], part.recipe.query.steps[1:]
    steps = tuple(step for step in steps if not isinstance(step, RemoveColumns))
    look_ups = [step for user in users for step in user.recipe.query.steps if part.name in tables_used(step)]
    ticks = [step for step in steps if isinstance(step, Unpivot) and not step.others]
    meanings = {c.label: c.meaning for user in users for c in user.uses[user.kind].columns if c.meaning}
    if part.kind in WORK_KINDS:
        meanings |= {column.label: "order_line" for column in table.key}
        meanings |= {column.label: column.meaning for column in table.columns if column.meaning}
    needs = {
        header: use
        for header, use in part.recipe.needs.items()
        if names_column(steps[: part.recipe.mends], header)
    }
    for column in table.as_written.columns:
        label = column.label
        if names_column(steps[: part.recipe.mends], label):
            continue
        if meaning := meanings.get(label) or meanings.get(f"{label} of {part.name}"):
            needs[label] = meaning
        elif names_column([*steps, *look_ups], label):
            needs[label] = TICKS if names_column(ticks, label) else STEPS
        elif any(table.chosen(topic, column) not in (None, NONE) for topic in ("only", "leave_out")):
            needs[label] = FILTER
    return needs
