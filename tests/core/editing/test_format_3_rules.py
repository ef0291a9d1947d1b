"""The shop rules of format 3 in the editors."""

import pytest
from msgspec.structs import replace

from core.editing.cell_issues import Cell
from core.model import Cleaning, Fact, Progress, Split
from core.model.pieces import piece_number
from tests.support.cases import format_3_case, job, shop, step
from tests.support.editing import Desk
from tests.support.every_field import every_field_project

H = 3600


def desk_for(name):
    return Desk(format_3_case(name)[0])


def titles(desk, table):
    return {column.shown_name for column in desk.sheet(table).columns}


def test_a_shop_sees_only_the_rules_that_it_uses():
    plain = Desk(shop([job("A", {"M": 1})]))
    assert titles(desk_for("yield"), "own_routings") - titles(plain, "own_routings") == {"Yield"}
    assert titles(desk_for("same-line"), "machines") - titles(plain, "machines") == {"Line"}


@pytest.mark.parametrize(("typed", "share"), [("85", 0.85), ("85 %", 0.85), ("1.2", 1.2), ("120", 1.2)])
def test_efficiency_is_typed_as_a_percentage_or_a_factor(typed, share):
    desk = desk_for("efficiency")
    desk.type("machines", 1, Efficiency=typed)
    assert (desk.problem.machines[1].efficiency, desk.issues) == (share, [])


@pytest.mark.parametrize("typed", ["120/h", "120 pieces per hour", "2 pcs/min", "30 s"])
def test_a_time_per_unit_is_typed_as_a_speed(typed):
    desk = desk_for("yield")
    desk.type("own_routings", 0, Time_per_unit=typed)
    assert desk.problem.jobs[0].operations[0].options[0].per_unit == 30


def test_pieces_per_hour_and_the_time_per_unit_are_one_value():
    desk = desk_for("yield")
    desk.snapshot = desk.snapshot._replace(
        project=replace(desk.snapshot.project, shown_rules=("pieces_per_hour",))
    )
    desk.type("own_routings", 0, Pieces_per_hour="7")
    desk.type("own_routings", 1, Time_per_unit="0.5")
    assert desk.column("own_routings", "Pieces per hour") == ["7", "120"]
    desk.type("own_routings", 1, Pieces_per_hour="0")
    assert "above 0" in str(desk.issues[0])


def test_never_forbids_a_changeover_and_a_time_allows_it_again():
    desk = desk_for("forbidden")
    assert desk.column("changeovers/0", "plain") == ["never", "0", "10"]
    desk.type("changeovers/0", 1, nut="Never")
    desk.type("changeovers/0", 0, plain="5")
    desk.delete("changeovers/0", 2)
    assert desk.problem.changeovers[0].matrix == ((0, 300), (None, 0))
    desk.paste("changeovers/0", "0\t7\nnever\tnever", row=0)
    assert desk.problem.changeovers[0].matrix == ((0, 420), (None, None))


def test_cleaning_comes_with_its_first_cell_and_goes_with_its_last():
    desk = Desk(shop([job("A", {"M": 1})]))
    desk.type("machines", 0, Clean_after_batches="4")
    assert desk.marked() == [Cell("machines", 0, "cleaning:time")]
    desk.type("machines", 0, Cleaning_time="2")
    assert (desk.problem.machines[0].cleaning, desk.issues) == (Cleaning(2 * H, 4), [])
    desk.type("machines", 0, Cleaning_time="", Clean_after_batches="")
    assert desk.problem.machines[0].cleaning is None


def test_begun_work_stays_whole_when_its_routing_is_split():
    product = {"id": "P", "operations": [step("M", 1, id="10")]}
    problem = shop([{"id": name, "product": "P", "quantity": 4} for name in "AB"], products=[product])
    desk = Desk(replace(problem, progress=Progress(H, (Fact("A", "10", "M", 0),))))
    desk.type("routings", 0, Split_into="2")
    assert ([len(steps) for steps in desk.problem.steps.values()], desk.issues) == ([1, 2], [])
    desk.delete("splits", 0)
    assert (desk.problem.jobs[0].splits, desk.issues) == ((Split("10", (4,)),), [])


def test_a_pin_goes_with_its_part():
    desk = desk_for("parts")
    desk.type("pins", 0, Order="A", Operation="20", Split_part="2", Machine="Mill 1")
    assert [pin.lot for pin in desk.problem.jobs[0].lot_pins] == [piece_number(None, 2)]
    desk.type("own_routings", 1, Split_into="")
    assert (desk.problem.jobs[0].lot_pins, desk.issues) == ((), [])


def test_renaming_and_deleting_reach_splits_and_mounts():
    desk = Desk(every_field_project().problem)
    desk.type("own_routings", 2, Operation="box")
    desk.type("resources", 4, Name="Die")
    desk.type("machines", 4, Name="Press 1")
    [mount] = desk.problem.progress.mounts
    assert (mount.resource, mount.machine, desk.issues) == ("Die", "Press 1", [])
    assert desk.problem.jobs[2].splits == (Split("box", (298.875, 101.125), 2),)
    assert "These splits are deleted too: C / box." in desk.delete("own_routings", 2)
    desk.delete("resources", 4)
    assert (desk.problem.jobs[2].splits, desk.problem.progress.mounts, desk.issues) == ((), (), [])
