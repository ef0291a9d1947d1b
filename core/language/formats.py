"""Dates, lists and units in the current language. Babel is loaded only once a locale needs it."""

from collections.abc import Iterable, Sequence
from datetime import date
from functools import cache, lru_cache
from typing import TYPE_CHECKING, Literal

from core.language.choice import current_language
from core.language.texts import marked_as, tr, tr_as, tr_count

if TYPE_CHECKING:
    from babel import Locale

# Each style is named by what it gives in English, for 1 March 2027.
DateStyle = Literal[
    "Mon", "Monday", "Mon 1", "1 Mar", "Mon 1 Mar", "Monday 1 Mar", "1 Mar 2027", "Mon 1 Mar 2027",
    "Mar", "Mar 2027", "March 2027",
]  # fmt: skip

# The fields of each style, as a skeleton of the Unicode CLDR. A locale gives their order and punctuation.
_SKELETONS: dict[DateStyle, str] = {
    "Mon": "E",
    "Monday": "EEEE",
    "Mon 1": "Ed",
    "1 Mar": "MMMd",
    "Mon 1 Mar": "MMMEd",
    "Monday 1 Mar": "MMMEEEEd",
    "1 Mar 2027": "yMMMd",
    "Mon 1 Mar 2027": "yMMMEd",
    "Mar": "MMM",
    "Mar 2027": "yMMM",
    "March 2027": "yMMMM",
}
# Not `strftime`, whose names change once Qt has set the C library's locale.
_WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
_MONTHS = (
    "January", "February", "March", "April", "May", "June", "July", "August", "September", "October",
    "November", "December",
)  # fmt: skip
_A_MONDAY = date(2027, 3, 1)
_UNITS = {
    "s": marked_as("seconds, after a number", "s"),
    "min": marked_as("minutes, after a number", "min"),
    "h": marked_as("hours, after a number", "h"),
    "d": marked_as("days, after a number", "d"),
}


def date_text(day: date, style: DateStyle) -> str:
    """The day of a date or a moment. Times of day are written as 14:30 in every language."""
    return _date_text(day.toordinal(), style, current_language().locale)


def weekday_name(weekday: int, style: Literal["Mon", "Monday"] = "Mon") -> str:
    """Monday is 0."""
    return date_text(_A_MONDAY.replace(day=1 + weekday), style)


def unit_text(unit: str) -> str:
    """A unit of time, as it is written after a number."""
    return tr(_UNITS[unit])


def joined(items: Iterable[str]) -> str:
    """Such as "A, B, C"."""
    return tr_as("between the items of a list", ", ").join(items)


def first_few(names: Sequence[str], most: int = 10) -> str:
    """Such as "A, B, C and 7 more"."""
    shown, more = joined(names[:most]), len(names) - most
    if more <= 0:
        return shown
    # Translators: The end of a list that is cut short, as in "A, B, C and 7 more".
    return tr_count("{names} and {count} more", "{names} and {count} more", more, names=shown)


def listed(items: Iterable[str], last: Literal["and", "or"] = "and") -> str:
    """Such as "A, B and C"."""
    all_items, locale = list(items), current_language().locale
    if locale:
        from babel.lists import format_list

        return format_list(all_items, "standard" if last == "and" else "or", _locale(locale))
    return f"{joined(all_items[:-1])} {last} {all_items[-1]}" if len(all_items) > 1 else "".join(all_items)


@lru_cache(maxsize=4096)
def _date_text(ordinal: int, style: DateStyle, locale: str) -> str:
    day = date.fromordinal(ordinal)
    if locale:
        from babel.dates import format_date

        return format_date(day, _pattern(style, locale), _locale(locale))
    weekday, month = _WEEKDAYS[day.weekday()], _MONTHS[day.month - 1]
    fields = {"Mon": weekday[:3], "Monday": weekday, "1": day.day, "Mar": month[:3], "March": month}
    return " ".join(str(fields.get(field, day.year)) for field in style.split())


@cache
def _pattern(style: DateStyle, locale: str) -> str:
    """Most locales list only the short weekday, and leave it to the reader of their data to lengthen it."""
    skeletons, skeleton = _locale(locale).datetime_skeletons, _SKELETONS[style]
    if skeleton in skeletons:
        return str(skeletons[skeleton].pattern)
    short = skeletons[skeleton.replace("EEEE", "E")].pattern
    return str(short.replace("ccc", "E").replace("E", "EEEE"))


@cache
def _locale(name: str) -> "Locale":
    from babel import Locale

    return Locale.parse(name)
