"""Choosing the goal in plain words. Weighted and longer goals are made in the goal editor."""

from msgspec.structs import replace
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QFormLayout, QLabel, QWidget

from core.model import ShopProblem
from core.replan.progress import CALM_LEVEL
from gui.document import Document
from gui.wording import GOAL_NAMES, MEASURE_NOTES, goal_text

NO_SECOND_GOAL = "Nothing else"
Level = dict[str, float]


class GoalForm(QWidget):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self.first, self.second = narrow_box("Goal"), narrow_box("Second goal")
        self.second.setToolTip("Decides between plans that are equally good for the goal.")
        self._in_words = QLabel(wordWrap=True, textFormat=Qt.TextFormat.PlainText)
        self.form = stacked_form(self)
        self.form.addRow("Goal", self.first)
        self.form.addRow("Then", self.second)
        self.form.addRow(self._in_words)
        self.first.activated.connect(lambda: self._choose(0, self.first.currentData()))
        self.second.activated.connect(lambda: self._choose(1, self.second.currentData()))
        document.problem_changed.connect(self._show)
        self._show()

    def _show(self) -> None:
        problem = self._document.problem
        for box in (self.first, self.second):
            self.form.setRowVisible(box, isinstance(problem, ShopProblem))
        self._in_words.setText(f"Goal: {goal_text(problem).lower()}.")
        is_long = not isinstance(problem, ShopProblem) or problem.objective[2:] not in ((), (CALM_LEVEL,))
        self.form.setRowVisible(self._in_words, is_long)
        if isinstance(problem, ShopProblem):
            first, second, *_ = (*problem.objective, Level(), Level())
            measures = [m for m in GOAL_NAMES if _applies(m, problem)]
            _fill(self.first, measures, first, problem)
            _fill(self.second, ["", *(m for m in measures if list(first) != [m])], second, problem)

    def _choose(self, position: int, measure: str | None) -> None:
        problem = self._document.problem
        if measure is None or not isinstance(problem, ShopProblem):
            return
        objective = with_level(problem.objective, position, measure)
        if objective != problem.objective:
            self._document.edit("Change the goal", replace(problem, objective=objective))


def with_level(objective: tuple[Level, ...], position: int, measure: str) -> tuple[Level, ...]:
    """`measure` alone at `position`, trading places with it if it came later. "" ends the goal there."""
    if not measure:
        return objective[:position]
    old = objective[position] if position < len(objective) else {}
    if list(old) == [measure]:
        return objective
    later = (old if list(level) == [measure] else level for level in objective[position + 1 :])
    return (*objective[:position], {measure: 1}, *later)


def narrow_box(name: str) -> QComboBox:
    """A pick list whose longest entry does not widen the panel."""
    box = QComboBox(maxVisibleItems=24)
    box.setAccessibleName(name)
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    return box


def stacked_form(owner: QWidget) -> QFormLayout:
    form = QFormLayout(owner)
    form.setContentsMargins(0, 0, 0, 0)
    form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
    return form


def _applies(measure: str, problem: ShopProblem) -> bool:
    return measure != "plan_change" or bool(problem.previous)


def _fill(box: QComboBox, measures: list[str], level: Level, problem: ShopProblem) -> None:
    box.clear()
    for measure in measures:
        box.addItem(GOAL_NAMES.get(measure, NO_SECOND_GOAL), measure)
        box.setItemData(box.count() - 1, MEASURE_NOTES.get(measure), Qt.ItemDataRole.ToolTipRole)
    chosen = " ".join(level)
    if level and chosen not in measures:
        box.insertItem(0, goal_text(replace(problem, objective=(level,))), None)
    box.setCurrentIndex(max(box.findData(chosen), 0 if level else -1))
