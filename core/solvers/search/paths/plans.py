"""Converts between the fast paths' tables and the instance's options, costs and solutions."""

import numpy as np

from core.model.arrays import Ints
from core.solvers.instance import MAKESPAN, NONE, Instance
from core.solvers.search.paths.shape import operation_of_option
from core.solvers.solution import Solution


def option_table(instance: Instance) -> Ints:
    """[job, machine]: the option, or NONE. For shops in which no machine serves two steps of a job."""
    table = np.full((instance.job_count, instance.machine_count), NONE)
    job = instance.operations.job[operation_of_option(instance)]
    table[job, instance.options.machine] = np.arange(len(job))
    return table


def duration_table(instance: Instance) -> Ints:
    """[job, machine]: the duration, or 0 where the machine cannot do the job."""
    table = option_table(instance)
    return np.where(table == NONE, 0, instance.options.duration[table])


def changeover_tables(instance: Instance) -> tuple[Ints, Ints]:
    """Each machine's table, and [table, from family, to family].

    One more family, the last, stands for the start and the end of a machine's work.
    """
    machines = instance.machines
    kinds, table = np.unique(np.column_stack([machines.table, machines.initial]), axis=0, return_inverse=True)
    size = machines.initial.shape[1]
    changeover = np.zeros((len(kinds), size + 1, size + 1), np.int64)
    changeover[:, :size, :size] = machines.changeover[kinds[:, 0]]
    changeover[:, size, :size] = kinds[:, 1:]
    return table.reshape(-1).astype(np.int64), changeover


def makespan_cost(instance: Instance, makespan: int) -> tuple[float, ...] | None:
    """The cost of a plan with that makespan. None if it ends after the deadline, which all jobs share."""
    is_in_time = makespan <= instance.jobs.deadline[0]
    return (float(makespan * instance.levels[0, MAKESPAN]),) if is_in_time else None


def solution_from_starts(instance: Instance, option: Ints, start: Ints) -> Solution:
    """The solution with these options and starts. Each changeover ends as its operation starts."""
    order = np.lexsort((start, instance.options.machine[option]))
    setup_start = start.copy()
    setup_start[order] -= _changeovers_along(instance, option, order)
    return Solution(option, setup_start, start, start + instance.options.duration[option])


def solution_without_gaps(instance: Instance, option: Ints, order: Ints) -> Solution:
    """Every machine works from time 0 without a break, taking its operations as they come in `order`."""
    order = order[np.argsort(instance.options.machine[option[order]], kind="stable")]
    machine, duration = instance.options.machine[option[order]], instance.options.duration[option[order]]
    clock = np.concatenate([[0], np.cumsum(duration + _changeovers_along(instance, option, order))])
    start = np.empty_like(option)
    start[order] = clock[1:] - clock[np.searchsorted(machine, machine)] - duration
    return solution_from_starts(instance, option, start)


def solution_from_sequences(instance: Instance, options: Ints, sequence: Ints, count: Ints) -> Solution:
    """The solution for one stage with these machine sequences. `options` is the `option_table`."""
    order = np.concatenate([jobs[:length] for jobs, length in zip(sequence, count, strict=True)])
    option = np.empty(instance.job_count, np.int64)
    option[order] = options[order, np.repeat(np.arange(len(count)), count)]
    return solution_without_gaps(instance, option, order.astype(np.int64))


def _changeovers_along(instance: Instance, option: Ints, order: Ints) -> Ints:
    """The changeover before each operation of `order`, which runs machine by machine."""
    machines = instance.machines
    machine = instance.options.machine[option[order]]
    family = instance.jobs.family[instance.operations.job[order]]
    is_first = np.diff(machine, prepend=NONE) != 0
    between = machines.changeover[machines.table[machine], np.roll(family, 1), family]
    return np.where(is_first, machines.initial[machine, family], between)
