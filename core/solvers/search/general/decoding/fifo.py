"""Decoding under `fifo`, where time and not the list decides the order of later operations.

The list still orders first operations, and says how many later ones each machine runs between them.
Routes must be chains, with no bundles. Other shops pay for overtaking instead.
"""

from core.model.arrays import Ints
from core.solvers.instance import NEVER, NONE
from core.solvers.kernel import inlined, inner
from core.solvers.search.general.decoding.placing import place_fully
from core.solvers.search.general.decoding.readiness import leaders_of, ready_time
from core.solvers.search.general.decoding.totals import count_job, latest_final
from core.solvers.search.general.records import FINAL, SKIPPED, VIOLATION, Plan, Shop


@inner
def decode_in_time_order(shop: Shop, plan: Plan) -> None:
    steps, count = plan.steps, len(plan.trial)
    heap, arrival = plan.scratch[count : 2 * count], plan.scratch[2 * count :]
    _queue_slots(shop, plan)
    waiting = placed = 0
    while True:
        operation, moment = _first_to_start(shop, plan)
        if waiting and arrival[heap[0]] // count <= moment:
            operation = _pop(heap, arrival, waiting)
            waiting -= 1
        if operation == NONE:
            break
        _use_slot(shop, plan, operation)
        while True:
            place_fully(shop, plan, (operation,))
            placed += 1
            if steps[operation].flags & FINAL:
                break
            operation += 1
            if not steps[operation].flags & SKIPPED:
                arrival[operation] = count * _ready(shop, plan, operation) + steps[operation].position
                _push(heap, arrival, waiting, operation)
                waiting += 1
                break
    plan.totals[VIOLATION] += count - placed
    for job in range(len(shop.jobs)):
        count_job(shop, plan, shop.jobs[job], plan.times[latest_final(shop, plan, shop.jobs[job])].end)


@inner
def _ready(shop: Shop, plan: Plan, operation: int) -> int:
    first, last = leaders_of(shop, plan, plan.steps[operation])
    return ready_time(shop, plan, plan.steps[operation], first, last)[0]


@inlined
def _queue_slots(shop: Shop, plan: Plan) -> None:
    """Link each machine's operations in list order. `plan.scratch` then holds the next one of each."""
    for machine in range(len(shop.machines)):
        shop.machines[machine].next_slot = NONE
    for position in range(len(plan.trial) - 1, -1, -1):
        operation = plan.trial[position]
        step = plan.steps[operation]
        plan.times[operation].end = NEVER
        if not step.flags & SKIPPED:
            plan.scratch[operation] = shop.machines[step.machine].next_slot
            shop.machines[step.machine].next_slot = operation


@inlined
def _first_to_start(shop: Shop, plan: Plan) -> tuple[int, int]:
    """Of the routes' first operations that head a queue, the one that can start soonest, and when."""
    best, best_moment = NONE, NEVER
    for machine in range(len(shop.machines)):
        head = shop.machines[machine].next_slot
        if head != NONE and plan.steps[head].first == head:
            moment = max(_ready(shop, plan, head), plan.times[plan.lasts[machine]].end)
            if moment < best_moment:
                best, best_moment = head, moment
    return best, best_moment


@inlined
def _use_slot(shop: Shop, plan: Plan, operation: int) -> None:
    """Use up a slot. A later operation takes the first one that is not a route's first operation."""
    machine, next_slot = shop.machines[plan.steps[operation].machine], plan.scratch
    before, slot = NONE, machine.next_slot
    while slot != operation and plan.steps[slot].first == slot:
        before, slot = slot, next_slot[slot]
    if before == NONE:
        machine.next_slot = next_slot[slot]
    else:
        next_slot[before] = next_slot[slot]


@inlined
def _push(heap: Ints, key: Ints, size: int, item: int) -> None:
    while size > 0 and key[heap[(size - 1) // 2]] > key[item]:
        heap[size] = heap[(size - 1) // 2]
        size = (size - 1) // 2
    heap[size] = item


@inlined
def _pop(heap: Ints, key: Ints, size: int) -> int:
    top, item, hole = heap[0], heap[size - 1], 0
    while 2 * hole + 1 < size - 1:
        child = 2 * hole + 1
        child += child + 1 < size - 1 and key[heap[child + 1]] < key[heap[child]]
        if key[heap[child]] >= key[item]:
            break
        heap[hole], hole = heap[child], child
    heap[hole] = item
    return top
