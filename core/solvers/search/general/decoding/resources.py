"""How much of a pool of resources is held over time. Work may go into any gap that is still remembered.

A pool's resources share one number, each with a spare high bit, so one subtraction tests them all.
Its entries say what is held from each time on, and which operation let go then. The last is at NEVER.
"""

from core.solvers.kernel import inlined, inner
from core.solvers.kernel.memory import copy_items
from core.solvers.search.general.records import (
    Need,
    Plan,
    Shop,
    Store,
)


@inlined
def _entry_at(plan: Plan, store: Store, size: int, moment: int) -> int:
    entries, at = plan.entries, min(store.cursor, store.first + size - 2)
    while entries[at].time > moment:
        at -= 1
    while entries[at + 1].time <= moment:
        at += 1
    store.cursor = at
    return at


@inlined
def _free_from(shop: Shop, plan: Plan, need: Need, begin: int, until: int, latest: int) -> int:
    """`begin` if the units are free until `until`; else when to try next. `latest` is the next break."""
    store, entries, supplies = shop.stores[need.store], plan.entries, shop.supplies
    if begin < entries[store.first].time:
        return entries[store.first].time
    at, supply = _entry_at(plan, store, plan.sizes[need.store], begin), store.supply
    while supplies[supply].time > begin:
        supply -= 1
    while supplies[supply + 1].time <= begin:
        supply += 1
    store.supply, free, length = supply, begin, until - begin
    while True:
        change = min(entries[at + 1].time, supplies[supply + 1].time)
        if (supplies[supply].amount - entries[at].amount - need.units) & store.guard != store.guard:
            free, plan.focus[0].blocker = change, entries[at + 1].owner
            until = free + length if free + length <= latest else until
        if change >= until:
            return min(free, until) if store.is_staffed else free
        at += entries[at + 1].time == change
        supply += supplies[supply + 1].time == change


@inlined
def _spell(shop: Shop, need: Need, stretch: int, start: int, end: int) -> tuple[int, int]:
    """When the need is held within that stretch. A staffed resource is held in working time only."""
    if not shop.stores[need.store].is_staffed:
        return start, end
    within = shop.stretches[stretch]
    return max(start, within.worked_begin + within.offset), min(end, within.end)


@inlined
def needs_free_from(shop: Shop, plan: Plan, needs: tuple[int, int], first: int, start: int, end: int) -> int:
    """`start` if the needs are free from then to `end`; else when to try next.

    `first` is the stretch in which the work begins.
    """
    for index in range(needs[0], needs[1]):
        need, stretch, until = shop.needs[index], first, start
        while until < end:
            begin, until = _spell(shop, need, stretch, start, end)
            free = _free_from(shop, plan, need, begin, until, shop.stretches[first].end)
            if free > begin:
                return free
            stretch += 1
    return start


@inner
def hold_needs(
    shop: Shop, plan: Plan, needs: tuple[int, int], first: int, start: int, end: int, owner: int
) -> None:
    for index in range(needs[0], needs[1]):
        need, stretch, until = shop.needs[index], first, start
        while until < end:
            begin, until = _spell(shop, need, stretch, start, end)
            _hold(shop, plan, need, begin, until, owner)
            stretch += 1


@inlined
def _hold(shop: Shop, plan: Plan, need: Need, begin: int, until: int, owner: int) -> None:
    store, entries, size = shop.stores[need.store], plan.entries, plan.sizes[need.store]
    if size + 2 > store.room:  # The oldest entries are forgotten, so no work can go there.
        size -= store.room // 4
        copy_items(entries, store.first + store.room // 4, entries, store.first, size)
    begin, last = max(begin, entries[store.first].time), store.first + size
    if begin < until:
        first = at = _entry_at(plan, store, size, begin)
        if entries[at].time < begin:
            copy_items(entries, at, entries, at + 1, last - at)
            first, at, last = at + 1, at + 1, last + 1
            entries[at].time = begin
        while entries[at].time < until:
            entries[at].amount += need.units
            at += 1
        if entries[at].time > until:
            copy_items(entries, at, entries, at + 1, last - at)
            last += 1
            entries[at].time, entries[at].amount = until, entries[at - 1].amount - need.units
        entries[at].owner = owner
        if first > store.first and entries[first].amount == entries[first - 1].amount:
            last -= 1
            copy_items(entries, first + 1, entries, first, last - first)
    plan.sizes[need.store] = last - store.first
