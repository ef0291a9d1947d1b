"""When to release each order to the floor, and how many orders are then in progress."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPolygonF
from PySide6.QtWidgets import QHBoxLayout, QLabel, QVBoxLayout, QWidget

from core.language import format_number, tr
from core.model.arrays import Floats, Ints
from gui.charts.drawing.ink import faint, ink_of, pen
from gui.charts.drawing.shapes import LEFT, RIGHT, write
from gui.charts.plan_data import PlanData
from gui.document import Document
from gui.results.plan_table import PlanTable, own_columns
from gui.results.table import name_column, number_column, span_column


def work_in_progress(data: PlanData) -> tuple[Floats, Ints]:
    """From now on, the moments at which the number of orders in the shop changes, and that number from each.

    An order is in the shop from its first start until it is both finished and due.
    """
    starts = data.first_start
    counted = data.is_open & ~np.isnan(starts)
    enters, leaves = np.sort(starts[counted]), np.sort(np.fmax(data.completion, data.due)[counted])
    moments = np.unique(np.maximum([data.now, *enters, *leaves], data.now))
    return moments, np.searchsorted(enters, moments, "right") - np.searchsorted(leaves, moments, "right")


class ProgressPlot(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.data: PlanData | None = None

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.data is None:
            return
        (moments, counts), ink = work_in_progress(self.data), ink_of(self)
        if len(moments) < 2:
            return
        plot = QRectF(self.rect()).adjusted(0, 2, 0, -ink.small.height - 2)
        xs = np.interp(moments, moments[[0, -1]], (plot.left(), plot.right()))
        ys = plot.bottom() - plot.height() * counts / max(1, counts.max())
        corners = zip(np.repeat(xs, 2), [plot.bottom(), *np.repeat(ys, 2)[:-1]], strict=True)
        dates = QRectF(plot.left(), plot.bottom() + 2, plot.width(), ink.small.height)
        with QPainter(self) as painter:
            painter.setPen(pen(ink.accent, 1))
            painter.setBrush(faint(ink.accent, 0.3))
            painter.drawPolygon(QPolygonF([QPointF(x, y) for x, y in corners]))
            text = self.data.day_text if self.data.start_date else self.data.moment_text
            for moment, side in ((moments[0], LEFT), (moments[-1], RIGHT)):
                write(painter, dates, text(moment), ink.small, ink.quiet, side)


class Releases(PlanTable):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(document, parent)
        self.summary, self.plot = QLabel(wordWrap=True, textFormat=Qt.TextFormat.PlainText), ProgressPlot()
        self.summary.setToolTip(tr("An order counts from its first start until it is both finished and due."))
        beside = QWidget()
        beside.setFixedWidth(260)
        column = QVBoxLayout(beside)
        column.setContentsMargins(8, 4, 8, 2)
        column.addWidget(self.summary)
        column.addWidget(self.plot, 1)
        row = QHBoxLayout()
        row.addWidget(self.table, 1)
        row.addWidget(beside)
        self.column.addLayout(row, 1)

    def fill(self, data: PlanData) -> None:
        starts = data.first_start
        has_begun = np.zeros(len(data.orders), dtype=bool)
        has_begun[data.order[np.isin(data.state, ("done", "running"))]] = True
        waiting = np.flatnonzero(~has_begun & ~np.isnan(starts))
        columns = [name_column(tr("Order"), data.orders)]
        if any(data.products):
            columns.append(name_column(tr("Product"), data.products))
        columns += [
            # Translators: The title of a column: when to send each order to the shop floor.
            number_column(tr("Release on"), starts, data.clock_text),
            number_column(tr("Finishes"), data.completion, data.clock_text, data.order_is_late),
            number_column(tr("Due"), data.due, data.due_text),
            span_column(tr("Time in the shop"), np.fmax(data.completion, data.due) - starts, data),
            *own_columns(data),
        ]
        self.table.empty_text = tr("Every order has begun.")
        self.table.fill(columns, waiting[np.argsort(starts[waiting], kind="stable")])
        moments, counts = work_in_progress(data)
        mean, most = counts[:-1] @ np.diff(moments) / max(1, moments[-1] - moments[0]), counts.max()
        summary = tr(
            "Orders in progress: {average} on average, and {most} at most.",
            average=format_number(float(mean), ",.1f"),
            most=format_number(most),
        )
        self._show(data, summary)

    def empty(self) -> None:
        super().empty()
        self._show(None, "")

    def _show(self, data: PlanData | None, summary: str) -> None:
        self.summary.setText(summary)
        self.plot.data = data
        self.plot.update()
