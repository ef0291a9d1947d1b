"""A schedule as solvers hold it: arrays by operation, in ticks."""

from typing import NamedTuple

import numpy as np

from core.model import Placement, ShopSchedule
from core.model.arrays import Ints
from core.solvers.instance import NONE, Instance


class Solution(NamedTuple):
    """Operations that start together on a batch machine are one batch."""

    option: Ints  # NONE for an operation that is not performed.
    setup_start: Ints
    start: Ints
    end: Ints
    setup_end: Ints | None = None  # Read only on machines with setters. None: `start`.


def to_schedule(instance: Instance, solution: Solution) -> ShopSchedule:
    problem, options = instance.problem, instance.options
    machines = [(machine.id, bool(machine.changeover_needs)) for machine in problem.machines]
    resources = [*(resource.id for resource in problem.resources), None]
    machine = np.where(solution.option == NONE, NONE, options.machine[solution.option]).tolist()
    setup_end = solution.start if solution.setup_end is None else solution.setup_end
    columns = solution.setup_start, solution.start, solution.end, setup_end
    times = ((column * instance.tick).tolist() for column in columns)
    rows = zip(instance.steps, machine, options.chosen[solution.option].tolist(), *times, strict=True)
    schedule = []
    for step, on, chosen, setup_start, start, end, ready in rows:
        if on != NONE:
            (job, operation, lot), (name, has_setter) = step.key, machines[on]
            extras = lot, resources[chosen], ready if has_setter else None
            schedule.append(Placement(job, operation, name, setup_start, start, end, *extras))
    return tuple(schedule)


def to_solution(instance: Instance, schedule: ShopSchedule) -> Solution:
    """The schedule as arrays. An operation with no valid option gets NONE; times round down to ticks."""
    problem = instance.problem
    placed_at = {placed.key: placed for placed in schedule}
    machine_index = {machine.id: index for index, machine in enumerate(problem.machines)}
    resource_index: dict[str | None, int] = {each.id: index for index, each in enumerate(problem.resources)}
    first_option, machine_of = instance.operations.first_option.tolist(), instance.options.machine.tolist()
    chosen_of = instance.options.chosen.tolist()
    rows = []
    for operation, step in enumerate(instance.steps):
        placed = placed_at.get(step.key)
        if placed is None:
            rows.append((NONE, 0, 0, 0, 0))
            continue
        machine, chosen, option = machine_index.get(placed.machine), resource_index.get(placed.with_), NONE
        for each in range(first_option[operation], first_option[operation + 1]):
            if machine_of[each] == machine and (option == NONE or chosen_of[each] == chosen):
                option = each
        rows.append((option, placed.setup_start, placed.start, placed.end, placed.changeover_end))
    option_column, *times = np.array(rows, dtype=np.int64).T
    return Solution(option_column.copy(), *(column // instance.tick for column in times))
