"""Puts a lesson from History into the shop's data."""

from msgspec.structs import replace

from core.model import Job, Operation, Option, Project, ShopProblem
from core.model.time import effort_seconds
from core.risk.learning import Lesson, Pace, Spread


def corrected(project: Project, lesson: Lesson) -> Project:
    """The plan stays, and is out of date."""
    problem = project.problem
    assert isinstance(problem, ShopProblem)
    if isinstance(lesson, Spread):
        return replace(project, problem=_with_variation(problem, lesson))

    def job(old: Job) -> Job:
        return replace(old, operations=_at_pace(old.operations, None, lesson)) if old.operations else old

    products = (
        replace(each, operations=_at_pace(each.operations, each.id, lesson)) for each in problem.products
    )
    # Past orders' own routings are the standard that their times are set against, or the lesson would return.
    past = (replace(order, job=job(order.job)) for order in project.history.orders)
    return replace(
        project,
        problem=replace(problem, products=tuple(products), jobs=tuple(map(job, problem.jobs))),
        history=replace(project.history, orders=tuple(past)),
    )


def _with_variation(problem: ShopProblem, spread: Spread) -> ShopProblem:
    name = spread.subject.machine
    if name is None:
        return replace(problem, variation=spread.variation)
    machines = (
        replace(each, variation=spread.variation) if each.id == name else each for each in problem.machines
    )
    return replace(problem, machines=tuple(machines))


def _at_pace(operations: tuple[Operation, ...], product: str | None, pace: Pace) -> tuple[Operation, ...]:
    def option(old: Option, operation: str) -> Option:
        if not pace.subject.covers(old.machine, product, operation):
            return old
        duration, per_unit, per_cycle = (
            effort_seconds(seconds * pace.factor) for seconds in (old.duration, old.per_unit, old.per_cycle)
        )
        return replace(old, duration=duration, per_unit=per_unit, per_cycle=per_cycle)

    return tuple(
        replace(each, options=tuple(option(old, each.id) for old in each.options)) for each in operations
    )
