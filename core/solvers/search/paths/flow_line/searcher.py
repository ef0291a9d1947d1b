"""Beam searches of growing width, and iterated greedy: on every other core, or after them."""

from collections.abc import Iterator

import numpy as np

from core.model.arrays import Ints
from core.solvers.instance import IDLE_ALLOWED, NEVER, Instance
from core.solvers.kernel.prepare import prepare
from core.solvers.kernel.random import new_random
from core.solvers.run import Run
from core.solvers.search.paths.flow_line.beam import Beam
from core.solvers.search.paths.flow_line.greedy import BEST, MAKESPAN, Greedy, iterate_greedy
from core.solvers.search.paths.flow_line.insertion import Line, Timing
from core.solvers.search.paths.plans import changeover_tables, makespan_cost, solution_from_starts
from core.solvers.search.paths.shape import releases
from core.solvers.solution import Solution

CELLS_PER_SLICE = 5_000_000
TEMPERATURE = 0.04  # In mean durations.
REMOVALS = 4
BEAM_SHARE = 0.8  # Of the budget.
WASTE_WEIGHTS = (0.6, 1.5, 0.25, 4.0)  # A beam is not random, so each worker's is guided differently.


class FlowLineSearcher:
    """An iteration places one job, or branches one node of the beam."""

    def __init__(self, run: Run, instance: Instance, worker: int) -> None:
        self._instance = instance
        self._line = line = _line(instance)
        jobs, stages = line.duration.shape
        self.iterations_per_slice = max(1, CELLS_PER_SLICE // (jobs * (stages + 4) + 100))
        head, tail, lag = np.zeros((3, jobs + 1, stages), np.int64)
        self._timing = Timing(head, tail, np.zeros(jobs + 1, np.int64), lag, np.zeros(2, np.int64))
        longest_first = np.argsort(-line.duration.sum(axis=1), kind="stable")
        order, accepted, best, turns = np.tile(longest_first, (4, 1))
        counters = np.array([0, 0, 0, NEVER, NEVER, self._makespan(best)])
        self._state = Greedy(order, accepted, best, turns, counters, new_random(run.settings.seed, worker))
        self._progress = 0.0
        prepare(run, iterate_greedy, line, self._state, self._timing, 0, 0.0, 0)
        self._beams: Iterator[int] = iter(())
        if (
            worker % 2 == 0
            and worker // 2 < len(WASTE_WEIGHTS)
            and not (line.is_no_idle or line.release.any())
        ):
            self._beams = self._widening(Beam(run, line), WASTE_WEIGHTS[worker // 2])

    def step(self, iterations: int, progress: float) -> None:
        self._progress = progress
        for nodes in self._beams:
            iterations -= nodes
            if iterations <= 0:
                return
        temperature = TEMPERATURE * float(self._line.duration.mean())
        iterate_greedy(self._line, self._state, self._timing, iterations, temperature, REMOVALS)

    def best_cost(self) -> tuple[float, ...] | None:
        return makespan_cost(self._instance, self._state.counters[BEST])

    def best(self) -> Solution:
        start = np.empty_like(self._line.duration)
        start[self._state.best] = _starts(self._line, self._state.best)
        return solution_from_starts(self._instance, np.arange(start.size), start.ravel())

    def adopt(self, solution: Solution) -> None:
        self._continue_from(np.argsort(solution.start[self._instance.jobs.first_operation[:-1]]))

    def _widening(self, beam: Beam, waste_weight: float) -> Iterator[int]:
        width = 4
        while width <= beam.most_width:
            began = self._progress
            order = yield from beam.search(width, float(self._state.counters[BEST]), waste_weight)
            if order is not None:
                self._continue_from(order)
            growth = min(4.0, (BEAM_SHARE - self._progress) / max(self._progress - began, 1e-9))
            if growth < 1.2:
                return
            width = int(width * growth)

    def _continue_from(self, order: Ints) -> None:
        state, makespan = self._state, self._makespan(order)
        if makespan < state.counters[BEST]:
            state.order[:] = state.accepted[:] = state.best[:] = order
            state.counters[:MAKESPAN] = len(order), 0, 0
            state.counters[MAKESPAN:] = makespan
            self._timing.known[:] = 0

    def _makespan(self, order: Ints) -> int:
        return int(_starts(self._line, order)[-1, -1] + self._line.duration[order[-1], -1])


def _line(instance: Instance) -> Line:
    duration = instance.options.duration.reshape(instance.job_count, -1)
    machines = instance.options.machine[: duration.shape[1]]
    table, changeover = changeover_tables(instance)
    return Line(
        duration=duration,
        changeover=np.ascontiguousarray(changeover[table[machines]].transpose(1, 2, 0)),
        family=instance.jobs.family,
        release=releases(instance),
        is_no_idle=bool(instance.machines.idle[machines[-1]] != IDLE_ALLOWED),
    )


def _starts(line: Line, order: Ints) -> Ints:
    """The start times of that order, as [position, stage]."""
    family, duration = line.family[order], line.duration[order]
    changeover = line.changeover[np.concatenate([[-1], family[:-1]]), family]
    start = np.cumsum(changeover + duration, axis=0) - duration
    ready = line.release[order]
    for stage in range(duration.shape[1]):
        delay = np.maximum.accumulate(np.maximum(ready - start[:, stage], 0))
        start[:, stage] += delay[-1] if line.is_no_idle else delay
        ready = start[:, stage] + duration[:, stage]
    return start
