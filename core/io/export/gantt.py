"""A Gantt chart of coloured cells, which looks the same in Excel and LibreOffice and needs no macro."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import Any

from openpyxl.worksheet.cell_range import CellRange, MultiCellRange

from core.cells.notation import Scale
from core.cells.values.quoting import name_cell
from core.evaluate.working_time import WorkingTime
from core.io.export.options import Colours
from core.io.export.plan_view import Bar, Lane
from core.io.export.time_axis import COLUMNS_ON_A_PAGE, time_axis
from core.io.importing.sources.sheet import letters
from core.io.natural_order import in_natural_order
from core.io.palette import BAR_COLOURS, NO_COLOUR, SAFE_COLOURS
from core.io.workbook.book_writer import PLAIN, BookWriter, Style, Worksheet
from core.io.workbook.sheet_writer import LABEL_STYLES, PLAN_COLOUR, set_width, text_width
from core.language import ENGLISH, in_language

_CHANGEOVER, _OFF = Style(fill="#4A4F57", colour="#FFFFFF"), Style(fill="#E9EBEE")
_AXIS = Style(colour="#FFFFFF", fill=PLAN_COLOUR, border="#FFFFFF", size=9, align="left", shrinks=True)
_NAME = Style(bold=True, is_centred=True, wraps=True)
_BAR = Style(border="#FFFFFF", size=8, align="center", is_centred=True)
_LATE_COLOUR, _LATE_MARK = "#650000", "! "
_LANE_POINTS, _STACKED_POINTS, _PAGE_POINTS = 46, 15, 470
_MOST_STACKED = 40
_PIXELS_PER_LETTER, _PIXELS_PER_DIGIT, _PAGE_PIXELS = 6.2, 7, 1_100
_TOP = 4


class GanttChart:
    title = "Gantt"

    def __init__(self, lanes: Sequence[Lane], scale: Scale, lane_noun: str, colours: Colours) -> None:
        self._noun, self._colours = lane_noun, colours
        self._axis = time_axis(lanes, scale)
        self._lanes = [row for lane in lanes for row in self._stacked(lane)]
        self._pixels = min(40, max(_PAGE_PIXELS // COLUMNS_ON_A_PAGE, _PAGE_PIXELS // self._axis.columns))
        self.size = len(self._lanes)
        self._merged: list[CellRange] = []

    @in_language(ENGLISH)
    def write(self, book: BookWriter) -> None:
        sheet, axis = book.add_worksheet(self.title, PLAN_COLOUR), self._axis
        self._set_up(sheet)
        book.append([("Gantt chart", LABEL_STYLES["title"])])
        note = (
            f"A column is {axis.step_text()}; shorter work may not show. The sheet Schedule has exact times."
        )
        book.append([(note, LABEL_STYLES["remark"])])
        labels = axis.labels()
        book.append([(None, _AXIS), *self._row(_TOP - 1, (((day, _AXIS), day) for day, _ in labels))])
        book.append(
            [(self._noun, _AXIS), *self._row(_TOP, (((text, _AXIS), at) for _, (at, text) in labels))]
        )
        row = _TOP
        for row, lane in enumerate(self._lanes, _TOP + 1):
            sheet.row_dimensions[row].height = _height(lane)
            look = _NAME._replace(wraps=False, shrinks=True) if lane.is_outside else _NAME
            book.append([(lane.name and name_cell(lane.name), look), *self._row(row, self._cells(lane))])
        book.append()
        last = self._write_key(book, row + 1)
        sheet.print_area = f"A{_TOP - 1}:{letters(axis.columns)}{last}"
        sheet.merged_cells = MultiCellRange(self._merged)

    def _stacked(self, lane: Lane) -> list[Lane]:
        """Work that is done at the same time gets rows of its own."""
        rows: list[list[Bar]] = [[]]
        for bar in lane.bars:
            row = next((row for row in rows if not row or row[-1].end <= bar.start), None)
            if row is None and len(rows) < _MOST_STACKED:
                rows.append(row := [])
            (min(rows, key=lambda row: row[-1].end) if row is None else row).append(bar)
        return [lane._replace(name="" if number else lane.name, bars=row) for number, row in enumerate(rows)]

    def _set_up(self, sheet: Worksheet) -> None:
        sheet.sheet_view.showGridLines = False
        set_width(sheet, 0, min(30, max([12, *(text_width(lane.name) + 2 for lane in self._lanes)])))
        times = sheet.column_dimensions["B"]
        times.min, times.max, times.width = 2, self._axis.columns + 1, self._pixels / _PIXELS_PER_DIGIT
        sheet.freeze_panes = f"B{_TOP + 1}"
        sheet.print_title_cols, sheet.print_title_rows = "A:A", f"{_TOP - 1}:{_TOP}"
        # A little too much for a page is shrunk, so that no page is nearly empty.
        sheet.page_setup.fitToWidth = max(1, int(self._axis.columns / COLUMNS_ON_A_PAGE + 0.85))
        sheet.page_setup.fitToHeight = max(1, int(sum(map(_height, self._lanes)) / _PAGE_POINTS + 0.6))

    def _cells(self, lane: Lane) -> list[tuple[Any, Any]]:
        """For each column, what it shows and which bar that belongs to."""
        axis, off = self._axis, (("", _OFF), None)
        closed = [not lane.is_outside and self._is_closed(lane.working, c) for c in range(axis.columns)]
        cells: list[tuple[Any, Any]] = [off if is_closed else (None, None) for is_closed in closed]
        free = 0
        for index, bar in enumerate(lane.bars):
            setup_start, setup_end, start, end = map(axis.column, bar[:4])
            if start >= free:
                end = min(max(end, start + 1), axis.columns)  # Short work gets a column while one is free.
            for column in range(max(setup_start, free), end):
                if column >= start:
                    is_paused = not lane.is_outside and self._is_closed(bar.working, column)
                    cells[column] = off if is_paused else ((bar, lane.is_outside), index)
                elif column < setup_end and not closed[column]:
                    cells[column] = ("", _CHANGEOVER), None
            free = max(free, end)
        return cells

    def _is_closed(self, working: WorkingTime | None, column: int) -> bool:
        begin, end = self._axis.edges[column : column + 2]
        return self._axis.is_folded(column) or (working is not None and not working.between(begin, end))

    def _row(self, row: int, cells: Iterable[tuple[Any, Any]]) -> Iterator[tuple[str, Style]]:
        """Neighbours that are alike become one merged cell."""
        for first, last, content in _runs(cells):
            if content and isinstance(content[0], Bar):
                yield self._bar_look(
                    content[0], content[1], (last - first + 1) * self._pixels / _PIXELS_PER_LETTER
                )
            else:
                yield content or ("", PLAIN)
            yield from [("", PLAIN)] * (last - first)
            if content and last > first:
                self._merged.append(CellRange(None, first + 1, row, last + 1, row))

    def _bar_look(self, bar: Bar, is_thin: bool, room: float) -> tuple[str, Style]:
        """`room` is in letters."""
        text, look = name_cell(bar.label[:200]), _filled(self._colour(bar)[1])
        if bar.is_late:
            is_dark = look.colour != PLAIN.colour
            text, look = (
                _LATE_MARK + text,
                look._replace(bold=True, colour=look.colour if is_dark else _LATE_COLOUR),
            )
        if is_thin:
            return text, look._replace(shrinks=True)
        if max(map(text_width, text.split() or [""])) > room:
            return text, look._replace(rotation=90, shrinks=True)
        has_room = bar.detail.isprintable() and 0 < text_width(bar.detail) <= 1.6 * room
        return f"{text}\n{bar.detail}" if has_room else text, look._replace(wraps=True)

    def _colour(self, bar: Bar) -> tuple[str, str]:
        return self._colours.get(bar.key, ("", BAR_COLOURS[NO_COLOUR]))

    def _write_key(self, book: BookWriter, row: int) -> int:
        """Across the first page, below `row`. Returns its last row."""
        key = self._key()
        width = min(self._axis.columns, -(-_PAGE_PIXELS // 9 // self._pixels))
        per_row = max(1, min(self._axis.columns, COLUMNS_ON_A_PAGE) // width)
        for first in range(0, len(key), per_row):
            row += 1
            cells = ((entry, entry[0]) for entry in key[first : first + per_row] for _ in range(width))
            book.append([(None, PLAIN), *self._row(row, cells)])
        return row

    def _key(self) -> list[tuple[str, Style]]:
        bars = [bar for lane in self._lanes for bar in lane.bars]
        key: list[tuple[str, Style]] = []
        if any(bar.setup_start < bar.setup_end for bar in bars):
            key.append(("Changeover", _CHANGEOVER))
        if any(bar.working and len(bar.working.stretches) > 1 for bar in bars):
            key.append(("Not working", _OFF))
        if any(bar.is_late for bar in bars):
            key.append((f"{_LATE_MARK}Late", Style(bold=True, colour=_LATE_COLOUR)))
        groups = {
            group: colour for bar in bars for group, colour in [self._colour(bar)] if group != bar.key[0]
        }
        if len(groups) <= len(SAFE_COLOURS):
            key += [(name_cell(name), _filled(groups[name])) for name in in_natural_order(groups) if name]
        return [(text, look._replace(size=9, shrinks=True, align="center")) for text, look in key]


def _height(lane: Lane) -> int:
    return _STACKED_POINTS if lane.is_outside else _LANE_POINTS


def _filled(colour: str) -> Style:
    red, green, blue = bytes.fromhex(colour[1:])
    is_light = 11 * red + 16 * green + 5 * blue > 32 * 128
    return _BAR._replace(fill=colour, colour=PLAIN.colour if is_light else "#FFFFFF")


def _runs(cells: Iterable[tuple[Any, Any]]) -> Iterator[tuple[int, int, Any]]:
    """A run wider than a screen is cut, so that its label is never far away."""
    first = 1
    for (content, _), alike in groupby(cells):
        end = first + len(list(alike))
        for begin in range(first, end, COLUMNS_ON_A_PAGE):
            yield begin, min(begin + COLUMNS_ON_A_PAGE, end) - 1, content
        first = end
