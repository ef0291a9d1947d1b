"""What the planner allows to be done about late orders, and what it costs."""

from msgspec import Struct

from core.language import format_number, tr
from core.model.issues import InputError, Issue

MOST_COST = 10_000_000
MOST = {
    "hours_after_shift": 24,
    "hours_on_saturday": 24,
    "hours_on_sunday": 24,
    "extra_people": 20,
    "days_earlier": 365,
    "most_lots": 20,
    "days_later": 365,
}


class RemedyTerms(Struct, frozen=True):
    """A limit of 0 rules a remedy out. Costs are in any one currency."""

    hours_after_shift: float = 4
    hours_on_saturday: float = 8  # These two are for a machine that does not work on that day.
    hours_on_sunday: float = 0  # And on any other day off.
    no_overtime: tuple[str, ...] = ()  # Machines.
    overtime_cost: float = 60  # For an hour of one machine, with its people.
    extra_people: int = 1  # On each shift.
    person_cost: float = 35  # For an hour.
    days_earlier: int = 7  # For material.
    delivery_cost: float = 200
    most_lots: int = 3
    split_cost: float = 50
    days_later: int = 14  # For a customer.
    later_date_cost: float = 300


def check_terms(terms: RemedyTerms) -> None:
    for key in terms.__struct_fields__:
        value, most = getattr(terms, key), MOST.get(key, MOST_COST)
        if key != "no_overtime" and not 0 <= value <= most:
            remedy = tr("Enter a number from 0 to {most}.", most=format_number(most))
            raise InputError(
                Issue(
                    f"project.remedies.{key}",
                    tr("It cannot be {value}.", value=format_number(value, "g")),
                    remedy,
                )
            )
