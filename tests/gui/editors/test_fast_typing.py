"""No key is lost, however many arrive before the window can answer. ↓ is Down, and ▼ is Alt+Down."""

import pytest
from msgspec.structs import replace
from PySide6.QtCore import Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from core.evaluate import checked_result
from gui.day.progress_model import STATUS
from gui.day.progress_table import ProgressTable
from gui.editors import type_ahead
from gui.messages import choose
from tests.gui.driving import rename, two_orders, type_in_bursts
from tests.support.cases import job, shop

PRODUCTS = ("Desk top", "Drawer box", "Shelf unit")
ORDERS = [("J1", "Desk top", 25), ("J2", "Drawer box", 20), ("J3", "Shelf unit", 4), ("J4", "Desk top", 130)]
TYPED = "".join(f"{name}\t{product}\t{quantity}\n" for name, product, quantity in ORDERS)


def joinery():
    routing = [{"id": "Saw", "options": [{"machine": "M", "per_unit": 1}]}]
    products = [{"id": name, "operations": routing} for name in PRODUCTS]
    return replace(shop([job("A", {"M": 1})], products=products), jobs=())


def orders_of(problem):
    return [(order.id, order.product, order.quantity) for order in problem.jobs]


@pytest.mark.parametrize("size", [1, 5, 1000])
def test_orders_arrive_whole(planner, size):
    at = planner(joinery())
    at.open("jobs")
    type_in_bursts(at, TYPED, size)
    assert orders_of(at.problem) == ORDERS
    assert not at.document.issues


def test_plans_and_changes_from_elsewhere_do_not_disturb_typing(planner):
    at, other = planner(joinery()), two_orders()
    at.open("jobs")
    at.document.begin_solve()
    for first in range(0, len(TYPED), 7):
        type_in_bursts(at, TYPED[first : first + 7], 7)
        at.document.show_live(checked_result(other.problem, other.result.operations), other.problem)
        rename(at.document, f"Joinery {first}")
    assert orders_of(at.problem) == ORDERS


@pytest.mark.parametrize("size", [1, 4, 1000])
def test_keys_follow_a_name_that_is_picked_or_suggested(planner, size):
    at = planner(joinery())
    at.open("jobs")
    type_in_bursts(at, "J1\tbox↓\t7\nJ2\t▼s\n\t12\n", size)
    assert orders_of(at.problem) == [("J1", "Drawer box", 7), ("J2", "Shelf unit", 12)]


def test_down_leaves_a_name_that_is_typed_in_full(planner):
    at = planner(joinery())
    at.open("jobs")
    type_in_bursts(at, "J1\tDesk top↓", 3)
    assert (at.problem.jobs[0].product, at.cell) == ("Desk top", (1, 1))


def test_escape_or_a_click_elsewhere_closes_a_list_and_picks_nothing(planner):
    at = planner(joinery())
    at.open("jobs")
    for close in (lambda: at.press(Qt.Key.Key_Escape), lambda: at.click(0, 0)):
        at.click(0, 1)
        type_in_bursts(at, "▼s", 1)
        assert at.picker is not None
        close()
        assert at.picker is None and at.view.hasFocus() and not at.problem.jobs


def test_a_quantity_that_was_left_out_is_an_issue_until_it_is_typed(planner):
    at = planner(joinery())
    at.open("jobs")
    at.type("J1\tDesk top\n")
    assert at.shown(2) == [""]
    assert [issue.path[-1] for issue in at.document.issues] == ["quantity"]
    at.click(0, 2)
    at.type("1\n")
    assert (at.shown(2), at.document.issues) == (["1"], [])


def test_keys_typed_into_a_sudden_question_do_not_answer_it(planner, qtbot, monkeypatch):
    monkeypatch.setattr(type_ahead, "PAUSE_MILLISECONDS", 600_000)
    at = planner(joinery())
    at.open("jobs")

    def type_on_and_then_answer():
        box = QApplication.activeModalWidget()
        type_in_bursts(box, "J1\tDesk top\t25\n", 1000)
        next(button for button in box.buttons() if button.text() == "No").click()

    QTimer.singleShot(0, type_on_and_then_answer)
    with type_ahead.keys_held(at):
        assert choose(at, "Is there more?", [], {"yes": "Yes", "no": "No"}) == "no"
    qtbot.waitUntil(lambda: bool(at.problem.jobs))
    assert orders_of(at.problem) == ORDERS[:1]


@pytest.fixture
def progress(qtbot):
    problem, plan = (project := two_orders()).problem, project.result.operations
    table = ProgressTable(problem, plan)
    qtbot.addWidget(table)
    table.model.narrow("", True)
    with qtbot.waitActive(table):
        table.show()
        table.activateWindow()
    table.view.setCurrentIndex(table.model.index(0, table.model.columns.index(STATUS)))
    table.setFocus()
    return table


def states_of(table):
    return {key[0]: report.state for key, report in table.model.typed.items()}


def test_typed_progress_goes_row_by_row(progress):
    type_in_bursts(progress, "d\nr\n", 1000)
    assert states_of(progress) == {"A": "done", "B": "running"}


def test_half_typed_progress_stays_in_its_row_when_the_rows_change(progress):
    type_in_bursts(progress, "↓ru", 1)
    progress.model.narrow("B", True)
    QTest.keyClicks(QApplication.focusWidget(), "nning")
    type_in_bursts(progress, "\n", 1)
    assert states_of(progress) == {"B": "running"}
