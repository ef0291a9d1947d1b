"""The rules that one operation keeps by itself, one function each. Frozen work must keep them to stay."""

from collections.abc import Iterator

from core.evaluate.lines import line_set_by
from core.evaluate.rates import room_taken, tail_seconds
from core.evaluate.report import Violation
from core.evaluate.visit import Floor, Visit
from core.model.amounts import in_parts
from core.model.time import number_text

Violations = Iterator[Violation]


def broken_by(floor: Floor, visit: Visit) -> Violations:
    """A rule is not asked where it plainly holds: a large plan is checked after every move by hand."""
    placed, machine = visit.placed, visit.machine
    is_in_one_go = placed.end - placed.start == visit.seconds and visit.working.is_unbroken(
        placed.start, placed.end
    )
    if visit.option is None or not is_in_one_go:
        yield from _processing(floor, visit)
    is_set_up_in_one_go = 0 <= placed.setup_start == placed.start - visit.changeover and (
        not visit.changeover
        or (not machine.changeover_needs and visit.working.is_unbroken(placed.setup_start, placed.start))
    )
    if visit.is_forbidden:
        yield _forbidden_changeover(visit)
    elif not is_set_up_in_one_go or placed.setup_end is not None:
        yield from _changeover(floor, visit)
    if placed.setup_start < visit.ready or placed.start < visit.ready:
        yield from _readiness(floor, visit)
    for leader in visit.leaders:
        if leader.operation.max_wait_after is not None:
            yield from _max_wait(floor, visit, leader, leader.operation.max_wait_after)
        if leader.step.overlaps:
            yield from _overlap(floor, visit, leader)
    if placed.with_ is not None or machine.one_of or visit.operation.one_of:
        yield from _choice(visit)
    if visit.operation.same_line:
        yield from _same_line(floor, visit)
    if visit.batch:
        yield from _batch(visit)
    if visit.job.pins or visit.job.lot_pins:
        yield from _pin(floor, visit)


def _why_off(floor: Floor, visit: Visit, moment: int) -> str:
    if floor.working_time(visit.machine).works_at(moment):
        for resource, parts in visit.needs.items():
            if not floor.working_time(visit.machine, {resource: parts}).works_at(moment):
                return f"'{resource}' is not on duty for it"
    return f"'{visit.machine.id}' is off"


def _processing(floor: Floor, visit: Visit) -> Violations:
    placed, machine, working = visit.placed, visit.machine.id, visit.working
    if visit.option is None:
        yield visit.broken("machine", f"cannot run on '{machine}'")
        return
    given = working.between(placed.start, placed.end)
    if not working.works_at(placed.start):
        text = f"starts at {floor.at(placed.start)}, when {_why_off(floor, visit, placed.start)}"
        yield visit.broken("working_time", text)
    elif not working.works_at(placed.end - 1):
        text = f"ends at {floor.at(placed.end)}, when {_why_off(floor, visit, placed.end - 1)}"
        yield visit.broken("working_time", text)
    if given != visit.seconds:
        where = f"in its batch on '{machine}'" if len(visit.batch) > 1 else f"on '{machine}'"
        yield visit.broken(
            "duration", f"needs {floor.span(visit.seconds)} {where} but is given {floor.span(given)}"
        )
    if not visit.operation.pausable and given != placed.end - placed.start:
        yield visit.broken("pausable", f"may not pause, but runs across a break on '{machine}'")


def _changeover(floor: Floor, visit: Visit) -> Violations:
    placed, machine = visit.placed, visit.machine
    begin, end = placed.setup_start, placed.changeover_end
    if begin > placed.start or not begin <= end <= placed.start:
        yield visit.broken(
            "changeover", f"starts before its changeover {'does' if begin > placed.start else 'ends'}"
        )
        return
    if begin < -floor.problem.work_before_start:
        yield visit.broken("changeover", "begins before the start of the plan")
    if begin == placed.start and not visit.changeover:
        return
    if end != placed.start and not machine.changeover_needs:
        yield visit.broken("changeover", f"waits on '{machine.id}' after a changeover that needs no setter")
    given = floor.changeover_time(machine).between(begin, end)
    if given != visit.changeover:
        yield _wrong_changeover(visit, floor.span(visit.changeover), floor.span(given))
    if not machine.changeover_pausable and begin < placed.start:
        is_whole = floor.working_time(machine).is_unbroken(begin, placed.start)
        if not is_whole or given != end - begin:
            text = f"has a break in its changeover on '{machine.id}', which may not pause"
            yield visit.broken("changeover_pausable", text)


def _forbidden_changeover(visit: Visit) -> Violation:
    machine, before = visit.machine.id, visit.family_before
    if before is None:
        return visit.broken("forbidden_changeover", f"may never follow what '{machine}' is set up for")
    return visit.broken("forbidden_changeover", f"may never directly follow '{before}' on '{machine}'")


def _wrong_changeover(visit: Visit, needed: str, given: str) -> Violation:
    machine, tool = visit.machine.id, visit.moved_tool
    if visit.is_cleaned_before:
        return visit.broken("cleaning", f"needs a cleaning of {needed} on '{machine}' but is given {given}")
    if tool is not None:
        text = f"needs a changeover of {needed} to mount '{tool}' on '{machine}' but is given {given}"
        return visit.broken("changeover", text)
    return visit.broken("changeover", f"needs a changeover of {needed} on '{machine}' but is given {given}")


def _readiness(floor: Floor, visit: Visit) -> Violations:
    placed = visit.placed
    if placed.start < visit.ready:
        rule, cause = _cause_of_readiness(visit)
        yield visit.broken(
            rule, f"starts at {floor.at(placed.start)}, before {cause} ({floor.at(visit.ready)})"
        )
    elif visit.machine.changeover_needs_job and placed.setup_start < visit.ready:
        text = f"has its changeover on '{visit.machine.id}' before it arrives ({floor.at(visit.ready)})"
        yield visit.broken("changeover_needs_job", text)


def _cause_of_readiness(visit: Visit) -> tuple[str, str]:
    if visit.ready == visit.step.not_before > 0:
        return "not_before", "its own earliest start"
    if visit.leaders:
        last = max(visit.leaders, key=lambda leader: leader.handover + leader.operation.wait_after)
        if last.step.overlaps:
            return "routing", f"operation '{last.operation.id}' has sent its first part ahead"
        is_chain = visit.operation.after is None
        return (
            "routing",
            "its previous operation lets it" if is_chain else f"operation '{last.operation.id}' lets it",
        )
    if visit.ready > max(0, visit.job.release):
        return "after", "the orders that it follows are complete"
    return "release", "the order is released"


def _max_wait(floor: Floor, visit: Visit, leader: Visit, most: int) -> Violations:
    """A limit that had passed by now no longer holds."""
    limit = leader.placed.end + most
    has_lapsed = limit < (floor.now or 0) or ("max_wait", leader.step.key) in floor.problem.lapsed
    if visit.placed.start > limit and not (leader.is_settled and has_lapsed):
        waited = floor.span(visit.placed.start - leader.placed.end)
        allowed = f"may wait {floor.span(most)} at most" if most else "may not wait"
        yield visit.broken(
            "max_wait", f"starts {waited} after operation '{leader.operation.id}', but {allowed}"
        )


def _overlap(floor: Floor, visit: Visit, leader: Visit) -> Violations:
    placed, arrival = visit.placed, leader.placed.end + leader.operation.wait_after
    tail = tail_seconds(leader.step, visit.step, visit.machine)
    if placed.end < arrival or visit.working.between(max(arrival, placed.start), placed.end) < tail:
        text = f"ends at {floor.at(placed.end)}, too soon for the last units from '{leader.operation.id}'"
        yield visit.broken("send_ahead", f"{text}, which arrive at {floor.at(arrival)}")


def _choice(visit: Visit) -> Violations:
    choices, chosen = visit.operation.choices_on(visit.machine), visit.placed.with_
    if not choices and chosen is not None:
        yield visit.broken("one_of", f"is given '{chosen}', but needs no one on '{visit.machine.id}'")
    elif choices and chosen not in choices:
        given = "nobody" if chosen is None else f"'{chosen}'"
        names = ", ".join(f"'{name}'" for name in choices)
        yield visit.broken("one_of", f"needs one of {names} on '{visit.machine.id}', but is given {given}")


def _same_line(floor: Floor, visit: Visit) -> Violations:
    settled = [leader.machine for leader in visit.leaders if leader.is_settled]
    for leader in visit.leaders:
        here, there = visit.machine, leader.machine
        if here.line_key == there.line_key:
            continue
        if not leader.is_settled or line_set_by(floor.problem, visit.step, settled) is not None:
            text = f"runs on '{here.id}', but must stay on the line of '{there.id}'"
            yield visit.broken("same_line", f"{text}, where operation '{leader.operation.id}' runs")
            return


def _batch(visit: Visit) -> Violations:
    first, machine = visit.batch[0], visit.machine
    if visit is first:
        capacity = machine.batch_capacity or 0
        loads = [room_taken(each.step) for each in visit.batch]
        if sum(map(in_parts, loads)) > in_parts(capacity):
            load = number_text(sum(loads))
            text = f"is in a batch with a load of {load}, but '{machine.id}' holds {number_text(capacity)}"
            yield visit.broken("batch_capacity", text)
        return
    shares = f"shares a batch on '{machine.id}' with order '{first.job.id}'"
    if visit.step.state.family != first.step.state.family:
        families = f"'{visit.step.state.family}' is not '{first.step.state.family}'"
        yield visit.broken("batch_family", f"{shares}, but its family {families}")
    times = [(each.setup_start, each.changeover_end, each.end) for each in (visit.placed, first.placed)]
    if times[0] != times[1]:
        yield visit.broken("batch", f"{shares}, but not its changeover or its end")


def _pin(floor: Floor, visit: Visit) -> Violations:
    pin = visit.step.pin
    if pin is None:
        return
    if pin.machine is not None and pin.machine != visit.machine.id:
        yield visit.broken("pin", f"is pinned to '{pin.machine}' but runs on '{visit.machine.id}'")
    has_lapsed = floor.now is not None and (pin.start or 0) < floor.now
    has_lapsed |= ("pin", visit.step.key) in floor.problem.lapsed
    if pin.start is not None and pin.start != visit.placed.start and not has_lapsed:
        yield visit.broken(
            "pin", f"is pinned to {floor.at(pin.start)} but starts at {floor.at(visit.placed.start)}"
        )
