"""The orders that cannot be planned because of what a machine has really run last."""

from core.evaluate import check
from core.evaluate.settled import Settled
from core.model import ShopProblem
from core.model.features import FORBIDDEN_CHANGEOVERS, features_in
from core.solvers.dispatch.rules import dispatch
from core.solvers.flatten import flatten
from core.solvers.placing.shop import Shop
from core.solvers.remaining.problem import Remaining
from core.solvers.solution import to_schedule


def orders_behind_bans(problem: ShopProblem) -> dict[str, str]:
    """The orders that only a forbidden changeover could reach, each with its machine.

    Dispatch makes a forbidden changeover only when nothing else is left to do, so its plan shows them.
    """
    remaining = Remaining(problem, Settled(problem))
    if remaining.is_empty or FORBIDDEN_CHANGEOVERS not in features_in(problem):
        return {}
    instance = flatten(remaining.problem)
    plan = remaining.whole_plan(to_schedule(instance, dispatch(Shop(instance), "edd")))
    broken = {
        (each.job, each.operation, each.lot)
        for each in check(problem, plan).violations
        if each.rule == "forbidden_changeover"
    }
    stuck, orders = set(), {}
    for placed in sorted(plan, key=lambda placed: placed.start):
        if placed.key in broken or placed.machine in stuck:
            stuck.add(placed.machine)
            orders[placed.job] = placed.machine
    return orders
