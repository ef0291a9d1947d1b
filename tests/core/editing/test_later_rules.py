"""Editing the rules of format 2."""

import pytest
from msgspec.structs import replace

from core.editing.cell_issues import missing_names
from core.editing.snapshot import Snapshot
from core.model import Project, UnreadCell
from tests.support.cases import job, shop
from tests.support.editing import Desk, assert_renamed_everywhere
from tests.support.every_field import every_field_project, with_previous_as_plan


@pytest.fixture
def desk():
    project = with_previous_as_plan(every_field_project())
    desk = Desk(project.problem)
    desk.snapshot = Snapshot(project, project.problem)
    return desk


@pytest.fixture
def simple():
    operation = {"options": [{"machine": "M", "duration": 1}], "extra": {"Setup": "by hand"}}
    return Desk(shop([job("A", operation), job("B", {"M": 1})]))


def titles(desk, table):
    return [column.shown_name for column in desk.sheet(table).columns]


@pytest.mark.parametrize(
    ("table", "row", "column", "old"),
    [
        ("machines", 0, "Machine", "Saw"),
        ("jobs", 0, "Order", "A"),
        ("products", 0, "Product", "P"),
        ("calendars", 1, "Calendar", "early"),
        ("resources", 0, "Resource", "crew"),
        ("resources", 1, "Resource", "setters"),
        ("resources", 2, "Resource", "Ann"),
        ("materials", 0, "Material", "Bar"),
        ("materials", 1, "Material", "Frame"),
        ("routings", 2, "Operation", "trim"),
        ("routings", 3, "Operation", "bracket"),
        ("routings", 4, "Operation", "bake"),
        ("changeovers/0", 1, "Name", "die 7"),
        ("attribute_changeovers", 2, "Attribute", "width"),
        ("attribute_changeovers/0", 1, "Name", "rose"),
    ],
)
def test_a_rename_reaches_everything_and_the_plan_stays_good(desk, table, row, column, old):
    assert_renamed_everywhere(desk, table, row, column, old)


@pytest.mark.parametrize(
    ("table", "rows", "name", "told"),
    [
        ("machines", [0], "Saw", "these changeovers: Changeover table 1, colour"),
        ("calendars", [1], "early", "lose a row under Staffing"),
        ("resources", [1], "setters", "machines will no longer need a deleted resource: Saw"),
        ("resources", [2], "Ann", "operations will no longer need a deleted resource: P / bracket"),
        ("materials", [1], "Frame", "a deleted material: P / plate, B / 10"),
        ("routings", [0, 1], "cut", "pins are deleted too: A / cut"),
        ("routings", [4], "bake", "earliest starts are deleted too: A / bake"),
    ],
)
def test_a_deletion_leaves_no_reference_and_spares_the_history(desk, table, rows, name, told):
    history = desk.snapshot.project.history
    assert told in " ".join(desk.delete(table, *rows))
    assert f"'{name}'" not in repr(desk.problem)
    assert desk.snapshot.project.history == history


@pytest.mark.parametrize(
    ("row", "leaders"),
    [
        (2, {"cut": None, "bracket": (), "bake": ("cut", "bracket"), "plate": None}),
        (3, {"cut": None, "trim": None, "bake": ("trim",), "plate": None}),
        (4, {"cut": None, "trim": None, "bracket": (), "plate": ("trim", "bracket")}),
    ],
)
def test_the_followers_of_a_deleted_operation_follow_its_leaders(desk, row, leaders):
    desk.delete("routings", row)
    assert {each.id: each.after for each in desk.problem.products[0].operations} == leaders


def test_an_edit_keeps_what_has_no_column_in_its_table(desk):
    before = desk.problem
    desk.type("routings", 0, Time_per_order="11")
    desk.type("routings", 0, Time_per_order="10")
    desk.type("staffing", 1, On_duty="4")
    desk.type("staffing", 1, On_duty="1")
    assert desk.problem == before


def test_a_rules_values_keep_their_times_when_the_list_changes(desk):
    desk.type("attribute_changeovers", 0, Values="rose, black, white")
    assert desk.problem.attribute_changeovers[0].matrix == ((0, 0, 1500), (0, 0, 0), (300, 0, 0))


def test_an_attribute_takes_a_known_spelling_and_shows_what_it_inherits(desk):
    desk.type("jobs", 1, **{"Attribute:_colour": "ROSE", "Attribute:_width": "80"})
    assert desk.problem.jobs[1].attributes == {"colour": "rose", "width": 80}
    sheet = desk.sheet("jobs")
    assert sheet.hint(0, sheet.column_by_key["attributes:width"]) == "120"


def test_overtime_waits_for_a_crew_that_exists(desk):
    before = desk.problem
    desk.paste("staff_overtime", "crew\tdays\t2027-03-02 14:00\t2027-03-02 16:00")
    assert desk.problem == before and "'days' is not a crew" in str(desk.issues[0])
    desk.type("staff_overtime", 2, Calendar="early")
    assert desk.problem.resources[0].staffing[0].overtime == ((32 * 3600, 34 * 3600),)


def test_a_capacity_that_staffing_would_override_is_refused(desk):
    desk.type("resources", 0, Available="4")
    assert desk.marked() == [("resources", 0, "capacity")]


def test_an_attributes_issue_is_marked_in_its_own_column(desk):
    desk.type("products", 0, **{"Attribute:_width": "wide"})
    assert desk.marked() == [("products", 0, "attributes:width")]


def test_a_pasted_column_brings_its_topic_and_clearing_it_leaves_it_in_view(simple):
    assert "Lot size" not in titles(simple, "jobs")
    simple.paste("jobs", "Order\tLot size\tAttribute: colour\nB\t5\tred")
    assert (simple.problem.jobs[1].lot_size, simple.problem.jobs[1].attributes) == (5, {"colour": "red"})
    simple.type("jobs", 1, Lot_size="")
    assert "Lot size" in titles(simple, "jobs") and "Lot size" in titles(simple, "products")


def test_a_planners_own_column_stays_apart_from_the_rule_of_its_name(simple):
    simple.paste("own_routings", "Order\tOperation\tSetup\nB\top1\t2")
    simple.snapshot = Snapshot(replace(simple.snapshot.project, shown_rules=("setups",)))
    assert {"Set-up", '"Setup"'} <= set(titles(simple, "own_routings"))
    simple.paste("own_routings", "Order\tOperation\tSetup\nA\top1\t3")
    first, second = (order.operations[0] for order in simple.problem.jobs)
    assert (first.extra, first.options[0].setup) == ({"Setup": "by hand"}, 3 * 3600)
    assert (second.extra, second.options[0].setup) == ({"Setup": 2}, 0)


def test_resources_and_materials_that_are_missing_are_offered(simple):
    simple.paste("own_routings", "Order\tOperation\tNeeds\tConsumes\nA\top1\tcrane\tBar: 2")
    assert missing_names(simple.sheet("own_routings")) == {"materials": ["Bar"], "resources": ["crane"]}


def test_unread_text_under_the_first_releases_needs_columns_is_still_shown(simple):
    cell = UnreadCell("own_routings", ("A", "op1", "M", "1"), "needs:crew", "two")
    simple.snapshot = Snapshot(Project(simple.problem, unread_cells=(cell,)))
    assert simple.column("own_routings", "Needs") == ["crew: two", ""]
    assert simple.marked() == [("own_routings", 0, "needs")]


def test_a_rule_takes_its_values_from_the_planners_column_of_that_name():
    colours = {"A": "Grey", "B": "GREY", "C": "Red", "D": ""}
    desk = Desk(shop([job(name, {"M": 1}, extra={"Colour": own}) for name, own in colours.items()]))
    desk.type("attribute_changeovers", 0, Attribute="colour", Any_change="1")

    def values():
        return [order.attributes.get("colour") for order in desk.problem.jobs]

    assert values() == ["Grey", "Grey", "Red", None]
    desk.type("jobs", 0, **{"Attribute:_colour": "Primer"})
    for row, own in enumerate(("Blue", "red", "", "Black")):
        desk.type("jobs", row, Colour=own)
    assert values() == ["Primer", "Red", None, "Black"]


def test_a_missing_name_is_offered_once_however_it_is_spelt():
    problem = shop([job("A", {"M": 1})], "MN")
    one, other = problem.machines
    machines = replace(one, needs={"Folders": 1}), replace(other, changeover_needs={"folders": 1})
    desk = Desk(replace(problem, machines=machines))
    assert missing_names(desk.sheet("machines")) == {"resources": ["Folders"]}


@pytest.mark.parametrize(("typed", "amount"), [("die 1,5 mm: 0.5", 0.5), ("Die 1,5 mm", 1)])
def test_a_listed_name_with_a_comma_needs_no_quotes_among_amounts(typed, amount):
    tools = [{"id": "Die 1,5 mm", "capacity": 1}, {"id": "Crane", "capacity": 1}]
    desk = Desk(shop([job("A", {"M": 1})], [{"id": "M", "needs": {"Crane": 1}}], resources=tools))
    desk.type("machines", 0, Needs=typed)
    assert desk.problem.machines[0].needs == {"Die 1,5 mm": amount}


def test_a_quantity_is_asked_for_only_where_it_counts(simple):
    simple.type("jobs", 2, Order="C")
    assert not simple.snapshot.project.unread_cells
    simple.type("jobs", 0, Quantity="40")
    simple.paste("jobs", "D\nE\n")
    simple.type("jobs", 0, Quantity="")
    assert simple.column("jobs", "Quantity") == ["", "1", "1", "", ""]
    assert sum("Quantity" in str(issue) for issue in simple.issues) == 3


def test_a_basic_rules_column_comes_with_a_pasted_value_and_stays_when_it_is_cleared(simple):
    assert "release" not in simple.sheet("jobs").column_by_key
    simple.paste("jobs", "Order\tRelease\nA\t3\n")
    assert simple.column("jobs", "Release") == ["3", ""]
    simple.type("jobs", 0, Release="")
    assert simple.column("jobs", "Release") == ["", ""]
