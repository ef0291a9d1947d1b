"""Files as plants keep them, each put right with the window's own steps and questions."""

import pytest

from core.io.files import read_valid_project
from tests.gui.driving import click
from tests.gui.importing.driving import (
    add_step,
    answer,
    begin_step,
    finish_step,
    holds,
    open_questions,
    read_again,
    steps_shown,
    turn_to,
    work_all_hours,
)
from tests.support.spreadsheets import SAMPLES, minutes

PLANTS = SAMPLES / "plants"
OTHER = {"The new column holds": "Something else"}
WHOLE_TIME = "The time for the whole quantity, in hours"


def remove_proposed_steps(dialog):
    while len(steps_shown(dialog)) > 1:
        read_again(dialog, lambda: click(dialog.bench.steps.remove_button))


def block_per_machine(dialog):
    remove_proposed_steps(dialog)
    add_step(dialog, "Put the titles of blocks into a column", {"Name": "Machine"})


def cavities(dialog):
    formula = "[Qty] * [Cycle time (s)] / [Cavities] / 3600"
    add_step(dialog, "Calculate a column", {"Formula": formula, "The new column holds": WHOLE_TIME})


def demand_under_month_names(dialog):
    turn_to(dialog, "Demand")
    remove_proposed_steps(dialog)
    months = ("March 2027", "April 2027", "May 2027")
    names = {"Name of the column for their headers": "Month", "Name of the column for their values": "Qty"}
    add_step(dialog, "Turn columns into rows", {"Columns": months} | names)
    add_step(dialog, "Calculate a column", {"Formula": '[Product] & " " & [Month]', "Name": "Order"} | OTHER)
    add_step(dialog, "Calculate a column", {"Formula": "EOMONTH([Month])", "Name": "Due date"} | OTHER)


def empty_machine_means_any(dialog):
    fields = {"Only fill": True, "Column": "Machine (if fixed)", "Value": "Mixer A, Mixer B"}
    add_step(dialog, "Type one value for all rows", fields)


def finished_unknown_header(dialog):
    add_step(dialog, "Filter the rows", {"Column": "Sit. O.F./Serv.", "Values": ["Finalizada"]})


def machine_choices_across(dialog):
    remove_proposed_steps(dialog)
    turn_to(dialog, "Allowed machines")
    remove_proposed_steps(dialog)
    fields = {
        "Columns": ["Machine 1", "Machine 2", "Machine 3"],
        "Name of the column for their values": "Machine",
    }
    add_step(dialog, "Turn columns into rows", fields)
    turn_to(dialog, "Routings")
    fields = {
        "Look in": "Allowed machines",
        "Columns to fetch": ["Machine"],
        "If several": "Make a row",
    }
    add_step(dialog, "Look up in another table", fields)


def machines_by_size_limits(dialog):
    remove_proposed_steps(dialog)
    limits = {"Value 1": "Width (mm)", "Lower limit 1": "Min width (mm)", "Upper limit 1": "Max width (mm)"}
    add_step(dialog, "Number the rows", {"Name": "Operation", "Start again": ["Order"]})
    add_step(
        dialog, "Look up in another table", {"Look in": "Machines", **limits, "If several": "Make a row"}
    )


def outside_as_work_centre(dialog):
    answer(dialog, "outside", "Yes")
    answer(dialog, "suppliers", "As an operation")


def plural_in_unit(dialog):
    pass


def rate_per_person(dialog):
    begin_step(
        dialog,
        "Calculate a column",
        {"Formula": "[Qty] / ([Units per hour (per person)] * [People on line])"} | OTHER,
    )
    finish_step(dialog)
    holds(dialog, "Result", "Duration")
    answer(dialog, "unit", "hours")


def repeated_for_raw_material(dialog):
    add_step(dialog, "Remove repeated rows", {"Rows repeat": ["Job", "Seq"]})


def step_column_is_a_kind(dialog):
    holds(dialog, "Route position", "Operation")


def total_beside_base_quantity(dialog):
    add_step(dialog, "Remove columns", {"Columns": ["Base quantity"]})
    answer(dialog, "basis", "For a whole order")


SOLUTIONS = (
    block_per_machine, cavities, demand_under_month_names, empty_machine_means_any, finished_unknown_header,
    machine_choices_across, machines_by_size_limits, outside_as_work_centre, plural_in_unit, rate_per_person,
    repeated_for_raw_material, step_column_is_a_kind, total_beside_base_quantity,
)  # fmt: skip


def routes(problem):
    """Whatever the orders are called."""
    rounded = (
        [sorted((m, round(t, 3)) for m, t in step.items()) for step in own]
        for own in minutes(problem).values()
    )
    return sorted(rounded), {machine.id for machine in problem.machines if machine.unlimited}


@pytest.mark.parametrize("solve", SOLUTIONS, ids=lambda solve: solve.__name__)
def test_a_plants_file_is_put_right_in_the_window(opened, solve):
    name = solve.__name__.replace("_", "-")
    dialog = opened(next(path for path in PLANTS.glob(f"{name}.*") if path.suffix != ".json"))
    solve(dialog)
    work_all_hours(dialog)
    assert (open_questions(dialog), dialog.attempt.reading.findings.issues) == ([], [])
    click(dialog.import_button)
    assert dialog.result() == dialog.DialogCode.Accepted
    assert routes(dialog.attempt.problem) == routes(
        read_valid_project(PLANTS / f"{name}.problem.json").problem
    )


def test_the_moulders_files_keep_their_tools_setters_and_printer(opened):
    dialog = opened(*sorted((SAMPLES / "moulding").iterdir()))
    assert len(open_questions(dialog)) == 3
    read_again(dialog, lambda: click(dialog.bench.guesses_button))
    answer(dialog, "tools", "One of each: moulds")
    problem = dialog.attempt.problem
    assert problem.resource_by_id["M01"].mounted and not problem.resource_by_id["Setters"].mounted
    assert problem.machine_by_id["PrintCo"].unlimited
    assert {"M01", "Setters", "Operators"} <= {resource.id for resource in problem.resources}
    assert problem.machine_by_id["Press 1"].changeover_needs == {"Setters": 1}
    assert len(problem.jobs) == 110
    moulding = problem.operations_of(problem.job_by_id["WO-7001"])[0]
    assert moulding.needs == {"Operators": 0.5, "M08": 1}
    assert [(option.setup, option.per_unit) for option in moulding.options] == [(3600, 10)] * 2
