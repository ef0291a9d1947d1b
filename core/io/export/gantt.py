"""A Gantt chart of coloured cells, which looks the same in Excel and LibreOffice and needs no macro."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import cycle, groupby, pairwise
from typing import Any

from core.io.export.plan_view import Bar, Lane
from core.io.export.time_axis import COLUMNS_ON_A_PAGE, time_axis
from core.io.workbook.book_writer import BookWriter, Style
from core.io.workbook.kinds import Scale
from core.io.workbook.sheet_writer import LABEL_STYLES, PLAN_COLOUR, style, text_width
from core.io.workbook.text_cells import name_cell

# Light enough for black text, and apart for the colour-blind.
_COLOURS = ("#99DDFF", "#EEDD88", "#EE8866", "#44BB99", "#FFAABB", "#77AADD", "#BBCC33", "#CCAAEE", "#CCEECC")
_CHANGEOVER = style(bg_color="#4A4F57")
_OFF = style(bg_color="#E9EBEE")
_AXIS = style(
    font_color="#FFFFFF", bg_color=PLAN_COLOUR, left=1, left_color="#FFFFFF", font_size=9, align="left"
)
_LATE = style(bold=True, font_color="#650000")
_LATE_MARK = "! "
_LANE_POINTS = 48
_PIXELS_PER_LETTER = 6.5
_TOP = 4


class GanttChart:
    title = "Gantt"

    def __init__(self, lanes: Sequence[Lane], scale: Scale, lane_noun: str) -> None:
        self._lanes, self._noun = lanes, lane_noun
        self._axis = time_axis(lanes, scale)
        self._pixels = min(40, max(12, 1_150 // self._axis.columns))
        groups = dict.fromkeys(bar.group for lane in lanes for bar in lane.bars)
        self._colour = dict(zip(groups, cycle(_COLOURS), strict=False))
        self.size = len(lanes) * self._rows_per_lane

    @property
    def _rows_per_lane(self) -> int:
        """What a lane counts as, for progress."""
        return 1 + self._axis.columns // 8

    def write(self, book: BookWriter) -> None:
        self._book, self._sheet = book, book.add_worksheet(self.title, PLAN_COLOUR)
        self._set_up()
        labels = self._axis.labels()
        book.write(self._sheet, _TOP - 2, 0, None, _AXIS)
        self._paint(_TOP - 2, (((day, _AXIS), day) for day, _ in labels))
        book.write(self._sheet, _TOP - 1, 0, self._noun, _AXIS)
        self._paint(_TOP - 1, (((text, _AXIS), at) for _, (at, text) in labels))
        for row, lane in enumerate(self._lanes, _TOP):
            self._sheet.set_row(row, _LANE_POINTS)
            book.write(
                self._sheet, row, 0, name_cell(lane.name), style(bold=True, valign="vcenter", text_wrap=True)
            )
            self._paint(row, self._cells(lane))
            book.count_rows(self._rows_per_lane)
        last_row = self._write_key(_TOP + len(self._lanes) + 1)
        self._sheet.print_area(_TOP - 2, 0, last_row, self._axis.columns)

    def _set_up(self) -> None:
        sheet, axis = self._sheet, self._axis
        sheet.hide_gridlines(2)
        sheet.set_column(0, 0, min(30, max([12, *(text_width(lane.name) + 2 for lane in self._lanes)])))
        sheet.set_column_pixels(1, axis.columns, self._pixels)
        sheet.freeze_panes(_TOP, 1)
        sheet.repeat_columns(0)
        sheet.repeat_rows(_TOP - 2, _TOP - 1)
        sheet.fit_to_pages(-(-axis.columns // COLUMNS_ON_A_PAGE), 0)
        self._book.write(sheet, 0, 0, "Gantt chart", LABEL_STYLES["title"])
        note = (
            f"A column is {axis.step_text()}; shorter work may not show. The sheet Schedule has exact times."
        )
        self._book.write(sheet, 1, 0, note, LABEL_STYLES["remark"])

    def _cells(self, lane: Lane) -> list[tuple[Any, Any]]:
        """For each column, what it shows and which bar that belongs to."""
        axis = self._axis
        cells: list[tuple[Any, Any]] = [(None, None)] * axis.columns
        free = 0
        for index, bar in enumerate(lane.bars):
            setup_start, start, end = map(axis.column, bar[:3])
            if start >= free:
                end = min(max(end, start + 1), axis.columns)  # Short work gets a column while one is free.
            for column in range(max(setup_start, free), end):
                cells[column] = (bar, index) if column >= start else (("", _CHANGEOVER), None)
            free = max(free, end)
        if lane.working is not None:
            worked = map(lane.working.worked_by, axis.edges())
            for column, (before, after) in enumerate(pairwise(worked)):
                if before == after:
                    cells[column] = ("", _OFF), None
        return cells

    def _paint(self, row: int, cells: Iterable[tuple[Any, Any]]) -> None:
        """Neighbours that are alike become one merged cell."""
        for first, last, content in _runs(cells):
            if content is None:
                continue
            text, look = self._bar_look(content, last - first + 1) if isinstance(content, Bar) else content
            if last > first:
                self._sheet.merge_range(row, first, row, last, "", self._book.format(look))
            self._book.write(self._sheet, row, first, text or None, look)

    def _bar_look(self, bar: Bar, columns: int) -> tuple[str, Style]:
        text = _LATE_MARK * bar.is_late + name_cell(bar.label[:200])
        room = columns * self._pixels
        look = style(bg_color=self._colour[bar.group], border=1, border_color="#FFFFFF", font_size=8)
        look += style(align="center", valign="vcenter") + (_LATE if bar.is_late else ())
        if max(map(text_width, text.split() or [""])) * _PIXELS_PER_LETTER <= room:
            return text, look + style(text_wrap=True)
        return text, look + style(rotation=90, shrink=True)

    def _write_key(self, top: int) -> int:
        """Returns its last row."""
        bars = [bar for lane in self._lanes for bar in lane.bars]
        key: list[tuple[str, Style]] = []
        if any(bar.setup_start < bar.start for bar in bars):
            key.append(("Changeover", _CHANGEOVER + style(font_color="#FFFFFF")))
        if any(lane.working and len(lane.working.stretches) > 1 for lane in self._lanes):
            key.append(("Not working", _OFF))
        if any(bar.is_late for bar in bars):
            key.append((f"{_LATE_MARK}Late", _LATE))
        if len(self._colour) <= len(_COLOURS) and not all(bar.label.startswith(bar.group) for bar in bars):
            key += [(name_cell(group), style(bg_color=colour)) for group, colour in self._colour.items()]
        for row, (text, look) in enumerate(key, top):
            self._book.write(self._sheet, row, 0, text, (*look, ("font_size", 9), ("shrink", True)))
        return top + len(key) - 1


def _runs(cells: Iterable[tuple[Any, Any]]) -> Iterator[tuple[int, int, Any]]:
    """A run wider than a screen is cut, so that its label is never far away."""
    first = 1
    for (content, _), alike in groupby(cells):
        end = first + len(list(alike))
        for begin in range(first, end, COLUMNS_ON_A_PAGE):
            yield begin, min(begin + COLUMNS_ON_A_PAGE, end) - 1, content
        first = end
