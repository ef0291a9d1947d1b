"""What planning does with the planner's own moves and wishes."""

import pytest
from msgspec.structs import replace

from core.evaluate import checked_result
from core.model import Pin, Placement, Project
from core.solvers.adjust import with_pins
from gui.hand_moves import loose_moves, moves_to_keep
from tests.gui.driving import plan_by_rule, wait_until_planned
from tests.support.cases import job, shop

H = 3600
A, B = ("A", "op1", None), ("B", "op1", None)


@pytest.fixture
def moved(window):
    """B is dragged ahead of A, which makes A late. Planning would put it back."""
    problem = shop(
        [job("A", {"M": 2}, due=2), job("B", {"M": 2}, due=9)], objective=[{"weighted_tardiness": 1}]
    )
    plan = (Placement("A", "op1", "M", 0, 0, 2 * H), Placement("B", "op1", "M", 2 * H, 2 * H, 4 * H))
    window.open_project(Project(problem, checked_result(problem, plan)))
    plan_by_rule(window)
    window.workspace.plan_view.editor.move(B, "M", 0)
    window.workspace.plan_view.editor.repairer.pause()
    return window


def first(window):
    return min(window.document.result.operations, key=lambda placed: placed.start).job


def message(window):
    window.workspace.plan_view.current_chart()
    return window.workspace.plan_view.message.text()


def test_plan_pins_a_move_and_says_so_and_an_unpinned_one_is_free(qtbot, moved):
    moved.commands["plan"].trigger()
    wait_until_planned(qtbot, moved)
    assert (first(moved), moved.document.problem.step_by_key[B].pin) == ("B", Pin("M", 0))
    assert "are now pinned: B." in message(moved)
    moved.workspace.plan_view.editor.unpin([B])
    assert loose_moves(moved.document) == []


def test_planning_afresh_says_that_it_undoes_a_move(qtbot, moved):
    moved.commands["plan_afresh"].trigger()
    wait_until_planned(qtbot, moved)
    assert (first(moved), loose_moves(moved.document)) == ("A", [])
    assert "does not keep your moves" in message(moved)
    moved.document.undo_stack.undo()
    assert loose_moves(moved.document) == [B]
    moved.document.undo_stack.undo()
    assert loose_moves(moved.document) == []


def test_a_pin_to_the_machine_only_is_the_planner_s_last_word_until_the_next_move(moved):
    editor = moved.workspace.plan_view.editor
    editor.pin([placed for placed in moved.document.result.operations if placed.key == B], with_start=False)
    assert loose_moves(moved.document) == []
    editor.move(B, "M", 6 * H)
    editor.repairer.pause()
    assert moves_to_keep(moved.document).pins == {B: Pin("M", 6 * H)}


def test_a_move_that_the_data_has_overtaken_is_named_and_not_pinned(moved):
    problem = moved.document.problem
    moved.document.edit(
        "Release", replace(problem, jobs=(problem.jobs[0], replace(problem.jobs[1], release=H)))
    )
    pins, text = moves_to_keep(moved.document)
    assert (pins, "not kept" in text, text.endswith("B.")) == ({}, True, True)


def test_wishes_that_conflict_are_named_at_once_and_the_plan_stays(qtbot, moved, boxes):
    document = moved.document
    before = document.result
    document.edit("Pins", with_pins(document.problem, {A: Pin("M", H), B: Pin("M", 0)}))
    moved.commands["plan"].trigger()
    qtbot.waitUntil(lambda: bool(boxes.seen), timeout=120_000)
    assert "No plan can keep all" in boxes.seen[0] and "'A'" in boxes.seen[0] and "'B'" in boxes.seen[0]
    assert document.result is before
