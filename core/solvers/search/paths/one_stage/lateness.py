"""Tardiness or flow time, with or without changeover time, on one machine or several."""

import math

import numpy as np

from core.solvers.instance import CHANGEOVER_TIME, FLOW_TIME, TARDINESS, Instance
from core.solvers.kernel.prepare import prepare
from core.solvers.kernel.random import new_random
from core.solvers.run import Run
from core.solvers.search.paths.annealing import cooled
from core.solvers.search.paths.one_stage.exchanges import BEST, Costs, Timed, anneal_exchanges
from core.solvers.search.paths.one_stage.machines import copied, machines_of, queues_in_order
from core.solvers.search.paths.plans import option_table, solution_from_sequences
from core.solvers.search.paths.tune import T
from core.solvers.solution import Solution


class LatenessSearcher:
    """An iteration tries one move. Cycles of cooling double in length; the last ends with the budget."""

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
        size = instance.machine_count, instance.job_count + 1
        self._state = Timed(
            queues=queues,
            best=copied(queues),
            clock=np.zeros(size, np.int64),
            cost=np.zeros(size),
            slope=np.zeros(size),
            totals=np.full(2, math.inf),
            spare=np.zeros((2, instance.job_count), np.int64),
            random=new_random(run.settings.seed, worker),
        )
        weight = (self._costs.per_late_tick + self._costs.per_tick).mean()
        self._scale = float(weight * instance.options.duration.mean())
        self._cycle_length = int(T("LEN", 500) * instance.job_count**2)
        self._cycle_moves, self._cycle_began = 0, 0.0
        self.iterations_per_slice = 50_000_000 // (instance.job_count // instance.machine_count + 200)
        prepare(run, anneal_exchanges, machines, self._costs, self._state, 0, 0.0)

    def step(self, iterations: int, progress: float) -> None:
        if self._cycle_moves >= self._cycle_length:
            self._cycle_moves, self._cycle_began = 0, progress
            self._cycle_length = int(self._cycle_length * T("GROW", 1.5))
        by_budget = (progress - self._cycle_began) / max(1e-9, 1 - self._cycle_began)
        done = max(by_budget, self._cycle_moves / self._cycle_length)
        temperature = self._scale * cooled(T("HOT", 1.0), T("COLD", 0.05), done)
        anneal_exchanges(self._machines, self._costs, self._state, iterations, temperature)
        self._cycle_moves += iterations

    def best_cost(self) -> tuple[float, ...] | None:
        return (float(self._state.totals[BEST] - self._costs.per_tick @ self._instance.jobs.release),)

    def best(self) -> Solution:
        return solution_from_sequences(self._instance, option_table(self._instance), *self._state.best)

    def adopt(self, solution: Solution) -> None:
        """Ignored: at these temperatures it would not last."""
