"""The exact method without its child process, whose start would take most of a test's time."""

from ortools.sat.python import cp_model

from core.solvers.bounds import lower_bound
from core.solvers.dispatch.rules import offer_dispatched
from core.solvers.exact.driver import plan_task
from core.solvers.exact.inbox import Inbox
from core.solvers.exact.model import ShopModel
from core.solvers.exact.windows import latest_completions
from core.solvers.exact.worker import solve_task
from core.solvers.flatten import flatten
from core.solvers.placing.shop import Shop
from core.solvers.remaining.relay import Relay
from core.solvers.run import REFUTED, Run, is_better
from core.solvers.settings import Settings
from core.solvers.solution import to_solution


def solve_exactly(problem, warm=True, iterations=20_000, on_progress=None):
    """With `warm`, from a dispatch plan and a quick bound. No plan of the model may break a rule."""

    def plan(problem, settings, on_progress):
        run = Run(problem, settings, on_progress=on_progress)
        if warm:
            offer_dispatched(run, Shop(run.instance), "edd")
            run.rejected.clear()
            run.offer_bound(lower_bound(run.instance))
        inbox = Inbox(run)
        inbox.take(solve_task(plan_task(run, workers=1), inbox.take))
        assert not run.rejected, run.rejected
        assert run.why_unproven != REFUTED
        return run.result()

    settings = Settings(time_limit=1e6, iterations=iterations, workers=1)
    if problem.progress is not None:
        return Relay(problem, settings, on_progress).result_of(plan)
    return plan(problem, settings, on_progress)


def assert_none_beats(result, plans):
    for plan in plans:
        assert result.status != "infeasible"
        assert result.status != "optimal" or not is_better(plan.objective, result.objective)
        assert result.bound is None or result.bound <= plan.objective[0] + 1e-9


def value_in_model(problem, schedule):
    """The model's objective with the plan's machines, people and starts, or None if it has no such plan."""
    instance = flatten(problem)
    solution = to_solution(instance, schedule)
    shop = ShopModel(instance, latest_completions(instance, None)[0].clip(max=solution.end.max()))
    shop.hint_decisions(solution)
    solver, values = cp_model.CpSolver(), []
    solver.parameters.fix_variables_to_their_hinted_value, solver.parameters.num_workers = True, 1
    for level in shop.levels:
        shop.model.minimize(level.expression)
        if solver.solve(shop.model) != cp_model.OPTIMAL:
            return None
        values.append(float(solver.value(level.expression) * level.unit))
    return tuple(values)
