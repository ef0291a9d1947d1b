"""An outlook in a planner's words. Its figures are rounded and hedged, since they are estimates."""

import math

from core.io.time_words import TimeWords
from core.language import format_number, marked, tr, tr_count
from core.model import ShopProblem
from core.risk.outlook import OrderOutlook, Outlook

# Translators: a heading over the number of orders that will probably be late.
EXPECTED_LATE = marked("Expected late")
AT_RISK = marked("At risk")
CHANCE = marked("Chance of being on time")
# Translators: a column of dates. In 9 cases of 10, the order is finished by that date.
SURE_BY = marked("9 times in 10 done by")


def rough_percent(chance: float) -> int:
    """Rounded down to 5, so that an order at risk never reads as 90. No order is certain."""
    return min(95, 5 * math.floor(20 * chance + 1e-9))


def chance_text(chance: float) -> str:
    percent = rough_percent(chance)
    if percent == 95:
        return tr("95 % or more")
    return tr("about {percent} %", percent=percent) if percent else tr("under 5 %")


def expected_text(outlook: Outlook) -> str:
    return tr("about {count}", count=format_number(round(outlook.expected_late)))


def expectation_sentence(outlook: Outlook) -> str:
    orders, (fewest, most) = len(outlook.orders), outlook.usual_late
    if most == 0:
        expectation = tr_count(
            "Most likely the one open order will not be late.",
            "Most likely none of the {count} open orders will be late.",
            orders,
        )
    else:
        expectation = tr_count(
            "Expect about {expected} of {count} open order to be late, most likely {fewest} to {most}.",
            "Expect about {expected} of {count} open orders to be late, most likely {fewest} to {most}.",
            orders,
            expected=format_number(round(outlook.expected_late)),
            fewest=format_number(fewest),
            most=format_number(most),
        )
    # Translators: the number of orders that are late in the plan itself. It follows an estimate.
    in_plan = tr("In the plan: {count}.", count=format_number(outlook.planned_late))
    return f"{expectation} {in_plan}"


def method_sentence(outlook: Outlook) -> str:
    return tr_count(
        "This is an estimate: the plan was tried once with varying times, and no replanning.",
        "This is an estimate: the plan was tried {count} times with varying times, and no replanning.",
        outlook.runs,
    )


def risk_sentence(order: OrderOutlook, problem: ShopProblem) -> str:
    """For commands, so in English."""
    assert order.chance is not None
    name, chance = order.order, chance_text(order.chance)
    date = TimeWords(problem.time_unit, problem.start).moment_text(order.sure_by)
    return f"{name}: its chance of being on time is {chance}. 9 times in 10 it is done by {date}."


def risk_state(order: OrderOutlook) -> str:
    """For the exported workbook, which is in English."""
    if order.is_late_in_plan:
        return "late in the plan"
    return "no due date" if order.due is None else "at risk" if order.is_at_risk else "likely on time"
