"""Where each mounted tool is over time."""

from bisect import bisect_left, insort
from collections.abc import Iterator
from typing import NamedTuple

from core.solvers.instance import NONE
from core.solvers.placing.shop import Shop


class Use(NamedTuple):
    start: int
    end: int
    option: int


class Tools:
    def __init__(self, shop: Shop) -> None:
        resources = shop.instance.resources
        self._shop = shop
        self._first_place: list[int] = resources.first_place.tolist()
        self._uses: list[list[Use]] = [[] for _ in self._first_place]
        # A tool that settled work still uses is free from the last change in its availability.
        self._first_free: list[int] = resources.change_at[resources.first_change[1:] - 1].tolist()

    def book(self, use: Use, sign: int = 1) -> None:
        """Record a use of the option's tools. A `sign` of -1 removes it."""
        for tool in self._shop.tools[use.option]:
            if sign > 0:
                insort(self._uses[tool], use)
            else:
                del self._uses[tool][bisect_left(self._uses[tool], use)]

    def free_before(self, option: int, moment: int) -> tuple[int, bool]:
        """For work that starts at `moment`: when its tools became free, and whether any must be moved."""
        machine_of, free, has_moved = self._shop.machine, 0, False
        for tool in self._shop.tools.get(option, ()):
            uses = self._uses[tool]
            place = self._first_place[tool]
            free = max(free, self._first_free[tool])
            if earlier := bisect_left(uses, (moment,)):
                free, place = max(free, uses[earlier - 1].end), machine_of[uses[earlier - 1].option]
            has_moved |= place not in (NONE, machine_of[option])
        return free, has_moved

    def next_uses(self, option: int, moment: int) -> Iterator[Use]:
        """For each of the option's tools, its first use from `moment` on."""
        for tool in self._shop.tools.get(option, ()):
            later = bisect_left(self._uses[tool], (moment,))
            yield from self._uses[tool][later : later + 1]
