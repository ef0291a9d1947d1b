"""Rules between a machine's last operation before the cut and its first beyond it.

Moves are decoded only up to the cut. Without these checks, one could break such a rule unseen.
"""

from core.solvers.kernel import inner
from core.solvers.search.general.decoding.bans import ban_between
from core.solvers.search.general.decoding.blocking import blocked_for
from core.solvers.search.general.records import Plan, Shop


@inner
def note_seam(shop: Shop, plan: Plan) -> None:
    """Record each machine's first operation beyond the cut. The whole plan must be decoded."""
    row = plan.marks[plan.focus[0].cut]
    for machine in range(len(plan.lasts)):
        last = plan.saved_lasts[row * len(plan.lasts) + machine]
        shop.machines[machine].beyond_cut = plan.steps[last].behind


@inner
def breach_at_seam(shop: Shop, plan: Plan, row: int) -> int:
    """The breach at the cut for the state in that row: forbidden changeovers, and machines still blocked."""
    breach = 0
    for machine in range(len(plan.lasts)):
        earlier = plan.steps[plan.saved_lasts[row * len(plan.lasts) + machine]]
        later = plan.steps[shop.machines[machine].beyond_cut]
        if later.position < 0:
            continue
        breach += ban_between(shop, earlier, later)
        first, _, last = blocked_for(shop, plan, earlier)
        for link in range(first, last):
            breach += shop.traits[0].breach * (plan.steps[shop.links[link]].position > later.position)
    return breach
