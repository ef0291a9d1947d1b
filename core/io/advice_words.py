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
from core.io.plan_words import count_text
from core.io.time_words import TimeWords
from core.model import Scenario, ShopProblem
from core.model.time import number_text, to_datetime

MOST_NAMES = 12
MOST_MACHINES_IN_TITLE = 2
PLAN_AGAIN = "Plan again, with nothing else changed"
GUESSED_COSTS = "The costs are guesses until you enter your own."


def summary_lines(advice: Advice) -> list[str]:
    if not advice.late:
        return ["Every order is on time."]
    count = len(advice.late)
    lines = ["1 order is late." if count == 1 else f"{count:,} orders are late."]
    if advice.overdue:
        names = names_text(advice.overdue)
        lines.append(f"The due date has already passed for {names}.")
    if advice.by_planning:
        orders = count_text(advice.by_planning.gain, "order")
        lines.append(f"Planning again saves {orders} at no cost.")
        lines += ["The remedies save further orders."] if advice.offers else []
    is_open = advice.by_planning is None or bool(advice.by_planning.late)
    if advice.is_finished and not advice.offers and is_open:
        lines.append(_nothing_helps(advice))
    return lines


def _nothing_helps(advice: Advice) -> str:
    left = advice.by_planning.late if advice.by_planning else advice.late
    if set(left) <= set(advice.overdue):
        return "No remedy can save an order whose date has passed. Tell the customers the new dates."
    if not advice.has_tried_all:
        return "No remedy was found in this time. A longer search may find one."
    if advice.by_planning:
        return "No allowed remedy was found that saves more. Allow more, or tell the customers the new dates."
    return "No allowed remedy was found that saves an order. Allow more, or tell the customers the new dates."


def title_of(offer: Offer) -> str:
    overtime = [each for each in offer.remedies if isinstance(each, Overtime)]
    titles = [_overtime_title(offer.problem, overtime)] if overtime else []
    titles += [_title(offer.problem, each) for each in offer.remedies if not isinstance(each, Overtime)]
    return " + ".join(titles) or PLAN_AGAIN


def saves_text(offer: Offer) -> str:
    return f"{offer.gain:,} of {offer.out_of:,}"


def cost_text(cost: float) -> str:
    return number_text(round(cost) if cost >= 10 else cost)


def headline(offer: Offer) -> str:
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
        f"On time: {saved}.",
        *([f"Late, though on time in the present plan: {newly}."] if newly else []),
        *([f"Still late: {still}."] if still else []),
        *([] if offer.late else ["No order is late any more."]),
        *([f"Operations that move: {moved:,}."] if moved else []),
    ]


def as_scenarios(advice: Advice) -> list[Scenario]:
    return [
        Scenario(f"Advice {number}: {title_of(offer)}", offer.problem, offer.result)
        for number, offer in enumerate(advice.choices, 1)
    ]


def _overtime_title(problem: ShopProblem, overtime: list[Overtime]) -> str:
    assert problem.start is not None, "Shifts need a start date."
    hours = number_text(overtime_seconds(overtime) / HOUR)
    names = sorted({each.machine for each in overtime})
    machines = ", ".join(names) if len(names) <= MOST_MACHINES_IN_TITLE else count_text(len(names), "machine")
    days = sorted({to_datetime(each.begin, problem.start).date() for each in overtime})
    when = f"{days[0]:%A} {days[0].day} {days[0]:%b}" if len(days) == 1 else count_text(len(days), "day")
    return f"{hours} h overtime on {machines} on {when}"


def _title(problem: ShopProblem, remedy: Remedy) -> str:
    words = TimeWords(problem.time_unit, problem.start)
    if isinstance(remedy, Overtime):
        return _overtime_title(problem, [remedy])
    if isinstance(remedy, ExtraPeople):
        people = f"{remedy.count} more for {remedy.resource}"
        return f"{people} ({remedy.shift})" if remedy.shift else people
    if isinstance(remedy, EarlierMaterial):
        return f"Get {remedy.material} by {words.clock_text(remedy.at)}"
    if isinstance(remedy, Split):
        return (
            f"Split {remedy.order} into {len({step.lot_number for step in problem.steps[remedy.order]})} lots"
        )
    if isinstance(remedy, Parts):
        order, operation, parts = remedy.order, _operation_of(problem, remedy), remedy.parts
        return f"Split operation {operation} of {order} into {parts} parts"
    return f"Move the due date of {remedy.order} to {words.due_text(remedy.due, with_year=False)}"


def _step(problem: ShopProblem, remedy: Remedy) -> str:
    words = TimeWords(problem.time_unit, problem.start)
    if isinstance(remedy, Overtime):
        begin, end = words.clock_text(remedy.begin), words.clock_text(remedy.end, beside=remedy.begin)
        if people := ", ".join(remedy.people):
            return f"{remedy.machine} works from {begin} to {end}, with {people}."
        return f"{remedy.machine} works from {begin} to {end}."
    if isinstance(remedy, ExtraPeople):
        title, hours = _title(problem, remedy), number_text(round(remedy.seconds / HOUR))
        return f"{title}, from now on. The cost counts {hours} h each, up to the end of the plan."
    if isinstance(remedy, EarlierMaterial):
        quantity, at, due = number_text(remedy.quantity), *map(words.clock_text, (remedy.at, remedy.due))
        if remedy.is_purchase:
            return f"Buy {quantity} of {remedy.material} for {at}. It would normally take until {due}."
        return f"Ask the supplier to bring {quantity} of {remedy.material} by {at} instead of {due}."
    if isinstance(remedy, Split):
        size = number_text(problem.job_by_id[remedy.order].lot_size or 0)
        return f"Make {remedy.order} in lots of {size}."
    if isinstance(remedy, Parts):
        order, operation = remedy.order, _operation_of(problem, remedy)
        steps = (step for step in problem.steps[order] if step.operation.id == remedy.operation)
        sizes = ", ".join(number_text(step.quantity) for step in steps)
        return f"Run operation {operation} of {order} in parts of {sizes}."
    new, old = (words.due_text(each, with_year=False) for each in (remedy.due, remedy.was_due))
    return f"Ask the customer of {remedy.order} to accept {new} instead of {old}."


def _operation_of(problem: ShopProblem, remedy: Parts) -> str:
    return next(
        step.operation.title for step in problem.steps[remedy.order] if step.key[1] == remedy.operation
    )


def names_text(names: Sequence[str]) -> str:
    first, more = ", ".join(names[:MOST_NAMES]), len(names) - MOST_NAMES
    return f"{first} and {more:,} more" if more > 0 else first
