"""What a deletion would take with it, in a planner's words."""

from collections.abc import Collection, Iterable

from core.model import Fact, Job, MixProblem, Operation, Pin, Problem, ShopProblem
from core.model.shop import LotPin

MOST_NAMED = 5


def dependents_of(problem: Problem, field: str, names: Collection[str]) -> list[str]:
    """For deleting `names` from the problem's list `field`."""
    if isinstance(problem, MixProblem):
        made = (p.id for p in problem.products if any(option.line in names for option in p.options))
        return sentence("These products lose their time on it", made) if field == "lines" else []
    jobs = problem.jobs
    if field == "machines":
        return _of_machines(problem, names)
    if field == "calendars":
        machines = (machine.id for machine in problem.machines if machine.calendar in names)
        staffed = (r.id for r in problem.resources if any(crew.calendar in names for crew in r.staffing))
        return sentence("These machines will work round the clock", machines) + sentence(
            "These lose their row under Staffing, and with their last one are always there", staffed
        )
    if field == "resources":
        return _of_resources(problem, set(names))
    if field == "materials":
        using = (label for label, o in _operations(problem) if (o.consumes | o.produces).keys() & set(names))
        ordered = (
            material.id for material in problem.materials if material.id in names and material.receipts
        )
        return sentence("These operations will no longer consume or produce it", using) + sentence(
            "Receipts are deleted for", ordered
        )
    if field == "packages":
        return sentence("These orders will be in no package", (j.id for j in jobs if j.package in names))
    if field == "products":
        ordered = (job.id for job in jobs if job.product in names and not job.operations)
        routed = (product.id for product in problem.products if product.id in names and product.operations)
        return sentence("These orders will need another product", ordered) + sentence(
            "The routings of these products are deleted too", routed
        )
    waiting = (job.id for job in jobs if job.id not in names and any(name in names for name in job.after))
    return [
        *sentence("These orders will no longer wait for it", waiting),
        *sentence(
            "These orders' pins are deleted too",
            (j.id for j in jobs if j.id in names and (j.pins or j.lot_pins)),
        ),
        *sentence(
            "It is taken out of the locked queues of",
            (m.id for m in problem.machines if any(entry.job in names for entry in m.sequence)),
        ),
        *lost_progress(fact for fact in problem.fact_by_key.values() if fact.job in names),
    ]


def sentence(opening: str, names: Iterable[str]) -> list[str]:
    """Nothing if there are no names."""
    listed = list(dict.fromkeys(names))
    more = f" and {len(listed) - MOST_NAMED:,} more" if len(listed) > MOST_NAMED else ""
    return [f"{opening}: {', '.join(listed[:MOST_NAMED])}{more}."] if listed else []


def lost_progress(facts: Iterable[Fact]) -> list[str]:
    return sentence("Recorded progress is deleted for", (f"{fact.job} / {fact.operation}" for fact in facts))


def _of_machines(problem: ShopProblem, names: Collection[str]) -> list[str]:
    uses = [(label, [o.machine in names for o in step.options]) for label, step in _operations(problem)]
    pinned = (job.id for job in problem.jobs if any(pin.machine in names for pin in _pins(job)))
    stopped = (m.id for m in problem.machines if m.id in names and (m.downtime or m.overtime))
    tables = (
        f"table {number}"
        for number, table in enumerate(problem.changeovers, 1)
        if any(machine in names for machine in table.machines or ())
    )
    rules = (r.attribute for r in problem.attribute_changeovers if any(m in names for m in r.machines or ()))
    return [
        *sentence("These operations will have no machine", (n for n, on in uses if on and all(on))),
        *sentence("These operations keep their other machines", (n for n, on in uses if len(set(on)) == 2)),
        *sentence("These orders will no longer be pinned to it", pinned),
        *lost_progress(fact for fact in problem.fact_by_key.values() if fact.machine in names),
        *sentence("Downtime and overtime are deleted for", stopped),
        *sentence("It is taken out of the changeovers", (*tables, *rules)),
    ]


def _of_resources(problem: ShopProblem, names: set[str]) -> list[str]:
    operations = (
        label for label, each in _operations(problem) if names & {*each.needs, *(each.one_of or ())}
    )
    machines = (m.id for m in problem.machines if names & {*m.needs, *m.one_of, *m.changeover_needs})
    staffed = (r.id for r in problem.resources if r.id in names and (r.staffing or r.absences))
    return [
        *sentence("These operations will no longer need it", operations),
        *sentence("These machines will no longer need it", machines),
        *sentence("Staffing and absences are deleted for", staffed),
    ]


def _pins(job: Job) -> list[Pin | LotPin]:
    return [*job.pins.values(), *job.lot_pins]


def _operations(problem: ShopProblem) -> list[tuple[str, Operation]]:
    return [
        (f"{owner.id} / {step.id}", step) for owner in problem.routing_owners for step in owner.operations
    ]
