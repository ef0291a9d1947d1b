"""The settings that few planners need: the method, its parameters, and what makes a run repeatable."""

from collections.abc import Mapping

from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QLabel, QVBoxLayout, QWidget

from core.language import tr, tr_as
from core.solvers.method import Method
from core.solvers.registry import METHODS
from core.solvers.settings import ParameterValue, Settings, core_count
from gui.charts.lazy import LazyRefresh
from gui.document import Document
from gui.solving.goal_form import narrow_box
from gui.solving.parameter_form import ARROWS_WIDTH, NumberBox, ParameterForm, add_field


class AdvancedForm(QWidget):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self._forms: dict[str, ParameterForm] = {}  # Kept, so that trying another method loses no values.
        self.method_box = narrow_box(tr("Method"))
        for method in METHODS.values():
            self.method_box.addItem(tr(method.title), method.name)
            self.method_box.setItemData(
                self.method_box.count() - 1, tr(method.summary), Qt.ItemDataRole.ToolTipRole
            )
        self.summary = QLabel(wordWrap=True, textFormat=Qt.TextFormat.PlainText)
        self.summary.setForegroundRole(QPalette.ColorRole.PlaceholderText)
        self.workers = _optional_number(max(core_count(), 8), tr_as("processor cores", "All"))
        self.iterations = _optional_number(2e9, tr("No limit"))
        self.seed = NumberBox(0, 2e9)
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(0, 0, 0, 0)
        for widget in (self.method_box, self.summary):
            self._column.addWidget(widget)
        add_field(self._column, tr("Processor cores"), self.workers)
        add_field(self._column, tr("Iterations"), self.iterations)
        # Translators: The number from which the search draws its random choices.
        add_field(self._column, tr("Random seed"), self.seed)
        self.method_box.currentIndexChanged.connect(self._show_method)
        LazyRefresh(self, self._describe, document.problem_changed)
        self._show_method()

    @property
    def method(self) -> Method:
        return METHODS[self.method_box.currentData()]

    @property
    def parameter_form(self) -> ParameterForm:
        return self._forms[self.method.name]

    def settings(self, time_limit: float) -> Settings:
        return Settings(
            method=self.method.name,
            time_limit=time_limit,
            iterations=int(self.iterations.number()) or None,
            seed=int(self.seed.number()),
            workers=int(self.workers.number()) or None,
            parameters=self.parameter_form.values(),
        )

    def use(self, method: str, parameters: Mapping[str, ParameterValue]) -> None:
        self.method_box.setCurrentIndex(self.method_box.findData(method))
        self.parameter_form.set_values(parameters)

    def continue_from(self, earlier: "AdvancedForm") -> None:
        self.use(earlier.method.name, earlier.parameter_form.values())
        self.workers.setValue(earlier.workers.number())
        self.iterations.setValue(earlier.iterations.number())
        self.seed.setValue(earlier.seed.number())

    def _show_method(self) -> None:
        if self.method.name not in self._forms:
            self._forms[self.method.name] = ParameterForm(self.method.parameters)
            self._column.insertWidget(2, self.parameter_form)
        for form in self._forms.values():
            form.setVisible(form is self.parameter_form and bool(form.inputs))
        self._describe()

    def _describe(self) -> None:
        is_general = self.method.name == Settings().method
        lacking = [] if is_general or self._document.issues else self.method.lacks(self._document.problem)
        misfit = tr(
            "This method does not suit the project. It cannot handle: {rules}.", rules="; ".join(lacking)
        )
        self.summary.setText(misfit if lacking else tr(self.method.summary))


def _optional_number(most: float, zero_means: str) -> NumberBox:
    box = NumberBox(0, most)
    box.setSpecialValueText(zero_means)
    box.setFixedWidth(max(box.width(), box.fontMetrics().horizontalAdvance(zero_means) + ARROWS_WIDTH))
    return box
