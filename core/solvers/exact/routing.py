"""Rules about one job at a time, and the resources that jobs share."""

from collections import defaultdict
from itertools import pairwise

import numpy as np

from core.solvers.exact.variables import Variables
from core.solvers.instance import NEVER


def one_option_each(variables: Variables) -> None:
    model = variables.model
    for step in variables.steps:
        choices = variables.choices_of(step)
        model.add_exactly_one([~step.is_performed, *(choice.is_chosen for choice in choices)])
        model.add(step.duration == variables.weighted(choices, [choice.duration for choice in choices]))


def skips(variables: Variables) -> None:
    skipped_by = defaultdict(list)
    for choice in variables.choices:
        for operation in variables.instance.skips_of(choice.option):
            skipped_by[operation].append(choice.is_chosen)
    for operation, causes in skipped_by.items():
        variables.model.add(variables.steps[operation].is_performed + variables.any_of(causes) == 1)


def releases(variables: Variables) -> None:
    instance, model = variables.instance, variables.model
    for job in range(instance.job_count):
        first = variables.steps[instance.jobs.first_operation[job]]
        completions = [variables.last_steps[earlier].end for earlier in instance.after_of(job)]
        model.add_max_equality(first.ready, [first.earliest, *completions])
        model.add(first.start >= first.ready)


def routes(variables: Variables) -> None:
    model, wait_after = variables.model, variables.instance.operations.wait_after.tolist()
    for before, step in pairwise(variables.steps):
        if before.job != step.job:
            continue
        model.add(step.ready == before.end + wait_after[before.index]).only_enforce_if(before.is_performed)
        model.add(step.start >= step.ready).only_enforce_if(step.is_performed)
        if before.is_skippable:
            model.add(step.ready == before.ready).only_enforce_if(~before.is_performed)
        if step.is_skippable:
            model.add(step.start >= before.end)
            model.add(step.end == before.end).only_enforce_if(~step.is_performed)


def pins(variables: Variables) -> None:
    operations = variables.instance.operations
    for operation in np.flatnonzero(operations.pinned):
        step = variables.steps[operation]
        variables.model.add(step.is_performed == 1)
        if operations.pinned_start[operation] != NEVER:
            variables.model.add(step.start == int(operations.pinned_start[operation]))


def resources(variables: Variables) -> None:
    instance, model = variables.instance, variables.model
    needs = instance.operations.needs
    held = {}
    for operation in np.flatnonzero(needs.any(axis=1)):
        step = variables.steps[operation]
        elapsed = step.duration
        if step.worked is not step.start:
            elapsed = variables.integer(0, step.latest)
            model.add(elapsed == step.end - step.start)
            model.add(elapsed >= step.duration)
        held[operation] = model.new_optional_interval_var(
            step.start, elapsed, step.end, step.is_performed, ""
        )
    for resource, capacity in enumerate(instance.capacity.tolist()):
        users = np.flatnonzero(needs[:, resource])
        model.add_cumulative([held[user] for user in users], needs[users, resource].tolist(), capacity)
