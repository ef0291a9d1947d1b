"""An unexpected error goes to a log file and a dialog, and the window stays open."""

import faulthandler
import logging
import sys
import threading
import traceback
from contextlib import suppress
from logging.handlers import RotatingFileHandler
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QApplication

from core.language import tr
from core.model import InputError
from core.user_folder import user_folder
from gui.messages import show_error, show_notice

log = logging.getLogger(__name__)

LARGEST_LOG_BYTES = 1_000_000


def log_path() -> Path:
    return user_folder() / "linewright.log"


def report_unexpected_errors(app: QApplication) -> None:
    with suppress(OSError):  # A read-only home must not keep the window shut.
        user_folder().mkdir(parents=True, exist_ok=True)
        handler = RotatingFileHandler(log_path(), maxBytes=LARGEST_LOG_BYTES, backupCount=1, encoding="utf-8")
        handler.setFormatter(logging.Formatter("%(asctime)s %(levelname)s %(name)s: %(message)s"))
        logging.getLogger().addHandler(handler)
        faulthandler.enable(log_path().with_name("crashes.log").open("a", encoding="utf-8"))
    reporter = ErrorReporter(app)
    sys.excepthook = reporter.report
    threading.excepthook = lambda raised: reporter.report(
        raised.exc_type, raised.exc_value or raised.exc_type(), raised.exc_traceback
    )


class ErrorReporter(QObject):
    """Shows one dialog at a time: a fault in painting comes back with each repaint."""

    _raised = Signal(object)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._is_showing = False
        self._raised.connect(self._show, Qt.ConnectionType.QueuedConnection)

    def report(self, kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        """May be called from any thread."""
        log.error("Unexpected error", exc_info=(kind, error, trace))
        if not self._is_showing:
            self._is_showing = True
            self._raised.emit(error)

    def _show(self, error: BaseException) -> None:
        parent = QApplication.activeWindow()
        try:
            if isinstance(error, InputError):
                show_error(parent, tr("That cannot be done."), error)
            else:
                show_notice(parent, tr("Something went wrong in Linewright."), _explanation(error))
        finally:
            self._is_showing = False


def _explanation(error: BaseException) -> list[str]:
    cause = "".join(traceback.format_exception_only(error)).strip()
    return [
        tr("Your work is still open. Save it, and restart Linewright if this happens again."),
        tr("The computer ran out of memory.") if isinstance(error, MemoryError) else cause,
        tr("The details are in {path}", path=log_path()),
    ]
