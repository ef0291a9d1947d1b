"""Which options keep an order on one line."""

from collections.abc import Sequence
from itertools import chain

import numpy as np

from core.solvers.instance import NONE, Instance


class Lines:
    """Operations that `same_line` ties together form a group. An operation that may be skipped is in none."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self.of_option: list[int] = instance.machines.line[instance.options.machine].tolist()
        self.stays: list[bool] = instance.operations.same_line.tolist()
        self._group: dict[int, list[int]] = {}
        skippable = set(instance.options.skips.tolist())
        for follower in np.flatnonzero(instance.operations.same_line).tolist():
            for leader in instance.leaders_of(follower):
                if leader not in skippable and follower not in skippable:
                    self._tie(leader, follower)
        groups = {group[0]: group for group in self._group.values()}
        self._shared = {first: self._lines_of_all(group) for first, group in groups.items()}

    def group_of(self, operation: int) -> Sequence[int]:
        return self._group.get(operation, ())

    def is_shared(self, operation: int, option: int) -> bool:
        """Whether all of the operation's group can run on this option's line."""
        group = self._group.get(operation)
        return group is None or self.of_option[option] in self._shared[group[0]]

    def allows(self, operation: int, option: int, leaders: Sequence[int], chosen: Sequence[int]) -> bool:
        """Whether the option is on the line of its group and leaders. `chosen` has the options so far."""
        line = self.of_option[option]
        others = chain(self.group_of(operation), leaders if self.stays[operation] else ())
        return self.is_shared(operation, option) and all(
            chosen[each] == NONE or self.of_option[chosen[each]] == line for each in others
        )

    def _tie(self, one: int, other: int) -> None:
        group, joining = self._group.setdefault(one, [one]), self._group.get(other, [other])
        if joining is not group:
            group += joining
            self._group |= dict.fromkeys(joining, group)

    def _lines_of_all(self, group: list[int]) -> set[int]:
        lines = ({self.of_option[option] for option in self._instance.options_of(each)} for each in group)
        return set.intersection(*lines)
