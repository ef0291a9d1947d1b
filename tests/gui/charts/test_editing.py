from msgspec.structs import replace
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from core.model import Fact, Pin, Progress
from core.solvers.settings import Settings
from core.solvers.solve import solve
from tests.support.plans import HOUR, hours, workshop


def test_a_drag_to_another_machine_is_one_undo_step(show):
    problem, result = workshop()
    hand = show(problem, result)
    hand.drag(("Saw 1", 3), ("Saw 2", 5))
    assert hours(hand.document.result)["B", "op1"] == ("Saw 2", 4, 7)
    assert hours(hand.document.result)["B", "op2"] == ("Drill", 7, 9)
    assert "B · op1 now starts: 4 h on Saw 2. 2 other operations moved too." in hand.message
    assert hand.document.undo_stack.count() == 1
    hand.document.undo_stack.undo()
    assert hand.document.result is result


def test_the_allowed_machines_are_lit_and_escape_puts_the_operation_back(show):
    hand = show(*workshop())
    plain = hand.pixel("Saw 2", 9.3)
    hand.hold(("Saw 1", 3), ("Saw 2", 6))
    assert hand.canvas.marks.ghost.allowed_rows == {0, 1}
    assert hand.pixel("Saw 2", 9.3) != plain == hand.pixel("Drill", 1.3)
    QTest.keyClick(hand.canvas, Qt.Key.Key_Escape)
    hand.release()
    assert hand.canvas.marks.ghost is None
    assert "Drop it" not in hand.message
    assert not hand.document.undo_stack.count()


def test_an_impossible_drop_says_why_while_dragging_and_after(show):
    hand = show(*workshop())
    hand.hold(("Saw 2", 1), ("Saw 1", 7))
    assert not hand.canvas.marks.ghost.is_possible
    assert "cannot run on 'Saw 1'" in hand.canvas.marks.ghost.text
    hand.release()
    assert hand.message.startswith("Not moved. Operation 'op1' cannot run on 'Saw 1'")
    assert not hand.document.undo_stack.count()


def test_a_drop_that_would_break_a_deadline_is_refused(show):
    hand = show(*workshop(c={"deadline": 10}))
    hand.drag(("Saw 1", 0.5), ("Saw 1", 1.5))
    assert "after its deadline" in hand.message
    assert not hand.document.undo_stack.count()


def test_by_order_a_drag_changes_the_time_only(show):
    hand = show(*workshop())
    hand.view.tools.rows.setCurrentIndex(1)
    hand.drag(("C", 8), ("A", 9))
    assert hours(hand.document.result)["C", "op2"] == ("Drill", 8, 11)


def test_planning_again_works_around_a_pin(show):
    hand = show(*workshop())
    hand.drag(("Saw 1", 3), ("Saw 2", 6))
    QTest.keyClick(hand.canvas, Qt.Key.Key_P)
    assert hand.document.problem.job_by_id["B"].pins == {"op1": Pin("Saw 2", 5 * HOUR)}
    assert not hand.document.is_stale
    assert hours(solve(hand.document.problem, Settings(method="edd")))["B", "op1"] == ("Saw 2", 5, 8)
    hand.click("Saw 2", 6)
    assert hand.view.pin_action.isChecked()
    QTest.keyClick(hand.canvas, Qt.Key.Key_P)
    assert not hand.document.problem.job_by_id["B"].pins


def test_the_menu_pins_operations_orders_and_machines(show):
    hand = show(*workshop())

    def pins():
        return {(job.id, name): pin for job in hand.document.problem.jobs for name, pin in job.pins.items()}

    hand.choose(("Saw 1", 1), "Pin to this machine only")
    assert pins() == {("A", "op1"): Pin("Saw 1")}
    hand.choose(("Saw 1", 3), "Pin the whole order")
    hand.choose(("Saw 2", 8), "Pin all work on this machine")
    assert set(pins()) == {("A", "op1"), ("B", "op1"), ("B", "op2"), ("C", "op1")}
    hand.choose(("Saw 1", 3), "Unpin")
    assert ("B", "op1") not in pins()
    hand.choose(("Saw 2", 8), "Unpin everything")
    assert not pins()


def test_a_proof_outlives_a_pin_but_not_its_removal(show):
    problem, result = workshop()
    hand = show(problem, replace(result, status="optimal", bound=1))
    hand.choose(("Saw 1", 1), "Pin to this machine and time")
    assert hand.document.result.status == "optimal"
    hand.choose(("Saw 1", 1), "Unpin")
    assert (hand.document.result.status, hand.document.result.bound) == ("feasible", None)


def test_a_stale_plan_takes_pins_but_no_drags(show):
    problem, result = workshop()
    hand = show(problem, result)
    hand.document.edit("Rename", replace(problem, name="Next week"))
    hand.drag(("Saw 1", 3), ("Saw 2", 3))
    assert "Plan again first" in hand.message
    hand.choose(("Saw 1", 3), "Pin to this machine and time")
    assert hand.document.is_stale and hand.document.problem.name == "Next week"
    assert (
        hand.document.problem.job_by_id["B"].pins == hand.document.planned_problem.job_by_id["B"].pins != {}
    )


def test_nothing_is_dragged_during_a_solve_or_once_done(show):
    problem, result = workshop()
    hand = show(
        replace(problem, progress=Progress(2 * HOUR, (Fact("A", "op1", "Saw 1", 0, 2 * HOUR),))), result
    )
    hand.canvas.set_span(0, 10 * HOUR)
    hand.drag(("Saw 1", 1), ("Saw 2", 1))
    assert "already done" in hand.message
    hand.document.begin_solve()
    hand.drag(("Saw 1", 3), ("Saw 2", 3))
    assert "Press Stop first" in hand.message
    assert not hand.document.undo_stack.count()


def test_a_plan_that_changes_under_a_drag_ends_it(show):
    hand = show(*workshop())
    hand.drag(("Drill", 8), ("Drill", 9))
    hand.hold(("Saw 1", 3), ("Saw 2", 6))
    hand.document.undo_stack.undo()
    hand.release()
    assert hand.document.undo_stack.index() == 0


def test_the_menu_closes_gaps(show):
    problem, result = workshop()
    hand = show(problem, result)
    hand.drag(("Drill", 8), ("Drill", 9))
    hand.choose(("Saw 2", 8), "Close gaps in the plan")
    assert hours(hand.document.result) == hours(result)


def test_a_resting_drag_tells_what_the_drop_would_do_to_the_goal(qtbot, show):
    hand = show(*workshop())
    before = hand.document.result
    hand.hold(("Saw 1", 1), ("Saw 1", 7))
    qtbot.waitUntil(lambda: "lateness" in hand.canvas.marks.ghost.text)
    foretold = hand.canvas.marks.ghost.text
    assert hand.document.result is before
    hand.release()
    assert f"Total lateness +{hand.document.result.objective[0] - before.objective[0]} h" in foretold


def test_the_ghost_of_a_drag_pauses_with_its_machine(show):
    problem, result = workshop()
    saw, other, drill = problem.machines
    other = replace(other, downtime=((6 * HOUR, 8 * HOUR),))
    hand = show(replace(problem, machines=(saw, other, drill)), result)
    hand.hold(("Saw 1", 3), ("Saw 2", 6))
    ghost = hand.canvas.marks.ghost
    hand.release()
    assert ("Saw 2", ghost.start / HOUR, ghost.end / HOUR) == hours(hand.document.result)["B", "op1"]
    assert ghost.end - ghost.start == 5 * HOUR
