"""Renaming in a whole project: in its problem, its plans, the plan's problem and its history."""

from collections.abc import Callable, Mapping
from typing import Any

from msgspec.structs import replace

from core.editing.references import (
    RecordChange,
    records_following,
    renamed_or_cleared,
    renamed_or_dropped,
    with_names_changed,
)
from core.editing.snapshot import Snapshot
from core.model import History, Problem, Result

_SPENT_OF = {
    "jobs": ("pin",),
    "machines": ("downtime", "overtime"),
    "resources": ("absence",),
    "materials": ("receipt",),
}


def renamed(snapshot: Snapshot, field: str, names: Mapping[str, str]) -> Snapshot:
    """Renames items of the problem's list `field` throughout the project."""
    if not names:
        return snapshot
    taken = {item.id for item in getattr(snapshot.planned_problem, field, ())}
    in_plan = {old: new for old, new in names.items() if new not in taken}
    project, planned = with_plans_changed(
        snapshot,
        with_names_changed(snapshot.problem, field, names),
        lambda problem: with_names_changed(problem, field, in_plan),
        records_following(field, in_plan),
    )
    result = project.result and _in_mix_plan(project.result, field, in_plan)
    history, terms = _renamed_history(project.history, field, names), project.remedies
    if field == "jobs":
        history = replace(history, told=_renamed_promises(names, history.told))
    if field == "machines":
        terms = replace(terms, no_overtime=tuple(names.get(name, name) for name in terms.no_overtime))
    return Snapshot(replace(project, result=result, history=history, remedies=terms), planned)


def _renamed_promises(names: Mapping[str, str], told: dict[str, int]) -> dict[str, int]:
    """Renames the orders in the promised dates. An order that takes a deleted one's name loses that date."""
    kept = {name: date for name, date in told.items() if name in names or name not in names.values()}
    return {names.get(name, name): date for name, date in kept.items()}


def with_plans_changed(
    snapshot: Snapshot,
    problem: Problem,
    change_planned: Callable[[Any], Problem],
    change: RecordChange = tuple,
) -> Snapshot:
    """Sets the new problem, and makes the same change in the plans.

    `change_planned` is applied to the plan's problem, and `change` to the placements of every plan.
    """
    project, planned = snapshot
    project = replace(
        project,
        problem=problem,
        result=project.result and replace(project.result, operations=change(project.result.operations)),
        published=project.published
        and replace(project.published, operations=change(project.published.operations)),
        history=replace(project.history, planned=change(project.history.planned)),
    )
    return Snapshot(project, planned and change_planned(planned))


def _in_mix_plan(result: Result, field: str, names: Mapping[str, str]) -> Result:
    if field == "products":
        lines = (replace(line, runs=renamed_or_dropped(line.runs, "product", names)) for line in result.lines)
        return replace(result, lines=tuple(lines))
    return (
        replace(result, lines=renamed_or_dropped(result.lines, "line", names)) if field == "lines" else result
    )


def _renamed_history(history: History, field: str, names: Mapping[str, str]) -> History:
    """Renames in the history. Past orders keep their names: an open order of that name is another one."""
    change = tuple if field == "jobs" else records_following(field, names)
    products = names if field == "products" else {}
    orders = (
        replace(
            past,
            job=renamed_or_cleared([past.job], "product", products)[0],
            facts=change(past.facts),
            part_runs=change(past.part_runs),
            planned=change(past.planned),
        )
        for past in history.orders
    )
    spent = (
        replace(each, subject=names.get(each.subject, each.subject))
        if each.kind in _SPENT_OF.get(field, ())
        else each
        for each in history.spent
    )
    return replace(history, orders=tuple(orders), spent=tuple(spent))
