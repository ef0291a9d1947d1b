"""Builds the shop's records, and those of a plan with room for its checkpoints."""

import numpy as np

from core.model import features
from core.model.arrays import Flags, Ints
from core.solvers import instance as measure
from core.solvers.instance import IDLE_ALLOWED, NEVER, NONE, Instance, owners
from core.solvers.kernel.random import Random
from core.solvers.search.general import records
from core.solvers.search.general.building.blocking import awaited_at_start, blockable_machines
from core.solvers.search.general.building.links import Links
from core.solvers.search.general.building.plan import build_plan
from core.solvers.search.general.building.stores import Stores, build_stores
from core.solvers.search.general.building.tools import tool_numbers
from core.solvers.search.general.parameters import Parameters
from core.solvers.search.general.records import (
    Plan,
    Shop,
)
from core.solvers.search.general.scales import mean_changeover, typical_duration
from core.solvers.search.general.tables import Table, joined, new_table, number_rows

# The price of a breach, in mean durations. A small shop gains by passing through plans that break a rule. In
# a large one, a cheap breach would always be left somewhere.
MOST_OPERATIONS_FOR_CHEAP_BREACH = 40
CHEAP_BREACH, DEAR_BREACH = 4, 10_000


def build(instance: Instance, links: Links, random: Random, parameters: Parameters) -> tuple[Shop, Plan]:
    fills_gaps = _fills_gaps(instance)
    stores = build_stores(instance, fills_gaps, parameters)
    stretches, first_stretch = _stretches(instance)
    finals, machines = np.flatnonzero(links.is_final), instance.machines
    awaited, first_awaited_end = awaited_at_start(instance)
    ranges = [links.listed, instance.options.skips, tool_numbers(instance), awaited, finals]
    related = np.concatenate(ranges).astype(np.int64)
    awaited_at = len(related) - len(finals) - len(awaited)
    traits = _traits(instance, links, stores, parameters)
    traits["spare_links"], traits["spare_needs"] = len(related), stores.first_need[-1]
    first_final = len(related) - len(finals) + np.searchsorted(finals, instance.jobs.first_operation)
    changeover = np.concatenate([machines.changeover.ravel(), machines.initial.ravel()])
    shop = Shop(
        traits=traits,
        options=_options(instance, stores, first_stretch, fills_gaps, len(links.listed)),
        machines=new_table(
            records.Machine,
            instance.machine_count,
            stretch=first_stretch[machines.calendar],
            capacity=machines.batch_capacity,
            idle_rule=np.where(machines.unlimited, IDLE_ALLOWED, machines.idle),
            has_setter=machines.has_setter,
            longest_part=machines.longest_part,
            unbroken_changeover=~machines.changeover_pausable,
            setting=len(instance.options.machine) + np.arange(instance.machine_count),
            first_awaited=awaited_at + machines.first_awaited[:-1],
            first_awaited_end=awaited_at + first_awaited_end,
            last_awaited=awaited_at + machines.first_awaited[1:],
            line=machines.line,
            cleaning_time=machines.cleaning_time,
            cleaning_operations=machines.cleaning_operations,
            cleaning_work=machines.cleaning_work,
        ),
        jobs=_jobs(
            instance, first_final, has_horizon=bool(instance.calendars or stores.stores["guard"].any())
        ),
        links=np.append(related, np.zeros(instance.operation_count + 1, np.int64)),
        stretches=stretches,
        changeover=changeover,
        priced_changeover=_with_bans(instance, changeover, int(traits["breach"][0])),
        stores=stores.stores,
        supplies=stores.supplies,
        needs=stores.needs,
        uses=stores.uses,
        levels=instance.levels,
        package_weight=instance.package_weight,
    )
    return shop, build_plan(instance, shop, links, stores.first_use, random, parameters)


def _has_changeovers(instance: Instance) -> Flags:
    """Whether each machine ever has a changeover or a set-up."""
    machines, options = instance.machines, instance.options
    has_setups = np.bincount(options.machine, options.setup, instance.machine_count) > 0
    return (
        (machines.changeover.max(axis=(1, 2)) > 0)[machines.table] | machines.initial.any(axis=1) | has_setups
    )


def _with_bans(instance: Instance, changeover: Ints, breach: int) -> Ints:
    machines = instance.machines
    if not instance.has_bans().any():
        return changeover
    return changeover + breach * np.append(machines.forbidden, machines.forbidden_first)


def _sequence_flags(instance: Instance) -> Ints:
    """By machine: the rules, besides changeover times, by which its work depends on the work before."""
    return (
        records.BLOCKABLE * blockable_machines(instance)
        + records.CLEANED * (instance.machines.cleaning_time > 0)
        + records.HAS_BANS * instance.has_bans()
    )


def _has_locked_queue(instance: Instance) -> Flags:
    return np.isin(np.arange(instance.machine_count), list(instance.locked_queues()))


def _fills_gaps(instance: Instance) -> Flags:
    """By machine: whether work may go into earlier gaps, which maximum waits leave.

    That is allowed only where the machine's sequence does not matter.
    """
    machines = instance.machines
    is_free = (
        ~_has_changeovers(instance) & (machines.idle == IDLE_ALLOWED) & (machines.batch_capacity == NONE)
    )
    is_free &= _sequence_flags(instance) == 0
    is_wanted = features.MAX_WAITS in instance.features and not (instance.fifo or instance.same_order)
    return is_free & ~machines.unlimited & ~_has_locked_queue(instance) & is_wanted


def _options(
    instance: Instance, stores: Stores, first_stretch: Ints, fills_gaps: Flags, skips_at: int
) -> Table[records.Option]:
    operations, options, machines = instance.operations, instance.options, instance.machines
    count, machine, owner = len(options.machine), options.machine, owners(operations.first_option)
    families = machines.changeover.shape[1]
    has_needs = np.diff(stores.first_need) > 0
    own_needs = (
        np.diff(np.append(0, np.cumsum(stores.needs["own_units"] != 0))[stores.first_need])[:count] > 0
    )
    has_crews = (
        np.bincount(machine, options.calendar != machines.calendar[machine], instance.machine_count) > 0
    )
    is_intricate = (
        has_crews
        | (machines.idle != IDLE_ALLOWED)
        | machines.has_setter
        | machines.longest_part
        | ~machines.changeover_pausable
        | _has_locked_queue(instance)
    )
    users = np.bincount(
        np.unique(machine * len(owner) + owner) // len(owner), minlength=instance.machine_count
    )
    machine_flags = (
        records.INTRICATE * is_intricate
        + records.BATCHED * (machines.batch_capacity != NONE)
        + records.NO_QUEUE * (machines.unlimited | fills_gaps)
        + records.ALONE * (machines.unlimited | (users == 1))
        + records.NEEDS_JOB * machines.needs_job
        + _sequence_flags(instance)
    )
    is_unbroken = ~operations.pausable[owner] & (options.calendar != NONE)
    row = (machines.table[machine] * families + operations.family[owner]) * families
    kind = number_rows(machine, operations.batch_family[owner], options.calendar, stores.shared_needs)
    is_unique = np.where(own_needs | machines.needs_job[machine], np.arange(count), NONE)
    repeat = np.where(_has_changeovers(instance)[machine] & options.setup.any(), operations.repeat[owner], 0)
    first_tool = skips_at + len(options.skips) + options.first_tool
    real = new_table(
        records.Option,
        count,
        machine=machine,
        duration=options.duration,
        row=row,
        flags=machine_flags[machine]
        | records.INTRICATE * has_needs[:count]
        | records.OWN_NEEDS * own_needs
        | records.MOUNTS * (np.diff(first_tool) > 0)
        | records.UNBROKEN * is_unbroken,
        setup=options.setup,
        handover=options.handover,
        calendar=options.calendar,
        batch_kind=kind,
        aim=NEVER,
        join_kind=number_rows(kind, row, repeat, options.setup, options.cost_rate, is_unbroken, is_unique),
        first_skip=skips_at + options.first_skip[:-1],
        last_skip=skips_at + options.first_skip[1:],
        first_tool=first_tool[:-1],
        last_tool=first_tool[1:],
        cost_rate=options.cost_rate,
        per_unit=options.per_unit,
    )
    both = joined(
        real, new_table(records.Option, instance.machine_count, calendar=machines.changeover_calendar)
    )
    both["stretch"] = first_stretch[both["calendar"]]
    both["first_need"], both["last_need"] = stores.first_need[:-1], stores.first_need[1:]
    return both


def _jobs(instance: Instance, first_final: Ints, has_horizon: bool) -> Table[records.Job]:
    jobs = instance.jobs
    return new_table(
        records.Job,
        instance.job_count,
        first=jobs.first_operation[:-1],
        last=jobs.first_operation[1:] - 1,
        first_final=first_final[:-1],
        last_final=first_final[1:],
        release=jobs.release,
        due=jobs.due,
        deadline=np.minimum(jobs.deadline, instance.horizon if has_horizon else NEVER),
        package=jobs.package,
        weight=jobs.weight,
        pressure=jobs.weight,
    )


def _traits(
    instance: Instance, links: Links, stores: Stores, parameters: Parameters
) -> Table[records.Traits]:
    machines, count = instance.machines, instance.operation_count
    unbroken_machines = int((machines.idle != IDLE_ALLOWED).sum())
    longest_route = int(np.diff(instance.jobs.first_operation).max())
    gains_by_delay = instance.gains_by_delay
    has_previous = instance.uses(measure.PLAN_CHANGE) and (instance.operations.previous_machine != NONE).any()
    has_batches = (machines.batch_capacity != NONE).any()
    has_blocking, has_bans = blockable_machines(instance).any(), instance.has_bans().any()
    has_bundles = has_batches or links.ties.any() or has_blocking
    has_queues = instance.fifo and len(instance.operations.leaders) > 0
    simulates_fifo = has_queues and not (
        instance.same_order or has_bundles or features.BRANCHES in instance.features
    )
    is_incremental = not unbroken_machines and not simulates_fifo
    state_size = instance.machine_count + stores.stores["room"].sum() + instance.resources.mounted.sum()
    mean_duration = max(1, round(typical_duration(instance)))
    return new_table(
        records.Traits,
        1,
        operations=count,
        nobody=count + instance.machine_count,
        stride=max(parameters.least_stride, state_size // 16) if is_incremental else count + 1,
        tick=instance.tick,
        # Each pass settles one more machine that may not idle along a route.
        passes=min(unbroken_machines + 2, longest_route + 2, parameters.most_idle_passes),
        has_skips=len(instance.options.skips) > 0,
        has_ties=links.ties.any(),
        has_bundles=has_bundles,
        has_blocking=has_blocking,
        has_bans=has_bans,
        has_lines=instance.operations.same_line.any(),
        has_holds=gains_by_delay or has_previous or (has_batches and instance.same_order),
        gains_by_delay=gains_by_delay,
        has_packages=instance.uses(measure.PACKAGE_SPREAD),
        has_previous=has_previous,
        counts_late_work=instance.uses(measure.LATE_WORK),
        counts_time_in_shop=instance.uses(measure.TIME_IN_SHOP),
        simulates_fifo=simulates_fifo,
        checks_fifo=has_queues,
        is_incremental=is_incremental,
        mean_duration=mean_duration,
        # With bans it is at least 1, so that moves look at changeovers.
        mean_changeover=max(np.ceil(mean_changeover(instance)), has_bans),
        breach=mean_duration * (CHEAP_BREACH if count <= MOST_OPERATIONS_FOR_CHEAP_BREACH else DEAR_BREACH),
    )


def _stretches(instance: Instance) -> tuple[Table[records.Stretch], Ints]:
    """All stretches, and each calendar's first one.

    Every calendar works on after the horizon. One more calendar, the last, has no breaks at all.
    """
    endless = [np.vstack([rows, [[instance.horizon + 1, NEVER]]]) for rows in instance.calendars]
    calendars = []
    for rows in [*endless, np.array([[0, NEVER]])]:
        begin, end = rows.T
        worked_begin = np.cumsum(end - begin) - (end - begin)
        calendars.append(
            new_table(
                records.Stretch,
                len(rows),
                end=end,
                offset=begin - worked_begin,
                worked_begin=worked_begin,
                worked_end=worked_begin + end - begin,
                previous_end=np.append(-NEVER, end[:-1]),
            )
        )
    return joined(*calendars), np.cumsum([0, *map(len, endless)])
