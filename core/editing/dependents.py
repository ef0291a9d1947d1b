"""What a deletion would take with it, in a planner's words."""

from collections.abc import Collection, Iterable

from core.language import first_few, marked, tr
from core.model import Fact, Job, Operation, Pin, Problem, ShopProblem
from core.model.shop import LotPin

MOST_NAMED = 5


def dependents_of(problem: Problem, field: str, names: Collection[str]) -> list[str]:
    """What else changes when `names` are deleted from the problem's list `field`."""
    if isinstance(problem, ShopProblem):
        return _BY_FIELD[field](problem, set(names))
    if field != "lines":
        return []
    made = (p.id for p in problem.products if any(option.line in names for option in p.options))
    return sentence(marked("These products lose their times on a deleted line: {names}."), made)


def sentence(text: str, names: Iterable[str]) -> list[str]:
    """The marked `text` with the first few `names` in its placeholder {names}. Nothing if there are none."""
    distinct = list(dict.fromkeys(names))
    return [tr(text, names=first_few(distinct, MOST_NAMED))] if distinct else []


def lost_progress(facts: Iterable[Fact]) -> list[str]:
    operations = (f"{fact.job} / {fact.operation}" for fact in facts)
    return sentence(marked("The recorded progress of these operations is deleted: {names}."), operations)


def _of_orders(problem: ShopProblem, names: set[str]) -> list[str]:
    jobs = problem.jobs
    waiting = (job.id for job in jobs if job.id not in names and names.intersection(job.after))
    pinned = (job.id for job in jobs if job.id in names and _pins(job))
    queues = (m.id for m in problem.machines if any(entry.job in names for entry in m.sequence))
    return [
        *sentence(marked("These orders will no longer wait for a deleted order: {names}."), waiting),
        *sentence(marked("These orders' pins are deleted too: {names}."), pinned),
        *sentence(marked("A deleted order leaves the locked queues of these machines: {names}."), queues),
        *lost_progress(fact for fact in problem.fact_by_key.values() if fact.job in names),
    ]


def _of_products(problem: ShopProblem, names: set[str]) -> list[str]:
    ordered = (job.id for job in problem.jobs if job.product in names and not job.operations)
    routed = (product.id for product in problem.products if product.id in names and product.operations)
    return [
        *sentence(marked("These orders will need another product: {names}."), ordered),
        *sentence(marked("The routings of these products are deleted too: {names}."), routed),
    ]


def _of_packages(problem: ShopProblem, names: set[str]) -> list[str]:
    packed = (job.id for job in problem.jobs if job.package in names)
    return sentence(marked("These orders will be in no package: {names}."), packed)


def _of_calendars(problem: ShopProblem, names: set[str]) -> list[str]:
    machines = (machine.id for machine in problem.machines if machine.calendar in names)
    staffed = (r.id for r in problem.resources if any(crew.calendar in names for crew in r.staffing))
    loses_a_row = marked(
        "These resources lose a row under Staffing: {names}. "
        "A resource with no row there is always available."
    )
    return [
        *sentence(marked("These machines will work round the clock: {names}."), machines),
        *sentence(loses_a_row, staffed),
    ]


def _of_materials(problem: ShopProblem, names: set[str]) -> list[str]:
    using = (label for label, each in _operations(problem) if names & {*each.consumes, *each.produces})
    ordered = (material.id for material in problem.materials if material.id in names and material.receipts)
    return [
        *sentence(marked("These operations will no longer use or make a deleted material: {names}."), using),
        *sentence(marked("The receipts of these materials are deleted too: {names}."), ordered),
    ]


def _of_machines(problem: ShopProblem, names: set[str]) -> list[str]:
    machines_of = [(label, {o.machine for o in each.options}) for label, each in _operations(problem)]
    left_with_none = (label for label, machines in machines_of if machines and machines <= names)
    left_with_some = (label for label, machines in machines_of if machines & names and machines - names)
    pinned = (job.id for job in problem.jobs if any(pin.machine in names for pin in _pins(job)))
    stopped = (m.id for m in problem.machines if m.id in names and (m.downtime or m.overtime))
    changeovers = [
        tr("Changeover table {number}", number=number)
        for number, table in enumerate(problem.changeovers, 1)
        if names.intersection(table.machines or ())
    ]
    changeovers += [
        r.attribute for r in problem.attribute_changeovers if names.intersection(r.machines or ())
    ]
    return [
        *sentence(marked("These operations will have no machine: {names}."), left_with_none),
        *sentence(marked("These operations keep their other machines: {names}."), left_with_some),
        *sentence(marked("These orders will no longer be pinned to a deleted machine: {names}."), pinned),
        *lost_progress(fact for fact in problem.fact_by_key.values() if fact.machine in names),
        *sentence(marked("The downtime and overtime of these machines are deleted too: {names}."), stopped),
        *sentence(marked("A deleted machine is taken out of these changeovers: {names}."), changeovers),
    ]


def _of_resources(problem: ShopProblem, names: set[str]) -> list[str]:
    operations = (
        label for label, each in _operations(problem) if names & {*each.needs, *(each.one_of or ())}
    )
    machines = (m.id for m in problem.machines if names & {*m.needs, *m.one_of, *m.changeover_needs})
    staffed = (r.id for r in problem.resources if r.id in names and (r.staffing or r.absences))
    return [
        *sentence(marked("These operations will no longer need a deleted resource: {names}."), operations),
        *sentence(marked("These machines will no longer need a deleted resource: {names}."), machines),
        *sentence(marked("The staffing and absences of these resources are deleted too: {names}."), staffed),
    ]


_BY_FIELD = {
    "jobs": _of_orders,
    "products": _of_products,
    "packages": _of_packages,
    "calendars": _of_calendars,
    "materials": _of_materials,
    "machines": _of_machines,
    "resources": _of_resources,
}


def _pins(job: Job) -> list[Pin | LotPin]:
    return [*job.pins.values(), *job.lot_pins]


def _operations(problem: ShopProblem) -> list[tuple[str, Operation]]:
    return [
        (f"{owner.id} / {step.id}", step) for owner in problem.routing_owners for step in owner.operations
    ]
