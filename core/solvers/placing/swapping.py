"""Orders that each wait for a machine that another of them holds, and so must all move at one instant."""

from collections.abc import Callable, Mapping, Sequence

from core.solvers.placing.shop import Members
from core.solvers.placing.slot import Slot
from core.solvers.placing.timeline import Timeline

MOST_TRIES = 12  # Each finds a later instant, at which one more of the machines or people is there.


def swap_partners(
    timeline: Timeline,
    first: list[int],
    waiting: Mapping[int, list[int]],
    options_of: Callable[[int], Sequence[int]],
) -> list[Members]:
    """The options for `first`, and for all the work that must swap machines with it.

    `waiting` maps each ready operation to its batch. The list is empty unless all partners are ready.
    """
    shop, succession = timeline.shop, timeline.succession
    assert succession is not None
    partners: dict[int, Members] = {}  # By machine.
    pending = [first]
    for operations in pending:  # The list grows while it is read.
        for members in zip(*map(options_of, operations), strict=False):
            machine = shop.machine[members[0]]
            awaited = succession.holds.still_awaited(machine, timeline.last[machine])
            is_full = bool(awaited) and all(each in waiting for each in awaited)
            if is_full and machine not in partners and all(map(timeline.keeps_its_line, members)):
                partners[machine] = members
                break
        else:
            return []
        for each in awaited:
            if waiting[each] not in pending:
                pending.append(waiting[each])
    return list(partners.values())


def swap(timeline: Timeline, partners: list[Members]) -> list[Slot]:
    """Place all partners at one instant, or none. A changeover or a tank among them makes it impossible."""
    shop, succession = timeline.shop, timeline.succession
    assert succession is not None
    machines = [shop.machine[members[0]] for members in partners]
    befores = [timeline.last[machine] for machine in machines]
    firsts = [shop.operation[members[0]] for members in partners]
    setup_from = [timeline.setup_from[first] for first in firsts]
    for _ in range(MOST_TRIES):
        timeline.begin_trial()
        slots = []
        for members in partners:
            slots.append(
                timeline.slot(members, max(timeline.ready(shop.operation[each]) for each in members))
            )
            timeline.place(slots[-1])
        releases = list(map(succession.holds.release, machines, befores, partners))
        is_legal = not any(slot.is_forbidden or slot.pins_passed for slot in slots)
        fits = all(slot.times.setup_start >= release for slot, release in zip(slots, releases, strict=True))
        timeline.end_trial(keep=is_legal and fits)
        if is_legal and fits:
            return slots
        for first, release in zip(firsts, releases, strict=True):
            timeline.setup_from[first] = max(timeline.setup_from[first], release)
    for first, moment in zip(firsts, setup_from, strict=True):
        timeline.setup_from[first] = moment
    return []
