"""Needs, loads and stocks count in whole millionths, so sums are exact and three thirds fit in one."""

import math

PARTS = 1_000_000


def in_parts(amount: float) -> int:
    """The amount in millionths, rounded towards zero. A float error, as in 0.7 × 3, does not lower it."""
    parts = math.floor(abs(amount) * PARTS * (1 + 1e-15) + 1e-4)
    return parts if amount >= 0 else -parts


def in_wholes(parts: int) -> float:
    return parts // PARTS if parts % PARTS == 0 else parts / PARTS
