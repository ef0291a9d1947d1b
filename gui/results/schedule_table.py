"""Every operation of the plan that is still to be done."""

from functools import partial

import numpy as np
from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QLabel, QLineEdit, QWidget

from core.language import format_number, joined, tr, tr_as, tr_count
from core.model.arrays import Floats
from core.model.pieces import lot_of, part_of
from core.model.time import DAY, number_text
from gui.charts.facts.own_columns import matching
from gui.charts.facts.state_words import state_text
from gui.charts.plan_data import PlanData
from gui.document import Document
from gui.find_key import FindKey
from gui.results.plan_table import PlanTable, own_columns
from gui.results.table import Column, name_column, number_column, span_column

LONGEST_PLAN_WITHOUT_YEARS = 300 * DAY  # Leaving the year out makes room for the lateness.


class ScheduleTable(PlanTable):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(document, parent)
        hint = tr("Filter by order, machine or any column")
        self.filter = QLineEdit(placeholderText=hint, clearButtonEnabled=True)
        self.filter.setFixedWidth(self.fontMetrics().horizontalAdvance(hint) + 40)
        FindKey(self, self.filter)
        self.filter.textChanged.connect(self.lazy.request)
        self.count = QLabel()
        self.with_done = QCheckBox(tr("Show finished work too"))
        self.with_done.toggled.connect(self.lazy.request)
        head = QHBoxLayout()
        head.setContentsMargins(6, 3, 8, 3)
        head.setSpacing(8)
        head.addWidget(self.filter)
        head.addWidget(self.count, 1)
        head.addWidget(self.with_done)
        self.column.insertLayout(0, head)

    def fill(self, data: PlanData) -> None:
        bars = np.lexsort((data.machine, data.start))
        is_done = data.state == "done"
        self.with_done.setVisible(bool(is_done.any()))
        if not self.with_done.isChecked():
            bars = bars[~is_done[bars]]
        total = len(bars)
        if text := self.filter.text().strip().casefold():
            bars = bars[matching(data, text)[bars]]
        self.count.setText(_count_label(data, total, len(bars) if text else None))
        nothing = tr("All the work is done.") if is_done.any() else tr("The plan makes nothing.")
        self.table.empty_text = tr("Nothing matches the filter.") if text else nothing
        self.table.fill(_columns(data), bars)

    def empty(self) -> None:
        self.count.clear()
        self.with_done.hide()
        super().empty()

    def item_of(self, data: PlanData, job: str, operation: str | None) -> int | None:
        route = data.route(data.order_index.get(job, -1))
        bar = data.find(job, operation, self.document.selected_lot)
        return route[0] if bar is None and route else bar

    def select(self, data: PlanData, item: int) -> None:
        self.document.select(*data.key(item))


def _count_label(data: PlanData, total: int, matches: int | None) -> str:
    """`matches` is None without a filter."""
    if matches is None:
        if data.shop is None:
            return tr_count("{count} run", "{count} runs", total)
        return tr_count("{count} operation", "{count} operations", total)
    number = format_number(matches)
    if data.shop is None:
        return tr_count("{number} of {count} run", "{number} of {count} runs", total, number=number)
    return tr_count("{number} of {count} operation", "{number} of {count} operations", total, number=number)


def _columns(data: PlanData) -> list[Column]:
    order, is_shop = data.order, data.shop is not None
    has_years = data.finish - data.now >= LONGEST_PLAN_WITHOUT_YEARS
    when = data.moment_text if has_years else data.clock_text
    columns = [
        *_what(data),
        number_column(tr("Starts"), data.start, when),
        number_column(tr("Ends"), data.end, when),
    ]
    late_by = np.where(data.is_late, data.delay[order] if is_shop else data.end - data.due[order], np.nan)
    changeover = np.where((data.changeover > 0) & data.is_head, data.changeover, np.nan)
    lengths = (late_by, data.work, changeover)
    if not np.isnan(data.due).all():
        columns.append(span_column(tr("Late by"), late_by, data, data.is_late, beside=lengths))
        columns.append(number_column(tr("Due"), data.due[order], partial(data.due_text, with_year=has_years)))
    columns += [
        span_column(tr("Work"), data.work, data, beside=lengths),
        span_column(tr("Changeover"), changeover, data, beside=lengths),
    ]
    if (data.state != "").any() or data.is_pinned.any():
        states = np.where((data.state == "") & data.is_pinned, "pinned", data.known_state)
        keys = -np.unique(states, return_inverse=True)[1]
        columns.append(Column(tr("State"), lambda bar: state_text(states[bar]), lambda: keys))
    return columns + own_columns(data, order)


def _what(data: PlanData) -> list[Column]:
    """Only what the shop uses."""
    if data.shop is None:
        return [
            name_column(tr("Product"), data.orders, data.order),
            number_column(
                tr("Quantity"), np.array([run.quantity for run in data.runs], dtype=float), number_text
            ),
            name_column(tr("Line"), data.machines, data.machine),
        ]
    columns = [name_column(tr("Order"), data.orders, data.order)]
    quantities = np.array([job.quantity for job in data.shop.jobs], dtype=float)[data.order]
    for title, number_of in ((tr("Lot"), lot_of), (tr("Part"), part_of)) if any(data.lots) else ():
        if any(numbers := list(map(number_of, data.lots))):
            columns.append(number_column(title, np.array(numbers, dtype=float), number_text))
    has_loss = any(each.yield_ != 1 for owner in data.shop.routing_owners for each in owner.operations)
    if any(data.lots) or data.shop.progress or has_loss:  # A step may be for more or less than its order.
        quantities = np.array([step.quantity if step else None for step in data.steps], dtype=float)
    if any(data.products):
        columns.append(name_column(tr("Product"), data.products, data.order))
    if (quantities != 1).any():
        columns.append(number_column(tr("Quantity"), quantities, number_text))
    if has_loss:
        taken = np.array([step.starts_with if step else None for step in data.steps], dtype=float)
        # Translators: The title of a column: the quantity that goes into an operation, some of which is lost.
        columns.append(number_column(tr("Goes in"), taken, number_text))
    columns += [
        name_column(tr("Operation"), data.operation_titles),
        name_column(tr("Machine"), data.machines, data.machine),
    ]
    if any(data.people):
        columns.append(
            name_column(tr_as("before the person or tool that does the work", "With"), data.people)
        )
    if data.rules.has_tools:
        columns.append(
            name_column(tr("Tool"), [joined(data.rules.tools(bar)) for bar in range(len(data.order))])
        )
    if any(machine.batch_capacity for machine in data.shop.machines):
        columns.append(number_column(tr("Batch"), _batch_numbers(data), number_text))
    return columns


def _batch_numbers(data: PlanData) -> Floats:
    """Each machine counts its own, from 1."""
    numbers = np.full(len(data.order), np.nan)
    for machine, bars in zip(data.shop.machines if data.shop else (), data.on_machine, strict=False):
        if machine.batch_capacity:
            numbers[bars] = np.cumsum(data.is_head[bars])
    return numbers
