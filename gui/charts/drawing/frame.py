"""Where a chart's times and rows fall on the drawing surface."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from PySide6.QtCore import QRectF

from core.model.arrays import Floats, Ints
from gui.charts.drawing.ink import Ink
from gui.charts.gantt import Gantt
from gui.charts.rows.notes import usual_note, widest_notes
from gui.charts.rows.slots import Rows
from gui.charts.time_scale import TimeScale

PAD = 8
MOST_NAMES_MEASURED = 20
LANE_GAP = 3
MOST_FULL_LANES = 20  # More lanes are thinner, and have no labels.
STACKED_ROW_SHARE = 0.2  # Of the height, for a row of lanes, where they would crowd the other rows.


class Heights(NamedTuple):
    """Pixels by row."""

    tops: Floats  # With the bottom of the last.
    insets: Floats
    pitches: Floats  # From one lane to the next.
    bars: Floats


class Frame(NamedTuple):
    whole: QRectF
    plot: QRectF  # Where the bars are. The names are to its left; the axis and brackets above it.
    axis_height: float
    begin: float
    end: float
    scale: TimeScale
    origin: float  # The place of `begin`.
    seconds_per_pixel: float  # Of time that is not folded.
    row_height: float  # Of a row with one lane.
    heights: Heights
    scroll: float  # Pixels of rows above the plot.

    @property
    def bar_height(self) -> float:
        return self.row_height - 2 * _inset(self.row_height)

    @property
    def most_scroll(self) -> float:
        return max(0, float(self.heights.tops[-1]) - self.plot.height())

    def x(self, moment: Any) -> Any:
        return self._x_of(self.scale.place(moment))

    def _x_of(self, place: Any) -> Any:
        """Kept near the plot, since painting far outside it is slow and overflows."""
        left, right = self.plot.left(), self.plot.right()
        at = left + (place - self.origin) / self.seconds_per_pixel
        if isinstance(at, np.ndarray):
            return np.minimum(np.maximum(at, left - 40), right + 40)
        return min(max(at, left - 40), right + 40)

    def y(self, row: Any) -> Any:
        return self.plot.top() + self.heights.tops[row] - self.scroll

    def middle(self, row: Any) -> Any:
        return (self.y(row) + self.y(row + 1)) / 2

    def row_area(self, row: int) -> QRectF:
        top = self.y(row)
        return QRectF(self.whole.left(), top, self.whole.width(), self.y(row + 1) - top)

    def place_at(self, x: float) -> float:
        return self.origin + (x - self.plot.left()) * self.seconds_per_pixel

    def moment_at(self, x: float) -> float:
        return float(self.scale.moment(self.place_at(x)))

    def row_at(self, y: float) -> int:
        """−1 above the first, and the number of rows below the last."""
        return int(self.heights.tops.searchsorted(y - self.plot.top() + self.scroll, "right")) - 1

    def rows(self, count: int) -> range:
        """Those in view."""
        return range(
            max(0, self.row_at(self.plot.top() + 0.01)),
            min(count, self.row_at(self.plot.bottom() - 0.01) + 1),
        )

    def boxes(self, row: Ints, begin: Floats, end: Floats, lane: Ints | int = 0) -> Floats:
        """Rows of left, top, width and height, on whole pixels and at least one wide."""
        return self._boxes(row, self.scale.place(begin), self.scale.place(end), lane)

    def slot_boxes(self, rows: Rows, slots: Ints) -> Floats:
        start, end = _places(rows, self.scale)
        return self._boxes(rows.row[slots], start[slots], end[slots], rows.lane[slots] if rows.stacked else 0)

    def _boxes(self, row: Ints, first: Floats, last: Floats, lane: Ints | int) -> Floats:
        heights, left = self.heights, np.rint(self._x_of(first))
        top = (heights.tops[:-1] + heights.insets + self.plot.top() - self.scroll)[row]
        if isinstance(lane, np.ndarray) or lane:
            top += lane * heights.pitches[row]
        boxes = np.empty((len(row), 4))
        boxes[:, 0], boxes[:, 1] = left, top
        boxes[:, 2], boxes[:, 3] = np.maximum(np.rint(self._x_of(last)) - left, 1), heights.bars[row]
        return boxes

    def bar_boxes(self, rows: Rows, bars: Sequence[int]) -> Floats:
        """Of those that have a slot."""
        slots = rows.slot_of[list(bars)]
        return self.slot_boxes(rows, slots[slots >= 0])

    def in_view(self, rows: Rows) -> Ints:
        """Slots."""
        shown = self.rows(len(rows.names))
        in_time = (rows.until >= self.begin) & (rows.setup_start <= self.end)
        return np.flatnonzero(in_time & (rows.row >= shown.start) & (rows.row < shown.stop))


@lru_cache(maxsize=8)
def _places(rows: Rows, scale: TimeScale) -> tuple[Floats, Floats]:
    return scale.place(rows.start), scale.place(rows.end)


def name_width(gantt: Gantt, ink: Ink) -> float:
    """It does not depend on the plan, so that the chart stands still while the plan improves."""
    longest = sorted(gantt.rows.names, key=len)[-MOST_NAMES_MEASURED:]
    note = ink.small.width(usual_note(gantt.options.by_order))
    names = max((ink.bold.width(name) + 4 + note for name in longest), default=0)
    notes = max(map(ink.small.width, widest_notes(gantt.data)))
    return math.ceil(min(max(names, notes), 12 * ink.normal.height)) + 2 * PAD


def lane_height(ink: Ink) -> int:
    return round(ink.small.height) + 7


def lay_out(
    gantt: Gantt,
    ink: Ink,
    whole: QRectF,
    span: tuple[float, float],
    names: float,
    scroll: float = 0,
    has_full_lanes: bool = True,
) -> Frame:
    """Rows grow to fill the height, within limits."""
    line = round(ink.small.height) + 5
    axis = line * (2 if gantt.data.start_date else 1) + 2
    lanes = gantt.bracket_lanes
    plot = whole.adjusted(names, axis + (lanes and lanes * lane_height(ink) + 4), 0, 0)
    plot.setWidth(max(plot.width(), 1))
    plot.setHeight(max(plot.height(), 1))
    origin, far = (float(gantt.scale.place(moment)) for moment in span)
    times = (*span, gantt.scale, origin, (far - origin) / plot.width())
    return Frame(whole, plot, axis, *times, *_heights(gantt.rows, ink, plot.height(), has_full_lanes), scroll)


def _inset(row_height: float) -> float:
    return 2 if row_height < 20 else max(3, round(row_height * 0.11))


@lru_cache(maxsize=8)
def _heights(rows: Rows, ink: Ink, room: float, has_full_lanes: bool) -> tuple[float, Heights]:
    line, lanes = round(ink.normal.height), rows.lanes
    full_pitch = round(ink.small.height) + LANE_GAP
    pitches = np.clip(MOST_FULL_LANES * full_pitch // lanes, 2, full_pitch).astype(float)
    is_crowded = np.where(lanes > 1, lanes * pitches, 2 * line).sum() > room
    if is_crowded and not has_full_lanes:
        pitches = np.clip(max(STACKED_ROW_SHARE * room, 3 * full_pitch) // lanes, 1, full_pitch)
    needed = np.where(lanes > 1, lanes * pitches + LANE_GAP + 2, 0)
    is_stacked, least, most = lanes > 1, line + 6, 4 * line
    if not has_full_lanes:  # Where lanes may be squeezed, as on screen, so may rows.
        least -= 2
    if rows.plots:
        least, most = 4 * line, 10 * line
    fitting = (h for h in range(most, least, -1) if np.maximum(needed, h).sum() <= room)
    row_height = next(fitting, least) if len(lanes) * least < room else least
    heights, inset = np.maximum(needed, row_height), _inset(row_height)
    pitches = np.where(is_stacked, (heights - LANE_GAP - 2) // lanes, 0)
    bars = np.where(
        is_stacked, pitches - np.where(pitches > 3 * LANE_GAP, LANE_GAP, pitches > 1), row_height - 2 * inset
    )
    return row_height, Heights(
        np.r_[0, np.cumsum(heights)], np.where(is_stacked, LANE_GAP, inset), pitches, bars
    )


def earliest_moment(gantt: Gantt) -> float:
    """How far back the chart can be scrolled: the work before now is still there."""
    return min(0, float(gantt.data.setup_start.min(initial=0))) - gantt.data.finish / 100


def whole_span(gantt: Gantt) -> tuple[float, float]:
    """The times that show all of the plan from now on."""
    data, scale = gantt.data, gantt.scale
    finish = data.finish or data.horizon
    first = float(data.setup_start.min(initial=finish))
    begin = first if len(data.order) and not 0 <= first < finish / 2 else 0
    begin, finish = (float(scale.place(at)) for at in (data.now if 0 < data.now < finish else begin, finish))
    margin = max(finish - begin, 1) / 100
    return float(scale.moment(begin - margin)), float(scale.moment(finish + 2 * margin))
