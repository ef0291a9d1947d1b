"""Checks a schedule of any kind of problem."""

from typing import cast

from core.evaluate.layout import Layout
from core.evaluate.measures import shop_measures
from core.evaluate.mix import check_mix
from core.evaluate.report import Report, tidy
from core.evaluate.rules import broken_rules
from core.model import MixProblem, MixSchedule, Problem, Result, Schedule, ShopSchedule


def check(problem: Problem, schedule: Schedule) -> Report:
    """The rules that a schedule breaks, and its figures. The problem must have no issues."""
    if isinstance(problem, MixProblem):
        return check_mix(problem, cast(MixSchedule, schedule))
    layout = Layout(problem, cast(ShopSchedule, schedule))
    measures = shop_measures(layout)
    objective = (
        sum(weight * measures.get(name, 0) for name, weight in lv.items()) for lv in problem.objective
    )
    return Report(tuple(broken_rules(layout)), measures, tuple(map(tidy, objective)))


def checked_result(problem: Problem, schedule: Schedule, method: str = "by hand") -> Result:
    """A schedule with the checker's figures, marked with any rules that it breaks."""
    report = check(problem, schedule)
    is_mix = isinstance(problem, MixProblem)
    return Result(
        status="feasible" if report.is_valid else "unknown",
        objective=report.objective,
        time_unit="h" if isinstance(problem, MixProblem) else problem.time_unit,
        method=method,
        measures=report.measures,
        broken_rules=tuple(map(str, report.violations)),
        operations=() if is_mix else cast(ShopSchedule, schedule),
        lines=cast(MixSchedule, schedule) if is_mix else (),
    )
