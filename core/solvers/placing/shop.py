"""An instance as Python lists, which are several times quicker to index than arrays."""

from collections.abc import Hashable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from core.model.arrays import Ints
from core.solvers.instance import NEVER, NONE, Instance, owners
from core.solvers.placing.cleaning import cleaning_rules
from core.solvers.placing.lines import Lines
from core.solvers.placing.working_clock import ShiftClock, WorkingClock

Needs = Sequence[tuple[int, int]]  # Resources, with their units.
Members = Sequence[int]  # The options of operations that run together: one, unless they are a batch.

FEW_MEMBERS = 8


class Bans(NamedTuple):
    """A machine's forbidden changeovers."""

    first: list[bool]  # By family.
    between: list[list[bool]]


class Shop:
    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        operations, options, machines = instance.operations, instance.options, instance.machines
        self.job = operations.job.tolist()
        self.first_operation = instance.jobs.first_operation.tolist()
        self.first_option = operations.first_option.tolist()
        self.leaders = _by_owner(operations.first_leader, operations.leaders)
        self.followers = _by_owner(operations.first_follower, operations.followers)
        self.family, self.repeat = operations.family.tolist(), operations.repeat.tolist()
        self.wait_after, self.max_wait = operations.wait_after.tolist(), operations.max_wait.tolist()
        self.not_before, self.pinned_start = operations.not_before.tolist(), operations.pinned_start.tolist()
        self.pausable, self.overlaps = operations.pausable.tolist(), operations.overlaps.tolist()
        self.batch_family, self.load = operations.batch_family.tolist(), operations.load.tolist()
        self.uses = {each: instance.uses_of(each) for each in _owners_of_any(operations.first_use)}
        self.has_overlap, self.has_skips = bool(operations.overlaps.any()), len(options.skips) > 0
        self.has_batches = bool((machines.batch_capacity != NONE).any())
        self.has_max_waits = bool((operations.max_wait != NEVER).any())

        self.operation = owners(operations.first_option).tolist()
        self.machine, self.duration = options.machine.tolist(), options.duration.tolist()
        self.setup, self.handover = options.setup.tolist(), options.handover.tolist()
        self._needs = {each: instance.needs_of(each) for each in _owners_of_any(options.first_need)}

        self.queued = set(np.flatnonzero(operations.turn != NONE).tolist())  # In a locked queue.
        self._locked_queues, self._turn = instance.locked_queues(), operations.turn.tolist()

        self.needs_job, self.unlimited = machines.needs_job.tolist(), machines.unlimited.tolist()
        self.batch_capacity, self.has_setter = machines.batch_capacity.tolist(), machines.has_setter.tolist()
        self.changeover_pausable = machines.changeover_pausable.tolist()
        self.setters: list[Needs] = [
            [(resource, units) for resource, units in enumerate(row) if units]
            for row in machines.changeover_needs.tolist()
        ]
        self._longest_part, self._initial_repeat = (
            machines.longest_part.tolist(),
            machines.initial_repeat.tolist(),
        )
        self._initial, tables = machines.initial.tolist(), machines.changeover.tolist()
        self._changeover = [tables[table] for table in machines.table]

        clocks = [*(ShiftClock(rows, instance.horizon) for rows in instance.calendars), WorkingClock()]
        self.clock = [clocks[each] for each in machines.calendar.tolist()]  # NONE finds the last.
        self.changeover_clock = [clocks[each] for each in machines.changeover_calendar.tolist()]
        self.option_clock = [clocks[each] for each in options.calendar.tolist()]

        self.tools = {each: instance.tools_of(each) for each in _owners_of_any(options.first_tool)}
        self.bans, self.cleaning = _bans_by_machine(instance), cleaning_rules(machines)
        self.lines = Lines(instance) if operations.same_line.any() else None
        self.holds = {each: int(operations.holds[each]) for each in np.flatnonzero(operations.holds).tolist()}
        self.awaited_at_first = {
            each: instance.awaited_on(each) for each in _owners_of_any(machines.first_awaited)
        }
        self.awaited_by_machines = set(machines.awaited.tolist())
        self.has_holds = bool(self.holds or self.awaited_at_first)
        # Under these rules, a machine's next work depends on more than the family of its last.
        self.has_succession = bool(self.tools or self.bans or self.cleaning or self.has_holds)
        # Under these rules, work may be unable to go next on a machine, however long it waits.
        self.has_obstacles = bool(self.bans or self.lines or self.has_holds)
        self._routing_numbers: dict[Hashable, int] = {}
        self._routing_of: dict[int, int] = {}

    def options_of(self, operation: int) -> range:
        return range(self.first_option[operation], self.first_option[operation + 1])

    def queued_ahead(self, option: int) -> Iterator[int]:
        """The operations before this option in its machine's locked queue, the nearest first."""
        queue, turn = self._locked_queues.get(self.machine[option], ()), self._turn[self.operation[option]]
        return (queue[place] for place in reversed(range(len(queue) if turn == NONE else turn)))

    def kind_of(self, option: int) -> Hashable:
        """A key that is equal for members with the same effect on a batch's time, changeovers and needs."""
        operation, needs = self.operation[option], tuple(self._needs.get(option, ()))
        return (
            self.family[operation],
            self.repeat[operation],
            self.setup[option],
            self.duration[option],
            needs,
        )

    def routing_number(self, job: int) -> int:
        """A number that is equal for orders with the same routing, machines, families and materials."""
        if job not in self._routing_of:
            first, end = self.first_operation[job : job + 2]
            routing = tuple(
                (
                    tuple(self.machine[option] for option in self.options_of(each)),
                    tuple(leader - first for leader in self.leaders[each]),
                    (self.family[each], self.max_wait[each] == NEVER, self.pinned_start[each]),
                    (self.holds.get(each), self.lines and self.lines.stays[each], self._turn[each]),
                    tuple(material for material, *_ in self.uses.get(each, ())),
                )
                for each in range(first, end)
            )
            self._routing_of[job] = self._routing_numbers.setdefault(routing, len(self._routing_numbers))
        return self._routing_of[job]

    def is_forbidden(self, machine: int, befores: Members, afters: Members) -> bool:
        if machine not in self.bans:
            return False
        bans, family, operation = self.bans[machine], self.family, self.operation
        rows = [bans.between[family[operation[each]]] for each in befores] or [bans.first]
        return any(row[family[operation[each]]] for row in rows for each in afters)

    def changeover_between(
        self, machine: int, befores: Members, afters: Members, has_moved: bool = False
    ) -> int:
        """The changeover between the two, without cleaning. `befores` is empty for a machine's first work.

        If a mounted tool `has_moved` here from another machine, no set-up is saved.
        """
        if len(befores) > FEW_MEMBERS and len(afters) > FEW_MEMBERS:
            befores, afters = self._by_changeover(befores), self._by_changeover(afters)
        change = setup = 0
        for after in afters:
            new = self.operation[after]
            for before in befores or (NONE,):
                if before == NONE:
                    row, repeat = self._initial[machine], self._initial_repeat[machine]
                else:
                    old = self.operation[before]
                    row, repeat = self._changeover[machine][self.family[old]], self.repeat[old]
                if row[self.family[new]] > change:
                    change = row[self.family[new]]
                if self.setup[after] > setup and (has_moved or repeat != self.repeat[new]):
                    setup = self.setup[after]
        return max(change, setup) if self._longest_part[machine] else change + setup

    def _by_changeover(self, members: Members) -> Members:
        """One member for each family, repeat and set-up, which is all that a changeover depends on."""
        kinds = (
            (self.family[self.operation[o]], self.repeat[self.operation[o]], self.setup[o]) for o in members
        )
        return list(dict(zip(kinds, members, strict=True)).values())

    def needs_of(self, members: Members) -> Needs:
        if not self._needs:
            return ()
        unshared: dict[int, int] = {}
        shared: dict[int, int] = {}
        for option in members:
            for resource, units, once in self._needs.get(option, ()):
                unshared[resource] = unshared.get(resource, 0) + units - once
                shared[resource] = max(shared.get(resource, 0), once)
        return [(resource, units + shared[resource]) for resource, units in unshared.items()]

    def can_share(self, members: Members) -> bool:
        """Whether these members fit in one batch, with the same machine, batch family and working hours."""
        first, operations = members[0], [self.operation[option] for option in members]
        return (
            sum(self.load[operation] for operation in operations) <= self.batch_capacity[self.machine[first]]
            and len({self.batch_family[operation] for operation in operations}) == 1
            and all(self.machine[each] == self.machine[first] for each in members)
            and all(self.option_clock[each] is self.option_clock[first] for each in members)
        )

    def handover_of(self, option: int, start: int, end: int) -> int:
        """When an operation's followers may start, its wait included."""
        operation = self.operation[option]
        if self.overlaps[operation]:
            clock = self.option_clock[option]
            end = clock.end_of(clock.worked_by(start) + self.handover[option])
        return end + self.wait_after[operation]


def _bans_by_machine(instance: Instance) -> dict[int, Bans]:
    """The forbidden changeovers of each machine that has any."""
    machines = instance.machines
    has_any = instance.has_bans()
    tables = {table: machines.forbidden[table].tolist() for table in set(machines.table[has_any].tolist())}
    return {
        machine: Bans(machines.forbidden_first[machine].tolist(), tables[machines.table[machine]])
        for machine in np.flatnonzero(has_any).tolist()
    }


def _by_owner(first: Ints, items: Ints) -> list[list[int]]:
    listed = items.tolist()
    return [listed[begin:end] for begin, end in pairwise(first.tolist())]


def _owners_of_any(first: Ints) -> list[int]:
    return np.flatnonzero(np.diff(first)).tolist()
