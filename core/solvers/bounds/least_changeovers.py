"""The least changeover before each option, whatever the plan."""

from typing import NamedTuple

import numpy as np

from core.model.arrays import Floats, Ints
from core.solvers.bounds.candidates import (
    combined,
    option_operations,
    options_by_machine,
    shares_value,
    takes_one_at_a_time,
)
from core.solvers.bounds.groups import Group
from core.solvers.instance import NEVER, Instance


class LeastChangeovers(NamedTuple):
    """By option."""

    family: Ints  # In a shop with fixed set-ups alone, what a repeat must share.
    first: Ints  # As its machine's first operation.
    following: Ints  # After any other operation.
    entering: Ints  # After an operation of another family; never below `following`.

    @property
    def anyhow(self) -> Ints:
        return np.minimum(self.first, self.following)


def least_changeovers(instance: Instance) -> LeastChangeovers:
    """A batch shares its changeover, so those of batch machines count as 0."""
    machines, setups = instance.machines, instance.options.setup
    operation = option_operations(instance, np.arange(len(setups)))
    family, repeat = instance.operations.family[operation], instance.operations.repeat[operation]
    first, following, entering = np.zeros((3, len(setups)), dtype=np.int64)
    has_matrix, is_plain = np.asarray(machines.changeover.any(axis=(1, 2))), takes_one_at_a_time(instance)
    by_repeat = not has_matrix.any()  # Then only set-ups tell operations apart.
    for machine, options in enumerate(options_by_machine(instance)):
        if not (is_plain[machine] and len(options)):
            continue
        setup, is_set_up = setups[options], repeat[options] == machines.initial_repeat[machine]
        initial = machines.initial[machine, family[options]]
        first[options] = combined(instance, machine, initial, np.where(is_set_up, 0, setup))
        after_any = after_other = np.zeros_like(setup)
        if len(options) > 1 and has_matrix[machines.table[machine]]:
            after_any, after_other = _by_family(instance, machine, family[options])
        sure_setup = np.where(shares_value(operation[options], repeat[options]), 0, setup)
        following[options] = combined(instance, machine, after_any, sure_setup)
        entering[options] = setup if by_repeat else combined(instance, machine, after_other, sure_setup)
    return LeastChangeovers(repeat if by_repeat else family, first, following, entering)


def _by_family(instance: Instance, machine: int, families: Ints) -> tuple[Ints, Ints]:
    """The least changeover before each option: after any other operation, and after another family."""
    present, position, counts = np.unique(families, return_inverse=True, return_counts=True)
    matrix = instance.machines.changeover[instance.machines.table[machine]][np.ix_(present, present)]
    within = np.where(counts > 1, matrix.diagonal(), NEVER)
    np.fill_diagonal(matrix, NEVER)
    across = matrix.min(axis=0) if len(present) > 1 else within
    return np.minimum(within, across)[position], across[position]


def cleaning_ticks(instance: Instance, changeovers: LeastChangeovers, group: Group) -> int:
    """What cleaning between the group's operations adds to `following`, if they have only one machine."""
    machines, machine = instance.machines, group.machines[0]
    if (
        len(group.machines) > 1
        or not machines.cleaning_time[machine]
        or not takes_one_at_a_time(instance)[machine]
    ):
        return 0
    most_work, most_operations = (
        int(machines.cleaning_work[machine]),
        int(machines.cleaning_operations[machine]),
    )
    shortest = np.minimum.reduceat(instance.options.duration, instance.operations.first_option[:-1])
    work = int(np.minimum(shortest[group.operations], most_work).sum())
    cleanings = max((work - 1) // most_work, (len(group.operations) - 1) // most_operations)
    counted_anyway = changeovers.following[instance.options.machine == machine].max()
    return cleanings * max(0, int(machines.cleaning_time[machine] - counted_anyway))


def entry_costs(
    changeovers: LeastChangeovers, options: Ints, rates: Floats, needed: Ints, machines: int
) -> float:
    """What changing to each `needed` family once adds to `following`, on machines that have `options`."""
    extra = np.full(changeovers.family.max() + 1, np.inf)
    np.minimum.at(
        extra, changeovers.family[options], rates * (changeovers.entering - changeovers.following)[options]
    )
    # Each machine begins with one family, without changing to it.
    return float(np.sort(extra[np.unique(needed)])[:-machines].sum())
