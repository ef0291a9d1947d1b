"""What reported times say about the standard ones: who is slower or faster, and who varies more."""

import math
from collections import defaultdict
from collections.abc import Iterable
from statistics import fmean, median, stdev
from typing import NamedTuple

from core.model import History, ShopProblem
from core.risk.timings import Timing, reported_timings

FEWEST_RUNS, FEWEST_ORDERS = 8, 4
FEWEST_RUNS_FOR_VARIATION = 15
LATEST_RUNS = 60  # Of one machine or product.
LEAST_GAP = 0.1  # Between the real and the standard time, as a share.
LEAST_EXTRA_VARIATION = 0.05
STANDARD_ERRORS = 3.0  # A shop has hundreds of machines and operations, so two would often be chance.
OUTLIER_DEVIATIONS = 4.0  # Such as a job that nobody clocked out of.
LEAST_SPREAD = 0.15  # Assumed in judging outliers.


class Subject(NamedTuple):
    """A machine; a product; one operation of a product; or, with none of these, the shop."""

    machine: str | None = None
    product: str | None = None
    operation: str | None = None

    def covers(self, machine: str, product: str | None, operation: str) -> bool:
        return all(
            wanted in (None, given) for wanted, given in zip(self, (machine, product, operation), strict=True)
        )


class Pace(NamedTuple):
    subject: Subject
    runs: int
    factor: float  # Its real time, divided by its standard time.


class Spread(NamedTuple):
    subject: Subject
    runs: int
    variation: float
    allowed: float  # The setting that holds for it now.


Lesson = Pace | Spread


def lessons(problem: ShopProblem, history: History) -> list[Lesson]:
    """Only those with enough evidence, the weightiest first. The data must have no issues."""
    paces, corrected = _paces(reported_timings(problem, history))
    return [*paces, *_spreads(problem, corrected)]


def _paces(timings: list[Timing]) -> tuple[list[Pace], list[Timing]]:
    """A slow machine makes its products look slow. So the cause that explains most is taken out first."""
    paces: list[Pace] = []
    while True:
        taken = {pace.subject for pace in paces}
        found = (
            _pace(subject, runs) for subject, runs in _by_subject(timings).items() if subject not in taken
        )
        best = max(filter(None, found), key=lambda pair: pair[0], default=None)
        if best is None:
            return paces, timings
        paces.append(pace := best[1])
        timings = [
            each._replace(ratio=each.ratio / pace.factor)
            if pace.subject.covers(each.machine, each.product, each.operation)
            else each
            for each in timings
        ]


def _by_subject(timings: Iterable[Timing]) -> dict[Subject, list[Timing]]:
    """Of those that explain the same runs, the first is named."""
    groups = defaultdict(list)
    for each in timings:
        groups[Subject(each.machine)].append(each)
        if each.product is not None:
            groups[Subject(None, each.product, each.operation)].append(each)
            groups[Subject(None, each.product)].append(each)
    return groups


def _pace(subject: Subject, timings: list[Timing]) -> tuple[float, Pace] | None:
    """With how much of the gap between real and standard times it explains."""
    usable = _without_outliers(timings[-LATEST_RUNS:])
    ratios, count = [each.ratio for each in usable], len(usable)
    if count < FEWEST_RUNS or len({each.order for each in usable}) < FEWEST_ORDERS:
        return None
    factor = fmean(ratios)
    needed = STANDARD_ERRORS * (1 + 3 / count) * stdev(ratios) / math.sqrt(count)  # Wider for few runs.
    if abs(factor - 1) < max(LEAST_GAP - 1e-9, needed):
        return None
    return len(timings) * math.log(factor) ** 2, Pace(subject, count, max(0.01, round(factor, 2)))


def _spreads(problem: ShopProblem, timings: list[Timing]) -> list[Spread]:
    """For the shop if its machines in general vary more, and for each machine that stands out even so."""
    by_machine = {subject.machine: runs for subject, runs in _by_subject(timings).items() if subject.machine}
    deviations = {name: _deviations(runs[-LATEST_RUNS:]) for name, runs in by_machine.items()}
    usual = [
        runs
        for name, runs in deviations.items()
        if problem.machine_by_id[name].variation is None and runs[4:]
    ]
    shop = None
    if len(usual) > 2:
        typical = median(map(stdev, usual))
        shop = _spread(Subject(), typical, sum(map(len, usual)), problem.variation)
    spreads = [shop]
    for name, runs in deviations.items():
        machine = problem.machine_by_id[name]
        allowed = problem.variation_on(machine)
        expected = shop.variation if shop and machine.variation is None else allowed
        if runs[1:] and _spread(Subject(name), stdev(runs), len(runs), expected):
            spreads.append(_spread(Subject(name), stdev(runs), len(runs), allowed))
    return [each for each in spreads if each]


def _spread(subject: Subject, seen: float, count: int, allowed: float) -> Spread | None:
    # Long times are the outliers of real work, which makes a deviation less sure than the textbook says.
    error = allowed * math.sqrt((1 + 8 * allowed**2) / (2 * count))
    variation = min(1.0, round(seen, 2))
    is_clear = variation - allowed >= max(LEAST_EXTRA_VARIATION - 1e-9, STANDARD_ERRORS * error)
    return (
        Spread(subject, count, variation, allowed)
        if is_clear and count >= FEWEST_RUNS_FOR_VARIATION
        else None
    )


def _deviations(timings: list[Timing]) -> list[float]:
    ratios = [each.ratio for each in _without_outliers(timings)]
    mean = fmean(ratios)
    return [ratio / mean for ratio in ratios]


def _without_outliers(timings: list[Timing]) -> list[Timing]:
    logs = [math.log(each.ratio) for each in timings]
    middle = median(logs)
    spread = max(LEAST_SPREAD, 1.48 * median(abs(value - middle) for value in logs))  # As a normal deviation.
    limit = OUTLIER_DEVIATIONS * spread
    return [each for each, value in zip(timings, logs, strict=True) if abs(value - middle) <= limit]
