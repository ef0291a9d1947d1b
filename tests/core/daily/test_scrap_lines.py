"""What the morning's list of changes says about scrap."""

import pytest

from core.daily.morning import News, start_day
from core.replan.account.reports import FloorReport
from tests.support.cases import job, shop
from tests.support.days import H, planned

SAWING, MILLING = ("A", "op1", None), ("A", "op2", None)


def lines(*reports, planned_start=2):
    problem = shop([job("A", {"Saw": 2}, {"Mill": 2}, quantity=8)], ("Saw", "Mill"))
    rows = ("A", "op1", "Saw", 0, 2), ("A", "op2", "Mill", planned_start, planned_start + 2)
    day = start_day(planned(problem, *rows), News(5 * H, as_planned=True, typed=reports))
    assert day.passed_over == []
    return {(change.group, change.key): change.text for change in day.changes}


def milled(**keys):
    return FloorReport(MILLING, "done", "Mill", 2 * H, 4 * H, **keys)


@pytest.mark.parametrize("planned_start", [2, 20])
def test_a_wholly_scrapped_run_has_run(planned_start):
    texts = lines(milled(made=0, scrapped=8), planned_start=planned_start)
    assert texts["reported", MILLING] == "Ran on Mill, but made no good units. Scrap so far: 8"


def test_a_run_that_is_all_rework_has_run():
    assert lines(milled(rework=8))["reported", MILLING] == "Ran on Mill, but made no good units"


def test_work_that_scrap_reopens_says_so():
    texts = lines(milled(made=5, scrapped=3))
    assert texts["reported", MILLING] == "Stopped on Mill, after making 5. Scrap so far: 3"
    assert texts["left", MILLING] == "It has scrapped 3, and 3 of 8 are still to be made."
    assert texts["left", SAWING].startswith("Scrap at a later operation calls for 3 more, so 3 of 11")


@pytest.mark.parametrize("state", ["done", "running", "stopped"])
def test_scrap_is_repeated_in_every_state(state):
    texts = lines(FloorReport(SAWING, state, "Saw", 0, scrapped=2))
    assert texts["reported", SAWING].endswith("Scrap so far: 2")


def test_work_that_has_not_begun_is_still_called_so():
    assert lines(FloorReport(MILLING, "not_started"))["reported", MILLING] == "Not started"
