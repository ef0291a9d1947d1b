"""The surface of the Gantt chart: what is in view, and what lies under a point."""

from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import QPainter, QResizeEvent

from gui.charts.drawing.chart import paint_chart
from gui.charts.drawing.frame import Frame, earliest_moment, lay_out, name_width, whole_span
from gui.charts.drawing.ink import Ink, ink_of
from gui.charts.drawing.marks import Marks
from gui.charts.drawing.open_batch import open_batch
from gui.charts.drawing.shapes import CENTRE, write
from gui.charts.gantt import Gantt
from gui.charts.time_scale import UNFOLDED

GRAB_PIXELS = 3
LEAST_SECONDS_IN_VIEW = 10


def remove_export_entry(view: pg.GraphicsView) -> None:
    """pyqtgraph keeps an English menu entry, even where its menus are turned off."""
    entries = view.sceneObj.contextMenu
    while entries:
        entries.pop().setParent(None)


class Canvas(pg.GraphicsView):
    """A ViewBox keeps the range of places. All is painted in one pass: an item per bar is far too slow."""

    view_changed = Signal()

    def __init__(self) -> None:
        self.gantt: Gantt | None = None
        super().__init__(background=None)
        remove_export_entry(self)
        self.marks = Marks()
        self.empty_text = ""
        self.least_name_width = 0.0  # Linked charts share theirs, so that their axes line up.
        self.own_name_width = 0.0
        self.scrolled = 0.0
        self.has_full_lanes = False
        self.time_scale = UNFOLDED
        self.box = pg.ViewBox(enableMouse=False, enableMenu=False, defaultPadding=0)
        self.box.disableAutoRange()
        self.setCentralItem(self.box)
        self.box.sigXRangeChanged.connect(self._moved)
        self.setViewportUpdateMode(self.ViewportUpdateMode.FullViewportUpdate)
        self.setCacheMode(self.CacheModeFlag.CacheNone)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAcceptDrops(False)  # Dropped files are the window's.

    def show_gantt(self, gantt: Gantt | None) -> None:
        self.gantt = gantt
        if gantt is not None:
            self.own_name_width = name_width(gantt, self.ink)
        self.scroll_to(self.scrolled)

    def show_full_lanes(self, is_wanted: bool) -> None:
        self.has_full_lanes = is_wanted
        self.scroll_to(self.scrolled)

    def mark(self, **changes: Any) -> None:
        self.marks = self.marks._replace(**changes)
        self.viewport().update()

    @property
    def ink(self) -> Ink:
        return ink_of(self)

    @property
    def span(self) -> tuple[float, float]:
        """The first and last moment in view."""
        begin, end = map(self.time_scale.moment, self.places)
        return float(begin), float(end)

    @property
    def places(self) -> tuple[float, float]:
        begin, end = self.box.viewRange()[0]
        return float(begin), float(end)

    def set_span(self, begin: float, end: float) -> None:
        self.set_places(self.time_scale.place(begin), self.time_scale.place(end))

    def set_places(self, begin: float, end: float) -> None:
        self.box.setXRange(begin, end, padding=0)

    def set_limits(self, plans: list[tuple[Gantt, int]]) -> None:
        """Keep the view within reach of these plans, each shifted by some seconds, on the chart's scale."""
        assert self.gantt is not None
        span, before, self.time_scale = self.span, self.time_scale, self.gantt.scale
        first = min(min(whole_span(gantt)[0], earliest_moment(gantt)) + shift for gantt, shift in plans)
        last = max(max(gantt.data.horizon, whole_span(gantt)[1]) + shift for gantt, shift in plans)
        first, last = self.time_scale.place(first), self.time_scale.place(last)
        self.box.setLimits(xMin=first, xMax=last, minXRange=min(LEAST_SECONDS_IN_VIEW, (last - first) / 4))
        if not np.array_equal(before.folds, self.time_scale.folds):
            self.set_span(*span)
        self._moved()

    def zoom(self, factor: float, around: float | None = None) -> None:
        """A factor above 1 zooms in, around a moment."""
        begin, end = self.places
        factor = min(factor, max(1, (end - begin) / LEAST_SECONDS_IN_VIEW))
        centre = (begin + end) / 2 if around is None else self.time_scale.place(around)
        self.box.scaleBy(x=1 / factor, center=QPointF(centre, 0))

    def pan(self, right: float, down: float = 0) -> None:
        """By pixels."""
        if right:
            self.box.translateBy(x=right * self.frame().seconds_per_pixel)
        if down:
            self.scroll_to(self.scrolled + down)

    def most_scroll(self) -> float:
        return 0 if self.gantt is None else self.frame().most_scroll

    def scroll_to(self, pixels: float) -> None:
        self.scrolled = round(min(max(pixels, 0), self.most_scroll()))
        self._moved()

    def frame(self) -> Frame:
        assert self.gantt is not None
        whole = QRectF(self.viewport().rect())
        names = max(self.own_name_width, self.least_name_width)
        return lay_out(self.gantt, self.ink, whole, self.span, names, self.scrolled, self.has_full_lanes)

    def row_at(self, point: QPointF) -> int | None:
        if self.gantt is None:
            return None
        frame = self.frame()
        row = frame.row_at(point.y())
        return (
            row
            if frame.plot.top() <= point.y() <= frame.plot.bottom() and row < len(self.gantt.rows.names)
            else None
        )

    def slot_at(self, point: QPointF) -> int | None:
        """The bar, changeover or hold under the point; else one so near that it was surely meant."""
        row = self.row_at(point)
        if self.gantt is None or row is None:
            return None
        frame, rows, x = self.frame(), self.gantt.rows, point.x()
        slots = np.flatnonzero(rows.row == row)
        left, top, width, height = frame.slot_boxes(rows, slots).T
        is_level = np.abs(point.y() - top - height / 2) <= height / 2 + 1
        if x < frame.plot.left() or not is_level.any():
            return None
        slots, left, right = slots[is_level], left[is_level], (left + width)[is_level]
        distance = np.maximum(left - x, x - right)
        if distance.min() > 0:
            right = np.maximum(right, frame.x(rows.until[slots]))
            distance = np.maximum(frame.x(rows.setup_start[slots]) - x, x - right)
        return int(slots[distance.argmin()]) if distance.min() <= GRAB_PIXELS else None

    def listed_bar_at(self, point: QPointF) -> int | None:
        """In the list of the batch that is open."""
        batch = self.gantt and open_batch(self.gantt, self.frame(), self.ink, self.marks.bar)
        return batch.bar_at(point) if batch else None

    def bar_at(self, point: QPointF) -> int | None:
        """Of a batch, that of the selected order if it has one there."""
        if (listed := self.listed_bar_at(point)) is not None:
            return listed
        if self.gantt is None or (slot := self.slot_at(point)) is None:
            return None
        bars, order = self.gantt.bars_in(slot), self.gantt.data.order
        return min(bars, key=lambda bar: (bar != self.marks.bar, order[bar] != self.marks.order))

    def batch_at(self, point: QPointF) -> list[int]:
        """The bars of the batch whose own bar lies under the point."""
        slot = self.slot_at(point) if self.listed_bar_at(point) is None else None
        return (
            self.gantt.bars_in(slot) if self.gantt and slot is not None and self.gantt.is_batch[slot] else []
        )

    def drawBackground(self, painter: QPainter, _: QRectF) -> None:
        area, ink = QRectF(self.viewport().rect()), self.ink
        painter.save()
        painter.resetTransform()
        if self.gantt is None:
            painter.fillRect(area, ink.paper)
            write(painter, area, self.empty_text, ink.normal, ink.quiet, CENTRE)
        else:
            paint_chart(painter, self.gantt, self.frame(), ink, self.marks)
        painter.restore()

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        super().resizeEvent(event)
        if self.gantt is not None:  # Later: Qt ignores a resize, as by a new scroll bar, within a resize.
            QTimer.singleShot(0, self, lambda: self.scroll_to(self.scrolled))

    def _moved(self) -> None:
        self.viewport().update()
        self.view_changed.emit()
