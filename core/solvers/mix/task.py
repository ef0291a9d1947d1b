"""What goes to the process that solves a mix."""

from typing import NamedTuple

from core.model import MixProblem
from core.solvers.mix.economics import Plan


class MixTask(NamedTuple):
    problem: MixProblem
    start: Plan | None
    seconds: float
    seed: int
    iterations: int | None  # Moves of the local search.
