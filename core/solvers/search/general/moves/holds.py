"""Moves that start work later than it could: for goals that gain by it, batches and a calm replan."""

from core.solvers.instance import NEVER, NONE
from core.solvers.kernel import inlined, inner
from core.solvers.kernel.random import below, up_to
from core.solvers.search.general.decoding.calendars import start_of, worked_by
from core.solvers.search.general.decoding.totals import latest_final
from core.solvers.search.general.moves.edits import add_edit, is_movable
from core.solvers.search.general.moves.slots import changeover_to, either_way, option_on
from core.solvers.search.general.records import (
    SKIPPED,
    Job,
    Plan,
    Shop,
)

RELEASE, NUDGE, ON_TIME, ABUT, WITH_PACKAGE = range(5)


@inner
def change_holds(shop: Shop, plan: Plan, operation: int) -> None:
    steps, traits, random = plan.steps, shop.traits[0], plan.random
    job, kind = shop.jobs[steps[operation].job], below(random, WITH_PACKAGE + 1)
    if kind == RELEASE:
        _release_run(plan, operation)
        return
    if traits.has_previous and (not traits.gains_by_delay or below(random, 2)):
        _put_back(shop, plan, operation)
        return
    if traits.counts_time_in_shop and below(random, 4):
        _hold_route(shop, plan, operation, kind)
        return
    if traits.gains_by_delay:
        operation = _last_performed(shop, plan, job)
    step, end = steps[operation], plan.kept[operation].end
    if not is_movable(plan, operation) or step.flags & SKIPPED:
        return
    behind, nudge = steps[step.behind], either_way(plan, min(8 * traits.mean_duration, 1 << 30))
    if kind == ON_TIME and job.due != NEVER:
        _end_at(shop, plan, operation, job.due)
    elif kind == ABUT and behind.position >= 0:
        changeover = changeover_to(shop, step.row, step.repeat, behind, behind.setup)
        _end_at(shop, plan, operation, plan.kept[step.behind].start - changeover)
    elif kind == WITH_PACKAGE and traits.has_packages and job.package != NONE:
        end += below(random, 2) * nudge
        for member in range(len(shop.jobs)):
            if shop.jobs[member].package == job.package:
                _end_at(shop, plan, _last_performed(shop, plan, shop.jobs[member]), end)
    else:
        _end_at(shop, plan, operation, end + nudge)
        if below(random, 2):
            _release_run(plan, step.behind)


@inlined
def release_holds(plan: Plan) -> None:
    for index in range(plan.focus[0].edit_count):
        plan.edits[index].hold = 0


@inner
def _last_performed(shop: Shop, plan: Plan, job: Job) -> int:
    operation = latest_final(shop, plan, job)
    while plan.steps[operation].flags & SKIPPED:
        operation = plan.kept[operation].cause
    return operation


@inlined
def _hold(plan: Plan, operation: int, position: int, option: int, hold: int) -> None:
    plan.focus[0].is_loose = True
    if add_edit(plan, operation, position, option):
        plan.edits[plan.steps[operation].edit].hold = hold


@inner
def _release_run(plan: Plan, operation: int) -> None:
    for _ in range(up_to(plan.random, 4)):
        step = plan.steps[operation]
        if not is_movable(plan, operation) or step.flags & SKIPPED:
            return
        if step.hold:
            _hold(plan, operation, step.position, step.option, 0)
        operation = step.behind


@inner
def _end_at(shop: Shop, plan: Plan, operation: int, end: int) -> None:
    step, stretch = plan.steps[operation], plan.kept[operation].stretch
    begun = max(0, worked_by(shop, stretch, max(0, end)) - step.duration)
    _hold(plan, operation, step.position, step.option, start_of(shop, stretch, begun))


@inner
def _hold_route(shop: Shop, plan: Plan, last: int, kind: int) -> None:
    """Move the end of the operation `last`, and hold the earlier ones so that they end just in time."""
    steps, starts, job = plan.steps, plan.scratch, shop.jobs[plan.steps[last].job]
    first, end = steps[last].first, plan.kept[last].end
    if kind == ON_TIME and job.due != NEVER:
        first, last, end = job.first, job.last, job.due
    elif kind == ABUT:
        end = _end_in_time_for_next(shop, plan, last)
    else:
        end += either_way(plan, min(8 * shop.traits[0].mean_duration, 1 << 30))
    for operation in range(last, first - 1, -1):
        step, stretch, latest = steps[operation], plan.kept[operation].stretch, end
        for link in range(step.first_follower, step.last_follower):
            if operation < shop.links[link] <= last:
                latest = min(latest, starts[shop.links[link]] - step.wait)
        begun = max(0, worked_by(shop, stretch, max(0, latest)) - step.duration)
        starts[operation] = latest if step.flags & SKIPPED else start_of(shop, stretch, begun)
    keeps_turns = plan.focus[0].whole_routes or below(plan.random, 2) == 0
    for operation in range(first, last + 1):
        position = steps[operation].position if keeps_turns else _position_at(plan, starts[operation])
        _hold(plan, operation, position, steps[operation].option, starts[operation])


@inlined
def _end_in_time_for_next(shop: Shop, plan: Plan, operation: int) -> int:
    """The latest end that delays neither its followers nor the next operation on its machine."""
    step, latest = plan.steps[operation], NEVER
    behind = plan.steps[step.behind]
    if behind.position >= 0:
        latest = plan.kept[step.behind].start - changeover_to(
            shop, step.row, step.repeat, behind, behind.setup
        )
    for link in range(step.first_follower, step.last_follower):
        latest = min(latest, plan.kept[shop.links[link]].start - step.wait)
    return plan.kept[operation].end if latest == NEVER else latest


@inlined
def _put_back(shop: Shop, plan: Plan, operation: int) -> None:
    """Send one operation, or its whole route, to where the previous plan had it."""
    first, last = (plan.steps[operation].first, plan.steps[operation].last)
    if below(plan.random, 2):
        first = last = operation
    for each in range(first, last + 1):
        step = plan.steps[each]
        option = option_on(shop, plan, step, step.previous_machine)
        if option != NONE and (option != step.option or plan.kept[each].start != step.previous_start):
            position = (
                step.position if plan.focus[0].whole_routes else _position_at(plan, step.previous_start)
            )
            if step.turn_price and not plan.focus[0].whole_routes:  # Its neighbours may have shifted.
                position = max(position, min(plan.steps[step.usual_before].position + 1, plan.focus[0].high))
            _hold(plan, each, position, option, step.previous_start)


@inlined
def _position_at(plan: Plan, moment: int) -> int:
    """About where work that starts at `moment` belongs in the list, which is roughly in order of time."""
    low, high = plan.focus[0].low, plan.focus[0].high
    while low < high:
        if plan.kept[plan.order[(low + high) // 2]].start < moment:
            low = (low + high) // 2 + 1
        else:
            high = (low + high) // 2
    return low
