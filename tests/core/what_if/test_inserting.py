"""Shops that are too large for a proof get the new order inserted into their standing plan."""

import threading

import pytest
from msgspec.structs import replace

import core
from core.model import Placement
from core.replan.scenarios import completions_of
from core.solvers.solve import solve
from core.what_if.budget import Budget
from core.what_if.events import replan_after
from core.what_if.new_order import fitting_in
from core.what_if.new_order.terms import allowed_completions
from core.what_if.promise import promise_within
from core.what_if.turns import count_changes
from tests.support.cases import job, shop
from tests.support.format_3_rules import FORMAT_3_RULES
from tests.support.strategies import random_shop

HOUR = 3600
COUNT = 70


def budget(iterations=30_000, seed=0, **keys):
    return Budget(core.Settings(iterations=iterations, time_limit=600, seed=seed), solve=solve, **keys)


def full_machine(slack):
    """Orders of one hour, back to back on M. Each is due as planned, plus the hours that `slack` gives it."""
    jobs = [job(f"J{at}", {"M": 1}, due=at + 1 + slack.get(at, 0)) for at in range(COUNT)]
    problem = shop(jobs, objective=[{"weighted_tardiness": 1}])
    plan = tuple(
        Placement(f"J{at}", "op1", "M", at * HOUR, at * HOUR, (at + 1) * HOUR) for at in range(COUNT)
    )
    return core.from_plan(problem, plan), plan


def harmed(problem, before, after):
    ends = completions_of(after)
    return {name for name, latest in allowed_completions(problem, before).items() if ends[name] > latest}


def rushed(problem, plan, due=None, seed=0):
    changed = core.rush_order(problem, core.new_order(problem, "New", "J0", due=due))
    return replan_after(problem, changed, plan, budget(seed=seed)).changed.result.operations


def test_a_chain_of_orders_gives_way_and_a_rush_order_agrees():
    # J5 can take the place of J25, that of J45, and that can go last. Nothing before J5 can wait.
    problem, plan = full_machine({5: 20, 25: 20, 45: 30})
    answer = promise_within(problem, plan, core.new_order(problem, "New", "J0"), budget())
    assert (answer.completion, answer.is_earliest) == (6 * HOUR, False)
    assert not harmed(problem, plan, answer.result.operations)
    assert count_changes(problem, plan, answer.result.operations) == (3, 0)
    assert rushed(problem, plan, answer.completion) == answer.result.operations


def test_a_rush_order_with_time_to_spare_can_move_less_than_a_promise():
    problem, plan = full_machine({5: 20, 25: 20, 45: 30})
    changes = []
    for seed in range(4):  # The search finds the single turn about every other time.
        later = rushed(problem, plan, 50 * HOUR, seed)
        assert completions_of(later)["New"] <= 50 * HOUR and not harmed(problem, plan, later)
        changes.append(count_changes(problem, plan, later))
    assert min(changes) == (1, 0) and max(changes) <= (3, 0)  # The latter is the promise's.
    assert count_changes(problem, plan, rushed(problem, plan, 80 * HOUR)) == (0, 0)


def test_a_rush_order_that_must_harm_makes_one_order_wait_and_not_all():
    problem, plan = full_machine({})
    at_once = rushed(problem, plan)
    assert completions_of(at_once)["New"] == HOUR
    assert harmed(problem, plan, at_once) == {"J0"}
    assert count_changes(problem, plan, at_once) == (1, 0)


def test_a_promise_that_is_stopped_at_once_still_harms_nobody():
    problem, plan = full_machine({5: 20})
    (stop := threading.Event()).set()
    answer = promise_within(problem, plan, core.new_order(problem, "New", "J0"), budget(stop=stop))
    assert answer.completion == (COUNT + 1) * HOUR


def test_a_caller_s_promise_searches_in_a_process_of_its_own():
    problem, plan = full_machine({0: 100})
    guarded = Budget(core.Settings(iterations=2000, time_limit=600))
    assert guarded.needs_own_process
    assert promise_within(problem, plan, core.new_order(problem, "New", "J1"), guarded).completion == HOUR


@pytest.mark.parametrize("seed", range(8))
def test_inserted_plans_keep_every_rule(seed, monkeypatch):
    monkeypatch.setattr(fitting_in, "MOST_OPERATIONS_TO_PROVE", 0)
    problem = random_shop(seed, real=True, hard_limits=False, format_3=FORMAT_3_RULES if seed % 2 else ())
    plan = solve(problem, core.Settings(method="edd")).operations
    problem = core.from_plan(problem, plan)
    if seed % 4 > 1:
        problem = core.done_to_plan(core.set_now(problem, sorted(each.start for each in plan)[1]), plan)
    order = core.new_order(problem, "New", problem.jobs[0].id, 2)
    answer = promise_within(problem, plan, order, budget(2000))
    assert core.check(answer.problem, answer.result.operations).is_valid
    assert not harmed(problem, plan, answer.result.operations)
    after = replan_after(problem, core.rush_order(problem, order), plan, budget(2000)).changed
    assert after.is_valid
    assert completions_of(after.result.operations)["New"] <= max(
        answer.completion, after.problem.jobs[-1].due
    )


def test_shifts_are_counted_apart_from_changes_of_turn_or_machine():
    problem = shop([job(name, {"M": 1, "N": 1}) for name in "ABCD"], ["M", "N"])

    def in_turn(names, first=0):
        starts = range(first * HOUR, 9 * HOUR, HOUR)
        return tuple(
            Placement(name, "op1", "M", at, at, at + HOUR) for name, at in zip(names, starts, strict=False)
        )

    plan = in_turn("ABCD")
    assert count_changes(problem, plan, in_turn("ABCD", first=1)) == (0, 4)
    assert count_changes(problem, plan, in_turn("BCDA")) == (1, 3)
    assert count_changes(problem, plan, (*plan[:3], replace(plan[3], machine="N"))) == (1, 0)
