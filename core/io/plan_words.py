"""A plan's state and figures in a planner's words, for the window, the terminal and workbooks alike."""

import math
from collections.abc import Mapping
from typing import Literal, NamedTuple

from core.io.time_words import TimeWords
from core.language import format_number, marked, marked_as, tr, tr_as, tr_count, unit_text
from core.model import MixProblem, Problem, Result, ShopProblem
from core.model.time import SECONDS_PER, number_text

MEASURE_NAMES = {
    # Translators: The moment at which the last order of the plan is finished.
    "makespan": marked_as("of the whole plan", "Finish"),
    "weighted_tardiness": marked("Total lateness"),
    "weighted_earliness": marked("Total earliness"),
    "max_tardiness": marked("Worst lateness"),
    "weighted_late_jobs": marked("Late orders"),
    "weighted_late_work": marked("Work done late"),
    "weighted_flow_time": marked("Total lead time"),
    "weighted_time_in_shop": marked("Time in the shop"),
    # Translators: The time from the first to the last finished order of a package.
    "package_spread": marked("Package spread"),
    "changeover_time": marked("Changeovers"),
    "operating_cost": marked("Operating cost"),
    "plan_change": marked("Operations moved"),
    "profit": marked("Profit"),
    # Translators: The customers' satisfaction with a product mix, in points.
    "points": marked("Satisfaction"),
    "labour": marked("Labour"),
    "material": marked("Material"),
    "capital": marked("Capital"),
    "units": marked("Units made"),
    "late_units": marked("Late units"),
    # Translators: How many different products are made.
    "variety": marked("Products made"),
}
_WEIGHTED_NAMES = {
    "weighted_tardiness": marked("Lateness, weighted"),
    "weighted_earliness": marked("Earliness, weighted"),
    "weighted_late_jobs": marked("Late orders, weighted"),
    "weighted_late_work": marked("Work done late, weighted"),
    "weighted_flow_time": marked("Lead time, weighted"),
    "weighted_time_in_shop": marked("Time in the shop, weighted"),
}
# Of the measures that are not times. The name of a bare one says what is counted.
_BARE_UNITS = {
    "weighted_late_jobs": marked_as("unit of a figure", "orders"),
    "plan_change": marked_as("unit of a figure", "operations"),
    "variety": marked_as("unit of a figure", "products"),
    "material": marked_as("unit of a figure", "units of material"),
    **dict.fromkeys(("operating_cost", "profit", "capital"), marked_as("unit of a figure", "in money")),
}
_UNITS = {
    **_BARE_UNITS,
    "points": marked_as("unit of a figure", "points"),
    **dict.fromkeys(("units", "late_units"), marked_as("unit of a figure", "units")),
}

# What is proven about a plan: it is the best, the best for the goal's first level, or near the best.
Proof = Literal["best", "best_for_main_goal", "near", "none"]
_GAP_LABELS: dict[Proof, str] = {
    # Translators: This stands under the heading "This plan".
    "best": marked("proven the best possible"),
    # Translators: This stands under the heading "This plan".
    "best_for_main_goal": marked("the best possible for the main goal"),
    # Translators: This stands under the heading "This plan".
    "near": marked("within {percent} % of the best possible"),
    "none": "",
}
_VALID_PLAN_SENTENCES: dict[Proof, str] = {
    "best": marked("The best possible plan (proven optimal)."),
    "best_for_main_goal": marked("A valid plan, the best possible for the main goal."),
    "near": marked("A valid plan, within {percent} % of the best possible."),
    "none": marked("A valid plan, not proven to be the best."),
}


class Figure(NamedTuple):
    """A measure as a plain number, for a cell or a column of numbers."""

    key: str
    label: str
    value: float
    unit: str


def has_weights(problem: Problem) -> bool:
    return isinstance(problem, ShopProblem) and any(job.weight != 1 for job in problem.jobs)


def measure_name(problem: Problem, measure: str) -> str:
    """Says so where weights make a figure differ from the plain sum."""
    if measure in _WEIGHTED_NAMES and has_weights(problem):
        return tr(_WEIGHTED_NAMES[measure])
    return tr(MEASURE_NAMES[measure]) if measure in MEASURE_NAMES else measure


def measure_text(problem: Problem, measure: str, value: float) -> str:
    """A figure of a result with its unit: "11.5 h", "1,260", or a date for the finish."""
    if measure in _BARE_UNITS:
        return number_text(value)
    if isinstance(problem, MixProblem):
        return f"{number_text(value)} {_unit(measure, 'h')}"
    seconds = value * SECONDS_PER[problem.time_unit]
    if measure == "makespan":
        return TimeWords(problem.time_unit, problem.start).moment_text(seconds)
    return TimeWords(problem.time_unit, problem.start).span_text(seconds)


def is_time(measure: str) -> bool:
    return measure not in _UNITS


def _unit(measure: str, time_unit: str) -> str:
    return unit_text(time_unit) if is_time(measure) else tr(_UNITS[measure])


def number_name(problem: Problem, measure: str) -> str:
    """The finish is a moment. As a plain number, it is the time until then."""
    return tr("Time to finish") if measure == "makespan" else measure_name(problem, measure)


def level_name(problem: Problem, level: Mapping[str, float]) -> str:
    """Such as "Total lateness + 2 × Changeovers"."""
    named = ((weight, number_name(problem, measure)) for measure, weight in level.items())
    return " + ".join(
        name if weight == 1 else f"{format_number(weight, 'g')} × {name}" for weight, name in named
    )


def level_unit(level: Mapping[str, float], time_unit: str) -> str:
    units = {_unit(measure, time_unit) for measure in level}
    return units.pop() if len(units) == 1 else tr_as("unit of a figure", "in mixed units")


def figures(problem: Problem, result: Result) -> list[Figure]:
    return [
        Figure(key, number_name(problem, key), value, _unit(key, result.time_unit))
        for key, value in result.measures.items()
    ]


def proof_of(result: Result) -> tuple[Proof, str]:
    """What is proven about a plan. For "near", also how near in percent, as a text that is rounded up."""
    if result.status == "optimal":
        return "best", ""
    if result.bound is None or not result.objective or result.broken_rules:
        return "none", ""
    distance = abs(result.objective[0] - result.bound)
    if distance <= 1e-9 * abs(result.bound):
        return "best_for_main_goal", ""
    if distance > abs(result.bound) / 2:  # "Within 89 %" tells a planner nothing, and sounds like praise.
        return "none", ""
    percent = 100 * distance / abs(result.bound)
    steps = 10 if percent < 10 else 1
    rounded_up = math.ceil(round(percent * steps, 6)) / steps
    return "near", format_number(max(rounded_up, 0.1), "g")


def gap_text(result: Result) -> str:
    """A label that says how near a plan is proven to be to the best, or nothing where that is not known."""
    proof, percent = proof_of(result)
    return tr(_GAP_LABELS[proof], percent=percent)


def status_text(result: Result) -> str:
    if count := len(result.broken_rules):
        return tr_count("This plan breaks {count} rule.", "This plan breaks {count} rules.", count)
    if result.status == "infeasible":
        return tr("There is no plan that keeps every rule (proven infeasible).")
    if result.status == "unknown":
        return tr("No plan was found.")
    proof, percent = proof_of(result)
    return tr(_VALID_PLAN_SENTENCES[proof], percent=percent)


def goal_lines(problem: Problem, result: Result) -> list[tuple[str, str]]:
    """Each level of the goal with the plan's value."""
    if isinstance(problem, MixProblem):
        goal = tr(
            "{profit_weight} × profit + {satisfaction_weight} × satisfaction",
            profit_weight=format_number(problem.profit_weight, "g"),
            satisfaction_weight=format_number(1 - problem.profit_weight, "g"),
        )
        return [(tr("Goal"), f"{goal}: {number_text(value)}") for value in result.objective]
    lines = []
    for index, (level, value) in enumerate(zip(problem.objective, result.objective, strict=False)):
        text = f"{level_name(problem, level)}: {number_text(value)} {level_unit(level, result.time_unit)}"
        lines.append((tr_as("the next goal", "Then") if index else tr("Goal"), text))
    return lines


def delivery_lines(problem: ShopProblem, result: Result) -> list[tuple[str, str]]:
    """When the work ends, and how many orders are late."""
    completion = completions(result)
    if not completion:
        return []
    words = TimeWords(problem.time_unit, problem.start)
    lines = [(measure_name(problem, "makespan"), words.moment_text(max(completion.values())))]
    dated = [
        (completion[j.id] - j.due, j.id) for j in problem.jobs if j.due is not None and j.id in completion
    ]
    if dated:
        late, total = format_number(sum(delay > 0 for delay, _ in dated)), format_number(len(problem.jobs))
        delay, order = max(dated)
        if delay > 0:
            # Translators: Beside the label "Late orders". For example: 3 of 40; the worst is 'A7', by 5 h
            text = tr(
                "{number} of {total}; the worst is '{order}', by {duration}",
                number=late,
                total=total,
                order=order,
                duration=words.span_text(delay),
            )
        else:
            text = tr("{number} of {total}", number=late, total=total)
        lines.append((tr("Late orders"), text))
    return lines


def completions(result: Result) -> dict[str, int]:
    ends: dict[str, int] = {}
    for placed in result.operations:
        ends[placed.job] = max(placed.end, ends.get(placed.job, placed.end))
    return ends


def headline(problem: Problem, result: Result) -> list[tuple[str, str]]:
    delivery = delivery_lines(problem, result) if isinstance(problem, ShopProblem) else []
    return [*goal_lines(problem, result), *delivery]
