"""The solver panel: goal and time, with the advanced settings folded away."""

from collections.abc import Mapping

from PySide6.QtCore import QEvent, QObject, QSize, Qt
from PySide6.QtWidgets import QFrame, QScrollArea, QToolButton, QVBoxLayout, QWidget

from core.language import tr, tr_as
from core.solvers.settings import ParameterValue, Settings
from gui.document import Document
from gui.icons import icon
from gui.solving.advanced_form import AdvancedForm
from gui.solving.goal_form import GoalForm
from gui.solving.time_box import TimeBox


class SolverPanel(QScrollArea):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent, widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.goal, self.time, self.advanced = GoalForm(document), TimeBox(), AdvancedForm(document)
        self.goal.form.addRow(tr_as("how long planning may take", "Time"), self.time)
        self.fold = QToolButton(autoRaise=True)
        self.fold.setCheckable(True)
        self.fold.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        content = QWidget()
        column = QVBoxLayout(content)
        for widget in (self.goal, self.fold, self.advanced):
            column.addWidget(widget)
        column.addStretch()
        self.setWidget(content)
        self.fold.toggled.connect(self._show_fold)
        self.advanced.method_box.currentIndexChanged.connect(self._show_fold)
        self._show_fold()

    def minimumSizeHint(self) -> QSize:
        """It does not scroll sideways, so it is as wide as the language's labels need."""
        size = super().minimumSizeHint()
        if content := self.widget():
            size.setWidth(content.minimumSizeHint().width() + self.verticalScrollBar().sizeHint().width())
        return size

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.LayoutRequest:
            self.updateGeometry()
        return super().eventFilter(watched, event)

    def settings(self) -> Settings:
        return self.advanced.settings(self.time.seconds())

    def use(self, method: str, parameters: Mapping[str, ParameterValue]) -> None:
        self.advanced.use(method, parameters)
        self.fold.setChecked(True)

    def continue_from(self, earlier: "SolverPanel") -> None:
        self.advanced.continue_from(earlier.advanced)
        self.fold.setChecked(earlier.fold.isChecked())

    def _show_fold(self) -> None:
        is_open, method = self.fold.isChecked(), self.advanced.method
        self.advanced.setVisible(is_open)
        self.fold.setIcon(icon("chevron-down" if is_open else "chevron-right"))
        # An unusual method must not be forgotten behind the fold.
        self.fold.setText(
            tr("Advanced")
            if is_open or method.name == Settings().method
            else tr("Advanced: {method}", method=method.name)
        )
