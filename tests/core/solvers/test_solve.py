import threading
from itertools import pairwise

import pytest
from hypothesis import given, settings
from msgspec.structs import replace

from core.evaluate import check
from core.model import InputError
from core.solvers.run import is_better
from core.solvers.settings import Settings
from core.solvers.solve import solve
from tests.support.cases import SHOP_CASES, case, job, large, shop
from tests.support.random_plans import valid_plans
from tests.support.strategies import shops

RULES = ("edd", "spt", "lpt", "list", "atcs")
PATIENT = Settings(time_limit=120)


@pytest.mark.parametrize("name", list(SHOP_CASES)[::2])
def test_auto_proves_the_cases(name):
    """Every other case, as each takes a second. The exact method's own tests prove them all."""
    problem, expected = case(name)
    result = solve(problem, PATIENT)
    assert result.status == expected.status
    assert result.objective == pytest.approx(expected.objective)
    assert not result.has_plan or check(problem, result.operations).is_valid


@settings(max_examples=15)
@given(shops())
def test_no_method_breaks_a_rule_beats_a_proof_or_bounds_above_it(problem):
    bounds = []
    proven = solve(problem, PATIENT, lambda update: bounds.append(update.bound))
    assert proven.status in ("optimal", "infeasible")
    methods = (
        Settings(method=name, workers=1, iterations=2000, time_limit=120) for name in (*RULES, "search")
    )
    # None of these plans rests on a bound, as the proven one may.
    for result in (*valid_plans(problem, 10), *(solve(problem, each) for each in methods)):
        if result.has_plan:
            assert check(problem, result.operations).is_valid
            assert proven.has_plan and not is_better(result.objective, proven.objective)
            assert all(bound is None or bound <= result.objective[0] + 1e-6 for bound in bounds)


@pytest.mark.parametrize(("rule", "order"), [("edd", "BCA"), ("spt", "CAB"), ("lpt", "BAC"), ("list", "ABC")])
def test_each_dispatch_rule_keeps_its_order(rule, order):
    problem = shop([job("A", {"M": 2}, due=9), job("B", {"M": 3}, due=1), job("C", {"M": 1}, due=5)])
    plan = solve(problem, Settings(method=rule)).operations
    assert "".join(placed.job for placed in sorted(plan, key=lambda placed: placed.start)) == order


def test_atcs_keeps_a_family_together_where_due_dates_allow():
    jobs = [job(f"J{n}", {"M": 1}, due=50 + n, family="AB"[n % 2]) for n in range(6)]
    table = {"families": ["A", "B"], "matrix": [[0, 5], [5, 0]]}
    problem = shop(jobs, objective=[{"changeover_time": 1}], changeovers=[table])
    assert [solve(problem, Settings(method=rule)).objective for rule in ("atcs", "edd")] == [(5,), (25,)]


@pytest.mark.parametrize("method", ["auto", "search"])
def test_plans_stream_in_improving_order_and_stop_keeps_the_last(method):
    plant, stop, seen = large("plant-300"), threading.Event(), []

    def hear(update):
        if update.result is not None:
            seen.append(update.result)
            stop.set() if len(seen) == 4 else None

    result = solve(plant, Settings(method=method, time_limit=1e6), hear, stop)
    assert all(is_better(later.objective, earlier.objective) for earlier, later in pairwise(seen))
    assert (result.operations, result.status) == (seen[-1].operations, "feasible")


def test_with_no_time_there_is_still_a_first_plan():
    assert solve(large("plant-300"), Settings(time_limit=0)).has_plan


@pytest.mark.parametrize("name", ["plant-300", "no-idle-50"])
@pytest.mark.parametrize("method", ["auto", "search"])
def test_one_worker_a_seed_and_an_iteration_limit_repeat(name, method):
    repeatable = Settings(method=method, workers=1, iterations=60_000, seed=7, time_limit=600)
    first, second, other = (solve(large(name), replace(repeatable, seed=seed)) for seed in (7, 7, 8))
    assert first.operations == second.operations != other.operations


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"method": "serch"}, "Did you mean 'search'"),
        ({"time_limit": -1}, "time limit"),
        ({"workers": 0}, "workers"),
    ],
)
def test_wrong_settings_are_named(change, words):
    with pytest.raises(InputError, match=words):
        solve(shop([job("A", {"M": 1})]), Settings(**change))
