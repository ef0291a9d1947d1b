"""Waiting for the window, and acting in its dialogs."""

from collections.abc import Callable
from typing import TypeVar

from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtWidgets import QApplication, QDialog

D = TypeVar("D", bound=QDialog)

POLL_MILLISECONDS = 100
SETTLING_MILLISECONDS = 500


def settle(milliseconds: int = SETTLING_MILLISECONDS) -> None:
    """Lets timers and layouts finish."""
    loop = QEventLoop()
    QTimer.singleShot(milliseconds, loop.quit)
    loop.exec()


def wait_until(condition: Callable[[], object]) -> None:
    while not condition():
        settle(POLL_MILLISECONDS)
    settle()


def in_dialog(open_it: Callable[[], object], kind: type[D], act: Callable[[D], None]) -> None:
    """`open_it` returns only when its dialog is closed, which `act` must do."""

    def look() -> None:
        if isinstance(dialog := QApplication.activeModalWidget(), kind):
            timer.stop()
            act(dialog)

    timer = QTimer(interval=POLL_MILLISECONDS)
    timer.timeout.connect(look)
    timer.start()
    open_it()
    if timer.isActive():
        raise RuntimeError(f"No {kind.__name__} was opened.")
