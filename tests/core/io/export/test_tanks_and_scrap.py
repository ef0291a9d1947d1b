"""What the lists of a process shop add: the tanks around an operation, and a column for scrap."""

import openpyxl
from msgspec.structs import replace

from core import Settings, solve
from core.io.export.options import ListChoice
from core.io.export.shop_view import ShopView
from core.io.files import export_plan
from core.io.monitor import unmonitored
from core.io.progress.matching import match_rows
from core.io.progress.rows import read_progress_list
from core.io.progress_sheet import read_progress
from core.replan.progress import set_now
from tests.support.cases import job, shop, step
from tests.support.plans import HOUR


def planned(problem):
    result = solve(problem, Settings(method="list"))
    return result, ShopView(problem, result, unmonitored)


def pressing(share):
    route = step("Press", 1) | {"yield": share}
    return shop([job(name, route, quantity=90) for name in "AB"], ["Press"], format=3)


def test_a_list_names_the_tank_that_it_fills_or_draws_from():
    route = step("Kettle", 1), step("Tank", 2, holds_machine="until_end"), step("Filler", 1)
    _, view = planned(shop([job("A", *route)], ["Kettle", "Tank", "Filler"], format=3))
    tanks = {
        (each.name, header.text): cell
        for each in view.work_lists(ListChoice())
        for header, cell in zip(each.headers, each.rows[0], strict=True)
        if header.text in ("Fills", "Draws from")
    }
    assert tanks == {("Kettle", "Fills"): "Tank", ("Filler", "Draws from"): "Tank"}


def test_a_shop_without_yields_has_no_scrap_column():
    (press,) = planned(pressing(1))[1].work_lists(ListChoice())
    assert [header.text for header in press.headers[-2:]] == ["Done", "Remaining"]


def test_scrap_reads_back_and_does_not_stand_for_a_tick(tmp_path):
    problem = pressing(0.9)
    problem = replace(problem, jobs=tuple(replace(each, extra={"Scrap": 77}) for each in problem.jobs))
    result, _ = planned(problem)
    export_plan(path := tmp_path / "plan.xlsx", problem, result)
    book = openpyxl.load_workbook(path)
    sheet = book["1. Press"]
    assert [cell.value for cell in sheet[2][-3:]] == ["Done", "Remaining", "Scrap"]
    sheet[3][-3].value, sheet[3][-1].value, sheet[4][-1].value = "x", 12, 5
    book.save(path)
    later = set_now(problem, 9 * HOUR)
    reports, faults = match_rows(read_progress_list(path, later, 9 * HOUR).rows, later, result.operations)
    assert not faults
    assert [(each.state, each.scrapped) for each in reports] == [("done", 12), ("partly", 5)]
    assert [fact.scrapped for fact in read_progress(path, later, result.operations)] == [12, 5]
