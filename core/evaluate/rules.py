"""Every rule of a shop, one function each."""

from collections.abc import Iterator
from itertools import pairwise

from core.evaluate.layout import Layout, Step
from core.evaluate.report import Violation
from core.evaluate.same_order import same_order
from core.model.time import duration_text, moment_text

Violations = Iterator[Violation]


def broken_rules(layout: Layout) -> Violations:
    yield from layout.faults
    for route in layout.by_job.values():
        for step in route:
            if layout.problem.progress is not None:
                yield from _progress(layout, step)
            if step.is_settled:
                continue
            yield from _processing(layout, step)
            yield from _changeover(layout, step)
            yield from _readiness(layout, step)
            if step.job.pins:
                yield from _pin(layout, step)
    for rule in (_overlaps, _idling, _deadlines, _resources, same_order, _fifo):
        yield from rule(layout)


def _at(layout: Layout, seconds: int) -> str:
    return moment_text(seconds, layout.problem.time_unit, layout.problem.start)


def _span(layout: Layout, seconds: int) -> str:
    return duration_text(seconds, layout.problem.time_unit)


def _broken(rule: str, step: Step, text: str) -> Violation:
    return Violation(rule, f"{step.name} {text}.", step.job.id, step.operation.id)


def _progress(layout: Layout, step: Step) -> Violations:
    settled, placed = layout.settled, step.placed
    key, free = (placed.job, placed.operation), settled.free[placed.machine]
    if step.is_settled and placed != settled.placed[key]:
        fixed = settled.placed[key]
        text = f"on '{fixed.machine}' from {_at(layout, fixed.start)} to {_at(layout, fixed.end)}"
        yield _broken("progress", step, f"is {settled.state[key]} {text}, but the plan has it otherwise")
    elif not step.is_settled and placed.setup_start < free:
        cause = "now" if free == settled.now else f"the begun or frozen work on '{placed.machine}' ends"
        text = f"begins at {_at(layout, placed.setup_start)}, before {cause} ({_at(layout, free)})"
        yield _broken("progress", step, text)


def _processing(layout: Layout, step: Step) -> Violations:
    placed, machine = step.placed, step.machine.id
    if step.option is None:
        yield _broken("machine", step, f"cannot run on '{machine}'")
        return
    working = layout.working_time[machine]
    needed = step.option.seconds_for(step.job.quantity)
    if placed.end - placed.start == needed and working.is_unbroken(placed.start, placed.end):
        return
    given = working.between(placed.start, placed.end)
    if not working.works_at(placed.start):
        yield _broken("working_time", step, f"starts at {_at(layout, placed.start)}, when '{machine}' is off")
    elif not working.works_at(placed.end - 1):
        yield _broken("working_time", step, f"ends at {_at(layout, placed.end)}, when '{machine}' is off")
    if given != needed:
        text = f"needs {_span(layout, needed)} on '{machine}' but is given {_span(layout, given)}"
        yield _broken("duration", step, text)
    if not step.operation.pausable and given != placed.end - placed.start:
        yield _broken("pausable", step, f"may not pause, but runs across a break on '{machine}'")


def _changeover(layout: Layout, step: Step) -> Violations:
    placed, machine = step.placed, step.machine.id
    if placed.setup_start > placed.start:
        yield _broken("changeover", step, "starts before its changeover does")
        return
    if placed.setup_start < 0:
        yield _broken("changeover", step, "begins before the start of the plan")
    given = layout.working_time[machine].between(placed.setup_start, placed.start)
    if given != step.changeover:
        needed = _span(layout, step.changeover)
        text = f"needs a changeover of {needed} on '{machine}' but is given {_span(layout, given)}"
        yield _broken("changeover", step, text)


def _readiness(layout: Layout, step: Step) -> Violations:
    placed = step.placed
    if placed.start < step.ready:
        if not step.is_first:
            rule, cause = "routing", "its previous operation lets it"
        elif step.ready > max(0, step.job.release):
            rule, cause = "after", "the orders that it follows are complete"
        else:
            rule, cause = "release", "the order is released"
        yield _broken(
            rule, step, f"starts at {_at(layout, placed.start)}, before {cause} ({_at(layout, step.ready)})"
        )
    elif step.machine.changeover_needs_job and placed.setup_start < step.ready:
        text = f"has its changeover on '{step.machine.id}' before it arrives ({_at(layout, step.ready)})"
        yield _broken("changeover_needs_job", step, text)


def _pin(layout: Layout, step: Step) -> Violations:
    pin = step.job.pins.get(step.operation.id)
    if pin is None:
        return
    if pin.machine is not None and pin.machine != step.machine.id:
        yield _broken("pin", step, f"is pinned to '{pin.machine}' but runs on '{step.machine.id}'")
    has_lapsed = layout.problem.progress is not None and (pin.start or 0) < layout.settled.now
    if pin.start is not None and pin.start != step.placed.start and not has_lapsed:
        text = f"is pinned to {_at(layout, pin.start)} but starts at {_at(layout, step.placed.start)}"
        yield _broken("pin", step, text)


def _overlaps(layout: Layout) -> Violations:
    for machine, steps in layout.by_machine.items():
        for before, step in pairwise(steps):
            if step.placed.setup_start < before.placed.end and not (step.is_settled or before.is_settled):
                when = _at(layout, step.placed.setup_start)
                yield _broken("overlap", step, f"overlaps order '{before.job.id}' on '{machine}' at {when}")


def _idling(layout: Layout) -> Violations:
    for machine in layout.problem.machines:
        if machine.idle == "allowed":
            continue
        steps = [step for step in layout.by_machine[machine.id] if not step.is_settled]
        may_start_late = steps and layout.settled.idle_rule(machine) == "not_between"
        free = steps[0].placed.setup_start if may_start_late else layout.settled.free[machine.id]
        for step in steps:
            idle = layout.working_time[machine.id].between(free, step.placed.setup_start)
            if idle > 0:
                yield _broken(
                    "idle", step, f"leaves '{machine.id}' idle for {_span(layout, idle)}, which it may not be"
                )
            free = step.placed.end


def _deadlines(layout: Layout) -> Violations:
    for job_id, completion in layout.completion.items():
        for rule, noun, limit in (
            ("deadline", "its deadline", layout.problem.job_by_id[job_id].deadline),
            ("max_makespan", "the latest finish allowed", layout.problem.rules.max_makespan),
        ):
            if limit is not None and completion > limit and not layout.by_job[job_id][-1].is_settled:
                text = f"finishes at {_at(layout, completion)}, after {noun} ({_at(layout, limit)})"
                last = layout.by_job[job_id][-1].operation.id
                yield Violation(rule, f"Order '{job_id}' {text}.", job_id, last)


def _resources(layout: Layout) -> Violations:
    for resource in layout.problem.resources:
        users = [s for route in layout.by_job.values() for s in route if s.operation.needs.get(resource.id)]
        changes = [(step.placed.start, step.operation.needs[resource.id], step) for step in users]
        changes += [(step.placed.end, -step.operation.needs[resource.id], step) for step in users]
        in_use = 0
        for moment, change, step in sorted(
            changes, key=lambda e: (e[0], e[1] > 0, not e[2].is_settled, e[1])
        ):
            in_use += change
            if (
                change > 0
                and in_use > resource.capacity
                and (not step.is_settled or _joins_open(users, step))
            ):
                text = f"brings the need for '{resource.id}' to {in_use} at {_at(layout, moment)}"
                yield _broken("resource", step, f"{text}, with only {resource.capacity} available")


def _joins_open(users: list[Step], step: Step) -> bool:
    """Whether frozen work starts while open work holds the resource. That is the open work's fault."""
    return any(not s.is_settled and s.placed.start < step.placed.start < s.placed.end for s in users)


def _fifo(layout: Layout) -> Violations:
    if not layout.problem.rules.fifo:
        return
    for machine, steps in layout.by_machine.items():
        for before, step in pairwise(step for step in steps if not (step.is_first or step.is_settled)):
            if step.ready < before.ready:
                yield _broken(
                    "fifo", step, f"reached '{machine}' before order '{before.job.id}' but runs after it"
                )
