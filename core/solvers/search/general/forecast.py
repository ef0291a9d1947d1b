"""Forecasts what a move will cost, while most of the list is still to be decoded.

Each operation adds one term: its rate, times the part of its delay that it did not inherit from its old
cause. Beyond the move no term is negative, unless a calendar or a resource interferes. Over the whole list
they add up to the true rise.
"""

from core.solvers.instance import MAKESPAN, MAX_TARDINESS
from core.solvers.kernel import inlined
from core.solvers.search.general.records import TOTALS, Plan


@inlined
def _delay(plan: Plan, operation: int) -> int:
    new, old = plan.times[operation], plan.kept[operation]
    return new.worked - old.worked if new.calendar == old.calendar else new.end - old.end


@inlined
def foreseen_rise(plan: Plan, begin: int, end: int) -> tuple[float, float, bool]:
    """For those positions: the sum of their terms, the dearest overrun of slack, and whether any moved."""
    linear = sharpest = 0.0
    has_moved, changed_to = False, plan.focus[0].changed_to
    for position in range(begin, end):
        operation = plan.trial[position]
        sensitivity, delay = plan.sensitivity[operation], _delay(plan, operation)
        linear += (
            sensitivity.rate * (delay - _delay(plan, plan.kept[operation].cause))
            - sensitivity.own_rate * delay
        )
        has_moved |= delay != 0
        if position >= changed_to:
            sharpest = max(sharpest, sensitivity.slack_rate * (delay - sensitivity.slack))
    return linear, sharpest, has_moved


@inlined
def rise_in_totals(plan: Plan, row: int) -> float:
    """The rise in energy over the current plan's state in that row. Maxima count only at the end."""
    rise = 0.0
    for total in range(TOTALS):
        if total != MAKESPAN and total != MAX_TARDINESS:
            rise += plan.weights[total] * (plan.totals[total] - plan.saved_totals[row * TOTALS + total])
    return rise
