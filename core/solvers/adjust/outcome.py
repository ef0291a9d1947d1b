"""What the planner asks for by hand, and what comes of it."""

from typing import NamedTuple

from core.model import Result, ShopProblem, StepKey


class Wish(NamedTuple):
    """An operation is to start there. The rest of its batch goes with it, unless it moves `alone`."""

    key: StepKey
    machine: str
    start: int
    alone: bool = False
    takes_turn: bool = False  # If it cannot start that early, it is not refused: the machine waits for it.


class Refused(Exception):
    """The change is impossible. The text gives the reason in a planner's words."""


class Adjusted(NamedTuple):
    problem: ShopProblem  # The same object, unless a pin or a locked queue changed with the move.
    result: Result
    others_moved: int
    moved: tuple[StepKey, ...] = ()  # The operations that the planner moved.
