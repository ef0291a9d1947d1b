"""One time limit, shared out among several searches."""

from collections.abc import Callable

from msgspec.structs import replace

from core.model import Problem, Result, ShopProblem, ShopSchedule
from core.solvers import guarded
from core.solvers.run import Run
from core.solvers.settings import OnProgress, Settings, Stop, Update, check_settings

Solve = Callable[[Problem, Settings, OnProgress | None, Stop | None], Result]


class Budget:
    """`on_progress` hears one clock through all the searches."""

    def __init__(
        self,
        settings: Settings,
        on_progress: OnProgress | None = None,
        stop: Stop | None = None,
        solve: Solve = guarded.solve,
    ) -> None:
        check_settings(settings)
        self.settings, self.seconds_used = settings, 0.0
        self._on_progress, self.stop, self._solve = on_progress, stop, solve

    @property
    def is_stopped(self) -> bool:
        return self.stop is not None and self.stop.is_set()

    @property
    def seconds_left(self) -> float:
        return max(0.0, self.settings.time_limit - self.seconds_used)

    @property
    def needs_own_process(self) -> bool:
        """Whether this is the caller's process, in which no kernel may run."""
        return self._solve is guarded.solve and not guarded.is_debugged()

    def search(
        self, problem: ShopProblem, share: float, start: ShopSchedule | None, note: str | None = None
    ) -> Result:
        """With a `note`, that is shown in place of the search's plans."""
        whole = self.settings
        iterations = whole.iterations and max(1, round(share * whole.iterations))
        seconds = share * whole.time_limit if iterations is None else whole.time_limit
        settings = replace(whole, time_limit=seconds, iterations=iterations, start_from=start or None)

        def hear(update: Update) -> None:
            self.hear(update if note is None else Update(seconds=update.seconds, note=update.note or note))

        result = self._solve(problem, settings, hear, self.stop)
        self.seconds_used += result.seconds
        return result

    def clock(self, problem: ShopProblem, note: str) -> Run:
        """The time that is left, for work that is no `search`. The caller adds it to `seconds_used`."""
        run = Run(problem, replace(self.settings, time_limit=self.seconds_left), None, self.hear, self.stop)
        run.note(note)
        return run

    def hear(self, update: Update) -> None:
        """Its seconds count from the beginning of the present search."""
        if self._on_progress is not None:
            self._on_progress(replace(update, seconds=self.seconds_used + update.seconds))

    def show(self, result: Result, seconds: float = 0) -> None:
        self.hear(Update(seconds=seconds, result=result))
