"""Solves a product mix: a greedy plan at once, then the integer model and local search in a child process."""

from typing import cast

from core.model import MixProblem
from core.solvers.exact.inbox import Inbox
from core.solvers.mix.economics import Economics
from core.solvers.mix.greedy import greedy_draft
from core.solvers.mix.task import MixTask
from core.solvers.run import Run


def run_mix(run: Run) -> None:
    """Solve until a proof or the end of the run. Stopping ends the process at once."""
    task = first_plan(run)
    if not run.should_stop():
        inbox = Inbox(run)
        with inbox.child("core.solvers.mix.worker:serve", task) as child:
            while not (inbox.is_finished or run.should_stop()):
                inbox.poll(child)


def first_plan(run: Run) -> MixTask:
    """Offers the caller's plan and a greedy one. The task goes on from the better."""
    problem, settings = cast(MixProblem, run.problem), run.settings
    economics = Economics(problem)
    if settings.start_from:
        run.offer_schedule(settings.start_from)
    if (draft := greedy_draft(economics)).keeps_limits():
        run.offer_schedule(economics.schedule(draft.plan))
    start = economics.plan(run.best.lines) if run.best else None
    return MixTask(problem, start, run.seconds_left(), settings.seed, settings.iterations)
