import pytest
from PySide6.QtCore import QDate, QPoint, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QApplication

from core.evaluate import checked_result
from core.model import Placement
from tests.support.cases import job, shop

Key, SHIFT = Qt.Key, Qt.KeyboardModifier.ShiftModifier
ORDER, PRODUCT, QUANTITY, DUE, AFTER = 0, 1, 2, 3, 9
SHOP = shop(
    [job("A", {"M": 1}, quantity=30), job("B", {"M": 1}, quantity=100), job("C", {"N": 1}, quantity=4)],
    ["M", "N"],
    start="2027-03-01T06:00",
    products=[{"id": name, "operations": job("", {"M": 1})["operations"]} for name in ("Red", "Dark red")],
)
PLAN = tuple(
    Placement(order, "op1", machine, hour * 3600, hour * 3600, (hour + 1) * 3600)
    for order, machine, hour in (("A", "M", 0), ("B", "M", 1), ("C", "N", 0))
)


@pytest.fixture
def at(planner):
    window = planner(SHOP, checked_result(SHOP, PLAN))
    window.open("jobs")
    return window


def test_tab_goes_along_and_enter_returns_to_the_next_row(at):
    at.click(3, ORDER)
    at.type("D\tred\t5\nE\n")
    assert [(o.id, o.product, o.quantity) for o in at.problem.jobs[3:]] == [("D", "Red", 5), ("E", None, 1)]
    assert (at.cell, at.steps) == ((5, ORDER), 4)


def test_arrows_leave_a_cell_that_was_typed_over_but_not_after_f2(at):
    at.click(0, QUANTITY)
    at.type("7")
    at.press(Key.Key_Down)
    at.press(Key.Key_F2)
    at.press(Key.Key_Left)
    at.type("5\n8")
    at.press(Key.Key_Right)
    assert (at.shown(QUANTITY), at.cell) == (["7", "1050", "8"], (2, DUE))


def test_escape_and_unchanged_text_make_no_undo_step(at):
    at.click(0, QUANTITY)
    at.type("9")
    at.press(Key.Key_Escape)
    at.press(Key.Key_F2)
    at.type("\n")
    at.click(0, DUE)
    at.press(Key.Key_Delete)
    assert (at.problem, at.steps, at.document.is_stale) == (SHOP, 0, False)


def test_a_suggestion_is_taken_with_down_and_enter(at):
    at.click(0, PRODUCT)
    at.type("dar")
    at.press(Key.Key_Down)
    at.type("\n")
    assert (at.problem.jobs[0].product, at.cell) == ("Dark red", (1, PRODUCT))


def test_blocks_are_copied_cut_and_pasted_in_one_step_each(at):
    at.click(0, QUANTITY)
    at.paste("1\t4 Mar 2027\n2\t5 Mar 2027 14:00\n")
    at.control(Key.Key_X)
    assert QApplication.clipboard().text() == "1\t2027-03-04\n2\t2027-03-05 14:00\n"
    at.click(1, QUANTITY)
    at.control(Key.Key_V)
    assert (at.shown(DUE), at.steps) == (["", "Thu 4 Mar 2027", "Fri 5 Mar 2027 14:00"], 3)
    at.document.undo_stack.setIndex(0)
    assert at.shown(QUANTITY) == ["30", "100", "4"]


def test_fill_down_one_value_pasted_and_control_enter_cover_the_selection(at):
    at.click(0, QUANTITY)
    at.press(Key.Key_Down, SHIFT | Qt.KeyboardModifier.ControlModifier)
    at.control(Key.Key_D)
    assert at.shown(QUANTITY) == ["30"] * 3
    at.paste("6\n")
    assert at.shown(QUANTITY) == ["6"] * 3
    at.type("8")
    at.control(Key.Key_Return)
    assert (at.shown(QUANTITY), at.steps) == (["8"] * 3, 3)


def test_sorting_changes_the_view_only_and_edits_do_not_move_rows(at):
    header = at.view.horizontalHeader()
    heading = QPoint(header.sectionViewportPosition(QUANTITY) + 20, 8)
    at.click_on(header.viewport(), heading)
    assert (at.shown(ORDER), at.steps) == (["C", "A", "B"], 0)
    at.click(0, QUANTITY)
    at.type("999\n")
    assert (at.shown(ORDER), at.problem.jobs[2].quantity) == (["C", "A", "B"], 999)
    for _ in range(2):
        at.click_on(header.viewport(), heading)
    assert at.shown(ORDER) == ["A", "B", "C"]


def test_edits_under_a_filter_leave_hidden_rows_alone(at):
    at.control(Key.Key_F)
    at.type("0\n")
    assert (at.shown(ORDER), at.editor.count.text()) == (["A", "B"], "2 of 3 rows")
    at.control(Key.Key_A)
    at.press(Key.Key_Delete)
    assert [order.id for order in at.problem.jobs] == ["C"]


def test_many_rows_are_inserted_and_deleted_at_once(at):
    at.click(1, ORDER)
    at.click(2, ORDER, SHIFT)
    at.control(Key.Key_Plus)
    at.type("X\n")
    assert at.shown(ORDER) == ["A", "X", "", "B", "C"]
    at.click(3, ORDER, SHIFT)
    at.control(Key.Key_Minus)
    assert ([order.id for order in at.problem.jobs], at.steps) == (["A", "X", "C"], 3)


def test_the_tables_keys_come_before_the_windows(at):
    action, seen = QAction(at, shortcut="Ctrl+-"), []
    action.triggered.connect(seen.append)
    at.addAction(action)
    at.control(Key.Key_Minus)
    assert (at.shown(ORDER), seen) == (["B", "C"], [])


def test_pick_lists_take_one_or_several(at):
    at.click(0, PRODUCT)
    at.click_on(at.view.pick_button)
    at.click_item(at.picker.list, "Dark red")
    at.click(0, AFTER)
    at.press(Key.Key_Down, Qt.KeyboardModifier.AltModifier)
    for name in "CB":
        at.click_item(at.picker.list, name)
    at.type("\n")
    assert (at.problem.jobs[0].product, at.problem.jobs[0].after, at.steps) == ("Dark red", ("B", "C"), 2)


def test_a_date_is_picked_from_a_calendar(at):
    at.click(0, DUE)
    at.click_on(at.view.pick_button)
    assert at.picker.calendar.selectedDate() == QDate(2027, 3, 1)
    at.press(Key.Key_Down)
    at.type("\n")
    assert (at.shown(DUE)[0], at.steps) == ("Mon 8 Mar 2027", 1)


def test_a_rename_keeps_the_plan_and_is_undone_with_it(at):
    at.open("machines")
    at.type("Mill\n")
    assert at.document.result.operations[0].machine == "Mill" and not at.document.is_stale
    at.document.undo_stack.undo()
    assert (at.document.result.operations, at.shown(0), at.document.is_stale) == (PLAN, ["M", "N"], False)


def test_an_edit_keeps_a_plan_that_came_after_the_table_was_shown(at):
    later = checked_result(SHOP, PLAN, "later")
    at.document.set_plan("Plan", later)
    at.type("Z\n")
    assert at.document.result.method == "later"


def test_a_rename_does_not_stop_a_solve(at, qtbot):
    at.document.begin_solve()
    at.document.show_live(checked_result(SHOP, PLAN), SHOP)
    with qtbot.assertNotEmitted(at.document.plan_overruled):
        at.type("Z\n")
    assert at.problem.jobs[0].id == "Z"


def test_deleting_a_machine_asks_first(at, boxes):
    at.open("machines")
    at.click(1, 0)
    boxes.answers += ["Cancel", "Delete"]
    at.control(Key.Key_Minus)
    assert at.steps == 0
    assert "Delete 'N'?" in boxes.seen[0] and "no machine: C / op1" in boxes.seen[0]
    at.editor.gestures.actions["delete_rows"].trigger()
    assert (at.shown(0), at.steps) == (["M"], 1)


def test_a_wrong_cell_is_marked_and_its_issue_leads_back_to_it(at):
    at.click(2, DUE)
    at.type("<b>soon\n")
    at.wait_for_issues(1)
    cell = at.view.model().index(2, DUE)
    assert cell.data() == "<b>soon" and cell.data(Qt.ItemDataRole.DecorationRole) is not None
    assert at.pages.issue_count("orders") == 1
    at.editor.filter.setText("100")
    at.open("machines")
    at.click_item(at.issues.list, "soon")
    at.editor = at.pages.editors["jobs"]
    assert at.view.hasFocus() and at.cell == (2, DUE)
    assert "is not a date" in at.editor.message.text()
    at.type("4/3/2027\n")
    at.wait_for_issues(0)
    assert at.shown(DUE)[2] == "Thu 4 Mar 2027"


def test_names_stay_text_in_tooltips(at):
    at.click(0, AFTER)
    at.type("<i>x\n")
    at.wait_for_issues(1)
    assert "&lt;i&gt;x" in at.view.model().index(0, AFTER).data(Qt.ItemDataRole.ToolTipRole)
