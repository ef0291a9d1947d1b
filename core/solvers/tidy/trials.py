"""Makes moves in groups, and takes back those that leave the plan later when times vary."""

from collections import deque
from collections.abc import Callable, Sequence
from typing import TypeVar

from core.solvers.solution import Solution
from core.solvers.tidy.rearranging import Rearrangement

T = TypeVar("T")

# In one step. After that, a group that does harm is no longer searched for its good moves.
MOST_REFUSALS = 40


class Trials:
    """For one step of tidying. `is_safe` is None where times do not vary."""

    def __init__(
        self, plan: Rearrangement, is_safe: Callable[[Solution], bool] | None, should_stop: Callable[[], bool]
    ) -> None:
        self._plan, self._is_safe, self._should_stop = plan, is_safe, should_stop
        self._refusals = 0

    def try_each(self, items: Sequence[T], move: Callable[[T], bool]) -> bool:
        """Try `move`, which says whether it changed the plan, on each item. True if any change is kept."""
        plan, groups, has_kept = self._plan, deque([items]), False
        while groups:
            plan.undo.clear()
            made = [item for item in groups.popleft() if not self._should_stop() and move(item)]
            if not made or self._is_safe is None or self._is_safe(plan.solution()):
                has_kept |= bool(made)
                continue
            plan.take_back_to(0)
            self._refusals += 1
            if len(made) > 1 and self._refusals < MOST_REFUSALS:
                groups += [made[: len(made) // 2], made[len(made) // 2 :]]
        return has_kept
