"""The page of finished orders, planned against actual, and of spent pins and events."""

from collections.abc import Callable, Iterable
from typing import cast

import numpy as np
from msgspec.structs import replace
from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QPushButton,
    QSplitter,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from core.cells.values.ids import text_of
from core.io.time_words import TimeWords
from core.model import Fact, PastOrder, ShopProblem
from core.model.arrays import Floats
from core.model.pieces import piece_text
from core.model.time import number_text
from core.replan.account.ledger import is_mere_note
from core.replan.bringing_back import bring_back
from core.replan.history import SOURCES, lateness, outcome_text, past_orders, planned_completion, record_of
from gui.charts.lazy import LazyRefresh
from gui.document import Document
from gui.messages import show_notice
from gui.results.table import Column, ResultTable, name_column, number_column
from gui.risk.lessons import Lessons

SPENT_NAMES = {
    "pin": "Pin",
    "downtime": "Downtime",
    "overtime": "Overtime",
    "absence": "Absence",
    "receipt": "Receipt",
}


class HistoryPage(QWidget):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self._orders: list[PastOrder] = []
        self._chosen: PastOrder | None = None
        self.record = QLabel(textFormat=Qt.TextFormat.PlainText)
        self.filter = QLineEdit(placeholderText="Find an order, product or customer", clearButtonEnabled=True)
        self.bring_back = QPushButton("&Bring back")
        self.bring_back.setToolTip("For an order on hold, or one that is not finished after all.")
        self.lessons = Lessons(document)
        self.orders, self.operations, self.spent = ResultTable(), ResultTable(), ResultTable()
        self.orders.empty_text = "Orders come here once they are finished, or are put on hold."
        self.operations.empty_text = "Choose an order to see its operations, planned against actual."
        self.spent.empty_text = "Pins, downtime and overtime come here once they are past."
        self._arrange()
        self.lazy = LazyRefresh(self, self._refresh, document.problem_changed, document.result_changed)
        self.filter.textChanged.connect(self.lazy.request)
        self.orders.item_picked.connect(lambda item: self._show_order(self._orders[item]))
        self.bring_back.clicked.connect(self._bring_back)
        self.setFocusProxy(self.orders)

    def _arrange(self) -> None:
        font = self.record.font()
        font.setBold(True)
        self.record.setFont(font)
        self.filter.setMinimumWidth(260)
        top = QHBoxLayout()
        top.setContentsMargins(10, 6, 6, 6)
        top.setSpacing(6)
        top.addWidget(self.record, 1)
        top.addWidget(self.filter)
        top.addWidget(self.bring_back)
        below = QTabWidget(documentMode=True)
        below.addTab(self.operations, "The order's operations")
        below.addTab(self.spent, "Spent pins and events")
        parts = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        parts.addWidget(self.orders)
        parts.addWidget(below)
        parts.setSizes([420, 200])
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.lessons)
        column.addLayout(top)
        column.addWidget(parts, 1)

    @property
    def _words(self) -> TimeWords:
        problem = self._document.problem
        assert isinstance(problem, ShopProblem)
        return TimeWords(problem.time_unit, problem.start)

    def _refresh(self) -> None:
        project, wanted, words = self._document.project, self.filter.text().casefold().strip(), self._words
        every = list(reversed(project.history.orders)) if self._document.issues else past_orders(project)
        orders = self._orders = [order for order in every if wanted in _searched_text(order)]
        self.record.setText(record_of(orders).text if orders else "")
        late = _floats(map(lateness, orders))
        planned, actual = (
            _floats(map(planned_completion, orders)),
            _floats(order.completion for order in orders),
        )
        length = words.column_text(late)
        own = dict.fromkeys(title for order in orders for title in order.job.extra)
        columns = [
            name_column("Order", [order.job.id for order in orders]),
            name_column("Product", [order.job.product or "" for order in orders]),
            number_column("Quantity", _floats(order.job.quantity for order in orders), number_text),
            number_column("Due", _floats(order.job.due for order in orders), words.due_text),
            number_column("First planned", planned, words.clock_text),
            number_column("Finished", actual, words.clock_text),
            number_column("Against plan", actual - planned, _shift_text(words, actual - planned)),
            Column("Outcome", lambda item: outcome_text(orders[item], length), lambda: late, alarms=late > 0),
            name_column(
                "Source", ["" if each.completion is None else SOURCES[each.assumed] for each in orders]
            ),
            *(
                name_column(title, [text_of(order.job.extra.get(title, "")) for order in orders])
                for title in own
            ),
        ]
        self.orders.fill(columns, np.arange(len(orders)))
        item = orders.index(self._chosen) if self._chosen in orders else None
        self.orders.choose(item)
        self._show_order(None if item is None else orders[item])
        self._list_spent()
        self.lessons.refresh()

    def _show_order(self, order: PastOrder | None) -> None:
        self._chosen, words = order, self._words
        self.bring_back.setEnabled(
            order in self._document.project.history.orders and not self._document.issues
        )
        facts = sorted(_runs_of(order), key=lambda fact: fact.start) if order else []
        by_key = {placed.key: placed for placed in order.planned} if order else {}
        problem = cast(ShopProblem, self._document.problem)
        titles = {each.id: each.title for each in problem.operations_of(order.job)} if order else {}
        names = [(titles.get(fact.operation, fact.operation), fact.lot) for fact in facts]
        planned = [by_key.get(fact.key) for fact in facts]
        ends, planned_ends = (
            _floats(fact.end for fact in facts),
            _floats(each.end if each else None for each in planned),
        )
        columns = [
            name_column("Operation", [f"{name}, {piece_text(lot)}" if lot else name for name, lot in names]),
            name_column("Planned on", [each.machine if each else "" for each in planned]),
            name_column("Ran on", [f"{f.machine} with {f.with_}" if f.with_ else f.machine for f in facts]),
            number_column(
                "Planned start", _floats(each.start if each else None for each in planned), words.clock_text
            ),
            number_column("Started", _floats(fact.start for fact in facts), words.clock_text),
            number_column("Planned end", planned_ends, words.clock_text),
            number_column("Ended", ends, words.clock_text),
            number_column("Against plan", ends - planned_ends, _shift_text(words, ends - planned_ends)),
            name_column("Source", [SOURCES[fact.assumed] for fact in facts]),
            number_column("Made in this run", _floats(fact.quantity for fact in facts), number_text),
            number_column("Scrapped", _floats(fact.scrapped or None for fact in facts), number_text),
        ]
        self.operations.fill(columns, np.arange(len(facts)))

    def _list_spent(self) -> None:
        spent, words = self._document.project.history.spent[::-1], self._words
        columns = [
            name_column("What", [SPENT_NAMES[each.kind] for each in spent]),
            name_column("Of", [each.subject for each in spent]),
            number_column("From", _floats(each.begin for each in spent), words.moment_text),
            number_column("To", _floats(each.end for each in spent), words.moment_text),
            name_column("Details", [each.detail for each in spent]),
        ]
        self.spent.fill(columns, np.arange(len(spent)))

    def _bring_back(self) -> None:
        project = self._document.project
        if self._chosen is None or not isinstance(project.problem, ShopProblem):
            return
        name = self._chosen.job.id
        problem, history = bring_back(project.problem, project.history, [name])
        if problem is project.problem:
            lines = [
                "There is an order of that name, or its product, routing or machines are no longer there."
            ]
            show_notice(self, f"'{name}' cannot be brought back.", lines)
            return
        self._document.change(
            "Bring back", replace(project, problem=problem, history=history), self._document.planned_problem
        )
        if self._chosen is not None and self._chosen.completion is not None:
            lines = ["To say what is left of it, choose Replan > Type or paste progress, and find it there."]
            show_notice(self, f"'{name}' is among the orders again.", lines)


def _runs_of(order: PastOrder) -> list[Fact]:
    return [*order.facts, *(run for run in order.part_runs if not is_mere_note(run))]


def _floats(values: Iterable[float | None]) -> Floats:
    return np.array(list(values), dtype=float)


def _shift_text(words: TimeWords, column: Floats) -> Callable[[float], str]:
    length = words.column_text(column)
    return lambda seconds: (
        f"{length(abs(seconds))} {'later' if seconds > 0 else 'earlier'}" if seconds else "As planned"
    )


def _searched_text(order: PastOrder) -> str:
    job = order.job
    return "\n".join([job.id, job.product or "", *map(text_of, job.extra.values())]).casefold()
