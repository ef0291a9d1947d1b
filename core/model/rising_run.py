"""Which items of a queue have kept their order."""

from bisect import bisect_right
from collections.abc import Sequence
from typing import Any


def longest_rising_run(values: Sequence[Any]) -> set[int]:
    """The positions of a longest subsequence of the values that never falls."""
    ends: list[int] = []  # For each length of run, the position of the lowest value that ends one.
    previous: list[int | None] = []
    for position, value in enumerate(values):
        length = bisect_right(ends, value, key=values.__getitem__)
        previous.append(ends[length - 1] if length else None)
        ends[length : length + 1] = [position]
    run: set[int] = set()
    last = ends[-1] if ends else None
    while last is not None:
        run.add(last)
        last = previous[last]
    return run
