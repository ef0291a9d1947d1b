"""Annealing of the smooth makespan over the full schedule, one stage at a time."""

import math
from typing import NamedTuple

from core.model.arrays import Ints
from core.solvers.kernel import inlined, inner, kernel
from core.solvers.kernel.random import Random, below, uniform
from core.solvers.search.paths.arrays import copy
from core.solvers.search.paths.flexible_flow.smoothing import (
    Factors,
    Sums,
    family_at,
    sum_backwards,
    sum_forwards,
)
from core.solvers.search.paths.flexible_flow.stages import Sequences, Stages

MOVES_PER_DRAW = 4


class Sweeps(NamedTuple):
    plan: Sequences
    best: Sequences
    best_makespan: Ints  # Of one number.
    best_end: Ints  # [stage, job]
    end: Ints
    spare: Ints  # [2, position]
    sums: Sums
    random: Random


class Front(NamedTuple):
    """A machine's new sequence so far."""

    running: float
    left: float
    family: int


@inlined
def _front_at(stages: Stages, state: Sweeps, machine: int, cut: int) -> Front:
    family = family_at(stages, state.plan, machine, cut - 1)
    return Front(state.sums.running[machine, cut], state.sums.left[machine, cut], family)


@inlined
def _walk(
    stages: Stages, factors: Factors, sums: Sums, stage: int, machine: int, front: Front, jobs: Ints
) -> Front:
    running, left, family = front
    changeover = factors.changeover[stages.table[machine]]
    for job in jobs:
        running = running * changeover[family, stages.family[job]] + sums.arriving[stage, job]
        running, family = running * factors.duration[machine, job], stages.family[job]
        left += running * sums.leaving[stage, job]
    return Front(running, left, family)


@inlined
def _closed(stages: Stages, factors: Factors, state: Sweeps, front: Front, machine: int, cut: int) -> float:
    """The sum for the front, followed by this machine's jobs from the cut on."""
    changeover = factors.changeover[
        stages.table[machine], front.family, family_at(stages, state.plan, machine, cut)
    ]
    return (
        front.left
        + front.running * changeover * state.sums.onward[machine, cut]
        + state.sums.joining[machine, cut]
    )


@inlined
def _sum_after(stages: Stages, factors: Factors, state: Sweeps, stage: int, move: tuple[int, ...]) -> float:
    """The path sum of the move's machines after it. It exchanges two blocks, neighbours on one machine."""
    one, begin, end, other, other_begin, other_end = move
    block, other_block, sums = (
        state.plan.job[one, begin:end],
        state.plan.job[other, other_begin:other_end],
        state.sums,
    )
    front = _front_at(stages, state, one, begin)
    if one == other:
        front = _walk(stages, factors, sums, stage, one, front, other_block)
        front = _walk(stages, factors, sums, stage, one, front, block)
        return _closed(stages, factors, state, front, one, other_end)
    other_front = _front_at(stages, state, other, other_begin)
    if stages.is_simple and end == state.plan.length[one] and other_end == state.plan.length[other]:
        return _closed(stages, factors, state, front, other, other_begin) + _closed(
            stages, factors, state, other_front, one, begin
        )
    front = _walk(stages, factors, sums, stage, one, front, other_block)
    other_front = _walk(stages, factors, sums, stage, other, other_front, block)
    return _closed(stages, factors, state, front, one, end) + _closed(
        stages, factors, state, other_front, other, other_end
    )


@inlined
def _draw_move(state: Sweeps, one: int, other: int) -> tuple[int, int, int, int, int, int]:
    """Between machines, the blocks lie at about the same time. They may be empty, or run to the end."""
    random, count, running = state.random, state.plan.length, state.sums.running
    begin = below(random, count[one] + 1)
    end = min(count[one], begin + 1 + below(random, 1 + below(random, 3)))
    if one == other:
        return one, begin, end, one, end, min(count[one], end + 1 + below(random, 1 + below(random, 3)))
    place = min(count[other], begin)
    while place > 0 and running[other, place] > running[one, begin]:
        place -= 1
    while place < count[other] and running[other, place + 1] <= running[one, begin]:
        place += 1
    place = min(count[other], max(0, place + (below(random, 8) + 1) // 3 + below(random, 2) - 1))
    if below(random, 4) == 0:
        return one, begin, count[one], other, place, count[other]
    return (
        one,
        begin,
        end,
        other,
        place,
        min(count[other], place + max(0, end - begin + below(random, 3) - 1)),
    )


@inlined
def _append(target: Ints, count: int, jobs: Ints) -> int:
    copy(jobs, target[count:], len(jobs))
    return count + len(jobs)


@inner
def _exchange(stages: Stages, factors: Factors, state: Sweeps, stage: int, move: tuple[int, ...]) -> None:
    one, begin, end, other, other_begin, other_end = move
    plan = state.plan
    jobs, other_jobs = state.spare[0, : plan.length[one]], state.spare[1, : plan.length[other]]
    copy(plan.job[one], jobs, len(jobs))
    copy(plan.job[other], other_jobs, len(other_jobs))
    count = _append(plan.job[one], begin, other_jobs[other_begin:other_end])
    if one == other:
        _append(plan.job[one], count, jobs[begin:end])
    else:
        plan.length[one] = _append(plan.job[one], count, jobs[end:])
        count = _append(plan.job[other], other_begin, jobs[begin:end])
        plan.length[other] = _append(plan.job[other], count, other_jobs[other_end:])
        sum_forwards(stages, factors, plan, state.sums, stage, other, other_begin)
        sum_backwards(stages, factors, plan, state.sums, stage, other)
    sum_forwards(stages, factors, plan, state.sums, stage, one, begin)
    sum_backwards(stages, factors, plan, state.sums, stage, one)


@inner
def _anneal_stage(
    stages: Stages, factors: Factors, state: Sweeps, stage: int, moves: int, heat: float
) -> None:
    machines = stages.machines[stages.first_machine[stage] : stages.first_machine[stage + 1]]
    plan, sums, random = state.plan, state.sums, state.random
    for machine in machines:
        sum_forwards(stages, factors, plan, sums, stage, machine, 0)
        sum_backwards(stages, factors, plan, sums, stage, machine)
    allowed = 0.0
    for number in range(moves):
        if number % MOVES_PER_DRAW == 0:
            total = 0.0
            for machine in machines:
                total += sums.left[machine, plan.length[machine]]
            allowed = total * heat * -math.log(1 - uniform(random))
        one, other = machines[below(random, len(machines))], machines[below(random, len(machines))]
        move = _draw_move(state, one, other)
        if (move[1] == move[2] and move[4] == move[5]) or (one == other and move[4] == move[5]):
            continue
        present = sums.left[one, plan.length[one]] + (
            sums.left[other, plan.length[other]] if one != other else 0
        )
        if _sum_after(stages, factors, state, stage, move) < present + allowed:
            _exchange(stages, factors, state, stage, move)


@inner
def _keep_if_best(stages: Stages, state: Sweeps) -> None:
    plan, end, makespan = state.plan, state.end, 0
    for stage in range(len(end)):
        for machine in stages.machines[stages.first_machine[stage] : stages.first_machine[stage + 1]]:
            changeover, jobs = (
                stages.changeover[stages.table[machine]],
                plan.job[machine, : plan.length[machine]],
            )
            delay = 0
            for _ in range(1 + stages.is_no_idle[machine]):
                clock, family = delay, len(changeover) - 1
                for job in jobs:
                    clock += changeover[family, stages.family[job]]
                    idle = max(0, (end[stage - 1, job] if stage else 0) + stages.wait[stage, job] - clock)
                    delay, family = delay + idle, stages.family[job]
                    clock = end[stage, job] = clock + idle + stages.duration[machine, job]
                makespan = max(makespan, clock)
    if makespan < state.best_makespan[0]:
        state.best_makespan[0] = makespan
        for stage in range(len(end)):
            copy(end[stage], state.best_end[stage], end.shape[1])
        for machine in stages.machines:
            state.best.length[machine] = plan.length[machine]
            copy(plan.job[machine], state.best.job[machine], plan.length[machine])


@kernel
def sweep(stages: Stages, factors: Factors, state: Sweeps, sweeps: int, moves: int, heat: float) -> None:
    """Each sweep goes up the stages and down again, with `moves` at each. `heat` is a share of the sum."""
    count, sums = len(state.end), state.sums
    for job in range(state.end.shape[1]):
        sums.arriving[0, job], sums.leaving[count - 1, job] = (
            factors.origin * factors.wait[0, job],
            factors.origin,
        )
    for stage in range(count - 1, 0, -1):
        _anneal_stage(stages, factors, state, stage, 0, heat)
    _keep_if_best(stages, state)
    for _ in range(sweeps):
        for turn in range(max(1, 2 * count - 2)):
            _anneal_stage(stages, factors, state, min(turn, 2 * count - 2 - turn), moves, heat)
        _keep_if_best(stages, state)
