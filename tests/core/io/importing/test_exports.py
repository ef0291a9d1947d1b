"""The samples of what ERP systems export, also as other machines would save them."""

import json

import pytest

from core.cli import run_command
from core.io.importing import ImportOptions, import_project
from core.io.importing.overview import loads, overview_of
from core.io.importing.refresh import read_refresh
from core.solvers.settings import Settings
from core.solvers.solve import solve
from tests.support.spreadsheets import MONDAY, SAMPLES, flagged, minutes, read, text_file

EXPORTS = SAMPLES / "exports"
FILES = sorted(path for path in EXPORTS.iterdir() if path.suffix != ".json")


def expected(path):
    return json.loads((EXPORTS / f"{path.stem}.expected.json").read_text("utf-8"))


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_each_gives_its_figures_with_its_flags_alone(path):
    figures = expected(path)
    problem = read(path, **flagged(" ".join(figures["flags"])))
    overview = overview_of(problem)
    counts = (overview.orders, overview.operations, len(problem.machines))
    assert counts == (figures["orders"], figures["operations"], figures["machines"])
    assert overview.hours == pytest.approx(figures["least_work_h"], abs=1e-4)


@pytest.mark.parametrize("path", [*FILES, SAMPLES / "paint-plant.xlsx"], ids=lambda path: path.stem)
def test_the_same_files_again_change_nothing_and_ask_nothing(path):
    project = import_project(
        [path], ImportOptions(start=MONDAY, columns="stages" if "grid" in path.name else None)
    )
    refresh = read_refresh(project.problem, project.recipe, [path])
    assert (refresh.changes, refresh.applied()) == ([], project.problem)


@pytest.mark.parametrize("name", ["matrix-header-rows.xlsx", "outside-step.xlsx", "several-files"])
def test_changeovers_and_waits_show_in_the_optimum(name):
    result = solve(read(EXPORTS / name), Settings(method="exact"))
    finish = max(placed.end for placed in result.schedule) / 3600
    assert (result.status, finish) == (
        "optimal",
        pytest.approx(expected(EXPORTS / name)["makespan_h"], abs=1e-4),
    )


@pytest.mark.parametrize("name", ["erp-shorthand", "finished-work", "other-language", "zero-time-steps"])
@pytest.mark.parametrize(("encoding", "case"), [("utf-16", str.upper), ("cp1252", str.lower)])
def test_other_encodings_and_letter_cases(tmp_path, name, encoding, case):
    text = case((EXPORTS / f"{name}.csv").read_text("utf-8"))
    again = minutes(read(text_file(tmp_path, text.replace(";", "\t"), encoding=encoding)))
    assert str(again).lower() == str(minutes(read(EXPORTS / f"{name}.csv"))).lower()


@pytest.mark.parametrize(("name", "unit"), [("run-time-each.xlsx", "min"), ("finished-work.csv", "h")])
def test_a_converted_file_keeps_the_unit_of_its_times(tmp_path, name, unit):
    assert run_command(["convert", str(EXPORTS / name), str(tmp_path / "shop.json")]) == 0
    assert json.loads((tmp_path / "shop.json").read_text("utf-8"))["time_unit"] == unit


def test_the_overview_spells_out_a_route():
    overview = overview_of(problem := read(EXPORTS / "outside-step.xlsx"))
    assert overview.route == ["Order A510", "10: 3 h on Lathe, then a wait of 48 h", "30: 2 h on Grinder"]
    assert [load[:2] for load in loads(problem)] == [("Grinder", 6.5), ("Lathe", 5.5), ("Mill", 4)]
