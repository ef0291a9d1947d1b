"""A plan's state and figures in a planner's words, for summaries on the terminal and in workbooks."""

from typing import NamedTuple

from core.model import MixProblem, Problem, Result, ShopProblem
from core.model.time import duration_text, moment_text, number_text

# The name, and the unit where it is not the problem's time unit.
_SHOP_MEASURES: dict[str, tuple[str, str | None]] = {
    "makespan": ("Time to finish everything", None),
    "weighted_tardiness": ("Lateness, weighted", None),
    "weighted_earliness": ("Earliness, weighted", None),
    "max_tardiness": ("Worst lateness", None),
    "weighted_late_jobs": ("Late orders, weighted", "orders"),
    "weighted_late_work": ("Work after the due date, weighted", None),
    "weighted_flow_time": ("Time in the shop, weighted", None),
    "package_spread": ("Spread of packages", None),
    "changeover_time": ("Changeover time", None),
    "operating_cost": ("Operating cost", "in money"),
    "plan_change": ("Change from the previous plan", "operations"),
}
_MIX_MEASURES: dict[str, tuple[str, str | None]] = {
    "profit": ("Profit", "in money"),
    "points": ("Satisfaction", "points"),
    "labour": ("Labour used", None),
    "material": ("Material used", "units of material"),
    "capital": ("Capital used", "in money"),
    "units": ("Quantity made", "units"),
    "late_units": ("Quantity late", "units"),
    "variety": ("Variety", "products"),
    "makespan": _SHOP_MEASURES["makespan"],
}


class Figure(NamedTuple):
    key: str
    label: str
    value: float
    unit: str


def figures(problem: Problem, result: Result) -> list[Figure]:
    names = _MIX_MEASURES if isinstance(problem, MixProblem) else _SHOP_MEASURES
    named = ((key, value, *names.get(key, (key, ""))) for key, value in result.measures.items())
    return [Figure(key, label, value, unit or result.time_unit) for key, value, label, unit in named]


def status_text(result: Result) -> str:
    if count := len(result.broken_rules):
        return f"This plan breaks {count:,} rule{'s' * (count > 1)}."
    if result.status == "optimal":
        return "The best possible plan (proven optimal)."
    if result.status == "infeasible":
        return "There is no plan that keeps every rule (proven infeasible)."
    if result.status == "unknown":
        return "No plan was found."
    if result.bound and result.objective and (gap := abs(result.objective[0] / result.bound - 1)) < 0.5:
        return f"A valid plan, within {max(0.1, gap * 100 + 0.049):.1f} % of the best possible."
    return "A valid plan, not proven to be the best."


def goal_lines(problem: Problem, result: Result) -> list[tuple[str, str]]:
    """Each level of the goal with the plan's value."""
    if isinstance(problem, MixProblem):
        goal = f"{problem.profit_weight:g} × profit + {1 - problem.profit_weight:g} × satisfaction"
        return [("Goal", f"{goal}: {number_text(value)}") for value in result.objective]
    lines = []
    for index, (level, value) in enumerate(zip(problem.objective, result.objective, strict=False)):
        terms = (f"{weight:g} × " * (weight != 1) + _SHOP_MEASURES[key][0] for key, weight in level.items())
        units = {_SHOP_MEASURES[key][1] or result.time_unit for key in level}
        unit = units.pop() if len(units) == 1 else "in mixed units"
        lines.append(("Then" if index else "Goal", f"{' + '.join(terms)}: {number_text(value)} {unit}"))
    return lines


def delivery_lines(problem: ShopProblem, result: Result) -> list[tuple[str, str]]:
    """When the work ends, and how many orders are late."""
    completion = completions(result)
    if not completion:
        return []
    lines = [("Finish", moment_text(max(completion.values()), problem.time_unit, problem.start))]
    dated = [
        (completion[j.id] - j.due, j.id) for j in problem.jobs if j.due is not None and j.id in completion
    ]
    if dated:
        text = f"{sum(delay > 0 for delay, _ in dated):,} of {len(problem.jobs):,}"
        delay, order = max(dated)
        worst = f"; the worst is '{order}', by {duration_text(delay, problem.time_unit)}"
        lines.append(("Late orders", text + worst * (delay > 0)))
    return lines


def completions(result: Result) -> dict[str, int]:
    ends: dict[str, int] = {}
    for placed in result.operations:
        ends[placed.job] = max(placed.end, ends.get(placed.job, placed.end))
    return ends


def headline(problem: Problem, result: Result) -> list[tuple[str, str]]:
    delivery = delivery_lines(problem, result) if isinstance(problem, ShopProblem) else []
    return [*goal_lines(problem, result), *delivery]
