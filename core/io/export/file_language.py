"""Keeping a file's cells in English, while errors in writing it are in the window's language."""

from collections.abc import Iterable, Iterator
from typing import TypeVar

from core.language import ENGLISH, in_language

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
