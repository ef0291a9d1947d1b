"""The work that can be done by each moment: by several machines, each with a weight, or by a resource."""

import numpy as np
from numpy.typing import ArrayLike

from core.model.arrays import Floats, Ints
from core.solvers.instance import NONE, Instance

FAR = 1e15  # Ticks past the horizon, during which every machine is taken to work.
ROUNDING_ALLOWANCE = 1e-10


class Capacity:
    def __init__(self, moments: Floats, changes: Floats) -> None:
        """At each moment, the work that can be done in a tick changes by that much."""
        self._moments, position = np.unique(np.append(moments, [0, FAR]), return_inverse=True)
        rates = np.bincount(position, np.append(changes, [0, 0])).cumsum()[:-1]
        self._rates = np.where(rates > ROUNDING_ALLOWANCE * rates.max(), rates, 0)
        self._totals = np.concatenate([[0], (self._rates * np.diff(self._moments)).cumsum()])

    def by(self, moment: ArrayLike) -> Floats:
        return np.interp(np.asarray(moment, dtype=float), self._moments, self._totals)

    def reaches(self, work: ArrayLike) -> Floats:
        """The first whole tick by which there has been time for that much work."""
        amount = np.asarray(work) * (1 - ROUNDING_ALLOWANCE) - 1e-6
        index = np.clip(np.searchsorted(self._totals, amount) - 1, 0, len(self._rates) - 1)
        rest = np.maximum(0, amount - self._totals[index])
        return np.ceil(self._moments[index] + rest / np.maximum(self._rates[index], ROUNDING_ALLOWANCE))


def machine_capacity(instance: Instance, machines: Ints, weights: Floats) -> Capacity:
    calendars, moments, changes = instance.machines.calendar[machines], [], []
    for calendar in np.unique(calendars):
        rows = np.array([[0, FAR]])
        if calendar != NONE:
            rows = np.vstack([instance.calendars[calendar], [[instance.horizon, FAR]]])
        moments.append(rows.ravel())
        changes.append(np.tile([1, -1], len(rows)) * weights[calendars == calendar].sum())
    return Capacity(np.concatenate(moments), np.concatenate(changes))


def resource_capacity(instance: Instance, resource: int) -> Capacity:
    resources = instance.resources
    rows = slice(resources.first_change[resource], resources.first_change[resource + 1])
    levels = np.append(resources.available[rows], instance.capacity[resource]).astype(float)
    return Capacity(
        np.append(resources.change_at[rows], instance.horizon).astype(float), np.diff(levels, prepend=0)
    )
