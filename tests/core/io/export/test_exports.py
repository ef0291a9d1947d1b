import csv
import json
from datetime import datetime, timedelta

import openpyxl
import pytest

from core.io.export.options import ExportOptions
from core.io.files import export_plan, read_project, read_result, write_project
from core.io.monitor import Cancelled
from core.model import InputError, Project
from tests.support.plans import hours, long_weekend, plan, workshop
from tests.support.projects import AWKWARD_NAMES, full_project, mix_project, named_shop
from tests.support.spreadsheets import needs_libreoffice, saved_by_libreoffice
from tests.support.workbooks import cell, edited, records

START = datetime(2027, 3, 1, 6)
SUFFIXES = [".xlsx", ".csv", ".json"]


@pytest.fixture
def exported(tmp_path):
    problem, result = workshop(a={"extra": {"Customer": "Acme"}}, start=START.isoformat())
    export_plan(path := tmp_path / "plan.xlsx", problem, result)
    return path, problem, result


def test_a_workbook_for_the_floor(exported):
    book = openpyxl.load_workbook(exported[0])
    assert book.sheetnames[:7] == [
        "Summary",
        "Schedule",
        "Order status",
        "Gantt",
        "1. Saw 1",
        "2. Saw 2",
        "3. Drill",
    ]
    schedule = book["Schedule"]
    assert schedule.auto_filter.ref or schedule.tables
    first = records(schedule)[0]
    assert (first["Order"], first["End"], first["Customer"]) == ("A", START + timedelta(hours=2), "Acme")
    status = [(row["Order"], row["Status"], row["Lateness (h)"]) for row in records(book["Order status"])]
    assert status == [("A", "on time", 0), ("B", "late", 1), ("C", "on time", 0)]
    drill = book["3. Drill"]
    assert drill.print_title_rows and drill.sheet_properties.pageSetUpPr.fitToPage
    assert [row[3] for row in drill.values if isinstance(row[0], int)] == ["A", "B", "C"]


def test_an_export_prints_without_its_input_sheets_but_a_saved_project_shows_them(exported):
    path, problem, result = exported
    assert openpyxl.load_workbook(path)["Routings"].sheet_state == "hidden"
    write_project(path, Project(problem, result))
    assert openpyxl.load_workbook(path)["Routings"].sheet_state == "visible"


def test_the_gantt_sheet_folds_a_weekend_away_and_has_the_chosen_colours(tmp_path):
    problem, result = long_weekend()
    colours = {placed.key: ("Acme", "#123456") for placed in result.operations}
    export_plan(path := tmp_path / "plan.xlsx", problem, result, options=ExportOptions(colours=colours))
    sheet = openpyxl.load_workbook(path)["Gantt"]
    assert [cell.value for cell in sheet[3] if cell.value] == ["Thu 4 Mar", "Fri 5 Mar", "Mon 8 Mar"]
    bars = [cell for cell in sheet[5] if "WO-" in str(cell.value)]
    assert [(cell.fill.fgColor.rgb, cell.font.color.rgb) for cell in bars] == [("FF123456", "FFFFFFFF")] * 2
    assert sheet.page_setup.fitToWidth == 1


def test_it_reopens_as_problem_and_plan(exported):
    path, problem, result = exported
    project = read_project(path)
    assert (project.problem, hours(project.result)) == (problem, hours(result))


@pytest.mark.parametrize("suffix", SUFFIXES)
@pytest.mark.parametrize("make", [full_project, mix_project])
def test_every_export_reads_back(tmp_path, suffix, make):
    project = make()
    assert not project.result.broken_rules
    export_plan(path := tmp_path / f"plan{suffix}", project.problem, project.result)
    assert read_result(path, project.problem).schedule == project.result.schedule


@pytest.mark.parametrize("suffix", [".xlsx", ".csv"])
def test_a_planners_column_never_passes_for_the_plans(tmp_path, suffix):
    extra = dict.fromkeys(("Lot", "With", "Width", "Lot size", "Start", "Changeover end", "Batch"), 7)
    problem, result = workshop(a={"extra": extra})
    export_plan(path := tmp_path / f"plan{suffix}", problem, result)
    assert set(read_result(path, problem).operations) == set(result.operations)


def test_a_schedule_edited_in_excel_is_checked(exported):
    path, problem, _ = exported
    with edited(path) as book:
        cell(book["Schedule"], "Machine").value = "saw 2"
    assert any("Saw 2" in rule for rule in read_result(path, problem).broken_rules)


def test_work_moved_in_excel_gets_its_end_worked_out(exported):
    path, problem, _ = exported
    with edited(path) as book:
        cell(book["Schedule"], "Start", 7).value = START + timedelta(hours=20)
        cell(book["Schedule"], "End", 7).value = cell(book["Schedule"], "Changeover start", 7).value = None
    result = read_result(path, problem)
    assert (hours(result)["C", "op2"], result.broken_rules, result.objective) == (
        ("Drill", 20, 23),
        (),
        (12,),
    )


@pytest.mark.parametrize("form", ["%d.%m.%Y %H:%M", "%d/%m/%Y %H:%M", "%m/%d/%Y %I:%M %p"])
def test_a_schedule_saved_by_excel_as_csv(tmp_path, form):
    problem, result = workshop(start=START.isoformat())
    times = [[f"{START + timedelta(seconds=t):{form}}" for t in (p.start, p.end)] for p in result.operations]
    rows = [
        ";".join((p.job, p.operation, p.machine.replace(" ", "\xa0"), *own))
        for p, own in zip(result.operations, times, strict=True)
    ]
    (path := tmp_path / "plan.csv").write_text(
        "\n".join(["Order;Operation;Machine;Start;End", *rows]), "cp1252"
    )
    assert hours(read_result(path, problem)) == hours(result)


def awkward_plan():
    problem = named_shop(AWKWARD_NAMES)
    return problem, plan(problem, *((name, name, name, at, at + 1) for at, name in enumerate(AWKWARD_NAMES)))


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_names_survive(tmp_path, suffix):
    problem, result = awkward_plan()
    export_plan(path := tmp_path / f"plan{suffix}", problem, result)
    assert read_result(path, problem).operations == result.operations


def test_names_are_text_on_every_sheet(tmp_path):
    export_plan(path := tmp_path / "plan.xlsx", *awkward_plan())
    book = openpyxl.load_workbook(path)
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert not [cell for cell in cells if cell.data_type == "f" or cell.hyperlink]
    assert {row["Machine"] for row in records(book["Schedule"])} >= set(AWKWARD_NAMES) - {"_x000D_"}
    assert sum(title[0].isdigit() for title in book.sheetnames) == len(AWKWARD_NAMES)


def test_a_csv_file_holds_no_formula(tmp_path):
    export_plan(path := tmp_path / "plan.csv", *awkward_plan())
    orders = [row["Order"] for row in csv.DictReader(path.read_text("utf-8-sig").splitlines())]
    assert orders[:6] == ["'=1+1", "Line 1/2", "<b>x</b>", "007", "7", "Станок №3"]


@needs_libreoffice
def test_a_plan_saved_by_libreoffice(tmp_path):
    problem, result = awkward_plan()
    export_plan(path := tmp_path / "plan.xlsx", problem, result)
    (saved,) = saved_by_libreoffice([path], "xlsx", tmp_path)
    assert read_project(saved).result.operations == result.operations


def test_a_plan_that_breaks_rules_says_so_in_every_export(tmp_path):
    problem, _ = workshop()
    broken = plan(problem, ("A", "op1", "Saw 1", 0, 1))
    for suffix in SUFFIXES:
        export_plan(tmp_path / f"plan{suffix}", problem, broken)
    assert "breaks" in openpyxl.load_workbook(tmp_path / "plan.xlsx")["Summary"]["A2"].value
    assert "breaks" in (tmp_path / "plan.csv").read_text("utf-8")
    assert json.loads((tmp_path / "plan.json").read_bytes())["broken_rules"]


@pytest.mark.parametrize("suffix", [".xlsx", ".csv"])
def test_cancelling_leaves_the_old_file(tmp_path, suffix):
    def cancel_half_way(share):
        if share >= 0.5:
            raise Cancelled

    (path := tmp_path / f"plan{suffix}").write_bytes(b"old")
    with pytest.raises(Cancelled):
        export_plan(path, *workshop(), cancel_half_way)
    assert ([*tmp_path.iterdir()], path.read_bytes()) == ([path], b"old")


def test_an_unknown_extension_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"\.json, \.xlsx or \.csv"):
        export_plan(tmp_path / "plan.pdf", *workshop())
