"""A level's bound is the weighted sum of its measures' bounds."""

import math
from collections.abc import Callable

import numpy as np

from core.model import MEASURES, features
from core.solvers.bounds import completion, costs, late_work, packages
from core.solvers.bounds.relaxation import Relaxation
from core.solvers.instance import Instance
from core.solvers.placing.shop import Shop

# With any other rule, every bound is 0. None of these can make work or a changeover shorter.
HANDLED = features.FORMAT_3_RULES
ROUNDING_ALLOWANCE = 1e-12

# In ticks. The measures left out have the bound 0.
BOUND_OF: dict[str, Callable[[Relaxation], float]] = {
    "makespan": completion.makespan,
    "weighted_tardiness": completion.weighted_tardiness,
    "max_tardiness": completion.max_tardiness,
    "weighted_late_jobs": completion.weighted_late_jobs,
    "weighted_late_work": late_work.weighted_late_work,
    "weighted_flow_time": completion.weighted_flow_time,
    "package_spread": packages.package_spread,
    "changeover_time": costs.changeover_time,
    "operating_cost": costs.operating_cost,
}


def lower_bound(instance: Instance, shop: Shop | None = None) -> float:
    """A value below which no plan's first level lies, in the units of the reported objective."""
    if not instance.features <= HANDLED:
        return 0.0
    relaxation = Relaxation(instance, shop)
    total = 0.0
    for name, weight in zip(MEASURES, instance.levels[0].tolist(), strict=True):
        if weight and name in BOUND_OF:
            bound = max(0.0, float(BOUND_OF[name](relaxation))) * (1 - ROUNDING_ALLOWANCE)
            total += weight * (math.ceil(bound - 1e-6) if _is_whole(instance, name) else bound)
    return total


def _is_whole(instance: Instance, name: str) -> bool:
    """Whether the measure is a whole number of ticks in every plan."""
    factors = {"package_spread": instance.package_weight, "operating_cost": instance.options.cost_rate}.get(
        name, instance.jobs.weight if name.startswith("weighted") else np.zeros(0)
    )
    return not (factors % 1).any()
