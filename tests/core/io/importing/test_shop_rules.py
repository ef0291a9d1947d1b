"""Overlap, lots, outside work, ovens, people, materials and the rest, from their usual columns."""

import pytest

from core.io.importing import ImportOptions, import_project
from core.io.importing.refresh import read_refresh
from core.model import AttributeChangeover, InputError, Material, Receipt, Resource, Staffing
from core.model.features import format_of
from tests.support.spreadsheets import MONDAY, flagged, minutes, refusal, tables, working_hours

HOUR, DAY = 3600, 86_400
ORDERS = "Order|Product|Qty / A|P|30 / B|Q|60"
SHIFTS = "Shift|Days|From|To / Early|Mon-Fri|06:00|14:00 / Late|Mon-Fri|14:00|22:00"


def shop(folder, header, cells, flags="", **sheets):
    """Order A has three operations, and `cells` go beside them."""
    work = ("A|10|Saw|30|2", "A|20|Mill|30|1", "A|30|Oven|30|3")
    rows = " / ".join(f"{row}|{cell}" for row, cell in zip(work, cells, strict=True))
    return read(
        tables(folder, {"list": f"Order|Step|Machine|Qty|Min/pc|{header} / {rows}"} | sheets),
        **flagged(flags),
    )


def read(folder, **options):
    """Also checks that a refresh from the same files leaves every rule as it is."""
    project = import_project([folder], ImportOptions(**{"start": MONDAY} | options | {"keeps_unit": True}))
    refresh = read_refresh(project.problem, project.recipe, [folder])
    assert (refresh.changes, refresh.passed_over) == ([], [])
    return project.problem


def values(problem, name):
    return [getattr(operation, name) for operation in problem.operations_of(problem.jobs[0])]


@pytest.mark.parametrize(
    ("header", "cells", "flags", "field", "expected"),
    [
        ("Description", ("Cut", "Bore", "Bake"), "", "name", ["Cut", "Bore", "Bake"]),
        ("Operation", ("Cut", "Bore", "Bake"), "", "name", ["Cut", "Bore", "Bake"]),
        ("Description", ("Bracket",) * 3, "", "name", ["", "", ""]),
        ("Send-Ahead Quantity", (5, 0, ""), "", "send_ahead", [5, None, None]),
        ("Transfer batch", (5, 10, ""), "", "send_ahead", [5, 10, None]),
        ("Send ahead %", (25, "", 100), "", "send_ahead_share", [0.25, None, None]),
        ("Overlap %", (25, "", 0), "--overlap shared", "send_ahead_share", [0.75, None, None]),
        ("Overlap", (25, "", 0), "--overlap pieces", "send_ahead", [25, None, None]),
        ("Max wait (h)", (2, 0, ""), "", "max_wait_after", [2 * HOUR, 0, None]),
        ("Predecessors", ("", "", "10, 20"), "", "after", [None, (), ("10", "20")]),
        ("Depends on", ("", "", "10"), "", "after", [None, None, ("10",)]),
        ("Predecessor", ("-", "10", "20"), "", "after", [None, None, None]),
        ("Setup family", ("Die 1", "Die 2", ""), "", "family", ["Die 1", "Die 2", None]),
        ("Attribute: Width", (5, 6, 6), "", "attributes", [{"Width": 5}, {"Width": 6}, {"Width": 6}]),
        ("Outside (days)", (2, "", ""), "", "wait_after", [2 * DAY, 0, 0]),
        ("Lead time (days)", (2, 2, 2), "", "wait_after", [0, 0, 0]),
    ],
)
def test_a_column_of_the_routing(tmp_path, header, cells, flags, field, expected):
    assert values(shop(tmp_path, header, cells, flags), field) == expected


def test_predecessors_may_come_later_but_not_in_a_circle(tmp_path):
    assert values(shop(tmp_path, "After", ("20", "-", "10")), "id") == ["20", "10", "30"]
    with pytest.raises(InputError, match="in a circle"):
        shop(tmp_path, "After", ("30", "10", "20"))


def test_orders_follow_each_other_and_run_in_lots(tmp_path):
    rows = "Order|Machine|Qty|Minutes|Lot size|After / A|Saw|30|60|10| / B|Saw|30|60||A"
    problem = read(tables(tmp_path, {"list": rows}))
    assert [(job.lot_size, job.after) for job in problem.jobs] == [(10, ()), (None, ("A",))]
    assert [step.operation.options[0].seconds_for(step.quantity) for step in problem.steps["A"]] == [1200] * 3


def test_a_product_s_time_for_each_batch(tmp_path):
    routings = "Product|Machine|Batch size|Hours per batch / P|Mixer|20|1 / Q|Mixer|20|2"
    problem = read(tables(tmp_path, {"orders": ORDERS, "routings": routings}))
    assert [
        [step.operation.options[0].seconds_for(step.quantity) / HOUR for step in own]
        for own in problem.steps.values()
    ] == [[1, 1], [2, 2, 2]]


def test_a_set_up_is_part_of_the_operation_unless_the_planner_says_otherwise(tmp_path):
    usual = shop(tmp_path, "Setup (min)", (10, 0, 5))
    assert (minutes(usual)["A"][0], format_of(usual)) == ({"Saw": 70}, 1)
    saved = shop(tmp_path, "Setup (min)", (10, 0, 5), "--setup changeover")
    assert (minutes(saved)["A"][0], values(saved, "options")[0][0].setup) == ({"Saw": 60}, 600)


@pytest.mark.parametrize("header", ["Wait after (d)", "Outside (days)"])
def test_a_wait_after_the_last_operation_is_an_outside_step(tmp_path, header):
    problem = shop(tmp_path, header, ("", "", 3))
    ((place, length),) = minutes(problem)["A"][3].items()
    assert (length, problem.machine_by_id[place].unlimited, values(problem, "wait_after")) == (
        3 * 24 * 60,
        True,
        [0] * 4,
    )


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Days", "||2"),
        ("Days at supplier", "Zinc||2"),
        ("Vendor", "Zinc|48|Zinc Co"),
        ("Subcontract", "Zinc|48|Y"),
    ],
)
def test_a_supplier_s_step_between_two_operations_is_a_wait(tmp_path, header, cells):
    rows = f"Job|Seq|Machine|Hours|{header} / A|1|Lathe|3| / A|2|{cells} / A|3|Lathe|1|"
    assert values(read(tables(tmp_path, {"list": rows})), "wait_after") == [2 * DAY, 0]


def test_shifts_that_name_no_days(tmp_path):
    path = tables(
        tmp_path, {"list": "Job|Machine|Hours / A|M|1", "shifts": "Shift|From|To / Day|06:00|14:00"}
    )
    assert "--shift-days mon-fri" in refusal(path)
    assert len(working_hours(read(path, **flagged("--shift-days mon-sat")), "M")) == 6


def test_a_supplier_s_working_days(tmp_path):
    rows = "Job|Seq|Work center|Hours|Supplier|Lead time (working days) / A|1|Lathe|3|| / "
    rows += "A|2|||Zinc Co|2 / A|3|Lathe|1||"
    problem = read(tables(tmp_path, {"list": rows, "shifts": SHIFTS}))
    assert minutes(problem)["A"] == [{"Lathe": 180}, {"Zinc Co": 2 * 24 * 60}, {"Lathe": 60}]
    assert (problem.machine_by_id["Zinc Co"].unlimited, working_hours(problem, "Zinc Co")) == (
        True,
        [(0, 120)],
    )


def test_ovens_and_suppliers_on_the_sheet_of_machines(tmp_path):
    machines = "Machine|Batch capacity|Unlimited|Cost per hour / Saw|||120 / Mill||yes| / Oven|100||"
    problem = shop(tmp_path, "Load", ("", "", 0.5), machines=machines)
    assert values(problem, "load") == [1, 1, 0.5]
    assert [(m.batch_capacity, m.unlimited, m.cost_rate) for m in problem.machines] == [
        (None, False, 2),
        (None, True, 0),
        (100, False, 0),
    ]


def test_a_number_of_operators_limits_nothing_until_a_sheet_says_how_many_there_are(tmp_path):
    assert format_of(alone := shop(tmp_path, "Operators", (1, 2, 0))) == 1
    assert (alone.resources, values(alone, "needs")) == ((), [{}] * 3)
    shifts = "Shift|Days|From|To|Operators / Early|Mon-Fri|06:00|14:00|3 / Late|Mon-Fri|14:00|22:00|2"
    problem = shop(tmp_path, "Operators", (0.5, 2, 0), shifts=shifts)
    assert values(problem, "needs") == [{"Operators": 0.5}, {"Operators": 2}, {}]
    assert problem.resources == (
        Resource("Operators", staffing=(Staffing("Shift Early", 3), Staffing("Shift Late", 2))),
    )


def test_teams_and_tools(tmp_path):
    people = "Name|Count / Welders|2 / Jig 1|1 / Jig 2|1"
    problem = shop(tmp_path, "Labour|Tool", ("Welders|", "|Jig 1, Jig 2", "|"), people=people)
    assert (values(problem, "needs"), values(problem, "one_of")) == (
        [{"Welders": 1}, {}, {}],
        [None, ("Jig 1", "Jig 2"), None],
    )
    with pytest.raises(InputError, match=r"'Weldres' is not listed.*Did you mean 'Welders'"):
        shop(tmp_path, "Labour", ("Welders", "Weldres", ""), people=people)


@pytest.mark.parametrize(
    "people",
    [
        "Name|Shift|Machines / Ann|Early|Saw, Mill / Bo|Late|Mill",
        "Employee|Shift|Saw|Mill / Ann|Early|x|x / Bo|Late||x",
    ],
)
def test_people_who_can_run_a_machine(tmp_path, people):
    problem = shop(tmp_path, "Note", ("", "", ""), people=people, shifts=SHIFTS)
    assert [machine.one_of for machine in problem.machines] == [("Ann",), ("Ann", "Bo"), ()]
    assert problem.resources[1] == Resource("Bo", staffing=(Staffing("Shift Late", 1),))


def test_a_list_of_staff_that_nothing_needs_is_not_used(tmp_path):
    assert shop(tmp_path, "Note", ("", "", ""), staff="Name|Phone / Ann|4711").resources == ()


def test_stock_deliveries_and_a_bill_of_materials(tmp_path):
    sheets = {
        "orders": ORDERS,
        "routings": "Product|Step|Machine|Min/pc / P|10|Saw|1 / P|20|Mill|1 / Q|10|Saw|1",
        "bom": "Parent|Component|Qty per|Operation / P|Q|2|20 / P|Bolt|4| / Q|steel|0.5|",
        "stock": "Material|On hand|Lead time (days) / Steel|10|5 / Paint|3|",
        "purchase orders": "PO|Material|Qty|Due / 1|Steel|100|2027-03-03",
    }
    problem = read(tables(tmp_path, sheets))
    assert values(problem, "consumes") == [{}, {"Q": 2}]
    (making,) = problem.product_by_id["Q"].operations
    assert (making.consumes, making.produces) == ({"Steel": 0.5}, {"Q": 1})
    assert problem.materials == (Material("Q"), Material("Steel", 10, (Receipt(2 * DAY, 100),), 5 * DAY))


def test_changeovers_by_attribute(tmp_path):
    sheets = {
        "list": "Order|Machine|Minutes|Colour|Width (mm) / A|M|5|Red|100 / B|M|5|Blue|200",
        "changeovers": "Attribute|Time (min)|Up (min)|Down (min) / Colour|20|| / Width||5|15",
    }
    problem = read(tables(tmp_path, sheets))
    assert problem.jobs[0].attributes == {"Colour": "Red", "Width (mm)": 100}
    assert problem.attribute_changeovers == (
        AttributeChangeover("Colour", time=1200),
        AttributeChangeover("Width (mm)", up=300, down=900),
    )
    assert "Did you mean 'Colour'" in refusal(
        tables(tmp_path, sheets | {"changeovers": "Attribute|Minutes / Color|5"})
    )


def test_a_second_grid_of_changeovers_is_about_an_attribute(tmp_path):
    sheets = {
        "list": "Order|Machine|Minutes|Colour|Cap / A|M|5|Red|Flip / B|M|5|Blue|Screw",
        "changeovers 1": "Minutes|Red|Blue / Red|0|5 / Blue|6|0",
        "changeovers 2": "Minutes|Flip|Screw / Flip|0|7 / Screw|8|0",
    }
    problem = read(tables(tmp_path, sheets))
    assert ([job.family for job in problem.jobs], problem.jobs[1].attributes) == (
        ["Red", "Blue"],
        {"Cap": "Screw"},
    )
    assert problem.attribute_changeovers[0].matrix == ((0, 420), (480, 0))


def test_changeovers_between_the_dies_of_operations(tmp_path):
    problem = shop(tmp_path, "Die", ("D1", "D2", "D1"), changeovers="Minutes|D1|D2 / D1|0|5 / D2|6|0")
    assert (values(problem, "family"), problem.changeovers[0].families) == (["D1", "D2", "D1"], ("D1", "D2"))


def test_an_operation_s_own_earliest_start(tmp_path):
    problem = shop(tmp_path, "Not before", ("2027-03-02", "2027-03-02", "2027-03-04"))
    assert (problem.jobs[0].release, problem.jobs[0].not_before) == (DAY, {"30": 3 * DAY})
