"""What is drawn over the bars: the selected order, a lit chain, due dates, progress and a drag."""

from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from core.language import joined, tr
from core.model.arrays import Flags
from gui.charts.drawing import shapes
from gui.charts.drawing.frame import Frame
from gui.charts.drawing.ink import Ink, faint, pen
from gui.charts.drawing.routes import paint_chain, paint_feeders, paint_route
from gui.charts.drawing.shapes import smooth, tag
from gui.charts.facts.describe import late_text
from gui.charts.facts.feeding import feeding
from gui.charts.gantt import Gantt
from gui.charts.plan_data import PlanData


class Ghost(NamedTuple):
    """An operation being dragged."""

    bar: int
    row: int
    start: float
    end: float
    allowed_rows: frozenset[int]
    is_possible: bool
    text: str
    lane: int = 0
    others: tuple["Ghost", ...] = ()  # The rest of the selection, which moves with it.


class Marks(NamedTuple):
    order: int | None = None
    bar: int | None = None
    chain: tuple[int, ...] = ()
    found: Flags | None = None  # By bar.
    ghost: Ghost | None = None
    machine: int | None = None  # The one that was asked for in the load.
    group: tuple[int, ...] = ()  # The bars that are selected together with `bar`.

    @property
    def selected_bars(self) -> list[int]:
        return list(dict.fromkeys(self.group if self.bar is None else (*self.group, self.bar)))

    def focus(self, gantt: Gantt) -> Flags | None:
        """The bars that keep their full colour, if the rest are to be dimmed."""
        if self.ghost or (self.order is None and not self.chain and self.found is None):
            return None
        focus = gantt.data.order == self.order
        if self.order is not None and (feeds := feeding(gantt.data, self.order)):
            focus |= np.isin(gantt.data.order, [feed.feeder for feed in feeds])
        focus[[*self.chain, *self.group]] = True
        return focus if self.found is None else focus | self.found


def paint_moment(
    painter: QPainter, frame: Frame, ink: Ink, moment: float, text: str, colour: QColor, dashed: bool = True
) -> None:
    """A line down the chart, named on the time axis."""
    if not frame.begin <= moment <= frame.end:
        return
    x, top = round(frame.x(moment)), frame.whole.top() + frame.axis_height - ink.small.height - 3
    painter.setPen(pen(colour, 2, Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine))
    painter.drawLine(QLineF(x, top, x, frame.plot.bottom()))
    tag(painter, ink, x - 1, top, text, colour, frame.plot)


def paint_progress(painter: QPainter, gantt: Gantt, frame: Frame, ink: Ink) -> None:
    progress = gantt.data.shop.progress if gantt.data.shop else None
    if progress is None:
        return
    if progress.frozen_until is not None and progress.frozen_until > progress.now:
        left, right = frame.x(progress.now), frame.x(progress.frozen_until)
        zone = QRectF(left, frame.plot.top(), right - left, frame.plot.height())
        painter.fillRect(zone.intersected(frame.plot), faint(ink.accent, 0.16))
        if right - left > ink.small.width(tr("Now")) + 12:
            paint_moment(painter, frame, ink, progress.frozen_until, tr("Frozen until here"), ink.accent)
    paint_moment(painter, frame, ink, progress.now, tr("Now"), ink.text, dashed=False)


def paint_locked_queues(painter: QPainter, gantt: Gantt, frame: Frame, ink: Ink) -> None:
    """A line under a machine's locked work, named where it ends."""
    for bars in gantt.data.locked_bars.values() if gantt.options.by_machine else ():
        left, top, width, height = frame.bar_boxes(gantt.rows, bars).T
        y, right = float((top + height).max()) + 1, float((left + width).max())
        painter.setPen(pen(ink.accent, 3))
        painter.drawLine(QLineF(float(left.min()), y, right, y))
        if frame.plot.left() < right < frame.plot.right():
            # Translators: On the chart, where the locked part of a machine's queue ends.
            text = tr("Locked to here")
            tag(painter, ink, right - ink.small.width(text) - 8, y - 3, text, ink.accent, frame.plot)


def paint_order_dues(painter: QPainter, gantt: Gantt, frame: Frame, ink: Ink) -> None:
    """With a row for each order, each row has its due date."""
    data = gantt.data
    with smooth(painter):
        for row in frame.rows(len(gantt.rows.names)):
            order = gantt.rows.subjects[row]
            if np.isnan(data.due[order]):
                continue
            x, y = frame.x(data.due[order]), frame.middle(row)
            shapes.diamond(painter, x, y, ink.paper, 7)
            shapes.diamond(painter, x, y, ink.late if data.order_is_late[order] else ink.text)


def paint_selection(painter: QPainter, gantt: Gantt, frame: Frame, ink: Ink, marks: Marks) -> None:
    if marks.order is not None:
        paint_feeders(painter, gantt, frame, ink, marks.order)
        paint_route(painter, gantt, frame, ink, marks.order, marks.bar)
    if marks.chain:
        paint_chain(painter, gantt, frame, marks.chain, ink.late)
    if marks.bar is not None:
        boxes = frame.bar_boxes(gantt.rows, marks.selected_bars)
        shapes.outline(painter, boxes + np.array([-1, -1, 2, 2]), ink.accent, 3)


def due_tag(data: PlanData, due: float) -> str:
    return tr("Due {moment}", moment=data.due_text(due))


def paint_selected_due(painter: QPainter, gantt: Gantt, frame: Frame, ink: Ink, order: int) -> None:
    data, due = gantt.data, float(gantt.data.due[order])
    if np.isnan(due):
        return
    is_late = data.order_is_late[order]
    colour = ink.late if is_late else ink.good
    text = due_tag(data, due)
    if is_late:
        text = joined([text, late_text(data.span_text(data.delay[order]))])
    if frame.begin <= due <= frame.end:
        paint_moment(painter, frame, ink, due, text, colour)
    else:
        top = frame.whole.top() + frame.axis_height - ink.small.height - 3
        tag(
            painter,
            ink,
            frame.x(due),
            top,
            f"◀ {text}" if due < frame.begin else f"{text} ▶",
            colour,
            frame.plot,
        )


def paint_ghost(painter: QPainter, gantt: Gantt, frame: Frame, ink: Ink, ghost: Ghost) -> None:
    plot = frame.plot
    for row in frame.rows(len(gantt.rows.names)):
        if row not in ghost.allowed_rows:
            painter.fillRect(frame.row_area(row).adjusted(0, 0, 0, -1), faint(ink.paper, 0.62))
    colour = ink.accent if ghost.is_possible else ink.late
    for each in (*ghost.others, ghost):
        box = frame.boxes(np.array([each.row]), np.array([each.start]), np.array([each.end]), each.lane)
        shapes.fill(painter, box, faint(ink.bars[gantt.colour[each.bar]], 0.9))
        shapes.outline(painter, box, colour)
    left, top, _, height = box[0].tolist()
    lines, pitch = ink.small.wrapped(ghost.text, plot.width() - 10), ink.small.height + 2
    above = top - len(lines) * pitch - 3
    first = above if above >= plot.top() else top + height + 3
    for number, line in enumerate(lines):
        tag(painter, ink, left - 1, first + number * pitch, line, colour, plot)
