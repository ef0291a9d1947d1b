"""The workshop's drill does A from 2 h to 4 h, B from 5 h to 7 h, and C until 10 h."""

from datetime import date, datetime

import openpyxl
import pytest
from msgspec.structs import replace

from core import Settings, solve
from core.cli import run_command
from core.evaluate import checked_result
from core.io.export import list_sheets
from core.io.export.list_changes import handed_out
from core.io.export.list_periods import day_period, list_days, shift_periods
from core.io.export.options import ExportOptions, ListChoice
from core.io.export.shop_view import ShopView
from core.io.files import export_plan, write_project
from core.io.monitor import unmonitored
from core.model import Fact, History, PastOrder, Progress, Project, Published
from tests.support.cases import job, shop
from tests.support.plans import HOUR, plan, workshop
from tests.support.workbooks import records

START = "2027-03-01T15:00"
WEEKDAYS = ["mon", "tue", "wed", "thu", "fri"]


def lists_of(problem, result, **choice):
    """{list: [{title: cell}]}"""
    return {
        each.name: [dict(zip([h.text for h in each.headers], row, strict=True)) for row in each.rows]
        for each in ShopView(problem, result, unmonitored).work_lists(ListChoice(**choice))
    }


def column(lists, title):
    return {name: [row.get(title) for row in rows] for name, rows in lists.items()}


def test_finished_work_is_on_no_list_and_a_machine_without_work_has_none(tmp_path):
    problem, result = workshop(start=START)
    done = [
        Fact(p.job, p.operation, p.machine, p.start, p.end) for p in result.operations if p.end <= 5 * HOUR
    ]
    export_plan(
        path := tmp_path / "plan.xlsx", replace(problem, progress=Progress(5 * HOUR, (*done,))), result
    )
    book = openpyxl.load_workbook(path)
    lists = {sheet["A1"].value: records(sheet, 2) for sheet in book if sheet.title[0].isdigit()}
    assert column(lists, "Order")["Drill"] == ["B", "C"]
    assert not {(f.job, f.operation) for f in done} & {
        (r["Order"], r["Operation"]) for n in lists for r in lists[n]
    }
    assert all(lists.values())


def test_a_day_keeps_each_operations_number_in_the_queue():
    problem, result = workshop(start=START)
    assert list_days(problem, result.operations) == [date(2027, 3, 1), date(2027, 3, 2)]
    lists = lists_of(problem, result, period=day_period(problem, date(2027, 3, 2)))
    assert (column(lists, "Order"), column(lists, "No.")) == ({"Drill": ["C"]}, {"Drill": [3]})


def test_a_shift_leaves_out_work_that_stands_still_in_it():
    shifts = {"days": ("06:00", "14:00"), "nights": ("22:00", "06:00")}
    problem = shop(
        [job("Long", {"M": 12}), job("Night", {"N": 3}), job("Next", {"N": 4})],
        start="2027-03-05T06:00",
        calendars=[
            {"id": i, "shifts": [{"days": WEEKDAYS, "from": a, "to": b}]} for i, (a, b) in shifts.items()
        ],
        machines=[{"id": "M", "calendar": "days"}, {"id": "N", "calendar": "nights"}],
    )
    result = plan(
        problem, ("Long", "op1", "M", 0, 76), ("Night", "op1", "N", 16, 19), ("Next", "op1", "N", 19, 23)
    )
    assert [day.day for day in list_days(problem, result.operations)] == [5, 6, 8]
    by_day, by_night = shift_periods(problem, date(2027, 3, 5))
    assert column(lists_of(problem, result, period=by_day), "Order") == {"M": ["Long"]}
    assert column(lists_of(problem, result, period=by_night), "Order") == {"N": ["Night", "Next"]}


@pytest.mark.parametrize("named", [{"name": "Bend"}, {"extra": {"Operation": "Bend"}}])
def test_the_operations_name_the_planners_columns_and_a_due_day(named):
    step = {"options": [{"machine": "M", "duration": 1}], **named}
    extra = {"Customer": "Acme", "Order no.": "PO-7", "Done": "no"}
    problem = shop([job("A", step, due="2027-03-02", extra=extra)], start=START)
    result = plan(problem, ("A", "op1", "M", 0, 1))
    ((usual,),) = lists_of(problem, result).values()
    assert usual == {
        "No.": 1, "Start": datetime(2027, 3, 1, 15), "End": datetime(2027, 3, 1, 16), "Order": "A",
        "Operation": "op1", "Operation name": "Bend", "Due": date(2027, 3, 2), "Customer": "Acme",
        "Done": None,
    }  # fmt: skip
    ((own,),) = lists_of(problem, result, columns={"Customer": False, "Done (order)": True}).values()
    assert ("Customer" in own, own["Done (order)"], own["Done"]) == (False, "no", None)


def test_only_what_changed_since_the_published_plan():
    either = {"M": 1, "N": 1}
    problem = shop([job(name, either) for name in ("Same", "Later", "Moved", "Rush")], start=START)
    before = [
        ("Same", "M", 0),
        ("Later", "M", 1),
        ("Moved", "M", 2),
        ("Cancelled", "M", 3),
        ("Finished", "N", 0),
    ]
    after = [("Same", "M", 0), ("Rush", "M", 1), ("Later", "M", 2), ("Moved", "N", 2)]
    old, new = (plan(problem, *((j, "op1", m, at, at + 1) for j, m, at in rows)) for rows in (before, after))
    history = History((PastOrder(replace(problem.jobs[0], id="Finished"), HOUR, HOUR),))
    since = handed_out(Project(problem, new, published=Published(0, old.operations), history=history))
    lists = lists_of(problem, new, since=since)
    assert {name: [(r["No."], r["Order"], r["Change"]) for r in rows] for name, rows in lists.items()} == {
        "M": [
            (2, "Rush", "new"),
            (None, "Moved", "taken off: now on N"),
            (None, "Cancelled", "taken off: no longer planned"),
        ],
        "N": [(1, "Moved", "was on M")],
    }
    assert lists_of(problem, new, since=new.operations) == {}


def test_many_lists_share_a_sheet_with_a_page_each(tmp_path, monkeypatch):
    monkeypatch.setattr(list_sheets, "MOST_SHEETS", 2)
    export_plan(path := tmp_path / "plan.xlsx", *workshop())
    sheet = openpyxl.load_workbook(path)["Work lists"]
    assert [row["Machine"] for row in records(sheet, 2)][-3:] == ["Drill"] * 3
    assert (len(sheet.row_breaks), [*records(sheet, 2)[0]][-1]) == (2, "Done")


def test_the_command(tmp_path, capsys):
    problem, result = workshop(a={"extra": {"Customer": "Acme", "PO": "7"}}, start=START)
    write_project(
        project := tmp_path / "shop.json", Project(problem, checked_result(problem, result.operations))
    )
    command = ["lists", str(project), "-o", str(out := tmp_path / "lists.xlsx")]
    assert run_command([*command, "--day", "2027-03-01", "--show", "PO"]) == 0
    assert records(openpyxl.load_workbook(out).worksheets[-1], 2)[0]["PO"] == "7"
    for flags, words in (
        (["--changed"], "published"),
        (["--show", "Custmer"], "Customer"),
        (["--day", "2027-03-01", "--shift", "6:00"], "no shifts"),
    ):
        assert run_command([*command, *flags]) == 2
        assert words in capsys.readouterr().err


def test_a_list_says_what_its_machine_is_to_be_set_up_for():
    rules = [
        {"attribute": "colour", "time": 1, "machines": ["M", "N"]},
        {"attribute": "width", "time": 1, "machines": ["N"]},
    ]
    order = job("A", {"M": 1}, {"N": 1}, {"O": 1}, attributes={"colour": "Red", "width": 120})
    problem = shop([order], "MNO", attribute_changeovers=rules)
    lists = lists_of(problem, solve(problem, Settings(method="list")))
    assert column(lists, "Set up for") == {"M": ["Red"], "N": ["colour Red, width 120"], "O": [None]}


def test_a_wide_schedule_is_printed_whole_on_pages_side_by_side(tmp_path):
    for own, pages, repeated in ((0, 1, None), (12, 2, "$A:$B")):
        problem = shop([job("A", {"M": 1}, extra={f"Remark {n}": "text" for n in range(own)})])
        export_plan(path := tmp_path / f"{own}.xlsx", problem, solve(problem, Settings(method="list")))
        sheet = openpyxl.load_workbook(path)["Schedule"]
        assert not sheet.print_area
        assert (sheet.page_setup.fitToWidth or 1, sheet.print_title_cols) == (pages, repeated)


def test_a_wide_schedule_can_print_only_its_first_columns(tmp_path):
    problem = shop([job("A", {"M": 1}, extra={f"Remark {n}": "text" for n in range(12)})])
    result, options = plan(problem, ("A", "op1", "M", 0, 1)), ExportOptions(prints_narrow=True)
    export_plan(path := tmp_path / "plan.xlsx", problem, result, options=options)
    sheet = openpyxl.load_workbook(path)["Schedule"]
    assert 6 < len(sheet[sheet.print_area.split("!")[1]][0]) < sheet.max_column
    assert "more columns" in sheet.oddFooter.center.text


@pytest.mark.parametrize(
    ("starts", "changes"),
    [
        ({"A": 1, "B": 2, "C": 3, "D": 4}, {}),
        ({"D": 0, "A": 1, "B": 2, "C": 3}, {"D": "now first"}),
        ({"B": 0, "C": 1, "D": 2, "A": 3}, {"A": "now after D"}),
        ({"A": 0, "B": 1, "C": 2, "D": 11}, {}),
    ],
)
def test_a_new_place_in_the_queue_is_a_change_and_a_shift_of_time_is_not(starts, changes):
    problem = shop([job(name, {"M": 1}) for name in "ABCD"], start=START)
    old = plan(problem, *((name, "op1", "M", at, at + 1) for at, name in enumerate("ABCD")))
    new = plan(problem, *((name, "op1", "M", at, at + 1) for name, at in starts.items()))
    rows = lists_of(problem, new, since=old.operations).get("M", [])
    assert {row["Order"]: row["Change"] for row in rows} == changes


@pytest.mark.parametrize(
    ("counted", "left", "note"),
    [(None, 6, "running, about 6 of 10 left"), (7, 7, "running, 7 of 10 left")],
)
def test_running_work_shows_what_is_left(counted, left, note):
    problem = shop([job("A", {"options": [{"machine": "M", "per_unit": 1}]}, quantity=10)], start=START)
    result = plan(problem, ("A", "op1", "M", 0, 4 + left))
    progress = Progress(4 * HOUR, (Fact("A", "op1", "M", 0, remaining_quantity=counted),))
    ((row,),) = lists_of(replace(problem, progress=progress), result).values()
    assert (row["Quantity"], row["Note"]) == (left, note)


def test_a_supplier_is_not_told_the_customer_or_the_due_date():
    order = job("A", {"M": 1}, {"Plater": 1}, due="2027-03-02", extra={"Kunde": "Acme"})
    problem = shop([order], start=START, machines=[{"id": "M"}, {"id": "Plater", "unlimited": True}])
    result = plan(problem, ("A", "op1", "M", 0, 1), ("A", "op2", "Plater", 1, 2))
    lists = lists_of(problem, result, columns={"Kunde": True})
    assert column(lists, "Kunde") == {"M": ["Acme"], "Plater": [None]}
    assert column(lists, "Due")["Plater"] == [None]


def test_the_summary_keeps_its_cells_in_minutes_and_prints_hours(tmp_path):
    problem = shop([job("A", {"M": 90})], start=START, time_unit="min", objective=[{"makespan": 1}])
    export_plan(path := tmp_path / "plan.xlsx", problem, solve(problem, Settings(method="list")))
    sheet = openpyxl.load_workbook(path)["Summary"]
    rows = {row[0]: row[1:3] for row in sheet.values}
    assert (rows["Time to finish"], rows["Goal"][0]) == ((90, "min"), "Time to finish: 90 min")
    area = sheet[sheet.print_area.split("!")[1].replace("$", "")]
    printed = {row[0].value: (row[1].value, row[2].value) for row in area}
    assert (printed["Time to finish"], printed["Goal"][0]) == ((1.5, "h"), "Time to finish: 1.5 h")
    assert printed.keys() == rows.keys()
