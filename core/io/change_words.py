"""The difference that a change makes, in a planner's words."""

import math

from core.io.plan_words import is_time, number_name
from core.io.time_words import TimeWords
from core.language import format_number, tr
from core.model.time import SECONDS_PER, number_text
from core.replan.progress import now_of
from core.replan.scenarios import completions_of
from core.what_if.comparing import Comparison, Side
from core.what_if.direction import goals_of


def change_sentences(comparison: Comparison) -> list[str]:
    """Nothing where a side has no plan. Of the goals, only the first that differs counts."""
    old, new = comparison.reference, comparison.changed
    if old is None:
        return []
    before, after = late_orders(old), late_orders(new)
    sentences = _goal_sentences(old, new)
    # Lateness that is gathered on fewer orders is no gain from a breakdown.
    if after > before or (after < before and not comparison.is_loss):
        sentences.append(
            tr(
                "Late orders: {after} with this change, and {before} without it.",
                after=format_number(after),
                before=format_number(before),
            )
        )
    return sentences or [tr("This change makes no difference to the goals.")]


def late_orders(side: Side) -> int:
    """Of those that are not finished."""
    ends, now = completions_of(side.result.operations), now_of(side.problem)
    return sum(
        job.due is not None and ends.get(job.id, job.due) > max(job.due, now) for job in side.problem.jobs
    )


def _goal_sentences(old: Side, new: Side) -> list[str]:
    problem, olds, news = new.problem, old.result.measures, new.result.measures
    for level in goals_of(problem):
        differing = [key for key in level if not math.isclose(olds[key], news[key], abs_tol=1e-6)]
        if differing:
            return [_goal_sentence(new, key, olds[key], news[key]) for key in differing]
    return []


def _goal_sentence(side: Side, measure: str, old: float, new: float) -> str:
    """A length of time is in the unit in which the figure itself is shown."""
    change = new - old
    problem, amount = side.problem, number_text(abs(change))
    if is_time(measure):
        unit = SECONDS_PER[problem.time_unit]
        length = TimeWords(problem.time_unit, problem.start).column_text([old * unit, new * unit])
        amount = length(abs(change) * unit)
    goal = number_name(problem, measure)
    if change > 0:
        # Translators: such as "Total lateness: 3 h more with this change."
        return tr("{goal}: {amount} more with this change.", goal=goal, amount=amount)
    return tr("{goal}: {amount} less with this change.", goal=goal, amount=amount)
