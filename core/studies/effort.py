"""What a study may spend on each run."""

from collections.abc import Mapping
from typing import NamedTuple

from core.model import InputError, Issue
from core.solvers.settings import ParameterValue, Settings, check_settings, core_count

MOST_RUNS = 200_000


class Effort(NamedTuple):
    time_limit: float = 10
    iterations: int | None = None
    seed: int = 0  # The first one.
    workers: int | None = None  # None: all cores.

    @property
    def cores(self) -> int:
        return self.workers or core_count()

    def check(self) -> None:
        check_settings(Settings(**self._asdict()))

    def on_one_core(self, method: str, parameters: Mapping[str, ParameterValue], seed: int) -> Settings:
        return Settings(
            method=method,
            time_limit=self.time_limit,
            iterations=self.iterations,
            seed=seed,
            workers=1,
            parameters=dict(parameters),
        )


def require_count(what: str, count: int, least: int, most: int) -> None:
    if not least <= count <= most:
        remedy = f"It must be from {least:,} to {most:,}."
        raise InputError(Issue("Study", f"The number of {what} cannot be {count:,}.", remedy))
