"""Chooses the way to fit an order in: a proof in a small shop, and otherwise inserting it."""

from typing import NamedTuple

from msgspec.structs import replace

from core.evaluate import checked_result
from core.model import Result, ShopProblem, ShopSchedule
from core.solvers.processes.child import Child, ChildDied, Link
from core.solvers.processes.isolated_solve import patience_for
from core.solvers.processes.pulse import signs_of_life
from core.solvers.processes.watch import Watch
from core.solvers.settings import Settings
from core.what_if.budget import Budget
from core.what_if.new_order.proving import Prover

MOST_OPERATIONS_TO_PROVE = 60


class Fit(NamedTuple):
    result: Result
    is_earliest: bool = False  # Proven.


def fitted(problem: ShopProblem, plan: ShopSchedule, budget: Budget, is_rushed: bool) -> Fit | None:
    """The new order is the problem's last, and `plan` a valid one for all the others.

    It is complete as soon as it can be with no other order late, or later than it is. If it `is_rushed`, its
    due date is soon enough, and other orders become late only if that finishes it sooner.
    """
    found: tuple[ShopSchedule, ...] = ()
    if len(problem.step_by_key) - len(problem.fact_by_key) <= MOST_OPERATIONS_TO_PROVE:
        prover = Prover(problem, plan, budget)
        if (proven := prover.rushed() if is_rushed else prover.promised()) is not None:
            return Fit(checked_result(problem, proven.operations, proven.method), is_earliest=True)
        found = tuple(prover.plans)
    insert = _inserted_in_child if budget.needs_own_process else _inserted_here
    result = insert(problem, plan, found, budget, is_rushed)
    return Fit(result) if result.has_plan else None


def _inserted_here(
    problem: ShopProblem, plan: ShopSchedule, found: tuple[ShopSchedule, ...], budget: Budget, is_rushed: bool
) -> Result:
    from core.what_if.new_order.inserting import Inserter  # It loads the compiled search.

    inserter = Inserter(problem, plan, found, budget)
    return inserter.rushed() if is_rushed else inserter.promised()


def _inserted_in_child(
    problem: ShopProblem, plan: ShopSchedule, found: tuple[ShopSchedule, ...], budget: Budget, is_rushed: bool
) -> Result:
    """If the search hangs or crashes, this is the best plan that it had sent."""
    settings = replace(budget.settings, time_limit=budget.seconds_left)
    watch = Watch(problem, settings, budget.hear, budget.stop)
    try:
        with Child(f"{__name__}:_serve", problem, plan, found, settings, is_rushed) as child:
            result = watch.result_from(child, patience_for(problem))
    except ChildDied as error:
        if not watch.has_begun_solving:  # This computer may start no process.
            return _inserted_here(problem, plan, found, budget, is_rushed)
        result = watch.result_after(error)
    budget.seconds_used += result.seconds
    return result


def _serve(
    link: Link,
    problem: ShopProblem,
    plan: ShopSchedule,
    found: tuple[ShopSchedule, ...],
    settings: Settings,
    is_rushed: bool,
) -> None:
    with signs_of_life(link) as stop:
        link.send(_inserted_here(problem, plan, found, Budget(settings, link.send, stop), is_rushed))
