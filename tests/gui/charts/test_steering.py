"""Repairs after a move, several bars at once, the keys, and the list of a machine's queue."""

from PySide6.QtCore import QMimeData, QPointF, Qt
from PySide6.QtGui import QDropEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from core.model.sequences import sequences
from core.solvers.settings import Settings
from tests.support.cases import job, shop
from tests.support.plans import hours, plan

Key, Modifier, LEFT = Qt.Key, Qt.KeyboardModifier, Qt.MouseButton.LeftButton


def presses(**dues):
    orders = [job(name, {"M": 2, "N": 2}, due=dues.get(name, 30)) for name in "ABCD"]
    problem = shop(orders, "MN", [{"weighted_tardiness": 1}])
    rows = [(name, "op1", "M", 2 * place, 2 * place + 2) for place, name in enumerate("ABC")]
    return problem, plan(problem, *rows, ("D", "op1", "N", 4, 6))


def in_turn(hand, machine):
    placed = sorted(hand.document.result.operations, key=lambda each: each.start)
    return "".join(each.job for each in placed if each.machine == machine)


def press(hand, key, modifier=Modifier.NoModifier):
    QTest.keyClick(hand.canvas, key, modifier)
    QApplication.processEvents()


def test_a_repair_follows_the_move_in_the_same_undo_step(show, qtbot):
    problem, result = presses(A=2)
    hand = show(problem, result)
    hand.view.editor.repairer.settings = Settings(iterations=8_000, time_limit=600)
    with qtbot.waitSignal(hand.view.editor.repairer.ended, timeout=600_000):
        hand.drag(("M", 3), ("M", 1))
        assert hand.document.result.objective == (2,) and "Rearranging the other work" in hand.message
    assert hours(hand.document.result)["B", "op1"] == ("M", 0, 2)
    assert hours(hand.document.result)["A", "op1"] == ("N", 0, 2) and "No order becomes late" in hand.message
    stack, repaired = hand.document.undo_stack, hand.document.result
    stack.undo()
    assert hand.document.result is result and stack.count() == 1
    stack.redo()
    assert hand.document.result is repaired


def test_a_move_names_the_order_that_gains(show):
    hand = show(*presses(C=4))
    hand.drag(("M", 5), ("N", 1))
    assert "Now on time: C (2 h)." in hand.message


def test_selected_bars_are_dragged_together(show):
    hand = show(*presses())
    hand.click("M", 1)
    QTest.mouseClick(hand.surface, LEFT, Modifier.ControlModifier, hand.at("M", 3))
    assert "2 operations are selected" in hand.message
    hand.drag(("M", 1), ("N", 1))
    assert (in_turn(hand, "M"), in_turn(hand, "N"), hand.document.undo_stack.count()) == ("C", "ABD", 1)


def test_the_keys_step_between_bars_and_move_them(show):
    hand = show(*presses())
    press(hand, Key.Key_Return)
    press(hand, Key.Key_Right)
    assert hand.document.selected == ("B", "op1")
    press(hand, Key.Key_Right, Modifier.ControlModifier)
    assert in_turn(hand, "M") == "ACB"
    press(hand, Key.Key_Left, Modifier.ShiftModifier)
    press(hand, Key.Key_Left, Modifier.ControlModifier)
    assert in_turn(hand, "M") == "CBA"
    press(hand, Key.Key_Left, Modifier.ControlModifier)
    assert "already at that end" in hand.message
    press(hand, Key.Key_Down, Modifier.ControlModifier)
    assert in_turn(hand, "N") == "CBD"
    press(hand, Key.Key_Up)
    assert hand.document.selected == ("A", "op1")


def test_the_queue_is_reordered_by_dragging_and_then_locked(show):
    hand = show(*presses())
    hand.choose(("M", 5), "Show the queue as a list")
    pane = hand.view.queue
    top = QPointF(pane.list.visualItemRect(pane.list.item(0)).topLeft()) + QPointF(5, 2)
    data = QMimeData()
    pane.list.dropEvent(QDropEvent(top, Qt.DropAction.MoveAction, data, LEFT, Modifier.NoModifier))
    QApplication.processEvents()
    assert in_turn(hand, "M") == "CAB" and pane.list.item(0).text().startswith("C")
    QTest.keyClick(pane.list, Key.Key_Down)
    pane.lock.click()
    assert [key[0] for key in sequences(hand.document.problem)["M"]] == ["C", "A"]
    assert not hand.document.is_stale
    QTest.keyClick(pane.list, Key.Key_Up, Modifier.ControlModifier)
    assert [key[0] for key in sequences(hand.document.problem)["M"]] == ["A", "C"]
    QApplication.processEvents()
    pane.unlock.click()
    assert not sequences(hand.document.problem)
