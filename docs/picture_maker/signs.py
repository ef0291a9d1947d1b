"""The chart with a number at each sign that the guide explains."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPen

from core.model.arrays import Flags
from docs.picture_maker.driving import settle
from gui.charts import PlanView
from gui.charts.drawing.frame import Frame
from gui.charts.gantt import Gantt
from gui.charts.gantt_chart import GanttChart

HOUR = 3600
SPAN = (0, 58 * HOUR)  # Monday to Wednesday.
WEDNESDAY = 48 * HOUR
SIZE = (1000, 440)
RADIUS = 11
OFFSET = QPointF(16, -20)  # From a sign to its number.
MARKER = QColor("#111111")


def chart_with_numbers(view: PlanView) -> QImage:
    data = _gantt(view.current_chart()).data
    is_later = (data.start > data.now + 2 * HOUR) & (data.end < WEDNESDAY) & ~data.is_late
    view.editor.pin([data.placements[int(np.flatnonzero(is_later)[0])]])
    settle()
    chart = GanttChart()
    chart.resize(*SIZE)
    chart.show()
    chart.show_plan(view.document.planned_problem, view.document.result, view.tools.options)
    chart.canvas.set_span(*SPAN)
    settle()
    image = chart.grab().toImage()
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for number, point in enumerate(_places_of_signs(_gantt(chart), chart.canvas.frame()), 1):
            _draw_number(painter, number, point)
    chart.close()
    return image


def _gantt(chart: GanttChart) -> Gantt:
    assert chart.gantt is not None
    return chart.gantt


def _places_of_signs(gantt: Gantt, frame: Frame) -> list[QPointF]:
    """In the order of the guide's list."""
    data = gantt.data
    assert data.shop is not None

    def last_bar(has_sign: Flags) -> QRectF:
        bars = np.flatnonzero(has_sign & (data.end <= SPAN[1]))
        return QRectF(*frame.bar_boxes(gantt.rows, [int(bars[data.start[bars].argmax()])])[0])

    is_changed_over = (data.setup_start < data.start) & (data.start - data.setup_start < HOUR)
    is_reported = is_changed_over & (data.end < data.now) & ~data.is_assumed  # Its bar has no other sign.
    changed_over = last_bar(is_reported if is_reported.any() else is_changed_over)
    row, (down_from, down_to) = next(
        (at, m.downtime[0]) for at, m in enumerate(data.shop.machines) if m.downtime
    )
    return [
        QPointF(changed_over.left() - 8, changed_over.top() + 8),
        QPointF(frame.x(WEDNESDAY - 6 * HOUR), frame.plot.top() + 4),
        QPointF(frame.x((down_from + down_to) / 2), frame.middle(row)),
        last_bar(data.is_late & (data.end < WEDNESDAY)).topRight() + QPointF(-3, 3),
        last_bar(data.is_pinned).topLeft() + QPointF(4, 0),
        last_bar(data.is_assumed & (data.end < data.now)).bottomRight() + QPointF(-14, -6),
    ]


def _draw_number(painter: QPainter, number: int, sign: QPointF) -> None:
    centre = sign + OFFSET
    painter.setPen(QPen(MARKER, 2))
    painter.drawLine(sign, centre)
    painter.setPen(QPen(Qt.GlobalColor.white, 1.5))
    painter.setBrush(MARKER)
    painter.drawEllipse(centre, RADIUS, RADIUS)
    font = painter.font()
    font.setBold(True)
    font.setPixelSize(14)
    painter.setFont(font)
    box = QRectF(centre.x() - RADIUS, centre.y() - RADIUS, 2 * RADIUS, 2 * RADIUS)
    painter.drawText(box, Qt.AlignmentFlag.AlignCenter, str(number))
