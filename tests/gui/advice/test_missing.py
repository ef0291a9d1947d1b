from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog

from core.evaluate import checked_result
from core.model import Project
from gui.advice.missing_dialog import MissingDialog
from gui.replan import no_plan
from tests.core.missing.test_making import bikes, chain, order, planned
from tests.gui.driving import click


def in_dialog(monkeypatch, act):
    monkeypatch.setattr(
        MissingDialog, "exec", lambda dialog: (dialog.show(), act(dialog), QDialog.close(dialog))
    )


def test_the_orders_are_offered_at_the_shortage_and_added_in_one_undo_step(window, monkeypatch):
    def act(dialog):
        assert dialog.table.row_texts(0) == ["Wheel-1", "Wheel", "10", "10", "18 h", "A"]
        dialog.materials.item(1).setCheckState(Qt.CheckState.Unchecked)
        assert "still short" in dialog.summary.text()
        dialog.materials.item(1).setCheckState(Qt.CheckState.Checked)
        assert window.document.problem == problem
        click(dialog.add)

    window.open_project(Project(problem := bikes(order("A", "Bike", 5, due=20))))
    in_dialog(monkeypatch, act)
    monkeypatch.setattr(no_plan, "choose", lambda window, title, lines, choices, cancel: next(iter(choices)))
    window.commands["why_no_plan"].trigger()
    assert list(window.document.problem.job_by_id) == ["A", "Wheel-1", "Spoke-1"]
    window.document.undo_stack.undo()
    assert window.document.problem == problem


def test_to_buy_offers_to_make_what_has_a_routing(window, qtbot, monkeypatch):
    problem = bikes(order("A", "Bike", 5), wheel={"lead_time": 3})
    window.open_project(Project(problem, checked_result(problem, planned(problem))))
    window.workspace.show_panel("purchases")
    qtbot.waitUntil((button := window.workspace.panels["purchases"].make).isVisible)
    in_dialog(monkeypatch, lambda dialog: click(dialog.add))
    click(button)
    assert (len(window.document.problem.jobs), window.document.is_stale) == (3, True)


def test_a_circle_is_named_and_nothing_can_be_added(window, monkeypatch):
    seen = []
    window.open_project(Project(chain(2, {"P0": 1})))
    in_dialog(monkeypatch, lambda dialog: seen.append((dialog.summary.text(), dialog.add.isEnabled())))
    window.commands["make_missing"].trigger()
    ((text, can_add),) = seen
    assert "'P0' → 'P1' → 'P0'" in text and not can_add
