"""The lines that tie bars together: an order's route, with its lots, overlap and branches; and a chain."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath

from gui.charts.drawing import shapes
from gui.charts.drawing.frame import Frame
from gui.charts.drawing.ink import Ink, faint, pen
from gui.charts.drawing.shapes import smooth
from gui.charts.facts.feeding import feeding
from gui.charts.facts.links import Link, order_links
from gui.charts.gantt import Gantt


def paint_route(painter: QPainter, gantt: Gantt, frame: Frame, ink: Ink, order: int, bar: int | None) -> None:
    """The selected bar's lot stands out from the order's other lots."""
    data, lot = gantt.data, None if bar is None else gantt.data.lot_number(bar)
    route, links = data.route(order), order_links(data, order)
    for is_own, colour, width in ((False, faint(ink.text, 0.4), 1), (True, ink.text, 2)):
        bars = {each for each in route if (lot in (None, data.lot_number(each))) == is_own}
        _paint_links(painter, gantt, frame, (link for link in links if link.follower in bars), colour)
        shapes.outline(painter, frame.bar_boxes(gantt.rows, list(bars)), colour, width)


def paint_feeders(painter: QPainter, gantt: Gantt, frame: Frame, ink: Ink, order: int) -> None:
    """The orders that feed it are framed, and each is tied to the operation that it feeds."""
    data, feeds = gantt.data, feeding(gantt.data, order)
    bars = [bar for feeder in {feed.feeder for feed in feeds} - {order} for bar in data.route(feeder)]
    links = (Link(feed.giving_bar, feed.taking_bar, data.end[feed.giving_bar]) for feed in feeds)
    if bars:
        _paint_links(painter, gantt, frame, links, ink.accent, Qt.PenStyle.DashLine)
        shapes.outline(painter, frame.bar_boxes(gantt.rows, bars), ink.accent, 1)


def paint_chain(painter: QPainter, gantt: Gantt, frame: Frame, bars: Sequence[int], colour: QColor) -> None:
    data = gantt.data
    links = (
        Link(one, other, min(data.end[one], max(data.start[[one, other]]))) for one, other in pairwise(bars)
    )
    _paint_links(painter, gantt, frame, links, colour)
    shapes.outline(painter, frame.bar_boxes(gantt.rows, bars), colour)


def _paint_links(
    painter: QPainter,
    gantt: Gantt,
    frame: Frame,
    links: Iterable[Link],
    colour: QColor,
    style: Qt.PenStyle = Qt.PenStyle.SolidLine,
) -> None:
    """Where units are sent ahead, the line leaves from a dot on the leader's edge."""
    path, dots = QPainterPath(), []
    for leader, follower, handover in links:
        boxes = frame.bar_boxes(gantt.rows, [leader, follower]).tolist()
        if len(boxes) < 2:
            continue
        (_, top, _, height), (left, next_top, _, next_height) = boxes
        begin = QPointF(frame.x(handover), top + height / 2)
        end = QPointF(left, next_top + next_height / 2)
        bend = leaving = QPointF(0 if top == next_top else max(10, (end.x() - begin.x()) / 2), 0)
        if handover < gantt.data.end[leader]:
            begin.setY(top + height if next_top > top else top)
            leaving = QPointF(0, (end.y() - begin.y()) / 2)
            dots.append(begin)
        path.moveTo(begin)
        path.cubicTo(begin + leaving, end - bend, end)
    with smooth(painter):
        painter.strokePath(path, pen(colour, 1.4, style))
        for dot in dots:
            shapes.dot(painter, dot.x(), dot.y(), colour)
