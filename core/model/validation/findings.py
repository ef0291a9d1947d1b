"""Collects issues, with the checks that all kinds of item share."""

from collections.abc import Collection, Iterable

from core.language import format_number, marked, marked_as, tr, tr_count
from core.model.issues import Issue, suggest
from core.model.limits import MAX_NUMBER, MAX_SECONDS, YEAR
from core.model.validation.places import ITEM_LABELS, NOWHERE, Spot, field_name

MOST_SUGGESTIONS = 200
REMOVE_ONE = marked("Remove one of the two.")
# By what a name should refer to: the message and the remedy if there is no such thing.
_UNKNOWN = {
    "calendar": (marked("There is no calendar '{name}'."), marked("Add that calendar, or pick another.")),
    "line": (
        marked_as("production line", "There is no line '{name}'."),
        marked_as("production line", "Add that line, or pick another."),
    ),
    "machine": (marked("There is no machine '{name}'."), marked("Add that machine, or pick another.")),
    "material": (marked("There is no material '{name}'."), marked("Add that material, or pick another.")),
    "operation": (marked("There is no operation '{name}'."), marked("Add that operation, or pick another.")),
    "later operation": (
        marked("There is no later operation '{name}'."),
        marked("Add that later operation, or pick another."),
    ),
    "order": (marked("There is no order '{name}'."), marked("Add that order, or pick another.")),
    "product": (marked("There is no product '{name}'."), marked("Add that product, or pick another.")),
    "resource": (marked("There is no resource '{name}'."), marked("Add that resource, or pick another.")),
}
_PERIOD_LABELS = {
    "downtime": marked("downtime {number}"),
    "overtime": marked("overtime {number}"),
    "absences": marked("absence {number}"),
}


class Findings:
    """A check's `key` is the field in the model. Its `label` is the column, where `places` lists another."""

    def __init__(self) -> None:
        self.issues: list[Issue] = []

    def add(self, spot: Spot, message: str, remedy: str) -> None:
        self.issues.append(Issue(spot.place, message, remedy, spot.path))

    def names(self, key: str, ids: Iterable[str], owner: Spot = NOWHERE) -> None:
        """Each item of the owner's list `key` must have a name of its own."""
        named, numbered = ITEM_LABELS[key]
        seen = set()
        for index, name in enumerate(ids):
            if not name.strip():
                spot = owner.within(numbered, index + 1, key, index, "id")
                self.add(spot, tr("It has no name."), tr("Give it a name."))
            elif name in seen:
                spot = owner.within(named, name, key, index, "id")
                self.add(spot, tr("This name is a duplicate."), tr("Rename or remove one of the two."))
            seen.add(name)

    def reference(self, spot: Spot, kind: str, name: str | None, known: Collection[str]) -> None:
        if name is not None and name not in known:
            message, remedy = _UNKNOWN[kind]
            candidates = known if len(self.issues) < MOST_SUGGESTIONS else ()
            self.add(spot, tr(message, name=name), suggest(name, candidates, tr(remedy)))

    def number(
        self, spot: Spot, key: str, value: float | None, most: float = MAX_NUMBER, label: str = ""
    ) -> None:
        if value is not None and not 0 <= value <= most:  # NaN fails both comparisons.
            self.add(spot.at(key), wrong_value_text(field_name(key, label), value), _up_to(most))

    def amount(self, spot: Spot, name: str, value: float) -> None:
        """How much is needed, taken or made of a resource or a material."""
        if 0 <= value <= MAX_NUMBER:
            return
        if value < 0:
            message = tr("The amount of '{name}' is negative.", name=name)
        elif value > 0:
            message = tr("The amount of '{name}' is too large.", name=name)
        else:
            message = tr("The amount of '{name}' is not a number.", name=name)
        self.add(spot.at(name), message, _up_to(MAX_NUMBER))

    def goal_weight(self, spot: Spot, measure: str, value: float) -> None:
        if not 0 <= value <= MAX_NUMBER:
            self.add(spot.at(measure), wrong_value_text(field_name("weight"), value), _up_to(MAX_NUMBER))

    def positive(self, spot: Spot, key: str, value: float | None, most: float = MAX_NUMBER) -> None:
        if value is not None and not 0 < value <= most:
            remedy = tr(
                "Enter a number above 0 and up to {most}, or leave it empty.",
                most=format_number(most, ",.0f"),
            )
            self.add(spot.at(key), wrong_value_text(field_name(key), value), remedy)

    def periods(self, spot: Spot, key: str, periods: Iterable[tuple[int, int]], farthest: int) -> None:
        for index, (begin, end) in enumerate(periods):
            here = period_spot(spot, key, index)
            self.moment(here, "end", max(abs(begin), abs(end)), farthest)
            if end < begin:
                self.add(here, tr("It ends before it begins."), tr("Swap or correct the two times."))

    def duration(self, spot: Spot, key: str, seconds: float) -> None:
        if not 0 <= seconds <= MAX_SECONDS:
            remedy = tr_count(
                "Enter a time from 0 to {count} year.",
                "Enter a time from 0 to {count} years.",
                MAX_SECONDS // YEAR,
            )
            self.add(spot.at(key), wrong_value_text(field_name(key), seconds), remedy)

    def moment(self, spot: Spot, key: str, seconds: int | None, most: int, label: str = "") -> None:
        if seconds is not None and not abs(seconds) <= most:
            # Translators: {field} is a column's title in quotes. You may write "The value of {field}".
            message = tr_count(
                "Its {field} is more than {count} year from the start.",
                "Its {field} is more than {count} years from the start.",
                most // YEAR,
                field=field_name(key, label),
            )
            self.add(spot.at(key), message, tr("Check the value and its unit."))

    def too_long(self, spot: Spot, most_seconds: int) -> None:
        years = most_seconds // YEAR
        message = tr_count("It takes over {count} year.", "It takes over {count} years.", years)
        self.add(spot, message, tr("Check its numbers and their unit."))


def period_spot(owner: Spot, key: str, index: int) -> Spot:
    return owner.within(_PERIOD_LABELS[key], index + 1, key, index)


def wrong_value_text(field: str, value: float) -> str:
    """For a value that is out of range."""
    if value < 0:
        # Translators: {field} is a column's title in quotes. You may write "The value of {field}".
        return tr("Its {field} is negative.", field=field)
    if value > 0:
        # Translators: {field} is a column's title in quotes. You may write "The value of {field}".
        return tr("Its {field} is too large.", field=field)
    if value == 0:
        # Translators: {field} is a column's title in quotes. You may write "The value of {field}".
        return tr("Its {field} is 0.", field=field)
    # Translators: {field} is a column's title in quotes. You may write "The value of {field}".
    return tr("Its {field} is not a number.", field=field)


def _up_to(most: float) -> str:
    return tr("Enter a number from 0 to {most}.", most=format_number(most, ",.0f"))
