"""Puts the arrays together, and turns seconds into ticks."""

from collections.abc import Hashable

import numpy as np
from msgspec.structs import replace

from core.model import MEASURES, Cleaning, ShopProblem
from core.model.amounts import in_parts
from core.model.arrays import Ints
from core.model.features import features_in
from core.model.shop import COUNTING_MEASURES
from core.model.time import SECONDS_PER
from core.model.time_tags import LENGTHS, MOMENTS, times_in
from core.solvers.flatten.calendars import Calendars, horizon_of, setters_of
from core.solvers.flatten.changeovers import Changeovers, changeover_arrays
from core.solvers.flatten.columns import common_divisor, firsts, flags, floats, ints, numbered, or_never
from core.solvers.flatten.supplies import material_arrays, resource_arrays, scale_down
from core.solvers.flatten.ways import Ways
from core.solvers.flatten.work import job_arrays, operation_arrays, option_arrays, other_lengths
from core.solvers.instance import (
    NEVER,
    NONE,
    Instance,
    Machines,
    Materials,
    Operations,
    Options,
    Resources,
    owners,
)


def flatten(problem: ShopProblem, any_times_until: int | None = None) -> Instance:
    """The problem as an `Instance`.

    A caller that will change the durations gives `any_times_until` as the horizon. The tick is then a second.
    """
    steps = tuple(step for job in problem.jobs for step in problem.steps[job.id])
    ways = Ways(problem, steps)
    packages = list(dict.fromkeys(job.package for job in problem.jobs if job.package is not None))
    changeovers = changeover_arrays(problem, steps)
    repeats: dict[Hashable, int] = {}
    jobs = job_arrays(problem, packages, changeovers.family)
    operations = operation_arrays(problem, steps, ways, jobs, changeovers.family, repeats)
    options = option_arrays(problem, steps, ways)
    longest_changeover = int(max(changeovers.changeover.max(), changeovers.initial.max()))
    horizon, is_safe = horizon_of(problem, ways, operations, options, longest_changeover)
    if any_times_until is not None:
        horizon, is_safe = any_times_until, False
    calendars = Calendars(problem, horizon)
    machines = _machines(problem, changeovers, calendars, repeats)
    options.calendar[:] = ints(calendars.index(way.machine, way.crew) for way in ways.distinct)[
        ways.of_option
    ]
    resources, materials = resource_arrays(problem, horizon), material_arrays(problem)
    _scale_amounts(operations, options, machines, resources, materials)

    ordered = {job.product for job in problem.jobs}
    in_use = replace(problem, products=tuple(each for each in problem.products if each.id in ordered))
    tick = common_divisor(
        ints(times_in(in_use, MOMENTS + LENGTHS)),
        ints(other_lengths(problem)),
        options.duration,
        options.handover,
        resources.change_at,
        *calendars.stretches,
        ints(() if any_times_until is None else (1,)),
    )
    _to_ticks(tick, jobs.release, jobs.due, jobs.deadline, options.duration, options.setup, options.handover)
    _to_ticks(
        tick, operations.wait_after, operations.max_wait, operations.not_before, operations.pinned_start
    )
    _to_ticks(tick, operations.previous_start, machines.changeover, machines.initial)
    _to_ticks(tick, machines.cleaning_time, machines.cleaning_work, machines.work_since)
    _to_ticks(tick, resources.change_at, materials.free_from, materials.receipt_at)

    weight_of = {package.id: package.weight for package in problem.packages}
    return Instance(
        problem=problem,
        tick=tick,
        horizon=horizon // tick,
        horizon_is_safe=is_safe,
        jobs=jobs,
        operations=operations,
        options=options,
        machines=machines,
        calendars=tuple(np.minimum(stretches, horizon) // tick for stretches in calendars.stretches),
        capacity=np.maximum.reduceat(resources.available, resources.first_change[:-1]),
        resources=resources,
        materials=materials,
        steps=steps,
        features=frozenset(features_in(problem)),
        package_weight=floats(weight_of.get(package, 1) for package in packages),
        levels=np.array(
            [_level(level, tick / SECONDS_PER[problem.time_unit]) for level in problem.objective]
        ),
        same_order=problem.rules.same_order,
        fifo=problem.rules.fifo,
    )


def _to_ticks(tick: int, *arrays: Ints) -> None:
    for seconds in arrays:
        np.floor_divide(seconds, tick, out=seconds, where=seconds != NEVER)


def _level(weights: dict[str, float], units_per_tick: float) -> list[float]:
    return [
        weights.get(name, 0) * (1.0 if name in COUNTING_MEASURES else units_per_tick) for name in MEASURES
    ]


def _machines(
    problem: ShopProblem, changeovers: Changeovers, calendars: Calendars, repeats: dict[Hashable, int]
) -> Machines:
    machines = problem.machines
    set_up_for = [{state[:2] for state in problem.first_states(machine)} for machine in machines]
    needs = ([in_parts(m.changeover_needs.get(each.id, 0)) for each in problem.resources] for m in machines)
    cleanings = [each.cleaning if each.cleaning and not each.unlimited else Cleaning(0) for each in machines]
    awaited = _awaited(problem)
    return Machines(
        idle=ints(("allowed", "not_between", "never").index(machine.idle) for machine in machines),
        needs_job=flags(machine.changeover_needs_job for machine in machines),
        table=changeovers.table,
        changeover=changeovers.changeover,
        initial=changeovers.initial,
        calendar=ints(map(calendars.index, machines)),
        initial_repeat=ints(repeats.get(each.pop(), NONE) if len(each) == 1 else NONE for each in set_up_for),
        longest_part=flags(machine.changeover_parts == "longest" for machine in machines),
        unlimited=flags(machine.unlimited for machine in machines),
        batch_capacity=ints(
            NONE if m.batch_capacity is None else in_parts(m.batch_capacity) for m in machines
        ),
        changeover_pausable=flags(machine.changeover_pausable for machine in machines),
        has_setter=flags(bool(machine.changeover_needs) for machine in machines),
        changeover_needs=ints(needs),
        changeover_calendar=ints(
            calendars.index(machine, setters_of(problem, machine)) for machine in machines
        ),
        line=numbered((machine.line_key for machine in machines), {}),
        forbidden=changeovers.forbidden,
        forbidden_first=changeovers.forbidden_first,
        cleaning_time=ints(each.time for each in cleanings),
        cleaning_operations=ints(or_never(each.after_operations) for each in cleanings),
        cleaning_work=ints(or_never(each.after_work) for each in cleanings),
        operations_since=ints(each.operations_since for each in cleanings),
        work_since=ints(each.work_since for each in cleanings),
        first_awaited=firsts(map(len, awaited)),
        awaited=ints(operation for of_machine in awaited for operation, _ in of_machine),
        awaits_end=flags(until_end for of_machine in awaited for _, until_end in of_machine),
    )


def _awaited(problem: ShopProblem) -> list[list[tuple[int, bool]]]:
    """By machine, the operations for which it is held at the start, and whether until their end."""
    holds = problem.first_holds()
    index = {key: number for number, key in enumerate(problem.step_by_key)} if holds else {}
    return [
        [(index[key], until == "until_end") for key, until in holds.get(machine.id, ()) if key in index]
        for machine in problem.machines
    ]


def _scale_amounts(
    operations: Operations, options: Options, machines: Machines, resources: Resources, materials: Materials
) -> None:
    resource_count = len(resources.staffed)
    scale_down(
        resource_count,
        (owners(resources.first_change), resources.available),
        (options.need_resource, options.need_units),
        (options.need_resource, options.need_shared),
        (np.tile(np.arange(resource_count), len(machines.idle)), machines.changeover_needs.reshape(-1)),
    )
    scale_down(
        len(materials.free_from),
        (owners(materials.first_receipt), materials.receipt_amount),
        (operations.use_material, operations.use_taken),
        (operations.use_material, operations.use_made),
    )
    is_batch = machines.batch_capacity != NONE
    divisor = common_divisor(operations.load, machines.batch_capacity[is_batch])
    operations.load[:] //= divisor
    machines.batch_capacity[is_batch] //= divisor
