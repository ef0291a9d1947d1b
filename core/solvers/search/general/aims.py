"""Smooth substitutes for deadlines, lateness and the makespan: how far each route runs past its aim.

Aims count in working time, since by the clock one minute more can cost a whole night. They also give more
orders a reason to move: lateness affects only the late orders, and the makespan only the last one.
"""

import numpy as np

from core.model.arrays import Floats, Ints
from core.solvers.instance import LATE_JOBS, LATENESS, MAKESPAN, NEVER, TARDINESS, Instance, owners
from core.solvers.search.general.futures import Futures
from core.solvers.search.general.parameters import Parameters
from core.solvers.search.general.records import OVERRUN, VIOLATION
from core.solvers.search.general.walker import Walker


class Aims:
    def __init__(
        self,
        instance: Instance,
        is_windowed: bool,
        is_busy: bool,
        futures: Futures | None,
        parameters: Parameters,
    ) -> None:
        self._instance, self._is_windowed, self._parameters = instance, is_windowed, parameters
        # A window mends one part of the plan at a time. Aims only slow that down, unless the search is hot.
        self._stands_in_for_goals = is_busy or not is_windowed
        self._blur = parameters.busy_blur if is_busy else 0.0
        self._futures = futures
        self._job = instance.operations.job[owners(instance.operations.first_option)]  # By option.
        self._due = self._in_working_time(instance.jobs.due)
        self._deadline = self._in_working_time(instance.jobs.deadline)
        self._has_deadlines = bool((instance.jobs.deadline != NEVER).any())
        self._finish, self._finish_by_option = NEVER, np.full_like(self._due, NEVER)

    def stand_in(self, walker: Walker, level: int, share: float) -> None:
        """Set the aims, and shift weight to the overrun from the measure that it replaces."""
        goals, jobs, parameters = self._instance.levels[level], self._instance.jobs, self._parameters
        weights, has_valid_plan = walker.plan.weights, not walker.best_cost[0]
        overrun_share = min(max((parameters.aims_end_share - share) / parameters.aims_fading_share, 0.0), 1.0)
        if self._has_deadlines and not has_valid_plan:
            weights[OVERRUN] = weights[VIOLATION]
            self._press_late_jobs(walker, jobs.deadline, np.ones(len(jobs.deadline)))
            self._aim_before(walker, self._deadline, share)
        elif self._futures is not None and self._instance.levels[: level + 1, LATENESS].any():
            self._aim_with_buffers(walker, self._futures, share)
        elif walker.traits.has_previous or not self._stands_in_for_goals:
            return
        elif goals[TARDINESS]:
            weights[OVERRUN] = weights[TARDINESS] * overrun_share
            weights[TARDINESS] -= weights[OVERRUN]
            self._press_late_jobs(walker, jobs.due, jobs.weight)
            self._aim_before(walker, self._due, share)
        elif goals[MAKESPAN] and has_valid_plan and not self._is_windowed:
            weights[OVERRUN] = weights[MAKESPAN] * overrun_share
            weights[MAKESPAN] -= weights[OVERRUN]
            walker.shop.jobs["pressure"] = 1
            walker.aim_at(self._ahead_of_best(walker), blur=0)

    def _aim_before(self, walker: Walker, dates: Ints, share: float) -> None:
        """Aim a little before the dates, so that early in a cooling, only just on time counts as late."""
        blur = self._blur_at(walker, share)
        walker.aim_at(dates - int(self._parameters.lead_in_blurs * blur), int(blur))

    def _aim_with_buffers(self, walker: Walker, futures: Futures, share: float) -> None:
        """Aim early by each order's delay in the futures, so that the overrun estimates lateness as run."""
        weights, parameters = walker.plan.weights, self._parameters
        per_tick = weights.copy()
        per_tick[LATE_JOBS] /= walker.traits.mean_duration
        weights[OVERRUN] = per_tick[LATENESS].sum() * (1 - parameters.planned_lateness_share)
        weights[LATENESS] *= parameters.planned_lateness_share
        self._press_late_jobs(walker, self._instance.jobs.due, self._instance.jobs.weight)
        blur = np.maximum(self._blur_at(walker, share), parameters.blur_in_spreads * futures.spread)
        lead = parameters.lead_in_blurs * blur + parameters.lead_in_delays * futures.delay
        aims = np.minimum(self._due, self._deadline) - lead.astype(np.int64)[self._job]
        walker.aim_at(aims, np.ceil(blur).astype(np.int64))

    def _blur_at(self, walker: Walker, share: float) -> float:
        left = 1 - share * (1 - self._parameters.last_blur_share)
        return self._blur * walker.traits.mean_duration * left

    def _press_late_jobs(self, walker: Walker, dates: Ints, weights: Floats) -> None:
        """Weigh late jobs more, so that other jobs become late instead, and may prove easier to mend."""
        pressure, parameters = walker.shop.jobs["pressure"], self._parameters
        is_late = walker.completions() > dates
        strength = max(0.0, 1 - np.count_nonzero(is_late) / len(dates) / parameters.most_late_share)
        factor = np.where(is_late, parameters.late_pressure, parameters.on_time_pressure) ** strength
        pressure += parameters.pressure_drift_share * (weights * factor - pressure)

    def _ahead_of_best(self, walker: Walker) -> Ints:
        finish = int(walker.best_totals[MAKESPAN])
        if finish != self._finish:
            lead = 1 + int(self._parameters.makespan_lead * walker.traits.mean_duration)
            self._finish = finish
            self._finish_by_option = self._in_working_time(np.full(self._instance.job_count, finish)) - lead
        return self._finish_by_option

    def _in_working_time(self, by_job: Ints) -> Ints:
        """For each option, its job's moment converted to the working time of the option's calendar."""
        moments = by_job[self._job]
        for calendar, rows in enumerate(self._instance.calendars):
            on_it = (self._instance.options.calendar == calendar) & (moments != NEVER) & (moments > 0)
            if len(rows):
                worked = np.repeat(np.append(0, np.cumsum(np.diff(rows))), 2)[1:-1]
                moments[on_it] = np.interp(moments[on_it], rows.ravel(), worked)
        return moments
