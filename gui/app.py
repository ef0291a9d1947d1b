"""Starting the window. Qt is imported late, so that a computer that lacks something is told what."""

import ctypes
import os
import signal
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from gui import system_needs

if TYPE_CHECKING:
    from PySide6.QtWidgets import QApplication

    from gui.window.main_window import MainWindow

# Each call from Qt into Python waits this long for a busy worker thread, and one repaint makes hundreds.
THREAD_SWITCH_SECONDS = 0.0002
_ERROR_ICON = 0x10


def run_window(arguments: Sequence[str]) -> int:
    """Shows the window, with the file in `arguments` if there is one, until it is closed."""
    if len(arguments) > 1 or any(argument.startswith("-") for argument in arguments):
        return _refuse("The window takes one file and no flags. 'linewright --help' lists the commands.")
    if system_needs.lacks_display():
        return _refuse(system_needs.display_advice())
    try:
        app = create_application()
    except ImportError as error:
        return _refuse(system_needs.library_advice(error))
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Qt's loop would swallow Ctrl+C.
    window = open_window(Path(arguments[0]) if arguments else None)
    status = app.exec()
    window.newest.shut_down()
    return status


def create_application() -> "QApplication":
    from PySide6.QtCore import qInstallMessageHandler
    from PySide6.QtWidgets import QApplication

    from core.io.paper_size import set_paper_size
    from gui.error_log import report_unexpected_errors
    from gui.garbage import collect_on_main_thread
    from gui.icons import application_icon
    from gui.language import apply_language
    from gui.region import regional_paper_size
    from gui.theme import apply_chosen_theme

    qInstallMessageHandler(_advise_if_fatal)
    app = QApplication.instance() or QApplication(["linewright"])
    qInstallMessageHandler(None)
    assert isinstance(app, QApplication)
    app.setApplicationName("Linewright")
    app.setDesktopFileName("linewright")
    app.setWindowIcon(application_icon())
    sys.setswitchinterval(THREAD_SWITCH_SECONDS)
    report_unexpected_errors(app)
    apply_language(app)
    set_paper_size(regional_paper_size())
    collect_on_main_thread(app)
    apply_chosen_theme(app)
    app.styleHints().colorSchemeChanged.connect(lambda: apply_chosen_theme(app))
    return app


def open_window(path: Path | None = None) -> "MainWindow":
    from PySide6.QtCore import QTimer

    from gui.project.opening import open_at_start
    from gui.window.main_window import MainWindow

    window = MainWindow()
    window.show()
    window.warm_up.start()
    QTimer.singleShot(0, window, lambda: open_at_start(window, path))
    return window


def _advise_if_fatal(kind: Any, context: Any, message: str) -> None:
    if kind.name == "QtFatalMsg":
        os._exit(_refuse(system_needs.platform_advice()))  # Qt aborts as soon as this returns.


def _refuse(advice: str) -> int:
    if sys.platform == "win32" and sys.stderr is None:  # Started from the Start menu, it has no console.
        ctypes.windll.user32.MessageBoxW(None, advice, "Linewright", _ERROR_ICON)
    else:
        print(advice, file=sys.stderr, flush=True)
    return system_needs.CANNOT_OPEN
