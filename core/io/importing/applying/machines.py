"""Machines and products on sheets of their own, and the machines that a cell or title names."""

import re
from collections.abc import Iterable
from dataclasses import replace
from itertools import pairwise

from core.cells.values.cell import Cell
from core.cells.values.ids import read_id, text_of
from core.cells.values.words import BadValue, word_key, words_of
from core.io.importing.applying.draft import Draft
from core.io.importing.applying.records import filled_down, keep_extras, records_for, set_values
from core.io.importing.applying.rules import read_rule
from core.io.importing.applying.work.machine_lists import OR
from core.io.importing.applying.work.orders import read_product_values
from core.io.importing.applying.work.statuses import tick_of
from core.io.importing.tables.body import keep_data_rows
from core.io.importing.tables.columns import read_ids, read_numbers
from core.io.importing.tables.rule_columns import MACHINE_RULES
from core.io.importing.tables.table import Column, Table
from core.io.importing.words import listed_words, phrase_keys, single_words
from core.language import joined, marked, tr
from core.model.issues import suggest

_AND = "|".join(listed_words("small words", "and"))
_LIST = re.compile(rf"\s*[,;|/+&]\s*|{OR.pattern}|\s(?:{_AND})\s")
_MACHINE = "|".join(single_words("other columns", "lines", "any_machine") - {"m"})
_MOST_ALIKE = 200
_ALL = phrase_keys("values", "all_machines")


def read_machines(table: Table, draft: Draft) -> None:
    if not table.require("machine"):
        return
    column = table.column("machine")
    assert column is not None
    keep_data_rows(table, [column], may_be_bare=True)
    counts = read_numbers(table, table.column("count"))
    names = [
        name and (name if (count or 1) > 1 else draft.machine_names.add(name))
        for name, count in zip(read_ids(table, column), counts, strict=True)
    ]
    machines = records_for(table, column, names, draft.machines)
    for other in table.columns:
        if other.meaning in ("cost_rate", "batch_capacity", "operators"):
            set_values(table, other, machines, read_numbers(table, other))
        elif other.meaning in ("group", "calendar", "skill", "setters"):
            set_values(table, other, machines, read_ids(table, other))
        elif other.meaning in MACHINE_RULES:
            set_values(table, other, machines, read_rule(table, other))
        elif other.meaning == "unlimited":
            set_values(table, other, machines, table.parsed(other, tick_of))
    keep_extras(table, machines)
    for row, name, count in zip(table.rows, names, counts, strict=True):
        if name in draft.machines and count and count > 1:
            _multiply(name, count, row, table, draft)


def read_products(table: Table, draft: Draft) -> None:
    if table.require("product") and (column := table.column("product")):
        keep_data_rows(table, [column])
        products = records_for(table, column, read_ids(table, column, draft.product_names), draft.products)
        read_product_values(table, draft, products)


def _multiply(name: str, count: float, row: int, table: Table, draft: Draft) -> None:
    """A work centre of several like machines becomes a group of them."""
    record, column = draft.machines.pop(name), table.column("count")
    assert column is not None
    if count % 1 or count > _MOST_ALIKE:
        table.error(
            row,
            column,
            marked("'{value}' is not a number of machines."),
            tr("Enter a whole number up to {limit}.", limit=_MOST_ALIKE),
        )
        return
    for number in range(1, int(count) + 1):
        own = draft.machine_names.add(f"{name} #{number}")
        draft.machines[own] = replace(record, values=record.values | {"group": name})


def applying_to(table: Table, column: Column | None, draft: Draft) -> list[tuple[str | None, ...]]:
    """Each row's machines, for shifts and changeovers: None for all, and none at all for a faulty cell."""
    if column is None:
        return [(None,)] * len(table.rows)

    def read(cell: Cell) -> tuple[str | None, ...]:
        name = read_id(cell)
        if known := draft.machines_called(name):
            return tuple(known)
        if name == "*" or word_key(name) in _ALL:
            return (None,)
        parts = [draft.machines_called(part) for part in _LIST.split(name)]
        if all(parts):
            return tuple(machine for part in parts for machine in part)
        remedy = suggest(
            name,
            draft.machine_names.all(),
            tr("Name a machine of the routings, or leave the cell empty for all."),
        )
        raise BadValue(marked("'{value}' is not a known machine."), "{advice}", advice=remedy)

    values = table.parsed(column, read, lambda names: joined(name or tr("all machines") for name in names))
    if _is_given_once(table, column):
        names = filled_down(table, column, [text_of(cell) or None for cell in table.cells(column)])
        by_name = dict(zip(reversed(names), reversed(values), strict=True))
        return [by_name[name] or () for name in names]
    return [
        () if (row, column.index) in table.faulty else (None,) if value is None else value
        for row, value in zip(table.rows, values, strict=True)
    ]


def machines_in(titles: Iterable[str], draft: Draft) -> list[str]:
    """The machines that are named in titles such as "Changeovers on Filler 1 and 2"."""
    groups = [record.values["group"] for record in draft.machines.values() if "group" in record.values]
    names = sorted({*draft.machine_names.all(), *groups}, key=lambda name: (-len(name), name))
    found = []
    for title in titles:
        spelt_out = re.sub(rf"(\w+) ([0-9]+) ?(?:,|&|\+|{_AND}) ?([0-9]+)\b", r"\1 \2 \1 \3", title)
        text = f" {' '.join(words_of(spelt_out))} "
        for name in names:
            phrase = f" {' '.join(words_of(name))} "
            is_telling = (len(name) > 1 and not name.isdigit()) or re.search(f"({_MACHINE}){phrase}", text)
            if phrase.strip() and phrase in text and is_telling:
                found += draft.machines_called(name)
                text = text.replace(phrase, " | ")
    return list(dict.fromkeys(found))


def _is_given_once(table: Table, column: Column) -> bool:
    """Whether empty cells continue the machine above. Otherwise they stand for all machines."""
    cells = table.cells(column)
    named = [cell for cell in cells if cell != ""]
    heads = [cell for cell, below in pairwise(cells) if cell != "" and below == ""]
    return len(heads) > 1 and cells[0] != "" and len(set(named)) == len(named)
