"""A plan as a graph of moves, with the longest path between every two of them.

A job with n operations makes n + 1 moves: onto its first machine, from each machine to the next, and out.
A move waits for its job's previous move, and for the move that frees the machine. Moves that wait for each
other in a ring are a swap. They happen at one instant, and share a node.

After the jobs' moves come one anchor for each machine, which begins and ends its queue, and one for "none".
These all have node 0, which lies on no path.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.model.arrays import Flags, Ints
from core.solvers.kernel import inlined, inner, signed

Links = NDArray[np.uint32]  # Unsigned, which spares every look-up numba's test for a negative index.

NO_PATH = -(1 << 30)  # It stays negative when the lengths of two paths are added to it.
UNTIMED = (1 << 32) - 1
BLOCK = 32  # Rows of `paths` are filled in whole blocks, which leaves the vector loop no remainder.


class Routes(NamedTuple):
    """By move."""

    first_move: Ints  # By job.
    job: Ints  # NONE for an anchor.
    previous: Links
    following: Links
    lead: Ints  # The least time since the previous move; for a job's first, its release.
    rest: Ints  # The least time until the job is out.
    anchor: Links  # That of the machine that it moves onto.


class Queues(NamedTuple):
    before: Links  # The move that frees the machine which this one takes.
    after: Links  # The move that takes the machine which this one frees.
    is_placed: Flags  # By job.


class Graph(NamedTuple):
    node: Links  # By move. Every path leads to higher nodes.
    move: Links  # By node, as are the next three.
    head: Ints  # Its earliest time.
    tail: Ints  # From it to the end of the plan.
    paths: NDArray[np.int32]  # [to, from]: the length of the longest, or less than 0 if there is none.
    is_waiting: Flags  # By move: its job is ready, but the machine is not known to be free.
    stack: Links


@inlined
def take_out(routes: Routes, queues: Queues, job: int) -> None:
    """Take the job out of the queues. It keeps its own links, which tell where it was."""
    queues.is_placed[job] = False
    for move in range(routes.first_move[job], routes.first_move[job + 1] - 1):
        before, after = queues.before[move], queues.after[move + 1]
        queues.after[before], queues.before[after] = after, before


@inlined
def put_in(routes: Routes, queues: Queues, job: int, gaps: Links) -> None:
    """Put the job into these gaps. A gap is named by the move, or the anchor, that opens it."""
    queues.is_placed[job] = True
    for move in range(routes.first_move[job], routes.first_move[job + 1] - 1):
        before = gaps[move]
        after = queues.after[before]
        queues.before[move], queues.after[move + 1] = before, after
        queues.after[before], queues.before[after] = move, move + 1


@inner
def retime(routes: Routes, queues: Queues, graph: Graph) -> int:
    """Renew the graph for the jobs that are placed. Returns the makespan."""
    makespan = 0
    for at in range(_number_moves(routes, queues, graph), 0, -1):
        move = graph.move[at]
        node, following = graph.node[move], routes.following[move]
        by_job = routes.lead[following] + graph.tail[graph.node[following]]
        graph.tail[node] = max(graph.tail[node], by_job, graph.tail[graph.node[queues.after[move]]])
        makespan = max(makespan, graph.head[node])
    return makespan


@inlined
def _number_moves(routes: Routes, queues: Queues, graph: Graph) -> int:
    """Give each move a node once all that it waits for have theirs. Returns the highest."""
    count, pending, none = 0, 0, len(graph.node) - 1
    for each in range(routes.first_move[len(queues.is_placed)]):
        graph.node[each] = UNTIMED
    for job in range(len(queues.is_placed)):
        if queues.is_placed[job]:
            graph.stack[pending] = routes.first_move[job]
            pending += 1
    while pending:
        pending -= 1
        move = graph.stack[pending]
        graph.is_waiting[move] = True
        is_swap = _closes_ring(queues, graph, move)
        freed_by = 0 if is_swap else signed(graph.node[queues.before[move]])
        if freed_by == UNTIMED:
            continue
        first = count + 1
        while graph.is_waiting[move]:  # Each move frees a machine, for which another may be waiting.
            count += 1
            _add_node(routes, graph, move, count, freed_by)
            if routes.following[move] != none:
                graph.stack[pending] = routes.following[move]
                pending += 1
            move, freed_by = queues.after[move], count
        if is_swap:  # Only the last node has the paths to all of the ring.
            for at in range(first, count):
                graph.node[graph.move[at]] = count
    return count


@inlined
def _closes_ring(queues: Queues, graph: Graph, move: int) -> bool:
    other = queues.before[move]
    while graph.is_waiting[other] and other != move:
        other = queues.before[other]
    return bool(other == move)


@inlined
def _add_node(routes: Routes, graph: Graph, move: int, node: int, freed_by: int) -> None:
    previous, lead = graph.node[routes.previous[move]], routes.lead[move]
    graph.node[move], graph.move[node], graph.is_waiting[move] = node, move, False
    graph.head[node], graph.tail[node] = max(graph.head[previous] + lead, graph.head[freed_by]), 0
    to_node, by_job, by_machine = graph.paths[node], graph.paths[previous], graph.paths[freed_by]
    for origin in range((node // BLOCK + 1) * BLOCK):
        to_node[origin] = max(np.int32(by_job[origin] + lead), by_machine[origin])
    to_node[node] = 0
