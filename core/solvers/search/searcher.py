"""What the driver asks of a searcher. Each worker has its own."""

from typing import Protocol

from core.solvers.solution import Solution


class Searcher(Protocol):
    iterations_per_slice: int  # About 20 ms of work, judged from the size alone so that runs can repeat.

    def step(self, iterations: int, progress: float) -> None:
        """Search on, without the GIL. `progress` is the share of the whole budget that is spent."""

    def best_cost(self) -> tuple[float, ...] | None:
        """The best plan's objective as reported, or None while there is no valid plan. Must be cheap.

        If the run `seeks_slack`, lateness as run is a part of it.
        """

    def best(self) -> Solution: ...

    def adopt(self, solution: Solution) -> None:
        """Offer a valid plan from elsewhere that beats this searcher's best. The searcher may ignore it."""
