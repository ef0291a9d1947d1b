"""Job orders decoded forwards and backwards, then moves on the full schedule."""

import numpy as np

from core.solvers.instance import NEVER, Instance
from core.solvers.kernel.prepare import prepare
from core.solvers.kernel.random import Random, new_random
from core.solvers.run import Run
from core.solvers.search.paths.annealing import cooled, round_of
from core.solvers.search.paths.flexible_flow import orders, sweeps
from core.solvers.search.paths.flexible_flow.smoothing import WIDEST_EXPONENT, factors_of, new_sums
from core.solvers.search.paths.flexible_flow.stages import (
    Sequences,
    Stages,
    mirrored,
    new_sequences,
    stages_of,
)
from core.solvers.search.paths.plans import makespan_cost, option_table, solution_from_starts
from core.solvers.solution import Solution

ORDER_SHARE = 0.45  # Of the budget. Sweeps cannot keep idle rules, so with those, orders get all of it.
DECODINGS_PER_SWEEP = 35
# From first to last, in mean durations.
ORDER_TEMPERATURES = 0.05, 0.008
SWEEP_TEMPERATURES = 0.005, 0.001
SOFTNESS = 0.06, 0.025


class FlexibleFlowSearcher:
    """An iteration decodes one order, or tries as many moves as take that long."""

    def __init__(self, run: Run, instance: Instance, worker: int) -> None:
        self._instance = instance
        stages = stages_of(instance)
        self._shops = stages, mirrored(stages)
        random = new_random(run.settings.seed, worker)
        self._orders = [_orders(shop, random) for shop in self._shops]
        self._sweeps = _sweeps(stages, random)
        self._end = np.zeros(instance.job_count, np.int64)
        self._scale = float(stages.duration[stages.duration > 0].mean())
        cells = 3_000_000 if stages.is_simple else 700_000
        self.iterations_per_slice = max(1, cells // instance.operation_count)
        self._round = self._side = 0
        self._split = 1.0 if stages.is_no_idle.any() else ORDER_SHARE
        self._factors = factors_of(stages, self._scale, 0)
        prepare(run, orders.anneal_order, stages, self._orders[0], self._end, 0, 0.0)
        prepare(run, sweeps.sweep, stages, self._factors, self._sweeps, 0, 0, 0.0)

    def step(self, iterations: int, progress: float) -> None:
        """Anneal job orders forwards, backwards, and in the better direction; then the full schedule."""
        split = self._split
        number, done = round_of(progress, (split / 10, split / 5, split, 1.0))
        if number != self._round:
            self._round = number
            makespans = [each.makespans[orders.BEST] for each in self._orders]
            self._side = 1 if number == 1 else int(np.argmin(makespans))
            _copy(self._sweeps.best, self._sweeps.plan)
        if number < 3 or split == 1 or self._sweeps.best_makespan[0] == NEVER:
            self._anneal_order(iterations, done)
        else:
            self._sweep(iterations, done)

    def best_cost(self) -> tuple[float, ...] | None:
        makespan = self._sweeps.best_makespan[0]
        return None if makespan == NEVER else makespan_cost(self._instance, makespan)

    def best(self) -> Solution:
        instance, best = self._instance, self._sweeps.best
        options, option = option_table(instance), np.empty(instance.operation_count, np.int64)
        for machine, count in enumerate(best.length):
            chosen = options[best.job[machine, :count], machine]
            option[np.searchsorted(instance.operations.first_option, chosen, "right") - 1] = chosen
        end = self._sweeps.best_end.T.ravel()
        return solution_from_starts(instance, option, end - instance.options.duration[option])

    def adopt(self, solution: Solution) -> None:
        """Do nothing: at these temperatures the plan would not last."""

    def _anneal_order(self, iterations: int, done: float) -> None:
        state, plan = self._orders[self._side], self._sweeps.plan
        temperature = self._scale * cooled(*ORDER_TEMPERATURES, done)
        orders.anneal_order(self._shops[self._side], state, self._end, iterations, temperature)
        if state.makespans[orders.BEST] < self._sweeps.best_makespan[0]:
            for machine, count in enumerate(state.plan.length):
                plan.job[machine, :count] = state.plan.job[machine, :count][:: -1 if self._side else 1]
            plan.length[:] = state.plan.length
            sweeps.sweep(self._shops[0], self._factors, self._sweeps, 0, 0, 0.0)

    def _sweep(self, iterations: int, done: float) -> None:
        makespan, stages = int(self._sweeps.best_makespan[0]), self._shops[0]
        softness = max(makespan / WIDEST_EXPONENT, self._scale * cooled(*SOFTNESS, done))
        heat = self._scale * cooled(*SWEEP_TEMPERATURES, done) / softness
        factors, count = factors_of(stages, softness, makespan), max(1, iterations // DECODINGS_PER_SWEEP)
        sweeps.sweep(stages, factors, self._sweeps, count, self._instance.job_count, heat)


def _copy(source: Sequences, target: Sequences) -> None:
    target.job[:], target.length[:] = source


def _orders(stages: Stages, random: Random) -> orders.Orders:
    """A first order that begins with the jobs whose work lies late in the route, to fill the shop quickly."""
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


def _sweeps(stages: Stages, random: Random) -> sweeps.Sweeps:
    jobs = stages.duration.shape[1]
    best_end, end = np.zeros((2, len(stages.wait) - 1, jobs), np.int64)
    plan, best, spare = new_sequences(stages), new_sequences(stages), np.zeros((2, jobs), np.int64)
    return sweeps.Sweeps(plan, best, np.array([NEVER]), best_end, end, spare, new_sums(stages), random)
