"""A plan as tasks that wait for each other, with its order kept on each machine and for people and tools."""

from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import pairwise
from operator import itemgetter
from typing import NamedTuple

from core.evaluate.layout import Layout
from core.evaluate.rates import tail_seconds
from core.evaluate.staffing import Hold, holds_by_resource
from core.evaluate.visit import Visit
from core.evaluate.working_time import WorkingTime
from core.missing.feeders import supplies_of
from core.model import Resource
from core.model.staffing import on_duty

MOST_SHARES = 64  # Of one resource.


@dataclass(eq=False, slots=True)
class Task:
    """A changeover, an operation or a batch. It takes `seconds` of its working time."""

    machine: str
    working: WorkingTime
    crew: frozenset[str]
    seconds: int
    may_pause: bool
    start: int
    end: int
    is_fixed: bool
    links: "list[Link]" = field(default_factory=list)
    orders: list[str] = field(default_factory=list)  # Those that are not complete before it ends.


class Link(NamedTuple):
    """`wait` after a task has worked `after_work`, its `follower` has worked `head_start` at most."""

    follower: Task
    after_work: int
    wait: int = 0
    head_start: int = 0


class Network:
    """Releases, receipts and the like need no link, since no task is ever moved to an earlier time."""

    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self.work: dict[Visit, Task] = {}
        self.changeovers: dict[Visit, Task] = {}
        for visit in layout.visits:
            if visit.leads_batch:
                self._add(visit)
        for machine in layout.problem.machines:
            if not machine.unlimited:
                self._link_queue([visit for visit in layout.by_machine[machine.id] if visit.leads_batch])
        for visit in layout.visits:
            self._link_route(visit)
        for name, holds in holds_by_resource(layout.floor, layout.visits).items():
            self._link_users(layout.problem.resource_by_id[name], holds)
        for material in layout.problem.materials:
            self._link_makers(material.id)
        self.tasks = list(dict.fromkeys([*self.changeovers.values(), *self.work.values()]))

    def _add(self, visit: Visit) -> None:
        placed, machine, members = visit.placed, visit.machine, visit.batch or [visit]
        is_fixed = any(
            each.is_settled or (each.step.pin and each.step.pin.start is not None) for each in members
        )
        may_pause = all(each.operation.pausable for each in members)
        times = placed.start, placed.end
        work = Task(
            machine.id, visit.working, frozenset(visit.needs), visit.seconds, may_pause, *times, is_fixed
        )
        self.work.update(dict.fromkeys(members, work))
        if visit.changeover and not visit.is_settled:
            working, crew = self._layout.floor.changeover_time(machine), frozenset(machine.changeover_needs)
            times = placed.setup_start, placed.changeover_end
            changeover = Task(
                machine.id, working, crew, visit.changeover, machine.changeover_pausable, *times, False
            )
            self.changeovers.update(dict.fromkeys(members, changeover))
            _link_end(changeover, work)

    def _first_task(self, visit: Visit) -> Task:
        return self.changeovers.get(visit) or self.work[visit]

    def _link_queue(self, visits: list[Visit]) -> None:
        for earlier, later in pairwise(visits):
            first = self._first_task(later)
            _link_end(self.work[earlier], first)
            for holder in earlier.batch or [earlier]:
                for task in (self.work[each] for each in holder.held_for):
                    is_until_end = holder.operation.holds_machine == "until_end"
                    if task is not self.work[later]:
                        task.links.append(Link(first, task.seconds if is_until_end else 0))
            if later in self.changeovers and _can_change_over_early(
                later, self._layout.problem.mounted_tools
            ):
                first.start = max(self._layout.settled.now, self._layout.held_until(earlier))
                first.end = first.working.end_of(first.start, first.seconds) or first.end

    def _link_route(self, visit: Visit) -> None:
        work = self.work[visit]
        work.orders.append(visit.job.id)
        arrival = self._first_task(visit) if visit.machine.changeover_needs_job else work
        for leader in visit.leaders:
            before, wait = self.work[leader], leader.operation.wait_after
            handover = leader.working.between(leader.placed.start, leader.handover)
            before.links.append(Link(arrival, handover, wait))
            if leader.step.overlaps:
                tail = tail_seconds(leader.step, visit.step, visit.machine)
                before.links.append(Link(work, before.seconds, wait, max(0, work.seconds - tail)))
            if (most := leader.operation.max_wait_after) is not None:
                work.links.append(Link(before, 0, -most, before.seconds))
        if not visit.is_first:
            return
        for order in visit.job.after:
            for earlier in self._layout.by_job[order]:
                _link_end(self.work[earlier], arrival)

    def _link_users(self, resource: Resource, holds: list[Hold]) -> None:
        """Each share of the resource is handed on. Work takes those on duty that have been free longest."""
        duty = on_duty(self._layout.problem, resource, self._layout.until + 1)
        share = max(
            min((hold.parts for hold in holds), default=1), max(parts for _, parts in duty) // MOST_SHARES
        )
        last_holds: list[Hold] = []  # One for each share that has been used, the earliest end first.
        for hold in sorted(holds, key=lambda each: each.begin):
            on_duty_now = duty[bisect_right(duty, max(0, hold.begin), key=itemgetter(0)) - 1][1] // share
            wanted = max(1, hold.parts // share)
            first = len(last_holds) - on_duty_now  # Below 0, some shares have not been used yet.
            taken = slice(max(0, first), max(0, first + wanted))
            for earlier in last_holds[taken]:
                if earlier.end <= hold.begin:
                    self._hand_over(earlier, hold, resource.mounted)
            last_holds[taken] = [hold] * wanted
            last_holds.sort(key=lambda each: each.end)

    def _hand_over(self, earlier: Hold, later: Hold, is_mounted: bool) -> None:
        """People are held for one spell of work at a time, which may be any part of a task."""
        giver = self._first_task(earlier.visit) if earlier.is_changeover else self.work[earlier.visit]
        taker = self._first_task(later.visit) if later.is_changeover or is_mounted else self.work[later.visit]
        if giver.start < taker.start:  # Else two tasks that take turns would wait for each other.
            after_work = giver.working.between(giver.start, earlier.end)
            head_start = max(0, taker.working.between(taker.start, later.begin))
            giver.links.append(Link(taker, after_work, 0, head_start))

    def _link_makers(self, material: str) -> None:
        for maker, taker in supplies_of(self._layout, material):
            task = self.work[maker]
            task.links.append(Link(self.work[taker], task.seconds, maker.operation.wait_after))


def _can_change_over_early(visit: Visit, mounted_tools: Iterable[str]) -> bool:
    """A plan shows a changeover just before its work, but one that needs only the machine may come sooner."""
    machine = visit.machine
    is_plain = machine.changeover_pausable and not (machine.changeover_needs or machine.changeover_needs_job)
    has_tool = not visit.needs.keys().isdisjoint(mounted_tools)
    return is_plain and not has_tool


def _link_end(task: Task, follower: Task) -> None:
    if task is not follower and task.end <= follower.start:
        task.links.append(Link(follower, task.seconds))
