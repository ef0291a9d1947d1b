"""Dao's method: its parameters, and the problems it fits."""

from dataclasses import dataclass

from core.language import tr_as
from core.model import MixProblem, Problem
from core.solvers.method import Method, parameter


@dataclass(frozen=True)
class MixGa:
    """The defaults are the paper's table 15, and the levels its table 13."""

    population: int = parameter(50, "Population (p)", 2, 10_000, (50, 100, 150))
    share_crossovers: int = parameter(20, "Children by crossing budget shares (c1)", 0, 10_000, (20, 50, 80))
    sequence_crossovers: int = parameter(80, "Children by crossing sequences (c2)", 0, 10_000, (20, 50, 80))
    share_mutations: int = parameter(10, "Mutants of budget shares (m1)", 0, 10_000, (10, 30, 50))
    sequence_mutations: int = parameter(50, "Mutants of sequences (m2)", 0, 10_000, (10, 30, 50))
    generations: int = parameter(500, "Generations in a civilisation (g)", 1, 10**9, (500, 1000, 1500))
    heirs: int = parameter(5, "Members passed to the next civilisation (r)", 0, 10_000, (5, 25, 45))
    civilisations: int = parameter(10, "Civilisations (c)", 1, 10**9)


def _mixes_only(problem: Problem) -> list[str]:
    return (
        []
        if isinstance(problem, MixProblem)
        else [tr_as("rule", "shops with fixed orders (it plans a product mix)")]
    )


MIX_METHODS = (
    Method(
        "mix-ga",
        "Product mix: genetic algorithm",
        "Dao's genetic algorithm over each line's share of the budgets and its sequence.",
        "core.solvers.published.mix.ga:run_ga",
        _mixes_only,
        MixGa,
    ),
)
