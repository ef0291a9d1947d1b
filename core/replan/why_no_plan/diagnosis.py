"""The conflicts of a shop that has no plan, and the nearest plan that loosens them."""

from functools import reduce

from msgspec import Struct

from core.language import tr
from core.model import Result, ShopProblem, find_issues, validate
from core.replan.why_no_plan.conflict import Conflict, find_conflict
from core.replan.why_no_plan.hard_limits import HardLimit, without
from core.replan.why_no_plan.nearest_plan import AMOUNTS, Remedy, nearest_plan
from core.solvers.adjust.queues import with_queue_for_pins
from core.solvers.guarded import solve
from core.solvers.settings import Settings, Stop

MOST_CONFLICTS = 20
MOST_ALTERNATIVES = 3
ALTERNATIVE_SHARE = 0.3  # Of the time limit.


class Diagnosis(Struct, frozen=True):
    """`problem` is the original with `changes` made, and `result` a checked plan for it, if one was found."""

    conflicts: tuple[Conflict, ...]
    changes: tuple[str, ...]
    problem: ShopProblem
    result: Result
    alternatives: tuple[Remedy, ...] = ()  # Each has a plan with one other change instead.


def why_no_plan(problem: ShopProblem, time_limit: float = 10, stop: Stop | None = None) -> Diagnosis:
    """Finds the limits that conflict, and a plan that loosens them.

    The time limit is for each of several solves. With no conflict proven, `conflicts` is empty.
    """
    validate(problem)
    conflicts: list[Conflict] = []
    lifted: list[HardLimit] = []
    while len(conflicts) < MOST_CONFLICTS and (
        conflict := find_conflict(without(problem, lifted), time_limit, stop)
    ):
        conflicts.append(conflict)
        easiest = [limit for limit in conflict.limits if limit.kind == conflict.limits[0].kind]
        lifted += easiest if easiest[0].kind == "deadline" else easiest[:1]
    nearest = nearest_plan(problem, lifted, time_limit, stop)
    others = [
        limit
        for limit in _in_every(conflicts)
        if limit.kind in (*AMOUNTS, "absence", "same_line") and limit not in lifted
    ]
    tried = (
        nearest_plan(problem, [each], ALTERNATIVE_SHARE * time_limit, stop)
        for each in others[:MOST_ALTERNATIVES]
    )
    alternatives = tuple(remedy for remedy in tried if remedy.changes and remedy.result.has_plan)
    if in_order := _queues_for_pins(problem, lifted, time_limit, stop):
        nearest, alternatives = in_order, (*([nearest] if nearest.result.has_plan else []), *alternatives)
    return Diagnosis(tuple(conflicts), nearest.changes, nearest.problem, nearest.result, alternatives)


def _queues_for_pins(
    problem: ShopProblem, lifted: list[HardLimit], time_limit: float, stop: Stop | None
) -> Remedy | None:
    """Replaces conflicting pinned starts by locked queues, since only their sequence may matter."""
    pins = [
        problem.job_by_id[each.subject].pin_on(each.operation, each.lot)
        for each in lifted
        if each.kind == "pin"
    ]
    machines = dict.fromkeys(pin.machine for pin in pins if pin and pin.machine and pin.start is not None)
    if (
        not machines
        or len(pins) < len(lifted)
        or any(problem.machine_by_id[name].sequence for name in machines)
    ):
        return None
    changed = reduce(with_queue_for_pins, machines, problem)
    if (
        find_issues(changed)
        or not (result := solve(changed, Settings(time_limit=time_limit), stop=stop)).has_plan
    ):
        return None
    changes = (
        tr(
            "Keep the sequence of the pinned work on '{machine}', but not its times: lock it as a queue.",
            machine=name,
        )
        for name in machines
    )
    return Remedy(tuple(changes), changed, result)


def _in_every(conflicts: list[Conflict]) -> list[HardLimit]:
    first = conflicts[0].limits if conflicts else ()
    return [limit for limit in first if all(limit in conflict.limits for conflict in conflicts)]
