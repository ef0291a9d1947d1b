"""Under `same_order`, orders that have begun are on the line, and must leave it in the order they entered.

The remaining problem cannot express that, since it lacks their past. So these orders are planned first, as
early as they can go, and then count as settled.
"""

from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from msgspec.structs import replace

from core.evaluate.settled import Settled
from core.model import ShopProblem, ShopSchedule
from core.solvers.flatten import flatten
from core.solvers.placing.retime import retime
from core.solvers.placing.shop import Shop
from core.solvers.remaining.problem import Remaining
from core.solvers.remaining.stand_ins import MARK
from core.solvers.solution import to_schedule, to_solution


def settle_orders_on_line(whole: ShopProblem, settled: Settled, plan: ShopSchedule) -> bool:
    """Plan and settle the orders that have begun, on their machines in `plan`. False if there are none."""
    on_line = _in_line_order(whole, settled) if whole.rules.same_order else []
    if not on_line:
        return False
    place = {job_id: index for index, job_id in enumerate(on_line)}
    remaining = Remaining(whole, settled)
    rest = remaining.problem
    jobs = tuple(job for job in rest.jobs if job.id in place or job.id.startswith(MARK))
    instance = flatten(replace(rest, jobs=jobs))
    rank = [place.get(jobs[job].id, 0) for job in instance.operations.job.tolist()]
    solution = retime(Shop(instance), to_solution(instance, remaining.part_of(plan)).option, rank)
    for placed in remaining.whole_plan(to_schedule(instance, solution)):
        if placed.key not in settled.placed:
            settled.add(placed, "frozen")
    return True


def _in_line_order(whole: ShopProblem, settled: Settled) -> list[str]:
    """The ids of the orders that have begun, in line order.

    An order that has been on a machine is ahead of those that came later, or have yet to come.
    """
    begun = [job for job in whole.jobs if settled.route(job) and settled.open_steps(job)]
    by_start = [
        job.id for job in sorted(begun, key=lambda job: min(placed.start for _, placed in settled.route(job)))
    ]
    graph: TopologicalSorter[str] = TopologicalSorter(dict.fromkeys(by_start, ()))
    past = sorted((placed for job in begun for _, placed in settled.route(job)), key=lambda p: p.start)
    for machine in whole.machines:
        if machine.unlimited or machine.batch_capacity is not None:
            continue
        visitors = list(dict.fromkeys(placed.job for placed in past if placed.machine == machine.id))
        for earlier, later in pairwise(visitors):
            graph.add(later, earlier)
        if not visitors:
            continue
        for job in begun:
            options = (option for each in settled.open_steps(job) for option in each.operation.options)
            if job.id not in visitors and any(option.machine == machine.id for option in options):
                graph.add(job.id, visitors[-1])
    try:
        return list(graph.static_order())
    except CycleError:
        return by_start
