"""What holds for a plan between two moves. Checked kernels assert it after every move.

The moves follow links and positions without testing them, so a broken invariant can make them loop for ever
or write outside an array.
"""

from core.solvers.instance import NONE
from core.solvers.kernel import inner
from core.solvers.search.general.records import SKIPPED, Plan, Shop


@inner
def check_invariants(shop: Shop, plan: Plan) -> None:
    focus = plan.focus[0]
    cut = plan.saved_positions[plan.marks[focus.cut]]
    assert 0 <= focus.low < focus.high <= cut, "The window reaches beyond the decoded part of the list."
    assert focus.edit_count == 0, "An edit is left over."
    _check_list(shop, plan)
    _check_machine_links(shop, plan, cut)
    _check_checkpoints(shop, plan)


@inner
def _check_list(shop: Shop, plan: Plan) -> None:
    for position in range(len(plan.order)):
        operation = plan.order[position]
        step, tried, kept = plan.steps[operation], plan.times[operation], plan.kept[operation]
        assert step.position == position, "An operation is not at its position."
        assert plan.trial[position] == operation, "The trial list differs from the current one."
        assert step.edit == NONE, "An operation is still marked as edited."
        assert step.end_from == 0 and step.blocked_until == 0, "A bundle's push is left over."
        assert step.first_option <= step.option < step.last_option, "An operation has another's option."
        assert step.machine == shop.options[step.option].machine, "An operation is not on its machine."
        assert tried.start == kept.start and tried.end == kept.end, "A refused move's times are left over."
        for link in range(step.first_leader, step.first_follower):
            assert plan.steps[shop.links[link]].position < position, "An operation precedes its leader."


@inner
def _check_machine_links(shop: Shop, plan: Plan, cut: int) -> None:
    """Up to the cut, `before` and `behind` follow each machine's operations in the order of the list."""
    count, lasts = shop.traits[0].operations, plan.lasts
    for machine in range(len(lasts)):
        lasts[machine] = count + machine
    for position in range(cut):
        operation = plan.order[position]
        step = plan.steps[operation]
        if not step.flags & SKIPPED:
            assert step.before == lasts[step.machine], "The link to the operation before is stale."
            assert plan.steps[step.before].behind == operation, "The link to the operation behind is stale."
            lasts[step.machine] = operation


@inner
def _check_checkpoints(shop: Shop, plan: Plan) -> None:
    for mark in range(1, plan.focus[0].cut + 1):
        row = plan.marks[mark]
        position = plan.saved_positions[row]
        assert plan.saved_positions[plan.marks[mark - 1]] <= position, "The checkpoints are out of order."
        for store in range(len(plan.sizes)):
            size = plan.saved_sizes[row * len(plan.sizes) + store]
            assert 2 <= size <= shop.stores[store].room, "A store has outgrown its room."
