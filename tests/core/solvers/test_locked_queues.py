"""A machine's `sequence`: its next open operations, in this order, at whatever time."""

import pytest
from msgspec.structs import replace

from core.editing.references import with_names_changed
from core.evaluate import check
from core.evaluate.settled import Settled
from core.model import Fact, Progress, find_issues
from core.model.sequences import sequences, with_sequences
from core.replan.events import machine_down
from core.replan.why_no_plan.diagnosis import why_no_plan
from core.solvers.settings import Settings
from core.solvers.solve import solve
from tests.support.cases import job, large, shop, step, wish_case
from tests.support.plans import HOUR, plan

METHODS = [
    Settings(method="edd"),
    Settings(method="search", iterations=3000, workers=1, time_limit=600),
    Settings(method="exact", time_limit=600),
]
each_method = pytest.mark.parametrize("settings", METHODS, ids=lambda settings: settings.method)


def locked(name, *orders, operation="op1", **keys):
    return {"id": name, "sequence": [{"job": order, "operation": operation} for order in orders]} | keys


def press(*queue, **keys):
    orders = [job(name, {"M": 2}, due=2 * place) for place, name in enumerate("ABCD", 1)]
    return shop(orders, [locked("M", *queue)], [{"weighted_tardiness": 1}], **keys)


def in_turn(result, machine="M"):
    return "".join(p.job for p in sorted(result.operations, key=lambda p: p.start) if p.machine == machine)


def rows(order):
    return [(name, "op1", "M", 2 * place, 2 * place + 2) for place, name in enumerate(order)]


@pytest.mark.parametrize(
    ("order", "is_valid"), [("CBAD", True), ("BCAD", False), ("CABD", False), ("ACBD", False)]
)
def test_the_checker_wants_the_entries_first_and_in_their_order(order, is_valid):
    problem = press("C", "B")
    rules = {each.rule for each in check(problem, plan(problem, *rows(order)).operations).violations}
    assert rules == (set() if is_valid else {"sequence"})


def test_the_checker_wants_an_entry_on_its_machine():
    problem = shop([job("A", {"M": 1, "N": 1})], [locked("M", "A"), "N"])
    assert "is not planned there" in plan(problem, ("A", "op1", "N", 0, 1)).broken_rules[0]


def test_the_search_reaches_the_optimum_of_the_case_and_auto_proves_it():
    problem, optimum = wish_case("sequence")
    proven = solve(problem, Settings(time_limit=600))
    assert (solve(problem, METHODS[1]).objective, proven.objective, proven.status) == (
        optimum,
        optimum,
        "optimal",
    )


@each_method
def test_the_machine_waits_for_its_entry_while_other_work_goes_elsewhere(settings):
    orders = [job("A", {"K": 5}, {"M": 1}), job("B", {"M": 1}), job("C", {"M": 1, "N": 3})]
    result = solve(shop(orders, ["K", locked("M", "A", operation="op2"), "N"]), settings)
    assert (in_turn(result), result.objective) == ("AB", (7,))


@each_method
def test_entries_may_share_a_batch(settings):
    orders = [job(name, step("M", 2, family="hot")) for name in "ABC"]
    result = solve(shop(orders, [locked("M", "C", "B", batch_capacity=2)]), settings)
    assert [placed.start / HOUR for placed in result.operations] == [2, 0, 0]


@each_method
def test_an_entry_with_no_lot_takes_all_its_lots(settings):
    orders = [job("A", {"M": 1}, due=1), job("B", {"M": 1}, quantity=2, lot_size=1)]
    assert in_turn(solve(shop(orders, [locked("M", "B")], [{"weighted_tardiness": 1}]), settings)) == "BBA"


@each_method
def test_it_survives_a_breakdown_and_a_begun_entry_lapses(settings):
    problem = replace(
        press("D", "C", "B"), progress=Progress(2 * HOUR, (Fact("C", "op1", "M", 0, 2 * HOUR),))
    )
    assert in_turn(solve(machine_down(problem, "M", 2 * HOUR, 5 * HOUR), settings)) == "CDBA"


def test_the_freeze_keeps_other_work_ahead_but_gives_way_for_the_entries():
    problem = press("C", "B")
    problem = replace(
        problem, previous=plan(problem, *rows("ABCD")).operations, progress=Progress(0, (), 9 * HOUR)
    )
    assert list(Settled(problem).placed) == [("A", "op1", None)]
    assert in_turn(solve(problem, METHODS[0])) == "ACBD"


def test_in_a_plant_the_search_improves_a_plan_and_keeps_the_queues():
    plant = large("plant-300")
    first = solve(plant, Settings(method="edd")).operations
    queues = {
        machine.id: [placed.key for placed in first if placed.machine == machine.id][30:33]
        for machine in (plant.machines[0], plant.machines[-1])
    }
    problem = with_sequences(plant, queues)
    dispatched, searched = (solve(problem, replace(METHODS[1], iterations=count)) for count in (0, 60_000))
    assert dispatched.has_plan and searched.objective < dispatched.objective


def test_why_no_plan_names_the_queue_and_the_pin_that_conflict():
    orders = [
        job("A", {"M": 2}, pins={"op1": {"start": 0}}),
        job("B", {"M": 2}),
        job("C", {"N": 1}, deadline=9),
    ]
    diagnosis = why_no_plan(shop(orders, [locked("M", "B", "A"), "N"]), 600)
    (conflict,) = diagnosis.conflicts
    assert [limit.kind for limit in conflict.limits] == ["pin", "sequence"]
    assert "'B', 'A'" in conflict.reasons[1] and in_turn(diagnosis.result) == "BA"


def test_pins_that_a_stop_has_made_impossible_are_offered_as_a_queue():
    pins = {name: {"op1": {"machine": "M", "start": 2 * place}} for place, name in enumerate("CB")}
    orders = [job(name, {"M": 2}, due=2, pins=pins.get(name, {})) for name in "ABC"]
    diagnosis = why_no_plan(
        shop(orders, [{"id": "M", "downtime": [[0, 1]]}], [{"weighted_tardiness": 1}]), 600
    )
    assert "lock it as a queue" in diagnosis.changes[0] and in_turn(diagnosis.result) == "CBA"
    assert "Unpin" in diagnosis.alternatives[0].changes[0]


@pytest.mark.parametrize(
    ("machines", "message"),
    [
        ([locked("M", "Z"), "N"], "There is no order 'Z'"),
        ([locked("M", "A", operation="op9"), "N"], "There is no operation 'op9'"),
        ([locked("M", "A", "A"), "N"], "already in the queue of 'M'"),
        (["M", locked("N", "A")], "cannot run on 'N'"),
        ([locked("M", "B"), "N"], "is pinned to 'N'"),
        ([locked("M", "A", unlimited=True), "N"], "no queue to lock"),
    ],
)
def test_a_queue_that_makes_no_sense_is_refused_by_name(machines, message):
    orders = [job("A", {"M": 1}), job("B", {"M": 1, "N": 1}, pins={"op1": {"machine": "N"}})]
    (issue,) = find_issues(shop(orders, machines))
    assert message in issue.message


def test_a_queue_follows_a_rename_and_a_deletion():
    problem = press("C", "B", "A")
    problem = replace(problem, jobs=problem.jobs[1:])
    assert [key[0] for key in sequences(with_names_changed(problem, "jobs", {"A": None, "B": "X"}))["M"]] == [
        "C",
        "X",
    ]
