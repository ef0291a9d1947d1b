"""`linewright scenario`."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from core.cli.commands import SUCCESS
from core.cli.output_path import check_output
from core.cli.terminal import say
from core.io.files import read_project, write_project
from core.io.plan_words import figures
from core.model import Project, Scenario
from core.model.time import number_text
from core.replan.scenarios import keep_scenario, open_scenario, remove_scenario

CHANGES = {"keep": keep_scenario, "open": open_scenario, "remove": remove_scenario}


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="a project")
    add = parser.add_mutually_exclusive_group().add_argument
    add("--keep", metavar="NAME", help="keep the present data and plan under this name")
    add("--open", metavar="NAME", help="replace the present data and plan with this scenario's")
    add("--remove", metavar="NAME", help="remove this scenario")
    parser.add_argument(
        "-o", "--output", type=Path, metavar="OUT", help="a .json file (default: change FILE)"
    )


def run(namespace: Namespace) -> int:
    project = read_project(namespace.file)
    for flag, change in CHANGES.items():
        if (name := getattr(namespace, flag)) is not None:
            project, output = change(project, name), namespace.output or namespace.file
            check_output(output, (".json",))
            write_project(output, project)
    say(_side_by_side(project))
    return SUCCESS


def _side_by_side(project: Project) -> str:
    scenarios = (Scenario("Present", project.problem, project.result), *project.scenarios)
    rows = {"": [scenario.name for scenario in scenarios], "Rules broken": ["no plan"] * len(scenarios)}
    for column, scenario in enumerate(scenarios):
        if scenario.result is None or not scenario.result.has_plan:
            continue
        rows["Rules broken"][column] = str(len(scenario.result.broken_rules))
        for figure in figures(scenario.problem, scenario.result):
            cells = rows.setdefault(f"{figure.label} ({figure.unit})", [""] * len(scenarios))
            cells[column] = number_text(figure.value)
    first, rest = max(map(len, rows)), max(len(cell) for cells in rows.values() for cell in cells) + 2
    return "\n".join(
        label.ljust(first) + "".join(c.rjust(rest) for c in cells) for label, cells in rows.items()
    )
