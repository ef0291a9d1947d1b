"""Job orders decoded forwards and backwards, then moves on the full schedule."""

import numpy as np

from core.solvers.instance import NEVER, Instance
from core.solvers.kernel.prepare import prepare
from core.solvers.kernel.random import Random, new_random
from core.solvers.run import Run
from core.solvers.search.paths.annealing import cooled, round_of
from core.solvers.search.paths.flexible_flow import orders, sweeps
from core.solvers.search.paths.flexible_flow.stages import (
    Sequences,
    Stages,
    mirrored,
    new_sequences,
    stages_of,
)
from core.solvers.search.paths.job_shop.searcher import JobShopSearcher
from core.solvers.search.paths.plans import makespan_cost, option_table, solution_from_starts
from core.solvers.search.paths.tune import T
from core.solvers.solution import Solution


class FlexibleFlowSearcher:
    def __init__(self, run: Run, instance: Instance, worker: int) -> None:
        self._instance = instance
        stages = stages_of(instance)
        self._shops = stages, mirrored(stages)
        random = new_random(run.settings.seed, worker)
        self._orders = [_orders(shop, random) for shop in self._shops]
        self._sweeps = _sweeps(*self._shops, random)
        self._end = np.zeros(instance.job_count, np.int64)
        self._scale = float(stages.duration[stages.duration > 0].mean())
        self.iterations_per_slice = max(
            1, (5_000_000 if stages.is_simple else 1_000_000) // instance.operation_count
        )
        prepare(run, orders.anneal_order, stages, self._orders[0], self._end, 0, 0.0)
        prepare(run, sweeps.sweep, *self._shops, self._sweeps, 0, 0, 0.0, 0)
        self._round = 0
        self._side = 0
        self._ts = JobShopSearcher(run, instance, worker) if T("TS", 0) else None

    def step(self, iterations: int, progress: float) -> None:
        split = T("SPLIT", 0.6)
        number, done = round_of(progress, (split / 10, split / 5, split, 1))
        if number != self._round:
            if T("V", 0):
                print(number, [o.makespans[1] for o in self._orders], self._sweeps.counters[1])
            self._round = number
            self._side = (
                1 if number == 1 else int(np.argmin([each.makespans[orders.BEST] for each in self._orders]))
            )
            _copy(self._sweeps.best, self._sweeps.plan)
            if number == 3 and self._ts:
                self._ts.adopt(self.best())
        if number < 3:
            state = self._orders[self._side]
            temperature = self._scale * cooled(T("HOT", 0.06), T("COLD", 0.01), done)
            orders.anneal_order(self._shops[self._side], state, self._end, iterations, temperature)
            if state.makespans[orders.BEST] < self._sweeps.counters[sweeps.BEST]:
                for machine, count in enumerate(state.plan.count):
                    self._sweeps.plan.job[machine, :count] = state.plan.job[machine, :count][
                        :: -1 if self._side else 1
                    ]
                self._sweeps.plan.count[:] = state.plan.count
                sweeps.sweep(*self._shops, self._sweeps, 1, 0, 0.0, 0)
        elif self._ts:
            self._ts.step(self._ts.iterations_per_slice, done)
        else:
            temperature = self._scale * cooled(T("SH", 0.02), T("SC", 0.005), done)
            sweeps.sweep(
                *self._shops,
                self._sweeps,
                max(1, int(iterations / 30 / T("MV", 2))),
                int(T("MV", 2) * self._instance.job_count),
                temperature,
                1 + int(T("MARGIN", 0.5) * self._scale),
            )

    def best_cost(self) -> tuple[float, ...] | None:
        if self._ts:
            return self._ts.best_cost()
        makespan = self._sweeps.counters[sweeps.BEST]
        return None if makespan == NEVER else makespan_cost(self._instance, makespan)

    def best(self) -> Solution:
        if self._ts and self._ts._best:
            return self._ts.best()
        stages, best = self._shops[0], self._sweeps.best
        timed = self._sweeps._replace(plan=best, arrival=self._sweeps.arrival.copy())
        sweeps.sweep(*self._shops, timed, 1, 0, 0.0, 0)
        options, option = option_table(self._instance), np.empty(self._instance.operation_count, np.int64)
        for machine, count in enumerate(best.count):
            chosen = options[best.job[machine, :count], machine]
            option[np.searchsorted(self._instance.operations.first_option, chosen, "right") - 1] = chosen
        end = (timed.arrival - stages.wait)[1:].T.ravel()
        return solution_from_starts(self._instance, option, end - self._instance.options.duration[option])

    def adopt(self, solution: Solution) -> None:
        pass


def _copy(source: Sequences, target: Sequences) -> None:
    target.job[:], target.count[:] = source


def _orders(stages: Stages, random: Random) -> orders.Orders:
    """Begins with the jobs whose work lies late in the route, which fills the shop and empties it quickly."""
    machines, jobs = stages.duration.shape
    duration = stages.duration[stages.machines]
    work = np.add.reduceat(duration, stages.first_machine[:-1]) / np.add.reduceat(
        duration > 0, stages.first_machine[:-1], dtype=int
    )
    slope = np.linspace(1, -1, len(work)) @ work
    order = np.lexsort((slope, -stages.wait[-1], stages.wait[0]))
    arrivals = np.zeros(jobs + machines, np.int64)
    free, last_family = np.zeros((2, machines + 1), np.int64)
    return orders.Orders(
        order, order.copy(), np.full(2, NEVER), arrivals, free, last_family, new_sequences(stages), random
    )


def _sweeps(stages: Stages, mirror: Stages, random: Random) -> sweeps.Sweeps:
    machines, jobs = stages.duration.shape
    return sweeps.Sweeps(
        plan=new_sequences(stages),
        best=new_sequences(stages),
        trial=Sequences(np.zeros((2, jobs), np.int64), np.zeros(2, np.int64)),
        arrival=stages.wait.copy(),
        tail=mirror.wait.copy(),
        overrun=np.zeros(machines, np.int64),
        counters=np.array([0, NEVER]),
        random=random,
    )
