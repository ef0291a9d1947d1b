"""Named copies of a project's data and plan."""

import math
from collections.abc import Callable
from typing import NamedTuple, TypeVar

from msgspec.structs import replace

from core.language import first_few, marked, tr, tr_as
from core.model import (
    Calendar,
    InputError,
    Issue,
    Job,
    Machine,
    Material,
    Package,
    Problem,
    Product,
    Project,
    Resource,
    Scenario,
    ShopProblem,
    ShopSchedule,
)
from core.model.issues import suggest
from core.model.sequences import without_stale_entries
from core.model.time import from_datetime, moment_text
from core.model.time_tags import shifted
from core.replan.moves import shift_text
from core.replan.progress import now_of
from core.replan.publishing import from_published

T = TypeVar("T", bound=Calendar | Machine | Material | Package | Product | Resource)

MOST_NAMES = 4


class Difference(NamedTuple):
    """An order's completions in two plans. None where a plan does not have it."""

    order: str
    due: int | None
    first: int | None
    second: int | None

    @property
    def later_by(self) -> int | None:
        return None if self.first is None or self.second is None else self.second - self.first

    def text(self, length: Callable[[float], str]) -> str:
        """How the order fares in the second plan, compared with the first."""
        if self.first is None:
            return tr_as("an order that only this plan has", "Added")
        if self.second is None:
            return tr_as("an order that only the other plan has", "Left out")
        duration = length(abs(self.second - self.first))
        if self.due is None or (self.first > self.due) == (self.second > self.due):
            return shift_text(self.second - self.first, duration)
        if self.second > self.due:
            # Translators: the order finishes that much later, and therefore misses its due date.
            return tr("{duration} later, so late", duration=duration)
        # Translators: the order finishes that much earlier, and therefore meets its due date.
        return tr("{duration} earlier, so on time", duration=duration)


def keep_scenario(project: Project, name: str) -> Project:
    """Keeps the project's present data and plan as a scenario of that name."""
    return with_scenario(project, Scenario(name.strip(), project.problem, project.result))


def with_scenario(project: Project, scenario: Scenario) -> Project:
    """Adds the scenario, in the place of any that has the same name."""
    if not scenario.name:
        raise InputError(Issue(tr("Scenario"), tr("It has no name."), tr("Enter a name.")))
    by_name = {each.name: each for each in (*project.scenarios, scenario)}
    return replace(project, scenarios=tuple(by_name.values()))


def open_scenario(project: Project, name: str) -> Project:
    """That scenario's data and plan become the present ones."""
    scenario = find_scenario(project, name)
    return replace(project, problem=scenario.problem, result=scenario.result, unread_cells=())


def rolled_back_by(project: Project, name: str) -> list[str]:
    """What opening that scenario would undo of the present orders and progress, in a planner's words."""
    present, old = project.problem, _on_same_clock(find_scenario(project, name), project.problem).problem
    if not isinstance(present, ShopProblem) or not isinstance(old, ShopProblem):
        return []
    lines, old_facts = [], old.fact_by_key
    if now_of(old) < now_of(present):
        then, now = (moment_text(now_of(each), present.time_unit, present.start) for each in (old, present))
        lines.append(
            tr(
                "The time 'now' would go back from {moment} to {earlier_moment}.",
                moment=now,
                earlier_moment=then,
            )
        )
    retired = {order.job.id for order in project.history.orders} - present.job_by_id.keys()
    forgotten = [key[0] for key, fact in present.fact_by_key.items() if old_facts.get(key) != fact]
    changed = [job.id for job in present.jobs if _differs(job, old.job_by_id.get(job.id))]
    lost = [job.id for job in present.jobs if job.id not in old.job_by_id]
    reopened = [job.id for job in old.jobs if job.id in retired]
    for sentence, names in (
        (marked("Progress would be forgotten on {orders}."), forgotten),
        (marked("Orders that would be lost: {orders}."), lost),
        (marked("Orders whose changes would be undone: {orders}."), changed),
        (marked("Orders that would come back from the history: {orders}."), reopened),
    ):
        if names:
            lines.append(tr(sentence, orders=first_few(list(dict.fromkeys(names)), MOST_NAMES)))
    return lines


def _differs(job: Job, old: Job | None) -> bool:
    return old is not None and replace(job, pins={}, lot_pins=()) != replace(old, pins={}, lot_pins=())


def open_scenario_today(project: Project, name: str) -> Project:
    """Opens the scenario's shop, goals and extra orders, but keeps today's orders, stock and progress.

    The result needs a new plan.
    """
    scenario, present = _on_same_clock(find_scenario(project, name), project.problem), project.problem
    old = scenario.problem
    if not isinstance(present, ShopProblem) or not isinstance(old, ShopProblem):
        return open_scenario(project, name)
    known = {*present.job_by_id, *(order.job.id for order in project.history.orders)}
    extra = [job for job in old.jobs if job.id not in known]
    there = {job.id for job in (*present.jobs, *extra)}
    machines = tuple(
        replace(each, initial_family=now.initial_family, initial_attributes=now.initial_attributes)
        if (now := present.machine_by_id.get(each.id))
        else each
        for each in old.machines
    )
    problem = replace(
        old,
        jobs=(
            *present.jobs,
            *(replace(job, after=tuple(a for a in job.after if a in there)) for job in extra),
        ),
        machines=_joined(machines, present.machines),
        calendars=_joined(old.calendars, present.calendars),
        resources=_joined(old.resources, present.resources),
        products=_joined(old.products, present.products),
        packages=_joined(present.packages, old.packages),
        materials=_joined(present.materials, old.materials),
        progress=present.progress,
        previous=(),
    )
    plan = project.result.operations if project.result else ()
    return replace(
        project,
        problem=from_published(without_stale_entries(problem), plan, project.published),
        unread_cells=(),
    )


def _joined(first: tuple[T, ...], others: tuple[T, ...]) -> tuple[T, ...]:
    names = {each.id for each in first}
    return (*first, *(each for each in others if each.id not in names))


def differing_orders(one: Scenario, other: Scenario) -> list[Difference]:
    """Open orders that finish at different times, or are in one plan only. The largest come first."""
    other = _on_same_clock(other, one.problem)
    if not isinstance(one.problem, ShopProblem) or not isinstance(other.problem, ShopProblem):
        return []
    now = max(now_of(one.problem), now_of(other.problem))
    first, second = (completions_of(each.result.operations if each.result else ()) for each in (one, other))
    jobs = other.problem.job_by_id | one.problem.job_by_id
    found = [
        Difference(name, job.due, first.get(name), second.get(name))
        for name, job in jobs.items()
        if first.get(name) != second.get(name) and max(first.get(name, 0), second.get(name, 0)) > now
    ]
    return sorted(found, key=lambda each: -math.inf if each.later_by is None else -abs(each.later_by))


def completions_of(plan: ShopSchedule) -> dict[str, int]:
    completions: dict[str, int] = {}
    for placed in plan:
        completions[placed.job] = max(placed.end, completions.get(placed.job, placed.end))
    return completions


def _on_same_clock(scenario: Scenario, like: Problem) -> Scenario:
    """The scenario with its times counted from the start of `like`, which may have moved since."""
    problem, start = scenario.problem, like.start if isinstance(like, ShopProblem) else None
    if not isinstance(problem, ShopProblem) or problem.start is None or start in (None, problem.start):
        return scenario
    assert start is not None
    seconds = from_datetime(problem.start, start)
    result = scenario.result and shifted(scenario.result, seconds)
    return Scenario(scenario.name, replace(shifted(problem, seconds), start=start), result)


def remove_scenario(project: Project, name: str) -> Project:
    gone = find_scenario(project, name)
    return replace(project, scenarios=tuple(each for each in project.scenarios if each is not gone))


def find_scenario(project: Project, name: str) -> Scenario:
    by_name = {scenario.name: scenario for scenario in project.scenarios}
    if name not in by_name:
        # Translators: there is no scenario of that name.
        raise InputError(
            Issue(tr("Scenario"), tr("There is none named '{name}'.", name=name), suggest(name, by_name))
        )
    return by_name[name]
