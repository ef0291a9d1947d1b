"""Yield, as larger quantities for an operation and those before it."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

from msgspec.structs import replace

if TYPE_CHECKING:
    from core.model.routing import Step

_MOST_UNITS = 1e18  # Validation refuses far less. This keeps a long chain of tiny yields finite.


def with_losses(steps: Sequence[Step]) -> list[Step]:
    """Raises each step's quantity to the units that its followers start with, and sets its loss."""
    good = [step.quantity for step in steps]
    counted = list(steps)
    for position, step in reversed(list(enumerate(steps))):
        started = units_to_start(good[position], step.operation.yield_, is_counted_whole(step))
        if started != step.quantity:
            counted[position] = replace(step, quantity=good[position], loss=started - good[position])
        for leader in step.leaders:
            good[leader] = max(good[leader], started)
    return counted


def is_counted_whole(step: Step) -> bool:
    """Whether it makes pieces, and not litres or metres."""
    return step.quantity % 1 == 0 and step.job.quantity % 1 == 0


def units_to_start(good: float, share: float, is_whole: bool) -> float:
    if not (0 < share < 1 and good > 0):
        return good
    exact = min(good / share, _MOST_UNITS)
    return math.ceil(exact * (1 - 1e-12)) if is_whole else exact
