import pytest
from PySide6.QtWidgets import QDialog

from core.advice import isolated
from core.advice.told import with_told
from core.evaluate import checked_result
from core.model import Placement, Project
from core.solvers.processes import watch
from gui.advice.advice_dialog import AdviceDialog
from tests.gui.driving import click
from tests.gui.replan.test_replanning import cells, fill_in
from tests.support.busy_shops import H, day_shop
from tests.support.cases import job

PATIENCE = 300_000
NAME = "<b>A</b>"


@pytest.fixture
def late(window):
    """The tab, for a shop whose first order ends an hour into Friday, but is due on Thursday."""
    problem = day_shop([job(NAME, {"M": 9}, due=18), job("B", {"M": 1}, due=200)])
    plan = (Placement(NAME, "op1", "M", 0, 0, 25 * H), Placement("B", "op1", "M", 25 * H, 25 * H, 26 * H))
    window.open_project(Project(problem, checked_result(problem, plan)))
    window.workspace.show_panel("late")
    return window.workspace.panels["late"]


def in_dialog(monkeypatch, act):
    monkeypatch.setattr(
        AdviceDialog, "exec", lambda dialog: (dialog.show(), act(dialog), QDialog.close(dialog))
    )


def test_advice_is_applied_in_one_click_and_undone_in_one(window, late, qtbot, monkeypatch):
    def act(dialog):
        qtbot.waitUntil(dialog.apply.isEnabled, timeout=PATIENCE)
        assert dialog.table.row_texts(0) == ["1 h overtime on M on Thursday 4 Mar", "1 of 1", "60", "60"]
        assert f"On time: {NAME}." in dialog.details.toPlainText()
        click(dialog.apply)
        assert not dialog.search.is_running

    in_dialog(monkeypatch, act)
    qtbot.waitUntil(late.advise.isVisible)
    click(late.advise)
    document = window.document
    assert document.problem.machines[0].overtime == ((8 * H, 9 * H),)
    assert (document.result.objective[0], document.is_stale) == (0, False)
    document.undo_stack.undo()
    assert document.problem.machines[0].overtime == ()


def test_new_terms_are_kept_and_start_the_search_again(window, late, qtbot, monkeypatch):
    def act(dialog):
        click(dialog.stop)
        assert dialog.longer.isVisible()
        fill_in(hours_after_shift=0)
        click(dialog.terms)
        qtbot.waitUntil(lambda: not dialog.search.is_running, timeout=PATIENCE)
        assert "No allowed remedy" in dialog.summary.text()
        assert not dialog.apply.isEnabled()

    in_dialog(monkeypatch, act)
    window.commands["advise"].trigger()
    assert window.document.project.remedies.hours_after_shift == 0


def test_a_customer_who_was_told_is_not_rung_until_the_date_changes(window, late, qtbot):
    qtbot.waitUntil(lambda: late.summary.text() == "Call the customer of 1 order.")
    late.table.selectRow(0)
    click(late.mark)
    document = window.document
    assert document.project.history.told == {NAME: 42 * H}
    qtbot.waitUntil(lambda: late.summary.text() == "Every customer knows the date.")
    document.change("Tell", with_told(document.project, {"B": 18 * H}), document.planned_problem)
    late.only_calls.setChecked(True)
    qtbot.waitUntil(lambda: [(row[0], row[-1]) for row in cells(late.table)] == [("B", "Later than told")])


def test_a_search_that_hangs_is_ended(window, late, qtbot, monkeypatch):
    def act(dialog):
        qtbot.waitUntil(lambda: not dialog.search.is_running, timeout=PATIENCE)
        assert dialog.search.advice.late == ("A",)
        assert "ended unexpectedly" in dialog.summary.text()

    monkeypatch.setattr(isolated, "SERVE", "tests.support.child_functions:advise_and_hang")
    monkeypatch.setattr(watch, "SILENT_SECONDS_OVER_TIME", 0.3)
    in_dialog(monkeypatch, act)
    window.commands["advise"].trigger()
