"""What a table says about its orders: product, quantity, dates and importance."""

from collections import Counter
from collections.abc import Callable, Sequence
from datetime import date, datetime
from functools import partial
from typing import Any

from core.cells.values.cell import Cell
from core.cells.values.dates import at_clock
from core.cells.values.ids import text_of
from core.io.importing.applying.draft import Draft, Record, Spot
from core.io.importing.applying.records import (
    extra_value,
    is_own,
    keep_extras,
    records_for,
    set_values,
    varies,
)
from core.io.importing.applying.work.order_keys import owner_names
from core.io.importing.applying.work.partly_done import says_left, take_off_made
from core.io.importing.applying.work.priorities import read_priorities
from core.io.importing.applying.work.row_filters import keep_open_rows
from core.io.importing.options import EACH_ROW, NONE
from core.io.importing.phrase import phrase
from core.io.importing.questions import Question
from core.io.importing.tables.columns import read_ids, read_numbers
from core.io.importing.tables.table import Column, Table
from core.io.importing.tables.times import When, read_moments
from core.language import format_number, marked, tr
from core.model.time import DAY

_EACH_ROW_WORDS = marked("Each row is an order of its own")
_FIELDS = {"priority": "weight", "attribute": "attributes"}


def read_orders(table: Table, draft: Draft) -> None:
    """A sheet with a row for each order. Without order numbers, each is named after its product."""
    if not table.require("order", "product"):
        return
    filtered = keep_open_rows(table, ("order", "product"))
    column = table.owner
    assert column is not None
    _drop_repeats(table, column)
    names = owner_names(table, draft, column, filtered, by_product=False, is_list=True)
    first_rows: dict[str, int] = {}
    repeats = sum(count - 1 for name, count in Counter(names).items() if name)
    if repeats and table.findings.has_planner and not table.findings.is_open("repeats"):
        text = tr(
            "Rows that have the number of an earlier order: {number}. What are they?",
            number=format_number(repeats),
        )
        answers = {EACH_ROW: tr(_EACH_ROW_WORDS), NONE: tr("Those rows are faulty")}
        table.findings.settle(table.question("key", column, text, answers))
    for position, (row, name) in enumerate(zip(table.rows, names, strict=True)):
        if name is None:
            table.missing_name(row, column)
        elif first_rows.setdefault(name, row) != row:
            first = table.sheet.origin(first_rows[name], column.index).row + 1
            remedy = table.findings.remedy(
                tr("Give each row its own order number."),
                f'Give each row its own order number, or use --order-key "{column.label}+HEADER".',
            )
            table.error(row, column, phrase(marked("'{value}' is also in row {row}."), row=first), remedy)
            names[position] = None
    orders = records_for(table, column, names, draft.orders)
    for order in filter(None, orders):
        order.is_listed = True
    read_order_values(table, draft, orders)
    take_off_made(table, orders)


def _drop_repeats(table: Table, column: Column) -> None:
    """An export may repeat an order's row for each of its materials."""
    if column.meaning != "order" or table.findings.decided("key", table.sheet.name) not in (None, NONE):
        return
    read = [own for own in table.columns if own.meaning]
    firsts: dict[tuple[Cell, ...], int] = {}
    repeats = [
        row
        for row in table.rows
        if firsts.setdefault(tuple(table.cell(row, own) for own in read), row) != row
    ]
    if repeats:
        text = tr(
            "Rows that repeat an order with the same product, quantity and dates: {number}.",
            number=format_number(len(repeats)),
        )
        answers = {"once": tr("It is the same order: count it once"), "each": tr("Those rows are faulty")}
        answers |= {EACH_ROW: tr(_EACH_ROW_WORDS)}
        question = Question("repeats", table.sheet.place(repeats[0]), text, answers, table.sheet.name)
        if table.findings.offer(question, "each") == "once":
            table.drop(dict.fromkeys(repeats, tr("Repeats an earlier row")))


def read_order_values(table: Table, draft: Draft, orders: Sequence[Record | None]) -> list[Column]:
    """Returns the unknown columns that vary within an order."""
    draft.row_owners[table] = dict(zip(table.rows, orders, strict=True))
    for column in table.columns:
        if (values := _values(table, column, draft, orders)) is not None:
            set_values(table, column, orders, values, _way_to_choose(table, column))
            draft.order_fields |= {_FIELDS.get(column.meaning, column.meaning)} if column.meaning else set()
    quantity = table.column("quantity")
    if quantity and says_left(quantity):
        for order in filter(None, orders):
            order.is_partly_done = True
    draft.order_fields |= {f"extra:{column.label}" for column in table.columns if is_own(column)}
    draft.own_values += [table.keys(column) for column in table.columns if is_own(column)]
    return keep_extras(table, orders)


def read_product_values(table: Table, draft: Draft, products: Sequence[Record | None]) -> list[Column]:
    for column in table.columns:
        if column.meaning in ("family", "lot_size", "attribute"):
            set_values(
                table, column, products, _values(table, column, draft, products) or [None] * len(products)
            )
    draft.own_values += [table.keys(column) for column in table.columns if is_own(column)]
    return keep_extras(table, products)


def _values(
    table: Table, column: Column, draft: Draft, owners: Sequence[Record | None]
) -> Sequence[object] | None:
    """The column's value for each row's order. None if the column says nothing about a whole order."""
    if column.meaning in ("product", "family"):
        return read_ids(
            table, column, draft.product_names if column.meaning == "product" else draft.family_names
        )
    if column.meaning in ("quantity", "weight"):
        return read_numbers(table, column)
    if column.meaning == "lot_size":
        return [size or None for size in read_numbers(table, column)]
    if column.meaning == "priority":
        return read_priorities(table, column)
    if column.meaning == "attribute" and not varies(table, column, owners):
        return table.parsed(column, extra_value, text_of)
    if column.meaning == "after" and not table.names_operations:
        return table.parsed(column, text_of)
    if column.meaning not in ("due", "deadline", "release"):
        return None
    moments = read_moments(table, column, table.column(f"{column.meaning}_time"))
    dated = (row for row, value in zip(table.rows, moments, strict=True) if isinstance(value, date))
    if draft.first_date is None and (row := next(dated, None)) is not None:
        draft.first_date = Spot(table, row, column)
    table.releases |= dict(zip(table.rows, moments, strict=True)) if column.meaning == "release" else {}
    if column.meaning == "release" and table.has("step"):  # Only on a later row, it is that operation's own.
        firsts = {id(owner): moment for owner, moment in reversed(list(zip(owners, moments, strict=True)))}
        return [
            None if firsts[id(owner)] is None else own for owner, own in zip(owners, moments, strict=True)
        ]
    return moments


def _way_to_choose(table: Table, column: Column) -> Callable[[int, Any, Any], Any] | None:
    """How to choose when an order's rows differ in this column. None if they may not differ."""
    if column.meaning in ("due", "deadline"):
        return partial(_one_due_date, table, column)
    if column.meaning == "release" and table.has("step"):
        return lambda _, first, other: min(first, other, key=partial(_in_order, seconds=0))
    if column.meaning == "quantity" and table.has("step"):
        return lambda _, first, other: first or other
    return None


def _one_due_date(table: Table, column: Column, row: int, first: When, other: When) -> When:
    text = tr(
        "'{text}' differs from the order's other date. Which one counts?",
        text=text_of(table.cell(row, column)),
    )
    answers = {
        "latest": tr("The latest: the other dates belong to its operations"),
        "earliest": tr("The earliest"),
    }
    place = table.sheet.place(row, column.index)
    question = Question("two_dates", place, text, answers, table.sheet.name, has_guess=table.has("step"))
    return (max if table.findings.settle(question) == "latest" else min)(first, other, key=_in_order)


def _in_order(when: When, seconds: int = DAY) -> Any:
    """A date with no time of day stands that many `seconds` after its midnight."""
    return at_clock(when, seconds) if isinstance(when, date) and not isinstance(when, datetime) else when
