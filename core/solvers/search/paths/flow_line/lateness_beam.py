"""Beam search for the order of a flow line under tardiness and flow time, priced by a known order.

At each position, the known order says what a tick of delay costs the jobs behind it. A partial order is
ranked by its cost so far, its machines' times at that price, and the cheapest later position of each job
left.
"""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.model.arrays import Floats, Ints

Singles = NDArray[np.float32]  # Only the ranking depends on them, and they are twice as quick.


class Jobs(NamedTuple):
    duration: Ints  # [job, machine]
    release: Ints
    due: Ints
    per_late_tick: Floats
    per_tick: Floats


def beam_order(
    jobs: Jobs, known: Ints, known_ends: Ints, shares: Floats, width: int
) -> Generator[int, None, Ints]:
    """Search for an order, and yield the work done at each position. `shares` split the price by machine."""
    count, machines = jobs.duration.shape
    rate = jobs.per_tick[known] + jobs.per_late_tick[known] * (known_ends > jobs.due[known])
    price = rate.sum() - np.cumsum(rate)
    at_each = price[:, None] * (jobs.duration @ shares) + _cost(jobs, np.arange(count), known_ends[:, None])
    if_later = np.minimum.accumulate(at_each[:0:-1])[::-1].astype(np.float32)
    small = Jobs._make(column.astype(np.float32) for column in jobs)
    duration = small.duration.T.copy()
    codes = np.random.default_rng(0).integers(0, 1 << 62, size=(count,))

    free, cost = np.zeros((machines, 1), np.float32), np.zeros(1, np.float32)
    left, history = np.arange(count)[None], []
    code: Ints = np.zeros(1, np.int64)
    for position in range(count):
        end, worth = small.release[left], np.zeros(left.shape, np.float32)
        for machine in range(machines):
            np.maximum(end, free[machine, :, None], out=end)
            end += duration[machine].take(left)
            worth += np.float32(price[position] * shares[machine]) * end
        costs = cost[:, None] + _cost(small, left, end)
        later = if_later[position].take(left) if position < count - 1 else 0 * worth
        chosen = _least((worth + costs + later.sum(axis=1)[:, None] - later).ravel(), 2 * width)
        # Of partial orders with the same jobs, only the best is kept.
        codes_now = code[chosen // left.shape[1]] ^ codes[left.ravel()[chosen]]
        firsts = np.sort(np.unique(codes_now, return_index=True)[1])[:width]
        parent, column = np.divmod(chosen[firsts], left.shape[1])
        job, cost, code = left[parent, column], costs[parent, column], codes_now[firsts]
        free, end = free[:, parent], small.release[job]
        for machine in range(machines):
            free[machine] = end = np.maximum(end, free[machine]) + duration[machine, job]
        left = left[parent]
        left[np.arange(len(job)), column] = left[:, -1]
        left = left[:, :-1]
        history.append((parent, job))
        yield worth.size * machines

    order, node = np.empty(count, np.int64), 0
    for position, (parent, job) in reversed(list(enumerate(history))):
        order[position], node = job[node], parent[node]
    return order


def _cost(jobs: Jobs, job: Ints, end: Ints) -> Singles:
    return jobs.per_tick[job] * end + jobs.per_late_tick[job] * np.maximum(0, end - jobs.due[job])


def _least(values: Singles, count: int) -> Ints:
    """The positions of the `count` least values, the least first."""
    found = np.argpartition(values, count)[:count] if len(values) > count else np.arange(len(values))
    return found[np.argsort(values[found], kind="stable")]
