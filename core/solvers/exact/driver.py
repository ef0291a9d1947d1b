"""Runs CP-SAT in a child process, and hands what it finds to the run."""

import math
import time

from core.language import marked, tr
from core.model import features
from core.model.bilingual import bilingual, sentence, sentences
from core.solvers.exact.inbox import Inbox
from core.solvers.exact.size import LARGEST_MODEL, PROVABLE_MODEL, model_size
from core.solvers.exact.task import Effort, Task
from core.solvers.exact.windows import latest_completions
from core.solvers.instance import IDLE_ALLOWED, Instance
from core.solvers.run import TRY_AUTO, Run
from core.solvers.settings import Stop

HANDLED = features.FORMAT_3_RULES
THREADS_FOR_ALL_STRATEGIES = 8
FIRST_RESTART_SECONDS = 0.25
TOO_LARGE = marked("The problem is too large for the exact method.")


def exact_size(run: Run) -> int:
    """Roughly the model's number of yes-or-no decisions. It shrinks as the run's plan improves."""
    latest, _ = latest_completions(run.instance, run.best.objective[0] if run.best else None)
    return model_size(run.instance, latest)


def earns_core(run: Run) -> bool:
    """Whether the problem is small enough for a proof within seconds to be likely."""
    return run.instance.features <= HANDLED and exact_size(run) <= PROVABLE_MODEL


def run_exact(
    run: Run, workers: int | None = None, seconds: float | None = None, stop: Stop | None = None
) -> None:
    """Run CP-SAT until a proof, the end of the run, `seconds` or `stop`.

    Stopping ends its process at once.
    """
    began, workers = time.monotonic(), workers or run.workers
    give_up_at = math.inf if seconds is None else began + seconds

    def is_over() -> bool:
        return run.should_stop() or time.monotonic() >= give_up_at or (stop is not None and stop.is_set())

    if unknown := run.instance.features - HANDLED:
        # Translators: {rules} is a list of the texts with the context "rule". You may put it after a colon.
        text = marked("The exact method cannot handle {rules}.")
        run.message = run.why_unproven = bilingual(lambda: tr(text, rules=features.words_for(unknown)))
        return
    inbox = Inbox(run)
    task = plan_task(run, workers)
    if task is None:
        run.message = sentences(sentence(TOO_LARGE), sentence(TRY_AUTO))
    if task is None or is_over():
        return
    restart_at = began + FIRST_RESTART_SECONDS if run.settings.iterations is None else math.inf
    with inbox.child("core.solvers.exact.worker:serve", task) as child:
        while not (inbox.is_finished or is_over()):
            inbox.poll(child)
            # CP-SAT takes no plan while it runs. Doubling the wait wastes at most half its work.
            if inbox.known is not run.best and (now := time.monotonic()) >= restart_at:
                inbox.known, restart_at = run.best, now + (now - began)
                child.send(plan_task(run, workers) or task)


def plan_task(run: Run, workers: int) -> Task | None:
    """The task for CP-SAT, or None if the model would be too large."""
    # The result is read first: should a better plan arrive in between, the hint still fits the windows.
    best, hint = run.best, run.best_solution
    latest, is_complete = latest_completions(run.instance, best.objective[0] if best else None)
    size = model_size(run.instance, latest)
    if size > LARGEST_MODEL:
        return None
    # Each thread holds a copy of the model.
    threads = 1 if workers == 1 else min(max(workers, THREADS_FOR_ALL_STRATEGIES), 2 * LARGEST_MODEL // size)
    effort = Effort(threads, run.settings.seed, run.settings.iterations)
    return Task(
        run.instance, latest, is_complete and not is_narrower(run.instance), hint, run.bound or 0, effort
    )


def is_narrower(instance: Instance) -> bool:
    """Whether the model rules out plans that the checker accepts.

    The checker lets a machine that may not idle wait for a setter's shift to begin. The model does not.
    """
    machines = instance.machines
    return bool(((machines.idle != IDLE_ALLOWED) & (machines.changeover_calendar != machines.calendar)).any())
