from datetime import timedelta

from msgspec.structs import replace

from core.daily.morning import News, start_day
from core.model import Scenario
from core.model.time_tags import shifted
from core.replan.events import machine_down
from core.replan.scenarios import differing_orders, keep_scenario, open_scenario_today, rolled_back_by
from tests.support.cases import job, shop
from tests.support.days import H, planned

PROBLEM = shop(
    [job("A", {"M": 1}, due=1), job("B", {"M": 2}, due=9), job("C", {"M": 1})], start="2027-01-04T06:00"
)
MONDAY = planned(PROBLEM, ("A", "op1", "M", 0, 1), ("B", "op1", "M", 1, 3), ("C", "op1", "M", 3, 4))


def scenario(project):
    return Scenario("", project.problem, project.result)


def test_the_orders_that_differ_come_with_the_largest_difference_first():
    other = planned(PROBLEM, ("B", "op1", "M", 0, 2), ("A", "op1", "M", 2, 3), ("C", "op1", "M", 3, 4))
    found = differing_orders(scenario(MONDAY), scenario(other))
    assert [(each.order, each.text(lambda seconds: f"{seconds // H} h")) for each in found] == [
        ("A", "2 h later, so late"),
        ("B", "1 h earlier"),
    ]


def test_moving_the_plans_start_makes_no_order_differ():
    moved = replace(shifted(PROBLEM, H), start=PROBLEM.start - timedelta(hours=1))
    assert differing_orders(scenario(MONDAY), Scenario("", moved, shifted(MONDAY.result, H))) == []


def test_an_old_scenario_says_what_it_would_undo_and_can_be_opened_without_that():
    kept = keep_scenario(replace(MONDAY, problem=machine_down(PROBLEM, "M", 8 * H, 9 * H)), "Repair")
    assert rolled_back_by(kept, "Repair") == []
    today = start_day(replace(kept, problem=PROBLEM), News(2 * H, as_planned=True)).project
    assert rolled_back_by(today, "Repair") == [
        "The time 'now' would go back from Mon 4 Jan 2027 08:00 to Mon 4 Jan 2027 06:00.",
        "Progress would be forgotten on B.",
        "Orders that would come back from the history: A.",
    ]
    opened = open_scenario_today(today, "Repair").problem
    assert (opened.jobs, opened.progress) == (today.problem.jobs, today.problem.progress)
    assert opened.machines[0].downtime == ((8 * H, 9 * H),)
