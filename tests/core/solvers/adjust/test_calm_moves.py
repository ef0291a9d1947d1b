"""A move lands where it is dropped, and leaves alone what it does not concern."""

import pytest

from core.solvers.adjust import Adjuster, Refused
from core.solvers.adjust.repair import repair
from core.solvers.settings import Settings
from tests.support.cases import job, shop, step
from tests.support.plans import HOUR, hours, plan

BY_ITERATIONS = Settings(iterations=2_000, time_limit=600)
LATENESS = [{"weighted_tardiness": 1}]


def two_lines():
    """A and B each wait in the only tank of a line, and are due when their fills end."""
    machines = [{"id": f"{kind}{line}", "line": line} for kind in "TF" for line in "12"]
    soak = {
        "options": [{"machine": f"T{line}", "duration": 4} for line in "12"],
        "holds_machine": "until_end",
    }
    fill = {"options": [{"machine": f"F{line}", "duration": 2} for line in "12"], "same_line": True}
    problem = shop([job(name, soak, fill, due=8) for name in "AB"], machines, LATENESS, format=3)
    rows = (
        ("A", "op1", "T1", 0, 4),
        ("A", "op2", "F1", 6, 8),
        ("B", "op1", "T2", 0, 4),
        ("B", "op2", "F2", 6, 8),
    )
    before = plan(problem, *rows)
    return before, Adjuster(problem, before).move(("B", "op2", None), "F1", 6 * HOUR)


def test_a_fill_on_another_line_gets_a_tank_in_time():
    after = hours(two_lines()[1].result)
    assert (after["B", "op1"], after["B", "op2"]) == (("T1", 0, 4), ("F1", 6, 8))


def test_the_order_in_the_way_takes_the_line_that_was_left():
    after = hours(repair(*two_lines(), settings=Settings(iterations=0, time_limit=600)).result)
    assert (after["A", "op1"], after["A", "op2"]) == (("T2", 0, 4), ("F2", 6, 8))


@pytest.mark.parametrize(("machine", "hour"), [("M", 0), ("K", 30)], ids=["earlier", "elsewhere"])
def test_a_repair_does_not_improve_work_that_the_move_does_not_concern(machine, hour):
    orders = [
        job("X", {machine: 2}, due=hour + 9),
        job("Y", {machine: 2}, due=hour + 2, release=hour),
        job("A", {"M": 2, "N": 3}, due=22, release=20),
        job("B", {"M": 2}, due=40),
    ]
    problem = shop(orders, "KMN", LATENESS)
    others = ("X", "op1", machine, hour, hour + 2), ("Y", "op1", machine, hour + 2, hour + 4)
    before = plan(problem, *others, ("A", "op1", "M", 20, 22), ("B", "op1", "M", 22, 24))
    pushed = Adjuster(problem, before).move(("B", "op1", None), "M", 20 * HOUR)
    after = hours(repair(before, pushed, settings=BY_ITERATIONS).result)
    assert [(name, "op1", *after[name, "op1"]) for name in "XY"] == list(others)
    assert after["A", "op1"] == ("N", 20, 23)


def test_a_drop_before_work_that_may_not_follow_it_is_refused():
    table = {"families": ["black", "white"], "matrix": [[0, None], [0, 0]]}
    orders = [job("W", step("M", 2, family="white")), job("B", step("M", 2, family="black"))]
    problem = shop(orders, changeovers=[table], format=3)
    before = plan(problem, ("W", "op1", "M", 0, 2), ("B", "op1", "M", 2, 4))
    with pytest.raises(Refused, match="Order 'W' may never come straight after it on 'M'"):
        Adjuster(problem, before).move(("B", "op1", None), "M", 0)
