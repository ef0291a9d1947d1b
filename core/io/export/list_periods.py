"""The days and shifts that work lists can be made for."""

from datetime import date, datetime, time, timedelta

from core.io.time_words import TimeWords
from core.language import date_text, tr
from core.model import ShopProblem, ShopSchedule
from core.model.calendar import shift_length
from core.model.shop import WEEKDAYS
from core.model.time import DAY, from_datetime, to_datetime

Period = tuple[int, int]
MOST_DAYS = 60


def list_days(problem: ShopProblem, plan: ShopSchedule) -> list[date]:
    """From now until the plan ends, without days on which everything is closed. None without a start date."""
    if problem.start is None:
        return []
    now = problem.progress.now if problem.progress else 0
    begin = max(now, min((placed.setup_start for placed in plan if placed.end > now), default=now))
    first = to_datetime(begin, problem.start).date()
    end = max([now + 1, *(placed.end for placed in plan)])
    never_closes = any(machine.calendar is None and not machine.unlimited for machine in problem.machines)
    overtime = [period for machine in problem.machines for period in machine.overtime]

    def is_open(day: date) -> bool:
        since, until = day_period(problem, day)
        spells = [*overtime, *shift_periods(problem, day), *shift_periods(problem, day - timedelta(1))]
        return since < end and (never_closes or any(a < until and b > max(since, now) for a, b in spells))

    return [day for day in (first + timedelta(n) for n in range(MOST_DAYS)) if is_open(day)]


def day_period(problem: ShopProblem, day: date) -> Period:
    assert problem.start is not None
    midnight = from_datetime(datetime.combine(day, time()), problem.start)
    return midnight, midnight + DAY


def shift_periods(problem: ShopProblem, day: date) -> list[Period]:
    """The shop's shifts that begin on that day. A night shift reaches into the next."""
    used = {machine.calendar for machine in problem.machines if not machine.unlimited}
    used |= {staffing.calendar for resource in problem.resources for staffing in resource.staffing}
    midnight = day_period(problem, day)[0]
    return sorted({
        (midnight + shift.begin, midnight + shift.begin + shift_length(shift))
        for calendar in problem.calendars
        if calendar.id in used and day not in calendar.closed
        for shift in calendar.shifts
        if WEEKDAYS[day.weekday()] in shift.days
    })  # fmt: skip


def range_text(start: str, end: str) -> str:
    # Translators: Two times of day, or two moments: "06:00 to 14:00".
    return tr("{start} to {end}", start=start, end=end)


def hours_text(problem: ShopProblem, period: Period) -> str:
    assert problem.start is not None
    return range_text(*(f"{to_datetime(edge, problem.start):%H:%M}" for edge in period))


def period_text(problem: ShopProblem, period: Period) -> str:
    if problem.start is None or period[1] - period[0] > DAY:
        return range_text(*map(TimeWords(problem.time_unit, problem.start).clock_text, period))
    day = to_datetime(period[0], problem.start).date()
    hours = "" if period == day_period(problem, day) else f", {hours_text(problem, period)}"
    return date_text(day, "Mon 1 Mar 2027") + hours
