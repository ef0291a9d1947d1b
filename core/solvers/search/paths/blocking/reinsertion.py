"""Annealing in which each change takes a few jobs out of the plan, and puts them back one by one."""

from typing import NamedTuple

from core.model.arrays import Ints
from core.solvers.instance import NEVER, NONE
from core.solvers.kernel import inlined, inner, kernel, signed
from core.solvers.kernel.random import Random, below, shuffle, uniform
from core.solvers.search.paths.annealing import allowance
from core.solvers.search.paths.arrays import copy
from core.solvers.search.paths.blocking.graph import Graph, Queues, Routes, put_in, retime, take_out
from core.solvers.search.paths.blocking.insertion import Branch, find_gaps

FEWEST_JOBS, MOST_JOBS = 2, 4
NEIGHBOUR_SHARE = 0.9  # Of the jobs after the first. The others come from anywhere in the plan.
BANNING_SHARE = 0.5  # Of the changes. Without a ban, most jobs go back to where they were.
PLACED, CURRENT, BEST = range(3)


class Walk(NamedTuple):
    kept: Queues  # The plan to go back to.
    taken: Ints  # The jobs that are out.
    best_time: Ints  # By move.
    counters: Ints  # The jobs in the first plan so far, and two makespans.
    random: Random


@kernel
def reinsert_jobs(
    routes: Routes, queues: Queues, graph: Graph, branch: Branch, walk: Walk, iterations: int, heat: float
) -> None:
    """The first iterations build a plan, with one job each."""
    counters, job_count = walk.counters, len(queues.is_placed)
    for _ in range(iterations):
        if counters[PLACED] < job_count:
            makespan = _insert(routes, queues, graph, branch, counters[PLACED], NEVER - 1, NONE)
            counters[PLACED] += 1
        else:
            limit = counters[CURRENT] + int(allowance(walk.random, heat))
            makespan = _change(routes, queues, graph, branch, walk, limit)
        if makespan == NEVER:
            _copy_queues(walk.kept, queues)
            continue
        _copy_queues(queues, walk.kept)
        counters[CURRENT] = makespan
        if makespan < counters[BEST] and counters[PLACED] == job_count:
            counters[BEST] = retime(routes, queues, graph)
            for move in range(len(walk.best_time)):
                walk.best_time[move] = graph.head[graph.node[move]]


@inlined
def _change(routes: Routes, queues: Queues, graph: Graph, branch: Branch, walk: Walk, limit: int) -> int:
    """Returns the new makespan, or NEVER as soon as it is sure to be over `limit`."""
    count = min(FEWEST_JOBS + below(walk.random, MOST_JOBS - FEWEST_JOBS + 1), len(queues.is_placed))
    taken = walk.taken[:count]
    _choose_jobs(routes, queues, taken, walk.random)
    for at in range(count - 1, -1, -1):
        take_out(routes, queues, taken[at])
    banned, makespan = NONE, NEVER
    if uniform(walk.random) < BANNING_SHARE:
        banned = signed(queues.before[_any_operation(routes, taken[0], walk.random)])
    for job in taken:
        makespan, banned = _insert(routes, queues, graph, branch, job, limit, banned), NONE
        if makespan == NEVER:
            break
    return makespan


@inner
def _insert(
    routes: Routes, queues: Queues, graph: Graph, branch: Branch, job: int, limit: int, banned: int
) -> int:
    makespan = retime(routes, queues, graph)
    if makespan > limit:
        return NEVER
    through_job = find_gaps(routes, queues, graph, branch, job, limit, banned)
    if through_job != NEVER:
        put_in(routes, queues, job, branch.best_gap)
    return max(makespan, through_job)


@inlined
def _choose_jobs(routes: Routes, queues: Queues, taken: Ints, random: Random) -> None:
    """Mostly jobs that are next to each other in some queue, in random order."""
    count = 0
    while count < len(taken):
        job = below(random, len(queues.is_placed))
        if count and uniform(random) < NEIGHBOUR_SHARE:
            move = _any_operation(routes, taken[below(random, count)], random)
            job = routes.job[queues.before[move] if below(random, 2) else queues.after[move + 1]]
        if job != NONE and queues.is_placed[job]:
            taken[count], queues.is_placed[job] = job, False
            count += 1
    shuffle(random, taken)


@inlined
def _any_operation(routes: Routes, job: int, random: Random) -> int:
    """The move that starts a random operation of the job."""
    first = routes.first_move[job]
    return first + below(random, routes.first_move[job + 1] - 1 - first)


@inner
def _copy_queues(source: Queues, target: Queues) -> None:
    copy(source.before, target.before, len(source.before))
    copy(source.after, target.after, len(source.after))
    copy(source.is_placed, target.is_placed, len(source.is_placed))
