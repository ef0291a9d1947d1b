"""Rules about the order of two jobs: locked queues, fifo and same_order."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import combinations, pairwise, product

from ortools.sat.python.cp_model import IntVar, LiteralT

from core.solvers.exact.variables import Stay, Variables

Visits = dict[int, list[Stay]]  # One job's, by machine.


def locked_queues(variables: Variables) -> None:
    """Keep each locked queue's order, and all other work behind it. Equal starts allow for batches."""
    for machine, queue in variables.instance.locked_queues().items():
        entries = [variables.steps[operation] for operation in queue]
        for earlier, later in pairwise(entries):
            variables.model.add(earlier.start <= later.start)
        for other in variables.on_machine[machine]:
            if other.step.index not in queue:
                variables.model.add(entries[-1].start <= other.step.start).only_enforce_if(other.is_chosen)


def fifo(variables: Variables) -> None:
    if not variables.instance.fifo:
        return
    has_leader = [variables.any_of([link.holds for link in links]) for links in variables.links]
    for stays in variables.stays.values():
        queueing = [stay for stay in stays if variables.links[stay.choice.step.index]]
        for one, other in combinations(queueing, 2):
            steps = one.choice.step, other.choice.step
            together = variables.batch_mates.get(one.choice.option, {}).get(other.choice.option)
            apart = [] if together is None else [~together]
            binds = [*apart, *(has_leader[step.index] for step in steps)]
            for before, after, conditions in _in_turn(variables, one, other, variables.flag(), binds):
                is_in_turn = before.choice.step.ready <= after.choice.step.ready
                variables.model.add(is_in_turn).only_enforce_if(conditions)


def same_order(variables: Variables) -> None:
    if not variables.instance.same_order:
        return
    lines = [stays for stays in variables.stays.values() if not variables.is_batched(stays[0].choice)]
    visits: dict[int, Visits] = defaultdict(lambda: defaultdict(list))
    for stay in (stay for stays in lines for stay in stays):
        visits[stay.choice.step.job][stay.choice.machine].append(stay)
    pairs: set[tuple[int, int]] = set()
    for stays in lines:
        pairs.update(combinations(sorted({stay.choice.step.job for stay in stays}), 2))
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
            _in_turn(variables, one, other, one_leads, binding)


def _in_turn(
    variables: Variables, one: Stay, other: Stay, one_leads: IntVar, binds: Sequence[LiteralT]
) -> list[tuple[Stay, Stay, list[LiteralT]]]:
    """Tie `one_leads` to the order of the two stays. Returns both orders, each with its conditions."""
    both = [one.choice.is_chosen, other.choice.is_chosen, *binds]
    orders = [(one, other, [one_leads, *both]), (other, one, [~one_leads, *both])]
    for before, after, conditions in orders:
        variables.model.add(before.end <= after.begin).only_enforce_if(conditions)
    return orders


def _share_two_machines(variables: Variables, ones: Visits, others: Visits, shared: list[int]) -> IntVar:
    meetings = [variables.flag() for _ in shared]
    for machine, meet in zip(shared, meetings, strict=True):
        for one, other in product(ones[machine], others[machine]):
            variables.model.add_bool_or([~one.choice.is_chosen, ~other.choice.is_chosen, meet])
    share_two = variables.flag()
    variables.model.add(sum(meetings) <= 1).only_enforce_if(~share_two)
    return share_two
