"""The rules of format 2. Each case has a plan that just keeps its rule, and one that just breaks it."""

import random

import pytest
from msgspec.structs import replace

from core.evaluate import check
from core.evaluate.layout import Layout
from core.evaluate.staffing import holds_by_resource, usage
from core.model import Fact, Placement, Progress
from tests.support.cases import job, shop, step, works
from tests.support.strategies import CALENDARS

H = 3600
SHIFTS = {"start": "2027-01-04T06:00", "calendars": CALENDARS}  # Days has a break from hour 6 to hour 7.


def plan(text):
    """Rows of "A 1 M 0 2" between semicolons, then any of setup=, setup_end=, lot= and with_=."""
    rows = []
    for order, number, machine, start, end, *more in map(str.split, text.split(";")):
        keys = dict(word.split("=") for word in more)
        times = (int(keys.get("setup", start)) * H, int(start) * H, int(end) * H)
        setup_end = int(keys["setup_end"]) * H if "setup_end" in keys else None
        lot = int(keys["lot"]) if "lot" in keys else None
        rows.append(Placement(order, f"op{number}", machine, *times, lot, keys.get("with_"), setup_end))
    return tuple(rows)


def per_unit(machine, hours, **keys):
    return {"options": [{"machine": machine, "per_unit": hours}]} | keys


def set_up(machine, hours, setup):
    return {"options": [{"machine": machine, "duration": hours, "setup": setup}]}


def pair(*machines, **keys):
    """Two orders of two hours: on the one machine, or one on each."""
    first, second = (each["id"] for each in (machines[0], machines[-1]))
    return shop([job("A", {first: 2}), job("B", {second: 2})], machines, **keys)


def baking(*families, hours=(2, 3), loads=(2, 2), **machine):
    jobs = [
        job(n, step("O", h, family=f, load=load))
        for n, f, h, load in zip("AB", families, hours, loads, strict=True)
    ]
    return shop(jobs, [{"id": "O", "batch_capacity": 4} | machine], resources=[{"id": "baker"}])


def painting(rule, first, second, **machine):
    jobs = [
        job(name, {"M": 1}, attributes={"x": value})
        for name, value in zip("AB", (first, second), strict=True)
    ]
    return shop(jobs, [{"id": "M"} | machine], attribute_changeovers=[{"attribute": "x"} | rule])


SETTERS = shop(
    [job("A", set_up("M", 1, 2)), job("B", set_up("N", 1, 2))],
    [{"id": name, "changeover_needs": {"setter": 1}} for name in "MN"],
    resources=[{"id": "setter"}],
)
BAR = {"id": "bar", "stock": 1}
USES_TWO = job("A", step("M", 1, consumes={"bar": 2}))
CASES = {
    "send ahead": (
        shop([job("A", per_unit("M", 1, send_ahead=2), per_unit("N", 2), quantity=4)], "MN"),
        "A 1 M 0 4; A 2 N 2 10",
        "A 1 M 0 4; A 2 N 1 9",
        "routing",
        "has sent its first units ahead",
    ),
    "a quick follower waits for the last units": (
        shop([job("A", per_unit("M", 2, send_ahead=2), per_unit("N", 1), quantity=4)], "MN"),
        "A 1 M 0 8; A 2 N 6 10",
        "A 1 M 0 8; A 2 N 5 9",
        "send_ahead",
        "too soon for the last units",
    ),
    "a share": (
        shop([job("A", step("M", 4, send_ahead_share=0.25, wait_after=1), {"N": 2})], "MN"),
        "A 1 M 0 4; A 2 N 3 5",
        "A 1 M 0 4; A 2 N 2 4",
        "send_ahead",
        "which arrive at 5 h",
    ),
    "assembly": (
        shop([job("A", {"M": 3}, step("N", 1, after=[]), step("N", 1, after=["op1", "op2"]))], "MN"),
        "A 1 M 0 3; A 2 N 0 1; A 3 N 3 4",
        "A 1 M 0 3; A 2 N 0 1; A 3 N 2 3",
        "routing",
        "operation 'op1' lets it",
    ),
    "its own earliest start": (
        shop([job("A", {"M": 1}, {"M": 1}, not_before={"op2": 5})]),
        "A 1 M 0 1; A 2 M 5 6",
        "A 1 M 0 1; A 2 M 4 5",
        "not_before",
        "its own earliest start",
    ),
    "maximum wait": (
        shop([job("A", step("M", 1, max_wait_after=2), {"M": 1})]),
        "A 1 M 0 1; A 2 M 3 4",
        "A 1 M 0 1; A 2 M 4 5",
        "max_wait",
        "may wait 2 h at most",
    ),
    "the last lot has the rest": (
        shop([job("A", per_unit("M", 1), quantity=5, lot_size=3)]),
        "A 1 M 0 3 lot=1; A 1 M 3 5 lot=2",
        "A 1 M 0 3 lot=1; A 1 M 3 6 lot=2",
        "duration",
        "lot 2",
    ),
    "outside work keeps its calendar": (
        pair({"id": "S", "unlimited": True, "calendar": "days"}, **SHIFTS),
        "A 1 S 5 8; B 1 S 5 8",
        "A 1 S 5 8; B 1 S 6 9",
        "working_time",
        "'S' is off",
    ),
    "a batch takes as long as its longest": (
        baking("hot", "hot", needs={"baker": 1}),
        "A 1 O 0 3; B 1 O 0 3",
        "A 1 O 0 2; B 1 O 0 3",
        "duration",
        "needs 3 h in its batch",
    ),
    "a batch has one family": (
        baking("hot", "mild"),
        "A 1 O 0 2; B 1 O 2 5",
        "A 1 O 0 3; B 1 O 0 3",
        "batch_family",
        "'mild' is not 'hot'",
    ),
    "a batch fits its oven": (
        baking("hot", "hot", loads=(2, 2.5)),
        "A 1 O 0 2; B 1 O 2 5",
        "A 1 O 0 3; B 1 O 0 3",
        "batch_capacity",
        "load of 4.5, but 'O' holds 4",
    ),
    "nothing joins a batch that has begun": (
        baking("hot", "hot"),
        "A 1 O 0 3; B 1 O 0 3",
        "A 1 O 0 2; B 1 O 1 4",
        "overlap",
        "overlaps order 'A'",
    ),
    "a set-up is saved on a repeat": (
        shop([job(name, set_up("M", 1, 2), family=f) for name, f in zip("ABC", "xxy", strict=True)]),
        "A 1 M 2 3 setup=0; B 1 M 3 4; C 1 M 6 7 setup=4",
        "A 1 M 2 3 setup=0; B 1 M 3 4; C 1 M 4 5",
        "changeover",
        "a changeover of 2 h",
    ),
    "a falling number": (
        painting({"up": 1, "down": 3}, 20, 10),
        "B 1 M 0 1; A 1 M 2 3 setup=1",
        "A 1 M 0 1; B 1 M 2 3 setup=1",
        "changeover",
        "a changeover of 3 h",
    ),
    "what a machine is set up for": (
        painting(
            {"values": ["red", "tan"], "matrix": [[0, 1], [4, 0]]},
            "red",
            "grey",
            initial_attributes={"x": "tan"},
        ),
        "B 1 M 0 1; A 1 M 1 2",
        "A 1 M 0 1; B 1 M 1 2",
        "changeover",
        "a changeover of 4 h",
    ),
    "one setter, two machines": (
        SETTERS,
        "A 1 M 5 6 setup=0 setup_end=2; B 1 N 4 5 setup=2",
        "A 1 M 2 3 setup=0; B 1 N 3 4 setup=1",
        "resource",
        "has a changeover that brings the need for 'setter' to 2",
    ),
    "an unbroken changeover": (
        shop(
            [job("A", set_up("M", 1, 2))], [{"id": "M", "downtime": [[1, 2]], "changeover_pausable": False}]
        ),
        "A 1 M 4 5 setup=2",
        "A 1 M 3 4 setup=0",
        "changeover_pausable",
        "a break in its changeover",
    ),
    "work pauses while its crew is away": (
        shop(
            [job("A", step("M", 2, needs={"crew": 1}))],
            resources=[{"id": "crew", "staffing": [{"calendar": "days"}]}],
            **SHIFTS,
        ),
        "A 1 M 5 8",
        "A 1 M 6 9",
        "working_time",
        "'crew' is not on duty",
    ),
    "an absence leaves too few for both": (
        pair(
            *({"id": name, "needs": {"crew": 1}} for name in "MN"),
            resources=[
                {"id": "crew", "staffing": [{"capacity": 2}], "absences": [{"from": 2, "to": 3, "units": 1}]}
            ],
        ),
        "A 1 M 0 2; B 1 N 0 2",
        "A 1 M 1 3; B 1 N 1 3",
        "resource",
        "to 2 at 2 h, with only 1 available",
    ),
    "one operator minds three machines, not four": (
        shop(
            [job(n, {n: 1}) for n in "ABCD"],
            [{"id": n, "needs": {"op": 1 / 3}} for n in "ABCD"],
            resources=[{"id": "op"}],
        ),
        "A 1 A 0 1; B 1 B 0 1; C 1 C 0 1; D 1 D 1 2",
        "A 1 A 0 1; B 1 B 0 1; C 1 C 0 1; D 1 D 0 1",
        "resource",
        "to 1.33",
    ),
    "the operation's skills replace the machine's": (
        shop(
            [job("A", step("M", 1, one_of=["TIG"]))],
            [{"id": "M", "one_of": ["MIG"]}],
            resources=[{"id": "TIG"}, {"id": "MIG"}],
        ),
        "A 1 M 0 1 with_=TIG",
        "A 1 M 0 1 with_=MIG",
        "one_of",
        "needs one of 'TIG'",
    ),
    "a receipt can be used as it arrives": (
        shop([USES_TWO], materials=[BAR | {"receipts": [{"at": 3, "quantity": 1}]}]),
        "A 1 M 3 4",
        "A 1 M 2 3",
        "material",
        "is 1 short of 'bar' at 2 h",
    ),
    "a shortage is allowed after the lead time": (
        shop([USES_TWO], materials=[BAR | {"lead_time": 5}]),
        "A 1 M 5 6",
        "A 1 M 4 5",
        "material",
        "cannot arrive before 5 h",
    ),
    "a made part arrives after its wait": (
        shop([USES_TWO, job("B", step("N", 1, produces={"bar": 1}, wait_after=1))], "MN", materials=[BAR]),
        "B 1 N 0 1; A 1 M 2 3",
        "B 1 N 0 1; A 1 M 1 2",
        "material",
        "short of 'bar'",
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_each_rule_allows_one_plan_and_names_the_fault_of_its_neighbour(name):
    problem, good, bad, rule, words = CASES[name]
    assert check(problem, plan(good)).violations == ()
    first, *_ = check(problem, plan(bad)).violations
    assert (first.rule, words in first.message) == (rule, True), first.message


def test_a_batch_pays_its_changeover_and_its_cost_once():
    problem = baking("hot", "hot", cost_rate=10, initial_family="cold")
    problem = replace(
        problem,
        changeovers=shop(
            [], changeovers=[{"families": ["cold", "hot"], "matrix": [[0, 1], [0, 0]]}]
        ).changeovers,
    )
    report = check(problem, plan("A 1 O 1 4 setup=0; B 1 O 1 4 setup=0"))
    assert (report.violations, report.measures["changeover_time"], report.measures["operating_cost"]) == (
        (),
        1,
        40,
    )


@pytest.mark.parametrize(("parts", "hours"), [("sum", 5), ("longest", 3)])
def test_the_parts_of_a_changeover_add_up_or_the_longest_counts(parts, hours):
    jobs = [job("A", set_up("M", 1, 2), attributes={"x": 1})]
    rules = [{"attribute": "x", "time": 1, "initial": 3}]
    problem = shop(jobs, [{"id": "M", "changeover_parts": parts}], attribute_changeovers=rules)
    assert check(problem, plan(f"A 1 M {hours} {hours + 1} setup=0")).violations == ()


def test_purchases_say_how_much_to_order_by_when():
    jobs = [job(name, step("M", 1, consumes={"bar": 2}), quantity=2) for name in "AB"]
    problem = shop(jobs, materials=[BAR | {"lead_time": 5, "receipts": [{"at": 8, "quantity": 2}]}])
    stocks = Layout(problem, plan("A 1 M 6 7; B 1 M 9 10")).stocks
    assert stocks.levels("bar") == [(0, 1), (6 * H, -3), (8 * H, -1), (9 * H, -5)]
    assert [(each.quantity, each.order_by / H, each.visit.job.id) for each in stocks.purchases()] == [
        (3, 1, "A"),
        (2, 4, "B"),
    ]


def test_work_that_has_begun_has_had_its_material_and_the_lead_time_counts_from_now():
    problem = shop([USES_TWO, USES_TWO | {"id": "B"}], materials=[BAR | {"lead_time": 5}])
    problem = replace(problem, progress=Progress(2 * H, (Fact("A", "op1", "M", 0, H),)))
    assert [each.rule for each in check(problem, plan("A 1 M 0 1; B 1 M 6 7")).violations] == ["material"]
    assert [each.quantity for each in Layout(problem, plan("A 1 M 0 1; B 1 M 7 8")).stocks.purchases()] == [2]


def test_a_crew_is_not_held_through_a_break_but_a_tool_is():
    resources = [{"id": "crew", "staffing": [{}]}, {"id": "jig"}]
    problem = shop(
        [job("A", step("M", 2, needs={"crew": 1, "jig": 1}))],
        [{"id": "M", "downtime": [[1, 3]]}],
        resources=resources,
    )
    layout = Layout(problem, plan("A 1 M 0 4"))
    holds = holds_by_resource(layout.floor, layout.visits)
    held = {
        r.id: [(s.at / H, s.held) for s in usage(layout.floor, r, holds[r.id], 4 * H)]
        for r in problem.resources
    }
    assert held == {"crew": [(0, 1), (1, 0), (3, 1), (4, 0)], "jig": [(0, 1), (4, 0)]}


@pytest.mark.parametrize("name", ["metal-200", "food-200"])
def test_a_plants_plan_is_accepted_and_refused_once_any_row_is_damaged(name):
    problem, expected = works(name)
    report = check(problem, expected.operations)
    assert (report.violations, report.objective) == ((), expected.objective)
    rng = random.Random(1)
    for placed in rng.sample(expected.operations, 12):
        damaged = replace(placed, **rng.choice([{"end": placed.end + 60}, {"with_": "setters"}, {"lot": 99}]))
        faults = check(
            problem, tuple(damaged if each is placed else each for each in expected.operations)
        ).violations
        assert placed.job in {fault.job for fault in faults}
