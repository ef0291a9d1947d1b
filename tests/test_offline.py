"""The program opens no network connection, in any of its processes."""

import os
import subprocess
import sys
from pathlib import Path

# Python runs this at the start of every process that has its folder on the path.
WATCHER = """
import os, sys

def watch(event, arguments):
    if event.startswith("socket.") and event != "socket.gethostname":
        note(event)

def note(text):
    with open(os.environ["WATCH_LOG"], "a") as log:
        print(text, file=log)

note("started")
sys.addaudithook(watch)
"""
USE = """
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
import core
from gui.window.main_window import MainWindow
from resources.catalog import EXAMPLES

app = QApplication([])
window = MainWindow()
window.open_project(core.read_project(next(each.path for each in EXAMPLES if each.key == "small-shop")))
window.show()
window.commands["plan"].trigger()
while window.document.is_solving:
    QTest.qWait(20)
core.export_plan("plan.xlsx", window.document.problem, window.document.result)
assert core.read_project("plan.xlsx").result.has_plan
window.shut_down()
"""


def events_in(script, folder):
    (folder / "sitecustomize.py").write_text(WATCHER, encoding="utf-8")
    path = os.pathsep.join([str(folder), str(Path(__file__).parents[1])])
    own = {"PYTHONPATH": path, "WATCH_LOG": str(folder / "log"), "LINEWRIGHT_HOME": str(folder)}
    subprocess.run([sys.executable, "-c", script], cwd=folder, env=os.environ | own, check=True, timeout=300)
    return (folder / "log").read_text(encoding="utf-8").split()


def test_planning_in_the_window_and_exporting_touch_no_socket(tmp_path):
    events = events_in(USE, tmp_path)
    assert set(events) == {"started"}
    assert len(events) >= 3  # The window, the solve and OR-Tools.


def test_the_watch_would_see_a_socket(tmp_path):
    assert "socket.__new__" in events_in("import socket; socket.socket().close()", tmp_path)
