"""One worker's share of a run: its iterations, or else its time."""

import time

from core.solvers.run import Run

LEAST_SLICE_SECONDS, MOST_SLICE_SECONDS = 0.02, 0.25
# Each slice first goes over the whole plan. In a large shop, that would be all that a short slice does.
SLICE_SECONDS_PER_OPERATION = 4e-5


class Budget:
    def __init__(self, run: Run, share: float = 1.0, operation_count: int = 0) -> None:
        """A `share` of the iteration limit and of the time left. More operations get longer slices."""
        self._run = run
        self._limit = None if run.settings.iterations is None else round(share * run.settings.iterations)
        self._began = run.seconds()
        self._seconds = share * run.seconds_left()
        self._done = 0
        self._pace = 1.0 if self._limit is not None else 0.25  # Its speed is a guess at first.
        self._slice_began = 0.0
        by_size = SLICE_SECONDS_PER_OPERATION * operation_count
        self._slice_seconds = min(max(by_size, LEAST_SLICE_SECONDS), MOST_SLICE_SECONDS)

    @property
    def progress(self) -> float:
        """The share that is spent. With an iteration limit the clock is ignored, so that runs repeat."""
        if self._limit is not None:
            return min(1.0, self._done / max(1, self._limit))
        return min(1.0, (self._run.seconds() - self._began) / max(1e-9, self._seconds))

    @property
    def is_spent(self) -> bool:
        return self._limit == 0 or self.progress >= 1 or self._run.should_stop()

    def begin_slice(self, usual: int) -> int:
        """How many iterations to do next."""
        self._slice_began = time.perf_counter()
        iterations = max(1, round(usual * self._pace))
        if self._limit is not None:
            iterations = min(iterations, self._limit - self._done)
        self._done += iterations
        return iterations

    def end_slice(self) -> None:
        if self._limit is None:
            ratio = self._slice_seconds / max(1e-6, time.perf_counter() - self._slice_began)
            self._pace = min(max(self._pace * min(max(ratio, 0.7), 1.2), 0.01), 10.0)
