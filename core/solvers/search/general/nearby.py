"""A short, cool annealing around a few places of a good plan, which leaves the rest of it alone."""

from collections.abc import Callable, Sequence
from itertools import cycle, product
from typing import NamedTuple

import numpy as np

from core.model.arrays import Floats, Ints
from core.solvers.instance import CHANGEOVER_TIME, PLAN_CHANGE, Instance
from core.solvers.kernel.random import new_random
from core.solvers.run import Run
from core.solvers.search.budget import Budget
from core.solvers.search.general.records import VIOLATION
from core.solvers.search.general.walker import Walker
from core.solvers.search.general.windows import Window
from core.solvers.solution import Solution

MOVES_PER_VISIT = 800
VISITS_BETWEEN_RETURNS = 10  # To the best plan so far.
LEAD_SHARE = 0.15  # The part of a window that lies before the place.
MARGIN_SHARE = 0.4  # Of a window: how far beyond it moves are decoded.
VIOLATION_WEIGHT = 30  # For missing a limit by a mean duration, against one step of the goal.
CHANGEOVER_PRICE = 0.4  # For a mean changeover, since time that is saved here pays off only later.


class Reach(NamedTuple):
    """How widely and how boldly to search."""

    window: int  # In operations.
    steps_on: tuple[float, ...]  # For each visit, how many windows after the place it begins.
    hot: float  # The first and last temperature, in steps of the goal.
    cold: float


class NearbySearch:
    """Anneals windows around the given places, for the instance's first level only."""

    def __init__(self, run: Run, instance: Instance, reach: Reach, places: Sequence[int]) -> None:
        """The `places` are positions among the operations in the order of their starts."""
        self._instance, self._reach = instance, reach
        self._walker = Walker(run, instance, new_random(run.settings.seed, 0))
        self._lows = [
            round(place + (step - LEAD_SHARE) * reach.window)
            for step, place in product(reach.steps_on, places)
        ]

    @property
    def best_totals(self) -> Floats | None:
        """The best plan's totals by measure. None while no plan keeps the hard limits."""
        return None if self._walker.best_cost[0] else self._walker.best_totals[:VIOLATION]

    def best(self) -> Solution:
        return self._walker.solution_of(self._walker.best_genes.copied())

    def consider(self, solution: Solution, not_before: Ints) -> None:
        """Load a plan to begin from.

        If the goal ignores changes, `not_before` holds only outside the windows.
        """
        holds = not_before.copy()
        if not self._instance.uses(PLAN_CHANGE):
            in_turn = np.argsort(solution.start, kind="stable")
            for low in self._lows:
                holds[in_turn[max(0, low) : max(0, low + self._reach.window)]] = 0
        self._walker.load(solution, keeps_starts=False, holds=holds)

    def improve(self, budget: Budget, step_of_goal: float, is_enough: Callable[[], bool] = bool) -> None:
        walker, size = self._walker, self._reach.window
        window = Window(walker)
        for visit, low in enumerate(cycle(self._lows)):
            if budget.is_spent or is_enough():
                return
            if visit % VISITS_BETWEEN_RETURNS == 0:
                walker.go_to(walker.best_genes)
            self._set_weights(budget.progress, step_of_goal)
            window.place(min(low, self._instance.operation_count - size // 2), size, int(MARGIN_SHARE * size))
            walker.anneal(budget.begin_slice(MOVES_PER_VISIT))
            budget.end_slice()

    def _set_weights(self, progress: float, step_of_goal: float) -> None:
        walker, reach = self._walker, self._reach
        weights, heat = walker.plan.weights, reach.hot * (reach.cold / reach.hot) ** progress
        weights[:] = 0
        weights[:VIOLATION] = self._instance.levels[0] / step_of_goal / heat
        weights[VIOLATION] = VIOLATION_WEIGHT / heat / walker.traits.mean_duration
        weights[CHANGEOVER_TIME] += CHANGEOVER_PRICE / max(1, walker.traits.mean_changeover)
        is_foreseeable = walker.traits.is_incremental and not walker.traits.gains_by_delay
        walker.focus.forecasts = is_foreseeable and not walker.totals[VIOLATION]
