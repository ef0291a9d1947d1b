from functools import partial

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QWidget

from core.solvers.settings import Settings
from tests.gui.driving import click, click_page, wait_until_planned
from tests.support.cases import job, shop
from tests.support.days import H, hours_of, operation, planned


@pytest.fixture
def monday(window):
    """A, B and C take four hours each from 06:00."""
    products = [{"id": "pin", "operations": [operation({"M": 4}, id="cut")]}]
    jobs = [{"id": name, "product": "pin", "quantity": 8} for name in "ABC"]
    problem = shop(jobs, start="2027-01-04T06:00", products=products)
    window.open_project(
        planned(problem, *((n, "cut", "M", 4 * at, 4 * at + 4) for at, n in enumerate("ABC")))
    )
    window.workspace.solver.settings = lambda: Settings(method="edd")
    return window


def type_in(table, row, title, text):
    view = table.view
    view.setCurrentIndex(
        table.model.index(row, [column.title for column in table.model.columns].index(title))
    )
    QTest.keyClick(view, text[0])
    editor = view.indexWidget(view.currentIndex())
    QTest.keyClicks(editor, text[1:])
    QTest.keyClick(editor, Qt.Key.Key_Return)
    QApplication.processEvents()


def paste_in(table, text):
    QApplication.clipboard().setText(text)
    QTest.keyClick(table.view, Qt.Key.Key_V, Qt.KeyboardModifier.ControlModifier)


def test_progress_is_typed_and_a_wrong_cell_is_refused(qtbot, monday, in_dialog, set_clock):
    def work(dialog):
        type_in(dialog.table, 0, "End", "10:30")
        type_in(dialog.table, 1, "Qty done", "2")
        type_in(dialog.table, 2, "Status", "n")
        type_in(dialog.table, 2, "Started", "soon")
        assert "'soon'" in dialog.table.message.text() and dialog.isVisible()
        click(dialog.confirm)

    set_clock("2027-01-04 15:00")
    in_dialog(work)
    monday.commands["type_progress"].trigger()
    wait_until_planned(qtbot, monday)
    assert hours_of(monday.document.problem) == {("A", "cut"): (0, 4.5), ("B", "cut"): (4.5, None)}
    assert [placed.end / H for placed in monday.document.result.operations] == [4.5, 12, 16]


def test_pasted_rows_go_by_their_names_or_else_by_their_places(qtbot, monday, in_dialog, set_clock):
    def work(dialog):
        paste_in(dialog.table, "running\nnot started\n")
        assert [report.state for report in dialog.table.model.typed.values()] == ["running", "not_started"]
        paste_in(dialog.table, "B\tdone\n")
        assert "header row" in dialog.table.message.text()
        paste_in(dialog.table, "Status\tOrder\ndone\tB\ndone\tZ\ndone\tA\n")
        assert "'Z' is not an order" in dialog.table.message.text()
        click(dialog.confirm)

    set_clock("2027-01-04 14:00")
    in_dialog(work)
    monday.commands["type_progress"].trigger()
    wait_until_planned(qtbot, monday)
    assert hours_of(monday.document.problem) == {("A", "cut"): (0, 4), ("B", "cut"): (4, 8)}


def test_a_quiet_morning_keeps_the_plan_in_one_undo_step(monday, in_dialog, set_clock):
    plan = monday.document.result.operations
    set_clock("2027-01-04 11:00")
    in_dialog(lambda dialog: dialog.confirm.text() == "Keep the plan" and click(dialog.confirm))
    monday.commands["start_day"].trigger()
    assert (monday.document.result.operations, monday.document.is_solving) == (plan[1:], False)
    click_page(monday, "history")
    assert monday.workspace.panels["history"].orders.row_texts(0)[0] == "A"
    monday.commands["undo"].trigger()
    assert (monday.document.result.operations, monday.document.project.history.orders) == (plan, ())


@pytest.mark.parametrize(("answer", "now"), [("All went to plan", 5), ("Plan from 06:00 anyway", 0)])
def test_planning_asks_once_before_it_plans_in_the_past(qtbot, monday, boxes, set_clock, answer, now):
    set_clock("2027-01-04 11:00")
    boxes.answers.append(answer)
    for _ in range(2):
        monday.commands["plan"].trigger()
        wait_until_planned(qtbot, monday)
    progress = monday.document.problem.progress
    assert (len(boxes.seen), progress.now / H if progress else 0) == (1, now)


def test_new_orders_for_a_plan_under_way_start_the_day(
    qtbot, monday, in_dialog, set_clock, file_choices, tmp_path
):
    (path := tmp_path / "orders.csv").write_text(
        "Order,Product,Quantity\nC,pin,8\nD,pin,8\n", encoding="utf-8"
    )
    file_choices.append(path)
    set_clock("2027-01-04 15:00")
    in_dialog(lambda dialog: click(dialog.confirm))
    monday.commands["refresh"].trigger()
    wait_until_planned(qtbot, monday)
    assert [(placed.job, placed.start / H) for placed in monday.document.result.operations] == [
        ("C", 8),
        ("D", 12),
    ]


def test_handing_out_twice_overwrites_nothing(monday, in_dialog, tmp_path):
    def choose(form):
        form.findChild(QWidget, "folder").setText(str(tmp_path))
        form.findChild(QWidget, "saves").setChecked(False)
        click(form.confirm)

    in_dialog(choose)
    for _ in range(2):
        monday.commands["hand_out"].trigger()
    assert sorted(path.name for path in tmp_path.glob("*.xlsx")) == [
        "Untitled 2027-01-04 (2) work lists.xlsx",
        "Untitled 2027-01-04 work lists.xlsx",
    ]


def test_an_old_scenario_asks_before_it_undoes_progress(monday, in_dialog, boxes, set_clock):
    click_page(monday, "scenarios")
    page = monday.workspace.panels["scenarios"]
    in_dialog(lambda form: (QTest.keyClicks(form.focusWidget(), "Monday"), click(form.confirm)))
    click(page.keep)
    set_clock("2027-01-04 11:00")
    in_dialog(lambda dialog: click(dialog.confirm))
    monday.commands["start_day"].trigger()
    today = monday.document.problem
    click_page(monday, "scenarios")
    for answer in ("Cancel", "Keep today's orders and progress"):
        boxes.answers.append(answer)
        click(page.open)
        assert (monday.document.problem.jobs, monday.document.problem.progress) == (
            today.jobs,
            today.progress,
        )
    assert boxes.seen[0].startswith("'Monday' has other orders or progress")
    boxes.answers.append("Go back to it entirely")
    click(page.open)
    assert monday.document.problem.progress is None


def test_an_absence_a_late_receipt_and_a_count_each_replan(qtbot, window, in_dialog):
    step = operation({"M": 1}, needs={"crew": 1}, consumes={"bar": 5})
    bar = {"id": "bar", "receipts": [{"at": 2, "quantity": 5}]}
    problem = shop([job("A", step)], start="2027-01-04T06:00", resources=[{"id": "crew"}], materials=[bar])
    window.open_project(planned(problem, ("A", "op1", "M", 2, 3)))
    window.workspace.solver.settings = lambda: Settings(method="edd")
    starts = []
    for key, quantity in (("late_receipt", 5), ("stock_count", 5), ("absence", None)):
        in_dialog(partial(enter_quantity, quantity))
        window.commands[key].trigger()
        wait_until_planned(qtbot, window)
        starts.append(window.document.result.operations[0].start / H)
    assert starts == [26, 0, 18]  # A day later, at once, and from midnight.


def enter_quantity(quantity, form):
    if quantity is not None:
        form.findChild(QWidget, "quantity").setValue(quantity)
    click(form.confirm)


def test_an_order_is_brought_back_from_the_history_and_planned_again(
    qtbot, monday, in_dialog, boxes, set_clock
):
    set_clock("2027-01-04 11:00")
    in_dialog(lambda dialog: click(dialog.confirm))
    monday.commands["start_day"].trigger()
    click_page(monday, "history")
    page = monday.workspace.panels["history"]
    page.orders.selectRow(0)
    click(page.bring_back)

    def work(dialog):
        dialog.table.filter.setText("A")
        dialog.table.view.selectRow(0)
        click(dialog.table.buttons["not_started"])
        click(dialog.confirm)

    in_dialog(work)
    monday.commands["type_progress"].trigger()
    wait_until_planned(qtbot, monday)
    assert next(placed.start for placed in monday.document.result.operations if placed.job == "A") >= 8 * H
