"""Work lists follow the papers' language and read back in any other. The files for programs stay English."""

import csv
import zipfile
from datetime import datetime, time

import openpyxl
import pytest
from msgspec.structs import replace

from core.cells.notation import Notation
from core.daily.progress_changes import short_moment
from core.daily.typed_progress import TITLES, has_headers, pasted_reports, with_cell
from core.io import paper_size
from core.io.export import list_sheets
from core.io.export.list_look import list_look
from core.io.export.list_sheets import write_list_workbook
from core.io.export.options import ExportOptions, ListChoice
from core.io.export.order_list import write_order_list
from core.io.export.shop_view import ShopView
from core.io.files import export_plan
from core.io.monitor import unmonitored
from core.io.progress import work_list_columns
from core.io.progress.rows import read_progress_list
from core.io.progress.states import STATE_WORDS
from core.language import ENGLISH, Language, in_language, tr
from core.language.catalogues import language_codes
from core.model import InputError, Progress, Project
from core.replan.account.reports import FloorReport
from tests.support.cases import job, shop
from tests.support.plans import HOUR, long_weekend, plan
from tests.support.pseudo_language import PSEUDO

NOW = 9 * HOUR
LANGUAGES = [*(Language(code, code, ",", ".") for code in language_codes()[1:]), PSEUDO]
in_each_language = pytest.mark.parametrize("language", LANGUAGES, ids=lambda language: language.code)


@pytest.fixture(autouse=True)
def with_pseudo(pseudo_catalogue, monkeypatch):
    monkeypatch.setattr(
        work_list_columns, "language_codes", lambda: ["en", *(each.code for each in LANGUAGES)]
    )


def saw(**extra):
    problem = shop(
        [job(name, {"Saw": 2}, quantity=40, extra=extra) for name in "ABC"], ["Saw"], start="2027-03-01T06:00"
    )
    result = plan(problem, *((name, "op1", "Saw", 2 * at, 2 * at + 2) for at, name in enumerate("ABC")))
    return replace(problem, progress=Progress(NOW)), result


def written_list(path, language, **extra):
    """Its last two columns are Done and Remaining, and its last three rows are A, B and C."""
    problem, result = saw(**extra)
    with in_language(language):
        lists = ShopView(problem, result, unmonitored).work_lists(ListChoice())
    write_list_workbook(path, lists, "", unmonitored, language)
    return openpyxl.load_workbook(path).active


def fill_in(sheet, done, remaining=()):
    width = sheet.max_column
    for column, cells in ((width - 1, done), (width, remaining)):
        for row, cell in enumerate(cells, sheet.max_row - 2):
            sheet.cell(row, column).value = cell


def read_back(sheet, path):
    if path.suffix == ".csv":
        with path.open("w", newline="", encoding="utf-8-sig") as file:
            csv.writer(file, delimiter=";").writerows(sheet.values)
    else:
        sheet.parent.save(path)
    listed = read_progress_list(path, saw()[0], NOW)
    assert not listed.faults
    return listed.rows


def assert_reads_back(sheet, path):
    fill_in(sheet, ["x"], [None, "12,5"])
    assert [
        (r.order, r.operation, r.machine, r.state, r.remaining, r.start) for r in read_back(sheet, path)
    ] == [
        ("A", "op1", "Saw", "done", None, None),
        ("B", "op1", "Saw", "unticked", 12.5, None),
        ("C", "op1", "Saw", "unticked", None, None),
    ]


@in_each_language
@pytest.mark.parametrize("name", ["lists.xlsx", "lists.csv"])
def test_a_list_reads_back_by_the_commands_and_in_any_window(tmp_path, language, name):
    sheet = written_list(tmp_path / "lists.xlsx", language)
    assert sheet.row_dimensions[2].hidden
    assert "Remaining" not in [cell.value for cell in sheet[3]]
    for window in (ENGLISH, LANGUAGES[0]):
        with in_language(window):
            assert_reads_back(sheet, tmp_path / name)


@in_each_language
def test_a_list_without_its_hidden_row_is_known_by_its_titles(tmp_path, language):
    sheet = written_list(tmp_path / "lists.xlsx", language)
    sheet.delete_rows(2)
    assert_reads_back(sheet, tmp_path / "lists.xlsx")


def test_titles_that_were_corrected_since_do_not_matter_and_no_catalogue_is_read(tmp_path, monkeypatch):
    monkeypatch.setattr(work_list_columns, "language_codes", lambda: pytest.fail("Catalogues were read."))
    sheet = written_list(tmp_path / "lists.xlsx", PSEUDO)
    for cell in sheet[3]:
        cell.value = f"Old {cell.column_letter}"
    assert_reads_back(sheet, tmp_path / "lists.xlsx")
    assert_reads_back(written_list(tmp_path / "lists.xlsx", ENGLISH), tmp_path / "lists.xlsx")
    (own := tmp_path / "own.csv").write_text("Order,Operation,Machine,Status\nA,op1,Saw,done\n")
    assert read_progress_list(own, saw()[0], NOW).rows[0].state == "done"


def test_a_row_above_the_heading_does_not_hide_the_machine(tmp_path):
    sheet = written_list(tmp_path / "lists.xlsx", PSEUDO)
    sheet.insert_rows(1)
    sheet["A1"] = "Early shift"
    assert_reads_back(sheet, tmp_path / "lists.xlsx")


def test_lists_that_share_a_sheet_read_back(tmp_path, monkeypatch):
    monkeypatch.setattr(list_sheets, "MOST_SHEETS", 0)
    assert_reads_back(written_list(tmp_path / "lists.xlsx", PSEUDO), tmp_path / "lists.xlsx")


def test_a_planners_column_with_a_translated_title_is_no_tick(tmp_path):
    done = written_list(tmp_path / "lists.xlsx", PSEUDO)[3][-2].value
    sheet = written_list(tmp_path / "lists.xlsx", PSEUDO, **{done: "x"})
    assert [cell.value for cell in sheet[3]].count(done) == 1
    assert_reads_back(sheet, tmp_path / "lists.xlsx")


@pytest.mark.parametrize(
    ("boxes", "said"),
    [
        (["ja", "sí", "sim"], ["done"] * 3),
        (["是", "完成", "Ｘ"], ["done"] * 3),
        (["listo", "pronto", "erl."], ["done"] * 3),
        (["√", "×", "否"], ["done", "not_done", "not_done"]),
        (["×", "nein", "não"], ["done", "not_done", "not_done"]),
        (["01.03.2027", "14:30 Uhr", "14点30分"], ["done"] * 3),
        (["12,5", "１２", "12 Stk"], [12.5, 12, 12]),
    ],
)
def test_what_operators_write_in_the_box(tmp_path, boxes, said):
    fill_in(sheet := written_list(tmp_path / "lists.xlsx", PSEUDO), boxes)
    assert [row.state or row.made for row in read_back(sheet, tmp_path / "lists.xlsx")] == said


@pytest.mark.parametrize("title", ["Ist-Ende", "Fin real", "Fim real", "实际结束"])
def test_the_floor_may_add_a_column_for_times(tmp_path, title):
    sheet = written_list(tmp_path / "lists.xlsx", PSEUDO)
    column = sheet.max_column + 1
    for row, text in enumerate([title, "14.30", "14h30", "下午2点30分"], 3):
        sheet.cell(row, column).value = text
    assert [row.end for row in read_back(sheet, tmp_path / "lists.xlsx")] == [time(14, 30)] * 3


@in_each_language
def test_the_table_of_progress_reads_what_it_shows(language):
    (problem, result), notation = saw(), Notation("comma", "day-first")
    report = FloorReport(("A", "op1", None), "running")
    with in_language(language):
        for state, word in STATE_WORDS.items():
            typed = with_cell(problem, result.operations, report, "state", tr(word), notation)
            assert typed.state == ("not_started" if state == "stopped" else state)  # It had made nothing.
        shown = short_moment(problem, HOUR)
        assert with_cell(problem, result.operations, report, "start", shown, notation).start == HOUR
        titles = [tr(TITLES[key]) for key in ("order", "operation", "state", "remaining")]
        block = [titles, ["B", "op1", tr(STATE_WORDS["running"]), "12,5"]]
        (pasted,), faults = pasted_reports(problem, result.operations, block, notation)
        assert has_headers(block) and not faults
    assert (pasted.key[0], pasted.state, pasted.remaining) == ("B", "running", 12.5)


def contents(path):
    if path.suffix == ".csv":
        return path.read_bytes()
    with zipfile.ZipFile(path) as book:
        return {name: book.read(name) for name in book.namelist() if not name.startswith("docProps")}


def test_the_files_for_programs_are_the_same_in_any_window(tmp_path):
    problem, result = long_weekend()
    broken = replace(result, operations=result.operations[1:])

    def files(language):
        with in_language(language):
            export_plan(tmp_path / "plan.xlsx", problem, result, options=ExportOptions(is_stale=True))
            export_plan(tmp_path / "broken.xlsx", problem, broken)
            export_plan(tmp_path / "plan.csv", problem, broken)
            view = ShopView(problem, result, unmonitored)
            write_order_list(tmp_path / "orders.xlsx", Project(problem, result), view, "", unmonitored)
        return {path.name: contents(path) for path in tmp_path.iterdir()}

    assert files(PSEUDO) == files(ENGLISH)
    with in_language(PSEUDO), pytest.raises(InputError) as error:
        export_plan(tmp_path / "missing" / "plan.xlsx", problem, result)
    assert not error.value.issues[0].message.isascii()


def test_only_the_lists_in_the_plans_workbook_follow_the_papers(tmp_path):
    export_plan(path := tmp_path / "plan.xlsx", *long_weekend(), options=ExportOptions(list_language=PSEUDO))
    book = openpyxl.load_workbook(path)
    assert "Order" in [cell.value for cell in book["Schedule"][1]]
    assert "Order" not in [cell.value for cell in book["1. Saw"][3]]
    start = book["1. Saw"]["B4"]
    assert (start.value, start.number_format[:7]) == (datetime(2027, 3, 4, 6), "[$-419]")


@pytest.mark.parametrize(
    ("locale", "day"), [("pt_BR", '[$-416]ddd", "d" de "mmm'), ("zh_CN", '[$-804]m"月"d"日"ddd')]
)
def test_excel_is_told_how_the_language_writes_a_day(locale, day):
    with in_language(Language("en", locale)):
        assert list_look([]).day_format == day


@pytest.mark.parametrize(("region", "code"), [("MX", 1), ("US", 1), ("BR", 9), ("CN", 9)])
def test_a_workbook_is_set_up_for_the_regions_paper(tmp_path, monkeypatch, region, code):
    monkeypatch.setattr(paper_size, "_of_process", paper_size.paper_size_in(region))
    assert written_list(tmp_path / "lists.xlsx", ENGLISH).page_setup.paperSize == code
