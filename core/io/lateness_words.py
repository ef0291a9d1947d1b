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
    "occupied": "Waiting for a machine that is still full",
    "tool": "Waiting for a tool that is on another machine",
    "mounting": "Mounting a tool again after it was on another machine",
    "cleaning": "Waiting for a cleaning",
    "forbidden": "Waiting because it may not follow the work before it",
    "same_line": "Waiting on its own line while another line is free",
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
    "machine": "It waits longest for the machine {name}, for {time}.",
    "material": "It waits longest for the material {name}, for {time}.",
    "setter": "It waits longest for a setter ({name}), for {time}.",
    "off_duty": "It waits longest for {name} to come on duty, for {time}.",
    "resource": "It waits longest for {name}, for {time}.",
    "batch": "It waits longest for the rest of its batch on {name}, for {time}.",
    "downtime": "It waits longest for {name}, which is down, for {time}.",
    "occupied": "It waits longest because {name} is still full of earlier work, for {time}.",
    "tool": "It waits longest because {name} is on {place}, for {time}.",
    "mounting": "It waits longest for {name} to be mounted again, for {time}.",
    "cleaning": "It waits longest for {name} to be cleaned, for {time}.",
    "forbidden": "It waits longest because it may not follow the work before it on {name}, for {time}.",
    "same_line": "It waits longest because it must stay on the line of {name}, for {time}.",
}
BEHIND_ORDER = "It waits longest behind {order}, for {time}."
FULL_OF_ORDER = "It waits longest because {name} is still full of order {order}, for {time}."
RELATIONS: dict[Cause, str] = {
    "material": "made by {}",
    "batch": "with {}",
    "occupied": "full of {}",
    "tool": "used by {}",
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
    if any(part.cause == "material" for part in explanation.parts):
        return [
            *lines,
            f"In an empty shop, with all the stock and no changeovers, it could finish at {soonest} at best.",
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
    lots = own[-1].lot_number
    lines = [] if lots in (None, 1) else [f"Lot {lot} of {lots} finishes last."]
    operations = {step.operation.id for step in own if step.lot_number == lot}
    if any(step.operation.after is not None for step in own) and len(steps) < len(operations):
        lines.append(f"The branch that decides is {' → '.join(step.operation.title for step in steps)}.")
    return lines


def _main_cause(problem: ShopProblem, explanation: Explanation) -> list[str]:
    """The longest wait for one machine, order, material, person or batch."""
    waits, text = [], _length_text(problem, explanation)
    for part in explanation.parts:
        only_order, places = part.orders[0][0] if len(part.orders) == 1 else "", dict(part.places)
        sentence = FULL_OF_ORDER if part.cause == "occupied" and only_order else MAIN_CAUSES.get(part.cause)
        if sentence and part.names and not (part.cause == "machine" and only_order):
            waits += [
                (
                    seconds,
                    sentence.format(name=name, order=only_order, place=places.get(name), time=text(seconds)),
                )
                for name, seconds in part.names
            ]
        else:
            waits += [(n, BEHIND_ORDER.format(order=order, time=text(n))) for order, n in part.orders]
    return [max(waits, key=lambda wait: wait[0])[1]] if waits else []


def _length_text(problem: ShopProblem, explanation: Explanation) -> Callable[[float], str]:
    total = np.array([explanation.completion - explanation.since], dtype=float)
    return TimeWords(problem.time_unit, problem.start).column_text(total)


def _details(part: Part, text: Callable[[float], str]) -> str:
    def listed(waits: tuple[tuple[str, int], ...]) -> str:
        named = ", ".join(f"{name} ({text(seconds)})" for name, seconds in waits[:MOST_NAMED])
        return f"{named} and {len(waits) - MOST_NAMED} more" if len(waits) > MOST_NAMED else named

    names = part.names[0][0] if len(part.names) == 1 else listed(part.names)
    places = ", ".join(f"{tool} is on {machine}" for tool, machine in part.places[:MOST_NAMED])
    orders = RELATIONS.get(part.cause, "behind {}").format(listed(part.orders)) if part.orders else ""
    return "; ".join(filter(None, [places or names, orders]))
