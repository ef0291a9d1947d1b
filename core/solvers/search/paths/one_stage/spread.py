"""Package spread on parallel lines that never idle: beam searches of growing width.

Local search does badly here, since moving one job puts every later package on its line out of step.
"""

import math
from collections.abc import Iterator

import numpy as np

from core.model.arrays import Ints
from core.solvers.instance import NONE, PACKAGE_SPREAD, Instance
from core.solvers.kernel.prepare import prepare
from core.solvers.kernel.random import new_random
from core.solvers.run import Run
from core.solvers.search.paths.one_stage import package_beam
from core.solvers.search.paths.one_stage.machines import machines_of
from core.solvers.search.paths.one_stage.package_beam import FAMILY, TRIES, Bench, Children, Nodes, Packages
from core.solvers.search.paths.plans import option_table, solution_without_gaps
from core.solvers.solution import Solution

PLACES_PER_SLICE = 3_000_000
MOST_CHOICES = 24
MOST_CELLS = 5_000_000
NODES_AT_ONCE = 16
UNEVENNESS_PRICE = 0.3  # In mean package weights.
USUAL_SHARE = 0.7  # Of a package's mean cost, since the beam picks the better of many.


class SpreadSearcher:
    """An iteration tries one package on one node."""

    def __init__(self, run: Run, instance: Instance, worker: int) -> None:
        self._instance = instance
        self._machines, self._packages = machines_of(instance), _packages(instance)
        jobs, machine = np.zeros((2, instance.job_count), np.int64)
        dice, random = new_random(0), new_random(run.settings.seed, worker)
        self._bench = Bench(self._root(1).lines[0], jobs, machine, dice, random)
        self._best: Solution | None = None
        self._best_cost, self._progress = math.inf, 0.0
        size = instance.job_count / len(self._packages.weight)
        self.iterations_per_slice = max(
            1, int(PLACES_PER_SLICE / TRIES / (size * instance.machine_count + 20))
        )
        nodes, children, shop = self._root(1), _children(1), (self._machines, self._packages)
        prepare(run, package_beam.branch, *shop, nodes, children, self._bench, 0, 0, 0, 0)
        prepare(run, package_beam.descend, *shop, nodes, children, self._bench, 0, jobs, 0, nodes)
        prepare(run, package_beam.replay, *shop, self._bench, jobs, children.seed, jobs)
        self._beams = self._widening()

    def step(self, iterations: int, progress: float) -> None:
        self._progress = progress
        while iterations > 0:
            iterations -= next(self._beams)

    def best_cost(self) -> tuple[float, ...] | None:
        return None if self._best is None else (self._best_cost,)

    def best(self) -> Solution:
        assert self._best is not None
        return self._best

    def adopt(self, solution: Solution) -> None:
        """Do nothing: a beam starts from nothing."""

    def _widening(self) -> Iterator[int]:
        """Each beam is as wide as can still finish, and learns the usual costs for the next."""
        width, packages = 1.0, self._packages
        most = max(1, MOST_CELLS // (4 * len(packages.weight) + 4 * self._instance.machine_count))
        most = min(most, math.factorial(min(len(packages.weight), 12)))  # There are no more orders than that.
        while True:
            began = self._progress
            yield from self._search(math.ceil(width))
            packages.usual[:] = USUAL_SHARE * packages.seen[:, 0] / packages.seen[:, 1]
            growth = 0.8 * (1 - self._progress) / max(self._progress - began, 1e-9)
            width = min(most, max(1.0, width * min(3.0, growth)))

    def _search(self, width: int) -> Iterator[int]:
        count, shop = len(self._packages.weight), (self._machines, self._packages)
        nodes, spare, children = self._root(width), self._root(width), _children(width * MOST_CHOICES)
        size, trail = 1, []
        yield width  # Making room takes time too.
        for level in range(count):
            choices = min(MOST_CHOICES, count - level)
            for first in range(0, size, NODES_AT_ONCE):
                last = min(size, first + NODES_AT_ONCE)
                package_beam.branch(*shop, nodes, children, self._bench, level, first, last, choices)
                yield (last - first) * choices
            kept = np.argpartition(children.guide[: size * choices], min(width, size * choices) - 1)[:width]
            package_beam.descend(*shop, nodes, children, self._bench, level, kept, choices, spare)
            trail.append((kept // choices, children.seed[kept]))
            nodes, spare, size = spare, nodes, len(kept)
        node = int(nodes.cost[:size].argmin())
        if nodes.cost[node] < self._best_cost:
            self._best_cost, order, seeds = float(nodes.cost[node]), nodes.order[node], []
            for parents, level_seeds in reversed(trail):
                seeds.append(level_seeds[node])
                node = parents[node]
            self._best = self._solution(order, np.array(seeds[::-1]))

    def _solution(self, order: Ints, seeds: np.ndarray) -> Solution:
        bench, jobs = self._bench, np.zeros(self._instance.job_count, np.int64)
        bench.lines[:] = self._root(1).lines[0]
        package_beam.replay(self._machines, self._packages, bench, order, seeds, jobs)
        option = option_table(self._instance)[np.arange(len(jobs)), bench.machine]
        return solution_without_gaps(self._instance, option, jobs)

    def _root(self, width: int) -> Nodes:
        lines = np.zeros((width, 2, self._instance.machine_count), np.int64)
        lines[:, FAMILY] = self._machines.changeover.shape[1] - 1
        order = np.tile(np.arange(len(self._packages.weight)), (width, 1))
        return Nodes(lines, order, np.zeros(width), np.zeros(width))


def _children(count: int) -> Children:
    return Children(np.zeros(count), np.zeros(count, np.int64), np.zeros(count, np.uint64))


def _packages(instance: Instance) -> Packages:
    """The packages as arrays. A job that is in no package forms one by itself."""
    package, weight = (
        instance.jobs.package.copy(),
        instance.package_weight * instance.levels[0, PACKAGE_SPREAD],
    )
    alone = np.flatnonzero(package == NONE)
    package[alone] = len(weight) + np.arange(len(alone))
    count = len(weight) + len(alone)
    return Packages(
        first_member=np.searchsorted(np.sort(package), np.arange(count + 1)),
        member=np.argsort(package, kind="stable"),
        weight=np.append(weight, np.zeros(len(alone))),
        usual=np.zeros(count),
        seen=np.zeros((count, 2)),
        unevenness_price=UNEVENNESS_PRICE * float(weight.mean()),
    )
