"""Pinned starts cut a machine's time into stretches, each of which is searched as a machine of its own."""

from typing import NamedTuple

import numpy as np

from core.model.arrays import Ints
from core.solvers.instance import NEVER, Instance
from core.solvers.search.paths.one_stage.machines import Machines, Queues, machines_of
from core.solvers.search.paths.plans import option_table, solution_from_starts
from core.solvers.search.paths.shape import pins_in_order
from core.solvers.solution import Solution


class Stretches(NamedTuple):
    machines: Machines  # One for each stretch, with the changeovers from and to its pins at its two ends.
    real_machine: Ints
    begin: Ints
    end: Ints  # NEVER for a machine's last.


def stretches_of(instance: Instance) -> Stretches:
    whole, count = machines_of(instance), instance.machine_count
    real_machine, table, tables = list(range(count)), whole.table.tolist(), list(whole.changeover)
    begin, end = [0] * count, [NEVER] * count
    for job, machine in zip(*pins_in_order(instance), strict=True):
        family, start = whole.family[job], int(instance.operations.pinned_start[job])
        before, after = tables[table[machine]].copy(), tables[table[machine]].copy()
        before[:, -1], after[-1] = before[:, family], after[family]
        real_machine.append(machine)
        table.append(len(tables))
        begin.append(begin[machine])
        end.append(start)
        table[machine], begin[machine] = len(tables) + 1, start + int(whole.duration[job, machine])
        tables += [before, after]
    duration = np.ascontiguousarray(whole.duration[:, real_machine])
    machines = Machines(duration, whole.family, np.array(table), np.array(tables))
    return Stretches(machines, np.array(real_machine), np.array(begin), np.array(end))


def job_ends(stretches: Stretches, queues: Queues, stretch: int) -> Ints:
    """The ends of the stretch's jobs, and then the end of the changeover that closes the stretch."""
    machines, jobs = stretches.machines, queues.job[stretch, : queues.length[stretch]]
    family = np.concatenate([[-1], machines.family[jobs], [-1]])
    changeovers = machines.changeover[machines.table[stretch], family[:-1], family[1:]]
    return stretches.begin[stretch] + np.cumsum(changeovers + np.append(machines.duration[jobs, stretch], 0))


def solution_of(instance: Instance, stretches: Stretches, queues: Queues) -> Solution:
    options = option_table(instance)
    option, start = instance.operations.first_option[:-1].copy(), instance.operations.pinned_start.copy()
    for stretch, machine in enumerate(stretches.real_machine):
        jobs = queues.job[stretch, : queues.length[stretch]]
        option[jobs] = options[jobs, machine]
        start[jobs] = job_ends(stretches, queues, stretch)[:-1] - stretches.machines.duration[jobs, stretch]
    return solution_from_starts(instance, option, start)
