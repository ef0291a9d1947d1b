"""How the plan improved during a solve."""

from functools import partial
from html import escape

import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QLabel, QVBoxLayout, QWidget

from core.io.plan_words import level_name, measure_text
from core.language import tr, unit_text
from core.model import MixProblem, Problem, Result
from core.model.shop import COUNTING_MEASURES
from core.model.time import SECONDS_PER, number_text
from core.solvers.settings import Update
from gui.charts.canvas import remove_export_entry
from gui.charts.drawing.ink import ink_of
from gui.charts.lazy import LazyRefresh
from gui.document import Document
from gui.wording import PlanTimes

Point = tuple[float, float]
MOST_POINTS = 4000
MOST_DOTS = 60


class ConvergenceView(QWidget):
    """Starts afresh when the document begins a solve. Hand each `Update` of that solve to `add_update`."""

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self._across = _PlainAxis("bottom")
        self.plot = pg.PlotWidget(
            axisItems={"left": _PlainAxis("left"), "bottom": self._across}, enableMenu=False
        )
        remove_export_entry(self.plot)
        self.plot.setMouseEnabled(False, False)
        self.plot.setAcceptDrops(False)
        self.plot.hideButtons()
        self.plot.showGrid(y=True, alpha=0.15)
        self.plot.getPlotItem().setContentsMargins(4, 6, 16, 2)
        self.plot.getAxis("bottom").enableAutoSIPrefix(False)
        self.best_curve, self.other_curve = self.plot.plot(), self.plot.plot()
        self.caption = QLabel(textFormat=Qt.TextFormat.RichText, wordWrap=True)
        self.against = QComboBox()
        self.against.setAccessibleName(tr("Horizontal axis"))
        # Translators: What the graph's horizontal axis shows: seconds, or a genetic algorithm's generations.
        self.against.addItems([tr("By time"), tr("By generation")])
        head = QHBoxLayout()
        head.setContentsMargins(8, 3, 6, 3)
        head.addWidget(self.caption, 1)
        head.addWidget(self.against)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addLayout(head)
        layout.addWidget(self.plot, 1)
        self._lazy = LazyRefresh(self, self._refresh, self.against.currentIndexChanged)
        document.solving_changed.connect(self._solving_changed)
        self.clear()

    def clear(self) -> None:
        self._best: list[Point] = []
        self._bound: list[Point] = []
        self._generations: list[tuple[float, float, float]] = []
        self._seconds = 0.0
        self._latest = Result()
        self._level = 0  # Of the goal. Once one is down to zero, the next is the one to watch.
        self._problem = self._document.problem
        self.against.hide()
        self.against.setCurrentIndex(0)
        self._lazy.request()

    def add_update(self, update: Update) -> None:
        self._seconds = max(self._seconds, update.seconds)
        if update.result is not None and update.result.objective:
            self._latest, objective = update.result, update.result.objective
            while self._level + 1 < len(objective) and objective[self._level] == 0:
                self._level, self._best, self._bound = self._level + 1, [], []
            _extend(self._best, update.seconds, objective[self._level])
        if update.bound and not self._level:  # Every planner knows that no plan beats zero.
            _extend(self._bound, update.seconds, update.bound)
        if update.generation is not None:
            if not self._generations:
                self.against.show()
                self.against.setCurrentIndex(1)
            self._generations.append(update.generation)
        self._lazy.request()

    def _solving_changed(self) -> None:
        result = self._document.result
        if self._document.is_solving:
            self.clear()
        elif (
            self._best and result is not None and result.objective[self._level :][:1] == (self._best[-1][1],)
        ):
            self.add_update(Update(seconds=result.seconds, bound=result.bound))

    def _refresh(self) -> None:
        colours = ink_of(self).accent, ink_of(self).quiet
        by_generation = self.against.currentIndex() == 1 and bool(self._generations)
        if by_generation:
            kept = [
                *self._generations[: -1 : len(self._generations) // MOST_POINTS + 1],
                self._generations[-1],
            ]
            best, other = [(n, value) for n, value, _ in kept], [(n, mean) for n, _, mean in kept]
            names = tr("Best of the generation"), tr("Mean of the generation")
        else:
            best, other = _steps(self._best, self._seconds), _steps(self._bound, self._seconds)
            # Translators: Each stands before a colon and a number, in the legend of a graph.
            names = tr("Best plan so far"), tr("No plan can be better than")
        level = 0 if by_generation else self._level
        quantity, per_unit = _quantity(self._problem, self._latest, level, best[-1][1] if best else 0)
        best, other = ([(x, value / per_unit) for x, value in points] for points in (best, other))
        dots = {
            "symbol": "o" if len(best) <= MOST_DOTS else None,
            "symbolPen": None,
            "symbolBrush": colours[0],
        }
        sizes = [6 if by_generation or n % 2 == 0 else 0 for n in range(len(best))]
        self.best_curve.setData(*_columns(best), pen=pg.mkPen(colours[0], width=2), symbolSize=sizes, **dots)
        self.other_curve.setData(
            *_columns(other), pen=pg.mkPen(colours[1], width=2, style=Qt.PenStyle.DashLine)
        )
        self.plot.setLimits(yMin=None if isinstance(self._problem, MixProblem) else 0)
        self.plot.setXRange(0, max([0.1, *(x for x, _ in best + other)]), padding=0.01)
        self._across.unit = "" if by_generation else f" {unit_text('s')}"
        self._style_axes(bool(best or other))
        text = partial(_value_text, self._problem, level, per_unit)
        keys = [
            f"<span style='color:{colour.name()}'><b>{sign}</b></span> {escape(name)}: {text(points[-1][1])}"
            for sign, colour, name, points in zip(("━━", "╍╍"), colours, names, (best, other), strict=True)
            if points
        ]
        waiting = tr("Press Plan to watch the plan improve here.")
        self.caption.setText(
            " &nbsp;&nbsp; ".join([f"<b>{escape(quantity)}</b>", *keys]) if keys else waiting
        )

    def _style_axes(self, has_points: bool) -> None:
        palette = self.palette()
        self.plot.setBackground(palette.color(QPalette.ColorRole.Base))
        for side in ("left", "bottom"):
            axis = self.plot.getAxis(side)
            axis.setPen(palette.color(QPalette.ColorRole.PlaceholderText))
            axis.setTextPen(palette.color(QPalette.ColorRole.PlaceholderText))
            self.plot.showAxis(side, has_points)


class _PlainAxis(pg.AxisItem):
    """Writes 1,200,000 where pyqtgraph would write 1.2e+06."""

    unit = ""

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        return [number_text(value) + self.unit for value in values]


def _extend(points: list[Point], seconds: float, value: float) -> None:
    if not points or points[-1][1] != value:
        points.append((seconds, value))


def _steps(points: list[Point], until: float) -> list[Point]:
    """Each value holds until the next."""
    ends = [seconds for seconds, _ in points[1:]] + [until]
    return [
        corner
        for (at, value), end in zip(points, ends, strict=False)
        for corner in ((at, value), (end, value))
    ]


def _columns(points: list) -> tuple[list[float], list[float]]:
    return [x for x, _ in points], [y for _, y in points]


def _value_text(problem: Problem, position: int, per_unit: float, value: float) -> str:
    """The time to finish is given with its date."""
    levels = () if isinstance(problem, MixProblem) or not problem.start else problem.objective
    if position < len(levels) and levels[position] == {"makespan": 1}:
        return f"{number_text(value)} ({measure_text(problem, 'makespan', value * per_unit)})"
    return number_text(value)


def _quantity(problem: Problem, plan: Result, position: int, value: float) -> tuple[str, float]:
    """A level of the goal, named with the unit that the headline uses, and its value for one such unit."""
    if isinstance(problem, MixProblem):
        return tr("Profit") if problem.profit_weight == 1 else tr("Profit and satisfaction, weighted"), 1
    level = problem.objective[position] if position < len(problem.objective) else {}
    name = level_name(problem, level)
    if any(measure in (*COUNTING_MEASURES, "operating_cost") for measure in level):
        return name, 1
    seconds = SECONDS_PER[problem.time_unit]
    unit = PlanTimes(problem, plan).unit_for([value * seconds])
    return f"{name} ({unit_text(unit)})", SECONDS_PER[unit] / seconds
