"""The problems that methods are compared on: given ones, or a grid of generated ones."""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from itertools import product
from random import Random
from typing import NamedTuple

from core.model import InputError, Issue, Problem
from core.solvers.settings import ParameterValue
from core.studies.effort import require_count
from core.studies.generators import Generator
from core.studies.generators.generator import Values
from core.studies.generators.published import COST_PROBLEMS, late_work_grid

MOST_CASES = 50_000
PAPER_GRIDS: dict[str, Callable[[], Sequence[Values]]] = {
    "late-work": lambda: list(late_work_grid()),
    "operating-cost": lambda: list(COST_PROBLEMS.values()),
}


class Case(NamedTuple):
    name: str
    build: Callable[[], Problem]  # A grid is too large to hold at once.


def given_case(problem: Problem, name: str = "") -> Case:
    return Case(name or problem.name or "The open problem", lambda: problem)


def combinations(
    axes: Mapping[str, Sequence[ParameterValue]], bases: Sequence[Values] = ({},)
) -> list[Values]:
    """Each of the base settings with each combination of the axes' values."""
    require_count("settings in the grid", len(bases) * math.prod(map(len, axes.values())), 1, MOST_CASES)
    rows = list(product(*axes.values()))
    return [{**base, **dict(zip(axes, values, strict=True))} for base in bases for values in rows]


def paper_grid(generator: Generator) -> Sequence[Values]:
    if generator.name not in PAPER_GRIDS:
        remedy = f"These have one: {', '.join(PAPER_GRIDS)}."
        raise InputError(Issue(f"Generator '{generator.name}'", "It has no grid from a paper.", remedy))
    return PAPER_GRIDS[generator.name]()


def grid_cases(
    generator: Generator, grid: Sequence[Values], each: int = 1, sample: int | None = None, seed: int = 0
) -> list[Case]:
    """`each` problems for every setting, or for a random `sample` of the settings."""
    if sample is not None:
        require_count("settings in the sample", sample, 1, MOST_CASES)
        grid = [grid[at] for at in sorted(Random(seed).sample(range(len(grid)), min(sample, len(grid))))]
    require_count("problems for each setting", each, 1, MOST_CASES)
    require_count("problems", each * len(grid), 1, MOST_CASES)
    for values in grid:
        generator.parameters_from(values)
    # Each has a seed of its own, or two settings would share most of their random numbers.
    return [
        Case(_name(values, own_seed), partial(generator.generate, values, own_seed))
        for own_seed, (values, _) in enumerate(product(grid, range(each)), seed)
    ]


def _name(values: Values, seed: int) -> str:
    """All that `linewright generate` needs to make it again."""
    return " ".join(f"{key}={value}" for key, value in {**values, "seed": seed}.items())
