"""A window for a test to kill. It opens a file, edits it, and prints a line once it is busy as asked."""

import os
import sys
import threading
from pathlib import Path

from PySide6.QtTest import QTest

from gui.app import create_application
from gui.project import autosave
from gui.project.opening import open_path
from gui.window.main_window import MainWindow
from tests.gui.driving import rename


def hang(*_):
    print("ready", flush=True)
    threading.Event().wait()


def wait_for(condition):
    while not condition():
        QTest.qWait(20)
        threading.Event().wait(0.01)


def main(path, busy_with):
    _app = create_application()
    sys.excepthook = sys.__excepthook__
    autosave.MILLISECONDS_AFTER_EDIT = autosave.MILLISECONDS_AFTER_LIVE_PLAN = 10
    window = MainWindow()
    open_path(window, Path(path))
    rename(window.document, "Unsaved")
    copy = window.session.autosave.copy.path
    wait_for(copy.exists)
    if busy_with == "save":
        os.fsync = hang  # The new content has been written, but has not yet taken the old one's place.
        window.commands["save"].trigger()
    else:
        window.workspace.solver.time.setEditText("30 min")
        window.commands["plan"].trigger()
        wait_for(lambda: b'"result"' in copy.read_bytes())
        hang()


if __name__ == "__main__":
    main(*sys.argv[1:])
