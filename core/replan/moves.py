"""What a new plan changes."""

from collections.abc import Callable

from msgspec import Struct

from core.model import Placement, ShopProblem, ShopSchedule
from core.model.pieces import piece_text
from core.model.routing import StepKey
from core.model.time import span_text


class Move(Struct, frozen=True):
    before: Placement
    after: Placement


def what_moved(problem: ShopProblem, plan: ShopSchedule, since: ShopSchedule | None = None) -> list[Move]:
    """The operations yet to begin whose machine or start differs from the previous plan, soonest first.

    `since` takes the place of the problem's previous plan.
    """
    previous = {placed.key: placed for placed in (problem.previous if since is None else since)}
    for fact in problem.progress.facts if problem.progress else ():
        previous.pop(fact.key, None)
    pairs = ((previous.get(placed.key), placed) for placed in plan)
    moves = (
        Move(old, new) for old, new in pairs if old and (old.machine, old.start) != (new.machine, new.start)
    )
    return sorted(moves, key=lambda move: min(move.before.start, move.after.start))


def move_text(problem: ShopProblem, move: Move, length: Callable[[float], str] | None = None) -> str:
    """Such as "2 h later, on 'Mill 2' instead of 'Mill 1'"."""
    before, after = move.before, move.after
    shift, parts = after.start - before.start, []
    if shift:
        span = length(abs(shift)) if length else span_text(abs(shift), problem.time_unit)
        parts.append(f"{span} {'later' if shift > 0 else 'earlier'}")
    if before.machine != after.machine:
        parts.append(f"on '{after.machine}' instead of '{before.machine}'")
    return ", ".join(parts)


def operation_text(problem: ShopProblem, key: StepKey) -> str:
    """Such as "20 Bend, lot 2"."""
    step = problem.step_by_key.get(key)
    title = step.operation.title if step else key[1]
    return title if key[2] is None else f"{title}, {piece_text(key[2])}"
