from msgspec.structs import replace

from core.io.files import read_project
from core.replan.events import overtime
from core.replan.moves import what_moved
from core.replan.progress import done_to_plan, from_plan, set_now
from core.solvers.settings import Settings
from core.solvers.solve import solve
from tests.support.cases import job, shop
from tests.support.days import WEEK_FILES, H, plan_of

SEARCH = Settings(method="search", workers=1, iterations=100_000, time_limit=120)


def wednesday():
    project = read_project(WEEK_FILES / "monday-planned.json")
    plan = project.result.operations
    return done_to_plan(set_now(from_plan(project.problem, plan), 49 * H), plan), plan


def test_overtime_gains_as_much_in_a_replan_as_in_a_free_plan():
    problem, plan = wednesday()
    problem = overtime(problem, 5 * 24 * H, (5 * 24 + 16) * H)  # Two shifts on Saturday.
    calm = solve(problem, replace(SEARCH, start_from=plan)).measures["makespan"]
    free = solve(replace(problem, objective=problem.objective[:-1]), replace(SEARCH, start_from=plan))
    gain = max(placed.end for placed in plan) / 60 - free.measures["makespan"]
    assert gain > 20 * 60
    assert calm <= free.measures["makespan"] + gain / 5


def test_with_no_such_gain_a_replan_stays_calm():
    problem, plan = wednesday()
    assert len(what_moved(problem, solve(problem, replace(SEARCH, start_from=plan)).operations)) < 10


def test_planning_afresh_pays_no_heed_to_the_old_plan_but_still_counts_its_moves():
    problem = from_plan(shop([job("A", {"M": 1})]), plan_of(("A", "op1", "M", 5, 6)))
    assert solve(problem, Settings(method="edd", afresh=True)).objective == (1, 1)
