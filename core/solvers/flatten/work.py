"""Jobs, operations and options as arrays. Times are still in seconds, and amounts in millionths."""

from collections.abc import Hashable, Iterator

import numpy as np

from core.model import ShopProblem, Step, StepKey
from core.model.amounts import in_parts
from core.model.arrays import Ints
from core.model.sequences import sequences
from core.solvers.flatten.columns import firsts, flags, floats, ints, numbered, or_never
from core.solvers.flatten.ways import Ways
from core.solvers.instance import (
    HOLDS_NOT,
    HOLDS_UNTIL_END,
    HOLDS_UNTIL_START,
    NONE,
    Jobs,
    Operations,
    Options,
    owners,
)

MOST_LOAD = 1 << 56  # Far above any capacity, and sums of it still fit.
_HOLDS = {None: HOLDS_NOT, "until_start": HOLDS_UNTIL_START, "until_end": HOLDS_UNTIL_END}


def job_arrays(problem: ShopProblem, packages: list[str], family: Ints) -> Jobs:
    jobs = problem.jobs
    job_index = {job.id: index for index, job in enumerate(jobs)}
    package_index: dict[str | None, int] = {package: index for index, package in enumerate(packages)}
    first_operation = firsts(len(problem.steps[job.id]) for job in jobs)
    return Jobs(
        first_operation=first_operation,
        family=family[first_operation[:-1]],
        release=ints(job.release for job in jobs),
        due=ints(or_never(job.due) for job in jobs),
        deadline=ints(min(or_never(job.deadline), or_never(problem.rules.max_makespan)) for job in jobs),
        weight=floats(job.weight for job in jobs),
        package=ints(package_index.get(job.package, NONE) for job in jobs),
        first_after=firsts(len(set(job.after)) for job in jobs),
        after=ints(job_index[earlier] for job in jobs for earlier in dict.fromkeys(job.after)),
    )


def operation_arrays(
    problem: ShopProblem,
    steps: tuple[Step, ...],
    ways: Ways,
    jobs: Jobs,
    family: Ints,
    repeats: dict[Hashable, int],
) -> Operations:
    machine_index = {machine.id: index for index, machine in enumerate(problem.machines)}
    material_index = {material.id: index for index, material in enumerate(problem.materials)}
    job = owners(jobs.first_operation)
    pins = [step.pin for step in steps]
    before = {placed.key: placed for placed in problem.previous}
    previous = [before.get(step.key) for step in steps] if before else [None] * len(steps)
    first_leader = firsts(len(step.leaders) for step in steps)
    follower = owners(first_leader)
    leaders = ints(at for step in steps for at in step.leaders) + jobs.first_operation[job[follower]]
    used = [step.operation.consumes | step.operation.produces if problem.materials else () for step in steps]
    uses = [(step, name) for step, names in zip(steps, used, strict=True) for name in names]
    turns = {key: turn for keys in sequences(problem).values() for turn, key in enumerate(keys)}
    turn = ints(turns.get(step.key, NONE) for step in steps)
    has_batches = any(machine.batch_capacity is not None for machine in problem.machines)
    follower_counts = np.bincount(leaders, minlength=len(steps))
    return Operations(
        job=job,
        first_option=firsts(map(len, ways.by_step)),
        wait_after=ints(step.operation.wait_after for step in steps),
        pausable=flags(step.operation.pausable for step in steps),
        pinned=flags(pin is not None for pin in pins) | (turn != NONE),
        pinned_start=ints(or_never(pin.start if pin else None) for pin in pins),
        # A machine that has since been removed matches no option, so its operations count as moved.
        previous_machine=ints(
            machine_index.get(p.machine, len(machine_index)) if p else NONE for p in previous
        ),
        previous_start=ints(p.start if p else 0 for p in previous),
        family=family,
        repeat=numbered((step.state[:2] for step in steps), repeats),
        not_before=ints(max(0, step.not_before) for step in steps),
        first_leader=first_leader,
        leaders=leaders,
        first_follower=firsts(follower_counts),
        followers=follower[np.argsort(leaders, kind="stable")],
        max_wait=ints(or_never(step.operation.max_wait_after) for step in steps),
        overlaps=flags(step.overlaps for step in steps),
        send_ahead=floats(step.units_sent_ahead for step in steps),
        batch_family=numbered((step.state.family for step in steps), {}),
        load=ints(min(in_parts(step.load), MOST_LOAD) if has_batches else 0 for step in steps),
        first_use=firsts(map(len, used)),
        use_material=ints(material_index[name] for _, name in uses),
        use_taken=ints(in_parts(step.operation.consumes.get(name, 0) * step.quantity) for step, name in uses),
        use_made=ints(in_parts(step.operation.produces.get(name, 0) * step.quantity) for step, name in uses),
        turn=turn,
        same_line=flags(step.operation.same_line for step in steps),
        holds=np.where(
            follower_counts, ints(_HOLDS[step.operation.holds_machine] for step in steps), HOLDS_NOT
        ),
    )


def option_arrays(problem: ShopProblem, steps: tuple[Step, ...], ways: Ways) -> Options:
    """The options as arrays. The caller fills in their calendars."""
    machine_index = {machine.id: index for index, machine in enumerate(problem.machines)}
    resource_index: dict[str | None, int] = {each.id: index for index, each in enumerate(problem.resources)}
    distinct, of_option = ways.distinct, ways.of_option
    skip_counts = ints(len(way.option.skips) for way in distinct)[of_option]
    need_counts = ints(len(way.needs) for way in distinct)[of_option]
    step_index = {step.key: index for index, step in enumerate(steps)} if skip_counts.any() else {}
    pairs = [(step, way) for step, step_ways in zip(steps, ways.by_step, strict=True) for way in step_ways]
    needs = [(way, name) for _, way in pairs for name in way.needs] if need_counts.any() else []
    skipped: list[StepKey] = []
    if step_index:
        skipped = [(step.job.id, name, step.lot) for step, way in pairs for name in way.option.skips]
    mounted = problem.mounted_tools
    duration = ints([way.option.seconds_for(step.quantity) for step, way in pairs])
    handover = duration.copy()
    if any(step.overlaps for step in steps):
        for index, (step, way) in enumerate(pairs):
            handover[index] = step.handover_seconds(way.option)
    return Options(
        machine=ints(machine_index[way.machine.id] for way in distinct)[of_option],
        duration=duration,
        cost_rate=floats(way.cost_rate for way in distinct)[of_option],
        first_skip=firsts(skip_counts),
        skips=ints(step_index[key] for key in skipped),
        chosen=ints(resource_index.get(way.chosen, NONE) for way in distinct)[of_option],
        calendar=np.full(len(pairs), NONE),
        setup=ints(0 if way.machine.unlimited else way.option.setup for way in distinct)[of_option],
        handover=handover,
        per_unit=floats(way.option.per_unit for way in distinct)[of_option],
        first_need=firsts(need_counts),
        need_resource=ints(resource_index[name] for _, name in needs),
        need_units=ints(way.needs[name] for way, name in needs),
        need_shared=ints(way.shared.get(name, 0) for way, name in needs),
        first_tool=firsts(ints(len(mounted.intersection(way.needs)) for way in distinct)[of_option]),
        tools=ints(resource_index[name] for _, name in needs if name in mounted),
    )


def other_lengths(problem: ShopProblem) -> Iterator[int]:
    """The lengths in no array that the tick must divide: tails, and options that a pin rules out."""
    queued = {key[0] for keys in sequences(problem).values() for key in keys}
    for job in problem.jobs:
        steps = problem.steps[job.id]
        if job.pins or job.lot_pins or job.id in queued:  # So that a pin does not change the grid.
            yield from (
                option.seconds_for(step.quantity) for step in steps for option in step.operation.options
            )
        # With skips, any later operation may come to follow a leader.
        senders = {step.units_sent_ahead: step for step in steps if step.overlaps}
        operations = {id(step.operation): step.operation for step in steps} if senders else {}
        for operation in operations.values():
            for leader in senders.values():
                yield from (leader.tail_seconds(option) for option in operation.options)
