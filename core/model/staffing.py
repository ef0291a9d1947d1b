"""Who is on duty when, and the working time that this leaves to work that needs them."""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from datetime import datetime
from functools import lru_cache
from itertools import pairwise

from msgspec.structs import replace

from core.model.amounts import PARTS, in_parts
from core.model.calendar import Stretch, joined, pattern_of, without, working_stretches
from core.model.shop import Calendar, Machine, Operation, Resource, ShopProblem, Staffing
from core.model.time import WEEK

Needs = dict[str, int]  # By resource, in parts of a unit.
Crew = tuple[tuple[str, int], ...]  # The needs for staffed resources, as a key.
Duty = list[tuple[int, int]]  # From each moment on, the parts of units that there are. Begins at 0.

_NO_NEEDS: tuple[Needs, Needs] = ({}, {})  # Shared, so callers must not change what they get.


def needs_in_parts(*needs: Mapping[str, float]) -> Needs:
    total: Needs = {}
    for each in needs:
        for resource, units in each.items():
            if parts := in_parts(units):
                total[resource] = total.get(resource, 0) + parts
    return total


def needs_on(operation: Operation, machine: Machine, chosen: str | None) -> tuple[Needs, Needs]:
    """What the operation needs on that machine, and the machine's own needs, which a batch shares."""
    if not (operation.needs or machine.needs or chosen):
        return _NO_NEEDS
    choice = {chosen: 1} if chosen else {}
    machines_own = needs_in_parts(machine.needs, choice if operation.one_of is None else {})
    return needs_in_parts(operation.needs, machine.needs, choice), machines_own


def crew_of(problem: ShopProblem, needs: Needs) -> Crew:
    known = problem.resource_by_id
    return tuple(sorted(each for each in needs.items() if each[0] in known and known[each[0]].staffing))


def has_shifts(problem: ShopProblem) -> bool:
    staffed = (staffing.calendar for resource in problem.resources for staffing in resource.staffing)
    return any(machine.calendar for machine in problem.machines) or any(staffed)


def on_duty(problem: ShopProblem, resource: Resource, until: int) -> Duty:
    """How much of the resource is available over time, up to `until`."""
    if not resource.staffing:
        # Only the work that remains after progress has such an absence: settled work still has the tool.
        back_at = max((absence.end for absence in resource.absences), default=0) if resource.mounted else 0
        return [(0, 0), (back_at, PARTS)] if back_at > 0 else [(0, resource.capacity * PARTS)]
    changes = Counter({0: 0})
    for stretches, capacity in _shifts_and_overtime(problem, resource, until):
        for begin, end in stretches:
            changes[begin] += capacity * PARTS
            changes[end] -= capacity * PARTS
    everyone = sum(staffing.capacity for staffing in resource.staffing)
    for absence in resource.absences:
        parts = in_parts(everyone if absence.units is None else absence.units)
        changes[max(absence.begin, 0)] -= parts
        changes[max(absence.end, 0)] += parts
    duty: Duty = []
    present = 0
    for moment in sorted(moment for moment in changes if moment < max(until, 1)):
        present += changes[moment]
        if not duty or duty[-1][1] != max(present, 0):
            duty.append((moment, max(present, 0)))
    return duty


def _shifts_and_overtime(
    problem: ShopProblem, resource: Resource, until: int
) -> Iterator[tuple[list[Stretch], int]]:
    """Stretches with the people that each adds. A calendar is expanded once, however many entries name it."""
    on_calendar: dict[str | None, list[Staffing]] = defaultdict(list)
    for staffing in resource.staffing:
        on_calendar[staffing.calendar].append(staffing)
    for calendar, entries in on_calendar.items():
        shifts = working_stretches(problem, Machine("", calendar=calendar), until)
        yield shifts, sum(staffing.capacity for staffing in entries)
        for staffing in entries:
            for begin, end in joined(staffing.overtime, until):
                touched = shifts[max(0, bisect_left(shifts, (begin,)) - 1) : bisect_left(shifts, (end,))]
                yield without([(begin, end)], touched), staffing.capacity


@lru_cache(maxsize=32)  # Every machine that needs these people asks.
def _too_few_on_duty(
    start: datetime | None, calendars: tuple[Calendar, ...], resource: Resource, parts: int, until: int
) -> list[Stretch]:
    hours = ShopProblem(time_unit="s", machines=(), jobs=(), objective=(), start=start, calendars=calendars)
    duty = [*on_duty(hours, resource, until), (until, 0)]
    return joined(((begin, end) for (begin, present), (end, _) in pairwise(duty) if present < parts), until)


def staffed_stretches(problem: ShopProblem, machine: Machine, crew: Crew, until: int) -> list[Stretch]:
    """The machine's working time, less the time when fewer are on duty than the crew has."""
    stretches = working_stretches(problem, machine, until)
    for name, parts in crew:
        gaps = _too_few_on_duty(problem.start, problem.calendars, problem.resource_by_id[name], parts, until)
        stretches = without(stretches, gaps)
    return stretches


class OrdinaryWeeks:
    """Working time in a week with no holidays, absences, overtime or downtime."""

    def __init__(self, problem: ShopProblem) -> None:
        self._problem = replace(
            problem,
            calendars=tuple(replace(calendar, closed=()) for calendar in problem.calendars),
            resources=tuple(
                replace(each, absences=(), staffing=tuple(replace(s, overtime=()) for s in each.staffing))
                for each in problem.resources
            ),
        )
        self._known: dict[tuple[str | None, Crew], tuple[int, int | None]] = {}

    def pattern(self, machine: Machine, crew: Crew = ()) -> tuple[int, int | None]:
        """Working seconds, and the longest stretch (None if work never stops)."""
        key = machine.calendar, crew
        if key not in self._known:
            plain = Machine("", calendar=machine.calendar)
            self._known[key] = pattern_of(staffed_stretches(self._problem, plain, crew, 4 * WEEK))
        return self._known[key]
