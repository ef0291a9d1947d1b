"""Work lists as pages, each list starting on one of its own. Long names wrap; none is cut."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from datetime import date, datetime
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QFontMetricsF, QPainter

from core.cells.kinds import Cell
from core.cells.values.quoting import name_from
from core.io.export.list_periods import day_text
from core.io.export.plan_view import DONE, REMAINING, SCRAP, WorkList
from core.io.workbook.sheet import Header
from core.model.time import number_text
from gui.charts.drawing.ink import Ink, Lettering, pen
from gui.printing.page import Page, Printout

CELL_PAD, ROW_PAD = 5, 5
WRAPPED = int(Qt.AlignmentFlag.AlignVCenter) | int(Qt.TextFlag.TextWordWrap)
ANYWHERE = int(Qt.TextFlag.TextWrapAnywhere)


class Column(NamedTuple):
    header: Header
    width: float
    is_numeric: bool
    gap: float  # Of its width, what keeps a number off the next column.


class Row(NamedTuple):
    cells: Sequence[str]
    flags: Sequence[int]
    height: float


def work_list_printout(lists: Sequence[WorkList], shop: str, warning: str = "") -> Printout:
    return Printout(f"{shop or 'Plan'} work lists", warning, partial(_pages, lists, shop))


def cell_text(cell: Cell, header: Header) -> str:
    """As the workbook shows it."""
    if isinstance(cell, datetime):
        shows_seconds = cell.second and not header.hides_seconds
        return f"{day_text(cell)} {cell:%H:%M:%S}" if shows_seconds else f"{day_text(cell)} {cell:%H:%M}"
    if isinstance(cell, date):
        return day_text(cell) if header.is_dated else f"{day_text(cell)} {cell.year}"
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    if isinstance(cell, int | float):
        return number_text(cell) if header.is_figure and abs(cell) >= 0.01 else f"{cell:.15g}"
    return name_from(str(cell or ""))


def _pages(lists: Sequence[WorkList], shop: str, body: QRectF, ink: Ink) -> list[Page]:
    pages = []
    for work_list in lists:
        titles = [name_from(header.text) for header in work_list.headers]
        texts = [[*map(cell_text, row, work_list.headers)] for row in work_list.rows]
        widths, spare = _widths(titles, texts, body.width(), ink)
        is_numeric = (
            any(type(cell) in (int, float) for cell in cells) for cells in zip(*work_list.rows, strict=True)
        )
        columns = [
            Column(header, width + spare, is_number, spare if is_number else 0)
            for header, width, is_number in zip(work_list.headers, widths, is_numeric, strict=True)
        ]
        head = _row(titles, columns, ink.bold)
        parts = list(
            _split([_row(cells, columns, ink.normal) for cells in texts], body.height() - head.height)
        )
        for number, rows in enumerate(parts, 1):
            sheet = f"sheet {number} of {len(parts)}" if parts[1:] else ""
            subtitle = " · ".join(filter(None, [work_list.remark, shop, sheet]))
            pages.append(
                Page(f"Work list: {work_list.name}", subtitle, partial(_paint, head, rows, columns, ink))
            )
    return pages


def _widths(titles: list[str], texts: list[list[str]], room: float, ink: Ink) -> tuple[list[float], float]:
    """With the spare room for each. With too little, titles wrap, and the widest columns give way."""
    cells = [max(map(ink.normal.width, column)) for column in zip(*texts, strict=True)]
    for split in (lambda title: [title], str.split):
        words = (max(map(ink.bold.width, split(title)), default=0) for title in titles)
        wanted = [max(both) + 2 * CELL_PAD + 1 for both in zip(words, cells, strict=True)]
        if sum(wanted) <= room:
            return wanted, (room - sum(wanted)) / len(wanted)
    columns = zip(titles, *texts, strict=True)
    least = [min(_longest_word(column, ink) + 2 * CELL_PAD + 1, room / 6) for column in columns]
    if sum(least) > room:
        least = [0] * len(least)
    else:  # A note on one row gives way first, or the times on every row would wrap.
        for at, column in enumerate(zip(*texts, strict=True)):
            if 2 * sum(map(bool, column)) < len(column):
                wanted[at] = min(wanted[at], max(least[at], wanted[at] - (sum(wanted) - room)))

    def capped(cap: float) -> list[float]:
        return [min(width, max(cap, floor)) for width, floor in zip(wanted, least, strict=True)]

    return capped(bisect_right(range(int(room)), room, key=lambda cap: sum(capped(cap))) - 1), 0


def _longest_word(column: Sequence[str], ink: Ink) -> float:
    """The title comes first."""
    words = {word for cell in column[1:] for word in cell.split()}
    return max([0, *map(ink.bold.width, column[0].split()), *map(ink.normal.width, words)])


def _row(cells: list[str], columns: list[Column], lettering: Lettering) -> Row:
    height, flags = lettering.height, []
    for cell, column in zip(cells, columns, strict=True):
        room, flag = column.width - column.gap - 2 * CELL_PAD, WRAPPED
        if lettering.width(cell) > room or "\n" in cell:
            flag |= ANYWHERE if any(lettering.width(word) > room for word in cell.split()) else 0
            box = QFontMetricsF(lettering.font).boundingRect(QRectF(0, 0, room, 0), flag, cell)
            height = max(height, box.height())
        flags.append(flag | int(Qt.AlignmentFlag.AlignRight) if column.is_numeric else flag)
    return Row(cells, flags, round(height) + 2 * ROW_PAD)


def _split(rows: list[Row], room: float) -> Iterator[list[Row]]:
    part: list[Row] = []
    for row in rows:
        if part and sum(each.height for each in part) + row.height > room:
            yield part
            part = []
        part.append(row)
    if part:
        yield part


def _paint(
    head: Row, rows: list[Row], columns: list[Column], ink: Ink, painter: QPainter, body: QRectF
) -> None:
    top = body.top()
    painter.fillRect(QRectF(body.left(), top, body.width(), head.height), ink.grid)
    painter.setPen(pen(ink.text, 0.8))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    for row in (head, *rows):
        painter.setFont((ink.bold if row is head else ink.normal).font)
        left, middle = body.left(), top + row.height / 2
        for cell, flags, column in zip(row.cells, row.flags, columns, strict=True):
            box = QRectF(left + CELL_PAD, top, column.width - column.gap - 2 * CELL_PAD, row.height)
            painter.drawText(box, flags, cell)
            is_to_fill_in = row is not head and row.cells[0]  # Work that was taken off has no number.
            if is_to_fill_in and column.header == DONE:
                painter.drawRect(QRectF(box.left() + 9, middle - 5, 10, 10))
            elif is_to_fill_in and column.header in (REMAINING, SCRAP):
                painter.fillRect(QRectF(box.left(), middle + 7, box.width(), 0.6), ink.quiet)
            left += column.width
        top += row.height
        painter.fillRect(QRectF(body.left(), top - 0.5, body.width(), 0.5), ink.line)
