"""Reading back the dates and weekdays that the window shows, in any language.

The other parsers know the words of a dozen languages. These know no words: they write each date or weekday
that the text could mean, and compare.
"""

import re
from contextlib import suppress
from datetime import date
from itertools import product

from core.cells.values.dates import at_clock, read_clock
from core.cells.values.words import key_of, narrowed, words_of
from core.language import current_language, date_text, weekday_name

_DAY_AND_CLOCK = re.compile(r"(.*?)(?: +([0-9]{1,2}:[0-9]{2}(?::[0-9]{2})?))?", re.DOTALL)


def date_as_shown(text: str) -> date | None:
    """Such as "lun, 1 mar 2027 14:30", with or without its weekday and its time. None for any other text."""
    parts = _DAY_AND_CLOCK.fullmatch(narrowed(text[:80]))
    if not parts or not current_language().locale:
        return None
    words = words_of(parts[1])
    if all(word.isdecimal() for word in words):  # A date in digits follows the order of the notation.
        return None
    for day in _possible_days([word for word in words if word.isdecimal()]):
        if words in (words_of(date_text(day, "Mon 1 Mar 2027")), words_of(date_text(day, "1 Mar 2027"))):
            return at_clock(day, read_clock(parts[2])) if parts[2] else day
    return None


def weekdays_as_shown(text: str) -> list[int] | None:
    """One day or a span of days, such as "lun-vie". Monday is 0. None for any other text."""
    numbers = {key_of(weekday_name(day)): day for day in range(7)}
    ends = [key_of(end) for end in text.split("-")]
    if len(ends) > 2 or not all(end in numbers for end in ends):
        return None
    first, last = numbers[ends[0]], numbers[ends[-1]]
    return sorted((first + step) % 7 for step in range((last - first) % 7 + 1))


def _possible_days(numbers: list[str]) -> list[date]:
    years = [int(number) for number in numbers if len(number) == 4]
    days_of_month = [int(number) for number in numbers if len(number) <= 2]
    days = []
    for year, month, day in product(years[:1], range(1, 13), days_of_month[:2]):
        with suppress(ValueError):
            days.append(date(year, month, day))
    return days
