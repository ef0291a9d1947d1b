"""What annealing minimises: one sum of the goals, the broken limits and some guides, each by its weight.

A level's weight is one over its temperature, which is given in `level_scales`.
"""

import numpy as np

from core.solvers import instance as measure
from core.solvers.instance import NEVER, Instance
from core.solvers.search.general.aims import Aims
from core.solvers.search.general.futures import Futures
from core.solvers.search.general.parameters import Parameters
from core.solvers.search.general.records import VIOLATION, WORK
from core.solvers.search.general.scales import level_scales
from core.solvers.search.general.walker import Walker

# The forecast is misled by measures that a delay can lower, or that rise in steps.
FORESEEABLE = (
    measure.MAKESPAN,
    measure.TARDINESS,
    measure.MAX_TARDINESS,
    measure.FLOW_TIME,
    measure.CHANGEOVER_TIME,
    measure.OPERATING_COST,
)


class Energy:
    def __init__(
        self,
        instance: Instance,
        window_share: float,
        is_busy: bool,
        futures: Futures | None,
        parameters: Parameters,
    ) -> None:
        self._parameters = parameters
        self._levels, self._scales = instance.levels, level_scales(instance)
        self._is_windowed = window_share < 1
        self._is_busy = is_busy
        self._aims = Aims(instance, self._is_windowed, is_busy, futures, parameters)
        self._window_share, self._job_count = window_share, instance.job_count
        if is_busy:
            self._window_share = min(window_share, parameters.most_busy_window_share)
        ties = (instance.operations.max_wait != NEVER) & (np.diff(instance.operations.first_follower) > 0)
        self._mean_weight = max(1e-9, float(instance.jobs.weight.mean()))
        # Operations that maximum waits tie together move as one.
        self._chain = instance.operation_count / np.count_nonzero(~ties)
        self._penalties = [1.0] * (len(instance.levels) + 1)  # On the violation, then on each level.
        self._is_foreseeable = not np.delete(instance.levels, FORESEEABLE, axis=1).any()

    def set_weights(self, walker: Walker, level: int, share: float) -> None:
        """Set the energy's weights for `share` of the way through the cooling of `level`.

        The earlier levels are weighted so that they stay at their best.
        """
        levels, weights, traits = self._levels, walker.plan.weights, walker.traits
        heat = self._heat(walker, level, share)
        coldness = np.where(levels[:, measure.CHANGEOVER_TIME], 0, 1 / self._parameters.later_level_heat)
        coldness[: level + 1] = np.array([*self._penalties[1 : level + 1], 1]) / heat
        weights[:] = 0
        weights[:VIOLATION] = coldness / self._scales @ levels
        weights[VIOLATION] = self._penalties[0] * coldness.max() / traits.mean_duration
        if traits.has_previous and not levels[0, measure.PLAN_CHANGE]:
            weights[measure.PLAN_CHANGE] = max(
                weights[measure.PLAN_CHANGE], self._parameters.plan_change_price / heat
            )
        breaks_other_limits = walker.totals[VIOLATION] and walker.other_violation()
        if walker.best_cost[0] and not breaks_other_limits:
            # Ever dearer deadlines would freeze the search before it has a valid plan.
            weights /= max(1.0, self._penalties[0] / self._parameters.most_first_penalty)
        self._add_guides(walker, level)
        self._aims.stand_in(walker, level, share)
        # A missed deadline is foreseen like lateness. Other broken limits may be mended by a delay.
        is_foreseeable = self._is_foreseeable and not breaks_other_limits
        walker.focus.forecasts = bool(is_foreseeable and traits.is_incremental)

    def adapt(self, walker: Walker, level: int) -> None:
        """Raise the penalty of each limit or earlier level that the plan breaks, and lower the rest."""
        totals, parameters = walker.totals, self._parameters
        for index in range(level + 1):
            value = self._levels[index - 1] @ totals[:VIOLATION] if index else totals[VIOLATION]
            is_broken = value > (walker.best_cost[index] * (1 + 1e-9) if index else 0)
            penalty = self._penalties[index] * (
                parameters.penalty_rise if is_broken else parameters.penalty_fall
            )
            least = 1 if index else parameters.least_penalty
            self._penalties[index] = min(max(penalty, least), parameters.most_penalty)

    def _heat(self, walker: Walker, level: int, share: float) -> float:
        goals, parameters = self._levels[level], self._parameters
        hot, cold = parameters.hot, parameters.cold
        if goals[measure.MAKESPAN]:
            hot, cold = self._chain * parameters.makespan_hot, self._chain * parameters.makespan_cold
        if (goals[measure.TARDINESS] or goals[measure.FLOW_TIME]) and not walker.traits.gains_by_delay:
            late = walker.best_totals[measure.LATE_JOBS] / self._mean_weight
            late = self._window_share * (self._job_count if goals[measure.FLOW_TIME] else late)
            factor = max(late / parameters.usual_late_jobs, parameters.least_lateness_factor)
            factor = min(factor, parameters.most_lateness_factor)
            hot, cold = parameters.lateness_hot * factor, parameters.lateness_cold * factor**0.5
            if self._is_busy:
                hot = min(parameters.busy_lateness_hot * factor, parameters.most_busy_heat)
                cold = parameters.busy_lateness_cold * factor**0.5
        quenched = max(0.0, 1 - (1 - share) / parameters.quenching_share)
        return hot * (cold / hot) ** share * parameters.quench**quenched

    def _add_guides(self, walker: Walker, level: int) -> None:
        weights, traits, parameters = walker.plan.weights, walker.traits, self._parameters
        price = parameters.windowed_changeover_price if self._is_windowed else parameters.changeover_price
        if self._is_busy and (self._levels[level, measure.TARDINESS] or walker.best_cost[0]):
            part = 1.0 if walker.has_pools else parameters.unshared_price_share
            price = part * parameters.busy_changeover_price
            weights[WORK] = part * parameters.busy_work_price / traits.mean_duration
        weights[measure.CHANGEOVER_TIME] += price / max(1, traits.mean_changeover)
        if self._levels[level, measure.MAKESPAN]:
            weights[WORK] = parameters.makespan_work_price / traits.mean_duration
