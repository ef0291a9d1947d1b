"""The Gantt chart as pages: the times in view, and as many pages as its rows need."""

import math
from functools import partial

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter

from core.io.export.list_periods import range_text
from core.io.export.summary import plan_warning
from core.language import current_language, format_number, joined, tr
from gui.charts.drawing.chart import paint_chart
from gui.charts.drawing.frame import Frame, lay_out, name_width, whole_span
from gui.charts.drawing.ink import Ink, pen
from gui.charts.drawing.legend import legend_entries, legend_height, paint_legend
from gui.charts.drawing.marks import Marks
from gui.charts.gantt import Gantt
from gui.printing.page import Page, Printout

Span = tuple[float, float]
KEYS_PER_LINE = 7


def chart_printout(gantt: Gantt, span: Span, is_stale: bool = False, first_row: int = 0) -> Printout:
    """In the current language."""
    name, warning = gantt.data.problem.name or tr("Plan"), plan_warning(gantt.data.result, is_stale)
    return Printout(name, warning, partial(_pages, gantt, span, name, first_row), current_language())


def body_height(gantt: Gantt, ink: Ink, rows: int, row_height: float) -> float:
    """What a page's body needs to hold that many rows."""
    frame = lay_out(gantt, ink, QRectF(0, 0, 1000, 1000), (0, 1), 0)
    stacked = np.diff(frame.heights.tops)[gantt.rows.lanes > 1]
    lanes = float(np.maximum(stacked - row_height, 0)[:rows].sum())
    return frame.plot.top() + rows * row_height + lanes + _legend_room(gantt, ink)


def _legend_room(gantt: Gantt, ink: Ink) -> int:
    """By the number of entries and not by their width, so that pages break alike in any font."""
    return legend_height(ink) * max(1, math.ceil(len(legend_entries(gantt)) / KEYS_PER_LINE))


def _pages(gantt: Gantt, span: Span, name: str, first_row: int, body: QRectF, ink: Ink) -> list[Page]:
    frame = lay_out(
        gantt, ink, body.adjusted(0, 0, 0, -_legend_room(gantt, ink)), span, name_width(gantt, ink)
    )
    data, count, tops = gantt.data, len(gantt.rows.names), frame.heights.tops
    begin, end = (round(edge / 60) * 60 if span[1] - span[0] > 3600 else edge for edge in span)
    begin = min(
        data.now if np.allclose(span, whole_span(gantt)) and data.now < data.finish else max(begin, 0), end
    )
    period = range_text(
        data.moment_text(begin), data.moment_text(data.finish if begin < data.finish < end else end)
    )
    pages, first = [], first_row
    while first < count:
        stop = max(first + 1, int(tops.searchsorted(tops[first] + frame.plot.height(), "right")) - 1)
        subtitle = joined([period, _rows_text(first, stop, count)]) if stop - first < count else period
        spare = max(0, frame.plot.height() - (tops[stop] - tops[first]))
        shortened = {key: getattr(frame, key).adjusted(0, 0, 0, -spare) for key in ("whole", "plot")}
        page_frame = frame._replace(scroll=tops[first], **shortened)
        pages.append(Page(name, subtitle, partial(_paint, gantt, page_frame, ink)))
        first = stop
    return pages


def _rows_text(first: int, stop: int, count: int) -> str:
    numbers = {"first": first + 1, "last": stop, "all": count}
    # Translators: Which rows of the chart are on this page.
    return tr("rows {first} to {last} of {all}", **{name: format_number(n) for name, n in numbers.items()})


def _paint(gantt: Gantt, frame: Frame, ink: Ink, painter: QPainter, _: QRectF) -> None:
    whole = frame.whole
    paint_chart(painter, gantt, frame, ink, Marks())
    painter.setPen(pen(ink.line))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRect(whole)
    paint_legend(
        painter, gantt, QRectF(whole.left(), whole.bottom() + 2, whole.width(), _legend_room(gantt, ink)), ink
    )
