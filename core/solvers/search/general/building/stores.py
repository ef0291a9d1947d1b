"""Resources, packed into pools, and materials. Those that can never run short are left out."""

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from core.model.arrays import Flags, Ints
from core.solvers.instance import NEVER, NONE, Instance, owners
from core.solvers.search.general import records
from core.solvers.search.general.parameters import Parameters
from core.solvers.search.general.tables import Table, joined, new_table, table_of

POOL_BITS = 62


class Stores(NamedTuple):
    stores: Table[records.Store]
    supplies: Table[records.Entry]
    needs: Table[records.Need]
    first_need: Ints  # By option, and then by machine for its changeover.
    shared_needs: Ints  # By option: equal for options whose shared needs in a batch are the same.
    uses: Table[records.Use]
    first_use: Ints


class _Demand(NamedTuple):
    """Options and changeovers that hold resources: one row for each pair."""

    holder: Ints
    machine: Ints
    resource: Ints
    units: Ints
    own_units: Ints


def build_stores(instance: Instance, fills_gaps: Flags, parameters: Parameters) -> Stores:
    """The pools and materials that can run short. A machine that `fills_gaps` is a pool of one unit."""
    demand, builder = _demand(instance), _Builder(instance, parameters)
    for pool in _pools(instance, demand, parameters.pooling_share):
        builder.add_pool(pool, demand)
    for machine in np.flatnonzero(fills_gaps).tolist():
        builder.add_machine(machine)
    for material in range(len(instance.materials.free_from)):
        builder.add_material(material)
    return builder.stores()


def _demand(instance: Instance) -> _Demand:
    options, setters = instance.options, instance.machines.changeover_needs
    machine, resource = np.nonzero(setters)
    option = owners(options.first_need)
    is_batched = instance.machines.batch_capacity[options.machine[option]] != NONE
    return _Demand(
        holder=np.append(option, len(options.machine) + machine),
        machine=np.append(options.machine[option], machine),
        resource=np.append(options.need_resource, resource),
        units=np.append(options.need_units, setters[machine, resource]),
        own_units=np.append((options.need_units - options.need_shared) * is_batched, 0 * machine),
    )


def _supply(instance: Instance, resource: int) -> tuple[Ints, Ints]:
    resources = instance.resources
    rows = slice(resources.first_change[resource], resources.first_change[resource + 1])
    return resources.change_at[rows], resources.available[rows]


def _is_scarce(instance: Instance, demand: _Demand, resource: int) -> bool:
    rows = (demand.resource == resource) & (demand.units > 0)
    if not rows.any() or instance.resources.mounted[resource]:  # `decoding.tools` keeps those.
        return False
    if instance.machines.unlimited[demand.machine[rows]].any() or demand.own_units[rows].any():
        return True
    most = np.zeros(instance.machine_count, np.int64)
    np.maximum.at(most, demand.machine[rows], demand.units[rows])
    available = _supply(instance, resource)[1]
    is_off_duty = instance.resources.staffed[resource] & (available < demand.units[rows].min())
    return bool(((available < most.sum()) & ~is_off_duty).any())


def _width(instance: Instance, demand: _Demand, resource: int) -> int:
    """The bits that the resource takes in its pool, with the spare one."""
    rows = demand.resource == resource
    most = demand.units[rows].max() + demand.own_units[rows].sum()
    return int(max(most, instance.capacity[resource])).bit_length() + 1


def _pools(instance: Instance, demand: _Demand, pooling_share: float) -> list[list[int]]:
    """Resources share a pool if more than that share of the work that holds either holds both."""
    pools: list[tuple[list[int], set[int], int]] = []
    staffed = instance.resources.staffed
    for resource in range(len(staffed)):
        if not _is_scarce(instance, demand, resource):
            continue
        holders, width = (
            set(demand.holder[demand.resource == resource].tolist()),
            _width(instance, demand, resource),
        )
        for index, (members, others, bits) in enumerate(pools):
            is_used_together = len(holders & others) > pooling_share * len(holders | others)
            if is_used_together and staffed[members[0]] == staffed[resource] and bits + width <= POOL_BITS:
                pools[index] = [*members, resource], holders | others, bits + width
                break
        else:
            pools.append(([resource], holders, width))
    return [members for members, _, _ in pools]


class _Builder:
    def __init__(self, instance: Instance, parameters: Parameters) -> None:
        self._instance, self._parameters = instance, parameters
        self._stores: list[Mapping[str, object]] = []
        self._supplies = [new_table(records.Entry, 0)]
        self._needs: dict[tuple[int, int], list[int]] = defaultdict(lambda: [0, 0])
        self._use_store = np.full(len(instance.operations.use_material), NONE)

    def add_pool(self, resources: list[int], demand: _Demand) -> None:
        """Pack these resources into one store.

        After the horizon nothing is short, so decoding always ends.
        """
        instance, shift, guard = self._instance, 0, 0
        supplies = [_supply(instance, resource) for resource in resources]
        times = np.unique(np.concatenate([at for at, _ in supplies]))
        times = times[times <= instance.horizon]
        amounts, users = np.zeros(len(times), np.int64), 0
        for resource, (at, available) in zip(resources, supplies, strict=True):
            rows = np.flatnonzero((demand.resource == resource) & (demand.units > 0))
            amounts += available[np.searchsorted(at, times, side="right") - 1] << shift
            for holder, units, own_units in zip(
                *(each[rows].tolist() for each in (demand.holder, demand.units, demand.own_units)),
                strict=True,
            ):
                need = self._needs[holder, len(self._stores)]
                need[0], need[1] = need[0] + (units << shift), need[1] + (own_units << shift)
            machines = np.unique(demand.machine[rows])
            at_once = len(rows) if instance.machines.unlimited[machines].any() else len(machines)
            users = max(users, min(at_once, int(instance.capacity[resource] / demand.units[rows].mean()) + 1))
            shift += _width(instance, demand, resource)
            guard |= 1 << (shift - 1)
        is_staffed = bool(instance.resources.staffed[resources[0]])
        room = self._parameters.least_pool_room + self._parameters.pool_room_per_user * users
        room = min(self._parameters.most_pool_room, room + (2 * self._most_spells() if is_staffed else 0))
        times, amounts = np.append(times, instance.horizon + 1), np.append(amounts | guard, (1 << shift) - 1)
        self._add(times, amounts, room=room, guard=guard, is_staffed=is_staffed)

    def add_machine(self, machine: int) -> None:
        for option in np.flatnonzero(self._instance.options.machine == machine).tolist():
            self._needs[option, len(self._stores)] = [1, 0]
        self._add(np.array([0]), np.array([0b11]), room=self._parameters.least_pool_room, guard=0b10)

    def add_material(self, material: int) -> None:
        """Add a store if the material can run short. What frozen work takes later is kept back for it."""
        materials, operations = self._instance.materials, self._instance.operations
        rows = slice(materials.first_receipt[material], materials.first_receipt[material + 1])
        free_from, uses = materials.free_from[material], operations.use_material == material
        is_in_time = materials.receipt_at[rows] < free_from
        totals = np.minimum.accumulate(np.cumsum(materials.receipt_amount[rows])[is_in_time][::-1])[::-1]
        if len(totals) and totals[0] < operations.use_taken[uses].sum(dtype=float):
            self._use_store[uses] = len(self._stores)
            room = 4 + min(self._parameters.most_arrivals, int(np.count_nonzero(operations.use_made[uses])))
            self._add(materials.receipt_at[rows][is_in_time], totals, room=room, free_from=free_from)

    def stores(self) -> Stores:
        instance, operations = self._instance, self._instance.operations
        option_count = len(instance.options.machine)
        stores = table_of(records.Store, self._stores)
        stores["cursor"] = stores["first"] = np.cumsum(stores["room"]) - stores["room"]
        rows = sorted((*key, *units) for key, units in self._needs.items())
        holder, store, units, own_units = np.array(rows, np.int64).reshape(-1, 4).T
        needs = new_table(records.Need, len(rows), store=store, units=units, own_units=own_units)
        shared: dict[int, tuple[int, ...]] = defaultdict(tuple)
        for each, *need in zip(holder.tolist(), store.tolist(), (units - own_units).tolist(), strict=True):
            shared[each] += tuple(need) if need[1] else ()
        numbers: dict[tuple[int, ...], int] = {}
        is_used = self._use_store != NONE
        return Stores(
            stores=stores,
            supplies=joined(*self._supplies),
            needs=joined(needs, new_table(records.Need, len(stores))),
            first_need=np.searchsorted(holder, np.arange(option_count + instance.machine_count + 1)),
            shared_needs=np.array(
                [numbers.setdefault(shared[each], len(numbers)) for each in range(option_count)]
            ),
            uses=new_table(
                records.Use,
                len(is_used),
                store=self._use_store,
                taken=operations.use_taken,
                made=operations.use_made,
            )[is_used],
            first_use=np.append(0, np.cumsum(is_used))[operations.first_use],
        )

    def _add(self, times: Ints, amounts: Ints, **fields: int) -> None:
        first = sum(map(len, self._supplies))
        self._stores.append({"first_supply": first, "supply": first, **fields})
        self._supplies.append(
            new_table(
                records.Entry, len(times) + 1, time=np.append(times, NEVER), amount=np.append(amounts, 0)
            )
        )

    def _most_spells(self) -> int:
        """About how many stretches of working time the longest operation spans."""
        options, spells = self._instance.options, 1
        for calendar, rows in enumerate(self._instance.calendars):
            longest = options.duration[options.calendar == calendar].max(initial=0)
            spells = max(spells, int(longest / np.median(np.diff(rows))) + 2 if len(rows) else 1)
        return spells
