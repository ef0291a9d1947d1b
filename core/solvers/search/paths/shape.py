"""Recognises the shapes of shop that have a fast path. Nothing here loads numba."""

import numpy as np

from core.model import features
from core.model.arrays import Ints
from core.solvers.instance import (
    CHANGEOVER_TIME,
    FLOW_TIME,
    HOLDS_UNTIL_START,
    IDLE_ALLOWED,
    IDLE_NEVER,
    IDLE_NOT_BETWEEN,
    MAKESPAN,
    NEVER,
    NONE,
    PACKAGE_SPREAD,
    TARDINESS,
    Instance,
    owners,
)

MOST_TABLE_CELLS = 20_000_000
MOST_FLOW_JOBS = 5_000
MOST_FLOW_TICKS = 1 << 40  # A time and a job share one number.
MOST_BLOCKING_MOVES = 3_500  # Each worker keeps a table of the paths between all moves.
MOST_BLOCKING_TICKS = 1 << 29  # That table holds 32-bit numbers.

# No fast path handles any other rule. Each of these is handled only by some paths, or in some shapes.
HANDLED = frozenset(
    {
        features.UNBROKEN_WORK,
        features.RELEASES,
        features.DEADLINES,
        features.LATEST_FINISH,
        features.WAITS,
        features.PINS,
        features.CHANGEOVERS,
        features.ATTACHED_CHANGEOVERS,
        features.NO_IDLING,
        features.SAME_ORDER,
        features.FIFO,
    }
)
HANDLED_WITHOUT_WAITS = frozenset(
    {features.MAX_WAITS, features.UNBROKEN_WORK, features.WAITS, features.CHANGEOVERS, features.SAME_ORDER}
)
HANDLED_WITH_BRANCHES = frozenset(
    {features.BRANCHES, features.LOTS, features.UNBROKEN_WORK, features.RELEASES}
)
HANDLED_WITHOUT_BUFFERS = frozenset(
    {features.HELD_MACHINES, features.UNBROKEN_WORK, features.RELEASES, features.WAITS}
)


def is_plain(instance: Instance) -> bool:
    """Whether the instance has one objective level, and only rules that the fast paths handle."""
    jobs, operations = instance.jobs, instance.operations
    return bool(
        len(instance.levels) == 1
        and instance.features <= HANDLED
        and ((operations.pinned_start == NEVER).all() or can_balance_around_pins(instance))
        and (is_one_stage(instance) or not instance.fifo)
        and not (instance.machines.needs_job.any() and has_changeovers(instance) and must_wait(instance))
        and ((jobs.deadline == NEVER).all() or (minimises(instance, MAKESPAN) and not np.ptp(jobs.deadline)))
    )


def is_load_balancing(instance: Instance) -> bool:
    return minimises(instance, MAKESPAN) and not must_wait(instance) and _has_small_tables(instance)


def can_balance_around_pins(instance: Instance) -> bool:
    """Whether load balancing can keep the pins: each has one machine, and time for its changeover."""
    machines, operations = instance.machines, instance.operations
    if not is_load_balancing(instance) or (machines.idle != IDLE_ALLOWED).any():
        return False
    job, machine = pins_in_order(instance)
    option, start, family = (
        operations.first_option[job],
        operations.pinned_start[job],
        instance.jobs.family[job],
    )
    before = np.roll(np.arange(len(job)), 1)
    between = machines.changeover[machines.table[machine], family[before], family]
    after_last = (start + instance.options.duration[option])[before] + between
    earliest = np.where(np.diff(machine, prepend=NONE) != 0, machines.initial[machine, family], after_last)
    cells = len(job) * (instance.job_count + 2 * machines.changeover.shape[1] ** 2)
    has_one_machine = operations.first_option[job + 1] == option + 1
    return bool(has_one_machine.all() and (start >= earliest).all() and cells <= MOST_TABLE_CELLS / 4)


def pins_in_order(instance: Instance) -> tuple[Ints, Ints]:
    """The operations with a pinned start and their first machines, by machine and then by time."""
    pinned = np.flatnonzero(instance.operations.pinned_start != NEVER)
    machine = instance.options.machine[instance.operations.first_option[pinned]]
    order = np.lexsort((instance.operations.pinned_start[pinned], machine))
    return pinned[order], machine[order]


def is_one_stage_lateness(instance: Instance) -> bool:
    return (
        minimises(instance, TARDINESS, FLOW_TIME, CHANGEOVER_TIME)
        and not minimises(instance, CHANGEOVER_TIME)
        and not must_wait(instance)
        and _has_small_tables(instance)
    )


def is_package_lines(instance: Instance) -> bool:
    return (
        minimises(instance, PACKAGE_SPREAD)
        and len(instance.package_weight) > 1
        and bool((instance.machines.idle == IDLE_NEVER).all())
        and not must_wait(instance)
        and _has_small_tables(instance)
    )


def is_flow_line(instance: Instance) -> bool:
    if not (instance.same_order and _is_flow(instance)) or waits(instance).any():
        return False
    idle = instance.machines.idle[instance.options.machine[instance.operations_of(0)]]
    is_no_idle = (idle == IDLE_NOT_BETWEEN).all()
    return len(instance.options.machine) == len(idle) * instance.job_count and bool(
        len(np.unique(instance.options.machine)) == len(idle) and (is_no_idle or (idle == IDLE_ALLOWED).all())
    )


def is_flow_line_lateness(instance: Instance) -> bool:
    return (
        instance.same_order
        and minimises(instance, TARDINESS, FLOW_TIME)
        and instance.job_count**2 <= MOST_TABLE_CELLS / 4
        and is_one_line(instance)
        and not (has_changeovers(instance) or waits(instance).any())
    )


def is_no_wait_line(instance: Instance) -> bool:
    is_inner = np.diff(instance.operations.first_follower) > 0
    return (
        len(instance.levels) == 1
        and {features.MAX_WAITS} <= instance.features <= HANDLED_WITHOUT_WAITS
        and (minimises(instance, MAKESPAN) or minimises(instance, TARDINESS, FLOW_TIME))
        and (instance.operations.max_wait == instance.operations.wait_after)[is_inner].all()
        and instance.job_count**2 <= MOST_TABLE_CELLS / 4
        and is_one_line(instance)
    )


def is_one_line(instance: Instance) -> bool:
    """Every job visits the same machines, which may idle, once each and in one order."""
    machine = instance.options.machine
    route = machine[: instance.jobs.first_operation[1]]
    return bool(
        len(machine) == instance.operation_count == len(np.unique(route)) * instance.job_count
        and stage_of_machine(instance) is not None
        and (machine.reshape(instance.job_count, -1) == route).all()
        and (instance.machines.idle == IDLE_ALLOWED).all()
    )


def is_flexible_flow(instance: Instance) -> bool:
    return not instance.same_order and _is_flow(instance) and not (instance.machines.idle == IDLE_NEVER).any()


def is_job_shop(instance: Instance) -> bool:
    return (
        minimises(instance, MAKESPAN)
        and not instance.same_order
        and not has_changeovers(instance)
        and bool((instance.machines.idle == IDLE_ALLOWED).all())
    )


def is_assembly_shop(instance: Instance) -> bool:
    return len(instance.levels) == 1 and instance.features <= HANDLED_WITH_BRANCHES and is_job_shop(instance)


def is_blocking_shop(instance: Instance) -> bool:
    """A job shop in which every operation stays on its only machine until the next one starts."""
    operations, machine = instance.operations, instance.options.machine
    is_inner = np.diff(operations.first_follower) > 0
    return bool(
        len(instance.levels) == 1
        and {features.HELD_MACHINES} <= instance.features <= HANDLED_WITHOUT_BUFFERS
        and is_job_shop(instance)
        and (operations.holds[is_inner] == HOLDS_UNTIL_START).all()
        and not len(instance.machines.awaited)
        and len(machine) == instance.operation_count
        and len(np.unique(operations.job * instance.machine_count + machine)) == len(machine)
        and instance.operation_count + instance.job_count + instance.machine_count <= MOST_BLOCKING_MOVES
        and instance.horizon < MOST_BLOCKING_TICKS
    )


def is_one_stage(instance: Instance) -> bool:
    return instance.operation_count == instance.job_count


def _is_flow(instance: Instance) -> bool:
    return (
        minimises(instance, MAKESPAN)
        and instance.job_count <= MOST_FLOW_JOBS
        and instance.horizon < MOST_FLOW_TICKS
        and _has_small_tables(instance)
        and stage_of_machine(instance) is not None
    )


def _has_small_tables(instance: Instance) -> bool:
    """Some paths keep a table of changeovers from each family to each job, for each machine."""
    families = instance.machines.changeover.shape[1]
    return instance.machine_count * instance.job_count * families <= MOST_TABLE_CELLS


def minimises(instance: Instance, *measures: int) -> bool:
    """Whether the objective is made of these measures alone, or of some of them."""
    used = set(np.flatnonzero(instance.levels[0]).tolist())
    return bool(used) and used <= set(measures)


def has_changeovers(instance: Instance) -> bool:
    return bool(instance.machines.changeover.any() or instance.machines.initial.any())


def must_wait(instance: Instance) -> bool:
    """Whether some operation is not ready at the start of the plan."""
    return not is_one_stage(instance) or bool(releases(instance).any())


def releases(instance: Instance) -> Ints:
    return np.maximum(instance.jobs.release, 0)


def waits(instance: Instance) -> Ints:
    """`wait_after`, but 0 after a job's last operation, where it has no effect."""
    wait = instance.operations.wait_after.copy()
    wait[instance.jobs.first_operation[1:] - 1] = 0
    return wait


def operation_of_option(instance: Instance) -> Ints:
    return owners(instance.operations.first_option)


def stage_of_machine(instance: Instance) -> Ints | None:
    """Each machine's stage (-1 if unused), if all jobs pass the same stages and no machine is in two."""
    if np.ptp(np.diff(instance.jobs.first_operation)):
        return None
    stage = operation_of_option(instance) % (instance.operation_count // instance.job_count)
    stages = np.full(instance.machine_count, -1)
    stages[instance.options.machine] = stage
    return stages if (stages[instance.options.machine] == stage).all() else None
