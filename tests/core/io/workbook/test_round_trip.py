"""Nothing is lost in a file."""

from datetime import datetime

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec.structs import replace

from core.io.files import read_project, read_valid_project, write_blank_template, write_project
from core.model import InputError, Project, find_issues
from tests.support.cases import DATA, SHOP_CASES, case, job, shop
from tests.support.projects import AWKWARD_NAMES, full_project, mix_project, named_shop
from tests.support.spreadsheets import needs_libreoffice, saved_by_libreoffice
from tests.support.strategies import shops
from tests.support.workbooks import cell, edited, parts_of, setting

SUFFIXES = [".json", ".xlsx"]


def again(folder, project, suffix):
    write_project(path := folder / f"project{suffix}", project)
    return read_project(path)


@pytest.mark.parametrize("suffix", SUFFIXES)
@settings(max_examples=25)
@given(problem=shops() | shops(real=True), unit=st.sampled_from(["s", "min", "h", "d"]))
def test_random_shops(tmp_path, suffix, problem, unit):
    problem = replace(problem, time_unit=unit)
    assert again(tmp_path, Project(problem), suffix).problem == problem


@pytest.mark.parametrize("suffix", SUFFIXES)
@settings(max_examples=12)
@given(names=st.lists(st.text(min_size=1, max_size=12), min_size=2, max_size=4, unique=True))
def test_any_names(tmp_path, suffix, names):
    problem = named_shop(names)
    if not find_issues(problem):
        assert again(tmp_path, Project(problem), suffix).problem == problem


@pytest.mark.parametrize("suffix", SUFFIXES)
@settings(max_examples=12)
@given(seconds=st.lists(st.integers(0, 10**7), min_size=3, max_size=3), per_unit=st.floats(0.001, 50))
def test_any_times(tmp_path, suffix, seconds, per_unit):
    release, due, wait = seconds
    step = {"options": [{"machine": "M", "per_unit": round(per_unit, 3)}], "wait_after": wait}
    problem = shop([job("A", step, release=release, due=due)], time_unit="s", start="2027-03-01T06:00")
    problem = replace(problem, time_unit="h")
    assert again(tmp_path, Project(problem), suffix).problem == problem


@pytest.mark.parametrize("name", SHOP_CASES[::8])
def test_proven_cases_with_their_plans(tmp_path, name):
    problem, result = case(name)
    read = again(tmp_path, Project(problem, result), ".xlsx")
    assert read.problem == problem
    assert set(read.result.operations) == set(result.operations)


@pytest.mark.parametrize("suffix", SUFFIXES)
@pytest.mark.parametrize("make", [full_project, mix_project])
def test_everything_that_a_project_holds(tmp_path, suffix, make):
    assert again(tmp_path, make(), suffix) == make()


@pytest.mark.parametrize("suffix", SUFFIXES)
@pytest.mark.parametrize(("name", "make"), [("shop", full_project), ("mix", mix_project)])
def test_files_saved_in_format_1_open_whole(suffix, name, make):
    """These files stand for those that users have. They are never written again."""
    assert read_valid_project(DATA / "formats" / f"{name}-1{suffix}") == make()


@needs_libreoffice
@pytest.mark.parametrize("suffix", ["xlsx", "ods", "xls"])
def test_saving_with_libreoffice_changes_nothing(tmp_path, suffix):
    projects = [
        full_project(),
        mix_project(),
        Project(named_shop(AWKWARD_NAMES)),
        Project(case("floor-07")[0]),
    ]
    paths = [tmp_path / f"{number}.xlsx" for number in range(len(projects))]
    for path, project in zip(paths, projects, strict=True):
        write_project(path, project)
    for saved, project in zip(saved_by_libreoffice(paths, suffix, tmp_path), projects, strict=True):
        read = read_project(saved)
        assert (read.problem, read.scenarios) == (project.problem, project.scenarios)
        if suffix != "ods":  # There a planner's TRUE becomes 1, so the data no longer fits the plan's bound.
            assert read == project
        assert (read.result and read.result.schedule) == (project.result and project.result.schedule)


def test_damaged_scenarios_are_not_dropped_silently(tmp_path):
    write_project(path := tmp_path / "project.xlsx", full_project())
    with edited(path) as book:
        book["Project record"]["A1"] = book["Project record"]["A1"].value[:200]
    with pytest.raises(InputError, match="scenarios"):
        read_project(path)


def test_half_finished_data_is_kept_or_refused(tmp_path):
    unknown_machine = Project(shop([job("A", {"Nowhere": 1})]))
    assert again(tmp_path, unknown_machine, ".json") == unknown_machine
    twins = Project(shop([job("A", {"M": 1}), job("A", {"M": 2})]))
    assert again(tmp_path, twins, ".json") == twins
    with pytest.raises(InputError, match="without loss"):
        again(tmp_path, twins, ".xlsx")


def test_the_template_has_notes_pick_lists_and_an_example(tmp_path):
    write_blank_template(path := tmp_path / "template.xlsx")
    assert len(read_valid_project(path).problem.jobs) > 1
    assert b"<dataValidation " in parts_of(path)["xl/worksheets/sheet3.xml"]
    with edited(path) as book:
        for title in ("Orders", "Routings", "Machines", "Shifts"):
            assert all(header.comment.text for header in book[title][1])


def test_a_template_filled_in_by_hand(tmp_path):
    write_blank_template(path := tmp_path / "template.xlsx")
    with edited(path) as book:
        setting(book, "Start").value = datetime(2027, 3, 1)
        cell(book["Orders"], "Due").value = "02.03.2027"
        cell(book["Orders"], "Order").value = 4700
        cell(book["Routings"], "Duration").value = "1h 30m"
    problem = read_valid_project(path).problem
    assert (problem.jobs[0].id, problem.jobs[0].due) == ("4700", 2 * 86_400)
    assert problem.products[0].operations[0].options[0].duration == 5400


@pytest.mark.parametrize(
    ("sheet", "header", "value", "words"),
    [
        ("Orders", "Quantity", "many", "Orders'?, cell C2: 'many' is not a number"),
        ("Orders", "Due", "=TODAY()", "never been calculated"),
        ("Routings", "Machine", "Nowhere", "Routings'?, cell E2.*Nowhere"),
        ("Routings", "Duration", -1, "cell F2"),
    ],
)
def test_a_faulty_cell_is_named(tmp_path, sheet, header, value, words):
    write_blank_template(path := tmp_path / "template.xlsx")
    with edited(path) as book:
        cell(book[sheet], header).value = value
    with pytest.raises(InputError, match=words):
        read_valid_project(path)
