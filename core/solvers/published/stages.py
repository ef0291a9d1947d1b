"""A shop whose orders all pass the same stages, as tables by job and machine. Four papers have one."""

from typing import NamedTuple

import numpy as np

from core.model.arrays import Flags, Ints
from core.solvers.instance import NONE, Instance
from core.solvers.solution import Solution


class Stages(NamedTuple):
    """Machines are numbered stage by stage. Job j's operation at stage s is number j × stages + s."""

    first_machine: Ints
    option: Ints  # [job, machine]
    duration: Ints  # [job, machine]
    family: Ints
    table: Ints
    changeover: Ints  # [table, from family, to family]
    initial: Ints  # [machine, family]
    needs_job: Flags

    @property
    def job_count(self) -> int:
        return len(self.family)

    @property
    def stage_count(self) -> int:
        return len(self.first_machine) - 1

    @property
    def machine_count(self) -> int:
        return len(self.table)

    def machines_of(self, stage: int) -> range:
        return range(self.first_machine[stage], self.first_machine[stage + 1])


def stages_of(instance: Instance) -> Stages:
    """For a problem that passes `fit.flow_shop`."""
    first_option, machine_of = instance.operations.first_option, instance.options.machine
    first_machine = first_option[: instance.jobs.first_operation[1] + 1].copy()
    machines = machine_of[: first_machine[-1]]
    column = np.zeros(instance.machine_count, np.int64)
    column[machines] = np.arange(len(machines))
    options = np.arange(len(machine_of))
    option = np.empty((instance.job_count, len(machines)), np.int64)
    option[options // len(machines), column[machine_of]] = options
    return Stages(
        first_machine,
        option,
        instance.options.duration[option],
        instance.jobs.family,
        instance.machines.table[machines],
        instance.machines.changeover,
        instance.machines.initial[machines],
        instance.machines.needs_job[machines],
    )


def changeover_time(shop: Stages, machine: int, before: int, job: int) -> int:
    """`before` is NONE for a machine's first job."""
    if before == NONE:
        return shop.initial[machine, shop.family[job]]
    return shop.changeover[shop.table[machine], shop.family[before], shop.family[job]]


def place(
    shop: Stages, plan: Solution, job: int, stage: int, machine: int, changeover: int, end: int
) -> None:
    operation = job * (len(shop.first_machine) - 1) + stage
    plan.option[operation] = shop.option[job, machine]
    plan.end[operation] = end
    plan.start[operation] = end - shop.duration[job, machine]
    plan.setup_start[operation] = plan.start[operation] - changeover


def blank_plan(shop: Stages) -> Solution:
    return Solution(
        *(np.full(shop.job_count * shop.stage_count, fill, np.int64) for fill in (NONE, 0, 0, 0, 0))
    )


def longest_plan(shop: Stages) -> int:
    """A time by which every plan ends, unless at some moment every machine stands still."""
    changeover = int(max(shop.changeover.max(), shop.initial.max()))
    slowest = np.maximum.reduceat(shop.duration, shop.first_machine[:-1], axis=1)
    return int(slowest.sum()) + changeover * slowest.size
