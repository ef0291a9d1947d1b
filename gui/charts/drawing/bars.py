"""The operations: their bars, changeovers, labels and badges."""

from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QBrush, QPainter

from core.solvers.instance import Flags, Floats, Ints
from gui.charts.drawing import shapes
from gui.charts.drawing.frame import Frame
from gui.charts.drawing.ink import LATE_ON_BAR, Ink, faint
from gui.charts.drawing.palette import NO_COLOUR
from gui.charts.drawing.shapes import HATCH, fill, smooth, write
from gui.charts.gantt import Gantt

LEAST_LABEL_PIXELS = 14
LEAST_EDGED_PIXELS = 5
LEAST_BADGE_PIXELS = 12
LEAST_ELIDED_PIXELS = 56  # Less of a name than this tells nothing.
MOST_PINS_DRAWN = 400
STATE_SIGNS = {"done": "✓ ", "running": "▶ "}


class Shown(NamedTuple):
    """The bars in view, with their boxes."""

    bars: Ints
    boxes: Floats
    is_dimmed: Flags


def shown_bars(gantt: Gantt, frame: Frame, focus: Flags | None) -> Shown:
    """Of the bars that share one pixel only one is kept, so a frame costs no more than the screen holds."""
    data, bars = gantt.data, frame.in_view(gantt)
    boxes = frame.boxes(gantt.row[bars], data.start[bars], data.end[bars])
    is_dimmed = np.zeros(len(bars), dtype=bool) if focus is None else ~focus[bars]
    is_plain = (boxes[:, 2] == 1) & (is_dimmed | (focus is None))
    thin = np.flatnonzero(is_plain)
    places = gantt.row[bars[thin]] * 100_000 + boxes[thin, 0].astype(np.int64)
    kept = ~is_plain
    kept[thin[np.unique(places, return_index=True)[1]]] = True
    return Shown(bars[kept], boxes[kept], is_dimmed[kept])


def paint_bars(painter: QPainter, gantt: Gantt, frame: Frame, ink: Ink, shown: Shown) -> None:
    _paint_changeovers(painter, gantt, frame, ink, shown.bars)
    boxes = shown.boxes.copy()
    boxes[:, 2] -= boxes[:, 2] >= 4  # A hairline parts neighbours of one colour.
    colour = np.where(gantt.data.state[shown.bars] == "done", NO_COLOUR, gantt.colour[shown.bars])
    for colours, chosen in ((ink.dimmed, shown.is_dimmed), (ink.bars, ~shown.is_dimmed)):
        for index in np.unique(colour[chosen]).tolist():
            alike = boxes[chosen & (colour == index)]
            if colours is ink.bars:
                is_edged = alike[:, 2] >= LEAST_EDGED_PIXELS
                fill(painter, alike[is_edged], ink.edges[index])
                alike[is_edged] += (1, 1, -2, -2)
            fill(painter, alike, colours[index])
        late = boxes[chosen & gantt.data.is_late[shown.bars]]
        late[:, 1] += late[:, 3] + 1
        late[:, 3] = 2
        fill(painter, late, ink.late if colours is ink.bars else faint(ink.late, 0.35))


def _paint_changeovers(painter: QPainter, gantt: Gantt, frame: Frame, ink: Ink, bars: Ints) -> None:
    data = gantt.data
    bars = bars[data.start[bars] - data.setup_start[bars] >= frame.seconds_per_pixel / 2]
    boxes = frame.boxes(gantt.row[bars], data.setup_start[bars], data.start[bars])
    fill(painter, boxes, ink.changeover)
    fill(painter, boxes[boxes[:, 2] >= 2], QBrush(ink.quiet, HATCH))


def paint_badges(painter: QPainter, gantt: Gantt, frame: Frame, ink: Ink, shown: Shown) -> None:
    data, (bars, boxes, is_dimmed) = gantt.data, shown
    shapes.outline(painter, boxes[data.state[bars] == "running"], ink.good)
    with smooth(painter):
        late = (
            data.is_late[bars]
            & ~is_dimmed
            & (data.work[bars] >= LEAST_BADGE_PIXELS * frame.seconds_per_pixel)
        )
        for left, top, width, height in boxes[late].tolist():
            shapes.late_corner(painter, left + width - 1, top, min(9, height / 2, width / 2), LATE_ON_BAR)
        pinned = frame.in_view(gantt)  # A pin shows even where its bar is too thin to.
        pinned = pinned[data.is_pinned[pinned]]
        for bar in pinned[:: len(pinned) // MOST_PINS_DRAWN + 1].tolist():
            shapes.pin(painter, frame.x(data.start[bar]) + 2, frame.y(gantt.row[bar]) + frame.bar_inset)


def paint_labels(painter: QPainter, gantt: Gantt, frame: Frame, ink: Ink, shown: Shown) -> None:
    is_wide = gantt.data.work[shown.bars] >= LEAST_LABEL_PIXELS * frame.seconds_per_pixel
    shown = Shown(*(column[is_wide] for column in shown))
    left, right = _label_room(gantt, frame, shown)
    lettering, height = ink.small, frame.bar_height
    has_two_lines = height >= 2 * lettering.height
    for at in np.flatnonzero(right - left >= LEAST_LABEL_PIXELS).tolist():
        bar, room = int(shown.bars[at]), float(right[at] - left[at]) - 4
        state = gantt.data.state[bar]
        name, detail = gantt.labels(bar)
        name = STATE_SIGNS.get(state, "") + name
        if lettering.width(name) > room:
            name = gantt.short_label(bar)
        if lettering.width(name) > room and room < LEAST_ELIDED_PIXELS:
            continue
        colour = ink.bar_text[NO_COLOUR if state == "done" else gantt.colour[bar]]
        colour = ink.quiet if shown.is_dimmed[at] else colour
        lines = [name]
        if detail and has_two_lines and (lettering.width(detail) <= room or room >= LEAST_ELIDED_PIXELS):
            lines.append(detail)
        elif detail and lettering.width(both := f"{name} · {detail}") <= room:
            lines = [both]
        top = shown.boxes[at, 1] + (height - len(lines) * lettering.height) / 2
        for number, line in enumerate(lines):
            area = QRectF(left[at] + 2.5, top + number * lettering.height, room, lettering.height)
            write(painter, area, line, lettering, faint(colour, 0.78) if number else colour)


def _label_room(gantt: Gantt, frame: Frame, shown: Shown) -> tuple[Floats, Floats]:
    """The widest part of each bar that is in view and not paused."""
    data, plot = gantt.data, frame.plot
    left = np.maximum(shown.boxes[:, 0], plot.left())
    right = np.minimum(shown.boxes[:, 0] + shown.boxes[:, 2], plot.right())
    paused = (data.end - data.start - data.work)[shown.bars] > 4 * frame.seconds_per_pixel
    for at in np.flatnonzero(paused & (right - left >= LEAST_LABEL_PIXELS)).tolist():
        bar = shown.bars[at]
        breaks = data.working_time[data.machine[bar]].breaks
        inside = breaks[(breaks[:, 1] > data.start[bar]) & (breaks[:, 0] < data.end[bar])]
        inside = inside[inside[:, 1] - inside[:, 0] > 12 * frame.seconds_per_pixel]
        edges = np.clip([left[at], *frame.x(inside.ravel()), right[at]], left[at], right[at]).reshape(-1, 2)
        left[at], right[at] = edges[np.argmax(edges[:, 1] - edges[:, 0])]
    return left, right
