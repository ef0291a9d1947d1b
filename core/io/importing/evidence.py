"""Why a table, a column or a step is read as it is. A recipe stores the key of a reason, and its values."""

from typing import Literal

from msgspec import Struct

from core.io.importing.options import UNUSED
from core.language import marked, tr

Strength = Literal["said", "known", "likely", "weak", "risky"]

_REASONS = {
    "chosen": marked("You chose this."),
    "takes_place": marked("It takes the place of the column '{column}'."),
    "known_header": marked("Its header is a known word for this."),
    "neighbours_fit": marked("Its values and the columns beside it fit this."),
    "word_and_values_fit": marked("A word in its header and its values both fit this."),
    "only_values_fit": marked("Only its values suggest this."),
    "status_words": marked("It holds words for finished and open work."),
    "named_by": marked("The column '{column}' refers to its values."),
    "columns_may_fit": marked("Its columns could fit this."),
    "columns_fit": marked("Its columns fit this."),
    "name_and_columns_fit": marked("Its name says so, and its columns fit."),
    "nothing_recognised": marked("Nothing on it was recognised as something that the plan needs."),
    "erp": marked("These headers show that it is an export of {system}: {headers}."),
    "given_once": marked("A name stands on its first row only."),
    "shared_values": marked("'{column}' holds the values of '{other_column}' on '{sheet}'."),
    "shared_values_cut_route": marked(
        "'{column}' holds the values of '{other_column}' on '{sheet}'. "
        "Each order then gets only one of the {number} operations there."
    ),
    "matches_are_choices": marked("Each row is one operation, and the rows that match it are its choices."),
    "lists_in_cells": marked("Some cells list several names."),
    "lists_machines": marked("'{column}' lists machines."),
    "common_route": marked("Sheet '{sheet}' names no orders or products, so every order takes its route."),
    "demand_by_date": marked("Each quantity on '{sheet}' is an order that is due on its date."),
    "demand_by_month": marked("Each quantity on '{sheet}' is an order that is due at the end of its month."),
    "machines_down_the_side": marked("The machines are listed in the first column."),
    "run_method": marked("'{column}' says what the number under '{other_column}' is."),
    "pairs": marked("'{column}' and '{other_column}' each stand beside a time."),
    "choices_in_a_row": marked("Several machines stand beside one operation."),
    "routes_in_cells": marked("'{column}' holds routes of machines and times."),
    "ticks": marked("The columns hold ticks, under the names of processes or machines."),
    "two_grids": marked("'{sheet}' and '{other_sheet}' are grids of the same shape."),
    "cards": marked("Its operations name no order, but its title or its name does."),
    "titles": marked("The rows stand in blocks, each under a title."),
    "speeds": marked("The orders name no machine, and '{sheet}' gives speeds."),
    "start_and_end": marked("The rows have a start and an end. Their difference may be the time."),
}


class Evidence(Struct, frozen=True, omit_defaults=True):
    """Said by the planner, known from a listed word, or likely from the values.

    The window asks about every guess, and preselects only a likely one. A risky one stops a command too.
    """

    strength: Strength
    key: str = ""
    values: tuple[tuple[str, str], ...] = ()

    @property
    def is_guess(self) -> bool:
        return self.strength not in ("said", "known")

    @property
    def identity(self) -> str:
        """Tells one reason from another in any language. Answers about proposed steps are kept under it."""
        return f"<{'|'.join([self.key, *(value for _, value in self.values)])}>"

    @property
    def reason(self) -> str:
        """The sentence for a planner. It is empty if the recipe has a reason that is not known here."""
        try:
            return tr(_REASONS[self.key]).format_map(dict(self.values))
        except KeyError:
            return ""


def because(strength: Strength, key: str, **values: str) -> Evidence:
    assert key in _REASONS
    return Evidence(strength, key, tuple(values.items()))


SAID = because("said", "chosen")


def said_evidence(meaning: str | None) -> Evidence:
    """Evidence that holds the meaning chosen for a column, so that a later change of mind is noticed."""
    return because("said", "chosen", meaning=meaning or UNUSED)
