"""Where each mounted tool has been, and whose set-up is not saved because of that."""

from collections.abc import Iterable
from typing import NamedTuple

from core.evaluate.visit import Visit
from core.model import ShopProblem
from core.model.staffing import needs_on


class _Use(NamedTuple):
    at: int
    tool: str
    machine: str
    visit: Visit | None = None  # None for work that has no row in the plan.


def tools_of(problem: ShopProblem, visit: Visit) -> list[str]:
    return [name for name in visit.needs if name in problem.mounted_tools]


def follow_tools(problem: ShopProblem, visits: Iterable[Visit]) -> dict[str, str]:
    """Tells each visit which of its tools come from another machine. Gives the place where each ends up."""
    if not problem.mounted_tools:
        return {}
    uses = _uses_without_rows(problem)
    uses += [_Use(v.placed.start, tool, v.machine.id, v) for v in visits for tool in tools_of(problem, v)]
    places = dict(problem.first_tool_places())
    for use in sorted(uses, key=lambda use: use.at):
        if use.visit is not None and places.get(use.tool, use.machine) != use.machine:
            use.visit.moved_tool = use.tool
        places[use.tool] = use.machine
    return places


def _uses_without_rows(problem: ShopProblem) -> list[_Use]:
    """Runs that were stopped, and those of orders that have left."""
    if problem.progress is None:
        return []
    uses = [_Use(mount.at, mount.resource, mount.machine) for mount in problem.progress.mounts]
    for run in problem.progress.part_runs:
        if run.took_time and (step := problem.step_by_key.get(run.key)):
            needs, _ = needs_on(step.operation, problem.machine_by_id[run.machine], run.with_)
            uses += [_Use(run.start, name, run.machine) for name in needs if name in problem.mounted_tools]
    return uses
