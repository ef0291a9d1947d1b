"""Compiles the fast search in the background, so that it is ready by the time that Plan is pressed."""

import logging
import threading

from PySide6.QtCore import QObject

from gui.background import Task

log = logging.getLogger(__name__)


class WarmUp(Task):
    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(self._fill_cache, parent)
        self._stop = threading.Event()

    def stop_and_wait(self) -> None:
        self._stop.set()
        self.wait()

    def _fill_cache(self) -> None:
        try:
            from core.solvers.warm_up import warm_up

            warm_up(self._stop)
        except Exception:  # A solve compiles what it lacks, and reports its own failures.
            log.exception("The fast search could not be prepared ahead")
