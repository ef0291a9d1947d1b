"""Work that must stay on the line of its leaders. Each change of line counts as a breach."""

from core.solvers.kernel import inner
from core.solvers.search.general.decoding.readiness import leaders_of
from core.solvers.search.general.records import VIOLATION, Plan, Shop, Step


@inner
def count_line_changes(shop: Shop, plan: Plan, step: Step) -> None:
    first, last = leaders_of(shop, plan, step)
    for link in range(first, last):
        leader = plan.steps[shop.links[link]]
        if leader.job == step.job and shop.machines[leader.machine].line != shop.machines[step.machine].line:
            plan.totals[VIOLATION] += shop.traits[0].breach
