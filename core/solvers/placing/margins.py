"""By when each order is to be complete, where work starts no earlier than needed."""

import math

from core.model import Machine, ShopProblem
from core.model.calendar import weekly_pattern
from core.model.time import DAY
from core.solvers.instance import NEVER, NONE
from core.solvers.placing.shop import Shop
from core.solvers.solution import Solution

# In standard deviations of the order's own route. It is wide, since the orders ahead of it run late too.
SAFETY_FACTOR = 14


def aims_of(shop: Shop, plan: Solution) -> list[int]:
    """Each order's aim: its due date, less the margin and a buffer for times that vary, in working time.

    An order with no due date has the aim NEVER: it moves only with the work that waits for it.
    """
    instance, aims = shop.instance, []
    problem, option = instance.problem, plan.option.tolist()
    days = [_working_day(problem, machine) / instance.tick for machine in problem.machines]
    variation = [problem.variation_on(machine) for machine in problem.machines]
    for job, due in enumerate(instance.jobs.due.tolist()):
        route = [each for each in instance.operations_of(job) if option[each] != NONE]
        last = option[max(route, key=lambda each: plan.end[each])]
        spreads = (variation[shop.machine[option[each]]] * shop.duration[option[each]] for each in route)
        buffer = problem.rules.margin_days * days[shop.machine[last]] + SAFETY_FACTOR * math.hypot(*spreads)
        if due == NEVER or not buffer:
            aims.append(due)
        else:
            clock = shop.clock[shop.machine[last]]
            aims.append(clock.end_of(max(0, clock.worked_by(max(0, due)) - math.ceil(buffer))))
    return aims


def _working_day(problem: ShopProblem, machine: Machine) -> float:
    """The seconds that the machine works on an ordinary day."""
    calendar = problem.calendar_by_id.get(machine.calendar or "")
    if calendar is None:
        return DAY
    return weekly_pattern(calendar)[0] / len({day for shift in calendar.shifts for day in shift.days})
