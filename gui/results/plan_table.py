"""A table of the document's plan, tied to its selection."""

from PySide6.QtWidgets import QVBoxLayout, QWidget

from core.language import marked, tr
from core.model.arrays import Ints
from gui.charts.facts.own_columns import order_column, order_titles
from gui.charts.lazy import LazyRefresh
from gui.charts.plan_data import PlanData, plan_data
from gui.document import Document
from gui.results.table import Column, ResultTable, name_column

NO_PLAN = marked("No plan yet.")


def own_columns(data: PlanData, of_item: Ints | None = None) -> list[Column]:
    """The planner's own columns of the order list. `of_item` gives each item's order."""
    if data.shop is None:
        return []
    return [name_column(title, order_column(data, title), of_item) for title in order_titles(data)]


class PlanTable(QWidget):
    """Subclasses fill the table. Its items are orders unless they say otherwise."""

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.document = document
        self.data: PlanData | None = None
        self.table = ResultTable()
        self.column = QVBoxLayout(self)
        self.column.setContentsMargins(0, 0, 0, 0)
        self.column.setSpacing(0)
        self.column.addWidget(self.table, 1)
        self.lazy = LazyRefresh(self, self._refresh, document.result_changed)
        self.table.item_picked.connect(self._picked)
        document.selection_changed.connect(self._follow_selection)

    @property
    def is_empty(self) -> bool:
        """Whether it shows nothing but one line of text."""
        above = (self.column.itemAt(at) for at in range(self.column.count()))
        return not len(self.table.items) and sum(not each.isEmpty() for each in above if each) == 1

    def fill(self, data: PlanData) -> None:
        raise NotImplementedError

    def empty(self) -> None:
        self.table.empty_text = tr(NO_PLAN)
        self.table.fill([], [])

    def item_of(self, data: PlanData, job: str, operation: str | None) -> int | None:
        return data.order_index.get(job)

    def select(self, data: PlanData, item: int) -> None:
        self.document.select(data.orders[item])

    def _refresh(self) -> None:
        self.data = plan_data(self.document.planned_problem, self.document.result)
        if self.data is None:
            self.empty()
        else:
            self.fill(self.data)
        self.table.choose(self._selected_item(), scroll=False)

    def _selected_item(self) -> int | None:
        selected = self.document.selected
        return None if self.data is None or selected is None else self.item_of(self.data, *selected)

    def _picked(self, item: int) -> None:
        if self.data is not None:
            self.select(self.data, item)

    def _follow_selection(self) -> None:
        self.table.choose(self._selected_item())
