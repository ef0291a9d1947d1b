"""Anneals the order of a flow line for tardiness and flow time.

The cost of the jobs behind a position is convex in the times at which the machines are free there. So its
slopes give a lower bound, and most moves are refused as soon as the jobs that they pass have been timed.
"""

import math
from typing import NamedTuple

from core.model.arrays import Floats, Ints
from core.solvers.kernel import inlined, inner, kernel
from core.solvers.kernel.memory import by_reference, copy_items
from core.solvers.kernel.random import Random, below, uniform, up_to

SWAP_SHARE = 0.4
MOVES_BETWEEN_SLOPES = 3  # Accepted ones. Slopes that are a little old still serve.


class Line(NamedTuple):
    """Tables are flat, with a row of machines for each job or position. Row 0 of `ends` is before any job."""

    duration: Ints
    release: Ints
    due: Ints
    per_late_tick: Floats
    per_tick: Floats
    order: Ints
    ends: Ints
    slopes: Floats  # What the later jobs pay for each tick that one of `ends` is later.
    costs: Floats  # Of the jobs before each position.
    clock: Ints
    best_order: Ints
    best_cost: Floats
    random: Random


@kernel
def anneal_order(arrays: Line, moves: int, temperature: float) -> None:
    line = by_reference(arrays)
    count, unsloped = len(line.order), 0
    _retime(line, 0)
    _slope(line)
    if count < 2:
        return
    for _ in range(moves):
        origin = below(line.random, count)
        target = origin + up_to(line.random, count - 1) * (2 * below(line.random, 2) - 1)
        if not 0 <= target < count:
            continue
        is_swap, most_rise = (
            uniform(line.random) < SWAP_SHARE,
            -temperature * math.log(1 - uniform(line.random)),
        )
        _exchange(line, origin, target, is_swap)
        if _rises_by_more(line, min(origin, target), max(origin, target), most_rise):
            _exchange(line, target, origin, is_swap)
            continue
        _retime(line, min(origin, target))
        unsloped += 1
        if unsloped == MOVES_BETWEEN_SLOPES:
            unsloped = 0
            _slope(line)


@inlined
def _exchange(line: Line, origin: int, target: int, is_swap: bool) -> None:
    order, job = line.order, line.order[origin]
    if is_swap:
        order[origin] = order[target]
    elif origin < target:
        copy_items(order, origin + 1, order, origin, target - origin)
    else:
        copy_items(order, target, order, target + 1, origin - target)
    order[target] = job


@inlined
def _advance(line: Line, job: int) -> float:
    """Puts the job through the line after the times in `clock`. Returns its cost."""
    clock, end, row = line.clock, line.release[job], job * len(line.clock)
    for machine in range(len(clock)):
        clock[machine] = end = max(end, clock[machine]) + line.duration[row + machine]
    return line.per_tick[job] * end + line.per_late_tick[job] * max(0, end - line.due[job])


@inlined
def _rises_by_more(line: Line, low: int, high: int, most_rise: float) -> bool:
    machines, cost, next_check = len(line.clock), line.costs[low], high
    copy_items(line.ends, low * machines, line.clock, 0, machines)
    for position in range(low, len(line.order)):
        cost += _advance(line, line.order[position])
        if position == next_check:
            rise, row = cost - line.costs[position + 1], (position + 1) * machines
            for machine in range(machines):
                rise += line.slopes[row + machine] * (line.clock[machine] - line.ends[row + machine])
            if rise > most_rise:
                return True
            next_check += 1 + (position - high) // 2
    return cost - line.costs[len(line.order)] > most_rise


@inner
def _retime(line: Line, low: int) -> None:
    machines, count = len(line.clock), len(line.order)
    copy_items(line.ends, low * machines, line.clock, 0, machines)
    for position in range(low, count):
        line.costs[position + 1] = line.costs[position] + _advance(line, line.order[position])
        copy_items(line.clock, 0, line.ends, (position + 1) * machines, machines)
    if line.costs[count] < line.best_cost[0]:
        line.best_cost[0] = line.costs[count]
        copy_items(line.order, 0, line.best_order, 0, count)


@inner
def _slope(line: Line) -> None:
    """Renew the slopes: each job's rate goes back along its longest path."""
    machines, ends, slopes = len(line.clock), line.ends, line.slopes
    for position in range(len(line.order) - 1, -1, -1):
        job, before, row = line.order[position], position * machines, (position + 1) * machines
        rate = line.per_tick[job] + line.per_late_tick[job] * (ends[row + machines - 1] > line.due[job])
        for machine in range(machines - 1, -1, -1):
            rate += slopes[row + machine]
            start = ends[row + machine] - line.duration[job * machines + machine]
            slopes[before + machine] = passed = rate * (start == ends[before + machine])
            rate -= passed
