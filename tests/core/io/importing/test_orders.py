"""Dates, importance and the planner's own columns."""

from datetime import date, datetime, time

import pytest

from tests.support.spreadsheets import due_dates, read, refusal, text_file, workbook

FIVE, END_OF_DAY = "2027-03-04 17:00", "2027-03-05 00:00"


def orders(folder, headers, *rows, **keys):
    body = [[f"J{number}", "M", 30, *row] for number, row in enumerate(rows)]
    return workbook(folder, {"S": [["Order", "Machine", "Minutes", *headers], *body]}, **keys)


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        *((cell, FIVE) for cell in (
            datetime(2027, 3, 4, 17), "2027-03-04T17:00:00", "2027/03/04 17:00", "04.03.2027 17:00",
            "4.3.27 17:00", "4 Mar 2027 5:00 PM", "March 4, 2027 5pm", "04-Mar-27 17:00",
            "Thu 4 March 2027, 17:00", "Do, 04.03.2027 17:00 Uhr", "4 de marzo de 2027 17:00",
            "04.03.2027 17.00", "2027-03-04 17:00:00.000", "4 mar 2027 5:00 p. m.", "2027.03.04 17:00",
        )),
        *((cell, END_OF_DAY) for cell in (
            date(2027, 3, 4), "2027-03-04", "04.03.2027", "4. März 2027", "4th March 2027", "Mar 4, 2027",
            "04MAR2027", "20270304", 20270304, "Thursday, March 4, 2027", "jueves, 4 de marzo de 2027",
            "04.03.2027 24:00", "4-mar.-2027", "2027年3月4日",
        )),
    ],
    ids=str,
)  # fmt: skip
def test_dates(tmp_path, cell, expected):
    assert due_dates(read(orders(tmp_path, ["Due"], [cell]))) == [expected]


def test_dates_from_1904(tmp_path):
    path = orders(tmp_path, ["Due"], [datetime(2027, 3, 4, 17)], [44988], is_1904=True)
    assert due_dates(read(path)) == [FIVE, END_OF_DAY]


@pytest.mark.parametrize("cells", [("04/03/2027", "25/03/2027"), ("3/4/27", "3/25/27")])
def test_one_date_settles_its_column(tmp_path, cells):
    assert due_dates(read(orders(tmp_path, ["Due"], *zip(cells))))[0] == END_OF_DAY


def test_each_column_has_its_own_order_of_day_and_month(tmp_path):
    path = orders(tmp_path, ["Due", "Release"], ["04/03/2027", "03/02/2027"], ["25/03/2027", "03/13/2027"])
    problem = read(path)
    assert (due_dates(problem)[0], problem.jobs[0].release) == (END_OF_DAY, 86_400)


def test_dates_that_cannot_tell_are_asked(tmp_path):
    path = orders(tmp_path, ["Due"], ["03/04/2027"])
    assert "--date-order day-first or --date-order month-first" in refusal(path)
    assert due_dates(read(path, date_order="month-first")) == [END_OF_DAY]


def test_dates_that_excel_converted_only_in_part_are_refused(tmp_path):
    """An American Excel has made 3 October of 10/03/2027, and left 25/03/2027 as text."""
    assert "day and month" in refusal(orders(tmp_path, ["Due"], [date(2027, 10, 3)], ["25/03/2027"]))
    assert due_dates(read(orders(tmp_path, ["Due"], [date(2027, 3, 4)], ["13/03/2027"])))[0] == END_OF_DAY


@pytest.mark.parametrize(
    "headers",
    [
        ("Due date", "Due time"), ("Due", "Time"), ("Liefertermin", "Uhrzeit"), ("Fecha de entrega", "Hora"),
        ("Delivery date", "Delivery time"), ("Due (date)", "Due (time)"), ("Lieferdatum", "Lieferzeit"),
        ("Liefertermin Datum", "Liefertermin Zeit"), ("Due date", None), ("Fecha entrega", "Hora entrega"),
        ("Ship date", "Ship time"), ("Deadline date", "Deadline time"), ("Due date", "Due time (hh:mm)"),
        ("Due", "Due"), ("Due day", "Due hour"),
    ],
    ids=str,
)  # fmt: skip
@pytest.mark.parametrize("cells", [(date(2027, 3, 4), time(17)), ("04.03.2027", "17:00")], ids=str)
def test_date_and_time_in_two_columns(tmp_path, headers, cells):
    problem = read(orders(tmp_path, headers, cells, (cells[0], None)))
    assert due_dates(problem) == [FIVE, END_OF_DAY]


@pytest.mark.parametrize(
    "header",
    ["DUE_DATE", "Due Date/Time", "Req. date", "Customer due date", "Liefer-Termin", "Lief.-Termin",
     "Fälligkeitstermin", "F. entrega", "Fecha límite", "Deadline", "Need-by date", "Del. date",
     "Requested delivery date", "Must finish by", "Fecha de compromiso"],
)  # fmt: skip
def test_headers_of_due_dates(tmp_path, header):
    problem = read(orders(tmp_path, ["Order date", header], [date(2027, 1, 9), date(2027, 3, 4)]))
    assert due_dates(problem) == [END_OF_DAY]


def test_due_as_hours_after_the_start(tmp_path):
    assert read(orders(tmp_path, ["Due (h)"], [12.5]), start=None).jobs[0].due == 45_000


def test_dates_need_a_start(tmp_path):
    assert "--start" in refusal(orders(tmp_path, ["Due"], [date(2027, 3, 4)]), start=None)


def test_a_goal_about_lateness_does_not_pass_over_unknown_dates(tmp_path):
    path = orders(tmp_path, ["Truck"], [date(2027, 3, 4)])
    assert '--map "Truck=due"' in refusal(path, objective="weighted_tardiness")


@pytest.mark.parametrize(
    ("header", "cells", "weights"),
    [
        ("Weight", [3, 1], [3, 1]),
        ("Gewichtung", ["2,5", 1], [2.5, 1]),
        ("Ponderación", [3, None], [3, 1]),
        ("Weight (kg)", [300, 12], [1, 1]),
        ("Weight kg", [300, 12], [1, 1]),
        ("Weight [t]", [3, 2], [1, 1]),
        ("Net weight", [300, 12], [1, 1]),
        ("Weight", ["300 kg", "12 kg"], [1, 1]),
        ("Weight", [(300, '0 "kg"'), (12, '0 "kg"')], [1, 1]),
        ("Gewicht", [300, 12], [1, 1]),
        ("Priority", ["High", "low"], [3, 1]),
        ("Priority (1 = highest)", [1, 3], [3, 1]),
        ("Priority (5=high)", [5, 1], [5, 1]),
    ],
)
def test_importance(tmp_path, header, cells, weights):
    assert [job.weight for job in read(orders(tmp_path, [header], *zip(cells))).jobs] == weights


def test_the_direction_of_priorities_is_asked_once(tmp_path):
    path = orders(tmp_path, ["Prio"], [1], [2], [3])
    assert refusal(path).count("--priority 1-highest") == 1
    assert [job.weight for job in read(path, priority="1-highest").jobs] == [3, 2, 1]
    assert [job.weight for job in read(path, priority="1-lowest").jobs] == [1, 2, 3]


def test_unknown_columns_are_kept(tmp_path):
    problem = read(orders(tmp_path, ["Customer", "Drawing", "Weight (kg)"], ["Acme", "007", 12.5]))
    assert problem.jobs[0].extra == {"Customer": "Acme", "Drawing": "007", "Weight (kg)": 12.5}


def test_all_errors_come_at_once_with_sheet_cell_value_and_remedy(tmp_path):
    rows = "Order|Step|Machine|Minutes|Due / A|1|M|abc|31.02.2027 / B|1||5| / C|1|M|-4| / D|1|M|#REF!|"
    assert refusal(workbook(tmp_path, {"Week 9": rows})).splitlines() == [
        "Sheet 'Week 9', cell E2: '31.02.2027' is not a day of the calendar. Check its day and month.",
        "Sheet 'Week 9', cell D2: 'abc' is not a length of time. Enter one such as 90 min, 1.5 h or 1:30.",
        "Sheet 'Week 9', cell D4: '-4' is negative. Enter 0 or more.",
        "Sheet 'Week 9', cell D5: '#REF!' is the error of a formula. Correct the formula, or type the value.",
        "Sheet 'Week 9', cell C3: 'Machine' is empty. Enter the machine that does this operation.",
    ]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Order,Machine,Duration\nA,M,5", "--unit min"),
        ("Order;Machine;Minutes\nA;M;1,250", "--decimal comma"),
        ("Order,Machine,Minutes\nA,Saw,5\nA,Mill,6", "--columns stages"),
        ("Order,Machine,Minutes\nA,M,1:30", "m:ss"),
        ("Order,Machine,Hours\nA,M,1,5\nB,M,2", "4 cells"),
        ("Order,Step,Machine,Hours,Due\nA,1,M,1,2027-03-02\nA,2,M,1,2027-03-03", "differs"),
        ("Order,Step,Machine,Hours\nA,1,M,1\nA,1,M,2", "also given"),
        ("Order,Step,Machine,Hours\nA,1,M,1\nA,2,M,1\nA,3,M,1\n,1,M,2", "cell A5"),
        ("Order,Machine,Hours\n4.7E+11,M,1", "cut short"),
        ("Order,Machine,Hours,Due\nA,M,1,KW 12", "not a date"),
        ("Order,Machine,Hours,Due\nA,M,1,4 March", "not a full date"),
        ("Order,Machine,Min/pc\nA,M,1", "quantity"),
        ("Order,Gizmo,Hours\nA,M,1", "--map"),
        ("Order,Machine,Hours\nA,M,nan", "no time"),
        ("Order,Machine,Hours\nA,M,1e99", "limit"),
        ("Order,Machine,Hours\n", "no orders"),
    ],
)
def test_what_is_unclear_or_wrong_is_refused(tmp_path, text, words):
    assert words in refusal(text_file(tmp_path, text))


def test_a_formula_that_was_never_calculated_is_not_an_empty_cell(tmp_path):
    assert "never calculated" in refusal(orders(tmp_path, ["Due"], ["=TODAY()+3"]))


def test_two_lists_of_routings_are_asked_about(tmp_path):
    sheets = {"Hall 1": "Order|Machine|Hours / A|M|1", "Hall 2": "Order|Machine|Hours / B|N|1"}
    assert '--sheet "Hall 2=routings"' in refusal(workbook(tmp_path, sheets))
