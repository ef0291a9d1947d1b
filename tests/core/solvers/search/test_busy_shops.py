from dataclasses import replace

import pytest

from core.evaluate import check
from core.io.files import read_valid_project
from core.solvers.first_plans import offer_first_plans
from core.solvers.run import Run
from core.solvers.search.general.parameters import DEFAULTS
from core.solvers.search.general.searcher import GeneralSearcher
from core.solvers.search.general.team import Teams
from core.solvers.settings import Settings
from core.solvers.solution import to_schedule
from core.solvers.solve import solve
from tests.support.cases import DATA


def plant(name):
    return read_valid_project(DATA / f"tight/{name}.json").problem


def test_a_busy_plant_loses_most_of_the_lateness_of_the_best_rule():
    problem = plant("metal-1")
    searched = solve(problem, Settings(method="search", workers=1, iterations=70_000, time_limit=600))
    assert searched.objective[0] < 200_000  # The best rule has 470,000, and its plan anneals to 350,000.


def test_a_budget_that_cannot_cool_down_again_is_searched_as_in_any_other_shop():
    run = Run(plant("food-1"), Settings(time_limit=600))
    start = offer_first_plans(run).start

    def cost_after_few_moves(**changes):
        searcher = GeneralSearcher(run, run.instance, 0, start, parameters=replace(DEFAULTS, **changes))
        for done in range(10):
            searcher.step(400, done / 10)
        return searcher.best_cost()

    never_busy = cost_after_few_moves(least_busy_moves_per_operation=1e9)
    assert cost_after_few_moves() == never_busy != cost_after_few_moves(least_busy_moves_per_operation=0)


def team_of_two(name, least_moves=0):
    run = Run(plant(name), Settings(time_limit=600))
    start, teams = offer_first_plans(run).start, Teams()
    parameters = replace(DEFAULTS, least_busy_moves_per_operation=least_moves)
    return run, [GeneralSearcher(run, run.instance, each, start, False, parameters, teams) for each in (0, 1)]


@pytest.mark.parametrize(
    ("name", "turns", "least_moves"),
    [("metal-1", (0, 1), 0), ("food-1", (0, 1, 1), 0), ("food-1", (1, 0), 1e9)],
)
def test_workers_in_a_team_keep_valid_plans_at_any_pace(name, turns, least_moves):
    run, searchers = team_of_two(name, least_moves)
    for done in range(25):
        for worker in turns:
            searchers[worker].step(500, done / 250)
    for searcher in searchers:
        report = check(run.problem, to_schedule(run.instance, searcher.best()))
        assert report.is_valid
        assert searcher.best_cost() == pytest.approx(report.objective)
        assert searcher.best_cost() < run.best.objective


def test_a_worker_goes_on_when_the_one_ahead_has_left():
    run, (leaver, stayer) = team_of_two("food-1")
    leaver.step(500, 0.02)
    stayer.step(25_000, 0.02)
    assert stayer.best_cost()[0] < run.best.objective[0] / 2
