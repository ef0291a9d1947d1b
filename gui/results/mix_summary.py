"""What a product mix makes and earns, and how it uses each budget."""

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QWidget

from core.language import format_number, joined, marked, tr, tr_as
from core.model import MixProblem
from core.model.arrays import Floats
from core.model.time import number_text
from gui.charts.plan_data import PlanData
from gui.document import Document
from gui.results.budgets import binding_budgets, budget_uses, budget_verdict
from gui.results.plan_table import PlanTable
from gui.results.share_bar import WIDTH, ShareBar
from gui.results.table import name_column, number_column
from gui.wording import percent_text

BUDGET_NAMES = {"labour": marked("Labour (h)"), "material": marked("Material"), "capital": marked("Capital")}


class MixQuantities(PlanTable):
    def fill(self, data: PlanData) -> None:
        def total(field: str) -> Floats:
            return np.bincount(
                data.order, [getattr(run, field) for run in data.runs], len(data.orders)
            ).astype(float)

        units, late = total("quantity"), total("late_units")
        lines = [
            joined(dict.fromkeys(run.line for run in data.runs if run.product == product))
            for product in data.orders
        ]
        columns = [
            name_column(tr("Product"), data.orders),
            # Translators: The title of a column of production lines.
            name_column(tr("Made on"), lines),
            number_column(tr_as("pieces made", "Units"), units, number_text),
            number_column(tr("Late units"), np.where(late > 0, late, np.nan), number_text, late > 0),
            number_column(tr("Profit"), np.where(units > 0, total("profit"), np.nan), _amount),
            number_column(tr("Satisfaction"), np.where(units > 0, total("points"), np.nan), _amount),
        ]
        self.table.fill(columns, np.argsort(-units, kind="stable"))


class MixBudgets(PlanTable):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(document, parent)
        self.verdict = QLabel(textFormat=Qt.TextFormat.PlainText, wordWrap=True, margin=5)
        self.column.insertWidget(0, self.verdict)
        self.table.setItemDelegateForColumn(1, ShareBar(self.table, self._shares))

    def fill(self, data: PlanData) -> None:
        problem = data.problem
        assert isinstance(problem, MixProblem)
        uses, binding = budget_uses(problem, data.runs), binding_budgets(problem, data.runs)
        used, limit = np.array([use.used for use in uses]), np.array([use.limit for use in uses], dtype=float)
        self._share = np.divide(used, limit, out=np.ones(len(uses)), where=limit != 0)
        binds = np.array([use.name in binding for use in uses])
        columns = [
            name_column(tr("Budget"), [tr(BUDGET_NAMES[use.name]) for use in uses]),
            number_column(tr("Share used"), self._share, lambda share: percent_text(share, 1), binds),
            number_column(tr_as("of a budget", "Used"), used, _amount),
            number_column(tr("Limit"), limit, _amount),
            *(
                number_column(line, np.array([use.by_line[line] for use in uses]), _amount)
                for line in data.machines
            ),
        ]
        self.table.fill(columns, range(len(uses)))
        self.table.setColumnWidth(1, max(WIDTH, self.table.columnWidth(1)))
        self.verdict.setText(budget_verdict(problem, data.runs))

    def empty(self) -> None:
        super().empty()
        self.verdict.clear()

    def item_of(self, data: PlanData, job: str, operation: str | None) -> None:
        """A budget is no product, so it is not tied to the selection."""

    def select(self, data: PlanData, item: int) -> None:
        """The selection stays."""

    def _shares(self, budget: int) -> tuple[float, float]:
        return self._share[budget], 0


def _amount(value: float) -> str:
    return format_number(value, ",.1f")
