"""Runs of tabu search, each from a point on the way between two good schedules (path relinking).

In a large shop with long routes, they start from the order that `relaxation` gives.
"""

from typing import NamedTuple

import numpy as np

from core.model.arrays import Floats, Ints
from core.solvers.instance import NEVER, Instance
from core.solvers.kernel.prepare import prepare
from core.solvers.kernel.random import new_random
from core.solvers.run import Run
from core.solvers.search.paths.job_shop.construction import choose_machines
from core.solvers.search.paths.job_shop.graph import Graph, Routes
from core.solvers.search.paths.job_shop.relaxation import Relaxation, new_relaxation, relax
from core.solvers.search.paths.job_shop.tabu import BEST, PAIR_SLOTS, Tabu, search_tabu
from core.solvers.search.paths.plans import makespan_cost, solution_from_starts
from core.solvers.search.paths.shape import releases, waits
from core.solvers.solution import Solution

OPTIONS_PER_SLICE = 2_500_000
PATIENCE_PER_OPERATION = 20  # Moves without a better schedule that end a run.
MOST_MEMBERS = 14  # Schedules in the pool. The number falls to two by the end of the budget.
FILLING_SHARE = 0.2  # Of the budget, for fresh starts.
LEAST_DISTANCE = 0.2  # Between members. It falls to 0 by the end of the budget.
# Shops with this many operations, and this many to a route, spend spells of the budget on `relaxation`.
LEAST_OPERATIONS_TO_RELAX, LEAST_ROUTE_TO_RELAX = 1_000, 15
RELAXING_SPELLS = ((0.0, 0.07), (0.15, 0.8))  # Of the budget. The short one gives a good plan early.
MOVES_PER_ROUND = 10  # A round of it takes about as long as this many moves.


class Member(NamedTuple):
    makespan: int
    option: Ints
    start: Ints


class JobShopSearcher:
    """An iteration is one move."""

    def __init__(self, run: Run, instance: Instance, worker: int) -> None:
        self._instance = instance
        self._routes, self._graph = _routes(instance), _graph(instance)
        self._tabu = _tabu(instance, run.settings.seed, worker)
        self._random = np.random.default_rng(self._tabu.random)
        self._free = np.zeros(instance.machine_count, np.int64)
        self.iterations_per_slice = max(1, OPTIONS_PER_SLICE // (len(instance.options.machine) + 100))
        self._members: list[Member] = []
        self._best: Member | None = None
        prepare(run, choose_machines, self._routes, self._graph, self._free)
        prepare(run, search_tabu, self._routes, self._graph, self._tabu, 0, 0)
        self._begin_afresh()
        self._spells = RELAXING_SPELLS if _gains_by_relaxing(instance, self._routes) else ()
        self._relaxation: Relaxation | None = None
        if self._spells:
            prepare(run, relax, self._new_relaxation(), 0, 0.0)

    def step(self, iterations: int, progress: float) -> None:
        for begin, end in self._spells:
            if begin <= progress < end:
                self._relax(iterations, (progress - begin) / (end - begin))
                iterations = 0  # The tabu search only takes note of the schedule.
                break
        else:
            self._relaxation = None
        self._search(iterations, progress)

    def _relax(self, iterations: int, progress: float) -> None:
        self._relaxation = self._relaxation or self._new_relaxation()
        relax(self._relaxation, max(1, iterations // MOVES_PER_ROUND), progress)
        self._begin(self._graph.option, self._relaxation.average)

    def _new_relaxation(self) -> Relaxation:
        return new_relaxation(self._instance, self._routes, self._graph.option, self._random)

    def _search(self, iterations: int, progress: float) -> None:
        patience = PATIENCE_PER_OPERATION * self._instance.operation_count + 1000
        while True:
            iterations = search_tabu(self._routes, self._graph, self._tabu, iterations, patience)
            if self._best is None or self._tabu.counters[BEST] < self._best.makespan:
                self._best = self._found()
            if iterations == 0:
                return
            size = round((MOST_MEMBERS - 2) * (1 - progress)) + 2
            self._admit(self._found(), size, progress)
            if len(self._members) < 2 or (len(self._members) < size and progress < FILLING_SHARE):
                self._begin_afresh()
            else:
                self._begin_between(
                    *(self._members[i] for i in self._random.permutation(len(self._members))[:2])
                )

    def best_cost(self) -> tuple[float, ...] | None:
        return None if self._best is None else makespan_cost(self._instance, self._best.makespan)

    def best(self) -> Solution:
        assert self._best is not None
        return solution_from_starts(self._instance, self._best.option, self._best.start)

    def adopt(self, solution: Solution) -> None:
        member = Member(int(solution.end.max()), solution.option, solution.start)
        if self._members:
            self._admit(member, len(self._members), 0)
        elif self._best is None:
            self._begin(member.option, member.start)

    def _found(self) -> Member:
        option = self._tabu.best_option.copy()
        return Member(
            int(self._tabu.counters[BEST]), option, self._tabu.best_end - self._routes.duration[option]
        )

    def _admit(self, new: Member, size: int, progress: float) -> None:
        """Add a schedule to the pool. Of two that are much alike only the better stays, to keep it varied."""
        near = LEAST_DISTANCE * (1 - progress)
        kept: list[Member] = []
        for member in sorted([new, *self._members], key=lambda each: each.makespan):
            if all(self._distance(member, other) > near for other in kept):
                kept.append(member)
        self._members = kept[:size]

    def _distance(self, one: Member, other: Member) -> float:
        """The share of operations whose predecessor on the machine differs between the two."""
        return float(np.mean(self._predecessors(one) != self._predecessors(other)))

    def _predecessors(self, member: Member) -> Ints:
        order = np.lexsort((member.start, self._routes.machine[member.option]))
        before = np.empty_like(order)
        before[order] = np.roll(order, 1)
        return before

    def _begin_afresh(self) -> None:
        """Jobs set off at random moments, and go on at the pace of their shortest options."""
        instance, routes = self._instance, self._routes
        job, first = instance.operations.job, instance.jobs.first_operation[:-1]
        shortest = np.minimum.reduceat(routes.duration, routes.first_option[:-1])
        clock = np.cumsum(shortest + routes.lead[:-1]) - shortest
        route_time = shortest.sum() / instance.job_count
        spread = max(route_time / 4, shortest.sum() / instance.machine_count - route_time)
        set_off = releases(instance) + self._random.random(instance.job_count) * spread
        self._begin(self._graph.option, clock + (set_off - clock[first])[job])
        choose_machines(routes, self._graph, self._free)

    def _begin_between(self, one: Member, other: Member) -> None:
        """Start from a blend of two schedules' start times, which keeps every precedence that they share."""
        share = self._random.uniform(0.3, 0.7)
        option = np.where(self._random.random(len(one.option)) < share, one.option, other.option)
        self._begin(option, share * one.start + (1 - share) * other.start)

    def _begin(self, option: Ints, start: Ints | Floats) -> None:
        self._graph.option[:] = option
        self._graph.order[:] = np.argsort(start, kind="stable")
        self._tabu.counters[BEST] = NEVER


def _gains_by_relaxing(instance: Instance, routes: Routes) -> bool:
    least = max(LEAST_OPERATIONS_TO_RELAX, LEAST_ROUTE_TO_RELAX * instance.job_count)
    return instance.operation_count >= least and not routes.is_branched


def _routes(instance: Instance) -> Routes:
    none, operations = instance.operation_count, instance.operations
    sides = [links(each) for each in range(none) for links in (instance.leaders_of, instance.followers_of)]
    nearest = np.array([links[0] if links else none for links in [*sides, [], []]], np.uint32)
    further = [links[1:] for links in [*sides, [], []]]
    before, after = nearest[::2].copy(), nearest[1::2].copy()
    lead = np.append(waits(instance), 0)[before]
    lead[:-1] += releases(instance)[operations.job] * (before[:-1] == none)
    return Routes(
        before=before,
        after=after,
        lead=lead,
        last=np.flatnonzero(after[:-1] == none).astype(np.uint32),
        is_branched=any(further),
        first_further=np.cumsum([0, *map(len, further)]),
        further=np.array([each for links in further for each in links], np.uint32),
        first_option=instance.operations.first_option,
        machine=instance.options.machine,
        duration=instance.options.duration,
    )


def _graph(instance: Instance) -> Graph:
    none = instance.operation_count
    duration, end, tail = np.zeros((3, none + 1), np.int64)
    before, after, rank, held = np.full((4, none + 1), none, np.uint32)
    option, order = np.zeros(none, np.int64), np.zeros(none, np.uint32)
    first, is_held = np.zeros(instance.machine_count, np.uint32), np.zeros(none + 1, np.bool_)
    return Graph(option, duration, before, after, first, end, tail, order, rank, is_held, held)


def _tabu(instance: Instance, seed: int, worker: int) -> Tabu:
    path, best_option, best_end = np.zeros((3, instance.operation_count), np.int64)
    choice, counters = np.zeros((2, 16), np.int64)
    pair_until, option_until = np.zeros(PAIR_SLOTS, np.int64), np.zeros_like(instance.options.machine)
    return Tabu(
        pair_until, option_until, path, choice, best_option, best_end, counters, new_random(seed, worker)
    )
