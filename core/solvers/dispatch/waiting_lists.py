"""Keeps thousands of operations that lack one material from all asking again at each delivery."""

import heapq
from collections import defaultdict

from core.solvers.placing.shop import Shop

# Waiting lists begin after this many refusals: in all, plus this many for each operation.
FREE_REFUSALS, FREE_REFUSALS_PER_OPERATION = 30_000, 1
MOST_ASKING = 4

Materials = tuple[int, ...]


class WaitingLists:
    """Of the operations that need the same materials, a few keep asking. The others wait, by rank."""

    def __init__(self, shop: Shop, rank: list[int]) -> None:
        self._shop, self._rank = shop, rank
        self._refusals_left: float = FREE_REFUSALS + FREE_REFUSALS_PER_OPERATION * len(rank)
        self._asking: dict[Materials, set[int]] = defaultdict(set)
        self._waiting: dict[Materials, list[tuple[int, int]]] = defaultdict(list)

    def holds_back(self, operation: int) -> bool:
        """Whether enough others are asking for its materials. If so, the operation goes on their list."""
        if self._refusals_left > 0 or not (materials := self._materials(operation)):
            return False
        asking = self._asking[materials]
        if len(asking) < MOST_ASKING or operation in asking:
            return False
        heapq.heappush(self._waiting[materials], (self._rank[operation], operation))
        return True

    def note_refusal(self, operation: int) -> None:
        self._refusals_left -= 1
        if self._refusals_left <= 0:
            self._asking[self._materials(operation)].add(operation)

    def next_after(self, placed: int) -> list[int]:
        """The operation that may ask in place of that one, if any."""
        if self._refusals_left > 0 or placed not in self._asking[materials := self._materials(placed)]:
            return []
        self._asking[materials].remove(placed)
        if not self._waiting[materials]:
            return []
        operation = heapq.heappop(self._waiting[materials])[1]
        self._asking[materials].add(operation)
        return [operation]

    def dissolve(self) -> list[int]:
        """End the lists, and return all that wait.

        The operations that ask may need what one of these makes.
        """
        waiting = [operation for each in self._waiting.values() for _, operation in each]
        self._waiting.clear()
        self._refusals_left = float("inf")
        return waiting

    def _materials(self, operation: int) -> Materials:
        return tuple(material for material, taken, _ in self._shop.uses.get(operation, ()) if taken)
