"""Whether a shop has any plan at all."""

import time

from msgspec.structs import replace

from core.evaluate.settled import Settled
from core.model import Result, ShopProblem, features
from core.replan.few_orders import with_only
from core.solvers.bounds.relaxation import Relaxation
from core.solvers.flatten import flatten
from core.solvers.guarded import solve
from core.solvers.remaining.problem import Remaining
from core.solvers.settings import Settings, Stop

# By the two short cuts to a proof.
HANDLED = features.FORMAT_3_RULES | {features.PROGRESS}
# Every plan meets this goal, so the first that is found ends the search.
ANY_PLAN = ({"makespan": 0.0},)
MOST_OPERATIONS_AT_ONCE = 60


def any_plan(problem: ShopProblem, seconds: float, stop: Stop | None = None) -> Result:
    """A checked plan; or "infeasible", with a proof; or "unknown" if neither came in time."""
    until = time.monotonic() + seconds
    if not features.unhandled(problem, HANDLED):
        if _has_hopeless_order(problem):
            return Result(status="infeasible")
        few = _bound_orders_alone(problem)
        if few is not None and _first_plan(few, seconds / 2, stop).status == "infeasible":
            return Result(status="infeasible")
    return _first_plan(problem, max(0.0, until - time.monotonic()), stop)


def _first_plan(problem: ShopProblem, seconds: float, stop: Stop | None) -> Result:
    return solve(replace(problem, objective=ANY_PLAN), Settings(time_limit=seconds), stop=stop)


def _has_hopeless_order(problem: ShopProblem) -> bool:
    """Whether some order misses its deadline or a pinned start even in an empty shop."""
    if not _bound_orders(problem):
        return False
    if problem.progress is not None:
        remaining = Remaining(problem, Settled(problem))
        if remaining.is_empty:
            return False
        problem = remaining.problem
    instance = flatten(problem)
    routes = Relaxation(instance).routes
    completion, head = (times.clip(max=instance.horizon) for times in (routes.completion, routes.head))
    return bool(
        (completion > instance.jobs.deadline).any() or (head > instance.operations.pinned_start).any()
    )


def _bound_orders(problem: ShopProblem) -> list[str]:
    has_limit = problem.rules.max_makespan is not None
    queued = {entry.job for machine in problem.machines for entry in machine.sequence}
    return [
        job.id
        for job in problem.jobs
        if has_limit or job.deadline is not None or job.pins or job.lot_pins or job.id in queued
    ]


def _bound_orders_alone(problem: ShopProblem) -> ShopProblem | None:
    """A large shop with only its pinned, queued and deadline orders. No plan for it means none at all."""
    bound = _bound_orders(problem)
    if not bound or len(problem.step_by_key) <= MOST_OPERATIONS_AT_ONCE:
        return None
    few = with_only(problem, bound)
    is_relaxed = not (_may_gain_from_a_longer_batch(few) or _may_gain_from_progress(problem, few))
    return few if is_relaxed and len(few.jobs) < len(problem.jobs) else None


def _may_gain_from_progress(whole: ShopProblem, few: ShopProblem) -> bool:
    """Whether dropping the other orders may change which work is settled, and so excused from rules."""
    if whole.progress is None:
        return False
    in_whole = {key: placed for key, placed in Settled(whole).placed.items() if key[0] in few.job_by_id}
    return whole.rules.fifo or whole.rules.same_order or in_whole != Settled(few).placed


def _may_gain_from_a_longer_batch(problem: ShopProblem) -> bool:
    """Whether some rule may need a batch to end later, which another order in the batch could bring about."""
    ovens = {machine.id for machine in problem.machines if machine.batch_capacity is not None}
    if not ovens:
        return False
    for steps in problem.steps.values():
        has_skips = any(option.skips for step in steps for option in step.operation.options)
        for step in (each for each in steps if any(o.machine in ovens for o in each.operation.options)):
            leaders = steps if has_skips else [steps[at] for at in step.leaders]
            if (
                problem.rules.fifo
                or step.operation.max_wait_after is not None
                or any(s.overlaps for s in leaders)
            ):
                return True
    return False
