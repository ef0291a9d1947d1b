"""Each material's stock over time, with the work that is placed so far."""

from collections.abc import Iterable
from itertools import accumulate, pairwise

from core.solvers.instance import NEVER
from core.solvers.placing.levels import Levels
from core.solvers.placing.shop import Shop


class StockLevels:
    def __init__(self, shop: Shop) -> None:
        materials = shop.instance.materials
        times, amounts = materials.receipt_at.tolist(), materials.receipt_amount.tolist()
        self._shop = shop
        self._free_from = materials.free_from.tolist()
        self._levels = [
            Levels(times[begin:end], list(accumulate(amounts[begin:end])))
            for begin, end in pairwise(materials.first_receipt.tolist())
        ]

    def enough_from(self, operations: Iterable[int], earliest: int) -> int:
        """When, from `earliest` on, these can take their materials and leave no work short; or NEVER."""
        wanted: dict[int, int] = {}
        for operation in operations:
            for material, taken, _ in self._shop.uses.get(operation, ()):
                if taken:
                    wanted[material] = wanted.get(material, 0) + taken
        for material, taken in wanted.items():
            earliest = self._levels[material].enough_from(taken, earliest, self._free_from[material])
        return min(earliest, NEVER)

    def needed_from(self, operation: int, end: int) -> int:
        """How late an operation now booked to `end` could end, before other work lacks what it makes."""
        wait, latest = self._shop.wait_after[operation], NEVER
        for material, _, made in self._shop.uses[operation]:
            if made and (short_from := self._levels[material].short_from(made, end + wait)) != NEVER:
                latest = min(latest, short_from - wait)
        return latest

    def book(self, operation: int, start: int, end: int, sign: int = 1) -> None:
        """Book what the operation takes and makes. A `sign` of -1 undoes that."""
        for material, taken, made in self._shop.uses[operation]:
            if taken:
                self._levels[material].add(-sign * taken, start)
            if made:
                self._levels[material].add(sign * made, end + self._shop.wait_after[operation])
