"""Which operation waits for which: within a route, and from the ends of a job to the jobs that follow it."""

from typing import NamedTuple

import numpy as np

from core.model.arrays import Flags, Ints
from core.solvers.instance import NEVER, Instance, owners


class Links(NamedTuple):
    """`listed` holds each operation's leaders and then its followers."""

    leader: Ints
    follower: Ints
    listed: Ints
    first_leader: Ints  # With one more at the end.
    first_follower: Ints
    is_final: Flags
    ties: Flags
    is_tied: Flags


def build_links(instance: Instance) -> Links:
    operations, count = instance.operations, instance.operation_count
    is_final, is_first = np.diff(operations.first_follower) == 0, np.diff(operations.first_leader) == 0
    inner_follower = owners(operations.first_leader)
    pairs = [np.array([operations.leaders, inner_follower])]
    first = instance.jobs.first_operation
    for later, earlier in zip(
        owners(instance.jobs.first_after).tolist(), instance.jobs.after.tolist(), strict=True
    ):
        finals = first[earlier] + np.flatnonzero(is_final[first[earlier] : first[earlier + 1]])
        firsts = first[later] + np.flatnonzero(is_first[first[later] : first[later + 1]])
        pairs.append(np.array([np.repeat(finals, len(firsts)), np.tile(firsts, len(finals))]))
    leader, follower = np.concatenate(pairs, axis=1)
    sides = np.append(2 * follower, 2 * leader + 1)
    order = np.argsort(sides, kind="stable")
    bounds = np.searchsorted(sides[order], np.arange(2 * count + 1))

    ties, is_tied = (operations.max_wait != NEVER) & ~is_final, np.zeros(count, bool)
    may_be_skipped = np.isin(np.arange(count), instance.options.skips)
    while not is_tied[tied := inner_follower[ties[operations.leaders]]].all():
        is_tied[tied] = True
        ties |= is_tied & may_be_skipped & ~is_final
    listed = np.append(leader, follower)[order]
    return Links(leader, follower, listed, bounds[::2], bounds[1::2], is_final, ties, is_tied)


def route_numbers(instance: Instance) -> Ints:
    """Each operation's route. A route is a lot; but under `same_order` a job's lots stay together."""
    lots = np.array([0 if instance.same_order else step.lot_number or 0 for step in instance.steps])
    return np.cumsum(
        (np.diff(instance.operations.job, prepend=0) != 0) | (np.diff(lots, prepend=lots[0]) != 0)
    )


def connected(count: int, ones: Ints, others: Ints) -> Ints:
    """Label the connected components of the pairs: each item gets the lowest item of its component."""
    group = np.arange(count)
    while (group[ones] != group[others]).any():
        np.minimum.at(group, ones, group[others])
        np.minimum.at(group, others, group[ones])
        group = group[group]
    return group
