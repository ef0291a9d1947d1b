"""Tardiness or flow time, with or without changeover time, on one machine or several."""

import math

import numpy as np

from core.solvers.instance import CHANGEOVER_TIME, FLOW_TIME, TARDINESS, Instance
from core.solvers.kernel.prepare import prepare
from core.solvers.kernel.random import new_random
from core.solvers.run import Run
from core.solvers.search.paths.annealing import cooled
from core.solvers.search.paths.one_stage.exchanges import BEST, CURRENT, Costs, Timed, anneal_exchanges
from core.solvers.search.paths.one_stage.machines import copied, machines_of, queues_in_order
from core.solvers.search.paths.plans import option_table, solution_from_sequences
from core.solvers.solution import Solution

# In a mean job's duration times its weight.
HOT, WARM, COLD = 2.0, 0.07, 0.01
TOLERANCE = 2.0  # At first, how much worse a cycle may end and still be the next one's start.
LEEWAY = 0.6  # In mean changeovers.
MOVES_PER_PAIR = 12  # Of jobs, in one cycle.
STEPS_PER_CYCLE = 12


class LatenessSearcher:
    """An iteration places one block. Each cycle reheats a good plan, by a random amount, and cools it."""

    def __init__(self, run: Run, instance: Instance, worker: int) -> None:
        self._instance = instance
        self._machines = machines = machines_of(instance)
        level, jobs = instance.levels[0], instance.jobs
        self._costs = Costs(
            jobs.due,
            level[TARDINESS] * jobs.weight,
            level[FLOW_TIME] * jobs.weight,
            float(level[CHANGEOVER_TIME]),
        )
        queues = queues_in_order(machines, np.argsort(jobs.due, kind="stable"))
        size = instance.machine_count, instance.job_count + 2
        self._state = Timed(
            queues=queues,
            best=copied(queues),
            clock=np.zeros(size, np.int64),
            cost=np.zeros(size),
            slope=np.zeros(size),
            totals=np.full(2, math.inf),
            family=np.zeros(size, np.int64),
            seam=np.zeros(size, np.int64),
            spare=np.zeros((2, instance.job_count), np.int64),
            random=new_random(run.settings.seed, worker),
        )
        weight = (self._costs.per_late_tick + self._costs.per_tick).mean()
        self._scale = float(weight * instance.options.duration.mean())
        changeovers = instance.machines.changeover[instance.machines.changeover > 0]
        self._leeway = LEEWAY * float(changeovers.mean()) if len(changeovers) else 0.0
        self._cycle_length = MOVES_PER_PAIR * instance.job_count**2
        self._cycle_moves, self._cycle_began, self._peak = 0, 0.0, HOT
        self._kept, self._kept_total = copied(queues), math.inf
        self._random = np.random.default_rng(self._state.random)
        self.iterations_per_slice = 4_000_000 // (instance.job_count // instance.machine_count + 200)
        prepare(run, anneal_exchanges, machines, self._costs, self._state, 0, 0.0, 0.0)

    def step(self, iterations: int, progress: float) -> None:
        while iterations > 0:
            if self._cycle_moves >= self._cycle_length:
                self._begin_cycle(progress)
            by_budget = (progress - self._cycle_began) / max(1e-9, 1 - self._cycle_began)
            done = max(by_budget, self._cycle_moves / self._cycle_length)
            temperature = self._scale * cooled(self._peak, COLD, done)
            moves = min(iterations, self._cycle_length // STEPS_PER_CYCLE + 1)
            anneal_exchanges(self._machines, self._costs, self._state, moves, temperature, self._leeway)
            self._cycle_moves += moves
            iterations -= moves

    def _begin_cycle(self, progress: float) -> None:
        queues, total = self._state.queues, self._state.totals[CURRENT]
        if total - self._kept_total <= self._scale * TOLERANCE * (1 - progress) * self._random.exponential():
            self._kept, self._kept_total = copied(queues), total
        queues.job[:], queues.length[:] = self._kept
        self._cycle_moves, self._cycle_began = 0, progress
        self._peak = cooled(HOT, WARM, self._random.random())

    def best_cost(self) -> tuple[float, ...] | None:
        return (float(self._state.totals[BEST] - self._costs.per_tick @ self._instance.jobs.release),)

    def best(self) -> Solution:
        return solution_from_sequences(self._instance, option_table(self._instance), *self._state.best)

    def adopt(self, solution: Solution) -> None:
        """Do nothing: at these temperatures the plan would not last."""
