"""Events such as a breakdown or a rush order. Each gives a new problem, which `solve` then replans."""

from collections.abc import Collection
from datetime import date, datetime, time
from typing import Literal, NamedTuple

from msgspec.structs import replace

from core.language import joined, marked, tr
from core.model import (
    Absence,
    InputError,
    Issue,
    Job,
    LotPin,
    Machine,
    Pin,
    Receipt,
    Resource,
    ShopProblem,
    Staffing,
    StepKey,
    validate,
)
from core.model.calendar import Stretch, working_stretches
from core.model.issues import suggest
from core.model.limits import MAX_CALENDAR_SECONDS
from core.model.time import DAY, from_datetime, moment_text
from core.replan.account.happened import what_happened
from core.replan.rush_dates import soonest_finish
from core.replan.stock_counts import with_stock_now

RUSH_FACTOR = 10  # Times the weight of the heaviest order.


class _UnknownName(NamedTuple):
    place: str
    message: str
    if_there_are_none: str


_Named = Literal["machine", "resource", "shift", "material"]
_UNKNOWN: dict[_Named, _UnknownName] = {
    "machine": _UnknownName(
        marked("Machine"), marked("There is no machine '{name}'."), marked("The shop has no machines.")
    ),
    "resource": _UnknownName(
        # Translators: a resource is a kind of people or tools.
        marked("Resource"),
        marked("There is no resource '{name}'."),
        marked("The shop has no resources."),
    ),
    "shift": _UnknownName(
        marked("Shift"), marked("There is no shift '{name}'."), marked("The shop has no shifts.")
    ),
    "material": _UnknownName(
        marked("Material"), marked("There is no material '{name}'."), marked("The shop has no materials.")
    ),
}


def machine_down(problem: ShopProblem, machine: str, begin: int, end: int) -> ShopProblem:
    """Adds downtime to the machine. Work that is running on it pauses, and goes on afterwards."""
    _require_period(tr("Breakdown"), begin, end)
    _require_known("machine", [machine], problem.machine_by_id)
    changed = (
        replace(m, downtime=(*m.downtime, (begin, end))) if m.id == machine else m for m in problem.machines
    )
    return _accounted(replace(problem, machines=tuple(changed)))


def overtime(
    problem: ShopProblem,
    begin: int,
    end: int,
    machines: Collection[str] | None = None,
    people: Collection[str] | None = None,
) -> ShopProblem:
    """Extra working time for these machines, or for all of the shop's own that work shifts.

    `people` are the resources that stay too: by default, those that the machines need. Downtime still holds.
    """
    _require_period(tr("Overtime"), begin, end)
    _require_known("machine", machines or (), problem.machine_by_id)
    _require_known("resource", people or (), problem.resource_by_id)
    chosen = (
        {each.id for each in problem.machines if not each.unlimited} if machines is None else set(machines)
    )
    staying = needed_on(problem, chosen) if people is None else set(people)
    longer = replace(
        problem,
        machines=tuple(
            replace(each, overtime=(*each.overtime, (begin, end)))
            if each.calendar and each.id in chosen
            else each
            for each in problem.machines
        ),
        resources=tuple(
            staying_on(problem, each, begin, end) if each.id in staying else each
            for each in problem.resources
        ),
    )
    if longer == problem:
        raise InputError(
            Issue(
                tr("Overtime"),
                tr("None of the chosen machines works shifts."),
                tr("Choose a machine that works shifts."),
            )
        )
    if _working_time(_checked(longer), end) == _working_time(problem, end):
        message = tr("It adds no working time: the machines already work then, or are down.")
        raise InputError(Issue(tr("Overtime"), message, tr("Choose a time outside their shifts.")))
    return longer


def needed_on(problem: ShopProblem, machines: Collection[str]) -> set[str]:
    """The resources that any order's work on these machines may need."""
    needed: set[str] = set()
    for operation in (each for job in problem.jobs for each in problem.operations_of(job)):
        for machine in (problem.machine_by_id[o.machine] for o in operation.options if o.machine in machines):
            needed.update(
                operation.needs, operation.choices_on(machine), machine.needs, machine.changeover_needs
            )
    return needed


def staying_on(problem: ShopProblem, resource: Resource, begin: int, end: int) -> Resource:
    """Gives the overtime to the resource's crew that was last on shift before it begins."""

    def last_at_work(crew: Staffing) -> int:
        return max((until for _, until in _shifts_of(problem, crew, begin + 1)), default=0)

    crews = [crew for crew in resource.staffing if crew.calendar]
    last = max(crews, key=last_at_work, default=None)
    staffing = (
        replace(c, overtime=(*c.overtime, (begin, end))) if c is last else c for c in resource.staffing
    )
    return replace(resource, staffing=tuple(staffing))


def _shifts_of(problem: ShopProblem, crew: Staffing, until: int) -> list[Stretch]:
    as_machine = Machine("", calendar=crew.calendar, overtime=crew.overtime)
    return working_stretches(problem, as_machine, min(until, MAX_CALENDAR_SECONDS))


def absence(
    problem: ShopProblem,
    resource: str,
    begin: int,
    end: int,
    units: float | None = None,
    shift: str | None = None,
) -> ShopProblem:
    """Marks `units` of a resource as absent, or all of it. Work that needs them pauses, or goes to others.

    People belong to one shift: the calendar `shift`, or else the first that is at work from `begin` on.
    """
    _require_period(tr("Absence"), begin, end)
    _require_known("resource", [resource], problem.resource_by_id)
    old, periods = problem.resource_by_id[resource], [(begin, end)]
    _require_known("shift", [shift] if shift else [], [crew.calendar or "" for crew in old.staffing])
    crews = [
        crew for crew in old.staffing if shift in (None, crew.calendar) and crew.capacity >= (units or 0)
    ]
    if len(old.staffing) > 1 and (shift or units is not None):
        spells = (
            [(max(begin, a), min(end, b)) for a, b in _shifts_of(problem, each, end) if b > begin]
            for each in crews
        )
        periods = min(filter(None, spells), default=[] if crews else periods)
        units = units or sum(crew.capacity for crew in crews)
    away = replace(old, absences=(*old.absences, *(Absence(begin=a, end=b, units=units) for a, b in periods)))
    if not old.staffing:
        away = replace(away, capacity=1, staffing=(Staffing(capacity=old.capacity),))
    return _accounted(
        replace(problem, resources=tuple(away if each is old else each for each in problem.resources))
    )


def late_receipt(
    problem: ShopProblem, material: str, due: int, at: int, quantity: float | None = None
) -> ShopProblem:
    """The receipt that was due at `due` comes at `at` instead, and maybe with another quantity."""
    materials = {each.id: each for each in problem.materials}
    _require_known("material", [material], materials)
    old = materials[material]
    late = next((receipt for receipt in old.receipts if receipt.at == due), None)
    if late is None:
        times = joined(moment_text(each.at, problem.time_unit, problem.start) for each in old.receipts[:5])
        remedy = (
            tr("Its receipts are at {moments}.", moments=times)
            if times
            else tr("Add a receipt under Materials.")
        )
        when = moment_text(due, problem.time_unit, problem.start)
        place = tr("Material '{material}'", material=material)
        raise InputError(Issue(place, tr("It has no receipt at {moment}.", moment=when), remedy))
    new = Receipt(at, late.quantity if quantity is None else quantity)
    materials[material] = replace(old, receipts=tuple(new if each is late else each for each in old.receipts))
    return _accounted(replace(problem, materials=tuple(materials.values())))


def stock_count(problem: ShopProblem, material: str, quantity: float) -> ShopProblem:
    """Sets the material's stock at now to the counted quantity."""
    _require_known("material", [material], [each.id for each in problem.materials])
    return _checked(with_stock_now(problem, {material: quantity}))


def rest_moved(problem: ShopProblem, key: StepKey, machine: str) -> ShopProblem:
    """Pins the rest of a step to the machine. A running step must also be reported as stopped."""
    step = problem.step_by_key[key]
    _require_known("machine", [machine], [option.machine for option in step.operation.options])
    job, operation, lot = step.job, key[1], key[2]
    if lot is None:
        job = replace(job, pins=job.pins | {operation: Pin(machine)})
    else:
        others = (pin for pin in job.lot_pins if (pin.operation, pin.lot) != (operation, lot))
        job = replace(job, lot_pins=(*others, LotPin(operation, lot, machine)))
    return replace(problem, jobs=tuple(job if each.id == job.id else each for each in problem.jobs))


def first_loss(before: ShopProblem, after: ShopProblem) -> int | None:
    """The earliest moment from which there is less working time or material than there was."""

    def losses(problem: ShopProblem) -> set[tuple[str, int, int]]:
        down = {(each.id, begin, end) for each in problem.machines for begin, end in each.downtime}
        return down | {
            (each.id, away.begin, away.end) for each in problem.resources for away in each.absences
        }

    def receipts(problem: ShopProblem) -> set[tuple[str, int, float]]:
        return {(each.id, one.at, one.quantity) for each in problem.materials for one in each.receipts}

    news = (*(losses(after) - losses(before)), *(receipts(before) - receipts(after)))
    return min((moment for _, moment, _ in news), default=None)


def period_on(problem: ShopProblem, day: date, begin: time, end: time) -> tuple[int, int]:
    """The period between two times of a day. It runs past midnight if `end` is not after `begin`."""
    if problem.start is None:
        raise InputError(Issue(tr("Overtime"), tr("The plan has no start date."), tr("Set a start date.")))
    first, last = (from_datetime(datetime.combine(day, clock), problem.start) for clock in (begin, end))
    return first, last if last > first else last + DAY


def new_order(problem: ShopProblem, name: str, like: str, quantity: float = 1, due: int | None = None) -> Job:
    """An order for the product `like`, or with the routing of the order `like`. It is released now."""
    place = tr("Order '{order}'", order=name)
    if name in problem.job_by_id:
        raise InputError(
            Issue(place, tr("There is already an order with that name."), tr("Choose another name."))
        )
    order = Job(name, quantity=quantity, due=due, release=problem.progress.now if problem.progress else 0)
    if like in problem.product_by_id:
        return replace(order, product=like)
    if like not in problem.job_by_id:
        remedy = suggest(like, [*problem.product_by_id, *problem.job_by_id])
        raise InputError(Issue(place, tr("There is no product or order '{name}'.", name=like), remedy))
    model = problem.job_by_id[like]
    return replace(
        order,
        product=model.product,
        operations=model.operations,
        family=problem.family_of(model),
        lot_size=model.lot_size,
        attributes=model.attributes,
    )


def with_order(problem: ShopProblem, order: Job) -> ShopProblem:
    return _checked(replace(problem, jobs=(*problem.jobs, order)))


def rush_order(problem: ShopProblem, order: Job) -> ShopProblem:
    """Adds an order that outweighs all others. With no due date, it is due as soon as it can be finished."""
    weight = max(order.weight, RUSH_FACTOR * max((job.weight for job in problem.jobs), default=1))
    rushed = with_order(problem, replace(order, weight=weight))
    if order.due is not None:
        return rushed
    return replace(
        rushed, jobs=(*problem.jobs, replace(order, weight=weight, due=soonest_finish(problem, order)))
    )


def _working_time(problem: ShopProblem, until: int) -> list[list[Stretch]]:
    until = min(until, MAX_CALENDAR_SECONDS)
    crews = (_shifts_of(problem, crew, until) for resource in problem.resources for crew in resource.staffing)
    return [*(working_stretches(problem, machine, until) for machine in problem.machines), *crews]


def _require_period(place: str, begin: int, end: int) -> None:
    if end <= begin:
        raise InputError(Issue(place, tr("It must end after it begins."), tr("Correct the two times.")))


def _require_known(kind: _Named, names: Collection[str], known: Collection[str]) -> None:
    words = _UNKNOWN[kind]
    for name in names:
        if name not in known:
            remedy = suggest(name, known) or tr(words.if_there_are_none)
            raise InputError(Issue(tr(words.place), tr(words.message, name=name), remedy))


def _accounted(problem: ShopProblem) -> ShopProblem:
    """Derives the assumed work again, since an event in the past may have made some of it impossible."""
    validate(problem)
    return problem if problem.progress is None else what_happened(problem).problem


def _checked(problem: ShopProblem) -> ShopProblem:
    validate(problem)
    return problem
