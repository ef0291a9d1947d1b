"""When each machine may work overtime, by the planner's terms."""

from collections.abc import Iterator
from itertools import pairwise

from msgspec.structs import replace

from core.advice.remedies import HOUR, OVERTIME_STEP, Overtime
from core.evaluate.layout import Layout
from core.model import Machine, ShopProblem
from core.model.calendar import Stretch, joined, without
from core.model.limits import MAX_CALENDAR_SECONDS
from core.model.remedy_terms import RemedyTerms
from core.model.staffing import crew_of, staffed_stretches
from core.model.time import DAY, WEEK, to_datetime
from core.replan.events import needed_on

LONGEST_BREAK = 2 * HOUR  # Nobody is asked to work through lunch.
SATURDAY = 5


def possible_overtime(layout: Layout, terms: RemedyTerms, until: int) -> list[Overtime]:
    """Each is as long as is allowed, and begins before `until`."""
    problem, found = layout.problem, []
    horizon = min(until + 4 * WEEK, MAX_CALENDAR_SECONDS)
    for machine in problem.machines:
        if machine.unlimited or machine.id in terms.no_overtime:
            continue
        staffed = (each for each in problem.resources if any(crew.calendar for crew in each.staffing))
        needed = needed_on(problem, [machine.id]) if problem.resources else set()
        people = tuple(each.id for each in staffed if each.id in needed)
        taken = joined([(0, layout.settled.now), *machine.downtime, *machine.overtime], horizon)
        periods = list(_periods(problem, _usual_hours(layout, machine, horizon), terms))
        for begin, end in without(periods, taken):
            if begin < until and end - begin >= OVERTIME_STEP:
                found.append(Overtime(machine.id, begin, end, people))
    return found


def _usual_hours(layout: Layout, machine: Machine, until: int) -> list[Stretch]:
    """Its shifts. If it has none, those of the people that its work needs."""
    problem = layout.problem
    resources = (
        replace(each, absences=(), staffing=tuple(replace(crew, overtime=()) for crew in each.staffing))
        for each in problem.resources
    )
    usual, plain = replace(problem, resources=tuple(resources)), replace(machine, downtime=(), overtime=())
    crews = {crew_of(problem, visit.needs) for visit in layout.by_machine[machine.id]}
    crews = (crews if machine.calendar else crews - {()}) or {()}
    return joined((each for crew in crews for each in staffed_stretches(usual, plain, crew, until)), until)


def _periods(problem: ShopProblem, hours: list[Stretch], terms: RemedyTerms) -> Iterator[Stretch]:
    """A shift on a day off begins at the time of day at which work begins again."""
    for (_, stop), (again, _) in pairwise([(0, 0), *hours]):
        if problem.start is None or again - stop <= LONGEST_BREAK:
            continue
        shifts = []
        for begin in reversed(range(again - DAY, stop - 1, -DAY)):
            is_saturday = to_datetime(begin, problem.start).weekday() == SATURDAY
            if length := min(
                DAY, _seconds(terms.hours_on_saturday if is_saturday else terms.hours_on_sunday)
            ):
                shifts.append((begin, begin + length))
        staying = min(stop + _seconds(terms.hours_after_shift), shifts[0][0] if shifts else again)
        if 0 < stop < staying:
            yield stop, staying
        yield from shifts


def _seconds(hours: float) -> int:
    return max(0, round(hours * 60)) * 60
