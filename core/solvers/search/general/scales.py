"""How much one ordinary move changes each level of the objective, which sets its temperature."""

import numpy as np

from core.model.arrays import Floats
from core.solvers import instance as measure
from core.solvers.instance import Instance


def mean_changeover(instance: Instance) -> float:
    """The mean of the changeovers, or of the set-ups if that is longer. Those of length 0 do not count."""
    machines = instance.machines
    parts = (machines.changeover if machines.changeover.any() else machines.initial, instance.options.setup)
    means = [float(part[part > 0].mean()) for part in parts if part.any()]
    return max(means, default=float(machines.cleaning_time.max()))


def typical_duration(instance: Instance) -> float:
    """The mean duration, or a geometric mean where machines are blocked.

    Days in a tank would swamp the plain mean, while the hours of filling and emptying it decide the plan.
    """
    durations, first = instance.options.duration, instance.operations.first_option
    if not instance.operations.holds.any():
        return float(durations.mean())
    by_operation = np.add.reduceat(durations, first[:-1]) / np.diff(first)
    return float(np.exp(np.log(by_operation.clip(min=1)).mean()))


def level_scales(instance: Instance) -> Floats:
    duration = typical_duration(instance)
    weight = float(instance.jobs.weight.mean())
    scale = np.full(instance.levels.shape[1], weight * duration)
    scale[[measure.MAKESPAN, measure.MAX_TARDINESS]] = duration / 8
    scale[measure.LATE_JOBS] = weight / 4
    scale[measure.LATE_WORK] = weight * duration / 30
    scale[measure.PLAN_CHANGE] = 0.5
    scale[measure.PACKAGE_SPREAD] = (
        duration * instance.package_weight.mean() / 2 if len(instance.package_weight) else 0
    )
    scale[measure.CHANGEOVER_TIME] = mean_changeover(instance) / 4
    scale[measure.OPERATING_COST] = (instance.options.cost_rate * instance.options.duration).mean() / 8
    scales = instance.levels @ scale
    return np.where(scales > 0, scales, 1.0)
