"""Makespan on parallel machines, which may differ in speed and in changeovers."""

import numpy as np

from core.solvers.instance import NEVER, Instance
from core.solvers.kernel.prepare import prepare
from core.solvers.kernel.random import new_random
from core.solvers.run import Run
from core.solvers.search.paths.annealing import cooled, round_of
from core.solvers.search.paths.one_stage.machines import copied, queues_in_order
from core.solvers.search.paths.one_stage.reinsertion import Loads, Prices, ruin_and_repair
from core.solvers.search.paths.one_stage.stretches import job_ends, solution_of, stretches_of
from core.solvers.search.paths.plans import makespan_cost
from core.solvers.solution import Solution

PLACES_PER_SLICE = 4_000_000
TEMPERATURES = 0.7, 0.08  # From first to last, in a job's mean share of a machine's load.
MARGIN = 0.3  # At first, in the same unit.
ROUND_ENDS = (0.03, 1.0)  # A quick round first, for a good plan early.


class LoadSearcher:
    """An iteration is one ruin and its repair."""

    def __init__(self, run: Run, instance: Instance, worker: int) -> None:
        self._instance = instance
        self._stretches = stretches = stretches_of(instance)
        self._machines = machines = stretches.machines
        duration = np.where(machines.duration, machines.duration, NEVER)
        order = np.argsort(-duration.min(axis=1), kind="stable")
        after_pins = machines._replace(duration=machines.duration * (stretches.end == NEVER))
        queues = queues_in_order(after_pins, order[instance.operations.pinned_start[order] == NEVER])
        load = np.array([job_ends(stretches, queues, stretch)[-1] for stretch in range(len(stretches.end))])
        self._state = Loads(
            queues=queues,
            accepted=copied(queues),
            best=copied(queues),
            load=load,
            accepted_load=load.copy(),
            most_load=stretches.end,
            best_makespan=load.max(keepdims=True),
            is_changed=np.zeros(len(load), np.bool_),
            loose=np.zeros(instance.job_count, np.int64),
            quickest=np.argsort(duration, axis=1, kind="stable"),
            changeover_into=machines.changeover.transpose(0, 2, 1).copy(),
            random=new_random(run.settings.seed, worker),
        )
        self.iterations_per_slice = max(1, PLACES_PER_SLICE // (instance.job_count + 200))
        prepare(run, ruin_and_repair, machines, self._state, self._prices(0), 0)

    def step(self, iterations: int, progress: float) -> None:
        _, done = round_of(progress, ROUND_ENDS)
        ruin_and_repair(self._machines, self._state, self._prices(done), iterations)

    def best_cost(self) -> tuple[float, ...] | None:
        return makespan_cost(self._instance, self._state.best_makespan[0])

    def best(self) -> Solution:
        return solution_of(self._instance, self._stretches, self._state.best)

    def adopt(self, solution: Solution) -> None:
        """Do nothing: at these temperatures the plan would not last."""

    def _prices(self, done: float) -> Prices:
        per_job = (
            float(self._state.best_makespan[0]) * self._instance.machine_count / self._instance.job_count
        )
        return Prices(per_job * cooled(*TEMPERATURES, done), 1 + int(MARGIN * per_job * (1 - done)))
