"""Tardiness or flow time on a flow line without changeovers."""

import math
from collections.abc import Iterator

import numpy as np

from core.model.arrays import Ints
from core.solvers.instance import FLOW_TIME, TARDINESS, Instance
from core.solvers.kernel.prepare import prepare
from core.solvers.kernel.random import new_random
from core.solvers.run import Run
from core.solvers.search.paths.annealing import cooled
from core.solvers.search.paths.flow_line.exchanges import Line, anneal_order
from core.solvers.search.paths.flow_line.lateness_beam import Jobs, beam_order
from core.solvers.search.paths.plans import solution_from_starts
from core.solvers.search.paths.shape import releases
from core.solvers.solution import Solution

HOT, COLD = 1.5, 0.1  # In a mean operation's duration times its weight.
COOLING_STEPS = 20
FIRST_CELLS, GROWTH, MOST_CELLS = 2e6, 1.25, 4e8  # Of a round's beam. Its annealing takes about as long.
CELLS_PER_MOVE, CELLS_PER_ITERATION = 150, 100  # Work is counted in cells: one job on one machine.
CELLS_PER_CALL, MOST_CELLS_PER_STEP = 20_000, 5e6
# The logarithm of a machine's share of the price is a sum of three parts: a constant, its place in the line
# and its load. These are their first factors, and how far each round strays from the best so far.
FIRST_FACTORS, STRAYING = (-0.15, -0.3, 0.4), (0.3, 0.6, 0.6)


class FlowLatenessSearcher:
    """Each round is a wider beam, with other prices, whose order is then annealed."""

    def __init__(self, run: Run, instance: Instance, worker: int) -> None:
        self._instance = instance
        jobs, level, count = instance.jobs, instance.levels[0], instance.job_count
        duration = instance.options.duration.reshape(count, -1)
        rates = level[TARDINESS] * jobs.weight, level[FLOW_TIME] * jobs.weight
        self._jobs = Jobs(duration, releases(instance), jobs.due, *rates)
        order, machines = np.lexsort((duration.sum(axis=1), jobs.due)), duration.shape[1]
        self._line = Line(
            instance.options.duration,
            *self._jobs[1:],
            order=order,
            ends=np.zeros((count + 1) * machines, np.int64),
            slopes=np.zeros((count + 1) * machines),
            costs=np.zeros(count + 1),
            clock=np.zeros(machines, np.int64),
            best_order=order.copy(),
            best_cost=np.full(1, math.inf),
            random=new_random(run.settings.seed, worker),
        )
        self._scale = float(np.mean(rates[0] + rates[1]) * duration.mean())
        self._random = np.random.default_rng(self._line.random)
        self._work, self._owed = self._rounds(), 0
        self.iterations_per_slice = 100_000
        prepare(run, anneal_order, self._line, 0, 0.0)
        anneal_order(self._line, 0, 0.0)

    def step(self, iterations: int, progress: float) -> None:
        self._owed += iterations * CELLS_PER_ITERATION
        while self._owed > 0:
            self._owed -= next(self._work) + CELLS_PER_CALL

    def best_cost(self) -> tuple[float, ...] | None:
        return (float(self._line.best_cost[0] - self._line.per_tick @ self._instance.jobs.release),)

    def best(self) -> Solution:
        start = self._starts(self._line.best_order).reshape(-1)
        return solution_from_starts(self._instance, np.arange(len(start)), start)

    def adopt(self, solution: Solution) -> None:
        """Do nothing, so that the workers' rounds stay varied."""

    def _rounds(self) -> Iterator[int]:
        """Yields the work done, in cells. The prices wander from those that gave the best order."""
        line, (count, machines) = self._line, self._jobs.duration.shape
        load = self._jobs.duration.sum(axis=0)
        traits = np.array([np.ones(machines), np.linspace(-1, 1, machines), 8 * (load / load.mean() - 1)])
        cells, kept = FIRST_CELLS, np.array(FIRST_FACTORS)
        while True:
            tried, before = self._random.normal(kept, STRAYING), line.best_cost[0]
            shares = np.exp(tried @ traits) / np.exp(tried[1:] @ traits[1:]).sum()
            known, width = line.best_order.copy(), math.ceil(2 * cells / (count * count * machines))
            ends = (self._starts(known) + self._jobs.duration)[known, -1]
            line.order[:] = yield from beam_order(
                self._jobs, known, ends, shares, min(width, 20 * count * count)
            )
            yield from self._anneal(cells)
            if line.best_cost[0] < before:
                kept = tried
            cells = min(cells * GROWTH, MOST_CELLS)

    def _anneal(self, cells: float) -> Iterator[int]:
        per_move = CELLS_PER_MOVE + self._instance.operation_count // 10
        steps = max(COOLING_STEPS, round(cells / MOST_CELLS_PER_STEP))
        for step in range(steps):
            moves = round(cells / per_move / steps)
            anneal_order(self._line, moves, self._scale * cooled(HOT, COLD, step / steps))
            yield moves * per_move

    def _starts(self, order: Ints) -> Ints:
        start, ready = np.empty_like(self._jobs.duration), self._jobs.release[order]
        for machine, duration in enumerate(self._jobs.duration[order].T):
            worked = np.cumsum(duration) - duration
            start[order, machine] = worked + np.maximum.accumulate(ready - worked)
            ready = start[order, machine] + duration
        return start
