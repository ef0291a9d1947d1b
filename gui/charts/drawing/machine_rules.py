"""The signs of a full tank, a cleaning and a tool that is moved."""

import numpy as np
from PySide6.QtGui import QBrush, QPainter

from core.model.arrays import Flags, Floats, Ints
from gui.charts.drawing import shapes
from gui.charts.drawing.frame import Frame
from gui.charts.drawing.ink import Ink
from gui.charts.drawing.shapes import BUBBLES, fill, fill_each
from gui.charts.gantt import Gantt

HOLD_SHARE = 0.45  # Of a bar's height.
LEAST_MARKED_PIXELS = 10  # Of an operation with its changeover.


def paint_holds(
    painter: QPainter, gantt: Gantt, frame: Frame, ink: Ink, slots: Ints, is_dimmed: Flags
) -> None:
    """The bar goes on at a lower level, for as long as its machine stays occupied."""
    rows = gantt.rows
    if rows.held_until is None:
        return
    is_held = rows.held_until[slots] > rows.end[slots]
    held, shade = slots[is_held], (gantt.slot_colour[slots] + len(ink.bars) * is_dimmed)[is_held]
    boxes = lower_part(frame.boxes(rows.row[held], rows.end[held], rows.held_until[held]))
    boxes += (-1, 0, 0, 0)  # It joins its bar, and parts from the next.
    fill_each(painter, boxes, shade, ink.edges + ink.dimmed_edges)
    is_wide = boxes[:, 2] > 2
    fill_each(painter, boxes[is_wide] + (0, 1, -1, -2), shade[is_wide], ink.bars + ink.dimmed)


def lower_part(boxes: Floats) -> Floats:
    height = np.maximum(3, np.rint(HOLD_SHARE * boxes[:, 3]))
    return np.column_stack((boxes[:, 0], boxes[:, 1] + boxes[:, 3] - height, boxes[:, 2], height))


def paint_cleaning(painter: QPainter, gantt: Gantt, frame: Frame, ink: Ink, slots: Ints) -> None:
    """Over the hatching of its changeover."""
    rows = gantt.rows
    if not gantt.data.rules.has_cleaning:
        return
    slots = slots[gantt.data.rules.is_cleaning[rows.bar[slots]] & (rows.setup_start < rows.setup_end)[slots]]
    boxes = frame.boxes(rows.row[slots], rows.setup_start[slots], rows.setup_end[slots], rows.lane[slots])
    fill(painter, boxes, ink.cleaning)
    fill(painter, boxes, QBrush(ink.accent, BUBBLES))


def paint_tool_marks(painter: QPainter, gantt: Gantt, frame: Frame, ink: Ink, slots: Ints) -> None:
    """At the middle of the changeover for which a tool comes from another machine."""
    rows = gantt.rows
    if not gantt.data.rules.has_tools:
        return
    is_wide = (rows.end - rows.setup_start)[slots] >= LEAST_MARKED_PIXELS * frame.seconds_per_pixel
    slots = slots[gantt.data.rules.brings_tool[rows.bar[slots]] & is_wide]
    boxes = frame.boxes(rows.row[slots], rows.setup_start[slots], rows.setup_end[slots], rows.lane[slots])
    for left, top, width, _ in boxes.tolist():
        shapes.tool_mark(painter, left + width / 2, top, ink.text)
