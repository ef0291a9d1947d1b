"""Columns whose headers mean the same: which one is used."""

import re

from core.cells.values.cell import Cell
from core.cells.values.ids import text_of
from core.cells.values.words import name_key, word_key
from core.io.importing.options import NONE, UNUSED, Choice
from core.io.importing.tables.table import KEPT_AS_WRITTEN, Column, Table
from core.io.importing.tables.vocabulary import MEANING_NAMES, SHORTHAND, WORK
from core.language import tr

_NAMED = (
    "order", "machine", "product", "family", "step", "order_line", "supplier", "component", "tool", "skill",
)  # fmt: skip


_MAIN = ("order", "machine", "quantity", "due", "per_piece", "rate", "setup")


def settle_rivals(table: Table, but_for: tuple[str, ...] = ()) -> None:
    """Leaves one column for each meaning."""
    for meaning in dict.fromkeys(column.meaning for column in table.columns if column.meaning):
        rivals = [column for column in table.columns if column.meaning == meaning]
        if len(rivals) > 1 and meaning not in but_for:
            is_denied = Choice("no_column", NONE, table.sheet.name, meaning) in table.findings.choices
            best = (
                None if is_denied and not any(c.is_chosen for c in rivals) else _best(table, meaning, rivals)
            )
            for column in rivals:
                column.meaning = meaning if column is best else None


def prefer_used_names(table: Table, meaning: str, used: set[str]) -> None:
    """Of a thing's number and its name, keep the column that the routings use. `used` holds their keys."""
    rivals = [column for column in table.columns if column.meaning == meaning]
    if len(rivals) < 2:
        return
    hits = {c: len({name_key(text_of(cell)) for cell in table.distinct(c)} & used) for c in rivals}
    if most := max(hits.values()):
        for column in rivals:
            column.meaning = meaning if hits[column] == most or column.is_chosen else None


def _best(table: Table, meaning: str, rivals: list[Column]) -> Column:
    def standing(column: Column) -> tuple[bool, bool, bool, int, bool, bool]:
        values = table.distinct(column)
        is_wordy = meaning == "step" and not all(re.search("[0-9]", text_of(cell)) for cell in values)
        is_coded = meaning == "step" and not all(text_of(cell).isdigit() for cell in values)
        return (
            not column.is_chosen,
            not values,
            is_wordy,
            0 if column.is_chosen else column.header.rank,
            is_coded,
            not column.is_chosen and word_key(column.header.name) in SHORTHAND.ranks,
        )

    best = min(rivals, key=standing)
    differing = [other for other in rivals if other is not best and table.distinct(other)]
    if table.findings.has_planner and table.vocabulary is WORK and meaning in _MAIN and not best.is_chosen:
        if differing := [other for other in differing if not _agree(table, best, other)]:
            text = tr(
                "Several columns could be the '{meaning}'. Which one is it?",
                meaning=tr(MEANING_NAMES[meaning]),
            )
            is_clear = meaning != "order" and best.header.rank == 0 < min(c.header.rank for c in differing)
            spare = (column for column in table.free_columns if table.distinct(column))
            question = table.role_question(meaning, text, (best, *differing, *spare), is_clear)
            question.answers[NONE] = tr("There is none")
            table.findings.ask(question)
        return best
    for other in rivals:
        if other is not best and standing(other) == standing(best) and not _agree(table, best, other):
            text = tr(
                "Both '{column}' and '{other_column}' could be the '{meaning}'.",
                column=best.label,
                other_column=other.label,
                meaning=tr(MEANING_NAMES.get(meaning, meaning)),
            )
            answers = {
                UNUSED: tr("Use '{column}'", column=best.label),
                meaning: tr("Use '{column}'", column=other.label),
            }
            if best.is_chosen:
                del answers[meaning]
            if meaning not in (*KEPT_AS_WRITTEN, "name"):  # Those are not worth a question.
                table.findings.ask(table.question("meaning", other, text, answers))
    return best


def _agree(table: Table, one: Column, other: Column) -> bool:
    """Whether it makes no difference to the plan, as with a machine's number and its name."""
    pairs = set(zip(table.cells(one), table.cells(other), strict=True))
    if one.meaning not in _NAMED:
        return one.header.unit == other.header.unit and all(a == b for a, b in pairs)
    owner = table.owner
    if one.meaning == "step" and owner is not None:
        routings = zip(table.grouped([owner], one), table.grouped([owner], other), strict=True)
        if all(_are_in_step(set(zip(*own, strict=True)), are_steps=True) for own in routings):
            return True
    return _are_in_step(pairs, are_steps=one.meaning == "step")


def _are_in_step(pairs: set[tuple[Cell, Cell]], are_steps: bool) -> bool:
    if not len(pairs) == len({a for a, _ in pairs}) == len({b for _, b in pairs}):
        return False
    by_length = [[(len(text_of(cell)), text_of(cell)) for cell in pair] for pair in pairs]
    return not are_steps or sorted(by_length) == sorted(by_length, key=lambda pair: pair[1])
