"""Lots, batches, outside work, people and materials on the chart."""

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from core.evaluate import checked_result
from core.model import Pin, Placement
from gui.charts import GanttChart
from gui.charts.drawing.legend import legend_entries
from gui.charts.drawing.open_batch import open_batch
from gui.charts.facts import describe, figures
from gui.charts.facts.links import order_links
from gui.charts.gantt import ROWS, ChartOptions, Gantt
from gui.charts.plan_data import PlanData
from tests.support.cases import REAL_CASES, case, job, shop
from tests.support.heat_shop import heat_shop
from tests.support.plans import HOUR, workshop

LEFT = Qt.MouseButton.LeftButton


def gantt_of(rows):
    return Gantt(PlanData(*heat_shop()), ChartOptions(rows))


def listed(hand, order):
    """Where the order stands in the open batch."""
    canvas = hand.canvas
    lines = open_batch(canvas.gantt, canvas.frame(), canvas.ink, canvas.marks.bar).lines
    return lines[canvas.gantt.data.find(order, "bake")].center().toPoint()


def test_the_sample_keeps_every_rule():
    assert heat_shop()[1].broken_rules == ()


def test_a_batch_is_one_bar_that_counts_once_and_opens_to_its_orders(show):
    hand = show(*heat_shop())
    gantt = hand.canvas.gantt
    assert (gantt.rows.row == 2).sum() == 2 and gantt.row_note(2) == "60 % busy"
    tooltip = describe.batch_tooltip(gantt.data, hand.canvas.batch_at(hand.at("Oven", 5).toPointF()))
    assert all(part in tooltip for part in ("Batch of 3", "5, 50 % full", "A/2 · bake", "1 h late"))
    hand.click("Oven", 5)
    assert (hand.document.selected, hand.document.selected_lot) == (("A", "bake"), 1)
    QTest.mouseClick(hand.surface, LEFT, pos=listed(hand, "D"))
    assert (hand.document.selected, hand.document.selected_lot) == (("D", "bake"), None)


def test_outside_work_is_stacked_and_each_lane_can_be_picked(show):
    hand = show(*heat_shop())
    assert hand.canvas.gantt.row_note(3) == "up to 2 at once"
    for down, order in ((-8, "C"), (8, "B")):
        QTest.mouseClick(hand.surface, LEFT, pos=hand.at("Plater", 3) + QPoint(0, down))
        assert hand.document.selected == (order, "plate")


def test_links_follow_lots_overlap_and_branches():
    data = PlanData(*heat_shop())

    def links(order):
        return [(data.key(a)[1:], data.key(b)[1:], at / HOUR) for a, b, at in order_links(data, order)]

    assert links(0) == [(("cut", 1), ("bake", 1), 2), (("cut", 2), ("bake", 2), 4)]
    assert links(1) == [(("cut", None), ("plate", None), 1)]
    assert links(2) == [(("plate", None), ("bake", None), 6), (("kit", None), ("bake", None), 7)]


def test_an_orders_row_has_lanes_for_what_runs_side_by_side():
    assert gantt_of("order").rows.lanes.tolist() == [2, 2, 1, 1]


def test_an_early_changeover_and_a_wait_for_a_person_are_not_drawn_as_work(show):
    hand = show(*heat_shop())
    data = hand.canvas.gantt.data
    assert data.changeover[data.find("C", "kit")] == HOUR and data.work[data.find("B", "cut")] == 4 * HOUR
    assert hand.pixel("Saw 1", 5.5, 8) == hand.canvas.ink.paper != hand.pixel("Saw 1", 4.5, 8)
    assert hand.pixel("Saw 2", 2.5, 18) != hand.pixel("Saw 2", 3.5, 18) == hand.pixel("Saw 2", 1.5, 18)


def test_people_have_rows_with_their_work_and_their_changeovers():
    gantt = gantt_of("person")
    rows, data = gantt.rows, gantt.data
    slots = zip(rows.row, rows.bar, rows.start / HOUR, rows.end / HOUR, strict=True)
    assert sorted((rows.names[row], data.key(bar)[0], *times) for row, bar, *times in slots) == [
        ("Ann", "B", 0, 5),
        *(("Crew", "A", 0, 2), ("Crew", "A", 2, 4), ("Crew", "B", 0, 5)),
        *(("Crew", "C", 4, 5), ("Crew", "C", 6, 7)),
    ]
    assert (rows.breaks[1] / HOUR).tolist() == [[2, 3]] and gantt.row_note(1) == "44 % busy"


def test_plots_give_people_needed_against_on_duty_and_stock():
    crew, bar = gantt_of("staffing").rows.plots[0], gantt_of("stock").rows.plots[0]
    places = [crew.place_at((hour + 0.5) * HOUR) for hour in range(8)]
    assert crew.values[places].tolist() == [1, 1, 0.5, 1, 1.5, 0, 0.5, 0] and set(crew.available) == {2}
    assert ((bar.moments / HOUR).tolist(), bar.values.tolist()) == ([0, 2], [1, -3])
    assert gantt_of("stock").row_note(0) == "3 to buy"
    assert Gantt(PlanData(*heat_shop(lead_time=9)), ChartOptions("stock")).row_note(0) == "3 short"


def test_a_lot_and_a_batch_are_pinned_by_themselves(show):
    hand = show(*heat_shop())

    def pins():
        return {key: step.pin for key, step in hand.document.problem.step_by_key.items() if step.pin}

    hand.click("Oven", 5)
    QTest.keyClick(hand.canvas, Qt.Key.Key_P)
    assert set(pins()) == {("A", "bake", 1), ("A", "bake", 2), ("D", "bake", None)}
    hand.choose(("Oven", 5), "Unpin the whole batch")
    hand.choose(("Saw 1", 3), "Pin all of lot 2")
    assert pins() == {("A", "cut", 2): Pin("Saw 1", 2 * HOUR), ("A", "bake", 2): Pin("Oven", 4 * HOUR)}


def starts(hand, operation):
    placed = (each for each in hand.document.result.operations if each.operation == operation)
    return {(each.job, each.lot): (each.machine, each.start / HOUR) for each in placed}


def test_a_lot_is_dragged_by_itself(show):
    hand = show(*heat_shop())
    hand.drag(("Saw 1", 3), ("Saw 2", 7))
    cuts = starts(hand, "cut")
    assert (cuts["A", 1], cuts["A", 2]) == (("Saw 1", 0), ("Saw 2", 6))
    assert hand.message.startswith("A/2 · cut now starts: 6 h on Saw 2.")
    assert not hand.document.result.broken_rules


def test_a_batch_is_dragged_whole_and_an_order_is_dragged_out_of_its_list(show):
    hand = show(*heat_shop())
    hand.drag(("Oven", 5), ("Oven", 6))
    assert [start for _, start in starts(hand, "bake").values()] == [5, 5, 8, 5]
    assert hand.message.startswith("The batch now starts: 5 h on Oven. 1 other operation moved too.")
    grip = listed(hand, "D")
    there = hand.at("Oven", 0) + QPoint(grip.x() - hand.at("Oven", 5).x(), 0)
    QTest.mousePress(hand.surface, LEFT, pos=grip)
    QTest.mouseMove(hand.surface, there)
    QTest.mouseRelease(hand.surface, LEFT, pos=there)
    assert [start for _, start in starts(hand, "bake").values()] == [5, 5, 8, 0]


def test_a_simple_shop_shows_none_of_it(show):
    view = show(*workshop()).view
    assert [text for text, _ in legend_entries(view.chart.gantt)] == ["Late order"]
    assert view.tools.rows.count() == 2 and not view.tools.fold.isVisible()


@pytest.mark.parametrize("name", [name for name in REAL_CASES if name.startswith("mixed")][:8])
def test_real_shops_paint_in_every_view_with_the_checkers_figures(qtbot, name):
    """An error while painting fails the test."""
    problem, best = case(name)
    result, chart = checked_result(problem, best.schedule), GanttChart()
    qtbot.addWidget(chart)
    for rows in ROWS:
        chart.show_plan(problem, result, ChartOptions(rows, "family"))
        data = chart.gantt.data
        chart.select(*data.key(int(np.argmin(data.is_head))))
        chart.grab()
    ours = figures.measures_to_come(data)
    assert ours == pytest.approx({name: result.measures[name] for name in ours})


def test_the_menu_gives_work_to_another_person(show):
    people = [{"id": "Ann", "capacity": 1}, {"id": "Raj", "capacity": 1}]
    problem = shop([job("A", {"M": 2})], [{"id": "M", "one_of": ["Ann", "Raj"]}], resources=people)
    hand = show(problem, checked_result(problem, (Placement("A", "op1", "M", 0, 0, 2 * HOUR, with_="Ann"),)))
    hand.choose(("M", 1), "Give it to Raj")
    assert [each.with_ for each in hand.view.document.result.operations] == ["Raj"]
