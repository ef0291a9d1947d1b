"""The strip above the Gantt chart: what it shows, search, and buttons."""

from collections.abc import Sequence

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QAction, QResizeEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QCheckBox,
    QComboBox,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QSizePolicy,
    QToolButton,
    QWidget,
)

from core.language import marked, tr
from core.model import Problem, ShopProblem
from gui.charts.facts.own_columns import column_titles
from gui.charts.gantt import COLOURS, EXPLANATIONS, OWN_COLUMN, ChartOptions, usual_options

WIDEST_SEARCH = 220
WIDEST_CHOICE = 32  # Letters. The title of a planner's column may be of any length.
_COLOUR_CHOICES = {
    "order": marked("Colour: order"),
    "product": marked("Colour: product"),
    "family": marked("Colour: family"),
    "package": marked("Colour: package"),
}


class ChartTools(QWidget):
    options_changed = Signal()

    def __init__(self, actions: list[QAction], named: Sequence[QAction] = ()) -> None:
        """The `named` ones among the actions show their text."""
        super().__init__()
        # Translators: A check box above the chart; little room. Nights and weekends shrink to a thin line.
        self.fold = QCheckBox(tr("Fold closed time"))
        self.fold.setChecked(True)
        self.fold.setToolTip(tr("Hide the nights, weekends and holidays when the whole shop is closed"))
        self.fold.toggled.connect(self.options_changed)
        self.rows = _choice(tr("What each row stands for"), {})
        self.colours = _choice(tr("What the colours stand for"), {})
        self.colours.setMaximumWidth(WIDEST_CHOICE * self.fontMetrics().averageCharWidth())
        explanations = {key: tr(text) for key, text in EXPLANATIONS.items()}
        self.explain = _choice(tr("What the chart explains"), explanations)
        self.search = QLineEdit(placeholderText=tr("Find an order"), clearButtonEnabled=True)
        self.search.setToolTip(
            tr("Finds orders by name, product or any of your own columns. Press Enter for the next one.")
        )
        self.found = QLabel()
        self._usual: ChartOptions | None = None
        self._suited_to: Problem | None = None
        self._choices, self._rest = QWidget(), QWidget()
        choices, rest = _row(self._choices), _row(self._rest)
        for box in (self.rows, self.colours, self.explain):
            choices.addWidget(box)
            box.currentIndexChanged.connect(self.options_changed)
        rest.addWidget(self.search, 3)
        rest.addWidget(self.found)
        rest.addStretch(1)
        rest.addWidget(self.fold)
        for action in actions:
            button = QToolButton(autoRaise=True)
            button.setDefaultAction(action)
            if action in named:
                button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
            rest.addWidget(button)
        self._layout = QBoxLayout(QBoxLayout.Direction.LeftToRight, self)
        self._layout.setContentsMargins(6, 4, 6, 4)
        self._layout.setSpacing(4)
        self._layout.addWidget(self._choices, 0, Qt.AlignmentFlag.AlignLeft)
        self._layout.addWidget(self._rest, 1)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def _fit(self) -> None:
        """It takes a second line where one would cut its texts."""
        hint = self.fontMetrics().horizontalAdvance(self.search.placeholderText()) + 10
        self.search.setMinimumWidth(hint)
        self.search.setMaximumWidth(max(hint, WIDEST_SEARCH))
        # The count of found orders is left out, so that typing does not move the chart.
        found = self.found.minimumSizeHint().width()
        needed = self._choices.sizeHint().width() + self._rest.minimumSizeHint().width() - found + 16
        way = QBoxLayout.Direction
        self._layout.setDirection(way.LeftToRight if needed <= self.width() else way.TopToBottom)

    @property
    def options(self) -> ChartOptions:
        rows, colours, explain = (box.currentData() for box in (self.rows, self.colours, self.explain))
        return ChartOptions(rows or "machine", colours or "order", explain, self.fold.isChecked())

    def suit(self, problem: Problem) -> None:
        """Follow the problem's goal; the planner's own choice stands until that changes."""
        if problem is self._suited_to:
            return
        self._suited_to = problem
        is_shop, usual = isinstance(problem, ShopProblem), usual_options(problem)
        self.colours.setVisible(is_shop)
        self.explain.setVisible(is_shop)
        self.fold.setVisible(isinstance(problem, ShopProblem) and bool(problem.calendars))
        _offer(self.rows, _row_choices(problem))
        _offer(self.colours, _colour_choices(problem))
        self.search.setPlaceholderText(tr("Find an order") if is_shop else tr("Find a product"))
        self._fit()
        if usual != self._usual or not is_shop:
            self._usual = usual
            for box, value in ((self.colours, usual.colour_by), (self.explain, usual.explain)):
                with QSignalBlocker(box):
                    box.setCurrentIndex(box.findData(value))


def _row_choices(problem: Problem) -> dict[str, str]:
    if not isinstance(problem, ShopProblem):
        # Translators: The chart has a row for each production line, or for each product.
        return {"machine": tr("By line"), "order": tr("By product")}
    # Translators: The chart has a row for each machine, or for each order.
    choices = {"machine": tr("By machine"), "order": tr("By order")}
    return choices | {"person": tr("By person or tool")} if problem.resources else choices


def _colour_choices(problem: Problem) -> dict[str, str]:
    jobs = problem.jobs if isinstance(problem, ShopProblem) else ()
    usual = usual_options(problem).colour_by
    unused = {
        "product": not any(job.product for job in jobs),
        "package": not any(job.package for job in jobs),
    }
    choices = {key: tr(_COLOUR_CHOICES[key]) for key in COLOURS if key == usual or not unused.get(key)}
    return choices | {
        OWN_COLUMN + title: tr("Colour: {column}", column=title) for title in column_titles(problem)
    }


def _row(holder: QWidget) -> QHBoxLayout:
    layout = QHBoxLayout(holder)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(4)
    return layout


def _offer(box: QComboBox, texts: dict[str, str]) -> None:
    """The choice stays if it is still on offer."""
    if [(box.itemData(at), box.itemText(at)) for at in range(box.count())] != list(texts.items()):
        chosen = box.currentData()
        with QSignalBlocker(box):
            box.clear()
            for value, text in texts.items():
                box.addItem(text, value)
            box.setCurrentIndex(max(0, box.findData(chosen)))


def _choice(purpose: str, texts: dict[str, str]) -> QComboBox:
    box = QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents)
    box.setToolTip(purpose)
    box.setAccessibleName(purpose)
    box.setMinimumWidth(80)
    _offer(box, texts)
    return box
