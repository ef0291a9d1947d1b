"""The rules of format 2 in a workbook, beside a planner's own columns of the same names."""

import shutil
from datetime import datetime

import openpyxl
import pytest
from msgspec.structs import replace

from core.io.files import read_project, read_result, read_valid_project, write_blank_template, write_project
from core.model import InputError, Project
from core.solvers.settings import Settings
from core.solvers.solve import solve
from tests.support.cases import DATA, REAL_CASES, case, job, shop
from tests.support.every_field import every_field_project
from tests.support.spreadsheets import needs_libreoffice, saved_by_libreoffice
from tests.support.under_way import under_way
from tests.support.workbooks import cell, edited, setting

OWN = {"Batch": "B-1", "Material": "S235", "Setup": "20 min", "Lot size": 50, "Lot": 7, "Attribute: x": "y"}
OWN |= {"Family": "F", "Lot sise": 1, "Setup (h)": 2, "Needs": "care", "After": "lunch"}


def with_own_columns():
    operation = {"options": [{"machine": "M", "duration": 1}], "extra": OWN}
    return shop(
        [job("A", operation, extra=OWN)],
        [{"id": "M", "extra": OWN}],
        time_unit="min",
        start="2027-03-01T06:00",
    )


def headers(path, title):
    return [each.value for each in openpyxl.load_workbook(path)[title][1]]


def test_a_planners_own_columns_stay_the_planners_in_both_formats(tmp_path):
    problem = with_own_columns()
    write_project(path := tmp_path / "shop.xlsx", Project(problem, solve(problem, Settings(method="edd"))))
    assert setting(openpyxl.load_workbook(path), "Linewright format").value == 1
    assert {"Lot size", "Material"} <= set(headers(path, "Orders"))
    first = read_valid_project(path)
    assert first.problem == problem and not first.result.broken_rules
    for changed in (replace(problem.jobs[0], lot_size=1), replace(problem.jobs[0], not_before={"op1": 60})):
        second = replace(problem, jobs=(changed,))
        write_project(path, Project(second, solve(second, Settings(method="edd"))))
        assert setting(openpyxl.load_workbook(path), "Linewright format").value == 2
        assert read_valid_project(path).problem == second
        assert not read_result(path, second).broken_rules


def test_an_export_of_the_first_release_may_have_its_own_lot_and_materials(tmp_path):
    problem = with_own_columns()
    write_project(path := tmp_path / "plan.xlsx", Project(problem, solve(problem, Settings(method="edd"))))
    with edited(path) as book:
        book["Schedule"].cell(1, 40, "Lot")
        book["Schedule"].cell(2, 40, "L-7")
        book.create_sheet("Materials").append(["Material", "Supplier"])
        book["Materials"].append(["S235", "Acme"])
    read = read_valid_project(path)
    assert read.problem == problem and read.result.operations[0].lot is None


@pytest.mark.parametrize("name", REAL_CASES[::3])
def test_proven_cases_with_their_plans(tmp_path, name):
    problem, result = case(name)
    write_project(path := tmp_path / "plan.xlsx", Project(problem, result))
    read = read_project(path)
    assert read.problem == problem
    assert set(read.result.operations) == set(result.operations)


@pytest.mark.parametrize("suffix", [".json", ".xlsx"])
def test_a_project_saved_in_format_2_opens_whole(suffix):
    """These files stand for those that users have. They are never written again."""
    assert read_project(DATA / "formats" / f"every-field-2{suffix}") == every_field_project(2)


@needs_libreoffice
def test_saving_with_libreoffice_changes_nothing(tmp_path):
    write_project(path := tmp_path / "shop.xlsx", every_field_project())
    (saved,) = saved_by_libreoffice([path], "xlsx", tmp_path)
    assert read_project(saved) == every_field_project()


def test_history_keeps_its_dates_when_the_start_and_unit_are_changed_in_excel(tmp_path):
    write_project(path := tmp_path / "shop.xlsx", project := every_field_project())
    with edited(path) as book:
        setting(book, "Start").value = datetime(2027, 3, 1, 5)
        setting(book, "Time unit").value = "h"
    read = read_project(path)
    assert read.published.at == project.published.at + 3600
    assert read.history.orders[0].completion == project.history.orders[0].completion + 3600


def test_numbers_typed_as_text_and_headers_in_capitals_mean_the_same(tmp_path):
    write_project(path := tmp_path / "shop.xlsx", every_field_project())
    with edited(path) as book:
        cell(book["Products"], "Attribute: width").value = "120"
        cell(book["Routings"], "Attribute: gauge").value = "1,5"
        cell(book["Routings"], "Attribute: gauge", 1).value = "ATTRIBUTE: GAUGE"
        cell(book["Routings"], "Cost rate", 1).value = "COST RATE (PER MIN)"
    assert read_project(path) == every_field_project()


def test_the_template_has_the_rules_columns_only_if_asked(tmp_path):
    write_blank_template(simple := tmp_path / "simple.xlsx")
    write_blank_template(path := tmp_path / "all.xlsx", all_rules=True)
    assert "Lot size" not in headers(simple, "Orders")
    assert "Materials" not in openpyxl.load_workbook(simple).sheetnames
    with edited(path) as book:
        cell(book["Orders"], "Lot size").value = 100
        cell(book["Routings"], "Consumes").value = "Base: 0,5"
        book["Materials"].append(["Base", 900, "2 days"])
    problem = read_valid_project(path).problem
    assert (problem.jobs[0].lot_size, problem.materials[0].lead_time) == (100, 2 * 86_400)
    assert problem.products[0].operations[0].consumes == {"Base": 0.5}


@pytest.mark.parametrize(
    ("sheet", "header", "row", "value", "words"),
    [
        ("Orders", "Lot size", 1, "Lot sise", "no column 'Lot size'.*'Lot sise' is meant"),
        ("Routings", "Consumes", 2, "Bar: lots", "'Routings', cell .*is not a list"),
        ("Routings", "Attribute: gauge", 3, 9, "gauge differs"),
        ("Receipts", "Material", 2, "Bars", "'Receipts', cell A2.*Did you mean 'Bar'"),
        ("Staff overtime", "Calendar", 2, "days", "cell B2.*no such crew"),
        ("Attribute rules", "Grid", 2, "color", "no grid 'color'"),
        ("Earliest starts", "Not before", 2, None, "Not before is empty"),
    ],
)
def test_a_faulty_cell_is_named(tmp_path, sheet, header, row, value, words):
    path = shutil.copy(DATA / "formats" / "every-field-3.xlsx", tmp_path / "shop.xlsx")
    with edited(path) as book:
        cell(book[sheet], header, row).value = value
    with pytest.raises(InputError, match=words):
        read_project(path)


@pytest.mark.parametrize("name", REAL_CASES[1::3])
def test_cleared_ends_and_changeovers_are_worked_out_under_every_rule(tmp_path, name):
    problem, result = case(name)
    write_project(path := tmp_path / "plan.xlsx", Project(problem, result))
    has_setters = any(machine.changeover_needs for machine in problem.machines)  # Then it is a choice.
    with edited(path) as book:
        for row in range(2, len(result.operations) + 2):
            for header in ("End",) if has_setters else ("End", "Changeover start"):
                cell(book["Schedule"], header, row).value = None
    read = read_result(path, problem)
    assert not read.broken_rules
    assert {(p.key, p.end) for p in read.operations} == {(p.key, p.end) for p in result.operations}


@pytest.mark.parametrize("name", REAL_CASES[2::6])
def test_progress_and_the_previous_plan_under_every_rule(tmp_path, name):
    problem, result = case(name)
    problem = under_way(problem, result.operations, seed=1, as_planned=False)
    write_project(path := tmp_path / "shop.xlsx", Project(problem))
    assert read_project(path).problem == problem
