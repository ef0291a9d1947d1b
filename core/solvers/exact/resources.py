"""People and tools: at no moment is more of one held than there is."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from ortools.sat.python.cp_model import IntervalVar, IntVar, LinearExprT

from core.solvers.exact.duty import duty_periods
from core.solvers.exact.variables import Choice, StepVariables, Variables
from core.solvers.instance import NONE


class Hold(NamedTuple):
    """The use of a resource by an operation or a changeover."""

    calendar: int  # It holds in this working time only. NONE: through any break.
    units: LinearExprT
    most: int
    elapsed: IntervalVar
    worked: IntervalVar  # The same on its calendar's clock.


def resources(variables: Variables) -> None:
    instance = variables.instance
    holds: dict[int, list[Hold]] = defaultdict(list)
    for resource, hold in (*_held_by_operations(variables), *_held_by_changeovers(variables)):
        holds[resource].append(hold)
    for resource, of_resource in holds.items():
        for calendar in {hold.calendar for hold in of_resource}:
            alike = [hold for hold in of_resource if hold.calendar == calendar]
            demands = [hold.units for hold in alike]
            variables.model.add_cumulative(
                [h.worked for h in alike], demands, int(instance.capacity[resource])
            )
        if instance.resources.staffed[resource]:
            _within_those_on_duty(variables, resource, of_resource)


def _within_those_on_duty(variables: Variables, resource: int, holds: list[Hold]) -> None:
    """Add a limit for each set of calendars that are ever at work together. It binds only while they are."""
    model, capacity = variables.model, int(variables.instance.capacity[resource])
    calendars = sorted({hold.calendar for hold in holds})
    for at_work, periods in duty_periods(variables.instance, resource, calendars, variables.horizon).items():
        active = [hold for hold in holds if hold.calendar in at_work]
        plenty = min(sum(hold.most for hold in active), capacity * len(at_work))
        short = [(begin, end, plenty - on_duty) for begin, end, on_duty in periods if on_duty < plenty]
        if short:
            absent = [model.new_fixed_size_interval_var(begin, end - begin, "") for begin, end, _ in short]
            demands = [*(hold.units for hold in active), *(units for *_, units in short)]
            model.add_cumulative([*(hold.elapsed for hold in active), *absent], demands, plenty)


def _held_by_operations(variables: Variables) -> Iterator[tuple[int, Hold]]:
    """The operations' holds. Options with the same need share one, which binds before one is chosen."""
    instance = variables.instance
    for step in variables.steps:
        alike = defaultdict(list)
        for choice in variables.choices_of(step):
            for resource, units, shared in instance.needs_of(choice.option):
                is_staffed = instance.resources.staffed[resource]
                calendar = variables.calendars.of_option[choice.option] if is_staffed else NONE
                is_shared = shared and variables.batch_mates.get(choice.option)
                alike[resource, units, calendar, choice.option if is_shared else NONE].append(choice)
        for (resource, units, calendar, in_batch), choices in alike.items():
            is_certain = len(choices) == len(instance.options_of(step.index))
            is_held = step.is_performed if is_certain else variables.any_of([c.is_chosen for c in choices])
            demand = (
                units if in_batch == NONE else _less_what_mates_hold(variables, choices[0], resource, units)
            )
            yield resource, Hold(calendar, demand, units, *_intervals(variables, step, calendar, is_held))


def _intervals(
    variables: Variables, step: StepVariables, calendar: int, is_held: IntVar
) -> tuple[IntervalVar, IntervalVar]:
    if step.worked is step.start:
        elapsed = variables.model.new_optional_interval_var(step.start, step.duration, step.end, is_held, "")
        return elapsed, elapsed
    elapsed = _interval(variables, step.start, step.end, step.duration, is_held)
    return elapsed, elapsed if calendar == NONE else _lasting(variables, step.worked, step.duration, is_held)


def _less_what_mates_hold(variables: Variables, choice: Choice, resource: int, units: int) -> IntVar:
    """The units that a batch member holds. A shared need falls to the first member that brings it."""

    def shared(option: int) -> int:
        return sum(once for each, _, once in variables.instance.needs_of(option) if each == resource)

    covered = [
        min(shared(mate), shared(choice.option)) * _is_ahead(variables, variables.choices[mate], choice)
        for mate in variables.batch_mates[choice.option]
        if shared(mate)
    ]
    held = variables.integer(0, units)
    variables.model.add(held == units - variables.largest(covered, units))
    return held


def _is_ahead(variables: Variables, mate: Choice, choice: Choice) -> LinearExprT:
    """Whether the mate is in the batch and counts first. The checker takes members as they become ready."""
    together, is_listed_first = variables.batch_mates[choice.option][mate.option], mate.option < choice.option
    if (
        len({variables.calendars.of_option[each.option] for each in variables.on_machine[choice.machine]})
        == 1
    ):
        return together if is_listed_first else 0
    is_sooner, sooner_by = variables.flag(), choice.step.ready - mate.step.ready + int(is_listed_first)
    variables.model.add(sooner_by > 0).only_enforce_if(is_sooner)
    variables.model.add(sooner_by <= 0).only_enforce_if(~is_sooner)
    return variables.all_of([together, is_sooner])


def _held_by_changeovers(variables: Variables) -> Iterator[tuple[int, Hold]]:
    instance = variables.instance
    for option, times in variables.changeover_times.items():
        machine, length = variables.choices[option].machine, variables.changeover[option]
        elapsed = _interval(variables, times.begin, times.end, length, times.is_needed)
        for resource in np.flatnonzero(instance.machines.changeover_needs[machine]).tolist():
            units = int(instance.machines.changeover_needs[machine, resource])
            if instance.resources.staffed[resource]:
                worked = _lasting(variables, times.worked, length, times.is_needed)
                calendar = int(instance.machines.changeover_calendar[machine])
                yield resource, Hold(calendar, units, units, elapsed, worked)
            else:
                yield resource, Hold(NONE, units, units, elapsed, elapsed)


def _interval(
    variables: Variables, begin: IntVar, end: IntVar, least: IntVar, is_held: IntVar
) -> IntervalVar:
    length = variables.integer(0, variables.horizon)
    variables.model.add(length == end - begin)
    variables.model.add(length >= least)
    return variables.model.new_optional_interval_var(begin, length, end, is_held, "")


def _lasting(variables: Variables, begin: IntVar, length: IntVar, is_held: IntVar) -> IntervalVar:
    end = variables.integer(0, variables.horizon)
    variables.model.add(end == begin + length)
    return variables.model.new_optional_interval_var(begin, length, end, is_held, "")
