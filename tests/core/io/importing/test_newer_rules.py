"""Efficiency, yield, cycles, parts, moulds, lines, tanks, cleaning and forbidden changeovers."""

import pytest

from core.io.importing import ImportOptions, import_project
from core.io.importing.interpret import saved_recipe
from core.io.importing.recipe_file import to_json
from core.io.importing.refresh import read_refresh
from core.io.importing.refreshing.marks import marks_of
from core.model import Job, Operation, Option
from core.model.features import format_of
from tests.core.io.importing.test_confirming import answered
from tests.support.spreadsheets import MONDAY, flagged, read, refusal, tables

ALWAYS = ("working_hours", "always")
ONE = "Order|Machine|Qty|Min/pc|{} / A|M|900|1|{}"
TWO = "Order|Step|Machine|Hours / A|1|M1, M2|1 / A|2|N1, N2|1"
MACHINES = "Machine|{} / M1|{} / M2|{} / N1|{} / N2|{}"
COLOURS = "Order|Product|Machine|Hours / A|Red|M|1 / B|White|M|1"


def first_step(problem):
    return problem.steps["A"][0]


def minutes_of(problem):
    return first_step(problem).operation.options[0].seconds_for(first_step(problem).quantity) / 60


@pytest.mark.parametrize(
    ("header", "cell", "meaning", "minutes"),
    [
        ("Yield", "90 %", "yield", 1000),
        ("Ausbeute", "0.9", "yield", 1000),
        ("Planned scrap %", "10", "scrap", 1000),
        ("Scrap", "0.04", "scrap", 938),
        ("OEE", "75", "efficiency", 1200),
        ("Split into", "3", "parts", 300),
    ],
)
def test_a_rule_in_a_routing_is_asked_about_and_a_command_only_notes_it(
    tmp_path, caplog, header, cell, meaning, minutes
):
    path = tables(tmp_path, {"s": ONE.format(header, cell)})
    assert minutes_of(answered(path, ("meaning", meaning), ALWAYS).problem) == minutes
    assert minutes_of(read(path, **flagged(f'--map "{header}={meaning}"'))) == minutes
    unasked = read(path)
    assert (minutes_of(unasked), format_of(unasked), [*unasked.jobs[0].extra]) == (900, 1, [header])
    assert f'--map "{header}={meaning}"' in caplog.text


@pytest.mark.parametrize(
    ("cell", "meaning", "words"),
    [("0", "yield", "not a usable"), ("120", "yield", "not a usable"), ("100", "scrap", "no good pieces"),
     ("0.5", "scrap", "--shares"), ("2.5", "parts", "not a whole number"),
     ("maybe", "holds_machine", "Until next")],
)  # fmt: skip
def test_nonsense_names_its_cell(tmp_path, cell, meaning, words):
    text = refusal(tables(tmp_path, {"s": ONE.format("X", cell)}), **flagged(f"--map X={meaning}"))
    assert words in text and "cell E" in text


def test_a_cycle_that_is_not_full_takes_as_long(tmp_path):
    path = tables(tmp_path, {"s": "Order|Machine|Qty|Cycle time (min)|Cavities / A|M|17|10|8"})
    problem = answered(path, ("meaning", "cycle_size"), ALWAYS).problem
    assert problem.jobs[0].operations[0].options == (Option("M", per_cycle=600, cycle_size=8),)
    assert minutes_of(problem) == 30


def test_a_machine_s_efficiency_counts_once_beside_its_speed(tmp_path):
    sheets = {"ops": "Order|Machine|Qty / A|M|100", "machines": "Machine|Pcs/h|Efficiency / M|100|80"}
    path = tables(tmp_path, sheets)
    in_the_window = answered(path, ("steps", "yes"), ("meaning", "efficiency"), ALWAYS).problem
    for problem in (in_the_window, read(path, **flagged("--map Efficiency=efficiency"))):
        assert (problem.machines[0].efficiency, minutes_of(problem)) == (0.8, 75)


def test_lines_and_tanks_are_listed_with_the_machines(tmp_path):
    sheet = MACHINES.format("Line|Tank", "East|x", "West|x", "East|", "West|")
    path = tables(tmp_path, {"ops": TWO, "machines": sheet})
    reading = answered(path, ("meaning", "line"), ("meaning", "tank"), ALWAYS)
    tables(tmp_path, {"ops": TWO.replace("A|", "B|")})
    recipe = to_json(saved_recipe(reading, reading.problem))
    problem = read_refresh(reading.problem, recipe, [path / "ops.csv"]).applied()
    assert problem.job_by_id["B"].operations == reading.problem.job_by_id["A"].operations
    assert [machine.line for machine in problem.machines] == ["East", "West", "East", "West"]
    rules = [(own.same_line, own.holds_machine) for own in problem.jobs[0].operations]
    assert rules == [(False, "until_end"), (True, None)]


def test_cleaning_needs_its_time_and_a_limit(tmp_path):
    sheet = MACHINES.format("Cleaning time (min)|Clean after", "45|4", "|", "|", "|")
    path = tables(tmp_path, {"ops": TWO, "machines": sheet})
    answers = ("meaning", "cleaning_time"), ("meaning", "cleaning_after_operations")
    problem = answered(path, *answers, ALWAYS).problem
    cleaning = problem.machines[0].cleaning
    assert (cleaning.time, cleaning.after_operations, problem.changeovers) == (2700, 4, ())
    assert "no cleaning time" in refusal(path, **flagged('--map "Clean after=cleaning_after_operations"'))


@pytest.mark.parametrize(
    ("more", "answer"),
    [({}, ("tools", "mounted")), ({"tools": "Tool|Count / T1|1"}, ("mounted", "yes")),
     ({"tools": "Tool|Count|Mounted / T1|1|yes"}, ("meaning", "mounted"))],
)  # fmt: skip
def test_a_tool_may_be_a_mould_that_is_mounted(tmp_path, more, answer):
    path = tables(tmp_path, {"ops": "Order|Machine|Hours|Tool / A|M|1|T1"} | more)
    assert answered(path, answer, ALWAYS).problem.resource_by_id["T1"].mounted
    assert not any(resource.mounted for resource in read(path).resources)


@pytest.mark.parametrize(
    "sheet",
    [
        "Minutes|Red|White / Red|-|{} / White|20|-",
        "From|To|Minutes / Red|White|{} / White|Red|20 / Red|Red|-",
    ],
)
def test_never_forbids_a_changeover_and_a_dash_is_asked_about(tmp_path, sheet):
    def matrix(problem):
        return problem.changeovers[0].matrix

    for word in ("never", "Verboten"):
        assert matrix(read(tables(tmp_path, {"s": COLOURS, "changeovers": sheet.format(word)}))) == (
            (0, None),
            (1200, 0),
        )
    path = tables(tmp_path, {"s": COLOURS, "changeovers": sheet.format("-")})
    assert matrix(read(path)) == ((0, 0), (1200, 0))
    assert matrix(answered(path, ("dashes", "never"), ALWAYS).problem) == ((0, None), (1200, 0))


@pytest.mark.parametrize("has_steps", [True, False])
def test_an_own_column_in_a_saved_recipe_stays_the_planner_s_own(tmp_path, has_steps):
    path = tables(tmp_path, {"s": ONE.format("Yield", "0.5")})
    project = import_project([path], ImportOptions(start=MONDAY))
    format_2 = {"sheets": [{"name": "s", "headers": ["Order", "Machine", "Qty", "Min/pc", "Yield"]}]}
    tables(tmp_path, {"s": ONE.format("Yield", "0.5") + " / B|M|10|1|0.5"})
    options = ImportOptions(is_attended=True)
    problem = read_refresh(
        project.problem, project.recipe if has_steps else format_2, [path], options
    ).applied()
    assert (problem.jobs[1].extra, format_of(problem)) == ({"Yield": 0.5}, 1)


def test_the_digest_of_a_routing_is_that_of_the_release():
    job = Job("A", (Operation("1", (Option("M", 60),)),))
    assert marks_of(job, None) == {"operations": "2496ad6daa"}
