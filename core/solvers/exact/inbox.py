"""Passes the CP-SAT process's messages on to the run."""

import logging

from core.solvers.exact.task import Bound, Finished
from core.solvers.run import Run, is_better
from core.solvers.solution import Solution

log = logging.getLogger(__name__)


class Inbox:
    """Plans that come faster than they can be checked replace each other."""

    def __init__(self, run: Run) -> None:
        self._run = run
        self._waiting: Solution | None = None
        self.known = run.best  # The best plan that the process has seen.
        self.is_finished = False

    def take(self, message: Solution | Bound | Finished | None) -> None:
        run = self._run
        if isinstance(message, Solution):
            self._waiting = message
        elif isinstance(message, Bound):
            if not self._is_refuted((message.value,)):
                run.offer_bound(message.value)
        elif isinstance(message, Finished):
            self._finish(message)
        if run.wants_plan() or run.settings.iterations is not None:  # A repeatable run drops none.
            self.offer_waiting_plan()

    def offer_waiting_plan(self) -> None:
        if self._waiting is not None and self._run.offer(self._waiting):
            self.known = self._run.best
        self._waiting = None

    def _finish(self, finished: Finished) -> None:
        run, self.is_finished = self._run, True
        self.offer_waiting_plan()
        run.message = finished.message or run.message
        if finished.is_infeasible:
            run.prove_infeasible()
        elif finished.optimum and self._is_reached(finished.optimum):
            run.prove_optimal()

    def _is_reached(self, optimum: tuple[float, ...]) -> bool:
        best = self._run.best
        return best is not None and not is_better(optimum, best.objective) and not self._is_refuted(optimum)

    def _is_refuted(self, least: tuple[float, ...]) -> bool:
        """A plan made by hand can lie off the grid of ticks, where the model's proofs do not reach."""
        best = self._run.best
        is_refuted = best is not None and is_better(best.objective[: len(least)], least)
        if is_refuted:
            log.warning("A checked plan beats the exact method's bound of %s.", least)
        return is_refuted
