"""Where to look next for a point of a trade-off, as a problem to solve."""

import math
from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import NamedTuple

from msgspec.structs import replace

from core.model import MixProblem, Problem, ShopProblem
from core.model.time import SECONDS_PER
from core.solvers.flatten import flatten
from core.studies.front import Front, Point
from core.studies.trials import sign_of

LIMITABLE = ("makespan", "max_tardiness")  # A rule of the model can hold these down.


class Probe(NamedTuple):
    problem: Problem
    start: Point | None
    can_prove: bool = True  # Whether its optimum is sure to be on the curve.


def probes(current: Callable[[], Front]) -> Iterator[Probe]:
    """The two ends, and then the widest gap each time. `current` gives the front as it then stands."""
    problem, measures = current().problem, current().measures
    for end, (first, second) in ((0, measures), (-1, measures[::-1])):
        start = current().points[end] if current().points else None
        if isinstance(problem, MixProblem):
            yield Probe(_weighted(problem, {first: 1, second: 0}), start, can_prove=False)
        else:
            yield Probe(replace(problem, objective=({first: 1}, {second: 1})), start)
    limited = next((measure for measure in LIMITABLE if measure in measures), None)
    if isinstance(problem, ShopProblem) and limited:
        yield from _by_limits(current, problem, measures.index(limited))
    else:
        yield from _by_weights(current)


def _by_weights(current: Callable[[], Front]) -> Iterator[Probe]:
    """Weights under which two neighbours tie. This cannot reach a point in a hollow of the curve."""
    tried = set()
    while True:
        front = current()
        gaps = [(a, b) for a, b in pairwise(front.points) if (a.values, b.values) not in tried]
        if not gaps:
            return
        one, other = max(gaps, key=lambda gap: math.prod(_distances(*gap)))
        tried.add((one.values, other.values))
        across, down = _distances(one, other)
        weights = dict(zip(front.measures, (down / (across + down), across / (across + down)), strict=True))
        sign = sign_of(front.problem)
        start = min(front.points, key=lambda p: sign * (down * p.values[0] + across * p.values[1]))
        yield Probe(_weighted(front.problem, weights), start)


def _by_limits(current: Callable[[], Front], problem: ShopProblem, axis: int) -> Iterator[Probe]:
    """The best on one measure within a limit on the other. Limits are in ticks."""
    limited, free = current().measures[axis], current().measures[1 - axis]
    tick = flatten(problem).tick
    tried: list[int] = []

    def ticks(point: Point) -> int:
        return math.ceil(round(point.values[axis] * SECONDS_PER[problem.time_unit]) / tick)

    while True:
        gaps = []
        for low, high in pairwise(sorted(current().points, key=ticks)):
            # A limit that gave `low` shows that nothing lies between the two.
            inside = [limit for limit in tried if ticks(low) <= limit < ticks(high)]
            first, last = max([ticks(low), *inside]) + 1, ticks(high) - 1
            if first <= last:
                # After a miss in the middle, the top of the gap either finds a point or closes it.
                limit = last if inside else (first + last + 1) // 2
                gaps.append(((last - first + 1) * _distances(low, high)[1 - axis], limit, low))
        if not gaps:
            return
        _, limit, start = max(gaps, key=lambda gap: gap[0])
        tried.append(limit)
        within = _limited(problem, limited, limit * tick)
        yield Probe(replace(within, objective=({free: 1}, {limited: 1})), start)


def _distances(one: Point, other: Point) -> tuple[float, float]:
    return abs(one.values[0] - other.values[0]), abs(one.values[1] - other.values[1])


def _weighted(problem: Problem, weights: dict[str, float]) -> Problem:
    if isinstance(problem, MixProblem):
        return replace(problem, profit_weight=weights["profit"])
    return replace(problem, objective=(weights,))


def _limited(problem: ShopProblem, measure: str, seconds: int) -> ShopProblem:
    if measure == "makespan":  # It lies below a valid plan's, and so within any limit that there was.
        return replace(problem, rules=replace(problem.rules, max_makespan=seconds))
    jobs = (
        job
        if job.due is None or (job.deadline is not None and job.deadline <= job.due + seconds)
        else replace(job, deadline=job.due + seconds)
        for job in problem.jobs
    )
    return replace(problem, jobs=tuple(jobs))
