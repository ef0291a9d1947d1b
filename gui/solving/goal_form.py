"""Choosing the goal in plain words. Weighted and longer goals are made in the goal editor."""

from msgspec.structs import replace
from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QComboBox, QFormLayout, QLabel, QWidget

from core.language import marked_as, tr, tr_as
from core.model import ShopProblem
from core.model.start_work import TIME_IN_SHOP, as_soon_as_possible, starts_when_needed, when_needed
from core.replan.progress import CALM_LEVEL
from gui.decimal_box import DecimalBox
from gui.document import Document
from gui.solving.parameter_form import ARROWS_WIDTH
from gui.wording import GOAL_NAMES, MEASURE_NOTES, goal_text

NO_SECOND_GOAL = marked_as("as the second goal", "Nothing else")
USUAL_MARGIN_DAYS = 1
WIDEST_BOX = 230
Level = dict[str, float]


class GoalForm(QWidget):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self.first, self.second = narrow_box(tr("Goal")), narrow_box(tr("Second goal"))
        self.second.setToolTip(
            tr("The second goal decides between plans that are equally good for the first goal.")
        )
        self._in_words = QLabel(wordWrap=True, textFormat=Qt.TextFormat.PlainText)
        self.form = stacked_form(self)
        self.form.addRow(tr("Goal"), self.first)
        self.form.addRow(tr_as("label of the second goal", "Then"), self.second)
        self.form.addRow(self._in_words)
        self.start, self.margin = (
            narrow_box(tr_as("label: when orders start", "Start work")),
            DecimalBox(maximum=100, decimals=1),
        )
        self.start.addItems([tr("As soon as possible"), tr("When needed")])
        self.start.setToolTip(
            tr("With 'When needed', each order starts as late as it can and still meets its due date.")
        )
        self.margin.setSuffix(" " + tr_as("unit after a number", "working days"))
        self.margin.setKeyboardTracking(False)
        self.margin.setToolTip(
            tr("Orders start early enough to finish this many working days before their due date.")
        )
        self.form.addRow(tr_as("label: when orders start", "Start work"), self.start)
        self.form.addRow(tr_as("spare days before the due date", "Margin"), self.margin)
        self.start.activated.connect(self._choose_start)
        self.margin.valueChanged.connect(self._set_margin)
        self.first.activated.connect(lambda: self._choose(0, self.first.currentData()))
        self.second.activated.connect(lambda: self._choose(1, self.second.currentData()))
        document.problem_changed.connect(self._show)
        self._show()

    def _show(self) -> None:
        problem = self._document.problem
        is_held_back = isinstance(problem, ShopProblem) and starts_when_needed(problem)
        self.start.setCurrentIndex(is_held_back)
        self.form.setRowVisible(self.margin, is_held_back)
        if isinstance(problem, ShopProblem):
            with QSignalBlocker(self.margin):
                self.margin.setValue(problem.rules.margin_days)
            problem = _without_start_choice(problem)
        for box in (self.first, self.second, self.start):
            self.form.setRowVisible(box, isinstance(problem, ShopProblem))
        self._in_words.setText(tr("Goal: {goal}.", goal=goal_text(problem)))
        is_long = not isinstance(problem, ShopProblem) or problem.objective[2:] not in ((), (CALM_LEVEL,))
        self.form.setRowVisible(self._in_words, is_long)
        if isinstance(problem, ShopProblem):
            first, second, *_ = (*problem.objective, Level(), Level())
            measures = [m for m in GOAL_NAMES if _applies(m, problem)]
            _fill(self.first, measures, first, problem)
            _fill(self.second, ["", *(m for m in measures if list(first) != [m])], second, problem)
        for box in (self.first, self.second, self.start):
            needed = box.fontMetrics().horizontalAdvance(box.currentText()) + ARROWS_WIDTH
            box.setMinimumWidth(min(needed, WIDEST_BOX))

    def _choose(self, position: int, measure: str | None) -> None:
        problem = self._document.problem
        if measure is None or not isinstance(problem, ShopProblem):
            return
        plain = _without_start_choice(problem)
        changed = replace(plain, objective=with_level(plain.objective, position, measure))
        changed = changed if plain is problem else when_needed(changed)
        if changed.objective != problem.objective:
            self._document.edit(tr("Change the goal"), changed)

    def _choose_start(self, is_when_needed: int) -> None:
        problem = self._document.problem
        if isinstance(problem, ShopProblem) and bool(is_when_needed) != starts_when_needed(problem):
            changed = when_needed(problem) if is_when_needed else as_soon_as_possible(problem)
            margin = USUAL_MARGIN_DAYS if is_when_needed else 0
            self._document.edit(tr("Change when work starts"), _with_margin(changed, margin))

    def _set_margin(self, days: float) -> None:
        if isinstance(problem := self._document.problem, ShopProblem):
            self._document.edit(tr("Change the margin"), _with_margin(problem, days))


def _with_margin(problem: ShopProblem, days: float) -> ShopProblem:
    return replace(problem, rules=replace(problem.rules, margin_days=days))


def _without_start_choice(problem: ShopProblem) -> ShopProblem:
    """Time in the shop shows as a goal only where it was put elsewhere than Start work puts it."""
    is_chosen = starts_when_needed(problem) and when_needed(problem).objective == problem.objective
    return as_soon_as_possible(problem) if is_chosen else problem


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
    if measure == TIME_IN_SHOP:
        return starts_when_needed(problem)
    return measure != "plan_change" or bool(problem.previous)


def _fill(box: QComboBox, measures: list[str], level: Level, problem: ShopProblem) -> None:
    box.clear()
    for measure in measures:
        box.addItem(tr(GOAL_NAMES.get(measure, NO_SECOND_GOAL)), measure)
        box.setItemData(box.count() - 1, tr(MEASURE_NOTES.get(measure, "")), Qt.ItemDataRole.ToolTipRole)
    chosen = " ".join(level)
    if level and chosen not in measures:
        box.insertItem(0, goal_text(replace(problem, objective=(level,))), None)
    box.setCurrentIndex(max(box.findData(chosen), 0 if level else -1))
