import dataclasses
import math
import random

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from msgspec.structs import replace

from core.evaluate import check
from core.model import Pin, Rules
from core.model.features import Feature
from core.solvers.adjust import with_pins
from core.solvers.flatten import flatten
from core.solvers.run import Run
from core.solvers.search.paths import fast_path
from core.solvers.search.paths.job_shop.searcher import JobShopSearcher
from core.solvers.settings import Settings
from core.solvers.solution import to_schedule
from core.solvers.solve import solve
from core.studies.generators import GENERATORS
from tests.support.cases import job, shop, work
from tests.support.exact import solve_exactly
from tests.support.shapes import SHAPES, long_routes, shaped
from tests.support.strategies import random_shop

STEPS = 10


def searched(problem, worker=0, iterations=20):
    """The checker's report and the searcher's own cost, for each new plan or cost that a step gives."""
    run, last = Run(problem, Settings(time_limit=600)), None
    searcher = fast_path(run.instance)(run, run.instance, worker)
    for step in range(STEPS):
        searcher.step(iterations, step / STEPS)
        if (cost := searcher.best_cost()) is not None:
            plan = to_schedule(run.instance, searcher.best())
            if (plan, cost) != last:
                yield check(problem, plan), cost
            last = plan, cost


def assert_agrees(problem, worker=0):
    reports = list(searched(problem, worker))
    assert reports
    for report, cost in reports:
        assert report.violations == ()
        assert cost == pytest.approx(report.objective)


@pytest.mark.parametrize("name", SHAPES)
@settings(max_examples=25)
@given(seed=st.integers(0, 2**32), worker=st.integers(0, 1))
def test_each_path_takes_its_shape_and_agrees_with_the_checker(name, seed, worker):
    problem = shaped(name, seed)
    assert fast_path(flatten(problem)).__name__ == name
    assert_agrees(problem, worker)


def without_breaks(problem):
    """No path takes a shop with any, and they would be in most of those that are drawn."""
    machines = (replace(machine, calendar=None, overtime=(), downtime=()) for machine in problem.machines)
    return replace(problem, machines=tuple(machines))


def test_whatever_a_path_takes_it_plans_by_the_rules():
    goals = ({"makespan": 1},), ({"weighted_tardiness": 1},)
    drawn = (
        random_shop(seed, most_jobs=3, real=seed % 7 == 0, format_3=["holds"] * (seed % 5 == 0))
        for seed in range(420)
    )
    shops = (replace(without_breaks(each), objective=goals[at % 2]) for at, each in enumerate(drawn))
    taken = [problem for problem in shops if fast_path(flatten(problem))]
    assert len(taken) > 30
    for problem in taken:
        for report, cost in searched(problem):
            assert report.violations == ()
            assert cost == pytest.approx(report.objective)


# The beam keeps each package in one piece, and the optimum of a tiny shop often interleaves them.
@pytest.mark.parametrize("name", [name for name in SHAPES if name != "SpreadSearcher"])
def test_each_path_mostly_matches_the_general_search_on_small_shops(name):
    general = Settings(method="search", workers=1, iterations=20_000, time_limit=600)
    problems = [shaped(name, seed) for seed in range(10)]
    matches = [list(searched(p, iterations=2000))[-1][1] <= solve(p, general).objective for p in problems]
    assert sum(matches) >= 9


@pytest.mark.parametrize("packages", [4, 12])
def test_the_beam_beats_the_general_search_on_shops_of_the_size_that_it_gets(packages, monkeypatch):
    values = {"orders": 40, "packages": packages, "lines": 4, "longest": 60}
    problem = GENERATORS["packages"].generate(values, seed=1)
    repeatable = Settings(method="search", workers=1, iterations=20_000, time_limit=600)
    with_beam = solve(problem, repeatable).objective
    monkeypatch.setattr("core.solvers.search.driver.fast_path", lambda instance: None)
    assert with_beam < solve(problem, repeatable).objective


@settings(max_examples=100)
@given(seed=st.integers(0, 2**32), share=st.floats(0.1, 1))
def test_loads_are_balanced_around_pins(seed, share):
    problem, rng = shaped("LoadSearcher", seed), random.Random(seed)
    problem = replace(problem, machines=tuple(replace(each, idle="allowed") for each in problem.machines))
    plan = solve(problem, Settings(method="list")).operations
    kept = rng.sample(plan, math.ceil(share * len(plan)))
    pinned = with_pins(problem, {p.key: Pin(p.machine, p.start) for p in kept})
    assume(fast_path(flatten(pinned)))
    assert_agrees(pinned)


@pytest.mark.parametrize("most_options", [1, 2])
def test_the_relaxation_beats_tabu_search_alone_on_long_routes(most_options, monkeypatch):
    problem = long_routes(1, 60, 40, most_options)
    report, with_relaxation = list(searched(problem, iterations=1000))[-1]
    assert (report.violations, report.objective) == ((), with_relaxation)
    monkeypatch.setattr("core.solvers.search.paths.job_shop.searcher.RELAXING_SPELLS", ())
    assert with_relaxation < list(searched(problem, iterations=1000))[-1][1]


def test_work_fills_the_time_before_a_pin():
    problem = shop([job(name, {"M": hours}) for name, hours in zip("ABCD", (4, 3, 2, 1), strict=True)])
    pinned = with_pins(problem, {("D", problem.jobs[3].operations[0].id, None): Pin("M", 5 * 3600)})
    assert list(searched(pinned))[-1][1] == (10,)


def test_pins_that_overlap_have_no_fast_path():
    problem = shop([job(name, {"M": 3}) for name in "AB"])
    pins = {(j.id, j.operations[0].id, None): Pin("M", n * 3600) for n, j in enumerate(problem.jobs)}
    assert fast_path(flatten(with_pins(problem, pins))) is None


def test_a_path_hands_in_no_plan_that_ends_too_late():
    problem = shop([job(name, {"M": 3}) for name in "AB"])
    assert not list(searched(replace(problem, rules=Rules(max_makespan=5 * 3600))))


def test_the_general_search_takes_over_when_a_path_breaks_a_rule(monkeypatch):
    problem = GENERATORS["job-shop"].generate(seed=1)
    repeatable = Settings(method="search", workers=1, iterations=30_000, time_limit=600)
    by_rule = solve(problem, replace(repeatable, iterations=1)).objective
    best = JobShopSearcher.best
    monkeypatch.setattr(JobShopSearcher, "best", lambda self: (plan := best(self))._replace(end=plan.end - 1))
    assert solve(problem, repeatable).objective < by_rule


def test_no_path_takes_a_rule_that_it_does_not_list():
    unknown = Feature("a rule of the future", "")
    for name in SHAPES:
        instance = flatten(shaped(name, 0))
        assert fast_path(dataclasses.replace(instance, features=instance.features | {unknown})) is None


NO_BUFFER = {"holds_machine": "until_start"}


def test_orders_with_no_buffers_move_round_in_a_ring():
    # Only if all three change machines at the same instants is no machine ever idle.
    routes = ("MNO", "NOM", "OMN")
    jobs = [job(route, *(work(machine, 2, **NO_BUFFER) for machine in route)) for route in routes]
    report, cost = list(searched(shop(jobs, "MNO", format=3)))[-1]
    assert (report.violations, cost) == ((), (6,))


@pytest.mark.parametrize("seed", range(6))
def test_the_path_without_buffers_reaches_the_proven_optimum(seed):
    problem = shaped("BlockingSearcher", seed)
    proven = solve_exactly(problem, warm=False)
    assert (proven.status, proven.objective) == ("optimal", list(searched(problem, iterations=200))[-1][1])


@pytest.mark.parametrize(
    "route",
    [
        [work("M", 1), {"N": 1}],
        [work("M", 1, holds_machine="until_end"), {"N": 1}],
        [work("M", 1, **NO_BUFFER), {"M": 1, "N": 1}],
        [work("M", 1, **NO_BUFFER), work("N", 1, **NO_BUFFER), {"M": 1}],
    ],
    ids=["a buffer", "a tank", "a choice of machines", "a return"],
)
def test_the_path_without_buffers_declines(route):
    other = job("B", work("N", 1, **NO_BUFFER), {"M": 1})
    assert fast_path(flatten(shop([other], "MN", format=3))).__name__ == "BlockingSearcher"
    assert fast_path(flatten(shop([other, job("A", *route)], "MN", format=3))) is None
