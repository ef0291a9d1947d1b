"""Loosens the limits that conflict only as far as a plan needs."""

import math
from collections.abc import Callable, Collection

from msgspec import Struct
from msgspec.structs import replace

from core.evaluate import check
from core.evaluate.layout import Layout
from core.model import Result, ShopProblem, ShopSchedule
from core.model.amounts import in_parts
from core.model.time import SECONDS_PER
from core.replan.why_no_plan.feasibility import any_plan
from core.replan.why_no_plan.hard_limits import HardLimit, loads_for, loosened, plenty_of, without
from core.replan.why_no_plan.limit_words import change_text
from core.solvers.bounds.shortfalls import shortfalls
from core.solvers.flatten import flatten
from core.solvers.guarded import solve
from core.solvers.settings import Settings, Stop

DATES = ("deadline", "max_makespan")
AMOUNTS = ("max_wait", "material", "resource", "batch")
MOST_TRIES = 5  # To get by with less of an amount.
TRY_SHARE = 0.2  # Of the time limit, for each.


class Remedy(Struct, frozen=True):
    """`problem` is the original with `changes` made, and `result` a checked plan for it, if one was found."""

    changes: tuple[str, ...]
    problem: ShopProblem
    result: Result


def nearest_plan(
    problem: ShopProblem, lifted: Collection[HardLimit], seconds: float, stop: Stop | None
) -> Remedy:
    """A plan with the `lifted` limits loosened little. Nothing is changed if no plan is found in time."""
    settings = Settings(time_limit=seconds)
    if not lifted:
        return Remedy((), problem, solve(problem, settings, stop=stop))
    if any(limit.kind in DATES for limit in lifted):
        first = solve(_nearness_as_goal(problem, lifted), settings, stop=stop)
    else:
        first = any_plan(without(problem, lifted), seconds, stop)
    if not first.has_plan:
        return Remedy((), problem, Result(status="unknown", time_unit=problem.time_unit))
    loosening = _Loosening(problem, lifted, first.operations)
    for limit in lifted:
        loosening.fit_to_plan(limit)
    for limit in [limit for limit in loosening.leeway if limit.kind in AMOUNTS]:
        loosening.try_less(limit, TRY_SHARE * seconds, stop)
    changed = loosened(problem, loosening.leeway)
    result = solve(changed, replace(settings, start_from=loosening.plan), stop=stop)
    for limit in (limit for limit in loosening.leeway if limit.kind == "material"):
        changed = _delivered_when_needed(changed, limit.subject, result.operations)
    return Remedy(tuple(change_text(problem, changed, limit) for limit in loosening.leeway), changed, result)


class _Loosening:
    """Shrinks each limit's leeway, and always holds a plan that is valid with it."""

    def __init__(self, problem: ShopProblem, lifted: Collection[HardLimit], plan: ShopSchedule) -> None:
        self._problem, self.plan = problem, plan
        self.leeway: dict[HardLimit, int | None] = dict.fromkeys(lifted)

    def fit_to_plan(self, limit: HardLimit) -> None:
        problem, others = self._problem, {each: more for each, more in self.leeway.items() if each != limit}
        if limit.kind in DATES:
            self._keep(limit, _overrun(problem, limit, self.plan))
        elif check(loosened(problem, others), self.plan).is_valid:
            self._keep(limit, 0)
        elif limit.kind in AMOUNTS:
            grain, most = (
                _grain(problem, limit),
                plenty_of(problem, limit.subject) if limit.kind == "resource" else 2**62,
            )

            def is_enough(grains: int) -> bool:
                return check(loosened(problem, others | {limit: grains * grain}), self.plan).is_valid

            enough = 1
            while enough < most and not is_enough(enough):
                enough = min(2 * enough, most)
            self._keep(limit, grain * _least(enough // 2, enough, is_enough, math.inf))

    def try_less(self, limit: HardLimit, seconds: float, stop: Stop | None) -> None:
        """Searches for another plan that needs less leeway on this limit. The smallest is tried first."""
        grain, known = (
            _grain(self._problem, limit),
            shortfalls(self._problem) if limit.kind == "material" else [],
        )
        fewest = max([1, *(-(-each.missing // grain) for each in known if each.material == limit.subject)])

        def has_plan(grains: int) -> bool:
            leeway = self.leeway | {limit: grains * grain}
            if plan := any_plan(loosened(self._problem, leeway), seconds, stop).operations:
                self.leeway, self.plan = leeway, plan
            return bool(plan)

        enough = (self.leeway[limit] or 0) // grain
        if fewest < enough and not has_plan(fewest):
            _least(fewest, enough, has_plan, MOST_TRIES - 1)

    def _keep(self, limit: HardLimit, more: int) -> None:
        if more > 0:
            self.leeway[limit] = more
        else:
            del self.leeway[limit]


def _least(too_few: int, enough: int, is_enough: Callable[[int], bool], tries: float) -> int:
    while enough - too_few > 1 and (tries := tries - 1) >= 0:
        middle = (too_few + enough) // 2
        too_few, enough = (too_few, middle) if is_enough(middle) else (middle, enough)
    return enough


def _overrun(problem: ShopProblem, limit: HardLimit, plan: ShopSchedule) -> int:
    if limit.kind == "deadline":
        date, plan = (
            problem.job_by_id[limit.subject].deadline,
            tuple(p for p in plan if p.job == limit.subject),
        )
    else:
        date = problem.rules.max_makespan
    return max(placed.end for placed in plan) - (date or 0)


def _grain(problem: ShopProblem, limit: HardLimit) -> int:
    """The least leeway that can make a difference."""
    name = limit.subject
    if limit.kind == "batch":
        return math.gcd(in_parts(problem.machine_by_id[name].batch_capacity or 0), *loads_for(problem, name))
    if limit.kind == "material":
        material, steps = problem.material_by_id[name], problem.step_by_key.values()
        used = (
            each.get(name, 0) * s.quantity
            for s in steps
            for each in (s.operation.consumes, s.operation.produces)
        )
        amounts = material.stock, *(receipt.quantity for receipt in material.receipts), *used
        return math.gcd(*map(in_parts, amounts)) or 1
    if limit.kind == "max_wait":
        return max(flatten(problem).tick, 1 if problem.time_unit == "s" else SECONDS_PER["min"])
    return 1


def _nearness_as_goal(problem: ShopProblem, lifted: Collection[HardLimit]) -> ShopProblem:
    """The shop whose goal is to miss the lifted dates by little. Lifted deadlines are its only due dates."""
    freed = without(problem, lifted)
    jobs = (
        replace(job, weight=1, due=old.deadline if HardLimit("deadline", job.id) in lifted else None)
        for job, old in zip(freed.jobs, problem.jobs, strict=True)
    )
    measures = {"deadline": "weighted_tardiness", "max_makespan": "makespan"}
    goal = {measures[limit.kind]: 1.0 for limit in lifted if limit.kind in measures}
    return replace(freed, jobs=tuple(jobs), objective=(goal,))


def _delivered_when_needed(problem: ShopProblem, name: str, plan: ShopSchedule) -> ShopProblem:
    """The material's last receipt, which is the extra one, moves to when the plan first lacks it."""
    material = problem.material_by_id[name]
    *expected, extra = material.receipts

    def with_receipts(*receipts: object) -> ShopProblem:
        changed = replace(material, receipts=receipts)
        return replace(problem, materials=tuple(changed if m is material else m for m in problem.materials))

    lacking = Layout(with_receipts(*expected), plan).stocks.purchases()
    at = next((each.needed_at for each in lacking if each.material == name), extra.at)
    return with_receipts(*expected, replace(extra, at=at))
