"""The shop rules of format 3. Each has a plan that just keeps it, and one that just breaks it."""

import random

import pytest
from msgspec.structs import replace

from core.evaluate import check
from core.evaluate.layout import Layout
from core.evaluate.settled import Settled
from core.model import Fact, Lapse, Mount, Placement, Progress, SetUp, find_issues
from core.model.pieces import piece_number
from tests.support.cases import job, shop, step
from tests.support.format_3_rules import FORMAT_3_RULES
from tests.support.random_plans import valid_plans
from tests.support.strategies import random_shop
from tests.support.under_way import under_way

H = 3600


def plan(text):
    """Rows of "A 1 M 0 2" between semicolons, then any of setup=, lot=, part= and with_=."""
    rows = []
    for order, number, machine, start, end, *more in map(str.split, text.split(";")):
        keys = dict(word.split("=") for word in more)
        times = (round(float(each) * H) for each in (keys.get("setup", start), start, end))
        piece = piece_number(*(int(keys[key]) if key in keys else None for key in ("lot", "part")))
        rows.append(Placement(order, f"op{number}", machine, *times, piece, keys.get("with_")))
    return tuple(rows)


def broken(problem, text):
    assert find_issues(problem) == []
    return {violation.rule for violation in check(problem, plan(text)).violations}


def with_progress(problem, now, text, **keys):
    """The rows are reported, and those that end after `now` are running."""
    facts = tuple(
        Fact(*row.key[:2], row.machine, row.start, row.end if row.end <= now * H else None, lot=row.lot)
        for row in (plan(text) if text else ())
    )
    return replace(problem, progress=Progress(now * H, facts, **keys))


def timed(machine, keys=None, **times):
    return {"options": [{"machine": machine} | times]} | (keys or {})


def moulding(**needs):
    def moulded(name):
        options = [{"machine": press, "duration": 2, "setup": 1} for press in "PQ"]
        return job(name, {"options": options} | (needs or {"needs": {"mould": 1}}), family="cap")

    tools = [{"id": name, "mounted": True} for name in ("mould", "twin")]
    return shop([moulded(name) for name in "ABC"], "PQ", resources=tools)


def sweets(matrix=((0, None), (1, 0)), **machine):
    jobs = [job("A", {"M": 1}, family="nut"), job("B", {"M": 1}, family="plain")]
    table = {"families": ["nut", "plain"], "matrix": [list(row) for row in matrix]}
    return shop(jobs, [{"id": "M"} | machine], changeovers=[table])


def lines(*steps, **keys):
    machines = [{"id": f"{kind}{line}", "line": line} for kind in "FP" for line in "12"]
    packing = {"options": [{"machine": name, "duration": 1} for name in ("P1", "P2", "X")], "same_line": True}
    return shop([job("A", *(steps or [{"F1": 1, "F2": 1}]), packing | keys)], [*machines, "X"])


def tanks(until, machines=("T", "B"), second=None, **keys):
    routing = [step("T", 2, holds_machine=until), second or {"B": 2}]
    return shop([job("A", *routing), job("B", *routing)], machines, **keys)


def mixing(count=3, machine=None, setup=0, **cleaning):
    jobs = [job(name, timed("M", duration=1, setup=setup * (name == "B"))) for name in "ABCD"[:count]]
    return shop(jobs, [{"id": "M", "cleaning": {"time": 3} | cleaning} | (machine or {})])


SLOW = [{"id": "M", "efficiency": 0.5}, "N"]
SWAP = shop(
    [job(n, step(a, 2, holds_machine="until_start"), {b: 2}) for n, a, b in ("AMN", "BNM")], ("M", "N")
)
FORK = shop(
    [
        job("A", step("T", 1, holds_machine="until_start"), {"M": 1}, step("N", 1, after=["op1"])),
        job("B", {"T": 1}),
    ],
    "TMN",
)
CASES = {
    "efficiency stretches work but not the set-up": (
        shop([job("A", timed("M", duration=1, per_unit=1, setup=1), quantity=2)], SLOW),
        "A 1 M 1 7 setup=0", "A 1 M 1 4 setup=0", "duration",
    ),
    "a slow leader sends ahead later": (
        shop([job("A", timed("M", {"send_ahead": 1}, per_unit=1), {"N": 9}, quantity=3)], SLOW),
        "A 1 M 0 6; A 2 N 2 11", "A 1 M 0 6; A 2 N 1 10", "routing",
    ),
    "a part of a cycle takes a whole one": (
        shop([job("A", timed("M", per_cycle=2, cycle_size=4), quantity=9)]),
        "A 1 M 0 6", "A 1 M 0 4.5", "duration",
    ),
    "yield rounds up at each operation": (
        shop([job("A", *[timed("M", {"yield": 0.8}, per_unit=1)] * 2, quantity=5)]),
        "A 1 M 0 9; A 2 M 9 16", "A 1 M 0 8; A 2 M 9 16", "duration",
    ),
    "material is taken for what is started": (
        shop(
            [job("A", step("M", 1, consumes={"bar": 1}) | {"yield": 0.5}, quantity=2)],
            materials=[{"id": "bar", "stock": 3, "lead_time": 5}],
        ),
        "A 1 M 5 6", "A 1 M 4 5", "material",
    ),
    "followers wait for all parts": (
        shop([job("A", timed("M", {"parts": 2}, per_unit=1), {"N": 1}, quantity=3)], "MN"),
        "A 1 M 0 2 part=1; A 1 M 2 3 part=2; A 2 N 3 4", "A 1 M 0 2 part=1; A 1 M 2 3 part=2; A 2 N 2 3",
        "routing",
    ),
    "a mould is held for its set-up": (
        moulding(),
        "A 1 P 1 3 setup=0; B 1 P 3 5; C 1 Q 6 8 setup=5", "A 1 P 1 3 setup=0; B 1 P 3 5; C 1 Q 5 7 setup=4",
        "resource",
    ),
    "a mould that comes back is mounted again": (
        moulding(),
        "A 1 P 1 3 setup=0; B 1 Q 4 6 setup=3; C 1 P 7 9 setup=6",
        "A 1 P 1 3 setup=0; B 1 Q 4 6 setup=3; C 1 P 7 9", "changeover",
    ),
    "a twin mould is mounted when it is first chosen": (
        moulding(one_of=["mould", "twin"]),
        "A 1 P 1 3 setup=0 with_=mould; B 1 P 3 5 with_=mould; C 1 P 6 8 setup=5 with_=twin",
        "A 1 P 1 3 setup=0 with_=mould; B 1 P 3 5 with_=mould; C 1 P 6 8 with_=twin", "changeover",
    ),
    "a mould that left with a finished order": (
        with_progress(moulding(), 6, "A 1 P 1 3", mounts=(Mount("mould", "Q", 4 * H),)),
        "A 1 P 1 3; B 1 P 7 9 setup=6; C 1 P 9 11", "A 1 P 1 3; B 1 P 7 9; C 1 P 9 11", "changeover",
    ),
    "waiting does not lift a ban": (
        sweets(), "B 1 M 0 1; A 1 M 2 3 setup=1", "A 1 M 0 1; B 1 M 50 51", "forbidden_changeover",
    ),
    "a ban from the initial family": (
        sweets([(0, None), (1, 0)], initial_family="plain"),
        "B 1 M 0 1; A 1 M 2 3 setup=1", "A 1 M 1 2 setup=0; B 1 M 2 3", "forbidden_changeover",
    ),
    "the same line": (lines(), "A 1 F2 0 1; A 2 P2 1 2", "A 1 F1 0 1; A 2 P2 1 2", "same_line"),
    "a machine with no line is alone": (
        lines({"F1": 1, "X": 1}), "A 1 X 0 1; A 2 X 1 2", "A 1 F1 0 1; A 2 X 1 2", "same_line",
    ),
    "the line of every leader": (
        lines({"F1": 1}, {"options": [{"machine": m, "duration": 1} for m in ("F1", "F2")], "after": []},
              after=["op1", "op2"]),
        "A 1 F1 0 1; A 2 F1 1 2; A 3 P1 2 3", "A 1 F1 0 1; A 2 F2 1 2; A 3 P1 2 3", "same_line",
    ),
    "the line of a leader that is done": (
        with_progress(lines(), 1, "A 1 F2 0 1"),
        "A 1 F2 0 1; A 2 P2 1 2", "A 1 F2 0 1; A 2 P1 1 2", "same_line",
    ),
    "no buffer": (
        tanks("until_start"),
        "A 1 T 0 2; A 2 B 3 5; B 1 T 3 5; B 2 B 5 7", "A 1 T 0 2; A 2 B 3 5; B 1 T 2 4; B 2 B 5 7",
        "holds_machine",
    ),
    "a tank": (
        tanks("until_end"),
        "A 1 T 0 2; A 2 B 2 4; B 1 T 4 6; B 2 B 6 8", "A 1 T 0 2; A 2 B 2 4; B 1 T 3 5; B 2 B 6 8",
        "holds_machine",
    ),
    "two orders swap machines at one instant": (
        SWAP, "A 1 M 0 2; B 1 N 0 2; A 2 N 2 4; B 2 M 2 4", "A 1 M 0 2; B 1 N 0 2; A 2 N 3 5; B 2 M 2 4",
        "holds_machine",
    ),
    "a follower takes its tank over": (
        tanks("until_end", second={"T": 2}),
        "A 1 T 0 2; A 2 T 2 4; B 1 T 4 6; B 2 T 6 8", "A 1 T 0 2; B 1 T 2 4; B 2 T 4 6; A 2 T 6 8",
        "holds_machine",
    ),
    "held for the last of its followers": (
        FORK, "A 1 T 0 1; A 2 M 1 2; A 3 N 4 5; B 1 T 4 5", "A 1 T 0 1; A 2 M 1 2; A 3 N 4 5; B 1 T 3 4",
        "holds_machine",
    ),
    "finished work is still in its tank": (
        with_progress(tanks("until_end"), 3, "A 1 T 0 2"),
        "A 1 T 0 2; A 2 B 3 5; B 1 T 5 7; B 2 B 7 9", "A 1 T 0 2; A 2 B 3 5; B 1 T 4 6; B 2 B 7 9",
        "holds_machine",
    ),
    "cleaning after two operations": (
        mixing(after_operations=2),
        "A 1 M 0 1; B 1 M 1 2; C 1 M 5 6 setup=2", "A 1 M 0 1; B 1 M 1 2; C 1 M 5 6", "cleaning",
    ),
    "cleaning by work, with some done at the start": (
        mixing(2, after_work=2.5, work_since=1),
        "A 1 M 0 1; B 1 M 4 5 setup=1", "A 1 M 0 1; B 1 M 1 2", "cleaning",
    ),
    "a long changeover starts the count again": (
        mixing(after_operations=2, setup=3),
        "A 1 M 0 1; B 1 M 4 5 setup=1; C 1 M 5 6", "A 1 M 0 1; B 1 M 4 5 setup=1; C 1 M 8 9 setup=5",
        "changeover",
    ),
    "a batch counts once towards cleaning": (
        shop(
            [job(name, {"M": 1}, family="x") for name in "ABC"],
            [{"id": "M", "batch_capacity": 2, "cleaning": {"time": 3, "after_operations": 2}}],
        ),
        "A 1 M 0 1; B 1 M 0 1; C 1 M 1 2", "A 1 M 0 1; B 1 M 1 2; C 1 M 2 3", "cleaning",
    ),
    "reported work counts towards cleaning": (
        with_progress(mixing(after_operations=2), 2, "A 1 M 0 1; B 1 M 1 2"),
        "A 1 M 0 1; B 1 M 1 2; C 1 M 5 6 setup=2", "A 1 M 0 1; B 1 M 1 2; C 1 M 2 3", "cleaning",
    ),
    "so does the work of orders that have left": (
        with_progress(mixing(1, after_operations=2), 2, "", set_ups=(SetUp("M", H, "op1", 2),)),
        "A 1 M 5 6 setup=2", "A 1 M 2 3", "cleaning",
    ),
}  # fmt: skip


@pytest.mark.parametrize("name", CASES)
def test_a_plan_just_keeps_the_rule_and_another_just_breaks_it(name):
    problem, keeps, breaks, rule = CASES[name]
    assert broken(problem, keeps) == set()
    assert rule in broken(problem, breaks)


def test_nothing_may_follow_a_forbidden_initial_state():
    assert broken(sweets(initial_family="nut"), "B 1 M 0 1; A 1 M 2 3 setup=1") == {"forbidden_changeover"}


def test_a_leader_that_ran_off_every_line_binds_nobody():
    problem = with_progress(lines({"F1": 1}, options=[{"machine": "P1", "duration": 1}]), 1, "A 1 F2 0 1")
    assert broken(problem, "A 1 F2 0 1; A 2 P1 1 2") == set()


def test_nor_does_one_on_a_line_that_ends_before_the_routing():
    packing = {"options": [{"machine": name, "duration": 1} for name in ("P1", "P2")], "same_line": True}
    problem = lines({"F1": 1, "F2": 1}, packing, options=[{"machine": "P1", "duration": 1}])
    assert broken(with_progress(problem, 1, "A 1 F2 0 1"), "A 1 F2 0 1; A 2 P1 1 2; A 3 P1 2 3") == set()


def test_frozen_work_counts_towards_cleaning_after_the_last_run_of_an_order_that_has_left():
    problem = with_progress(
        mixing(after_operations=3), 2, "", set_ups=(SetUp("M", 2 * H, "op1", 1),), frozen_until=3 * H
    )
    settled = Settled(replace(problem, previous=plan("A 1 M 2 3")))
    assert settled.cleaning_of(problem.machines[0]).operations_since == 2


def test_a_lapsed_hold_frees_the_tank():
    problem = with_progress(tanks("until_end"), 3, "A 1 T 0 2", lapses=(Lapse("hold", "A", "op1"),))
    assert broken(problem, "A 1 T 0 2; A 2 B 3 5; B 1 T 3 5; B 2 B 7 9") == set()


def test_a_tank_is_free_once_the_bottling_that_is_running_ends():
    problem = with_progress(tanks("until_end"), 3, "A 1 T 0 2; A 2 B 2 4")
    settled = Settled(problem)
    assert (settled.free["T"], settled.holds_on(problem.machines[0])) == (4 * H, [])


def test_the_layout_says_until_when_a_tank_is_held():
    layout = Layout(tanks("until_end"), plan("A 1 T 0 2; A 2 B 3 5; B 1 T 6 8; B 2 B 8 10"))
    assert [layout.held_until(visit) // H for visit in layout.by_machine["T"]] == [5, 10]


def test_a_swap_stays_frozen_but_not_work_in_a_tank_that_is_still_full():
    rows = plan("A 1 M 0 2; B 1 N 0 2; A 2 N 2 4; B 2 M 2 4")
    swapping = replace(with_progress(SWAP, 0, "", frozen_until=3 * H), previous=rows)
    assert len(Settled(swapping).placed) == 4
    rows = plan("A 1 T 0 2; A 2 B 2 4; B 1 T 4 6; B 2 B 6 8")
    down = tanks("until_end", ("T", {"id": "B", "downtime": [[2, 3]]}))
    frozen = Settled(replace(with_progress(down, 0, "", frozen_until=9 * H), previous=rows)).placed
    assert list(frozen) == [("A", "op1", None)]


def test_open_work_cannot_take_a_mould_before_frozen_work():
    rows = plan("A 1 P 5 7 setup=4")
    problem = replace(with_progress(moulding(), 0, "", frozen_until=6 * H), previous=rows)
    assert broken(problem, "A 1 P 5 7 setup=4; B 1 P 7 9; C 1 P 9 11") == set()
    assert "resource" in broken(problem, "A 1 P 5 7 setup=4; B 1 P 7 9; C 1 Q 1 3 setup=0")


def test_the_checker_finds_a_rewriting_that_is_wrong():
    problem = shop([job("A", timed("M", {"yield": 0.5}, per_unit=1), quantity=2)])
    vars(problem)["steps"] = {"A": (replace(problem.steps["A"][0], loss=1),)}
    assert {each.rule for each in check(problem, plan("A 1 M 0 3")).violations} == {"yield"}


@pytest.mark.parametrize("rule", FORMAT_3_RULES)
def test_a_plan_that_is_followed_stays_valid_at_any_moment_and_with_any_freeze(rule):
    followed = 0
    for seed in range(12):
        rules = [rule, *random.Random(seed).sample(FORMAT_3_RULES, 1)]
        problem = random_shop(seed, real=seed % 2, format_3=dict.fromkeys(rules))
        for result in valid_plans(problem, tries=2, seed=seed):
            followed += 1
            assert check(under_way(problem, result.operations, seed), result.operations).violations == ()
    assert followed
