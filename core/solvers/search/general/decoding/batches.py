"""Batches. Neighbours in the list wait for each other; a later entry joins only if no time changes."""

from core.solvers.instance import NONE
from core.solvers.kernel import inlined, inner
from core.solvers.search.general.decoding.calendars import stretch_after
from core.solvers.search.general.records import BATCHED, SKIPPED, Members, Plan, Shop


@inner
def batch_end(shop: Shop, plan: Plan, first: int) -> int:
    """The position after the batch, or the single operation, that begins at position `first`."""
    steps, trial = plan.steps, plan.trial
    opener, end = steps[trial[first]], first + 1
    if opener.flags & (BATCHED | SKIPPED) != BATCHED:
        return end
    kind, room = shop.options[opener.option].batch_kind, shop.machines[opener.machine].capacity - opener.load
    while end < len(trial):
        step = steps[trial[end]]
        if (
            not step.joins
            or step.flags & SKIPPED
            or shop.options[step.option].batch_kind != kind
            or step.load > room
        ):
            return end
        for link in range(step.first_leader, step.first_follower):
            if steps[shop.links[link]].position >= first:
                return end
        room, end = room - step.load, end + 1
    return end


@inlined
def fit_last_batch(shop: Shop, plan: Plan, members: Members, before: int, begun: int, duration: int) -> bool:
    """Whether the members, which could begin at `begun`, can join the batch of `before` unchanged."""
    last, earlier = plan.times[before], plan.steps[before]
    if not earlier.flags & BATCHED or begun > last.begun or duration > last.worked - last.begun:
        return False
    load, join_kind = last.load, shop.options[earlier.option].join_kind
    for member in members:
        load += plan.steps[member].load
        if shop.options[plan.steps[member].option].join_kind != join_kind:
            return False
    option = shop.options[plan.steps[members[0]].option]
    option.stretch = stretch_after(shop, option.stretch, last.start)
    return load <= shop.machines[earlier.machine].capacity


@inner
def batch_needs(shop: Shop, plan: Plan, members: Members) -> tuple[int, int]:
    """The batch's needs: all of the first member's, and the others' unshared ones.

    They are a range of `shop.needs` that is valid until the next call.
    """
    needs, first = shop.needs, shop.traits[0].spare_needs
    last = first
    for member in members:
        option = shop.options[plan.steps[member].option]
        for index in range(option.first_need, option.last_need):
            at = first
            while at < last and needs[at].store != needs[index].store:
                at += 1
            if at == last:
                needs[at].store, needs[at].units, last = needs[index].store, 0, last + 1
            needs[at].units += needs[index].units if member == members[0] else needs[index].own_units
    return first, last


@inlined
def mate_before(plan: Plan, operation: int) -> int:
    """The member of a placed operation's batch that comes before it, or NONE."""
    before = plan.times[operation].before
    is_batched = plan.steps[operation].flags & plan.steps[before].flags & BATCHED
    return before if is_batched and plan.times[before].start == plan.times[operation].start else NONE


@inner
def longest_changeover(shop: Shop, plan: Plan, before: int, members: Members, moves_tool: bool) -> int:
    """The longest changeover from any operation of the machine's last batch to any of these members."""
    machine, change, setup = shop.machines[plan.steps[before].machine], 0, 0
    while before != NONE:
        earlier = plan.steps[before]
        for member in members:
            step = plan.steps[member]
            change = max(change, shop.changeover[earlier.row + step.family])
            setup = max(setup, step.setup if moves_tool or step.repeat != earlier.repeat else 0)
        before = mate_before(plan, before)
    return max(change, setup) if machine.longest_part else change + setup
