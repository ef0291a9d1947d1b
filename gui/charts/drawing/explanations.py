"""What is drawn to explain a goal: package brackets, late work, unbroken runs and skipped stages."""

import numpy as np
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QBrush, QPainter

from core.language import tr
from gui.charts.drawing import shapes
from gui.charts.drawing.bars import LEAST_BADGE_PIXELS, Shown
from gui.charts.drawing.frame import PAD, Frame, lane_height
from gui.charts.drawing.ink import Ink, blend, faint, pen
from gui.charts.drawing.marks import due_tag, paint_moment
from gui.charts.drawing.shapes import clipped, fill, smooth, write
from gui.charts.facts.figures import Spread
from gui.charts.gantt import Gantt

MOST_DUE_LINES = 4
MOST_DROP_LINES = 12
MOST_BRACKETS = 300


def late_shade(ink: Ink) -> list[QBrush]:
    return [
        QBrush(faint(ink.paper, 0.45)),
        QBrush(faint(ink.late, 0.28)),
        QBrush(faint(ink.late, 0.6), Qt.BrushStyle.FDiagPattern),
    ]


def paint_explanation(painter: QPainter, gantt: Gantt, frame: Frame, ink: Ink, shown: Shown) -> None:
    explain = gantt.options.explain
    if gantt.shades_late_work:
        _shade_late_work(painter, gantt, frame, ink, shown)
    elif explain == "runs" and gantt.options.by_machine:
        machine, begin, end = gantt.runs
        wide = (end > frame.begin) & (begin < frame.end) & (end - begin > 6 * frame.seconds_per_pixel)
        shapes.outline(
            painter, frame.boxes(machine[wide], begin[wide], end[wide]) + np.array([-1, -1, 1, 2]), ink.text
        )
    elif gantt.skips:
        skipping = np.isin(gantt.rows.bar[shown.slots], list(gantt.skips)) & (
            shown.boxes[:, 2] >= LEAST_BADGE_PIXELS
        )
        with smooth(painter):
            for left, top, width, _ in shown.boxes[skipping].tolist():
                shapes.skip_arrows(painter, left + width - 2, top + 1, ink.text)


def _shade_late_work(painter: QPainter, gantt: Gantt, frame: Frame, ink: Ink, shown: Shown) -> None:
    rows = gantt.rows
    slots = shown.slots[gantt.late_from[rows.bar[shown.slots]] < rows.end[shown.slots]]
    boxes = frame.boxes(rows.row[slots], gantt.late_from[rows.bar[slots]], rows.end[slots], rows.lane[slots])
    boxes[:, 2] -= boxes[:, 2] >= 4
    for brush in late_shade(ink):
        fill(painter, boxes, brush)


def paint_due_lines(painter: QPainter, gantt: Gantt, frame: Frame, ink: Ink) -> None:
    """Only dates that many orders share get a line across the chart."""
    data = gantt.data
    dues = set(data.due[~np.isnan(data.due)].tolist()) if gantt.options.explain == "late_work" else set()
    if len(dues) <= MOST_DUE_LINES:
        for due in sorted(dues):
            paint_moment(painter, frame, ink, due, due_tag(data, due), ink.late)


def paint_brackets(painter: QPainter, gantt: Gantt, frame: Frame, ink: Ink, chosen: str) -> None:
    """Each spans from a package's first finished order to its last, in lanes above the rows."""
    if not gantt.spreads:
        return
    data, plot, top = gantt.data, frame.plot, frame.whole.top() + frame.axis_height
    names = QRectF(
        frame.whole.left() + PAD, top, plot.left() - frame.whole.left() - 2 * PAD, plot.top() - top
    )
    write(painter, names, tr("Packages"), ink.bold, ink.text)
    painter.fillRect(QRectF(frame.whole.left(), plot.top() - 1, frame.whole.width(), 1), ink.line)
    length = data.panel_text(data.end[spread.last] - data.end[spread.first] for spread in gantt.spreads)
    seen = [s for s in gantt.spreads if data.end[s.last] >= frame.begin and data.end[s.first] <= frame.end]
    step = len(seen) // MOST_BRACKETS + 1
    seen = [spread for n, spread in enumerate(seen) if n % step == 0 or spread.package == chosen]
    free_from = [-np.inf] * gantt.bracket_lanes
    with clipped(painter, QRectF(plot.left(), top, plot.width(), plot.bottom() - top)):
        for spread in seen:
            left, right = (round(frame.x(data.end[bar])) - 1 for bar in spread[1:])
            text = f"{spread.package}: {length(data.end[spread.last] - data.end[spread.first])}"
            width = ink.small.width(text)
            text_left = max(plot.left() + 2, min((left + right - width) / 2, plot.right() - width - 2))
            lanes = [lane for lane, free in enumerate(free_from) if free <= min(left, text_left)]
            lane = lanes[-1] if lanes else int(np.argmin(free_from))
            y = top + (lane + 1) * lane_height(ink) - 4
            free_from[lane] = max(free_from[lane], right, text_left + width if lanes else right) + 6
            if lanes:
                write(
                    painter,
                    QRectF(text_left, y - ink.small.height, width, ink.small.height),
                    text,
                    ink.small,
                    ink.text,
                )
            drops = spread.package == chosen or (not chosen and len(seen) <= MOST_DROP_LINES)
            _paint_bracket(painter, gantt, frame, ink, spread, y, drops)


def _paint_bracket(
    painter: QPainter, gantt: Gantt, frame: Frame, ink: Ink, spread: Spread, y: float, drops: bool
) -> None:
    colour = blend(ink.bars[gantt.colour[spread.first]], ink.text, 0.25)
    colour = colour if gantt.options.colour_by == "package" else ink.quiet
    left, right = (round(frame.x(gantt.data.end[bar])) - 1 for bar in spread[1:])
    fill(painter, np.array([(left, y, right - left, 2), (left - 1, y, 2, 7), (right - 1, y, 2, 7)]), colour)
    if drops:
        painter.setPen(pen(colour, 1, Qt.PenStyle.DashLine))
        for x, bar in ((left, spread.first), (right, spread.last)):
            for top in frame.bar_boxes(gantt.rows, [bar])[:, 1].tolist():
                painter.drawLine(QLineF(x, y, x, max(y, top)))
