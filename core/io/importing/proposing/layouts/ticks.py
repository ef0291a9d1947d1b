"""Columns of ticks that say which processes an order needs, or which machines can make it."""

import re
from collections.abc import Sequence
from functools import lru_cache

from core.cells.values.cell import Cell
from core.cells.values.ids import text_of
from core.cells.values.words import word_key, words_of
from core.io.importing.applying.work.statuses import tick_of
from core.io.importing.evidence import because
from core.io.importing.proposing.building import extended, free_label, new_column
from core.io.importing.proposing.columns.values import PROCESSES
from core.io.importing.steps import Formula, RemoveColumns, Replace, Step, Unpivot, column_reference
from core.io.importing.tables.table import Column, Table
from core.io.importing.tables.vocabulary import TIME_MEANINGS
from core.io.importing.words import phrase_keys, single_words

_NEEDS = single_words("small words", "needs")
_TICKED, _UNTICKED = phrase_keys("values", "ticked"), phrase_keys("values", "unticked")
_CIRCLES, _CROSSES = frozenset("OoＯ○◯〇◎"), frozenset("XxＸ×✕✗✘")
_SIGNS, _NO_SIGNS = frozenset("+*•■★✅☒") | {"✔️", "☑️"}, frozenset("❌✕✗✘□")
_PLAIN_NOS = frozenset(("0", "N", "n", "No", "no", "NO", "False", "FALSE"))  # The step knows these itself.
_MOST_NAMES = 1_000


def from_ticks(table: Table, others: Sequence[Table]) -> Table | None:
    """Ticks count if another table names their columns, or if they are under machines, beside a time."""
    if table.has("machine") or not table.has("order", "product"):
        return None
    ticked = [column for column in table.columns if not column.is_chosen and _holds_ticks(table, column)]
    if len(ticked) < 2:
        return None
    lists = [(_spellings(other, column), column) for other in others for column in other.columns]
    names, named_by = max(lists, key=lambda pair: len(_among(ticked, pair[0])), default=({}, None))
    columns = _among(ticked, names)
    if len(columns) < 2:
        stems = [column.label.rstrip("0123456789 ").lower() for column in ticked]
        pairs = zip(ticked, stems, strict=True)
        columns = [column for column, stem in pairs if stems.count(stem) > 1 or stem in PROCESSES]
        has_ticks = any(_mark(cell) for column in columns for cell in table.distinct(column))
        if len(columns) < 2 or not has_ticks or not table.has(*TIME_MEANINGS):
            return None
        named_by = None
    is_machine = named_by is None or (named_by.meaning == "machine" and not named_by.header.rank)
    is_process = not is_machine or all(word_key(column.label) in PROCESSES for column in columns)
    process, machine, tick = (free_label(table, label, columns) for label in ("Process", "Machine", "Tick"))
    into, crosses = process if is_process else machine, _crosses_for_no(table, columns)
    marks = {text_of(cell) for column in columns for cell in table.distinct(column) if not _mark(cell)}
    marks |= crosses & {text_of(cell) for column in columns for cell in table.distinct(column)}
    steps: list[Step] = [
        Replace(c.label, tuple((mark, "") for mark in sorted(marks))) for c in columns if marks - _PLAIN_NOS
    ]
    steps += [
        Unpivot(tuple(c.label for c in columns), into, tick, drop="unticked", keep_rows=True),
        RemoveColumns((tick,)),
    ]
    spelt = tuple((c.label, name) for c in columns if (name := _name_of(c.label, names)) and name != c.label)
    steps += [Replace(into, spelt)] if spelt else []
    steps += [Formula(machine, column_reference(process))] if is_machine and is_process else []
    evidence = because("likely", "ticks")
    return extended(table, steps, evidence, {process: new_column("step"), machine: new_column("machine")})


def _spellings(table: Table, column: Column) -> dict[str, str]:
    cells = table.distinct(column)
    return {word_key(text_of(cell)): text_of(cell) for cell in cells} if len(cells) < _MOST_NAMES else {}


def _among(columns: list[Column], names: dict[str, str]) -> list[Column]:
    return [column for column in columns if _name_of(column.label, names)]


def _name_of(label: str, names: dict[str, str]) -> str | None:
    """The process "Cutting" may be ticked under "Cut" or "Needs cutting"."""
    if word_key(label) in names:
        return names[word_key(label)]
    stem = _stem(" ".join(word for word in words_of(label) if word not in _NEEDS))
    found = [name for key, name in names.items() if len(stem) > 2 and _stem(key) == stem]
    return found[0] if len(found) == 1 else None


@lru_cache(maxsize=4096)
def _stem(name: str) -> str:
    return re.sub(r"(.)\1$", r"\1", re.sub(r"(ing|ion|ed|er|e)$", "", word_key(name)))


def _holds_ticks(table: Table, column: Column) -> bool:
    if column.meaning in ("order", "product", "quantity", "weight", "priority", *TIME_MEANINGS):
        return False
    return all(_mark(cell) is not None for cell in table.distinct(column))


def _mark(cell: Cell) -> bool | None:
    """Whether the cell is ticked. None if it says neither yes nor no."""
    text = text_of(cell)
    if text in _CIRCLES | _SIGNS or word_key(text) in _TICKED:
        return True
    return False if text in _NO_SIGNS or word_key(text) in _UNTICKED else tick_of(cell)


def _crosses_for_no(table: Table, columns: list[Column]) -> frozenset[str]:
    """A cross is a tick, except beside circles, or beside other ticks where nothing else says no.

    So it is with a hollow circle beside filled ones.
    """
    others = {text_of(cell) for column in columns for cell in table.cells(column)} - _CROSSES
    if others == {"●", "○"}:
        return _CROSSES | {"○"}
    return _CROSSES if others & _CIRCLES or set(map(_mark, others)) == {True} else frozenset()
