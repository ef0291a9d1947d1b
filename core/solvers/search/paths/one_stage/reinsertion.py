"""Annealing by ruin and repair: take short runs of jobs off a few machines, and put each in its best place.

A place's cost takes constant time. The energy is the total load, plus a price on each machine's load above
a target just under the best makespan.
"""

import math
from typing import NamedTuple

from core.model.arrays import Flags, Ints
from core.solvers.instance import NONE
from core.solvers.kernel import inlined, inner, kernel
from core.solvers.kernel.random import Random, below, shuffle
from core.solvers.search.paths.annealing import allowance
from core.solvers.search.paths.arrays import move
from core.solvers.search.paths.one_stage.machines import Machines, Queues, copy_queue, family_at

OVERLOAD_PRICE = 2.5  # Of a tick above the target, where a tick of load costs 1.
MOST_RUNS, LONGEST_RUN = 4, 3


class Loads(NamedTuple):
    queues: Queues
    accepted: Queues
    best: Queues
    load: Ints
    accepted_load: Ints
    most_load: Ints
    best_makespan: Ints  # Of one number.
    is_changed: Flags
    loose: Ints
    quickest: Ints  # [job, rank]: its machines, from the shortest duration on.
    changeover_into: Ints  # [table, to family, from family], so that a scan reads along a row.
    random: Random


class Prices(NamedTuple):
    temperature: float
    margin: int  # From the target to the best makespan.


@inlined
def _price(load: int, target: int) -> float:
    return load + OVERLOAD_PRICE * max(0, load - target)


@inlined
def _take_out(machines: Machines, state: Loads, machine: int, position: int) -> int:
    queues, changeover = state.queues, machines.changeover[machines.table[machine]]
    job = queues.job[machine, position]
    before = family_at(machines, queues, machine, position - 1)
    family, after = machines.family[job], family_at(machines, queues, machine, position + 1)
    saved = changeover[before, family] + changeover[family, after] - changeover[before, after]
    state.load[machine] -= machines.duration[job, machine] + saved
    queues.length[machine] -= 1
    move(queues.job[machine], position, queues.length[machine])
    state.is_changed[machine] = True
    return job


@inner
def _ruin(machines: Machines, state: Loads) -> int:
    """Each run after the first makes room on a machine that suits a job already taken out."""
    random, count, loose = state.random, len(state.load), 0
    machine, rival = below(random, count), below(random, count)
    machine = machine if state.load[machine] >= state.load[rival] else rival
    for _ in range(1 + below(random, MOST_RUNS)):
        length = min(1 + below(random, LONGEST_RUN), state.queues.length[machine])
        position = below(random, state.queues.length[machine] - length + 1)
        for _ in range(length):
            state.loose[loose] = _take_out(machines, state, machine, position)
            loose += 1
        rank = below(random, 1 + below(random, count))
        machine = state.quickest[state.loose[below(random, loose)], rank] if loose else below(random, count)
    return loose


@inlined
def _cheapest_position(machines: Machines, state: Loads, machine: int, job: int) -> tuple[int, int]:
    """The position where the job adds the least changeover time, and that time."""
    table, edge = machines.table[machine], machines.changeover.shape[1] - 1
    changeover, count = machines.changeover[table], state.queues.length[machine]
    into, out = state.changeover_into[table, machines.family[job]], changeover[machines.family[job]]
    before, best, least = edge, 0, 0
    for position in range(count + 1):
        after = machines.family[state.queues.job[machine, position]] if position < count else edge
        added = into[before] + out[after] - changeover[before, after]
        if position == 0 or added < least:
            best, least = position, added
        before = after
    return best, least


@inner
def _put_back(machines: Machines, state: Loads, job: int, target: int) -> float:
    """Put the job in its cheapest place, and return the rise in energy."""
    least, chosen, place, growth = math.inf, NONE, 0, 0
    for machine in state.quickest[job]:
        duration, load = machines.duration[job, machine], state.load[machine]
        if duration == 0 or duration > least:
            break
        now = _price(load, target)
        if _price(load + duration, target) - now > least:
            continue
        position, added = _cheapest_position(machines, state, machine, job)
        rise = _price(load + duration + added, target) - now
        if rise < least and load + duration + added <= state.most_load[machine]:
            least, chosen, place, growth = rise, machine, position, duration + added
    queues = state.queues
    queues.job[chosen, queues.length[chosen]] = job
    move(queues.job[chosen], queues.length[chosen], place)
    queues.length[chosen] += 1
    state.load[chosen] += growth
    state.is_changed[chosen] = True
    return least


@inlined
def _fits(state: Loads) -> bool:
    """Whether all loads are within their limits. Even taking a job out can lengthen a changeover."""
    fits = True
    for machine, load in enumerate(state.load):
        fits &= load <= state.most_load[machine]
    return fits


@inlined
def _settle(state: Loads, is_accepted: bool) -> None:
    makespan = 0
    for machine in range(len(state.load)):
        if state.is_changed[machine] and is_accepted:
            copy_queue(state.queues, state.accepted, machine)
            state.accepted_load[machine] = state.load[machine]
        elif state.is_changed[machine]:
            copy_queue(state.accepted, state.queues, machine)
            state.load[machine] = state.accepted_load[machine]
        state.is_changed[machine] = False
        makespan = max(makespan, state.load[machine])
    if makespan < state.best_makespan[0]:
        state.best_makespan[0] = makespan
        for machine in range(len(state.load)):
            copy_queue(state.queues, state.best, machine)


@kernel
def ruin_and_repair(machines: Machines, state: Loads, prices: Prices, iterations: int) -> None:
    for _ in range(iterations):
        target = state.best_makespan[0] - prices.margin
        loose = state.loose[: _ruin(machines, state)]
        room = allowance(state.random, prices.temperature)
        for machine, load in enumerate(state.load):
            room += _price(state.accepted_load[machine], target)
            room -= _price(load, target)
        shuffle(state.random, loose)
        placed = 0
        while placed < len(loose) and room >= 0:
            room -= _put_back(machines, state, loose[placed], target)
            placed += 1
        _settle(state, room >= 0 and _fits(state))
