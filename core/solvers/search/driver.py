"""Runs a searcher on each core, and passes plans between them and the run."""

import math
from collections.abc import Callable
from functools import cache, cached_property, partial

from core.solvers.first_plans import FirstPlans, offer_first_plans
from core.solvers.instance import Instance
from core.solvers.kernel.prepare import InBackground
from core.solvers.processes.threads import run_together
from core.solvers.run import Run, is_better
from core.solvers.search.budget import Budget
from core.solvers.search.general.searcher import GeneralSearcher
from core.solvers.search.general.team import Teams
from core.solvers.search.paths import fast_path
from core.solvers.search.searcher import Searcher
from core.solvers.search.simplified import Simplified
from core.solvers.solution import Solution

# Up to here the general search finds the optimum at once, and unlike a fast path it can reach any plan.
MOST_OPERATIONS_WITHOUT_PATH = 30
DRAFTING_SHARE = 0.5
ADOPTING_INTERVAL = 0.1  # Of the budget.


def run_search(run: Run) -> None:
    run.seek_slack()
    search = Search(run, offer_first_plans(run))
    run_together(run, [partial(search.work, worker) for worker in range(run.workers)])


class Search:
    def __init__(self, run: Run, first_plans: FirstPlans) -> None:
        self._run = run
        self._first = first_plans
        self._teams = Teams() if run.workers > 1 else None
        self._may_use_path = run.instance.operation_count > MOST_OPERATIONS_WITHOUT_PATH

    def work(self, worker: int, between_slices: Callable[[], None] | None = None) -> None:
        run = self._run
        if run.should_stop():
            return
        if self._may_use_path and not run.seeks_slack and self._follow_path(worker, between_slices):
            return
        # Every other worker starts differently, in case the draft or the caller's plan is a bad start.
        first, is_even = self._first, worker % 2 == 0
        keeps_given = first.is_from_caller and (is_even or first.is_replan)
        draft = self._draft(worker) if not keeps_given and is_even != first.is_from_caller else None
        is_warm = keeps_given or draft is not None
        searcher = GeneralSearcher(
            run, run.instance, worker, draft or first.start, is_warm, teams=self._teams
        )
        self._drive(searcher, between_slices)

    def _follow_path(self, worker: int, between_slices: Callable[[], None] | None) -> bool:
        """Search by a fast path. False if there is none, or if the checker refuses its plans."""
        run, path = self._run, self._path_for(self._run.instance, worker)
        if path is None:
            return False
        if path() is None:  # Its code is being compiled.
            general = GeneralSearcher(
                run, run.instance, worker, self._first.start, self._first.is_from_caller
            )
            self._drive(general, between_slices, until=lambda: path() is not None)
        searcher, refused = path(), len(run.rejected)
        if searcher is not None:
            self._drive(searcher, between_slices, until=lambda: len(run.rejected) > refused)
        return len(run.rejected) == refused

    def _path_for(self, instance: Instance, worker: int) -> Callable[[], Searcher | None] | None:
        """A function that gives the fast path's searcher, or None while it compiles.

        A repeatable run waits for the compiler.
        """
        make = fast_path(instance)
        if make is None:
            return None
        searcher = partial(make, self._run, instance, worker)
        return InBackground(searcher).get if self._run.settings.iterations is None else cache(searcher)

    @cached_property
    def _simplified(self) -> Simplified:
        return Simplified(self._first.shop, int(self._first.start.end.max()))

    def _draft(self, worker: int) -> Solution | None:
        run = self._run
        path = self._path_for(self._simplified.instance, worker) if self._may_use_path else None
        searcher = None if path is None else path()
        if searcher is None:
            return None
        budget, offered = Budget(run, DRAFTING_SHARE), None
        while not budget.is_spent:
            _step(searcher, budget)
            if run.settings.iterations is None and run.wants_plan() and searcher.best_cost() != offered:
                offered = searcher.best_cost()
                run.offer(self._simplified.realise(searcher.best()))
        if searcher.best_cost() is None:
            return None
        draft = self._simplified.realise(searcher.best())
        run.offer(draft)
        return draft

    def _drive(
        self, searcher: Searcher, between_slices: Callable[[], None] | None, until: Callable[[], bool] = bool
    ) -> None:
        run, budget = self._run, Budget(self._run, operation_count=self._run.instance.operation_count)
        # A repeatable run must not depend on when its own plans were checked.
        adopt_at = 0.0 if run.settings.iterations is None or run.workers > 1 else math.inf
        offered = None
        while not (budget.is_spent or until()):
            _step(searcher, budget)
            cost, best, solution = searcher.best_cost(), run.best_cost, run.best_solution
            if cost != offered and run.wants_plan():
                offered = self._offer(searcher)
            elif solution and budget.progress >= adopt_at and (not cost or (best and is_better(best, cost))):
                adopt_at = budget.progress + ADOPTING_INTERVAL
                searcher.adopt(solution)
            if between_slices is not None:
                between_slices()
        self._offer(searcher)

    def _offer(self, searcher: Searcher) -> tuple[float, ...] | None:
        run, cost = self._run, searcher.best_cost()
        if cost is not None and (run.best_cost is None or is_better(cost, run.best_cost)):
            run.offer(searcher.best(), cost if run.seeks_slack else None)
        return cost


def _step(searcher: Searcher, budget: Budget) -> None:
    progress = budget.progress
    searcher.step(budget.begin_slice(searcher.iterations_per_slice), progress)
    budget.end_slice()
