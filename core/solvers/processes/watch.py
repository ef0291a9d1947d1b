"""Follows a solve in a child process, keeps its best plan, and decides when it has hung."""

import logging
import math
import time

from msgspec.structs import replace

from core.language import marked
from core.model import Problem, Result, ShopProblem
from core.model.bilingual import sentence, sentences
from core.solvers.processes.child import Child, ChildDied
from core.solvers.processes.pulse import KERNELS_BEGIN
from core.solvers.settings import OnProgress, Settings, Stop, Update

log = logging.getLogger(__name__)

POLL_SECONDS = 0.02
STOP = "stop"
# The silence that counts as a hang, before and after the solve should have ended.
SILENT_SECONDS_IN_TIME = 30
SILENT_SECONDS_OVER_TIME = 2
# Reading and checking a large shop are silent too. So to both is added this many times the longest silence
# before the first kernel, which measures this problem on this computer.
MARGIN_FOR_SILENT_WORK = 2


class Watch:
    def __init__(
        self, problem: Problem, settings: Settings, on_progress: OnProgress | None, stop: Stop | None
    ) -> None:
        unit = problem.time_unit if isinstance(problem, ShopProblem) else "h"
        message = sentence(marked("Stopped before a plan was found."))
        self.best = Result(status="unknown", time_unit=unit, method=settings.method, message=message)
        self.has_reached_kernels = False
        self._time_limit, self._on_progress, self._stop = settings.time_limit, on_progress, stop
        self._began: float | None = None  # By the solve's own clock, which stands still while it compiles.
        self._stopped_at: float | None = None
        self._heard_at = 0.0
        self._longest_silent_work = 0.0

    def result_from(
        self, child: Child, patience_before_kernels: float = math.inf, seconds_to_obey: float = math.inf
    ) -> Result:
        """Wait for the child's result. Raises `ChildDied` if it ends or hangs.

        If the child is slow to obey a stop, `best` is returned instead.
        """
        while self._stopped_at is None or time.monotonic() - self._stopped_at < seconds_to_obey:
            if self._stopped_at is None and self._stop is not None and self._stop.is_set():
                child.send(STOP)
                self._stopped_at = time.monotonic()
            patience = self._patience() if self.has_reached_kernels else patience_before_kernels
            message = child.receive(POLL_SECONDS, patience)
            if isinstance(message, Result):
                return message
            if message is not None:
                self._hear(message)
        return self.best

    @property
    def has_begun_solving(self) -> bool:
        """Whether the child has sent a plan or reached compiled code.

        If it died before that, no kernel is to blame, so the work may be done again in this process.
        """
        return self.best.has_plan or self.has_reached_kernels

    def result_after(self, error: ChildDied) -> Result:
        """The best plan so far, with a message that says what happened."""
        log.info("Planning stopped early: %s", error)
        kept = sentence(marked("The best plan so far is kept.")) if self.best.has_plan else ""
        message = sentences(sentence(marked("Planning stopped early.")), error.cause, kept)
        return replace(self.best, message=message, seconds=round(self._seconds(), 3))

    def _seconds(self) -> float:
        return 0.0 if self._began is None else time.monotonic() - self._began

    def _patience(self) -> float:
        is_over_time = self._stopped_at is not None or self._seconds() >= self._time_limit
        least = SILENT_SECONDS_OVER_TIME if is_over_time else SILENT_SECONDS_IN_TIME
        return least + MARGIN_FOR_SILENT_WORK * self._longest_silent_work

    def _hear(self, message: Update | str) -> None:
        now = time.monotonic()
        if self._began is None:
            self._began = now
        elif not self.has_reached_kernels:
            self._longest_silent_work = max(self._longest_silent_work, now - self._heard_at)
        self._heard_at = now
        if isinstance(message, Update):
            self._began = now - message.seconds
            seconds = round(message.seconds, 3)
            self.best = replace(message.result or self.best, bound=message.bound, seconds=seconds)
            if self._on_progress is not None:
                self._on_progress(message)
        elif message == KERNELS_BEGIN:
            self.has_reached_kernels = True
