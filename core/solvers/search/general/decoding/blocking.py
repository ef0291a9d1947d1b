"""Tanks, and machines with no buffer: an operation blocks its machine until its followers start, or end.

Usually those followers come earlier in the list than the machine's next operation, which then waits for them.
Where one comes later, as when two orders swap machines, the list up to it is a bundle. The waiting operation
is pushed later and the bundle is placed again. A deadlock never settles that way, and counts as a breach.
"""

from core.solvers.instance import NONE
from core.solvers.kernel import inlined, inner
from core.solvers.search.general.decoding.batches import mate_before
from core.solvers.search.general.decoding.readiness import followers_of
from core.solvers.search.general.records import BLOCKABLE, BLOCKS, BLOCKS_TO_END, SKIPPED, Plan, Shop, Step


@inner
def blocked_for(shop: Shop, plan: Plan, holder: Step) -> tuple[int, int, int]:
    """The operations that the holder's machine is blocked for, as a range of links: first, middle, last.

    Operations before the middle must start, and the others must end. Only those that pass `is_awaited` count.
    The range is valid until the next call.
    """
    if not holder.flags & BLOCKS:
        return 0, 0, 0
    if holder.position == NONE:
        machine = shop.machines[holder.machine]
        return machine.first_awaited, machine.first_awaited_end, machine.last_awaited
    first, last = followers_of(shop, plan, holder)
    return first, first if holder.flags & BLOCKS_TO_END else last, last


@inlined
def is_awaited(holder: Step, follower: Step) -> bool:
    return not follower.flags & SKIPPED and (holder.position == NONE or follower.job == holder.job)


@inner
def release_of(shop: Shop, plan: Plan, before: int, operation: int, placed: int) -> tuple[int, int, int]:
    """When `before` and its batch let `operation` have their machine, and which follower decides that.

    Only the list up to the position `placed` has its times. The third value is the position after the last
    follower that is not placed yet, or 0.
    """
    release, cause, awaited = 0, before, 0
    while before != NONE:
        holder = plan.steps[before]
        first, first_to_end, last = blocked_for(shop, plan, holder)
        for link in range(first, last):
            follower, times = plan.steps[shop.links[link]], plan.times[shop.links[link]]
            moment = times.start if link < first_to_end else times.end
            takes_over = follower.machine == holder.machine and times.start == plan.times[operation].start
            if follower.position >= placed:
                awaited = max(awaited, follower.position + 1)
            elif moment > release and is_awaited(holder, follower) and not takes_over:
                release, cause = moment, shop.links[link]
        before = mate_before(plan, before)
    return release, cause, awaited


@inlined
def awaits_later_entry(shop: Shop, plan: Plan, operation: int) -> bool:
    """Whether the operation that is to be placed next must wait for one further on in the list."""
    step = plan.steps[operation]
    awaited = release_of(shop, plan, plan.lasts[step.machine], operation, step.position)[2]
    return awaited > step.position + 1 and not step.flags & SKIPPED


@inlined
def may_be_blocked(plan: Plan, operation: int) -> bool:
    """Whether earlier work can block this placed operation. In a batch, only the first member counts."""
    is_blockable = plan.steps[operation].flags & (BLOCKABLE | SKIPPED) == BLOCKABLE
    return is_blockable and mate_before(plan, operation) == NONE


@inner
def push_blocked(shop: Shop, plan: Plan, first: int, end: int) -> int:
    """Make a placed bundle's operations wait for their machines. Returns the breach of those too early."""
    breach = 0
    for position in range(first, end):
        operation = plan.trial[position]
        if may_be_blocked(plan, operation):
            step = plan.steps[operation]
            release, cause, _ = release_of(shop, plan, plan.times[operation].before, operation, end)
            if release > step.setup_start:
                breach += shop.traits[0].breach
                step.blocked_until, step.blocked_by = release, cause
    return breach
