"""Dragging, postponing, tidying and simulated runs, under the rules of what a machine can do next."""

from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given, settings
from msgspec.structs import replace

from core import Settings, check, solve
from core.evaluate import checked_result
from core.model import Fact, Progress
from core.risk.replay import Replay
from core.solvers.adjust.displacing import displaced
from core.solvers.adjust.moves import Adjuster
from core.solvers.adjust.outcome import Refused
from core.solvers.flatten import flatten
from core.solvers.placing.postponing import postponed
from core.solvers.placing.shop import Shop
from core.solvers.solution import to_schedule, to_solution
from core.solvers.tidy.idle_time import fill_idle_time
from core.solvers.tidy.lots import join_lots
from core.solvers.tidy.people import People
from core.solvers.tidy.rearranging import Rearrangement
from core.solvers.tidy.trials import Trials
from tests.support import process_shops
from tests.support.cases import job, shop, step
from tests.support.days import H, plan_of
from tests.support.format_3_rules import FORMAT_3_RULES
from tests.support.random_plans import valid_plans
from tests.support.strategies import shops

EDD = Settings(method="edd")
PLANTS = {
    "brewery": lambda: process_shops.brewery(9),
    "paint": lambda: process_shops.paint_shop(12),
    "moulding": lambda: process_shops.moulding_shop(12),
    "no buffers": lambda: process_shops.shop_without_buffers(5, 4),
}
LINES = [{"id": name, "line": name[1]} for name in ("F1", "F2", "P1", "P2")]
FILL_AND_PACK = job(
    "A",
    {"F1": 1, "F2": 1},
    {"options": [{"machine": m, "duration": 1} for m in ("P1", "P2")], "same_line": True},
)


def moved(problem, rows, key, machine, hours):
    adjuster = Adjuster(problem, checked_result(problem, plan_of(*rows)))
    return [
        (each.machine, each.start / H)
        for each in adjuster.move((*key, None), machine, hours * H).result.operations
    ]


def faults(instance, solution):
    return check(instance.problem, to_schedule(instance, solution)).violations


@settings(max_examples=50)
@given(shops(most_jobs=5, real=True, format_3=FORMAT_3_RULES[3:]))
def test_postponing_tidying_and_replaying_keep_every_rule(problem):
    problem = replace(problem, rules=replace(problem.rules, fifo=False))
    instance = flatten(problem)
    for result in valid_plans(problem, tries=2):
        given_plan = to_solution(instance, result.operations)
        aims = np.minimum(instance.jobs.deadline, given_plan.end.max()).tolist()
        assert faults(instance, postponed(Shop(instance), given_plan, aims, 0)) == ()
        assert faults(instance, Replay(instance, given_plan, given_plan.start).with_standard_times()) == ()
        plan = Rearrangement(Shop(instance), given_plan, aims)
        for tidy in (join_lots, fill_idle_time):
            tidy(plan, Trials(plan, None, bool))
        People(plan).lessen_hand_overs(Trials(plan, None, bool))
        assert faults(instance, plan.solution()) == ()


@pytest.mark.parametrize("name", PLANTS)
def test_a_plant_s_work_can_be_postponed_and_run_with_other_times(name):
    problem = PLANTS[name]()
    instance = flatten(problem, 10_000 * H)
    early = to_solution(instance, solve(problem, EDD).operations)
    late = postponed(Shop(instance), early, [2 * int(early.end.max())] * instance.job_count, 0)
    assert faults(instance, late) == () and late.start.sum() > early.start.sum()
    replay = Replay(instance, early, np.zeros_like(early.start))
    assert replay.ends(np.ones(instance.operation_count)).max() <= early.end.max()
    assert replay.ends(np.full(instance.operation_count, 2.0)).max() > 1.5 * early.end.max()


def test_a_late_bottling_keeps_the_tank_full_in_a_simulated_run():
    jobs = [job(name, step("M", 1, holds_machine="until_start"), {"N": 4}) for name in "ABC"]
    instance = flatten(problem := shop(jobs, "MN", format=3), 100 * H)
    plan = to_solution(instance, solve(problem, EDD).operations)
    ends = Replay(instance, plan, np.zeros_like(plan.start)).ends(np.array([1, 2, 1, 1, 1, 1.0]))
    assert (ends / H).tolist() == [1, 9, 2, 13, 10, 17]


@pytest.mark.parametrize("name", PLANTS)
def test_most_drags_in_a_plant_land(name):
    problem = PLANTS[name]()
    result, random = solve(problem, EDD), np.random.default_rng(1)
    adjuster, landed = Adjuster(problem, result), 0
    for at in random.integers(len(result.operations), size=12):
        placed = result.operations[at]
        start = placed.start + int(random.integers(1, 4)) * (placed.end - placed.start)
        with suppress(Refused):
            after = adjuster.move(placed.key, placed.machine, start).result
            landed += not after.broken_rules and after.operations != result.operations
    assert landed >= 8


def test_dragging_the_bottling_later_keeps_the_next_order_out_of_the_tank():
    problem = shop(
        [job(name, step("M", 2, holds_machine="until_end"), {"N": 1}) for name in "AB"], "MN", format=3
    )
    rows = ("A", "op1", "M", 0, 2), ("A", "op2", "N", 2, 3), ("B", "op1", "M", 3, 5), ("B", "op2", "N", 5, 6)
    assert moved(problem, rows, ("A", "op2"), "N", 9) == [("M", 0), ("N", 9), ("M", 10), ("N", 12)]


@pytest.mark.parametrize(("operation", "machine", "hours"), [("op1", "F2", 0), ("op2", "P2", 1)])
def test_an_order_that_is_dragged_to_another_line_goes_there_whole(operation, machine, hours):
    rows = ("A", "op1", "F1", 0, 1), ("A", "op2", "P1", 1, 2)
    assert moved(shop([FILL_AND_PACK], LINES, format=3), rows, ("A", operation), machine, hours) == [
        ("F2", 0),
        ("P2", 1),
    ]


def test_an_order_that_has_begun_cannot_be_dragged_off_its_line():
    problem = replace(
        shop([FILL_AND_PACK], LINES, format=3), progress=Progress(H, (Fact("A", "op1", "F1", 0, H),))
    )
    with pytest.raises(Refused, match="line where its order has begun"):
        moved(problem, [("A", "op1", "F1", 0, 1), ("A", "op2", "P1", 1, 2)], ("A", "op2"), "P2", 1)


@pytest.mark.parametrize(
    ("order", "hours", "words"), [("A", 2, "after order 'B'"), ("B", 0, "Order 'A' may never")]
)
def test_a_drop_beside_a_forbidden_family_is_refused_by_name(order, hours, words):
    table = {"families": ["light", "dark"], "matrix": [[0, 0], [None, 0]]}
    problem = shop(
        [job("A", {"M": 1}, family="light"), job("B", {"M": 1}, family="dark")], changeovers=[table], format=3
    )
    with pytest.raises(Refused, match=words):
        moved(problem, [("A", "op1", "M", 0, 1), ("B", "op1", "M", 1, 2)], (order, "op1"), "M", hours)


def test_work_that_makes_room_takes_no_gap_behind_a_forbidden_family():
    table = {"families": ["light", "dark"], "matrix": [[0, 0], [None, 0]]}
    jobs = [
        job("A", {"M": 1, "N": 5}, family="light"),
        job("B", {"M": 1}, family="dark", pins={"op1": {"start": 0}}),
    ]
    instance = flatten(shop(jobs, "MN", changeovers=[table], format=3))
    old = to_solution(instance, plan_of(("A", "op1", "M", 0, 1), ("B", "op1", "M", 1, 2)))
    pushed = to_solution(instance, plan_of(("A", "op1", "M", 1, 2), ("B", "op1", "M", 0, 1)))
    assert to_schedule(instance, displaced(Shop(instance), old, pushed)) == plan_of(
        ("A", "op1", "N", 0, 5), ("B", "op1", "M", 0, 1)
    )
