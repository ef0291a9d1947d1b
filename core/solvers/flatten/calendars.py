"""How far to plan, and the distinct working times up to there, in seconds."""

import math

import numpy as np

from core.model import Machine, ShopProblem
from core.model.arrays import Ints
from core.model.limits import MAX_CALENDAR_SECONDS, MAX_SECONDS
from core.model.staffing import Crew, crew_of, has_shifts, needs_in_parts, staffed_stretches
from core.model.time import DAY, WEEK
from core.model.time_tags import last_event
from core.solvers.flatten.columns import floats, ints
from core.solvers.flatten.ways import Ways
from core.solvers.instance import NEVER, NONE, Operations, Options

# Beyond this, a horizon that covers every conceivable plan costs more than a proof is likely to repay.
MOST_OPERATIONS_WITH_SAFE_CALENDARS = 300


def setters_of(problem: ShopProblem, machine: Machine) -> Crew:
    return crew_of(problem, needs_in_parts(machine.changeover_needs))


def horizon_of(
    problem: ShopProblem, ways: Ways, operations: Operations, options: Options, changeover: int
) -> tuple[int, bool]:
    """The horizon in seconds, and whether some best plan is sure to end by then.

    It allows for doing all work one after the other. After the last event, a gap with no work (a whole week,
    with shifts) can be cut out of any plan.
    """
    weeks = ways.weeks

    def dilation(machine: Machine, crew: Crew) -> float:
        """Time of day per working time. With no ordinary week it is 1: work ends by the last event."""
        return WEEK / (weeks.pattern(machine, crew)[0] or WEEK)

    of_changeovers = floats(dilation(machine, setters_of(problem, machine)) for machine in problem.machines)
    elapsed = (
        options.duration * floats(dilation(way.machine, way.crew) for way in ways.distinct)[ways.of_option]
    )
    cleaning = ints(machine.cleaning.time if machine.cleaning else 0 for machine in problem.machines)
    before = np.maximum(changeover + options.setup, cleaning[options.machine])
    elapsed += before * of_changeovers[options.machine]
    one_by_one = np.maximum.reduceat(elapsed, operations.first_option[:-1]).sum()
    horizon = last_event(problem) + math.ceil(one_by_one + operations.wait_after.sum(dtype=float))
    if not has_shifts(problem):
        return min(horizon, 4 * MAX_SECONDS), horizon <= 4 * MAX_SECONDS
    count = len(operations.job)
    if count <= MOST_OPERATIONS_WITH_SAFE_CALENDARS:
        has_setters = any(machine.changeover_needs for machine in problem.machines)
        horizon += (4 if has_setters else 2) * WEEK * (count + 1)
        return min(horizon, MAX_CALENDAR_SECONDS), horizon <= MAX_CALENDAR_SECONDS
    unbroken = int((~operations.pausable).sum())
    return min(horizon + 8 * WEEK + DAY * unbroken, MAX_CALENDAR_SECONDS), False


class Calendars:
    """Numbers the distinct working times.

    A last stretch that the horizon cuts ends at NEVER, since that end must not affect the tick.
    """

    def __init__(self, problem: ShopProblem, horizon: int) -> None:
        self._problem, self._horizon = problem, horizon
        self._by_machine: dict[tuple[str, Crew], int] = {}
        self._by_source: dict[object, int] = {}
        self._by_content: dict[bytes, int] = {}
        self.stretches: list[Ints] = []

    def index(self, machine: Machine, crew: Crew = ()) -> int:
        if (machine.id, crew) not in self._by_machine:
            source = (machine.calendar, machine.downtime, machine.overtime, crew)
            if source not in self._by_source:
                self._by_source[source] = self._added(machine, crew)
            self._by_machine[machine.id, crew] = self._by_source[source]
        return self._by_machine[machine.id, crew]

    def _added(self, machine: Machine, crew: Crew) -> int:
        stretches = staffed_stretches(self._problem, machine, crew, self._horizon)
        if stretches == [(0, self._horizon)]:
            return NONE
        rows = ints(stretches).reshape(-1, 2)
        index = self._by_content.setdefault(rows.tobytes(), len(self.stretches))
        if index == len(self.stretches):
            self.stretches.append(np.where(rows == self._horizon, NEVER, rows))
        return index
