"""A text with its values, kept apart so that a recipe can store it and show it later in any language."""

from msgspec import Struct

from core.cells.values.words import BadValue
from core.language import format_number, tr
from core.language.catalogues import placeholders


class Phrase(Struct, frozen=True, omit_defaults=True):
    """`text` is marked, and so is its key in the catalogues. `str` gives it in the current language."""

    text: str
    values: "dict[str, str | float | Phrase]" = {}

    def __str__(self) -> str:
        numbers = {
            name: format_number(own, ",.15g") for name, own in self.values.items() if isinstance(own, float)
        }
        return tr(self.text, **self.values | numbers)

    @property
    def is_whole(self) -> bool:
        """Whether each placeholder has a value. In a recipe that was edited by hand, one may not."""
        try:
            has_values = placeholders(self.text) <= {f"{{{name}}}" for name in self.values}
        except ValueError:
            return False
        return has_values and all(own.is_whole for own in self.values.values() if isinstance(own, Phrase))


# What is wrong with a cell: a marked sentence that has {value} for its content, with any other values.
Complaint = str | Phrase | BadValue


def phrase(text: str, /, **values: object) -> Phrase:
    """A float is written with the region's marks when it is shown, but a row's number is not."""
    kept = {name: own if isinstance(own, Phrase | float) else str(own) for name, own in values.items()}
    return Phrase(text, kept)


def about_cell(complaint: Complaint, content: str) -> Phrase:
    if isinstance(complaint, BadValue):
        needed = {name: own for name, own in complaint.values.items() if f"{{{name}}}" in complaint.sentence}
        numbers = {name: float(own) for name, own in needed.items() if isinstance(own, int)}
        complaint = phrase(complaint.sentence, **needed | numbers)
    elif isinstance(complaint, str):
        complaint = Phrase(complaint)
    return Phrase(complaint.text, {"value": content, **complaint.values})
