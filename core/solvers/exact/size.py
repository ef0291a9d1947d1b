"""How large a model would be, worked out before any of it is built."""

import numpy as np

from core.model.arrays import Ints
from core.solvers.bounds.candidates import (
    changeover_range,
    has_bans,
    may_lose_setups,
    option_operations,
    options_by_machine,
    options_by_tool,
)
from core.solvers.exact.stretches import Calendars
from core.solvers.instance import NONE, Instance

# The unit is one sequencing arc.
LARGEST_MODEL = 250_000
PROVABLE_MODEL = 2_500
PER_OPTION = 4
PER_STRETCH = 4
CHANGES_OF_DUTY_PER_ARC = 4


def model_size(instance: Instance, latest: Ints) -> int:
    """The model's size in arcs. Counting stops once it is past `LARGEST_MODEL`."""
    size = PER_OPTION * len(instance.options.machine) + _material_pairs(instance) + _tool_pairs(instance)
    for machine, options in enumerate(options_by_machine(instance)):
        if size > LARGEST_MODEL:
            return size
        if len(options) and not instance.machines.unlimited[machine]:
            least, most = changeover_range(instance, machine, options)
            has_arcs = bool((least != most).any()) or has_bans(instance, machine, options)
            is_cleaned = bool(instance.machines.cleaning_time[machine])
            pair_rules = has_arcs + is_cleaned + instance.fifo + instance.same_order
            size += pair_rules * len(options) ** 2
            if instance.machines.batch_capacity[machine] != NONE:
                size += _batch_pairs(instance, options, has_arcs)
    changes_of_duty = int((instance.resources.change_at < latest.max()).sum())
    return size + PER_STRETCH * _stretch_count(instance, latest) + changes_of_duty // CHANGES_OF_DUTY_PER_ARC


def _material_pairs(instance: Instance) -> int:
    return int((np.bincount(instance.operations.use_material) ** 2).sum()) // 2


def _tool_pairs(instance: Instance) -> int:
    uses = options_by_tool(instance).items()
    return sum(len(options) ** 2 for tool, options in uses if may_lose_setups(instance, tool, options))


def _batch_pairs(instance: Instance, options: Ints, has_arcs: bool) -> int:
    """The size of a batch machine's rules: a pair for members of one family, and more for mixed kinds."""
    operations, owner = instance.operations, option_operations(instance, options)
    family = operations.batch_family[owner]
    columns = family, operations.family[owner], operations.repeat[owner], instance.options.setup[options]
    kinds, families = np.unique(np.array(columns), axis=1).shape[1], len(np.unique(family))
    mixing = len(options) ** 2 * (kinds // families) if has_arcs and kinds > families else 0
    return int((np.bincount(family) ** 2).sum()) + mixing


def _stretch_count(instance: Instance, latest: Ints) -> int:
    calendars = Calendars(instance)
    count = 0
    for operation, job in enumerate(instance.operations.job.tolist()):
        used = {calendars.of_option[option] for option in instance.options_of(operation)} - {NONE}
        for calendar in used:
            window = calendars.stretches[calendar].window(instance.jobs.release[job], latest[job])
            count += len(window.indices)
    return count
