"""Scenarios side by side: their figures, two charts on one time axis, and the orders that differ."""

from collections import defaultdict

import numpy as np
from msgspec.structs import replace
from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import (
    QComboBox,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QPushButton,
    QSplitter,
    QVBoxLayout,
    QWidget,
)

from core.io.monitor import Monitor
from core.io.stored_plan import rechecked
from core.io.time_words import TimeWords
from core.language import format_number, marked, tr, tr_as
from core.model import InputError, Issue, Project, Scenario, ShopProblem, find_issues
from core.replan.scenarios import (
    Difference,
    differing_orders,
    open_scenario,
    open_scenario_today,
    remove_scenario,
    rolled_back_by,
    with_scenario,
)
from core.solvers.processes.child import ChildDied
from core.solvers.processes.isolated_solve import call_isolated
from core.solvers.settings import Settings
from core.what_if.scenarios import differ_by_luck
from gui.background import run_with_progress
from gui.charts import GanttChart, link_time_axes
from gui.charts.lazy import LazyRefresh
from gui.document import Document
from gui.messages import choose, show_error, show_notice
from gui.replan.forms import Form
from gui.results.key_figures import KeyFigures
from gui.results.table import Column, ResultTable, name_column, number_column

WHAT_IT_IS = marked("A scenario is a copy of the data and the plan. It is saved with the project.")
LUCK = marked(
    "The harder case has the better plan, only because its search was luckier. Click Compare fairly."
)
FAIR = marked("Each plan was searched for equally long, so the differences come from their data.")


class ScenariosPage(QWidget):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self._shown: list[Scenario] = []
        self.table, self.differences = ResultTable(), ResultTable()
        self._fair: Project | None = None  # As the last fair comparison left it.
        self._differing: list[Difference] = []
        self.keep = QPushButton(tr("&Keep the present plan…"))
        self.open, self.remove = QPushButton(tr_as("verb", "&Open")), QPushButton(tr("Re&move"))
        self.compare = QPushButton(tr("&Compare fairly"))
        self.hint = QLabel(textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        self.compare.setToolTip(
            tr(
                "Searches equally long for each scenario. Each may take over a better plan from another.\n"
                "Then only their data makes the difference. Undo brings the old plans back."
            )
        )
        self.open.setToolTip(
            tr("The scenario's data and plan replace the present ones. Undo brings those back.")
        )
        self.choosers, self.charts = (
            (QComboBox(), QComboBox()),
            (GanttChart(is_bare=True), GanttChart(is_bare=True)),
        )
        link_time_axes(*self.charts)
        self._arrange()
        self.keep.clicked.connect(self._keep)
        self.compare.clicked.connect(self._compare)
        self.open.clicked.connect(self._open)
        self.remove.clicked.connect(self._remove)
        self.table.item_picked.connect(self.choosers[1].setCurrentIndex)
        self.differences.item_picked.connect(self._light_order)
        for chooser, chart, other in zip(self.choosers, self.charts, self.charts[::-1], strict=True):
            chooser.currentIndexChanged.connect(self._show_charts)
            chart.picked.connect(other.select)
        self._lazy = LazyRefresh(self, self._refresh, document.scenarios_changed, document.result_changed)

    def _arrange(self) -> None:
        charts = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        charts.addWidget(_under(self.charts[0], self.choosers[0]))
        charts.addWidget(_under(self.charts[1], self.choosers[1], self.open, self.remove))
        charts.setSizes([260, 260])
        self._heading = QLabel()
        self._heading.setMinimumHeight(self.open.sizeHint().height())
        beside = QSplitter(Qt.Orientation.Horizontal, childrenCollapsible=False)
        beside.addWidget(charts)
        beside.addWidget(listing := _under(self.differences, self._heading))
        beside.setStretchFactor(0, 1)
        beside.setSizes([660, 520])
        listing.setHidden(not isinstance(self._document.problem, ShopProblem))
        parts = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        parts.addWidget(_under(self.table, self.keep, self.compare, self.hint))
        parts.addWidget(beside)
        parts.setSizes([130, 520])
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(parts)

    def _refresh(self) -> None:
        document, known = self._document, {scenario.name for scenario in self._shown[1:]}
        present = Scenario(tr("Present plan"), document.planned_problem or document.problem, document.result)
        self._shown = [present, *document.project.scenarios]
        names = [scenario.name for scenario in self._shown]
        self._fill_chooser(self.choosers[0], usual=0, keeps_choice=True)
        self._fill_chooser(self.choosers[1], usual=len(names) - 1, keeps_choice=known == set(names[1:]))
        by_luck = [differ_by_luck(self._shown[0], each) for each in self._shown]
        self.table.fill(
            [name_column(tr("Scenario"), names), *self._figure_columns(by_luck)], np.arange(len(names))
        )
        self.compare.setVisible(len(names) > 1 and isinstance(document.problem, ShopProblem))
        self.hint.setText(
            tr(LUCK if any(by_luck) else FAIR if document.project is self._fair else WHAT_IT_IS)
        )
        roles = QPalette.ColorRole
        self.hint.setForegroundRole(roles.WindowText if any(by_luck) else roles.PlaceholderText)
        self._show_charts()

    def _fill_chooser(self, chooser: QComboBox, usual: int, keeps_choice: bool) -> None:
        """The present plan is known by its place, since a kept scenario may have the same name."""
        names, chosen = [scenario.name for scenario in self._shown], usual
        if keeps_choice and chooser.currentIndex() == 0:
            chosen = 0
        elif keeps_choice and chooser.currentText() in names[1:]:
            chosen = names.index(chooser.currentText(), 1)
        with QSignalBlocker(chooser):
            chooser.clear()
            chooser.addItems(names)
            chooser.setCurrentIndex(chosen)

    def _figure_columns(self, by_luck: list[bool]) -> list[Column]:
        """Each with its difference from the present plan, unless that is known to be the search's luck."""
        figures = [
            KeyFigures(s.problem, s.result) if s.result and _can_be_drawn(s) else None for s in self._shown
        ]
        count, planned = len(figures), [*filter(None, figures)]
        texts: dict[tuple[str, str], list[str]] = defaultdict(lambda: [""] * count)  # By measure and title.
        values: dict[tuple[str, str], list[float]] = defaultdict(lambda: [np.nan] * count)
        for row, (scenario, of_row) in enumerate(zip(self._shown, figures, strict=True)):
            if of_row is not None:
                worded = of_row.figures(figures[0], planned)
                for figure, (measure, value) in zip(worded, of_row.values.items(), strict=True):
                    change = f" ({figure.change})" if figure.change and not by_luck[row] else ""
                    texts[measure, figure.name][row] = figure.value + change
                    values[measure, figure.name][row] = value
            if broken := len(scenario.result.broken_rules) if scenario.result else 0:
                column = "broken_rules", tr("Rules broken")
                texts[column][row] = format_number(broken)
                values.setdefault(column, [0] * count)[row] = broken
        return [Column(key[1], texts[key].__getitem__, np.array(values[key]).copy, True) for key in texts]

    def _show_charts(self) -> None:
        for chooser, chart in zip(self.choosers, self.charts, strict=True):
            scenario = self._shown[chooser.currentIndex()]
            is_repeat = chart is self.charts[1] and len(self._shown) == 1
            hint = tr("Keep the present plan, change something, plan again, and compare the two here.")
            chart.canvas.empty_text = hint if is_repeat else tr("This scenario has no plan.")
            chart.show_plan(
                scenario.problem, scenario.result if _can_be_drawn(scenario) and not is_repeat else None
            )
        self.charts[0].fit()
        self._list_differences()
        self.table.choose(self.choosers[1].currentIndex())
        for button in (self.open, self.remove):
            button.setEnabled(self.choosers[1].currentIndex() > 0)

    def _list_differences(self) -> None:
        upper, lower = (self._shown[chooser.currentIndex()] for chooser in self.choosers)
        problem, are_two = upper.problem, upper is not lower and _can_be_drawn(upper) and _can_be_drawn(lower)
        found = self._differing = differing_orders(upper, lower) if are_two else []
        self._heading.setText(
            tr("Orders that differ: {count}", count=format_number(len(found)))
            if found
            else tr("Orders that differ")
        )
        self.differences.empty_text = (
            tr("Every order finishes at the same time.") if are_two else tr("Choose two plans.")
        )
        if not isinstance(problem, ShopProblem):
            return
        words = TimeWords(problem.time_unit, problem.start)
        due, first, second, shift = (
            np.array([getattr(each, field) for each in found], dtype=float)
            for field in ("due", "first", "second", "later_by")
        )
        columns = [
            name_column(tr("Order"), [each.order for each in found]),
            Column(
                # Translators: two plans are shown, one above the other. This says how an order differs.
                tr("In the lower plan"),
                lambda item: found[item].text(words.column_text(shift)),
                lambda: shift,
            ),
            # Translators: a narrow column: when the order finishes in the upper of two charts.
            number_column(tr("Finish above"), first, words.clock_text, first > due),
            # Translators: a narrow column: when the order finishes in the lower of two charts.
            number_column(tr("Finish below"), second, words.clock_text, second > due),
        ]
        self.differences.fill(columns, np.arange(len(found)))

    def _light_order(self, item: int) -> None:
        for chart in self.charts:
            chart.select(self._differing[item].order)

    def _keep(self) -> None:
        document = self._document
        form: Form[Project] = Form(
            self, tr("Keep a scenario"), tr("Keeps a copy of the data and the plan."), tr("Keep")
        )
        name = form.add(
            "name",
            tr("&Name"),
            QLineEdit(tr("Scenario {number}", number=len(document.project.scenarios) + 1)),
        )

        def read() -> Project:
            if name.text().strip() in (scenario.name for scenario in self._shown):
                raise InputError(Issue("", tr("That name is taken."), tr("Choose another name.")))
            result = document.project_to_save.result
            result = rechecked(document.problem, result) if document.is_stale else result
            return with_scenario(document.project, Scenario(name.text().strip(), document.problem, result))

        if project := form.ask(read):
            document.change(tr("Keep scenario"), project, document.planned_problem)

    def _compare(self) -> None:
        document, function = self._document, "core.what_if.scenarios:compared_fairly"
        if document.is_solving:
            show_notice(
                self, tr("Planning is still going on."), [tr("Compare the scenarios once it has ended.")]
            )
            return
        project = document.project_to_save

        def work(monitor: Monitor) -> Project:
            return call_isolated(function, project, Settings().time_limit, while_waiting=lambda: monitor(0))

        try:
            fair = run_with_progress(self, tr("Searching equally long for each scenario…"), work)
        except (InputError, ChildDied) as error:
            show_error(self, tr("The scenarios cannot be compared."), error)
            return
        if fair is not None:
            planned = document.planned_problem if fair.result == project.result else document.problem
            compared = replace(document.project, result=fair.result, scenarios=fair.scenarios)
            self._fair = compared
            document.change(tr("Compare fairly"), compared, planned)
            self._lazy.request()

    def _open(self) -> None:
        project, name = self._document.project, self.choosers[1].currentText()
        answer: str | None = "go_back"
        if lines := rolled_back_by(project, name):
            title = tr("'{scenario}' has other orders or progress than you have now.", scenario=name)
            choices = {
                "keep_todays": tr("Keep today's orders and progress"),
                # Translators: a button. "It" is a scenario, whose old orders and progress come back too.
                "go_back": tr("Go back to it entirely"),
            }
            answer = choose(self, title, lines, choices)
        if answer == "keep_todays":
            self._document.change(
                tr("Open scenario"), open_scenario_today(project, name), self._document.planned_problem
            )
        elif answer == "go_back":
            opened = open_scenario(project, name)
            self._document.change(
                tr("Open scenario"), opened, None if find_issues(opened.problem) else opened.problem
            )

    def _remove(self) -> None:
        project = remove_scenario(self._document.project, self.choosers[1].currentText())
        self._document.change(tr("Remove scenario"), project, self._document.planned_problem)


def _can_be_drawn(scenario: Scenario) -> bool:
    """A plan whose data has issues has not been checked, and so has no figures."""
    return scenario.result is not None and bool(scenario.result.measures)


def _under(widget: QWidget, *controls: QWidget) -> QWidget:
    holder, row = QWidget(), QHBoxLayout()
    row.setContentsMargins(6, 4, 6, 4)
    row.setSpacing(6)
    for control in controls:
        if isinstance(control, QComboBox):
            control.setMinimumWidth(220)
        row.addWidget(control, stretch=int(isinstance(control, QLabel)))
    row.addStretch()
    column = QVBoxLayout(holder)
    column.setContentsMargins(0, 0, 0, 0)
    column.setSpacing(0)
    column.addLayout(row)
    column.addWidget(widget, 1)
    return holder
