"""What a move by hand has done, in a planner's words."""

from core.io.time_words import TimeWords
from core.model import Result, ShopProblem, StepKey
from core.model.time import number_text
from core.solvers.adjust import Adjusted
from core.solvers.adjust.effects import OrderChange, gains_and_losses
from gui.charts.facts.describe import step_title
from gui.charts.facts.shop_facts import operation_title
from gui.charts.rows.bar_labels import step_suffix

MOST_NAMED = 4


def landing_text(problem: ShopProblem, result: Result, key: StepKey, moved: int) -> str:
    """When and where an operation starts, and whether the `moved` ones have joined a batch."""
    placed = next(each for each in result.operations if each.key == key)
    text = f"{TimeWords(problem.time_unit, problem.start).moment_text(placed.start)} on {placed.machine}"
    if problem.machine_by_id[placed.machine].batch_capacity is not None:
        together = sum(
            (each.machine, each.start) == (placed.machine, placed.start) for each in result.operations
        )
        text += f", in a batch of {together:,}" if together > moved else ""
    return f"{text} with {placed.with_}" if placed.with_ else text


def move_text(adjusted: Adjusted) -> str:
    problem, result, others, moved = adjusted
    landing, count = landing_text(problem, result, moved[0], len(moved)), len(moved)
    places = {(each.machine, each.start) for each in result.operations if each.key in moved}
    if len(places) > 1:
        text = f"The {count} operations have moved, the first to {landing}."
    elif count > 1:
        text = f"The batch now starts {landing}."
    else:
        name = step_title(problem.step_by_key[moved[0]])
        text = f"{name} now starts {landing}."
    if others == 1:
        return f"{text} 1 other operation moved along."
    return f"{text} {others:,} other operations moved along." if others else text


def parts_text(adjusted: Adjusted) -> str:
    """After a split, or after its parts were joined."""
    steps, placed = adjusted.problem.step_by_key, {each.key: each for each in adjusted.result.operations}
    first = steps[adjusted.moved[0]]
    name = f"{first.job.id}{step_suffix(first)} · {operation_title(first.operation)}"
    parts = ", ".join(
        f"{number_text(steps[key].quantity)} on {placed[key].machine}" for key in adjusted.moved
    )
    return f"{name} is split: {parts}." if first.part else f"{name} runs in one piece again: {parts}."


def effect_text(before: Result, adjusted: Adjusted, most_named: int | None = MOST_NAMED) -> str:
    """The orders that lose by it, and those that gain."""
    problem = adjusted.problem
    gains, losses = gains_and_losses(problem, before.operations, adjusted.result.operations)
    lengths = [each.late_after - each.late_before for each in (*gains, *losses)]
    span_text = TimeWords(problem.time_unit, problem.start).column_text(lengths)

    def listed(changes: list[OrderChange]) -> str:
        names = ", ".join(
            f"{each.job} ({span_text(abs(each.late_after - each.late_before))})"
            for each in changes[:most_named]
        )
        more = len(changes) - len(changes[:most_named])
        return f"{names} and {more} more" if more else names

    groups = (
        ("Now late: {orders}.", [each for each in losses if not each.late_before]),
        ("Even later: {orders}.", [each for each in losses if each.late_before]),
        ("Now on time: {orders}.", [each for each in gains if not each.late_after]),
        ("Less late: {orders}.", [each for each in gains if each.late_after]),
    )
    text = " ".join(sentence.format(orders=listed(changes)) for sentence, changes in groups if changes)
    has_dates = any(job.due is not None for job in problem.jobs)
    return text or ("No order becomes late, or later than it was." if has_dates else "")
