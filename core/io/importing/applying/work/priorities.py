"""From priorities to weights."""

import re

from core.cells.values.cell import Cell
from core.cells.values.ids import text_of
from core.cells.values.numbers import read_number
from core.cells.values.words import BadValue, unaccented, word_key
from core.io.importing.options import Choice
from core.io.importing.tables.columns import plain_number
from core.io.importing.tables.table import Column, Table
from core.io.importing.words import phrase_keys
from core.language import marked, tr

_WORDS = tuple(phrase_keys("values", rank) for rank in ("low", "normal", "high", "urgent"))
_LAST = "last rank"  # Kept in a recipe, so that no weight changes when the least important order goes.
DIRECTION_IN_HEADER = re.compile(
    r"\b([0-9]+)\s*(?:=|:|is|ist|es)\s*(?:the |mas |la mas )?(?:(high|hoch|alt|top|max)|low|niedr|baj)"
)


def read_priorities(table: Table, column: Column) -> list[float | None]:
    """The least important order gets weight 1, or its own number, and each rank above it 1 more."""
    if are_priority_words(table, column):
        weights = table.parsed(column, _weight_of_word)
    else:
        ranks = table.parsed(column, _rank)
        found = {rank for rank in ranks if rank is not None} or {1}
        lowest, highest = min(found), max(found)
        is_known = table.findings.earlier("priority", table.sheet.name) is not None
        if (len(found) > 1 or is_known) and _direction(table, column) == "1-highest":
            highest = max(highest, float(table.findings.earlier("priority", table.sheet.name, _LAST) or 0))
            table.findings.shown_by_file.append(Choice("priority", str(highest), table.sheet.name, _LAST))
            weights = [None if rank is None else highest + 1 - rank for rank in ranks]
        else:
            weights = [None if rank is None else rank + (lowest == 0) for rank in ranks]
    for row, weight in zip(table.rows, weights, strict=True):
        if weight is not None and (row, column.index) in table.shown:
            table.shown[row, column.index] = tr(
                "{priority} → weight {weight}",
                priority=text_of(table.cell(row, column)),
                weight=plain_number(weight),
            )
    return weights


def are_priority_words(table: Table, column: Column) -> bool:
    return all(any(word_key(text_of(cell)) in words for words in _WORDS) for cell in table.distinct(column))


def _weight_of_word(cell: Cell) -> float:
    return next(float(weight) for weight, words in enumerate(_WORDS, 1) if word_key(text_of(cell)) in words)


def _rank(cell: Cell) -> float:
    numbered = re.fullmatch(r"(?:p|prio)?\s*([0-9]+)(?:\s*[-=(]?\s*[a-z )]+)?", unaccented(text_of(cell)))
    try:
        return read_number(numbered[1] if numbered else cell, "point")
    except BadValue:
        # Translators: Such words are read in several languages. Give the usual ones for a priority.
        raise BadValue(
            marked("'{value}' is not a priority."), marked("Use numbers throughout, or high, normal and low.")
        ) from None


def _direction(table: Table, column: Column) -> str:
    findings, sheet = table.findings, table.sheet
    stated = DIRECTION_IN_HEADER.search(unaccented(column.label))
    if stated and not findings.chosen("priority", sheet.name):
        return "1-highest" if (stated[1] in ("0", "1")) == bool(stated[2]) else "1-lowest"
    text = tr("Under '{column}', 1 could be the highest priority or the lowest.", column=column.label)
    answers = {"1-highest": tr("1 is the most important"), "1-lowest": tr("1 is the least important")}
    return findings.settle(table.question("priority", column, text, answers))
