"""Applies a rename or a deletion to everything in a problem that refers to the name.

Each function takes `names`, which maps an old name to its new one, or to None if it is deleted.
"""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import Any

from msgspec.structs import replace

from core.editing.families import keeping_changeovers, with_operations
from core.model import Job, MixProblem, Operation, Pin, Problem, Product, ShopProblem
from core.model.routing import is_chain, leader_positions
from core.model.sequences import with_entries

Renames = Mapping[str, str | None]
RecordChange = Callable[[Iterable[Any]], Any]  # Changes placements or facts.


def with_names_changed(problem: Problem, field: str, names: Renames) -> Problem:
    """Renames items in the problem's list `field`, and renames or removes every reference to them."""
    new = {old: name for old, name in names.items() if name is not None}
    problem = replace(problem, **{field: renamed_or_cleared(getattr(problem, field), "id", new)})
    if isinstance(problem, MixProblem):
        products = (
            replace(p, options=renamed_or_dropped(p.options, "line", names)) for p in problem.products
        )
        return replace(problem, products=tuple(products)) if field == "lines" else problem
    problem = with_records(_FOLLOWERS[field](problem, names), records_following(field, names))
    return keeping_changeovers(problem, field, new) if field in ("products", "jobs") else problem


def without(problem: Problem, field: str, names: Collection[str]) -> Problem:
    """Removes every reference to these names from the problem's list `field`."""
    return with_names_changed(problem, field, dict.fromkeys(names)) if names else problem


def records_following(field: str, names: Renames) -> RecordChange:
    """A function that applies the renames to placements or facts."""
    if field == "resources":
        return lambda records: renamed_or_cleared(records, "with_", names)
    return (
        (lambda records: renamed_or_dropped(records, field[:-1], names))
        if field in ("machines", "jobs")
        else tuple
    )


def with_records(problem: ShopProblem, change: RecordChange) -> ShopProblem:
    progress = problem.progress and replace(
        problem.progress, facts=change(problem.progress.facts), part_runs=change(problem.progress.part_runs)
    )
    return replace(problem, previous=change(problem.previous), progress=progress)


def follow_operations(
    problem: ShopProblem, field: str, owner: str, names: Renames, before: Sequence[Operation] = ()
) -> ShopProblem:
    """Applies renamed and deleted operations of one routing to its links, pins, splits, queues and progress.

    The routing belongs to `owner`, in the problem's "products" or "jobs". `before` is the routing before the
    edit.
    """

    def operation(old: Operation) -> Operation:
        options = tuple(replace(option, skips=_renamed_list(option.skips, names)) for option in old.options)
        after = old.after and _renamed_list(old.after, names)
        return replace(old, id=names.get(old.id) or old.id, options=options, after=after)

    def routed(item: Product | Job) -> Product | Job:
        return replace(item, operations=tuple(map(operation, _relinked(item.operations, before, names))))

    def pinned(job: Job) -> Job:
        return replace(
            job,
            pins=_renamed_keys(job.pins, names),
            not_before=_renamed_keys(job.not_before, names),
            lot_pins=renamed_or_dropped(job.lot_pins, "operation", names),
            splits=renamed_or_dropped(job.splits, "operation", names),
        )

    jobs = jobs_routed_by(problem, field, owner)
    problem = replace(
        problem, **{field: tuple(routed(i) if i.id == owner else i for i in getattr(problem, field))}
    )
    problem = replace(problem, jobs=tuple(pinned(job) if job.id in jobs else job for job in problem.jobs))
    problem = with_entries(
        problem, lambda machine: renamed_or_dropped(machine.sequence, "operation", names, jobs)
    )
    if problem.progress is not None:
        lapses = renamed_or_dropped(problem.progress.lapses, "operation", names, jobs)
        set_ups = renamed_or_cleared(problem.progress.set_ups, "operation", names)
        problem = replace(problem, progress=replace(problem.progress, lapses=lapses, set_ups=set_ups))
    return with_records(problem, lambda records: renamed_or_dropped(records, "operation", names, jobs))


def jobs_routed_by(problem: ShopProblem, field: str, owner: str) -> set[str]:
    if field == "jobs":
        return {owner}
    return {job.id for job in problem.jobs if job.product == owner and not job.operations}


def renamed_or_dropped(
    items: Iterable[Any], field: str, names: Renames, jobs: Collection[str] | None = None
) -> Any:
    """Renames `field` in each item, and drops an item whose name is deleted.

    With `jobs`, only the items of those orders are changed.
    """
    return tuple(
        item if stays else replace(item, **{field: names[name]})
        for item in items
        if (stays := (name := getattr(item, field)) not in names or not (jobs is None or item.job in jobs))
        or names[name] is not None
    )


def renamed_or_cleared(items: Iterable[Any], field: str, names: Renames) -> Any:
    """Renames `field` in each item, and sets it to None where the name is deleted."""
    return tuple(
        replace(item, **{field: names[name]}) if (name := getattr(item, field)) in names else item
        for item in items
    )


def _relinked(
    operations: Sequence[Operation], before: Sequence[Operation], names: Renames
) -> Iterable[Operation]:
    """Links each follower of a deleted operation to that operation's leaders, so that branches stay apart."""
    deleted = {name for name, new in names.items() if new is None}
    leaders: dict[str, tuple[str, ...]] = {}
    lost_a_leader = set()
    for old, positions in zip(before, leader_positions(before), strict=True):
        direct = [before[position].id for position in positions]
        passed_on = (name for each in direct for name in (leaders[each] if each in deleted else (each,)))
        leaders[old.id] = tuple(dict.fromkeys(passed_on))
        lost_a_leader |= {old.id} if deleted.intersection(direct) else set()
    for at, operation in enumerate(operations):
        usual = (operations[at - 1].id,) if at else ()
        is_implied = operation.after is None and (is_chain(before) or leaders.get(operation.id) == usual)
        yield (
            replace(operation, after=leaders[operation.id])
            if operation.id in lost_a_leader and not is_implied
            else operation
        )


def _machines(problem: ShopProblem, names: Renames) -> ShopProblem:
    def pinned(job: Job) -> Job:
        moved = zip(job.pins, renamed_or_cleared(job.pins.values(), "machine", names), strict=True)
        pins = {name: pin for name, pin in moved if pin != Pin() or job.pins[name] == Pin()}
        of_lots = zip(job.lot_pins, renamed_or_cleared(job.lot_pins, "machine", names), strict=True)
        lot_pins = tuple(pin for old, pin in of_lots if pin is old or pin.machine or pin.start is not None)
        return replace(job, pins=pins, lot_pins=lot_pins)

    def covering(rules: Iterable[Any]) -> Any:
        return tuple(
            replace(rule, machines=rule.machines and _renamed_list(rule.machines, names)) for rule in rules
        )

    problem = with_operations(
        problem, lambda o: replace(o, options=renamed_or_dropped(o.options, "machine", names))
    )
    for items in ("set_ups", "mounts"):
        problem = _in_progress(problem, items, "machine", names)
    return replace(
        problem,
        jobs=tuple(pinned(job) if job.pins or job.lot_pins else job for job in problem.jobs),
        changeovers=covering(problem.changeovers),
        attribute_changeovers=covering(problem.attribute_changeovers),
    )


def _resources(problem: ShopProblem, names: Renames) -> ShopProblem:
    def needing(item: Any) -> Any:
        return replace(
            item,
            needs=_renamed_keys(item.needs, names),
            one_of=item.one_of and _renamed_list(item.one_of, names),
        )

    machines = (
        replace(needing(m), changeover_needs=_renamed_keys(m.changeover_needs, names))
        for m in problem.machines
    )
    problem = _in_progress(problem, "mounts", "resource", names)
    return replace(with_operations(problem, needing), machines=tuple(machines))


def _materials(problem: ShopProblem, names: Renames) -> ShopProblem:
    problem = _in_progress(problem, "write_offs", "material", names)
    return with_operations(
        problem,
        lambda o: replace(
            o, consumes=_renamed_keys(o.consumes, names), produces=_renamed_keys(o.produces, names)
        ),
    )


def _calendars(problem: ShopProblem, names: Renames) -> ShopProblem:
    resources = (
        replace(r, staffing=renamed_or_dropped(r.staffing, "calendar", names)) for r in problem.resources
    )
    return replace(
        problem, machines=renamed_or_cleared(problem.machines, "calendar", names), resources=tuple(resources)
    )


def _products(problem: ShopProblem, names: Renames) -> ShopProblem:
    """An order keeps the name of a deleted product, and so is an issue until it gets another."""
    return replace(
        problem,
        jobs=renamed_or_cleared(problem.jobs, "product", {old: new for old, new in names.items() if new}),
    )


def _jobs(problem: ShopProblem, names: Renames) -> ShopProblem:
    jobs = (replace(job, after=_renamed_list(job.after, names)) if job.after else job for job in problem.jobs)
    problem = with_entries(problem, lambda machine: renamed_or_dropped(machine.sequence, "job", names))
    return replace(_in_progress(problem, "lapses", "job", names), jobs=tuple(jobs))


def _in_progress(problem: ShopProblem, items: str, field: str, names: Renames) -> ShopProblem:
    if problem.progress is None:
        return problem
    changed = renamed_or_dropped(getattr(problem.progress, items), field, names)
    return replace(problem, progress=replace(problem.progress, **{items: changed}))


_FOLLOWERS: dict[str, Callable[[ShopProblem, Renames], ShopProblem]] = {
    "machines": _machines,
    "resources": _resources,
    "materials": _materials,
    "calendars": _calendars,
    "products": _products,
    "jobs": _jobs,
    "packages": lambda problem, names: replace(
        problem, jobs=renamed_or_cleared(problem.jobs, "package", names)
    ),
}


def _renamed_list(old: Iterable[str], names: Renames) -> tuple[str, ...]:
    return tuple(dict.fromkeys(new for name in old if (new := names.get(name, name)) is not None))


def _renamed_keys(old: Mapping[str, Any], names: Renames) -> dict[str, Any]:
    return {new: value for name, value in old.items() if (new := names.get(name, name)) is not None}
