"""The orders that the last import passed over for faults. They stay in sight until a list is whole."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame, QListWidget

from core.language import tr
from core.model import ShopProblem
from gui.document import Document


class LeftOutOrders(QListWidget):
    count_changed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.setWordWrap(True)
        self.setSpacing(2)
        self._document = document
        self.setAccessibleName(tr("Orders left out"))
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        document.problem_changed.connect(self._show)
        self._show()

    def _show(self) -> None:
        before, project = self.count(), self._document.project
        self.clear()
        if project.recipe and project.recipe.get("skipped") and isinstance(project.problem, ShopProblem):
            from core.io.importing.recipe_file import from_json

            for order, fault in from_json(project.recipe).left_out_orders():
                self.addItem(f"{_outcome(order, project.problem)} {fault}")
        if self.count() != before:
            self.count_changed.emit()


def _outcome(order: str, problem: ShopProblem) -> str:
    if not order:
        return tr("A row was not read.")
    if order in problem.job_by_id:
        return tr("Order '{order}' was not refreshed.", order=order)
    return tr("Order '{order}' is not planned.", order=order)
