"""Named copies of a project's data and plan."""

from msgspec.structs import replace

from core.model import InputError, Issue, Project, Scenario
from core.model.issues import suggest


def keep_scenario(project: Project, name: str) -> Project:
    """The project's present data and plan, under that name."""
    return with_scenario(project, Scenario(name.strip(), project.problem, project.result))


def with_scenario(project: Project, scenario: Scenario) -> Project:
    """It replaces one of the same name."""
    if not scenario.name:
        raise InputError(Issue("Scenario", "It has no name.", "Give it one."))
    by_name = {each.name: each for each in (*project.scenarios, scenario)}
    return replace(project, scenarios=tuple(by_name.values()))


def open_scenario(project: Project, name: str) -> Project:
    """That scenario's data and plan become the present ones."""
    scenario = find_scenario(project, name)
    return replace(project, problem=scenario.problem, result=scenario.result, unread_cells=())


def remove_scenario(project: Project, name: str) -> Project:
    gone = find_scenario(project, name)
    return replace(project, scenarios=tuple(each for each in project.scenarios if each is not gone))


def find_scenario(project: Project, name: str) -> Scenario:
    by_name = {scenario.name: scenario for scenario in project.scenarios}
    if name not in by_name:
        raise InputError(Issue("Scenario", f"There is none named '{name}'.", suggest(name, by_name)))
    return by_name[name]
