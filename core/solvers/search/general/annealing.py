"""The kernel: it anneals one window of the list at a steady temperature."""

import math

from core.solvers.kernel import inlined, inner, kernel
from core.solvers.kernel.memory import by_reference, copy_items
from core.solvers.kernel.mode import IS_CHECKED
from core.solvers.kernel.random import uniform
from core.solvers.search.general.decoding.decoder import decode, drop_decoded, keep_decoded
from core.solvers.search.general.decoding.screening import looks_promising
from core.solvers.search.general.invariants import check_invariants
from core.solvers.search.general.moves.edits import (
    apply_edits,
    changes_nothing,
    drag_along,
    forget_edits,
    keep_order,
    mark_skipped,
    take_option,
    undo_edits,
)
from core.solvers.search.general.moves.lines import keep_lines
from core.solvers.search.general.moves.mix import credit, draw_move, renew_shares
from core.solvers.search.general.moves.proposing import propose
from core.solvers.search.general.moves.sorting import sort_by_time
from core.solvers.search.general.moves.unblocking import unblock
from core.solvers.search.general.records import TOTALS, VIOLATION, Best, Plan, Shop
from core.solvers.search.general.seam import breach_at_seam, note_seam
from core.solvers.search.general.sensitivity import exit_delay, price_exits, trace_window

TOLERANCE = 1e-10


@kernel
def anneal(shop_arrays: Shop, plan_arrays: Plan, best_arrays: Best, moves: int) -> None:
    """Try that many moves, and leave the whole plan decoded."""
    shop, plan, best = by_reference(shop_arrays), by_reference(plan_arrays), by_reference(best_arrays)
    focus = plan.focus[0]
    parameters = plan.parameters[0]
    if focus.is_stale:
        _refresh(shop, plan)
        _decode_to_the_end(shop, plan, best, 0)
    if not moves:
        return
    if not focus.whole_routes:
        _widen_to_whole_bundles(shop, plan)
    price_exits(shop, plan)
    note_seam(shop, plan)
    focus.energy = _energy(shop, plan, plan.marks[focus.cut])
    if not focus.whole_routes:
        sort_by_time(shop, plan)
        _try(shop, plan, best, parameters.most_rise_by_sorting, math.inf)
    trace_window(shop, plan)
    traits = shop.traits[0]
    is_sequence_all = not (len(shop.stores) or len(plan.tools) or traits.has_ties or traits.simulates_fifo)
    effort_between_traces = parameters.effort_between_traces * (focus.high - focus.low)
    renew_shares(plan)
    for _ in range(moves):
        move, energy, effort, is_kept = draw_move(plan), focus.energy, focus.effort, False
        propose(shop, plan, move)
        focus.effort += parameters.move_effort + parameters.edit_effort * focus.edit_count
        if _complete_edits(shop, plan) and not (is_sequence_all and changes_nothing(plan)):
            apply_edits(shop, plan)
            most_rise = -math.log(1 - uniform(plan.random))
            if _is_deadlocked(shop, plan) or (
                focus.screens and not looks_promising(shop, plan, most_rise - parameters.screening_margin)
            ):
                undo_edits(shop, plan)
            else:
                is_kept = _try(shop, plan, best, most_rise, most_rise if focus.forecasts else math.inf)
        if is_kept and focus.effort - focus.traced_at > effort_between_traces:
            trace_window(shop, plan)
        credit(plan, move, focus.effort - effort, is_kept, focus.energy - energy)
        forget_edits(plan)
        if IS_CHECKED or focus.is_checking:
            check_invariants(shop, plan)
    if focus.cut < len(plan.marks) - 1:
        _decode_to_the_end(shop, plan, best, focus.low)


@inlined
def _complete_edits(shop: Shop, plan: Plan) -> bool:
    """Add the edits that the proposed ones call for. False if there is no move to try."""
    if not (plan.focus[0].edit_count and drag_along(shop, plan)):
        return False
    return not shop.traits[0].has_lines or keep_lines(shop, plan)


@inlined
def _is_deadlocked(shop: Shop, plan: Plan) -> bool:
    """Whether the trial list has a deadlock that cannot be mended. A plan with a breach may keep one."""
    if not shop.traits[0].has_blocking or unblock(shop, plan):
        return False
    return plan.saved_totals[plan.marks[plan.focus[0].cut] * TOTALS + VIOLATION] < shop.traits[0].breach


@inlined
def _refresh(shop: Shop, plan: Plan) -> None:
    plan.focus[0].is_stale = False
    for position in range(len(plan.order)):
        step = plan.steps[plan.order[position]]
        plan.trial[position], step.position = plan.order[position], position
        take_option(shop, plan, step)
    if shop.traits[0].has_skips:
        for job in range(len(shop.jobs)):
            mark_skipped(shop, plan, shop.jobs[job])


@inlined
def _widen_to_whole_bundles(shop: Shop, plan: Plan) -> None:
    """Widen the window so that no bundle lies partly outside it, and keep the cut beyond the window."""
    focus = plan.focus[0]
    while plan.kept[plan.order[focus.low]].is_inside:
        focus.low -= 1
    while focus.high < len(plan.order) and plan.kept[plan.order[focus.high]].is_inside:
        focus.high += 1
    while focus.cut * shop.traits[0].stride < focus.high:
        focus.cut += 1


@inner
def _decode_to_the_end(shop: Shop, plan: Plan, best: Best, changed_from: int) -> None:
    decode(shop, plan, changed_from, len(plan.marks) - 1, math.inf)
    keep_decoded(shop, plan, len(plan.marks) - 1)
    _keep_if_best(shop, plan, best)


@inner
def _try(shop: Shop, plan: Plan, best: Best, most_rise: float, most_foreseen: float) -> bool:
    """Keep the trial list if the energy rises by at most `most_rise`, else undo it. True if it is kept."""
    focus = plan.focus[0]
    is_decoded = decode(shop, plan, focus.changed_from, focus.cut, most_foreseen)
    focus.effort += focus.decoded_to - focus.decoded_from
    # If a bundle moved the cut, the two energies would count different operations.
    is_decoded &= focus.decoded_to == plan.saved_positions[plan.marks[focus.cut]]
    energy = _energy(shop, plan, plan.marks[focus.cut] ^ 1) if is_decoded else math.inf
    if focus.is_checking and is_decoded:
        decode(shop, plan, 0, focus.cut, math.inf)
        focus.mismatches += _differs(energy, _energy(shop, plan, plan.marks[focus.cut] ^ 1))
    if energy - focus.energy > most_rise:
        drop_decoded(plan)
        undo_edits(shop, plan)
        return False
    focus.energy = energy
    focus.effort += focus.decoded_to - focus.decoded_from
    keep_order(plan)
    keep_decoded(shop, plan, focus.cut)
    if focus.cut == len(plan.marks) - 1:
        _keep_if_best(shop, plan, best)
    return True


@inner
def _energy(shop: Shop, plan: Plan, row: int) -> float:
    """The energy of the state in that row, with the price of delaying the work beyond the cut."""
    energy = 0.0
    for total in range(TOTALS):
        energy += plan.weights[total] * plan.saved_totals[row * TOTALS + total]
    for index in range(plan.focus[0].exit_count):
        exit_ = plan.exits[index]
        _, delay = exit_delay(shop, plan, exit_, row)
        energy += exit_.rate * (delay + plan.parameters[0].exit_caution * abs(delay))
        energy += exit_.slack_rate * max(0.0, delay - exit_.slack)
    if shop.traits[0].has_bans or shop.traits[0].has_blocking:
        energy += plan.weights[VIOLATION] * breach_at_seam(shop, plan, row)
    return energy


@inlined
def _differs(one: float, other: float) -> bool:
    return abs(one - other) > TOLERANCE * abs(one)


@inlined
def _cost(shop: Shop, plan: Plan, index: int) -> float:
    """The violation at index 0, and then the value of each level."""
    if not index:
        return plan.totals[VIOLATION]
    value = 0.0
    for measure in range(VIOLATION):
        value += shop.levels[index - 1, measure] * plan.totals[measure]
    return value


@inner
def _keep_if_best(shop: Shop, plan: Plan, best: Best) -> None:
    index = 0
    while index < len(best.cost) and not _differs(_cost(shop, plan, index), best.cost[index]):
        index += 1
    if index == len(best.cost) or _cost(shop, plan, index) > best.cost[index]:
        return
    for index in range(len(best.cost)):
        best.cost[index] = _cost(shop, plan, index)
    copy_items(plan.totals, 0, best.totals, 0, TOTALS)
    for operation in range(len(best.order)):
        step = plan.steps[operation]
        best.order[operation], best.option[operation] = plan.order[operation], step.option
        best.hold[operation], best.joins[operation] = step.hold, step.joins
