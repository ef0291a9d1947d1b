import pytest
from msgspec.structs import replace

from core.evaluate import check, checked_result
from core.model import Fact, LinePlan, Pin, Placement, ProductRun, Progress, find_issues
from tests.support.cases import job, shop
from tests.support.editing import Desk, assert_renamed_everywhere, bundled

HOUR = 3600
PLAN = tuple(
    Placement(order, operation, machine, *(hours * HOUR for hours in times))
    for order, operation, machine, *times in (
        ("A", "cut", "M", 0, 0, 1),
        ("A", "dry", "N", 1, 1, 2),
        ("B", "op1", "M", 1, 3, 4),
    )
)


@pytest.fixture
def desk():
    cut = {"id": "cut", "needs": {"crew": 1}, "options": [{"machine": "M", "duration": 1}]}
    dry = {"id": "dry", "options": [{"machine": "N", "duration": 1}, {"machine": "M", "duration": 2}]}
    problem = shop(
        [
            {"id": "A", "product": "P", "package": "K", "due": 1, "pins": {"cut": {"machine": "M"}}},
            job("B", {"M": 1}, after=["A"], package="K", family="red", release=1),
        ],
        [{"id": "M", "calendar": "days", "cost_rate": 60, "downtime": [[6, 7]]}, "N"],
        start="2027-03-01T06:00",
        calendars=[{"id": "days", "shifts": [{"from": "06:00", "to": "22:00"}]}],
        resources=[{"id": "crew"}],
        products=[{"id": "P", "operations": [cut, dry]}],
        packages=[{"id": "K", "weight": 2}],
        changeovers=[{"machines": ["M"], "families": ["P", "red"], "matrix": [[0, 2], [1, 0]]}],
    )
    problem = replace(problem, previous=PLAN, progress=Progress(HOUR, (Fact("A", "cut", "M", 0, HOUR),)))
    result = checked_result(problem, PLAN)
    assert not result.broken_rules
    return Desk(problem, result)


@pytest.mark.parametrize(
    ("table", "row", "column", "old"),
    [
        ("machines", 0, "Machine", "M"),
        ("jobs", 0, "Order", "A"),
        ("products", 0, "Product", "P"),
        ("calendars", 0, "Calendar", "days"),
        ("shifts", 0, "Calendar", "days"),
        ("resources", 0, "Resource", "crew"),
        ("packages", 0, "Package", "K"),
        ("routings", 0, "Operation", "cut"),
        ("own_routings", 0, "Operation", "op1"),
        ("own_routings", 0, "Order", "B"),
        ("changeovers/0", 1, "Name", "red"),
    ],
)
def test_a_rename_reaches_everything_and_the_plan_stays_good(desk, table, row, column, old):
    assert_renamed_everywhere(desk, table, row, column, old)


def test_a_rename_reaches_a_plan_that_is_out_of_date(desk):
    desk.type("jobs", 0, Quantity="2")
    desk.type("machines", 0, Machine="Mill")
    planned, result = desk.snapshot.planned_problem, desk.snapshot.project.result
    assert desk.is_stale and planned.jobs[0].quantity == 1
    assert result.operations[0].machine == "Mill" and check(planned, result.operations).is_valid


def test_a_rename_with_another_change_leaves_the_plan_out_of_date(desk):
    desk.type("machines", 0, Machine="Mill", Cost_rate="1")
    assert desk.is_stale


@pytest.mark.parametrize("name", ["N", ""])
def test_a_name_that_is_taken_or_blank_moves_no_reference(desk, name):
    problem = desk.problem
    desk.type("machines", 0, Machine=name)
    assert desk.problem is problem and len(desk.issues) == 1
    desk.type("machines", 0, Machine="Mill")
    assert desk.problem.jobs[0].pins["cut"].machine == "Mill" and not desk.issues


def test_a_list_pasted_back_in_another_order_is_no_rename(desk):
    machines = desk.problem.machines
    desk.paste("machines", "N\t\t\t\nM\t\tdays\t60", row=0)
    assert desk.problem.machines == machines[::-1]
    assert desk.problem.previous == PLAN


@pytest.mark.parametrize(("table", "name"), [("products", "red"), ("jobs", "red"), ("products", "Q")])
def test_a_rename_never_changes_a_changeover(desk, table, name):
    desk.type("machines", 1, Set_up_for="P")
    before = check(desk.problem, PLAN).measures
    desk.type(table, 0, Name=name)
    after = check(desk.problem, desk.snapshot.project.result.operations)
    assert after.is_valid and after.measures == before


def test_an_operation_renamed_row_by_row_takes_its_pin_along(desk):
    desk.type("pins", 1, Order="A", Operation="dry", Machine="N")
    desk.type("routings", 1, Operation="bake")
    desk.type("routings", 2, Operation="bake")
    assert [(step.id, len(step.options)) for step in desk.problem.products[0].operations] == [
        ("cut", 1),
        ("bake", 2),
    ]
    assert desk.problem.jobs[0].pins["bake"] == Pin("N")
    assert desk.snapshot.project.result.operations[1].operation == "bake"


def test_deleting_a_machine_says_what_depends_on_it(desk):
    assert desk.delete("machines", 0) == [
        "These operations will have no machine: P / cut, B / op1.",
        "These operations keep their other machines: P / dry.",
        "These orders will no longer be pinned to a deleted machine: A.",
        "The recorded progress of these operations is deleted: A / cut.",
        "The downtime and overtime of these machines are deleted too: M.",
        "A deleted machine is taken out of these changeovers: Changeover table 1.",
    ]
    assert "'M'" not in repr(desk.problem)
    assert {issue.message for issue in desk.issues} == {"It has no machine."}
    assert desk.snapshot.project.result.operations == PLAN and desk.is_stale


@pytest.mark.parametrize(
    ("table", "name", "told"),
    [
        ("jobs", "A", "no longer wait for a deleted order: B"),
        ("calendars", "days", "round the clock: M"),
        ("resources", "crew", "no longer need a deleted resource: P / cut"),
        ("packages", "K", "in no package: A, B"),
        ("routings", "cut", "pins are deleted too: A / cut"),
    ],
)
def test_a_deletion_leaves_no_reference(desk, table, name, told):
    assert told in " ".join(desk.delete(table, 0))
    assert f"'{name}'" not in repr(desk.problem)
    assert not find_issues(desk.problem)


def test_orders_of_a_deleted_product_are_marked(desk):
    assert "need another product: A" in desk.delete("products", 0)[0]
    assert ("jobs", 0, "product") in desk.marked()


def test_moving_the_start_keeps_every_date(desk):
    def dates():
        return [desk.column(*cell) for cell in (("jobs", "Due"), ("jobs", "Release"), ("periods", "From"))]

    before = dates()
    desk.type("settings", 0, Plan_starts="2027-03-01 04:00")
    assert dates() == before
    assert (desk.problem.progress.now, desk.problem.progress.facts[0].start) == (3 * HOUR, 2 * HOUR)
    assert desk.snapshot.project.result.operations == desk.problem.previous != PLAN
    assert not desk.snapshot.project.result.broken_rules and not desk.is_stale


def test_another_time_unit_keeps_times_and_costs(desk):
    desk.paste("objective", "Lowest operating cost\t1")
    before = check(desk.problem, PLAN).objective
    desk.type("settings", 0, Time_unit="Minutes")
    assert desk.column("routings", "Time per order") == ["60", "60", "120"]
    assert check(desk.problem, PLAN).objective == pytest.approx(before)


def test_naming_the_project_keeps_the_plan_up_to_date(desk):
    desk.type("settings", 0, Name="Week 9")
    assert desk.problem.name == "Week 9" and not desk.is_stale


def test_renames_reach_the_plan_of_a_mix():
    problem = bundled("product-mix")
    product = problem.products[0]
    desk = Desk(
        problem, checked_result(problem, (LinePlan(product.options[0].line, (ProductRun(product.id, 1),)),))
    )
    desk.type("lines", desk.column("lines", "Line").index(product.options[0].line), Line="North")
    desk.type("products", 0, Product="Pump")
    assert desk.snapshot.project.result.lines == (LinePlan("North", (ProductRun("Pump", 1),)),)
    assert not desk.issues and not desk.is_stale
