"""What only the window says of goals and measures. Their names and figures are in `core.io.plan_words`."""

from collections.abc import Iterable, Mapping
from itertools import chain

from core.io.plan_words import (
    Proof,
    is_time,
    level_name,
    level_unit,
    measure_name,
    measure_text,
    proof_of,
)
from core.io.time_words import TimeWords
from core.language import format_number, joined, marked, tr, tr_count
from core.model import MixProblem, Problem, Result, ShopProblem
from core.model.goal_names import GOAL_NAMES
from core.model.time import SECONDS_PER

MEASURE_NOTES = {
    "weighted_tardiness": marked(
        "The sum of how late each order finishes, multiplied by the order's weight."
    ),
    "weighted_late_jobs": marked("The orders that finish after their due date, each counted by its weight."),
    "makespan": marked("When the last order is finished."),
    "changeover_time": marked("The time that all machines spend on changeovers."),
    "operating_cost": marked("The cost of all work and changeovers, at each machine's rate."),
    "max_tardiness": marked("The longest time by which any order is late."),
    "weighted_flow_time": marked(
        "The sum of each order's time from its release to its finish, multiplied by the order's weight."
    ),
    "weighted_late_work": marked(
        "The sum of the work done after each order's due date, multiplied by the order's weight."
    ),
    "weighted_earliness": marked(
        "The sum of how early each order finishes, multiplied by the order's weight."
    ),
    "weighted_time_in_shop": marked(
        "The sum of each order's time in the shop, multiplied by the order's weight. "
        "An order is in the shop from its first start until it is both finished and due."
    ),
    "package_spread": marked("The sum of each package's time from its first to its last finished order."),
    "plan_change": marked("The operations whose machine or start differs from the previous plan."),
}
_VALID_PLAN_SENTENCES: dict[Proof, str] = {
    "best": marked("This plan keeps every rule, and is proven the best possible."),
    "best_for_main_goal": marked("This plan keeps every rule, and is the best possible for the main goal."),
    "near": marked("This plan keeps every rule, and is within {percent} % of the best possible."),
    "none": marked("This plan keeps every rule. Planning again may improve it."),
}
LEAST_CHANGE = 0.005  # Less would be shown as 0.


class PlanTimes(TimeWords):
    """How the window writes one plan's times. No view of the plan has a smaller unit than its headline."""

    def __init__(self, problem: Problem, result: Result) -> None:
        self.longest_figure = 0.0  # Of the headline's lengths of time, in seconds.
        if isinstance(problem, MixProblem):
            super().__init__("h", None)
            return
        super().__init__(problem.time_unit, problem.start)
        shown = {"changeover_time", *(measure for level in problem.objective for measure in level)}
        lengths = (result.measures.get(key, 0) for key in shown if is_time(key) and key != "makespan")
        self.longest_figure = max(lengths) * SECONDS_PER[self.unit]

    def unit_for(self, lengths: Iterable[float]) -> str:
        """Without dates, moments are written in the shop's unit, and so the lengths beside them are too."""
        if self.start_date is None:
            return self.unit
        return super().unit_for(chain([self.longest_figure], lengths))

    def span_text(self, seconds: float) -> str:
        return self.panel_text([seconds])(seconds)


def valid_plan_sentence(result: Result) -> str:
    """For a plan that breaks no rule."""
    proof, percent = proof_of(result)
    return tr(_VALID_PLAN_SENTENCES[proof], percent=percent)


def change_text(problem: ShopProblem, before: Result, after: Result) -> str:
    """How the goal's measures differ, in one unit, such as "Total lateness +12.0 h, Changeovers −0.5 h"."""
    measures = dict.fromkeys(measure for level in problem.objective for measure in level)
    changes = {key: after.measures.get(key, 0) - before.measures.get(key, 0) for key in measures}
    times = PlanTimes(problem, before)
    lengths = [change * SECONDS_PER[times.unit] for key, change in changes.items() if is_time(key)]
    return joined(
        f"{measure_name(problem, key)} {signed_text(problem, key, change, times, lengths)}"
        for key, change in changes.items()
        if abs(change) >= LEAST_CHANGE
    )


def signed_text(
    problem: Problem, measure: str, change: float, times: TimeWords, beside: Iterable[float]
) -> str:
    """A length of time is in the unit of those that it stands `beside`, which are given in seconds."""
    if not is_time(measure) or isinstance(problem, MixProblem):
        return f"{'+' if change > 0 else '−'}{measure_text(problem, measure, abs(change))}"
    return times.difference_text(change * SECONDS_PER[problem.time_unit], beside)


def percent_text(share: float, decimals: int = 0) -> str:
    return f"{format_number(100 * share, f'.{decimals}f')} %"


def more_text(count: int) -> str:
    """For the end of a list that was cut short."""
    return tr_count("and {count} more", "and {count} more", count)


def goal_text(problem: Problem) -> str:
    """A label, such as "Least lateness, then: Least changeover time"."""
    if isinstance(problem, MixProblem):
        return tr("Most profit") if problem.profit_weight == 1 else tr("Most profit and satisfaction")
    if not problem.objective:
        return tr("No goal")
    text, *later = map(_level_text, problem.objective)
    for goal in later:
        # Translators: Goals in order of importance, each a label such as "Least lateness".
        text = tr("{first_goal}, then: {next_goal}", first_goal=text, next_goal=goal)
    return text


def measured_text(problem: Problem) -> str:
    """What a study's bare values are."""
    if isinstance(problem, MixProblem) or not problem.objective:
        return tr("The values are those of the goal: {goal}.", goal=goal_text(problem))
    level = problem.objective[0]
    name, unit = level_name(problem, level), level_unit(level, problem.time_unit)
    return tr("The values are: {measure} ({unit}).", measure=name, unit=unit)


def size_text(problem: Problem) -> str:
    """Such as "12 orders, 3 machines"."""
    if isinstance(problem, MixProblem):
        products = tr_count("{count} product", "{count} products", len(problem.products))
        return joined(
            [products, tr_count("{count} production line", "{count} production lines", len(problem.lines))]
        )
    orders = tr_count("{count} order", "{count} orders", len(problem.jobs))
    return joined([orders, tr_count("{count} machine", "{count} machines", len(problem.machines))])


def _level_text(level: Mapping[str, float]) -> str:
    return " + ".join(tr(GOAL_NAMES[measure]) if measure in GOAL_NAMES else measure for measure in level)
