"""Weeks on a floor that knows the truth. `LINEWRIGHT_FLOOR_SEEDS=200` runs many more floors, for 60 days."""

import os
from functools import partial

import pytest
from msgspec.structs import replace

from core.daily.morning import News, start_day
from core.evaluate.settled import Settled
from core.io.importing.refresh import read_refresh
from core.io.json_format import project_from_json, project_to_json
from core.model import Project
from core.model.time import DAY
from core.replan import events
from core.replan.account.tally import tally_of
from core.replan.publishing import published
from core.solvers.settings import Settings
from core.solvers.solve import solve
from tests.support.days import H
from tests.support.simulated_shop import World, shop_with_later_rules, simulated_shop
from tests.support.true_floor import TrueFloor

DAYS = 60 if "LINEWRIGHT_FLOOR_SEEDS" in os.environ else 12
SHOPS = {"real rules": partial(simulated_shop, has_real_rules=True), "later rules": shop_with_later_rules}
SEEDS = range(int(os.environ.get("LINEWRIGHT_FLOOR_SEEDS", "1")))
NEARLY = 1e-3


def replanned(project):
    start = project.result and project.result.operations
    result = solve(project.problem, Settings(method="edd", start_from=start))
    assert result.has_plan and not result.broken_rules, result.message
    return published(replace(project, result=result))


def mishap(rng, problem, since):
    """Something that befalls the floor today, and that the planner hears of tomorrow morning."""
    begin, kind = since + rng.randint(0, 12) * H, rng.choice(["none", "none", "down", "absence", "receipt"])
    end, receipts = begin + rng.randint(1, 30) * H, problem.materials and problem.materials[0].receipts
    if kind == "down":
        return partial(events.machine_down, machine=rng.choice(problem.machines).id, begin=begin, end=end), 0
    if kind == "absence" and problem.resources[0].staffing:
        return partial(events.absence, resource=rng.choice(problem.resources).id, begin=begin, end=end), 0
    if kind == "receipt" and receipts and receipts[0].at < since + DAY:
        return partial(events.late_receipt, material="bar", due=receipts[0].at, at=end + DAY), end + DAY
    return None, 0


def mornings(name, seed, path, reports_everything):
    """Each day's account, with the floor that it is about."""
    problem = SHOPS[name]()
    world, project, since = World(seed, problem), replanned(Project(problem)), 0
    floor = TrueFloor(world.rng)
    for number in range(1, DAYS + 1):
        now, plan = number * DAY + H, project.published.operations
        event, material_from = mishap(world.rng, project.problem, since)
        befallen = event(project.problem) if event else project.problem
        touched = floor.work(befallen, plan, since, now, material_from)
        rows = [row for row in plan if row.key in floor.open]
        differing = {row.key for row in rows if not floor.is_as_planned(row, now)}
        if reports_everything:
            said = touched | differing
        else:
            planned = {row.key for row in rows}
            said = {
                key
                for key in differing | (touched - planned)
                if not is_behind_breakdown(floor, key, plan, now)
            }
        world.close_orders(project.history)
        world.change_orders(number)
        world.write_list(path)
        orders = read_refresh(project.problem, project.recipe, [path])
        reports = tuple(floor.report(key) for key in floor.open if key in said)
        day = start_day(project, News(now, now + 2 * H, True, typed=reports, orders=orders, events=event))
        assert day.passed_over == []
        assert what_is_left_behind(day.project.problem) == what_is_left_behind(day.account)
        floor.take_orders(day.account)
        yield day, floor, world
        project, since = replanned(day.project), now
    saved = project_from_json(project_to_json(project))
    assert (saved.problem, saved.history) == (project.problem, project.history)
    assert sum(order.completion is not None for order in project.history.orders) > DAYS * 2 // 3


def what_is_left_behind(problem):
    """Retiring must not change where the tools are, or when a machine is next cleaned."""
    settled = Settled(replace(problem, previous=()))
    return settled.tool_places(), [
        settled.cleaning_of(each).operations_since for each in problem.machines if each.cleaning
    ]


def is_behind_breakdown(floor, key, plan, now):
    """The planner has entered the breakdown, so nobody reports the work that it has kept from starting."""
    row = next(row for row in plan if row.key == key) if key not in floor.runs else None
    downtime = floor.problem.machine_by_id[row.machine].downtime if row else ()
    return any(begin <= row.start and now <= end for begin, end in downtime)


def assert_all_that_is_ordered_is_accounted_for(day, world):
    project = day.project
    finished = [order.job for order in project.history.orders if order.completion is not None]
    for name, (_, quantity, _) in world.listed.items():
        own = [job for job in (*project.problem.jobs, *finished) if job.id.split(" (")[0] == name]
        assert sum(job.quantity for job in own) >= quantity, name


@pytest.mark.parametrize("name", SHOPS)
@pytest.mark.parametrize("seed", SEEDS)
def test_with_everything_reported_the_account_equals_the_truth(name, seed, tmp_path):
    scrap = 0
    for day, floor, world in mornings(name, seed, tmp_path / "orders.csv", reports_everything=True):
        for key in floor.open:
            tally = tally_of(day.account, key)
            truth = floor.needed(key), floor.made[key], floor.scrapped[key], floor.left(key)
            fact = day.account.fact_by_key.get(key)
            if fact is not None and fact.expected_end is not None:
                assert fact.end is None and floor.left(key) > 0
            else:
                assert (*tally[:3], tally.left) == pytest.approx(truth, abs=NEARLY), (
                    day.account.progress.now,
                    key,
                )
            assert fact is None or not fact.is_assumed, (day.account.progress.now, key)
        assert_all_that_is_ordered_is_accounted_for(day, world)
        scrap = sum(floor.scrapped.values())
    assert scrap > 0


@pytest.mark.parametrize("name", SHOPS)
@pytest.mark.parametrize("seed", SEEDS)
def test_with_only_the_deviations_reported_no_unfinished_work_is_lost(name, seed, tmp_path):
    assumed = 0
    for day, floor, world in mornings(name, seed, tmp_path / "orders.csv", reports_everything=False):
        for key in floor.open:
            fact = day.account.fact_by_key.get(key)
            if fact is None or fact.end is not None:
                assert tally_of(day.account, key).left >= floor.left(key) - NEARLY, (
                    day.account.progress.now,
                    key,
                )
            else:
                assert key in floor.runs, (day.account.progress.now, key)
            assumed += fact is not None and fact.is_assumed
        assert_all_that_is_ordered_is_accounted_for(day, world)
    assert assumed > DAYS
