"""What the annealing kernels share."""

import math

from core.solvers.kernel import inlined
from core.solvers.kernel.random import Random, below, uniform


@inlined
def allowance(random: Random, temperature: float) -> float:
    """Draw how much worse a move may be and still be made. Drawing first lets a bad move be dropped early."""
    return -temperature * math.log(1 - uniform(random))


@inlined
def short_length(random: Random, most: int) -> int:
    """From 1 to `most`, and most often small."""
    share = uniform(random)
    return 1 + int(most * share * share * share)


@inlined
def near(random: Random, position: int, count: int) -> int:
    """Another of `count` positions, more often a close one. The same one if the draw falls outside."""
    other = position + short_length(random, count) * (2 * below(random, 2) - 1)
    return other if 0 <= other < count else position


def round_of(progress: float, ends: tuple[float, ...]) -> tuple[int, float]:
    """The current round, among rounds that end at these shares of the budget, and how far it has got."""
    number = sum(end <= progress for end in ends[:-1])
    begin = ends[number - 1] if number else 0.0
    return number, min(1.0, (progress - begin) / (ends[number] - begin))


def cooled(hot: float, cold: float, done: float) -> float:
    return hot * (cold / hot) ** done
