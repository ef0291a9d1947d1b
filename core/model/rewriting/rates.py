"""Efficiency and yield, as plain times and amounts for each good unit."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

from msgspec.structs import astuple, replace

from core.model.option import Option

if TYPE_CHECKING:
    from core.model.shop import Operation


class PacedOption(Option, frozen=True):
    """Its times already allow for the machine's efficiency, so a problem made from steps keeps them."""


def per_good_unit(operation: Operation, starts_per_good: float, efficiency: Mapping[str, float]) -> Operation:
    """The operation with times and amounts for each good unit. The same object if nothing changes."""
    options = tuple(_paced(option, efficiency) for option in operation.options)
    if operation.yield_ == operation.parts == starts_per_good == 1 and options == operation.options:
        return operation
    return replace(
        operation,
        options=tuple(_for_more(option, starts_per_good) for option in options),
        consumes={name: amount * starts_per_good for name, amount in operation.consumes.items()},
        load=operation.load * starts_per_good,
        yield_=1,
        parts=1,
    )


def _paced(option: Option, efficiency: Mapping[str, float]) -> Option:
    pace = efficiency.get(option.machine)
    if pace is None or isinstance(option, PacedOption):
        return option
    return replace(
        PacedOption(*astuple(option)),
        duration=option.duration / pace,
        per_unit=option.per_unit / pace,
        per_cycle=option.per_cycle / pace,
    )


def _for_more(option: Option, factor: float) -> Option:
    if factor == 1 or not option.goes_by_quantity:
        return option
    return replace(option, per_unit=option.per_unit * factor, cycle_size=option.cycle_size / factor)
