"""Passes the messages of a process that runs OR-Tools on to the run."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager

from core.language import marked
from core.model.bilingual import sentence, sentences
from core.solvers.exact.task import Bound, Finished, Found
from core.solvers.processes.child import Child, ChildDied
from core.solvers.run import Run
from core.solvers.solution import Solution

log = logging.getLogger(__name__)

POLL_SECONDS = 0.02


class Inbox:
    """Hands a process's messages to the run. A plan that cannot be checked in time gives way to the next."""

    def __init__(self, run: Run) -> None:
        self._run = run
        self._waiting: Solution | Found | None = None
        self.known = run.best  # The best plan that the process has seen.
        self.is_finished = False

    @contextmanager
    def child(self, function: str, task: object) -> Iterator[Child]:
        """Start the process. Should it die, the run keeps what it has sent."""
        try:
            with Child(function, task) as child:
                yield child
        except ChildDied as error:
            log.warning("The exact method failed: %s", error)
            message = sentences(sentence(marked("The exact method stopped early.")), error.cause)
            self._run.message = self._run.why_unproven = message
        self._offer_waiting_plan()

    def poll(self, child: Child) -> None:
        self.take(child.receive(POLL_SECONDS))

    def take(self, message: Solution | Found | Bound | Finished | None) -> None:
        run = self._run
        if isinstance(message, Solution | Found):
            self._waiting = message
        elif isinstance(message, Bound):
            run.offer_bound(message.value)
        elif isinstance(message, Finished):
            self._finish(message)
        if run.wants_plan() or run.settings.iterations is not None:  # A repeatable run drops none.
            self._offer_waiting_plan()

    def _offer_waiting_plan(self) -> None:
        run, plan, self._waiting = self._run, self._waiting, None
        if plan and (run.offer_schedule(plan.schedule) if isinstance(plan, Found) else run.offer(plan)):
            self.known = run.best

    def _finish(self, finished: Finished) -> None:
        run, self.is_finished = self._run, True
        self._offer_waiting_plan()
        run.message = finished.message or run.message
        if finished.is_infeasible:
            run.prove_infeasible()
        elif finished.optimum:
            run.prove_optimal(finished.optimum)
