"""The ways of picking a machine's next operation."""

import heapq
import math

import numpy as np

from core.model.arrays import Floats, Ints
from core.solvers.instance import NEVER, NONE, Instance, owners
from core.solvers.placing.shop import Shop
from core.solvers.placing.timeline import Timeline

Waiting = list[tuple[int, int]]  # A heap of (rank, operation).


def shortest_durations(instance: Instance) -> Ints:
    return np.minimum.reduceat(instance.options.duration, instance.operations.first_option[:-1])


def remaining_work(instance: Instance) -> Floats:
    """For each operation, the least time from its start to the end of all that follow it."""
    operations = instance.operations
    step_time = (shortest_durations(instance) + operations.wait_after).tolist()
    follower = owners(operations.first_leader)
    work = list(step_time)
    for leader, each in zip(operations.leaders[::-1].tolist(), follower[::-1].tolist(), strict=True):
        work[leader] = max(work[leader], step_time[leader] + work[each])
    return np.array(work, dtype=float)


def latest_starts(shop: Shop) -> Ints:
    """For each operation, when it must start in an empty shop for its order to be on time."""
    instance = shop.instance
    due = np.minimum(instance.jobs.due, instance.jobs.deadline)
    due = np.minimum(due, instance.horizon).tolist()
    latest = [0] * instance.operation_count
    for operation in reversed(range(instance.operation_count)):
        ends = (latest[each] - shop.wait_after[operation] for each in shop.followers[operation])
        end = min(ends, default=due[shop.job[operation]])
        option = min(shop.options_of(operation), key=shop.duration.__getitem__)
        clock = shop.clock[shop.machine[option]]
        worked = clock.worked_by(max(0, end)) - shop.duration[option]
        latest[operation] = clock.start_of(worked) if worked >= 0 else min(end, 0) + worked
    return np.array(latest)


class Queues:
    """Each machine's waiting operations. The one with the lowest rank goes first."""

    def __init__(self, shop: Shop, rank: list[int]) -> None:
        self._shop, self.rank = shop, rank
        self.is_away = [False] * len(rank)  # Placed, or waiting for material.
        self._waiting: list[Waiting] = [[] for _ in range(shop.instance.machine_count)]

    def add(self, machine: int, option: int) -> None:
        operation = self._shop.operation[option]
        heapq.heappush(self._waiting[machine], (self.rank[operation], operation))

    def pick(self, machine: int, now: int, timeline: Timeline) -> int:
        """The machine's next operation, or NONE."""
        return self._front(self._waiting[machine])

    def _front(self, waiting: Waiting) -> int:
        while waiting and self.is_away[waiting[0][1]]:
            heapq.heappop(waiting)
        return waiting[0][1] if waiting else NONE


class ChangeoverAwareQueues(Queues):
    """Apparent tardiness cost with setups, judged over the first-ranked operation of each family.

    An operation's weight per hour of work counts for less with more slack and with a longer changeover.
    """

    SLACK_SCALE = 20.0  # In mean durations.
    CHANGEOVER_SCALE = 0.25  # In mean changeovers.
    MOST_FAMILIES_COMPARED = 200

    def __init__(self, shop: Shop, rank: list[int], is_urgent: list[bool]) -> None:
        super().__init__(shop, rank)
        instance = shop.instance
        durations = shortest_durations(instance)
        due = instance.jobs.due[instance.operations.job]
        self._is_urgent = is_urgent
        self._by_family: list[dict[tuple[int, int], Waiting]] = [{} for _ in range(instance.machine_count)]
        self._option: list[dict[int, int]] = [{} for _ in range(instance.machine_count)]
        self._worth = np.log((instance.jobs.weight[instance.operations.job] + 1e-9) / durations).tolist()
        last_due = due[due != NEVER].max(initial=0)
        self._latest_start = (np.minimum(due, last_due) - remaining_work(instance)).tolist()
        self._slack_scale = self.SLACK_SCALE * float(durations.mean())
        means = instance.machines.changeover.mean(axis=(1, 2))[instance.machines.table]
        machine, count = instance.options.machine, instance.machine_count
        means += np.bincount(machine, instance.options.setup, count) / np.maximum(
            np.bincount(machine, None, count), 1
        )
        self._changeover_scale = (self.CHANGEOVER_SCALE * np.maximum(means, 1e-9)).tolist()

    def add(self, machine: int, option: int) -> None:
        shop = self._shop
        operation = shop.operation[option]
        kind = shop.family[operation], shop.repeat[operation] if shop.setup[option] else NONE
        self._option[machine][operation] = option
        heapq.heappush(self._by_family[machine].setdefault(kind, []), (self.rank[operation], operation))

    def pick(self, machine: int, now: int, timeline: Timeline) -> int:
        families = self._by_family[machine]
        best, best_score = NONE, -math.inf
        for family in list(families)[: self.MOST_FAMILIES_COMPARED]:
            operation = self._front(families[family])
            if operation == NONE:
                del families[family]
            elif (score := self._score(machine, operation, now, timeline, best_score)) > best_score:
                best, best_score = operation, score
        return self.pick(machine, now, timeline) if best == NONE and families else best

    def _score(self, machine: int, operation: int, now: int, timeline: Timeline, to_beat: float) -> float:
        if self._is_urgent[operation]:
            return 1e15 - self.rank[operation]
        score = self._worth[operation] - max(0, self._latest_start[operation] - now) / self._slack_scale
        if score <= to_beat:
            return score
        changeover = timeline.next_changeover((self._option[machine][operation],))[0]
        return score - changeover / self._changeover_scale[machine]
