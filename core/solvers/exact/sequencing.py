"""Rules about one machine at a time, in its working time."""

import numpy as np
from ortools.sat.python.cp_model import IntVar, LinearExpr, LinearExprT

from core.solvers.bounds.candidates import changeover_range
from core.solvers.exact.shifts import same_moment
from core.solvers.exact.variables import Choice, Stay, Variables
from core.solvers.instance import IDLE_ALLOWED, IDLE_NEVER


def one_at_a_time(variables: Variables) -> None:
    instance, model = variables.instance, variables.model
    for machine, choices in enumerate(variables.on_machine):
        if not choices or instance.machines.unlimited[machine]:
            continue
        stays = variables.stays[machine] = [_stay(variables, choice) for choice in choices]
        least, _ = changeover_range(instance, machine, np.array([choice.option for choice in choices]))
        model.add_no_overlap(
            model.new_optional_interval_var(
                stay.begin - before,
                before + (stay.choice.duration if stay.is_fixed else stay.length),
                stay.end,
                stay.occupies,
                "",
            )
            for stay, before in zip(stays, least.tolist(), strict=True)
        )


def loads_and_idling(variables: Variables) -> None:
    """Add each machine's load, and its idle rule: work in a span no longer than the load has no gaps."""
    model, horizon = variables.model, variables.horizon
    for machine, stays in variables.stays.items():
        load = LinearExpr.sum([stay.length + _lead_in(variables, stay) for stay in stays])
        variables.loads.append(load)
        idle = variables.instance.machines.idle[machine]
        if idle == IDLE_ALLOWED:
            continue
        begin, end = variables.integer(0, 0 if idle == IDLE_NEVER else horizon), variables.integer(0, horizon)
        model.add(end == begin + load)
        for stay in stays:
            model.add(stay.begin - _lead_in(variables, stay) >= begin).only_enforce_if(stay.occupies)
            model.add(stay.end <= end).only_enforce_if(stay.occupies)


def _lead_in(variables: Variables, stay: Stay) -> LinearExprT:
    """The time from the stay's changeover to its start. On a machine that may not idle it has no gaps."""
    option = stay.choice.option
    may_idle = variables.instance.machines.idle[stay.choice.machine] == IDLE_ALLOWED
    changeover = variables.changeover.get(option, 0)
    return changeover if may_idle else variables.lead_in.get(option, changeover)


def _stay(variables: Variables, choice: Choice) -> Stay:
    step, model = choice.step, variables.model
    occupies = variables.leads_batch.get(choice.option, choice.is_chosen)
    calendar = int(variables.instance.machines.calendar[choice.machine])
    keeps_its_hours = variables.calendars.of_option[choice.option] == calendar
    if keeps_its_hours and not variables.is_batched(choice):
        return Stay(
            choice, occupies, step.worked, step.worked + choice.duration, choice.duration * occupies, True
        )
    end = variables.integer(0, step.latest)
    model.add(end == 0).only_enforce_if(~choice.is_chosen)
    if keeps_its_hours:
        begin = step.worked
        model.add(end == begin + step.duration).only_enforce_if(choice.is_chosen)
    else:
        begin = _on_machines_clock(variables, choice, calendar, end)
    length = variables.integer(0, step.latest)
    model.add(length == end - begin).only_enforce_if(occupies)
    model.add(length == 0).only_enforce_if(~occupies)
    model.add(length >= choice.duration * occupies)
    return Stay(choice, occupies, begin, end, length, False)


def _on_machines_clock(variables: Variables, choice: Choice, calendar: int, end: IntVar) -> IntVar:
    """The begin in the machine's working time. The crew works only when the machine does, so it exists."""
    step, begin = choice.step, variables.integer(0, choice.step.latest)
    same_moment(variables, step, calendar, step.start, begin, choice.is_chosen)
    same_moment(variables, step, calendar, step.end - 1, end - 1, choice.is_chosen)
    variables.model.add(end >= begin + step.duration).only_enforce_if(choice.is_chosen)
    variables.model.add(begin == 0).only_enforce_if(~choice.is_chosen)
    return begin
