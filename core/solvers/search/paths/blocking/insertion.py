"""Where to put one job into the queues, by branch and bound over a gap for each of its operations.

A path may leave the job, pass through other jobs, and come back to it. With the graph's table of paths, each
such detour costs one look-up, so every time here is exact and no choice can end in a deadlock.
"""

from typing import NamedTuple

from core.model.arrays import Ints
from core.solvers.instance import NEVER, NONE
from core.solvers.kernel import inlined, inner, signed
from core.solvers.search.paths.blocking.graph import Graph, Links, Queues, Routes


class Branch(NamedTuple):
    """The choices so far, by the job's move. A gap goes by the move, or the anchor, that opens it."""

    untried: Ints  # The next gap to try, or NONE.
    gap: Links
    opener: Links  # The gap's two nodes.
    closer: Links
    start: Ints
    length: Ints  # Of the longest path through the job so far.
    best_gap: Links
    # By gap:
    first_onward: Links  # The first gap on the job's next machine that does not close before this one opens.
    seen_start: Ints  # With which the search last went on from here.
    seen_length: Ints


@inner
def find_gaps(
    routes: Routes, queues: Queues, graph: Graph, branch: Branch, job: int, limit: int, banned: int
) -> int:
    """Set `best_gap` to make the longest path through the job short. Returns that, or NEVER if over `limit`.

    A gap is not searched again with a later start and a longer path, though that can miss the very best.
    """
    first, last = routes.first_move[job], routes.first_move[job + 1] - 2
    _prepare_gaps(routes, queues, graph, branch, first, last)
    move, shortest = first, NEVER
    branch.untried[first] = routes.anchor[first]
    while move >= first:
        gap = branch.untried[move]
        if gap == NONE:
            move -= 1
            continue
        closing = queues.after[gap]
        branch.untried[move] = NONE if closing == routes.anchor[move] else signed(closing) + 1
        branch.gap[move], branch.opener[move], branch.closer[move] = gap, graph.node[gap], graph.node[closing]
        if gap == banned or not _fits(routes, graph, branch, first, move, limit):
            continue
        if move < last:
            move += 1
            branch.untried[move] = branch.first_onward[gap]
            continue
        shortest = branch.length[last]
        limit = shortest - 1
        for each in range(first, last + 1):
            branch.best_gap[each] = branch.gap[each]
    return shortest


@inlined
def _prepare_gaps(
    routes: Routes, queues: Queues, graph: Graph, branch: Branch, first: int, last: int
) -> None:
    for move in range(first, last + 1):
        gap, onward = signed(routes.anchor[move]), signed(routes.anchor[move + 1])
        while True:
            while graph.paths[graph.node[gap], graph.node[queues.after[onward]]] >= 0:
                onward = signed(queues.after[onward]) + 1
            branch.first_onward[gap], branch.seen_start[gap] = onward, NEVER
            if queues.after[gap] == routes.anchor[move]:
                break
            gap = signed(queues.after[gap]) + 1


@inlined
def _fits(routes: Routes, graph: Graph, branch: Branch, first: int, move: int, limit: int) -> bool:
    """Time the move into its gap. If it comes too late, so would it in any later gap, and none is tried."""
    gap, opener, closer = branch.gap[move], branch.opener[move], branch.closer[move]
    start, length, onward = routes.lead[move], 0, routes.rest[move]
    if move > first:
        start, length = start + branch.start[move - 1], branch.length[move - 1]
        onward = max(onward, graph.tail[branch.closer[move - 1]])
    through_gap = routes.lead[move + 1] + graph.tail[closer]
    if start + through_gap > limit:
        return False
    start = max(start, graph.head[opener])
    for earlier in range(first, move - 1):
        start = max(start, branch.start[earlier + 1] + graph.paths[opener, branch.closer[earlier]])
    length = max(length, start + onward)
    # The job that frees this machine may take the one that is left, but only at the same instant.
    if length > limit or (move > first and graph.paths[opener, branch.closer[move - 1]] > 0):
        branch.untried[move] = NONE
        return False
    length = max(length, start + through_gap)
    if length > limit or (start >= branch.seen_start[gap] and length >= branch.seen_length[gap]):
        return False
    for earlier in range(first, move + 1):
        if graph.paths[branch.opener[earlier], closer] >= 0:  # The job would wait for itself.
            return False
    branch.start[move] = branch.seen_start[gap] = start
    branch.length[move] = branch.seen_length[gap] = length
    return True
