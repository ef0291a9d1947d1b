"""Appends one operation, or one batch, to its machine."""

from core.solvers.instance import CHANGEOVER_TIME, OPERATING_COST
from core.solvers.kernel import inlined, inner
from core.solvers.search.general.decoding.bans import ban_after_batch
from core.solvers.search.general.decoding.batches import batch_needs, fit_last_batch, longest_changeover
from core.solvers.search.general.decoding.blocking import release_of
from core.solvers.search.general.decoding.calendars import start_of, stretch_at, worked_by
from core.solvers.search.general.decoding.cleaning import with_cleaning
from core.solvers.search.general.decoding.fitting import (
    first_changeover,
    first_span,
    settle_changeover,
    unbroken_since,
)
from core.solvers.search.general.decoding.lines import count_line_changes
from core.solvers.search.general.decoding.readiness import least_begun
from core.solvers.search.general.decoding.resources import hold_needs
from core.solvers.search.general.decoding.stocks import add_products
from core.solvers.search.general.decoding.tools import mount_tools, wait_for_tools
from core.solvers.search.general.decoding.totals import count_operation
from core.solvers.search.general.records import (
    BATCHED,
    BLOCKABLE,
    CLEANED,
    HAS_BANS,
    MOUNTS,
    NEEDS_JOB,
    NO_QUEUE,
    OVERLAPS,
    OWN_NEEDS,
    PINNED,
    SAME_LINE,
    SKIPPED,
    UNBROKEN,
    VIOLATION,
    WORK,
    Members,
    Plan,
    Shop,
    Step,
    Times,
)


@inlined
def place_plain(shop: Shop, plan: Plan, operation: int) -> int:
    """The short way, for one leader, one calendar and nothing else. Returns the changeover."""
    step, times, stretches = plan.steps[operation], plan.times[operation], shop.stretches
    before = plan.lasts[step.machine]
    earlier, last = plan.steps[before], plan.times[before]
    changeover = shop.changeover[earlier.row + step.family] + step.setup * (step.repeat != earlier.repeat)
    arrival, stretch = max(plan.times[step.previous].handover, step.earliest), last.stretch
    while stretches[stretch].end <= arrival:
        stretch += 1
    ready, free = (
        max(arrival - stretches[stretch].offset, stretches[stretch].worked_begin),
        last.worked + changeover,
    )
    begun = max(ready, free)
    worked = begun + step.duration
    times.start = begun + stretches[stretch].offset  # Too early if the changeover ends in a later stretch.
    while stretches[stretch].worked_end < worked:
        stretch += 1
    end = worked + stretches[stretch].offset
    times.end, times.handover, times.begun, times.worked = end, end + step.wait, begun, worked
    times.cause = before if free >= ready else step.previous
    times.before, times.stretch, times.calendar, times.is_inside = before, stretch, step.calendar, False
    plan.lasts[step.machine] = operation
    return changeover


@inner
def place_fully(shop: Shop, plan: Plan, members: Members) -> None:
    """The long way: place one operation or one batch under every rule."""
    operation, steps = members[0], plan.steps
    step, times = steps[operation], plan.times[operation]
    if step.flags & SKIPPED:
        _pass_on(shop, plan, step, times)
        return
    before = plan.lasts[step.machine]
    duration = flags = 0
    for member in members:
        duration, flags = max(duration, steps[member].duration), flags | steps[member].flags
    least, latest_ready, cause = -1, 0, operation
    ahead = queued = plan.times[before].queued
    for member in members:
        begun, ready, leader, is_first = least_begun(shop, plan, steps[member], duration)
        latest_ready = max(latest_ready, ready)
        if begun > least:
            least, cause = begun, leader
        if shop.traits[0].checks_fifo and not is_first and not flags & NO_QUEUE:
            plan.totals[VIOLATION] += max(0, ahead - ready)
            queued = max(queued, ready)
    times.cause, load = cause, 0
    if flags & BATCHED and fit_last_batch(shop, plan, members, before, least, duration):
        _copy_batch_times(plan, before, operation)
        load = plan.times[before].load
    else:
        _open(shop, plan, members, flags, least, latest_ready, duration)
    for member in members:
        if member != operation:
            _copy_batch_times(plan, operation, member)
        load += steps[member].load
        plan.times[member].load, plan.times[member].queued = load, queued
        _finish(shop, plan, member)
    if flags & BATCHED and load > shop.machines[step.machine].capacity:
        plan.totals[VIOLATION] += duration


@inlined
def _open(
    shop: Shop, plan: Plan, members: Members, flags: int, least: int, ready: int, duration: int
) -> None:
    """Open a new batch or a single operation: time the first member, and book what all members need."""
    operation, focus = members[0], plan.focus[0]
    step, times = plan.steps[operation], plan.times[operation]
    option, machine, before = shop.options[step.option], shop.machines[step.machine], plan.lasts[step.machine]
    needs = batch_needs(shop, plan, members) if flags & OWN_NEEDS else (option.first_need, option.last_need)
    free = 0 if flags & NO_QUEUE else max(plan.times[before].end, ready if flags & NEEDS_JOB else 0)
    freed_by, moves_tool, changeover = before, False, 0
    if flags & (BLOCKABLE | MOUNTS):
        free, freed_by, moves_tool = _wait_for_machine_and_tools(shop, plan, operation, free)
    if shop.traits[0].mean_changeover and not flags & NO_QUEUE:
        changeover = longest_changeover(shop, plan, before, members, moves_tool)
    if flags & CLEANED:
        changeover = with_cleaning(machine, plan.soilings[step.machine], changeover, duration)
    while True:
        focus.blocker = freed_by
        begin, done = first_changeover(shop, plan, machine, free, changeover) if changeover else (free, free)
        queued = worked_by(shop, option.stretch, done) if done else 0
        if queued < least or (flags & NO_QUEUE and not free):
            focus.blocker = times.cause
        begun = max(least, queued)
        times.begun, times.start, times.end = first_span(
            shop, plan, option, needs, begun, duration, flags & UNBROKEN != 0
        )
        if not (changeover and machine.unbroken_changeover):
            break
        free = unbroken_since(shop, machine, times.start)
        if free <= begin:
            break
    times.worked, times.cause = times.begun + duration, focus.blocker
    times.stretch = stretch_at(shop, option.stretch, times.worked - 1)
    if needs[0] < needs[1]:
        hold_needs(shop, plan, needs, option.stretch, times.start, times.end, operation)
    if flags & MOUNTS:
        mount_tools(shop, plan, option, operation)
    step.setup_start, step.setup_end = settle_changeover(shop, plan, operation, begin, done, changeover)
    cost_rate, breach = 0.0, 0
    for member in members:
        cost_rate = max(cost_rate, shop.options[plan.steps[member].option].cost_rate)
        if flags & HAS_BANS:
            breach = max(breach, ban_after_batch(shop, plan, before, plan.steps[member]))
    plan.totals[VIOLATION] += breach  # Once for a batch, so that it is the same if members join later.
    plan.totals[CHANGEOVER_TIME] += changeover
    plan.totals[WORK] += duration
    plan.totals[OPERATING_COST] += cost_rate * (changeover + duration)


@inner
def _wait_for_machine_and_tools(shop: Shop, plan: Plan, operation: int, free: int) -> tuple[int, int, bool]:
    """When the changeover can begin, which operation decides that, and whether a tool must be moved."""
    step = plan.steps[operation]
    cause = plan.lasts[step.machine]
    if step.flags & BLOCKABLE:
        release, follower, _ = release_of(shop, plan, cause, operation, step.position)
        if step.blocked_until > release:
            release, follower = step.blocked_until, step.blocked_by
        if release > free:
            free, cause = release, follower
    return wait_for_tools(shop, plan, shop.options[step.option], free, cause)


@inlined
def _copy_batch_times(plan: Plan, mate: int, operation: int) -> None:
    times, other = plan.times[operation], plan.times[mate]
    times.start, times.end, times.begun, times.worked = other.start, other.end, other.begun, other.worked
    times.cause, times.stretch = mate, other.stretch
    step = plan.steps[operation]
    step.setup_start, step.setup_end = plan.steps[mate].setup_start, plan.steps[mate].setup_end


@inlined
def _finish(shop: Shop, plan: Plan, operation: int) -> None:
    step, times = plan.steps[operation], plan.times[operation]
    times.before, times.calendar, times.is_inside = plan.lasts[step.machine], step.calendar, False
    plan.lasts[step.machine] = operation
    times.handover = times.end + step.wait
    if step.flags & OVERLAPS:
        worked = times.begun + shop.options[step.option].handover
        times.handover = start_of(shop, times.stretch, worked - 1) + 1 + step.wait
    if step.first_use < step.last_use:
        add_products(shop, plan, operation, times.end + step.wait)
    if step.flags & SAME_LINE:
        count_line_changes(shop, plan, step)
    count_operation(shop, plan, step, times)


@inner
def _pass_on(shop: Shop, plan: Plan, step: Step, times: Times) -> None:
    """A skipped operation ends with its last leader."""
    times.end, times.cause, times.is_inside = 0, shop.traits[0].nobody, False
    for link in range(step.first_leader, step.first_follower):
        if plan.times[shop.links[link]].end >= times.end:
            times.end, times.cause = plan.times[shop.links[link]].end, shop.links[link]
    last = plan.times[times.cause]
    times.start, times.handover, times.before = times.end, times.end, shop.traits[0].nobody
    times.begun, times.worked, times.stretch, times.calendar = (
        last.worked,
        last.worked,
        last.stretch,
        last.calendar,
    )
    if step.flags & PINNED:
        plan.totals[VIOLATION] += shop.traits[0].mean_duration
