"""One level of a beam search that adds a whole package at a time to machines that never idle."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.model.arrays import Floats, Ints
from core.solvers.instance import NEVER, NONE
from core.solvers.kernel import inlined, inner, kernel
from core.solvers.kernel.random import Random, below, next_bits, shuffle
from core.solvers.search.paths.arrays import copy
from core.solvers.search.paths.one_stage.machines import Machines

CLOCK, FAMILY = range(2)
TRIES = 8  # Ways to place one package.


class Packages(NamedTuple):
    first_member: Ints
    member: Ints
    weight: Floats
    # Each one's usual cost. It is taken off the guide, or the hard ones would all be left to last.
    usual: Floats
    seen: Floats  # [package, 0 for the sum of its costs or 1 for their number]
    unevenness_price: float


class Nodes(NamedTuple):
    lines: Ints  # [node, CLOCK | FAMILY, machine]
    order: Ints  # [node, position]: packages, with those still to come at the back.
    cost: Floats
    credit: Floats  # The usual costs of its packages.


class Children(NamedTuple):
    """[node × choices + choice]. A seed stands for the way in which the package is placed."""

    guide: Floats
    position: Ints
    seed: NDArray[np.uint64]


class Bench(NamedTuple):
    lines: Ints
    jobs: Ints
    machine: Ints  # By job.
    dice: Random
    random: Random


@inner
def place_package(machines: Machines, packages: Packages, bench: Bench, package: int, seed: np.uint64) -> int:
    """Adds it to the bench's lines, and returns its spread. The rest aim for the first job's end."""
    members = packages.member[packages.first_member[package] : packages.first_member[package + 1]]
    jobs, clock, family = bench.jobs[: len(members)], bench.lines[CLOCK], bench.lines[FAMILY]
    bench.dice[0] = seed
    copy(members, jobs, len(jobs))
    shuffle(bench.dice, jobs)
    first, last, offset = NEVER, 0, below(bench.dice, len(clock))
    for job in jobs:
        chosen, least, chosen_end = NONE, NEVER, 0
        for machine, duration in enumerate(machines.duration[job]):
            changeover = machines.changeover[machines.table[machine], family[machine], machines.family[job]]
            end = clock[machine] + changeover + duration
            miss = (machine - offset) % len(clock) if first == NEVER else max(last, end) - min(first, end)
            if duration and (miss < least or (miss == least and end < chosen_end)):
                chosen, least, chosen_end = machine, miss, end
        clock[chosen], family[chosen], bench.machine[job] = chosen_end, machines.family[job], chosen
        first, last = min(first, chosen_end), max(last, chosen_end)
    return last - first


@inlined
def _copy_lines(source: Ints, target: Ints) -> None:
    copy(source[CLOCK], target[CLOCK], source.shape[1])
    copy(source[FAMILY], target[FAMILY], source.shape[1])


@inlined
def _unevenness(clock: Ints) -> float:
    """How far the machines lag behind the latest, on average."""
    latest = total = 0
    for each in clock:
        latest, total = max(latest, each), total + each
    return latest - total / len(clock)


@kernel
def branch(
    machines: Machines,
    packages: Packages,
    nodes: Nodes,
    children: Children,
    bench: Bench,
    level: int,
    first: int,
    last: int,
    choices: int,
) -> None:
    """Each of these nodes tries `choices` of its waiting packages, and keeps the best way to place each."""
    for node in range(first, last):
        waiting = nodes.order[node, level:]
        for choice in range(choices):
            drawn = choice + below(bench.random, len(waiting) - choice)
            waiting[choice], waiting[drawn] = waiting[drawn], waiting[choice]
            package, child, least, its_cost = waiting[choice], node * choices + choice, np.inf, 0.0
            for _ in range(TRIES):
                seed = next_bits(bench.random)
                _copy_lines(nodes.lines[node], bench.lines)
                cost = packages.weight[package] * place_package(machines, packages, bench, package, seed)
                value = cost + packages.unevenness_price * _unevenness(bench.lines[CLOCK]) * (
                    len(waiting) > 1
                )
                if value < least:
                    least, its_cost, children.seed[child] = value, cost, seed
            children.guide[child] = nodes.cost[node] - nodes.credit[node] + least - packages.usual[package]
            children.position[child] = level + choice
            packages.seen[package, 0] += its_cost
            packages.seen[package, 1] += 1


@kernel
def descend(
    machines: Machines,
    packages: Packages,
    parents: Nodes,
    children: Children,
    bench: Bench,
    level: int,
    kept: Ints,
    choices: int,
    nodes: Nodes,
) -> None:
    for node, child in enumerate(kept):
        parent, order, position = child // choices, nodes.order[node], children.position[child]
        copy(parents.order[parent], order, len(order))
        package = order[position]
        order[position], order[level] = order[level], package
        _copy_lines(parents.lines[parent], bench.lines)
        spread = place_package(machines, packages, bench, package, children.seed[child])
        _copy_lines(bench.lines, nodes.lines[node])
        nodes.cost[node] = parents.cost[parent] + packages.weight[package] * spread
        nodes.credit[node] = parents.credit[parent] + packages.usual[package]


@kernel
def replay(
    machines: Machines, packages: Packages, bench: Bench, order: Ints, seeds: NDArray[np.uint64], jobs: Ints
) -> None:
    """From the bench's lines. Fills `jobs` in the order of placing, and the bench's `machine`."""
    count = 0
    for level, package in enumerate(order):
        place_package(machines, packages, bench, package, seeds[level])
        size = packages.first_member[package + 1] - packages.first_member[package]
        copy(bench.jobs, jobs[count:], size)
        count += size
