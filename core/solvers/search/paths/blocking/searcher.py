"""Sets up the arrays of the search by reinsertion, and cools it."""

import numpy as np

from core.model.arrays import Ints
from core.solvers.instance import NEVER, NONE, Instance, owners
from core.solvers.kernel.prepare import prepare
from core.solvers.kernel.random import new_random
from core.solvers.run import Run
from core.solvers.search.paths.annealing import cooled
from core.solvers.search.paths.blocking.graph import BLOCK, NO_PATH, Graph, Queues, Routes
from core.solvers.search.paths.blocking.insertion import Branch
from core.solvers.search.paths.blocking.reinsertion import BEST, MOST_JOBS, Walk, reinsert_jobs
from core.solvers.search.paths.plans import makespan_cost, solution_from_starts
from core.solvers.search.paths.shape import releases, waits
from core.solvers.solution import Solution

HOT, COLD = 0.5, 0.15  # In mean times of an operation.
PATHS_PER_SLICE = 30_000_000


class BlockingSearcher:
    """An iteration takes out a few jobs and puts them back."""

    def __init__(self, run: Run, instance: Instance, worker: int) -> None:
        self._instance = instance
        routes = _routes(instance)
        size = len(routes.job)
        self._walk = Walk(
            kept=_empty_queues(instance, routes),
            taken=np.zeros(MOST_JOBS, np.int64),
            best_time=np.zeros(size, np.int64),
            counters=np.array([0, NEVER, NEVER]),
            random=new_random(run.settings.seed, worker),
        )
        self._arrays = routes, _empty_queues(instance, routes), _graph(size), _branch(size), self._walk
        self._mean_time = float((instance.options.duration + waits(instance)).mean())
        self.iterations_per_slice = max(1, PATHS_PER_SLICE // (size + 100) ** 2)
        prepare(run, reinsert_jobs, *self._arrays, 0, 0.0)

    def step(self, iterations: int, progress: float) -> None:
        reinsert_jobs(*self._arrays, iterations, self._mean_time * cooled(HOT, COLD, progress))

    def best_cost(self) -> tuple[float, ...] | None:
        makespan = int(self._walk.counters[BEST])
        return None if makespan == NEVER else makespan_cost(self._instance, makespan)

    def best(self) -> Solution:
        start = self._walk.best_time[_starting_moves(self._instance)]
        return solution_from_starts(self._instance, np.arange(len(start)), start)

    def adopt(self, solution: Solution) -> None:
        """Do nothing, so that the workers end in different places."""


def _starting_moves(instance: Instance) -> Ints:
    """The move that starts each operation. Each earlier job has one move more than it has operations."""
    return np.arange(instance.operation_count) + instance.operations.job


def _routes(instance: Instance) -> Routes:
    first_move = instance.jobs.first_operation + np.arange(instance.job_count + 1)
    starting, first_anchor = _starting_moves(instance), first_move[-1]
    none = first_anchor + instance.machine_count
    previous, following, anchor = np.full((3, none + 1), none, np.uint32)
    previous[starting + 1], following[starting] = starting, starting + 1
    anchor[starting] = first_anchor + instance.options.machine
    lead, rest = np.zeros((2, none + 1), np.int64)
    lead[first_move[:-1]], lead[starting + 1] = (
        releases(instance),
        instance.options.duration + waits(instance),
    )
    elapsed = np.cumsum(lead)
    rest[starting] = elapsed[first_move[instance.operations.job + 1] - 1] - elapsed[starting]
    job = np.append(owners(first_move), np.full(instance.machine_count + 1, NONE))
    return Routes(first_move, job, previous, following, lead, rest, anchor)


def _empty_queues(instance: Instance, routes: Routes) -> Queues:
    """Queues with no job: each anchor is linked to itself, and each move to "none"."""
    size = len(routes.job)
    links = np.where(routes.job == NONE, np.arange(size), size - 1).astype(np.uint32)
    return Queues(links, links.copy(), np.zeros(instance.job_count, np.bool_))


def _graph(size: int) -> Graph:
    node, move, stack = np.zeros((3, size), np.uint32)
    head, tail = np.zeros((2, size), np.int64)
    paths = np.full((size, (size // BLOCK + 1) * BLOCK), NO_PATH, np.int32)
    return Graph(node, move, head, tail, paths, np.zeros(size, np.bool_), stack)


def _branch(size: int) -> Branch:
    gap, opener, closer, best_gap, first_onward = np.zeros((5, size), np.uint32)
    untried, start, length, seen_start, seen_length = np.zeros((5, size), np.int64)
    return Branch(
        untried, gap, opener, closer, start, length, best_gap, first_onward, seen_start, seen_length
    )
