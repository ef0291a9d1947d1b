"""One solve in progress: its clock, its best plan and its bound. Safe to share between threads."""

import logging
import math
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import Any, cast

from msgspec.structs import replace

from core.evaluate import checked_result
from core.evaluate.report import tidy
from core.language import marked, tr
from core.model import MixProblem, Problem, Result, Schedule, ShopProblem, ShopSchedule
from core.model.bilingual import bilingual, sentence
from core.solvers.flatten import flatten
from core.solvers.instance import LATENESS, NEVER, Instance
from core.solvers.settings import OnProgress, Settings, Stop, Update, core_count
from core.solvers.solution import Solution, to_schedule, to_solution
from core.solvers.spot_check import with_last_work_sooner

log = logging.getLogger(__name__)

TOLERANCE = 1e-11
AGREEMENT = 1e-9  # Between a solver's figure and the checker's, which add up floats differently.
REFUTED = marked("A checked plan is better than a solver had proven possible, so no proof or bound is given.")
# Translators: 'auto' is the method that the window calls 'Automatic'. Use your name for that.
TRY_AUTO = marked("Try the method 'auto'.")
LEAST_SECONDS_BETWEEN_PLANS = 0.1
CHECKING_SHARE = 0.05


def is_better(objective: tuple[float, ...], than: tuple[float, ...], *, tolerance: float = TOLERANCE) -> bool:
    """Whether `objective` is lower at the first level where the two differ."""
    for one, other in zip(objective, than, strict=True):
        if not math.isclose(one, other, rel_tol=tolerance, abs_tol=tolerance):
            return one < other
    return False


def first_broken_rule(problem: Problem, schedule: Schedule) -> str:
    """The first rule that the schedule breaks, for a result's message. It must break one."""
    return bilingual(lambda: checked_result(problem, schedule).broken_rules[0])


class Stopped(Exception):
    """Leaves a method from deep inside once the run should stop. `solve` takes it as an ordinary end."""


class Run:
    """Methods read their task from here, and hand in plans, bounds and proofs.

    The checker has the last word: once a checked plan beats a bound or a proof, all bounds and proofs of this
    run are dropped.
    """

    def __init__(
        self,
        problem: Problem,
        settings: Settings,
        parameters: Any = None,
        on_progress: OnProgress | None = None,
        stop: Stop | None = None,
        began: float | None = None,
    ) -> None:
        self.problem = problem
        self.settings = settings
        self.parameters = parameters
        self.workers = settings.workers or core_count()
        self.best: Result | None = None
        self.best_solution: Solution | None = None
        self.seeks_slack = False  # See `seek_slack`.
        self._cost_as_run: tuple[float, ...] | None = None  # The best plan's, if a search has estimated it.
        self.bound: float | None = None
        # These two are saved with the result, so they are made by `core.model.bilingual`.
        self.message = ""  # Why there is no plan, where a method knows.
        self.why_unproven = ""  # Goes on a result that has a plan but no proof.
        self.rejected: list[str] = []  # The first broken rule of each plan that the checker turned down.
        self._last_rejected: Schedule = ()
        self._sign = -1 if isinstance(problem, MixProblem) else 1
        self._on_progress = on_progress
        self._stop = stop
        self._lock = threading.RLock()
        self._began = began or time.monotonic()
        self._paused_at: float | None = None
        self._next_plan_at = 0.0
        self._check_seconds = 0.0
        self._is_abandoned = False
        self._proof: str | None = None
        self._is_refuted = False

    @cached_property
    def instance(self) -> Instance:
        return flatten(cast(ShopProblem, self.problem))

    @cached_property
    def start_solution(self) -> Solution | None:
        """The caller's starting plan. It may break rules, or leave operations out."""
        start = self.settings.start_from
        return to_solution(self.instance, cast(ShopSchedule, start)) if start else None

    def seconds(self) -> float:
        return (self._paused_at or time.monotonic()) - self._began

    def seconds_left(self) -> float:
        """The time left for solving, after keeping back what checking the last plan will take."""
        return max(0.0, self.settings.time_limit - self.seconds() - self._check_seconds)

    def should_stop(self) -> bool:
        is_asked = self._stop is not None and self._stop.is_set()
        may_get_safer = self.seeks_slack and self.best is not None and any(self._cost_as_run or [1])
        is_proven = self._proof is not None and not may_get_safer
        return is_asked or self._is_abandoned or is_proven or self.seconds_left() <= 0

    def seek_slack(self) -> None:
        """Where times vary and lateness is a goal, prefer the plan that is least late as run.

        A proof is about the plan's own times, so it no longer ends the run. It is dropped if a safer plan
        is worse as planned.
        """
        instance = self.instance
        has_due_dates = (instance.jobs.due != NEVER).any()
        self.seeks_slack = bool(
            instance.problem.times_vary and has_due_dates and instance.levels[:, LATENESS].any()
        )

    @property
    def best_cost(self) -> tuple[float, ...] | None:
        """What a searcher's cost must beat. None if any valid plan is worth offering."""
        return self._cost_as_run if self.seeks_slack or self.best is None else self.best.objective

    def abandon(self) -> None:
        """Make every thread of this run stop."""
        self._is_abandoned = True

    @contextmanager
    def clock_paused(self, reason: str) -> Iterator[None]:
        """Stop the clock during work that a computer does only once, such as compiling."""
        self.note(reason)
        self._paused_at = time.monotonic()
        try:
            yield
        finally:
            self._began += time.monotonic() - self._paused_at
            self._paused_at = None
            self.note(tr("Improving the plan."))

    def wants_plan(self) -> bool:
        """Whether it is time to offer another plan. Checking is slow, so a search asks before each offer."""
        return time.monotonic() >= self._next_plan_at

    def offer(self, solution: Solution, cost_as_run: tuple[float, ...] | None = None) -> bool:
        """Hand in a shop's plan. True if it passed the checker and is the best so far."""
        return self._consider(solution, None, cost_as_run)

    def offer_schedule(self, schedule: Schedule) -> bool:
        return self._consider(None, schedule)

    def offer_bound(self, bound: float) -> None:
        """A proven bound on the first level, as reported: lower for a shop, upper for a mix."""
        with self._lock:
            if not self._is_refuted and (self.bound is None or self._sign * bound > self._sign * self.bound):
                self.bound = tidy(bound)
                self._compare_with_bound()
                self._report()

    def prove_optimal(self, optimum: tuple[float, ...]) -> None:
        """Accept that no plan beats `optimum`. The best plan is then optimal if it is just as good."""
        with self._lock:
            if self.best is None or self._is_refuted:
                return
            best, least = self._signed(self.best.objective), self._signed(optimum)
            if is_better(best, least, tolerance=AGREEMENT):
                self._refute(f"the optimum {optimum}")
            elif not is_better(least, best, tolerance=AGREEMENT):
                self._accept_proof(self.best)

    def prove_infeasible(self) -> None:
        with self._lock:
            if self.best is None:
                self._proof = "infeasible"
            else:
                self._refute("the proof that there is none")

    def why_rejected(self) -> str:
        """The first rule that the last rejected plan breaks, for `message`."""
        return first_broken_rule(self.problem, self._last_rejected)

    def note(self, text: str) -> None:
        self._report(note=text)

    def generation(self, number: int, best: float, mean: float) -> None:
        self._report(generation=(number, best, mean))

    def result(self) -> Result:
        with self._lock:
            common: dict[str, Any] = {"seconds": round(self.seconds(), 3), "method": self.settings.method}
            if self.best is None:
                unit = self.problem.time_unit if isinstance(self.problem, ShopProblem) else "h"
                if self._proof:
                    message = sentence(marked("No plan keeps every rule."))
                    return Result(status="infeasible", time_unit=unit, message=message, **common)
                message = self.message or sentence(marked("No plan that keeps every rule was found in time."))
                return Result(status="unknown", bound=self.bound, time_unit=unit, message=message, **common)
            if self._proof == "optimal":
                return replace(self.best, status="optimal", bound=self.best.objective[0], **common)
            return replace(self.best, bound=self.bound, message=self.why_unproven, **common)

    def _consider(
        self,
        solution: Solution | None,
        schedule: Schedule | None,
        cost_as_run: tuple[float, ...] | None = None,
    ) -> bool:
        began = time.monotonic()
        self._next_plan_at = math.inf
        if solution is not None:
            schedule = to_schedule(self.instance, solution)
        checked = checked_result(self.problem, schedule or ())
        with self._lock:
            self._check_seconds = time.monotonic() - began
            self._next_plan_at = began + max(
                LEAST_SECONDS_BETWEEN_PLANS, self._check_seconds / CHECKING_SHARE
            )
            if checked.broken_rules:
                log.debug("A plan was turned down: %s", checked.broken_rules[0])
                self.rejected.append(checked.broken_rules[0])
                self._last_rejected = checked.schedule
                return False
            if not self._beats_best(checked, cost_as_run):
                return False
            if solution is None and isinstance(self.problem, ShopProblem):
                solution = to_solution(self.instance, checked.operations)
            if self._proof and (
                self.best is None
                or is_better(
                    self._signed(checked.objective), self._signed(self.best.objective), tolerance=AGREEMENT
                )
            ):
                self._refute("a proof")
            if cost_as_run and self.best and is_better(self.best.objective, checked.objective):
                self._proof = None
            self.best_solution, self.best, self._cost_as_run = solution, checked, cost_as_run
            self._compare_with_bound()
            self._report(result=self.result())
            return True

    def _beats_best(self, checked: Result, cost_as_run: tuple[float, ...] | None) -> bool:
        if self.best is None:
            return True
        if self._cost_as_run is not None:
            return cost_as_run is not None and is_better(cost_as_run, self._cost_as_run)
        new, old = self._signed(checked.objective), self._signed(self.best.objective)
        # How the best plan runs is not known, so the first goal must not get worse.
        return is_better(new, old) if cost_as_run is None else not is_better(old[:1], new[:1])

    def _signed(self, objective: tuple[float, ...]) -> tuple[float, ...]:
        return tuple(self._sign * value for value in objective)

    def _compare_with_bound(self) -> None:
        """Drop a bound that the best plan beats, or take the plan as optimal if it reaches the bound."""
        if self.best is None:
            return
        first, *later = self._signed(self.best.objective)
        if self.bound is not None and is_better((first,), (self._sign * self.bound,), tolerance=AGREEMENT):
            self._refute(f"the bound {self.bound}")
        if self.bound is None and self._sign < 0:
            return
        least = self._sign * (self.bound or 0)  # No measure of a shop is negative.
        if not is_better((least,), (first,)) and not any(later):
            self._accept_proof(self.best)

    def _accept_proof(self, best: Result) -> None:
        """Mark the best plan as optimal, unless a spot check finds a better one."""
        if self._proof is None and best.operations and any(best.objective):
            for schedule in with_last_work_sooner(best.operations, self.instance.tick):
                other = checked_result(self.problem, schedule)
                if not other.broken_rules and is_better(other.objective, best.objective, tolerance=AGREEMENT):
                    self._refute("the plan that was proven best")
                    self.offer_schedule(schedule)
                    return
        self._proof = "optimal"

    def _refute(self, claim: str) -> None:
        log.warning("A checked plan beats %s.", claim)
        self._is_refuted, self._proof, self.bound = True, None, None
        self.why_unproven = sentence(REFUTED)

    def _report(self, **news: Any) -> None:
        if self._on_progress is not None:
            with self._lock:
                self._on_progress(Update(seconds=self.seconds(), bound=self.bound, **news))
