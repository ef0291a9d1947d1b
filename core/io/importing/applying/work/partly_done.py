"""Work that is partly done: a quantity that has been made, or a quantity or time that is left."""

from collections.abc import Iterator, Sequence

from core.cells.values.cell import Cell
from core.cells.values.durations import is_duration, read_duration
from core.cells.values.ids import text_of
from core.cells.values.words import words_of
from core.io.importing.applying.draft import Record
from core.io.importing.tables.columns import read_numbers
from core.io.importing.tables.header_words import LEFT_WORDS
from core.io.importing.tables.table import Column, Table
from core.io.importing.tables.times import read_durations
from core.language import tr

ORDERED = "ordered"  # Among an order's values, where its quantity is only what is left to make.


def finished_rows(table: Table) -> Iterator[tuple[Column, list[int]]]:
    """Each column that shows finished work, with the rows of which nothing is left."""
    for column in table.columns:
        rows = []
        if column.meaning == "quantity_done" and (quantity := table.column("quantity")):
            numbers = zip(table.rows, read_numbers(table, column), read_numbers(table, quantity), strict=True)
            rows = [row for row, made, wanted in numbers if made and wanted and made >= wanted]
        elif column.meaning in ("quantity_left", "time_left") or (
            column.meaning == "quantity" and says_left(column)
        ):
            rows = [row for row in table.rows if _is_used_up(table, row, column)]
        elif column.meaning == "duration" and says_left(column):  # More hours were booked than planned.
            rows = [row for row in table.rows if _is_negative(table.cell(row, column))]
        if rows:
            yield column, rows


def take_off_made(table: Table, orders: Sequence[Record | None]) -> None:
    """On a list of orders, make each order's quantity what is left of it."""
    wanted = [order.values.get("quantity") if order else None for order in orders]
    for order, whole, left in zip(orders, wanted, quantities_left(table, wanted), strict=True):
        if order is not None and left is not None:
            order.values |= {ORDERED: whole, "quantity": left}
            order.is_partly_done = True


def quantities_left(table: Table, wanted: Sequence[float | None]) -> list[float | None]:
    """The quantity left in each row, or None where all of it is to be planned."""
    column = table.column("quantity_left") or table.column("quantity_done")
    if column is None:
        return [None] * len(wanted)
    found: list[float | None] = []
    for whole, number in zip(wanted, read_numbers(table, column), strict=True):
        left = whole and number and (number if column.meaning == "quantity_left" else whole - number)
        found.append(left if whole and left and 0 < left < whole else None)
    return found if any(found) and _is_only_the_rest(table, column) else [None] * len(wanted)


def seconds_left(table: Table) -> list[float | None]:
    column = table.column("time_left")
    return read_durations(table, column if column and _is_only_the_rest(table, column) else None)


def says_left(column: Column) -> bool:
    return not LEFT_WORDS.isdisjoint(words_of(column.label))


def _is_used_up(table: Table, row: int, column: Column) -> bool:
    """More may have been made than was ordered. A row that never had a time, as a supplier's, is not done."""
    cell, whole = table.cell(row, column), table.column("duration") or table.column("per_piece")
    if column.meaning == "time_left" and whole and not text_of(table.cell(row, whole)).strip("0.,:-"):
        return False
    return _is_negative(cell) or (is_duration(cell) and not read_duration(cell, "s", "point"))


def _is_negative(cell: Cell) -> bool:
    return text_of(cell).startswith("-") and is_duration(text_of(cell)[1:])


def _is_only_the_rest(table: Table, column: Column) -> bool:
    text = tr("'{column}' shows that some work is partly done.", column=column.label)
    answers = {"rest": tr("Plan only what is left"), "full": tr("Plan it in full")}
    question = table.question("partly_done", column, text, answers)
    is_rest = table.findings.settle(question, "rest") == "rest"
    if is_rest:
        table.findings.note(
            tr("Only what '{column}' leaves to be done is planned, with its set-up.", column=column.label)
        )
    return is_rest
