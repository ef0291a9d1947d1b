"""Traces the curve of best plans between two measures."""

import dataclasses
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from core.evaluate import checked_result
from core.language import tr
from core.model import MEASURES, InputError, Issue, MixProblem, Problem, Result, validate
from core.model.issues import suggest
from core.solvers.settings import Settings, Stop
from core.studies.effort import Effort, require_count
from core.studies.front import Front, Point
from core.studies.probes import Probe, probes
from core.studies.trials import Pool, Trial

MOST_SOLVES = 500
METHOD = "auto"
_NEED_DUE_DATES = (
    "weighted_tardiness", "weighted_earliness", "max_tardiness", "weighted_late_jobs", "weighted_late_work"
)  # fmt: skip
_USUAL_RIVALS = ("makespan", "changeover_time", "operating_cost", "weighted_tardiness", "weighted_flow_time")


class TradeOffTask(NamedTuple):
    problem: Problem
    measures: tuple[str, str]
    solves: int = 10
    effort: Effort = Effort()


def measures_of(problem: Problem) -> list[str]:
    """Those that can differ between two plans of this problem."""
    if isinstance(problem, MixProblem):
        return ["profit", "points"]
    options = (o for job in problem.jobs for step in problem.operations_of(job) for o in step.options)
    has_data = dict.fromkeys(_NEED_DUE_DATES, any(job.due is not None for job in problem.jobs)) | {
        "package_spread": any(job.package is not None for job in problem.jobs),
        "changeover_time": bool(problem.changeovers),
        "operating_cost": any(m.cost_rate for m in problem.machines) or any(o.cost_rate for o in options),
        "plan_change": bool(problem.previous),
    }
    return [measure for measure in MEASURES if has_data.get(measure, True)]


def usual_measures(problem: Problem) -> tuple[str, str]:
    """The problem's main goal, and its next goal or a likely rival."""
    usable = measures_of(problem)
    goals = [] if isinstance(problem, MixProblem) else [name for each in problem.objective for name in each]
    first, second, *_ = dict.fromkeys(name for name in (*goals, *_USUAL_RIVALS, *usable) if name in usable)
    return first, second


def trade_off(task: TradeOffTask, stop: Stop | None = None) -> Iterator[Front]:
    """The curve so far: before any solve, and after each. Raises `InputError` before the first.

    Each solve has all cores, since where to look depends on the solves before it.
    """
    _check(task)
    front = Front(task.problem, task.measures, task.solves)
    yield front
    next_probes = islice(probes(lambda: front), task.solves)
    with Pool(1, stop) as pool:
        for probe in next_probes:
            start = probe.start.result.schedule if probe.start else None
            settings = Settings(method=METHOD, start_from=start, **task.effort._asdict())
            for _, outcome in pool.run([Trial(probe.problem, settings, keeps_plan=True)]):
                front = _with_result(front, probe, outcome.result)
                yield front
            if pool.is_stopped:
                return
    yield dataclasses.replace(front, total=front.done)  # No gap may have been left to look in.


def _with_result(front: Front, probe: Probe, result: Result) -> Front:
    front = dataclasses.replace(front, done=front.done + 1)
    if not result.has_plan:
        return dataclasses.replace(front, message=result.message)
    checked = checked_result(front.problem, result.schedule, METHOD)
    if checked.broken_rules:
        return dataclasses.replace(front, message=checked.broken_rules[0])
    first, second = (checked.measures[measure] for measure in front.measures)
    point = Point((first, second), checked, probe.can_prove and result.status == "optimal")
    return dataclasses.replace(front, points=front.points_with(point))


def _check(task: TradeOffTask) -> None:
    task.effort.check()
    require_count("solves", task.solves, 2, MOST_SOLVES)
    validate(task.problem)
    usable = measures_of(task.problem)
    choice = f"Choose from: {', '.join(usable)}."
    for measure in task.measures:
        if measure in MEASURES and measure not in usable:
            raise InputError(Issue("Trade-off", f"This problem has no data for '{measure}'.", choice))
        if measure not in usable:
            raise InputError(
                Issue("Trade-off", f"'{measure}' is no measure.", suggest(measure, usable, choice))
            )
    if len(set(task.measures)) < 2:
        raise InputError(
            Issue(tr("Trade-off"), tr("Both measures are the same."), tr("Choose two different ones."))
        )
