"""Starting the real program, on computers that lack something."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from core.io.files import write_project
from gui.system_needs import library_advice
from tests.gui.driving import two_orders

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="Elsewhere Qt brings all that it needs.")

START = "import sys; from gui.app import run_window; sys.exit(run_window(sys.argv[1:]))"
CLOSE_ONCE_OPEN = """
from gui.window.main_window import MainWindow
from PySide6.QtCore import QTimer
open_project = MainWindow.open_project
def open_and_close(window, *what):
    open_project(window, *what)
    print(window.session.title)
    QTimer.singleShot(0, window.close)
MainWindow.open_project = open_and_close
"""
NO_EGL = """
import sys
class Lacking:
    def find_spec(self, name, *_):
        if name == "PySide6.QtWidgets":
            raise ImportError("libEGL.so.1: cannot open shared object file: No such file or directory")
sys.meta_path.insert(0, Lacking())
"""


def start(*arguments, before="", **variables):
    hidden = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    environment = {name: value for name, value in os.environ.items() if name not in hidden} | variables
    command = [sys.executable, "-c", before + START, *arguments]
    return subprocess.run(
        command, env=environment, capture_output=True, text=True, cwd=Path(__file__).parents[2], timeout=120
    )


def test_the_program_opens_a_file_and_ends_cleanly(tmp_path):
    write_project(tmp_path / "week 9.json", two_orders())
    ended = start(str(tmp_path / "week 9.json"), before=CLOSE_ONCE_OPEN, QT_QPA_PLATFORM="offscreen")
    assert (ended.returncode, ended.stdout) == (0, "week 9\n")
    assert "Traceback" not in ended.stderr


@linux_only
@pytest.mark.parametrize(
    ("how", "advice"),
    [
        ({}, "there is no display"),
        ({"QT_QPA_PLATFORM": "xcb"}, "sudo apt install"),
        ({"QT_QPA_PLATFORM": "nonsense"}, "Unset that variable"),
        ({"QT_QPA_PLATFORM": "offscreen", "before": NO_EGL}, "libEGL.so.1 is missing"),
    ],
)
def test_a_computer_that_lacks_something_is_told_what_to_do(how, advice):
    ended = start(**how)
    assert ended.returncode == 2
    assert advice in ended.stderr
    assert "Traceback" not in ended.stderr


def test_a_missing_library_comes_with_its_package():
    advice = library_advice(OSError("libxcb-cursor.so.0: cannot open shared object file: No such file"))
    assert "libxcb-cursor.so.0 is missing" in advice
    assert "libxcb-cursor0" in advice
