"""The rules about what a machine can do next. Each optimum is argued beside its shop."""

import pytest
from msgspec.structs import replace

from core.evaluate import checked_result
from core.model import Fact, Progress
from core.solvers.bounds import lower_bound
from core.solvers.bounds.level import BOUND_OF
from core.solvers.exact.driver import is_narrower
from core.solvers.flatten import flatten
from core.solvers.settings import Settings
from core.solvers.solve import solve
from tests.support.cases import FORMAT_3_CASES, format_3_case, job, shop, work
from tests.support.exact import assert_none_beats, solve_exactly, value_in_model
from tests.support.random_plans import HOUR, valid_plans
from tests.support.strategies import random_shop
from tests.support.under_way import under_way

RULES = ["mounted", "forbidden", "same_line", "holds", "cleaning"]
TANK, NO_BUFFER = {"holds_machine": "until_end"}, {"holds_machine": "until_start"}
MOULD = [{"id": "mould", "mounted": True}]


def optimum(jobs, machines, **keys):
    """None if it is proven that there is no plan."""
    result = solve_exactly(shop(jobs, machines, format=3, **keys), warm=False)
    assert result.status in ("optimal", "infeasible")
    return result.objective[0] if result.has_plan else None


def moulding(machine, hours, setup, **keys):
    return {
        "options": [{"machine": machine, "duration": hours, "setup": setup}],
        "needs": {"mould": 1},
    } | keys


@pytest.mark.parametrize("name", FORMAT_3_CASES)
def test_it_proves_each_case(name):
    problem, expected = format_3_case(name)
    result = solve_exactly(problem, warm=False)
    assert (result.status, result.objective) == ("optimal", pytest.approx(expected))
    assert lower_bound(flatten(problem)) <= expected[0]


def test_auto_proves_a_case_with_a_new_rule():
    problem, expected = format_3_case("mounted-tool")
    result = solve(problem, Settings(workers=1, iterations=1000, time_limit=600))
    assert (result.status, result.objective) == ("optimal", expected)


def assert_model_agrees_with_checker(problem, tries):
    """The model's plans pass the checker, and it admits the checker's plans at their values."""
    plans, instance = valid_plans(problem, tries), flatten(problem)
    result = solve_exactly(problem, warm=False, iterations=300)
    assert_none_beats(result, plans)
    for measure in BOUND_OF if plans else ():
        least = min(plan.measures[measure] for plan in plans)
        assert lower_bound(flatten(replace(problem, objective=({measure: 1},)))) <= least + 1e-9, measure
    last_moment = 0 if is_narrower(instance) else instance.horizon * instance.tick
    within = [plan for plan in plans if max(placed.end for placed in plan.operations) <= last_moment]
    for plan in within[:2]:
        assert value_in_model(problem, plan.operations) == pytest.approx(plan.objective)


@pytest.mark.parametrize("seed", range(20))
def test_the_model_and_the_bounds_agree_with_the_checker_on_random_shops(seed):
    rules = RULES if seed % 4 == 3 else [RULES[seed % len(RULES)]]
    assert_model_agrees_with_checker(random_shop(seed, 3, 2, real=seed >= 5, format_3=rules), tries=10)


def test_a_mould_is_not_mounted_on_one_press_while_it_runs_on_another():
    jobs = [job("A", moulding("M", 3, 2)), job("B", moulding("N", 3, 2))]
    assert optimum(jobs, "MN", resources=MOULD) == 10


def test_a_set_up_is_saved_only_if_the_mould_has_stayed():
    first, last = (job(name, moulding("M", 1, 3), family="F") for name in "AC")
    other = job("B", moulding("N", 1, 3), family="F", after=["A"])
    assert optimum([first, other, last], "MN", resources=MOULD) == 3 + 2 * 3
    assert optimum([first, other, last | {"after": ["B"]}], "MN", resources=MOULD) == 3 + 3 * 3


def test_a_ban_puts_other_work_between_or_leaves_no_plan():
    table = {"families": ["nut", "plain"], "matrix": [[0, None], [None, 0]]}
    jobs = [job(name, {"M": 1}, family=name) for name in ("nut", "plain")]
    assert optimum(jobs, "M", changeovers=[table]) is None
    assert optimum([*jobs, job("rinse", {"M": 1}, release=4)], "M", changeovers=[table]) == 6


def test_a_ban_holds_for_every_member_of_a_batch():
    # Red may not follow white, so it cannot join the plain load that does.
    rule = {"attribute": "colour", "values": ["white", "red"], "matrix": [[0, None], [None, 0]]}
    jobs = [
        job("white", {"M": 2}, family="F", attributes={"colour": "white"}, deadline=2),
        job("plain", {"M": 2}, family="F", release=2),
        job("red", {"M": 2}, family="F", attributes={"colour": "red"}, release=2),
    ]
    assert optimum(jobs, [{"id": "M", "batch_capacity": 2}], attribute_changeovers=[rule]) == 6


def test_a_skipped_operation_passes_its_leaders_line_on():
    first = {"options": [{"machine": "M", "duration": 1, "skips": ["op2"]}]}
    last = {"options": [{"machine": "N", "duration": 5}, {"machine": "O", "duration": 1}], "same_line": True}
    machines = [{"id": "M", "line": "1"}, {"id": "N", "line": "1"}, "O"]
    assert optimum([job("A", first, {"O": 1}, last)], machines) == 6


def test_two_orders_swap_machines_at_one_instant():
    jobs = [job("A", work("M", 2, **NO_BUFFER), {"N": 2}), job("B", work("N", 2, **NO_BUFFER), {"M": 2})]
    assert optimum(jobs, "MN") == 4


def test_a_changeover_waits_until_the_tank_is_empty():
    jobs = [job("A", work("M", 1, **TANK), {"N": 3}, deadline=4)]
    jobs.append(job("B", {"options": [{"machine": "M", "duration": 1, "setup": 2}]}))
    assert optimum(jobs, "MN") == 7


def test_a_follower_takes_over_the_tank_and_nothing_comes_between():
    # B would fit into A's wait, were the tank free.
    jobs = [job("A", work("M", 1, wait_after=2, **TANK), {"M": 1}), job("B", {"M": 2})]
    assert optimum(jobs, "M") == 6


def test_a_batch_is_held_until_all_its_members_are_free():
    # A and B leave the oven at 2 and 5, so C is in it from 5 to 9.
    jobs = [job(name, work("M", 2, **NO_BUFFER), {"N": 3}, family="F", deadline=8) for name in "AB"]
    jobs.append(job("C", {"M": 4}, family="G"))
    assert optimum(jobs, [{"id": "M", "batch_capacity": 2}, "N"]) == 9


def test_a_long_changeover_counts_as_a_cleaning():
    # A, A, then 3 hours to B, B: no cleaning is due. Four of one family need one.
    mixer = {"id": "M", "cleaning": {"time": 2, "after_operations": 2}}
    table = {"families": ["A", "B"], "matrix": [[0, 3], [3, 0]]}
    for families, makespan in (("ABAB", 7), ("AAAA", 6)):
        jobs = [job(f"J{number}", {"M": 1}, family=family) for number, family in enumerate(families)]
        assert optimum(jobs, [mixer], changeovers=[table]) == makespan


def test_cleaning_by_hours_packs_the_work_and_counts_what_went_before():
    # 3 + 2 twice needs one cleaning. With 4 hours worked already, one more comes first.
    jobs = [job(f"J{number}", {"M": hours}) for number, hours in enumerate((3, 3, 2, 2))]
    for worked, makespan in ((0, 11), (4, 12)):
        mixer = {"id": "M", "cleaning": {"time": 1, "after_work": 5, "work_since": worked}}
        assert optimum(jobs, [mixer]) == makespan


def test_the_quick_bound_counts_the_cleanings_that_no_order_avoids():
    problem, expected = format_3_case("cleaning")
    assert lower_bound(flatten(problem)) == expected[0]
    assert lower_bound(flatten(replace(problem, objective=({"changeover_time": 1},)))) == 6


def assert_no_plan_beats_the_proof_under_progress(problem, seed):
    for plan in valid_plans(problem, 6)[:1]:
        later = under_way(problem, plan.operations, seed, as_planned=seed % 2)
        result = solve_exactly(later, warm=False, iterations=300)
        assert not result.broken_rules
        others = checked_result(later, plan.operations), solve(later, Settings(method="spt"))
        assert_none_beats(result, [each for each in others if each.has_plan and not each.broken_rules])


@pytest.mark.parametrize("seed", range(6))
def test_no_plan_beats_a_proof_under_progress(seed):
    rules = ["mounted", "holds", "cleaning"]
    assert_no_plan_beats_the_proof_under_progress(random_shop(seed, 3, 2, format_3=rules), seed)


@pytest.mark.parametrize(("holds", "makespan"), [(TANK, 7), (NO_BUFFER, 5)])
def test_a_machine_that_is_full_now_waits_for_the_follower(holds, makespan):
    # A is done on M. It may go on at 2 and ends at 4, so B's 3 hours begin at 4, or at 2.
    problem = shop(
        [job("A", work("M", 1, wait_after=1, **holds), {"N": 2}), job("B", {"M": 3})], "MN", format=3
    )
    later = replace(problem, progress=Progress(HOUR, (Fact("A", "op1", "M", start=0, end=HOUR),)))
    result = solve_exactly(later, warm=False)
    assert (result.status, result.objective) == ("optimal", (makespan,))


def test_a_mould_is_not_mounted_elsewhere_while_running_work_has_it():
    problem = shop(
        [job("A", moulding("M", 4, 0)), job("B", moulding("N", 1, 2))], "MN", format=3, resources=MOULD
    )
    later = replace(problem, progress=Progress(HOUR, (Fact("A", "op1", "M", start=0),)))
    result = solve_exactly(later, warm=False)
    assert (result.status, result.objective) == ("optimal", (7,))
