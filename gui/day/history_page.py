"""The page of finished orders, planned against actual, and of past pins and events."""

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
from core.daily.progress_changes import machine_text
from core.io.time_words import TimeWords
from core.language import joined, marked, tr, tr_as
from core.model import Fact, PastOrder, ShopProblem
from core.model.arrays import Floats
from core.model.pieces import piece_text
from core.model.time import number_text
from core.replan.account.ledger import is_mere_note
from core.replan.bringing_back import bring_back
from core.replan.expired_events import detail_text
from core.replan.history import SOURCES, lateness, outcome_text, past_orders, planned_completion, record_of
from gui.charts.lazy import LazyRefresh
from gui.document import Document
from gui.messages import show_notice
from gui.results.table import Column, ResultTable, name_column, number_column
from gui.risk.lessons import Lessons

SPENT_NAMES = {
    "pin": marked("Pin"),
    "downtime": marked("Downtime"),
    "overtime": marked("Overtime"),
    "absence": marked("Absence"),
    "receipt": marked("Receipt"),
}


class HistoryPage(QWidget):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self._orders: list[PastOrder] = []
        self._chosen: PastOrder | None = None
        self.record = QLabel(textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        self.filter = QLineEdit(
            placeholderText=tr("Find an order, product or customer"), clearButtonEnabled=True
        )
        self.bring_back = QPushButton(tr("&Bring back"))
        self.bring_back.setToolTip(tr("For an order on hold, or one that is not finished after all."))
        self.lessons = Lessons(document)
        self.orders, self.operations, self.spent = ResultTable(), ResultTable(), ResultTable()
        self.orders.empty_text = tr("Orders come here once they are finished, or are put on hold.")
        self.operations.empty_text = tr("Choose an order to compare its planned and actual times.")
        self.spent.empty_text = tr("Pins, downtime and overtime come here once they are past.")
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
        self.filter.setMinimumWidth(self.fontMetrics().horizontalAdvance(self.filter.placeholderText()) + 50)
        top = QHBoxLayout()
        top.setContentsMargins(10, 6, 6, 6)
        top.setSpacing(6)
        top.addWidget(self.record, 1)
        top.addWidget(self.filter)
        top.addWidget(self.bring_back)
        below = QTabWidget(documentMode=True)
        below.addTab(self.operations, tr("The order's operations"))
        below.addTab(self.spent, tr("Past pins and events"))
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
            name_column(tr("Order"), [order.job.id for order in orders]),
            name_column(tr("Product"), [order.job.product or "" for order in orders]),
            number_column(tr("Quantity"), _floats(order.job.quantity for order in orders), number_text),
            number_column(tr("Due"), _floats(order.job.due for order in orders), words.due_text),
            number_column(
                tr_as("column: an order's end in the first plan", "First planned"), planned, words.clock_text
            ),
            number_column(tr_as("column: when it was finished", "Finished"), actual, words.clock_text),
            number_column(tr("Difference"), actual - planned, _shift_text(words, actual - planned)),
            Column(
                tr("Outcome"), lambda item: outcome_text(orders[item], length), lambda: late, alarms=late > 0
            ),
            name_column(
                tr_as("column: whether it was reported or assumed", "Source"),
                ["" if each.completion is None else tr(SOURCES[each.assumed]) for each in orders],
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
            name_column(
                tr("Operation"), [joined([name, piece_text(lot)]) if lot else name for name, lot in names]
            ),
            name_column(
                tr_as("column: a machine", "Planned on"), [each.machine if each else "" for each in planned]
            ),
            name_column(tr_as("column: a machine", "Ran on"), [*map(machine_text, facts)]),
            number_column(
                tr("Planned start"),
                _floats(each.start if each else None for each in planned),
                words.clock_text,
            ),
            number_column(
                tr_as("column: when it began", "Started"),
                _floats(fact.start for fact in facts),
                words.clock_text,
            ),
            number_column(tr("Planned end"), planned_ends, words.clock_text),
            number_column(tr_as("column: when it ended", "Ended"), ends, words.clock_text),
            number_column(tr("Difference"), ends - planned_ends, _shift_text(words, ends - planned_ends)),
            name_column(
                tr_as("column: whether it was reported or assumed", "Source"),
                [tr(SOURCES[fact.assumed]) for fact in facts],
            ),
            number_column(tr("Made in this run"), _floats(fact.quantity for fact in facts), number_text),
            number_column(tr("Scrap"), _floats(fact.scrapped or None for fact in facts), number_text),
        ]
        self.operations.fill(columns, np.arange(len(facts)))

    def _list_spent(self) -> None:
        spent, words = self._document.project.history.spent[::-1], self._words
        columns = [
            name_column(
                tr_as("column: a pin, downtime, an absence and so on", "Kind"),
                [tr(SPENT_NAMES[each.kind]) for each in spent],
            ),
            name_column(
                tr_as("column: the order, machine, person or material", "Applies to"),
                [each.subject for each in spent],
            ),
            number_column(tr_as("time", "From"), _floats(each.begin for each in spent), words.moment_text),
            number_column(tr_as("time", "To"), _floats(each.end for each in spent), words.moment_text),
            name_column(tr("Details"), [*map(detail_text, spent)]),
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
                tr("Another order has that name, or its product, routing or machines have been deleted.")
            ]
            show_notice(self, tr("'{order}' cannot be brought back.", order=name), lines)
            return
        self._document.change(
            tr("Bring back"),
            replace(project, problem=problem, history=history),
            self._document.planned_problem,
        )
        if self._chosen is not None and self._chosen.completion is not None:
            lines = [
                tr("To say what is left of it, choose Replan > Type or paste progress, and find it there.")
            ]
            show_notice(self, tr("'{order}' is among the orders again.", order=name), lines)


def _runs_of(order: PastOrder) -> list[Fact]:
    return [*order.facts, *(run for run in order.part_runs if not is_mere_note(run))]


def _floats(values: Iterable[float | None]) -> Floats:
    return np.array(list(values), dtype=float)


def _shift_text(words: TimeWords, column: Floats) -> Callable[[float], str]:
    length = words.column_text(column)

    def text(seconds: float) -> str:
        if seconds > 0:
            return tr("{duration} later", duration=length(seconds))
        return tr("{duration} earlier", duration=length(-seconds)) if seconds else tr("As planned")

    return text


def _searched_text(order: PastOrder) -> str:
    job = order.job
    return "\n".join([job.id, job.product or "", *map(text_of, job.extra.values())]).casefold()
