"""Implied rules between machines on the same shifts, stated in working time.

Without them, an order of work that can never fit is refuted anew in every shift up to the horizon.
"""

from collections.abc import Iterator
from itertools import combinations, product

import numpy as np
from ortools.sat.python.cp_model import IntVar

from core.model.arrays import Ints
from core.solvers.exact.variables import StepVariables, Variables
from core.solvers.instance import NONE

MOST_OPERATIONS = 300  # Beyond this, the proofs that these rules serve are out of reach.
MOST_RESOURCE_USERS = 40  # Each pair of them takes a variable.


def precedences(variables: Variables) -> None:
    if len(variables.steps) <= MOST_OPERATIONS:
        for before, after in _successions(variables):
            _in_working_time(variables, before, after, [])


def resources(variables: Variables) -> None:
    """Two operations that together need more than there is run one after the other."""
    instance, model = variables.instance, variables.model
    needs = _sure_needs(variables)
    users = [variables.steps[operation] for operation in np.flatnonzero(needs.any(axis=1))]
    if len(users) > MOST_RESOURCE_USERS:
        return
    for one, other in combinations(users, 2):
        if one.job != other.job and (needs[one.index] + needs[other.index] > instance.capacity).any():
            one_leads = variables.flag()
            for before, after, leads in ((one, other, one_leads), (other, one, ~one_leads)):
                conditions = [leads, one.is_performed, other.is_performed]
                model.add(before.end <= after.start).only_enforce_if(conditions)
                _in_working_time(variables, before, after, [leads])


def _sure_needs(variables: Variables) -> Ints:
    """[operation, resource]: the least that it holds from start to end, and shares with no batch."""
    instance = variables.instance
    needs = np.zeros((len(variables.choices), len(instance.capacity)), dtype=np.int64)
    for choice in variables.choices:
        for resource, units, shared in instance.needs_of(choice.option):
            needs[choice.option, resource] = units - shared if variables.is_batched(choice) else units
    needs[:, instance.resources.staffed] = 0
    return np.minimum.reduceat(needs, instance.operations.first_option[:-1])


def _successions(variables: Variables) -> Iterator[tuple[StepVariables, StepVariables]]:
    """Pairs of which the second starts after the first has ended."""
    instance, steps = variables.instance, variables.steps
    for step in steps:
        leaders = instance.leaders_of(step.index)
        yield from ((steps[each], step) for each in leaders if not instance.operations.overlaps[each])
        if not leaders:
            for earlier in instance.after_of(step.job):
                yield from ((last, step) for last in variables.last_steps(earlier))


def _in_working_time(
    variables: Variables, before: StepVariables, after: StepVariables, conditions: list[IntVar]
) -> None:
    pairs = product(variables.by_calendar(before).items(), variables.by_calendar(after).items())
    for (one, on_one), (other, on_other) in pairs:
        if NONE not in (one, other) and (lead := variables.calendars.lead(one, other)):
            variables.model.add(before.worked + before.duration - lead.ticks <= after.worked).only_enforce_if(
                *conditions, on_one, on_other, variables.ends_from(before, lead.since)
            )
