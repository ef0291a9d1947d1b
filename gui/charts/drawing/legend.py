"""The key to a chart: the signs in use and the colours, as far as they fit."""

from collections.abc import Iterator, Sequence

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QBrush, QColor, QPainter

from core.io.palette import MIXED, NO_COLOUR, SAFE_COLOURS
from core.language import tr, tr_as
from gui.charts.drawing import shapes
from gui.charts.drawing.axes import fold_seam
from gui.charts.drawing.explanations import late_shade
from gui.charts.drawing.frame import PAD
from gui.charts.drawing.ink import Ink, faint
from gui.charts.drawing.machine_rules import HOLD_SHARE
from gui.charts.drawing.shapes import BUBBLES, CROSS_HATCH, DOTS, HATCH, smooth, write
from gui.charts.facts.state_words import state_text
from gui.charts.gantt import Gantt
from gui.charts.rows.slots import Plot
from gui.wording import more_text

SWATCH_WIDTH, SWATCH_HEIGHT, GAP = 18, 11, 12
LONGEST_NAME = 140  # Of a colour, which the planner has named. A sign's text is never cut.


def legend_height(ink: Ink) -> int:
    return round(ink.small.height) + 8


def legend_entries(gantt: Gantt) -> list[tuple[str, str | int]]:
    """Each text, with the name of its sign or the number of its colour. Colours that were asked for lead."""
    colour_by, signs = gantt.options.colour_by, list(_signs(gantt))
    is_short = len(gantt.colour_of) <= len(SAFE_COLOURS)  # Beyond that, one colour stands for several.
    is_named = is_short and not gantt.rows.plots and (colour_by != "order" or gantt.data.shop is None)
    colours = [(gantt.group_name(key), colour) for key, colour in gantt.colour_of.items() if is_named]
    return [*signs, *colours] if colour_by in ("order", "family", "package") else [*colours, *signs]


def _signs(gantt: Gantt) -> Iterator[tuple[str, str]]:
    data, options = gantt.data, gantt.options
    machines = data.shop.machines if data.shop else ()
    if gantt.rows.plots:
        yield from _plot_signs(gantt.rows.plots)
        return
    for is_used, text, sign in (
        (((data.setup_start < data.start) & ~data.rules.is_cleaning).any(), tr("Changeover"), "changeover"),
        (data.rules.is_cleaning.any(), tr("Cleaning"), "cleaning"),
        # Translators: In the chart's legend. The tool comes from another machine.
        (data.rules.brings_tool.any(), tr("Tool is moved"), "tool"),
        ((gantt.rows.until > gantt.rows.end).any(), tr("Still occupied"), "held"),
        # Translators: In the chart's legend. The changeover is over, and the work has not started yet.
        ((gantt.rows.setup_end < gantt.rows.start).any(), tr("Set up, waiting"), "waiting"),
        # Translators: In the chart's legend. Time outside a machine's working hours.
        (any(m.calendar or m.downtime for m in machines), tr("Not working"), "off"),
        # Translators: In the chart's legend. Nights and weekends are drawn as a thin line.
        (len(gantt.scale.folds), tr("Closed time, folded"), "fold"),
        (options.by_machine and any(m.downtime for m in machines), tr("Downtime"), "down"),
        (gantt.has_batches, tr("Batch"), "batch"),
        (data.is_late.any(), tr("Late order") if data.shop else tr("Has late units"), "late"),
        (options.by_order and not np.isnan(data.due).all(), tr("Due date"), "due"),
        (gantt.shades_late_work and data.is_late.any(), tr("Work done late"), "late_work"),
        # Translators: In the chart's legend. A machine's work with no idle time in it.
        (options.explain == "runs" and options.by_machine, tr("Unbroken run"), "run"),
        (gantt.skips, tr("Skips an operation"), "skip"),
        (data.is_pinned.any(), state_text("pinned"), "pin"),
        ((data.known_state == "done").any(), state_text("done"), "done"),
        # Translators: In the chart's legend. Work that is taken to have gone as planned.
        (data.is_assumed.any(), tr("Assumed, not reported"), "assumed"),
        ((data.state == "running").any(), state_text("running"), "running"),
    ):
        if is_used:
            yield text, sign


def _plot_signs(plots: Sequence[Plot]) -> Iterator[tuple[str, str]]:
    if plots[0].available is not None:
        yield from ((tr_as("people or tools", "Needed"), "amount"), (tr("On duty"), "on_duty"))
        if any((plot.values > plot.available).any() for plot in plots if plot.available is not None):
            yield tr("More needed than on duty"), "short"
        return
    yield tr("In stock"), "amount"
    lacks = [plot.moments[plot.values < 0] >= plot.can_buy_from for plot in plots]
    if any(can_buy.any() for can_buy in lacks):
        yield tr("To buy"), "to_buy"
    if not all(can_buy.all() for can_buy in lacks):
        yield tr("Shortage"), "short"


def legend_lines(gantt: Gantt, ink: Ink, width: float) -> int:
    """How many lines the whole legend needs."""
    lines, room = 1, width - 2 * PAD
    for text, sign in legend_entries(gantt):
        if _width(text, sign, ink) > room:
            lines, room = lines + 1, width - 2 * PAD
        room -= _width(text, sign, ink) + GAP
    return lines


def paint_legend(painter: QPainter, gantt: Gantt, area: QRectF, ink: Ink) -> None:
    """On as many lines as the area has room for."""
    entries, lines_left = legend_entries(gantt), max(1, int(area.height() // legend_height(ink))) - 1
    line = QRectF(area.left() + PAD, area.top(), area.width() - 2 * PAD, legend_height(ink))
    widths = [_width(text, sign, ink) for text, sign in entries]
    for number, ((text, sign), width) in enumerate(zip(entries, widths, strict=True)):
        if lines_left and width > line.width():
            lines_left -= 1
            line = QRectF(area.left() + PAD, line.bottom(), area.width() - 2 * PAD, line.height())
        more = more_text(len(entries) - number)
        rest_fits = lines_left or sum(each + GAP for each in widths[number:]) - GAP <= line.width()
        if width + (0 if rest_fits else GAP + ink.small.width(more)) > line.width():
            write(painter, line, more, ink.small, ink.quiet)
            return
        top = round(line.center().y() - SWATCH_HEIGHT / 2)
        _paint_sign(painter, QRectF(round(line.left()), top, SWATCH_WIDTH, SWATCH_HEIGHT), sign, ink)
        name = QRectF(line.left() + SWATCH_WIDTH + 4, line.top(), _text_width(text, sign, ink), line.height())
        write(painter, name, text, ink.small, ink.quiet)
        line.setLeft(line.left() + width + GAP)


def _width(text: str, sign: str | int, ink: Ink) -> float:
    return SWATCH_WIDTH + 4 + _text_width(text, sign, ink)


def _text_width(text: str, sign: str | int, ink: Ink) -> float:
    return min(ink.small.width(text), LONGEST_NAME) if isinstance(sign, int) else ink.small.width(text)


def _paint_sign(painter: QPainter, box: QRectF, sign: str | int, ink: Ink) -> None:
    plain = ink.bars[NO_COLOUR]
    grounds: dict[str | int, list[QBrush | QColor]] = {
        "changeover": [ink.changeover, QBrush(ink.quiet, HATCH)],
        "tool": [ink.changeover, QBrush(ink.quiet, HATCH)],
        "cleaning": [ink.cleaning, QBrush(ink.accent, BUBBLES)],
        "held": [],
        "assumed": [plain, QBrush(ink.paper, DOTS)],
        "off": [ink.off],
        "down": [ink.off, QBrush(faint(ink.quiet, 0.6), CROSS_HATCH)],
        "late_work": [plain, *late_shade(ink)],
        "amount": [ink.amount],
        "on_duty": [ink.on_duty],
        "to_buy": [ink.to_buy],
        "short": [ink.late],
        "fold": [],
        "waiting": [],
        "batch": [ink.bars[MIXED]],
        "due": [],
        "skip": [],
    }
    for brush in [ink.bars[sign]] if isinstance(sign, int) else grounds.get(sign, [plain]):
        painter.fillRect(box, brush)
    if isinstance(sign, int):
        shapes.outline(
            painter,
            np.array([box.left() + 1, box.top() + 1, box.width() - 2, box.height() - 2]),
            ink.edges[sign],
            1,
        )
    if sign in ("run", "running"):
        edges = np.array([box.left(), box.top(), box.width(), box.height()])
        shapes.outline(painter, edges, ink.text if sign == "run" else ink.good)
    if sign == "fold":
        painter.fillRect(box.adjusted(6, -1, -5, 1), ink.off)
        painter.fillRect(QRectF(box.left() + 9, box.top() - 1, 1, box.height() + 2), fold_seam(ink))
    elif sign == "batch":
        painter.fillRect(QRectF(box.left(), box.top(), box.width(), 3), ink.lid)
    elif sign == "held":
        painter.fillRect(QRectF(box.left(), box.top(), 6, box.height()), ink.edges[NO_COLOUR])
        painter.fillRect(box.adjusted(0, round((1 - HOLD_SHARE) * box.height()), 0, 0), ink.edges[NO_COLOUR])
    elif sign == "on_duty":
        painter.fillRect(QRectF(box.left(), box.top(), box.width(), 1), ink.text)
    elif sign == "waiting":
        painter.fillRect(QRectF(box.left(), box.top() + box.height() // 2, box.width(), 1), ink.quiet)
    with smooth(painter):
        if sign == "late":
            painter.fillRect(QRectF(box.left(), box.bottom() + 1, box.width(), 2), ink.late_mark)
            shapes.late_corners(painter, np.array([[box.left(), box.top(), box.width() + 1, 14]]), ink)
        elif sign == "due":
            shapes.diamond(painter, box.center().x(), box.center().y(), ink.text)
        elif sign == "skip":
            shapes.skip_arrows(painter, box.right() - 3, box.center().y(), ink.text)
        elif sign == "tool":
            shapes.tool_mark(painter, box.center().x(), box.top(), ink.text)
        elif sign == "pin":
            shapes.pin(painter, box.left() + 4, box.top() + 1)
