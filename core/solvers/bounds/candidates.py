"""What each machine may be given to run: shared by the bounds and the exact model."""

import numpy as np

from core.model.arrays import Flags, Floats, Ints
from core.solvers.instance import NONE, Instance, owners


def options_by_machine(instance: Instance) -> list[Ints]:
    machine = instance.options.machine
    counts = np.bincount(machine, minlength=instance.machine_count)
    return np.split(np.argsort(machine, kind="stable"), np.cumsum(counts)[:-1])


def options_by_tool(instance: Instance) -> dict[int, Ints]:
    """For each mounted tool that is in use."""
    tools, option = instance.options.tools, owners(instance.options.first_tool)
    return {tool: option[tools == tool] for tool in np.unique(tools).tolist()}


def may_lose_setups(instance: Instance, tool: int, options: Ints) -> bool:
    """Whether the tool can come from another machine to an option that has a set-up."""
    places = {*instance.options.machine[options].tolist(), int(instance.resources.first_place[tool])} - {NONE}
    return len(places) > 1 and bool(instance.options.setup[options].any())


def has_bans(instance: Instance, machine: int, options: Ints) -> bool:
    """Whether some order of these options of a machine would need a forbidden changeover."""
    machines = instance.machines
    present = np.unique(instance.operations.family[option_operations(instance, options)])
    between = machines.forbidden[machines.table[machine]][np.ix_(present, present)]
    return bool(between.any() or machines.forbidden_first[machine, present].any())


def option_operations(instance: Instance, options: Ints) -> Ints:
    return np.searchsorted(instance.operations.first_option, options, side="right") - 1


def takes_one_at_a_time(instance: Instance) -> Flags:
    """By machine."""
    return ~instance.machines.unlimited & (instance.machines.batch_capacity == NONE)


def machine_shares(instance: Instance) -> Floats:
    """By option, the part of its machine that it fills: in a batch less than all, and outside none."""
    machine = instance.options.machine
    capacity = instance.machines.batch_capacity[machine]
    load = np.repeat(instance.operations.load, np.diff(instance.operations.first_option))
    in_batch = np.minimum(load / np.maximum(capacity, 1), 1)
    return np.where(capacity == NONE, ~instance.machines.unlimited[machine], in_batch)


def combined(instance: Instance, machine: int, change: Ints, setup: Ints) -> Ints:
    """A changeover from its two parts: by family and attributes, and the fixed set-up."""
    return np.maximum(change, setup) if instance.machines.longest_part[machine] else change + setup


def shares_value(operations: Ints, values: Ints) -> Flags:
    """For each option, whether another operation among them has the same value."""
    _, first, position = np.unique(operations, return_index=True, return_inverse=True)
    _, kind, counts = np.unique(values[first], return_inverse=True, return_counts=True)
    return (counts > 1)[kind][position]


def changeover_range(instance: Instance, machine: int, options: Ints) -> tuple[Ints, Ints]:
    """The least and the most changeover before each of the options of a machine."""
    machines, operations = instance.machines, option_operations(instance, options)
    families, repeats = instance.operations.family[operations], instance.operations.repeat[operations]
    present, first, position = np.unique(families, return_index=True, return_inverse=True)
    initial = machines.initial[machine, present]
    matrix = machines.changeover[machines.table[machine]][np.ix_(present, present)]
    alone = np.flatnonzero(~shares_value(operations, families)[first])
    matrix[alone, alone] = initial[alone]  # An operation cannot follow itself.
    ways, setup = np.vstack([matrix, initial]), instance.options.setup[options]
    may_be_saved = shares_value(operations, repeats) | (repeats == machines.initial_repeat[machine])
    least = combined(instance, machine, ways.min(axis=0)[position], np.where(may_be_saved, 0, setup))
    change = ways.max(axis=0)[position]
    if machines.batch_capacity[machine] != NONE:  # Any other member may bring a longer one.
        change, setup = np.full_like(change, change.max()), np.full_like(setup, setup.max())
    return least, np.maximum(combined(instance, machine, change, setup), machines.cleaning_time[machine])
