"""Bounds on the measures that depend on machines and neighbours, and not on times."""

import numpy as np

from core.model.arrays import Floats
from core.solvers.bounds.groups import Group, sum_over_separate
from core.solvers.bounds.least_changeovers import cleaning_ticks, entry_costs
from core.solvers.bounds.relaxation import Relaxation
from core.solvers.instance import Instance

MOST_ROUTES = 64


def changeover_time(relaxation: Relaxation) -> float:
    count = len(relaxation.instance.options.machine)
    return _least_cost(relaxation, np.zeros(count), np.ones(count))


def operating_cost(relaxation: Relaxation) -> float:
    options, machines = relaxation.instance.options, relaxation.instance.machines
    paid_for = np.where(machines.unlimited[options.machine], 1, relaxation.shares)
    return _least_cost(relaxation, options.cost_rate * options.duration * paid_for, options.cost_rate)


def _least_cost(relaxation: Relaxation, processing: Floats, rate: Floats) -> float:
    instance, least = relaxation.instance, relaxation.changeovers
    machine = instance.options.machine

    def entries(group: Group) -> float:
        options = np.flatnonzero(np.isin(machine, group.machines))
        needed = least.family[instance.operations.first_option[group.operations]]
        cleaning = float(rate[options].min()) * cleaning_ticks(instance, least, group)
        return max(cleaning, entry_costs(least, options, rate[options], needed, len(group.machines)))

    saved_by_going_first = np.zeros(instance.machine_count)
    np.maximum.at(saved_by_going_first, machine, rate * (least.following - least.first))
    return sum_over_separate(relaxation.groups, entries) + max(
        _cheapest_routes(relaxation, processing + rate * least.anyhow),
        _cheapest_routes(relaxation, processing + rate * least.following) - saved_by_going_first.sum(),
    )


def _cheapest_routes(relaxation: Relaxation, cost: Floats) -> float:
    instance = relaxation.instance
    cheapest = np.minimum.reduceat(cost, instance.operations.first_option[:-1]) * relaxation.is_certain
    by_job = np.add.reduceat(cheapest, instance.jobs.first_operation[:-1])
    costs = cost.tolist()
    for job in np.unique(instance.operations.job[~relaxation.is_certain]):
        by_job[job] = max(by_job[job], _cheapest_with_skips(instance, job, costs))
    return float(by_job.sum())


def _cheapest_with_skips(instance: Instance, job: int, cost: list[float]) -> float:
    """The job's cheapest route. It tracks the least cost so far for each set of skipped later operations."""
    routes = {frozenset[int](): 0.0}
    for operation in instance.operations_of(job):
        ways = [(instance.skips_of(option), cost[option]) for option in instance.options_of(operation)]
        longer: dict[frozenset[int], float] = {}
        for skipped, so_far in routes.items():
            for skips, more in [([], 0.0)] if operation in skipped else ways:
                key = skipped.union(skips) - {operation}
                longer[key] = min(longer.get(key, np.inf), so_far + more)
        routes = longer
        if len(routes) > MOST_ROUTES:
            break
    return min(routes.values())
