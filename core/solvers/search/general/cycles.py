"""How the budget is divided into coolings, and each cooling among the levels of the objective."""

from collections.abc import Sequence

from core.solvers.search.general.parameters import Parameters


class Cycles:
    """A cycle is one cooling. Each is longer than the one before, and the last ends with the budget."""

    def __init__(
        self, operation_count: int, slowness: int, is_warm: bool, parameters: Parameters, began: float
    ) -> None:
        """`slowness` is how many times longer than usual a move takes. `began` is a share of the budget."""
        self._parameters = parameters
        self.moves = 0
        by_size = parameters.cycle_moves_per_pair * operation_count**2 // slowness
        self.length = parameters.least_cycle_moves + by_size
        self.is_warm = is_warm
        self._began, self._share = began, 0.0

    def advance(self, progress: float) -> bool:
        """Move on to that share of the budget. True if a new cycle begins."""
        by_budget, by_moves = (progress - self._began) / max(1e-9, 1 - self._began), self.moves / self.length
        is_last = by_budget * self._parameters.most_cycle_stretch > by_moves
        self._share = min(by_budget if is_last else by_moves, 1 - 1e-9)
        if is_last or by_moves < 1:
            return False
        self.moves, self.length = 0, int(self._parameters.cycle_growth * self.length)
        self.is_warm, self._began, self._share = False, progress, 0.0
        return True

    def turn(self, best_cost: Sequence[float]) -> tuple[int, float, bool]:
        """The level to work on now, how far it has cooled, and whether it is the first level above 0."""
        violation, *cost = best_cost
        main = next((level for level, value in enumerate(cost) if value or violation), len(cost) - 1)
        later_levels = len(cost) - 1 - main
        main_share = 1 - min(0.5, self._parameters.later_level_share * later_levels)
        if self._share < main_share:
            skipped = self._parameters.warm_start_share if self.is_warm else 0.0
            return main, skipped + (1 - skipped) * self._share / main_share, True
        later, share = divmod((self._share - main_share) / (1 - main_share) * later_levels, 1)
        return main + 1 + int(later), share, False
