"""Sets of machines, each with the operations that can run nowhere else."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from core.model.arrays import Floats, Ints
from core.solvers.instance import Instance

MOST_GROUPS = 64
MOST_COMPARISONS = 300_000
MOST_GROUPS_PER_OPERATION = 3  # On average.


class Group(NamedTuple):
    machines: Ints
    operations: Ints


def machine_groups(instance: Instance, least_work: Floats) -> list[Group]:
    """The machine groups, the busiest first. Sets of machines are bit masks in here."""
    operations_on = _operations_by_machine_set(instance, least_work)
    if not operations_on:
        return []
    work = {mask: float(least_work[operations].sum()) for mask, operations in operations_on.items()}
    busiest = sorted(work, key=lambda mask: -work[mask] / mask.bit_count())
    candidates = dict.fromkeys([*_connected(work), *busiest][: max(1, MOST_COMPARISONS // len(work))])
    inside = {mask: [each for each in work if each | mask == mask] for mask in candidates}
    ranked = sorted(inside, key=lambda mask: -sum(map(work.__getitem__, inside[mask])) / mask.bit_count())
    groups, room = [], MOST_GROUPS_PER_OPERATION * instance.operation_count
    for mask in ranked[:MOST_GROUPS]:
        machines = [machine for machine in range(mask.bit_length()) if mask >> machine & 1]
        operations = np.sort(np.concatenate([operations_on[each] for each in inside[mask]]))
        groups.append(Group(np.array(machines), operations))
        if (room := room - len(operations)) < 0:
            break
    return groups


def sum_over_separate(groups: list[Group], value_of: Callable[[Group], float]) -> float:
    """The sum for groups that share no machine, taking those of most value first."""
    total, taken = 0.0, set[int]()
    for value, machines in sorted(((value_of(g), g.machines.tolist()) for g in groups), reverse=True):
        if taken.isdisjoint(machines):
            total += value
            taken.update(machines)
    return total


def _operations_by_machine_set(instance: Instance, least_work: Floats) -> dict[int, list[int]]:
    machine, first = instance.options.machine.tolist(), instance.operations.first_option.tolist()
    operations_on = defaultdict(list)
    for operation in np.flatnonzero(least_work).tolist():
        eligible = {*machine[first[operation] : first[operation + 1]]}
        operations_on[sum(1 << each for each in eligible)].append(operation)
    return operations_on


def _connected(masks: Iterable[int]) -> list[int]:
    """The unions of sets that overlap."""
    unions: list[int] = []
    for mask in masks:
        touching = sum(union for union in unions if union & mask)
        unions = [union for union in unions if not union & mask] + [touching | mask]
    return unions
