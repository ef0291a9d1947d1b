"""The rules that one operation keeps by itself, one function each. Work that breaks one is not frozen."""

from collections.abc import Iterator

from core.evaluate.lines import line_set_by
from core.evaluate.rates import room_taken, tail_seconds
from core.evaluate.report import Violation
from core.evaluate.visit import Floor, Visit
from core.language import joined, marked
from core.model.amounts import in_parts
from core.model.time import number_text

Violations = Iterator[Violation]


def broken_by(floor: Floor, visit: Visit) -> Violations:
    """Skips each rule that plainly holds, because a large plan is checked after every move by hand."""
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


def _processing(floor: Floor, visit: Visit) -> Violations:
    placed, working = visit.placed, visit.working
    if visit.option is None:
        yield visit.broken("machine", marked("{step} cannot run on '{machine}'."))
        return
    given = working.between(placed.start, placed.end)
    if not working.works_at(placed.start):
        yield _start_in_a_break(floor, visit)
    elif not working.works_at(placed.end - 1):
        yield _end_in_a_break(floor, visit)
    if given != visit.seconds:
        if len(visit.batch) > 1:
            # Translators: {needed} and {given} are lengths of time.
            sentence = marked("{step} needs {needed} in its batch on '{machine}' but is given {given}.")
        else:
            # Translators: {needed} and {given} are lengths of time.
            sentence = marked("{step} needs {needed} on '{machine}' but is given {given}.")
        yield visit.broken("duration", sentence, needed=floor.span(visit.seconds), given=floor.span(given))
    if not visit.operation.pausable and given != placed.end - placed.start:
        sentence = marked("{step} may not pause, but runs across a break on '{machine}'.")
        yield visit.broken("pausable", sentence)


def _start_in_a_break(floor: Floor, visit: Visit) -> Violation:
    resource = _resource_off_duty(floor, visit, visit.placed.start)
    if resource is None:
        sentence = marked("{step} starts at {moment}, when '{machine}' is off.")
    else:
        sentence = marked("{step} starts at {moment}, when '{resource}' is not on duty for it.")
    return visit.broken("working_time", sentence, moment=floor.at(visit.placed.start), resource=resource)


def _end_in_a_break(floor: Floor, visit: Visit) -> Violation:
    resource = _resource_off_duty(floor, visit, visit.placed.end - 1)
    if resource is None:
        sentence = marked("{step} ends at {moment}, when '{machine}' is off.")
    else:
        sentence = marked("{step} ends at {moment}, when '{resource}' is not on duty for it.")
    return visit.broken("working_time", sentence, moment=floor.at(visit.placed.end), resource=resource)


def _resource_off_duty(floor: Floor, visit: Visit, moment: int) -> str | None:
    """The first needed resource that is missing at that moment. None if the machine itself is off."""
    if floor.working_time(visit.machine).works_at(moment):
        for resource, parts in visit.needs.items():
            if not floor.working_time(visit.machine, {resource: parts}).works_at(moment):
                return resource
    return None


def _changeover(floor: Floor, visit: Visit) -> Violations:
    placed, machine = visit.placed, visit.machine
    begin, end = placed.setup_start, placed.changeover_end
    if begin > placed.start:
        yield visit.broken("changeover", marked("{step} starts before its changeover does."))
        return
    if not begin <= end <= placed.start:
        yield visit.broken("changeover", marked("{step} starts before its changeover ends."))
        return
    if begin < -floor.problem.work_before_start:
        yield visit.broken("changeover", marked("{step} begins before the start of the plan."))
    if begin == placed.start and not visit.changeover:
        return
    if end != placed.start and not machine.changeover_needs:
        sentence = marked("{step} waits on '{machine}' after a changeover that needs no setter.")
        yield visit.broken("changeover", sentence)
    given = floor.changeover_time(machine).between(begin, end)
    if given != visit.changeover:
        yield _wrong_changeover(visit, floor.span(visit.changeover), floor.span(given))
    if not machine.changeover_pausable and begin < placed.start:
        is_whole = floor.working_time(machine).is_unbroken(begin, placed.start)
        if not is_whole or given != end - begin:
            sentence = marked("{step} has a break in its changeover on '{machine}', which may not pause.")
            yield visit.broken("changeover_pausable", sentence)


def _forbidden_changeover(visit: Visit) -> Violation:
    if visit.family_before is None:
        sentence = marked("{step} may never follow what '{machine}' is set up for.")
    else:
        sentence = marked("{step} may never directly follow '{family}' on '{machine}'.")
    return visit.broken("forbidden_changeover", sentence, family=visit.family_before)


def _wrong_changeover(visit: Visit, needed: str, given: str) -> Violation:
    if visit.is_cleaned_before:
        # Translators: {needed} and {given} are lengths of time.
        sentence = marked("{step} needs a cleaning of {needed} on '{machine}' but is given {given}.")
    elif visit.moved_tool is not None:
        # Translators: {needed} and {given} are lengths of time.
        sentence = marked(
            "{step} needs a changeover of {needed} to mount '{tool}' on '{machine}' but is given {given}."
        )
    else:
        # Translators: {needed} and {given} are lengths of time.
        sentence = marked("{step} needs a changeover of {needed} on '{machine}' but is given {given}.")
    rule = "cleaning" if visit.is_cleaned_before else "changeover"
    return visit.broken(rule, sentence, needed=needed, given=given, tool=visit.moved_tool)


def _readiness(floor: Floor, visit: Visit) -> Violations:
    placed = visit.placed
    if placed.start < visit.ready:
        yield _early_start(floor, visit)
    elif visit.machine.changeover_needs_job and placed.setup_start < visit.ready:
        sentence = marked("{step} has its changeover on '{machine}' before it arrives ({moment}).")
        yield visit.broken("changeover_needs_job", sentence, moment=floor.at(visit.ready))


def _early_start(floor: Floor, visit: Visit) -> Violation:
    moments = {"moment": floor.at(visit.placed.start), "earliest": floor.at(visit.ready)}
    if visit.ready == visit.step.not_before > 0:
        sentence = marked("{step} starts at {moment}, before its own earliest start ({earliest}).")
        return visit.broken("not_before", sentence, **moments)
    if visit.leaders:
        last = max(visit.leaders, key=lambda leader: leader.handover + leader.operation.wait_after)
        if last.step.overlaps:
            sentence = marked(
                "{step} starts at {moment}, before operation '{operation}' has sent its first units "
                "ahead ({earliest})."
            )
        elif visit.operation.after is None:
            sentence = marked(
                "{step} starts at {moment}, before its previous operation lets it ({earliest})."
            )
        else:
            sentence = marked(
                "{step} starts at {moment}, before operation '{operation}' lets it ({earliest})."
            )
        return visit.broken("routing", sentence, operation=last.operation.id, **moments)
    if visit.ready > max(0, visit.job.release):
        sentence = marked(
            "{step} starts at {moment}, before the orders that it follows are complete ({earliest})."
        )
        return visit.broken("after", sentence, **moments)
    sentence = marked("{step} starts at {moment}, before the order is released ({earliest}).")
    return visit.broken("release", sentence, **moments)


def _max_wait(floor: Floor, visit: Visit, leader: Visit, most: int) -> Violations:
    """After settled work, a longest wait that has already run out no longer applies."""
    limit = leader.placed.end + most
    has_lapsed = limit < (floor.now or 0) or ("max_wait", leader.step.key) in floor.problem.lapsed
    if visit.placed.start > limit and not (leader.is_settled and has_lapsed):
        waited = floor.span(visit.placed.start - leader.placed.end)
        if most:
            # Translators: {duration} and {most} are lengths of time.
            sentence = marked(
                "{step} starts {duration} after operation '{operation}', but may wait {most} at most."
            )
        else:
            sentence = marked("{step} starts {duration} after operation '{operation}', but may not wait.")
        yield visit.broken(
            "max_wait", sentence, duration=waited, operation=leader.operation.id, most=floor.span(most)
        )


def _overlap(floor: Floor, visit: Visit, leader: Visit) -> Violations:
    placed, arrival = visit.placed, leader.placed.end + leader.operation.wait_after
    tail = tail_seconds(leader.step, visit.step, visit.machine)
    if placed.end < arrival or visit.working.between(max(arrival, placed.start), placed.end) < tail:
        yield visit.broken(
            "send_ahead",
            marked(
                "{step} ends at {moment}, too soon for the last units from '{operation}', which arrive at "
                "{arrival}."
            ),
            moment=floor.at(placed.end),
            operation=leader.operation.id,
            arrival=floor.at(arrival),
        )


def _choice(visit: Visit) -> Violations:
    choices, chosen = visit.operation.choices_on(visit.machine), visit.placed.with_
    if chosen in (choices or (None,)):
        return
    if not choices:
        sentence = marked("{step} is given '{resource}', but needs no one on '{machine}'.")
    elif chosen is None:
        sentence = marked("{step} needs one of {resources} on '{machine}', but is given nobody.")
    else:
        sentence = marked("{step} needs one of {resources} on '{machine}', but is given '{resource}'.")
    yield visit.broken("one_of", sentence, resource=chosen, resources=joined(f"'{name}'" for name in choices))


def _same_line(floor: Floor, visit: Visit) -> Violations:
    settled = [leader.machine for leader in visit.leaders if leader.is_settled]
    for leader in visit.leaders:
        here, there = visit.machine, leader.machine
        if here.line_key == there.line_key:
            continue
        if not leader.is_settled or line_set_by(floor.problem, visit.step, settled) is not None:
            sentence = marked(
                "{step} runs on '{machine}', but must stay on the line of '{other_machine}', where operation "
                "'{operation}' runs."
            )
            yield visit.broken("same_line", sentence, other_machine=there.id, operation=leader.operation.id)
            return


def _batch(visit: Visit) -> Violations:
    first, machine = visit.batch[0], visit.machine
    if visit is first:
        capacity = machine.batch_capacity or 0
        loads = [room_taken(each.step) for each in visit.batch]
        if sum(map(in_parts, loads)) > in_parts(capacity):
            sentence = marked("{step} is in a batch with a load of {load}, but '{machine}' holds {capacity}.")
            yield visit.broken(
                "batch_capacity", sentence, load=number_text(sum(loads)), capacity=number_text(capacity)
            )
        return
    family, other = visit.step.state.family, first.step.state.family
    if family != other:
        sentence = marked(
            "{step} shares a batch on '{machine}' with order '{order}', but its family '{family}' is not "
            "'{other_family}'."
        )
        yield visit.broken("batch_family", sentence, order=first.job.id, family=family, other_family=other)
    times = [(each.setup_start, each.changeover_end, each.end) for each in (visit.placed, first.placed)]
    if times[0] != times[1]:
        sentence = marked(
            "{step} shares a batch on '{machine}' with order '{order}', but not its changeover or its end."
        )
        yield visit.broken("batch", sentence, order=first.job.id)


def _pin(floor: Floor, visit: Visit) -> Violations:
    pin = visit.step.pin
    if pin is None:
        return
    if pin.machine is not None and pin.machine != visit.machine.id:
        sentence = marked("{step} is pinned to '{pinned_machine}' but runs on '{machine}'.")
        yield visit.broken("pin", sentence, pinned_machine=pin.machine)
    has_lapsed = floor.now is not None and (pin.start or 0) < floor.now
    has_lapsed |= ("pin", visit.step.key) in floor.problem.lapsed
    if pin.start is not None and pin.start != visit.placed.start and not has_lapsed:
        sentence = marked("{step} is pinned to {pinned_moment} but starts at {moment}.")
        yield visit.broken(
            "pin", sentence, pinned_moment=floor.at(pin.start), moment=floor.at(visit.placed.start)
        )
