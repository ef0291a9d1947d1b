"""A start for a large, busy shop: all operations in the order of their latest starts.

A dispatch rule keeps machines busy, so it begins many orders days too soon, with people and machines that
urgent orders then lack. Moves within a window cannot undo that, since whole routes would have to cross the
plan. A list by urgency has far more changeovers and is even later, but such moves do mend those faults.
"""

import numpy as np

from core.model.arrays import Floats
from core.solvers.dispatch.queues import latest_starts
from core.solvers.instance import NEVER, TARDINESS
from core.solvers.placing.shop import Shop
from core.solvers.search.general.walker import Walker
from core.solvers.search.general.windows import Window


def is_busy_shop(walker: Walker) -> bool:
    """Whether the shop is large, and planned afresh for tardiness or under deadlines.

    Where machines are blocked, no order can begin days too soon, and the hot search only loses time.
    """
    instance, traits = walker.instance, walker.traits
    has_dates = instance.levels[0, TARDINESS] or np.ptp(instance.jobs.deadline) > 0
    least_with_pools = walker.parameters.least_busy_pool_operations
    is_large = (
        instance.operation_count >= least_with_pools if walker.has_pools else not Window(walker).is_whole
    )
    return bool(
        is_large and has_dates and not (traits.has_previous or traits.gains_by_delay or traits.has_blocking)
    )


class UrgencyTrial:
    """Starts the walker from the list by urgency, and later says whether that beats the given plan."""

    def __init__(self, walker: Walker) -> None:
        self._walker, jobs = walker, walker.instance.jobs
        self._dates = (
            np.minimum(jobs.due, jobs.deadline) if walker.instance.levels[0, TARDINESS] else jobs.deadline
        )
        self._given_lateness = self._lateness()
        self._given_violation = walker.other_violation()
        is_allowed = walker.parameters.urgency_trial_share and not (
            walker.is_fragile or walker.instance.locked_queues()
        )
        self._is_open = bool(is_allowed and self._given_lateness.any())
        if self._is_open:
            # No operation is ranked before its release, where it would block the work behind it.
            latest, earliest = latest_starts(Shop(walker.instance)), walker.steps["earliest"]
            rank = np.where(earliest > 0, np.maximum(latest, earliest), latest)
            walker.sort_by(np.where(walker.steps["pinned_start"] == NEVER, rank, earliest))

    def has_failed(self, share: float, sweeps: float) -> bool:
        """Whether the start by urgency has lost. Ask before each visit, with the cooling's share and sweeps.

        It is judged once, by the orders that are due within the part of the plan that the window has passed.
        """
        walker, parameters = self._walker, self._walker.parameters
        if not self._is_open or share < parameters.urgency_trial_share:
            return False
        self._is_open = False
        if (
            sweeps < share * parameters.least_urgency_sweeps
            or walker.other_violation() > self._given_violation
        ):
            return True
        reached = walker.times["start"][walker.plan.order[walker.focus.low]] if sweeps < 1 else NEVER
        is_passed = self._dates <= reached
        return bool(self._lateness()[is_passed].sum() >= self._given_lateness[is_passed].sum())

    def _lateness(self) -> Floats:
        return self._walker.instance.jobs.weight * (self._walker.completions() - self._dates).clip(min=0)
