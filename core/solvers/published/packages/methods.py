"""Sattarkhan's methods: their parameters, and the problems they fit."""

from dataclasses import dataclass

from core.solvers.method import Method, parameter
from core.solvers.published import fit


@dataclass(frozen=True)
class PackagesGa:
    population: int = parameter(2_000, "Population", 2, 100_000, (500, 2_000, 5_000))
    selection_pressure: float = parameter(4, "Selection pressure", 0, 20, (1, 4, 8))
    elite_rate: float = parameter(0.3, "Share of the best that is kept", 0, 1, (0.1, 0.3, 0.5))
    crossover_rate: float = parameter(0.4, "Children, as a share of the population", 0, 1, (0.2, 0.4, 0.8))
    mutation_rate: float = parameter(0.05, "Mutants, as a share of the population", 0, 1, (0.05, 0.15, 0.3))
    generations: int = parameter(500, "Generations", 1, 10**9, (250, 500, 1000))
    patience: int = parameter(200, "Generations without gain before it stops", 1, 10**9, (100, 200, 400))


_SHOP = (fit.one_operation, fit.only_idle("never"), fit.no_changeovers, fit.no_max_makespan)
_PAIRS = fit.model_of(lambda shop: 2 * len(shop.machines) * len(shop.jobs) ** 2)
_POSITIONS = fit.model_of(lambda shop: 2 * len(shop.machines) * len(shop.jobs) ** 3)

PACKAGE_METHODS = (
    Method(
        "packages-mip-pairs",
        "Packages: model of neighbours",
        "Sattarkhan's first integer model: which order follows which. Suits a dozen orders.",
        "core.solvers.published.mip.driver:run_mip",
        fit.for_shops("package_spread", *_SHOP, _PAIRS),
    ),
    Method(
        "packages-mip-positions",
        "Packages: model of positions",
        "Sattarkhan's second integer model: each order's place on its line. Suits up to eight orders.",
        "core.solvers.published.mip.driver:run_mip",
        fit.for_shops("package_spread", *_SHOP, _POSITIONS),
    ),
    Method(
        "packages-ga",
        "Packages: genetic algorithm",
        "Sattarkhan's genetic algorithm, which starts from plans made package by package.",
        "core.solvers.published.packages.ga:run_ga",
        fit.for_shops("package_spread", *_SHOP),
        PackagesGa,
    ),
)
