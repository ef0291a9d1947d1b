"""Keeping a file's texts in its own language, while errors in writing it are in the window's."""

from collections.abc import Iterable, Iterator
from typing import TypeVar

from core.io.stored_plan import rechecked
from core.language import ENGLISH, in_language
from core.model import Problem, Result

T = TypeVar("T")


def english_rows(rows: Iterable[T]) -> Iterator[T]:
    """For rows that are made only as they are written."""
    remaining = iter(rows)
    while True:
        with in_language(ENGLISH):
            row = next(remaining, None)
        if row is None:
            return
        yield row


def retold(problem: Problem, result: Result) -> Result:
    """With its broken rules in the current language. They were put into words when it was checked."""
    return rechecked(problem, result) or result if result.broken_rules else result
