"""Keeps work waiting while its machines are full or forbidden to it, and lets it in again."""

import heapq
from collections import defaultdict
from collections.abc import Hashable, Sequence
from enum import IntEnum
from functools import partial

from core.solvers.instance import NONE
from core.solvers.placing.choosing import place_block
from core.solvers.placing.foresight.campaigns import Campaigns
from core.solvers.placing.foresight.draining import can_be_emptied
from core.solvers.placing.routes import Routes
from core.solvers.placing.slot import Slot
from core.solvers.placing.swapping import swap, swap_partners
from core.solvers.placing.timeline import Timeline

Heads = list[int]  # One block, or the operations of a batch.

# Looking ahead for deadlocks is given up after this many refusals: in all, and for each operation.
FREE_REFUSALS, FREE_REFUSALS_PER_OPERATION = 1_000, 1


class Foresight(IntEnum):
    """The dead ends that work waits to avoid."""

    NONE = 0
    BANS = 1
    BANS_AND_DEADLOCKS = 2  # Orders then never need to swap machines, which costs time where they could.


class Obstacles:
    """Places work as `place_block` does, but lets it wait while holds, bans or lines are in its way."""

    def __init__(
        self,
        timeline: Timeline,
        routes: Routes,
        rank: Sequence[float],
        foresight: Foresight,
        given: Sequence[int] = (),
        changeover_weight: int = 0,
    ) -> None:
        shop = self._shop = timeline.shop
        self._timeline, self._routes, self._rank, self._given = timeline, routes, rank, given
        self._foresight, self._changeover_weight = foresight, changeover_weight
        self._campaigns = (
            Campaigns(shop, timeline.last, self._options_of) if foresight and shop.bans else None
        )
        self.has_broken_a_rule = False
        self._refusals_left = FREE_REFUSALS + FREE_REFUSALS_PER_OPERATION * len(rank)
        # Of waiting work that meets the same obstacles, only the first by rank tries again.
        self._waiting: dict[Hashable, list[tuple[float, Heads]]] = {}
        self._watching: dict[int, dict[Hashable, None]] = defaultdict(dict)  # By machine; NONE for any.
        self._blocked: dict[int, Heads] = {}  # The waiting block or batch of each operation.
        # Machines, by the operation that they await.
        self._held_for: dict[int, list[int]] = defaultdict(list)
        if shop.has_holds:
            for machine in range(len(timeline.last)):
                self._note_holds(machine, shop.awaited_at_first.get(machine, ()))
        self._woken: dict[Hashable, None] = {}
        self._changed: dict[int, None] = {}
        self._met_dead_end = False

    @property
    def has_failed(self) -> bool:
        """Whether this attempt should be given up, if the caller has another strategy to try."""
        return self.has_broken_a_rule or self._refusals_left < 0

    def place(self, heads: Heads) -> Heads:
        """Place these heads, and return all that were placed: none if they wait, more after a swap."""
        if not self._shop.has_obstacles:
            self._place(heads, is_forced=True)
            return heads
        self._met_dead_end = False
        if self._place(heads):
            return self._wake_after(heads)
        self._wait(heads)
        return [] if self._foresight is Foresight.BANS_AND_DEADLOCKS else self._swap(heads)

    def woken(self) -> Heads:
        """The waiting heads that may try again, because their machines have changed."""
        heads = []
        for kind in self._woken:
            if kind in self._waiting:
                heads += self._stop_waiting(kind, heapq.heappop(self._waiting[kind])[1])
        self._woken.clear()
        return heads

    def changed_machines(self) -> list[int]:
        """The machines whose holds have changed since the last call. Some may now be free."""
        changed, self._changed = list(self._changed), {}
        return changed

    def break_deadlock(self) -> Heads:
        """Place some waiting work when nothing else can go, breaking a rule if need be. Returns its heads."""
        firsts = [heads for _, heads in sorted(each[0] for each in self._waiting.values())]
        if not firsts:
            return []
        legal = next(filter(self._place, firsts), None)
        if legal is None and (swapped := next(filter(None, map(self._swap, firsts)), None)):
            return swapped
        if legal is None and self._foresight:  # The look-ahead is too cautious at times, so try without it.
            foresight, self._foresight = self._foresight, Foresight.NONE
            legal = next(filter(self._place, firsts), None)
            self._foresight = foresight
        if legal is None:
            self.has_broken_a_rule = True
            self._place(legal := firsts[0], is_forced=True)
        return self._wake_after(self._withdraw(legal))

    def force(self, head: int) -> Heads:
        """Place the head's block now, even if that breaks a rule."""
        if not (self._shop.has_obstacles and self._place([head])):
            self.has_broken_a_rule |= self._shop.has_obstacles
            self._place([head], is_forced=True)
        return self._wake_after([head]) if self._shop.has_obstacles else [head]

    def accepts(self, slot: Slot) -> bool:
        timeline, succession = self._timeline, self._timeline.succession
        if slot.is_forbidden or slot.awaited or not all(map(timeline.keeps_its_line, slot.members)):
            return False
        if not self._foresight or succession is None:
            return True
        avoids_dead_end = self._campaigns is None or self._campaigns.can_go_on_after(slot.members, slot.joins)
        if avoids_dead_end and self._foresight is Foresight.BANS_AND_DEADLOCKS:
            avoids_dead_end = can_be_emptied(timeline, succession.holds, slot, self._options_of)
            self._refusals_left -= not avoids_dead_end
        self._met_dead_end |= not avoids_dead_end
        return avoids_dead_end

    def note(self, slot: Slot) -> None:
        if self._campaigns is not None:
            self._timeline.do(partial(self._campaigns.book, slot.members))

    def _options_of(self, operation: int) -> Sequence[int]:
        if self._given and self._given[operation] != NONE:
            return (self._given[operation],)
        options, lines = self._shop.options_of(operation), self._shop.lines
        return (lines and [each for each in options if lines.is_shared(operation, each)]) or options

    def _place(self, heads: Heads, is_forced: bool = False) -> bool:
        timeline, judge = self._timeline, self if self._shop.has_obstacles else None
        if len(heads) == 1:
            block = self._routes.block(heads[0])
            return place_block(timeline, block, self._given, self._changeover_weight, judge, is_forced)
        slot = timeline.slot([self._given[head] for head in heads], max(map(timeline.ready, heads)))
        if not is_forced and not self.accepts(slot):
            return False
        timeline.place(slot)
        self.note(slot)
        return True

    def _swap(self, heads: Heads) -> Heads:
        if not self._shop.has_holds:
            return []
        alone = {each: unit for each, unit in self._blocked.items() if self._routes.is_alone(each)}
        partners = swap_partners(self._timeline, heads, alone, self._options_of) if heads[0] in alone else []
        slots = swap(self._timeline, partners) if len(partners) > 1 else []
        if not slots:
            return []
        for slot in slots:
            self.note(slot)
        units = [self._blocked[self._shop.operation[slot.members[0]]] for slot in slots]
        return self._wake_after([head for unit in units for head in self._withdraw(unit)])

    def _wake_after(self, heads: Heads) -> Heads:
        """Wake the work that waits for the machines that these heads have taken or freed."""
        shop, timeline = self._shop, self._timeline
        machines = [NONE]
        for operation in (each for head in heads for each in self._routes.block(head)):
            if (option := timeline.option[operation]) != NONE:
                machines += [shop.machine[option], *self._held_for.pop(operation, ())]
                if shop.has_skips:
                    for skipped in shop.instance.skips_of(option):
                        machines += self._held_for.pop(skipped, ())
        for machine in machines:
            self._woken |= self._watching.pop(machine, {})
            if machine != NONE and shop.has_holds and timeline.succession:
                self._changed[machine] = None
                self._note_holds(
                    machine, [*timeline.succession.holds.awaited(machine, timeline.last[machine])]
                )
        if len(heads) == 1 and self._waiting:
            self._woken[self._kind(heads)] = None
        return heads

    def _note_holds(self, machine: int, awaited: Sequence[tuple[int, bool]]) -> None:
        for operation, _ in awaited:
            self._held_for[operation].append(machine)

    def _wait(self, heads: Heads) -> None:
        shop, kind = self._shop, self._kind(heads)
        heapq.heappush(self._waiting.setdefault(kind, []), (self._rank[heads[0]], heads))
        self._blocked |= dict.fromkeys(heads, heads)
        options = (option for each in self._routes.block(heads[0]) for option in shop.options_of(each))
        machines = {shop.machine[option] for option in options}
        # A pinned operation's hold, and the look-ahead, can change with work on any machine.
        is_anywhere = self._met_dead_end or any(map(self._timeline.has_pins_ahead, machines))
        for machine in (NONE,) if is_anywhere else machines:
            self._watching[machine][kind] = None

    def _withdraw(self, heads: Heads) -> Heads:
        kind = self._kind(heads)
        self._waiting[kind].remove((self._rank[heads[0]], heads))
        heapq.heapify(self._waiting[kind])
        return self._stop_waiting(kind, heads)

    def _stop_waiting(self, kind: Hashable, heads: Heads) -> Heads:
        if not self._waiting[kind]:
            del self._waiting[kind]
        for head in heads:
            del self._blocked[head]
        return heads

    def _kind(self, heads: Heads) -> Hashable:
        """A key that is equal for unstarted orders that take the same families to the same machines."""
        shop, head = self._shop, heads[0]
        job = shop.job[head]
        if self._given or shop.leaders[head] or head in shop.queued or head in shop.awaited_by_machines:
            return head
        return head - shop.first_operation[job], shop.routing_number(job)
