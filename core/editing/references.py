"""Carries a rename or a deletion to everything in a problem that refers to the name.

Each function takes old names to new ones, where None deletes. A rename also reaches the named item itself.
"""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import Any

from msgspec.structs import replace

from core.editing.families import keeping_changeovers, with_operations
from core.model import Job, MixProblem, Operation, Pin, Problem, Product, ShopProblem
from core.model.routing import is_chain, leader_positions
from core.model.sequences import with_entries

Names = Mapping[str, str | None]
Records = Callable[[Iterable[Any]], Any]  # Changes placements or facts.


def followed(problem: Problem, field: str, names: Names) -> Problem:
    """`field` is the problem's list that holds the names."""
    new = {old: name for old, name in names.items() if name is not None}
    problem = replace(problem, **{field: assigned(getattr(problem, field), "id", new)})
    if isinstance(problem, MixProblem):
        products = (replace(p, options=pointed(p.options, "line", names)) for p in problem.products)
        return replace(problem, products=tuple(products)) if field == "lines" else problem
    problem = with_records(_FOLLOWERS[field](problem, names), records_following(field, names))
    return keeping_changeovers(problem, field, new) if field in ("products", "jobs") else problem


def without(problem: Problem, field: str, names: Collection[str]) -> Problem:
    return followed(problem, field, dict.fromkeys(names)) if names else problem


def records_following(field: str, names: Names) -> Records:
    if field == "resources":
        return lambda records: assigned(records, "with_", names)
    return (lambda records: pointed(records, field[:-1], names)) if field in ("machines", "jobs") else tuple


def with_records(problem: ShopProblem, change: Records) -> ShopProblem:
    progress = problem.progress and replace(
        problem.progress, facts=change(problem.progress.facts), part_runs=change(problem.progress.part_runs)
    )
    return replace(problem, previous=change(problem.previous), progress=progress)


def follow_operations(
    problem: ShopProblem, field: str, owner: str, names: Names, before: Sequence[Operation] = ()
) -> ShopProblem:
    """For the routing of one of the problem's "products" or "jobs". `before` is what it was."""

    def operation(old: Operation) -> Operation:
        options = tuple(replace(option, skips=_listed(option.skips, names)) for option in old.options)
        after = old.after and _listed(old.after, names)
        return replace(old, id=names.get(old.id) or old.id, options=options, after=after)

    def routed(item: Product | Job) -> Product | Job:
        return replace(item, operations=tuple(map(operation, _bridged(item.operations, before, names))))

    def pinned(job: Job) -> Job:
        return replace(
            job,
            pins=_keyed(job.pins, names),
            not_before=_keyed(job.not_before, names),
            lot_pins=pointed(job.lot_pins, "operation", names),
            splits=pointed(job.splits, "operation", names),
        )

    jobs = jobs_routed_by(problem, field, owner)
    problem = replace(
        problem, **{field: tuple(routed(i) if i.id == owner else i for i in getattr(problem, field))}
    )
    problem = replace(problem, jobs=tuple(pinned(job) if job.id in jobs else job for job in problem.jobs))
    problem = with_entries(problem, lambda machine: pointed(machine.sequence, "operation", names, jobs))
    if problem.progress is not None:
        lapses = pointed(problem.progress.lapses, "operation", names, jobs)
        set_ups = assigned(problem.progress.set_ups, "operation", names)
        problem = replace(problem, progress=replace(problem.progress, lapses=lapses, set_ups=set_ups))
    return with_records(problem, lambda records: pointed(records, "operation", names, jobs))


def jobs_routed_by(problem: ShopProblem, field: str, owner: str) -> set[str]:
    if field == "jobs":
        return {owner}
    return {job.id for job in problem.jobs if job.product == owner and not job.operations}


def pointed(items: Iterable[Any], field: str, names: Names, jobs: Collection[str] | None = None) -> Any:
    """Items that cannot do without the name, and so go with it."""
    return tuple(
        item if stays else replace(item, **{field: names[name]})
        for item in items
        if (stays := (name := getattr(item, field)) not in names or not (jobs is None or item.job in jobs))
        or names[name] is not None
    )


def assigned(items: Iterable[Any], field: str, names: Names) -> Any:
    """Items that outlast the name."""
    return tuple(
        replace(item, **{field: names[name]}) if (name := getattr(item, field)) in names else item
        for item in items
    )


def _bridged(
    operations: Sequence[Operation], before: Sequence[Operation], names: Names
) -> Iterable[Operation]:
    """What followed a deleted operation follows its leaders instead, so that no branch joins another."""
    deleted = {name for name, new in names.items() if new is None}
    leaders: dict[str, tuple[str, ...]] = {}
    bereft = set()
    for old, positions in zip(before, leader_positions(before), strict=True):
        direct = [before[position].id for position in positions]
        passed_on = (name for each in direct for name in (leaders[each] if each in deleted else (each,)))
        leaders[old.id] = tuple(dict.fromkeys(passed_on))
        bereft |= {old.id} if deleted.intersection(direct) else set()
    for at, operation in enumerate(operations):
        usual = (operations[at - 1].id,) if at else ()
        is_implied = operation.after is None and (is_chain(before) or leaders.get(operation.id) == usual)
        yield (
            replace(operation, after=leaders[operation.id])
            if operation.id in bereft and not is_implied
            else operation
        )


def _machines(problem: ShopProblem, names: Names) -> ShopProblem:
    def pinned(job: Job) -> Job:
        moved = zip(job.pins, assigned(job.pins.values(), "machine", names), strict=True)
        pins = {name: pin for name, pin in moved if pin != Pin() or job.pins[name] == Pin()}
        of_lots = zip(job.lot_pins, assigned(job.lot_pins, "machine", names), strict=True)
        lot_pins = tuple(pin for old, pin in of_lots if pin is old or pin.machine or pin.start is not None)
        return replace(job, pins=pins, lot_pins=lot_pins)

    def covering(rules: Iterable[Any]) -> Any:
        return tuple(
            replace(rule, machines=rule.machines and _listed(rule.machines, names)) for rule in rules
        )

    problem = with_operations(problem, lambda o: replace(o, options=pointed(o.options, "machine", names)))
    for items in ("set_ups", "mounts"):
        problem = _in_progress(problem, items, "machine", names)
    return replace(
        problem,
        jobs=tuple(pinned(job) if job.pins or job.lot_pins else job for job in problem.jobs),
        changeovers=covering(problem.changeovers),
        attribute_changeovers=covering(problem.attribute_changeovers),
    )


def _resources(problem: ShopProblem, names: Names) -> ShopProblem:
    def needing(item: Any) -> Any:
        return replace(
            item, needs=_keyed(item.needs, names), one_of=item.one_of and _listed(item.one_of, names)
        )

    machines = (
        replace(needing(m), changeover_needs=_keyed(m.changeover_needs, names)) for m in problem.machines
    )
    problem = _in_progress(problem, "mounts", "resource", names)
    return replace(with_operations(problem, needing), machines=tuple(machines))


def _materials(problem: ShopProblem, names: Names) -> ShopProblem:
    problem = _in_progress(problem, "write_offs", "material", names)
    return with_operations(
        problem, lambda o: replace(o, consumes=_keyed(o.consumes, names), produces=_keyed(o.produces, names))
    )


def _calendars(problem: ShopProblem, names: Names) -> ShopProblem:
    resources = (replace(r, staffing=pointed(r.staffing, "calendar", names)) for r in problem.resources)
    return replace(
        problem, machines=assigned(problem.machines, "calendar", names), resources=tuple(resources)
    )


def _products(problem: ShopProblem, names: Names) -> ShopProblem:
    """Orders keep a deleted product's name, and are marked until they get another."""
    return replace(
        problem, jobs=assigned(problem.jobs, "product", {old: new for old, new in names.items() if new})
    )


def _jobs(problem: ShopProblem, names: Names) -> ShopProblem:
    jobs = (replace(job, after=_listed(job.after, names)) if job.after else job for job in problem.jobs)
    problem = with_entries(problem, lambda machine: pointed(machine.sequence, "job", names))
    return replace(_in_progress(problem, "lapses", "job", names), jobs=tuple(jobs))


def _in_progress(problem: ShopProblem, items: str, field: str, names: Names) -> ShopProblem:
    if problem.progress is None:
        return problem
    changed = pointed(getattr(problem.progress, items), field, names)
    return replace(problem, progress=replace(problem.progress, **{items: changed}))


_FOLLOWERS: dict[str, Callable[[ShopProblem, Names], ShopProblem]] = {
    "machines": _machines,
    "resources": _resources,
    "materials": _materials,
    "calendars": _calendars,
    "products": _products,
    "jobs": _jobs,
    "packages": lambda problem, names: replace(problem, jobs=assigned(problem.jobs, "package", names)),
}


def _listed(old: Iterable[str], names: Names) -> tuple[str, ...]:
    return tuple(dict.fromkeys(new for name in old if (new := names.get(name, name)) is not None))


def _keyed(old: Mapping[str, Any], names: Names) -> dict[str, Any]:
    return {new: value for name, value in old.items() if (new := names.get(name, name)) is not None}
