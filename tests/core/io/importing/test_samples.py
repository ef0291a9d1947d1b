import csv
import shutil

import pytest
from msgspec.structs import replace

from core.solvers.settings import Settings
from core.solvers.solve import solve
from tests.support.spreadsheets import (
    SAMPLES,
    flagged,
    minutes,
    needs_libreoffice,
    read,
    refusal,
    saved_by_libreoffice,
    text_file,
    workbook,
)

EXPECTED = list(csv.reader((SAMPLES / "expected.csv").read_text("utf-8").splitlines()))[1:]
WORKBOOKS = sorted(SAMPLES.glob("*.xlsx"))


@pytest.mark.parametrize(("name", "flags", "hours"), EXPECTED)
def test_each_sample_gives_its_optimum_with_its_flags_alone(name, flags, hours):
    problem = read(SAMPLES / name, **flagged(flags))
    result = solve(problem, Settings(method="exact", workers=1))
    assert (result.status, problem.time_unit, [*result.objective]) == ("optimal", "h", [float(hours)])


def test_the_german_list_is_the_english_one():
    english, german = read(SAMPLES / "routing-list.csv"), read(SAMPLES / "arbeitsvorrat.csv")
    assert minutes(english) == minutes(german)
    assert [(job.due, job.weight) for job in english.jobs] == [(job.due, job.weight) for job in german.jobs]


@pytest.mark.parametrize("suffix", [".XLSX", ".xlsm", ".xls", ".csv"])
def test_content_says_what_a_file_is(tmp_path, suffix):
    copy = shutil.copy(SAMPLES / "paint-plant.xlsx", tmp_path / f"paint-plant{suffix}")
    assert read(copy) == read(SAMPLES / "paint-plant.xlsx")


@needs_libreoffice
@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])
def test_saving_with_libreoffice_changes_nothing(tmp_path, suffix):
    rows = [
        ["Order", "Machine", "Duration", "Due", "Weight"],
        [(47, "0000"), "M", (1.5, "[h]:mm"), (46450.75, "dd.mm.yyyy hh:mm"), (30, '0 "kg"')],
        ["007", "M", (0.0625, "h:mm"), (46451, "dd.mm.yyyy"), (12, '0 "kg"')],
        ["C", "M", (90, '0 "min"'), (46452, "dd.mm.yyyy hh:mm"), None],
        ["D", "M", (1, "h:mm"), None, None],
    ]
    originals = [
        *WORKBOOKS,
        workbook(tmp_path, {"S": rows}),
        workbook(tmp_path, {"S": rows[:3]}, (), True, "mac.xlsx"),
    ]
    for original, saved in zip(originals, saved_by_libreoffice(originals, suffix, tmp_path), strict=True):
        assert read(saved, columns="stages") == read(original, columns="stages"), original.name


JOB_SHOP = {"J1": [{"M0": 3}, {"M1": 2}], "J2": [{"M1": 4}, {"M0": 1}]}


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("ft02", "# A comment\n2 2\n0 3 1 2\n1 4 0 1\n"),
        ("a.txt", " instance a\n +++++\n Two jobs, 2x2\n 2\t2\r\n 0\t3\t1\t2\r\n\r\n 1\t4\t0\t1\r\n +++++\n"),
        ("a.jsp", "\ufeff2 2\n0 3 1 2 -1 -1\n1 4 0 1 -1 -1"),
        ("a.fjs", "2 2 1\n2 1 0 3 1 1 2\n2 1 1 4\n1 0 1\n"),
    ],
)
def test_job_shop_text(tmp_path, name, text):
    assert minutes(read(text_file(tmp_path, text, name))) == JOB_SHOP


def test_flexible_job_shop_with_machines_from_one(tmp_path):
    problem = read(text_file(tmp_path, "1 2 1.5\n2 2 1 3 2 5 1 2 4\n", "MK.FJS"), start=None)
    assert minutes(problem) == {"J1": [{"M1": 3, "M2": 5}, {"M2": 4}]}
    assert replace(problem, objective=({"makespan": 1},), time_unit="min") == problem


def test_taillard(tmp_path):
    text = "Nb of jobs, Nb of Machines\n2 2 840612802 398197754 7 7\nTimes\n3 2\n4 1\nMachines\n1 2\n2 1\n"
    assert minutes(read(text_file(tmp_path, text, "ta.txt")))["J2"] == [{"M2": 4}, {"M1": 1}]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("2 2\n2 1 1 3 1 2 2\n2 1 1", "ends before"),
        ("1 2\n1 1 7 3", "Machine 7"),
        ("1 9999999\n1 1 1 3", "limit"),
    ],
)
def test_faulty_job_shop_text(tmp_path, text, words):
    assert words in refusal(text_file(tmp_path, text, "a.fjs"))
