"""A Gantt chart of any problem and result. It needs no document, and changes nothing."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QGridLayout, QMenu, QScrollBar, QWidget

from core.language import tr
from core.model import Problem, Result
from core.model.routing import StepKey
from core.model.time import from_datetime
from gui.charts.canvas import Canvas
from gui.charts.drawing.frame import whole_span
from gui.charts.facts.own_columns import matching
from gui.charts.gantt import ChartOptions, Gantt, usual_options
from gui.charts.gestures.pointer import ZOOM_STEP, Pointer
from gui.charts.gestures.revealing import reveal_selection
from gui.charts.legend_strip import LegendStrip
from gui.charts.opening_view import opening_span
from gui.charts.overview_strip import OverviewStrip
from gui.charts.plan_data import plan_data

USUAL_PLOT_PIXELS = 750  # A chart may get its plan before it gets its size.
# A fitted view follows a new plan only once that fills less of it than this, or more than all.
LEAST_SHARE_FILLED = 0.75


class Target(NamedTuple):
    """What lies under the pointer."""

    machine: str | None
    job: str | None
    operation: str | None
    moment: int | None
    lot: int | None = None


class GanttChart(QWidget):
    picked = Signal(object, object, object)  # An order, one of its operations, and a lot. Each may be None.
    menu_opening = Signal(QMenu, object)  # With a `Target`: add your entries to the menu.

    def __init__(
        self, parent: QWidget | None = None, opens_on_next_days: bool = False, is_bare: bool = False
    ) -> None:
        """One that `is_bare` has no overview and no legend, for a page with little height."""
        super().__init__(parent)
        self._opens_on_next_days, self._is_bare = opens_on_next_days, is_bare
        self.canvas = Canvas()
        self.pointer = Pointer(self.canvas)
        self._legend = LegendStrip()
        self.linked: list[GanttChart] = [self]
        self._selected: tuple[str | None, str | None, int | None] = (None, None, None)
        self._chain: list[StepKey] = []
        self._group: list[StepKey] = []
        self._search = ""
        self._fitted_span: tuple[float, float] | None = None
        self._opened_span: tuple[float, float] | None = None
        self._is_following = False
        self.overview, self._down = OverviewStrip(self.canvas), QScrollBar(Qt.Orientation.Vertical)
        layout = QGridLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.canvas, 0, 0)
        layout.addWidget(self._down, 0, 1)
        layout.addWidget(self.overview, 1, 0, 1, 2)
        layout.addWidget(self._legend, 2, 0, 1, 2)
        self._legend.setHidden(is_bare)
        self.setMinimumSize(320, 140)
        self.canvas.view_changed.connect(self._view_changed)
        self._down.valueChanged.connect(self.canvas.scroll_to)
        self.pointer.clicked.connect(self._pick_one)
        self.pointer.double_clicked.connect(self._zoom_to_order)
        self.pointer.menu_wanted.connect(self._open_menu)
        self.pointer.fit_wanted.connect(self.fit)
        self.pointer.escaped.connect(self._pick_nothing)
        self._view_changed()

    @property
    def gantt(self) -> Gantt | None:
        return self.canvas.gantt

    def show_plan(
        self, problem: Problem | None, result: Result | None, options: ChartOptions | None = None
    ) -> None:
        """`problem` is the one that the result was checked against. A zoomed view stays, if it shows work."""
        data, before = plan_data(problem, result), self.gantt
        was_fitted = self._fitted_span == self.canvas.span
        was_as_opened = self._opened_span == self.canvas.span
        was_in_view = before is not None and _has_work_within(before, self.canvas.span)
        if self.canvas.marks.ghost is not None:
            self.pointer.end_gesture()
        gantt = None if data is None else Gantt(data, options or usual_options(data.problem))
        self.canvas.show_gantt(gantt)
        self._legend.show_gantt(gantt)
        self._mark()
        if gantt is None:
            return
        self._share_limits()
        (begin, end), data = self.canvas.places, gantt.data
        has_shrunk = gantt.scale.place(data.finish) < begin + LEAST_SHARE_FILLED * (end - begin)
        has_outgrown = has_shrunk or gantt.scale.place(data.finish) > end
        is_new = before is None or (before.data.start_date, before.data.now) != (data.start_date, data.now)
        has_left_view = was_in_view and not _has_work_within(gantt, self.canvas.span)
        if is_new or has_left_view or (was_as_opened and (has_outgrown if was_fitted else has_shrunk)):
            self.open_view()
        elif was_fitted and has_outgrown:
            self.fit()
        elif was_fitted:
            self._fitted_span = self.canvas.span  # The new limits may have moved it.
            self._opened_span = self.canvas.span if was_as_opened else None

    def select(self, job: str | None, operation: str | None = None, lot: int | None = None) -> None:
        """Any group stays selected if this operation is in it."""
        self._selected = (job, operation, lot)
        self._group = self._group if self._selected in self._group else []
        self._mark()

    def select_group(self, keys: Iterable[StepKey]) -> None:
        """Operations that move together. The selected one is among them."""
        self._group = list(keys)
        self._mark()

    def light(self, chain: Iterable[StepKey]) -> None:
        """Light these bars, joined in the order given, and dim the rest."""
        self._chain = list(chain)
        self._mark()

    def search(self, text: str) -> list[str]:
        """Dim all but the bars that match. Returns their orders, the one of that very name first."""
        self._search = text.strip()
        self._mark()
        if self.gantt is None or (found := self.canvas.marks.found) is None:
            return []
        names = (self.gantt.data.orders[order] for order in np.unique(self.gantt.data.order[found]).tolist())
        return sorted(names, key=lambda name: name.casefold() != self._search.casefold())

    def open_view(self) -> None:
        """Show the next few days, or all of a plan that can be read whole."""
        self.fit()
        if self.gantt is not None and self._opens_on_next_days:
            pixels = max(self.canvas.frame().plot.width(), USUAL_PLOT_PIXELS)
            self.canvas.set_span(*opening_span(self.gantt, self.canvas.ink, pixels))
            self._opened_span = self.canvas.span

    def fit(self) -> None:
        self._opened_span = None
        spans = [
            [edge + self._offset_of(chart) for edge in whole_span(chart.gantt)]
            for chart in self.linked
            if chart.gantt
        ]
        if spans:
            self.canvas.set_span(min(span[0] for span in spans), max(span[1] for span in spans))
            for chart in self.linked:
                chart._fitted_span = chart.canvas.span

    def zoom_in(self) -> None:
        self.canvas.zoom(ZOOM_STEP)

    def zoom_out(self) -> None:
        self.canvas.zoom(1 / ZOOM_STEP)

    def reveal_selection(self, zoom: bool = False) -> None:
        """Bring the selected operation or order into view. Zooms if asked, or if it is too small to see."""
        reveal_selection(self.canvas, zoom)

    def target_at(self, point: QPointF) -> Target:
        canvas, gantt = self.canvas, self.gantt
        if gantt is None:
            return Target(None, None, None, None)
        frame, bar, row = canvas.frame(), canvas.bar_at(point), canvas.row_at(point)
        moment = round(frame.moment_at(point.x())) if point.x() >= frame.plot.left() else None
        if bar is not None:
            job, operation, lot = gantt.data.key(bar)
            return Target(gantt.data.machines[gantt.data.machine[bar]], job, operation, moment, lot)
        name, options = None if row is None else gantt.rows.names[row], gantt.options
        return Target(name if options.by_machine else None, name if options.by_order else None, None, moment)

    def _mark(self) -> None:
        if self.gantt is None:
            self.canvas.mark(order=None, bar=None, chain=(), found=None, group=())
            return
        data, (job, operation, lot) = self.gantt.data, self._selected
        self.canvas.mark(
            order=None if job is None else data.order_index.get(job),
            bar=None if job is None else data.find(job, operation, lot),
            chain=tuple(bar for key in self._chain if (bar := data.find(*key)) is not None),
            group=tuple(bar for key in self._group if (bar := data.find(*key)) is not None),
            found=matching(data, self._search) if self._search else None,
        )

    def _pick(self, point: QPointF) -> None:
        target = self.target_at(point)
        self.canvas.mark(machine=None)
        self.select(target.job, target.operation, target.lot)
        self.picked.emit(*self._selected)

    def _pick_one(self, point: QPointF) -> None:
        self._group = []
        self._pick(point)

    def _pick_nothing(self) -> None:
        self._chain = []
        self.select(None)
        self.picked.emit(*self._selected)

    def _zoom_to_order(self, point: QPointF) -> None:
        self._pick(point)
        if self._selected[0] is None:
            self.fit()
        else:
            self.reveal_selection(zoom=True)

    def _open_menu(self, point: QPointF) -> None:
        target = self.target_at(point)
        if target.job is not None:
            self._pick(point)
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.menu_opening.emit(menu, target)
        menu.addSeparator()
        if target.job is not None:
            menu.addAction(tr("Zoom to this order"), lambda: self.reveal_selection(zoom=True))
        if self._opens_on_next_days:
            menu.addAction(tr("Show the next few days"), self.open_view)
        menu.addAction(tr("Fit the whole plan"), self.fit)
        if self.gantt is not None and self.gantt.rows.stacked:
            # Translators: Work that overlaps in one row of the chart is drawn in lanes, one under the other.
            lanes = menu.addAction(tr("Show all lanes at full height"))
            lanes.setCheckable(True)
            lanes.setChecked(self.canvas.has_full_lanes)
            lanes.toggled.connect(self.canvas.show_full_lanes)
        menu.popup(self.canvas.viewport().mapToGlobal(point.toPoint()))

    def _offset_of(self, other: "GanttChart") -> int:
        """What to add to the other chart's times to get this one's."""
        mine, theirs = (chart.gantt.data.start_date if chart.gantt else None for chart in (self, other))
        return from_datetime(theirs, mine) if mine and theirs else 0

    def _share_limits(self) -> None:
        shown = [(chart, chart.gantt) for chart in self.linked if chart.gantt]
        for chart, gantt in shown if len(shown) > 1 else ():
            gantt.share_folds([(each.data, chart._offset_of(other)) for other, each in shown])
        for chart, _ in shown:
            chart.canvas.least_name_width = max(other.canvas.own_name_width for other, _ in shown)
            chart.canvas.set_limits([(gantt, chart._offset_of(other)) for other, gantt in shown])

    def _view_changed(self) -> None:
        canvas = self.canvas
        self.overview.setVisible(self.gantt is not None and not self._is_bare)
        frame = canvas.frame() if self.gantt else None
        self._down.setVisible(frame is not None and frame.most_scroll > 0)
        if self.gantt is None or frame is None:
            return
        _set_bar(self._down, canvas.scrolled, frame.plot.height(), frame.most_scroll)
        if not self._is_following:
            for other in self.linked:
                if other is not self and other.gantt:
                    other._follow(*(edge - self._offset_of(other) for edge in canvas.span))

    def _follow(self, begin: float, end: float) -> None:
        self._is_following = True
        self.canvas.set_span(begin, end)
        self._is_following = False


def link_time_axes(*charts: GanttChart) -> None:
    """From now on the charts zoom and pan together."""
    for chart in charts:
        chart.linked = list(charts)
    charts[0]._share_limits()
    charts[0].fit()


def _has_work_within(gantt: Gantt, span: tuple[float, float]) -> bool:
    return bool(((gantt.data.end > span[0]) & (gantt.data.start < span[1])).any())


def _set_bar(bar: QScrollBar, value: float, page: float, most: float) -> None:
    with QSignalBlocker(bar):
        bar.setRange(0, max(0, round(most)))
        bar.setPageStep(max(1, round(page)))
        bar.setSingleStep(max(1, round(page / 12)))
        bar.setValue(round(value))
