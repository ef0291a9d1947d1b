"""The operations: their bars, changeovers and badges."""

from typing import NamedTuple

import numpy as np
from PySide6.QtGui import QBrush, QPainter

from core.model.arrays import Flags, Floats, Ints
from gui.charts.drawing import machine_rules, shapes
from gui.charts.drawing.frame import Frame
from gui.charts.drawing.ink import Ink, faint
from gui.charts.drawing.shapes import DOTS, HATCH, fill, fill_each, smooth
from gui.charts.gantt import Gantt
from gui.charts.rows.slots import Rows

LEAST_EDGED_PIXELS = 5
LEAST_BADGE_PIXELS = 12
MOST_PINS_DRAWN = 400


class Shown(NamedTuple):
    """The slots in view, with their boxes."""

    slots: Ints
    boxes: Floats
    is_dimmed: Flags


def shown_bars(gantt: Gantt, frame: Frame, focus: Flags | None) -> Shown:
    """Of the bars that share one pixel only one is kept, so a frame costs no more than the screen holds."""
    slots = frame.in_view(gantt.rows)
    boxes = frame.slot_boxes(gantt.rows, slots)
    is_dimmed = np.zeros(len(slots), dtype=bool) if focus is None else ~gantt.any_in_slot(focus)[slots]
    is_plain = (boxes[:, 2] == 1) & (is_dimmed | (focus is None))
    thin = np.flatnonzero(is_plain)
    pixels = (boxes[thin, 1] * (frame.whole.right() + 100) + boxes[thin, 0]).astype(np.int64)
    pixels -= pixels.min(initial=0)
    last_at = np.empty(pixels.max(initial=0) + 1, dtype=np.int32)  # Quicker than sorting them.
    last_at[pixels] = thin
    kept = ~is_plain
    kept[last_at[pixels]] = True
    return Shown(slots[kept], boxes.compress(kept, axis=0), is_dimmed[kept])


def paint_bars(painter: QPainter, gantt: Gantt, frame: Frame, ink: Ink, shown: Shown) -> None:
    _paint_changeovers(painter, gantt.rows, frame, ink, shown.slots)
    machine_rules.paint_cleaning(painter, gantt, frame, ink, shown.slots)
    machine_rules.paint_holds(painter, gantt, frame, ink, shown.slots, shown.is_dimmed)
    boxes = shown.boxes.copy()
    boxes[:, 2] -= boxes[:, 2] >= 4  # A hairline parts neighbours of one colour.
    colour, is_late = gantt.slot_colour[shown.slots], gantt.slot_is_late[shown.slots]
    is_edged = (boxes[:, 2] >= LEAST_EDGED_PIXELS) & (boxes[:, 3] >= LEAST_EDGED_PIXELS)
    insides = boxes.copy()
    insides[is_edged] += (1, 1, -2, -2)
    shade = colour + len(ink.bars) * shown.is_dimmed
    fill_each(painter, boxes.compress(is_edged, axis=0), shade[is_edged], ink.edges + ink.dimmed_edges)
    fill_each(painter, insides, shade, ink.bars + ink.dimmed)
    if gantt.data.is_assumed.any():
        fill(painter, insides[gantt.any_in_slot(gantt.data.is_assumed)[shown.slots]], QBrush(ink.paper, DOTS))
    late = boxes.compress(is_late, axis=0)
    is_thin = late[:, 3] < LEAST_BADGE_PIXELS  # A thin lane has one pixel to spare.
    late[:, 1] += late[:, 3] + ~is_thin
    late[:, 3] = np.where(is_thin, 1, 3 if frame.row_height - frame.bar_height >= 8 else 2)
    fill_each(
        painter, late, shown.is_dimmed[is_late].astype(int), (ink.late_mark, faint(ink.late_mark, 0.45))
    )
    if gantt.rows.is_changeover is not None:
        fill(painter, boxes[gantt.rows.is_changeover[shown.slots]], QBrush(faint(ink.quiet, 0.6), HATCH))
    if gantt.has_batches:
        _paint_lids(painter, boxes[gantt.is_batch[shown.slots] & ~shown.is_dimmed], ink)
    is_wide = gantt.slot_work[shown.slots] >= LEAST_BADGE_PIXELS * frame.seconds_per_pixel
    with smooth(painter):  # Before the labels, of which it must hide no digit.
        shapes.late_corners(painter, shown.boxes[is_late & ~shown.is_dimmed & is_wide], ink)


def _paint_lids(painter: QPainter, boxes: Floats, ink: Ink) -> None:
    """A batch has a lid: a dark line along its top."""
    boxes[:, 3] = np.where(boxes[:, 3] >= 20, 3, 2)
    fill(painter, boxes, ink.lid)


def _paint_changeovers(painter: QPainter, rows: Rows, frame: Frame, ink: Ink, slots: Ints) -> None:
    """One that was done early is tied to its operation by a thin line."""
    least = frame.seconds_per_pixel / 2
    slots = slots[rows.start[slots] - rows.setup_start[slots] >= least]
    row, lane, ends = rows.row[slots], rows.lane[slots], rows.setup_end[slots]
    boxes = frame.boxes(row, rows.setup_start[slots], ends, lane)
    fill(painter, boxes, ink.changeover)
    fill(painter, boxes[boxes[:, 2] >= 2], QBrush(ink.quiet, HATCH))
    if (waits := rows.start[slots] - ends >= least).any():
        lines = frame.boxes(row[waits], ends[waits], rows.start[slots[waits]], lane[waits])
        lines[:, 1] += lines[:, 3] // 2
        lines[:, 3] = 1
        fill(painter, lines, ink.quiet)


def paint_badges(painter: QPainter, gantt: Gantt, frame: Frame, ink: Ink, shown: Shown) -> None:
    data, rows, (slots, boxes, _) = gantt.data, gantt.rows, shown
    if data.shop and data.shop.progress:
        shapes.outline(painter, boxes[data.state[rows.bar[slots]] == "running"], ink.good)
    with smooth(painter):
        machine_rules.paint_tool_marks(painter, gantt, frame, ink, slots)
        if data.is_pinned.any():
            pinned = frame.in_view(rows)  # A pin shows even where its bar is too thin to.
            pinned = pinned[gantt.any_in_slot(data.is_pinned)[pinned]]
            for left, top, _, _ in frame.slot_boxes(
                rows, pinned[:: len(pinned) // MOST_PINS_DRAWN + 1]
            ).tolist():
                shapes.pin(painter, left + 2, top)
