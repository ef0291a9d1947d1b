"""Solves the remaining problem, and passes on each of its plans as a checked plan for the whole."""

from collections.abc import Callable
from typing import cast

from msgspec.structs import replace

from core.evaluate import checked_result
from core.evaluate.report import tidy
from core.evaluate.settled import Settled
from core.language import marked
from core.model import Problem, Result, ShopProblem, ShopSchedule
from core.model import features as rules
from core.model.bilingual import sentence, sentences
from core.model.features import FORMAT_3_RULES, PROGRESS, features_in, unhandled
from core.model.start_work import starts_when_needed
from core.solvers.remaining.line_order import settle_orders_on_line
from core.solvers.remaining.problem import Remaining
from core.solvers.run import first_broken_rule, is_better
from core.solvers.settings import OnProgress, Settings, Update

Planner = Callable[[Problem, Settings, OnProgress | None], Result]
# Under any other rule, the remaining problem may miss what settled work implies, so proofs are dropped.
HANDLED = FORMAT_3_RULES | {PROGRESS}


def _may_be_stricter(whole: ShopProblem) -> bool:
    """Whether the remaining problem may rule out valid plans.

    It does not know that a stopped follower has emptied a machine. Nor does it know the line of a stand-in
    that becomes a leader through a skipped operation.
    """
    if whole.has_holds and whole.stopped_steps:
        return True
    return {rules.SAME_LINE, rules.SKIPS} <= set(features_in(whole))


def _may_start_sooner(whole: ShopProblem, settled: Settled) -> bool:
    """Whether a frozen order could start sooner on another branch, which the remaining problem ignores."""
    if not starts_when_needed(whole):
        return False
    frozen = {key[0] for key, state in settled.state.items() if state == "frozen"}
    return any(sum(not step.leaders for step in whole.steps[job]) > 1 for job in frozen)


class Relay:
    def __init__(self, whole: ShopProblem, settings: Settings, on_progress: OnProgress | None) -> None:
        self._whole, self._settings, self._on_progress = whole, settings, on_progress
        self._start = cast(ShopSchedule, settings.start_from or whole.previous)
        settled = Settled(whole)
        # Settling the orders on the line rules out some valid plans, so no proof or bound carries over.
        self._is_narrowed = settle_orders_on_line(whole, settled, self._start)
        self._is_narrowed |= bool(unhandled(whole, HANDLED)) or _may_start_sooner(whole, settled)
        self._is_narrowed |= _may_be_stricter(whole)
        self._remaining = Remaining(whole, settled)
        self._best: Result | None = None
        self._offset: float | None = None  # The whole first level, less the remaining one.
        self._rejected: ShopSchedule | None = None  # The last whole plan that broke a rule.

    def result_of(self, plan: Planner) -> Result:
        remaining, settings = self._remaining, self._settings
        if self._is_narrowed and self._start:
            self._keep_if_best(self._start)
        if remaining.is_empty:
            self._keep_if_best(remaining.whole_plan(()))
            last = Result(status="optimal", time_unit=self._whole.time_unit, method=settings.method)
        else:
            start = settings.start_from and remaining.part_of(self._start)
            last = plan(remaining.problem, replace(settings, start_from=start), self._pass_on)
        if self._best is None:
            if last.status == "infeasible" and not self._is_narrowed:
                return last
            fault = "" if self._rejected is None else first_broken_rule(self._whole, self._rejected)
            message = sentences(sentence(marked("No plan that keeps every rule was found.")), fault)
            return Result(status="unknown", time_unit=last.time_unit, method=last.method, message=message)
        best = replace(self._best, seconds=last.seconds, bound=self._bound(last.bound), message=last.message)
        is_proven = last.status == "optimal" and not self._is_narrowed and self._rejected is None
        return replace(best, status="optimal", bound=best.objective[0]) if is_proven else best

    def _pass_on(self, update: Update) -> None:
        result = None
        if update.result is not None:
            result = self._keep_if_best(self._remaining.whole_plan(update.result.operations))
            if result is not None:
                self._offset = result.objective[0] - update.result.objective[0]
                result = replace(result, seconds=update.result.seconds, bound=self._bound(update.bound))
        if self._on_progress is not None:
            self._on_progress(replace(update, result=result, bound=self._bound(update.bound)))

    def _keep_if_best(self, schedule: ShopSchedule) -> Result | None:
        result = checked_result(self._whole, schedule, self._settings.method)
        if result.broken_rules:
            self._rejected = schedule
        elif self._best is None or is_better(result.objective, self._best.objective):
            self._best = result
            return result
        return None

    def _bound(self, bound: float | None) -> float | None:
        if bound is None or self._offset is None or self._is_narrowed:
            return None
        return tidy(bound + self._offset)
