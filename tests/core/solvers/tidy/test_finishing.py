import random

import pytest
from msgspec.structs import replace

from core.evaluate import checked_result
from core.io.files import read_project
from core.model import Placement
from core.replan.progress import done_to_plan, from_plan, set_now
from core.solvers import fewest_changes
from core.solvers.flatten import flatten
from core.solvers.placing.retime import retime
from core.solvers.placing.shop import Shop
from core.solvers.settings import Settings
from core.solvers.solution import to_schedule, to_solution
from core.solvers.solve import solve
from core.solvers.tidy import finishing
from core.solvers.tidy.finishing import tidied
from tests.support.cases import DATA, job, shop
from tests.support.strategies import random_shop
from tests.support.untidiness import changed_people, hand_overs, needless_waits, parted_lots

H = 3600
PATIENT = Settings(time_limit=600)
LATENESS = [{"weighted_tardiness": 1}]


def placed(order, machine, start, end, operation="op1", lot=None, person=None):
    return Placement(order, operation, machine, start * H, start * H, end * H, lot, person)


def tidy(problem, *plan):
    result = checked_result(problem, plan)
    assert not result.broken_rules
    return tidied(problem, result, PATIENT).operations


def starts(plan):
    return {each.job if each.lot is None else (each.job, each.lot): each.start / H for each in plan}


def waiting_shop(objective=LATENESS, due=20):
    """M stands until B is released, though A is ready."""
    problem = shop([job("A", {"M": 2}, due=20), job("B", {"M": 1}, release=2, due=due)], objective=objective)
    return problem, (placed("A", "M", 3, 5), placed("B", "M", 2, 3))


def test_ready_work_runs_in_the_time_that_a_machine_would_stand():
    problem, plan = waiting_shop()
    assert (needless_waits(problem, plan), starts(tidy(problem, *plan))) == (1, {"A": 0, "B": 2})


def test_ready_work_goes_to_a_machine_that_stands():
    problem = shop([job(name, {"M": 2, "N": 2}, due=20) for name in "AB"], "MN", objective=LATENESS)
    assert starts(tidy(problem, placed("A", "M", 0, 2), placed("B", "M", 2, 4))) == {"A": 0, "B": 0}


@pytest.mark.parametrize("goal", ["weighted_earliness", "weighted_time_in_shop"])
def test_work_that_a_goal_holds_back_stays(goal):
    problem, plan = waiting_shop([*LATENESS, {goal: 1}])
    assert tidy(problem, *plan) == plan


def test_published_work_stays():
    problem, plan = waiting_shop()
    assert tidy(from_plan(problem, plan), *plan) == plan


@pytest.mark.parametrize(("due", "start"), [(3.5, 3), (20, 0)])
def test_when_times_vary_no_work_is_put_in_the_way_of_an_order_with_little_slack(due, start):
    problem, plan = waiting_shop(due=due)
    assert starts(tidy(replace(problem, variation=0.3), *plan))["A"] == start


@pytest.mark.parametrize(
    ("due", "expected"), [(20, {("A", 1): 0, ("A", 2): 1, "B": 2}), (2, {"B": 0, ("A", 1): 1, ("A", 2): 2})]
)
def test_lots_come_together_and_no_order_is_late_for_it(due, expected):
    orders = [job("A", {"M": 1}, due=20, quantity=2, lot_size=1), job("B", {"M": 1}, due=due)]
    plan = placed("A", "M", 0, 1, lot=1), placed("B", "M", 1, 2), placed("A", "M", 2, 3, lot=2)
    assert starts(tidy(shop(orders, objective=LATENESS, format=2), *plan)) == expected


def crossing_people():
    machines = [{"id": name, "one_of": ["Ann", "Bob"]} for name in "MN"]
    orders = [job(name, {machine: 1}) for name, machine in zip("ABCD", "MMNN", strict=True)]
    problem = shop(orders, machines, resources=[{"id": "Ann"}, {"id": "Bob"}], format=2)
    rows = zip("ABCD", "MMNN", (0, 1, 0, 1), ("Ann", "Bob", "Bob", "Ann"), strict=True)
    return problem, tuple(placed(name, on, at, at + 1, person=person) for name, on, at, person in rows)


def test_people_carry_on_at_their_machines():
    problem, plan = crossing_people()
    assert (hand_overs(problem, plan), hand_overs(problem, tidy(problem, *plan))) == (2, 0)


def test_published_people_come_back_even_at_the_price_of_hand_overs():
    problem, plan = crossing_people()
    assert tidy(from_plan(problem, plan), *tidy(problem, *plan)) == plan


@pytest.mark.parametrize(("gain", "is_kept"), [((0, 1), True), ((0, 5_000), False), ((1, 0), False)])
def test_a_replan_keeps_the_old_plan_unless_the_gain_is_worth_its_moves(gain, is_kept):
    problem = read_project(DATA / "works/metal-200.json").problem
    old = solve(problem, Settings(method="edd"))
    objective = (*(value - less for value, less in zip(old.objective, gain, strict=True)), 8)
    replan = from_plan(problem, old.operations)
    kept = fewest_changes.unchanged_plan(replan, replace(old, objective=objective), PATIENT)
    assert (kept and kept.operations) == (old.operations if is_kept else None)


@pytest.mark.parametrize(
    ("lateness", "moves", "is_taken"), [(50, 30, True), (95, 30, False), (50, 900, False)]
)
def test_halving_the_lateness_is_worth_many_moves_of_long_operations(lateness, moves, is_taken):
    problem = shop([job("A", {"M": 10}, due=1)], objective=[{"weighted_tardiness": 1}, {"plan_change": 1}])
    plan = solve(problem, Settings(method="edd"))
    calm_plan, free_plan = replace(plan, objective=(100, 0)), replace(plan, objective=(lateness, moves))
    assert fewest_changes._is_worth_its_moves(problem, free_plan, calm_plan) == is_taken


def test_solve_tidies_the_plan_of_a_plant():
    problem = read_project(DATA / "works/metal-200.json").problem
    problem = replace(problem, jobs=problem.jobs[:30])
    by_rule = solve(problem, Settings(method="spt"))
    before = by_rule.operations
    after = tidied(problem, by_rule, PATIENT).operations
    assert parted_lots(problem, after) < parted_lots(problem, before)
    assert hand_overs(problem, after) <= hand_overs(problem, before)
    searched = solve(problem, Settings(method="search", iterations=2_000, workers=1, time_limit=600))
    assert tidied(problem, searched, PATIENT).operations == searched.operations


def loose_plan(problem, seed):
    """A valid plan with idle time in it, or None."""
    result, rng, instance = solve(problem, Settings(method="edd")), random.Random(seed), flatten(problem)
    if not result.has_plan:
        return None
    given = to_solution(instance, result.operations)
    held = [start + rng.choice([0, 0, 3 * rng.choice(instance.options.duration)]) for start in given.start]
    loose = checked_result(problem, to_schedule(instance, retime(Shop(instance), given.option, held, held)))
    return result if loose.broken_rules else loose


def test_under_every_rule_the_tidiest_plan_is_valid_and_no_worse(monkeypatch):
    verdicts, is_no_worse = {}, finishing._is_no_worse

    def recorded(checked, result):
        verdicts.setdefault(seed, (is_no_worse(checked, result), checked.broken_rules))
        return is_no_worse(checked, result)

    monkeypatch.setattr(finishing, "_is_no_worse", recorded)
    for seed in range(120):
        problem = replace(random_shop(seed, most_jobs=7, real=True), previous=(), progress=None, variation=0)
        if problem.rules.fifo or not (loose := loose_plan(problem, seed)):  # Only the checker minds fifo.
            continue
        tidied(problem, loose, PATIENT)
        half_way = max(each.end for each in loose.operations) // 2
        replan = done_to_plan(set_now(from_plan(problem, loose.operations), half_way), loose.operations)
        if not (old := checked_result(replan, loose.operations)).broken_rules:
            again = tidied(replan, old, PATIENT)
            assert (again.measures["plan_change"], changed_people(old.operations, again.operations)) == (0, 0)
    assert len(verdicts) > 20
    assert {seed: rules for seed, (is_good, rules) in verdicts.items() if not is_good} == {}
