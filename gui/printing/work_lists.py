"""Work lists as pages. Long names wrap; none is cut."""

from bisect import bisect_right
from collections.abc import Sequence
from datetime import date, datetime
from functools import partial
from itertools import compress
from typing import NamedTuple

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QFontMetricsF, QPainter

from core.cells.kinds import Cell
from core.cells.values.quoting import name_from
from core.io.export.list_titles import TO_FILL_IN
from core.io.export.plan_view import WorkList
from core.io.workbook.sheet import Header
from core.language import current_language, date_text, format_number, tr
from core.model.time import number_text
from gui.charts.drawing.ink import Ink, Lettering, pen
from gui.charts.drawing.shapes import write
from gui.printing.page import LINE_SPACING, Page, Printout

CELL_PAD, ROW_PAD = 5, 5
NAME_HEIGHT, LIST_GAP = 20, 10  # Above and below a list that shares its page.
CHANGE_ROW_PAD = 3  # Nobody writes on a list of changes.
SMALL_TITLE_PIXELS = 9
LEAST_ROWS_AT_FOOT = 4  # A list is not begun at the foot of a page that holds fewer of its rows.
WRAPPED = int(Qt.AlignmentFlag.AlignVCenter) | int(Qt.TextFlag.TextWordWrap)
ANYWHERE = int(Qt.TextFlag.TextWrapAnywhere)


class Column(NamedTuple):
    key: str
    width: float
    is_numeric: bool
    gap: float  # Of its width, what keeps a number off the next column.


class Row(NamedTuple):
    cells: Sequence[str]
    flags: Sequence[int]
    lettering: Lettering
    height: float


class Table(NamedTuple):
    """A work list, or as much of one as a page holds."""

    name: str
    columns: Sequence[Column]
    head: Row
    rows: Sequence[Row]

    @property
    def height(self) -> float:
        return self.head.height + sum(row.height for row in self.rows)


def work_list_printout(lists: Sequence[WorkList], shop: str, warning: str = "") -> Printout:
    """In the current language. Each list begins a page, to be taken to its machine."""
    return Printout(_file_name(shop), warning, partial(_own_pages, lists, shop), current_language())


def changes_printout(lists: Sequence[WorkList], shop: str, warning: str = "") -> Printout:
    """In the current language. Lists of changes are short, so they share pages."""
    return Printout(_file_name(shop), warning, partial(_change_pages, lists, shop), current_language())


def cell_text(cell: Cell, header: Header) -> str:
    """As the workbook shows it."""
    if isinstance(cell, datetime):
        clock = f"{cell:%H:%M:%S}" if cell.second and not header.hides_seconds else f"{cell:%H:%M}"
        return f"{date_text(cell, 'Mon 1 Mar')} {clock}"
    if isinstance(cell, date):
        return date_text(cell, "Mon 1 Mar" if header.is_dated else "Mon 1 Mar 2027")
    if isinstance(cell, bool):
        return tr("yes") if cell else tr("no")
    if isinstance(cell, int | float):
        return number_text(cell) if header.is_figure and abs(cell) >= 0.01 else format_number(cell, ".15g")
    return name_from(str(cell or ""))


def _file_name(shop: str) -> str:
    # Translators: The name of a file, so use none of / \ : * ? " < > |
    return tr("{shop} work lists", shop=shop) if shop else tr("Work lists")


def _own_pages(lists: Sequence[WorkList], shop: str, body: QRectF, ink: Ink) -> list[Page]:
    pages = []
    for work_list in lists:
        parts = _split(_table(work_list, body.width(), ink, ROW_PAD), body.height(), body.height())
        title = tr("Work list: {name}", name=work_list.name)
        for number, part in enumerate(parts, 1):
            # Translators: Of the sheets of paper that one machine's list takes.
            sheet = tr("sheet {number} of {all}", number=number, all=len(parts)) if parts[1:] else ""
            subtitle = " · ".join(filter(None, [work_list.remark, shop, sheet]))
            pages.append(Page(title, subtitle, partial(_paint, part, ink)))
    return pages


def _change_pages(lists: Sequence[WorkList], shop: str, body: QRectF, ink: Ink) -> list[Page]:
    """A supplier's list leaves the shop, so it has pages of its own."""
    inside = [each for each in lists if not each.is_for_supplier]
    on_pages: list[list[Table]] = []
    room = 0.0
    for work_list in inside:
        table = _table(_without(work_list, ("end", *TO_FILL_IN)), body.width(), ink, CHANGE_ROW_PAD)
        fits_here = NAME_HEIGHT + table._replace(rows=table.rows[:LEAST_ROWS_AT_FOOT]).height <= room
        first_room = room if fits_here else body.height()
        for part in _split(table, first_room - NAME_HEIGHT, body.height() - NAME_HEIGHT):
            if NAME_HEIGHT + part.height > room:
                on_pages.append([])
                room = body.height()
            on_pages[-1].append(part)
            room -= NAME_HEIGHT + part.height + LIST_GAP
    subtitle = " · ".join(filter(None, [inside[0].remark if inside else "", shop]))
    shared = [Page(tr("Changes"), subtitle, partial(_paint_several, tables, ink)) for tables in on_pages]
    return [*shared, *_own_pages([each for each in lists if each.is_for_supplier], shop, body, ink)]


def _without(work_list: WorkList, keys: Sequence[str]) -> WorkList:
    are_kept = [key not in keys for key in work_list.keys]
    return work_list._replace(
        keys=[*compress(work_list.keys, are_kept)],
        headers=[*compress(work_list.headers, are_kept)],
        rows=[[*compress(row, are_kept)] for row in work_list.rows],
    )


def _table(work_list: WorkList, room: float, ink: Ink, row_pad: float) -> Table:
    titles = [name_from(header.text) for header in work_list.headers]
    texts = [[*map(cell_text, row, work_list.headers)] for row in work_list.rows]
    for_titles = ink.bold
    widths, spare = _widths(titles, texts, room, for_titles, ink.normal)
    if not spare:  # Long titles shrink first, so that fewer rows wrap.
        for_titles = Lettering(ink.bold.font, SMALL_TITLE_PIXELS, bold=True)
        for_titles.height = LINE_SPACING * SMALL_TITLE_PIXELS
        widths, spare = _widths(titles, texts, room, for_titles, ink.normal)
    is_numeric = (
        any(type(cell) in (int, float) for cell in cells) for cells in zip(*work_list.rows, strict=True)
    )
    columns = [
        Column(key, width + spare, is_number, spare if is_number else 0)
        for key, width, is_number in zip(work_list.keys, widths, is_numeric, strict=True)
    ]
    rows = [_row(cells, columns, ink.normal, row_pad) for cells in texts]
    return Table(work_list.name, columns, _row(titles, columns, for_titles, row_pad), rows)


def _widths(
    titles: list[str], texts: list[list[str]], room: float, for_titles: Lettering, for_cells: Lettering
) -> tuple[list[float], float]:
    """With the spare room for each. With too little, titles wrap, and the widest columns give way."""
    cells = [max(map(for_cells.width, column)) for column in zip(*texts, strict=True)]
    for split in (lambda title: [title], str.split):
        words = (max(map(for_titles.width, split(title)), default=0) for title in titles)
        wanted = [max(both) + 2 * CELL_PAD + 1 for both in zip(words, cells, strict=True)]
        if sum(wanted) <= room:
            return wanted, (room - sum(wanted)) / len(wanted)
    columns = zip(titles, *texts, strict=True)
    least = [
        min(_longest_word(column, for_titles, for_cells) + 2 * CELL_PAD + 1, room / 6) for column in columns
    ]
    if sum(least) > room:
        least = [0] * len(least)
    else:  # A note on one row gives way first, or the times on every row would wrap.
        for at, column in enumerate(zip(*texts, strict=True)):
            if 2 * sum(map(bool, column)) < len(column):
                wanted[at] = min(wanted[at], max(least[at], wanted[at] - (sum(wanted) - room)))

    def capped(cap: float) -> list[float]:
        return [min(width, max(cap, floor)) for width, floor in zip(wanted, least, strict=True)]

    return capped(bisect_right(range(int(room)), room, key=lambda cap: sum(capped(cap))) - 1), 0


def _longest_word(column: Sequence[str], for_titles: Lettering, for_cells: Lettering) -> float:
    """The title comes first."""
    words = {word for cell in column[1:] for word in cell.split()}
    return max([0, *map(for_titles.width, column[0].split()), *map(for_cells.width, words)])


def _row(cells: list[str], columns: Sequence[Column], lettering: Lettering, pad: float) -> Row:
    height, flags = lettering.height, []
    for cell, column in zip(cells, columns, strict=True):
        room, flag = column.width - column.gap - 2 * CELL_PAD, WRAPPED
        if lettering.width(cell) > room or "\n" in cell:
            flag |= ANYWHERE if any(lettering.width(word) > room for word in cell.split()) else 0
            box = QFontMetricsF(lettering.font).boundingRect(QRectF(0, 0, room, 0), flag, cell)
            height = max(height, box.height())
        flags.append(flag | int(Qt.AlignmentFlag.AlignRight) if column.is_numeric else flag)
    return Row(cells, flags, lettering, round(height) + 2 * pad)


def _split(table: Table, first_room: float, room: float) -> list[Table]:
    parts: list[list[Row]] = [[]]
    left = first_room - table.head.height
    for row in table.rows:
        if parts[-1] and row.height > left:
            parts.append([])
            left = room - table.head.height
        parts[-1].append(row)
        left -= row.height
    return [table._replace(rows=rows) for rows in parts]


def _paint_several(tables: Sequence[Table], ink: Ink, painter: QPainter, body: QRectF) -> None:
    top, lettering = body.top(), Lettering(ink.bold.font, 14, bold=True)
    for table in tables:
        write(painter, QRectF(body.left(), top, body.width(), NAME_HEIGHT), table.name, lettering, ink.text)
        _paint(table, ink, painter, QRectF(body.left(), top + NAME_HEIGHT, body.width(), table.height))
        top += NAME_HEIGHT + table.height + LIST_GAP


def _paint(table: Table, ink: Ink, painter: QPainter, body: QRectF) -> None:
    _, columns, head, rows = table
    top = body.top()
    painter.fillRect(QRectF(body.left(), top, body.width(), head.height), ink.grid)
    painter.setPen(pen(ink.text, 0.8))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    for row in (head, *rows):
        painter.setFont(row.lettering.font)
        left, middle = body.left(), top + row.height / 2
        for cell, flags, column in zip(row.cells, row.flags, columns, strict=True):
            box = QRectF(left + CELL_PAD, top, column.width - column.gap - 2 * CELL_PAD, row.height)
            painter.drawText(box, flags, cell)
            is_to_fill_in = row is not head and row.cells[0]  # Work that was taken off has no number.
            if is_to_fill_in and column.key == "done":
                painter.drawRect(QRectF(box.left() + 9, middle - 5, 10, 10))
            elif is_to_fill_in and column.key in ("remaining", "scrap"):
                painter.fillRect(QRectF(box.left(), middle + 7, box.width(), 0.6), ink.quiet)
            left += column.width
        top += row.height
        painter.fillRect(QRectF(body.left(), top - 0.5, body.width(), 0.5), ink.line)
