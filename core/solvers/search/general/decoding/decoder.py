"""Gives the trial list its times, from the checkpoint before the first change to the cut."""

import math

from core.solvers.instance import CHANGEOVER_TIME, NONE, PACKAGE_SPREAD
from core.solvers.kernel import inlined, inner
from core.solvers.kernel.memory import copy_items
from core.solvers.search.general.decoding.blocking import awaits_later_entry
from core.solvers.search.general.decoding.bundles import place_bundle
from core.solvers.search.general.decoding.checkpoints import mark_before, restore_state, save_state
from core.solvers.search.general.decoding.fifo import decode_in_time_order
from core.solvers.search.general.decoding.idling import postpone_openings
from core.solvers.search.general.decoding.placing import place_fully, place_plain
from core.solvers.search.general.decoding.screening import unhindered
from core.solvers.search.general.decoding.totals import count_job_if_complete, package_spread
from core.solvers.search.general.forecast import foreseen_rise, rise_in_totals
from core.solvers.search.general.records import (
    BATCHED,
    BLOCKABLE,
    FINAL,
    SKIPPED,
    TIES,
    VIOLATION,
    WORK,
    Plan,
    Shop,
)


@inner
def decode(shop: Shop, plan: Plan, changed_from: int, cut: int, most_rise: float) -> bool:
    """Time the trial list. False if it gave up, foreseeing a rise in energy of more than `most_rise`."""
    focus, traits = plan.focus[0], shop.traits[0]
    mark = mark_before(shop, plan, changed_from)
    restore_state(shop, plan, plan.marks[mark])
    position = judged = focus.decoded_from = plan.saved_positions[plan.marks[mark]]
    focus.first_mark, linear, sharpest = mark, 0.0, 0.0
    while mark < cut:
        mark += 1
        if traits.is_incremental:
            position = _place_until(shop, plan, position, min(mark * traits.stride, len(plan.trial)))
        else:
            position = _place_all(shop, plan)
        focus.decoded_to, row = position, plan.marks[mark]
        if most_rise < math.inf and position >= focus.relinked_to and position == plan.saved_positions[row]:
            more, sharp, has_moved = foreseen_rise(plan, judged, position)
            if judged == focus.decoded_from and focus.keeps_options and not has_moved:
                return False
            judged, linear, sharpest = position, linear + more, max(sharpest, sharp)
            rise = linear + rise_in_totals(plan, row)
            if max(rise, min(rise, 0.0) + sharpest) > most_rise:
                return False
        if traits.has_packages and mark == cut:
            plan.totals[PACKAGE_SPREAD] = package_spread(shop, plan)
        save_state(shop, plan, row ^ 1)
        plan.saved_positions[row ^ 1] = position
    return True


@inner
def _place_until(shop: Shop, plan: Plan, position: int, end: int) -> int:
    """Place the list up to `end`, or to the end of a bundle that lies across it. Returns that position."""
    changeovers = work = 0
    while position < end:
        operation = plan.trial[position]
        step = plan.steps[operation]
        if step.flags <= FINAL:
            changeovers += place_plain(shop, plan, operation)
            work += step.duration
        elif step.flags & (BATCHED | TIES) or (
            step.flags & BLOCKABLE and awaits_later_entry(shop, plan, operation)
        ):
            position = place_bundle(shop, plan, position)
            continue
        else:
            place_fully(shop, plan, (operation,))
        if step.flags & FINAL:
            count_job_if_complete(shop, plan, step, plan.times[operation])
        position += 1
    plan.totals[CHANGEOVER_TIME] += changeovers
    plan.totals[WORK] += work
    return position


@inner
def _place_all(shop: Shop, plan: Plan) -> int:
    traits, idle = shop.traits[0], 0
    for machine in range(len(shop.machines)):
        plan.times[traits.operations + machine].end = 0
    for _ in range(traits.passes):
        restore_state(shop, plan, plan.marks[0])
        if traits.simulates_fifo:
            decode_in_time_order(shop, plan)
        else:
            _place_until(shop, plan, 0, traits.operations)
        idle, has_postponed = postpone_openings(shop, plan)
        if not has_postponed:
            break
    plan.totals[VIOLATION] += idle
    return traits.operations


@inner
def keep_decoded(shop: Shop, plan: Plan, cut: int) -> None:
    """Make the trial's times and checkpoints the current ones, and link each machine's work in a ring."""
    focus, steps, lasts, count = plan.focus[0], plan.steps, plan.lasts, shop.traits[0].operations
    for mark in range(focus.first_mark + 1, cut + 1):
        plan.marks[mark] ^= 1
    copy_items(plan.saved_lasts, plan.marks[focus.first_mark] * len(lasts), lasts, 0, len(lasts))
    for position in range(focus.decoded_from, focus.decoded_to):
        operation = plan.trial[position]
        step = steps[operation]
        copy_items(plan.times, operation, plan.kept, operation, 1)
        if not step.flags & SKIPPED:
            step.before = lasts[step.machine]
            steps[step.before].behind = lasts[step.machine] = operation
        if focus.screens:
            times = plan.times[operation]
            step.edit, step.opens_batch = NONE, times.end != plan.times[step.before].end
            step.unhindered, step.changeover = unhindered(shop, plan, step, step.before, times.stretch)
    for machine in range(len(lasts)):
        steps[lasts[machine]].behind = count + machine


@inlined
def drop_decoded(plan: Plan) -> None:
    for position in range(plan.focus[0].decoded_from, plan.focus[0].decoded_to):
        copy_items(plan.kept, plan.trial[position], plan.times, plan.trial[position], 1)
