"""Joining two tables by the values that they share."""

import copy
import re
from collections import Counter
from collections.abc import Collection
from typing import NamedTuple

from core.cells.values.cell import Cell
from core.cells.values.dates import is_date
from core.cells.values.durations import is_duration
from core.cells.values.ids import text_of
from core.cells.values.words import name_key, word_key, words_of
from core.io.importing.applying.work.machine_lists import OR, parts_of_list
from core.io.importing.applying.work.statuses import tick_of
from core.io.importing.evidence import Evidence, because
from core.io.importing.kept import kept
from core.io.importing.options import NO_JOIN
from core.io.importing.proposing.building import extended, free_label, new_column
from core.io.importing.steps import (
    FillDown,
    FilterByFormula,
    Formula,
    LookUp,
    NumberRows,
    SetValue,
    Split,
    Step,
    column_reference,
)
from core.io.importing.tables.header_words import LABELS, TIMED
from core.io.importing.tables.headers import titles_with_name, unit_in_titles
from core.io.importing.tables.rows import Rows, key_of_cell
from core.io.importing.tables.table import Column, Table, count_rows, filled_keys
from core.io.importing.words import single_words
from core.language import tr
from core.model.limits import MAX_OPTIONS

Pair = tuple[Column, Column]

_NAMING = (None, "order", "product", "machine", "step", "family", "name", "order_line", "tool")
_LEAST_SHARE = 0.6  # Of one table's values, or the other's, that both must have.
_BOOKKEEPING = single_words("other columns", "bookkeeping")
_GIVEN_ONCE = because("likely", "given_once")
_MOST_COLUMNS, _MOST_FOR_A_ROW = 60, 60


class Link(NamedTuple):
    other: Table
    pairs: list[Pair]  # A column of each table, the surest first.
    is_look_up: bool  # Whether no row has several rows in the other table.
    evidence: Evidence


def shared_columns(table: Table, other: Table) -> list[Pair]:
    """Numbers alone prove nothing, since many columns count from 1: their headers must agree too."""
    theirs = [(column, other.keys(column)) for column in _naming_columns(other)]
    scored = []
    for column in _naming_columns(table):
        whole = table.keys(column)
        for there, keys in theirs:
            own = whole
            if column.meaning in ("machine", None) and len(whole) < 500 and not whole <= keys:
                own = _keys_of_parts(table.body, column.index, other.body, there.index)
            shared = own & keys
            share = len(shared) / max(min(len(own), len(keys)), 1)
            is_text = share >= _LEAST_SHARE and any(map(_is_a_name, list(shared)[:20]))
            kinship = _kinship(column, there, table, other)
            if share >= _LEAST_SHARE and (kinship or (is_text and len(shared) >= min(2, len(own)))):
                scored.append((len(shared) / len(own) + kinship + is_text, len(shared), (column, there)))
    if _refuses_doubts(table, other):
        scored = [found for found in scored if not _is_weak(table, found[2])]
    return [pair for *_, pair in sorted(scored, key=lambda found: found[:2], reverse=True)]


def find_link(table: Table, other: Table) -> Link | None:
    """How to join the two tables: by the surest pair of columns, and any more that tell rows apart."""
    pairs = shared_columns(table, other) if table.takes_steps else []
    pairs.sort(key=lambda pair: _is_a_flag(table, pair))
    if not pairs or _is_a_flag(table, pairs[0]):
        return None
    if _says_where_each_is(other, table):  # The lots must lead, or they would share out the route's rows.
        return None
    chosen = pairs[:1]
    for pair in pairs[1:6]:
        if any(pair[0] is one or pair[1] is two for one, two in chosen):
            continue
        before, after = (_counts(table, other, own) for own in (chosen, [*chosen, pair]))
        if after[1] < before[1] and after[0] >= (0.1 if _kinship(*pair, table, other) else 0.9) * before[0]:
            chosen.append(pair)
    matched, matches, most = _counts(table, other, chosen)
    if matches > min(_MOST_FOR_A_ROW * matched, MAX_OPTIONS // 4):  # Both merely mention the same things.
        return None
    evidence = _evidence(table, other, chosen)
    if evidence.strength != "likely" and _refuses_doubts(table, other):
        return None
    for column in (there for _, there in chosen if _has_gaps(other, there) and other.takes_steps):
        other = extended(other, [FillDown((column.label,))], _GIVEN_ONCE)
    return Link(other, chosen, most <= 1, evidence)


def _refuses_doubts(table: Table, other: Table) -> bool:
    refusals = (c for c in table.findings.choices if (c.topic, c.value) == ("steps", NO_JOIN))
    return any(choice.sheet in (table.sheet.name, other.sheet.name) for choice in refusals)


def _evidence(table: Table, other: Table, pairs: list[Pair]) -> Evidence:
    """How sure the join is.

    If a wrong one would cut a route into pieces, it is risky, and stops a command.
    """
    own, there = pairs[0]
    names = {"column": own.label, "other_column": there.label, "sheet": other.sheet.name}
    if _says_where_each_is(table, other):
        return because("risky", "shared_values_cut_route", number=str(len(other.rows)), **names)
    if not any(_is_weak(table, pair) for pair in pairs):
        return because("likely", "shared_values", **names)
    return because(
        "risky" if is_one_route(table) or is_one_route(other) else "weak", "shared_values", **names
    )


def _says_where_each_is(lots: Table, route: Table) -> bool:
    """A list of lots may name each one's present operation, beside a numbered route."""
    stage, owner = lots.column("step"), lots.owner
    steps = [column for column in route.columns if column.meaning == "step"]
    is_numbered = len(steps) > 1 and any(len(route.keys(column)) == len(route.rows) for column in steps)
    if stage is None or owner is None or route.owner is not None or not is_numbered:
        return False
    return count_rows(lots, [owner, stage]) == count_rows(lots, [owner])


def is_one_route(table: Table) -> bool:
    """Whether no operation comes twice. If one does, some column may tell several routes apart."""
    step = table.column("step")
    return step is not None and len(table.keys(step)) == len(table.rows)


def joined(table: Table, link: Link, meanings: Collection[str]) -> Table:
    """The table with the other's columns of these `meanings`, and its unknown ones for further joins."""
    other, (key, other_key) = link.other, link.pairs[0]
    keys = tuple((own.label, there.label) for own, there in link.pairs)
    taken = [borrowed(other, c, meanings) for c in other.columns if c.label not in dict(keys).values()]
    gaps = [
        c.label
        for c in dict.fromkeys([*(own for own, _ in link.pairs), table.owner])
        if c and _has_gaps(table, c)
    ]
    are_alternatives = (
        not link.is_look_up or _separator(table, key, other.keys(other_key)) is not None
    ) and not (
        table.has("step") or key.meaning in ("order", "product") or any(c.meaning == "step" for c in taken)
    )
    gaps = [label for label in gaps if are_alternatives or label in dict(keys)]
    table = extended(table, [FillDown(tuple(gaps))], _GIVEN_ONCE) if gaps else table
    if are_alternatives:
        label, owner = free_label(table, "Operation"), table.owner
        step = NumberRows(label, (owner.label,)) if owner else SetValue(label, "1")
        evidence = because("likely", "matches_are_choices")
        table = extended(table, [step], evidence, {label: new_column("step")})
    key = next(column for column in table.columns if column.label == key.label)
    if (separator := _separator(table, key, other.keys(other_key))) is not None:
        table = extended(table, [Split(key.label, separator)], because("likely", "lists_in_cells"))
    adds_rows = not link.is_look_up or any(column.meaning in ("machine", "step") for column in taken)
    look_up = LookUp(other.sheet.name, keys, matches="all" if adds_rows else "one")
    wider = looked_up(table, look_up, link.evidence, other, taken)
    members = [
        c for c in other.columns if c.meaning == "machine" and len(other.keys(c)) > len(other.keys(other_key))
    ]
    if key.meaning == "machine" and members and members[0].label not in dict(keys).values():
        # The table names groups of machines.
        added = dict(
            zip((column.label for column in taken), wider.columns[len(table.columns) :], strict=True)
        )
        wider.columns[
            table.columns.index(next(c for c in table.columns if c.label == key.label))
        ].meaning = None
        added[members[0].label].meaning = "machine"
    return wider


def borrowed(other: Table, column: Column, meanings: Collection[str]) -> Column:
    """A unit in the other sheet's title would be lost on the way."""
    own = copy.copy(column)
    own.is_borrowed, own.meaning = True, column.meaning if column.meaning in meanings else None
    if own.meaning in TIMED - {"rate"} and not own.header.unit:
        titles = titles_with_name(other.titles, other.sheet.name, bool(other.sheet.separator))
        own.header = own.header._replace(unit=unit_in_titles(titles))
    return own


def looked_up(table: Table, step: LookUp, evidence: Evidence, other: Table, taken: list[Column]) -> Table:
    """`taken` describes the columns that the step fetches."""
    names, new = {name_key(column.label) for column in table.columns}, {}
    for column in taken:
        label = column.label
        while name_key(label) in names:
            label = f"{label} of {step.table}"
        names.add(name_key(label))
        new[label] = column
    return extended(table, [step], evidence, new, [other])


def with_permitted_machines(table: Table) -> Table:
    """The table with only each order's permitted machines, where a join gave it times on every machine."""
    machine = table.column("machine")
    if machine is None or not table.takes_steps or not any(column.is_borrowed for column in table.columns):
        return table
    names = sorted(name for name in table.keys(machine) if len(name) > 1 and not name.isdecimal())
    pattern = re.compile(
        "|".join(f"{re.escape(name)}(?![0-9])" for name in sorted(names, key=len, reverse=True))
    )
    if not names:
        return table
    for column in table.columns:
        if column.meaning or column.is_chosen or column.is_borrowed == machine.is_borrowed:
            continue
        texts = table.keys(column)
        if not texts or any(
            re.search(r"\w\w\w", pattern.sub("", text)) or not pattern.search(text) for text in texts
        ):
            continue
        listed, own = column_reference(column.label), column_reference(machine.label)
        steps: list[Step] = [
            Split(column.label),
            FilterByFormula(
                f"OR(ISBLANK({listed}), ISBLANK({own}), {listed} = {own})",
                reason="machine_not_permitted",
            ),
        ]
        stem, *others = {text_of(cell).rstrip("0123456789 -") for cell in table.distinct(machine)}
        if stem.isalpha() and not others:  # The names may have nothing between them, as in M1M12.
            steps.insert(0, Formula(column.label, f'SUBSTITUTE({listed}, "{stem}", ",{stem}")'))
        table.findings.note(
            tr("Only the machines under '{column}' are used for each row.", column=column.label)
        )
        return extended(table, steps, because("likely", "lists_machines", column=column.label))
    return table


def _naming_columns(table: Table) -> list[Column]:
    columns = (column for column in table.columns[:_MOST_COLUMNS] if column.meaning in _NAMING)
    named = (
        column for column in columns if column.meaning or _BOOKKEEPING.isdisjoint(words_of(column.label))
    )
    return [column for column in named if not column.header.unit and table.distinct(column)]


def _is_a_name(key: str) -> bool:
    is_code = key.isdecimal() and len(key) > 3 and not key.endswith("00")
    return is_code or not (is_duration(key) or is_date(key) or tick_of(key) is not None)


def _kinship(column: Column, there: Column, table: Table, other: Table) -> float:
    """How much their headers agree. "Product id" agrees with the "id" of a sheet of products."""
    if column.has_header and word_key(column.label) == word_key(there.label):
        return 0 if LABELS.issuperset(words_of(column.label)) else 2
    for named, bare, sheet in ((column, there, other.sheet), (there, column, table.sheet)):
        stem = word_key(" ".join(word for word in words_of(named.label) if word not in LABELS))
        if stem and LABELS.issuperset(words_of(bare.label)) and stem in word_key(sheet.name):
            return 1.5
    return 1 if column.meaning and column.meaning == there.meaning else 0


def _parts(cell: Cell, known: set[str]) -> list[Cell]:
    parts = [] if key_of_cell(cell) in known else parts_of_list(text_of(cell))
    return [*parts] if any(key_of_cell(part) in known for part in parts) else [cell]


@kept(1_024)
def _keys_of_parts(body: Rows, column: int, other: Rows, there: int) -> set[str]:
    return {key_of_cell(part) for cell in body.distinct(column) for part in _parts(cell, other.keys(there))}


def _separator(table: Table, column: Column, known: set[str]) -> str | None:
    """The separator in cells that list several of the `known` names. None if no cell does."""
    lists = [text_of(cell) for cell in table.distinct(column) if _parts(cell, known) != [cell]]
    word = next((found[0] for text in lists if (found := OR.search(text))), None)
    return word or ("," if any("/" in key for key in known) else "") if lists else None


def _has_gaps(table: Table, column: Column) -> bool:
    return column.meaning in ("order", "product") and "" in table.cells(column)


def _is_a_flag(table: Table, pair: Pair) -> bool:
    """Two sheets are not linked by both saying yes or no, whatever their headers."""
    is_named = any(column.meaning or LABELS.intersection(words_of(column.label)) for column in pair)
    ticks = {tick_of(cell) for cell in table.distinct(pair[0])}
    return not is_named and False in ticks and None not in ticks


def _is_weak(table: Table, pair: Pair) -> bool:
    """Neither header is known or speaks of a number, and the values are no codes."""
    words = {word for column in pair for word in words_of(column.label)}
    are_codes = all(re.search("[0-9]", key) for key in table.keys(pair[0]))
    return not (pair[0].meaning or pair[1].meaning or are_codes or words & LABELS)


def _keys(table: Table, column: Column) -> list[str]:
    """An order or product may stand on its first row only."""
    is_owner = column.meaning in ("order", "product")
    return filled_keys(table, column) if is_owner else list(map(key_of_cell, table.cells(column)))


def _counts(table: Table, other: Table, pairs: list[Pair]) -> tuple[int, int, int]:
    """How many rows find a match, how many matches they find, and the most that any finds."""
    theirs = Counter(key for key in zip(*(_keys(other, there) for _, there in pairs), strict=True) if key[0])
    known = {key[0] for key in theirs}
    own = Counter(zip(table.cells(pairs[0][0]), *(_keys(table, column) for column, _ in pairs), strict=True))
    sizes = [
        (rows, theirs[key_of_cell(part) or first, *rest])
        for (cell, first, *rest), rows in own.items()
        for part in _parts(cell, known)
    ]
    matched, matches = sum(rows for rows, size in sizes if size), sum(rows * size for rows, size in sizes)
    return matched, matches, max((size for _, size in sizes), default=0)
