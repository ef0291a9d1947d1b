"""An explanation of lateness in a planner's words."""

from collections.abc import Callable

import numpy as np
from msgspec.structs import replace

from core.io.time_words import TimeWords
from core.model import ShopProblem
from core.replan.why_late.causes import Cause
from core.replan.why_late.explanation import Explanation, Part

MOST_NAMED = 3
CAUSE_NAMES: dict[Cause, str] = {
    "not_begun": "Already past when it began",
    "release": "Waiting for its release",
    "earlier_orders": "Waiting for the orders that it follows",
    "not_before": "Waiting for an operation's earliest start",
    "material": "Waiting for material",
    "machine": "Waiting for a machine",
    "own_work": "Waiting behind its own other lots or operations",
    "changeover": "Waiting for changeovers",
    "setter": "Waiting for a setter",
    "shift": "Waiting for a shift",
    "downtime": "Waiting for a machine that is down",
    "off_duty": "Waiting for someone to come on duty",
    "resource": "Waiting for an operator or tool",
    "batch": "Waiting for the rest of its batch",
    "overlap": "Held back so that it does not run out of units",
    "max_wait": "Held back so that its next operation can follow in time",
    "held": "Held back while its machine is free",
    "past": "Waited before now",
    "wait_after": "Waiting time between its operations",
    "outside": "Outside work",
    "work": "Its own work",
}
# What a planner can do something about, with the name or the order that it waits for.
MAIN_CAUSES: dict[Cause, str] = {
    "machine": "for the machine {}",
    "material": "for the material {}",
    "setter": "for a setter ({})",
    "off_duty": "for {} to come on duty",
    "resource": "for {}",
    "batch": "for the rest of its batch on {}",
    "downtime": "for {}, which is down",
}


def verdict(problem: ShopProblem, explanation: Explanation) -> list[str]:
    """How late it is, and whether any plan could have it on time."""
    words, due = TimeWords(problem.time_unit, problem.start), explanation.due
    finish, soonest = words.moment_text(explanation.completion), words.moment_text(explanation.in_empty_shop)
    if due is None or explanation.completion <= due:
        return [
            f"It finishes at {finish}{'' if due is None else ', on time'}.",
            *_critical(problem, explanation),
        ]
    late = f"It finishes at {finish}, {words.span_text(explanation.completion - due)} late."
    lines = [late, *_critical(problem, explanation), *_main_cause(problem, explanation)]
    if not 0 < explanation.in_empty_shop <= explanation.completion:  # Unknown, or the plan breaks rules.
        return lines
    if explanation.in_empty_shop > due:
        return [
            *lines,
            f"It could not be on time even in an empty shop, where it would take until {soonest}.",
        ]
    return [*lines, f"In an empty shop, with no changeovers, it could finish at {soonest} at best."]


def part_rows(problem: ShopProblem, explanation: Explanation) -> list[tuple[str, str, str]]:
    """Each part's time, cause, and what it waits for; then the total. All in one unit."""
    text, since = _length_text(problem, explanation), explanation.since
    rows = [
        (text(part.seconds), CAUSE_NAMES[part.cause], _details(part, text))
        for part in _from_since(explanation)
    ]
    begin = TimeWords(problem.time_unit, problem.start).clock_text(since) if since else "the plan's start"
    return [*rows, (text(explanation.completion - since), f"In all, from {begin}", "")]


def _from_since(explanation: Explanation) -> list[Part]:
    """The days that passed before the order began, or before now, say nothing about its lateness."""
    gone = explanation.since - sum(part.seconds for part in explanation.parts if part.cause == "not_begun")
    parts = (replace(p, seconds=p.seconds - gone) if p.cause == "release" else p for p in explanation.parts)
    return sorted((p for p in parts if p.seconds and p.cause != "not_begun"), key=lambda part: -part.seconds)


def _critical(problem: ShopProblem, explanation: Explanation) -> list[str]:
    """Where the parts follow only some of its operations."""
    if not explanation.critical:
        return []
    steps = [problem.step_by_key[key] for key in explanation.critical]
    lot, own = steps[0].lot_number, problem.steps[explanation.order]
    lines = [] if own[-1].lot_number in (None, 1) else [f"Lot {lot} of {own[-1].lot_number} finishes last."]
    if any(step.operation.after is not None for step in own) and len(steps) < sum(
        step.lot_number == lot for step in own
    ):
        lines.append(f"The branch that decides is {' → '.join(step.operation.title for step in steps)}.")
    return lines


def _main_cause(problem: ShopProblem, explanation: Explanation) -> list[str]:
    """The longest wait for one machine, order, material, person or batch."""
    waits = []
    for part in explanation.parts:
        is_behind_one = part.cause == "machine" and len(part.orders) == 1
        if part.cause in MAIN_CAUSES and part.names and not is_behind_one:
            waits += [(seconds, MAIN_CAUSES[part.cause].format(name)) for name, seconds in part.names]
        else:
            waits += [(seconds, f"behind {order}") for order, seconds in part.orders]
    if not waits:
        return []
    seconds, what = max(waits, key=lambda wait: wait[0])
    return [f"It waits longest {what}, for {_length_text(problem, explanation)(seconds)}."]


def _length_text(problem: ShopProblem, explanation: Explanation) -> Callable[[float], str]:
    total = np.array([explanation.completion - explanation.since], dtype=float)
    return TimeWords(problem.time_unit, problem.start).column_text(total)


def _details(part: Part, text: Callable[[float], str]) -> str:
    def listed(waits: tuple[tuple[str, int], ...]) -> str:
        named = ", ".join(f"{name} ({text(seconds)})" for name, seconds in waits[:MOST_NAMED])
        return f"{named} and {len(waits) - MOST_NAMED} more" if len(waits) > MOST_NAMED else named

    names = part.names[0][0] if len(part.names) == 1 else listed(part.names)
    relation = {"material": "made by", "batch": "with"}.get(part.cause, "behind")
    orders = f"{relation} {listed(part.orders)}" if part.orders else ""
    return "; ".join(filter(None, [names, orders]))
