"""Files as real plants keep them. Each is read right or asked about, and true answers make it right."""

import json
import shlex

import pytest

from core.io.importing.overview import overview_of
from tests.support.spreadsheets import (
    SAMPLES,
    changeover,
    flagged,
    minutes,
    read,
    refusal,
    tables,
    workbook,
    working_hours,
)

PLANTS = SAMPLES / "plants"
ANSWERS = {
    "block-per-machine": '--map "Title=machine"',
    "cavities": '--map "Cavities=cycle_size"',
    "empty-machine-means-any": "--empty-machine any",
    "finished-unknown-header": '--map "Sit. O.F./Serv.=status"',
    "machines-by-size-limits": "--size-limits use",
    "outside-as-work-centre": '--outside "EXT - Subcontracted work=yes"',
    "rate-per-person": '--map "People on line=sharing"',
    "repeated-for-raw-material": '--order-key "Job"',
    "step-column-is-a-kind": '--map "Route position=step"',
    "total-beside-base-quantity": "--times-per order",
}


@pytest.mark.parametrize(
    "path", sorted(p for p in PLANTS.iterdir() if p.suffix != ".json"), ids=lambda p: p.stem
)
def test_each_is_right_once_its_question_is_answered(path):
    figures = json.loads(path.with_suffix(".expected.json").read_text("utf-8"))
    flags, answer = shlex.join(figures["flags"]), ANSWERS.get(path.stem, "")
    if answer:
        assert answer in refusal(path, **flagged(flags))
    problem = read(path, **flagged(f"{flags} {answer}"))
    overview = overview_of(problem)
    operations = [own for job in problem.jobs for own in problem.operations_of(job)]
    in_house = sum(not problem.machine_by_id[own.options[0].machine].unlimited for own in operations)
    counts = (overview.orders, in_house, len(problem.machines))
    assert counts == (figures["orders"], figures["operations"], figures["machines"])
    assert overview.hours == pytest.approx(figures["least_work_h"])


def test_size_limits_leave_each_order_the_machines_that_fit():
    problem = read(
        PLANTS / "machines-by-size-limits.xlsx", **flagged("--no-column machine --size-limits use")
    )
    choices = [list(steps[0]) for steps in minutes(problem).values()]
    assert choices == [["Narrow"], ["Wide"], ["Narrow", "Wide"], ["Narrow"], ["Wide"]]


@pytest.mark.parametrize(
    ("words", "sheets"),
    [
        ("Kavitäten=cycle_size", {"s": "Auftrag|Maschine|Menge|Zykluszeit (s)|Kavitäten / A|P1|800|20|4"}),
        ("Shots per hour", {"s": "Order|Press|Qty|Shots per hour|No. of cavities / A|P1|800|200|4"}),
        ("Crew=sharing", {"s": "Order|Line|Qty|Pcs per hour per operator|Crew / A|L|800|50|4"}),
        (
            "Parts per cycle=cycle_size",
            {"s": "Order|Machine|Qty|Sec per cycle|Parts per cycle / A|M|800|20|4"},
        ),
        ("Headcount=sharing", {"s": "Order|Line|Qty|Units per man hour|Headcount / A|L|400|20|5"}),
        ("--times-per order", {"s": "Order|Machine|Qty|Base qty|Hours / A|M|500|1|4 / B|M|2000|1|9"}),
        ('--order-key "Job"', {"s": "Job|Machine|Hours|Item / A|S|1|Bar / A|S|1|Tube / B|L|3|Bar"}),
        ("Title=machine", {"s": "Order|Qty|Hours / Filler 1 / A|5|2 / B|5|3 / Filler 2 / C|5|1"}),
        ("Lage=status", {"s": "Order|Machine|Hours|Lage / A|M|1|erledigt / B|M|2|läuft noch"}),
        ("Subcontract plating=yes", {"s": "Order|Op|Machine|Hours / A|1|Saw|1 / A|2|Subcontract plating|16"}),
        (
            "--size-limits ignore",
            {
                "orders": "Order|Machine|Hours|Length / A|M, N|1|300",
                "machines": "Machine|Max length / M|200 / N|900",
            },
        ),
        (
            "route=no-join",
            {
                "orders": "Order|Due|Whose / A|2027-03-04|Ann / B|2027-03-05|Raj",
                "route": "Step|Machine|Hours|Whose / 10|Saw|1|Ann / 20|Mill|2|Raj",
            },
        ),
    ],
)
def test_others_of_these_kinds_are_asked_about(tmp_path, words, sheets):
    assert words in refusal(tables(tmp_path, sheets))


@pytest.mark.parametrize(("header", "flags"), [("Changed by", ""), ("Whose", "--steps route=no-join")])
def test_a_common_route_is_not_cut_up_by_a_column_that_both_sheets_have(tmp_path, header, flags):
    sheets = {
        "orders": f"Order|Due|{header} / A|2027-03-04|Ann / B|2027-03-05|Raj",
        "route": f"Step|Machine|Hours|{header} / 10|Saw|1|Ann / 20|Mill|2|Raj",
    }
    route = [{"Saw": 60}, {"Mill": 120}]
    assert minutes(read(tables(tmp_path, sheets), **flagged(flags))) == {"A": route, "B": route}


def test_a_column_routing_no_does_not_make_times_per_piece(tmp_path):
    rows = "Order|Machine|Qty|Run time (h)|Routing no / A|Saw|8|2.5|R1"
    assert minutes(read(tables(tmp_path, {"s": rows}))) == {"A": [{"Saw": 150}]}


def test_flags_raise_the_same_questions_as_answers_in_the_window(tmp_path):
    path = tables(tmp_path, {"s": "Tilaus|Kone|Hours|Toimitus / A|Saw|1|2027-03-04"})
    assert "Toimitus=due" in refusal(path, **flagged("--map Tilaus=order --map Kone=machine"))


def test_a_moulder_s_tools_setters_and_supplier_are_asked_about():
    answers = "--setup changeover --suppliers operation --tools one-each"
    asked = refusal(SAMPLES / "moulding", is_attended=True)
    assert all(f" --{flag.strip()}" in asked for flag in answers.split("--")[1:])
    problem = read(SAMPLES / "moulding", **flagged(answers) | {"is_attended": True})
    mould, printing, _ = problem.product_by_id["CAP-38"].operations
    assert (mould.needs["M02"], problem.resource_by_id["M02"].capacity) == (1, 1)
    assert (mould.options[0].setup, problem.machine_by_id["Press 1"].changeover_needs) == (
        2400,
        {"Setters": 1},
    )
    assert problem.machine_by_id[printing.options[0].machine].unlimited


@pytest.mark.parametrize(
    "sheets",
    [
        {"orders": "Order|Part|Qty|Cavities / A|P|4800|8 / B|P|480|8"},
        {"orders": "Order|Part|Qty / A|P|4800 / B|P|480", "products": "Part|Cavities|Family / P|8|X"},
        {
            "orders": "Order|Part|Qty|Mould / A|P|4800|T1 / B|P|480|T1",
            "moulds": "Mould|Cavities / T1|8 / T2|4",
        },
    ],
)
def test_cavities_on_another_sheet(tmp_path, sheets):
    path = tables(tmp_path, sheets | {"r": "Part|Machine|Cycle (s) / P|M|18"})
    assert "Cavities=cycle_size" in refusal(path)
    assert minutes(read(path, **flagged("--map Cavities=cycle_size"))) == {
        "A": [{"M": 180}],
        "B": [{"M": 18}],
    }


def test_the_word_any_is_no_machine(tmp_path):
    problem = read(tables(tmp_path, {"s": "Order|Hours|Machine / A|1|M / B|1|any / C|1|N"}))
    assert minutes(problem)["B"] == [{"M": 60, "N": 60}]


def test_orders_that_repeat_for_each_material_count_once(tmp_path):
    sheets = {
        "o": "Order|Product|Qty|Stuff / A|P|10|Bar / A|P|10|Tube",
        "r": "Product|Machine|Min/pc / P|M|6",
    }
    assert minutes(read(tables(tmp_path, sheets), **flagged("--repeated-rows once"))) == {"A": [{"M": 60}]}


def test_an_order_s_total_beside_each_operation_s_hours(tmp_path):
    rows = [
        f"{order}|{op}|M{op}|{own}|{total}"
        for order, total in zip("ABC", (7, 8, 9), strict=True)
        for op, own in ((1, 2), (2, -1))
    ]
    path = tables(
        tmp_path, {"s": " / ".join(["Order|Op|Machine|Labor Hrs Remaining|Hours Remaining", *rows])}
    )
    assert "may be the order's total" in refusal(path)
    problem = read(path, **flagged('--map "Labor Hrs Remaining=duration"'))
    assert minutes(problem) == {order: [{"M1": 120}] for order in "ABC"}


def test_operations_with_dotted_ids_beside_empty_columns(tmp_path):
    rows = [f"M{at}|77.{at}|77|0|{at}|0||77.{at - 1}" for at in range(1, 12)]
    path = tables(
        tmp_path, {"s": " / ".join(["Gizmo|Ident|Activity no|T1|T2|T3|Order|Predecessors", *reversed(rows)])}
    )
    flags = '--map "Activity no=order" --map T2=duration --unit min'
    assert "Gizmo=machine" in refusal(path, **flagged(flags))
    problem = read(path, **flagged(f"{flags} --map Gizmo=machine"))
    assert minutes(problem) == {"77": [{f"M{at}": at} for at in range(1, 12)]}


def test_a_time_that_is_looked_up_by_product_may_be_for_one_piece(tmp_path):
    path = tables(
        tmp_path, {"o": "Order|Item|Machine|Qty / A|P|M|4 / B|Q|M|2", "t": "Item|Minutes / P|30 / Q|45"}
    )
    assert "--times-per piece" in refusal(path)
    assert minutes(read(path, basis="piece")) == {"A": [{"M": 120}], "B": [{"M": 90}]}


def test_breaks_in_two_columns_and_machines_with_several_shifts(tmp_path):
    sheets = {
        "orders": "Order|Machine|Hours / A|M|1 / B|N|1",
        "machines": "Machine|Shift / M|1, 2 / N|2",
        "turnos": "dia|turno|inicio|intervalo_inicio|intervalo_fim|fim / segunda|1|04:00|09:00|10:00|13:00 / "
        "segunda|2|14:00|18:00|19:00|22:00",
    }
    problem = read(tables(tmp_path, sheets))
    assert working_hours(problem, "M") == [(4, 9), (10, 13), (14, 18), (19, 22)]
    assert working_hours(problem, "N") == [(14, 18), (19, 22)]


def test_further_resources_beside_a_merged_time_and_work_with_no_machine(tmp_path):
    rows = "Order|Step|Resource|Minutes / A|1|Winder|60 / ||Helper| / A|2|/|30 / A|3|/|10"
    path = workbook(tmp_path, {"S": rows}, merged=("A2:A3", "B2:B3", "D2:D3"))
    assert "--merged-rows first" in refusal(path, is_attended=True)
    problem = read(path, **flagged("--merged-rows first --empty-machine none"))
    assert minutes(problem) == {"A": [{"Winder": 60}, {"Waiting": 30}, {"Waiting": 10}]}
    assert problem.machine_by_id["Waiting"].unlimited


def test_dates_under_a_row_of_unknown_headers_are_no_machines(tmp_path):
    path = tables(tmp_path, {"s": "Laji|Osa|Plan| / ||2027-03-02|2027-03-03 / Hose|H-1|60|0 / Hose|H-2|0|30"})
    assert "Osa=product" in refusal(path)
    problem = read(path, **flagged("--map Osa=product --rate *=60/h --no-column machine"))
    assert minutes(problem) == {"H-1 2027-03-02": [{"Line": 60}], "H-2 2027-03-03": [{"Line": 30}]}


def test_a_grid_of_changeovers_for_each_machine(tmp_path):
    grid = "Minutes|Red|Blue / Red|0|{} / Blue|9|0"
    work = "Order|Product|Machine|Hours / A|Red|Saw, Mill|1 / B|Blue|Saw, Mill|1"
    path = tables(tmp_path, {"work": work, "x": grid.format(10), "y": grid.format(20)})
    lists = "--machine-lists lists"
    assert refusal(path, **flagged(lists)).count("Which machines are its changeover times for?") == 2
    problem = read(path, **flagged(f"{lists} --changeovers-for x=Saw --changeovers-for y=Mill"))
    assert [changeover(problem, machine, "A", "B") for machine in ("Saw", "Mill")] == [10, 20]


def test_a_long_list_of_orders_that_is_not_used_is_asked_about(tmp_path):
    rows = " / ".join(f"P{number}|2027-03-04" for number in range(9))
    path = tables(tmp_path, {"small": "Job|Machine|Minutes / A|M|5", "tb_list": f"pono|duedate / {rows}"})
    assert "looks like a list of orders" in refusal(path, is_attended=True)
