"""The forms and answers of the Replan menu. Answers that take a search are ready-made."""

import pytest
from msgspec.structs import replace
from PySide6.QtWidgets import QLineEdit, QMenu

from core.daily.last_resort import Rescue
from core.evaluate import checked_result
from core.model import Project, Published, Scenario
from core.replan.progress import from_plan, set_now
from core.what_if.promise import Promise
from gui.charts import Target
from gui.replan import events, last_resort, no_plan, questions
from gui.replan.menu import fill_chart_menu
from tests.support.busy_shops import H
from tests.support.cases import job, shop, work
from tests.support.explained_shops import MILL, OWN_WORDS, SAW, STEEL, diagnosis_for, late_project


@pytest.fixture
def planned(window, look):
    look.own(OWN_WORDS)
    window.open_project(late_project(rules={"max_makespan": 99}))
    return window


def test_the_menus(planned, look):
    (replan,) = (each for each in planned.commands["set_now"].associatedObjects() if isinstance(each, QMenu))
    look.at("replan-menu", replan)
    menu = QMenu(planned)
    fill_chart_menu(planned, planned.commands, menu, Target(SAW, "Ä2", "op1", 5 * H))
    assert len(menu.actions()) == 4
    look.at("replan-chart-menu", menu)


def test_the_forms(planned, look):
    planned.document.select("Ä1", "op1")
    for key in (
        "set_now", "report", "hold", "machine_down", "rush_order", "overtime", "absence", "late_receipt",
        "stock_count", "promise",
    ):  # fmt: skip
        look.at_dialog(f"replan-{key}", planned.commands[key].trigger)


def test_a_complaint_and_forms_that_have_nothing_to_offer(planned, look):
    def enter_a_name_that_is_taken(form):
        form.findChild(QLineEdit, "name").setText("Ä1")
        form.accept()
        assert form.complaint.isVisible()
        look.at("replan-complaint", form)

    look.at_dialog("replan-rush_order", planned.commands["rush_order"].trigger, enter_a_name_that_is_taken)
    planned.open_project(Project(shop([job("Ä1", {SAW: 1})], [SAW], materials=[{"id": STEEL}])))
    for key in ("overtime", "late_receipt", "set_now"):
        look.at_dialog(f"replan-{key}-without-dates", planned.commands[key].trigger)


def test_why_late_what_moved_and_a_rush_order(planned, look):
    workspace, project = planned.workspace, planned.document.project
    planned.commands["why_late"].trigger()
    panel = workspace.panels["why_late"]
    for name, order in (("none", None), ("queue", "Ä2"), ("material", "Ä3")):
        planned.document.select(order)
        panel._lazy.flush()
        assert (order or "") in panel.toPlainText()
        look.at_texts("replan-why-late", [panel.toPlainText()])
        look.at(f"replan-why-late-{name}", panel)
    before = tuple(replace(each, machine=MILL, start=each.start + H) for each in project.result.operations)
    problem = from_plan(project.problem, before)
    result = checked_result(problem, project.result.operations)
    for name, published in (("moved", None), ("moved-since-hand-out", Published(0, before))):
        planned.open_project(Project(problem, result, published=published))
        planned.workspace.show_panel("moved")
        moved = planned.workspace.panels["moved"]
        moved.lazy.flush()
        assert len(moved.table.items) == 3
        look.at(f"replan-{name}", moved)
    events._tell_of_rush_order(planned, "Ä3", project.result, is_undated=True)
    look.at("replan-rush-answer", planned.workspace.plan_view)


def test_the_answer_to_a_promise(planned, look, monkeypatch):
    project = planned.document.project
    answers = [Promise(28 * H, True, project.problem, project.result), None]
    monkeypatch.setattr(questions.Form, "ask", lambda form, read: read())
    monkeypatch.setattr(questions, "work_out", lambda *_: (answers.pop(0),))

    def has_its_own_title(box):
        assert box.windowTitle() not in box.text()

    for name in ("promised", "not-promised"):
        look.at_dialog(f"replan-{name}", planned.commands["promise"].trigger, has_its_own_title)


def test_why_no_plan(planned, look, monkeypatch):
    project = planned.document.project
    monkeypatch.setattr(no_plan, "work_out", lambda *_: (diagnosis_for(project),))
    look.at_dialog("replan-why-no-plan", lambda: no_plan.explain_no_plan(planned))
    jobs = [job("Ä1", work(SAW, 1, consumes={STEEL: 9})), job("Ä2", {SAW: 1})]
    tube = {"id": "Röhrchen", "operations": job("", work(SAW, 1, produces={STEEL: 1}))["operations"]}
    planned.open_project(Project(shop(jobs, [SAW], materials=[{"id": STEEL}], products=[tube])))
    look.at_dialog("replan-not-enough-material", planned.commands["why_no_plan"].trigger)


def test_exceptions_to_rules(planned, look, monkeypatch):
    project = planned.document.project
    planned.open_project(replace(project, problem=set_now(project.problem, 0)))
    planned.session.runner.found_no_plan = True
    monkeypatch.setattr(last_resort, "run_with_progress", lambda *_: Rescue(project, ["Ä1"]))
    monkeypatch.setattr(last_resort, "start_planning", lambda window: None)
    look.at_dialog("replan-exceptions", lambda: last_resort._rescue(planned))


def test_scenarios(planned, look):
    project = planned.document.project
    planned.commands["scenarios"].trigger()
    page = planned.workspace.panels["scenarios"]
    look.at("replan-no-scenarios", page)
    look.at_dialog("replan-keep-scenario", page.keep.click)
    first, second, _ = project.result.operations
    smaller = replace(project.problem, jobs=project.problem.jobs[:2])
    swapped = (
        replace(second, setup_start=0, start=0, end=3 * H),
        replace(first, setup_start=3 * H, start=3 * H, end=7 * H),
    )
    kept = Scenario("Früher", smaller, checked_result(smaller, swapped))
    planned.document.change("", replace(project, scenarios=(kept,)), project.problem)
    page._lazy.flush()
    assert len(page.differences.items) == 3
    assert page.isVisible()
    look.at("replan-scenarios", page)
    look.at_dialog("replan-open-scenario", page.open.click)


def test_a_scenario_may_have_the_name_of_the_present_plan(planned, look):
    """As when it was named in another language."""
    project = planned.document.project
    planned.commands["scenarios"].trigger()
    page = planned.workspace.panels["scenarios"]
    page._lazy.flush()
    kept = Scenario(page.choosers[0].currentText(), project.problem, project.result)
    for _ in range(2):
        planned.document.change("", replace(project, scenarios=(replace(kept),)), project.problem)
        page._lazy.request()
        page._lazy.flush()
        assert [chooser.currentIndex() for chooser in page.choosers] == [0, 1]
    look.at("replan-scenarios-alike", page)
