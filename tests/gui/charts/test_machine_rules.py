"""Tanks, cleaning, mounted tools, rates, parts and feeding orders on the chart and in the load."""

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

import core
from core.model.time import DAY
from core.solvers.solve import solve
from gui.charts.drawing.legend import legend_entries
from gui.charts.facts.describe import bar_facts
from gui.charts.facts.figures import machine_load
from gui.charts.gantt import ChartOptions, Gantt
from gui.charts.plan_data import PlanData
from gui.results.daily_load import demand_load, period_load
from gui.results.selected_order import SelectedOrder
from tests.support.cases import job, shop, step
from tests.support.format_3_rules import FORMAT_3_RULES
from tests.support.plans import HOUR
from tests.support.strategies import random_shop

NEW_SIGNS = {"Cleaning", "Tool is moved", "Still occupied"}


def planned(problem):
    return problem, solve(problem, core.Settings(method="edd"))


def signs(data):
    return {text for text, _ in legend_entries(Gantt(data, ChartOptions()))} & NEW_SIGNS


def facts(data, order, operation="op1"):
    return dict(bar_facts(data, data.find(order, operation)))


def on_either(**keys):
    return {"options": [{"machine": name, "duration": 0, "per_unit": 0.01} for name in "MN"]} | keys


def test_a_full_tank_is_drawn_described_and_counted_as_busy(show):
    route = step("Tank", 2, holds_machine="until_end"), step("Filler", 4)
    hand = show(*planned(shop([job("A", *route, due=9)], ["Tank", "Filler"], format=3)))
    data, lower = hand.canvas.gantt.data, round(hand.canvas.frame().bar_height / 3)
    assert hand.pixel("Tank", 4.1, lower) == hand.pixel("Tank", 1.6, lower) != hand.pixel("Tank", 4.1, -lower)
    assert (signs(data), facts(data, "A")["Machine is free"]) == ({"Still occupied"}, "6 h")
    assert machine_load(data).share[0] == pytest.approx(1)
    for load in (period_load(data, DAY), demand_load(data)):
        assert (load.work[0].sum(), load.held[0].sum()) == (2 * HOUR, 4 * HOUR)
    hand.click("Tank", 4)
    assert hand.document.selected == ("A", "op1")


def test_a_cleaning_is_told_apart_from_a_changeover(show):
    machine = {"id": "M", "cleaning": {"time": 2, "after_operations": 1}}
    hand = show(*planned(shop([job("A", {"M": 1}, due=1), job("B", {"M": 1}, due=9)], [machine], format=3)))
    data = hand.canvas.gantt.data
    assert (signs(data), facts(data, "B")["Cleaning"], "Changeover" in facts(data, "B")) == (
        {"Cleaning"},
        "2 h",
        False,
    )
    assert machine_load(data).cleaning[0] == period_load(data, DAY).cleaning.sum() == 2 * HOUR
    assert hand.canvas.ink.cleaning in [hand.pixel("M", 2, down) for down in range(3)]


def test_a_bar_names_its_mould_and_its_rates():
    cycles = {"machine": "M", "duration": 0, "per_cycle": 0.01, "cycle_size": 4}
    first = {"options": [cycles], "needs": {"Mould": 1}, "yield": 0.9}
    jobs = [job("A", first, quantity=900, due=1), job("B", step("N", 1, needs={"Mould": 1}), due=9)]
    machines, mould = [{"id": "M", "efficiency": 0.5}, "N"], {"id": "Mould", "mounted": True}
    data = PlanData(*planned(shop(jobs, machines, resources=[mould], format=3)))
    wanted = {"Efficiency": "50 %", "Cycles": "250, with up to 4 in each", "Tool": "Mould", "Work": "5 h"}
    assert wanted.items() <= facts(data, "A").items()
    assert facts(data, "A")["Yield"] == "90 % (input 1,000, good output 900)"
    assert (signs(data), facts(data, "B")["Tool"]) == (
        {"Tool is moved"},
        "Mould, brought from another machine",
    )


def test_a_plain_shop_sees_none_of_it():
    data = PlanData(*planned(shop([job("A", {"M": 1}, {"N": 1})], ["M", "N"])))
    assert (signs(data), list(facts(data, "A"))) == (set(), ["Machine", "Starts", "Ends", "Work"])
    assert "layout" not in vars(data)


def test_an_operation_is_split_as_the_planner_says_and_joined_again(show):
    problem = shop(
        [job("A", on_either(), step("Pack", 1), quantity=1000, due=8)], ["M", "N", "Pack"], format=3
    )
    hand = show(*planned(problem))

    def rows():
        return [
            (each.machine, each.start / HOUR, each.end / HOUR) for each in hand.document.result.operations
        ]

    def answer():
        if (form := QApplication.activeModalWidget()) is None:
            QTimer.singleShot(10, answer)
            return
        form.quantities[0].setValue(600)
        form.accept()

    whole = rows()
    hand.view.editor.repairer.begin = lambda *_: None
    QTimer.singleShot(0, answer)
    hand.choose(("M", 5), "Split into parts…")
    assert rows() == [("M", 0, 6), ("N", 0, 4), ("Pack", 6, 7)]
    assert "is split: 600 on M, 400 on N. Now on time: A" in hand.message
    assert facts(hand.view.current_chart().gantt.data, "A")["Part"] == "1 of 2 (quantity 600 of 1,000)"
    assert core.check(hand.document.problem, hand.document.result.operations).is_valid
    hand.choose(("M", 3), "Join the parts again")
    assert rows() == whole
    hand.document.undo_stack.undo()
    hand.document.undo_stack.undo()
    assert hand.document.problem is problem


def test_selecting_an_order_lights_and_lists_those_that_feed_it(show, qtbot):
    jobs = [
        job("Bar", step("M", 1, produces={"bar": 1}), due=1),
        job("Shaft", step("M", 1, consumes={"bar": 1}), due=2),
        job("Pump", step("N", 1), after=["Shaft"], due=3),
        job("Other", step("M", 1), due=9),
    ]
    hand = show(*planned(shop(jobs, ["M", "N"], materials=[{"id": "bar", "stock": 0}])))
    qtbot.addWidget(panel := SelectedOrder(hand.document))
    hand.document.select("Pump")
    panel.show()
    assert hand.canvas.marks.focus(hand.canvas.gantt).tolist() == [True, True, True, False]
    assert "Fed by\nShaft\nReady: 2 h\nBar, bar, for Shaft\nReady: 1 h" in panel.text.toPlainText()


@pytest.mark.parametrize("seed", range(6))
def test_every_mix_of_the_rules_paints_and_has_tooltips(show, seed):
    hand = show(*planned(random_shop(seed, real=True, hard_limits=False, format_3=FORMAT_3_RULES)))
    data = hand.canvas.gantt.data
    hand.document.select(*data.key(0))
    for rows in ("machine", "order", *["person"][: len(data.shop.resources)]):
        hand.view.chart.show_plan(data.problem, data.result, ChartOptions(rows))
        assert not hand.surface.grab().isNull()
    assert all("000,00" not in value for bar in range(len(data.order)) for _, value in bar_facts(data, bar))
    assert (machine_load(data).share[~data.is_outside] <= 1 + 1e-9).all()


def test_moulds_keep_their_own_colours_beside_many_products():
    products = [
        {"id": f"P{n}", "operations": [step("M", 1, id="a", family=f"Mould {n}"), step("N", 1, id="b")]}
        for n in range(9)
    ]
    orders = [{"id": f"J{n}", "product": f"P{n}"} for n in range(9)]
    data = PlanData(*planned(shop(orders, ["M", "N"], products=products)))
    colours = Gantt(data, ChartOptions(colour_by="family")).colour_of
    assert colours == {f"Mould {n}": n for n in range(9)}
