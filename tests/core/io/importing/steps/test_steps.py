from datetime import date, datetime
from typing import get_args

import msgspec
import pytest

from core.io.importing import steps as s
from core.io.importing.sources.sheet import Sheet


def sheet(name, text):
    return Sheet(name, [line.split("|") for line in text.split("\n")])


def made(text, *steps, **others):
    sheets = [sheet("A", text), *(sheet(name, rows) for name, rows in others.items())]
    start = () if isinstance(steps[0], s.FromSheet | s.FromSheets | s.FromCards) else (s.FromSheet("A"),)
    return s.Tables(sheets, [s.Query("A", (*start, *steps))]).frame("A")


def shown(frame):
    rows = frame.to_sheet().rows
    return "\n".join("|".join(f"{c:g}" if isinstance(c, float) else str(c) for c in row) for row in rows)


JOBS = "Job|Qty|Tool\nJ1|10|T1\n|9|\nJ2|200|T2"
CASES = [
    (s.FromSheet("A", 0, last_row=2, first_column=2), "Column B|Column C\nQty|Tool\n10|T1"),
    (s.FromSheets("A"), "Job|Qty|Tool|Sheet\nJ1|10|T1|A\n|9||A\nJ2|200|T2|A"),
    (s.FromCards("A", title_into="Card"), "Job|Qty|Tool|Card\nJ1|10|T1|A\nJ2|200|T2|A"),
    (s.Filter("qty", ">", ("9,5",)), "Job|Qty|Tool\nJ1|10|T1\nJ2|200|T2"),
    (s.Filter("Job", "is", ("j1", ""), keep=False), "Job|Qty|Tool\nJ2|200|T2"),
    (s.FilterByFormula("ISBLANK([Tool])"), "Job|Qty|Tool\n|9|"),
    (s.FillDown(("Job",)), "Job|Qty|Tool\nJ1|10|T1\nJ1|9|\nJ2|200|T2"),
    (s.RemoveRepeats(), JOBS),
    (s.Sort(("Qty",)), "Job|Qty|Tool\n|9|\nJ1|10|T1\nJ2|200|T2"),
    (s.NumberRows("Qty"), "Job|Qty|Tool\nJ1|1|T1\n|2|\nJ2|3|T2"),
    (s.Group((), (("Job", "list"), ("Qty", "sum"), ("Tool", "count"))), "Job|Qty|Tool\nJ1, J2|219|2"),
    (s.KeepColumns(("Qty",)), "Qty\n10\n9\n200"),
    (s.RemoveColumns(("Job", "Tool", "Gone")), "Qty\n10\n9\n200"),
    (s.Rename("Job", "Order"), JOBS.replace("Job", "Order")),
    (s.SetValue("Tool", "T9", only_empty=True), JOBS.replace("|9|", "|9|T9")),
    (s.Replace("Tool", (("t1", "T7"),)), JOBS.replace("T1", "T7")),
    (s.Formula("Qty", "[Qty] * 2"), "Job|Qty|Tool\nJ1|20|T1\n|18|\nJ2|400|T2"),
    (s.LookUp("B", (("Tool", "Id"),)), "Job|Qty|Tool|Size\nJ1|10|T1|4\n|9||\nJ2|200|T2|"),
    (
        s.Unpivot(("Job",), "What", "Value", others=True),
        "Job|What|Value\nJ1|Qty|10\nJ1|Tool|T1\n|Qty|9\nJ2|Qty|200\nJ2|Tool|T2",
    ),
    (
        s.StackColumns((("Job",), ("Tool",)), ("Name",), "No"),
        "Qty|Name|No\n10|J1|1\n10|T1|2\n200|J2|1\n200|T2|2",
    ),
    (
        s.Unpivot(("Job",), "What", "Value", keep_rows=True),
        "Qty|Tool|What|Value\n10|T1|Job|J1\n9|||\n200|T2|Job|J2",
    ),
    (s.Split("Job", "j", ("Tool", "Job")), "Job|Qty|Tool\n1|10|\n|9|\n2|200|"),
    (s.TitlesToColumn("Block"), "Job|Qty|Tool|Block\nJ1|10|T1|\nJ2|200|T2|9"),
    (s.Stack(("B",)), "Job|Qty|Tool|Id|Size\nJ1|10|T1||\n|9|||\nJ2|200|T2||\n|||T1|4\n||||5"),
    (s.Transpose(), "Job|J1|Column C|J2\nQty|10|9|200\nTool|T1||T2"),
]


@pytest.mark.parametrize(("step", "expected"), CASES, ids=lambda case: type(case).__name__)
def test_a_step_does_what_it_says_and_can_be_saved(step, expected):
    assert shown(made(JOBS, step, B="Id|Size\nT1|4\n|5")) == expected
    assert msgspec.json.decode(msgspec.json.encode(step), type=s.Step) == step
    assert step.describe().endswith(".")


@pytest.mark.parametrize(
    "step", [step for step, _ in CASES if not isinstance(step, s.FromSheet | s.Transpose)]
)
def test_a_step_takes_a_table_with_no_rows(step):
    assert len(made("Job|Qty|Tool", step, B="Id|Size")) == 0


def test_every_kind_of_step_is_tried():
    assert {type(step) for step, _ in CASES} | {s.Typed, s.FromTable} == set(get_args(s.Step))


def test_headers_are_joined_and_told_apart():
    frame = made("Plan\nJob|Due||Unit|Unit\n|Date|Time\nJ1|1|2|3|4|5", s.FromSheet("A", 3, 2))
    assert frame.headers == ("Job", "Due Date", "Due Time", "Unit D", "Unit E", "Column F")
    assert frame.titles == ("Plan",)


def test_a_value_keeps_its_cell_through_all_steps():
    frame = made(
        "Item|Mar|Apr\nX|0|5\nY|7|",
        s.Unpivot(("Mar", "Apr"), "Month", "Qty", drop="zero"),
        s.LookUp("B", (("Item", "Item"),), matches="all"),
        s.Split("Line"),
        s.Formula("Hours", "[Qty] / [Rate]"),
        s.Sort(("Qty",), descending=True),
        B="Item|Line|Rate\nX|[1, 2]|5\nY|3|fast",
    )
    assert frame.column("Line") == ["3", "1", "2"]
    assert frame.column("Hours")[1:] == [1, 1]
    assert [frame.place(2, header)[6:] for header in ("Month", "Qty", "Line")] == [
        "'A', cell C1", "'A', cell C2", "'B', cell B2",
    ]  # fmt: skip
    assert [str(issue)[:44] for issue in frame.faults()] == ["Sheet 'B', cell C3: 'fast' is not a number. "]
    assert frame.to_sheet().place(1, frame.headers.index("Rate")) == "Sheet 'B', cell C3"


def test_a_range_includes_its_ends_and_an_empty_end_is_no_limit():
    step = s.LookUp(
        "B", take=("Line",), matches="all", ranges=(s.Range("Width", "Min", "Max"),), unmatched="drop"
    )
    frame = made("Width\n550\n100\n9000", step, B="Line|Min|Max\nNarrow|200|550\nWide|500|")
    assert shown(frame) == "Width|Line\n550|Narrow\n550|Wide\n9000|Wide"
    assert [(row, reason) for _, row, reason in frame.left_out] == [(2, "Has no match in 'B'")]


def test_matches_that_disagree_are_a_fault_and_not_a_guess():
    frame = made("Op\n0010\n0020", s.LookUp("B", (("Op", "Op"),)), B="Op|Rate\n10|5\n10|5\n20|6\n20|7")
    assert frame.column("Rate")[0] == "5"
    assert "Sheet 'B', cell B5: '7' is a second match, beside '6'." in str(frame.column("Rate")[1].issue)


def test_leading_zeros_count_where_a_column_has_both_spellings():
    assert made("Id\n010\n10", s.LookUp("B", (("Id", "Id"),)), B="Id|N\n10|a").column("N") == ["", "a"]


def test_a_look_up_can_fill_only_the_empty_cells():
    frame = made("Id|N\n1|own\n2|", s.LookUp("B", (("Id", "Id"),), fills=True), B="Id|N\n1|a\n2|b")
    assert frame.column("N") == ["own", "b"]


def test_blocks_get_their_titles_and_lose_their_headers():
    frame = made(
        "North\nJob|Qty\nJ1|1\n\nSouth\nJob|Qty\nJ2|2", s.FromSheet("A", 2), s.TitlesToColumn("Line")
    )
    assert shown(frame) == "Job|Qty|Line\nJ1|1|North\nJ2|2|South"


def test_sheets_that_look_alike_are_stacked_under_a_title_cell():
    frame = made(
        "Part|P1\nOp|Min\n1|5", s.FromSheets("A", 2, "Part", "b1"), B="Part|P2\nMin|Op\n6|1", C="x\ny"
    )
    assert shown(frame) == "Op|Min|Part\n1|5|P1\n1|6|P2"
    assert frame.place(1, "Min") == "Sheet 'B', cell A3"


def test_a_filter_by_day_includes_the_whole_day_and_refuses_what_it_cannot_compare():
    rows = [["Due"], [datetime(2027, 3, 1, 15)], [date(2027, 3, 2)], ["28/02/2027"]]
    query = s.Query("A", (s.FromSheet("A"), s.Filter("Due", "<=", ("2027-03-01",))))
    assert len(s.Tables([Sheet("A", rows)], [query]).frame("A")) == 2
    with pytest.raises(s.StepError, match="cell A5: 'soon'"):
        s.Tables([Sheet("A", [*rows, ["soon"]])], [query]).frame("A")


def test_repeats_are_listed_as_left_out():
    frame = made("Job|Bar\nJ1|a\nj1|b", s.RemoveRepeats(("Job",)))
    assert [(row, reason) for _, row, reason in frame.left_out] == [(2, "Repeats an earlier row")]


def test_only_steps_whose_input_changed_are_done_again():
    orders = s.Query("A", (s.FromSheet("A"), s.LookUp("Rates", (("Job", "Job"),))))
    tables = s.Tables(
        [sheet("A", JOBS)], [orders, s.Query("Rates", (s.Typed(("Job", "Rate"), (("J1", "5"),)),))]
    )
    assert tables.frame("A").column("Rate") == ["5", "", ""]
    changed = tables.with_queries([orders, s.Query("Rates", (s.Typed(("Job", "Rate"), (("J2", "6"),)),))])
    assert changed.frame("A").column("Rate") == ["", "", "6"]
    assert changed.frame("A", upto=1) is tables.frame("A", upto=1)
    assert changed.frame("A").place(2, "Rate") == "Sheet 'Rates', cell B2"


def test_a_table_cannot_be_made_from_itself():
    tables = s.Tables([], [s.Query("A", (s.FromTable("B"),)), s.Query("B", (s.FromTable("A"),))])
    with pytest.raises(s.StepError, match="made from itself"):
        tables.frame("A")
