"""Trying steps on a table while they are proposed."""

from collections.abc import Collection, Mapping, Sequence

from core.cells.values.words import name_key
from core.io.importing.evidence import Evidence
from core.io.importing.steps import Frame, Step
from core.io.importing.steps.step import Change
from core.io.importing.steps.tables import Given, changed
from core.io.importing.tables.from_steps import after_steps, start_of
from core.io.importing.tables.headers import Header
from core.io.importing.tables.table import Column, Table


def frame_of(table: Table) -> Frame:
    return start_of(table).read(table.sheet) if table.frame is None else table.frame


def extended(
    table: Table,
    steps: Sequence[Step],
    evidence: Evidence,
    new: Mapping[str, Column] | None = None,
    others: Sequence[Table] = (),
) -> Table:
    """The table after these steps. Its columns keep their meanings; `new` describes the added ones."""
    findings, frame = table.findings, frame_of(table)
    frames = {other.sheet.name: frame_of(other) for other in others}
    context = Given(frames, {}, findings.answer("decimal") or "point", findings.answer("date_order"))
    for step in steps:
        assert isinstance(step, Change)
        frame = changed(frame, step, context)
    result = after_steps(table.as_written, frame)
    result.is_fixed, result.calculated = table.is_fixed, table.calculated
    result.steps = (*table.steps, *((step, evidence) for step in steps))
    before = {column.label: column for column in table.columns} | dict(new or {})
    for column in result.columns:
        if (like := before.get(column.label)) is None:
            continue
        column.header, column.has_header, column.is_borrowed = like.header, like.has_header, like.is_borrowed
        if not column.is_chosen:
            column.meaning, column.is_chosen = like.meaning, like.is_chosen
            column.evidence, column.basis = like.evidence, like.basis
            if column.label in (new or {}) and like.meaning and not like.is_borrowed:
                column.evidence = evidence
    return result


def new_column(meaning: str | None, header: Header | None = None) -> Column:
    return Column(0, "", (header or Header())._replace(meaning=meaning), meaning)


def free_label(table: Table, label: str, but_for: Collection[Column] = ()) -> str:
    """A label that no column has, not counting the columns `but_for`, which the step removes."""
    taken = {name_key(column.label) for column in table.columns if column not in but_for}
    return next(
        own for own in (label, *(f"{label} {n}" for n in range(2, 999))) if name_key(own) not in taken
    )


def quoted_text(text: str) -> str:
    """The text in quotes, for use in a formula."""
    return '"' + text.replace('"', '""') + '"'
