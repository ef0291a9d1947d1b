"""Mends a trial list in which an operation comes to a machine that is still blocked.

The follower that frees the machine is pulled in front of it, and so in turn is whatever that follower waits
for. Where the waiting goes round in a circle, an operation passes another on its machine. A circle that no
passing can open is either a swap of machines, which the decoder times, or a deadlock.
"""

from core.solvers.instance import NEVER, NONE
from core.solvers.kernel import inlined, inner
from core.solvers.kernel.random import below
from core.solvers.search.general.decoding.blocking import blocked_for, is_awaited
from core.solvers.search.general.moves.edits import is_movable
from core.solvers.search.general.moves.slots import changeover_to, last_before
from core.solvers.search.general.records import (
    BATCHED,
    BLOCKABLE,
    NO_QUEUE,
    SKIPPED,
    TIES,
    Plan,
    Pull,
    Shop,
    Step,
)

# Why an operation is pulled: it has to end first, it is ahead on the machine, or it only has to start.
MUST_END, IS_AHEAD, MUST_START = range(3)
MOST_PULLS = 600  # For one blocked operation. It ends the opening of circles in a hopeless list.


@inner
def unblock(shop: Shop, plan: Plan) -> bool:
    """False if it met a deadlock, or the window's end. The trial list can be decoded or undone either way."""
    focus, position = plan.focus[0], plan.focus[0].changed_from
    for machine in range(len(plan.lasts)):
        plan.lasts[machine] = NONE
    focus.effort += (focus.high - position) // 16
    while position < focus.high:
        operation = plan.trial[position]
        step = plan.steps[operation]
        if _is_watched(step):
            has_new_neighbour = _last_on(shop, plan, step.machine) != step.before
            if has_new_neighbour:
                focus.relinked_to = max(focus.relinked_to, position + 1)
            may_pull = (has_new_neighbour or position < focus.changed_to) and not focus.whole_routes
            if may_pull and _awaited_follower(shop, plan, operation, position)[0] != NONE:
                position = _pull_what_it_waits_for(shop, plan, position)
                if position == NONE:
                    return False
                continue
        if not step.flags & SKIPPED:
            plan.lasts[step.machine] = operation
        position += 1
    return True


@inlined
def _is_watched(step: Step) -> bool:
    """Batches are left to the decoder, since only their times say who is in them."""
    return step.flags & (BLOCKABLE | BATCHED | SKIPPED) == BLOCKABLE


@inlined
def _last_on(shop: Shop, plan: Plan, machine: int) -> int:
    """The machine's last operation in the part of the trial list that is settled."""
    if plan.lasts[machine] == NONE:
        plan.lasts[machine] = last_before(shop, plan, machine, plan.focus[0].changed_from)
    return plan.lasts[machine]


@inner
def _awaited_follower(shop: Shop, plan: Plan, operation: int, settled: int) -> tuple[int, int]:
    """A follower, from the position `settled` on, that the operation's machine is blocked for; and why."""
    step = plan.steps[operation]
    holder = plan.steps[_last_on(shop, plan, step.machine)]
    first, first_to_end, last = blocked_for(shop, plan, holder)
    for link in range(first, last):
        follower = plan.steps[shop.links[link]]
        if follower.position >= settled and is_awaited(holder, follower) and shop.links[link] != operation:
            changeover = changeover_to(shop, holder.row, holder.repeat, step, step.setup)
            return shop.links[link], MUST_END if changeover or link >= first_to_end else MUST_START
    return NONE, MUST_END


@inner
def _pull_what_it_waits_for(shop: Shop, plan: Plan, settled: int) -> int:
    """Settle the operation at that position behind all that it waits for. Returns the position after it.

    `plan.pulls` is a stack, in which each operation waits for the next. Half of the time the pulled
    operations pass all others on their machines, and otherwise as few as they can.
    """
    pulls, depth, passes = plan.pulls, 1, NEVER * below(plan.random, 2)
    pulls[0].operation, pulls[0].passes = plan.trial[settled], NEVER
    for _ in range(MOST_PULLS):
        pull, wanted = pulls[depth - 1], pulls[depth]
        wanted.operation, wanted.reason = _first_awaited(shop, plan, pull, settled)
        wanted.passes = passes
        circle = _index_of(plan, wanted.operation, depth)
        ahead = NONE if circle == NONE else _last_with_reason(plan, IS_AHEAD, circle, depth)
        if circle == NONE and wanted.operation != NONE:
            depth += 1
            if depth == len(pulls) or not is_movable(plan, wanted.operation):
                return NONE
        elif ahead != NONE:
            pulls[ahead - 1].passes += 1
            depth = ahead
        elif circle != NONE and _last_with_reason(plan, MUST_END, circle, depth) != NONE:
            return NONE
        else:
            _bring_forward(plan, pull.operation, settled)
            settled += 1
            if depth == 1:
                return settled
            tied = _tied_follower(shop, plan, pull.operation)
            if tied != NONE and _index_of(plan, tied, depth) == NONE:
                pull.operation, pull.passes = tied, passes
            else:
                depth -= 1
    return NONE


@inlined
def _first_awaited(shop: Shop, plan: Plan, pull: Pull, settled: int) -> tuple[int, int]:
    """An unsettled operation that must come before the pulled one, and why."""
    step = plan.steps[pull.operation]
    for link in range(step.first_leader, step.first_follower):
        if plan.steps[shop.links[link]].position >= settled:
            return shop.links[link], MUST_END
    if pull.passes < NEVER and not step.flags & (NO_QUEUE | SKIPPED):
        passed = 0
        for position in range(step.position - 1, settled - 1, -1):
            other = plan.steps[plan.trial[position]]
            passed += other.machine == step.machine and not other.flags & SKIPPED
            if passed > pull.passes:
                return plan.trial[position], IS_AHEAD
    return _awaited_follower(shop, plan, pull.operation, settled) if _is_watched(step) else (NONE, MUST_END)


@inlined
def _index_of(plan: Plan, operation: int, depth: int) -> int:
    for index in range(depth):
        if plan.pulls[index].operation == operation:
            return index
    return NONE


@inlined
def _last_with_reason(plan: Plan, reason: int, circle: int, depth: int) -> int:
    """The last pull with that reason, after `circle` and up to `depth` inclusive; or NONE."""
    for index in range(depth, circle, -1):
        if plan.pulls[index].reason == reason:
            return index
    return NONE


@inlined
def _tied_follower(shop: Shop, plan: Plan, operation: int) -> int:
    """A follower that a maximum wait ties to the operation, to be kept next to it in the list; or NONE."""
    step = plan.steps[operation]
    if step.flags & TIES and is_movable(plan, shop.links[step.first_follower]):
        return shop.links[step.first_follower]
    return NONE


@inlined
def _bring_forward(plan: Plan, operation: int, target: int) -> None:
    focus, step, trial = plan.focus[0], plan.steps[operation], plan.trial
    focus.changed_to = max(focus.changed_to, step.position + 1)
    focus.relinked_to = max(focus.relinked_to, focus.changed_to)
    focus.effort += 1 + (step.position - target) // 8
    for position in range(step.position, target, -1):
        trial[position] = trial[position - 1]
        plan.steps[trial[position]].position = position
    trial[target], step.position = operation, target
    if not step.flags & SKIPPED:
        plan.lasts[step.machine] = operation
