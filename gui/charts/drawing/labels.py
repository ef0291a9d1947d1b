"""The text on bars: as much as fits, and never more."""

from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QWidget

from core.model.arrays import Floats
from gui.charts.drawing.bars import Shown
from gui.charts.drawing.frame import Frame
from gui.charts.drawing.ink import Ink, Lettering, faint, is_wide_script
from gui.charts.drawing.shapes import CENTRE, write, write_all
from gui.charts.gantt import Gantt
from gui.charts.rows.bar_labels import Label

LEAST_LABEL_PIXELS = 13
LEAST_PAUSE_PIXELS = 12  # A label runs across a narrower one.
LEAST_ELIDED_PIXELS = 40  # Less of a name than this tells nothing.
MOST_UPRIGHT_LABELS = 250
LABEL_MARGIN = 4
LONGEST_UNCUT_NAME = 10  # Letters. An order number with a gap in it would pass for another.
LEAST_SHARE_IN_FULL = 0.75  # Of the bars that have room for a short name.
STATE_SIGNS = {"done": "✓ ", "running": "▶ ", "assumed done": "✓? ", "assumed running": "▶? "}


def paint_labels(painter: QPainter, gantt: Gantt, frame: Frame, ink: Ink, shown: Shown) -> None:
    lettering = ink.small
    has_room = gantt.slot_work[shown.slots] >= LEAST_LABEL_PIXELS * frame.seconds_per_pixel
    has_room &= (shown.boxes[:, 3] >= lettering.pitch) & (shown.boxes[:, 2] >= LEAST_LABEL_PIXELS)
    shown = Shown(shown.slots[has_room], shown.boxes[has_room], shown.is_dimmed[has_room])
    is_on_paper = not isinstance(painter.device(), QWidget)  # Where nobody can zoom in, or point at a bar.
    may_turn = is_on_paper and len(shown.slots) <= MOST_UPRIGHT_LABELS  # Turned text is slow to draw.
    is_short = _needs_short_names(gantt, frame, lettering)
    looks = (
        gantt.data.known_state[gantt.rows.bar[shown.slots]],
        gantt.slot_colour[shown.slots],
        shown.is_dimmed,
    )
    is_paused = shown.boxes[:, 2] - gantt.slot_work[shown.slots] / frame.seconds_per_pixel > 2
    columns = (shown.slots, *looks, is_paused, *shown.boxes.T[1::2], *_label_room(gantt, frame, shown))
    rows = zip(*(column.tolist() for column in columns), strict=True)
    # By the bar's colour, or None if it is dimmed; and by whether the line is a further one.
    texts: dict[tuple[int | None, bool], list[tuple[float, float, str]]] = defaultdict(list)
    for slot, state, shade, is_dimmed, has_pause, top, height, left, right in rows:
        label, room, pitch = gantt.label(slot), right - left - 3, lettering.pitch
        if not is_on_paper and not gantt.is_batch[slot]:
            label = label._replace(names=(label.names[-1 if is_short else 0],))
        lines = fitting_lines(label, STATE_SIGNS.get(state, ""), room, height, lettering)
        for number, line in enumerate(lines):
            y = top + (height - len(lines) * pitch) / 2 + number * pitch
            texts[None if is_dimmed else shade, number > 0].append((left + 2, y + pitch / 2, line))
            if has_pause:  # The text may run across it.
                ground = (ink.dimmed if is_dimmed else ink.bars)[shade]
                painter.fillRect(QRectF(left + 2, y, lettering.width(line), pitch), ground)
        if not lines and may_turn and right - left >= LEAST_LABEL_PIXELS:
            colour = ink.quiet if is_dimmed else ink.bar_text[shade]
            _write_upright(painter, QRectF(left + 2, top, room, height), label, lettering, colour)
    for (shade, is_further), alike in texts.items():
        colour = ink.quiet if shade is None else ink.bar_text[shade]
        write_all(painter, alike, lettering, faint(colour, 0.8) if is_further else colour)


def _needs_short_names(gantt: Gantt, frame: Frame, lettering: Lettering) -> bool:
    """All bars take the same form. It depends on the zoom alone, so that panning changes no label."""
    pixels = (lettering.width(gantt.usual_names[form]) + LABEL_MARGIN for form in (0, -1))
    work = gantt.slot_work[gantt.is_in_house]
    full, short = (np.count_nonzero(work >= each * frame.seconds_per_pixel) for each in pixels)
    return bool(full < LEAST_SHARE_IN_FULL * short)


@lru_cache(maxsize=4096)
def fitting_lines(label: Label, sign: str, room: float, height: float, lettering: Lettering) -> list[str]:
    """As much of a label as fits. A wide bar cuts a name that is wider still."""
    most = int((height - 1) // lettering.pitch)
    name = _first_fitting((sign + label.names[0], *label.names) if sign else label.names, room, lettering)
    if not name:
        halves = label.names[0].rsplit(" ", 1)
        if most >= 2 and max(map(lettering.width, halves)) <= room:
            return halves
        is_readable = room >= LEAST_ELIDED_PIXELS and len(label.names[-1]) > LONGEST_UNCUT_NAME
        return [lettering.elided(label.names[-1], room)] if is_readable else []
    if most < 2:
        details = label.lines[0] if label.lines and room >= LEAST_ELIDED_PIXELS else ()
        return [_first_fitting([f"{name} · {detail}" for detail in details], room, lettering) or name]
    lines = [name]
    for texts in label.lines:
        text = _first_fitting(texts, room, lettering)
        if text and text != texts[0] and len(lines) + 2 <= most and texts[0].endswith(text):
            lines.append(_first_fitting([texts[0].removesuffix(text).strip()], room, lettering))
        if not text and room < 2 * LEAST_ELIDED_PIXELS:
            break
        lines.append(text or lettering.elided(texts[-1], room))
    if len(lines) == 1:
        lines.append(_first_fitting([label.quantity], room, lettering))
    return list(filter(None, lines))[:most]


def _first_fitting(texts: Sequence[str], room: float, lettering: Lettering) -> str:
    for text in texts:
        if lettering.width(text) <= room:
            return text
    return ""


def _write_upright(
    painter: QPainter, area: QRectF, label: Label, lettering: Lettering, colour: QColor
) -> None:
    if not (text := _first_fitting(label.names, area.height() - 2, lettering)):
        return
    if is_wide_script(text):
        _write_downwards(painter, area, label, lettering, colour)
        return
    painter.save()
    painter.translate(area.center())
    painter.rotate(-90)
    write(painter, QRectF(-area.height() / 2, -20, area.height(), 40), text, lettering, colour, CENTRE)
    painter.restore()


def _write_downwards(
    painter: QPainter, area: QRectF, label: Label, lettering: Lettering, colour: QColor
) -> None:
    """Chinese is not turned on its side: its letters stand under each other."""
    for name in label.names:
        letters = name.replace(" ", "")
        height = len(letters) * lettering.pitch
        if height <= area.height() and max(map(lettering.width, letters)) <= area.width() + 2:
            top = area.center().y() - height / 2
            for number, letter in enumerate(letters):
                line = QRectF(
                    area.left() - 1, top + number * lettering.pitch, area.width() + 2, lettering.pitch
                )
                write(painter, line, letter, lettering, colour, CENTRE)
            return


def _label_room(gantt: Gantt, frame: Frame, shown: Shown) -> tuple[Floats, Floats]:
    """The widest part of each bar that is in view and not paused."""
    rows, plot, slots = gantt.rows, frame.plot, shown.slots
    left = np.maximum(shown.boxes[:, 0], plot.left())
    right = np.minimum(shown.boxes[:, 0] + shown.boxes[:, 2], plot.right())
    if gantt.data.now > max(frame.begin, 0):  # Clear of the line that marks now.
        now = frame.x(gantt.data.now) + 1
        left[(left < now) & (now < right)] = now
    wide_breaks: dict[int, list[list[float]]] = {}
    paused = shown.boxes[:, 2] - gantt.slot_work[slots] / frame.seconds_per_pixel > LEAST_PAUSE_PIXELS
    for at in np.flatnonzero(paused & (right - left >= LEAST_LABEL_PIXELS) & bool(rows.breaks)).tolist():
        breaks = rows.breaks[rows.row[slots[at]]]
        if id(breaks) not in wide_breaks:
            edges = frame.x(breaks[(breaks[:, 1] > frame.begin) & (breaks[:, 0] < frame.end)])
            wide_breaks[id(breaks)] = edges[edges[:, 1] - edges[:, 0] > LEAST_PAUSE_PIXELS].tolist()
        first, last = _widest_part(left[at], right[at], wide_breaks[id(breaks)])
        can_turn = rows.lanes[rows.row[slots[at]]] == 1
        if can_turn or last - first >= LEAST_ELIDED_PIXELS:
            left[at], right[at] = first, last
    return left, right


def _widest_part(left: float, right: float, breaks: list[list[float]]) -> tuple[float, float]:
    edges = [left, *(edge for each in breaks if each[1] > left and each[0] < right for edge in each), right]
    return max(zip(edges[::2], edges[1::2], strict=True), key=lambda part: part[1] - part[0])
