import pytest

from core.evaluate import check
from core.evaluate.layout import Layout
from core.model import InputError
from core.replan.events import new_order
from core.solvers.settings import Settings
from core.solvers.solve import solve
from core.what_if.budget import Budget
from core.what_if.promise import no_promise_text, promise, promise_lines, promise_within
from tests.support.cases import job, shop, work
from tests.support.strategies import random_shop

H = 3600


def planned(problem):
    return solve(problem, Settings(method="list")).operations


def test_the_new_order_takes_the_slack_of_others_but_makes_none_late():
    # A is late already and B has no slack; C can wait.
    problem = shop([job("A", {"M": 2}, due=1), job("B", {"M": 2}, due=4), job("C", {"M": 3}, due=20)])
    answer = promise(problem, planned(problem), new_order(problem, "New", "A"), time_limit=120)
    assert (answer.completion, answer.is_earliest) == (6 * H, True)
    assert answer.problem.job_by_id["New"].due == 6 * H
    assert answer.problem.jobs[:3] == problem.jobs


def test_an_order_with_no_due_date_is_not_delayed():
    problem = shop([job("A", {"M": 2})])
    assert promise(problem, planned(problem), new_order(problem, "New", "A")).completion == 4 * H


def test_there_is_no_promise_past_the_latest_finish():
    problem = shop([job("A", {"M": 2})], rules={"max_makespan": 3})
    assert promise(problem, planned(problem), new_order(problem, "New", "A")) is None


def test_an_outdated_plan_is_refused():
    problem = shop([job("A", {"M": 2})])
    with pytest.raises(InputError, match="Plan again first"):
        promise(problem, planned(shop([job("A", {"M": 1})])), new_order(problem, "New", "A"))


def test_a_promise_waits_for_a_purchase_and_says_so():
    bar = {"id": "bar", "stock": 3, "lead_time": 9}
    problem = shop([job("A", work("M", 2, consumes={"bar": 2}), due=4)], materials=[bar])
    answer = promise(problem, planned(problem), new_order(problem, "New", "A"))
    assert answer.completion == 11 * H
    assert promise_lines(answer)[-1] == "1 more of 'bar' must be ordered, by 0 h."


def test_there_is_no_promise_without_material():
    problem = shop([job("A", work("M", 2, consumes={"bar": 2}))], materials=[{"id": "bar", "stock": 3}])
    order = new_order(problem, "New", "A")
    assert promise(problem, planned(problem), order) is None
    assert "'bar' is 1 short" in no_promise_text(problem, order)


def test_a_new_order_joins_a_batch_that_has_room():
    problem = shop([job("A", {"M": 5}, due=5)], [{"id": "M", "batch_capacity": 2}])
    assert promise(problem, planned(problem), new_order(problem, "New", "A")).completion == 5 * H


@pytest.mark.parametrize("seed", range(5))
def test_no_other_order_suffers(seed):
    problem = random_shop(seed, most_jobs=3, hard_limits=False, real=seed > 1)
    plan = planned(problem)
    budget = Budget(Settings(method="search", iterations=2000, workers=1, time_limit=600), solve=solve)
    answer = promise_within(problem, plan, new_order(problem, "New", problem.jobs[0].id, 2), budget)
    before, after = (
        Layout(problem, plan).completion,
        Layout(answer.problem, answer.result.operations).completion,
    )
    assert check(answer.problem, answer.result.operations).is_valid
    assert after["New"] == answer.planned_completion <= answer.completion
    assert all(after[each.id] <= max(before[each.id], each.due or 0) for each in problem.jobs)


def test_a_promise_is_given_to_the_minute():
    problem = shop([job("A", {"M": 10.25})], time_unit="min", start="2027-03-01T06:00")
    answer = promise(problem, planned(problem), new_order(problem, "New", "A"))
    assert promise_lines(answer)[0] == "Order 'New' can be complete at Mon 1 Mar 2027 06:21."
