import faulthandler
import logging
import sys
import threading

import pytest
from PySide6.QtCore import QTimer

from gui.error_log import log_path, report_unexpected_errors
from tests.gui.driving import PATIENCE

pytestmark = pytest.mark.qt_no_exception_capture


@pytest.fixture(autouse=True)
def reporting(qapp, user_folders, monkeypatch):
    for module in (sys, threading):
        monkeypatch.setattr(module, "excepthook", module.excepthook)
    monkeypatch.setattr(faulthandler, "enable", lambda file: file.close())
    before = list(logging.getLogger().handlers)
    report_unexpected_errors(qapp)
    (added,) = (handler for handler in logging.getLogger().handlers if handler not in before)
    yield
    logging.getLogger().removeHandler(added)
    added.close()


def fail():
    raise RuntimeError("<b>Broken</b>")


def on_a_thread():
    thread = threading.Thread(target=fail)
    thread.start()
    thread.join()


@pytest.mark.parametrize("cause", [fail, on_a_thread])
def test_an_unexpected_error_gives_a_dialog_and_a_log_file(qtbot, boxes, cause):
    QTimer.singleShot(0, cause)
    qtbot.waitUntil(lambda: bool(boxes.seen), timeout=PATIENCE)
    assert "RuntimeError: <b>Broken</b>" in boxes.seen[0]
    assert str(log_path()) in boxes.seen[0]
    assert "in fail" in log_path().read_text("utf-8")


def test_a_burst_of_errors_gives_one_dialog(qtbot, boxes):
    for _ in range(3):
        on_a_thread()
    qtbot.waitUntil(lambda: bool(boxes.seen), timeout=PATIENCE)
    assert len(boxes.seen) == 1
    assert log_path().read_text("utf-8").count("Unexpected error") == 3
