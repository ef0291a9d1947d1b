"""The shop rules of format 3 in workbooks, exports and work lists."""

import pytest
from msgspec.structs import replace

from core.evaluate import checked_result
from core.io.export.options import ListChoice
from core.io.export.shop_view import ShopView
from core.io.files import read_project, read_valid_project, write_project
from core.io.json_format import problem_to_json, project_from_json, project_to_json
from core.io.monitor import unmonitored
from core.model import InputError, Placement, Project, Published
from core.model.features import PIECES_PER_HOUR, TOPICS, format_of
from core.model.pieces import piece_number
from tests.support.cases import DATA, format_3_case, job, shop, step
from tests.support.format_3_rules import FORMAT_3_RULES
from tests.support.random_plans import valid_plans
from tests.support.strategies import random_shop
from tests.support.under_way import under_way
from tests.support.workbooks import cell, edited

H = 3600


def again(folder, project, suffix=".xlsx"):
    write_project(path := folder / f"project{suffix}", project)
    return read_project(path)


@pytest.mark.parametrize("seed", range(18))
def test_new_rules_mixed_with_old_ones_lose_nothing(tmp_path, seed):
    rules = [FORMAT_3_RULES[seed % 9], *FORMAT_3_RULES[seed // 9 :: 2]]
    problem = random_shop(seed, real=True, hard_limits=seed % 3, format_3=dict.fromkeys(rules))
    problem = replace(problem, time_unit=["s", "min", "h", "d"][seed % 4])
    plans = valid_plans(problem, tries=3)
    if plans and seed % 2:
        problem = under_way(problem, plans[0].operations, seed, as_planned=False)
    result = checked_result(problem, plans[0].operations) if plans else None
    project = Project(problem, result, shown_rules=(PIECES_PER_HOUR.topic.key,) if seed % 5 == 0 else ())
    for suffix in (".json", ".xlsx"):
        read = again(tmp_path, project, suffix)
        assert read.problem == problem
        assert not result or set(read.result.operations) == set(result.operations)


@pytest.mark.parametrize("suffix", [".json", ".xlsx"])
@pytest.mark.parametrize("efficiency", [1, 0.5])
def test_own_columns_named_like_the_rules_stay_the_planners(tmp_path, suffix, efficiency):
    """Whether the file is of format 1, or has the rule's own column beside them."""
    own = {"Yield": 0.5, "Parts": 3, "Same line": "yes", "Pieces per hour": 7, "Holds machine": "x"}
    machine = {"id": "M", "efficiency": efficiency, "extra": {"Line": "A", "Efficiency": 0.1}}
    problem = shop([job("A", step("M", 1, extra=own), extra={"Part": 2, "Split part": 1})], [machine])
    assert problem_to_json(problem)["format"] == (1 if efficiency == 1 else 3)
    result = checked_result(problem, (Placement("A", "op1", "M", 0, 0, round(H / efficiency)),))
    read = again(tmp_path, again(tmp_path, Project(problem, result), suffix), suffix)
    assert (read.problem, read.result.operations) == (problem, result.operations)


@pytest.mark.parametrize("version", [1, 2])
def test_so_do_those_in_the_releases_own_workbooks(tmp_path, version):
    """Each was exported by the release of its format, and is never written again."""
    project = read_valid_project(DATA / "formats" / f"own-columns-{version}.xlsx")
    [machine], [operation] = project.problem.machines, project.problem.jobs[0].operations
    assert machine.extra == {"Line": "A", "Efficiency": 0.5, "Cleaning time": 2}
    assert operation.extra == {"Yield": 0.5, "Parts": 2, "Same line": "yes", "Pieces per hour": 7}
    assert (format_of(project.problem), project.result.broken_rules) == (version, ())
    ticked = replace(project, shown_rules=tuple(topic.key for topic in TOPICS))
    for each in (project, ticked):
        assert again(tmp_path, each).problem == project.problem


def test_a_published_part_needs_format_3_though_nothing_is_split_now():
    row = Placement("A", "op1", "M", 0, 0, H, piece_number(None, 2))
    project = Project(shop([job("A", {"M": 1})]), published=Published(0, (row,)))
    data = project_to_json(project)
    [saved] = data["project"]["published"]["operations"]
    assert (data["format"], saved["part"], "lot" in saved) == (3, 2, False)
    assert project_from_json(data) == project


def test_speeds_and_percentages_typed_into_a_workbook(tmp_path):
    write_project(path := tmp_path / "shop.xlsx", Project(format_3_case("yield")[0]))
    with edited(path) as book:
        cell(book["Routings"], "Per unit").value = "120 pcs/h"
        cell(book["Routings"], "Yield").value = 95
    casting = read_valid_project(path).problem.jobs[0].operations[0]
    assert (casting.options[0].per_unit, casting.yield_) == (30, 0.95)
    with edited(path) as book:
        sheet = book["Routings"]
        sheet.cell(1, column := sheet.max_column + 1, "Pieces per hour")
        sheet.cell(2, column, 100)
    with pytest.raises(InputError, match="only one of the two"):
        read_project(path)


@pytest.mark.parametrize(
    ("case", "sheet", "header", "value", "words"),
    [
        ("yield", "Routings", "Yield", 1.5, r"Routings', cell \w2.*150 %"),
        ("cleaning", "Machines", "Clean after batches", 0, r"Machines', cell \w2.*is 0"),
    ],
)
def test_nonsense_is_named_by_its_cell(tmp_path, case, sheet, header, value, words):
    write_project(path := tmp_path / "shop.xlsx", Project(format_3_case(case)[0]))
    with edited(path) as book:
        cell(book[sheet], header).value = value
    with pytest.raises(InputError, match=words):
        read_valid_project(path)


def test_work_lists_name_the_mould_the_part_the_cleaning_and_what_to_start_with():
    options = [{"machine": "Press", "duration": 1, "setup": 1}]
    moulding = {"options": options, "needs": {"Mould 7": 1}, "parts": 2, "yield": 0.9}
    cleaning = {"time": 2, "after_operations": 1}
    problem = shop(
        [job("A", moulding | {"holds_machine": "until_start"}, {"Bench": 1}, quantity=180)],
        [{"id": "Press", "changeover_needs": {"Sam": 1}, "cleaning": cleaning}, "Bench"],
        resources=[{"id": "Mould 7", "mounted": True}, {"id": "Sam"}],
    )
    first, second = piece_number(None, 1), piece_number(None, 2)
    rows = (
        Placement("A", "op1", "Press", 0, H, 2 * H, first),
        Placement("A", "op1", "Press", 2 * H, 4 * H, 5 * H, second),
        Placement("A", "op2", "Bench", 6 * H, 6 * H, 7 * H),
    )
    lists = ShopView(problem, checked_result(problem, rows), unmonitored).work_lists(ListChoice())
    columns = {
        (each.name, header.text): cells
        for each in lists
        for header, *cells in zip(each.headers, *each.rows, strict=True)
    }
    titles = ("Split part", "Quantity", "Start with", "Cleaning", "Held until (h)")
    assert [columns["Press", title] for title in titles] == [
        [1, 2], [90, 90], [100, 100], [None, "clean first"], [None, 6],
    ]  # fmt: skip
    assert columns["Sam (changeovers)", "Tool"] == ["Mould 7", "Mould 7"]
    assert ("Press", "Lot") not in columns and ("Bench", "Tool") not in columns
