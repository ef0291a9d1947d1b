"""Texts, numbers and dates in the planner's language. Commands and the API choose none, and get English."""

from core.language.choice import ENGLISH, Language, current_language, in_language, set_language
from core.language.formats import date_text, first_few, joined, listed, unit_text, weekday_name
from core.language.numbers import format_number, with_regional_marks
from core.language.texts import marked, marked_as, marked_count, tr, tr_as, tr_count

__all__ = [
    "ENGLISH",
    "Language",
    "current_language",
    "date_text",
    "first_few",
    "format_number",
    "in_language",
    "joined",
    "listed",
    "marked",
    "marked_as",
    "marked_count",
    "set_language",
    "tr",
    "tr_as",
    "tr_count",
    "unit_text",
    "weekday_name",
    "with_regional_marks",
]
