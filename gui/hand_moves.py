"""The planner's moves by hand that nothing holds yet. They are read from the undo steps, and so follow undo.

A move is not pinned at the drop, since the next move must be able to push it along.
"""

from typing import NamedTuple

from core.evaluate import check
from core.evaluate.settled import Settled
from core.language import joined, marked, tr
from core.model import Pin, Project, ShopProblem, StepKey
from gui.document import Document

# Translators: P is a key on the keyboard, and is the same in every language.
PINNED = marked(
    "Your moves by hand are kept, and are now pinned: {orders}. To unpin one, select it and press P."
)
NOT_KEPT = marked("These moves by hand are not kept, because they no longer fit the data: {orders}.")
MOST_NAMED = 6


class MovesToKeep(NamedTuple):
    pins: dict[StepKey, Pin]
    text: str  # For the planner. It is empty if there are no moves.


def loose_moves(document: Document) -> list[StepKey]:
    """A move counts until it is pinned or locked, or until something else than a hand moves it again."""
    moves: dict[StepKey, None] = {}
    for before, after, moved_by_hand in document.steps_done():
        if moved_by_hand is not None:
            moves |= dict.fromkeys(moved_by_hand)
        elif moves and before.result is not after.result:
            old, new = _places(before), _places(after)
            moves = {key: None for key in moves if old.get(key) == new.get(key)}
        if moved_by_hand is None and before.problem is not after.problem:
            moves = {key: None for key in moves if _pin_on(before, key) == _pin_on(after, key)}
        if moves and (moved_by_hand or before.problem is not after.problem):
            moves = {key: None for key in moves if not _is_held(after, key)}
    return list(moves)


def moves_to_keep(document: Document) -> MovesToKeep:
    """The data must have no issues. A pin on an order that news has hit could leave no plan."""
    problem, result, moves = document.problem, document.result, loose_moves(document)
    if not moves or not isinstance(problem, ShopProblem) or result is None:
        return MovesToKeep({}, "")
    places, settled = _places(document.project), Settled(problem).placed
    moves = [key for key in moves if key in places and key in problem.step_by_key and key not in settled]
    faults = check(problem, result.operations).violations if document.is_stale or result.broken_rules else ()
    hit = {fault.job for fault in faults}
    pins = {key: places[key] for key in moves if key[0] not in hit}
    groups = (PINNED, list(pins)), (NOT_KEPT, [key for key in moves if key not in pins])
    return MovesToKeep(pins, " ".join(tr(text, orders=_orders(keys)) for text, keys in groups if keys))


def _places(project: Project) -> dict[StepKey, Pin]:
    plan = project.result.operations if project.result else ()
    return {placed.key: Pin(placed.machine, placed.start) for placed in plan}


def _pin_on(project: Project, key: StepKey) -> Pin | None:
    """The data may have issues here, so its steps are not made."""
    job = project.problem.job_by_id.get(key[0]) if isinstance(project.problem, ShopProblem) else None
    return job.pin_on(key[1], key[2]) if job else None


def _is_held(project: Project, key: StepKey) -> bool:
    """To its time by a pin, or to its turn by a locked queue."""
    machines = project.problem.machines if isinstance(project.problem, ShopProblem) else ()
    entries = (entry for machine in machines for entry in machine.sequence)
    is_locked = any((each.job, each.operation) == key[:2] and each.lot in (None, key[2]) for each in entries)
    return is_locked or ((pin := _pin_on(project, key)) is not None and pin.start is not None)


def _orders(keys: list[StepKey]) -> str:
    names = list(dict.fromkeys(key[0] for key in keys))
    return joined([*names[:MOST_NAMED], *(["…"] if names[MOST_NAMED:] else [])])
