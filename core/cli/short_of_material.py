"""What the commands say and do where material never suffices. It all goes to standard error."""

from core.cli.terminal import complain
from core.missing.making import short_and_makeable
from core.model import InputError, Problem, ShopProblem
from core.replan.why_no_plan.other_orders import with_enough_material
from core.solvers.bounds.shortfalls import shortfall_text, shortfalls


def other_orders(problem: Problem) -> Problem:
    if not isinstance(problem, ShopProblem) or not (short := shortfalls(problem)):
        return problem
    problem, left_out = with_enough_material(problem)
    complain(f"{shortfall_text(short)} Left out: {', '.join(left_out)}.")
    return problem


def hint_at_other_orders(problem: Problem, with_reason: bool = False) -> None:
    if not isinstance(problem, ShopProblem) or not (short := shortfalls(problem)):
        return
    if with_reason:
        complain(shortfall_text(short))
    if names := ", ".join(short_and_makeable(problem)):
        complain(f"The shop has a routing to make: {names}. To add the orders for that, use 'make-missing'.")
    try:
        count = len(with_enough_material(problem)[1])
    except InputError as error:
        complain(error.issues[0].message)
    else:
        orders = "1 order" if count == 1 else f"{count:,} orders"
        complain(f"There is enough without {orders}. To plan the others, use 'solve --leave-out-short'.")
