"""What comes of a change by hand."""

from typing import NamedTuple

from core.model import Result, ShopProblem


class Refused(Exception):
    """The change is impossible. The text gives the reason in a planner's words."""


class Adjusted(NamedTuple):
    problem: ShopProblem  # The same object, unless a pin went along with its operation.
    result: Result
    others_moved: int
