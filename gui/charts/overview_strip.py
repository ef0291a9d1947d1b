"""The whole plan in small under the chart, with a frame around the part that is in view."""

import numpy as np
from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QMouseEvent, QPaintDevice, QPainter, QPaintEvent, QPixmap, QWheelEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from core.language import tr
from core.model.arrays import Floats
from core.model.time import DAY
from gui.charts.canvas import Canvas
from gui.charts.drawing.frame import PAD, whole_span
from gui.charts.drawing.ink import Ink, blend, faint
from gui.charts.drawing.shapes import fill_each, outline, write, write_all
from gui.charts.drawing.ticks import date_samples, time_ticks
from gui.charts.gantt import Gantt

WORK_HEIGHT = 20
LEAST_FRAME_PIXELS = 6
WHEEL_STEPS_PER_VIEW = 5


class OverviewStrip(QWidget):
    """It is the chart's scroll bar for time: a click or a drag moves the view."""

    def __init__(self, canvas: Canvas) -> None:
        super().__init__()
        self._canvas = canvas
        self._picture = QPixmap()
        self._pictured: tuple[object, ...] = ()
        self._held_at = 0.0  # How far into the view the pointer holds it, in places.
        self.setAccessibleName(tr("Whole plan"))
        self.setToolTip(tr("The whole plan, with late orders in red. Click or drag to see another part."))
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        canvas.view_changed.connect(self.update)

    def sizeHint(self) -> QSize:
        return QSize(200, WORK_HEIGHT + round(self._canvas.ink.small.height) + 5)

    def lend_height(self, wanted: int) -> int:
        """Gives up its line of dates, or else all its height, until it is asked again. Returns how much."""
        whole = self.sizeHint().height()
        lent = 0 if self.isHidden() else wanted if whole - wanted >= WORK_HEIGHT else whole
        self.setFixedHeight(whole - lent)
        return lent

    def x_of(self, place: Floats | float) -> Floats:
        area, (first, last) = self._area(), self._extent()
        return np.asarray(area.left() + (place - first) * area.width() / (last - first))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self._canvas.gantt is not None and event.button() == Qt.MouseButton.LeftButton:
            (begin, end), place = self._canvas.places, self._place_at(event.position().x())
            self._held_at = place - begin if begin <= place <= end else (end - begin) / 2
            self._move_view(place - self._held_at)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._canvas.gantt is not None and event.buttons() & Qt.MouseButton.LeftButton:
            self._move_view(self._place_at(event.position().x()) - self._held_at)

    def wheelEvent(self, event: QWheelEvent) -> None:
        if self._canvas.gantt is not None:
            (begin, end), turn = self._canvas.places, event.angleDelta()
            self._move_view(begin - (turn.y() or turn.x()) / 120 * (end - begin) / WHEEL_STEPS_PER_VIEW)

    def paintEvent(self, event: QPaintEvent) -> None:
        gantt, ink = self._canvas.gantt, self._canvas.ink
        if gantt is None:
            return
        area, ratio = self._area(), self.devicePixelRatio()
        if (wanted := (gantt, self._canvas.time_scale, ink, area, ratio)) != self._pictured:
            self._pictured, self._picture = wanted, self._picture_of(gantt, ink)  # Not for each pan.
        left, right = self.x_of(np.array(self._canvas.places)).tolist()
        left = min(max(left, area.left()), area.right() - LEAST_FRAME_PIXELS)
        width = max(min(right, area.right()) - left, LEAST_FRAME_PIXELS)
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, self._picture)
            painter.fillRect(QRectF(left, 1, width, self.height() - 1), faint(ink.accent, 0.13))
            outline(painter, np.array([left + 1, 2, width - 2, self.height() - 3]), ink.accent)

    def _area(self) -> QRectF:
        left = max(self._canvas.own_name_width, self._canvas.least_name_width)
        return QRectF(left, self.height() - WORK_HEIGHT - 3, max(self.width() - left, 1), WORK_HEIGHT)

    def _extent(self) -> tuple[float, float]:
        assert self._canvas.gantt is not None
        first, last = map(self._canvas.time_scale.place, whole_span(self._canvas.gantt))
        return first, last

    def _place_at(self, x: float) -> float:
        area, (first, last) = self._area(), self._extent()
        return first + (x - area.left()) * (last - first) / area.width()

    def _move_view(self, place: float) -> None:
        (begin, end), (first, last) = self._canvas.places, self._extent()
        place = max(first, min(place, last - (end - begin)))
        self._canvas.set_places(place, place + end - begin)

    def _picture_of(self, gantt: Gantt, ink: Ink) -> QPixmap:
        picture = QPixmap(self.size() * self.devicePixelRatio())
        picture.setDevicePixelRatio(self.devicePixelRatio())
        picture.fill(ink.margin)
        self.paint_plan(picture, gantt)
        return picture

    def paint_plan(self, device: QPaintDevice, gantt: Gantt) -> None:
        """All but the frame around the times in view."""
        ink = self._canvas.ink
        with QPainter(device) as painter:
            painter.fillRect(QRectF(0, 0, self.width(), 1), ink.line)
            title = QRectF(PAD, 0, self._area().left() - PAD, self.height())
            write(painter, title, tr("Whole plan"), ink.small, ink.quiet)
            if self._area().top() >= ink.small.pitch:
                self._paint_dates(painter, gantt, ink)
            self._paint_work(painter, gantt, ink)

    def _paint_dates(self, painter: QPainter, gantt: Gantt, ink: Ink) -> None:
        data, area, scale = gantt.data, self._area(), self._canvas.time_scale
        begin, end = whole_span(gantt)
        most = area.width() / (max(map(ink.small.width, date_samples("Mon 1 Mar"))) + 16)
        fine = time_ticks(begin, end, most, data.unit, data.start_date, scale)[1]
        texts: list[tuple[float, float, str]] = []
        free_from = area.left()
        for tick in fine:
            x = round(float(self.x_of(scale.place(tick.moment))))
            is_day = data.start_date is not None and DAY < end - begin < 365 * DAY
            text = data.day_text(tick.moment) if is_day else tick.labels[0]
            is_new = not texts or texts[-1][2] != text
            if is_new and free_from <= x <= area.right() - ink.small.width(text) - 4:
                painter.fillRect(QRectF(x, 1, 1, self.height()), ink.line)
                texts.append((x + 4.0, area.top() / 2 + 1, text))
                free_from = x + ink.small.width(text) + 12
        write_all(painter, texts, ink.small, ink.quiet)

    def _paint_work(self, painter: QPainter, gantt: Gantt, ink: Ink) -> None:
        """A line for each machine. Late work is painted last, since many machines share one line."""
        data, area, place = gantt.data, self._area(), self._canvas.time_scale.place
        bars = np.flatnonzero(data.end > whole_span(gantt)[0])
        left = np.maximum(np.rint(self.x_of(place(data.start[bars]))), area.left())
        width = np.maximum(np.rint(self.x_of(place(data.end[bars]))) - left, 1)
        pitch = area.height() / len(data.machines)
        top = area.top() + np.floor(data.machine[bars] * pitch)
        boxes = np.column_stack((left, top, width, np.full(len(bars), max(int(pitch - 0.5), 1))))
        fill_each(
            painter,
            boxes,
            data.is_late[bars].astype(int),
            (blend(ink.margin, ink.quiet, 0.55), ink.late_mark),
        )
