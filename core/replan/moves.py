"""What a new plan changes."""

from collections.abc import Callable

from msgspec import Struct

from core.language import joined, tr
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
    for key in problem.fact_by_key:
        previous.pop(key, None)
    pairs = ((previous.get(placed.key), placed) for placed in plan)
    moves = (
        Move(old, new) for old, new in pairs if old and (old.machine, old.start) != (new.machine, new.start)
    )
    return sorted(moves, key=lambda move: min(move.before.start, move.after.start))


def move_text(problem: ShopProblem, move: Move, length: Callable[[float], str] | None = None) -> str:
    """Such as "2 h later, on 'Mill 2' instead of 'Mill 1'"."""
    before, after = move.before, move.after
    shift = after.start - before.start
    duration = length(abs(shift)) if length else span_text(abs(shift), problem.time_unit)
    if before.machine == after.machine:
        return shift_text(shift, duration) if shift else ""
    machines = {"machine": after.machine, "old_machine": before.machine}
    if shift > 0:
        return tr(
            "{duration} later, on '{machine}' instead of '{old_machine}'", duration=duration, **machines
        )
    if shift < 0:
        return tr(
            "{duration} earlier, on '{machine}' instead of '{old_machine}'", duration=duration, **machines
        )
    return tr("on '{machine}' instead of '{old_machine}'", **machines)


def shift_text(shift: int, duration: str) -> str:
    """Such as "2 h later". `duration` is the size of the shift, in words."""
    return (
        tr("{duration} later", duration=duration)
        if shift > 0
        else tr("{duration} earlier", duration=duration)
    )


def operation_text(problem: ShopProblem, key: StepKey) -> str:
    """Such as "20 Bend, lot 2"."""
    step = problem.step_by_key.get(key)
    title = step.operation.title if step else key[1]
    return title if key[2] is None else joined([title, piece_text(key[2])])
