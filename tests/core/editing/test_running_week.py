"""Edits to a project whose work has begun, or that came from a planner's own files."""

import pytest
from msgspec.structs import replace

from core.editing.clock import restarted
from core.editing.edits import set_cells
from core.editing.snapshot import Snapshot
from core.evaluate import checked_result
from core.evaluate.settled import Settled
from core.model import Fact, Placement, Progress, Project, Published
from core.model.time import to_datetime
from tests.support.cases import case, job, shop
from tests.support.editing import Desk
from tests.support.under_way import under_way

HOUR = 3600
DAYS = {"id": "days", "shifts": [{"from": "06:00", "to": "14:00"}]}
TUESDAY = 24 * HOUR  # At 06:00.


def running(**report):
    """A takes 12 h: 6 on Monday around a breakdown, and 6 on Tuesday. B follows."""
    problem = shop(
        [job("A", {"M": 12}, quantity=12), job("B", {"M": 1})],
        [{"id": "M", "calendar": "days", "downtime": [[2, 4]]}],
        start="2027-03-01T06:00",
        calendars=[DAYS],
    )
    problem = replace(problem, progress=Progress(TUESDAY + HOUR, (Fact("A", "op1", "M", 0, **report),)))
    end = TUESDAY + 6 * HOUR
    plan = (Placement("A", "op1", "M", 0, 0, end), Placement("B", "op1", "M", end, end, end + HOUR))
    result = checked_result(problem, plan)
    assert not result.broken_rules
    desk = Desk(problem, result)
    desk.snapshot = Snapshot(Project(problem, result, published=Published(0, plan)), problem)
    return desk


@pytest.mark.parametrize("report", [{}, {"remaining_quantity": 5}])
@pytest.mark.parametrize(
    ("start", "hours"), [("2027-03-02 06:00", 24), ("2027-03-02 09:00", 27), ("2027-02-28", -30)]
)
def test_moving_the_start_neither_lengthens_running_work_nor_breaks_the_plan(start, hours, report):
    desk = running(**report)
    desk.type("settings", 0, Plan_starts=start)
    project = desk.snapshot.project
    assert Settled(desk.problem).placed["A", "op1", None].end == (30 - hours) * HOUR
    assert not (desk.issues or desk.is_stale or project.result.broken_rules)
    assert project.published == Published(-hours * HOUR, project.result.operations)


def test_a_plan_with_open_work_before_the_new_start_is_given_up():
    desk = running()
    desk.type("settings", 0, Plan_starts="2027-03-03 06:00")
    assert desk.snapshot.project.result is None and not desk.issues


def finished(**fields):
    problem = shop([job("A", {"M": 1}, {"M": 1}, quantity=10, due=9, **fields)])
    lot = 2 if fields else None
    return Desk(replace(problem, progress=Progress(2 * HOUR, (Fact("A", "op1", "M", 0, HOUR, lot=lot),))))


def test_a_quantity_raised_past_finished_work_opens_it_again_unless_it_is_a_correction():
    desk = finished()
    corrected = set_cells(desk.sheet("jobs"), {0: {"quantity": "14"}}).as_typed.problem
    desk.type("jobs", 0, Quantity="14")
    for problem, quantities in ((corrected, [14]), (desk.problem, [4, 14])):
        assert [step.quantity for step in Settled(problem).open_steps(problem.jobs[0])] == quantities


def test_more_of_a_finished_order_becomes_an_order_for_the_rest():
    problem = shop([job("A", {"M": 1}, quantity=10, due=9)])
    desk = Desk(replace(problem, progress=Progress(2 * HOUR, (Fact("A", "op1", "M", 0, HOUR),))))
    desk.type("jobs", 0, Quantity="14")
    desk.paste("jobs", "Order\tQuantity\nA\t11")
    orders = [(order.id, order.quantity, order.due) for order in desk.problem.jobs]
    assert orders == [("A", 10, 9 * HOUR), ("A (more)", 4, 9 * HOUR), ("A (more 2)", 1, 9 * HOUR)]


@pytest.mark.parametrize(("fields", "quantity"), [({}, 8), ({"lot_size": 5}, 14)])
def test_a_lower_quantity_or_a_further_lot_needs_no_such_order(fields, quantity):
    desk = finished(**fields)
    desk.type("jobs", 0, Quantity=str(quantity))
    assert [order.quantity for order in desk.problem.jobs] == [quantity]


@pytest.fixture
def imported():
    """An import keeps the operations' names in an own column 'Operation'."""
    options = [{"machine": "M", "duration": 1}, {"machine": "N", "duration": 1}]
    operations = [{"id": "10", "options": options, "extra": {"Operation": "Cut"}}]
    products = [{"id": name, "operations": operations} for name in "PQ"]
    return Desk(shop([{"id": "A", "product": "P"}], ["M", "N"], products=products))


def test_a_new_row_pasted_with_headings_overwrites_nothing(imported):
    before = imported.problem.products
    imported.paste("routings", "Product\tOperation\tMachine\tTime per order\nQ\t20\tM\t5", row=0)
    first, second = imported.problem.products
    assert (first, second.operations[0]) == (before[0], before[1].operations[0])
    assert (second.operations[1].id, second.operations[1].extra) == ("20", {})


def test_a_block_that_names_an_operation_is_for_all_its_machines(imported):
    imported.paste("routings", "Product\tOperation\tTime per order\nQ\t10\t5", row=0)
    assert imported.column("routings", "Time per order") == ["1", "1", "5", "5"]


def test_a_block_that_names_its_rows_only_in_part_is_not_pasted(imported):
    before = imported.problem
    assert "Add the column 'Operation'" in imported.paste("routings", "Product\tTime per order\nQ\t5", row=0)
    assert imported.problem == before


def test_one_holiday_closes_every_calendar_and_those_added_later():
    desk = Desk(shop([job("A", {"M": 1})], start="2027-03-01T06:00", calendars=[DAYS, DAYS | {"id": "late"}]))
    desk.paste("holidays", "2027-03-29\n2027-03-26\n")
    desk.paste("holidays", "Calendar\tDate\nlate\t2027-05-06")
    desk.type("shifts", 2, Calendar="nights", From="22", To="6")
    assert [len(calendar.closed) for calendar in desk.problem.calendars] == [2, 3, 2]
    assert desk.column("holidays", "Calendars") == ["", "", "late"]
    desk.paste("holidays", "Calendar\tDate\ndays\t2027-05-06")
    desk.delete("holidays", 0)
    assert desk.column("holidays", "Calendars") == ["", "days, late"]
    assert [str(day) for day in desk.problem.calendars[2].closed] == ["2027-03-29"] and not desk.issues


@pytest.mark.parametrize(("name", "seed"), [("setup", 0), ("oven", 0), ("overlap-share", 0), ("skills", 2)])
def test_the_start_can_move_up_to_now_during_a_changeover_or_an_overlap(name, seed):
    problem, result = case(name)
    problem = under_way(problem, result.operations, seed)
    now = problem.progress.now
    desk = Desk(problem, checked_result(problem, result.operations))
    moved = restarted(desk.snapshot, to_datetime(now, problem.start)).project.result
    assert not moved.broken_rules and [p.end + now for p in moved.operations] == [
        p.end for p in result.operations
    ]
