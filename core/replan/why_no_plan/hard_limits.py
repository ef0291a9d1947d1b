"""The hard limits that can leave a shop without a plan, and the shop with some of them lifted."""

import math
from collections.abc import Collection, Iterator, Mapping
from typing import Literal, TypeVar, get_args

from msgspec import Struct
from msgspec.structs import replace

from core.model import Job, Machine, Material, Operation, Product, Receipt, Resource, ShopProblem
from core.model.amounts import in_parts, in_wholes
from core.model.staffing import needs_on
from core.replan.why_no_plan.bans import Cell, bans_of, with_allowed

# From the easiest for a planner to give up, to the hardest.
Kind = Literal[
    "deadline", "max_makespan", "pin", "sequence", "freeze", "idle", "fifo", "same_order",
    "unbroken_changeover", "same_line", "max_wait", "absence", "material", "resource", "batch",
    "holds_machine", "cleaning", "forbidden",
]  # fmt: skip
Routed = TypeVar("Routed", Job, Product)


class HardLimit(Struct, frozen=True):
    kind: Kind
    subject: str = ""  # The order, product, machine, resource or material.
    operation: str = ""
    lot: int | None = None
    is_of_product: bool = False


class Ban(HardLimit, frozen=True):
    """One forbidden changeover."""

    cell: Cell = Cell(0, 0, 0)


# How far each limit gives way: by seconds, by units of a resource, or by parts of a load or a material.
# None lifts it altogether, which is all that the other kinds can do.
Leeway = Mapping[HardLimit, int | None]


def limits_of(problem: ShopProblem) -> list[HardLimit]:
    """The problem's hard limits, from the easiest to give up to the hardest."""
    found = [*_of_orders(problem), *_of_routings(problem), *_of_machines(problem), *_of_supplies(problem)]
    found += [Ban("forbidden", cell=cell) for cell in bans_of(problem)]
    return sorted(found, key=lambda limit: get_args(Kind).index(limit.kind))


def without(problem: ShopProblem, limits: Collection[HardLimit]) -> ShopProblem:
    return loosened(problem, dict.fromkeys(limits))


def loosened(problem: ShopProblem, leeway: Leeway) -> ShopProblem:
    rules, progress = problem.rules, problem.progress
    return replace(
        with_allowed(problem, {limit.cell for limit in leeway if isinstance(limit, Ban)}),
        jobs=tuple(_job(job, leeway) for job in problem.jobs),
        products=tuple(_routing(product, leeway) for product in problem.products),
        machines=tuple(_machine(problem, machine, leeway) for machine in problem.machines),
        resources=tuple(_resource(problem, resource, leeway) for resource in problem.resources),
        materials=tuple(_material(problem, material, leeway) for material in problem.materials),
        rules=replace(
            rules,
            max_makespan=_later(rules.max_makespan, leeway.get(HardLimit("max_makespan"), 0)),
            fifo=rules.fifo and HardLimit("fifo") not in leeway,
            same_order=rules.same_order and HardLimit("same_order") not in leeway,
        ),
        progress=replace(progress, frozen_until=None)
        if progress and HardLimit("freeze") in leeway
        else progress,
    )


def operation_of(problem: ShopProblem, limit: HardLimit) -> Operation:
    owner = (problem.product_by_id if limit.is_of_product else problem.job_by_id)[limit.subject]
    return next(operation for operation in owner.operations if operation.id == limit.operation)


def plenty_of(problem: ShopProblem, resource: str) -> int:
    """The units of the resource that suffice for all the work that could ever run at once."""
    most: dict[str, int] = {}
    for step in problem.step_by_key.values():
        for machine in (problem.machine_by_id[option.machine] for option in step.operation.options):
            chosen = resource if resource in step.operation.choices_on(machine) else None
            parts = needs_on(step.operation, machine, chosen)[0].get(resource, 0)
            parts = max(parts, in_parts(machine.changeover_needs.get(resource, 0)))
            is_shared = machine.unlimited or machine.batch_capacity is not None
            most[machine.id] = (
                most.get(machine.id, 0) + parts if is_shared else max(most.get(machine.id, 0), parts)
            )
    facts = problem.progress.facts if problem.progress else ()
    running = sum(most.get(fact.machine, 0) for fact in facts if fact.end is None)  # It may share a machine.
    return math.ceil(in_wholes(sum(most.values()) + running))


def loads_for(problem: ShopProblem, machine: str) -> list[int]:
    """The load, in parts, of each step that can run on the machine."""
    return [in_parts(step.load) for step in problem.step_by_key.values() if step.operation.option_on(machine)]


def _of_orders(problem: ShopProblem) -> Iterator[HardLimit]:
    for job in problem.jobs:
        if job.deadline is not None:
            yield HardLimit("deadline", job.id)
        yield from (HardLimit("pin", job.id, operation) for operation in job.pins)
        yield from (HardLimit("pin", job.id, pin.operation, pin.lot) for pin in job.lot_pins)
    is_set: dict[Kind, bool] = {
        "max_makespan": problem.rules.max_makespan is not None,
        "freeze": problem.progress is not None and problem.progress.frozen_until is not None,
        "fifo": problem.rules.fifo,
        "same_order": problem.rules.same_order,
    }
    yield from (HardLimit(kind) for kind, applies in is_set.items() if applies)


def _of_routings(problem: ShopProblem) -> Iterator[HardLimit]:
    ordered = {job.product for job in problem.jobs if not job.operations}
    owners: list[Job | Product] = [*problem.jobs, *(each for each in problem.products if each.id in ordered)]
    for owner in owners:
        for each in owner.operations:
            is_set: dict[Kind, bool] = {
                "max_wait": each.max_wait_after is not None,
                "same_line": each.same_line,
                "holds_machine": each.holds_machine is not None,
            }
            yield from (_of_operation(kind, owner, each) for kind, applies in is_set.items() if applies)


def _of_machines(problem: ShopProblem) -> Iterator[HardLimit]:
    for machine in problem.machines:
        if machine.sequence:
            yield HardLimit("sequence", machine.id)
        if machine.idle != "allowed":
            yield HardLimit("idle", machine.id)
        if not machine.changeover_pausable:
            yield HardLimit("unbroken_changeover", machine.id)
        if machine.cleaning is not None:
            yield HardLimit("cleaning", machine.id)
        if machine.batch_capacity and in_parts(machine.batch_capacity) < sum(loads_for(problem, machine.id)):
            yield HardLimit("batch", machine.id)


def _of_supplies(problem: ShopProblem) -> Iterator[HardLimit]:
    for resource in problem.resources:
        fewest = min((crew.capacity for crew in resource.staffing), default=resource.capacity)
        if fewest < plenty_of(problem, resource.id):
            yield HardLimit("resource", resource.id)
        if resource.absences:
            yield HardLimit("absence", resource.id)
    taken = {name for job in problem.jobs for each in problem.operations_of(job) for name in each.consumes}
    yield from (HardLimit("material", m.id) for m in problem.materials if m.id in taken and m.lead_time != 0)


def _of_operation(kind: Kind, owner: Job | Product, operation: Operation) -> HardLimit:
    return HardLimit(kind, owner.id, operation.id, is_of_product=isinstance(owner, Product))


def _later(limit: int | None, seconds: int | None) -> int | None:
    return None if limit is None or seconds is None else limit + seconds


def _job(job: Job, leeway: Leeway) -> Job:
    return replace(
        _routing(job, leeway),
        deadline=_later(job.deadline, leeway.get(HardLimit("deadline", job.id), 0)),
        pins={name: pin for name, pin in job.pins.items() if HardLimit("pin", job.id, name) not in leeway},
        lot_pins=tuple(p for p in job.lot_pins if HardLimit("pin", job.id, p.operation, p.lot) not in leeway),
    )


def _routing(owner: Routed, leeway: Leeway) -> Routed:
    return replace(owner, operations=tuple(_operation(owner, each, leeway) for each in owner.operations))


def _operation(owner: Job | Product, operation: Operation, leeway: Leeway) -> Operation:
    if operation.max_wait_after is not None:
        more = leeway.get(_of_operation("max_wait", owner, operation), 0)
        operation = replace(operation, max_wait_after=_later(operation.max_wait_after, more))
    if operation.same_line and _of_operation("same_line", owner, operation) in leeway:
        operation = replace(operation, same_line=False)
    if operation.holds_machine and _of_operation("holds_machine", owner, operation) in leeway:
        operation = replace(operation, holds_machine=None)
    return operation


def _machine(problem: ShopProblem, machine: Machine, leeway: Leeway) -> Machine:
    if HardLimit("sequence", machine.id) in leeway:
        machine = replace(machine, sequence=())
    if HardLimit("idle", machine.id) in leeway:
        machine = replace(machine, idle="allowed")
    if HardLimit("unbroken_changeover", machine.id) in leeway:
        machine = replace(machine, changeover_pausable=True)
    if HardLimit("cleaning", machine.id) in leeway:
        machine = replace(machine, cleaning=None)
    if (more := leeway.get(HardLimit("batch", machine.id), 0)) != 0:
        parts = (
            sum(loads_for(problem, machine.id))
            if more is None
            else in_parts(machine.batch_capacity or 0) + more
        )
        machine = replace(machine, batch_capacity=in_wholes(parts))
    return machine


def _resource(problem: ShopProblem, resource: Resource, leeway: Leeway) -> Resource:
    if HardLimit("absence", resource.id) in leeway:
        resource = replace(resource, absences=())
    more = leeway.get(HardLimit("resource", resource.id), 0)
    more = plenty_of(problem, resource.id) if more is None else more
    if not resource.staffing:  # Only a single tool can be a mounted one.
        return replace(resource, capacity=resource.capacity + more, mounted=resource.mounted and not more)
    return replace(
        resource, staffing=tuple(replace(s, capacity=s.capacity + more) for s in resource.staffing)
    )


def _material(problem: ShopProblem, material: Material, leeway: Leeway) -> Material:
    more = leeway.get(HardLimit("material", material.id), 0)
    if more is None:
        return replace(material, lead_time=0)
    if not more:
        return material
    extra = Receipt(problem.progress.now if problem.progress else 0, in_wholes(more))
    return replace(material, receipts=(*material.receipts, extra))
