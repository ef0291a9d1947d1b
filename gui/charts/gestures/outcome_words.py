"""What a move by hand has done, in a planner's words."""

from core.io.time_words import TimeWords
from core.language import joined, marked, tr, tr_count
from core.model import Result, ShopProblem, StepKey
from core.model.time import number_text
from core.solvers.adjust import Adjusted
from core.solvers.adjust.effects import OrderChange, gains_and_losses
from gui.charts.facts.describe import in_batch_text, step_title, with_text
from gui.charts.facts.shop_facts import operation_title
from gui.charts.rows.bar_labels import step_suffix
from gui.wording import PlanTimes, more_text

MOST_NAMED = 4


def landing_text(problem: ShopProblem, result: Result, key: StepKey, moved: int) -> str:
    """When and where an operation starts, and whether the `moved` ones have joined a batch."""
    placed = next(each for each in result.operations if each.key == key)
    moment = TimeWords(problem.time_unit, problem.start).moment_text(placed.start)
    # Translators: When and where an operation starts, such as "Mon 1 Mar 2027 06:00 on Saw 2".
    facts = [tr("{moment} on {machine}", moment=moment, machine=placed.machine)]
    if problem.machine_by_id[placed.machine].batch_capacity is not None:
        together = sum(
            (each.machine, each.start) == (placed.machine, placed.start) for each in result.operations
        )
        facts += [in_batch_text(together)] if together > moved else []
    return joined([*facts, with_text(placed.with_)] if placed.with_ else facts)


def move_text(adjusted: Adjusted) -> str:
    problem, result, others, moved = adjusted
    landing, count = landing_text(problem, result, moved[0], len(moved)), len(moved)
    places = {(each.machine, each.start) for each in result.operations if each.key in moved}
    if len(places) > 1:
        text = tr_count(
            "{count} operation has moved. It now starts: {moment_and_machine}.",
            "{count} operations have moved. The first now starts: {moment_and_machine}.",
            count,
            moment_and_machine=landing,
        )
    elif count > 1:
        text = tr("The batch now starts: {moment_and_machine}.", moment_and_machine=landing)
    else:
        name = step_title(problem.step_by_key[moved[0]])
        text = tr("{operation} now starts: {moment_and_machine}.", operation=name, moment_and_machine=landing)
    if not others:
        return text
    pushed = tr_count("{count} other operation moved too.", "{count} other operations moved too.", others)
    return f"{text} {pushed}"


def parts_text(adjusted: Adjusted) -> str:
    """After a split, or after its parts were joined."""
    steps, placed = adjusted.problem.step_by_key, {each.key: each for each in adjusted.result.operations}
    first = steps[adjusted.moved[0]]
    name = f"{first.job.id}{step_suffix(first)} · {operation_title(first.operation)}"
    parts = joined(
        tr("{quantity} on {machine}", quantity=number_text(steps[key].quantity), machine=placed[key].machine)
        for key in adjusted.moved
    )
    if first.part:
        # Translators: The parts are a list such as "30 on Saw 1, 20 on Saw 2".
        return tr("{operation} is split: {parts}.", operation=name, parts=parts)
    return tr(
        "{operation} is whole again: {quantity_and_machine}.", operation=name, quantity_and_machine=parts
    )


def pinned_text(count: int, with_start: bool) -> str:
    if with_start:
        return tr_count(
            "{count} operation is pinned. Every plan keeps its machine and start time.",
            "{count} operations are pinned. Every plan keeps their machines and start times.",
            count,
        )
    return tr_count(
        "{count} operation is pinned. Every plan keeps its machine.",
        "{count} operations are pinned. Every plan keeps their machines.",
        count,
    )


def locked_text(machine: str, count: int) -> str:
    """After `count` operations were locked in a machine's queue. With none, it was unlocked."""
    if not count:
        return tr("The queue of {machine} is unlocked.", machine=machine)
    return tr_count(
        "{count} operation is locked on {machine}. Every plan does it next.",
        "{count} operations are locked on {machine}. Every plan does them next, in this sequence.",
        count,
        machine=machine,
    )


def effect_text(before: Result, adjusted: Adjusted, most_named: int | None = MOST_NAMED) -> str:
    """The orders that lose by it, and those that gain."""
    problem = adjusted.problem
    gains, losses = gains_and_losses(problem, before.operations, adjusted.result.operations)
    lengths = [each.late_after - each.late_before for each in (*gains, *losses)]
    length = PlanTimes(problem, adjusted.result).column_text(lengths)

    def orders_text(changes: list[OrderChange]) -> str:
        named = changes[:most_named]
        names = joined(f"{each.job} ({length(abs(each.late_after - each.late_before))})" for each in named)
        return f"{names} {more_text(len(changes) - len(named))}" if len(named) < len(changes) else names

    groups = (
        (marked("Now late: {orders}."), [each for each in losses if not each.late_before]),
        (marked("Even later: {orders}."), [each for each in losses if each.late_before]),
        (marked("Now on time: {orders}."), [each for each in gains if not each.late_after]),
        (marked("Less late: {orders}."), [each for each in gains if each.late_after]),
    )
    text = " ".join(tr(sentence, orders=orders_text(changes)) for sentence, changes in groups if changes)
    has_dates = any(job.due is not None for job in problem.jobs)
    return text or (tr("No order becomes late, or later than it was.") if has_dates else "")
