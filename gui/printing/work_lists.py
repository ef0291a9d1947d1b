"""A work list for each machine, each starting on a page of its own. Long names wrap; none is cut."""

from collections.abc import Collection, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QFontMetricsF, QPainter

from core.model.time import number_text
from gui.charts.drawing.ink import Ink, pen
from gui.charts.plan_data import PlanData
from gui.printing.page import Page, Printout, warning_for
from gui.wording import count_text

CELL_PAD, ROW_PAD = 5, 4
TICK_WIDTH = 44
WRAPPED = (
    int(Qt.AlignmentFlag.AlignVCenter) | int(Qt.TextFlag.TextWordWrap) | int(Qt.TextFlag.TextWrapAnywhere)
)


class Row(NamedTuple):
    cells: list[str]
    height: float


def work_list_printout(
    data: PlanData, is_stale: bool = False, machines: Collection[str] | None = None
) -> Printout:
    chosen = [index for index, name in enumerate(data.machines) if machines is None or name in machines]
    name = f"{data.problem.name or 'Plan'} work lists"
    return Printout(name, warning_for(data, is_stale), partial(_pages, data, chosen))


def work_list(data: PlanData, machine: int) -> list[dict[str, str]]:
    """What is still to do on a machine, in order."""
    return [_entry(data, bar) for bar in data.on_machine[machine].tolist() if data.state[bar] != "done"]


def _entry(data: PlanData, bar: int) -> dict[str, str]:
    order = data.order[bar]
    job = data.shop.jobs[order] if data.shop else None
    changeover_begins = data.clock_text(data.setup_start[bar], data.start[bar])
    changeover = f"{data.span_text(data.changeover[bar])} from {changeover_begins}"
    return {
        "Start": data.clock_text(data.start[bar]),
        "End": data.clock_text(data.end[bar], data.start[bar]),
        "Order": data.orders[order] if job else "",
        "Product": data.products[order] if job else data.orders[order],
        "Operation": data.operations[bar] if job else "",
        "Quantity": (number_text(job.quantity) if job.product or job.quantity != 1 else "")
        if job
        else data.operations[bar],
        "Changeover first": changeover if data.changeover[bar] else "",
        "Work": data.span_text(data.work[bar]),
        "Due": "" if np.isnan(data.due[order]) else data.clock_text(data.due[order]),
        "Note": ", ".join(["late"] * bool(data.is_late[bar]) + ["running"] * (data.state[bar] == "running")),
    }


def _pages(data: PlanData, machines: list[int], body: QRectF, ink: Ink) -> list[Page]:
    pages = []
    for machine in machines:
        entries = work_list(data, machine)
        titles = [
            title for title in (entries[0] if entries else ()) if any(entry[title] for entry in entries)
        ]
        widths = _widths(
            [titles, *([entry[t] for t in titles] for entry in entries)], body.width() - TICK_WIDTH, ink
        )
        head = _row(titles, widths, ink)
        parts = list(
            _split([_row([e[t] for t in titles], widths, ink) for e in entries], body.height() - head.height)
        )
        about = [data.problem.name, count_text(len(entries), "operation" if data.shop else "run")]
        for number, rows in enumerate(parts, 1):
            subtitle = " · ".join(
                filter(None, [*about, f"sheet {number} of {len(parts)}" * (len(parts) > 1)])
            )
            pages.append(
                Page(
                    f"Work list: {data.machines[machine]}", subtitle, partial(_paint, head, rows, widths, ink)
                )
            )
    return pages or [Page("Work list", "There is no work to do.", lambda painter, body: None)]


def _widths(lines: list[list[str]], room: float, ink: Ink) -> list[float]:
    """Spare room is shared out. Where there is too little, the widest columns give way."""
    wanted = [
        max(ink.bold.width(title), *map(ink.normal.width, cells)) + 2 * CELL_PAD + 1
        for title, *cells in zip(*lines, strict=True)
    ]
    if sum(wanted) <= room:
        return [width + (room - sum(wanted)) / len(wanted) for width in wanted]
    rising = sorted(wanted)
    cap = max((room - sum(rising[:count])) / (len(rising) - count) for count in range(len(rising)))
    return [min(width, cap) for width in wanted]


def _row(cells: list[str], widths: list[float], ink: Ink) -> Row:
    heights = [
        QFontMetricsF(ink.normal.font)
        .boundingRect(QRectF(0, 0, width - 2 * CELL_PAD, 0), WRAPPED, cell)
        .height()
        for cell, width in zip(cells, widths, strict=True)
        if ink.normal.width(cell) > width - 2 * CELL_PAD or "\n" in cell
    ]
    return Row(cells, round(max([ink.normal.height, *heights])) + 2 * ROW_PAD)


def _split(rows: list[Row], room: float) -> Iterator[list[Row]]:
    part: list[Row] = []
    for row in rows:
        if part and sum(each.height for each in part) + row.height > room:
            yield part
            part = []
        part.append(row)
    if part:
        yield part


def _paint(
    head: Row, rows: list[Row], widths: list[float], ink: Ink, painter: QPainter, body: QRectF
) -> None:
    top = body.top()
    painter.fillRect(QRectF(body.left(), top, body.width(), head.height), ink.grid)
    for row in (head, *rows):
        painter.setFont((ink.bold if row is head else ink.normal).font)
        painter.setPen(pen(ink.text, 0.8))
        left = body.left()
        for cell, width in zip(row.cells, widths, strict=True):
            painter.drawText(QRectF(left + CELL_PAD, top, width - 2 * CELL_PAD, row.height), WRAPPED, cell)
            left += width
        if row is head:
            painter.drawText(QRectF(left + CELL_PAD, top, TICK_WIDTH, row.height), WRAPPED, "Done")
        else:
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRect(QRectF(left + 14, top + row.height / 2 - 5, 10, 10))
        top += row.height
        painter.fillRect(QRectF(body.left(), top - 0.5, body.width(), 0.5), ink.line)
