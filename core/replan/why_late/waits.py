"""Gives each moment of an operation's wait, and of its work, one reason."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from itertools import pairwise

from core.evaluate.layout import Layout
from core.evaluate.stock import taken_by
from core.evaluate.supplies import Supplies
from core.evaluate.visit import Visit
from core.model import Machine
from core.model.staffing import Needs, needs_in_parts
from core.replan.why_late.causes import Piece, Reason
from core.replan.why_late.succession import Succession

BREAKS = ("shift", "downtime", "off_duty", "outside")
QUEUES = ("machine", "own_work", "occupied", "changeover", "cleaning", "mounting", "setter")
SHORTAGES = ("resource", "tool", "setter", "material")
Obstacle = tuple[str, str | None]  # Its kind and its name.
MACHINE: Obstacle = ("machine", None)


def work_pieces(layout: Layout, visit: Visit, begin: int, end: int) -> Iterator[Piece]:
    own_end, longest = end, max(visit.batch or [visit], key=_own_seconds)
    if _own_seconds(longest) > _own_seconds(visit) > 0:
        own_end = visit.working.end_of(visit.placed.start, _own_seconds(visit)) or end
    for since, until in _spans(layout, visit, begin, end, [own_end]):
        if visit.machine.unlimited:
            at_work = Reason("outside", None, visit.machine.id)
        else:
            at_work = Reason("work") if since < own_end else Reason("batch", longest, visit.machine.id)
        yield _break(layout, visit, since) or at_work, until - since


def start_for_last_units(visit: Visit, leader: Visit) -> int:
    """The earliest start at which a visit that overlaps its leader does not run out of units."""
    if not leader.step.overlaps or visit.option is None:
        return 0
    working, arrival = visit.working, leader.placed.end + leader.operation.wait_after
    worked = working.worked_by(arrival) + leader.step.tail_seconds(visit.option) - visit.seconds
    return (working.end_of(0, worked) or 0) if worked > 0 else 0


class Wait:
    """The time for which an operation is ready but has not started."""

    def __init__(
        self, layout: Layout, supplies: Supplies, succession: Succession, visit: Visit, begin: int, end: int
    ) -> None:
        self._layout, self._supplies, self._visit, self._span = layout, supplies, visit, (begin, end)
        self._succession, self._other_line = succession, succession.other_line(visit, begin)
        there = [visit] if visit.machine.unlimited else layout.by_machine[visit.machine.id]
        meeting = (
            each for each in there if each.placed.setup_start <= end and layout.held_until(each) > begin
        )
        self._queue = sorted(
            (each for each in meeting if each.leads_batch), key=lambda v: v.placed.setup_start
        )
        self._begins = [each.placed.setup_start for each in self._queue]
        self._setters = needs_in_parts(visit.machine.changeover_needs)
        self._shortages = list(_shortages(supplies, visit))
        self._last_mate = max(visit.batch or [visit], key=lambda mate: mate.ready)
        self._last_units = max((start_for_last_units(visit, leader) for leader in visit.leaders), default=0)

    def pieces(self) -> Iterator[Piece]:
        """The wait's reasons with their seconds, from the last to the first.

        Idle time is blamed on a break or a shortage that follows it, if the operation would have run into
        that.
        """
        visit, (begin, end) = self._visit, self._span
        may_pause = visit.operation.pausable and (visit.machine.changeover_pausable or not visit.changeover)
        ahead, ends = None, dict[Obstacle, int]()
        for since, until in reversed(
            _spans(self._layout, visit, begin, end, self._moments()) if begin < end else []
        ):
            obstacle = self._obstacle(since, until, ends)
            reason = obstacle or self._purpose(since) or ahead or self._unexplained(since)
            reason = self._rule_behind(reason, since) or reason
            is_ahead = reason.cause in SHORTAGES or (reason.cause in BREAKS and not may_pause)
            if is_ahead or reason.cause not in BREAKS:
                ahead = reason if is_ahead else None
            yield reason, until - since

    def _moments(self) -> Iterator[int]:
        """The moments at which a reason may begin or end."""
        yield from (self._layout.settled.now, self._last_mate.ready, self._last_units)
        for placed in (each.placed for each in self._queue):
            yield from (placed.setup_start, placed.changeover_end, placed.start, placed.end)
        yield from (self._layout.held_until(m) for each in self._queue for m in each.batch or [each])
        yield from self._other_line[:1] if self._other_line else ()
        yield from (until for until, _ in self._shortages)
        for free in (self._supplies.resource(name) for name in self._needs() | self._setters):
            yield from free.moments[
                bisect_left(free.moments, self._span[0]) : bisect_left(free.moments, self._span[1])
            ]

    def _needs(self) -> Needs:
        return {
            name: parts
            for name, parts in self._visit.needs.items()
            if name in self._layout.problem.resource_by_id
        }

    def _obstacle(self, moment: int, until: int, ends: dict[Obstacle, int]) -> Reason | None:
        """The obstacle that lasts longest, since removing any other would not help.

        It must be called for the spans from last to first. `ends` remembers when each obstacle ends.
        """
        pause, found = _break(self._layout, self._visit, moment), self._obstacles(moment)
        for gone in ends.keys() - found.keys():
            if not (pause and gone == MACHINE):  # A machine's queue goes on after the break.
                del ends[gone]
        if not found:
            return None
        longest = found[max(found, key=lambda obstacle: ends.setdefault(obstacle, until))]
        holder = longest.awaited
        is_paused_too = longest.cause != "material" and not (holder and holder.working.works_at(moment))
        return pause if pause and is_paused_too else longest

    def _obstacles(self, moment: int) -> dict[Obstacle, Reason]:
        """All obstacles at that moment. Of several that end together, the first in this order is blamed."""
        found: dict[Obstacle, Reason] = {
            ("material", reason.name): reason for until, reason in self._shortages if moment < until
        }
        lacks_material = bool(found)
        if pause := _break(self._layout, self._visit, moment):
            found["break", None] = pause
        if (busy := self._on_machine(moment)) and not (lacks_material and self._only_fills_in(moment)):
            found[MACHINE] = busy
        for name, parts in self._needs().items():
            if (free := self._supplies.resource(name)).lacks(parts, moment):
                holder = free.awaited_at(moment)
                if name not in self._layout.problem.mounted_tools:
                    found["resource", name] = Reason("resource", holder, name)
                elif holder is not None and holder.machine is not self._visit.machine:
                    found["resource", name] = Reason("tool", holder, name)
        return found

    def _rule_behind(self, reason: Reason, moment: int) -> Reason | None:
        """The line rule or ban that forces the operation into this queue, if there is one."""
        visit, index = self._visit, bisect_right(self._begins, moment)
        if reason.cause not in (*QUEUES, "held") or moment >= visit.placed.setup_start:
            return None
        if self._other_line and self._other_line[0] <= moment:
            return Reason("same_line", reason.awaited, visit.machine.id)
        was_ready_first = reason.cause == "held" or not index or self._begins[index - 1] >= self._span[0]
        if was_ready_first and self._succession.is_banned(visit, moment):
            return Reason("forbidden", reason.awaited, visit.machine.id)
        return None

    def _only_fills_in(self, moment: int) -> bool:
        """Whether the machine's work would give way if this operation had its material."""
        other, job = self._queue[max(0, bisect_right(self._begins, moment) - 1)], self._visit.job
        is_fixed = other.is_settled or (other.step.pin is not None and other.step.pin.start is not None)
        is_due_sooner = other.job.due is not None and (job.due is None or other.job.due < job.due)
        return not (is_fixed or is_due_sooner or other.job.weight > job.weight)

    def _on_machine(self, moment: int) -> Reason | None:
        visit, index = self._visit, bisect_right(self._begins, moment)
        if index and moment < (other := self._queue[index - 1]).placed.end:
            if moment < other.placed.changeover_end:
                away = _off_duty(self._layout, visit.machine, self._setters, moment)
                return Reason("setter", None, away) if away else self._changeover_of(other)
            if other is visit or other in visit.batch:
                return None
            return Reason("own_work" if other.job is visit.job else "machine", other, visit.machine.id)
        last_run = (self._queue[index - 1].batch or [self._queue[index - 1]]) if index else []
        for other in last_run:
            if moment < self._layout.held_until(other) and visit not in other.held_for:
                return Reason("occupied", other, visit.machine.id)
        if index < len(self._queue) and self._queue[index].changeover:
            for name, parts in self._setters.items():
                if (free := self._supplies.resource(name)).lacks(parts, moment):
                    return Reason("setter", free.awaited_at(moment), name)
        return None

    def _changeover_of(self, visit: Visit) -> Reason:
        if visit.is_cleaned_before:
            return Reason("cleaning", None, visit.machine.id)
        if self._succession.mounts_again(visit):
            return Reason("mounting", None, visit.moved_tool)
        return Reason("changeover")

    def _purpose(self, moment: int) -> Reason | None:
        """Why the operation is held back on purpose, though nothing is in its way."""
        if moment < self._last_units:
            return Reason("overlap")
        if moment < self._last_mate.ready and self._last_mate is not self._visit:
            return Reason("batch", self._last_mate, self._visit.machine.id)
        return None

    def _unexplained(self, moment: int) -> Reason:
        visit, most = self._visit, self._visit.operation.max_wait_after
        if moment < self._layout.settled.now:  # What it waited for may have gone to the history.
            return Reason("past")
        followers = (each for each in self._layout.by_job[visit.job.id] if visit in each.leaders)
        is_timed = most is not None and any(
            each.placed.start >= visit.placed.end + most for each in followers
        )
        is_pinned = visit.step.pin is not None and visit.step.pin.start is not None
        return Reason("max_wait" if is_timed and not is_pinned else "held")


def _shortages(supplies: Supplies, visit: Visit) -> Iterator[tuple[int, Reason]]:
    """Until when the visit lacks each material. Stock that other work takes first does not count for it."""
    start = visit.placed.start
    for name, change in taken_by(visit.step):
        free, until = supplies.material(name), start
        for index in reversed(range(bisect_left(free.moments, start) if change else 0)):
            moment = free.moments[index]
            if free.lacks(-change, moment):
                yield until, Reason("material", free.awaited_at(moment), name)
                break
            until = moment


def _own_seconds(visit: Visit) -> int:
    return visit.option.seconds_for(visit.step.quantity) if visit.option else 0


def _spans(
    layout: Layout, visit: Visit, begin: int, end: int, moments: Iterable[int]
) -> list[tuple[int, int]]:
    """The period, cut at the `moments` and wherever the machine or one of its people starts or stops."""
    crews = [{}, *({name: parts} for name, parts in visit.needs.items())]
    spells = (
        spell for crew in crews for spell in layout.floor.working_time(visit.machine, crew).spells(begin, end)
    )
    edges = (moment for period in (*spells, *visit.machine.downtime) for moment in period)
    return list(pairwise(sorted({at for at in (begin, end, *moments, *edges) if begin <= at <= end})))


def _break(layout: Layout, visit: Visit, moment: int) -> Reason | None:
    machine = visit.machine
    if layout.working_time[machine.id].works_at(moment):
        away = _off_duty(layout, machine, visit.needs, moment)
        return Reason("off_duty", None, away) if away else None
    if machine.unlimited:
        return Reason("outside", None, machine.id)
    is_down = any(begin <= moment < end for begin, end in machine.downtime)
    return Reason("downtime", None, machine.id) if is_down else Reason("shift")


def _off_duty(layout: Layout, machine: Machine, needs: Needs, moment: int) -> str | None:
    """A needed resource that is off duty at that moment, at which the machine itself works."""
    hours = ((name, layout.floor.working_time(machine, {name: parts})) for name, parts in needs.items())
    return next((name for name, working in hours if not working.works_at(moment)), None)
