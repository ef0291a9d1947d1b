"""The shortages of a plan, and what to buy by when."""

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QPushButton, QWidget

from core.evaluate.stock import Purchase
from core.language import tr, tr_as
from core.missing.recipes import recipes_of
from core.model.time import number_text
from gui.charts.plan_data import PlanData
from gui.document import Document
from gui.results.plan_table import PlanTable
from gui.results.table import name_column, number_column


class Purchases(PlanTable):
    """Shortages come first, then what must be ordered soonest."""

    making_wanted = Signal()

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(document, parent)
        self._purchases: tuple[Purchase, ...] = ()
        self.make = QPushButton(tr("Make what is missing…"))
        self.make.setToolTip(
            tr("Some of these materials have a routing. See the orders that would make them.")
        )
        self.make.clicked.connect(self.making_wanted)
        self.column.insertWidget(0, self.make, alignment=Qt.AlignmentFlag.AlignLeft)
        self.make.hide()

    def empty(self) -> None:
        super().empty()
        self.make.hide()

    def fill(self, data: PlanData) -> None:
        found = self._purchases = tuple(data.layout.stocks.purchases())
        recipes = recipes_of(data.layout.problem) if found else {}
        self.make.setVisible(any(each.material in recipes for each in found))
        is_short = np.array([not each.is_in_time for each in found], dtype=bool)
        quantity, needed_at, order_by = (
            np.array([getattr(each, name) for each in found], dtype=float)
            for name in ("quantity", "needed_at", "order_by")
        )
        so_far: dict[str, float] = {}
        totals = []
        for each in found:
            totals.append(so_far.get(each.material, 0) + each.quantity)
            so_far[each.material] = totals[-1]
        columns = [
            name_column(tr("Material"), [each.material for each in found]),
            number_column(tr("Quantity"), quantity, number_text),
            # Translators: The title of a column: the last moment to order the material from its supplier.
            number_column(tr("Order it by"), np.where(is_short, np.nan, order_by), data.clock_text),
            number_column(
                tr_as("the moment at which a material is needed", "Needed"), needed_at, data.clock_text
            ),
            name_column(tr("For order"), [each.visit.job.id if each.visit else "" for each in found]),
            # Translators: The title of a column: the sum of this material's quantities up to this row.
            number_column(tr("Total by then"), np.array(totals, dtype=float), number_text),
        ]
        if is_short.any():
            columns.insert(2, name_column(tr("State"), list(map(_state, found)))._replace(alarms=is_short))
        self.table.empty_text = tr("Stock and receipts cover the whole plan.")
        self.table.fill(columns, np.lexsort((needed_at, order_by, ~is_short)))

    def item_of(self, data: PlanData, job: str, operation: str | None) -> int | None:
        items = [at for at, each in enumerate(self._purchases) if each.visit and each.visit.job.id == job]
        return self.table.chosen if self.table.chosen in items else next(iter(items), None)

    def select(self, data: PlanData, item: int) -> None:
        if (visit := self._purchases[item].visit) is not None:
            self.document.select(*visit.step.key)


def _state(purchase: Purchase) -> str:
    if purchase.is_in_time:
        return tr("To buy")
    return (
        tr("Shortage: it cannot be bought") if purchase.order_by is None else tr("Shortage: too late to buy")
    )
