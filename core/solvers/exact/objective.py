"""The objective's levels, scaled to whole numbers."""

import math
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from ortools.sat.python.cp_model import IntVar, LinearExpr, LinearExprT

from core.model.shop import COUNTING_MEASURES
from core.model.time import SECONDS_PER
from core.solvers.exact.measures import TERMS_OF
from core.solvers.exact.variables import Variables

LARGEST_VALUE = 2**53  # CP-SAT reports values and bounds as floats, which are exact up to here.


class Level(NamedTuple):
    """`expression` × `unit` is the level as reported if `is_exact`, and never more than it otherwise."""

    expression: LinearExprT
    unit: Fraction
    is_exact: bool


def levels(variables: Variables) -> list[Level]:
    problem = variables.instance.problem
    units_per_tick = Fraction(variables.instance.tick, SECONDS_PER[problem.time_unit])
    used = dict.fromkeys(name for level in problem.objective for name, weight in level.items() if weight)
    terms = {name: list(TERMS_OF[name](variables)) for name in used}

    def weighted(level: dict[str, float]) -> list[tuple[Fraction, IntVar]]:
        return [
            (_meant(weight) * _meant(rate) * (1 if name in COUNTING_MEASURES else units_per_tick), variable)
            for name, weight in level.items()
            if weight
            for rate, variable in terms[name]
            if rate
        ]

    return [_scaled(weighted(level)) for level in problem.objective]


@cache
def _meant(number: float) -> Fraction:
    """The fraction that a float stands for: 1/10 for 0.1, and 1/3 for 0.3333333333333333."""
    simple = Fraction(number).limit_denominator(10**6)
    return simple if math.isclose(simple, number, rel_tol=1e-14) else Fraction(repr(number))


def _scaled(terms: list[tuple[Fraction, IntVar]]) -> Level:
    weights = {weight for weight, _ in terms}
    unit = Fraction(
        math.gcd(*(weight.numerator for weight in weights)) or 1,
        math.lcm(*(weight.denominator for weight in weights)),
    )
    largest = sum((weight * max(1, variable.domain.max()) for weight, variable in terms), Fraction())
    is_exact = largest / unit <= LARGEST_VALUE
    if not is_exact:
        unit = largest / LARGEST_VALUE
    coefficients = [weight // unit for weight, _ in terms]  # Rounding down keeps bounds valid.
    return Level(LinearExpr.weighted_sum([variable for _, variable in terms], coefficients), unit, is_exact)
