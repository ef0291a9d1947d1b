"""A small spreadsheet in each layout that the importer reads without steps, drawn as Excel would show it."""

from datetime import date
from pathlib import Path
from typing import NamedTuple

from openpyxl.utils import get_column_letter
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QTableWidget, QTableWidgetItem, QTabWidget, QWidget

from core.language import format_number
from docs.picture_maker.album import Album
from docs.picture_maker.answers import imported
from docs.picture_maker.sample_shop import Rows, Sheets, day, write_sheets
from docs.picture_maker.shop_words import ShopWords

ROW_HEIGHT = 20
LEAST_COLUMN_WIDTH = 70


class Layout(NamedTuple):
    sheets: Sheets
    minutes: list[list[float]]  # What it must be read as: the time of each order's operations.


def layouts(words: ShopWords) -> dict[str, Layout]:
    first, second = words.order_name(0), words.order_name(1)
    shaft, flange, *_ = words.products
    saw, lathe, other_lathe, mill, *_ = words.machines
    order, product, step, machine, time = (
        words.order,
        words.product,
        words.step,
        words.machine,
        words.duration,
    )
    orders, routings = words.orders_sheet, words.routings_sheet
    routing_rows: Rows = [
        (product, step, machine, words.per_piece),
        (shaft, 10, saw, 1.5),
        (shaft, 20, lathe, 6),
        (flange, 10, lathe, 5),
    ]
    minutes: list[list[float]] = [[90, 360], [250, 120]]
    minutes_by_product: list[list[float]] = [[90, 360], [250]]
    # A row of the source to a row of the sheet.
    # fmt: off
    return {
        "rows": Layout({orders: [
            (order, step, machine, time, words.due),
            (first, 10, saw, 90, day(1)),
            (first, 20, lathe, 360, day(1)),
            (first, 20, other_lathe, 400, day(1)),
            (second, 10, lathe, 250, day(2)),
        ]}, minutes_by_product),
        "products": Layout({orders: [
            (order, product, words.quantity),
            (first, shaft, 60),
            (second, flange, 50),
        ], routings: routing_rows}, minutes_by_product),
        "grid": Layout({words.times_sheet: [
            (order, saw, lathe, mill),
            (first, 90, 360, None),
            (second, None, 250, 120),
        ]}, minutes),
        "two-grids": Layout({words.machines_sheet: [
            (order, f"{step} 1", f"{step} 2"),
            (first, saw, lathe),
            (second, lathe, mill),
        ], words.times_sheet: [
            (order, f"{step} 1", f"{step} 2"),
            (first, 90, 360),
            (second, 250, 120),
        ]}, minutes),
        "across": Layout({orders: [
            (order, f"{machine} 1", _numbered(time, 1), f"{machine} 2", _numbered(time, 2)),
            (first, saw, 90, lathe, 360),
            (second, lathe, 250, mill, 120),
        ]}, minutes),
        "ticks": Layout({orders: [
            (order, words.quantity, saw, lathe, mill),
            (first, 60, "x", "x", None),
            (second, 50, None, "x", "x"),
        ], words.machines_sheet: [
            (machine, words.per_piece),
            (saw, 1.5),
            (lathe, 6),
            (mill, 2),
        ]}, [[90, 360], [300, 100]]),
        "cards": Layout({first: [
            (step, machine, time),
            (10, saw, 90),
            (20, lathe, 360),
        ], second: [
            (step, machine, time),
            (10, lathe, 250),
            (20, mill, 120),
        ]}, minutes),
        "dates": Layout({orders: [
            (product, day(4), day(11)),
            (shaft, 60, None),
            (flange, 50, 20),
        ], routings: routing_rows}, [[90, 360], [250], [100]]),
    }
    # fmt: on


def minutes_read(path: Path) -> list[list[float]]:
    problem = imported(path)
    return [
        [
            min(option.duration + option.per_unit * job.quantity for option in operation.options) / 60
            for operation in problem.operations_of(job)
        ]
        for job in problem.jobs
    ]


def picture_layouts(album: Album, words: ShopWords, files: Path) -> None:
    for name, layout in layouts(words).items():
        if (read := minutes_read(write_sheets(files / f"{name}.xlsx", layout.sheets))) != layout.minutes:
            raise ValueError(f"The layout '{name}' is read as {read}, and not as {layout.minutes}.")
        holder = QWidget()
        holder.setStyleSheet(".QWidget { background: white }")
        row = QHBoxLayout(holder)
        row.setContentsMargins(1, 1, 1, 1)
        row.setSpacing(16)
        for title, rows in layout.sheets.items():
            tabs = QTabWidget(tabPosition=QTabWidget.TabPosition.South)
            tabs.addTab(_table(rows, words), title)
            tabs.setFixedSize(tabs.minimumSizeHint())
            row.addWidget(tabs, 0, Qt.AlignmentFlag.AlignTop)
        album.save(f"layout-{name}", holder.grab().toImage())


def _numbered(header: str, number: int) -> str:
    """The number goes before the unit, as in "Time 1 (min)"."""
    name, bracket, unit = header.partition("(")
    return f"{name.strip()} {number} {bracket}{unit}"


def _table(rows: Rows, words: ShopWords) -> QTableWidget:
    table = QTableWidget(len(rows), len(rows[0]))
    table.setHorizontalHeaderLabels([get_column_letter(at + 1) for at in range(len(rows[0]))])
    for row, cells in enumerate(rows):
        for column, cell in enumerate(cells):
            item = QTableWidgetItem(_cell_text(cell, words))
            if not isinstance(cell, str):
                item.setTextAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
            font = table.font()
            font.setBold(row == 0)
            item.setFont(font)
            table.setItem(row, column, item)
    across, down = table.horizontalHeader(), table.verticalHeader()
    down.setMinimumSectionSize(ROW_HEIGHT)
    down.setDefaultSectionSize(ROW_HEIGHT)
    across.setMinimumSectionSize(LEAST_COLUMN_WIDTH)
    table.resizeColumnsToContents()
    table.setFrameShape(QTableWidget.Shape.NoFrame)
    table.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    table.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    table.setFixedSize(down.sizeHint().width() + across.length(), across.sizeHint().height() + down.length())
    return table


def _cell_text(cell: str | float | date | None, words: ShopWords) -> str:
    if isinstance(cell, date):
        return cell.strftime(words.date_format)
    return format_number(cell, "g") if isinstance(cell, int | float) else cell or ""
