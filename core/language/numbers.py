"""Numbers with the decimal and thousands marks of the planner's region."""

from core.language.choice import ENGLISH, current_language


def format_number(value: float, spec: str = ",") -> str:
    """As Python's `format`, such as ",.1f" or "g", but with the current marks."""
    return with_regional_marks(format(value, spec))


def with_regional_marks(digits: str) -> str:
    """From "1,250.5" to "1.250,5", where that is how numbers are written."""
    language = current_language()
    if language is ENGLISH:
        return digits
    return digits.translate({ord("."): language.decimal_mark, ord(","): language.thousands_mark})
