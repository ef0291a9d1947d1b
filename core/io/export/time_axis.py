"""The Gantt chart's columns: how long each is, and what is written above them."""

import math
from bisect import bisect_left
from collections.abc import Sequence
from datetime import datetime, time
from itertools import groupby
from statistics import median_low
from typing import NamedTuple

from core.cells.notation import Scale
from core.io.export.plan_view import Lane
from core.language import date_text
from core.model.calendar import Stretch, joined
from core.model.time import DAY, SECONDS_PER, duration_text, from_datetime, to_datetime

_ROUND_SECONDS = (
    *(1, 5, 10, 30),
    *(60 * minutes for minutes in (1, 2, 5, 10, 15, 20, 30, 60, 120, 240, 360, 720)),
    *(DAY * days for days in (1, 2, 7, 28, 364, 3_640, 36_400, 364_000, 3_640_000)),
)
COLUMNS_ON_A_PAGE = 100
_MOST_COLUMNS = 3_000
_MOST_CELLS = 80_000
_COLUMNS_PER_BAR = 3
_COLUMNS_PER_TICK = 4
_LEAST_FOLDED = 3


class TimeAxis(NamedTuple):
    """A column lasts one `step`, or else folds away a time in which the shop does no work."""

    edges: Sequence[int]
    step: int
    scale: Scale

    @property
    def columns(self) -> int:
        return len(self.edges) - 1

    def column(self, seconds: int) -> int:
        """The one that begins nearest."""
        after = min(bisect_left(self.edges, seconds), self.columns)
        return after - 1 if after and seconds - self.edges[after - 1] < self.edges[after] - seconds else after

    def is_folded(self, column: int) -> bool:
        return self.edges[column + 1] - self.edges[column] > self.step

    def step_text(self) -> str:
        unit = next(unit for unit in ("d", "h", "min", "s") if self.step >= SECONDS_PER[unit])
        return duration_text(self.step, unit)

    def labels(self) -> list[tuple[str, tuple[int, str]]]:
        """For each column: its day or month, and its tick's time and text."""
        least = self.step * _COLUMNS_PER_TICK
        if self.scale.start is None and self.columns * self.step > 4 * SECONDS_PER[self.scale.unit]:
            least = max(least, SECONDS_PER[self.scale.unit])
        tick = next((s for s in _ROUND_SECONDS if s >= least and s % self.step == 0), least)
        zero, labels = _midnight(self.scale), []
        ticks = groupby(range(self.columns), lambda c: (self.is_folded(c), (self.edges[c] - zero) // tick))
        for (is_folded, _), alike in ticks:
            edges = [self.edges[column] for column in alike]
            text = "" if is_folded or len(edges) < _COLUMNS_PER_TICK - 1 else self._tick_text(edges[0], tick)
            labels += [("" if is_folded else self._day_text(edge, tick), (edges[0], text)) for edge in edges]
        return labels

    def _day_text(self, edge: int, tick: int) -> str:
        if self.scale.start is None:
            return ""
        moment = to_datetime(edge, self.scale.start)
        return date_text(moment, "March 2027" if tick >= DAY else "Mon 1 Mar")

    def _tick_text(self, at: int, tick: int) -> str:
        if self.scale.start is None:
            return duration_text(at, self.scale.unit)
        moment = to_datetime(at, self.scale.start)
        return date_text(moment, "Mon 1") if tick >= DAY else f"{moment:%H:%M:%S}"[: 5 if tick >= 60 else 8]


def time_axis(lanes: Sequence[Lane], scale: Scale) -> TimeAxis:
    """One page wide if a usual operation can then be seen. Else finer, as far as the work fills pages."""
    bars = [bar for lane in lanes for bar in lane.bars]
    first = max(0, min((bar.setup_start for bar in bars), default=0))
    last = max([first + 1, *(bar.end for bar in bars)])
    busy = joined([(first, first + 1), (last - 1, last), *_busy_times(lanes)], last)
    length = sum(end - begin for begin, end in busy)
    usual = median_low([bar.end - bar.start for bar in bars] or [1])
    most = max(COLUMNS_ON_A_PAGE // 4, min(_MOST_COLUMNS, _MOST_CELLS // max(len(lanes), 1)))
    most = min(most, max(COLUMNS_ON_A_PAGE + 15, 12 * max((len(lane.bars) for lane in lanes), default=0)))
    wanted = max(length / most, min(length / COLUMNS_ON_A_PAGE, usual / _COLUMNS_PER_BAR))
    steps = [*(seconds for seconds in _ROUND_SECONDS if seconds >= wanted), last]
    axes = (TimeAxis(_edges(busy, step, _midnight(scale)), step, scale) for step in steps)
    return next(axis for axis in axes if axis.columns <= most)


def _busy_times(lanes: Sequence[Lane]) -> list[Stretch]:
    """Work at a supplier goes on while the shop is closed, and keeps no time from being folded."""
    inside = [lane for lane in lanes if lane.bars and not lane.is_outside] or lanes
    return [
        spell
        for lane in inside
        for bar in lane.bars
        for begin, end, working in ((*bar[:2], lane.working), (bar.start, bar.end, bar.working))
        for spell in (working.spells(begin, end) if working and begin < end else [(begin, end)])
    ]


def _edges(busy: Sequence[Stretch], step: int, zero: int) -> list[int]:
    runs: list[list[int]] = []
    for begin, end in busy:
        low, high = (begin - zero) // step, math.ceil((end - zero) / step)
        if runs and low - runs[-1][1] < _LEAST_FOLDED:
            runs[-1][1] = high
        else:
            runs.append([low, high])
    return [zero + number * step for low, high in runs for number in range(low, high + 1)]


def _midnight(scale: Scale) -> int:
    start = scale.start
    return from_datetime(datetime.combine(start.date(), time()), start) if start else 0
