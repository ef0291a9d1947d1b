"""Hasani's methods: their parameters, and the problems they fit."""

from collections.abc import Iterator
from dataclasses import dataclass

from core.language import tr_as
from core.model import ShopProblem
from core.solvers.method import Method, parameter
from core.solvers.published import fit


@dataclass(frozen=True)
class CostGa:
    generations: int = parameter(150, "Generations", 1, 10**9, (50, 150, 300))
    population: int = parameter(20, "Population", 2, 10_000, (20, 30, 50))
    crossover_rate: float = parameter(0.8, "Chance of a crossover", 0, 1, (0.7, 0.8, 0.9))
    mutation_rate: float = parameter(0.1, "Chance of a mutation", 0, 1, (0.05, 0.1, 0.15))


def _choices_at_first_stage_only(problem: ShopProblem) -> Iterator[str]:
    later = [step for job in problem.jobs for step in problem.operations_of(job)[1:]]
    if any(len(step.options) > 1 for step in later):
        yield tr_as("rule", "a choice of machines after the first stage")
    if any(option.skips for step in later for option in step.options):
        yield tr_as("rule", "machines after the first stage that skip another (skips)")


_SHOP = (fit.flow_shop, fit.only_idle("allowed"), _choices_at_first_stage_only)
_MODEL = fit.model_of(lambda shop: 2 * len(shop.machines) * len(shop.jobs) ** 2)

COST_METHODS = (
    Method(
        "cost-mip",
        "Operating cost: model of neighbours",
        "Hasani's integer model for machines that save a stage. Suits up to ten orders.",
        "core.solvers.published.mip.driver:run_mip",
        fit.for_shops("operating_cost", *_SHOP, _MODEL),
    ),
    Method(
        "cost-ga",
        "Operating cost: genetic algorithm",
        "Hasani's genetic algorithm for machines that save a stage.",
        "core.solvers.published.cost.ga:run_ga",
        fit.for_shops("operating_cost", *_SHOP),
        CostGa,
    ),
)
