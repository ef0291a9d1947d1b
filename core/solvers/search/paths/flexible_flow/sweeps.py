"""Annealing over the full schedule, one stage at a time.

With the other stages held, each job has a time at which it arrives and a tail that follows it, so a move is
judged exactly by timing only the one or two machines that it changes. A stage's cost is how far its jobs
overrun a target just under the best makespan: unlike the makespan, this rewards every step towards it.
"""

from typing import NamedTuple

from core.solvers.instance import NEVER, Ints
from core.solvers.kernel import inlined, inner, kernel
from core.solvers.kernel.random import Random, below
from core.solvers.search.paths.annealing import allowance, near
from core.solvers.search.paths.arrays import copy, move
from core.solvers.search.paths.flexible_flow.stages import Sequences, Stages

STEP, BEST = range(2)


class Sweeps(NamedTuple):
    plan: Sequences
    best: Sequences
    trial: Sequences  # For the two machines of a move.
    arrival: Ints  # [stage, job], with one more row for the completions.
    tail: Ints  # The same for the mirrored shop.
    overrun: Ints  # By machine.
    counters: Ints
    random: Random


@inner
def time_stage(stages: Stages, plan: Sequences, stage: int, arrival: Ints, is_mirror: bool) -> None:
    """Fill the next row of `arrival`."""
    for machine in stages.machines[stages.first_machine[stage] : stages.first_machine[stage + 1]]:
        changeover, count = stages.changeover[stages.table[machine]], plan.count[machine]
        delay = 0
        for _ in range(1 + stages.is_no_idle[machine]):
            clock, family = delay, len(changeover) - 1
            for position in range(count):
                job = plan.job[machine, count - 1 - position if is_mirror else position]
                clock += changeover[family, stages.family[job]]
                idle, family = max(0, arrival[stage, job] - clock), stages.family[job]
                delay += idle
                clock += idle + stages.duration[machine, job]
                arrival[stage + 1, job] = clock + stages.wait[stage + 1, job]


@inlined
def _overrun(
    stages: Stages, machine: int, jobs: Ints, arrival: Ints, tail: Ints, target: int, most: float
) -> int:
    """More than `most`, but not exact, once it passes that."""
    changeover, duration = stages.changeover[stages.table[machine]], stages.duration[machine]
    clock, family, overrun, delay, reach = 0, len(changeover) - 1, 0, 0, 0
    if stages.is_no_idle[machine]:
        for job in jobs:
            clock += changeover[family, stages.family[job]]
            delay = max(delay, arrival[job] - clock)
            clock, family = clock + duration[job], stages.family[job]
            reach = max(reach, clock + tail[job])
        return max(0, delay + reach - target)
    for job in jobs:
        clock = max(clock + changeover[family, stages.family[job]], arrival[job]) + duration[job]
        family = stages.family[job]
        reach = max(reach, clock + tail[job])
    return max(0, reach - target)


@inlined
def _splice(trial: Sequences, row: int, own: Ints, begin: int, end: int, incoming: Ints) -> None:
    """`own`, with `incoming` in place of its jobs from `begin` to `end`."""
    copy(own, trial.job[row], begin)
    copy(incoming, trial.job[row, begin:], len(incoming))
    copy(own[end:], trial.job[row, begin + len(incoming) :], len(own) - end)
    trial.count[row] = len(own) - (end - begin) + len(incoming)


@inlined
def _can_do(stages: Stages, machine: int, jobs: Ints) -> bool:
    shortest = NEVER
    for job in jobs:
        shortest = min(shortest, stages.duration[machine, job])
    return shortest > 0


@inlined
def _draw_move(stages: Stages, state: Sweeps, one: int, other: int, arrival: Ints) -> bool:
    """Shift a job on its machine, or trade jobs, or all the rest, with another at about the same time."""
    plan, random = state.plan, state.random
    own, others = plan.job[one, : plan.count[one]], plan.job[other, : plan.count[other]]
    begin = below(random, len(own))
    if one == other:
        _splice(state.trial, 0, own, 0, 0, own[:0])
        target = near(random, begin, len(own))
        move(state.trial.job[0], begin, target)
        return target != begin
    place = 0
    for job in others:
        place += arrival[job] < arrival[own[begin]]
    place = min(len(others), max(0, place + below(random, 3) - 1))
    if below(random, 4) == 0:
        place = near(random, place, len(others) + 1)
    end, other_end = begin + 1, place + below(random, 2)
    kind = below(random, 4)
    if kind == 0:
        end, other_end = len(own), len(others)
    elif kind == 1:
        end = begin + 1 + below(random, 4)
        other_end = place + end - begin + below(random, 3) - 1
    end, other_end = min(end, len(own)), min(other_end, len(others))
    _splice(state.trial, 0, own, begin, end, others[place:other_end])
    _splice(state.trial, 1, others, place, other_end, own[begin:end])
    return _can_do(stages, other, own[begin:end]) and _can_do(stages, one, others[place:other_end])


@inner
def _anneal_stage(
    stages: Stages, state: Sweeps, stage: int, moves: int, temperature: float, target: int
) -> None:
    machines = stages.machines[stages.first_machine[stage] : stages.first_machine[stage + 1]]
    arrival, tail = state.arrival[stage], state.tail[len(state.tail) - 2 - stage]
    plan, trial, overrun = state.plan, state.trial, state.overrun
    for machine in machines:
        overrun[machine] = _overrun(
            stages, machine, plan.job[machine, : plan.count[machine]], arrival, tail, target, NEVER
        )
    for _ in range(moves):
        one, other = (
            machines[below(state.random, len(machines))],
            machines[below(state.random, len(machines))],
        )
        if plan.count[one] == 0 or not _draw_move(stages, state, one, other, arrival):
            continue
        most = allowance(state.random, temperature) + overrun[one] + (overrun[other] if other != one else 0)
        first = _overrun(stages, one, trial.job[0, : trial.count[0]], arrival, tail, target, most)
        if first > most:
            continue
        if other != one:
            second = _overrun(
                stages, other, trial.job[1, : trial.count[1]], arrival, tail, target, most - first
            )
            if first + second > most:
                continue
            overrun[other], plan.count[other] = second, trial.count[1]
            copy(trial.job[1], plan.job[other], trial.count[1])
        overrun[one], plan.count[one] = first, trial.count[0]
        copy(trial.job[0], plan.job[one], trial.count[0])


@kernel
def sweep(
    stages: Stages, mirror: Stages, state: Sweeps, sweeps: int, moves: int, temperature: float, margin: int
) -> None:
    """Each sweep tries `moves` moves at every stage in turn. With no moves, it only times the plan."""
    count = len(stages.first_machine) - 1
    for _ in range(sweeps):
        for stage in range(count - 1):
            time_stage(mirror, state.plan, stage, state.tail, stage >= 0)
        for stage in range(count):
            _anneal_stage(stages, state, stage, moves, temperature, state.counters[BEST] - margin)
            time_stage(stages, state.plan, stage, state.arrival, stage < 0)
        makespan = 0
        for completion in state.arrival[count]:
            makespan = max(makespan, completion)
        if makespan < state.counters[BEST]:
            state.counters[BEST] = makespan
            for machine in stages.machines:
                state.best.count[machine] = state.plan.count[machine]
                copy(state.plan.job[machine], state.best.job[machine], state.plan.count[machine])
