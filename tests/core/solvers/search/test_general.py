import random

import pytest
from hypothesis import given, settings
from msgspec.structs import replace

from core.evaluate import check
from core.io.files import read_valid_project
from core.solvers.first_plans import offer_first_plans
from core.solvers.kernel.random import new_random
from core.solvers.run import Run, is_better
from core.solvers.search.general.mirror import is_reversible, mirrored, mirrored_genes
from core.solvers.search.general.parameters import Parameters
from core.solvers.search.general.walker import Walker
from core.solvers.settings import Settings
from core.solvers.solution import Solution, to_schedule
from core.solvers.solve import solve
from tests.support.cases import DATA, REAL_CASES, SHOP_CASES, case, large, shop
from tests.support.checked_search import checked_search, narrow_windows
from tests.support.strategies import random_shop, shops

REPEATABLE = Settings(method="search", workers=1, iterations=100_000, time_limit=600)


@settings(max_examples=150)
@given(shops(most_jobs=12, real=True))
def test_incremental_values_match_fresh_ones_and_the_checker(problem):
    checked_search(problem, 1000)


@pytest.mark.parametrize("seed", range(30))
def test_so_do_those_of_a_narrow_window(seed):
    checked_search(random_shop(seed, most_jobs=30, real=True), 2000, narrow_windows(12))


def test_a_parameter_out_of_range_is_refused_by_name():
    with pytest.raises(ValueError, match=r"hold_share cannot be 1\.5"):
        Parameters(hold_share=1.5)


@pytest.mark.parametrize(
    ("name", "moves"), [("large/plant-300", 20_000), ("works/metal-200", 2_000), ("works/food-200", 4_000)]
)
def test_windows_over_a_plant_match_fresh_values_and_the_checker(name, moves):
    assert checked_search(read_valid_project(DATA / f"{name}.json").problem, moves) is not None


@pytest.mark.parametrize(
    "names",
    [[name for name in SHOP_CASES if name not in REAL_CASES], REAL_CASES],
    ids=["format 1", "format 2"],
)
def test_it_reaches_the_optimum_on_nine_in_ten_proven_cases(names):
    reached = []
    for name in names:
        problem, expected = case(name)
        result = solve(problem, replace(REPEATABLE, iterations=50_000))
        assert not result.has_plan or check(problem, result.operations).is_valid
        if expected.has_plan:
            assert not (result.has_plan and is_better(result.objective, expected.objective))
            reached.append(result.objective == pytest.approx(expected.objective))
        else:
            assert not result.has_plan
    assert sum(reached) >= 0.9 * len(reached)


def test_it_cuts_the_lateness_of_the_best_rule_on_a_plant_to_a_fifth():
    plant = large("plant-300")
    by_rule = min(solve(plant, Settings(method=rule)).objective[0] for rule in ("edd", "atcs"))
    assert solve(plant, REPEATABLE).objective[0] < by_rule / 5


def test_a_plan_to_start_from_is_never_made_worse():
    plant = large("plant-300")
    first = solve(plant, replace(REPEATABLE, iterations=30_000))
    again = solve(plant, replace(REPEATABLE, iterations=500, start_from=first.operations))
    assert not is_better(first.objective, again.objective)


def project(seed):
    """Branching orders that follow each other and share two crews, for the least makespan."""
    rng, jobs = random.Random(seed), []
    for number in range(8):
        operations = [
            {
                "id": f"op{step}",
                "after": [f"op{earlier}" for earlier in range(step) if rng.random() < 0.5],
                "options": [
                    {"machine": name, "duration": rng.randint(1, 9)} for name in rng.sample("ABCDEF", 2)
                ],
                "needs": {
                    crew: rng.randint(1, 4) for crew in rng.sample(["fitters", "cranes"], rng.randint(1, 2))
                },
            }
            for step in range(rng.randint(1, 4))
        ]
        after = [each["id"] for each in jobs if rng.random() < 0.2]
        jobs.append({"id": f"J{number}", "operations": operations, "after": after})
    return shop(jobs, "ABCDEF", resources=[{"id": "fitters", "capacity": 6}, {"id": "cranes", "capacity": 5}])


@pytest.mark.parametrize("seed", range(5))
def test_a_plan_of_the_mirrored_shop_is_valid_when_read_backwards(seed):
    run = Run(project(seed), Settings(time_limit=600))
    instance = run.instance
    assert is_reversible(instance)
    forward, backward = (Walker(run, each, new_random(seed)) for each in (instance, mirrored(instance)))
    forward.load(offer_first_plans(run).start, keeps_starts=False)
    backward.go_to(mirrored_genes(forward))
    finish = backward.times["end"].max()
    start, end = (finish - backward.times[column][::-1] for column in ("end", "start"))
    solution = Solution(mirrored_genes(backward).option, start, start, end)
    assert check(run.problem, to_schedule(instance, solution)).violations == ()
    assert finish <= forward.times["end"].max()
    assert checked_search(run.problem, 5000)[0] <= run.best.objective[0]


def test_work_that_may_not_wait_goes_into_the_gaps_of_earlier_work():
    def route(name, *hours):
        options = ([{"machine": machine, "duration": each}] for machine, each in hours)
        return {
            "id": name,
            "operations": [
                {"id": f"op{n}", "options": o, "max_wait_after": 0} for n, o in enumerate(options)
            ],
        }

    problem = shop(
        [route("Long", ("A", 1), ("B", 4), ("A", 1)), route("Short", ("C", 1), ("A", 4), ("C", 1))], "ABC"
    )
    assert checked_search(problem, 500) == (6,)
