"""A plan under construction. Operations join the end of a machine's queue, around its pinned ones."""

from collections.abc import Callable
from functools import partial
from itertools import islice

import numpy as np

from core.model.arrays import Ints
from core.solvers.instance import NEVER, NONE
from core.solvers.placing.batch import Batch, one_of_each_kind
from core.solvers.placing.fitting import Times, changeover_before, fit, is_in_time, start_to_end_after
from core.solvers.placing.holds import Holds
from core.solvers.placing.reserving import Reserved, reserve_pins
from core.solvers.placing.resource_load import ResourceLoads
from core.solvers.placing.shop import Members, Needs, Shop
from core.solvers.placing.slot import Slot
from core.solvers.placing.stock_levels import StockLevels
from core.solvers.placing.succession import Succession
from core.solvers.placing.tools import Use
from core.solvers.solution import Solution


class Timeline:
    """Keeps routings, working time, changeovers, cleaning, batches, resources, stocks and pinned starts.

    The caller keeps the other rules, through `start_from`, `end_from`, `setup_from` and the order in which it
    places. A slot says if its changeover is forbidden, or its machine is still held.
    """

    def __init__(self, shop: Shop, wanted_options: Ints | None = None) -> None:
        instance = shop.instance
        count, machines = instance.operation_count, instance.machine_count
        self.shop = shop
        self.option = [NONE] * count
        self.setup_start, self.setup_end, self.start, self.end = ([0] * count for _ in range(4))
        self.start_from, self.end_from, self.setup_at = [0] * count, [0] * count, [NEVER] * count
        self.setup_from = [0] * count
        self.job_ready = np.maximum(instance.jobs.release, 0).tolist()
        self.last: list[Members] = [()] * machines
        self._before_last = list(self.last)
        self.free = [0] * machines
        self.skipped: set[int] = set()
        self.stocks = StockLevels(shop)
        self._loads = ResourceLoads(instance) if len(instance.capacity) else None
        self._undo: list[Callable[[], None]] | None = None
        self._pins = reserve_pins(shop, wanted_options)  # Still ahead on each machine, latest first.
        self.succession: Succession | None = None
        if shop.has_succession:
            holds = Holds(shop, self.option, self.start, self.end, self.skipped)
            self.succession = Succession(shop, holds, self.last, self.free, self._pins, self._loads)
        for pins in self._pins:
            for pin in pins:
                self._record(
                    pin.members, Times(pin.end, pin.start, pin.start, pin.start), shop.needs_of(pin.members)
                )

    def is_reserved(self, operation: int) -> bool:
        """Operations with a pinned start are in the plan from the outset, and are not to be placed."""
        return self.shop.pinned_start[operation] != NEVER

    def leaders(self, operation: int) -> list[int]:
        """The operation's leaders, with each skipped one replaced by its own leaders."""
        leaders = self.shop.leaders[operation]
        while self.skipped and not self.skipped.isdisjoint(leaders):
            passed_on = (self.shop.leaders[each] if each in self.skipped else [each] for each in leaders)
            leaders = list({each for group in passed_on for each in group})
        return leaders

    def ready(self, operation: int) -> int:
        """When its order and its routing let the operation start. Its leaders must have been placed."""
        shop = self.shop
        ready = max(self.job_ready[shop.job[operation]], shop.not_before[operation])
        for leader in self.leaders(operation):
            ready = max(ready, shop.handover_of(self.option[leader], self.start[leader], self.end[leader]))
        return ready

    def has_its_turn(self, option: int, along_with: range = range(0)) -> bool:
        """Whether the work before this option in a locked queue is placed, or goes `along_with` it."""
        for ahead in self.shop.queued_ahead(option):
            if not self.is_reserved(ahead) and ahead not in along_with:
                return self.option[ahead] != NONE
        return True

    def keeps_its_line(self, option: int) -> bool:
        lines, operation = self.shop.lines, self.shop.operation[option]
        return lines is None or lines.allows(operation, option, self.leaders(operation), self.option)

    def has_pins_ahead(self, machine: int) -> bool:
        return bool(self._pins[machine])

    def next_changeover(self, members: Members, start: int | None = None) -> tuple[int, int]:
        """The changeover if these go next on their machine, and when it could begin.

        Pinned work passes its `start`.
        """
        if self.succession is not None:
            return self.succession.next_changeover(members, start)
        machine = self.shop.machine[members[0]]
        return self.shop.changeover_between(machine, self.last[machine], members), self.free[machine]

    def slot(self, members: Members, ready: int) -> Slot:
        """The earliest slot for these members at the end of their machine's queue, around its pins."""
        shop = self.shop
        machine, operation = shop.machine[members[0]], shop.operation[members[0]]
        duration = max(map(shop.duration.__getitem__, members))
        earliest = self._earliest(members, ready, duration)
        if self.succession is not None:
            free = max(self.setup_from[operation], ready if shop.needs_job[machine] else 0)
            return self.succession.slot(members, earliest, free, self.setup_at[operation])
        if shop.unlimited[machine]:
            return Slot(fit(shop, members, earliest, loads=self._loads), 0, members)
        befores, free = one_of_each_kind(self.last[machine]), self.free[machine]
        pins, passed = self._pins[machine], 0
        while True:
            if passed < len(pins):  # Most gaps between pins are plainly too short.
                for pin in islice(reversed(pins), passed, None):
                    if pin.start - duration >= free and pin.start - duration >= earliest:
                        break
                    befores, free, passed = pin.members, pin.end, passed + 1
            changeover = shop.changeover_between(machine, befores, members)
            free = max(free, ready) if shop.needs_job[machine] else free
            times = fit(shop, members, earliest, changeover, free, self._loads, self.setup_at[operation])
            if passed == len(pins) or self._leaves_room(machine, members, times.end, pins[-1 - passed]):
                return Slot(times, changeover, members, passed)
            befores, free, passed = pins[-1 - passed].members, pins[-1 - passed].end, passed + 1

    def slot_in_last_batch(self, option: int, ready: int) -> Slot | None:
        """A slot in the machine's last batch, if the option can join without changing times or changeover."""
        shop = self.shop
        machine, operation = shop.machine[option], shop.operation[option]
        if shop.batch_capacity[machine] == NONE or not self.last[machine] or self._pins[machine]:
            return None
        whole = self.last[machine] = Batch.of(shop, self.last[machine])
        if whole.load + shop.load[operation] > shop.batch_capacity[machine]:
            return None
        batch, befores = one_of_each_kind(whole), one_of_each_kind(self._before_last[machine])
        first, clock = shop.operation[batch[0]], shop.option_clock[option]
        times = Times(self.end[first], self.start[first], self.setup_start[first], self.setup_end[first])
        if (times.setup_start if shop.needs_job[machine] else times.start) < ready:
            return None
        duration = max(shop.duration[each] for each in batch)
        fits = (
            shop.duration[option] <= duration
            and shop.can_share([*batch, option])
            and not (shop.bans and shop.is_forbidden(machine, befores, [option]))
            and (shop.pausable[operation] or times.end - times.start == duration)
            and shop.changeover_between(machine, befores, [*batch, option])
            == shop.changeover_between(machine, befores, batch)
            and self._earliest([option], ready, duration) <= times.start
            and self.stocks.enough_from([operation], times.start) == times.start
            and not (
                self._loads
                and self._loads.free_from(self._added_needs(batch, option), clock, times.start, times.end)
                > times.start
            )
        )
        return Slot(times, 0, [option], joins=True) if fits else None

    def place(self, slot: Slot) -> None:
        shop, members, times = self.shop, slot.members, slot.times
        machine = shop.machine[members[0]]
        self._remember(machine)
        if slot.joins:
            batch = Batch.of(shop, self.last[machine])
            self._record(members, times, self._added_needs(one_of_each_kind(batch), members[0]))
            self.last[machine] = batch.joined_by(shop, members[0])
            return
        for _ in range(slot.pins_passed):
            self._append_pin(machine)
        self._record(members, times, shop.needs_of(members))
        self._append(machine, members, times, slot.changeover)

    def begin_trial(self) -> None:
        """Begin recording what is placed, so that `end_trial` can take it back."""
        self._undo = []

    def end_trial(self, keep: bool) -> None:
        if not keep and self._undo:
            for undo in reversed(self._undo):
                undo()
        self._undo = None

    def do(self, change: Callable[..., None]) -> None:
        """Make a change. If the trial is taken back, `change` is called again with a `sign` of -1."""
        change()
        if self._undo is not None:
            self._undo.append(partial(change, sign=-1))

    def solution(self) -> Solution:
        for machine, pins in enumerate(self._pins):
            while pins:
                self._append_pin(machine)
        columns = self.option, self.setup_start, self.start, self.end, self.setup_end
        return Solution(*(np.array(column, dtype=np.int64) for column in columns))

    def _earliest(self, members: Members, ready: int, duration: int) -> int:
        shop, earliest = self.shop, ready
        for option in members:
            operation = shop.operation[option]
            earliest = max(earliest, self.start_from[operation])
            if shop.queued and (ahead := next(shop.queued_ahead(option), NONE)) != NONE:
                earliest = max(earliest, self.start[ahead])  # It may be pinned, and so not yet passed.
            if self.end_from[operation]:
                earliest = max(earliest, start_to_end_after(shop, option, duration, self.end_from[operation]))
            if not shop.has_overlap:
                continue
            for leader in self.leaders(operation):
                if shop.overlaps[leader]:
                    arrival, tail = (
                        self.end[leader] + shop.wait_after[leader],
                        shop.instance.tail(leader, option),
                    )
                    earliest = max(earliest, start_to_end_after(shop, option, duration, arrival, tail))
        if shop.uses:  # Where there is never enough it goes ahead all the same, for the checker to report.
            stocked = self.stocks.enough_from([shop.operation[each] for each in members], earliest)
            return earliest if stocked == NEVER else stocked
        return earliest

    def _leaves_room(self, machine: int, members: Members, end: int, pin: Reserved) -> bool:
        changeover = self.shop.changeover_between(machine, members, pin.members)
        return end <= pin.start and is_in_time(self.shop, pin.members, pin.start, changeover, end)

    def _added_needs(self, batch: Members, option: int) -> Needs:
        held = dict(self.shop.needs_of(batch))
        needs = (
            (resource, units - held.get(resource, 0))
            for resource, units in self.shop.needs_of([*batch, option])
        )
        return [(resource, units) for resource, units in needs if units]

    def _record(self, members: Members, times: Times, needs: Needs) -> None:
        shop = self.shop
        for option in members:
            operation = shop.operation[option]
            self.option[operation] = option
            (
                self.end[operation],
                self.start[operation],
                self.setup_start[operation],
                self.setup_end[operation],
            ) = times
            if operation in shop.uses:
                self.do(partial(self.stocks.book, operation, times.start, times.end))
            if self.succession is not None and option in shop.tools:
                self.do(partial(self.succession.tools.book, Use(times.start, times.end, option)))
            if shop.has_skips:
                self.do(partial(self._skip, set(shop.instance.skips_of(option)) - self.skipped))
            if self._undo is not None:
                self._undo.append(partial(self.option.__setitem__, operation, NONE))
        if needs and self._loads:
            self.do(partial(self._loads.take, needs, shop.option_clock[members[0]], times.start, times.end))

    def _skip(self, operations: set[int], sign: int = 1) -> None:
        """Toggle whether these operations are skipped.

        A second call undoes the first, so `sign` is unused.
        """
        self.skipped ^= {each for each in operations if not self.is_reserved(each)}

    def _append(self, machine: int, members: Members, times: Times, changeover: int) -> None:
        shop = self.shop
        if self.succession is not None:
            undoing = list(self.succession.advance(members, times.end, changeover))
            if self._undo is not None:
                self._undo += undoing
        if shop.unlimited[machine]:
            return
        if self._loads and shop.setters[machine] and times.setup_start < times.setup_end:
            clock = shop.changeover_clock[machine]
            self.do(
                partial(self._loads.take, shop.setters[machine], clock, times.setup_start, times.setup_end)
            )
        self._before_last[machine], self.last[machine], self.free[machine] = (
            self.last[machine],
            members,
            times.end,
        )

    def _append_pin(self, machine: int) -> None:
        shop, pin = self.shop, self._pins[machine].pop()
        changeover, free = self.next_changeover(pin.members, pin.start)
        wanted = self.setup_at[shop.operation[pin.members[0]]]
        span = changeover_before(shop, machine, changeover, free, pin.start, self._loads, wanted)
        for option in pin.members:
            self.setup_start[shop.operation[option]], self.setup_end[shop.operation[option]] = span
        self._append(machine, pin.members, Times(pin.end, pin.start, *span), changeover)

    def _remember(self, machine: int) -> None:
        if self._undo is not None:
            for column in (self._before_last, self.last, self.free):
                self._undo.append(partial(column.__setitem__, machine, column[machine]))
            self._undo.append(partial(self._pins.__setitem__, machine, list(self._pins[machine])))
