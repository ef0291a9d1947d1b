"""Each text means the same in an editor's cell and in a workbook's."""

from datetime import datetime

import pytest
from msgspec.structs import replace

from core.cells import shop_columns
from core.cells.column import matched_headings
from core.cells.kinds import AMOUNTS, FLAG, MONEY, NAMES, NUMBER, SHARE, WHOLE
from core.cells.notation import Notation, Scale
from core.cells.time_kinds import CLOCK, DATE_TIME, DAYS, DURATION, EFFORT, LIMIT, MOMENT
from core.cells.values.words import BadValue
from core.editing.paste import block_text
from core.io.files import read_project, write_project
from core.model import InputError, Project
from tests.support.cases import job, shop
from tests.support.editing import Desk
from tests.support.workbooks import cell, edited

HOUR = 3600
BRITISH, AMERICAN = Notation("point", "day-first"), Notation("point", "month-first")
GERMAN, JAPANESE = Notation("comma", "day-first"), Notation("point", "year-first")
SCALE = Scale("h", datetime(2027, 3, 1, 6), notation=BRITISH)
SHOP = shop(
    [job("A", {"M": 1})],
    [{"id": "M", "calendar": "days"}],
    time_unit="min",
    start="2027-03-01T06:00",
    calendars=[{"id": "days", "shifts": [{"from": "06:00", "to": "22:00"}]}],
    resources=[{"id": "crew", "capacity": 2}, {"id": "crane"}],
)


@pytest.mark.parametrize(
    ("kind", "text", "value"),
    [
        (NUMBER, "1,200", 1200),
        (NUMBER, "1 200.5", 1200.5),
        (NUMBER, "0,125", 0.125),
        (NUMBER, "1,5", 1.5),
        (NUMBER, "1.125", 1.125),
        (MONEY, "£4.50", 4.5),
        *((SHARE, text, 0.07) for text in ("7 %", "7", "0.07")),
        *((DURATION, text, 1.5 * HOUR) for text in ("1.5", "90 min", "1h 30m", "1:30")),
        (DURATION, "2 days", 48 * HOUR),
        (DURATION, "0.2 s", 1),
        (EFFORT, "0.2 s", 0.2),
        (MOMENT, "2027-03-02", 18 * HOUR),
        (LIMIT, "2027-03-02", 42 * HOUR),
        (LIMIT, "2027-03-02 00:00", 18 * HOUR),
        (MOMENT, "36 h", 36 * HOUR),
        (CLOCK, "6", 6 * HOUR),
        (CLOCK, "14.30", 14.5 * HOUR),
        (CLOCK, "12:30 AM", HOUR / 2),
        (CLOCK, "24:00", 24 * HOUR),
        (DAYS, "Monday to Wednesday", ("mon", "tue", "wed")),
        (DAYS, "sat-mon", ("mon", "sat", "sun")),
        (DAYS, "Tu, weekend", ("tue", "sat", "sun")),
        (FLAG, "y", True),
        (FLAG, "FALSE", False),
        (NAMES, 'Saw, "Cut, fine"', ("Saw", "Cut, fine")),
        (AMOUNTS, 'crew: 0,5, "a: b", crane: 1.1250', {"crew": 0.5, "a: b": 1, "crane": 1.125}),
    ],
)
def test_text_is_read_and_its_value_reads_back(kind, text, value):
    assert kind.read(text, SCALE) == value
    for scale in (SCALE, SCALE._replace(notation=GERMAN)):
        assert kind.read(kind.text(value, scale), scale) == value


@pytest.mark.parametrize(
    ("kind", "text"),
    [
        *((NUMBER, text) for text in ("nan", "inf", "1e999", "1,2,3", "1_000", "ten", "1.2.3")),
        (WHOLE, "1.5"),
        *((DURATION, text) for text in ("-5", "5 weeks", "h", "1e14")),
        *(
            (MOMENT, text)
            for text in ("31/02/2027", "soon", "46450", "12", "14:00", "1/1/9999", "2 Mar 25:00")
        ),
        (MOMENT, "2027-13-01"),
        (CLOCK, "24:01"),
        (FLAG, "perhaps"),
        (AMOUNTS, "crew: some"),
    ],
)
def test_text_that_is_no_value_is_refused(kind, text):
    with pytest.raises(BadValue):
        kind.read(text, SCALE)


@pytest.mark.parametrize(
    ("notation", "text"),
    [
        (BRITISH, "04/03/2027 14:00"),
        (AMERICAN, "3/4/27 2:00 PM"),
        (AMERICAN, "04.03.2027 14:00:00"),
        (AMERICAN, "4-Mar-27 2 pm"),
        (GERMAN, "Do 2027-03-04 14:00"),
        (GERMAN, "04. Mrz 27 14:00"),
        (JAPANESE, "3/4 14:00"),
        (JAPANESE, "27/03/04 14:00"),
        (BRITISH, "4 mar 14:00"),
    ],
)
def test_dates_follow_the_computers_settings(notation, text):
    assert DATE_TIME.read(text, SCALE._replace(notation=notation)) == datetime(2027, 3, 4, 14)


def test_digits_of_a_date_are_never_a_length_of_time():
    with pytest.raises(BadValue, match="need a start"):
        LIMIT.read("20270301", Scale("min"))
    assert LIMIT.read("20270301", Scale("s", header_unit="s")) == 20_270_301


def test_times_are_shown_to_the_minute_and_copied_exactly():
    assert (MOMENT.shown(95, SCALE), MOMENT.text(95, SCALE)) == (
        "Mon 1 Mar 2027 06:01",
        "2027-03-01 06:01:35",
    )
    assert (EFFORT.shown(4800, SCALE), EFFORT.shown(12, SCALE)) == ("1.33", "0.00333")


@pytest.mark.parametrize(
    ("sheet", "table", "title", "text", "typed_again"),
    [
        ("Orders", "jobs", "Due", "20270301", "2027-03-01"),
        ("Orders", "jobs", "Due", "03.04.2027", "2027-04-03"),
        ("Orders", "jobs", "Due", "2027-03-01 14.30", "2027-03-01 14:30"),
        ("Orders", "jobs", "Due", "Fr 2027-03-26 14:00", "2027-03-26 14:00"),
        ("Orders", "jobs", "Due", "26. Okt 27", "2027-10-26"),
        ("Routings", "own_routings", "Duration", "1h30", "90"),
        ("Routings", "own_routings", "Duration", "1½ h", "90"),
        ("Routings", "own_routings", "Duration", "€5", None),
        ("Routings", "own_routings", "Duration", "2 h -30 min", None),
        ("Routings", "own_routings", "Needs", "crew: 2, crane", "crew: 2, crane: 1"),
        ("Shifts", "shifts", "Days", "Mon and Wed", "Mon, Wed"),
        ("Shifts", "shifts", "Days", "Mon-Wed-Fri", None),
        ("Shifts", "shifts", "To", "noon", "12:00"),
        ("Shifts", "shifts", "To", "14 pm", None),
        ("Machines", "machines", "Idling", "not between", "Only before it starts"),
        ("Machines", "machines", "Idling", "Only before it starts", "Only before it starts"),
    ],
)
def test_the_editor_and_the_workbook_agree(tmp_path, sheet, table, title, text, typed_again):
    desk = Desk(SHOP, notation=AMERICAN)
    desk.snapshot = desk.snapshot._replace(project=replace(desk.snapshot.project, shown_rules=("unbroken",)))
    (column,) = (match.column for match in matched_headings(desk.sheet(table).columns, [title]).values())
    desk.type(table, 0, **{column.shown_name.replace(" ", "_"): text})
    write_project(path := tmp_path / "shop.xlsx", Project(SHOP))
    with edited(path) as book:
        cell(book[sheet], title).value = text
    if typed_again is None:
        assert desk.problem == SHOP and len(desk.issues) == 1
        with pytest.raises(InputError, match=f"Sheet '{sheet}', cell"):
            read_project(path)
    else:
        assert desk.column(table, column.shown_name) == [typed_again]
        assert read_project(path).problem == desk.problem


def test_the_workbooks_columns_pasted_into_the_editor_set_their_rules():
    desk = Desk(SHOP)
    desk.paste("machines", block_text([["Machine", "Idling", "Cost rate (per h)"], ["M", "never", "60"]]))
    desk.paste("own_routings", "Order\tOperation\tMachine\tDuration (h)\tNeeds\nA\top1\tM\t2\tcrew: 2")
    (machine,), (operation,) = desk.problem.machines, desk.problem.jobs[0].operations
    assert (machine.idle, machine.cost_rate, machine.extra) == ("never", 1, {})
    assert (operation.needs, operation.options[0].duration, operation.extra) == ({"crew": 2}, 2 * HOUR, {})


def test_the_editors_titles_are_read_in_a_workbook_unless_its_own_are_there():
    columns = shop_columns.ROUTINGS.columns
    assert matched_headings(columns, ["Time per order (h)"])[0].column.field == "duration"
    assert list(matched_headings(columns, ["Time per order", "Duration (h)"])) == [1]
