import openpyxl
import pytest
from msgspec.structs import replace

from core.io.files import export_plan, read_project
from core.io.progress.matching import match_rows
from core.io.progress.rows import read_progress_list
from core.io.progress_sheet import read_progress
from core.model import Fact, InputError
from core.model.time import to_datetime
from core.replan.progress import done_to_plan, report_progress, set_now
from core.solvers.settings import Settings
from core.solvers.solve import solve
from resources.catalog import EXAMPLES
from tests.support.cases import job, shop
from tests.support.days import operation
from tests.support.strategies import CALENDARS

H = 3600
# A: Saw 0-2, Mill 2-5. B: Saw 2-4, Mill 5-8.
JOBS = [job(name, {"Saw": 2}, {"Mill": 3}, quantity=10) for name in "AB"]
PROBLEM = set_now(shop(JOBS, ("Saw", "Mill"), start="2027-03-01T06:00"), 6 * H)
PLAN = solve(shop(JOBS, ("Saw", "Mill")), Settings(method="list")).operations


def facts_in(tmp_path, text):
    path = tmp_path / "progress.csv"
    path.write_text(text, encoding="utf-8")
    return read_progress(path, PROBLEM, PLAN)


def test_actual_times_and_remaining_quantity(tmp_path):
    text = (
        "Order;Operation;Machine;Actual start;Actual end;Remaining\n"
        "a;OP1;saw;2027-03-01 06:30;2027-03-01 09:00;\n"
        "A;op2;;2027-03-01 09:00;;4\n"
        "B;op1;;;;\n"
    )
    assert facts_in(tmp_path, text) == [
        Fact("A", "op1", "Saw", H // 2, 3 * H),
        Fact("A", "op2", "Mill", 3 * H, remaining_quantity=4),
    ]


def test_a_status_alone_takes_the_plans_times(tmp_path):
    assert facts_in(tmp_path, "Job,Machine,Status\nA,,Done\nB,Mill,in progress\nB,Saw,open\n") == [
        Fact("A", "op1", "Saw", 0, 2 * H, 0),
        Fact("A", "op2", "Mill", 2 * H, 5 * H, 2 * H),
        Fact("B", "op2", "Mill", 5 * H, None, 5 * H),
    ]


def test_a_quantity_made_says_what_remains(tmp_path):
    facts = facts_in(tmp_path, "Order,Step,Qty done\nA,op1,10\nA,op2,7\nB,op1,0\n")
    assert [(fact.end, fact.remaining_quantity) for fact in facts] == [(2 * H, None), (None, 3)]


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("Z,op1,done,", "'Z' is not an order"),
        ("A,op7,done,", "is not an operation of this order"),
        ("A,op1,half,", "is not a known status"),
        ("A,op1,done,2027-03-02 10:00", "lies after now"),
        ("A,,running,", "has several operations"),
        ("A,op1,done,\nA,op1,running,", "reported twice"),
    ],
)
def test_a_wrong_row_is_named(tmp_path, row, words):
    with pytest.raises(InputError, match=words):
        facts_in(tmp_path, f"Order,Operation,Status,End\n{row}\n")


def reports_in(tmp_path, text, problem=PROBLEM, plan=PLAN):
    (path := tmp_path / "progress.csv").write_text(text, encoding="utf-8")
    listed = read_progress_list(path, problem, problem.progress.now)
    reports, faults = match_rows(listed.rows, problem, plan)
    return {tuple(filter(None, each.key)): each for each in reports}, [*listed.faults, *faults]


@pytest.mark.parametrize("tick", ["x", "X", "✓", "✔️", "☑", "ü", "yes", "TRUE", "1", "JS", "完了", "ok"])
def test_a_tick_is_done_and_planned_times_beside_an_empty_box_are_not(tmp_path, tick):
    rows = f"A,op1,2027-03-01 06:00,2027-03-01 08:00,{tick}\nB,op1,2027-03-01 08:00,2027-03-01 10:00,\n"
    reports, faults = reports_in(tmp_path, f"Order,Operation,Start,End,Done\n{rows}")
    assert ([each.state for each in reports.values()], faults) == (["done", "unticked"], [])


def test_a_row_that_cannot_be_read_is_listed_and_does_not_pass_as_done(tmp_path):
    reports, faults = reports_in(tmp_path, "Order,Operation,Done\nA,op1,half\nZ,op1,x\nB,op1,x\n")
    assert {key: each.state for key, each in reports.items()} == {
        ("A", "op1"): "unclear",
        ("B", "op1"): "done",
    }
    assert [fault.message for fault in faults] == [
        "'half' is not a tick. This row is about order 'A', operation 'op1'.",
        "'Z' is not an order.",
    ]


def test_a_row_with_a_mistyped_machine_does_not_pass_as_done_either(tmp_path):
    reports, faults = reports_in(tmp_path, "Order,Operation,Machine,Status\nA,op1,Sew,running\n")
    assert (reports["A", "op1"].state, faults[0].remedy) == ("unclear", "Did you mean 'Saw'?")


def test_an_order_that_an_erp_calls_open_may_have_begun(tmp_path):
    reports, _ = reports_in(tmp_path, "Order,Status\nA,Released\nB,Not started\n")
    assert {key: each.state for key, each in reports.items()} == {
        ("A", "op2"): "not_done",
        ("B", "op1"): "not_started",
        ("B", "op2"): "not_started",
    }


def test_a_time_of_day_is_the_last_one_at_which_the_machine_worked(tmp_path):
    machines = [{"id": name, "calendar": "days"} for name in ("Saw", "Mill")]
    monday = set_now(shop(JOBS, machines, start="2027-03-05T06:00", calendars=CALENDARS), 73 * H)
    reports, _ = reports_in(tmp_path, "Order,Operation,Started,Finished\nA,op1,14:30,06:15\n", monday)
    assert (reports["A", "op1"].start / H, reports["A", "op1"].end / H) == (8.5, 72.25)


def test_a_date_that_could_be_read_two_ways_is_the_recent_one(tmp_path):
    for day in ("01/03/2027", "03/01/2027"):
        assert facts_in(tmp_path, f"Order,Operation,Actual end\nA,op1,{day} 09:00\n")[0].end == 3 * H


def test_a_quantity_fills_lots_in_turn_unless_the_row_names_one(tmp_path):
    problem = set_now(
        shop([job(name, {"Saw": 1}, quantity=25, lot_size=10) for name in "AB"], ("Saw",)), 6 * H
    )
    reports, _ = reports_in(tmp_path, "Order,Operation,Lot,Qty done\nA,op1,,14\nB,op1,3,1\n", problem, ())
    assert {key: (each.state, each.remaining or each.made) for key, each in reports.items()} == {
        ("A", "op1", 1): ("done", None),
        ("A", "op1", 2): ("partly", 6),
        ("A", "op1", 3): ("not_started", None),
        ("B", "op1", 3): ("partly", 1),
    }


def test_an_operation_is_found_by_its_padded_number_or_its_name(tmp_path):
    steps = [operation({"Saw": 1}, id="10", name="Cut"), operation({"Saw": 1}, id="20", name="Deburr")]
    problem = set_now(shop([job("A", *steps)], ("Saw",)), 6 * H)
    reports, _ = reports_in(tmp_path, "Order,Operation,Status\nA,0010,done\nA,deburr,running\n", problem, ())
    assert {key: each.state for key, each in reports.items()} == {("A", "10"): "done", ("A", "20"): "running"}


def test_outside_work_ends_on_the_day_that_the_supplier_names(tmp_path):
    plater = {"id": "Plater", "unlimited": True, "calendar": "days"}
    problem = shop(
        [job("A", {"Plater": 9}, quantity=7)], [plater], start="2027-03-01T06:00", calendars=CALENDARS
    )
    (path := tmp_path / "plater.csv").write_text("Order,Expected back\nA,2027-03-04\n", encoding="utf-8")
    problem = set_now(problem, 25 * H)
    problem = set_now(report_progress(problem, read_progress(path, problem, ())), 49 * H)
    assert solve(problem, Settings(method="edd")).operations[0].end == (3 * 24 + 16) * H  # Thursday, 22:00.


def test_ticked_work_lists_read_back_with_their_lots(tmp_path):
    problem = read_project(next(each for each in EXAMPLES if each.key == "metal-shop").path).problem
    result = solve(problem, Settings(method="edd"))
    export_plan(path := tmp_path / "plan.xlsx", problem, result)
    book, now, ticked = openpyxl.load_workbook(path), 50 * H, 0
    for sheet in (sheet for sheet in book if sheet["A1"].value in problem.machine_by_id):
        titles = [cell.value for cell in sheet[2]]
        for row in sheet.iter_rows(min_row=3):
            if row[titles.index("End")].value <= to_datetime(now, problem.start):
                row[titles.index("Done")].value, ticked = "x", ticked + 1
    book.save(path)
    problem = set_now(problem, now)
    facts = done_to_plan(problem, result.operations).progress.facts
    as_planned = {replace(fact, assumed=None) for fact in facts if fact.end}
    assert set(read_progress(path, problem, result.operations)) == as_planned
    assert ticked == len(as_planned) and any(fact.lot for fact in as_planned)
