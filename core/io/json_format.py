"""Problems, results and projects as JSON values."""

from datetime import datetime
from typing import Any, Literal

from msgspec.structs import replace

from core.io.codec import Decoder, encode
from core.io.stored_plan import proof_fingerprint, without_outdated_proof
from core.language import tr
from core.model import (
    History,
    InputError,
    Issue,
    MixProblem,
    Problem,
    Progress,
    Project,
    Published,
    Result,
    Scenario,
    ShopProblem,
    UnreadCell,
)
from core.model.bilingual import english_of
from core.model.features import format_of
from core.model.issues import suggest
from core.model.remedy_terms import RemedyTerms
from core.model.time import TimeUnit

FORMAT = 3  # The highest that is read. What is written is the lowest that holds the data.
_ENVELOPE = ("format", "kind", "project")
_FORMAT_1_PROJECT_KEYS = ("result", "scenarios", "unread_cells", "proven_for")
_PROJECT_KEYS = (*_FORMAT_1_PROJECT_KEYS, "recipe", "published", "history", "shown_rules", "remedies")
_ALWAYS_IN_RESULT = ("status", "objective", "bound", "time_unit", "seconds", "method", "measures")


def problem_from_json(data: Any) -> Problem:
    """Checks the form only: `validate` says whether the problem can be solved."""
    _require_object(tr("The file"), data)
    _check_format(data)
    plain = Decoder(data)
    body = {key: value for key, value in data.items() if key not in _ENVELOPE}
    if plain.decode(Literal["shop", "mix"], data["kind"], ("kind",)) == "mix":
        return plain.decode(MixProblem, body)
    unit: str = plain.decode(TimeUnit, data.get("time_unit", "h"), ("time_unit",))
    start: datetime | None = plain.decode(datetime | None, data.get("start"), ("start",))
    return Decoder(data, unit, start).decode(ShopProblem, body)


def problem_to_json(problem: Problem) -> dict[str, Any]:
    if isinstance(problem, MixProblem):
        return {"format": 1, "kind": "mix", **encode(MixProblem, problem, "h")}
    return {"format": format_of(problem), "kind": "shop", **encode(ShopProblem, problem, problem.time_unit)}


def result_from_json(data: Any, problem: Problem) -> Result:
    """The figures are the file's own claims: check the schedule before showing it."""
    _require_object(tr("The result"), data)
    is_shop = isinstance(problem, ShopProblem)
    data = {"time_unit": _unit_of(problem), **data}
    unit: str = Decoder(data).decode(TimeUnit, data["time_unit"], ("time_unit",))
    start = problem.start if isinstance(problem, ShopProblem) else None
    result: Result = Decoder(data, unit, start).decode(Result, data)
    if result.lines if is_shop else result.operations:
        raise InputError(
            Issue(tr("The result"), tr("It is for another kind of problem."), tr("Pick the matching file."))
        )
    return result


def result_to_json(result: Result) -> dict[str, Any]:
    result = replace(result, message=english_of(result.message))
    always = {key: getattr(result, key) for key in _ALWAYS_IN_RESULT} | {"objective": list(result.objective)}
    data = always | encode(Result, result, result.time_unit)
    if not result.schedule:
        data["lines" if "profit" in result.measures else "operations"] = []
    return data


def project_from_json(data: Any) -> Project:
    """A project is a problem with one more key, so every problem file is a project too."""
    return with_extras(problem_from_json(data), data.get("project") or {})


def with_extras(problem: Problem, extras: Any) -> Project:
    _require_object("project", extras)
    for key in extras.keys() - _PROJECT_KEYS:
        raise InputError(
            Issue("project", tr("'{key}' is an unknown key.", key=key), suggest(key, _PROJECT_KEYS))
        )
    scenarios = extras.get("scenarios", [])
    if not isinstance(scenarios, list):
        raise InputError(Issue("project.scenarios", tr("It is not a list."), tr("Enter a list in [ ].")))
    timed = Decoder(extras, _unit_of(problem), problem.start if isinstance(problem, ShopProblem) else None)
    return Project(
        problem,
        optional_result(extras, problem),
        tuple(map(_scenario_from_json, scenarios)),
        Decoder(extras).decode(tuple[UnreadCell, ...], extras.get("unread_cells", []), ("unread_cells",)),
        _optional_object("project.recipe", extras.get("recipe")),
        timed.decode(Published | None, extras.get("published"), ("published",)),
        timed.decode(History, extras.get("history") or {}, ("history",)),
        timed.decode(tuple[str, ...], extras.get("shown_rules", []), ("shown_rules",)),
        timed.decode(RemedyTerms, extras.get("remedies") or {}, ("remedies",)),
    )


def project_to_json(project: Project) -> dict[str, Any]:
    extras = extras_to_json(project)
    data = problem_to_json(project.problem) | {"format": project_format(project, extras)}
    return data | ({"project": extras} if extras else {})


def project_format(project: Project, extras: dict[str, Any]) -> int:
    """The lowest format that holds the project, whose `extras_to_json` are given."""
    if "remedies" in extras or project.history.told:
        return 3
    of_extras = 2 if extras.keys() - _FORMAT_1_PROJECT_KEYS else 1
    holders: list[Project | Scenario] = [project, *project.scenarios]
    of_shops = (format_of(each.problem, each.result.operations if each.result else ()) for each in holders)
    return max(of_extras, _history_format(project.history), _format_of_past_work(project), *of_shops)


def _format_of_past_work(project: Project) -> int:
    """Orders and rows that are only remembered may have keys that the shop no longer uses."""
    history, problem = project.history, project.problem
    if not isinstance(problem, ShopProblem) or not (project.published or history.orders or history.planned):
        return 1
    rows = (*history.planned, *(project.published.operations if project.published else ()))
    rows += tuple(row for order in history.orders for row in order.planned)
    facts = tuple(fact for order in history.orders for fact in order.facts)
    jobs = tuple(order.job for order in history.orders)
    return format_of(replace(problem, jobs=jobs, products=(), previous=rows, progress=Progress(0, facts)))


def _history_format(history: History) -> int:
    is_later = (order.part_runs or order.assumed or order.reason != "missing" for order in history.orders)
    return 3 if any(is_later) else 1


def extras_to_json(project: Project) -> dict[str, Any]:
    extras = {
        **plan_to_json(project.problem, project.result),
        "scenarios": [
            {"name": s.name, "problem": problem_to_json(s.problem), **plan_to_json(s.problem, s.result)}
            for s in project.scenarios
        ],
        "unread_cells": encode(tuple[UnreadCell, ...], project.unread_cells, "h"),
        "recipe": project.recipe,
        "published": encode(Published | None, project.published, _unit_of(project.problem)),
        "history": encode(History, project.history, _unit_of(project.problem)),
        "shown_rules": list(project.shown_rules),
        "remedies": encode(RemedyTerms, project.remedies, "h"),
    }
    return {key: value for key, value in extras.items() if value}


def _unit_of(problem: Problem) -> TimeUnit:
    return problem.time_unit if isinstance(problem, ShopProblem) else "h"


def _scenario_from_json(data: Any) -> Scenario:
    _require_object(tr("A scenario"), data)
    problem = problem_from_json(data.get("problem"))
    return Scenario(
        Decoder(data).decode(str, data.get("name"), ("name",)), problem, optional_result(data, problem)
    )


def optional_result(holder: dict[str, Any], problem: Problem) -> Result | None:
    if holder.get("result") is None:
        return None
    proven_for: str | None = Decoder(holder).decode(str | None, holder.get("proven_for"), ("proven_for",))
    return without_outdated_proof(problem, result_from_json(holder["result"], problem), proven_for)


def plan_to_json(problem: Problem, result: Result | None) -> dict[str, Any]:
    return {"result": result and result_to_json(result), "proven_for": proof_fingerprint(problem, result)}


def _require_object(place: str, data: Any) -> None:
    if not isinstance(data, dict):
        raise InputError(
            Issue(
                place,
                tr("It is not a JSON object."),
                tr("It must begin with {opening} and end with {closing}.", opening="{", closing="}"),
            )
        )


def _optional_object(place: str, data: Any) -> dict[str, Any] | None:
    if data is not None:
        _require_object(place, data)
    return data


def _check_format(data: dict[str, Any]) -> None:
    for key, example in (("format", FORMAT), ("kind", '"shop"')):
        if key not in data:
            is_result = "status" in data
            remedy = (
                tr("This looks like a result: pick the problem file.")
                if is_result
                else tr("Add {text}.", text=f'"{key}": {example}')
            )
            raise InputError(Issue(tr("The file"), tr("The key '{key}' is missing.", key=key), remedy))
        check_version(Decoder(data).decode(int, data["format"], ("format",)))


def check_version(version: int) -> None:
    if version > FORMAT:
        message = tr(
            "It is in format {version}, from a newer Linewright; this one reads up to format {highest}.",
            version=version,
            highest=FORMAT,
        )
        raise InputError(Issue(tr("The file"), message, tr("Update Linewright to open it.")))
    if version < 1:
        raise InputError(
            Issue(
                "format",
                tr("There is no format {version}.", version=version),
                tr("Enter {number}.", number=FORMAT),
            )
        )
