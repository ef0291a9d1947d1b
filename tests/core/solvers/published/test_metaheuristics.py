import threading

import pytest
from msgspec.structs import replace

from core.model import Budget, InputError, Rules
from core.solvers.published.cost import ga as cost_ga
from core.solvers.published.mix.ga import MixEvolution, evolve
from core.solvers.published.mix.methods import MixGa
from core.solvers.run import Run
from core.solvers.settings import Settings
from core.solvers.solve import solve
from core.studies.generators import GENERATORS
from tests.support.cases import case, job, large, shop
from tests.support.papers import random_cost, random_late_work, random_no_idle, random_packages, run_method


def random_mix(seed):
    """With every limit that the paper lacks, and sales late enough to be returned."""
    problem = GENERATORS["product-mix"].generate(
        {"products": 6, "lines": 1 + seed % 3, "min_variety": 3}, seed
    )
    first, second, *others = (replace(p, due=20 * seed, max_delay_days=2) for p in problem.products)
    products = (replace(first, min_quantity=8, options=first.options[-1:]), replace(second, max_quantity=2))
    budget = replace(problem.budget, capital=None) if seed % 2 else problem.budget
    return replace(problem, products=(*products, *others), budget=budget)


METHODS = {
    "packages-ga": (random_packages, "packages-3"),
    "latework-acs": (random_late_work, "late-work-9x3"),
    "latework-ga": (random_late_work, "late-work-9x3"),
    "latework-sa": (random_late_work, "late-work-9x3"),
    "noidle-ga": (random_no_idle, "no-idle-6x3"),
    "mix-ga": (random_mix, "product-mix"),
    "cost-ga": (random_cost, "operating-cost"),
}


def generations_of(problem, method, **keys):
    updates = []
    result = run_method(problem, method, updates.append, **keys)
    return result, [update.generation for update in updates if update.generation]


@pytest.mark.parametrize("method", METHODS)
def test_its_own_figures_are_the_checkers(method):
    sign = -1 if method == "mix-ga" else 1
    for problem in map(METHODS[method][0], range(12)):
        result, generations = generations_of(problem, method, iterations=8)
        if not result.has_plan:
            assert problem.rules.max_makespan and "latest finish" in result.message
        elif result.status != "optimal":
            _, best, mean = generations[-1]
            assert best == pytest.approx(result.objective[0])
            assert sign * best <= sign * mean + 1e-6


@pytest.mark.parametrize("method", METHODS)
def test_a_seed_and_an_iteration_limit_repeat_the_run(method):
    problem = case(METHODS[method][1])[0]
    one, again, other = (generations_of(problem, method, iterations=6, seed=seed) for seed in (-5, -5, 6))
    assert [number for number, _, _ in one[1]] == list(range(7))
    assert (one[0].schedule, one[1]) == (again[0].schedule, again[1])
    assert one[1] != other[1]


@pytest.mark.parametrize("method", METHODS)
def test_stop_keeps_the_best_plan(method):
    stop, seen = threading.Event(), []

    def watch(update):
        seen.append(update)
        if update.generation and update.generation[0] == 3:
            stop.set()

    result = run_method(case(METHODS[method][1])[0], method, watch, stop)
    generations = [update.generation for update in seen if update.generation]
    assert generations[-1][:2] == (3, pytest.approx(result.objective[0]))
    assert seen[0].result, "The first plan is shown at once."


@pytest.mark.parametrize("method", METHODS)
def test_with_no_time_at_all_there_is_still_a_plan(method):
    assert solve(case(METHODS[method][1])[0], Settings(method=method, time_limit=0)).status == "feasible"


@pytest.mark.parametrize(
    ("method", "name", "optimum"),
    [
        ("packages-ga", "packages-1", 2),
        ("packages-ga", "packages-2", 3),
        ("packages-ga", "packages-3", 8),
        ("latework-acs", "late-work-9x3", 426),
        ("latework-ga", "late-work-6x2", 1092),
        ("latework-sa", "late-work-9x3", 426),
        ("noidle-ga", "no-idle-5x2", 161),
        ("cost-ga", "operating-cost", 812),
        ("cost-ga", "operating-cost-53", 1102),
    ],
)
def test_one_of_ten_runs_reaches_the_optimum(method, name, optimum):
    assert any(run_method(case(name)[0], method, seed=seed).objective == (optimum,) for seed in range(10))


@pytest.mark.parametrize(
    ("method", "name", "gain"),
    [
        ("packages-ga", "packages-100", 0.1),
        ("latework-sa", "late-work-150", 0.5),
        ("noidle-ga", "no-idle-50", 0.03),
        ("cost-ga", "cost-50", 0.02),
    ],
)
def test_it_improves_on_its_first_generation(method, name, gain):
    _, generations = generations_of(large(name), method, **({"population": 100} if "pack" in method else {}))
    assert generations[-1][1] < (1 - gain) * generations[0][1]


@pytest.mark.parametrize(
    ("method", "idle", "goal"),
    [
        ("packages-ga", "never", "package_spread"),
        ("latework-acs", "allowed", "weighted_late_work"),
        ("latework-ga", "never", "weighted_late_work"),
        ("latework-sa", "not_between", "weighted_late_work"),
        ("noidle-ga", "not_between", "makespan"),
        ("cost-ga", "allowed", "operating_cost"),
    ],
)
def test_one_order_on_one_machine(method, idle, goal):
    problem = shop([job("J", {"M": 3}, due=1)], [{"id": "M", "idle": idle, "cost_rate": 1}], [{goal: 1}])
    assert [(p.start, p.end) for p in run_method(problem, method, iterations=3).operations] == [(0, 10_800)]


@pytest.mark.parametrize("method", ["latework-acs", "latework-ga", "latework-sa"])
def test_late_work_methods_stop_at_zero(method):
    problem = GENERATORS["late-work"].generate({"orders": 9, "due_factor": 1.2})
    endless = {"cooling": 0.999999} if method == "latework-sa" else {"generations": 10**9}
    result = run_method(problem, method, **endless)
    assert (result.status, result.objective) == ("optimal", (0,))


def test_packages_ga_stops_after_generations_without_gain():
    _, generations = generations_of(case("packages-3")[0], "packages-ga", population=20, patience=15)
    best = [value for _, value, _ in generations]
    assert len(best) - best.index(best[-1]) == 16


def test_annealing_ends_at_its_last_temperature():
    problem = shop(
        [job("A", {"M": 3}, due=1), job("B", {"M": 5}, due=1)], objective=[{"weighted_late_work": 1}]
    )
    _, generations = generations_of(problem, "latework-sa", cooling=0.5, last_temperature=4)
    assert len(generations) == 1 + len([40, 20, 10, 5])


def test_mix_ga_with_the_papers_settings_makes_the_papers_number_of_evaluations():
    """Nothing fits in these budgets, which makes the count quick."""
    problem = replace(case("product-mix")[0], budget=Budget(0, 0, 0), min_variety=0)
    with MixEvolution(Run(problem, Settings(time_limit=1e6))) as evolution:
        evolve(evolution, MixGa(civilisations=1))
    assert evolution.evaluations * MixGa().civilisations == 798_900


def test_mix_ga_carries_its_best_into_the_next_civilisation():
    keys = {"population": 5, "generations": 30, "civilisations": 2}
    _, generations = generations_of(case("product-mix")[0], "mix-ga", heirs=5, **keys)
    assert generations[30][2] == pytest.approx(generations[29][2])
    _, generations = generations_of(case("product-mix")[0], "mix-ga", heirs=0, **keys)
    assert generations[30][2] < generations[29][2]


def test_a_limit_that_is_never_met_gives_no_plan_and_no_proof():
    mix = replace(case("product-mix")[0], budget=Budget(labour=10))
    costs = replace(case("operating-cost")[0], rules=Rules(max_makespan=3600, fifo=True))
    for problem, method, cause in (
        (mix, "mix-ga", "must make at least 20"),
        (costs, "cost-ga", "latest finish"),
    ):
        result = run_method(problem, method, iterations=2)
        assert result.status == "unknown"
        assert cause in result.message


def test_a_population_too_large_to_hold_is_refused():
    problem = GENERATORS["packages"].generate({"orders": 300})
    with pytest.raises(InputError, match="smaller population"):
        run_method(problem, "packages-ga", population=100_000)


def test_every_problem_uses_the_one_compiled_kernel():
    for problem in (random_cost(0), case("operating-cost-53")[0], large("cost-50")):
        run_method(problem, "cost-ga", iterations=1, population=3)
    assert len(cost_ga.operate.signatures) == 1
