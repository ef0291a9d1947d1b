"""What a new plan changes."""

from msgspec import Struct

from core.model import Placement, ShopProblem, ShopSchedule
from core.model.time import span_text


class Move(Struct, frozen=True):
    before: Placement
    after: Placement


def what_moved(problem: ShopProblem, plan: ShopSchedule) -> list[Move]:
    """The operations yet to begin whose machine or start differs from the previous plan, soonest first."""
    previous = {(placed.job, placed.operation): placed for placed in problem.previous}
    for fact in problem.progress.facts if problem.progress else ():
        previous.pop((fact.job, fact.operation), None)
    pairs = ((previous.get((placed.job, placed.operation)), placed) for placed in plan)
    moves = (
        Move(old, new) for old, new in pairs if old and (old.machine, old.start) != (new.machine, new.start)
    )
    return sorted(moves, key=lambda move: min(move.before.start, move.after.start))


def move_text(problem: ShopProblem, move: Move) -> str:
    """Such as "2 h later, on 'Mill 2' instead of 'Mill 1'"."""
    before, after = move.before, move.after
    shift, parts = after.start - before.start, []
    if shift:
        parts.append(f"{span_text(abs(shift), problem.time_unit)} {'later' if shift > 0 else 'earlier'}")
    if before.machine != after.machine:
        parts.append(f"on '{after.machine}' instead of '{before.machine}'")
    return ", ".join(parts)
