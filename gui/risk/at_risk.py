"""The tab At risk: the orders that may well be late once times vary."""

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QLabel

from core.io.risk_words import CHANCE, SURE_BY, chance_text, expectation_sentence, method_sentence
from core.language import tr
from core.model.arrays import Floats
from core.risk.outlook import Outlook
from gui.charts.plan_data import PlanData
from gui.document import Document
from gui.results.plan_table import PlanTable, own_columns
from gui.results.table import name_column, number_column
from gui.risk.watch import OutlookWatch


class AtRisk(PlanTable):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._watch = OutlookWatch.of(document)
        self.summary = QLabel(textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        self.every_order = QCheckBox(tr("Show every order"))
        top = QHBoxLayout()
        top.setContentsMargins(6, 2, 6, 2)
        top.addWidget(self.summary, 1)
        top.addWidget(self.every_order)
        self.column.insertLayout(0, top)
        self._watch.changed.connect(self.lazy.request)
        self.every_order.toggled.connect(self.lazy.request)

    def empty(self) -> None:
        super().empty()
        self.summary.clear()
        self.every_order.hide()

    def fill(self, data: PlanData) -> None:
        outlook = self._watch.outlook
        if outlook is None:
            self.empty()
            self.table.empty_text = self._why_there_is_none(data)
            return
        self.summary.setText(expectation_sentence(outlook) if outlook.has_due_dates else "")
        self.summary.setToolTip(method_sentence(outlook))
        self.every_order.show()
        chance, sure_by = (_by_order(data, outlook, field) for field in ("chance", "sure_by"))
        columns = [
            name_column(tr("Order"), data.orders),
            *([name_column(tr("Product"), data.products)] if any(data.products) else []),
            number_column(tr(CHANCE), chance, chance_text, chance < 0.5),
            number_column(tr("Due"), data.due, lambda due: data.due_text(due, with_year=False)),
            number_column(tr("Planned finish"), data.completion, data.clock_text, data.order_is_late),
            number_column(tr(SURE_BY), sure_by, data.clock_text),
            *own_columns(data),
        ]
        listed = outlook.by_risk if self.every_order.isChecked() else outlook.at_risk
        self.table.empty_text = (
            tr("Every order is on time at least 9 times in 10.")
            if outlook.has_due_dates
            else tr("No order has a due date.")
        )
        self.table.fill(columns, [data.order_index[order.order] for order in listed])

    def _why_there_is_none(self, data: PlanData) -> str:
        if self._watch.is_working:
            return (
                tr("Waiting for the plan…")
                if self.document.is_solving
                else tr("Trying the plan with varying times…")
            )
        if data.shop is not None and not data.shop.times_vary:
            return tr("Plan again to see which orders are at risk.")
        if self.document.result is not None and self.document.result.broken_rules:
            return tr("This plan breaks a rule, so there is no estimate.")
        return tr("The estimate could not be calculated. Help > Check this computer may tell why.")


def _by_order(data: PlanData, outlook: Outlook, field: str) -> Floats:
    orders = map(outlook.orders.get, data.orders)
    return np.array([order and getattr(order, field) for order in orders], dtype=float)
