"""Annealing by exchanging two short blocks of jobs, one of which may be empty.

One block is drawn, and every place near it is tried for the other, first by the changeovers at the seams.

A job's cost is convex in its completion, so shifting a stretch of jobs costs at least the shift times the
sum of their slopes. That bound takes constant time, and rules out most moves before any stretch is walked.
"""

from typing import NamedTuple

from core.model.arrays import Floats, Ints
from core.solvers.instance import NEVER, NONE
from core.solvers.kernel import inlined, inner, kernel
from core.solvers.kernel.random import Random, below
from core.solvers.search.paths.annealing import allowance, short_length
from core.solvers.search.paths.arrays import copy
from core.solvers.search.paths.one_stage.machines import Machines, Queues, copy_queue, family_at

LONGEST_BLOCK = 16
REACH = 40  # In places, each way.
CURRENT, BEST = range(2)


class Costs(NamedTuple):
    due: Ints
    per_late_tick: Floats
    per_tick: Floats
    per_changeover_tick: float


class Timed(NamedTuple):
    """Each of `clock`, `cost` and `slope` is [machine, k]: what the machine's first k jobs add up to."""

    queues: Queues
    best: Queues
    clock: Ints
    cost: Floats
    slope: Floats
    totals: Floats
    family: Ints  # [machine, k]: of the job before the cut k, and so of job k - 1.
    seam: Ints  # [machine, k]: the changeover at the cut k.
    spare: Ints  # [2, job]
    random: Random


class Front(NamedTuple):
    """A machine's new queue so far."""

    clock: int
    family: int
    rise: float


@inlined
def _job_cost(costs: Costs, job: int, end: int) -> float:
    return costs.per_tick[job] * end + costs.per_late_tick[job] * max(0, end - costs.due[job])


@inner
def _retime(machines: Machines, costs: Costs, state: Timed, machine: int, begin: int) -> None:
    changeover = machines.changeover[machines.table[machine]]
    family = family_at(machines, state.queues, machine, begin - 1)
    count, edge = state.queues.length[machine], len(changeover) - 1
    state.seam[machine, count], state.family[machine, 0], state.family[machine, count + 1] = 0, edge, edge
    clock, cost, slope = state.clock[machine], state.cost[machine], state.slope[machine]
    for position in range(begin, count):
        job = state.queues.job[machine, position]
        lost, family = changeover[family, machines.family[job]], machines.family[job]
        end = clock[position + 1] = clock[position] + lost + machines.duration[job, machine]
        cost[position + 1] = cost[position] + _job_cost(costs, job, end) + costs.per_changeover_tick * lost
        state.seam[machine, position], state.family[machine, position + 1] = lost, family
        is_late = end > costs.due[job]
        slope[position + 1] = slope[position] + costs.per_tick[job] + is_late * costs.per_late_tick[job]


@inlined
def _front_at(machines: Machines, state: Timed, machine: int, position: int, rise: float) -> Front:
    """The machine's queue up to `position`, with the cost of all jobs behind it taken off the rise."""
    rise += state.cost[machine, position] - state.cost[machine, state.queues.length[machine]]
    return Front(
        state.clock[machine, position], family_at(machines, state.queues, machine, position - 1), rise
    )


@inlined
def _walk(machines: Machines, costs: Costs, machine: int, front: Front, jobs: Ints) -> Front:
    clock, family, rise = front
    changeover = machines.changeover[machines.table[machine]]
    for job in jobs:
        lost, family = changeover[family, machines.family[job]], machines.family[job]
        duration = machines.duration[job, machine]
        clock += lost + duration
        rise += _job_cost(costs, job, clock) + costs.per_changeover_tick * lost if duration else NEVER
    return Front(clock, family, rise)


@inlined
def _stretch(
    machines: Machines,
    costs: Costs,
    state: Timed,
    machine: int,
    front: Front,
    begin: int,
    end: int,
    walks: bool,
) -> Front:
    """Append some of the machine's own jobs: by walking them, or else by the bound."""
    jobs = state.queues.job[machine]
    if walks or begin == end:
        return _walk(machines, costs, machine, front, jobs[begin:end])
    clock, _, rise = _walk(machines, costs, machine, front, jobs[begin : begin + 1])
    shift = clock - state.clock[machine, begin + 1]
    rise += state.cost[machine, end] - state.cost[machine, begin + 1]
    rise += shift * (state.slope[machine, end] - state.slope[machine, begin + 1])
    return Front(state.clock[machine, end] + shift, machines.family[jobs[end - 1]], rise)


@inlined
def _rise(machines: Machines, costs: Costs, state: Timed, move: tuple[int, ...], walks: bool) -> float:
    """The rise in cost by the move, exact if it `walks`. On one machine, the first block comes first."""
    one, begin, end, other, other_begin, other_end = move
    queues = state.queues
    front = _front_at(machines, state, one, begin, 0.0)
    if one == other:
        front = _stretch(machines, costs, state, one, front, other_begin, other_end, walks)
        front = _stretch(machines, costs, state, one, front, end, other_begin, walks)
        front = _stretch(machines, costs, state, one, front, begin, end, walks)
    else:
        front = _walk(machines, costs, one, front, queues.job[other, other_begin:other_end])
        front = _stretch(machines, costs, state, one, front, end, queues.length[one], walks)
        front = _front_at(machines, state, other, other_begin, front.rise)
        front = _walk(machines, costs, other, front, queues.job[one, begin:end])
    return _stretch(machines, costs, state, other, front, other_end, queues.length[other], walks).rise


@inlined
def _in_order(
    one: int, begin: int, end: int, other: int, other_begin: int, other_end: int
) -> tuple[int, ...]:
    if one == other and other_begin < begin:
        return one, other_begin, other_end, one, begin, end
    return one, begin, end, other, other_begin, other_end


@inner
def _best_place(
    machines: Machines, costs: Costs, state: Timed, move: tuple[int, ...], most: float, most_added: float
) -> int:
    """Where near its second block the move does best, or NONE if it costs more than `most` everywhere."""
    one, begin, end, other, middle, other_end = move
    length, best = other_end - middle, NONE
    here, there = machines.changeover[machines.table[one]], machines.changeover[machines.table[other]]
    block_family, family, seam = state.family[one], state.family[other], state.seam[other]
    first, after = block_family[begin + 1], block_family[end + 1]
    out, into_gap = there[block_family[end]], here[block_family[begin]]
    most_added += state.seam[one, begin] + state.seam[one, end] - (0 if length else into_gap[after])
    for place in range(max(0, middle - REACH), min(state.queues.length[other] - length, middle + REACH) + 1):
        added = there[family[place], first] + out[family[place + length + 1]] - seam[place]
        if length:
            added += into_gap[family[place + 1]] + here[family[place + length], after] - seam[place + length]
        if added > most_added or (one == other and begin - length <= place <= end):
            continue
        tried = _in_order(one, begin, end, other, place, place + length)
        if _rise(machines, costs, state, tried, False) <= most:
            rise = _rise(machines, costs, state, tried, True)
            if rise <= most:
                best, most = place, rise
    return best


@inlined
def _append(target: Ints, count: int, jobs: Ints) -> int:
    copy(jobs, target[count:], len(jobs))
    return count + len(jobs)


@inner
def _exchange(machines: Machines, costs: Costs, state: Timed, move: tuple[int, ...]) -> None:
    one, begin, end, other, other_begin, other_end = move
    queues = state.queues
    jobs, other_jobs = state.spare[0, : queues.length[one]], state.spare[1, : queues.length[other]]
    copy(queues.job[one], jobs, len(jobs))
    copy(queues.job[other], other_jobs, len(other_jobs))
    count = _append(queues.job[one], begin, other_jobs[other_begin:other_end])
    count = queues.length[one] = _append(
        queues.job[one], count, jobs[end : other_begin if one == other else len(jobs)]
    )
    count = _append(queues.job[other], count if one == other else other_begin, jobs[begin:end])
    queues.length[other] = _append(queues.job[other], count, other_jobs[other_end:])
    _retime(machines, costs, state, one, begin)
    if one != other:
        _retime(machines, costs, state, other, other_begin)


@inner
def _keep_if_best(state: Timed) -> None:
    total = 0.0
    for machine, count in enumerate(state.queues.length):
        total += state.cost[machine, count]
    state.totals[CURRENT] = total
    if total < state.totals[BEST]:
        state.totals[BEST] = total
        for machine in range(len(state.queues.length)):
            copy_queue(state.queues, state.best, machine)


@kernel
def anneal_exchanges(
    machines: Machines, costs: Costs, state: Timed, iterations: int, temperature: float, leeway: float
) -> None:
    """Moves that add more changeover time than about `leeway` are passed over unjudged."""
    random, count = state.random, state.queues.length
    for machine in range(len(count)):
        _retime(machines, costs, state, machine, 0)
    _keep_if_best(state)
    for _ in range(iterations):
        one = below(random, len(count))
        other = below(random, len(count)) if below(random, 3) else one
        if count[one] == 0:
            continue
        length = min(1 + below(random, 1 + below(random, LONGEST_BLOCK)), count[one])
        begin = below(random, count[one] - length + 1)
        other_length = short_length(random, length + 1) if below(random, 4) == 0 else 0
        middle = begin * count[other] // count[one]
        move = one, begin, begin + length, other, middle, middle + other_length
        place = _best_place(
            machines, costs, state, move, allowance(random, temperature), allowance(random, leeway)
        )
        if place != NONE:
            _exchange(
                machines,
                costs,
                state,
                _in_order(one, begin, begin + length, other, place, place + other_length),
            )
            _keep_if_best(state)
