"""The earliest times for a piece of work and its changeover, by the calendars and the resources."""

from core.solvers.kernel import inlined, inner
from core.solvers.search.general.decoding.calendars import start_of, stretch_after, stretch_at, worked_by
from core.solvers.search.general.decoding.resources import hold_needs, needs_free_from
from core.solvers.search.general.records import (
    Machine,
    Option,
    Plan,
    Shop,
)


@inner
def first_span(
    shop: Shop,
    plan: Plan,
    option: Option,
    needs: tuple[int, int],
    begun: int,
    duration: int,
    is_unbroken: bool,
) -> tuple[int, int, int]:
    """The work's first begin in working time, its start and its end. Moves `option.stretch` to the start."""
    stretches = shop.stretches
    while True:
        first = stretch_at(shop, option.stretch, begun)
        while is_unbroken and begun + duration > stretches[first].worked_end:
            first += 1
            begun = stretches[first].worked_begin
        option.stretch = last = first
        while begun + duration > stretches[last].worked_end:
            last += 1
        start, end = begun + stretches[first].offset, begun + duration + stretches[last].offset
        free = needs_free_from(shop, plan, needs, first, start, end)
        if free == start:
            return begun, start, end
        begun = worked_by(shop, first, free)


@inlined
def first_changeover(shop: Shop, plan: Plan, machine: Machine, free: int, changeover: int) -> tuple[int, int]:
    setting = shop.options[machine.setting]
    needs, begun = (setting.first_need, setting.last_need), worked_by(shop, setting.stretch, free)
    _, begin, end = first_span(
        shop, plan, setting, needs, begun, changeover, machine.unbroken_changeover != 0
    )
    return begin, end


@inlined
def unbroken_since(shop: Shop, machine: Machine, moment: int) -> int:
    machine.stretch = stretch_after(shop, machine.stretch, moment)
    return shop.stretches[machine.stretch].worked_begin + shop.stretches[machine.stretch].offset


@inlined
def settle_changeover(
    shop: Shop, plan: Plan, operation: int, begin: int, end: int, changeover: int
) -> tuple[int, int]:
    """The changeover's final begin and end, with its setters booked.

    A setter comes as early as can be, to be free for later work. Without one, it ends at the start.
    """
    machine, start = shop.machines[plan.steps[operation].machine], plan.times[operation].start
    setting = shop.options[machine.setting]
    if not changeover:
        return start, start
    if not machine.has_setter:
        return start_of(shop, setting.stretch, worked_by(shop, setting.stretch, start) - changeover), start
    hold_needs(shop, plan, (setting.first_need, setting.last_need), setting.stretch, begin, end, operation)
    return begin, end
