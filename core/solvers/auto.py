"""`auto`: a dispatch plan at once, then search and CP-SAT together."""

import sys
import time
from functools import partial

from core.model import MixProblem
from core.solvers.bounds import lower_bound
from core.solvers.exact.driver import earns_core, exact_size, run_exact
from core.solvers.exact.size import PROVABLE_MODEL
from core.solvers.first_plans import FirstPlans, offer_first_plans
from core.solvers.instance import HOLDS_NOT, Instance
from core.solvers.processes.threads import run_together
from core.solvers.run import Run

MOST_OPERATIONS_FOR_EXACT_AT_ONCE = 60
HEAD_START_SECONDS = 0.7  # Most small problems are proven before the search would have loaded.
STALLED_SHARE = 0.3  # Of the time limit.
EXACT_SHARE = 0.7  # Of the time left, where CP-SAT takes its core from the search.
WITHOUT_PLAN_FACTOR = 20  # With no plan at all, CP-SAT is tried on a model this many times larger.


def run_auto(run: Run) -> None:
    if isinstance(run.problem, MixProblem):
        _run_mix(run)
        return
    run.seek_slack()
    first = _begin(run)
    if run.should_stop():
        return
    is_small = _size_for_proof(run.instance) <= MOST_OPERATIONS_FOR_EXACT_AT_ONCE and earns_core(run)
    if is_small and run.workers > 1:
        searches = [partial(_search_soon, run, first, worker) for worker in range(run.workers // 2)]
        run_together(run, [partial(run_exact, run), *searches])
    elif is_small:
        run_exact(run, seconds=None if run.settings.iterations else EXACT_SHARE * run.seconds_left())
        _search(run, first)
    else:
        _search(run, first)


def run_exact_alone(run: Run) -> None:
    if isinstance(run.problem, MixProblem):
        _run_mix(run)
    else:
        _begin(run)
        run_exact(run)


def _size_for_proof(instance: Instance) -> float:
    """The size in operations, weighted by how hard each one makes a proof.

    One that must start as soon as its leader allows leaves less to choose, and counts half. One that holds
    its machine counts twice: CP-SAT is slow with those, and would only hold up the search.
    """
    operations = instance.operations
    without_wait = (operations.max_wait == operations.wait_after)[operations.leaders].sum()
    return float(instance.operation_count - without_wait / 2 + (operations.holds != HOLDS_NOT).sum())


def _run_mix(run: Run) -> None:
    from core.solvers.mix.driver import run_mix

    run_mix(run)


def _begin(run: Run) -> FirstPlans:
    first = offer_first_plans(run)
    if not run.should_stop():
        run.offer_bound(lower_bound(run.instance, first.shop))
    return first


def _search_soon(run: Run, first: FirstPlans, worker: int) -> None:
    """Give CP-SAT a head start if numba is not loaded yet, and then search."""
    head_start = 0 if "numba" in sys.modules else min(HEAD_START_SECONDS, run.seconds_left() / 4)
    until = time.monotonic() + head_start
    while time.monotonic() < until and not run.should_stop():
        time.sleep(0.02)
    if not run.should_stop():
        from core.solvers.search.driver import Search  # Loads numba.

        Search(run, first).work(worker)


def _search(run: Run, first: FirstPlans) -> None:
    if run.should_stop():
        return
    from core.solvers.search.driver import Search

    search = Search(run, first)
    tasks = [partial(search.work, worker) for worker in range(run.workers - 1)]
    last_resort = _ExactWhenStalled(run) if run.settings.iterations is None else None
    run_together(run, [*tasks, partial(search.work, run.workers - 1, last_resort)])


class _ExactWhenStalled:
    """Lets CP-SAT try once for a proof when the search has stalled. Called between one worker's slices."""

    def __init__(self, run: Run) -> None:
        self._run = run
        self._best = run.best
        self._since = run.seconds()
        self._has_tried = False

    def __call__(self) -> None:
        run = self._run
        if run.best is not self._best:
            self._best, self._since = run.best, run.seconds()
        if self._has_tried or run.seconds() - self._since < min(STALLED_SHARE * run.settings.time_limit, 30):
            return
        self._has_tried = True
        if run.seeks_slack and run.best:  # CP-SAT knows only the plan's own times.
            return
        if exact_size(run) <= PROVABLE_MODEL * (1 if run.best else WITHOUT_PLAN_FACTOR):
            run_exact(run, seconds=EXACT_SHARE * run.seconds_left())
