"""Every rule of a shop. Those between operations are here, one function each."""

from itertools import pairwise

from msgspec.structs import replace

from core.evaluate.holds import release_by
from core.evaluate.layout import Layout
from core.evaluate.rates import wrong_quantities
from core.evaluate.report import Violation, step_violation
from core.evaluate.same_order import same_order
from core.evaluate.sequences import locked_queues
from core.evaluate.staffing import overloads
from core.evaluate.visit import Visit
from core.evaluate.visit_rules import Violations, broken_by
from core.language import marked, tr
from core.model import Placement

_SETTLED_ELSEWHERE = {
    "done": marked("{step} is done on '{machine}' from {start} to {end}, but the plan says otherwise."),
    "running": marked("{step} is running on '{machine}' from {start} to {end}, but the plan says otherwise."),
    "frozen": marked("{step} is frozen on '{machine}' from {start} to {end}, but the plan says otherwise."),
}
_STILL_HELD = marked("{step} begins at {moment}, but order '{order}' holds '{machine}' until {end}.")
_TOO_LATE = {
    "deadline": marked("Order '{order}' finishes at {moment}, after its deadline ({limit})."),
    "max_makespan": marked(
        "Order '{order}' finishes at {moment}, after the latest finish allowed ({limit})."
    ),
}


def broken_rules(layout: Layout) -> Violations:
    yield from layout.faults
    yield from wrong_quantities(layout.problem)
    for visit in layout.visits:
        if layout.problem.progress is not None:
            yield from _progress(layout, visit)
        if not visit.is_settled:
            yield from broken_by(layout.floor, visit)
    for rule in (
        _double_bookings,
        _held_machines,
        _machines_full_at_first,
        _idling,
        _deadlines,
        _resources,
        _materials,
        same_order,
        _fifo,
        locked_queues,
    ):
        yield from rule(layout)


def _is_same(one: Placement, other: Placement) -> bool:
    return one == other or replace(one, setup_end=one.changeover_end) == replace(
        other, setup_end=other.changeover_end
    )


def _progress(layout: Layout, visit: Visit) -> Violations:
    settled, placed, at = layout.settled, visit.placed, layout.floor.at
    key, free = visit.step.key, settled.free[placed.machine]
    if visit.is_settled and not _is_same(placed, settled.placed[key]):
        fixed = settled.placed[key]
        sentence = _SETTLED_ELSEWHERE[settled.state[key]]
        yield step_violation(
            "progress", key, sentence, machine=fixed.machine, start=at(fixed.start), end=at(fixed.end)
        )
    elif not visit.is_settled and placed.setup_start < free:
        if free == settled.now:
            sentence = marked("{step} begins at {moment}, before now ({earliest}).")
        else:
            sentence = marked(
                "{step} begins at {moment}, before the begun or frozen work on '{machine}' ends ({earliest})."
            )
        yield visit.broken("progress", sentence, moment=at(placed.setup_start), earliest=at(free))


def _double_bookings(layout: Layout) -> Violations:
    for machine in layout.problem.machines:
        for before, visit in pairwise(() if machine.unlimited else layout.by_machine[machine.id]):
            is_clash = visit.placed.setup_start < before.placed.end
            if is_clash and visit.leads_batch and not (visit.is_settled or before.is_settled):
                when = layout.floor.at(visit.placed.setup_start)
                sentence = marked("{step} overlaps order '{order}' on '{machine}' at {moment}.")
                yield visit.broken("overlap", sentence, order=before.job.id, moment=when)


def _held_machines(layout: Layout) -> Violations:
    """A follower may take over the machine that is held for it."""
    if not layout.problem.has_holds:
        return
    for machine, visits in layout.by_machine.items():
        for before, visit in pairwise(each for each in visits if each.leads_batch):
            if visit.is_settled or (before.is_settled and layout.settled.was_emptied(machine)):
                continue
            waits = [
                (release_by(holder.step, follower.placed), holder)
                for holder in before.batch or (before,)
                for follower in holder.held_for
                if follower not in (visit.batch or (visit,))
            ]
            release, holder = max(waits, key=lambda wait: wait[0], default=(visit.placed.setup_start, before))
            if visit.placed.setup_start < release:
                begins, until = layout.floor.at(visit.placed.setup_start), layout.floor.at(release)
                yield visit.broken(
                    "holds_machine", _STILL_HELD, moment=begins, order=holder.job.id, end=until
                )


def _machines_full_at_first(layout: Layout) -> Violations:
    for machine, awaited in layout.problem.first_holds().items():
        for first in layout.by_machine[machine][:1]:
            for key, until in awaited:
                follower = next(
                    (each for each in layout.by_job.get(key[0], ()) if each.step.key == key), first
                )
                release = follower.placed.end if until == "until_end" else follower.placed.start
                if follower not in (first.batch or (first,)) and first.placed.setup_start < release:
                    begins, free = layout.floor.at(first.placed.setup_start), layout.floor.at(release)
                    yield first.broken("holds_machine", _STILL_HELD, moment=begins, order=key[0], end=free)


def _idling(layout: Layout) -> Violations:
    for machine in layout.problem.machines:
        if layout.settled.idle_rule(machine) == "allowed":
            continue
        working = layout.working_time[machine.id]
        visits = [each for each in layout.by_machine[machine.id] if each.leads_batch and not each.is_settled]
        may_start_late = visits and layout.settled.idle_rule(machine) == "not_between"
        free = visits[0].placed.setup_start if may_start_late else layout.settled.free[machine.id]
        for visit in visits:
            placed = visit.placed
            idle = max(0, working.between(free, placed.setup_start))
            idle += working.between(placed.changeover_end, placed.start)
            if idle > 0:
                sentence = marked("{step} leaves '{machine}' idle for {duration}, which is not allowed.")
                yield visit.broken("idle", sentence, duration=layout.floor.span(idle))
            free = placed.end


def _deadlines(layout: Layout) -> Violations:
    for job_id, completion in layout.completion.items():
        for rule, limit in (
            ("deadline", layout.problem.job_by_id[job_id].deadline),
            ("max_makespan", layout.problem.rules.max_makespan),
        ):
            limit = layout.problem.latest_end_of(layout.problem.job_by_id[job_id], limit)
            if limit is None or completion <= limit:
                continue
            if late := [
                each for each in layout.by_job[job_id] if each.placed.end > limit and not each.is_settled
            ]:
                last = max(reversed(late), key=lambda visit: visit.placed.end)
                finish, latest = layout.floor.at(completion), layout.floor.by(limit)
                message = tr(_TOO_LATE[rule], order=job_id, moment=finish, limit=latest)
                yield Violation(rule, message, *last.step.key)


def _resources(layout: Layout) -> Violations:
    return overloads(layout.floor, layout.visits, layout.until)


def _materials(layout: Layout) -> Violations:
    return layout.stocks.shortages()


def _fifo(layout: Layout) -> Violations:
    if not layout.problem.rules.fifo:
        return
    for machine in layout.problem.machines:
        queue = (each for each in layout.by_machine[machine.id] if not (each.is_first or each.is_settled))
        for before, visit in pairwise(() if machine.unlimited else queue):
            if visit.ready < before.ready:
                sentence = marked("{step} reached '{machine}' before order '{order}' but runs after it.")
                yield visit.broken("fifo", sentence, order=before.job.id)
