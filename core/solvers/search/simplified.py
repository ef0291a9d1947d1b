"""A problem without the shifts, pinned starts, deadlines and later goals that keep it from a fast path."""

import dataclasses

import numpy as np

from core.model import features
from core.model.arrays import Ints
from core.solvers.instance import NEVER, NONE
from core.solvers.placing.retime import retime
from core.solvers.placing.shop import Shop
from core.solvers.search.paths.shape import can_balance_around_pins
from core.solvers.solution import Solution

MOST_ATTEMPTS = 5
LEFT_OUT = frozenset({features.SHIFTS, features.DOWNTIME})  # Any other rule stays, for the paths to decline.


class Simplified:
    """Its time is the working time of the commonest calendar. Machines that work less count as slower."""

    def __init__(self, shop: Shop, span: int) -> None:
        """`span` is roughly where plans end."""
        real = shop.instance
        commonest = np.bincount(real.machines.calendar + 1).argmax() - 1
        self._shop = shop
        self._clock = shop.clock[int(np.flatnonzero(real.machines.calendar == commonest)[0])]
        worked = np.array([max(1, clock.worked_by(span)) for clock in shop.clock])
        slowness = (max(1, self._clock.worked_by(span)) / worked)[real.options.machine]
        self.instance = dataclasses.replace(
            real,
            jobs=real.jobs._replace(
                release=self._in_working_time(real.jobs.release),
                due=self._in_working_time(real.jobs.due),
                deadline=np.full_like(real.jobs.deadline, NEVER),
            ),
            operations=real.operations._replace(
                pausable=np.ones_like(real.operations.pausable),
                pinned_start=np.full_like(real.operations.pinned_start, NEVER),
            ),
            options=real.options._replace(
                duration=np.ceil(real.options.duration * slowness).astype(np.int64)
            ),
            machines=real.machines._replace(calendar=np.full_like(real.machines.calendar, NONE)),
            calendars=(),
            levels=real.levels[:1],
            features=real.features - LEFT_OUT,
        )
        self._pinned_start = self._in_working_time(real.operations.pinned_start)
        pins = self.instance.operations._replace(pinned_start=self._pinned_start)
        pinned = dataclasses.replace(self.instance, operations=pins)
        if can_balance_around_pins(pinned):
            self.instance = pinned

    def realise(self, draft: Solution) -> Solution:
        """The draft's machines and order in the real shop, with pinned orders taken to their pins."""
        real, pinned_start = self._shop.instance, self._pinned_start
        rank = draft.start.copy()
        pins = np.flatnonzero(pinned_start != NEVER)
        for pinned in pins.tolist():
            route = real.operations_of(real.operations.job[pinned])
            rank[route.start : route.stop] += pinned_start[pinned] - rank[pinned]
        later_steps = np.setdiff1d(pins, real.jobs.first_operation)
        for attempt in range(MOST_ATTEMPTS):
            solution = retime(self._shop, draft.option, rank.tolist())
            ready = solution.end[later_steps - 1] + real.operations.wait_after[later_steps - 1]
            missed = later_steps[ready > solution.start[later_steps]]
            if not len(missed):
                break
            for pinned in missed.tolist():  # Its earlier steps jump further up their queues.
                first = real.jobs.first_operation[real.operations.job[pinned]]
                rank[first:pinned] -= pinned_start[pinned] >> (MOST_ATTEMPTS - 1 - attempt)
        return solution

    def _in_working_time(self, times: Ints) -> Ints:
        return np.array([self._clock.worked_by(t) if 0 < t < NEVER else t for t in times.tolist()], np.int64)
