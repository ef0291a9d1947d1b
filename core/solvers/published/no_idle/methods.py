"""Kurniady's methods: their parameters, and the problems they fit."""

from collections.abc import Iterator
from dataclasses import dataclass

from core.language import tr_as
from core.model import ShopProblem
from core.solvers.method import Method, parameter
from core.solvers.published import fit


@dataclass(frozen=True)
class NoIdleGa:
    population: int = parameter(100, "Population", 2, 10_000, (50, 100, 200))
    generations: int = parameter(500, "Generations", 1, 10**9, (250, 500, 1000))
    crossover_rate: float = parameter(0.8, "Children, as a share of the population", 0, 1, (0.6, 0.8, 1))
    mutation_rate: float = parameter(0.2, "Mutants, as a share of the population", 0, 1, (0.1, 0.2, 0.4))
    mutated_cells: float = parameter(0.2, "Share of a mutant's cells that change", 0, 1, (0.02, 0.1, 0.2))
    overshoot: float = parameter(0.2, "How far λ may lie outside 0 to 1", 0, 2, (0, 0.2, 0.5))


def _every_stage_in_any_sequence(problem: ShopProblem) -> Iterator[str]:
    routes = [problem.operations_of(job) for job in problem.jobs]
    if any(option.skips for route in routes for step in route for option in step.options):
        yield tr_as("rule", "machines that skip a stage (skips)")
    if problem.rules.fifo and any(len(route) > 1 for route in routes):
        yield tr_as("rule", "first come, first served (fifo)")
    if any(fit.no_changeovers(problem)) and any(m.changeover_needs_job for m in problem.machines):
        yield tr_as("rule", "changeovers that wait for the order (changeover_needs_job)")


_SHOP = (fit.flow_shop, fit.only_idle("not_between"), _every_stage_in_any_sequence, fit.no_max_makespan)
_MODEL = fit.model_of(lambda shop: 2 * len(shop.machines) * len(shop.jobs) ** 3)

NO_IDLE_METHODS = (
    Method(
        "noidle-mip",
        "No idle time: model of positions",
        "Kurniady's integer model for stages of machines that must not stop. Suits up to six orders.",
        "core.solvers.published.mip.driver:run_mip",
        fit.for_shops("makespan", *_SHOP, _MODEL),
    ),
    Method(
        "noidle-ga",
        "No idle time: genetic algorithm",
        "Kurniady's genetic algorithm for stages of machines that must not stop.",
        "core.solvers.published.no_idle.ga:run_ga",
        fit.for_shops("makespan", *_SHOP),
        NoIdleGa,
    ),
)
