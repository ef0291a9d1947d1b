"""Moving a shop's start or changing its time unit, while its data keeps its meaning."""

from datetime import datetime
from typing import Any

from msgspec.structs import replace

from core.editing.snapshot import Snapshot
from core.evaluate import checked_result
from core.model import ShopProblem, find_issues
from core.model.shop import COUNTING_MEASURES
from core.model.time import SECONDS_PER, TimeUnit, from_datetime
from core.model.time_tags import shifted


def restarted(snapshot: Snapshot, start: datetime | None) -> Snapshot:
    """Moves the shop's start, and keeps every date in the problem and the plan where it was.

    If the old or the new start is None, the numbers of seconds are kept instead. The plan is dropped if the
    new start would make it break a rule, for example because open work would lie before the start.
    """
    (project, planned), old = snapshot, snapshot.shop.start
    if old is None or start is None or old == start:
        return snapshot.with_problem(replace(snapshot.shop, start=start))
    seconds, result = from_datetime(old, start), project.result
    project = replace(
        project,
        problem=_moved(snapshot.shop, start, seconds),
        result=result and shifted(result, seconds),
        published=project.published and shifted(project.published, seconds),
        history=shifted(project.history, seconds),
    )
    if not isinstance(planned, ShopProblem) or not result or not project.result or not result.operations:
        return Snapshot(project, planned)
    planned = _moved(planned, start, seconds)
    moved = (
        None if find_issues(planned) else checked_result(planned, project.result.operations, result.method)
    )
    if moved is None or len(moved.broken_rules) > len(result.broken_rules):
        return Snapshot(replace(project, result=None))
    return Snapshot(replace(project, result=moved), planned)


def in_time_unit(problem: ShopProblem, unit: TimeUnit) -> ShopProblem:
    """Changes the time unit. Times are kept in seconds, so only cost rates and goal weights are converted."""
    if unit == problem.time_unit:
        return problem
    factor = SECONDS_PER[unit] / SECONDS_PER[problem.time_unit]

    def scaled(rate: float) -> float:
        return float(f"{rate * factor:.14g}")

    def priced(item: Any) -> Any:
        return replace(item, cost_rate=scaled(item.cost_rate)) if item.cost_rate else item

    def routed(item: Any) -> Any:
        steps = tuple(replace(step, options=tuple(map(priced, step.options))) for step in item.operations)
        return replace(item, operations=steps)

    def balanced(level: dict[str, float]) -> dict[str, float]:
        timed = level.keys() - {*COUNTING_MEASURES, "operating_cost"}
        return level | {name: scaled(level[name]) for name in timed if len(timed) < len(level)}

    return replace(
        problem,
        time_unit=unit,
        machines=tuple(map(priced, problem.machines)),
        products=tuple(map(routed, problem.products)),
        jobs=tuple(map(routed, problem.jobs)),
        objective=tuple(map(balanced, problem.objective)),
    )


def _moved(problem: ShopProblem, start: datetime, seconds: int) -> ShopProblem:
    """Counts the problem's times from the new start.

    A release of 0 means no release, so it stays 0. If now would lie before the new start, it becomes the
    start.
    """
    moved = shifted(problem, seconds)
    pairs = zip(problem.jobs, moved.jobs, strict=True)
    jobs = tuple(job if old.release else replace(job, release=0) for old, job in pairs)
    progress = moved.progress
    if progress and progress.now < 0:
        facts = (
            replace(f, reported_at=progress.now)
            if f.remaining_quantity is not None and f.reported_at is None
            else f
            for f in progress.facts
        )
        progress = replace(progress, now=0, facts=tuple(facts))
    return replace(moved, start=start, jobs=jobs, progress=progress)
