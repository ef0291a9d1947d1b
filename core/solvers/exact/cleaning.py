"""Cleaning: each stay passes the counts since the last one on to the next stay on its machine."""

from typing import NamedTuple

from ortools.sat.python.cp_model import IntVar, LinearExpr, LinearExprT

from core.solvers.exact.circuits import Arcs
from core.solvers.exact.variables import Stay, Variables
from core.solvers.instance import NEVER, NONE


class _Count(NamedTuple):
    """Of operations, or of working time."""

    limit: int
    at_first: int
    added: list[LinearExprT]  # What each stay adds.
    least: list[int]  # The least that each stay can add.


def with_cleaning(
    variables: Variables, machine: int, ways_in: Arcs, usual: list[LinearExprT], most: int
) -> list[LinearExprT]:
    """The changeovers of the machine's stays, from what they would be with no cleaning."""
    model, stays = variables.model, variables.stays[machine]
    time = int(variables.instance.machines.cleaning_time[machine])
    is_cleaned = [variables.flag() for _ in stays]
    counts = _counts(variables, machine)
    passes_limit = [_passes_limit(variables, count, ways_in, is_cleaned) for count in counts]
    lengths: list[LinearExprT] = []
    for node, stay in enumerate(stays):
        is_due = variables.all_of([stay.occupies, variables.any_of([each[node] for each in passes_limit])])
        length = variables.largest([usual[node], time * is_due], most)
        model.add(length >= time * is_cleaned[node])
        model.add(length < time).only_enforce_if(~is_cleaned[node])
        lengths.append(length)
    for count in counts:
        _enough_cleanings(variables, count, stays, is_cleaned)
    return lengths


def _counts(variables: Variables, machine: int) -> list[_Count]:
    machines, stays = variables.instance.machines, variables.stays[machine]
    operations = _Count(
        int(machines.cleaning_operations[machine]),
        int(machines.operations_since[machine]),
        [1] * len(stays),
        [1] * len(stays),
    )
    work = _Count(
        int(machines.cleaning_work[machine]),
        int(machines.work_since[machine]),
        [stay.choice.step.duration for stay in stays],
        [stay.choice.duration for stay in stays],
    )
    return [count for count in (operations, work) if count.limit != NEVER]


def _passes_limit(
    variables: Variables, count: _Count, ways_in: Arcs, is_cleaned: list[IntVar]
) -> list[IntVar]:
    """By stay, whether it would pass the limit if the machine were not cleaned before it."""
    model, most = variables.model, count.at_first + variables.horizon
    before, after = ([variables.integer(0, most) for _ in is_cleaned] for _ in range(2))
    passes = [variables.flag() for _ in is_cleaned]
    for head, added in enumerate(count.added):
        for tail, follows in ways_in[head].items():
            model.add(before[head] == (count.at_first if tail == NONE else after[tail])).only_enforce_if(
                follows
            )
        model.add(before[head] + added > count.limit).only_enforce_if(passes[head])
        model.add(before[head] + added <= count.limit).only_enforce_if(~passes[head])
        model.add(after[head] == added).only_enforce_if(is_cleaned[head])
        model.add(after[head] == before[head] + added).only_enforce_if(~is_cleaned[head])
    return passes


def _enough_cleanings(
    variables: Variables, count: _Count, stays: list[Stay], is_cleaned: list[IntVar]
) -> None:
    """Implied, but it gives the bound: between two cleanings there is room for the limit and no more."""
    shares = [min(least, count.limit) for least in count.least]
    total = LinearExpr.weighted_sum([stay.occupies for stay in stays], shares)
    cleanings = variables.integer(0, len(stays))
    variables.model.add(cleanings == LinearExpr.sum(is_cleaned))
    variables.model.add(min(count.at_first, count.limit) + total <= count.limit * (cleanings + 1))
