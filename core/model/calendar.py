"""A machine's working time, as a sorted list of unbroken stretches."""

from collections.abc import Iterable, Sequence
from datetime import datetime, time
from functools import lru_cache

from core.model.shop import WEEKDAYS, Calendar, Machine, Shift, ShopProblem
from core.model.time import DAY, WEEK, from_datetime

Stretch = tuple[int, int]


def working_stretches(problem: ShopProblem, machine: Machine, until: int) -> list[Stretch]:
    """Shifts and overtime, less downtime, between 0 and `until`. Stretches that touch are joined."""
    calendar = problem.calendar_by_id.get(machine.calendar or "")
    if calendar is None or problem.start is None:
        stretches: Sequence[Stretch] = [(0, until)]
    else:
        stretches = _shift_stretches(calendar, problem.start, until)
        if machine.overtime:
            stretches = joined([*stretches, *machine.overtime], until)
    return without(stretches, joined(machine.downtime, until))


def joined(stretches: Iterable[Stretch], until: int) -> list[Stretch]:
    merged: list[Stretch] = []
    for begin, end in sorted(stretches):
        begin, end = max(begin, 0), min(end, until)
        if begin >= end:
            continue
        if merged and begin <= merged[-1][1]:
            merged[-1] = (merged[-1][0], max(end, merged[-1][1]))
        else:
            merged.append((begin, end))
    return merged


def shift_length(shift: Shift) -> int:
    return (shift.end - shift.begin) % DAY or DAY


def weekly_pattern(calendar: Calendar) -> tuple[int, int | None]:
    """Working seconds in an ordinary week, and its longest stretch (None if work never stops)."""
    begins = [(WEEKDAYS.index(day) * DAY + s.begin, s) for s in calendar.shifts for day in s.days]
    weeks = joined(
        ((week * WEEK + at, week * WEEK + at + shift_length(s)) for week in range(3) for at, s in begins),
        4 * WEEK,
    )
    return pattern_of(weeks)


def pattern_of(weeks: list[Stretch]) -> tuple[int, int | None]:
    """As `weekly_pattern`, from the stretches of three or more identical weeks."""
    working = sum(max(0, min(end, 2 * WEEK) - max(begin, WEEK)) for begin, end in weeks)
    return working, None if working == WEEK else max((end - begin for begin, end in weeks), default=0)


@lru_cache(maxsize=32)
def _shift_stretches(calendar: Calendar, start: datetime, until: int) -> tuple[Stretch, ...]:
    midnight = from_datetime(datetime.combine(start.date(), time()), start)
    closed = {(day - start.date()).days for day in calendar.closed}
    shifts_on = [[(s.begin, shift_length(s)) for s in calendar.shifts if day in s.days] for day in WEEKDAYS]
    first_weekday = start.weekday()
    stretches = (
        (midnight + day * DAY + begin, midnight + day * DAY + begin + length)
        for day in range(-1, until // DAY + 2)  # Yesterday's night shift may still be running.
        if day not in closed
        for begin, length in shifts_on[(first_weekday + day) % 7]
    )
    return tuple(joined(stretches, until))


def without(stretches: Sequence[Stretch], gaps: list[Stretch]) -> list[Stretch]:
    if not gaps:
        return list(stretches)
    kept = []
    gap = 0
    for begin, end in stretches:
        while gap < len(gaps) and gaps[gap][0] < end:
            if gaps[gap][0] > begin:
                kept.append((begin, gaps[gap][0]))
            begin = max(begin, gaps[gap][1])
            if gaps[gap][1] > end:
                break
            gap += 1
        if begin < end:
            kept.append((begin, end))
    return kept
