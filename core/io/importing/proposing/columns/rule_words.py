"""Columns that may hold a newer shop rule. Only the planner can say so, and a command just notes it."""

from collections.abc import Mapping, Sequence

from core.cells.values.durations import is_duration, needs_unit
from core.cells.values.ids import text_of
from core.cells.values.words import UNIT_WORDS
from core.io.importing.applying.work.statuses import tick_of
from core.io.importing.options import UNUSED
from core.io.importing.recipe import names_column
from core.io.importing.steps import Step
from core.io.importing.tables.rule_columns import RULES
from core.io.importing.tables.table import Column, Table, count_rows
from core.io.importing.tables.times import size_of
from core.io.importing.words import phrase_keys, word_key, words_of
from core.language import tr
from core.model.features.entry import Field

_MOST = {"factor": 300, "percent": 100, "whole": 1_000}


def ask_about_rules(table: Table, rules: Mapping[str, Field], formulas: Sequence[Step] = ()) -> None:
    """A column that one of the `formulas` uses is already allowed for."""
    for column in table.free_columns:
        named = (own for own in rules if names_rule(column, own))
        meaning = next((own for own in named if _fits(table, column, rules[own])), None)
        if meaning is None or table.has(meaning) or names_column(formulas, column.label):
            continue
        field, label = rules[meaning], column.label
        title = tr(field.label or field.title)
        effect = (
            tr("An order then stays on the line where it began.") if meaning == "line" else tr(field.note)
        )
        asked = tr("Should the plan use the column '{column}' as '{meaning}'?", column=label, meaning=title)
        if word_key(label) == word_key(title):
            asked = tr("Should the plan use the column '{column}'?", column=label)
        text = f"{asked} {effect}"
        answers = {meaning: tr("Yes: plan with it"), UNUSED: tr("No: only keep the column")}
        if meaning == "cleaning_time" and not any(_names_a_limit(other) for other in table.columns):
            continue  # By itself, it is the time of each changeover.
        is_sure = (
            field.kind != "name" and meaning != "parts" and not _may_be_something_else(table, column, field)
        )
        note = table.findings.remedy(
            tr("'{column}' is kept, but not used for planning.", column=label),
            f"'{label}' is only kept. If it is the '{title}', use --map \"{label}={meaning}\".",
        )
        table.findings.offer(table.question("meaning", column, text, answers, is_sure), UNUSED, note)


def names_rule(column: Column, meaning: str) -> bool:
    """A percentage is known by any one word of its header, as in "Planned scrap %"."""
    field = RULES[meaning]
    keys = phrase_keys("rules", meaning) | set(map(word_key, (field.title, field.label, *field.synonyms)))
    words = [word for word in words_of(column.header.name) if not (column.header.unit and word in UNIT_WORDS)]
    parts = words if field.kind in ("factor", "percent") else []
    wholes = (column.label, column.header.name, " ".join(words))
    return not keys.isdisjoint(filter(None, map(word_key, (*wholes, *parts))))


def _fits(table: Table, column: Column, field: Field) -> bool:
    cells = list(table.distinct(column))[:200]
    if field.kind in _MOST:
        numbers = [size_of(text_of(cell).removesuffix("%").strip()) for cell in cells]
        is_a_time = column.header.unit or any(
            is_duration(c) and not needs_unit(c) and size_of(c) for c in cells
        )
        return 0 < max(numbers, default=0) <= _MOST[field.kind] and not is_a_time
    if field.kind == "duration":
        return any(map(is_duration, cells))
    if field.kind == "flag":
        return any(map(tick_of, cells))
    return bool(cells)


def _may_be_something_else(table: Table, column: Column, field: Field) -> bool:
    """A "Scrap" may count pieces. A share that is the same throughout a routing may be that of all of it."""
    if field.kind not in ("factor", "percent"):
        return False
    owner = table.owner
    is_repeated = owner and len(table.keys(owner)) == count_rows(table, [owner, column]) < len(table.rows)
    return not _holds_shares(table, column) or bool(is_repeated and field.name.startswith("Operation"))


def _names_a_limit(column: Column) -> bool:
    limits = ("cleaning_after_operations", "cleaning_after_work")
    return any(column.meaning == own or names_rule(column, own) for own in limits)


def _holds_shares(table: Table, column: Column) -> bool:
    cells = table.distinct(column)
    sizes = set(map(size_of, cells))
    return "%" in column.label + "".join(map(text_of, cells)) or (max(sizes) <= 1 and bool(sizes - {0, 1}))
