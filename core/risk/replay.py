"""Runs a plan again with other times, by the placer and so under all its rules.

Each machine keeps the plan's order, batches and people, and starts as soon as it can. Work and changeovers
take people, tools and material in the order of the plan, so with the standard times nothing ends later.
"""

from collections import Counter, defaultdict
from typing import NamedTuple, Self

import numpy as np

from core.model.arrays import Floats, Ints
from core.model.time import Period
from core.solvers.instance import NEVER, NONE, Instance
from core.solvers.placing.choosing import hold_back_leaders
from core.solvers.placing.fitting import changeover_before, fit
from core.solvers.placing.shop import Members, Shop
from core.solvers.placing.timeline import Timeline
from core.solvers.solution import Solution

MOST_RETRIES = 8  # Of one operation in one run. After that, it is left to break its maximum wait or hold.


class Event(NamedTuple):
    """The start of an operation or a batch, or the coming of its setter."""

    planned_at: int
    members: Members
    operations: list[int]
    is_setter: bool


class Replay:
    """Work with a pinned start stays where it is."""

    def __init__(self, instance: Instance, plan: Solution, earliest_starts: Ints) -> None:
        self.shop = shop = Shop(instance)
        self.earliest_starts: list[int] = earliest_starts.tolist()
        self._plan = plan
        self.events = sorted(_events(shop, plan), key=lambda event: event.planned_at)
        self.position = {
            (operation, event.is_setter): position
            for position, event in enumerate(self.events)
            for operation in event.operations
        }
        self.awaited = [instance.after_of(job) for job in range(instance.job_count)]
        self._longest = self._longest_times()

    def ends(self, factors: Floats) -> Ints:
        """By operation, if each takes its time multiplied by its factor."""
        shop, options = self.shop, self.shop.instance.options
        of_option = factors[shop.operation]
        durations = np.minimum(np.ceil(options.duration * of_option), self._longest)
        shop.duration = durations.astype(np.int64).tolist()
        shop.handover = np.minimum(np.ceil(options.handover * of_option), durations).astype(np.int64).tolist()
        return np.array(_Run(self, self._plan.option).played().end, dtype=np.int64)

    def with_standard_times(self) -> Solution:
        options = self.shop.instance.options
        self.shop.duration, self.shop.handover = options.duration.tolist(), options.handover.tolist()
        return _Run(self, self._plan.option).played().solution()

    def _longest_times(self) -> Floats:
        """Work that may not pause is cut off at the length of an ordinary shift, or it would never fit."""
        instance = self.shop.instance
        options = instance.options
        shifts = [_ordinary_stretch(rows, instance.horizon) for rows in instance.calendars]
        fitting = np.maximum(np.array([*shifts, NEVER])[options.calendar], options.duration)
        return np.where(instance.operations.pausable[self.shop.operation], NEVER, fitting).astype(float)


def _ordinary_stretch(rows: Ints, horizon: int) -> int:
    """The longest in the second half of the horizon, which has no overtime or downtime."""
    return int(np.diff(rows[rows[:, 1] > horizon // 2]).max(initial=0))


def _events(shop: Shop, plan: Solution) -> list[Event]:
    options, starts, setup_starts = plan.option.tolist(), plan.start.tolist(), plan.setup_start.tolist()
    together: dict[object, list[int]] = {}
    for operation, option in enumerate(options):
        if option != NONE and shop.pinned_start[operation] == NEVER:
            machine = shop.machine[option]
            is_batched = shop.batch_capacity[machine] != NONE
            together.setdefault((machine, starts[operation]) if is_batched else operation, []).append(
                operation
            )
    events = []
    for operations in together.values():
        first, members = operations[0], [options[operation] for operation in operations]
        events.append(Event(starts[first], members, operations, False))
        if shop.setters[shop.machine[members[0]]] and setup_starts[first] < starts[first]:
            events.append(Event(setup_starts[first], members, operations, True))
    return events


class _Run(Timeline):
    """A timeline on which a setter is booked ahead of the work, and which can go back to any event."""

    def __init__(self, replay: Replay, options: Ints) -> None:
        super().__init__(replay.shop, options)
        self._replay, self.start_from = replay, list(replay.earliest_starts)
        self._booked: dict[int, Period] = {}  # Changeovers, by their first operation.
        self._retries: Counter[int] = Counter()
        self._marks: list[int] = []  # For each event so far, how much there was to undo before it.
        # By operation, the work that went onto a machine which was held for it, after what holds it.
        self._went_ahead: dict[int, dict[int, tuple[Members, Members]]] = defaultdict(dict)
        if self.shop.has_max_waits or self.shop.has_holds or not all(self.shop.changeover_pausable):
            self.begin_trial()

    def played(self) -> Self:
        events = self._replay.events
        while len(self._marks) < len(events):
            event = events[len(self._marks)]
            self._marks.append(len(self._undo or ()))
            if event.is_setter:
                self._book_setter(event)
            elif (again := self._work(event)) and self._retries[event.operations[0]] < MOST_RETRIES:
                self._retries[event.operations[0]] += 1
                self._go_back_to(min(again))
        return self

    def _book_setter(self, event: Event) -> None:
        shop, first = self.shop, event.operations[0]
        machine = shop.machine[event.members[0]]
        changeover, free = self.next_changeover(event.members)
        free = max(free, self.setup_from[first], self._ready(event) if shop.needs_job[machine] else 0)
        start = shop.instance.horizon
        if not shop.changeover_pausable[machine]:  # It must lie in the stretch in which the work starts.
            start = fit(shop, event.members, self.start_from[first], changeover, free, self._loads).start
            free = max(free, shop.clock[machine].stretch_begin(start))
        span = changeover_before(shop, machine, changeover, free, start, self._loads, setup_at=free)
        self._booked[first], self.setup_at[first] = span, span[0]
        self._hold_setter(machine, span, 1)

    def _work(self, event: Event) -> list[int]:
        """Places it, and gives the positions of the events that must come later because of it."""
        shop, first, position = self.shop, event.operations[0], self._replay.position
        machine, booked = shop.machine[event.members[0]], self._booked.get(first)
        if booked:
            self._hold_setter(machine, booked, -1)
        slot = self.slot(event.members, self._ready(event))
        for follower in slot.awaited:
            self._went_ahead[follower][first] = self.last[machine], event.members
        self.place(slot)
        again = self._too_soon_for(event) if self._went_ahead else []
        if booked and not shop.changeover_pausable[machine]:
            opening = shop.clock[machine].stretch_begin(slot.times.start)
            if opening > max(booked[0], self.start_from[first]):
                self.start_from[first] = opening
                again.append(position[first, True])
        if not shop.has_max_waits:
            return again
        for operation in event.operations:
            if hold_back_leaders(self, range(operation, operation + 1)):
                held = (each for each in self.leaders(operation) if self.end_from[each] > self.end[each])
                again += [position[each, False] for each in held if not self.is_reserved(each)]
        return again

    def _too_soon_for(self, event: Event) -> list[int]:
        """The positions of work that was planned for the same instant, and must wait for this to move on."""
        assert self.succession is not None
        again = []
        for operation in event.operations:
            for first, (holders, members) in self._went_ahead.get(operation, {}).items():
                machine = self.shop.machine[members[0]]
                release = self.succession.holds.release(machine, holders, members, unplaced=0)
                if self.option[first] != NONE and release > self.setup_start[first]:
                    self.setup_from[first], position = release, self._replay.position
                    again.append(position.get((first, True), position[first, False]))
        return again

    def _ready(self, event: Event) -> int:
        instance, ready = self.shop.instance, 0
        for operation in event.operations:
            ready = max(ready, self.ready(operation))
            for earlier in self._replay.awaited[self.shop.job[operation]]:
                ready = max(ready, *map(self.end.__getitem__, instance.operations_of(earlier)))
        return ready

    def _hold_setter(self, machine: int, span: Period, units: int) -> None:
        """With `units` of -1 the setter is let go."""
        shop, loads = self.shop, self._loads
        assert loads is not None
        clock = shop.changeover_clock[machine]

        def take(sign: int = 1) -> None:
            loads.take(shop.setters[machine], clock, *span, sign * units)

        self.do(take)

    def _go_back_to(self, position: int) -> None:
        undo = self._undo or []
        while len(undo) > self._marks[position]:
            undo.pop()()
        del self._marks[position:]
