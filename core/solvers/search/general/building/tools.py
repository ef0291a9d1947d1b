"""Mounted tools as they are at the start, and the order in which a given plan uses them."""

import numpy as np

from core.model.arrays import Ints
from core.solvers.instance import Instance, owners
from core.solvers.search.general import records
from core.solvers.search.general.tables import Table, new_table
from core.solvers.solution import Solution


def tool_numbers(instance: Instance) -> Ints:
    """`Options.tools`, as rows of `first_tools`."""
    return np.cumsum(instance.resources.mounted)[instance.options.tools] - 1


def first_tools(instance: Instance, nobody: int) -> Table[records.Tool]:
    """A tool is free from the last change in its supply, which is when frozen work is done with it."""
    resources = instance.resources
    mounted = np.flatnonzero(resources.mounted)
    free = resources.change_at[resources.first_change[mounted + 1] - 1]
    return new_table(
        records.Tool, len(mounted), machine=resources.first_place[mounted], free=free, user=nobody
    )


def tool_pairs(instance: Instance, solution: Solution) -> tuple[Ints, Ints]:
    """Each pair of operations that use a tool one after the other."""
    options = instance.options
    option = owners(options.first_tool)
    user = owners(instance.operations.first_option)[option]
    is_chosen = solution.option[user] == option
    user, tool = user[is_chosen], options.tools[is_chosen]
    in_turn = np.lexsort((user, solution.start[user], tool))
    user, is_pair = user[in_turn], np.diff(tool[in_turn]) == 0
    return user[:-1][is_pair], user[1:][is_pair]
