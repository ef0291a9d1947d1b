"""A beam search of a given width, in small pieces of work."""

import math
from collections.abc import Generator

import numpy as np

from core.model.arrays import Ints
from core.solvers.kernel.prepare import prepare
from core.solvers.run import Run
from core.solvers.search.paths.flow_line.branching import Candidates, Guide, Lanes, Nodes, branch, descend
from core.solvers.search.paths.flow_line.insertion import Line

LANES = 32  # Jobs are padded to a multiple of this, so that no vector loop has a slow remainder.
NODES_AT_ONCE = 512
MOST_BYTES = 100e6
TWO_ENDED_HEADROOM, ONE_ENDED_HEADROOM = 0.4, 4.0  # From limit to ceiling, in mean durations.


class Beam:
    def __init__(self, run: Run, line: Line) -> None:
        self._jobs, self._stages = line.duration.shape
        self._lanes = _lanes(line)
        self.most_width = int(MOST_BYTES / (4 * self._jobs + 48 * self._stages + 100))
        nodes = self._root(1)
        prepare(run, branch, self._lanes, nodes, 0, 0, self._candidates(1), 0, 0.0, Guide(0.0, 0.0, 0.0))
        prepare(run, descend, self._lanes, nodes, line.family, nodes)

    def search(self, width: int, limit: float, waste_weight: float) -> Generator[int, None, Ints | None]:
        """Yields the number of nodes branched since last time. Returns an order that may beat `limit`."""
        nodes, spare, found = self._root(width), self._root(width), self._candidates(width)
        headroom = TWO_ENDED_HEADROOM if self._lanes.is_two_ended else ONE_ENDED_HEADROOM
        size, guide = 1, Guide(limit, limit + headroom * float(self._lanes.duration.mean()), waste_weight)
        for _ in range(self._jobs):
            count, cutoff = 0, math.inf
            for first in range(0, size, NODES_AT_ONCE):
                last = min(size, first + NODES_AT_ONCE)
                count = branch(self._lanes, nodes, first, last, found, count, cutoff, guide)
                if count > (width if last == size else 2 * width):
                    count, cutoff = width, _keep_best(found, count, width)
                yield last - first
            if count == 0:
                return None
            descend(self._lanes, nodes, found.code[:count], spare)
            nodes, spare, size = spare, nodes, count
        return nodes.order[found.guide[:size].argmin()].astype(np.int64)

    def _root(self, width: int) -> Nodes:
        clock, idle, left = np.zeros((3, width, 2, self._stages), np.float32)
        nodes = Nodes(
            np.zeros((width, self._jobs), np.uint16), np.zeros((width, 2), np.int64), clock, idle, left
        )
        nodes.order[0] = np.arange(self._jobs)
        left[0] = self._lanes.duration[:, :, : self._jobs].sum(axis=2)
        return nodes

    def _candidates(self, width: int) -> Candidates:
        room = 2 * width + min(width, NODES_AT_ONCE) * self._jobs
        return Candidates(np.zeros(room, np.float32), np.zeros(room, np.int64))


def _keep_best(found: Candidates, count: int, width: int) -> float:
    """Keep the best `width` candidates, and return the worst guide among them."""
    kept = np.argpartition(found.guide[:count], width - 1)[:width]
    found.guide[:width], found.code[:width] = found.guide[kept], found.code[kept]
    return float(found.guide[width - 1])


def _lanes(line: Line) -> Lanes:
    jobs = len(line.family)
    lane_job = np.arange(-(-jobs // LANES) * LANES) % jobs
    duration, family = line.duration[lane_job].T, line.family[lane_job]
    changeover = line.changeover.astype(np.float32)
    after = changeover[:, family].transpose(0, 2, 1)
    before = changeover[family].transpose(1, 2, 0)[:, ::-1]
    return Lanes(
        duration=np.ascontiguousarray([duration, duration[::-1]], np.float32),
        changeover=np.ascontiguousarray([after, before]),
        family=line.family,
        children=np.zeros((2, 4, len(lane_job)), np.float32),
        is_two_ended=not changeover.any(),  # The bound knows nothing of changeovers where the ends meet.
    )
