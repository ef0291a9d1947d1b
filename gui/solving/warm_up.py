"""Gets planning ready in the background, so that it starts at once when Plan is pressed."""

import logging
import threading

from PySide6.QtCore import QObject

from gui.background import Task

log = logging.getLogger(__name__)


class WarmUp(Task):
    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(self._warm_up, parent)
        self._stop = threading.Event()

    def stop_and_wait(self) -> None:
        """On return the processes that were kept ready are gone too."""
        from core.solvers.guarded import end_idle_workers
        from core.solvers.warm_up import cool_down

        self._stop.set()
        self.wait()
        cool_down()
        end_idle_workers()

    def _warm_up(self) -> None:
        try:
            from core.solvers.warm_up import warm_up

            warm_up(self._stop)
        except Exception:  # A solve loads and compiles what it lacks, and reports its own failures.
            log.exception("Planning could not be prepared ahead")
