"""Sorts the window by time, so that what is near in the list is near on the floor."""

from core.solvers.kernel import inlined, inner
from core.solvers.search.general.decoding.blocking import blocked_for
from core.solvers.search.general.records import BATCHED, BLOCKABLE, NO_QUEUE, SKIPPED, Plan, Shop


@inner
def sort_by_time(shop: Shop, plan: Plan) -> None:
    """Writes the trial list. Bundles, routes and each machine's sequence are kept."""
    focus, trial, keys = plan.focus[0], plan.trial, plan.scratch
    first = focus.low
    while first < focus.high:
        end = first + 1
        while end < focus.high and plan.kept[plan.order[end]].is_inside:
            end += 1
        key = _key_of_bundle(shop, plan, first, end)
        for position in range(first, end):
            operation, at = plan.order[position], position
            while at > focus.low and keys[trial[at - 1]] > key:
                trial[at] = trial[at - 1]
                at -= 1
            trial[at], keys[operation] = operation, key
        first = end
    for position in range(focus.low, focus.high):
        step = plan.steps[trial[position]]
        step.position = position
        if step.flags & BATCHED:
            step.joins = plan.kept[step.before].end == plan.kept[trial[position]].end
    focus.changed_from, focus.changed_to = focus.low, focus.high


@inlined
def _key_of_bundle(shop: Shop, plan: Plan, first: int, end: int) -> int:
    """A bundle's sort key: its start and then its machine, which brings a batch together."""
    steps = plan.steps
    key = (
        min(plan.kept[plan.order[first]].start, 1 << 44) * len(plan.lasts) + steps[plan.order[first]].machine
    )
    for position in range(first, end):
        step = steps[plan.order[position]]
        for link in range(step.first_leader, step.first_follower + (not step.flags & (NO_QUEUE | SKIPPED))):
            earlier = shop.links[link] if link < step.first_follower else step.before
            key = max(key, _key_if_sorted(plan, earlier, first))
        if step.flags & BLOCKABLE:  # The follower that frees its machine may start at the same instant.
            first_awaited, _, last_awaited = blocked_for(shop, plan, steps[step.before])
            for link in range(first_awaited, last_awaited):
                key = max(key, _key_if_sorted(plan, shop.links[link], first))
    return key


@inlined
def _key_if_sorted(plan: Plan, operation: int, sorted_to: int) -> int:
    return plan.scratch[operation] if plan.focus[0].low <= plan.steps[operation].position < sorted_to else 0
