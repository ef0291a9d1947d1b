"""How late each job can be in a plan worth finding."""

import numpy as np

from core.model.arrays import Ints
from core.solvers.instance import FLOW_TIME, MAKESPAN, MAX_TARDINESS, NEVER, TARDINESS, Instance

ROUNDING_ALLOWANCE = 1e-9


def latest_completions(instance: Instance, to_beat: float | None) -> tuple[Ints, bool]:
    """Each job's latest completion, and whether these limits are sure to admit a best plan.

    `to_beat` is a first level that some known plan reaches.
    """
    jobs, level = instance.jobs, instance.levels[0]
    latest = jobs.deadline.copy()
    if to_beat is not None:
        # No measure is negative, so no single job can cost more than the whole plan does.
        for origin, cost_per_tick in (
            (np.zeros_like(latest), np.full(instance.job_count, level[MAKESPAN])),
            (jobs.due, level[TARDINESS] * jobs.weight + level[MAX_TARDINESS]),
            (jobs.release, level[FLOW_TIME] * jobs.weight),
        ):
            limited = (cost_per_tick * NEVER > to_beat) & (origin != NEVER)
            slack = (to_beat * (1 + ROUNDING_ALLOWANCE) / cost_per_tick[limited]).astype(np.int64)
            latest[limited] = np.minimum(latest[limited], origin[limited] + slack)
    is_complete = instance.horizon_is_safe or bool((latest <= instance.horizon).all())
    return np.minimum(latest, instance.horizon), is_complete
