"""Which operations must share a line."""

import numpy as np

from core.model.arrays import Ints
from core.solvers.instance import Instance, owners
from core.solvers.search.general.building.links import connected


def line_mates(instance: Instance) -> Ints:
    """For each operation, the next in a ring of those that share a line whichever options are chosen.

    An operation that can be skipped is in no ring. Only the price of a breach keeps it on its line.
    """
    operations, count = instance.operations, instance.operation_count
    leader, follower = operations.leaders, owners(operations.first_leader)
    is_certain = ~np.isin(np.arange(count), instance.options.skips)
    is_bound = operations.same_line[follower] & is_certain[follower] & is_certain[leader]
    ring = connected(count, leader[is_bound], follower[is_bound])
    members = np.argsort(ring, kind="stable")
    is_last = np.diff(ring[members], append=count) != 0
    mates = np.empty(count, np.int64)
    mates[members] = np.where(is_last, ring[members], np.roll(members, -1))
    return mates
