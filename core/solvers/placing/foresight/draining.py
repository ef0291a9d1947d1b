"""Avoids deadlocks, in which orders hold machines and wait for each other for ever.

This is the banker's algorithm: a machine may be taken if the full ones can then be emptied one after another.
It ignores times, and does not rely on two orders swapping machines.
"""

from collections.abc import Callable, Iterator, Sequence

from core.solvers.instance import NONE
from core.solvers.placing.holds import Holds
from core.solvers.placing.slot import Slot
from core.solvers.placing.timeline import Timeline

OptionsOf = Callable[[int], Sequence[int]]


def can_be_emptied(timeline: Timeline, holds: Holds, slot: Slot, options_of: OptionsOf) -> bool:
    """Whether the slot's machine can be emptied again after this work.

    That test suffices: if all full machines could be emptied before, they still can once this one is.
    """
    shop = timeline.shop
    machine = shop.machine[slot.members[0]]
    if shop.unlimited[machine] or not any(shop.operation[option] in shop.holds for option in slot.members):
        return True
    floor = _Floor(timeline, holds, options_of)
    if not slot.joins:
        floor.awaited[machine] = []
    for option in slot.members:
        floor.take(option)
    if floor.empty(machine):
        return True
    full = [each for each in range(len(timeline.last)) if each != machine and floor.awaited_on(each)]
    while (emptied := next(filter(floor.empty, full), None)) is not None:
        full.remove(emptied)
        if floor.empty(machine):
            return True
    return False


class _Floor:
    """A trial copy of who holds which machine, in which further operations can count as placed."""

    def __init__(self, timeline: Timeline, holds: Holds, options_of: OptionsOf) -> None:
        self._timeline, self._shop, self._holds, self._options_of = timeline, timeline.shop, holds, options_of
        self.awaited: dict[int, list[int]] = {}  # By machine, once it has been looked at.
        self._taken: dict[int, int] = {}  # Options, by operation.

    def awaited_on(self, machine: int) -> list[int]:
        if machine not in self.awaited:
            self.awaited[machine] = self._holds.still_awaited(machine, self._timeline.last[machine])
        return [each for each in self.awaited[machine] if each not in self._taken]

    def take(self, option: int) -> list[int]:
        """Count the option as placed. Returns the followers for which it holds its machine."""
        shop = self._shop
        operation, machine = shop.operation[option], shop.machine[option]
        self._taken[operation] = option
        if operation not in shop.holds or shop.unlimited[machine]:
            return []
        followers = [each for each in self._holds.followers(operation) if not self._is_placed(each)]
        self.awaited[machine] = [*self.awaited_on(machine), *followers]
        return followers

    def empty(self, machine: int) -> bool:
        """Place what the machine's work waits for, until it holds no machine. On failure, change nothing."""
        before = dict(self.awaited), dict(self._taken)
        pending = self._with_all_before(self.awaited_on(machine))
        while pending:
            count = len(self._taken)
            for operation in sorted(pending):
                if (option := self._free_option(operation)) != NONE:
                    pending.remove(operation)
                    pending |= self._with_all_before(self.take(option))
            if len(self._taken) == count:
                self.awaited, self._taken = before
                return False
        return True

    def _is_placed(self, operation: int) -> bool:
        timeline = self._timeline
        return operation in self._taken or timeline.option[operation] != NONE or operation in timeline.skipped

    def _with_all_before(self, operations: list[int]) -> set[int]:
        found, pending = set(), list(operations)
        while pending:
            if (operation := pending.pop()) not in found and not self._is_placed(operation):
                found.add(operation)
                pending += self._timeline.leaders(operation)
                if self._shop.queued:
                    aheads = [list(self._ahead_of(each)) for each in self._options_of(operation)]
                    pending += aheads[0] if all(aheads) else []
        return found

    def _ahead_of(self, option: int) -> Iterator[int]:
        """The operation straight before the option in a locked queue, unless that one is placed."""
        ahead = (each for each in self._shop.queued_ahead(option) if not self._timeline.is_reserved(each))
        if (nearest := next(ahead, NONE)) != NONE and not self._is_placed(nearest):
            yield nearest

    def _free_option(self, operation: int) -> int:
        if not all(map(self._is_placed, self._timeline.leaders(operation))):
            return NONE
        for option in self._options_of(operation):
            is_empty = all(each == operation for each in self.awaited_on(self._shop.machine[option]))
            if is_empty and not [*self._ahead_of(option)] and self._keeps_its_line(operation, option):
                return option
        return NONE

    def _keeps_its_line(self, operation: int, option: int) -> bool:
        lines = self._shop.lines
        if lines is None:
            return True
        taken = (self._taken[each] for each in lines.group_of(operation) if each in self._taken)
        return self._timeline.keeps_its_line(option) and all(
            lines.of_option[each] == lines.of_option[option] for each in taken
        )
