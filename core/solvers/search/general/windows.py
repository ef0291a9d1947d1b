"""In a large shop, moves stay within a window that slides along the list."""

import math

import numpy as np

from core.solvers.search.general.team import Teammate
from core.solvers.search.general.walker import Walker


class Window:
    def __init__(self, walker: Walker, is_busy: bool = False) -> None:
        """The walker must hold a plan."""
        self._walker, self._count = walker, len(walker.steps)
        steps, parameters = walker.steps, walker.parameters
        least, per_machine = parameters.least_window, parameters.window_per_machine
        if walker.has_pools:
            least = parameters.least_busy_pool_window if is_busy else parameters.least_pool_window
            per_machine = parameters.pool_window_per_machine
        longest_route = int((steps["last"] - steps["first"]).max()) + 1
        size = max(
            least, per_machine * walker.instance.machine_count, parameters.window_in_routes * longest_route
        )
        self._margin = int(parameters.margin_share * size)
        if walker.has_pools:  # The prices at the cut miss how resources carry a delay along a route.
            span = np.mean(steps["position"][steps["last"]] - steps["position"][steps["first"]])
            self._margin = min(max(self._margin, int(span / 2)), size)
        self._is_local = walker.traits.is_incremental and not walker.traits.has_packages
        self.size = size if self._is_local and self._count > 1.25 * size + self._margin else self._count
        self._low, self._whole_sweeps = -self.size // 2, 0

    @property
    def is_whole(self) -> bool:
        return self.size == self._count

    @property
    def sweeps(self) -> float:
        """How often the window has crossed the list."""
        if self.is_whole:
            return math.inf
        return self._whole_sweeps + (self._low + self.size // 2) / self._count

    def slide(self, teammate: Teammate | None = None) -> None:
        """Move the window on, unless it would catch up with that of a teammate."""
        if self.is_whole:
            return
        walker, size = self._walker, self.size
        chance = int(walker.plan.random[0]) / 2**64
        ahead = self._low + 1 + int(size * walker.parameters.least_slide_share * (1 + chance))
        self._whole_sweeps += ahead > self._count - size // 2
        if teammate is None:
            self._low = ahead if ahead <= self._count - size // 2 else -size // 2
        else:
            self._slide_in_team(teammate, ahead)
        self.place(self._low, size, self._margin)

    def place(self, first: int, size: int, margin: int) -> None:
        """Put the window over that part of the list, unless the rules make every move reach all of it."""
        walker = self._walker
        if not self._is_local:
            return
        low, high = self._edge(first), self._edge(first + size)
        cut = min((high + margin) // walker.traits.stride + 1, len(walker.plan.marks) - 1)
        walker.focus.low, walker.focus.high, walker.focus.cut = low, high, cut

    def _slide_in_team(self, teammate: Teammate, ahead: int) -> None:
        size, visited = self.size, self._edge(self._low + self.size)
        if ahead > self._count - size // 2:
            teammate.begin_sweep()
            self._low, visited = -size // 2, 0
        elif teammate.has_room_until(ahead + size):
            self._low = ahead
        teammate.take_over_from(visited)
        teammate.report(done=self._low)

    def _edge(self, position: int) -> int:
        """The nearest position in the list; while the list holds whole routes, the beginning of one."""
        walker, position = self._walker, min(max(position, 0), self._count)
        if position == self._count or not walker.focus.whole_routes:
            return position
        operation = int(walker.plan.order[position])
        return position - operation + int(walker.steps["first"][operation])
