"""An explanation of lateness in a planner's words."""

from collections.abc import Callable
from typing import NamedTuple

from msgspec.structs import replace

from core.io.time_words import TimeWords
from core.language import first_few, joined, marked, tr
from core.model import ShopProblem
from core.replan.why_late.causes import Cause
from core.replan.why_late.explanation import Explanation, Part

MOST_NAMED = 3
CAUSE_NAMES: dict[Cause, str] = {
    # Translators: this and the next labels say what an order's time is spent on. "It" is the order.
    "not_begun": marked("Already past when it began"),
    "release": marked("Waiting for its release"),
    "earlier_orders": marked("Waiting for the orders that it follows"),
    "not_before": marked("Waiting for an operation's earliest start"),
    "material": marked("Waiting for material"),
    "machine": marked("Waiting for a machine"),
    "own_work": marked("Waiting behind its own other lots or operations"),
    "changeover": marked("Waiting for changeovers"),
    "occupied": marked("Waiting for a machine that is still full"),
    "tool": marked("Waiting for a tool that is on another machine"),
    "mounting": marked("Mounting a tool again after it was on another machine"),
    "cleaning": marked("Waiting for a cleaning"),
    "forbidden": marked("Waiting because it may not follow the work before it"),
    "same_line": marked("Waiting on its own line while another line is free"),
    # Translators: a setter is the person who does changeovers.
    "setter": marked("Waiting for a setter"),
    "shift": marked("Waiting for a shift"),
    "downtime": marked("Waiting for a machine that is down"),
    "off_duty": marked("Waiting for someone to come on duty"),
    "resource": marked("Waiting for an operator or tool"),
    "batch": marked("Waiting for the rest of its batch"),
    # Translators: it starts later, or it would have to wait for units from the operation before it.
    "overlap": marked("Held back so that it does not run out of units"),
    "max_wait": marked("Held back so that its next operation can follow in time"),
    "held": marked("Held back while its machine is free"),
    "past": marked("Waiting that is already in the past"),
    "wait_after": marked("Waiting time between its operations"),
    # Translators: work that a supplier does.
    "outside": marked("Outside work"),
    # Translators: the time in which the order is being worked on.
    "work": marked("Its own work"),
}
# What a planner can do something about, with the name or the order that it waits for.
MAIN_CAUSES: dict[Cause, str] = {
    # Translators: "it" is an order, here and in the like sentences. Its longest wait lasts {duration}.
    "machine": marked("It waits longest for the machine {name}, for {duration}."),
    "material": marked("It waits longest for the material {name}, for {duration}."),
    "setter": marked("It waits longest for a setter ({name}), for {duration}."),
    # Translators: {name} is a person.
    "off_duty": marked("It waits longest for {name} to come on duty, for {duration}."),
    # Translators: {name} is a person or a tool.
    "resource": marked("It waits longest for {name}, for {duration}."),
    # Translators: {name} is a machine, here and in the like sentences that have no note.
    "batch": marked("It waits longest for the rest of its batch on {name}, for {duration}."),
    "downtime": marked("It waits longest for {name}, which is down, for {duration}."),
    "occupied": marked("It waits longest because {name} is still full of earlier work, for {duration}."),
    # Translators: {name} is a tool.
    "tool": marked("It waits longest because {name} is on {machine}, for {duration}."),
    # Translators: {name} is a tool.
    "mounting": marked("It waits longest for {name} to be mounted again, for {duration}."),
    "cleaning": marked("It waits longest for {name} to be cleaned, for {duration}."),
    "forbidden": marked(
        "It waits longest because it may not follow the work before it on {name}, for {duration}."
    ),
    "same_line": marked("It waits longest because it must stay on the line of {name}, for {duration}."),
}
BEHIND_ORDER = marked("It waits longest behind {order}, for {duration}.")
FULL_OF_ORDER = marked("It waits longest because {name} is still full of order {order}, for {duration}.")
RELATIONS: dict[Cause, str] = {
    # Translators: the material that an order waits for is made by these orders.
    "material": marked("made by {orders}"),
    # Translators: an order is in one batch with these orders.
    "batch": marked("with {orders}"),
    # Translators: a machine is still full of these orders.
    "occupied": marked("full of {orders}"),
    # Translators: a tool is used by these orders.
    "tool": marked("used by {orders}"),
}
# Translators: an order waits in a queue behind these orders.
BEHIND = marked("behind {orders}")

Length = Callable[[float], str]


class PartRow(NamedTuple):
    duration: str
    cause: str
    details: tuple[str, ...] = ()  # What it waits for, and for which orders.


def one_unit(problem: ShopProblem, explanation: Explanation) -> Length:
    """Words the lateness and all the parts in the same unit."""
    late = 0 if explanation.due is None else max(0, explanation.completion - explanation.due)
    longest = max(late, explanation.completion - explanation.since)
    return TimeWords(problem.time_unit, problem.start).column_text([longest])


def verdict(problem: ShopProblem, explanation: Explanation, length: Length | None = None) -> list[str]:
    """How late the order is, and whether any plan could have it on time."""
    words, due = TimeWords(problem.time_unit, problem.start), explanation.due
    finish, critical = words.moment_text(explanation.completion), _critical(problem, explanation)
    if due is None:
        # Translators: "it" is an order, here and in the like sentences.
        return [tr("It finishes at {moment}.", moment=finish), *critical]
    if explanation.completion <= due:
        return [tr("It finishes at {moment}, on time.", moment=finish), *critical]
    late = (length or words.span_text)(explanation.completion - due)
    lines = [
        tr("It finishes at {moment}, {duration} late.", moment=finish, duration=late),
        *critical,
        *_main_cause(explanation, length or _length_text(problem, explanation)),
    ]
    if not 0 < explanation.in_empty_shop <= explanation.completion:  # Unknown, or the plan breaks rules.
        return lines
    if explanation.in_empty_shop > due:
        # Translators: an empty shop is a factory with no other orders.
        alone = marked("It could not be on time even in an empty shop, where it would take until {moment}.")
    elif any(part.cause == "material" for part in explanation.parts):
        alone = marked(
            "In an empty shop, with all the stock and no changeovers, it could finish at {moment} at best."
        )
    else:
        # Translators: an empty shop is a factory with no other orders.
        alone = marked("In an empty shop, with no changeovers, it could finish at {moment} at best.")
    return [*lines, tr(alone, moment=words.moment_text(explanation.in_empty_shop))]


def part_table(problem: ShopProblem, explanation: Explanation, length: Length) -> list[PartRow]:
    """A row for each part, and then one for the total."""
    rows = [
        PartRow(length(part.seconds), tr(CAUSE_NAMES[part.cause]), _details(part, length))
        for part in _from_since(explanation)
    ]
    if since := explanation.since:
        begin = TimeWords(problem.time_unit, problem.start).clock_text(since)
        # Translators: the sum of the times above it.
        total = tr("In all, from {moment}", moment=begin)
    else:
        total = tr("In all, from the plan's start")
    return [*rows, PartRow(length(explanation.completion - since), total)]


def part_rows(problem: ShopProblem, explanation: Explanation) -> list[tuple[str, str, str]]:
    """The `part_table` for commands, with each row's details on one line."""
    rows = part_table(problem, explanation, _length_text(problem, explanation))
    return [(row.duration, row.cause, "; ".join(row.details)) for row in rows]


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
    lot, all_steps = steps[0].lot_number, problem.steps[explanation.order]
    lots = all_steps[-1].lot_number
    lines = [] if lots in (None, 1) else [tr("Lot {lot} of {lots} finishes last.", lot=lot, lots=lots)]
    operations = {step.operation.id for step in all_steps if step.lot_number == lot}
    if any(step.operation.after is not None for step in all_steps) and len(steps) < len(operations):
        branch = " → ".join(step.operation.title for step in steps)
        lines.append(tr("These operations decide when it finishes: {operations}.", operations=branch))
    return lines


def _main_cause(explanation: Explanation, length: Length) -> list[str]:
    """The longest wait for one machine, order, material, person or batch."""
    waits = []
    for part in explanation.parts:
        only_order, places = part.orders[0][0] if len(part.orders) == 1 else "", dict(part.places)
        sentence = FULL_OF_ORDER if part.cause == "occupied" and only_order else MAIN_CAUSES.get(part.cause)
        if sentence and part.names and not (part.cause == "machine" and only_order):
            for name, seconds in part.names:
                values = {"name": name, "order": only_order, "machine": places.get(name)}
                waits.append((seconds, tr(sentence, duration=length(seconds), **values)))
        else:
            for order, seconds in part.orders:
                waits.append((seconds, tr(BEHIND_ORDER, order=order, duration=length(seconds))))
    return [max(waits, key=lambda wait: wait[0])[1]] if waits else []


def _length_text(problem: ShopProblem, explanation: Explanation) -> Length:
    total = explanation.completion - explanation.since
    return TimeWords(problem.time_unit, problem.start).column_text([total])


def _details(part: Part, length: Length) -> tuple[str, ...]:
    def with_durations(waits: tuple[tuple[str, int], ...]) -> str:
        return first_few([f"{name} ({length(seconds)})" for name, seconds in waits], MOST_NAMED)

    names = part.names[0][0] if len(part.names) == 1 else with_durations(part.names)
    places = joined(
        tr("{tool} is on {machine}", tool=tool, machine=machine) for tool, machine in part.places[:MOST_NAMED]
    )
    orders = tr(RELATIONS.get(part.cause, BEHIND), orders=with_durations(part.orders)) if part.orders else ""
    return tuple(filter(None, [places or names, orders]))
