"""Runs the search for advice in a child process, and passes on what it has found so far."""

import logging
import time

from msgspec.structs import replace
from PySide6.QtCore import QObject, QTimer, Signal

from core.advice import isolated
from core.advice.offers import Advice
from core.language import marked, tr
from core.model import InputError, ShopProblem, ShopSchedule
from core.model.remedy_terms import RemedyTerms
from core.solvers.processes.child import Child, ChildDied
from core.solvers.settings import Settings

log = logging.getLogger(__name__)

POLL_MILLISECONDS = 100
CRASHED = marked("The search ended unexpectedly. Help > Check this computer may tell why.")
CUT_SHORT = marked("The search stopped working, and was ended early. The advice so far is valid.")


class AdviceSearch(QObject):
    found = Signal()
    ticked = Signal(float)  # The share of the time limit that has passed.
    failed = Signal(str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.advice: Advice | None = None
        self._child: Child | None = None
        self._watch: isolated.AdviceWatch | None = None
        self._began, self._seconds = 0.0, 1.0
        self._timer = QTimer(self, interval=POLL_MILLISECONDS)
        self._timer.timeout.connect(self._listen)

    @property
    def is_running(self) -> bool:
        return self._child is not None

    def start(self, problem: ShopProblem, plan: ShopSchedule, terms: RemedyTerms, settings: Settings) -> None:
        self._end_child()
        self.advice, self._began, self._seconds = None, time.monotonic(), settings.time_limit
        self._watch = isolated.AdviceWatch(problem, settings)
        try:
            self._child = Child(isolated.SERVE, problem, plan, terms, settings)
        except ChildDied as error:
            self._fail(error)
        else:
            self._timer.start()
            self.found.emit()

    def stop(self) -> None:
        """Every piece of advice that has come is complete, so the process need not be waited for."""
        if self.is_running:
            self._end_child()
            self.advice = self.advice and replace(self.advice, is_finished=True)
            self.found.emit()

    def _listen(self) -> None:
        self.ticked.emit((time.monotonic() - self._began) / self._seconds)
        try:
            while self._child and self._watch and (advice := self._watch.next_advice(self._child)):
                self.advice = advice
                if advice.is_finished:
                    self._end_child()
                self.found.emit()
        except (InputError, ChildDied) as error:
            self._fail(error)

    def _fail(self, error: Exception) -> None:
        self._end_child()
        self.found.emit()
        log.warning("The search for advice failed: %s", error)
        if isinstance(error, InputError):
            self.failed.emit(str(error.issues[0]))
        else:
            self.failed.emit(tr(CUT_SHORT if self.advice and self.advice.choices else CRASHED))

    def _end_child(self) -> None:
        self._timer.stop()
        if (child := self._child) is not None:
            self._child = None
            child.close()
