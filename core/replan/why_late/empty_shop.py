"""How soon an order could be complete with the shop to itself. No plan can do better."""

from msgspec.structs import replace

from core.evaluate.settled import Settled
from core.model import ShopProblem
from core.model.features import PROGRESS, unhandled
from core.replan.few_orders import with_only
from core.solvers.bounds import completion
from core.solvers.bounds.level import HANDLED
from core.solvers.bounds.relaxation import Relaxation
from core.solvers.flatten import flatten
from core.solvers.remaining.problem import Remaining


def soonest_alone(problem: ShopProblem, order: str) -> int:
    """A lower bound on the order's completion, or 0 if none is known.

    Its progress and the orders that it follows count, but its pins do not.
    """
    alone = with_only(problem, [order])
    if unhandled(alone, HANDLED | {PROGRESS}):
        return 0
    alone = replace(alone, jobs=tuple(replace(job, pins={}, lot_pins=()) for job in alone.jobs))
    settled = Settled(alone)
    if (done := settled.completion(alone.job_by_id[order])) is not None:
        return done
    instance = flatten(Remaining(alone, settled).problem if alone.progress else alone)
    relaxation = Relaxation(instance)
    route_end = relaxation.routes.completion[[job.id for job in instance.problem.jobs].index(order)]
    # Its lots and branches compete with each other, which only the bound on the whole shop sees.
    is_last = not (alone.progress and len(alone.jobs) > 1)
    return round(completion.makespan(relaxation) if is_last else route_end) * instance.tick
