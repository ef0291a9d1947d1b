"""Weekdays in working hours. The planner sees and types local names, and a recipe has the English ones."""

import re

from core.language import weekday_name
from core.model.shop import WEEKDAYS


def with_local_days(hours: str) -> str:
    """The hours with local weekday names: "Mon-Fri 06:00-14:00" becomes "Mo-Fr 06:00-14:00"."""
    names = _local_names()
    return re.sub("[A-Za-z]+", lambda word: names.get(word[0], word[0]), hours)


def with_english_days(hours: str) -> str:
    """Other words stay as they are. The importer knows the weekdays of many languages by itself."""
    days = {name.casefold(): day for day, name in _local_names().items()}
    return re.sub(r"[^\W\d]+", lambda word: days.get(word[0].casefold(), word[0]), hours)


def _local_names() -> dict[str, str]:
    return {day.title(): weekday_name(at).rstrip(".") for at, day in enumerate(WEEKDAYS)}
