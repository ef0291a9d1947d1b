import pytest
from msgspec.structs import replace
from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication, QDialogButtonBox, QListWidget, QWidget

from core.evaluate import checked_result
from core.io.files import read_project, write_project
from core.model import Fact, InputError, Placement, Project, find_issues
from core.replan.events import overtime
from core.replan.progress import done_to_plan, set_now
from gui.replan.forms import Form, MomentEdit
from tests.gui.driving import click, click_page, plan_by_rule, wait_until_planned
from tests.support.cases import job, shop, work
from tests.support.strategies import CALENDARS

H = 3600
SETTERS = ("set_seconds", "setCurrentText", "setChecked", "setValue", "setText")


@pytest.fixture
def planned(window):
    """A 06-10, B 10-12 and, after lunch, <b>C</b> 13-16, which is an hour late."""
    jobs = [job("A", {"M": 4}, due=4), job("B", {"M": 2}, due=6), job("<b>C</b>", {"M": 3, "N": 12}, due=9)]
    machines = [{"id": "M", "calendar": "days"}, "N"]
    problem = shop(jobs, machines, [{"weighted_tardiness": 1}], start="2027-01-04T06:00", calendars=CALENDARS)
    times = (("A", 0, 4), ("B", 4, 6), ("<b>C</b>", 7, 10))
    plan = tuple(Placement(name, "op1", "M", s * H, s * H, e * H) for name, s, e in times)
    window.open_project(Project(problem, checked_result(problem, plan)))
    plan_by_rule(window)
    return window


def fill_in(complaints=None, **values):
    """Enters the values in the next form, and presses its button. A form that stays open is cancelled."""

    def answer():
        if not isinstance(form := QApplication.activeModalWidget(), Form):
            QTimer.singleShot(10, answer)
            return
        for key, value in values.items():
            field = form.findChild(QWidget, key)
            next(getattr(field, name) for name in SETTERS if hasattr(field, name))(value)
        click(next(b for b in form.findChild(QDialogButtonBox).buttons() if b.isDefault()))
        if form.isVisible():
            form.reject()
            complaints.append(form.complaint.text())

    QTimer.singleShot(0, answer)


def where(window, order):
    return next(
        (p.machine, p.start / H, p.end / H) for p in window.document.result.operations if p.job == order
    )


def cells(table):
    model = table.model()
    return [[model.index(r, c).data() for c in range(model.columnCount())] for r in range(model.rowCount())]


def test_setting_now_takes_the_plan_as_done_and_can_be_undone(planned):
    fill_in(now=5 * H, freeze=3)
    planned.commands["set_now"].trigger()
    progress = planned.document.problem.progress
    assert (progress.now, progress.frozen_until) == (5 * H, 8 * H)
    assert [(fact.job, fact.end) for fact in progress.facts] == [("A", 4 * H), ("B", None)]
    assert list(planned.workspace.plan_view.current_chart().gantt.data.state) == ["done", "running", "frozen"]
    assert planned.workspace.banner.notice is None
    planned.commands["undo"].trigger()
    assert planned.document.problem.progress is None


def test_an_overrun_is_accepted_and_replanned_around(qtbot, planned):
    planned.document.select("A", "op1")
    fill_in(end=5 * H)
    planned.commands["report"].trigger()
    assert planned.document.problem.progress.facts == (Fact("A", "op1", "M", 0, 5 * H, 0),)
    assert "no longer fits" in planned.workspace.banner.label.text()
    click(planned.workspace.banner.button)
    wait_until_planned(qtbot, planned)
    assert (where(planned, "A"), where(planned, "B")) == (("M", 0, 5), ("M", 5, 8))


def test_a_breakdown_is_one_step_and_lists_what_moved(qtbot, planned):
    fill_in(machine="M", to=16 * H, **{"from": 5 * H}, has_happened=True)
    planned.commands["machine_down"].trigger()
    wait_until_planned(qtbot, planned)
    assert (where(planned, "B"), where(planned, "<b>C</b>")) == (("M", 4, 25), ("N", 5, 17))
    moved = planned.workspace.panels["moved"]
    moved.lazy.flush()
    assert [(row[0], row[-1]) for row in cells(moved.table)] == [
        ("<b>C</b>", "2 h earlier, on 'N' instead of 'M'")
    ]


def test_a_wrong_entry_keeps_the_form_open_and_changes_nothing(planned):
    complaints = []
    fill_in(complaints, name="A")
    planned.commands["rush_order"].trigger()
    assert "already an order with that name" in complaints[0]
    assert not planned.document.undo_stack.count()


def test_a_rush_order_and_overtime(qtbot, planned):
    fill_in(name="Now!", like="B")
    planned.commands["rush_order"].trigger()
    wait_until_planned(qtbot, planned)
    assert where(planned, "Now!") == ("M", 0, 2)
    fill_in()
    planned.commands["overtime"].trigger()
    wait_until_planned(qtbot, planned)
    assert planned.document.problem.machines[0].overtime == ((16 * H, 18 * H),)
    assert max(p.end for p in planned.document.result.operations if p.machine == "M") in (9 * H, 12 * H)


def test_progress_from_a_sheet(qtbot, planned, file_choices, tmp_path):
    (sheet := tmp_path / "floor.csv").write_text("Order,Status\nB,done\n", encoding="utf-8")
    file_choices.append(sheet)
    fill_in(now=6 * H)
    planned.commands["read_progress"].trigger()
    wait_until_planned(qtbot, planned)
    assert where(planned, "B") == ("M", 4, 6)
    assert where(planned, "A")[1] >= 6


def test_why_late_names_the_causes_and_lights_the_chain(planned):
    planned.document.select("<b>C</b>")
    planned.commands["why_late"].trigger()
    QApplication.processEvents()
    text = planned.workspace.panels["why_late"].toPlainText()
    assert all(words in text for words in ("<b>C</b>", "1 h late", "behind A (4 h), B (2 h)", "for a shift"))
    canvas = planned.workspace.plan_view.chart.canvas
    assert len(canvas.marks.chain) == 3
    planned.workspace.show_panel("selected")
    assert not canvas.marks.chain


def test_a_promise_can_be_taken(planned, boxes):
    boxes.answers.append("Add the order")
    fill_in(name="New", like="B")
    planned.commands["promise"].trigger()
    assert "'New' can be complete at Mon 4 Jan 2027 18:00" in boxes.seen[0]
    assert where(planned, "New") == ("M", 10, 12)


def test_no_plan_is_explained_and_the_nearest_one_taken(qtbot, window, boxes):
    window.open_project(Project(shop([job("A", {"M": 3}, deadline=2)])))
    window.commands["plan"].trigger()
    wait_until_planned(qtbot, window)
    boxes.answers.append("Make these changes")
    click(window.workspace.banner.button)
    assert "Order 'A' must be complete by 2 h" in boxes.seen[0]
    assert (window.document.problem.jobs[0].deadline, where(window, "A")) == (3 * H, ("M", 0, 3))


def test_scenarios_are_compared_saved_and_opened(qtbot, planned, tmp_path):
    click_page(planned, "scenarios")
    page, before = planned.workspace.panels["scenarios"], planned.document.problem
    fill_in(name="As it was")
    click(page.keep)
    fill_in(machine="M", to=2 * H)
    planned.commands["machine_down"].trigger()
    wait_until_planned(qtbot, planned)
    click_page(planned, "scenarios")
    present, kept = cells(page.table)
    assert (present[0], kept[0]) == ("Present plan", "As it was")
    assert any(cell.startswith("1 h (−") for cell in kept)
    page.charts[0].zoom_in()
    assert page.charts[0].canvas.span == page.charts[1].canvas.span
    write_project(tmp_path / "p.json", planned.document.project)
    assert read_project(tmp_path / "p.json").scenarios[0].problem == before
    click(page.open)
    assert planned.document.problem == before
    click(page.remove)
    assert not planned.document.project.scenarios


def test_overtime_within_the_shift_is_refused(planned):
    problem = planned.document.problem
    with pytest.raises(InputError, match="adds no working time"):
        overtime(problem, H, 2 * H)


def test_the_end_of_a_breakdown_follows_its_beginning_until_it_is_set(planned):
    since, until = (MomentEdit(planned.document.problem, hour * H) for hour in (0, 4))
    until.follow(since)
    since.set_seconds(24 * H)
    assert until.seconds() == 28 * H
    until.set_seconds(40 * H)
    since.set_seconds(25 * H)
    assert until.seconds() == 40 * H


def test_shifts_that_no_machine_follows_are_pointed_out(window):
    window.open_project(Project(shop([job("A", {"M": 1})], start="2027-01-04T06:00", calendars=CALENDARS)))
    assert "No machine uses the shifts" in window.workspace.banner.label.text()


def test_a_mistyped_product_is_one_issue_even_with_progress(planned):
    problem = done_to_plan(set_now(planned.document.problem, 5 * H), planned.document.result.operations)
    mistyped = replace(problem.jobs[0], product="Yelow", operations=())
    issues = find_issues(replace(problem, jobs=(mistyped, *problem.jobs[1:])))
    assert ["Yelow" in issue.message for issue in issues] == [True]


def test_where_material_never_suffices_the_other_orders_can_be_planned(qtbot, window, boxes):
    jobs = [job(name, work("M", 1, consumes={"bar": 3}), due=due) for name, due in (("A", 9), ("B", 5))]
    problem = shop(jobs, materials=[{"id": "bar", "stock": 4}])
    window.open_project(Project(problem))
    boxes.answers.append("Plan the other orders")
    window.commands["why_no_plan"].trigger()
    wait_until_planned(qtbot, window)
    assert "'bar' is 2 short" in boxes.seen[0] and "without 1 order: A." in boxes.seen[0]
    assert [placed.job for placed in window.document.result.operations] == ["B"]
    assert [scenario.problem for scenario in window.document.project.scenarios] == [problem]


def test_a_stop_that_is_still_to_come_does_not_move_now(qtbot, planned):
    fill_in(machine="M", to=16 * H, **{"from": 5 * H})
    planned.commands["machine_down"].trigger()
    wait_until_planned(qtbot, planned)
    assert (planned.document.problem.progress.now, planned.document.problem.progress.facts) == (0, ())


def test_the_rest_of_running_work_moves_and_assumed_work_is_told_apart(qtbot, planned):
    fill_in(now=8 * H)
    planned.commands["set_now"].trigger()
    data = planned.workspace.plan_view.current_chart().gantt.data
    assert list(data.known_state) == ["assumed done", "assumed done", "assumed running"]
    planned.document.select("<b>C</b>", "op1")
    fill_in(state="Stopped", left=0.5, goes_to="N")
    planned.commands["report"].trigger()
    wait_until_planned(qtbot, planned)
    assert where(planned, "<b>C</b>") == ("N", 8, 14)


def test_an_order_on_hold_leaves_the_plan_and_comes_back(qtbot, planned):
    def tick(name, state):
        form = QApplication.activeModalWidget()
        form.findChild(QListWidget).findItems(name, Qt.MatchFlag.MatchExactly)[0].setCheckState(state)
        form.accept()

    for state, orders in ((Qt.CheckState.Checked, 2), (Qt.CheckState.Unchecked, 3)):
        QTimer.singleShot(0, lambda state=state: tick("B", state))
        planned.commands["hold"].trigger()
        wait_until_planned(qtbot, planned)
        assert len(planned.document.result.operations) == orders
        assert (
            "on hold" in planned.workspace.banner.label.text() and bool(planned.workspace.banner.notice)
        ) == (orders == 2)


def test_a_breakdown_that_leaves_no_plan_makes_a_rule_give_way(qtbot, window, boxes):
    problem = shop([job("A", {"M": 2}, deadline=3)])
    window.open_project(Project(problem, checked_result(problem, (Placement("A", "op1", "M", 0, 0, 2 * H),))))
    fill_in(machine="M", to=4 * H)
    window.commands["machine_down"].trigger()
    qtbot.waitUntil(lambda: bool(boxes.seen), timeout=120_000)
    wait_until_planned(qtbot, window)
    assert "misses its deadline" in boxes.seen[0]
    assert (where(window, "A"), window.document.result.broken_rules) == (("M", 4, 6), ())


def test_a_replan_that_fails_keeps_the_plan_before_it(qtbot, planned):
    before, problem = planned.document.result, planned.document.problem
    planned.document.edit(
        "Deadline", replace(problem, jobs=(replace(problem.jobs[0], deadline=H), *problem.jobs[1:]))
    )
    planned.commands["plan"].trigger()
    wait_until_planned(qtbot, planned)
    assert (planned.document.result, planned.workspace.banner.notice.action) == (before, "why_no_plan")
