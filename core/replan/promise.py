"""When a new order can be promised."""

from msgspec import Struct
from msgspec.structs import replace

from core.evaluate import check, checked_result
from core.evaluate.layout import Layout
from core.model import InputError, Issue, Job, Result, ShopProblem, ShopSchedule
from core.model.time import moment_text
from core.replan.events import with_order
from core.replan.moves import what_moved
from core.replan.progress import CALM_LEVEL, from_plan
from core.solvers.settings import Settings, Stop
from core.solvers.solve import solve

NO_PROMISE = "No plan was found that fits the order in without making another one late."


class Promise(Struct, frozen=True):
    """`problem` has the new order, due at `completion` unless it had a date. `result` is its plan."""

    completion: int
    is_earliest: bool  # Whether it is proven that no earlier date can be kept.
    problem: ShopProblem
    result: Result


def promise(
    problem: ShopProblem, plan: ShopSchedule, order: Job, time_limit: float = 10, stop: Stop | None = None
) -> Promise | None:
    """The earliest completion found that leaves every other order on time, or no later than it is now.

    None if no such plan is found.
    """
    if faults := check(problem, plan).violations:
        raise InputError(Issue("The plan", f"It does not fit the data. {faults[0]}", "Plan again first."))
    present, problem = Layout(problem, plan).completion, from_plan(problem, plan)

    def protected(job: Job) -> Job:
        latest = max(present[job.id], job.due or 0)
        return replace(job, weight=0, deadline=latest if job.deadline is None else min(latest, job.deadline))

    question = replace(
        problem, jobs=tuple(map(protected, problem.jobs)), objective=({"weighted_flow_time": 1.0}, CALM_LEVEL)
    )
    question = with_order(question, replace(order, weight=1, due=None))
    answer = solve(question, Settings(time_limit=time_limit, start_from=plan), stop=stop)
    if not answer.has_plan:
        return None
    completion = max(placed.end for placed in answer.operations if placed.job == order.id)
    accepted = with_order(problem, replace(order, due=completion if order.due is None else order.due))
    is_earliest = answer.bound is not None and answer.bound >= answer.objective[0]
    return Promise(
        completion, is_earliest, accepted, checked_result(accepted, answer.operations, answer.method)
    )


def promise_lines(answer: Promise) -> list[str]:
    problem = answer.problem
    when = moment_text(answer.completion, problem.time_unit, problem.start)
    moved = len(what_moved(problem, answer.result.operations))
    return [
        f"Order '{problem.jobs[-1].id}' can be complete at {when}.",
        "That is the earliest possible." if answer.is_earliest else "That is the earliest found.",
        f"No other order becomes late, or later if it is late already. Operations moved: {moved:,}.",
    ]
