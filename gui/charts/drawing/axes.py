"""The time axis, the names of the rows, the grid, and the time when nobody works."""

from collections.abc import Mapping, Sequence
from itertools import groupby, pairwise

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter

from core.model.arrays import Floats
from core.model.time import DAY
from gui.charts.drawing.frame import PAD, Frame
from gui.charts.drawing.ink import Ink, faint
from gui.charts.drawing.shapes import CROSS_HATCH, RIGHT, clipped, fill, write, write_all
from gui.charts.drawing.ticks import Tick, date_samples, time_ticks
from gui.charts.gantt import Gantt

LEAST_BREAK_PIXELS = 2.5  # Narrower breaks would only streak the chart.
LEAST_SEAM_SPACING = 30


def paint_grid(painter: QPainter, gantt: Gantt, frame: Frame, ink: Ink) -> None:
    plot, whole, data = frame.plot, frame.whole, gantt.data
    samples = date_samples("Mon 1") if data.start_date else [data.moment_text(round(frame.end, -2)) + "0"]
    widest = max(map(ink.small.width, samples))
    coarse, fine = time_ticks(
        frame.begin, frame.end, plot.width() / (widest + 12), data.unit, data.start_date, frame.scale
    )
    axis = QRectF(whole.left(), whole.top(), whole.width(), frame.axis_height)
    painter.fillRect(axis, ink.margin)
    line = (frame.axis_height - 2) / (2 if data.start_date else 1)
    with clipped(painter, QRectF(plot.left(), whole.top(), plot.width(), whole.height())):
        fine_xs, coarse_xs = (frame.x(np.array([tick.moment for tick in ticks])) for ticks in (fine, coarse))
        for xs, top, colour in ((fine_xs, axis.bottom() - line, ink.grid), (coarse_xs, axis.top(), ink.line)):
            fill(painter, _upright(np.rint(xs), 1, top, plot.bottom()), colour)
        texts = []
        has_now = data.now > max(frame.begin, 0)  # Its tag would half hide the first day.
        for tick, (x, following) in zip(fine, pairwise([*(fine_xs + 4).tolist(), np.inf]), strict=True):
            text, x = tick.labels[0], max(x, plot.left() + 4) if tick.names_period and not has_now else x
            if plot.left() <= x <= min(following - 4, plot.right()) - ink.small.width(text):
                texts.append((x, axis.bottom() - line / 2 - 1, text))
        write_all(painter, texts, ink.small, ink.quiet)
        _name_periods(painter, coarse, coarse_xs, frame, ink, line)
    painter.fillRect(QRectF(axis.left(), axis.bottom() - 1, axis.width(), 1), ink.line)


def _upright(lefts: Floats, widths: Floats | float, top: float, bottom: float) -> Floats:
    boxes = np.empty((len(lefts), 4))
    boxes[:, 0], boxes[:, 1], boxes[:, 2], boxes[:, 3] = lefts, top, widths, bottom - top
    return boxes


def _name_periods(
    painter: QPainter, ticks: list[Tick], xs: Floats, frame: Frame, ink: Ink, height: float
) -> None:
    for tick, (x, following) in zip(ticks, pairwise([*xs.tolist(), frame.plot.right()]), strict=True):
        left = max(x, frame.plot.left()) + 4
        room = min(following, frame.plot.right()) - left - 2
        if text := next((label for label in tick.labels if ink.normal.width(label) <= room), ""):
            write(painter, QRectF(left, frame.whole.top() + 1, room, height), text, ink.normal, ink.text)


def paint_rows(painter: QPainter, gantt: Gantt, frame: Frame, ink: Ink, lit: Mapping[int, QColor]) -> None:
    whole, plot = frame.whole, frame.plot
    names = QRectF(whole.left(), plot.top(), plot.left() - whole.left(), plot.height())
    painter.fillRect(names.adjusted(0, whole.top() + frame.axis_height - plot.top(), 0, 0), ink.margin)
    with clipped(painter, names.united(plot)):
        for row in frame.rows(len(gantt.rows.names)):
            area = frame.row_area(row)
            if row in lit:
                painter.fillRect(area, lit[row])
            painter.fillRect(QRectF(area.left(), area.bottom() - 1, area.width(), 1), ink.grid)
            area.setWidth(names.width())
            if area.height() > frame.row_height:  # Its name stays in view while any of its lanes is.
                area = area.intersected(names.adjusted(0, 0, 0, frame.row_height))
            _name_row(painter, gantt, row, area.adjusted(PAD, 0, -PAD, 0), ink)
    painter.fillRect(QRectF(plot.left() - 1, whole.top(), 1, whole.height()), ink.line)


def _name_row(painter: QPainter, gantt: Gantt, row: int, area: QRectF, ink: Ink) -> None:
    name, note = gantt.rows.names[row], gantt.row_note(row)
    is_late = gantt.options.by_order and gantt.data.order_is_late[gantt.rows.subjects[row]]
    colour = ink.late if is_late else ink.quiet
    if note and area.height() >= ink.bold.height + ink.small.height + 1:
        top = area.center().y() - (ink.bold.height + ink.small.height) / 2
        write(painter, QRectF(area.left(), top, area.width(), ink.bold.height), name, ink.bold, ink.text)
        below = QRectF(area.left(), top + ink.bold.height, area.width(), ink.small.height)
        write(painter, below, note, ink.small, colour)
        return
    write(painter, area, name, ink.bold, ink.text)
    if ink.bold.width(name) + ink.small.width(note) + 4 <= area.width():
        write(painter, area, note, ink.small, colour, RIGHT)


def paint_breaks(painter: QPainter, gantt: Gantt, frame: Frame, ink: Ink) -> None:
    """Laid over the bars, so that an operation pales while it is paused."""
    data, breaks, rows = gantt.data, gantt.rows.breaks, frame.rows(len(gantt.rows.names))
    if data.shop is None or not rows:
        return
    for _, neighbours in groupby(rows if breaks else (), lambda row: id(breaks[row])):
        alike = list(neighbours)
        fill(painter, _columns(frame, breaks[alike[0]], alike), ink.off)
    for row in rows if gantt.options.by_machine else ():
        if downtime := data.shop.machines[row].downtime:
            boxes = _columns(frame, np.array(downtime, dtype=float), [row])
            fill(painter, boxes, QBrush(faint(ink.quiet, 0.6), CROSS_HATCH))
    _paint_waits_for_people(painter, gantt, frame, ink)
    _paint_folds(painter, frame, ink, rows)


def _paint_waits_for_people(painter: QPainter, gantt: Gantt, frame: Frame, ink: Ink) -> None:
    """Work also pales where its row is open but its people are off duty."""
    slots, periods = gantt.own_pauses
    if len(slots):
        shown = (periods[:, 1] > frame.begin) & (periods[:, 0] < frame.end)
        rows, (begin, end) = gantt.rows, periods[shown].T
        fill(
            painter,
            frame.boxes(rows.row[slots[shown]], begin, end, rows.lane[slots[shown]]),
            faint(ink.paper, 0.7),
        )


def _paint_folds(painter: QPainter, frame: Frame, ink: Ink, rows: range) -> None:
    """A seam down the middle of each says that time is missing there."""
    folds, most = frame.scale.folds, frame.plot.width() / LEAST_SEAM_SPACING
    folds = folds[(folds[:, 1] > frame.begin) & (folds[:, 0] < frame.end)]
    if len(folds) > most:
        folds = folds[folds[:, 1] - folds[:, 0] >= DAY]
    if len(folds) <= most:
        middles = frame.x(folds.mean(axis=1)) // 1
        fill(painter, _upright(middles, 1, frame.y(rows[0]), frame.y(rows.stop)), fold_seam(ink))


def fold_seam(ink: Ink) -> QBrush:
    return QBrush(faint(ink.quiet, 0.7), Qt.BrushStyle.Dense4Pattern)


def _columns(frame: Frame, periods: Floats, rows: Sequence[int]) -> Floats:
    """Boxes that span neighbouring rows."""
    edges = frame.x(periods[(periods[:, 1] > frame.begin) & (periods[:, 0] < frame.end)])
    left, right = np.rint(edges[edges[:, 1] - edges[:, 0] >= LEAST_BREAK_PIXELS]).T
    return _upright(left, right - left, frame.y(rows[0]), frame.y(rows[-1] + 1))
