"""When a machine is cleaned. That follows from the order of its work alone."""

from typing import NamedTuple

import numpy as np

from core.solvers.instance import Machines


class Count(NamedTuple):
    """A machine's operations and work since its last cleaning."""

    operations: int = 0
    work: int = 0


class CleaningRule(NamedTuple):
    time: int
    most: Count
    at_first: Count

    def changeover(self, count: Count, usual: int, duration: int) -> int:
        """The changeover before work of that duration: `usual`, or the cleaning time if due and longer."""
        is_due = count.operations >= self.most.operations or count.work + duration > self.most.work
        return max(usual, self.time) if is_due else usual

    def count_after(self, count: Count, changeover: int, duration: int) -> Count:
        if changeover >= self.time:
            return Count(1, duration)
        return Count(count.operations + 1, count.work + duration)


def cleaning_rules(machines: Machines) -> dict[int, CleaningRule]:
    """The cleaning rule of each machine that has one."""
    return {
        machine: CleaningRule(
            int(machines.cleaning_time[machine]),
            Count(int(machines.cleaning_operations[machine]), int(machines.cleaning_work[machine])),
            Count(int(machines.operations_since[machine]), int(machines.work_since[machine])),
        )
        for machine in np.flatnonzero(machines.cleaning_time).tolist()
    }
