"""What an instance looks like. Nothing here loads numba."""

import numpy as np

from core.solvers.instance import MAKESPAN, NEVER, Instance, Ints


def is_plain(instance: Instance) -> bool:
    """One objective level, and none of the rules that every fast path leaves to the general search."""
    jobs, operations = instance.jobs, instance.operations
    is_one_stage = instance.operation_count == instance.job_count
    return (
        len(instance.levels) == 1
        and (instance.machines.calendar < 0).all()
        and not operations.needs.any()
        and (operations.pinned_start == NEVER).all()
        and not len(jobs.after)
        and not len(instance.options.skips)
        and (is_one_stage or not instance.fifo)
        and not (instance.machines.needs_job.any() and has_changeovers(instance) and must_wait(instance))
        and ((jobs.deadline == NEVER).all() or (minimises(instance, MAKESPAN) and not np.ptp(jobs.deadline)))
    )


def minimises(instance: Instance, *measures: int) -> bool:
    """Whether the objective is made of these measures alone, or of some of them."""
    used = set(np.flatnonzero(instance.levels[0]).tolist())
    return bool(used) and used <= set(measures)


def has_changeovers(instance: Instance) -> bool:
    return bool(instance.machines.changeover.any() or instance.machines.initial.any())


def must_wait(instance: Instance) -> bool:
    """Whether some operation is not ready at the start of the plan."""
    return instance.operation_count > instance.job_count or bool(releases(instance).any())


def releases(instance: Instance) -> Ints:
    return np.maximum(instance.jobs.release, 0)


def waits(instance: Instance) -> Ints:
    """`wait_after`, but 0 after a job's last operation, where it has no effect."""
    wait = instance.operations.wait_after.copy()
    wait[instance.jobs.first_operation[1:] - 1] = 0
    return wait


def operation_of_option(instance: Instance) -> Ints:
    return np.repeat(np.arange(instance.operation_count), np.diff(instance.operations.first_option))


def stage_of_machine(instance: Instance) -> Ints | None:
    """Each machine's stage (-1 if unused), if all jobs pass the same stages and no machine is in two."""
    if np.ptp(np.diff(instance.jobs.first_operation)):
        return None
    stage = operation_of_option(instance) % (instance.operation_count // instance.job_count)
    stages = np.full(instance.machine_count, -1)
    stages[instance.options.machine] = stage
    return stages if (stages[instance.options.machine] == stage).all() else None
