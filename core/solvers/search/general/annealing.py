"""Anneals one window of the list at a steady temperature."""

import math

from core.solvers.instance import NONE
from core.solvers.kernel import inlined, inner, kernel, signed
from core.solvers.kernel.random import uniform
from core.solvers.search.general.decoding import decode
from core.solvers.search.general.edits import (
    apply_edits,
    drag_along,
    forget_edits,
    keep_edits,
    link_machines,
    mark_skipped,
    take_option,
    undo_edits,
)
from core.solvers.search.general.energy import differs, level_value, measure_energy, price_delays
from core.solvers.search.general.moves import propose
from core.solvers.search.general.records import SKIPPED, VIOLATION, Best, Plan, Shop, Thermostat


@kernel
def anneal(shop: Shop, plan: Plan, heat: Thermostat, best: Best, moves: int, priced_until: int) -> None:
    """The caller may have changed the order, the options, the holds and the focus."""
    focus = plan.focus[0]
    _refresh(shop, plan)
    _decode_and_keep(shop, plan, best, 0, len(plan.order))
    price_delays(shop, plan, heat.prices, priced_until)
    _decode_and_keep(shop, plan, best, focus.cut, focus.cut)
    measure_energy(shop, plan, heat.prices, heat.energy)
    for _ in range(moves):
        propose(shop, plan)
        if focus.edit_count and drag_along(shop, plan):
            _try_edits(shop, plan, heat, best)
        forget_edits(plan)
    _decode_and_keep(shop, plan, best, focus.low, len(plan.order))  # Rejected trials have left their starts.


@inlined
def _refresh(shop: Shop, plan: Plan) -> None:
    focus = plan.focus[0]
    for step in plan.steps[:-1]:
        take_option(shop, step)
    if shop.traits[0].has_skips:
        for job in shop.jobs:
            mark_skipped(shop, plan, job)
    for machine, track in enumerate(plan.tracks):
        track.last_outside = NONE
        plan.lines[1, machine].row, plan.lines[1, machine].stretch = track.first_row, track.first_stretch
    for position, operation in enumerate(plan.order):
        step = plan.steps[operation]
        plan.trial[position], step.position = operation, position
        if position < focus.low and not step.flags & SKIPPED:
            plan.tracks[step.machine].last_outside = operation
    link_machines(plan)


@inlined
def _try_edits(shop: Shop, plan: Plan, heat: Thermostat, best: Best) -> None:
    focus = plan.focus[0]
    apply_edits(shop, plan)
    decode(shop, plan, focus.changed_from, focus.cut, False)
    measure_energy(shop, plan, heat.prices, heat.trial_energy)
    if focus.is_checking:
        _compare_with_fresh(shop, plan, heat)
    if not _accepts(plan, heat):
        undo_edits(shop, plan)
        return
    keep_edits(plan)
    _decode_and_keep(shop, plan, best, focus.changed_from, focus.cut)
    for level in range(len(heat.energy)):
        heat.energy[level] = heat.trial_energy[level]


@inlined
def _accepts(plan: Plan, heat: Thermostat) -> bool:
    """The first level that changes decides, at its own temperature."""
    for level in range(len(heat.energy)):
        if differs(heat.trial_energy[level], heat.energy[level]):
            rise = heat.trial_energy[level] - heat.energy[level]
            return rise < -heat.temperature[level] * math.log(1 - uniform(plan.random))
    return True


@inlined
def _compare_with_fresh(shop: Shop, plan: Plan, heat: Thermostat) -> None:
    incremental = heat.trial_energy.sum()
    decode(shop, plan, signed(0), plan.focus[0].cut, False)
    measure_energy(shop, plan, heat.prices, heat.trial_energy)
    plan.focus[0].mismatches += differs(incremental, heat.trial_energy.sum())


@inner
def _decode_and_keep(shop: Shop, plan: Plan, best: Best, changed_from: int, until: int) -> None:
    decode(shop, plan, changed_from, until, True)
    if not shop.traits[0].is_incremental:
        for step in plan.steps:
            step.kept_end = step.end
    if until == len(plan.order) and _beats(shop, plan, best):
        best.cost[0] = plan.totals[0, VIOLATION]
        for level in range(len(shop.levels)):
            best.cost[level + 1] = level_value(shop, plan, level)
        for operation, step in enumerate(plan.steps[:-1]):
            best.option[operation] = NONE if step.flags & SKIPPED else step.option
            best.end[operation] = step.end


@inlined
def _beats(shop: Shop, plan: Plan, best: Best) -> bool:
    for index in range(len(best.cost)):
        value = level_value(shop, plan, index - 1) if index else plan.totals[0, VIOLATION]
        if differs(best.cost[index], value):
            return value < best.cost[index]
    return False
