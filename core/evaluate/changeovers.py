"""How long a changeover takes."""

from collections.abc import Sequence

from core.model import AttributeChangeover, ChangeoverTable, Machine, ShopProblem
from core.model.routing import MachineState


class Changeovers:
    def __init__(self, problem: ShopProblem) -> None:
        self._tables: dict[str, list[tuple[ChangeoverTable, dict[str, int]]]] = {
            machine.id: [] for machine in problem.machines
        }
        self._rules: dict[str, list[AttributeChangeover]] = {machine.id: [] for machine in problem.machines}
        for table in problem.changeovers:
            positions = {family: index for index, family in enumerate(table.families)}
            for machine in self._tables if table.machines is None else table.machines:
                self._tables[machine].append((table, positions))
        for rule in problem.attribute_changeovers:
            for machine in self._rules if rule.machines is None else dict.fromkeys(rule.machines):
                self._rules[machine].append(rule)

    def between(self, machine: Machine, before: MachineState, after: MachineState, setup: int) -> int:
        """The changeover time, with no cleaning and no tool to move. It is 0 for a forbidden changeover."""
        return self.between_batches(machine, (before,), [(after, setup)]) or 0

    def one_after(
        self, machine: Machine, before: MachineState, after: MachineState, setup: int, has_moved: bool
    ) -> int | None:
        """The changeover time, or None if forbidden. If a mounted tool `has_moved`, `setup` always counts."""
        if machine.unlimited:
            return 0
        change = self._change(machine, before, after)
        if not setup or change is None:
            return change
        return _combined(machine, change, setup if has_moved else _unless_saved(setup, before, after))

    def between_batches(
        self, machine: Machine, befores: Sequence[MachineState], afters: Sequence[tuple[MachineState, int]]
    ) -> int | None:
        """The longest change between any two members, with the longest set-up needed. None: forbidden."""
        if machine.unlimited:
            return 0
        # A large batch is mostly lots of a few products, which share their state.
        distinct_befores = {id(before): before for before in befores}.values()
        distinct_afters = {(id(after), setup): (after, setup) for after, setup in afters}.values()
        pairs = [(before, after, setup) for before in distinct_befores for after, setup in distinct_afters]
        changes = [self._change(machine, before, after) for before, after, _ in pairs]
        if None in changes:
            return None
        change = max(each or 0 for each in changes)
        return _combined(machine, change, max(_unless_saved(setup, old, new) for old, new, setup in pairs))

    def _change(self, machine: Machine, before: MachineState, after: MachineState) -> int | None:
        seconds = self._by_family(machine, before.family, after.family)
        for rule in self._rules[machine.id]:
            more = _by_attribute(rule, before, after)
            if seconds is None or more is None:
                return None
            seconds = _combined(machine, seconds, more)
        return seconds

    def _by_family(self, machine: Machine, before: str | None, after: str | None) -> int | None:
        for table, positions in self._tables[machine.id]:
            if after not in positions:
                continue
            if before is None:
                return table.initial[positions[after]] if table.initial else 0
            if before in positions:
                return table.matrix[positions[before]][positions[after]]
        return 0


def _combined(machine: Machine, one: int, other: int) -> int:
    return max(one, other) if machine.changeover_parts == "longest" else one + other


def _unless_saved(setup: int, before: MachineState, after: MachineState) -> int:
    return 0 if (before.family, before.operation) == (after.family, after.operation) else setup


def _by_attribute(rule: AttributeChangeover, before: MachineState, after: MachineState) -> int | None:
    old, new = before.attributes.get(rule.attribute), after.attributes.get(rule.attribute)
    if new is None or (rule.values and new not in rule.values):
        return 0
    if old is None:
        return rule.initial if before.operation is None else 0
    if rule.values:
        return rule.matrix[rule.values.index(old)][rule.values.index(new)] if old in rule.values else 0
    if old == new:
        return 0
    if rule.time is not None:
        return rule.time
    return (rule.up if float(new) > float(old) else rule.down) or 0
