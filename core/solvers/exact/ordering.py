"""Rules about the order of two jobs: fifo and same_order."""

from collections import defaultdict
from itertools import combinations, product

from ortools.sat.python.cp_model import IntVar

from core.solvers.exact.variables import Choice, Variables

Visits = dict[int, list[Choice]]  # One job's options, by machine.


def fifo(variables: Variables) -> None:
    if not variables.instance.fifo:
        return
    first_operations = set(variables.instance.jobs.first_operation.tolist())
    for choices in variables.on_machine:
        queueing = [choice for choice in choices if choice.step.index not in first_operations]
        for one, other in combinations(queueing, 2):
            one_leads = variables.flag()
            for before, after, leads in ((one, other, one_leads), (other, one, ~one_leads)):
                conditions = [leads, one.is_chosen, other.is_chosen]
                variables.model.add(before.worked_at_end <= after.step.worked).only_enforce_if(conditions)
                variables.model.add(before.step.ready <= after.step.ready).only_enforce_if(conditions)


def same_order(variables: Variables) -> None:
    if not variables.instance.same_order:
        return
    visits: dict[int, Visits] = defaultdict(lambda: defaultdict(list))
    for choice in variables.choices:
        visits[choice.step.job][choice.machine].append(choice)
    pairs: set[tuple[int, int]] = set()
    for choices in variables.on_machine:
        pairs.update(combinations(sorted({choice.step.job for choice in choices}), 2))
    for one, other in sorted(pairs):
        shared = sorted(visits[one].keys() & visits[other].keys())
        if len(shared) > 1:
            _keep_order(variables, visits[one], visits[other], shared)


def _keep_order(variables: Variables, ones: Visits, others: Visits, shared: list[int]) -> None:
    # Jobs that end up sharing one machine only are free, which matters if one of them comes back to it.
    comes_back = any(len(visits[machine]) > 1 for visits in (ones, others) for machine in shared)
    binding = [_share_two_machines(variables, ones, others, shared)] if comes_back else []
    one_leads = variables.flag()
    for machine in shared:
        for one, other in product(ones[machine], others[machine]):
            for before, after, leads in ((one, other, one_leads), (other, one, ~one_leads)):
                conditions = [leads, one.is_chosen, other.is_chosen, *binding]
                variables.model.add(before.worked_at_end <= after.step.worked).only_enforce_if(conditions)


def _share_two_machines(variables: Variables, ones: Visits, others: Visits, shared: list[int]) -> IntVar:
    meetings = [variables.flag() for _ in shared]
    for machine, meet in zip(shared, meetings, strict=True):
        for one, other in product(ones[machine], others[machine]):
            variables.model.add_bool_or([~one.is_chosen, ~other.is_chosen, meet])
    share_two = variables.flag()
    variables.model.add(sum(meetings) <= 1).only_enforce_if(~share_two)
    return share_two
