"""Moves that start work later than it could start: for earliness, package spread and a calm replan."""

from core.solvers.instance import NEVER, NONE
from core.solvers.kernel import inlined, inner, signed
from core.solvers.kernel.random import below
from core.solvers.search.general.calendars import start_of, worked_by
from core.solvers.search.general.edits import add_edit, gap_key
from core.solvers.search.general.records import SKIPPED, Plan, Record, Shop
from core.solvers.search.general.slots import is_movable, option_on, up_to

RELEASE, NUDGE, ON_TIME, ABUT, WITH_PACKAGE = range(5)


@inner
def change_holds(shop: Shop, plan: Plan, operation: int) -> None:
    steps, random = plan.steps, plan.random
    job, kind = shop.jobs[steps[operation].job], below(random, WITH_PACKAGE + 1)
    if (
        shop.traits[0].has_previous
        and kind != RELEASE
        and (not shop.traits[0].gains_by_delay or below(random, 2))
    ):
        _put_back(shop, plan, operation, job)
        return
    if kind != RELEASE:
        operation = _last_performed(plan, job)
    step = steps[operation]
    if not is_movable(plan, operation) or step.flags & SKIPPED:
        return
    if kind == RELEASE:
        _release_run(plan, operation)
    elif kind == ON_TIME and job.due != NEVER:
        _end_at(shop, plan, operation, job.due)
    elif kind == ABUT and step.behind != NONE:
        behind = steps[step.behind]
        _end_at(
            shop,
            plan,
            operation,
            behind.kept_end - behind.duration - shop.changeover[step.row + behind.family],
        )
    elif kind == WITH_PACKAGE and shop.traits[0].has_packages and job.package != NONE:
        target = step.kept_end + below(random, 2) * _nudge(shop, plan)
        for member in shop.jobs:
            if member.package == job.package:
                _end_at(shop, plan, _last_performed(plan, member), target)
    else:
        _end_at(shop, plan, operation, step.kept_end + _nudge(shop, plan))
        if below(random, 2):
            _release_run(plan, step.behind)


@inlined
def release_holds(plan: Plan) -> None:
    for edit in plan.edits[: plan.focus[0].edit_count]:
        edit.hold = 0


@inlined
def _nudge(shop: Shop, plan: Plan) -> int:
    return up_to(plan.random, 8 * shop.traits[0].mean_duration) * (2 * below(plan.random, 2) - 1)


@inlined
def _last_performed(plan: Plan, job: Record) -> int:
    operation = job.last
    while plan.steps[operation].flags & SKIPPED:
        operation -= 1
    return operation


@inlined
def _hold(plan: Plan, operation: int, key: float, option: int, hold: int) -> None:
    if add_edit(plan, operation, key, option):
        plan.edits[plan.steps[operation].edit].hold = hold


@inner
def _release_run(plan: Plan, operation: int) -> None:
    for _ in range(up_to(plan.random, 4)):
        if not is_movable(plan, operation):
            return
        step = plan.steps[operation]
        if step.hold:
            _hold(plan, operation, gap_key(plan, step.position), step.option, 0)
        operation = signed(NONE) if step.flags & SKIPPED else step.behind


@inner
def _end_at(shop: Shop, plan: Plan, operation: int, end: int) -> None:
    step = plan.steps[operation]
    stretch = plan.tracks[step.machine].first_stretch
    worked = max(0, worked_by(shop.stretches, stretch, end) - step.duration)
    _hold(
        plan, operation, gap_key(plan, step.position), step.option, start_of(shop.stretches, stretch, worked)
    )


@inlined
def _put_back(shop: Shop, plan: Plan, operation: int, job: Record) -> None:
    """One operation, or its whole job, to where the previous plan had it."""
    is_whole = below(plan.random, 2)
    for each in range(job.first if is_whole else operation, (job.last if is_whole else operation) + 1):
        step = plan.steps[each]
        option = option_on(shop, step, step.previous_machine)
        is_there = option == step.option and step.start == step.previous_start
        if option != NONE and not is_there and is_movable(plan, each):
            position = step.position if plan.focus[0].whole_jobs else _position_at(plan, step.previous_start)
            _hold(plan, each, gap_key(plan, position), option, step.previous_start)


@inlined
def _position_at(plan: Plan, moment: int) -> int:
    """The list is roughly in order of time."""
    low, high = plan.focus[0].low, plan.focus[0].high
    while low < high:
        step = plan.steps[plan.order[(low + high) // 2]]
        if step.kept_end - step.duration < moment:
            low = (low + high) // 2 + 1
        else:
            high = (low + high) // 2
    return low
