"""Tries remedies on a plan: by new times for the same order of work, which is quick, or by a search."""

import time
from collections.abc import Set
from typing import NamedTuple

from msgspec.structs import replace

from core.advice.remedies import Remedies, postponed, with_remedies
from core.evaluate import checked_result
from core.model import InputError, Result, ShopProblem, ShopSchedule
from core.model.pieces import is_first_piece, lot_of, part_of
from core.replan.progress import now_of
from core.replan.scenarios import completions_of
from core.solvers.registry import find_method
from core.solvers.settings import Settings, Stop
from core.what_if.budget import Solve
from core.what_if.carrying import Carrier

LATENESS_MEASURES = {"weighted_tardiness", "max_tardiness", "weighted_late_jobs", "weighted_late_work"}
LEAST_SEARCH_SECONDS = 0.1
SEARCH_SECONDS_PER_STEP = 0.0012
MOST_SEARCH_SHARE = 0.1  # Of the time limit, for one search.
LONG_SEARCH = 2  # It counts as this many short ones.
CHEAP_SHARE = 0.02  # Of the time limit.


class OutOfTime(Exception):
    pass


class Trial(NamedTuple):
    """A checked plan under some remedies."""

    remedies: Remedies
    problem: ShopProblem  # With the remedies, and with lateness as its only goal.
    result: Result
    late: dict[str, int]  # The open orders that are late, each with its seconds.
    searches: int = 0  # The short searches that have gone into its plan. The baseline is owed as many.
    has_valid_order: bool = True  # Otherwise its starts are only ranks, and may put a follower first.

    @property
    def plan(self) -> ShopSchedule:
        return self.result.operations

    @property
    def goal(self) -> float:
        return self.result.objective[0]

    @property
    def tardiness(self) -> float:
        """In seconds, weighted."""
        return sum(self.problem.job_by_id[name].weight * seconds for name, seconds in self.late.items())

    def with_plan(self, plan: ShopSchedule, has_valid_order: bool = True) -> "Trial":
        """Only as the start of a trial: the plan gives an order of work, and need not keep the rules."""
        return self._replace(result=replace(self.result, operations=plan), has_valid_order=has_valid_order)


class Bench:
    """Each trial raises `OutOfTime` once `share` of the time limit is used, or the caller has said stop."""

    def __init__(self, problem: ShopProblem, settings: Settings, stop: Stop | None, solve: Solve) -> None:
        self.whole, self.problem, self.share = problem, _for_lateness(problem), 1.0
        self._settings, self._stop, self._solve = settings, stop, solve
        self._began = time.monotonic()
        self._retimings, self._retiming_share = 0, 0.0
        wanted = LEAST_SEARCH_SECONDS + SEARCH_SECONDS_PER_STEP * len(problem.step_by_key)
        self.short_seconds = min(wanted, MOST_SEARCH_SHARE * settings.time_limit)
        self.long_seconds = min(LONG_SEARCH * wanted, MOST_SEARCH_SHARE * settings.time_limit)

    @property
    def used(self) -> float:
        """The share of the time limit."""
        return (time.monotonic() - self._began) / max(self._settings.time_limit, 1e-9)

    @property
    def is_stopped(self) -> bool:
        return self._stop is not None and self._stop.is_set()

    def has_time_for(self, retimings: int) -> bool:
        return self.used + self._share_for(retimings) < self.share

    def has_time_to_search(self) -> bool:
        """For a long search, and half as much again to trim what it finds."""
        return self.used + 1.5 * self.long_seconds / max(self._settings.time_limit, 1e-9) < self.share

    def is_cheap(self, retimings: int) -> bool:
        return self._share_for(retimings) < CHEAP_SHARE

    def _share_for(self, retimings: int) -> float:
        return retimings * self._retiming_share / max(1, self._retimings)

    def as_it_is(self, remedies: Remedies, plan: ShopSchedule, searches: int = 0) -> Trial | None:
        return _checked(remedies, with_remedies(self.problem, remedies), plan, searches)

    def retimed(self, remedies: Remedies, start: Trial, may_be_late: Set[str] | None = None) -> Trial | None:
        """Every operation keeps its machine and its turn, and starts as early as it can."""
        self.require_time()
        problem, used, trial = with_remedies(self.problem, remedies), self.used, None
        for plan in Carrier(problem, _with_lots_of(problem, start.plan)).early_plans(start.has_valid_order):
            if may_be_late is not None and not late_orders(problem, plan).keys() <= may_be_late:
                break  # Most trials end here, and are spared the checker.
            if trial := _checked(remedies, problem, plan, start.searches):
                break
        self._retimings += 1
        self._retiming_share += self.used - used
        return trial

    def searched(self, remedies: Remedies, start: Trial, may_be_late: Set[str]) -> Trial | None:
        problem = with_remedies(self.problem, remedies)
        plan = self.short_search(
            problem, _with_lots_of(problem, start.plan), may_be_late - postponed(remedies)
        )
        return _checked(remedies, problem, plan, start.searches) if plan else None

    def searched_freely(self, start: Trial) -> Trial | None:
        """Longer, and any order may become late. Holding many orders to their dates slows a search."""
        self.require_time()
        result = self._search(start.problem, start.plan, self.long_seconds, _quick_method(start.problem))
        return (
            _checked(start.remedies, start.problem, result.operations, start.searches)
            if result.has_plan
            else None
        )

    def short_search(self, problem: ShopProblem, start: ShopSchedule, may_be_late: Set[str]) -> ShopSchedule:
        """A plan in which every other open order is on time. It is empty if none is found."""
        self.require_time()
        now, ends = now_of(problem), completions_of(start)
        jobs = (
            job
            if job.due is None or job.id in may_be_late or ends.get(job.id, job.due) <= now
            else replace(job, deadline=job.due if job.deadline is None else min(job.due, job.deadline))
            for job in problem.jobs
        )
        question = replace(problem, jobs=tuple(jobs))
        try:
            return self._search(question, start, self.short_seconds, _quick_method(question)).operations
        except InputError:  # Such as a due date that cannot be a deadline.
            return ()

    def first_search(self, start: ShopSchedule, seconds: float) -> Result:
        """As Plan would do it. Loading or compiling the search does not count against the time limit."""
        before = time.monotonic()
        result = self._search(self.problem, start, seconds, "auto" if not start else self._usual_method())
        self._began += max(0, time.monotonic() - before - seconds)
        return result

    def _usual_method(self) -> str:
        is_repeatable = self._settings.iterations is not None and not find_method("search").lacks(
            self.problem
        )
        return "search" if is_repeatable else "auto"

    def _search(self, problem: ShopProblem, start: ShopSchedule, seconds: float, method: str) -> Result:
        whole = self._settings
        limit = seconds if whole.iterations is None else whole.time_limit
        settings = replace(whole, method=method, parameters={}, time_limit=limit, start_from=start or None)
        return self._solve(problem, settings, None, self._stop)

    def require_time(self) -> None:
        if self.is_stopped or self.used >= self.share:
            raise OutOfTime


def _quick_method(problem: ShopProblem) -> str:
    """'auto' would start a process for the exact solver each time, which takes longer than the search."""
    return "auto" if find_method("search").lacks(problem) else "search"


def late_orders(problem: ShopProblem, plan: ShopSchedule) -> dict[str, int]:
    """The open ones, each with the seconds by which it is late."""
    now, ends = now_of(problem), completions_of(plan)
    dated = ((job.id, job.due, ends.get(job.id, now)) for job in problem.jobs if job.due is not None)
    return {name: end - due for name, due, end in dated if end > max(now, due)}


def _for_lateness(problem: ShopProblem) -> ShopProblem:
    """The planner's first goal if that is about lateness alone."""
    first = problem.objective[0]
    goal = first if first.keys() <= LATENESS_MEASURES else {"weighted_tardiness": 1.0}
    steady = tuple(replace(machine, variation=None) for machine in problem.machines)
    return replace(problem, objective=(goal,), machines=steady, variation=0)


def _checked(remedies: Remedies, problem: ShopProblem, plan: ShopSchedule, searches: int) -> Trial | None:
    result, late = checked_result(problem, plan, "advice"), late_orders(problem, plan)
    if result.broken_rules or postponed(remedies) & late.keys():
        return None
    return Trial(remedies, problem, result, late, searches)


def _with_lots_of(problem: ShopProblem, plan: ShopSchedule) -> ShopSchedule:
    """Where an order was split or joined, each new lot or part takes the turn of the operation's first."""
    known = {placed.key: placed for placed in plan if placed.key in problem.step_by_key}
    if len(known) == len(plan) == len(problem.step_by_key):
        return plan
    first = {placed.key[:2]: placed for placed in plan if is_first_piece(placed.lot)}
    for key in problem.step_by_key:
        if key not in known and (model := first.get(key[:2])) and _way_of(model.lot) != _way_of(key[2]):
            # With no machine, it goes where it ends first.
            known[key] = replace(model, lot=key[2], machine=model.machine if is_first_piece(key[2]) else "")
    return tuple(known.values())


def _way_of(piece: int | None) -> tuple[bool, bool]:
    """Whether the operation runs in lots, and whether in parts."""
    return lot_of(piece) is not None, part_of(piece) is not None
