"""What a machine can do next, and when, under mounted tools, forbidden changeovers, holds and cleaning."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from core.solvers.placing.batch import one_of_each_kind
from core.solvers.placing.cleaning import Count
from core.solvers.placing.fitting import Times, fit, is_in_time
from core.solvers.placing.holds import Holds
from core.solvers.placing.reserving import Reserved
from core.solvers.placing.resource_load import ResourceLoads
from core.solvers.placing.shop import Members, Shop
from core.solvers.placing.slot import Slot
from core.solvers.placing.tools import Tools, Use


class Tail(NamedTuple):
    """The end of a machine's queue."""

    members: Members  # Empty before its first work.
    end: int
    since_cleaning: Count


class Succession:
    """Finds slots under tools, bans, holds and cleaning, from the timeline's lists by machine.

    A tool serves work in the order of placing.
    """

    def __init__(
        self,
        shop: Shop,
        holds: Holds,
        last: Sequence[Members],
        free: Sequence[int],
        pins: Sequence[Sequence[Reserved]],
        loads: ResourceLoads | None,
    ) -> None:
        self._shop, self._last, self._free, self._pins, self._loads = shop, last, free, pins, loads
        self.holds, self.tools = holds, Tools(shop)
        self._counts = {machine: rule.at_first for machine, rule in shop.cleaning.items()}
        self._tool_free = [0] * len(shop.instance.capacity)  # Pinned work that is still ahead does not count.
        self.behind: dict[int, Members] = {}  # For each holding operation, the next work on its machine.

    def slot(self, members: Members, earliest: int, free: int, setup_at: int) -> Slot:
        """The slot in the first usable gap between pins. The changeover begins no sooner than `free`."""
        shop, machine = self._shop, self._shop.machine[members[0]]
        if shop.unlimited[machine]:
            return Slot(self._fit(Tail((), 0, Count()), members, earliest, 0, setup_at)[0], 0, members)
        pins, duration = self._pins[machine], self._duration(members)
        for passed, tail in enumerate(self._tails(machine, self._tail(machine), pins)):
            ahead = len(pins) - passed
            if ahead and pins[ahead - 1].start - duration < max(tail.end, earliest):
                continue
            is_forbidden = shop.is_forbidden(machine, one_of_each_kind(tail.members), members)
            release = self.holds.release(machine, tail.members, members, unplaced=0)
            times, changeover = self._fit(tail, members, earliest, max(free, release), setup_at)
            new_tail = Tail(members, times.end, self._count_after(machine, tail, members, changeover))
            if not ahead or (not is_forbidden and self._leaves_room(machine, new_tail, pins[:ahead])):
                break
        if passed:  # Other work may have to come before the first pin.
            is_forbidden |= shop.is_forbidden(machine, self._last[machine], pins[-1].members)
        operations = [shop.operation[option] for option in members]
        awaited = (each for each in self.holds.still_awaited(machine, tail.members) if each not in operations)
        return Slot(times, changeover, members, passed, is_forbidden=is_forbidden, awaited=tuple(awaited))

    def next_changeover(self, members: Members, start: int | None = None) -> tuple[int, int]:
        """The changeover if these go next on their machine, and when the machine and tools are free."""
        machine = self._shop.machine[members[0]]
        tail, moment = self._tail(machine), self.tools_free(members[0]) if start is None else start
        tools_free, has_moved = self.tools.free_before(members[0], moment)
        release = self.holds.release(machine, tail.members, members, unplaced=0)
        return self._changeover(machine, tail, members, has_moved), max(tail.end, release, tools_free)

    def tools_free(self, option: int) -> int:
        return max((self._tool_free[tool] for tool in self._shop.tools.get(option, ())), default=0)

    def advance(self, members: Members, end: int, changeover: int) -> Iterator[Callable[[], None]]:
        """Record these as the machine's last work, before the timeline does.

        Yields the steps that undo it.
        """
        shop, machine = self._shop, self._shop.machine[members[0]]
        if machine in self._counts:
            count = self._count_after(machine, self._tail(machine), members, changeover)
            yield partial(self._counts.__setitem__, machine, self._counts[machine])
            self._counts[machine] = count
        for tool in shop.tools.get(members[0], ()):
            yield partial(self._tool_free.__setitem__, tool, self._tool_free[tool])
            self._tool_free[tool] = max(self._tool_free[tool], end)
        if shop.holds and not shop.unlimited[machine]:
            pins = self._pins[machine]
            for befores, afters in (
                (self._last[machine], members),
                (members, pins[-1].members if pins else ()),
            ):
                for holder in shop.holds.keys() & map(shop.operation.__getitem__, befores):
                    yield partial(self.behind.__setitem__, holder, self.behind.get(holder, ()))
                    self.behind[holder] = afters

    def _tail(self, machine: int) -> Tail:
        return Tail(self._last[machine], self._free[machine], self._counts.get(machine, Count()))

    def _tails(self, machine: int, tail: Tail, pins: Sequence[Reserved]) -> Iterator[Tail]:
        """The given tail, and then the tail after each pin in time order. `pins` lists the latest first."""
        yield tail
        for pin in reversed(pins):
            count = tail.since_cleaning
            if machine in self._counts:
                count = self._count_after(machine, tail, pin.members, self._before_pin(machine, tail, pin))
            yield (tail := Tail(pin.members, pin.end, count))

    def _duration(self, members: Members) -> int:
        return max(map(self._shop.duration.__getitem__, members))

    def _changeover(self, machine: int, tail: Tail, members: Members, has_moved: bool) -> int:
        shop = self._shop
        if shop.unlimited[machine]:
            return 0
        usual = shop.changeover_between(machine, one_of_each_kind(tail.members), members, has_moved)
        rule = shop.cleaning.get(machine)
        return rule.changeover(tail.since_cleaning, usual, self._duration(members)) if rule else usual

    def _count_after(self, machine: int, tail: Tail, members: Members, changeover: int) -> Count:
        rule = self._shop.cleaning.get(machine)
        return (
            rule.count_after(tail.since_cleaning, changeover, self._duration(members))
            if rule
            else tail.since_cleaning
        )

    def _fit(
        self, tail: Tail, members: Members, earliest: int, free: int, setup_at: int
    ) -> tuple[Times, int]:
        """The times and the changeover. The work goes after any pin that it would leave without its tool."""
        shop, option = self._shop, members[0]
        moment = self.tools_free(option)
        while True:
            tools_free, has_moved = self.tools.free_before(option, moment)
            changeover = self._changeover(shop.machine[option], tail, members, has_moved)
            begin = max(free, tail.end, tools_free)
            times = fit(shop, members, earliest, changeover, begin, self._loads, setup_at)
            pinned = self.tools.next_uses(option, moment)
            clash = next((use for use in pinned if not self._gets_its_tool(use, option, times.end)), None)
            if clash is None:
                return times, changeover
            moment = clash.end

    def _gets_its_tool(self, pinned: Use, option: int, end: int) -> bool:
        """Whether pinned work can still start, if its tool serves that option until `end`."""
        shop, machine = self._shop, self._shop.machine[pinned.option]
        if end > pinned.start or machine == shop.machine[option] or shop.unlimited[machine]:
            return end <= pinned.start
        earlier = [pin for pin in self._pins[machine] if pin.start < pinned.start]
        *_, tail = self._tails(machine, self._tail(machine), earlier)
        changeover = self._changeover(machine, tail, (pinned.option,), has_moved=True)
        return is_in_time(shop, (pinned.option,), pinned.start, changeover, max(end, tail.end))

    def _before_pin(self, machine: int, tail: Tail, pin: Reserved) -> int:
        """The changeover before a pin. The tail's work may be unplaced, and then brings its tools along."""
        tools_of, option = self._shop.tools, pin.members[0]
        is_there = (
            bool(tail.members) and option in tools_of and tools_of.get(tail.members[0]) == tools_of[option]
        )
        tools_free, has_moved = self.tools.free_before(option, pin.start)
        return self._changeover(
            machine, tail, pin.members, has_moved and not (is_there and tools_free < tail.end)
        )

    def _leaves_room(self, machine: int, new_tail: Tail, pins: Sequence[Reserved]) -> bool:
        """Whether the pins can still start on time after this tail.

        On a machine that is cleaned, all later pins are checked, since a cleaning may now come sooner.
        """
        shop = self._shop
        if new_tail.end > pins[-1].start or shop.is_forbidden(machine, new_tail.members, pins[-1].members):
            return False
        new_tail = new_tail._replace(
            end=self.holds.least_release(new_tail.members, new_tail.end, pins[-1].members)
        )
        asked = pins if machine in self._counts else pins[-1:]
        return new_tail.end <= pins[-1].start and all(
            is_in_time(shop, pin.members, pin.start, self._before_pin(machine, tail, pin), tail.end)
            for pin, tail in zip(reversed(asked), self._tails(machine, new_tail, asked), strict=False)
        )
