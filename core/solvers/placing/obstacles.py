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
    """Places work as `place_block` does. In a shop with none of those rules it never refuses."""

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
        # Of those that meet the same obstacles, only the first by rank asks again.
        self._waiting: dict[Hashable, list[tuple[float, Heads]]] = {}
        self._watching: dict[int, dict[Hashable, None]] = defaultdict(dict)  # By machine; NONE for any.
        self._blocked: dict[int, Heads] = {}  # By operation, all that waits.
        self._held_for: dict[int, list[int]] = defaultdict(
            list
        )  # Machines, by the operation that they await.
        for machine in range(len(timeline.last)) if shop.has_holds else ():
            self._note_holds(machine, shop.awaited_at_first.get(machine, ()))
        self._woken: dict[Hashable, None] = {}
        self._changed: dict[int, None] = {}
        self._was_unwise = False

    @property
    def has_failed(self) -> bool:
        """Whether a caller that has another way to try should give this one up."""
        return self.has_broken_a_rule or self._refusals_left < 0

    def place(self, heads: Heads) -> Heads:
        """Gives all that it has placed: none if these must wait, and more if they swap machines."""
        if not self._shop.has_obstacles:
            self._place(heads, is_forced=True)
            return heads
        self._was_unwise = False
        if self._place(heads):
            return self._after(heads)
        self._wait(heads)
        return [] if self._foresight is Foresight.BANS_AND_DEADLOCKS else self._swap(heads)

    def woken(self) -> Heads:
        """Those that may ask again, since their machines have changed."""
        heads = []
        for kind in self._woken:
            if kind in self._waiting:
                heads += self._stop_waiting(kind, heapq.heappop(self._waiting[kind])[1])
        self._woken.clear()
        return heads

    def changed_machines(self) -> list[int]:
        """Since the last call. Some of them may no longer be held."""
        changed, self._changed = list(self._changed), {}
        return changed

    def break_deadlock(self) -> Heads:
        """For when nothing else can be placed. It places something, unless nothing waits."""
        firsts = [heads for _, heads in sorted(each[0] for each in self._waiting.values())]
        if not firsts:
            return []
        legal = next(filter(self._place, firsts), None)
        if legal is None and (swapped := next(filter(None, map(self._swap, firsts)), None)):
            return swapped
        if legal is None and self._foresight:  # It errs on the safe side.
            foresight, self._foresight = self._foresight, Foresight.NONE
            legal = next(filter(self._place, firsts), None)
            self._foresight = foresight
        if legal is None:
            self.has_broken_a_rule = True
            self._place(legal := firsts[0], is_forced=True)
        return self._after(self._withdraw(legal))

    def force(self, head: int) -> Heads:
        """Whatever is in its way."""
        if not (self._shop.has_obstacles and self._place([head])):
            self.has_broken_a_rule |= self._shop.has_obstacles
            self._place([head], is_forced=True)
        return self._after([head]) if self._shop.has_obstacles else [head]

    def accepts(self, slot: Slot) -> bool:
        timeline, succession = self._timeline, self._timeline.succession
        if slot.is_forbidden or slot.awaited or not all(map(timeline.keeps_its_line, slot.members)):
            return False
        if not self._foresight or succession is None:
            return True
        is_wise = self._campaigns is None or self._campaigns.can_go_on_after(slot.members, slot.joins)
        if is_wise and self._foresight is Foresight.BANS_AND_DEADLOCKS:
            is_wise = can_be_emptied(timeline, succession.holds, slot, self._options_of)
            self._refusals_left -= not is_wise
        self._was_unwise |= not is_wise
        return is_wise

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
        return self._after([head for unit in units for head in self._withdraw(unit)])

    def _after(self, heads: Heads) -> Heads:
        """Wakes what waits for the machines that these have taken or left."""
        shop, timeline = self._shop, self._timeline
        machines = [NONE]
        for operation in (each for head in heads for each in self._routes.block(head)):
            if (option := timeline.option[operation]) != NONE:
                machines += [shop.machine[option], *self._held_for.pop(operation, ())]
                for skipped in shop.instance.skips_of(option) if shop.has_skips else ():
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
        # What a pinned operation holds, and what lies ahead, can change with any machine.
        is_anywhere = self._was_unwise or any(map(self._timeline.has_pins_ahead, machines))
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
        """Equal for orders that have not begun, and take the same families to the same machines."""
        shop, head = self._shop, heads[0]
        job = shop.job[head]
        if self._given or shop.leaders[head] or head in shop.queued or head in shop.awaited_by_machines:
            return head
        return head - shop.first_operation[job], shop.routing_number(job)
