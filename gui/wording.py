"""Measures, goals and figures in a planner's words."""

import math
from collections.abc import Mapping

from core.model import MixProblem, Problem, Result, ShopProblem
from core.model.goal_names import GOAL_NAMES
from core.model.shop import COUNTING_MEASURES
from core.model.time import SECONDS_PER, moment_text, number_text, span_text

MEASURE_NAMES = {
    "makespan": "Finish",
    "weighted_tardiness": "Total lateness",
    "weighted_earliness": "Total earliness",
    "max_tardiness": "Worst lateness",
    "weighted_late_jobs": "Late orders",
    "weighted_late_work": "Work done late",
    "weighted_flow_time": "Total lead time",
    "package_spread": "Package spread",
    "changeover_time": "Changeovers",
    "operating_cost": "Operating cost",
    "plan_change": "Operations moved",
    "profit": "Profit",
    "points": "Satisfaction",
    "labour": "Labour",
    "material": "Material",
    "capital": "Capital",
    "units": "Units made",
    "late_units": "Late units",
    "variety": "Products made",
}
MEASURE_NOTES = {
    "weighted_tardiness": "How long after its due date each order finishes, times its weight, added up.",
    "weighted_late_jobs": "The orders that finish after their due date, each counted by its weight.",
    "makespan": "When the last order is finished.",
    "changeover_time": "The time that all machines spend changing over.",
    "operating_cost": "Each machine's rate for the time that it runs or changes over, added up.",
    "max_tardiness": "How late the latest order is.",
    "weighted_flow_time": "The time from each order's release to its finish, times its weight, added up.",
    "weighted_late_work": "The work done after each order's due date, times its weight, added up.",
    "weighted_earliness": "How long before its due date each order finishes, times its weight, added up.",
    "package_spread": "The time from the first to the last finished order of each package, added up.",
    "plan_change": "The operations whose machine or start differs from the previous plan.",
}
LEAST_CHANGE = 0.005  # Less would be shown as 0.
_UNITLESS = (*COUNTING_MEASURES, "operating_cost", "profit", "material", "capital", "variety")
_MIX_UNITS = {"points": "points", "labour": "h", "units": "units", "late_units": "units", "makespan": "h"}


def has_weights(problem: Problem) -> bool:
    return isinstance(problem, ShopProblem) and any(job.weight != 1 for job in problem.jobs)


def measure_name(problem: Problem, measure: str) -> str:
    """Says so where weights make a figure differ from the plain sum."""
    is_weighted = measure.startswith("weighted_") and has_weights(problem)
    name = MEASURE_NAMES.get(measure, "")
    return f"{name.removeprefix('Total ').capitalize()}, weighted" if is_weighted else name


def measure_text(problem: Problem, measure: str, value: float) -> str:
    """A figure of a result with its unit: "11.5 h", "1,260", or a date for the finish."""
    if measure in _UNITLESS:
        return number_text(value)
    if isinstance(problem, MixProblem):
        return f"{number_text(value)} {_MIX_UNITS[measure]}"
    seconds = value * SECONDS_PER[problem.time_unit]
    if measure == "makespan":
        return moment_text(round(seconds), problem.time_unit, problem.start)
    return span_text(seconds, problem.time_unit)


def change_text(problem: ShopProblem, before: Result, after: Result) -> str:
    """How the goal's measures differ, such as "Total lateness +2 h, Changeovers −30 min"."""
    parts = []
    for measure in dict.fromkeys(measure for level in problem.objective for measure in level):
        change = after.measures.get(measure, 0) - before.measures.get(measure, 0)
        if abs(change) >= LEAST_CHANGE:
            parts.append(f"{measure_name(problem, measure)} {signed_text(problem, measure, change)}")
    return ", ".join(parts)


def signed_text(problem: Problem, measure: str, change: float) -> str:
    if measure == "makespan" and not isinstance(problem, MixProblem):  # A span, where the measure is a date.
        size = span_text(abs(change) * SECONDS_PER[problem.time_unit], problem.time_unit)
    else:
        size = measure_text(problem, measure, abs(change))
    return f"{'+' if change > 0 else '−'}{size}"


def goal_text(problem: Problem) -> str:
    """Such as "Least lateness, then least changeover time"."""
    if isinstance(problem, MixProblem):
        return "Most profit" if problem.profit_weight == 1 else "Most profit and satisfaction"
    return ", then ".join(map(_level_text, problem.objective)).capitalize() or "No goal"


def size_text(problem: Problem) -> str:
    if isinstance(problem, MixProblem):
        return f"{count_text(len(problem.products), 'product')} on {count_text(len(problem.lines), 'line')}"
    return f"{count_text(len(problem.jobs), 'order')} on {count_text(len(problem.machines), 'machine')}"


def gap_text(result: Result) -> str:
    """How near a plan is proven to be to the best, or nothing where that is not known."""
    if result.status == "optimal":
        return "proven the best possible"
    if result.bound is None or not result.objective or result.broken_rules:
        return ""
    distance = abs(result.objective[0] - result.bound)
    if distance <= 1e-9 * abs(result.bound):
        return "the best possible for the main goal"
    if distance >= abs(result.bound):  # So weak a bound tells a planner nothing.
        return ""
    percent = 100 * distance / abs(result.bound)
    steps = 10 if percent < 10 else 1
    rounded_up = math.ceil(round(percent * steps, 6)) / steps
    return f"within {max(rounded_up, 0.1):g} % of the best possible"


def count_text(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def _level_text(level: Mapping[str, float]) -> str:
    return " and ".join(GOAL_NAMES.get(measure, measure) for measure in level)
