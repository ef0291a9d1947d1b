"""A group of machines, seen as one machine that is as fast as all of them together; or a resource.

Each machine's time has a price. An operation's work is its cheapest option, changeover included, and any
prices give a valid bound. Good ones make a slow machine count for less.
"""

from typing import NamedTuple

import numpy as np

from core.model.arrays import Flags, Floats, Ints
from core.solvers.bounds.capacity import Capacity, machine_capacity, resource_capacity
from core.solvers.bounds.groups import Group
from core.solvers.bounds.least_changeovers import LeastChangeovers, cleaning_ticks, entry_costs
from core.solvers.instance import NONE, Instance, owners

PRICING_ROUNDS = 40


class Bottleneck(NamedTuple):
    operations: Ints
    work: Floats  # Of each.
    capacity: Capacity
    head_start: float = 0  # Work that can be done before any operation arrives: first changeovers.
    entries: float = 0  # More work, in changing to each family once, or in cleaning.

    def used_by(self, head: Ints | int) -> Floats:
        """The capacity that is lost to operations none of which can start before `head`."""
        return self.capacity.by(head) - self.head_start


def resource_bottlenecks(instance: Instance, is_certain: Flags, shares: Floats) -> list[Bottleneck]:
    """A bottleneck for each resource in use. `shares` is the part of its machine that each option fills."""
    options, bottlenecks = instance.options, []
    option = owners(options.first_need)
    in_batch = instance.machines.batch_capacity[options.machine[option]] != NONE
    units = options.need_units - np.where(in_batch, options.need_shared * (1 - shares[option]), 0)
    for resource in np.flatnonzero(instance.capacity).tolist():
        rows, by_option = options.need_resource == resource, np.zeros(len(shares))
        by_option[option[rows]] = units[rows] * options.duration[option[rows]]
        work = np.minimum.reduceat(by_option, instance.operations.first_option[:-1]) * is_certain
        if len(operations := np.flatnonzero(work)):
            bottlenecks.append(
                Bottleneck(operations, work[operations], resource_capacity(instance, resource))
            )
    return bottlenecks


class PricedGroup:
    def __init__(
        self, instance: Instance, group: Group, changeovers: LeastChangeovers, shares: Floats
    ) -> None:
        self._instance, self._group, self._changeovers = instance, group, changeovers
        counts = np.diff(instance.operations.first_option)[group.operations]
        self._firsts = np.cumsum(counts) - counts
        self._owner = np.repeat(np.arange(len(counts)), counts)
        options = (instance.operations.first_option[group.operations] - self._firsts)[self._owner]
        self._options = options + np.arange(len(options))
        self._machine = np.searchsorted(group.machines, instance.options.machine[self._options])
        self._time = (instance.options.duration * shares + changeovers.following)[self._options]

    def bottleneck(self) -> Bottleneck:
        group, changeovers, options = self._group, self._changeovers, self._options
        prices = self._prices(self._instance, group.machines)
        longest = np.zeros(len(prices))
        np.maximum.at(longest, self._machine, changeovers.following[options])
        families = changeovers.family[options]
        entries = entry_costs(changeovers, options, prices[self._machine], families, len(prices))
        return Bottleneck(
            group.operations,
            self._cheapest(prices),
            machine_capacity(self._instance, group.machines, prices),
            head_start=float(prices @ longest),
            entries=max(entries, prices[0] * cleaning_ticks(self._instance, changeovers, group)),
        )

    def _cheapest(self, prices: Floats) -> Floats:
        return np.minimum.reduceat(prices[self._machine] * self._time, self._firsts)

    def _prices(self, instance: Instance, machines: Ints) -> Floats:
        """Raises the price of a machine that is given more than its share, and keeps the best prices seen."""
        prices = best = np.ones(len(machines))
        if (self._time == self._cheapest(prices)[self._owner]).all():
            return prices
        until = machine_capacity(instance, machines, prices).reaches(self._cheapest(prices).sum())
        available = np.array(
            [1 + machine_capacity(instance, each, prices[:1]).by(until) for each in machines[:, None]]
        )
        highest = 0.0
        for number in range(PRICING_ROUNDS):
            work = self._cheapest(prices)
            if (level := work.sum() / (prices @ available)) > highest:
                highest, best = level, prices
            is_chosen = prices[self._machine] * self._time == work[self._owner]
            share = is_chosen / np.add.reduceat(is_chosen.astype(float), self._firsts)[self._owner]
            load = np.bincount(self._machine, share * self._time, len(prices)) / available
            prices = prices * np.exp(0.3 * 0.88**number * np.clip(load / level - 1, -1, 1))
        return best
