"""Tanks and machines with no buffer: work occupies its machine until its followers have taken it."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from ortools.sat.python.cp_model import IntervalVar, IntVar, LinearExprT, LiteralT

from core.solvers.exact.changeover_times import setup_start
from core.solvers.exact.variables import Choice, StepVariables, Variables
from core.solvers.instance import HOLDS_NOT, HOLDS_UNTIL_END


class _Taker(NamedTuple):
    """A follower for which a machine is held."""

    step: StepVariables
    is_linked: LiteralT  # No other operation is performed between the two.
    is_until_end: bool


def held_machines(variables: Variables) -> None:
    """Keep other work off held machines. This uses time of day, since followers may keep other hours."""
    takers = _takers_by_holder(variables)
    for machine, stays in variables.stays.items():
        spans = list(_full_at_first(variables, machine))
        if not spans and not any(stay.choice.step.index in takers for stay in stays):
            continue
        leaves = {
            choice.option: _last_release(
                variables, machine, takers.get(choice.step.index, []), choice.step.end
            )
            for choice in variables.on_machine[machine]
        }
        for stay in stays:
            begin, end = setup_start(variables, stay.choice), _batch_leaves(variables, stay.choice, leaves)
            spans.append(variables.span(begin, end, stay.choice.duration, stay.occupies))
        variables.model.add_no_overlap(spans)


def _takers_by_holder(variables: Variables) -> dict[int, list[_Taker]]:
    holds, takers = variables.instance.operations.holds.tolist(), defaultdict(list)
    for step, links in zip(variables.steps, variables.links, strict=True):
        for leader, is_linked in (link for link in links if holds[link.leader.index] != HOLDS_NOT):
            takers[leader.index].append(_Taker(step, is_linked, holds[leader.index] == HOLDS_UNTIL_END))
    return takers


def _full_at_first(variables: Variables, machine: int) -> Iterator[IntervalVar]:
    """The hold of work that was done before the plan, if there is one."""
    awaited = variables.instance.awaited_on(machine)
    if takers := [_Taker(variables.steps[each], variables.always, until_end) for each, until_end in awaited]:
        zero = variables.model.new_constant(0)
        yield variables.span(zero, _last_release(variables, machine, takers, zero), 0, variables.always)


def _last_release(variables: Variables, machine: int, takers: list[_Taker], earliest: IntVar) -> IntVar:
    moments = [moment for taker in takers for moment in _releases(variables, machine, taker)]
    return variables.largest([earliest, *moments], variables.horizon) if moments else earliest


def _releases(variables: Variables, machine: int, taker: _Taker) -> Iterator[LinearExprT]:
    """When the taker lets the machine go. If it runs on that same machine, this is at its own changeover."""
    step = taker.step
    here = [choice for choice in variables.choices_of(step) if choice.machine == machine]
    is_elsewhere = variables.all_of([taker.is_linked, step.is_performed, *(~each.is_chosen for each in here)])
    yield variables.or_zero(step.end if taker.is_until_end else step.start, is_elsewhere, step.latest)
    for choice in here:
        takes_over = variables.all_of([taker.is_linked, choice.is_chosen])
        yield variables.or_zero(_batch_setup_start(variables, choice), takes_over, step.latest)


def _batch_leaves(variables: Variables, choice: Choice, leaves: dict[int, IntVar]) -> IntVar:
    mates = variables.batch_mates.get(choice.option, {})
    others = [
        variables.or_zero(leaves[mate], together, variables.horizon) for mate, together in mates.items()
    ]
    return (
        variables.largest([leaves[choice.option], *others], variables.horizon)
        if others
        else leaves[choice.option]
    )


def _batch_setup_start(variables: Variables, choice: Choice) -> IntVar:
    """When the changeover of the choice's batch begins. It belongs to the batch's first member."""
    mates = variables.batch_mates.get(choice.option)
    if not mates:
        return setup_start(variables, choice)
    begin = variables.integer(0, choice.step.latest)
    for option, together in [(choice.option, choice.is_chosen), *mates.items()]:
        member_begin = setup_start(variables, variables.choices[option])
        variables.model.add(begin == member_begin).only_enforce_if(together, variables.leads_batch[option])
    return begin
