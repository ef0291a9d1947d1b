"""Tanks and machines with no buffer: work occupies its machine until its followers have taken it."""

from collections import defaultdict
from collections.abc import Iterator

from ortools.sat.python.cp_model import IntVar, LinearExprT, LiteralT

from core.solvers.exact.changeover_times import setup_start
from core.solvers.exact.variables import Choice, StepVariables, Variables
from core.solvers.instance import HOLDS_NOT, HOLDS_UNTIL_END

Follower = tuple[StepVariables, LiteralT]  # With whether the link to it holds.


def held_machines(variables: Variables) -> None:
    """In time of day, since the followers may keep other hours."""
    held_for: dict[int, list[Follower]] = defaultdict(list)
    for step, links in zip(variables.steps, variables.links, strict=True):
        for leader, holds in links:
            if variables.instance.operations.holds[leader.index] != HOLDS_NOT:
                held_for[leader.index].append((step, holds))
    for stays in variables.stays.values():
        choices = [stay.choice for stay in stays]
        if not any(choice.step.index in held_for for choice in choices):
            continue
        leaves = {
            each.option: _leaves(variables, each, held_for.get(each.step.index, [])) for each in choices
        }
        spans = []
        for choice, stay in zip(choices, stays, strict=True):
            begin, end = setup_start(variables, choice), _batch_leaves(variables, choice, leaves)
            spans.append(variables.span(begin, end, choice.duration, stay.occupies))
        variables.model.add_no_overlap(spans)


def _leaves(variables: Variables, holder: Choice, followers: list[Follower]) -> IntVar:
    """When it gives up its machine."""
    moments = [moment for follower in followers for moment in _releases(variables, holder, *follower)]
    return variables.largest([holder.step.end, *moments], holder.step.latest) if moments else holder.step.end


def _releases(
    variables: Variables, holder: Choice, follower: StepVariables, holds: LiteralT
) -> Iterator[LinearExprT]:
    """A follower on the same machine takes it over. The hold then lasts until that one's changeover."""
    is_until_end = variables.instance.operations.holds[holder.step.index] == HOLDS_UNTIL_END
    here = [choice for choice in variables.choices_of(follower) if choice.machine == holder.machine]
    is_elsewhere = variables.all_of([holds, follower.is_performed, *(~choice.is_chosen for choice in here)])
    yield variables.or_zero(follower.end if is_until_end else follower.start, is_elsewhere, follower.latest)
    for choice in here:
        takes_over = variables.all_of([holds, choice.is_chosen])
        yield variables.or_zero(_batch_setup_start(variables, choice), takes_over, follower.latest)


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
    """The changeover of a batch belongs to its first member."""
    mates = variables.batch_mates.get(choice.option)
    if not mates:
        return setup_start(variables, choice)
    begin = variables.integer(0, choice.step.latest)
    for option, together in [(choice.option, choice.is_chosen), *mates.items()]:
        own = setup_start(variables, variables.choices[option])
        variables.model.add(begin == own).only_enforce_if(together, variables.leads_batch[option])
    return begin
