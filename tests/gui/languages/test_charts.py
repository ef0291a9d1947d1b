"""The chart in each of its views, with its tooltips, menus and messages."""

from functools import partial

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from core.model import Project, Result
from core.solvers.settings import Update
from gui.charts import ConvergenceView, PlanView
from gui.charts.drawing.legend import legend_entries
from gui.charts.facts import describe
from gui.charts.gantt import EXPLANATIONS, ChartOptions, Gantt
from gui.charts.gestures.splitting import SplitForm
from gui.charts.plan_data import PlanData
from gui.document import Document
from tests.gui.driving import PATIENCE
from tests.gui.languages.chart_plans import PAGE_SIZE, PLANS, TAB_SIZE, by_rule, shown, steered
from tests.gui.languages.screen_texts import drawn_texts
from tests.support.cases import job, shop
from tests.support.plans import HOUR, workshop

SIGNS = {
    "changeover", "cleaning", "tool", "held", "waiting", "off", "fold", "down", "batch", "late", "due",
    "late_work", "run", "skip", "pin", "done", "assumed", "running",
}  # fmt: skip


@pytest.fixture
def open_chart(qtbot, look):
    def opened(problem, result):
        look.own(problem)
        view = PlanView(Document(Project(problem, result)))
        view.editor.repairer.begin = lambda *_: None  # It would start a process.
        return shown(qtbot, view, PAGE_SIZE)

    return opened


def point_at(canvas, machine, hour):
    frame = canvas.frame()
    return QPoint(round(frame.x(hour * HOUR)), round(frame.middle(canvas.gantt.rows.names.index(machine))))


def tooltips(gantt):
    data = gantt.data
    yield from (describe.bar_tooltip(data, bar) for bar in range(len(data.order)))
    yield from (describe.order_tooltip(data, order) for order in range(len(data.orders)))
    yield from (describe.machine_tooltip(data, row, gantt.row_note(row)) for row in range(len(data.machines)))
    yield from (describe.batch_tooltip(data, data.batch(bar)) for bar in gantt.rows.bar[gantt.is_batch])


def test_the_plans_have_every_sign():
    views = [ChartOptions("order"), *(ChartOptions(explain=key) for key in EXPLANATIONS)]
    plans = [PlanData(*make()) for name, make in PLANS.items() if name != "mix"]
    signs = {sign for data in plans for view in views for _, sign in legend_entries(Gantt(data, view))}
    assert {sign for sign in signs if isinstance(sign, str)} == SIGNS


def test_every_view_of_every_plan(open_chart, look):
    for name, make in PLANS.items():
        view = open_chart(*make())
        gantt, tools = view.chart.gantt, view.tools
        look.at_texts(f"chart-{name}-tooltips", tooltips(gantt))
        view.document.select(*gantt.data.key(int((gantt.data.end * gantt.data.is_late).argmax())))
        look.at(f"chart-{name}", view)
        look.at_texts("overview", drawn_texts(partial(view.chart.overview.paint_plan, gantt=gantt)))
        for box in (tools.rows, tools.explain, tools.colours) if name == "process" else ():
            for index in reversed(range(box.count())):
                box.setCurrentIndex(index)
                look.at(f"chart-{name}-{box.currentData().replace(':', '-')}", view.chart)


def test_menus_and_the_queue(open_chart, look):
    view = open_chart(*steered())
    surface = view.chart.canvas.viewport()
    for machine, hour in (("Saw 1", 1), ("Oven", 5), ("Saw 2", 9)):
        point = point_at(view.chart.canvas, machine, hour)
        event = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, point, surface.mapToGlobal(point))
        look.at_dialog(f"chart-menu-{machine}", partial(QApplication.sendEvent, surface, event))
    view.show_queue("Oven")
    view.tools.search.setText("A")
    look.at("chart-queue", view)


def test_dragging_and_what_changes_say(open_chart, look, qtbot):
    problem, result = workshop()
    view = open_chart(problem, result)
    canvas, editor, placed = view.chart.canvas, view.editor, result.operations[2]
    said = []
    editor.told.connect(lambda text, _: said.append(text))
    begin, end = point_at(canvas, "Saw 1", 3), point_at(canvas, "Saw 2", 5)
    QTest.mousePress(canvas.viewport(), Qt.MouseButton.LeftButton, pos=begin)
    for point in ((begin + end) / 2, end):
        QTest.mouseMove(canvas.viewport(), point)
    first = canvas.marks.ghost.text
    qtbot.waitUntil(lambda: canvas.marks.ghost.text != first, timeout=PATIENCE)
    look.at("chart-drag", view)
    QTest.mouseRelease(canvas.viewport(), Qt.MouseButton.LeftButton, pos=end)
    look.at("chart-moved", view)
    for key in (Qt.Key.Key_Down, Qt.Key.Key_Right):
        view.chart.pointer.selector.take_key(key, Qt.KeyboardModifier.ControlModifier)
    editor.close_gaps()
    editor.pin(view.document.result.operations[:2])
    editor.pin(view.document.result.operations[:1], with_start=False)
    editor.unpin([placed.key])
    editor.lock_queue("Saw 1", [("A", "op1", None)])
    editor.lock_queue("Saw 1", [])
    steps = view.document.undo_stack
    assert len(set(said)) > 9
    look.at_texts("chart-messages", [*said, *map(steps.text, range(steps.count()))])


def test_splitting(open_chart, look):
    either = {"options": [{"machine": name, "per_unit": 0.01} for name in ("M", "N")]}
    view = open_chart(*by_rule(shop([job("A", either, quantity=1000, due=8)], ["M", "N"])))
    form = SplitForm(view, view.chart.gantt.data, 0)
    look.at_dialog("chart-split", form.open)
    view.editor.take_parts(("A", "op1", None), form.split_problem(), ["M", "N"])
    look.at("chart-parts", view)
    look.at_texts("chart-parts-tooltips", tooltips(view.chart.gantt))
    view.editor.join_parts(view.chart.gantt.data.key(0))
    look.at_texts("chart-joined", [view.message.text()])


def test_before_a_plan_and_during_the_search(open_chart, look, qtbot):
    view = open_chart(workshop()[0], None)
    graph = shown(qtbot, ConvergenceView(view.document), TAB_SIZE)
    look.at("chart-empty", view)
    look.at("graph-empty", graph)
    graph.add_update(Update(seconds=1.5, result=Result(objective=(1500.5,)), bound=3))
    look.at("graph-time", graph)
    graph.add_update(Update(seconds=2, generation=(1, 1500.5, 1800.5)))
    look.at("graph-generations", graph)
