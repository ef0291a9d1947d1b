import threading

import psutil
import pytest
from msgspec.structs import replace

from core.solvers.exact.inbox import Inbox
from core.solvers.exact.task import Effort
from core.solvers.published.mip.driver import MODELS, NO_PLAN
from core.solvers.published.mip.worker import solve_model
from core.solvers.run import Run
from core.solvers.settings import Settings
from core.solvers.solve import solve
from tests.support.cases import case, job, shop
from tests.support.exact import solve_exactly
from tests.support.papers import random_cost, random_no_idle, random_packages, run_method

KINDS = {
    "packages-mip-pairs": (random_packages, 5),
    "packages-mip-positions": (random_packages, 5),
    "noidle-mip": (random_no_idle, 5),
    "cost-mip": (random_cost, 16),
}


def solve_here(problem, method, iterations=None, on_progress=None):
    run = Run(problem, Settings(time_limit=1e6, iterations=iterations), on_progress=on_progress)
    inbox = Inbox(run)
    inbox.take(solve_model(MODELS[method], run.instance, Effort(1, 0, iterations), inbox.take))
    assert not run.rejected
    return run.result()


@pytest.mark.parametrize(
    ("method", "name", "optimum"),
    [
        ("packages-mip-pairs", "packages-1", 2),
        ("packages-mip-positions", "packages-1", 2),
        ("packages-mip-pairs", "packages-2", 3),
        ("noidle-mip", "no-idle-5x2", 161),
        ("cost-mip", "operating-cost", 812),
        ("cost-mip", "operating-cost-53", 1102),
    ],
)
def test_a_model_proves_the_published_optimum(method, name, optimum):
    result = solve_here(case(name)[0], method)
    assert (result.status, result.objective) == ("optimal", (optimum,))


@pytest.mark.parametrize("method", KINDS)
def test_a_model_agrees_with_the_exact_method(method):
    make, count = KINDS[method]
    statuses = set()
    for problem in map(make, range(count)):
        updates = []
        ours, exact = solve_here(problem, method, on_progress=updates.append), solve_exactly(problem)
        assert (ours.status, ours.objective) == (exact.status, pytest.approx(exact.objective))
        assert all((update.bound or 0) <= value + 1e-9 for update in updates for value in exact.objective)
        statuses.add(ours.status)
    assert statuses == ({"optimal", "infeasible"} if method == "cost-mip" else {"optimal"})


@pytest.mark.parametrize("method", ["packages-mip-pairs", "packages-mip-positions"])
def test_a_line_may_stay_unused(method):
    """One after the other on the quick line they end 1 apart; with both lines in use, 49."""
    jobs = [job(name, {"quick": 1, "slow": 50}, package="K") for name in "AB"]
    lines = [{"id": name, "idle": "never"} for name in ("quick", "slow")]
    assert solve_here(shop(jobs, lines, [{"package_spread": 1}]), method).objective == (1,)


def test_levels_that_repeat_the_measure_are_proven_too():
    problem = replace(case("operating-cost")[0], objective=({"operating_cost": 2}, {"operating_cost": 0.5}))
    result = solve_here(problem, "cost-mip")
    assert (result.status, result.objective) == ("optimal", (1624, 406))


def test_an_iteration_limit_gives_the_same_plan_and_no_proof():
    one, other = (solve_here(case("packages-3")[0], "packages-mip-pairs", 100) for _ in range(2))
    assert one.status == "feasible"
    assert one.operations == other.operations


def test_stop_keeps_the_plan_streamed_from_the_child_and_ends_the_process():
    before, stop = psutil.Process().children(), threading.Event()
    result = run_method(case("packages-3")[0], "packages-mip-pairs", lambda u: u.result and stop.set(), stop)
    assert result.status == "feasible"
    assert psutil.Process().children() == before


def test_without_time_it_says_that_it_has_no_plan():
    result = solve(case("operating-cost")[0], Settings(method="cost-mip", time_limit=0))
    assert (result.status, result.message) == ("unknown", f"{NO_PLAN} Try the method 'auto'.")
