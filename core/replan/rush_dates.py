"""The due date of an order that is wanted as soon as possible."""

from msgspec.structs import replace

from core.evaluate import checked_result
from core.evaluate.settled import Settled
from core.model import Job, Machine, Progress, Result, Rules, ShopProblem
from core.replan.stock_counts import stock_now, without_past_receipts


def soonest_finish(problem: ShopProblem, order: Job) -> int:
    """When the order would finish if it went first after all begun and frozen work.

    Its release, if that gives no plan.
    """
    from core.solvers.settings import Settings
    from core.solvers.solve import solve

    settled = Settled(problem)

    def once_free(machine: Machine) -> Machine:
        state = settled.states_of(machine)[0]
        busy = [(0, settled.free[machine.id])] if settled.free[machine.id] > settled.now else []
        return replace(
            machine,
            downtime=(*busy, *machine.downtime),
            idle="allowed",
            sequence=(),
            initial_family=state.family,
            initial_attributes=dict(state.attributes),
        )

    stock, to_come = stock_now(problem, settled), without_past_receipts(problem, settled.now)
    alone = replace(
        problem,
        materials=tuple(replace(each, stock=stock[each.id]) for each in to_come.materials),
        machines=tuple(map(once_free, problem.machines)),
        jobs=(replace(order, after=(), deadline=None),),
        rules=Rules(),
        objective=({"makespan": 1},),
        previous=(),
        progress=problem.progress and Progress(settled.now),
    )
    return max(
        (placed.end for placed in solve(alone, Settings(method="edd")).operations), default=order.release
    )


def due_as_planned(problem: ShopProblem, result: Result, name: str) -> tuple[ShopProblem, Result]:
    """If the plan finishes the order after its due date, moves that date to the planned finish."""
    order = problem.job_by_id[name]
    completion = max((placed.end for placed in result.operations if placed.job == name), default=0)
    if order.due is None or completion <= order.due:
        return problem, result
    jobs = (replace(job, due=completion) if job is order else job for job in problem.jobs)
    problem = replace(problem, jobs=tuple(jobs))
    return problem, replace(checked_result(problem, result.operations, result.method), seconds=result.seconds)
