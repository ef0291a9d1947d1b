"""Rules about one job at a time."""

from collections import defaultdict
from itertools import product

import numpy as np
from ortools.sat.python.cp_model import LinearExprT

from core.solvers.exact.shifts import same_moment
from core.solvers.exact.variables import StepVariables, Variables
from core.solvers.instance import NEVER


def one_option_each(variables: Variables) -> None:
    model = variables.model
    for step in variables.steps:
        choices = variables.choices_of(step)
        model.add_exactly_one([~step.is_performed, *(choice.is_chosen for choice in choices)])
        chosen_duration = variables.weighted(choices, [choice.duration for choice in choices])
        in_batch = [choice.is_chosen for choice in choices if variables.is_batched(choice)]
        model.add(step.duration == chosen_duration).only_enforce_if([~each for each in in_batch])


def skips(variables: Variables) -> None:
    skipped_by = defaultdict(list)
    for choice in variables.choices:
        for operation in variables.instance.skips_of(choice.option):
            skipped_by[operation].append(choice.is_chosen)
    for operation, causes in skipped_by.items():
        step = variables.steps[operation]
        variables.model.add(step.is_performed + variables.any_of(causes) == 1)
        ends = [variables.steps[leader].end for leader in variables.instance.leaders_of(operation)]
        last = variables.largest([step.earliest, *ends], step.latest)
        variables.model.add(step.end == last).only_enforce_if(~step.is_performed)


def readiness(variables: Variables) -> None:
    instance, model = variables.instance, variables.model
    wait_after, not_before = instance.operations.wait_after.tolist(), instance.operations.not_before.tolist()
    handovers = [_handover(variables, step) for step in variables.steps]
    for step, links in zip(variables.steps, variables.links, strict=True):
        moments: list[LinearExprT] = [max(step.earliest, not_before[step.index])]
        if not any(link.holds is variables.always for link in links):
            moments += [variables.completions[earlier] for earlier in instance.after_of(step.job)]
        for leader, holds in links:
            wait = wait_after[leader.index]
            moments.append(variables.or_zero(handovers[leader.index] + wait, holds, step.latest + wait))
        model.add_max_equality(step.ready, moments)
        model.add(step.start >= step.ready).only_enforce_if(step.is_performed)


def sequence_past_skips(variables: Variables) -> None:
    """Order steps that may be skipped. It is implied, but binds before the solver knows what is skipped."""
    instance = variables.instance
    has_overlap = set(instance.operations.job[instance.operations.overlaps].tolist())
    for step in variables.steps:
        for leader in (variables.steps[each] for each in instance.leaders_of(step.index)):
            if step.is_skippable or leader.is_skippable:
                variables.model.add((step.end if step.job in has_overlap else step.start) >= leader.end)


def overlap(variables: Variables) -> None:
    """A follower ends after the last units have arrived, and works on them for a while."""
    instance, model = variables.instance, variables.model
    for step, links in zip(variables.steps, variables.links, strict=True):
        for leader, holds in (link for link in links if instance.operations.overlaps[link.leader.index]):
            arrival = leader.end + int(instance.operations.wait_after[leader.index])
            model.add(step.end >= arrival).only_enforce_if(holds, step.is_performed)
            for choice in variables.choices_of(step):
                if tail := instance.tail(leader.index, choice.option):
                    calendar = variables.calendars.of_option[choice.option]
                    begin, worked = variables.integer(step.earliest, step.latest), step.worked + step.duration
                    applies = variables.all_of([holds, choice.is_chosen])
                    same_moment(variables, step, calendar, begin, worked - tail, applies)
                    model.add(begin >= arrival).only_enforce_if(applies)
                    model.add(step.end >= begin + tail).only_enforce_if(applies)
                    model.add(begin == step.earliest).only_enforce_if(~applies)


def max_waits(variables: Variables) -> None:
    max_wait = variables.instance.operations.max_wait.tolist()
    for step, links in zip(variables.steps, variables.links, strict=True):
        for leader, holds in (link for link in links if max_wait[link.leader.index] != NEVER):
            latest = leader.end + max_wait[leader.index]
            variables.model.add(step.start <= latest).only_enforce_if(holds, step.is_performed)


def same_line(variables: Variables) -> None:
    line = variables.instance.machines.line
    for operation in np.flatnonzero(variables.instance.operations.same_line):
        choices = variables.choices_of(variables.steps[operation])
        for choice, (leader, holds) in product(choices, variables.links[operation]):
            there = (
                each for each in variables.choices_of(leader) if line[each.machine] == line[choice.machine]
            )
            variables.model.add_bool_or([~choice.is_chosen, ~holds, *(each.is_chosen for each in there)])


def pins(variables: Variables) -> None:
    operations = variables.instance.operations
    for operation in np.flatnonzero(operations.pinned):
        step = variables.steps[operation]
        variables.model.add(step.is_performed == 1)
        if operations.pinned_start[operation] != NEVER:
            variables.model.add(step.start == int(operations.pinned_start[operation]))


def _handover(variables: Variables, step: StepVariables) -> LinearExprT:
    """When the step's followers may start, its wait not counted."""
    instance, choices = variables.instance, variables.choices_of(step)
    if not instance.operations.overlaps[step.index]:
        return step.end
    work = variables.weighted(choices, [int(instance.options.handover[each.option]) for each in choices])
    if step.worked is step.start:
        return step.start + work
    handover, last_tick = variables.integer(0, step.latest), variables.integer(-1, step.latest)
    variables.model.add(last_tick == step.worked + work - 1)
    variables.model.add(handover >= step.start + work)
    variables.model.add(handover <= step.end)
    for calendar, applies in variables.by_calendar(step).items():
        same_moment(variables, step, calendar, handover - 1, last_tick, applies)
    return handover
