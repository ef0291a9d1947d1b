"""Where the operations with a pinned start go."""

from itertools import chain
from typing import NamedTuple

import numpy as np

from core.model.arrays import Ints
from core.solvers.instance import NEVER, NONE
from core.solvers.placing.shop import Members, Shop


class Reserved(NamedTuple):
    start: int
    end: int
    members: Members


def reserve_pins(shop: Shop, wanted_options: Ints | None) -> list[list[Reserved]]:
    """The pinned work of each machine, latest first. Equal starts on a batch machine form one batch."""
    by_machine: list[list[Reserved]] = [[] for _ in shop.clock]
    chosen = shop.instance.options.chosen
    by_person: dict[int, list[Reserved]] = {}
    pinned = np.flatnonzero(shop.instance.operations.pinned_start != NEVER).tolist()
    picked = [NONE] * len(shop.job)
    for operation in sorted(pinned, key=lambda each: len(shop.options_of(each))):
        start, options = shop.pinned_start[operation], shop.options_of(operation)
        wanted = NONE if wanted_options is None else wanted_options[operation]
        choices = []
        for option in options:
            candidate, pins = _reserved(shop, [option], start), by_machine[shop.machine[option]]
            is_off = shop.option_clock[option].start_of(shop.option_clock[option].worked_by(start)) != start
            on_machine = () if shop.unlimited[shop.machine[option]] else pins
            rivals = chain(on_machine, by_person.get(chosen[option], ()))
            is_taken = len(options) > 1 and any(_clash(shop, candidate, other) for other in rivals)
            is_off_line = shop.lines is not None and not shop.lines.allows(operation, option, (), picked)
            choices.append((is_off, is_off_line, is_taken, option != wanted, candidate.end, option))
        option = picked[operation] = min(choices)[-1]
        pins, members = by_machine[shop.machine[option]], [option]
        if shop.batch_capacity[shop.machine[option]] != NONE:
            members += [each for pin in pins if pin.start == start for each in pin.members]
            pins[:] = [pin for pin in pins if pin.start != start]
        pins.append(_reserved(shop, members, start))
        if chosen[option] != NONE:
            by_person.setdefault(chosen[option], []).append(pins[-1])
    return [sorted(pins, key=lambda pin: pin.start, reverse=True) for pins in by_machine]


def _reserved(shop: Shop, members: Members, start: int) -> Reserved:
    clock, duration = shop.option_clock[members[0]], max(shop.duration[each] for each in members)
    return Reserved(start, clock.end_of(clock.worked_by(start) + duration), members)


def _clash(shop: Shop, one: Reserved, other: Reserved) -> bool:
    is_one_batch = one.start == other.start and shop.can_share([*one.members, *other.members])
    return one.start < other.end and other.start < one.end and not is_one_batch
