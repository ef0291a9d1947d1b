"""Plan > Trade-off between two goals."""

from functools import partial

from PySide6.QtWidgets import QLabel, QPushButton, QWidget

from core.io.export.studies.front import front_report
from core.io.export.studies.report import Column, Report, Table
from core.io.plan_words import measure_name
from core.language import marked, tr, tr_as
from core.model import Problem
from core.studies.front import Front, Point
from core.studies.trade_off import MOST_SOLVES, TradeOffTask, measures_of, trade_off, usual_measures
from gui.charts.gantt_chart import GanttChart
from gui.solving.goal_form import narrow_box
from gui.solving.parameter_form import NumberBox, add_field
from gui.studies.measure_scale import MeasureScale
from gui.studies.plot import StudyPlot
from gui.studies.report_tabs import stacked
from gui.studies.table_view import TableView
from gui.studies.thread import Begin
from gui.studies.window import StudyWindow

PURPOSE = marked(
    "Choose two goals and press Start to see how much of one goal you must give up to improve the other."
)


class TradeOffWindow(StudyWindow):
    """Accepted when the planner takes the `chosen` point's plan."""

    def __init__(self, parent: QWidget | None, problem: Problem) -> None:
        super().__init__(parent, tr("Trade-off"), front_report)
        self._problem = problem
        self._scales: list[MeasureScale] = []
        self.chosen: Point | None = None
        self.measures = narrow_box(tr("First goal")), narrow_box(tr("Second goal"))
        for box, usual in zip(self.measures, usual_measures(problem), strict=True):
            for measure in measures_of(problem):
                box.addItem(measure_name(problem, measure), measure)
            box.setCurrentIndex(box.findData(usual))
            self.form.addWidget(QLabel(box.accessibleName()))
            self.form.addWidget(box)
        self.solves = NumberBox(2, MOST_SOLVES)
        self.solves.setValue(10)
        self.seconds.setValue(5)
        add_field(self.form, tr("Largest number of plans"), self.solves)
        add_field(self.form, tr("Time limit for each plan, in seconds"), self.seconds)
        self.plot, self.plans, self.gantt = StudyPlot(), TableView(), GanttChart()
        self.plans.table.horizontalHeader().setSortIndicatorShown(False)  # There is no room for it.
        self.gantt.canvas.empty_text = tr("Click a point of the curve to see its plan here.")
        self.use_button = QPushButton(tr("&Use this plan"))
        self.use_button.setEnabled(False)
        self.use_button.setToolTip(
            tr("This plan becomes the project's plan. Undo brings back the plan before.")
        )
        self.use_button.clicked.connect(self.accept)
        self.plot.row_picked.connect(self._choose)
        self.plans.table.item_picked.connect(self._choose)
        self.gantt.picked.connect(self.gantt.select)
        self.arrange(tr(PURPOSE), stacked([self.plot, self.gantt]), self.use_button, beneath_form=self.plans)

    def begin(self) -> Begin:
        first, second = (box.currentData() for box in self.measures)
        return partial(
            trade_off, TradeOffTask(self._problem, (first, second), int(self.solves.number()), self.effort)
        )

    def findings_text(self, report: Report) -> str:
        """The report's own sentences are those of the command, which are English."""
        front = self.study
        first, second = (measure_name(self._problem, measure) for measure in front.measures)
        lines = [tr("The plans are compared by '{first}' and '{second}'.", first=first, second=second)]
        if front.done < front.total:
            lines.append(tr("Searches finished: {done} of {total}.", done=front.done, total=front.total))
        if not front.points:
            lines.append(front.message)
        elif len(front.points) == 1 and front.done == front.total:
            lines.append(tr("One plan is the best found for both goals, so you need not give anything up."))
        return " ".join(filter(None, lines))

    def show_study(self, report: Report) -> None:
        values = [point.values for point in self.study.points]
        measures = enumerate(self.study.measures)
        self._scales = [
            MeasureScale(self._problem, name, [each[at] for each in values]) for at, name in measures
        ]
        self.plans.show_table(_plans_table(self.study), dict(enumerate(self._scales, 1)))
        if self.chosen is not None and self.chosen.values in values:
            self._choose(values.index(self.chosen.values))
        else:
            self._choose(0 if values else None)

    def _choose(self, row: int | None) -> None:
        assert self.report is not None
        before, self.chosen = self.chosen, None if row is None else self.study.points[row]
        self.plot.show_chart(self.report.charts[0], row, self._scales)
        self.plans.table.choose(row)
        self.use_button.setEnabled(self.chosen is not None)
        if self.chosen is not before:
            self.gantt.show_plan(self._problem, self.chosen.result if self.chosen else None)


def _plans_table(front: Front) -> Table:
    """The columns of the two goals get their titles from their scales."""
    columns = [Column(tr("Plan")), *map(Column, front.measures), Column(tr_as("a plan", "Proven"))]
    rows = [
        (number, *point.values, tr("yes") if point.is_proven else tr("no"))
        for number, point in enumerate(front.points, 1)
    ]
    note = tr("'Proven' means that no plan is better for one goal without being worse for the other.")
    return Table("", columns, rows, note)
