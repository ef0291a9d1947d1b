"""An explanation of lateness in a planner's words."""

from core.model import ShopProblem
from core.model.time import duration_text, moment_text, span_text
from core.replan.lateness import Cause, Explanation, Part

MOST_ORDERS_NAMED = 4
CAUSE_NAMES: dict[Cause, str] = {
    "release": "Waiting for its release",
    "earlier_orders": "Waiting for the orders that it follows",
    "machine": "Waiting for a machine",
    "changeover": "Waiting for changeovers",
    "shift": "Waiting for a shift",
    "downtime": "Waiting for a machine that is down",
    "resource": "Waiting for an operator or tool",
    "held": "Held back while its machine is free",
    "wait_after": "Waiting time between its operations",
    "work": "Its own work",
}


def verdict(problem: ShopProblem, explanation: Explanation) -> list[str]:
    """How late it is, and whether any plan could have it on time."""
    due, unit = explanation.due, problem.time_unit
    finish, soonest = (
        moment_text(t, unit, problem.start) for t in (explanation.completion, explanation.in_empty_shop)
    )
    if due is None or explanation.completion <= due:
        return [f"It finishes at {finish}{'' if due is None else ', on time'}."]
    lines = [f"It finishes at {finish}, {span_text(explanation.completion - due, unit)} late."]
    if explanation.in_empty_shop > explanation.completion:  # Only a plan that breaks rules can do that.
        return lines
    if explanation.in_empty_shop > due:
        return [
            *lines,
            f"It could not be on time even in an empty shop, where it would take until {soonest}.",
        ]
    lines += _main_cause(problem, explanation)
    return [*lines, f"In an empty shop, with no changeovers, it could finish at {soonest}."]


def _main_cause(problem: ShopProblem, explanation: Explanation) -> list[str]:
    """The longest wait for other orders, which is what another plan could change."""
    waits = [wait for part in explanation.parts for wait in part.orders]
    if not waits:
        return []
    order, seconds = max(waits, key=lambda wait: wait[1])
    return [f"It waits longest behind {order}, for {duration_text(seconds, _unit(problem, explanation))}."]


def _unit(problem: ShopProblem, explanation: Explanation) -> str:
    return span_text(explanation.completion, problem.time_unit).split()[-1]


def part_rows(problem: ShopProblem, explanation: Explanation) -> list[tuple[str, str, str]]:
    """Each part's time, cause and awaited orders; then the total. All in one unit."""
    unit = _unit(problem, explanation)
    rows = [
        (duration_text(p.seconds, unit), CAUSE_NAMES[p.cause], _behind(p, unit)) for p in explanation.parts
    ]
    return [*rows, (duration_text(explanation.completion, unit), "In all, from the plan's start", "")]


def _behind(part: Part, unit: str) -> str:
    named = [f"{order} ({duration_text(n, unit)})" for order, n in part.orders[:MOST_ORDERS_NAMED]]
    rest = len(part.orders) - len(named)
    return f"behind {', '.join(named)}{f' and {rest} more' if rest else ''}" if named else ""
