"""Least losses to lateness, which tighten the quantity model's bound."""

import math

import numpy as np

from core.solvers.mix.economics import Option
from core.solvers.mix.quantities import QuantityModel

MOST_TANGENTS = 3_000
MOST_TANGENTS_PER_OPTION = 8
MOST_PERIOD_VARIABLES = 3_000
MOST_PERIODS = 60
OVERRUNS = (1.05, 1.1, 1.2, 1.5, 2, 4)  # Periods for a line that runs longer than expected.


def add_own_lateness(model: QuantityModel) -> None:
    """A product loses at least what it would with the line to itself, which is convex in its quantity."""
    options = model.economics.options
    count = min(MOST_TANGENTS_PER_OPTION, MOST_TANGENTS // len(options))
    for index, option in enumerate(options):
        if count and option.loss(0, option.most) > 0:
            on_time = math.floor(option.due / option.duration)
            for late in np.unique(np.geomspace(1, max(1, option.most - on_time), count).round()):
                _add_tangent(model, index, on_time + int(late))


def sharpen_own_lateness(model: QuantityModel, quantities: list[int]) -> bool:
    """Makes that loss exact around these quantities. False if the model had it right already."""
    options = model.economics.options
    too_low = [
        index
        for index, quantity in enumerate(quantities)
        if model.loss[index].solution_value() < options[index].loss(0, quantity) * (1 - 1e-7) - 1e-7
    ]
    for index in too_low:
        for quantity in {round(quantities[index] * factor) for factor in (0.9, 0.97, 1, 1.03, 1.1)}:
            _add_tangent(model, index, quantity)
    return bool(too_low)


def _add_tangent(model: QuantityModel, index: int, quantity: int) -> None:
    option = model.economics.options[index]
    slope = option.loss_at(quantity * option.duration)
    terms = [(1, model.loss[index]), (-slope, model.units[index])]
    model.require(option.loss(0, quantity) - slope * quantity, terms)


def add_crowding(model: QuantityModel, hours: list[float]) -> None:
    """Products share each period of a line's time, and work loses what is lost at its period's beginning.

    `hours` is about how long each line runs. Its last period has no end.
    """
    economics = model.economics
    count = min(MOST_PERIODS, MOST_PERIOD_VARIABLES // len(economics.options))
    for indices, until in zip(economics.on_line, hours, strict=True):
        dated = [index for index in indices if math.isfinite(economics.options[index].due)]
        first_due = min((economics.options[index].due for index in dated), default=math.inf)
        if count > 1 and len(dated) > 1 and first_due < until:
            later = (until * factor for factor in OVERRUNS)
            _share_periods(model, dated, sorted({0, *np.linspace(first_due, until, count).tolist(), *later}))


def _share_periods(model: QuantityModel, indices: list[int], begins: list[float]) -> None:
    options = model.economics.options
    units = {index: [model.solver.NumVar(0, math.inf, "") for _ in begins] for index in indices}
    for index, by_period in units.items():
        option = options[index]
        model.periods[index] = list(zip(begins, by_period, strict=True))
        losses = [_least_loss(option, begin) for begin in begins]
        model.require(0, [(-1, model.units[index]), *((1, each) for each in by_period)], most=0)
        model.require(0, [(1, model.loss[index]), *zip((-loss for loss in losses), by_period, strict=True)])
    for period, length in enumerate(np.diff(begins).tolist()):
        model.require(0, [(options[index].duration, units[index][period]) for index in indices], most=length)


def _least_loss(option: Option, moment: float) -> float:
    """On average, a unit ends half its duration after a moment at which it is being made."""
    if moment < option.due:
        return 0
    hours_late = moment + option.duration / 2 - option.due
    return option.loss_per_hour * hours_late + option.refund * (moment >= option.refused_after)
