"""What a product mix makes and earns, and how it uses each budget."""

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QSplitter, QVBoxLayout, QWidget

from core.model import MixProblem
from core.model.time import number_text
from core.solvers.instance import Floats
from gui.charts.plan_data import PlanData
from gui.document import Document
from gui.results.budgets import binding_budgets, budget_uses, budget_verdict
from gui.results.plan_table import PlanTable
from gui.results.share_bar import ShareBar
from gui.results.table import ResultTable, name_column, number_column

BUDGET_NAMES = {"labour": "Labour (h)", "material": "Material", "capital": "Capital"}
SHARE_WIDTH = 130


class MixSummary(PlanTable):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(document, parent)
        self.verdict = QLabel(textFormat=Qt.TextFormat.PlainText, wordWrap=True, margin=5)
        self.budgets = ResultTable()
        self.budgets.setItemDelegateForColumn(1, ShareBar(self.budgets, self._shares))
        right = QWidget()
        layout = QVBoxLayout(right)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.budgets, 1)
        layout.addWidget(self.verdict)
        splitter = QSplitter(childrenCollapsible=False)
        splitter.addWidget(self.table)
        splitter.addWidget(right)
        splitter.setSizes([420, 580])
        self.column.addWidget(splitter, 1)

    def fill(self, data: PlanData) -> None:
        if not isinstance(data.problem, MixProblem):
            self.empty()
            return
        self._fill_products(data)
        self._fill_budgets(data.problem, data)
        self.verdict.setText(budget_verdict(data.problem, data.runs))

    def empty(self) -> None:
        super().empty()
        self.budgets.fill([], [])
        self.verdict.clear()

    def _fill_products(self, data: PlanData) -> None:
        def total(field: str) -> Floats:
            return np.bincount(data.order, [getattr(run, field) for run in data.runs], len(data.orders)) * 1.0

        units, late = total("quantity"), total("late_units")
        columns = [
            name_column("Product", data.orders),
            number_column("Units", units, number_text),
            number_column("Late", np.where(late > 0, late, np.nan), number_text, late > 0),
            number_column("Profit", np.where(units > 0, total("profit"), np.nan), _amount),
            number_column("Satisfaction", np.where(units > 0, total("points"), np.nan), _amount),
        ]
        self.table.fill(columns, np.argsort(-units, kind="stable"))

    def _fill_budgets(self, problem: MixProblem, data: PlanData) -> None:
        uses, binding = budget_uses(problem, data.runs), binding_budgets(problem, data.runs)
        used, limit = np.array([use.used for use in uses]), np.array([use.limit for use in uses], dtype=float)
        self._share = np.divide(used, limit, out=np.ones(len(uses)), where=limit != 0)
        binds = np.array([use.name in binding for use in uses])
        columns = [
            name_column("Budget", [BUDGET_NAMES[use.name] for use in uses]),
            number_column("Share used", self._share, lambda share: f"{100 * share:.1f} %", binds),
            number_column("Used", used, _amount),
            number_column("Limit", limit, _amount),
            *(
                number_column(line, np.array([use.by_line[line] for use in uses]), _amount)
                for line in data.machines
            ),
        ]
        self.budgets.fill(columns, range(len(uses)))
        self.budgets.setColumnWidth(1, max(SHARE_WIDTH, self.budgets.columnWidth(1)))

    def _shares(self, budget: int) -> tuple[float, float]:
        return self._share[budget], 0


def _amount(value: float) -> str:
    return f"{value:,.1f}"
