"""Plans as they run when times vary: each is decoded again in a few futures, with other durations.

In a future every machine keeps the plan's order and starts as soon as it can. The futures say which of two
plans is safer, and how much slack each order needs. They are too few to be reported as chances.
"""

import numpy as np

from core.model.arrays import Floats, Ints
from core.solvers.instance import LATENESS, PLAN_CHANGE, Instance, owners
from core.solvers.kernel.random import new_random
from core.solvers.run import Run
from core.solvers.search.general.parameters import Parameters
from core.solvers.search.general.records import TOTALS, VIOLATION
from core.solvers.search.general.scales import level_scales
from core.solvers.search.general.walker import Genes, Walker


class Futures:
    """The sampled durations. All workers of a run have the same, so that their costs can be compared."""

    def __init__(self, run: Run, instance: Instance, parameters: Parameters) -> None:
        self._instance, self._parameters = instance, parameters
        self._walker = Walker(run, instance, new_random(0), parameters)
        self._durations = _drawn_durations(instance, parameters.futures, run.settings.seed)
        self._scales = level_scales(instance)
        self._has_measured = False
        # By job, in working time: how much later than planned it ends, and the standard deviation of that.
        self.delay, self.spread = np.zeros((2, instance.job_count))

    def cost_of(self, genes: Genes, learns: bool = True) -> tuple[float, ...]:
        """The plan's violation, and then each level, in which lateness counts both as planned and as run.

        If it `learns`, the delays and spreads move towards those of this plan.
        """
        walker, levels, options = self._walker, self._instance.levels, self._instance.options
        last = walker.shop.jobs["last"]
        self._decode(genes, options.duration)
        planned, planned_ends = walker.totals.copy(), walker.times["worked"][last]
        if not walker.traits.gains_by_delay:
            genes = genes._replace(hold=np.zeros_like(genes.hold))
        totals, delays = np.zeros(TOTALS), []
        for durations in self._durations:
            self._decode(genes, durations)
            totals += walker.totals / len(self._durations)
            delays.append(walker.times["worked"][last] - planned_ends)
        if learns:
            self._learn(np.array(delays))
        cost = levels @ planned[:VIOLATION] + levels[:, LATENESS] @ totals[LATENESS]
        # A replan moves work for safety only where the gain pays for the moves.
        price_of_change = self._parameters.plan_change_price * self._scales * levels[:, LATENESS].any(axis=1)
        return float(planned[VIOLATION]), *(cost + price_of_change * planned[PLAN_CHANGE]).tolist()

    def _decode(self, genes: Genes, durations: Ints) -> None:
        planned, options = self._instance.options, self._walker.shop.options[: len(durations)]
        options["duration"] = durations
        options["handover"] = np.maximum(1, planned.handover * durations // np.maximum(1, planned.duration))
        self._walker.go_to(genes)

    def _learn(self, delays: Floats) -> None:
        most = self._parameters.most_delay * self._walker.traits.mean_duration
        delays = delays.clip(-most, most)
        share = self._parameters.buffer_drift_share if self._has_measured else 1.0
        self.delay += share * (delays.mean(axis=0) - self.delay)
        self.spread += share * (delays.std(axis=0) - self.spread)
        self._has_measured = True


def _drawn_durations(instance: Instance, count: int, seed: int) -> Ints:
    """Durations by future and option. Each operation gets a lognormal factor with a mean of 1."""
    problem, options, random = instance.problem, instance.options, np.random.default_rng(seed % 2**64)
    variation = np.array([problem.variation_on(machine) for machine in problem.machines])[options.machine]
    # Futures come in pairs with opposite draws, which makes their mean steadier.
    draws = random.standard_normal((-(-count // 2), instance.operation_count))
    draws = np.concatenate([draws, -draws])[:, owners(instance.operations.first_option)]
    durations = options.duration * np.exp(variation * draws - variation**2 / 2)
    # Rounding at random keeps the mean where the tick is coarse.
    return np.maximum(np.floor(durations + random.random(durations.shape)), 1).astype(np.int64)
