"""The spreadsheet of an invented workshop, which has a little more work than its first week can hold."""

from collections.abc import Mapping, Sequence
from datetime import date, datetime, timedelta
from pathlib import Path

from openpyxl import Workbook

from docs.picture_maker.shop_words import ShopWords

Rows = Sequence[Sequence[str | float | date | None]]
Sheets = Mapping[str, Rows]

MONDAY = datetime(2027, 3, 1, 6)
TUESDAY = MONDAY + timedelta(days=1)
SHIFTS = "Mon-Fri 06:00-14:00"

SAWING, TURNING, MILLING, DRILLING, PAINTING = range(5)
MACHINES_OF = {SAWING: (0,), TURNING: (1, 2), MILLING: (3,), DRILLING: (4,), PAINTING: (5,)}
# For each product: its processes, with the minutes for one piece.
ROUTINGS = (
    ((SAWING, 1.5), (TURNING, 6), (MILLING, 2.5)),
    ((TURNING, 5), (DRILLING, 3), (PAINTING, 2)),
    ((SAWING, 2), (DRILLING, 2), (PAINTING, 2.5)),
    ((MILLING, 7), (TURNING, 6), (PAINTING, 4)),
)
CHANGEOVER_MINUTES = 40
# The product, the quantity, and the days from Monday to the due date.
MONDAYS_ORDERS = (
    (0, 60, 1), (1, 50, 1), (2, 80, 1), (3, 30, 0), (1, 60, 2), (0, 70, 2), (3, 40, 3),
    (2, 90, 2), (0, 80, 3), (1, 70, 2), (3, 35, 4), (2, 70, 3), (1, 60, 4), (0, 60, 4),
)  # fmt: skip
TUESDAYS_ORDERS = (*MONDAYS_ORDERS[:-1], (0, 90, 4), (2, 60, 7), (3, 30, 8))


def day(days_after_monday: int) -> date:
    return MONDAY.date() + timedelta(days=days_after_monday)


def shop_sheets(words: ShopWords, orders: Sequence[tuple[int, int, int]]) -> Sheets:
    order_rows: Rows = [
        (words.order_name(at), words.products[product], quantity, day(due), words.customers[at % 3])
        for at, (product, quantity, due) in enumerate(orders)
    ]
    routing_rows: Rows = [
        (product, 10 * number, words.processes[process], words.machines[machine], minutes)
        for product, routing in zip(words.products, ROUTINGS, strict=True)
        for number, (process, minutes) in enumerate(routing, 1)
        for machine in MACHINES_OF[process]
    ]
    changeover_rows: Rows = [
        (before, *(0 if before == after else CHANGEOVER_MINUTES for after in words.products))
        for before in words.products
    ]
    return {
        words.orders_sheet: [
            (words.order, words.product, words.quantity, words.due, words.customer),
            *order_rows,
        ],
        words.routings_sheet: [
            (words.product, words.step, words.step_name, words.machine, words.per_piece),
            *routing_rows,
        ],
        words.changeovers_sheet: [(None, *words.products), *changeover_rows],
    }


def write_sheets(path: Path, sheets: Sheets) -> Path:
    book = Workbook()
    book.remove(book.worksheets[0])
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path
