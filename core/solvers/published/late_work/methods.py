"""Xu's methods: their parameters, and the problems they fit. `list` and `lpt` are general dispatch rules."""

from collections.abc import Iterator
from dataclasses import dataclass

from core.language import marked_as, tr_as
from core.model import ShopProblem
from core.solvers.method import Method, beyond_format_2, parameter
from core.solvers.published import fit

MOST_ORDERS_FOR_ANTS = 10_000  # One ant's walk, which cannot be stopped, grows with the square of this.


@dataclass(frozen=True)
class LateWorkAcs:
    ants: int = parameter(30, "Ants", 1, 10_000, (10, 30, 50))
    generations: int = parameter(50, "Generations", 1, 10**9, (25, 50, 100))
    greed: float = parameter(0.8, "Chance of the most attractive order (q0)", 0, 1, (0.6, 0.8, 0.95))
    alpha: float = parameter(1, "Power of the pheromone (α)", 0, 10, (0.5, 1, 2))
    beta: float = parameter(3, "Power of the heuristic (β)", 0, 10, (1, 3, 5))
    global_evaporation: float = parameter(0.5, "Global evaporation (ρ)", 0, 1, (0.1, 0.5, 0.9))
    local_evaporation: float = parameter(0.1, "Local evaporation (ξ)", 0, 1, (0.05, 0.1, 0.3))


@dataclass(frozen=True)
class LateWorkGa:
    population: int = parameter(30, "Population", 2, 10_000, (20, 30, 50))
    generations: int = parameter(300, "Generations", 1, 10**9, (150, 300, 600))
    crossover_rate: float = parameter(0.8, "Chance of a crossover", 0, 1, (0.6, 0.8, 0.9))
    mutation_rate: float = parameter(0.01, "Chance of a mutation", 0, 1, (0.01, 0.1, 0.3))


@dataclass(frozen=True)
class LateWorkSa:
    first_temperature: float = parameter(5, "First temperature, in total work", 1e-6, 1e6, (0.5, 5, 10))
    last_temperature: float = parameter(0.01, "Last temperature, in time steps", 1e-6, 1e9, (0.01, 0.1, 1))
    cooling: float = parameter(0.975, "Cooling factor (θ)", 0.01, 0.999999, (0.95, 0.975, 0.99))
    trials: int = parameter(20, "Trials at each temperature", 1, 100_000, (10, 20, 40))


def _identical_machines_and_one_date(problem: ShopProblem) -> Iterator[str]:
    steps = problem.step_by_key.values()
    if any(len({option.seconds_for(s.quantity) for option in s.operation.options}) > 1 for s in steps):
        yield tr_as("rule", "times that differ by machine")
    dates = {job.due for job in problem.jobs}
    if None in dates:
        yield tr_as("rule", "orders with no due date")
    if len(dates - {None}) > 1:
        yield tr_as("rule", "due dates that differ by order")


# Its plans leave no machine idle, so they keep any idle rule.
_SHOP = (fit.one_operation, _identical_machines_and_one_date, fit.no_changeovers, fit.no_max_makespan)
_FEW_ORDERS = fit.at_most(
    MOST_ORDERS_FOR_ANTS,
    marked_as("rule", "a problem this large ({size} orders; its limit is {most})"),
    lambda shop: len(shop.jobs),
)

LATE_WORK_METHODS = (
    Method(
        "ldf",
        "Largest density first",
        "Xu's rule: the waiting operation with the most weight for its time goes next.",
        "core.solvers.dispatch.rules:run_rule",
        beyond_format_2,
    ),
    Method(
        "latework-acs",
        "Late work: ant colony",
        "Xu's ant colony system for identical machines and one due date.",
        "core.solvers.published.late_work.acs:run_acs",
        fit.for_shops("weighted_late_work", *_SHOP, _FEW_ORDERS),
        LateWorkAcs,
    ),
    Method(
        "latework-ga",
        "Late work: genetic algorithm",
        "Xu's genetic algorithm for identical machines and one due date.",
        "core.solvers.published.late_work.ga:run_ga",
        fit.for_shops("weighted_late_work", *_SHOP),
        LateWorkGa,
    ),
    Method(
        "latework-sa",
        "Late work: simulated annealing",
        "Xu's simulated annealing for identical machines and one due date.",
        "core.solvers.published.late_work.sa:run_sa",
        fit.for_shops("weighted_late_work", *_SHOP),
        LateWorkSa,
    ),
)
