"""A column as names, numbers or dates. What could be read two ways is settled for the column as a whole.

Each reader gives a value for each row of the table: None where the cell is empty or has been reported,
and throughout for a column that is not there.
"""

import re
from collections.abc import Iterable
from datetime import date, datetime

from core.cells.values.cell import Cell
from core.cells.values.dates import at_clock, date_orders, is_date_number, read_clock, read_date
from core.cells.values.ids import Names, read_id, text_of
from core.cells.values.numbers import decimal_marks, read_number, unclear_number
from core.cells.values.words import unaccented
from core.io.importing.options import Choice
from core.io.importing.phrase import phrase
from core.io.importing.questions import Question, translated
from core.io.importing.tables.header_words import PIECES, TIMED
from core.io.importing.tables.table import Column, Table, read_or_none
from core.language import date_text, format_number, marked, tr

DATE_ORDERS = {
    "day-first": marked("Day first (31/12/2027)"),
    "month-first": marked("Month first (12/31/2027)"),
}
_NUMERIC = TIMED | {"quantity", "weight", "cost_rate"}


def read_ids(table: Table, column: Column | None, names: Names | None = None) -> list[str | None]:
    if column is None:
        return [None] * len(table.rows)
    known = names or Names()
    return table.parsed(column, lambda cell: known.add(read_id(cell)))


def read_numbers(table: Table, column: Column | None) -> list[float | None]:
    if column is None:
        return [None] * len(table.rows)
    mark = decimal_mark(table, column)
    return table.parsed(column, lambda cell: read_number(without_pieces(cell), mark), plain_number)


def read_dates(table: Table, column: Column | None, clock: Column | None = None) -> list[date | None]:
    """A `datetime` where there is a time of day, which may stand in the column `clock`."""
    if column is None:
        return [None] * len(table.rows)
    order = date_order(table, column, table.distinct(column))
    dates = table.parsed(column, lambda cell: _read_day(table, cell, order), day_text)
    _check_half_converted(table, column, dates)
    is_midnight = all(not isinstance(day, datetime) or day == at_clock(day.date(), 0) for day in dates)
    if is_midnight and not any(re.search(r"[ T]24[:.]00", text_of(cell)) for cell in table.distinct(column)):
        dates = _without_midnights(table, column, dates)
    if clock is None:
        return dates
    clocks = table.parsed(clock, read_clock, clock_text)
    for position, (row, day, seconds) in enumerate(zip(table.rows, dates, clocks, strict=True)):
        if day is not None and seconds is not None:
            dates[position] = at_clock(day.date() if isinstance(day, datetime) else day, seconds)
            if isinstance(day, datetime) and day not in (dates[position], at_clock(day.date(), 0)):
                table.error(
                    row,
                    clock,
                    phrase(marked("'{value}' differs from the time in '{column}'."), column=column.label),
                    tr("Keep one of the two."),
                )
        elif seconds and (row, clock.index) not in table.sheet.repeated:
            table.missing(row, column, tr("Enter the date that goes with '{column}'.", column=clock.label))
    return dates


def decimal_mark(table: Table, column: Column) -> str:
    sheet, findings = table.sheet, table.findings
    cells = table.distinct(column)
    unclear = sorted(filter(None, map(unclear_number, cells)))
    if not unclear:
        findings.shown_by_file += [Choice("decimal", mark, sheet.name) for mark in decimal_marks(cells)]
        return "point"
    marks = decimal_marks(cells) or decimal_marks(
        cell for other in table.columns if other.meaning in _NUMERIC for cell in table.distinct(other)
    )
    said = findings.chosen("decimal", sheet.name) or (None if len(marks) == 1 else findings.answer("decimal"))
    marks = {said} if said in ("point", "comma") else marks or _customary_marks(table, column, unclear)
    if len(marks) == 1:
        findings.shown_by_file.append(Choice("decimal", next(iter(marks)), sheet.name))
        return marks.pop()
    row = next(row for row in table.rows if unclear_number(table.cell(row, column)))
    number = unclear_number(table.cell(row, column)) or ""
    meanings = {mark: plain_number(read_number(number, mark)) for mark in ("point", "comma")}
    text = tr(
        "'{number}' could be {with_point} (decimal point) or {with_comma} (decimal comma).",
        number=number,
        with_point=meanings["point"],
        with_comma=meanings["comma"],
    )
    answers = {
        "point": tr("{number} (decimal point)", number=meanings["point"]),
        "comma": tr("{number} (decimal comma)", number=meanings["comma"]),
    }
    return findings.settle(Question("decimal", sheet.place(row, column.index), text, answers, sheet.name))


def date_order(table: Table, column: Column, cells: Iterable[Cell]) -> str:
    fits = {cell: orders for cell in cells if (orders := date_orders(cell))}
    if not fits:
        return "day-first"
    evident = {next(iter(orders)): cell for cell, orders in fits.items() if len(orders) == 1}
    order = table.chosen("date_order", column) or _order_in_header(column, evident)
    if order is None and len(evident) == 1:
        order = next(iter(evident))
        table.findings.shown_by_file.append(Choice("date_order", order, table.sheet.name, column.label))
    if order is None:
        example = min(map(text_of, fits))
        row = next((row for row in table.rows if example in text_of(table.cell(row, column))), table.rows[0])
        text = tr("In '{example}', the day or the month could come first.", example=example)
        if evident:
            text = tr(
                "'{date}' has the day first, but '{other_date}' the month.",
                date=evident["day-first"],
                other_date=evident["month-first"],
            )
        place = table.sheet.place(row, column.index)
        order = table.findings.settle(
            Question("date_order", place, text, translated(DATE_ORDERS), table.sheet.name, column.label)
        )
    column.date_order = order
    return order


def date_number(cell: Cell) -> float | None:
    """The number in a cell that holds a date as Excel's count of days, or as 20270301."""
    number = read_or_none(read_number, cell, "point")
    return number if number is not None and is_date_number(number) else None


def plain_number(value: float) -> str:
    """The number with no mark between thousands, so that it cannot be read two ways."""
    return format_number(value, ".10g")


def day_text(day: date) -> str:
    return date_text(day, "Mon 1 Mar 2027") + (f" {day:%H:%M}" if isinstance(day, datetime) else "")


def tick_text(is_ticked: bool) -> str:
    return tr("yes") if is_ticked else tr("no")


def clock_text(seconds: int) -> str:
    return f"{seconds // 3600:02}:{seconds // 60 % 60:02}"


def _read_day(table: Table, cell: Cell, order: str) -> date:
    return read_date(date_number(cell) or cell, order, table.sheet.is_1904)


def _check_half_converted(table: Table, column: Column, dates: list[date | None]) -> None:
    """An Excel with the other order swaps the day and month where it can, and leaves the rest as text."""
    read = {cell: day for cell, day in zip(table.cells(column), dates, strict=True) if day}
    converted = [cell for cell in read if isinstance(cell, date)]
    texts = [cell for cell in read if isinstance(cell, str)]
    if not converted or not texts or any(day.day > 12 for day in converted):
        return
    if any(len(date_orders(cell) or ()) != 1 for cell in texts):
        return
    others = [read[cell].toordinal() for cell in texts]
    as_read = [*others, *(day.toordinal() for day in converted)]
    swapped = [*others, *(date(day.year, day.day, day.month).toordinal() for day in converted)]
    if max(swapped) - min(swapped) < max(as_read) - min(as_read):
        suspect = next(day for day in converted if day.day != day.month)
        message = phrase(
            marked(
                "'{value}' may have had its day and month swapped by Excel, which left '{other}' as text."
            ),
            other=texts[0],
        )
        remedy = tr("Check the dates and retype those that are text, or import the file that they came from.")
        table.error(table.rows[table.cells(column).index(suspect)], column, message, remedy)


def _without_midnights(table: Table, column: Column, dates: list[date | None]) -> list[date | None]:
    """Databases and pandas write every plain date with 00:00 after it."""
    if column.meaning in ("due", "deadline") and any(isinstance(day, datetime) for day in dates):
        table.findings.note(
            tr("Every time under '{column}' is 00:00, so they were read as plain dates.", column=column.label)
        )
    days = [day.date() if isinstance(day, datetime) else day for day in dates]
    for row, day in zip(table.rows, days, strict=True):
        if day and (row, column.index) in table.shown:
            table.shown[row, column.index] = day_text(day)
    return days


def _order_in_header(column: Column, evident: dict[str, Cell]) -> str | None:
    """The date order that a header such as "Due (dd/mm/yyyy)" gives, unless the cells show one."""
    remark = column.header.remark.lower().replace("-", "/")
    order = (
        "month-first"
        if "mm/dd" in remark
        else "day-first"
        if "dd/mm" in remark or "tt/mm" in remark
        else None
    )
    return None if evident else order


def _customary_marks(table: Table, column: Column, unclear: list[str]) -> set[str]:
    """Whoever writes 600 without decimals does not write 1.2 as 1.200; and a CSV with commas has points."""
    signs = {number[-4] for number in unclear}
    if len(signs) > 1:
        return set()
    has_whole = any(text_of(cell).isdigit() for cell in table.distinct(column))
    looks_grouped = has_whole and any(number.endswith("0") for number in unclear)
    if looks_grouped and column.meaning in ("quantity", "rate"):
        return {"point" if signs == {","} else "comma"}
    return {"point"} if table.sheet.separator == "," and (signs == {","} or not looks_grouped) else set()


def without_pieces(cell: Cell) -> Cell:
    """The 600 in "600 pcs". A mass or length stays an error, since rows might differ in their unit."""
    number, _, word = cell.rpartition(" ") if isinstance(cell, str) else ("", "", "")
    word = unaccented(word).rstrip(".")
    return number if number and word in PIECES and word not in ("kg", "t", "l", "m") else cell
