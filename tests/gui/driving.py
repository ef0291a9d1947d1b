"""Working the window with the mouse and keyboard, as a planner does."""

import threading

import psutil
from msgspec.structs import replace
from PySide6.QtCore import QEvent, QPointF, Qt, QTimer
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit

from core.evaluate import checked_result
from core.model import Placement, Project
from core.solvers.settings import Settings
from tests.support.cases import job, shop

LEFT = Qt.MouseButton.LeftButton
PATIENCE = 120_000  # Milliseconds: only a fault uses them up.


def python_threads():
    """Without the entries that Python keeps for ever for Qt's threads."""
    return {thread for thread in threading.enumerate() if not thread.name.startswith("Dummy")}


def two_orders():
    """A for 2 h, then B for 3 h, on one machine."""
    problem = shop([job("A", {"M": 2}), job("B", {"M": 3})], name="Two orders")
    plan = (Placement("A", "op1", "M", 0, 0, 7200), Placement("B", "op1", "M", 7200, 7200, 18000))
    return Project(problem, checked_result(problem, plan))


def click(widget):
    QTest.mouseClick(widget, LEFT)


def click_tool(window, key):
    click(window.toolbar.widgetForAction(window.commands[key]))


def click_page(window, key):
    pages = window.workspace.navigation
    QTest.mouseClick(pages.viewport(), LEFT, pos=pages.visualItemRect(pages.item_of(key)).center())
    QApplication.processEvents()


def press(window, keys):
    """Through the window system, so that shortcuts and the focus decide where the keys go."""
    if not window.isActiveWindow():  # With no window manager, nobody hands it back after a dialog.
        window.activateWindow()
        assert QTest.qWaitForWindowActive(window)
    QTest.keySequence(window.windowHandle(), QKeySequence(keys))


def type_text(window, text):
    special = {"\t": Qt.Key.Key_Tab, "\n": Qt.Key.Key_Return}
    for character in text:
        QTest.keyClick(window.windowHandle(), special.get(character, character))


def paste(window, *rows):
    QApplication.clipboard().setText("".join("\t".join(map(str, row)) + "\n" for row in rows))
    press(window, "Ctrl+V")


def answer_file_dialog(path):
    """Types the path into the next file dialog."""

    def answer():
        if isinstance(dialog := QApplication.activeModalWidget(), QFileDialog):
            dialog.findChild(QLineEdit, "fileNameEdit").setText(str(path))
            dialog.accept()
        else:
            QTimer.singleShot(10, answer)

    QTimer.singleShot(0, answer)


def chart_point(window, machine, seconds):
    canvas = window.workspace.plan_view.current_chart().canvas
    frame = canvas.frame()
    return QPointF(frame.x(seconds), frame.middle(canvas.gantt.rows.names.index(machine))).toPoint()


def hold_and_move(window, placed, machine, later_by=0):
    """The first half of a drag. Returns where the pointer is."""
    middle = (placed.start + placed.end) / 2
    begin, end = chart_point(window, placed.machine, middle), chart_point(window, machine, middle + later_by)
    surface = window.workspace.plan_view.chart.canvas.viewport()
    QTest.mousePress(surface, LEFT, pos=begin)
    for point in ((begin + end) / 2, end):
        QTest.mouseMove(surface, point)
    return end


def drag(window, placed, machine):
    end = hold_and_move(window, placed, machine)
    QTest.mouseRelease(window.workspace.plan_view.chart.canvas.viewport(), LEFT, pos=end)
    QApplication.processEvents()


def plan_by_rule(window):
    """Where any valid plan will do: a dispatch rule needs neither the compiled search nor OR-Tools."""
    window.workspace.solver.settings = lambda: Settings(method="edd", time_limit=60)


def wait_until_planned(qtbot, window):
    qtbot.waitUntil(lambda: not window.document.is_solving, timeout=PATIENCE)


def is_alive(process):
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def rename(document, name):
    document.edit("Rename", replace(document.problem, name=name))


def type_in_bursts(window, text, size):
    """As on a busy computer: each burst is addressed to the window that has the keyboard when it begins."""
    special = {"\t": Qt.Key.Key_Tab, "\n": Qt.Key.Key_Return, "↓": Qt.Key.Key_Down, "▼": Qt.Key.Key_Down}
    for first in range(0, len(text), size):
        target = (QApplication.activePopupWidget() or window).windowHandle()
        for letter in text[first : first + size]:
            held = Qt.KeyboardModifier.AltModifier if letter == "▼" else Qt.KeyboardModifier.NoModifier
            key, sign = (special[letter], "") if letter in special else (ord(letter.upper()), letter)
            QApplication.postEvent(target, QKeyEvent(QEvent.Type.KeyPress, key, held, sign))
        QApplication.processEvents()
