import pytest
from msgspec.structs import replace

from core.evaluate import check, checked_result
from core.model import Placement
from core.solvers.exact.driver import is_narrower
from core.solvers.flatten import flatten
from core.solvers.settings import Settings
from core.solvers.solve import solve
from tests.support.cases import REAL_CASES, SHOP_CASES, case, job, shop, work
from tests.support.exact import assert_none_beats, solve_exactly, value_in_model
from tests.support.random_plans import HOUR, valid_plans
from tests.support.strategies import random_shop
from tests.support.under_way import under_way


@pytest.mark.parametrize("name", [*SHOP_CASES, *REAL_CASES])
def test_it_proves_each_case(name):
    problem, expected = case(name)
    result = solve_exactly(problem)
    assert (result.status, result.objective) == (expected.status, pytest.approx(expected.objective))


@pytest.mark.parametrize("seed", range(40))
def test_no_random_or_dispatched_plan_beats_a_proof_and_the_model_admits_each_at_its_value(seed):
    problem = random_shop(seed, most_jobs=3, real=seed >= 10)
    dispatched = solve(problem, Settings(method="spt"))
    plans = [*valid_plans(problem, 12), *([dispatched] if dispatched.has_plan else [])]
    result = solve_exactly(problem, warm=False)
    assert result.status in ("optimal", "infeasible") or is_narrower(flatten(problem))
    assert_none_beats(result, plans)
    instance = flatten(problem)
    within = [
        plan for plan in plans if max(p.end for p in plan.operations) <= instance.horizon * instance.tick
    ]
    for plan in within[:1] if result.status == "optimal" else ():
        assert value_in_model(problem, plan.operations) == pytest.approx(plan.objective)


@pytest.mark.parametrize("seed", range(12))
def test_no_plan_beats_a_proof_under_progress(seed):
    problem = random_shop(seed, most_jobs=3, hard_limits=False, real=True)
    plan = solve(problem, Settings(method="list")).operations
    later = under_way(problem, plan, seed, as_planned=seed % 2)
    plans = [checked_result(later, plan), solve(later, Settings(method="spt"))]
    valid = [each for each in plans if each.status in ("feasible", "optimal")]
    assert valid
    assert_none_beats(solve_exactly(later), valid)


def test_crews_that_work_different_hours_share_those_on_duty():
    # One welder. A starts on M, which is down from 1 to 3; B fits into that pause, so both end by 4.
    jobs = [job("A", work("M", 2, needs={"welder": 1})), job("B", work("N", 2, needs={"welder": 1}))]
    machines = [{"id": "M", "downtime": [[1, 3]]}, "N"]
    staffed, plain = ([{"id": "welder"} | keys] for keys in ({"staffing": [{}]}, {}))
    assert solve_exactly(shop(jobs, machines, resources=staffed)).objective == (4,)
    assert solve_exactly(shop(jobs, machines, resources=plain)).objective == (5,)


def test_a_machine_that_may_wait_for_its_setter_but_not_idle_gets_no_proof():
    setter = {"id": "Sam", "staffing": [{}], "absences": [{"from": 0, "to": 2}]}
    changing = job("A", {"options": [{"machine": "M", "duration": 1, "setup": 1}]})
    problem = shop(
        [changing], [{"id": "M", "idle": "never", "changeover_needs": {"Sam": 1}}], resources=[setter]
    )
    assert check(problem, (Placement("A", "op1", "M", 0, 3 * HOUR, 4 * HOUR),)).is_valid
    assert solve_exactly(problem, warm=False).status == "unknown"


def test_plan_change_moves_the_fewest_operations():
    # C must go first. Moving A alone to the back leaves B where it was; pushing both later moves two.
    old = solve_exactly(shop([job("A", {"M": 2}, deadline=2), job("B", {"M": 2})])).operations
    jobs = [job("A", {"M": 2}), job("B", {"M": 2}), job("C", {"M": 2}, deadline=2)]
    result = solve_exactly(replace(shop(jobs, objective=[{"makespan": 1}, {"plan_change": 1}]), previous=old))
    assert (result.status, result.objective) == ("optimal", (6, 1))
    assert {placed.job: placed.start / HOUR for placed in result.operations} == {"C": 0, "B": 2, "A": 4}


def test_a_horizon_that_may_be_too_short_proves_nothing():
    # An hour of work a week: 6,000 hours run past the century for which calendars are expanded.
    weekly = {"id": "c", "shifts": [{"days": ["mon"], "from": "06:00", "to": "07:00"}]}
    jobs = [job(name, {"M": 2000}) for name in "ABC"]
    problem = shop(jobs, [{"id": "M", "calendar": "c"}], calendars=[weekly], start="2027-01-04T06:00")
    result = solve_exactly(problem, warm=False)
    assert (result.status, result.bound) == ("unknown", None)
    assert "could not try all possible plans" in result.message


def test_weights_too_fine_for_whole_numbers_give_a_plan_and_a_valid_bound():
    jobs = [job("A", {"M": 1000}, weight=0.1234567890123456), job("B", {"M": 999}, weight=98765.43210987654)]
    result = solve_exactly(shop(jobs, objective=[{"weighted_flow_time": 1}]), warm=False)
    assert result.objective[0] == pytest.approx(999 * 98765.43210987654 + 1999 * 0.1234567890123456)
    assert result.bound <= result.objective[0]
