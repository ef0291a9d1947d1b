"""The marks of the time axis. Dates are the shop's wall clock, with no time zone."""

import math
from collections.abc import Iterator
from datetime import date, datetime
from typing import NamedTuple

import numpy as np

from core.language import date_text
from core.language.formats import DateStyle
from core.model.arrays import Floats
from core.model.time import DAY, SECONDS_PER, WEEK, duration_text, from_datetime, to_datetime
from gui.charts.time_scale import UNFOLDED, TimeScale

HOUR = SECONDS_PER["h"]
MONTH = 30 * DAY  # Stands for a calendar month.
YEAR = 12 * MONTH
DAY_NUMBERS_PER_LABEL = 2.4
STEPS = (
    1, 5, 15, 30, 60, 300, 900, 1800, HOUR, 2 * HOUR, 3 * HOUR, 6 * HOUR, 12 * HOUR, DAY, WEEK,
    MONTH, 3 * MONTH, YEAR, 10 * YEAR, 100 * YEAR, 1000 * YEAR,
)  # fmt: skip
_PERIOD_STYLES: dict[int, tuple[DateStyle, ...]] = {
    DAY: ("Mon 1 Mar 2027", "Mon 1 Mar", "Mon 1"),
    MONTH: ("March 2027", "Mar 2027", "Mar"),
}


class Tick(NamedTuple):
    moment: float
    labels: tuple[str, ...]  # Longest first.
    names_period: bool = False  # A day or more, from the moment on.


def time_ticks(
    begin: float, end: float, most: float, unit: str, start: datetime | None, scale: TimeScale = UNFOLDED
) -> tuple[list[Tick], list[Tick]]:
    """The coarse marks (days, months or years; none without dates) and the fine. About `most` labels fit."""
    most = max(most, 1)
    if start is None:
        return [], _plain_ticks(begin, end, (end - begin) / most, unit)
    least = (scale.place(end) - scale.place(begin)) / most
    days = _days_shown(begin, end, scale)
    if least > 12 * HOUR or days > most:
        least = max(days / most, 1) * DAY
    is_tight = DAY < least <= DAY_NUMBERS_PER_LABEL * DAY  # Bare day numbers say more than weeks would.
    step = DAY if is_tight else next((step for step in STEPS if step >= least), STEPS[-1])
    if step > DAY:
        step = next((step for step in STEPS if step >= max(WEEK, (end - begin) / most)), STEPS[-1])
    fine = [
        Tick(moment, (str(at.day) if is_tight else _fine(at, step),), step in (DAY, MONTH, YEAR))
        for moment, at in _shown(begin, end, step, start, scale)
    ]
    if step >= YEAR:
        return [], fine
    over = DAY if step < DAY else MONTH if step < MONTH else YEAR
    return [Tick(moment, _coarse(at, over)) for moment, at in _shown(begin, end, over, start, scale)], fine


def _days_shown(begin: float, end: float, scale: TimeScale) -> float:
    """Less those that are folded away whole."""
    lengths = np.diff(np.clip(scale.folds, begin, end), axis=1)
    return (end - begin) / DAY - float((lengths // DAY).sum())


def _shown(
    begin: float, end: float, step: int, start: datetime, scale: TimeScale
) -> list[tuple[float, datetime]]:
    """Round dates with their moments. In a fold, a time of day is left out and a day begins when it opens."""
    moments = _round_moments(begin, end, step, start)
    opening = scale.opening(moments)
    is_kept = opening == moments if step < DAY else opening < moments + step
    if step >= MONTH:
        is_kept = np.diff(opening, append=np.inf) > 0
    pairs = zip(opening[is_kept].tolist(), moments[is_kept].tolist(), strict=True)
    return [(shown_at, to_datetime(moment, start)) for shown_at, moment in pairs]


def _plain_ticks(begin: float, end: float, least: float, unit: str) -> list[Tick]:
    least = max(least / SECONDS_PER[unit], 0.01)
    power = 10 ** math.floor(math.log10(least))
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least) * SECONDS_PER[unit]
    counts = range(max(0, math.floor(begin / step)), math.floor(end / step) + 1)
    return [Tick(count * step, (duration_text(count * step, unit),)) for count in counts]


def _round_moments(begin: float, end: float, step: int, start: datetime) -> Floats:
    """From the last one at or before `begin`."""
    if step >= MONTH:
        months = step // MONTH
        first, last = (12 * at.year + at.month - 1 for at in (to_datetime(t, start) for t in (begin, end)))
        counts = range(first // months * months, last + 1, months)
        dates = (datetime(count // 12, count % 12 + 1, 1) for count in counts if count >= 12)
        return np.array([from_datetime(at, start) for at in dates], dtype=float)
    monday = from_datetime(datetime.combine(start.date(), datetime.min.time()), start) - start.weekday() * DAY
    return monday + step * np.arange((begin - monday) // step, (end - monday) // step + 1)


def _fine(at: datetime, step: int) -> str:
    if step < DAY:
        return f"{at:%H:%M:%S}" if step < 60 else f"{at:%H:%M}"
    return date_text(at, "Mon 1" if step < MONTH else "Mar") if step < YEAR else str(at.year)


def _coarse(at: datetime, step: int) -> tuple[str, ...]:
    return tuple(date_text(at, style) for style in _PERIOD_STYLES.get(step, ())) or (str(at.year),)


def date_samples(style: DateStyle) -> Iterator[str]:
    """Every month and every weekday, with a day of two digits: to measure the room that dates need."""
    months = (date(2027, month, 28) for month in range(1, 13))
    return (date_text(day, style) for day in (*months, *(date(2027, 9, day) for day in range(20, 27))))
