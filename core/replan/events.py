"""Things that happen to a plan, each in one step. Each gives a new problem, which `solve` then replans."""

from collections.abc import Collection
from datetime import date, datetime, time

from msgspec.structs import replace

from core.model import InputError, Issue, Job, Machine, ShopProblem, validate
from core.model.calendar import Stretch, working_stretches
from core.model.issues import suggest
from core.model.limits import MAX_CALENDAR_SECONDS
from core.model.time import DAY, from_datetime

RUSH_FACTOR = 10  # Times the weight of the heaviest order.


def machine_down(problem: ShopProblem, machine: str, begin: int, end: int) -> ShopProblem:
    """Work that is running on it pauses, and goes on afterwards."""
    _require_period("Breakdown", begin, end)
    _require_machines(problem, [machine])
    changed = (
        replace(m, downtime=(*m.downtime, (begin, end))) if m.id == machine else m for m in problem.machines
    )
    return _checked(replace(problem, machines=tuple(changed)))


def overtime(
    problem: ShopProblem, begin: int, end: int, machines: Collection[str] | None = None
) -> ShopProblem:
    """Extra working time for these machines, or for all that work shifts. Downtime still holds."""
    _require_period("Overtime", begin, end)
    _require_machines(problem, machines or ())

    def gains(machine: Machine) -> bool:
        return machine.calendar is not None and (machines is None or machine.id in machines)

    if not any(map(gains, problem.machines)):
        raise InputError(
            Issue("Overtime", "None of the chosen machines works shifts.", "Choose one that does.")
        )
    changed = (replace(m, overtime=(*m.overtime, (begin, end))) if gains(m) else m for m in problem.machines)
    longer = _checked(replace(problem, machines=tuple(changed)))
    if _working_time(longer, end) == _working_time(problem, end):
        message = "It adds no working time: the machines already work then, or are down."
        raise InputError(Issue("Overtime", message, "Choose a time outside their shifts."))
    return longer


def period_on(problem: ShopProblem, day: date, begin: time, end: time) -> tuple[int, int]:
    """Like a shift, it runs past midnight if `end` is not after `begin`."""
    if problem.start is None:
        raise InputError(Issue("Overtime", "The plan has no start date.", "Set one."))
    first, last = (from_datetime(datetime.combine(day, clock), problem.start) for clock in (begin, end))
    return first, last if last > first else last + DAY


def new_order(problem: ShopProblem, name: str, like: str, quantity: float = 1, due: int | None = None) -> Job:
    """An order for the product `like`, or with the routing of the order `like`. It is released now."""
    if name in problem.job_by_id:
        raise InputError(
            Issue(f"Order '{name}'", "There is one of that name already.", "Choose another name.")
        )
    order = Job(name, quantity=quantity, due=due, release=problem.progress.now if problem.progress else 0)
    if like in problem.product_by_id:
        return replace(order, product=like)
    if like not in problem.job_by_id:
        remedy = suggest(like, [*problem.product_by_id, *problem.job_by_id])
        raise InputError(Issue(f"Order '{name}'", f"There is no product or order '{like}'.", remedy))
    model = problem.job_by_id[like]
    return replace(order, product=model.product, operations=model.operations, family=problem.family_of(model))


def with_order(problem: ShopProblem, order: Job) -> ShopProblem:
    return _checked(replace(problem, jobs=(*problem.jobs, order)))


def rush_order(problem: ShopProblem, order: Job) -> ShopProblem:
    """It outweighs every other order. With no due date it is due at once, so that every hour counts."""
    weight = max(order.weight, RUSH_FACTOR * max((job.weight for job in problem.jobs), default=1))
    return with_order(
        problem, replace(order, weight=weight, due=order.release if order.due is None else order.due)
    )


def _working_time(problem: ShopProblem, until: int) -> list[list[Stretch]]:
    until = min(until, MAX_CALENDAR_SECONDS)
    return [working_stretches(problem, machine, until) for machine in problem.machines]


def _require_period(place: str, begin: int, end: int) -> None:
    if end <= begin:
        raise InputError(Issue(place, "It must end after it begins.", "Correct the two times."))


def _require_machines(problem: ShopProblem, names: Collection[str]) -> None:
    for name in names:
        if name not in problem.machine_by_id:
            raise InputError(
                Issue("Machine", f"There is no machine '{name}'.", suggest(name, problem.machine_by_id))
            )


def _checked(problem: ShopProblem) -> ShopProblem:
    validate(problem)
    return problem
