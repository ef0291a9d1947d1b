"""The strip above the Gantt chart: what it shows, search, and buttons."""

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QLabel, QLineEdit, QToolButton, QWidget

from core.model import Problem, ShopProblem
from gui.charts.gantt import EXPLANATIONS, ChartOptions, usual_options


class ChartTools(QWidget):
    options_changed = Signal()

    def __init__(self, actions: list[QAction]) -> None:
        super().__init__()
        self.rows = _choice("What each row stands for", {False: "By machine", True: "By order"})
        colours = {key: f"Colour: {key}" for key in ("order", "family", "package")}
        self.colours = _choice("What the colours stand for", colours)
        self.explain = _choice("What the chart explains", EXPLANATIONS)
        self.search = QLineEdit(placeholderText="Find an order", clearButtonEnabled=True)
        self.search.setToolTip("Finds orders by name, product, family or package. Enter goes to the next.")
        self.search.setMinimumWidth(90)
        self.search.setMaximumWidth(220)
        self.found = QLabel()
        self._usual: ChartOptions | None = None
        self._suited_to: Problem | None = None
        layout = QHBoxLayout(self)
        layout.setContentsMargins(6, 4, 6, 4)
        layout.setSpacing(4)
        for box in (self.rows, self.colours, self.explain):
            layout.addWidget(box)
            box.currentIndexChanged.connect(self.options_changed)
        layout.addWidget(self.search, 3)
        layout.addWidget(self.found)
        layout.addStretch(1)
        for action in actions:
            button = QToolButton(autoRaise=True)
            button.setDefaultAction(action)
            layout.addWidget(button)

    @property
    def options(self) -> ChartOptions:
        return ChartOptions(*(box.currentData() for box in (self.rows, self.colours, self.explain)))

    def suit(self, problem: Problem) -> None:
        """Follow the problem's goal; the planner's own choice stands until that changes."""
        if problem is self._suited_to:
            return
        self._suited_to = problem
        is_shop, usual = isinstance(problem, ShopProblem), usual_options(problem)
        self.colours.setVisible(is_shop)
        self.explain.setVisible(is_shop)
        self.rows.setItemText(0, "By machine" if is_shop else "By line")
        self.rows.setItemText(1, "By order" if is_shop else "By product")
        self.search.setPlaceholderText("Find an order" if is_shop else "Find a product")
        if usual != self._usual or not is_shop:
            self._usual = usual
            for box, value in ((self.colours, usual.colour_by), (self.explain, usual.explain)):
                with QSignalBlocker(box):
                    box.setCurrentIndex(box.findData(value))


def _choice(purpose: str, texts: dict) -> QComboBox:
    box = QComboBox()
    box.setToolTip(purpose)
    box.setAccessibleName(purpose)
    box.setMinimumWidth(80)
    for value, text in texts.items():
        box.addItem(text, value)
    return box
