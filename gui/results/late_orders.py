"""The open orders that miss their due date, worst first, and the customers to call."""

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QLabel, QPushButton, QWidget

from core.advice.told import Call, date_to_tell, reason_to_ring, with_told
from core.language import marked, tr, tr_as, tr_count
from core.model.time import number_text
from gui.charts.plan_data import PlanData
from gui.document import Document
from gui.results.plan_table import PlanTable, own_columns
from gui.results.table import Column, name_column, number_column, span_column

CALLS: dict[Call | None, str] = {
    # Translators: Why a customer must be called: they do not know that the order is late.
    "not_told": marked("Not told yet"),
    # Translators: Why a customer must be called: the order finishes later than the date that they were told.
    "later": marked("Later than told"),
    # Translators: Why a customer must be called: the order finishes before the date that they were told.
    "sooner": marked("Sooner than told"),
    None: "",
}


class LateOrders(PlanTable):
    advice_wanted = Signal()

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(document, parent)
        self.advise = QPushButton(tr("What can I do?"))
        self.advise.setToolTip(
            tr("Find the overtime, people, material or dates that would make late orders on time.")
        )
        self.summary = QLabel(textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        self.only_calls = QCheckBox(tr("Only customers to call"))
        # Translators: A button. The customers of the selected orders have been told the new date.
        self.mark = QPushButton(tr("Mark as told"))
        self.mark.setToolTip(
            tr("Record that the customers of the selected orders know the dates in this plan.")
        )
        self._tools = QWidget()
        row = QHBoxLayout(self._tools)
        row.setContentsMargins(6, 2, 6, 2)
        for widget in (self.advise, self.summary, self.only_calls, self.mark):
            row.addWidget(widget, widget is self.summary)
        self.column.insertWidget(0, self._tools)
        self.advise.clicked.connect(self.advice_wanted)
        self.mark.clicked.connect(self._mark_as_told)
        self.table.selectionModel().selectionChanged.connect(self._enable_buttons)
        self.only_calls.toggled.connect(self.lazy.request)
        document.solving_changed.connect(self._enable_buttons)
        document.undo_stack.indexChanged.connect(self._follow_told_dates)
        self._told = document.project.history.told

    def _follow_told_dates(self) -> None:
        if self._told != self.document.project.history.told:
            self._told = self.document.project.history.told
            self.lazy.request()

    def empty(self) -> None:
        self._tools.hide()
        super().empty()

    def fill(self, data: PlanData) -> None:
        is_late, calls = data.order_is_late & data.is_open, self._calls(data)
        must_call = np.array([call is not None for call in calls], dtype=bool)
        columns = [name_column(tr("Order") if data.shop else tr("Product"), data.orders)]
        for title, names in ((tr("Product"), data.products), (tr("Package"), data.packages)):
            if any(names):
                columns.append(name_column(title, names))
        columns += [
            # Translators: The title of a column of lengths of time.
            span_column(tr("Late by"), np.where(is_late, data.delay, np.nan), data, is_late),
            number_column(tr("Due"), data.due, data.due_text),
            number_column(tr("Finishes"), data.completion, data.moment_text),
            *self._told_columns(data, calls),
        ]
        weights = np.array([job.weight for job in data.shop.jobs] if data.shop else [], dtype=float)
        if (weights != 1).any():
            columns.append(number_column(tr("Weight"), weights, number_text))
        columns += own_columns(data)
        is_wanted = is_late | must_call
        is_filtered = self.only_calls.isChecked() and is_wanted.any()
        shown = np.flatnonzero(must_call if is_filtered else is_wanted)
        self.table.empty_text = tr("There is nobody to call.") if is_filtered else _none_late_sentence(data)
        self._tools.setVisible(bool(data.shop and is_wanted.any()))
        self.table.fill(columns, shown[np.argsort(-data.delay[shown], kind="stable")])
        self.summary.setText(_calls_sentence(int(must_call.sum())))
        self._enable_buttons()

    def _calls(self, data: PlanData) -> list[Call | None]:
        if (shop := data.shop) is None:
            return [None] * len(data.orders)
        told, is_planned = self.document.project.history.told, data.is_open & ~np.isnan(data.completion)
        return [
            reason_to_ring(shop, job, int(end), told.get(job.id)) if is_open else None
            for job, end, is_open in zip(
                shop.jobs, data.completion.tolist(), is_planned.tolist(), strict=True
            )
        ]

    def _told_columns(self, data: PlanData, calls: list[Call | None]) -> list[Column]:
        if not (told := self.document.project.history.told):
            return []
        dates = np.array([told.get(order) for order in data.orders], dtype=float)
        return [
            number_column(
                tr_as("the date that the customer was told", "Told"),
                dates,
                lambda date: data.due_text(date, with_year=False),
            ),
            name_column(tr("Reason to call"), [tr(CALLS[call]) for call in calls]),
        ]

    def _enable_buttons(self) -> None:
        data, is_idle = self.data, not self.document.is_solving
        self.advise.setEnabled(
            is_idle and data is not None and bool((data.order_is_late & data.is_open).any())
        )
        self.mark.setEnabled(is_idle and self.table.selectionModel().hasSelection())

    def _mark_as_told(self) -> None:
        data, document = self.data, self.document
        if data is not None and data.shop is not None:
            items = (self.table.items[index.row()] for index in self.table.selectionModel().selectedRows())
            dates = {data.orders[at]: date_to_tell(data.shop, int(data.completion[at])) for at in items}
            document.change(tr("Mark as told"), with_told(document.project, dates), document.planned_problem)


def _none_late_sentence(data: PlanData) -> str:
    if np.isnan(data.due).all():
        return tr("No order has a due date.") if data.shop else tr("No product has a due date.")
    return tr("Every order is on time.") if data.shop else tr("Every product is on time.")


def _calls_sentence(count: int) -> str:
    if not count:
        return tr("Every customer knows the date.")
    return tr_count("Call the customer of {count} order.", "Call the customers of {count} orders.", count)
