"""An empty plan: its steps, and the decoder's state before the first of them."""

from dataclasses import fields

import numpy as np

from core.model.arrays import Ints
from core.solvers.instance import (
    HOLDS_NOT,
    HOLDS_UNTIL_END,
    LATE_WORK,
    NEVER,
    NONE,
    OPERATING_COST,
    PLAN_CHANGE,
    TIME_IN_SHOP,
    Instance,
)
from core.solvers.kernel.random import Random
from core.solvers.search.general import records
from core.solvers.search.general.building.blocking import is_full_at_start
from core.solvers.search.general.building.lines import line_mates
from core.solvers.search.general.building.links import Links, route_numbers
from core.solvers.search.general.building.tools import first_tools
from core.solvers.search.general.moves.mix import new_mix
from core.solvers.search.general.parameters import KernelParameters, Parameters
from core.solvers.search.general.records import (
    Plan,
    Shop,
)
from core.solvers.search.general.tables import Table, joined, new_table, only_record

MOST_EDITS = 2048
MOST_PULLS_AT_ONCE = 128


def build_plan(
    instance: Instance, shop: Shop, links: Links, first_use: Ints, random: Random, parameters: Parameters
) -> Plan:
    count, machines, stores = instance.operation_count, instance.machine_count, shop.stores
    steps, nobody = _steps(instance, shop, links, first_use), count + machines
    marks = -(-count // only_record(shop.traits).stride) + 1
    rows = 2 * marks + 1  # The last is for a bundle that is placed again.
    entries = new_table(records.Entry, int(stores["room"].sum()), owner=nobody)
    entries["time"][stores["first"] + 1] = NEVER
    times = new_table(
        records.Times, len(steps), cause=nobody, before=nobody, stretch=len(shop.stretches) - 1, calendar=NONE
    )
    times["stretch"][count:-1], times["calendar"][count:-1] = (
        shop.machines["stretch"],
        instance.machines.calendar,
    )
    lasts, sizes = count + np.arange(machines), np.full(len(stores), 2)
    tools, soilings = first_tools(instance, nobody), _first_soilings(instance)
    for_kernels = {field.name: getattr(parameters, field.name) for field in fields(KernelParameters)}
    return Plan(
        parameters=new_table(KernelParameters, 1, **for_kernels),
        focus=new_table(records.Focus, 1, high=count, cut=marks - 1),
        mix=new_mix(),
        weights=np.zeros(records.TOTALS),
        random=random,
        steps=steps,
        order=np.arange(count),
        trial=np.arange(count),
        edits=new_table(records.Edit, MOST_EDITS),
        pulls=new_table(records.Pull, MOST_PULLS_AT_ONCE),
        times=times,
        kept=joined(times),
        sensitivity=new_table(records.Sensitivity, len(steps)),
        exits=new_table(records.Exit, len(steps)),
        lasts=lasts,
        totals=np.zeros(records.TOTALS),
        sizes=sizes,
        entries=entries,
        tools=tools,
        soilings=soilings,
        marks=2 * np.arange(marks),
        saved_positions=np.zeros(rows, np.int64),
        saved_lasts=np.tile(lasts, rows),
        saved_totals=np.zeros(rows * records.TOTALS),
        saved_sizes=np.tile(sizes, rows),
        saved_entries=joined(*[entries] * rows),
        saved_tools=joined(*[tools] * rows),
        saved_soilings=joined(*[soilings] * rows),
        scratch=np.zeros(3 * count, np.int64),
    )


def _first_soilings(instance: Instance) -> Table[records.Soiling]:
    machines = instance.machines
    if not machines.cleaning_time.any():
        return new_table(records.Soiling, 0)
    return new_table(
        records.Soiling,
        instance.machine_count,
        operations=machines.operations_since,
        work=machines.work_since,
    )


def _steps(instance: Instance, shop: Shop, links: Links, first_use: Ints) -> Table[records.Step]:
    operations, machines, count = instance.operations, instance.machines, instance.operation_count
    nobody, route = count + instance.machine_count, route_numbers(instance)
    leaders = links.first_follower - links.first_leader[:-1]
    previous = np.where(leaders > 0, shop.links[links.first_leader[:-1]], nobody)
    blocks = operations.holds != HOLDS_NOT
    is_special = np.append(
        operations.overlaps | blocks | np.isin(np.arange(count), instance.options.skips), False
    )
    is_intricate = (leaders > 1) | (leaders > np.diff(operations.first_leader)) | (np.diff(first_use) > 0)
    is_intricate[machines.awaited] = True  # The short way does not give the exact start that frees a machine.
    is_intricate |= is_special[np.minimum(previous, count)]
    is_intricate |= instance.fifo or any(
        map(instance.uses, (LATE_WORK, OPERATING_COST, PLAN_CHANGE, TIME_IN_SHOP))
    )
    steps = new_table(
        records.Step,
        count,
        previous=previous,
        family=operations.family,
        repeat=operations.repeat,
        wait=operations.wait_after,
        job=operations.job,
        edit=NONE,
        behind=nobody,
        before=nobody,
        first_option=operations.first_option[:-1],
        last_option=operations.first_option[1:],
        first_leader=links.first_leader[:-1],
        first_follower=links.first_follower,
        last_follower=links.first_leader[1:],
        first=np.searchsorted(route, route),
        last=np.searchsorted(route, route, side="right") - 1,
        own_flags=records.FINAL * links.is_final
        + records.INTRICATE * is_intricate
        + records.PINNED * (operations.pinned | (operations.pinned_start != NEVER))
        + records.OVERLAPS * operations.overlaps
        + records.TIES * links.ties
        + records.TIED * links.is_tied
        + records.BLOCKS * blocks
        + records.BLOCKS_TO_END * (operations.holds == HOLDS_UNTIL_END)
        + records.SAME_LINE * operations.same_line,
        line_mate=line_mates(instance),
        release=np.maximum(instance.jobs.release[operations.job], operations.not_before),
        pinned_start=operations.pinned_start,
        max_wait=operations.max_wait,
        first_use=first_use[:-1],
        last_use=first_use[1:],
        load=operations.load,
        previous_machine=operations.previous_machine,
        previous_start=operations.previous_start,
        send_ahead=operations.send_ahead,
    )
    machine = np.append(np.arange(instance.machine_count), 0)
    spares = new_table(
        records.Step,
        len(machine),
        flags=records.BLOCKS * np.append(is_full_at_start(instance), False),
        machine=machine,
        family=machines.initial.shape[1] - 1,
        row=machines.changeover.size + machine * machines.initial.shape[1],
        repeat=machines.initial_repeat[machine],
        position=NONE,
        edit=NONE,
        before=count + machine,
        behind=count + machine,
    )
    both = joined(steps, spares)
    both["must_precede"][:] = NONE
    for locked, queue in instance.locked_queues().items():
        both["must_precede"][[count + locked, *queue[:-1]]] = queue
    return both
