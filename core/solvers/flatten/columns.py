"""Small helpers that make arrays."""

import math
from collections.abc import Hashable, Iterable

import numpy as np

from core.model.arrays import Flags, Floats, Ints
from core.solvers.instance import NEVER


def ints(values: Iterable[object]) -> Ints:
    return np.array(list(values), dtype=np.int64)


def floats(values: Iterable[float]) -> Floats:
    return np.array(list(values), dtype=np.float64)


def flags(values: Iterable[bool]) -> Flags:
    return np.array(list(values), dtype=np.bool_)


def firsts(counts: Iterable[int]) -> Ints:
    return np.r_[0, np.cumsum(counts if isinstance(counts, np.ndarray) else ints(counts))]


def or_never(time: int | None) -> int:
    return NEVER if time is None else time


def numbered(values: Iterable[Hashable], numbers: dict[Hashable, int]) -> Ints:
    """Equal values get equal numbers, which are kept in `numbers`."""
    return ints(numbers.setdefault(value, len(numbers)) for value in values)


def common_divisor(*arrays: Ints) -> int:
    return math.gcd(*(int(np.gcd.reduce(values[values != NEVER])) for values in arrays)) or 1
