"""The earliest and latest times for one operation or batch, and its changeover. All placing rests on it."""

from typing import NamedTuple

from core.solvers.instance import NEVER
from core.solvers.placing.resource_load import ResourceLoads
from core.solvers.placing.shop import Members, Needs, Shop
from core.solvers.placing.working_clock import WorkingClock

# Work that finds its people busy this many times skips to where the last such search ended. It may miss a
# gap, but thousands of orders that wait for one person do not each walk through the whole plan.
MOST_SPELLS_TRIED = 64


class Times(NamedTuple):
    end: int
    start: int
    setup_start: int
    setup_end: int


def fit(
    shop: Shop,
    members: Members,
    earliest: int,
    changeover: int = 0,
    free: int = 0,
    loads: ResourceLoads | None = None,
    setup_at: int = NEVER,
) -> Times:
    """The earliest times with a start from `earliest` on, and a changeover from `free` on.

    Without `loads`, other work's use of resources is ignored. `setup_at` is the preferred time for a setter.
    """
    option = members[0]
    machine, duration, clock = shop.machine[option], shop.duration[option], shop.option_clock[option]
    may_pause = shop.pausable[shop.operation[option]]
    for other in members[1:]:
        duration, may_pause = (
            max(duration, shop.duration[other]),
            may_pause and shop.pausable[shop.operation[other]],
        )
    needs = shop.needs_of(members) if loads else ()
    if not changeover:
        start, end = _first_span(clock, max(earliest, free), duration, may_pause, needs, loads)
        return Times(end, start, start, start)
    while True:
        setup_start, setup_end = _first_changeover(shop, machine, changeover, free, loads)
        start, end = _first_span(clock, max(earliest, setup_end), duration, may_pause, needs, loads)
        if (
            shop.changeover_pausable[machine]
            or (begin := shop.clock[machine].stretch_begin(start)) <= setup_start
        ):
            break
        free = begin
    return Times(
        end, start, *changeover_before(shop, machine, changeover, setup_start, start, loads, setup_at)
    )


def changeover_before(
    shop: Shop,
    machine: int,
    changeover: int,
    free: int,
    start: int,
    loads: ResourceLoads | None,
    setup_at: int = NEVER,
) -> tuple[int, int]:
    """The begin and end of a changeover before `start`: as late as can be, or else when a setter is free."""
    if not changeover:
        return start, start
    clock = shop.changeover_clock[machine]
    latest = clock.start_of(max(0, clock.worked_by(start) - changeover))
    if not shop.has_setter[machine]:
        return latest, start
    if not shop.changeover_pausable[machine]:
        free = max(free, shop.clock[machine].stretch_begin(start))
    for begin in (setup_at, latest, free):
        if (
            free <= begin <= start
            and (span := _first_changeover(shop, machine, changeover, begin, loads))[1] <= start
        ):
            return span
    return latest, start


def is_in_time(shop: Shop, members: Members, start: int, changeover: int, free: int) -> bool:
    """Whether work pinned to `start` is not delayed by a changeover that can begin only at `free`."""
    return fit(shop, members, start, changeover, free).start <= max(start, fit(shop, members, start).start)


def start_to_end_after(shop: Shop, option: int, duration: int, moment: int, tail: int = 0) -> int:
    """The earliest start with which work ends no sooner than `moment`, and has `tail` left to do then."""
    clock = shop.option_clock[option]
    worked = max(clock.worked_by(moment) + tail, clock.worked_by(max(0, moment - 1)) + 1)
    return clock.start_of(max(0, worked - duration))


def latest_span(
    clock: WorkingClock,
    earliest: int,
    end_by: int,
    duration: int,
    may_pause: bool,
    needs: Needs,
    loads: ResourceLoads,
) -> tuple[int, int] | None:
    """The latest start and end of that much work between `earliest` and `end_by`, or None."""
    while (worked := clock.worked_by(end_by) - duration) >= clock.worked_by(earliest):
        start, end = clock.start_of(worked), clock.end_of(worked + duration)
        if not may_pause and end - start != duration:
            end_by = clock.stretch_begin(end - 1)
        elif (end_by := loads.free_until(needs, clock, start, end)) == end:
            return start, end
    return None


def _first_changeover(
    shop: Shop, machine: int, changeover: int, free: int, loads: ResourceLoads | None
) -> tuple[int, int]:
    clock, may_pause = shop.changeover_clock[machine], shop.changeover_pausable[machine]
    return _first_span(clock, free, changeover, may_pause, shop.setters[machine], loads)


def _first_span(
    clock: WorkingClock,
    earliest: int,
    duration: int,
    may_pause: bool,
    needs: Needs,
    loads: ResourceLoads | None,
) -> tuple[int, int]:
    tries = 0
    while True:
        worked = clock.worked_by(earliest)
        if not may_pause:
            worked = clock.unbroken_from(worked, duration)
        start, end = clock.start_of(worked), clock.end_of(worked + duration)
        if not (needs and loads):
            return start, end
        if (earliest := loads.free_from(needs, clock, start, end)) == start:
            if tries >= MOST_SPELLS_TRIED:
                loads.found_after_long_search[tuple(needs), clock, duration.bit_length()] = start
            return start, end
        if (tries := tries + 1) == MOST_SPELLS_TRIED:
            alike = tuple(needs), clock, duration.bit_length()
            earliest = max(earliest, loads.found_after_long_search.get(alike, 0))
