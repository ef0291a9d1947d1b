"""Whether a plan is as good as another when times vary, by the futures that the search aims at."""

from core.solvers.kernel.random import new_random
from core.solvers.run import Run, is_better
from core.solvers.search.general.futures import Futures
from core.solvers.search.general.parameters import DEFAULTS
from core.solvers.search.general.walker import Walker
from core.solvers.solution import Solution


class Safety:
    def __init__(self, run: Run, given: Solution) -> None:
        self._walker = Walker(run, run.instance, new_random(0))
        self._futures = Futures(run, run.instance, DEFAULTS)
        self._most = self._cost_of(given)

    def is_kept_by(self, solution: Solution) -> bool:
        return not is_better(self._most, self._cost_of(solution))

    def _cost_of(self, solution: Solution) -> tuple[float, ...]:
        """The solution's cost by level, without the violation: the checker judges the rules."""
        self._walker.load(solution, keeps_starts=self._walker.instance.gains_by_delay)
        return self._futures.cost_of(self._walker.genes())[1:]
