"""The plans that no other beats on both of two measures."""

from dataclasses import dataclass
from typing import NamedTuple

from core.model import Problem, Result
from core.solvers.run import is_better
from core.studies.trials import sign_of


class Point(NamedTuple):
    values: tuple[float, float]
    result: Result  # Checked against the problem as it was given.
    is_proven: bool  # No plan is better on one measure and as good on the other.


@dataclass(frozen=True)
class Front:
    problem: Problem
    measures: tuple[str, str]
    total: int
    done: int = 0
    points: tuple[Point, ...] = ()  # From the best on the first measure to the best on the second.
    message: str = ""  # Why there is no plan.

    def points_with(self, new: Point) -> tuple[Point, ...]:
        for old in self.points:
            if self._covers(old, new) and (old.is_proven or not new.is_proven or not self._covers(new, old)):
                return self.points
        kept = [new, *(old for old in self.points if not self._covers(new, old))]
        return tuple(sorted(kept, key=lambda point: sign_of(self.problem) * point.values[0]))

    def _covers(self, one: Point, other: Point) -> bool:
        sign = sign_of(self.problem)
        pairs = zip(one.values, other.values, strict=True)
        return not any(is_better((sign * theirs,), (sign * ours,)) for ours, theirs in pairs)
