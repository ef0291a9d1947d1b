"""Runs the shop forward in time: when a machine is free, a rule picks from the work waiting for it."""

import heapq
from collections import defaultdict
from collections.abc import Callable

import numpy as np

from core.model.arrays import Ints
from core.solvers.dispatch.queues import Queues
from core.solvers.dispatch.waiting_lists import WaitingLists
from core.solvers.instance import IDLE_ALLOWED, NEVER, NONE
from core.solvers.placing.choosing import hold_back_for_holds
from core.solvers.placing.obstacles import Foresight, Obstacles
from core.solvers.placing.retime import kept_of, retime
from core.solvers.placing.routes import Blocks, Routes
from core.solvers.placing.shop import Shop
from core.solvers.placing.timeline import Timeline
from core.solvers.solution import Solution

CHANGEOVER_WEIGHT = 1  # Beside its end, a changeover counts once more: it takes time from the orders behind.
MOST_TRIED_FOR_A_BATCH = 60


def simulate(shop: Shop, new_queues: Callable[[], Queues]) -> Solution:
    """Dispatch all work. If the shop comes to a standstill, try again with more look-ahead."""
    for foresight in (Foresight.BANS, Foresight.BANS_AND_DEADLOCKS)[: 1 + shop.has_holds]:
        queues = new_queues()
        simulation = _Simulation(shop, queues, foresight)
        if (solution := simulation.run()) is not None:
            break
    else:
        return retime(shop, np.full(len(shop.job), NONE), queues.rank, in_whole_orders=True)
    if (shop.instance.machines.idle != IDLE_ALLOWED).any() or simulation.holds_into_other_work():
        return retime(shop, solution.option, solution.start.tolist(), kept=kept_of(shop, solution))
    return solution


def one_job_at_a_time(shop: Shop, job_rank: list[int], option: Ints | None = None) -> Solution:
    """Place whole orders by rank. This keeps `same_order`, since every machine sees them in one order."""
    option = np.full(shop.instance.operation_count, NONE) if option is None else option
    rank = [job_rank[job] for job in shop.job]
    return retime(shop, option, rank, keeps_order=False)


class _Simulation:
    """One run of the shop. A block of operations is queued and ranked as its first open operation."""

    def __init__(self, shop: Shop, queues: Queues, foresight: Foresight) -> None:
        self._shop, self._queues = shop, queues
        self._timeline = Timeline(shop)
        self._routes = Routes(self._timeline, Blocks.BY_WAITS)
        self.obstacles = Obstacles(
            self._timeline, self._routes, queues.rank, foresight, changeover_weight=CHANGEOVER_WEIGHT
        )
        self._lists = WaitingLists(shop, queues.rank)
        self._arrivals: list[tuple[int, int]] = []
        self._free_machines: list[tuple[int, int]] = []
        self._is_awake = [False] * shop.instance.machine_count
        self._head_of: dict[int, int] = {}
        self._now = 0
        self._queued: set[int] = set()  # Operations that have come to a queue. Only where machines are held.
        # The ranks and operations that wait for a batch, by machine and batch family.
        self._for_batches: dict[tuple[int, int], list[tuple[int, int]]] = defaultdict(list)

    def run(self) -> Solution | None:
        """The plan, or None if the simulation meets a dead end."""
        arrivals, free_machines = self._arrivals, self._free_machines
        self._announce(self._routes.first_arrivals())
        while not self.obstacles.has_failed:
            if arrivals and (not free_machines or arrivals[0][0] <= free_machines[0][0]):
                self._arrive(*heapq.heappop(arrivals))
            elif free_machines:
                self._serve(*heapq.heappop(free_machines))
            elif waiting := self._lists.dissolve():
                self._recall(waiting)
            elif self._queued:
                self._ask_in_spite_of_holds()
            elif placed := self.obstacles.break_deadlock():
                self._go_on_after(placed)
            elif (head := self._routes.give_up_waiting()) != NONE:
                self._go_on_after(self.obstacles.force(head))
            else:
                return self._timeline.solution()
        return None

    def holds_into_other_work(self) -> bool:
        """Whether a machine is held into its next work, as when a tank is still full at a pinned start."""
        return hold_back_for_holds(self._timeline, range(len(self._shop.job)))

    def _announce(self, heads: list[int], earliest: int = 0) -> None:
        timeline = self._timeline
        for head in heads:
            operation = self._routes.first_open(head)
            self._head_of[operation] = head
            # What follows a pinned leader within a maximum wait cannot afford to queue.
            moment = max(earliest, timeline.ready(operation)) if operation == head else -1
            heapq.heappush(self._arrivals, (moment, operation))

    def _recall(self, operations: list[int]) -> None:
        self._announce([self._head_of[operation] for operation in operations])

    def _arrive(self, now: int, operation: int) -> None:
        shop, timeline = self._shop, self._timeline
        if not self._can_start(operation, max(now, 0)):
            return
        if now < 0 or (shop.instance.fifo and timeline.leaders(operation)):
            self._place(self._head_of[operation])
            return
        machines = {shop.machine[option]: option for option in shop.options_of(operation)}
        if shop.has_batches:
            for machine in machines:
                if shop.batch_capacity[machine] != NONE:
                    waiting = self._for_batches[machine, shop.batch_family[operation]]
                    heapq.heappush(waiting, (self._queues.rank[operation], operation))
                    if self._can_join(operation, machine):
                        self._place(self._head_of[operation])
                        return
        if shop.has_holds:
            self._now = max(self._now, now)
            if timeline.leaders(operation) and all(self._free_from(each) == NEVER for each in machines):
                self._place(self._head_of[operation])  # Only by a swap, or on a machine that is held for it.
                return
            self._queued.add(operation)
        for machine, option in machines.items():
            self._queues.add(machine, option)
            if not self._is_awake[machine]:
                self._wake(machine, now)

    def _can_start(self, operation: int, now: int) -> bool:
        """Whether the operation can start now. If not, it leaves the queues until what it lacks is there."""
        if self._lists.holds_back(operation):
            self._queues.is_away[operation] = True
            return False
        head = self._head_of[operation]
        stocked = NEVER if self._routes.must_wait_its_turn(head) else self._routes.stocked_from(head, now)
        self._queues.is_away[operation] = stocked > now
        if stocked > now:
            self._lists.note_refusal(operation)
        elif self._shop.tools:
            stocked = max(now, self._tools_free(operation))
            self._queues.is_away[operation] = stocked > now
        if now < stocked < NEVER:
            heapq.heappush(self._arrivals, (stocked, operation))
        return stocked <= now

    def _tools_free(self, operation: int) -> int:
        succession = self._timeline.succession
        return min(map(succession.tools_free, self._shop.options_of(operation))) if succession else 0

    def _free_from(self, machine: int) -> int:
        """When the machine is free. NEVER while it is held for work that is not placed yet."""
        timeline = self._timeline
        if not self._shop.has_holds or timeline.succession is None:
            return timeline.free[machine]
        return max(timeline.free[machine], timeline.succession.holds.release(machine, timeline.last[machine]))

    def _serve(self, now: int, machine: int) -> None:
        self._now, free = now, self._free_from(machine)
        if free == NEVER:  # It sleeps until that work is placed.
            self._is_awake[machine] = False
            self._take_over(machine)
            return
        is_busy = free > now
        operation = NONE if is_busy else self._queues.pick(machine, now, self._timeline)
        if operation != NONE and self._can_start(operation, now):
            self._place(self._head_of[operation])
            if self._shop.has_batches and self._timeline.option[operation] != NONE:
                self._fill_batch(operation)
        if operation != NONE or is_busy:
            self._wake(machine, now)
        else:
            self._is_awake[machine] = False

    def _take_over(self, machine: int) -> None:
        """Place a queued follower on the machine that is held for it, since it need not wait for that."""
        shop, timeline = self._shop, self._timeline
        assert timeline.succession is not None
        for follower in timeline.succession.holds.still_awaited(machine, timeline.last[machine]):
            is_queued = follower in self._queued and not self._queues.is_away[follower]
            can_stay = any(shop.machine[option] == machine for option in shop.options_of(follower))
            if is_queued and can_stay and self._can_start(follower, self._now):
                self._place(self._head_of[follower])

    def _ask_in_spite_of_holds(self) -> None:
        """When all else stands still, try the work that awaits held machines: it may swap or pass a pin."""
        queued, self._queued = self._queued, set()
        for operation in sorted(queued, key=self._queues.rank.__getitem__):
            if not self._queues.is_away[operation] and self._can_start(operation, self._now):
                self._place(self._head_of[operation])

    def _wake(self, machine: int, now: int) -> None:
        clock, free = self._shop.clock[machine], self._free_from(machine)
        moment = clock.start_of(
            clock.worked_by(max(now, self._timeline.free[machine] if free == NEVER else free))
        )
        heapq.heappush(self._free_machines, (moment, machine))
        self._is_awake[machine] = True

    def _place(self, head: int) -> None:
        """Place the block. If something is in its way, it leaves the queues until that has changed."""
        self._queues.is_away[self._routes.first_open(head)] = True
        self._go_on_after(self.obstacles.place([head]))

    def _go_on_after(self, placed: list[int]) -> None:
        for head in placed:
            self._queues.is_away[self._routes.first_open(head)] = True
            self._announce(self._routes.arrivals_after(head))
            self._recall(self._lists.next_after(self._routes.first_open(head)))
        if not self._shop.has_obstacles:
            return
        self._announce(self.obstacles.woken(), self._now)
        for machine in self.obstacles.changed_machines():
            if not self._is_awake[machine]:
                self._wake(machine, self._now)

    def _fill_batch(self, first: int) -> None:
        shop = self._shop
        machine = shop.machine[self._timeline.option[first]]
        waiting = self._for_batches.get((machine, shop.batch_family[first]), [])
        passed_over: list[tuple[int, int]] = []
        while waiting and len(passed_over) < MOST_TRIED_FOR_A_BATCH:
            rank, operation = heapq.heappop(waiting)
            if self._queues.is_away[operation]:
                continue
            if self._can_join(operation, machine):
                self._place(self._head_of[operation])
            else:
                passed_over.append((rank, operation))
        for each in passed_over:
            heapq.heappush(waiting, each)

    def _can_join(self, operation: int, machine: int) -> bool:
        shop, timeline = self._shop, self._timeline
        options = (option for option in shop.options_of(operation) if shop.machine[option] == machine)
        return any(timeline.slot_in_last_batch(option, timeline.ready(operation)) for option in options)
