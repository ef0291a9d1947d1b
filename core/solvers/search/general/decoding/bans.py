"""Forbidden changeovers. Each counts as a breach."""

from core.solvers.instance import NONE
from core.solvers.kernel import inlined, inner
from core.solvers.search.general.decoding.batches import mate_before
from core.solvers.search.general.records import Plan, Shop, Step


@inlined
def ban_between(shop: Shop, earlier: Step, later: Step) -> int:
    """A breach if the one may not follow the other, else 0."""
    cell = earlier.row + later.family
    return shop.priced_changeover[cell] - shop.changeover[cell]


@inner
def ban_after_batch(shop: Shop, plan: Plan, before: int, step: Step) -> int:
    """A breach if the step may not follow `before`, or any other member of that one's batch."""
    breach = 0
    while before != NONE:
        breach = max(breach, ban_between(shop, plan.steps[before], step))
        before = mate_before(plan, before)
    return breach
