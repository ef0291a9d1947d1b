"""Efficiency, yield, cycles and parts, as the steps that solvers get."""

import pytest
from msgspec.structs import replace

from core import Settings
from core.evaluate import check
from core.model import Fact, Progress, find_issues
from core.model.quantities import needed_quantities
from core.solvers.solve import solve
from tests.support.cases import job, shop, step
from tests.support.format_3_rules import REWRITTEN_RULES
from tests.support.strategies import random_shop
from tests.support.under_way import under_way


def amounts(*operations, **keys):
    problem = shop([job("A", *(step("M", 1) | each for each in operations), **keys)])
    assert find_issues(problem) == []
    return [(each.quantity, each.starts_with) for each in problem.steps["A"]]


def test_each_operation_makes_what_the_next_starts_with():
    assert amounts({}, {"yield": 0.9}, {}, quantity=900) == [(1000, 1000), (900, 1000), (900, 900)]
    assert amounts({"yield": 0.7}, quantity=21) == [(21, 30)]  # In floats, 21 / 0.7 is a little more.
    assert amounts({"yield": 0.5}, quantity=1.25) == [(1.25, 2.5)]


def test_a_leader_of_two_branches_makes_enough_for_the_one_that_needs_most():
    assert amounts({}, {"yield": 0.8}, {"yield": 0.5, "after": ["op1"]}, quantity=4)[0] == (8, 8)


def test_parts_are_as_equal_as_whole_units_allow():
    assert amounts({"parts": 3}, quantity=10) == [(4, 4), (3, 3), (3, 3)]
    assert amounts({"parts": 5}, quantity=2) == [(1, 1), (1, 1)]
    assert amounts({"parts": 3, "yield": 0.9}, quantity=900) == [(300, 334), (300, 333), (300, 333)]
    assert amounts({"parts": 2}, quantity=5, lot_size=4) == [(2, 2), (2, 2), (1, 1)]


def test_chosen_parts_keep_their_proportions_when_the_order_changes():
    splits = [{"operation": "op1", "quantities": [90, 10]}]
    assert [amounts({"parts": 4}, quantity=each, splits=splits) for each in (100, 55, 3)] == [
        [(90, 90), (10, 10)], [(50, 50), (5, 5)], [(2, 2), (1, 1)],
    ]  # fmt: skip


def test_scrap_is_made_up_only_beyond_the_yield_and_by_the_last_part():
    steps = shop([job("A", step("M", 1, parts=2), step("M", 1) | {"yield": 0.9}, quantity=90)]).steps["A"]
    assert list(needed_quantities(steps, {steps[2].key: 10}).values()) == [50, 50, 90]
    assert list(needed_quantities(steps, {steps[2].key: 13}).values()) == [50, 53, 90]


def test_a_stopped_run_needs_no_more_material_than_was_planned():
    casting = {"options": [{"machine": "M", "per_unit": 1}], "yield": 0.9, "consumes": {"zinc": 1}}
    problem = shop([job("A", casting, quantity=100)], materials=[{"id": "zinc", "stock": 112}])
    stopped = Fact("A", "op1", "M", 0, 3600, quantity=33)
    result = solve(replace(problem, progress=Progress(3600, part_runs=(stopped,))), Settings(method="edd"))
    assert result.objective == (pytest.approx(1 + 67 * 1.12, abs=0.001),)


@pytest.mark.parametrize("seed", range(24))
def test_a_method_that_knows_none_of_these_rules_keeps_them_before_and_after_progress(seed):
    problem = random_shop(seed, real=True, hard_limits=False, format_3=REWRITTEN_RULES)
    plan = solve(problem, Settings(method="edd")).operations
    assert plan and check(problem, plan).is_valid
    later = under_way(problem, plan, seed, as_planned=seed % 2)
    assert solve(later, Settings(method="edd")).status in ("feasible", "optimal")


def machine(**keys):
    return shop([job("A", {"M": 1})], [{"id": "M"} | keys], resources=[{"id": "die", "mounted": True}])


def operation(*keys, machines="MN", **more):
    steps = [step("M", 1) | each for each in keys]
    return shop([job("A", *steps, quantity=10, **more)], machines, resources=[{"id": "die", "mounted": True}])


NONSENSE = {
    "efficiency cannot be 0 %": machine(efficiency=0),
    "85 % is written as 0.85": machine(efficiency=85),
    "yield cannot be 150 %": operation({"yield": 1.5}),
    "yield cannot be 0 %": operation({"yield": 0}),
    "Check the yields": operation(*[{"yield": 0.001}] * 150),
    "1,000,000 parts": operation({"parts": 10**6}),
    "in 0 parts": operation({"parts": 0}),
    "links between the parts": operation(*[{"parts": 100}] * 300),
    "cannot make 0 units": operation({"options": [{"machine": "M", "per_cycle": 1, "cycle_size": 0}]}),
    "no time per cycle": operation({"options": [{"machine": "M", "duration": 1, "cycle_size": 4}]}),
    "or be skipped": operation(
        {"options": [{"machine": "M", "duration": 1, "skips": ["op2"]}]}, {"parts": 2}
    ),
    "impossible quantity": operation({}, splits=[{"operation": "op1", "quantities": [10, 0]}]),
    "a part from 1 to 2": operation({"parts": 2}, lot_pins=[{"operation": "op1", "part": 3, "machine": "M"}]),
    "capacity of 1": shop([job("A", {"M": 1})], resources=[{"id": "die", "mounted": True, "capacity": 2}]),
    "one mounted tool": operation({"needs": {"die": 0.5}}),
    "changeovers alone": machine(changeover_needs={"die": 1}),
    "is a batch machine": machine(needs={"die": 1}, batch_capacity=4),
    "no machine on that line": operation({}, step("N", 1, same_line=True)),
    "may not idle": operation({"holds_machine": "until_end"}, machines=[{"id": "M", "idle": "never"}]),
    "when to clean": machine(cleaning={"time": 1}),
    "after_operations is 0": machine(cleaning={"time": 1, "after_operations": 0}),
    "no cleaning": machine(cleaning={"time": 1, "after_work": 1}, unlimited=True),
}


@pytest.mark.parametrize("words", NONSENSE)
def test_nonsense_is_refused_with_its_place_and_a_remedy(words):
    [issue] = find_issues(NONSENSE[words])
    assert words in str(issue) and issue.path and issue.remedy
