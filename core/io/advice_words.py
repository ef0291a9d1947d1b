"""Advice on late orders, in a planner's words."""

from collections.abc import Sequence

from core.advice.offers import Advice, Offer
from core.advice.remedies import (
    HOUR,
    EarlierMaterial,
    ExtraPeople,
    Overtime,
    Parts,
    Remedy,
    Split,
    overtime_seconds,
)
from core.io.time_words import TimeWords
from core.language import date_text, first_few, format_number, joined, marked, tr, tr_count
from core.model import Scenario, ShopProblem
from core.model.time import duration_text, number_text, to_datetime

MOST_NAMES = 12
MOST_MACHINES_IN_TITLE = 2
GUESSED_COSTS = marked("The costs are guesses until you enter your own.")


def summary_lines(advice: Advice) -> list[str]:
    if not advice.late:
        return [tr("Every order is on time.")]
    lines = [tr_count("{count} order is late.", "{count} orders are late.", len(advice.late))]
    if advice.overdue:
        lines.append(tr("The due date has already passed for {orders}.", orders=names_text(advice.overdue)))
    if advice.by_planning:
        lines.append(
            # Translators: to save an order is to bring a late order back on time.
            tr_count(
                "Planning again saves {count} order at no cost.",
                "Planning again saves {count} orders at no cost.",
                advice.by_planning.gain,
            )
        )
        # Translators: a remedy is a measure such as overtime. It brings late orders back on time.
        lines += [tr("The remedies save further orders.")] if advice.offers else []
    is_open = advice.by_planning is None or bool(advice.by_planning.late)
    if advice.is_finished and not advice.offers and is_open:
        lines.append(_nothing_helps(advice))
    return lines


def _nothing_helps(advice: Advice) -> str:
    left = advice.by_planning.late if advice.by_planning else advice.late
    if set(left) <= set(advice.overdue):
        return tr("No remedy can save an order whose date has passed. Tell the customers the new dates.")
    if not advice.has_tried_all:
        return tr("No remedy was found in this time. A longer search may find one.")
    if advice.by_planning:
        # Translators: that brings more late orders back on time. "Allow more" means more remedies.
        return tr(
            "No allowed remedy was found that saves more. Allow more, or tell the customers the new dates."
        )
    return tr(
        "No allowed remedy was found that saves an order. Allow more, or tell the customers the new dates."
    )


def title_of(offer: Offer) -> str:
    overtime = [each for each in offer.remedies if isinstance(each, Overtime)]
    titles = [_overtime_title(offer.problem, overtime)] if overtime else []
    titles += [_title(offer.problem, each) for each in offer.remedies if not isinstance(each, Overtime)]
    return " + ".join(titles) or tr("Plan again, with nothing else changed")


def saves_text(offer: Offer) -> str:
    return tr("{count} of {total}", count=format_number(offer.gain), total=format_number(offer.out_of))


def cost_text(cost: float) -> str:
    return number_text(round(cost) if cost >= 10 else cost)


def headline(offer: Offer) -> str:
    """For commands, so in English."""
    title, saves, cost = title_of(offer), saves_text(offer), cost_text(offer.cost)
    return f"{title}: saves {saves}, and costs {cost}."


def step_lines(offer: Offer) -> list[str]:
    """What the planner has to arrange."""
    return [_step(offer.problem, each) for each in offer.remedies]


def outcome_lines(advice: Advice, offer: Offer) -> list[str]:
    """Against the present plan, which is what the planner gives up for it."""
    saved = names_text(offer.saved)
    newly = names_text([name for name in offer.late if name not in advice.late])
    still = names_text([name for name in offer.late if name in advice.late])
    moved = int(offer.result.measures.get("plan_change", 0))
    return [
        tr("On time: {orders}.", orders=saved),
        *([tr("Late, though on time in the present plan: {orders}.", orders=newly)] if newly else []),
        *([tr("Still late: {orders}.", orders=still)] if still else []),
        *([] if offer.late else [tr("No order is late any more.")]),
        *([tr("Operations that move: {count}.", count=format_number(moved))] if moved else []),
    ]


def as_scenarios(advice: Advice) -> list[Scenario]:
    return [
        # Translators: the name of a scenario.
        Scenario(
            tr("Advice {number}: {remedy}", number=number, remedy=title_of(offer)),
            offer.problem,
            offer.result,
        )
        for number, offer in enumerate(advice.choices, 1)
    ]


def _overtime_title(problem: ShopProblem, overtime: list[Overtime]) -> str:
    assert problem.start is not None, "Shifts need a start date."
    duration = duration_text(overtime_seconds(overtime), "h")
    names = sorted({each.machine for each in overtime})
    days = sorted({to_datetime(each.begin, problem.start).date() for each in overtime})
    values = {"duration": duration, "machines": joined(names), "day": date_text(days[0], "Monday 1 Mar")}
    if len(names) <= MOST_MACHINES_IN_TITLE:
        if len(days) == 1:
            # Translators: such as "2 h overtime on Mill, Saw on Thursday 4 Mar".
            return tr("{duration} overtime on {machines} on {day}", **values)
        return tr_count(
            "{duration} overtime on {machines} on {count} day",
            "{duration} overtime on {machines} on {count} days",
            len(days),
            **values,
        )
    if len(days) == 1:
        return tr_count(
            "{duration} overtime on {count} machine on {day}",
            "{duration} overtime on {count} machines on {day}",
            len(names),
            **values,
        )
    # Translators: {machine_count} is 3 or more.
    return tr_count(
        "{duration} overtime on {machine_count} machines on {count} day",
        "{duration} overtime on {machine_count} machines on {count} days",
        len(days),
        duration=duration,
        machine_count=format_number(len(names)),
    )


def _title(problem: ShopProblem, remedy: Remedy) -> str:
    words = TimeWords(problem.time_unit, problem.start)
    if isinstance(remedy, Overtime):
        return _overtime_title(problem, [remedy])
    if isinstance(remedy, ExtraPeople):
        # Translators: that many more people. {resource} is their group, such as Fitters.
        return tr_count(
            "{count} more for {resource}",
            "{count} more for {resource}",
            remedy.count,
            resource=_crew_of(remedy),
        )
    if isinstance(remedy, EarlierMaterial):
        return tr("Get {material} by {moment}", material=remedy.material, moment=words.clock_text(remedy.at))
    if isinstance(remedy, Split):
        lots = len({step.lot_number for step in problem.steps[remedy.order]})
        return tr_count(
            "Split {order} into {count} lot", "Split {order} into {count} lots", lots, order=remedy.order
        )
    if isinstance(remedy, Parts):
        return tr_count(
            "Split operation {operation} of {order} into {count} part",
            "Split operation {operation} of {order} into {count} parts",
            remedy.parts,
            operation=_operation_of(problem, remedy),
            order=remedy.order,
        )
    date = words.due_text(remedy.due, with_year=False)
    return tr("Move the due date of {order} to {date}", order=remedy.order, date=date)


def _step(problem: ShopProblem, remedy: Remedy) -> str:
    words = TimeWords(problem.time_unit, problem.start)
    if isinstance(remedy, Overtime):
        return _overtime_step(words, remedy)
    if isinstance(remedy, ExtraPeople):
        # Translators: that many more people. {resource} is their group. The cost counts the hours of each.
        return tr_count(
            "{count} more for {resource}, from now on. "
            "The cost counts {duration} each, up to the end of the plan.",
            "{count} more for {resource}, from now on. "
            "The cost counts {duration} each, up to the end of the plan.",
            remedy.count,
            resource=_crew_of(remedy),
            duration=duration_text(round(remedy.seconds / HOUR) * HOUR, "h"),
        )
    if isinstance(remedy, EarlierMaterial):
        return _material_step(words, remedy)
    if isinstance(remedy, Split):
        size = number_text(problem.job_by_id[remedy.order].lot_size or 0)
        return tr("Make {order} in lots of {quantity}.", order=remedy.order, quantity=size)
    if isinstance(remedy, Parts):
        steps = (step for step in problem.steps[remedy.order] if step.operation.id == remedy.operation)
        return tr(
            "Run operation {operation} of {order} in parts of {quantities}.",
            operation=_operation_of(problem, remedy),
            order=remedy.order,
            quantities=joined(number_text(step.quantity) for step in steps),
        )
    new, old = (words.due_text(each, with_year=False) for each in (remedy.due, remedy.was_due))
    return tr(
        "Ask the customer of {order} to accept {date} instead of {old_date}.",
        order=remedy.order,
        date=new,
        old_date=old,
    )


def _overtime_step(words: TimeWords, overtime: Overtime) -> str:
    begin, end = words.clock_text(overtime.begin), words.clock_text(overtime.end, beside=overtime.begin)
    values = {"machine": overtime.machine, "begin": begin, "end": end}
    if overtime.people:
        return tr(
            "{machine} works from {begin} to {end}, with {people}.", people=joined(overtime.people), **values
        )
    return tr("{machine} works from {begin} to {end}.", **values)


def _material_step(words: TimeWords, remedy: EarlierMaterial) -> str:
    values = {
        "quantity": number_text(remedy.quantity),
        "material": remedy.material,
        "moment": words.clock_text(remedy.at),
        "old_moment": words.clock_text(remedy.due),
    }
    if remedy.is_purchase:
        # Translators: it must be delivered by {moment}.
        return tr(
            "Buy {quantity} of {material} for {moment}. It would normally take until {old_moment}.", **values
        )
    return tr(
        "Ask the supplier to bring {quantity} of {material} by {moment} instead of {old_moment}.", **values
    )


def _crew_of(remedy: ExtraPeople) -> str:
    return f"{remedy.resource} ({remedy.shift})" if remedy.shift else remedy.resource


def _operation_of(problem: ShopProblem, remedy: Parts) -> str:
    return next(
        step.operation.title for step in problem.steps[remedy.order] if step.key[1] == remedy.operation
    )


def names_text(names: Sequence[str]) -> str:
    return first_few(names, MOST_NAMES)
