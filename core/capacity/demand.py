"""The work that each machine is asked for in each week, against its working time."""

from bisect import bisect_right
from dataclasses import dataclass
from datetime import datetime, time
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from core.capacity.just_in_time import Clocks, Need, needs_of
from core.evaluate.layout import Layout
from core.evaluate.visit import Visit
from core.evaluate.working_time import WorkingTime
from core.model import ShopProblem
from core.model.arrays import Floats
from core.model.time import DAY, WEEK, from_datetime

MOST_WEEKS = 104
SHARING_PASSES = 3


class WeeklyDemand(NamedTuple):
    """The tables are by machine and week, and their times are seconds."""

    edges: list[int]  # Now, and then the Monday that ends each week.
    work: Floats
    changeover: Floats
    behind: Floats  # The part of all the demand that should have begun sooner than it can.
    operations: Floats
    capacity: Floats
    held: Floats  # The least time for which machines stay occupied after that work.


@dataclass
class _Piece:
    """The part of an operation that falls in one week."""

    need: Need
    week: int
    part: float
    machine: int
    work: float

    @property
    def changeover(self) -> float:
        visit = self.need.visit
        return self.part * visit.changeover if visit.leads_batch else 0

    @property
    def held(self) -> float:
        """Even if its followers never wait for a machine, a tank is full during its wait and their work."""
        visit = self.need.visit
        if not visit.held_for or not visit.leads_batch:
            return 0
        emptying = (
            max(each.seconds for each in visit.held_for)
            if visit.operation.holds_machine == "until_end"
            else 0
        )
        return self.part * (visit.operation.wait_after + emptying)

    @property
    def besides_work(self) -> float:
        return self.changeover + self.held


def weekly_demand(layout: Layout) -> WeeklyDemand:
    """The plan gives only the machines, batches and changeovers. The due dates give the times."""
    problem = layout.problem
    now = problem.progress.now if problem.progress else 0
    edges = _week_edges(problem, now)
    until = edges[-1] + 52 * WEEK  # Work that is due later still is no demand on these weeks.
    clocks = {machine.id: WorkingTime(problem, machine, until) for machine in problem.machines}
    rows = {machine.id: row for row, machine in enumerate(problem.machines)}
    pieces = [
        _Piece(need, week, part, rows[need.visit.placed.machine], part * _work(need.visit))
        for need in needs_of(layout, clocks, now, until)
        for week, part in _parts_by_week(need, clocks, edges)
    ]
    edges = edges[: max((piece.week for piece in pieces), default=0) + 2]
    capacity = np.array(
        [[clock.between(*week) for week in pairwise(edges)] for clock in clocks.values()], float
    )
    _share_overloads(pieces, capacity, problem, rows)
    work, changeover, held, behind, operations = np.zeros((5, *capacity.shape))
    for piece in pieces:
        cell = piece.machine, piece.week
        work[cell] += piece.work
        changeover[cell] += piece.changeover
        held[cell] += piece.held
        behind[cell] += piece.work + piece.besides_work if piece.need.is_behind else 0
        operations[cell] += 1
    return WeeklyDemand(edges, work, changeover, behind, operations, capacity, held)


def last_monday(start: datetime | None) -> int:
    """The moment at which the week of the plan's start begins. Without dates, that is the start."""
    if start is None:
        return 0
    return from_datetime(datetime.combine(start.date(), time()), start) - start.weekday() * DAY


def _week_edges(problem: ShopProblem, now: int) -> list[int]:
    this_monday = now - (now - last_monday(problem.start)) % WEEK
    return [now, *(this_monday + week * WEEK for week in range(1, MOST_WEEKS + 1))]


def _work(visit: Visit) -> int:
    """A batch takes its machine once."""
    return visit.seconds if visit.leads_batch else 0


def _parts_by_week(need: Need, clocks: Clocks, edges: list[int]) -> list[tuple[int, float]]:
    """Each week that it touches, with the share of the operation that falls in it."""
    visit = need.visit
    if visit.is_settled:
        return _settled_parts(visit, edges)
    clock, whole = clocks[visit.placed.machine], max(visit.seconds + visit.changeover, 1)
    weeks = range(bisect_right(edges, need.begin) - 1, min(bisect_right(edges, need.end), len(edges) - 1))
    spans = ((week, max(need.begin, edges[week]), min(need.end, edges[week + 1])) for week in weeks)
    return [(week, seconds / whole) for week, *span in spans if (seconds := clock.between(*span))]


def _settled_parts(visit: Visit, edges: list[int]) -> list[tuple[int, float]]:
    """Its real times count, on the clock of its people. Its changeover does while that is still to come."""
    placed, whole = visit.placed, max(visit.seconds + visit.changeover, 1)
    parts = []
    for week, (begin, end) in enumerate(pairwise(edges)):
        if begin < placed.end and placed.start < end:
            seconds = visit.working.between(max(placed.start, begin), min(placed.end, end))
            has_changeover = edges[0] <= placed.setup_start and begin <= placed.start
            parts.append((week, (seconds + visit.changeover * has_changeover) / whole))
    return parts


def _share_overloads(
    pieces: list[_Piece], capacity: Floats, problem: ShopProblem, rows: dict[str, int]
) -> None:
    """Move work from an overloaded machine to one that can do it and is less full in that week.

    The plan chose its machines for other weeks than these, so its choice alone would show false peaks.
    """
    load = np.zeros(capacity.shape)
    for piece in pieces:
        load[piece.machine, piece.week] += piece.work + piece.besides_work
    room = np.maximum(capacity, 1)
    choices = [(piece, options) for piece in pieces if (options := _choices(piece, problem, rows))]
    for piece, options in choices * SHARING_PASSES:
        week, besides = piece.week, piece.besides_work
        share = load[piece.machine, week] / room[piece.machine, week]
        if share <= 1:
            continue
        shares = {row: (load[row, week] + work + besides) / room[row, week] for row, work in options.items()}
        emptiest = min(shares, key=shares.__getitem__)
        if shares[emptiest] < share:
            load[piece.machine, week] -= piece.work + besides
            piece.machine, piece.work = emptiest, options[emptiest]
            load[emptiest, week] += piece.work + besides


def _choices(piece: _Piece, problem: ShopProblem, rows: dict[str, int]) -> dict[int, float]:
    """Its work on each machine that could do it instead. Work is never sent out, nor a batch broken up."""
    visit = piece.need.visit
    pin = visit.step.pin
    if visit.is_settled or visit.option is None or (pin and pin.machine) or len(visit.operation.options) < 2:
        return {}
    machines = (problem.machine_by_id[option.machine] for option in visit.operation.options)
    plain = {machine.id for machine in machines if not machine.unlimited and machine.batch_capacity is None}
    if visit.machine.id not in plain:
        return {}
    return {
        rows[option.machine]: piece.part * option.seconds_for(visit.step.quantity)
        for option in visit.operation.options
        if option.machine in plain and option.skips == visit.option.skips
    }
