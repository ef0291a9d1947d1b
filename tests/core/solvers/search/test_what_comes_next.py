"""The general search under mounted tools, forbidden changeovers, lines, blocked machines and cleaning."""

import pytest
from msgspec.structs import replace

from core.evaluate import check
from core.solvers.first_plans import offer_first_plans
from core.solvers.kernel.random import new_random
from core.solvers.remaining.relay import Relay
from core.solvers.run import Run
from core.solvers.search.general.searcher import GeneralSearcher
from core.solvers.search.general.walker import Walker
from core.solvers.settings import Settings
from core.solvers.solution import to_schedule, to_solution
from core.solvers.solve import solve
from tests.support.cases import FORMAT_3_CASES, format_3_case, job, shop, work
from tests.support.checked_search import checked_search, narrow_windows
from tests.support.exact import solve_exactly
from tests.support.format_3_rules import FORMAT_3_RULES, REWRITTEN_RULES
from tests.support.process_shops import brewery, moulding_shop, paint_shop, shop_without_buffers
from tests.support.strategies import random_shop
from tests.support.under_way import under_way

TIMING_RULES = [rule for rule in FORMAT_3_RULES if rule not in REWRITTEN_RULES]
REAL_SHOPS = {
    "brewery": lambda: due_sooner(brewery(40)),
    "paint": lambda: paint_shop(60),
    "moulding": lambda: moulding_shop(60, seed=1),
    "no buffers": lambda: shop_without_buffers(10, 5),
}


def due_sooner(problem):
    return replace(problem, jobs=tuple(replace(each, due=each.due * 3 // 4) for each in problem.jobs))


def searched(problem, moves):
    return solve(problem, Settings(method="search", workers=1, iterations=moves, time_limit=600))


def walker_on(run, solution):
    walker = Walker(run, run.instance, new_random(0))
    walker.load(solution, keeps_starts=False)
    return walker


@pytest.mark.parametrize("name", FORMAT_3_CASES)
def test_it_reaches_each_case(name):
    problem, optimum = format_3_case(name)
    assert searched(problem, 2_000).objective == pytest.approx(optimum)


@pytest.mark.parametrize("seed", range(30))
def test_incremental_values_match_fresh_ones_and_the_checker(seed):
    checked_search(random_shop(seed, most_jobs=6, real=seed % 3 > 0, format_3=["parts", *TIMING_RULES]), 500)


@pytest.mark.parametrize("name", REAL_SHOPS)
def test_so_do_those_of_a_narrow_window(name):
    assert checked_search(REAL_SHOPS[name](), 2_000, narrow_windows(12)) is not None


def test_a_ban_costs_a_batch_the_same_whenever_its_members_join():
    oven = {"id": "Oven", "batch_capacity": 2, "initial_family": "nut"}
    table = {"families": ["nut", "plain"], "matrix": [[0, None], [0, 0]]}
    problem = shop(
        [job(name, {"Oven": 1}, family="plain") for name in "AB"], [oven], changeovers=[table], format=3
    )
    run = Run(problem, Settings(time_limit=600))
    walker = walker_on(run, offer_first_plans(run).start)
    genes = walker.genes()
    for joins in (0, 1):
        genes.joins[:] = joins
        walker.go_to(genes)
        assert walker.other_violation() == walker.traits.breach


def test_so_do_those_of_a_shop_that_starts_with_full_tanks():
    problem, full_machines = brewery(10), []
    plan = solve(problem, Settings(method="edd")).operations

    def check_what_remains(remaining, settings, on_progress):
        run = Run(remaining, settings)
        full_machines.append(len(run.instance.machines.awaited))
        assert checked_search(remaining, 500) is not None
        return run.result()

    for seed in range(4):
        Relay(under_way(problem, plan, seed), Settings(time_limit=600), None).result_of(check_what_remains)
    assert any(full_machines)


def test_it_reaches_the_optimum_of_nine_in_ten_small_shops():
    reached = []
    for seed in range(20):
        problem = random_shop(seed, real=seed % 3 > 0, format_3=TIMING_RULES)
        proof = solve_exactly(problem)
        if proof.status == "optimal":
            reached.append(searched(problem, 5_000).objective == pytest.approx(proof.objective))
    assert len(reached) >= 10
    assert sum(reached) >= 0.9 * len(reached)


@pytest.mark.parametrize("name", REAL_SHOPS)
def test_it_improves_on_dispatch_and_its_plan_loads_as_it_was(name):
    problem = REAL_SHOPS[name]()
    run = Run(problem, Settings(time_limit=600))
    offer_first_plans(run)
    result = searched(problem, 10_000)
    assert result.objective[0] < 0.9 * run.best.objective[0]
    walker = walker_on(run, to_solution(run.instance, result.operations))
    assert walker.best_cost.tolist() == pytest.approx([0, *result.objective])


def crossing(**keys):
    """Two orders go through the same two machines in opposite directions, with no buffer between."""
    routes = {"East": "AB", "West": "BA"}
    jobs = [
        job(name, work(first, 2, holds_machine="until_start"), work(second, 3), family=name)
        for name, (first, second) in routes.items()
    ]
    return shop(jobs, "AB", format=3, **keys)


def test_two_orders_swap_machines_at_one_instant():
    assert checked_search(crossing(), 500) == (5,)


def test_a_changeover_makes_that_swap_a_deadlock():
    table = {"families": ["East", "West"], "matrix": [[0, 1], [1, 0]]}
    assert checked_search(crossing(changeovers=[table]), 500) == (11,)


@pytest.mark.parametrize("name", REAL_SHOPS)
def test_it_mends_a_start_that_ignores_the_rules(name):
    problem = REAL_SHOPS[name]()
    run = Run(problem, Settings(time_limit=600))
    walker = walker_on(run, offer_first_plans(run).start)
    options = walker.steps["last_option"] - walker.steps["first_option"]
    genes = walker.genes()
    mixed_up = walker.steps["first_option"] + genes.order % options
    start = walker.solution_of(genes)._replace(option=mixed_up)
    searcher = GeneralSearcher(run, run.instance, 0, start)
    for step in range(10):
        searcher.step(1_000, step / 10)
    assert check(problem, to_schedule(run.instance, searcher.best())).violations == ()


def test_an_order_moves_to_the_other_line_as_a_whole():
    def on_either(stage, hours):
        options = [{"machine": f"{stage} {line}", "duration": hours} for line in "12"]
        return {"options": options, "same_line": True}

    machines = [{"id": f"{stage} {line}", "line": line} for stage in ("Mix", "Fill", "Pack") for line in "12"]
    route = [on_either(stage, 1) for stage in ("Mix", "Fill", "Pack")]
    problem = shop([job(f"J{number}", *route) for number in range(20)], machines, format=3)
    run = Run(problem, Settings(time_limit=600))
    start = offer_first_plans(run).start._replace(option=run.instance.operations.first_option[:-1])
    searcher = GeneralSearcher(run, run.instance, 0, start)
    for step in range(10):
        searcher.step(1_000, step / 10)
    assert searcher.best_cost() == (12,)  # Ten orders on each line, and two hours to run empty.
