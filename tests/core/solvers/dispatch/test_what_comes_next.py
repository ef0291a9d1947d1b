"""Dispatch and the placer under mounted tools, forbidden changeovers, lines, holds and cleaning."""

import pytest
from hypothesis import given, settings

from core import Settings, check, solve
from core.solvers.dispatch.rules import dispatch
from core.solvers.flatten import flatten
from core.solvers.placing.retime import kept_of, retime
from core.solvers.placing.shop import Shop
from core.solvers.solution import to_schedule, to_solution
from tests.support import process_shops
from tests.support.cases import FORMAT_3_CASES, format_3_case, job, shop, step
from tests.support.format_3_rules import FORMAT_3_RULES
from tests.support.random_plans import valid_plans
from tests.support.strategies import shops

H = 3600
TIMING_RULES = FORMAT_3_RULES[3:]


def first_try(problem, rule="list"):
    """Starts in hours, of the rule's own plan: no shuffle gets a chance to mend it."""
    instance = flatten(problem)
    plan = to_schedule(instance, dispatch(Shop(instance), rule))
    assert check(problem, plan).violations == ()
    return [placed.start / H for placed in plan]


def banning(families, *pairs, **keys):
    matrix = [[None if old + new in pairs else 0 for new in families] for old in families]
    return [{"families": list(families), "matrix": matrix} | keys]


@pytest.mark.parametrize("name", FORMAT_3_CASES)
def test_each_case_gets_a_plan(name):
    problem, optimum = format_3_case(name)
    result = solve(problem, Settings(method="atcs"))
    assert result.has_plan, result.message
    assert result.objective >= optimum


@pytest.mark.parametrize("rule", ["edd", "atcs"])
@pytest.mark.parametrize(
    "make", [process_shops.brewery, process_shops.paint_shop, process_shops.moulding_shop]
)
def test_an_ordinary_shop_gets_a_plan_at_the_first_try(make, rule):
    for seed in range(2):
        assert first_try(make(24, seed), rule)


def test_orders_on_machines_with_no_buffer_swap():
    routes = [step(first, 2, holds_machine="until_start") for first in "MN"]
    jobs = [job("A", routes[0], {"N": 1}), job("B", routes[1], {"M": 1})]
    assert first_try(shop(jobs, "MN", format=3)) == [0, 2, 0, 2]
    assert max(first_try(process_shops.shop_without_buffers(8, 6))) < 8 * 6 * 5 / 2


def test_two_tanks_are_not_filled_with_orders_that_need_each_other_s():
    routes = [step(first, 2, holds_machine="until_end") for first in "MN"]
    jobs = [job("A", routes[0], {"N": 1}), job("B", routes[1], {"M": 1}), job("C", {"N": 1})]
    assert first_try(shop(jobs, "MN", format=3)) == [0, 2, 3, 5, 0]


def test_a_follower_takes_over_the_tank_that_is_held_for_it():
    jobs = [job("A", step("M", 2, holds_machine="until_end"), {"M": 1}), job("B", {"M": 1})]
    assert first_try(shop(jobs, format=3)) == [0, 2, 3]


def test_a_tank_is_not_filled_if_it_cannot_be_empty_for_pinned_work():
    jobs = [
        job("A", {"N": 9}),
        job("B", step("M", 2, holds_machine="until_end"), {"N": 1}),
        job("C", {"M": 1}, pins={"op1": {"start": 5}}),
    ]
    assert first_try(shop(jobs, "MN", format=3)) == [0, 6, 9, 5]


def test_dark_waits_for_light_work_that_has_yet_to_arrive():
    jobs = [job("A", {"M": 1}, family="d"), job("B", {"N": 4}, {"M": 1}, family="l")]
    assert first_try(shop(jobs, "MN", changeovers=banning("ld", "dl"), format=3)) == [5, 0, 4]


def test_the_only_work_that_can_come_between_two_families_is_kept_for_that():
    jobs = [job(name, {"M": 1}, family=family) for name, family in zip("ABCD", "wxyx", strict=True)]
    assert first_try(shop(jobs, changeovers=banning("wxy", "xy", "yx"), format=3)) == [2, 0, 3, 1]


def test_a_family_that_may_not_follow_itself_is_spread_out():
    jobs = [job(name, {"M": 1}, family=family) for name, family in zip("ABCDE", "wwxxx", strict=True)]
    assert first_try(shop(jobs, changeovers=banning("wx", "xx"), format=3)) == [1, 3, 0, 2, 4]


def test_an_order_does_not_begin_on_a_line_that_cannot_finish_it():
    machines = [{"id": name, "line": name[1]} for name in ("F1", "F2", "P2")]
    jobs = [job("A", {"F1": 1, "F2": 3}, step("P2", 1, same_line=True))]
    assert first_try(shop(jobs, machines, format=3)) == [0, 3]


def test_work_does_not_take_a_mould_away_from_pinned_work():
    def moulding(machine, hours):
        return {"options": [{"machine": machine, "duration": hours, "setup": 2}], "needs": {"mould": 1}}

    jobs = [job("A", moulding("M", 2)), job("B", moulding("N", 1), pins={"op1": {"start": 5}})]
    assert first_try(shop(jobs, "MN", resources=[{"id": "mould", "mounted": True}], format=3)) == [8, 5]


def test_work_does_not_bring_a_cleaning_forward_into_pinned_work():
    jobs = [job("A", {"M": 1}), *(job(f"P{at}", {"M": 1}, pins={"op1": {"start": at}}) for at in (2, 3))]
    machine = {"id": "M", "cleaning": {"time": 3, "after_operations": 2}}
    assert first_try(shop(jobs, [machine], format=3)) == [7, 2, 3]


@settings(max_examples=40)
@given(shops(real=True, hard_limits=False, format_3=TIMING_RULES))
def test_a_shop_with_no_hard_limits_gets_a_plan(problem):
    assert first_try(problem, "atcs")


@settings(max_examples=40)
@given(shops(real=True, format_3=TIMING_RULES))
def test_a_valid_plan_is_still_valid_once_retimed(problem):
    instance = flatten(problem)
    placer = Shop(instance)
    for result in valid_plans(problem, tries=2):
        old = to_solution(instance, result.operations)
        new = retime(placer, old.option, old.start.tolist(), old.start.tolist(), kept_of(placer, old))
        assert check(problem, to_schedule(instance, new)).violations == ()
