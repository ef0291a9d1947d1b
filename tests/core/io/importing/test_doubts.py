"""What could be misread is asked, with the best guess first."""

import pytest

from tests.support.spreadsheets import changeover, flagged, minutes, read, refusal, tables

LIST = "Order|Product|Machine|Minutes / A|Red|M|5 / B|Blue|M|6 / C|Green|M|7"
GRID = "Minutes|Saw|Mill|Paint / A|90|45|5 / B|10|120|30"
EACH = (
    "Order|Step|Machine|Qty|Setup (min)|{}|{} / A|1|Saw|30|10|2|{} / A|2|Mill|30|20|3|{} / B|1|Saw|50|10|4|{}"
)

DOUBTS = {
    "unknown headers": ('--map "Tilaus=order"',
        {"s": "Tilaus|Kone|Kesto / T-1|Saha|4.5 / T-1|Jyrsin|3 / T-2|Saha|2"}),
    "unknown machine": ('with --map "Kone=machine"',
        {"s": "Order|Asiakas|Kone|Hours / A|Acme|K1|4 / A|Acme|K2|3 / B|Zed|K1|2"}),
    "unknown time": ('with --map "Kesto=duration"',
        {"s": "Order|Machine|Rivi|Kesto / A|M|1|4.5 / B|M|2|3 / C|M|3|2"}),
    "unknown steps": ('with --map "Vaihe=step"',
        {"s": "Order|Vaihe|Machine|Hours / A|20|M|1 / A|10|N|2 / B|10|M|1 / B|20|N|1"}),
    "unknown due date": ('--map "Kundenliefertermin neu=due"',
        {"s": "Order|Machine|Hours|Kundenliefertermin neu / A|M|1|2027-03-04"}),
    "days to deliver": ('--map "Delivery time (days)=unused"',
        {"s": "Order|Machine|Hours|Order date|Delivery time (days) / A|M|1|2027-02-04|5"}),
    "very long numbers": ("--columns stages",
        {"s": "Order|Machine|Hours|Gizmo / A|M|1|2090006621 / A|N|1|2090006622"}),
    "times that may be no work": ("--no-column machine", {"s": "Material|Days / 8000|3 / 8001|4"}),
    "tasks in one place of a sequence": ('with --map "Task=step"',
        {"s": "Job|Task|Sequence|Machine|Hours / A|0|0|M|1 / A|1|1|M|2 / A|2|1|M|3"}),
    "no times": ("does not recognise this", {"s": "Name|Town / Acme|Ulm / Zed|Rom"}),
    "numbers that are no machines": ('--sheet "s=routings" or --sheet "s=grid"',
        {"s": "job|a_j|b_j|c_j / 1|5|0|9 / 2|7|3|20"}),
    "a column of another size": ('--map "Foil=unused"',
        {"s": "Minutes|Foil|Saw|Mill / A|900|45|5 / B|700|12|30"}),
    "an unused square": ('--sheet "x=changeovers"', {"s": LIST, "x": "|X|Y|Z / X|0|1|2 / Y|1|0|2 / Z|3|3|0"}),
    "a second grid": ('--sheet "x=unused"',
        {"Times": GRID, "x": "Job|Saw|Mill|Paint / A|91|15|25 / B|19|12|31"}),
    "a total against the header": ("adds up only if it is for a whole order", {"s": EACH.format("Min/pc",
        "Sum", 12, 23, 14)}),
    "too little time for the pieces": ("with --times-per piece", {"s": EACH.format("Run time (min)", "Note",
        "", "", "")}),
    "a name like a list": ("--machine-lists lists",
        {"s": "Order|Machine|Hours / A|Haas, Mazak|1 / B|Okuma|2"}),
    "no machine beside a list of them": ("--no-column machine", {"s": "Order|Hours / A|1 / B|2",
        "machines": "Machine|Hall / M|1 / N|1"}),
}  # fmt: skip


@pytest.mark.parametrize("name", DOUBTS)
def test_doubt_is_a_question(tmp_path, name):
    words, sheets = DOUBTS[name]
    assert words in refusal(tables(tmp_path, sheets))


@pytest.mark.parametrize(
    ("name", "flags", "first"),
    [
        ("unknown headers", "--map Tilaus=order --map Kone=machine --map Kesto=duration --unit h "
         "--columns stages", [{"Saha": 270}, {"Jyrsin": 180}]),
        ("unknown steps", "--map Vaihe=step", [{"N": 120}, {"M": 60}]),
        ("numbers that are no machines", "--map a_j=duration --unit min", [{"Line": 5}]),
        ("a name like a list", "--machine-lists lists", [{"Haas": 60, "Mazak": 60}]),
        ("a name like a list", "--machine-lists names", [{"Haas, Mazak": 60}]),
        ("a total against the header", "--times-per order", [{"Saw": 12}, {"Mill": 23}]),
        ("no machine beside a list of them", "--no-column machine", [{"M": 60, "N": 60}]),
    ],
)  # fmt: skip
def test_its_flag_settles_it(tmp_path, name, flags, first):
    assert next(iter(minutes(read(tables(tmp_path, DOUBTS[name][1]), **flagged(flags))).values())) == first


@pytest.mark.parametrize(
    ("total", "values"),
    [
        ("Load", (70, 110, 210)),
        ("Total hours", (1, 1.5, 3.33)),
        ("Planned hours", (1.17, 1.83, 3.5)),
        ("Total time (min)", (70, 110, 210)),
    ],
)
def test_a_total_shows_that_a_time_is_for_one_piece(tmp_path, total, values):
    problem = read(tables(tmp_path, {"s": EACH.format("Run time (min)", total, *values)}))
    assert minutes(problem)["A"] == [{"Saw": 70}, {"Mill": 110}]


@pytest.mark.parametrize("cell", ["[3, 4]", "['3', '4']", "{3;4}", "[3 4]", "(3,4)", "3; 4"])
def test_lists_of_machines(tmp_path, cell):
    rows = f"Order|Machine|Minutes / A|{cell}|5 / B|3|5 / C|4|5"
    assert minutes(read(tables(tmp_path, {"s": rows})))["A"] == [{"3": 5, "4": 5}]


@pytest.mark.parametrize("more", ["Customer", "Colour", "Description"])
def test_a_single_line_needs_no_name(tmp_path, more):
    rows = f"Order|{more}|Minutes / A|x|5 / B|x|6 / C|y|7 / D|y|7 / Total||25"
    assert [*minutes(read(tables(tmp_path, {"s": rows}))).values()] == [[{"Line": n}] for n in (5, 6, 7, 7)]


@pytest.mark.parametrize(
    "matrix",
    [
        "Minutes|Red|Blue|Green / Code|71004|71230|80517 / Red|0|20|25 / Blue|50|0|15 / Green|9|8|0",
        "Minutes|7|8|9 / |Warm|Cold|Cold / |Red|Blue|Green / Red|0|20|25 / Blue|50|0|15 / Green|9|8|0",
        "Minutes|||Red|Blue|Green / |||71004|71230|80517 / |||Warm|Cold|Cold / Red|71004|Warm|0|20|25 / "
        "Blue|71230|Cold|50|0|15 / Green|80517|Cold|9|8|0",
    ],
)
def test_a_grid_of_changeovers_under_more_rows_of_headers(tmp_path, matrix):
    problem = read(tables(tmp_path, {"s": LIST, "matrix": matrix}))
    assert [changeover(problem, "M", *pair) for pair in ("AB", "BA", "CB")] == [20, 50, 8]
    assert problem.changeovers[0].families == ("Red", "Blue", "Green")


def test_a_time_from_a_start_and_an_end(tmp_path):
    path = tables(tmp_path, {"s": "Order|Machine|Start|End / A|M|2027-03-01 06:00|2027-03-01 07:30"})
    assert '--map "From Start to End=duration"' in refusal(path)
    assert minutes(read(path, **flagged('--map "From Start to End=duration"'))) == {"A": [{"M": 90}]}


@pytest.mark.parametrize(
    ("rows", "words", "flag"),
    [
        (
            "Order|Machine|Hours|Due / A|M|900|2027-03-03 / B|M|600|2027-03-04",
            "1,500 hours",
            "--hours accept",
        ),
        (
            "Order|Step|Machine|Hours|Overlap / A|1|M|1|50 / A|2|N|2|0",
            "'Overlap' is not used",
            "--overlap done",
        ),
        (
            "Order|Machine|Setup (min)|Min/pc|Qty|Lot size / A|M|30|1|100|10",
            "its own set-up",
            "Lot size=unused",
        ),
    ],
)
def test_the_window_asks_what_a_command_only_notes(tmp_path, caplog, rows, words, flag):
    path = tables(tmp_path, {"s": rows})
    assert not any(own.send_ahead_share for own in read(path).jobs[0].operations)
    assert words in caplog.text
    assert flag in refusal(path, **flagged("--shifts always") | {"is_attended": True})


@pytest.mark.parametrize(("flags", "size"), [("", None), ('--map "Lot size=lot_size"', 1)])
def test_a_lot_size_of_one_splits_nothing_unless_it_is_chosen(tmp_path, flags, size):
    path = tables(tmp_path, {"s": "Order|Machine|Setup (min)|Min/pc|Qty|Lot size / A|M|30|1|100|1"})
    problem = read(path, **flagged(flags))
    assert (problem.jobs[0].lot_size, minutes(problem)) == (size, {"A": [{"M": 130}]})


def lots(header, row):
    return " / ".join([header, *(row.format(number) for number in range(1, 10))])


@pytest.mark.parametrize("name", ["T-{}", "7301{}.1"])
def test_lots_do_not_shrink_to_one_order(tmp_path, name):
    path = tables(tmp_path, {"s": lots("Order|Gizmo|Step|Machine|Minutes", f"W1|{name}|10|Saw|5")})
    assert '--map "Gizmo=order"' in refusal(path)
    assert len(read(path, **flagged("--map Gizmo=order")).jobs) == 9
    assert minutes(read(path, **flagged("--map Order=order"))) == {"W1": [{"Saw": 5}]}


def test_a_command_notes_that_most_rows_of_several_orders_are_repeats(tmp_path, caplog):
    rows = lots("Order|Gizmo|Step|Machine|Minutes", "W1|T-{}|10|Saw|5") + " / W2|T-10|10|Saw|6"
    path = tables(tmp_path, {"s": rows})
    assert len(read(path).jobs) == 2
    assert "most rows repeat" in caplog.text
    assert '--map "Gizmo=order"' in refusal(path, is_attended=True)


def test_a_flag_does_not_join_sheets(tmp_path):
    work = "Order|Minutes|Frozen / A|5|0 / B|6|0"
    path = tables(tmp_path, {"s": work, "machines": "Machine|Frozen / M|0 / N|0 / P|1"})
    assert "--no-column machine" in refusal(path)


def test_the_stage_of_a_lot_does_not_cut_its_route(tmp_path):
    route = "Operation|Seq|Machine|Minutes / Wash|1|M|5 / Coat|2|N|6 / Bake|3|P|7"
    path = tables(tmp_path, {"s": "Order|Operation / A|Wash / B|Coat / C|Wash", "t": route})
    assert "only one of the 3 operations" in refusal(path)
    assert minutes(read(path, **flagged("--steps s=yes")))["B"] == [{"N": 6}]
    assert "Which column" in refusal(path, **flagged("--steps s=no"))


def test_linked_rows_are_not_each_an_order(tmp_path):
    rows = (
        "Tunnus|Tilaus|Product|Qty|Machine|Minutes|Predecessors / K1.1|K1|Red|5|M|5| / "
        "K1.2|K1|Red|5|N|6|K1.1 / K2.1|K2|Red|8|M|7| / K2.2|K2|Red|8|N|8|K2.1"
    )
    path = tables(tmp_path, {"s": rows})
    assert '--map "Tilaus=order"' in refusal(path, basis="order")
    problem = read(path, **flagged("--map Tilaus=order --times-per order"))
    assert minutes(problem) == {"K1": [{"M": 5}, {"N": 6}], "K2": [{"M": 7}, {"N": 8}]}


def test_a_stage_that_no_order_reaches_is_not_lost_in_silence(tmp_path, caplog):
    routings = "Product|Machine|Min/pc / Red|Mixer|2 / Red 5 l|Filler|1 / Red 9 l|Filler|3"
    path = tables(tmp_path, {"orders": "Order|Product|Qty / A|Red 5 l|4 / B|Red 9 l|2", "routings": routings})
    assert "for their products: Mixer." in refusal(path, **flagged("--shifts always") | {"is_attended": True})
    assert minutes(read(path)) == {"A": [{"Filler": 4}], "B": [{"Filler": 6}]}
    assert "for their products: Mixer." in caplog.text
