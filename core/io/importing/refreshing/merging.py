"""Fitting a list's orders and routings into a project, without losing what only the project says."""

from collections.abc import Collection
from typing import TypeVar

from msgspec import Struct
from msgspec.structs import fields, replace

from core.cells.values.words import name_key
from core.language import joined, tr
from core.model import Job, Operation, Option, Pin, ShopProblem
from core.model.sequences import without_stale_entries

_TIMES = ("duration", "per_unit", "per_cycle", "cycle_size")
S = TypeVar("S", bound=Struct)


def in_old_terms(job: Job, old: ShopProblem) -> Job:
    """An order or product with changeovers of its own must stay a family of its own."""
    families = {name_key(name): name for table in old.changeovers for name in table.families}
    own = families.get(name_key(job.id)) or families.get(name_key(job.product or ""))
    product = old.product_by_id.get(job.product or "")
    wider = job.family or (product and product.family)
    if not own or not wider or own == wider:
        return job
    is_kept_apart = any(other.family == own and other.product == job.product for other in old.jobs)
    return replace(job, family=own) if is_kept_apart or name_key(wider) not in families else job


def merged_routing(
    old: tuple[Operation, ...], new: tuple[Operation, ...], begun: Collection[str]
) -> tuple[Operation, ...]:
    """The list's operations, machines and times. Those that have `begun` stay, even if it lacks them."""
    before = {operation.id: operation for operation in old}
    routing = [_merged(before.get(operation.id, operation), operation) for operation in new]
    for at, operation in enumerate(old):
        ids = [other.id for other in routing]
        if operation.id in begun and operation.id not in ids:
            earlier = [ids.index(other.id) + 1 for other in old[:at] if other.id in ids]
            routing.insert(max(earlier, default=0), operation)
    kept = {operation.id for operation in routing}
    return tuple(_within(operation, kept) for operation in routing)


def with_what_is_needed(problem: ShopProblem, read: ShopProblem, notes: list[str]) -> ShopProblem:
    """New orders bring the products, machines, people, materials and packages that the project lacks."""
    ordered = {job.product for job in problem.jobs}
    routed = {product.id for product in problem.products if product.operations}
    products = {
        p.id: p
        for p in read.products
        if p.id in ordered and p.id not in routed and (p.operations or p.id not in problem.product_by_id)
    }
    problem = replace(problem, products=tuple((problem.product_by_id | products).values()))
    operations = [operation for job in problem.jobs for operation in problem.operations_of(job)]
    used = {option.machine for operation in operations for option in operation.options}
    machines = [m for m in read.machines if m.id in used and m.id not in problem.machine_by_id]
    named = {
        name for own in operations for name in (*own.needs, *(own.one_of or ()), *own.consumes, *own.produces)
    }
    named |= {name for own in machines for name in (*own.needs, *own.one_of, *own.changeover_needs)}
    resources = [r for r in read.resources if r.id in named and r.id not in problem.resource_by_id]
    materials = [m for m in read.materials if m.id in named - {own.id for own in problem.materials}]
    packed = {job.package for job in problem.jobs} - {package.id for package in problem.packages}
    shifts = {m.calendar for m in machines} | {staff.calendar for r in resources for staff in r.staffing}
    if products:
        notes.append(tr("New products: {products}.", products=joined(products)))
    if unstaffed := [machine.id for machine in machines if not machine.calendar and not machine.unlimited]:
        notes.append(tr("New machines, which have no shifts yet: {machines}.", machines=joined(unstaffed)))
    return replace(
        problem,
        calendars=(
            *problem.calendars,
            *(c for c in read.calendars if c.id in shifts - {*problem.calendar_by_id}),
        ),
        machines=(*problem.machines, *machines),
        resources=(*problem.resources, *resources),
        materials=(*problem.materials, *materials),
        packages=(*problem.packages, *(package for package in read.packages if package.id in packed)),
    )


def without_loose_ends(problem: ShopProblem) -> ShopProblem:
    """Drops what refers to orders and operations that are no longer there."""
    routings = {job.id: {own.id: own for own in problem.operations_of(job)} for job in problem.jobs}

    def holds(pin: Pin, operation: Operation | None) -> bool:
        return operation is not None and pin.machine in (
            None,
            *(option.machine for option in operation.options),
        )

    jobs = tuple(
        replace(
            job,
            after=tuple(other for other in job.after if other in routings),
            pins={name: pin for name, pin in job.pins.items() if holds(pin, routings[job.id].get(name))},
            lot_pins=tuple(
                pin for pin in job.lot_pins if holds(Pin(pin.machine), routings[job.id].get(pin.operation))
            ),
            not_before={name: moment for name, moment in job.not_before.items() if name in routings[job.id]},
        )
        for job in problem.jobs
    )
    previous = tuple(p for p in problem.previous if p.operation in routings.get(p.job, ()))
    progress = problem.progress and replace(
        problem.progress,
        facts=tuple(f for f in problem.progress.facts if f.operation in routings.get(f.job, ())),
        part_runs=tuple(f for f in problem.progress.part_runs if f.operation in routings.get(f.job, ())),
    )
    return without_stale_entries(replace(problem, jobs=jobs, previous=previous, progress=progress))


def _merged(old: Operation, new: Operation) -> Operation:
    def option(listed: Option) -> Option:
        merged = _overlaid(old.option_on(listed.machine) or listed, listed)
        return replace(merged, **{name: getattr(listed, name) for name in _TIMES})

    return replace(_overlaid(old, new), options=tuple(map(option, new.options)), extra=old.extra | new.extra)


def _overlaid(old: S, new: S) -> S:
    """Every field that `new` sets. One that it leaves at its default may have been set by hand."""
    values = {field.name: getattr(new, field.name) for field in fields(new)}
    unset = {field.name for field in fields(new) if values[field.name] in (field.default, {})}
    return replace(old, **{name: value for name, value in values.items() if name not in unset})


def _within(operation: Operation, ids: set[str]) -> Operation:
    options = tuple(
        replace(option, skips=tuple(name for name in option.skips if name in ids))
        for option in operation.options
    )
    after = operation.after and tuple(name for name in operation.after if name in ids)
    return replace(operation, options=options, after=after)
