"""The open orders that miss their due date, worst first, and the customers to ring."""

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QLabel, QPushButton, QSizePolicy, QWidget

from core.advice.told import Call, date_to_tell, reason_to_ring, with_told
from core.model.time import number_text
from gui.charts.plan_data import PlanData
from gui.document import Document
from gui.results.plan_table import PlanTable, own_columns
from gui.results.table import Column, name_column, number_column, span_column

CALLS: dict[Call | None, str] = {
    "not_told": "Not told yet",
    "later": "Later than told",
    "sooner": "Sooner than told",
    None: "",
}


class LateOrders(PlanTable):
    advice_wanted = Signal()

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(document, parent)
        self.advise = QPushButton("What can I do?")
        self.advise.setToolTip("Find the overtime, people, material or dates that would save late orders.")
        self.summary = QLabel(textFormat=Qt.TextFormat.PlainText)
        self.summary.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.only_calls, self.mark = QCheckBox("Only whom to ring"), QPushButton("Mark as told")
        self.mark.setToolTip("Remember that the selected orders' customers know the day in this plan.")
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
        noun = "order" if data.shop else "product"
        is_late, calls = data.order_is_late & data.is_open, self._calls(data)
        must_ring = np.array([call is not None for call in calls], dtype=bool)
        columns = [name_column(noun.capitalize(), data.orders)]
        for title, names in (("Product", data.products), ("Package", data.packages)):
            if any(names):
                columns.append(name_column(title, names))
        columns += [
            span_column("Late by", np.where(is_late, data.delay, np.nan), data, is_late),
            number_column("Due", data.due, data.due_text),
            number_column("Finishes", data.completion, data.moment_text),
            *self._told_columns(data, calls),
        ]
        weights = np.array([job.weight for job in data.shop.jobs] if data.shop else [], dtype=float)
        if (weights != 1).any():
            columns.append(number_column("Weight", weights, number_text))
        columns += own_columns(data)
        is_wanted = is_late | must_ring
        is_filtered = self.only_calls.isChecked() and is_wanted.any()
        listed = np.flatnonzero(must_ring if is_filtered else is_wanted)
        has_dates = not np.isnan(data.due).all()
        none_late = f"Every {noun} is on time." if has_dates else f"No {noun} has a due date."
        self.table.empty_text = "There is nobody to ring." if is_filtered else none_late
        self._tools.setVisible(bool(data.shop and is_wanted.any()))
        self.table.fill(columns, listed[np.argsort(-data.delay[listed], kind="stable")])
        self.summary.setText(_calls_sentence(int(must_ring.sum())))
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
            number_column("Told", dates, lambda date: data.due_text(date, with_year=False)),
            name_column("Ring", [CALLS[call] for call in calls]),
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
            document.change("Mark as told", with_told(document.project, dates), document.planned_problem)


def _calls_sentence(count: int) -> str:
    if count == 1:
        return "Ring the customer of 1 order."
    return f"Ring the customers of {count:,} orders." if count else "Every customer knows the date."
