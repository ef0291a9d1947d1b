"""The first plans of a solve: the caller's, and those of the dispatch rules that suit the objective."""

from typing import NamedTuple

import numpy as np

from core.solvers import instance as measure
from core.solvers.dispatch.rules import offer_dispatched, offer_shuffled
from core.solvers.instance import NEVER, NONE, PLAN_CHANGE, Instance
from core.solvers.placing.retime import kept_of, retime
from core.solvers.placing.shop import Shop
from core.solvers.run import Run
from core.solvers.solution import Solution, to_solution

RULE_FOR_MEASURE = {
    measure.MAKESPAN: "most_work_left",
    measure.LATE_WORK: "heaviest",
    measure.FLOW_TIME: "spt",
    measure.PACKAGE_SPREAD: "package",
}
MOST_OPERATIONS_FOR_MORE_RULES = 5_000
MOST_OPERATIONS_FOR_TWO_RULES = 20_000


class FirstPlans(NamedTuple):
    shop: Shop
    start: Solution  # Where to search from. It breaks rules only if no valid plan is known.
    is_from_caller: bool
    is_replan: bool


def offer_first_plans(run: Run) -> FirstPlans:
    instance = run.instance
    shop = Shop(instance)
    is_replan = instance.uses(PLAN_CHANGE) and bool(instance.problem.previous)
    given = run.start_solution or (to_solution(instance, instance.problem.previous) if is_replan else None)
    start = _offer_given(run, shop, given) if given else None
    from_caller = run.best
    if start and from_caller and is_replan:
        return FirstPlans(shop, run.best_solution or start, True, True)
    for rule in _rules_for(instance):
        if start and run.should_stop():
            break
        start = offer_dispatched(run, shop, rule)
    offer_shuffled(run, shop)
    assert start is not None
    return FirstPlans(shop, run.best_solution or start, run.best is from_caller is not None, is_replan)


def _offer_given(run: Run, shop: Shop, given: Solution) -> Solution:
    """Offer the given plan. If it is not taken, offer it with work pushed later, and with gaps closed.

    Returns the plan to search from.
    """
    if run.offer(given):
        return given
    rank = _ranks(shop.instance, given)
    kept = kept_of(shop, given)
    pushed = retime(shop, given.option, rank, np.where(given.option == NONE, 0, given.start).tolist(), kept)
    run.offer(pushed)
    if run.best is None or not shop.instance.uses(PLAN_CHANGE):
        run.offer(retime(shop, given.option, rank, kept=kept._replace(setup_start=())))
    return pushed


def _ranks(instance: Instance, given: Solution) -> list[int]:
    """Rank operations by their starts. One that the plan lacks ranks at its order's due date, or last."""
    due = np.minimum(instance.jobs.due, instance.jobs.deadline)[instance.operations.job]
    is_missing = (given.option == NONE) & (given.end == 0)
    return np.where(is_missing, due, given.start).tolist()


def _rules_for(instance: Instance) -> list[str]:
    has_dates = (instance.jobs.due != NEVER).any()
    suited = [rule for each, rule in RULE_FOR_MEASURE.items() if instance.levels[0, each]]
    has_changeovers = instance.machines.changeover.any() or instance.options.setup.any()
    general = ["atcs", "edd"] if has_changeovers else ["edd", "atcs"]
    if has_dates and len(instance.operations.leaders):
        general.insert(1, "latest_start")
    rules = list(dict.fromkeys([*suited, *general] if suited else general))
    if instance.operation_count > MOST_OPERATIONS_FOR_MORE_RULES:
        return rules[: 2 if instance.operation_count <= MOST_OPERATIONS_FOR_TWO_RULES else 1]
    return rules if has_dates else [rule for rule in rules if rule != "edd"]
