from datetime import date, time, timedelta

import pytest

from core.io.importing.sources.sheet import Sheet
from core.io.importing.steps import Fault, Formula, FromSheet, Query, StepError, Tables, column_reference

ROW = {
    "Qty": 4800, "Cycle (s)": "18", "Cavities": 8.0, "Rate": "2,5", "None": "", "Zero": 0,
    "Name": "Tub 250x400", "Due": "14.05.2027", "Clock": time(0, 0, 18), "Unit": "MIN", "Odd [x]": 2,
    "Unclear": "1,250", "Bad": "#N/A",
}  # fmt: skip


def result(formula, **options):
    sheet = Sheet("Work", [list(ROW), list(ROW.values())])
    query = Query("Work", (FromSheet("Work"), Formula("Result", formula)))
    return Tables([sheet], [query], **options).frame("Work").column("Result")[0]


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("[Qty] * [Cycle (s)] / [Cavities] / 3600", 3),
        ("=qty × [cycle(s)] ÷ cavities", 10_800),
        ("1 + 2 * 3 ^ 2 - -1", 20),
        ("[Rate] * 1,5", 3.75),
        ("ROUND([Rate] * 1,5; 1)", 3.8),
        ("ROUND([Qty]/7,2)", 685.71),
        ("ROUND(2.5)", 3),
        ("ROUNDUP(0.1 * 3 * 10, 0)", 3),
        ("ROUNDUP([Qty] / 1000, 0) + ROUNDDOWN(1.99) + INT(-0.5)", 5),
        ("CEILING([Qty], 1000) + ROUND(1250, -2)", 6300),
        ("[Qty] * 10%", 480),
        ('IF([Unit] = "min", 1, 1 / [Zero])', 1),
        ('IF([Unit] <> "min" or [Qty] >= 4800 and NOT([Zero]), "a", "b")', "a"),
        ("IF(AND([Qty] > 1, OR(FALSE, [Rate] = 2.5)), 1, 2)", 1),
        ('IFS([Qty] < 10, "few", [Qty] < 10000, "some")', "some"),
        ('SWITCH([Unit], "H", 60, "MIN", 1)', 1),
        ("IFERROR([Qty] / [Zero], 7) + IFERROR([Bad], 1)", 8),
        ("IFBLANK([None], [Qty] * [None], 5)", 5),
        ("[Qty] + [None]", 4800),
        ("[Qty] * [None] + 30", ""),
        ("MAX([None], [Rate], 1) + MIN(3, 4) + SUM(1, [None])", 6.5),
        ('[Name] & "/" & [Cavities] & """"', 'Tub 250x400/8"'),
        ('LEFT([Name], 3) & MID([Name], 5, 3) & RIGHT([Name], 1) & TEXTAFTER([Name], "X")', "Tub2500400"),
        ("NUMBERIN([Name], 2)", 400),
        ('CONTAINS([Name], "tub")', True),
        ("[Due] - 3", date(2027, 5, 11)),
        ("[Due] - DATE(2027, 5, 1)", 13),
        ('[Due] > "2027-05-01"', True),
        ('EOMONTH("February 2028")', date(2028, 2, 29)),
        ("WEEKDATE(2027, 10, 5)", date(2027, 3, 12)),
        ("[Qty] * [Clock] / [Cavities]", timedelta(hours=3)),
        ("HOURS(90, [Unit]) + HOURS(0, [None])", timedelta(minutes=90)),
        ('INHOURS("1h 30m")', 1.5),
        (column_reference("Odd [x]") + " + ROW()", 3),
    ],
)
def test_a_formula_gives_what_a_planner_expects(formula, expected):
    assert result(formula) == expected


@pytest.mark.parametrize(
    ("formula", "words"),
    [
        ("[Qty] / [Zero]", "Sheet 'Work', cell F2: '0' is zero"),
        ("[Qty] * [Name]", "cell G2: 'Tub 250x400' is not a number"),
        ("[Unclear] * 2", "cell L2: '1,250' can be read as thousands"),
        ('[Bad] & "x"', "cell M2: '#N/A' is the error of a formula"),
        ("HOURS(1, [Name])", "cell G2: 'Tub 250x400' is not a unit"),
        ('SWITCH([Unit], "H", 1)', "cell J2: 'MIN' is none of H"),
        ("[Clock] + 1", "cell I2: '00:00:18' cannot be combined"),
        ("[Qty] ^ 9999", "cell A2: '4800' gives no result"),
    ],
)
def test_a_value_that_will_not_do_is_a_fault_that_names_its_cell(formula, words):
    fault = result(formula)
    assert isinstance(fault, Fault)
    assert words in str(fault.issue)
    assert fault.issue.remedy


def test_the_planners_decimal_mark_settles_an_unclear_number():
    assert result("[Unclear] * 2", decimal="comma") == 2.5
    assert result("[Unclear] * 2", decimal="point") == 2500


@pytest.mark.parametrize(
    ("formula", "words"),
    [
        ("[Qyt] * 2", "Did you mean 'Qty'?"),
        ("ROUNDUPP(1)", "Did you mean 'ROUNDUP'?"),
        ("IF(1)", "cannot take this number"),
        ("([Qty] * 2", "not finished"),
        ("[Qty] $ 2", "from '$ 2' on"),
        ("[Qty] / 1,000", "thousands"),
        ("", "empty"),
        ('__import__("os")', "There is no function"),
        ("1" + "+1" * 500, "too many parts"),
    ],
)
def test_a_bad_formula_stops_its_step(formula, words):
    with pytest.raises(StepError) as caught:
        result(formula)
    assert words in str(caught.value)
    assert (caught.value.table, caught.value.index) == ("Work", 1)
