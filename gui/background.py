"""Long work off the window's thread."""

import threading
from collections.abc import Callable
from typing import Any, TypeVar

from PySide6.QtCore import QEventLoop, QObject, Qt, QThread, QTimer
from PySide6.QtWidgets import (
    QApplication,
    QDialog,
    QDialogButtonBox,
    QLabel,
    QProgressBar,
    QVBoxLayout,
    QWidget,
)

from core.io.monitor import Cancelled, Monitor
from core.language import tr

T = TypeVar("T")

QUIET_MILLISECONDS = 300  # Quicker work than this shows no dialog.
QUIET_WHILE_TYPING_MILLISECONDS = 30_000
REFRESH_MILLISECONDS = 100


class Task(QThread):
    """Calls `work()`. Once `finished` is emitted, `outcome()` returns its value or raises its error."""

    def __init__(self, work: Callable[[], Any], parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._work = work
        self._value: Any = None
        self._error: Exception | None = None

    def run(self) -> None:
        try:
            self._value = self._work()
        except Exception as error:
            self._error = error

    def outcome(self) -> Any:
        self.wait()
        if self._error is not None:
            raise self._error
        return self._value


def run_with_progress(
    parent: QWidget | None,
    title: str,
    work: Callable[[Monitor], T],
    can_cancel: bool = True,
    amid_typing: bool = False,
) -> T | None:
    """The value of `work(monitor)`, or None if the planner cancels it. Raises what it raised.

    Keys wait their turn until the dialog shows, and are lost to it from then on. So work that comes
    `amid_typing` shows only a busy pointer, unless it seems to be stuck.
    """
    dialog = _ProgressDialog(parent, title, can_cancel)
    task = Task(lambda: work(dialog.monitor))
    loop = QEventLoop()
    task.finished.connect(loop.quit, Qt.ConnectionType.QueuedConnection)
    quiet = QTimer(loop, singleShot=True)
    quiet.timeout.connect(loop.quit)
    try:
        task.start()
        quiet.start(QUIET_WHILE_TYPING_MILLISECONDS if amid_typing else QUIET_MILLISECONDS)
        QApplication.setOverrideCursor(Qt.CursorShape.BusyCursor)
        try:
            loop.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
        finally:
            QApplication.restoreOverrideCursor()
        quiet.stop()
        if not task.isFinished():  # True from when it signals so, which is before its thread has ended.
            dialog.show()
            loop.exec()
        return task.outcome()
    except Cancelled:
        return None
    finally:
        dialog.hide()
        dialog.deleteLater()


class _ProgressDialog(QDialog):
    """Stays up after Cancel until the work has really ended."""

    def __init__(self, parent: QWidget | None, title: str, can_cancel: bool = True) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Please wait"))
        self.setModal(True)
        self.setMinimumWidth(380)
        self._share, self._can_cancel = 0.0, can_cancel
        self._cancelled = threading.Event()
        self._label = QLabel(title, textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        self._bar = QProgressBar(maximum=0, textVisible=False)
        self._buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self._buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        for widget in (self._label, self._bar, self._buttons):
            layout.addWidget(widget)
        self._buttons.setVisible(can_cancel)
        refresh = QTimer(self, interval=REFRESH_MILLISECONDS)
        refresh.timeout.connect(self._show_share)
        refresh.start()

    def monitor(self, share: float) -> None:
        self._share = share
        if self._cancelled.is_set():
            raise Cancelled

    def reject(self) -> None:
        if not self._can_cancel:
            return
        self._cancelled.set()
        self._label.setText(tr("Cancelling…"))
        self._buttons.setEnabled(False)

    def _show_share(self) -> None:
        if self._share > 0:
            self._bar.setMaximum(1000)
            self._bar.setValue(round(1000 * min(self._share, 1)))
