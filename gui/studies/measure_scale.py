"""A measure's values on an axis and in a column: dates for the finish, and one unit for the rest."""

from collections.abc import Sequence

import numpy as np

from core.io.plan_words import is_time, measure_name, measure_text
from core.io.time_words import TimeWords
from core.model import Problem, ShopProblem
from core.model.time import SECONDS_PER
from gui.charts.drawing.ticks import time_ticks

MOST_TICKS = 6


class MeasureScale:
    def __init__(self, problem: Problem, measure: str, values: Sequence[float]) -> None:
        self.title = measure_name(problem, measure)
        self._problem, self._measure = problem, measure
        shop = problem if isinstance(problem, ShopProblem) and is_time(measure) else None
        self._words = TimeWords(shop.time_unit, shop.start) if shop else None
        self._seconds = SECONDS_PER[shop.time_unit] if shop else 1
        self._values = np.array(values, dtype=float) * self._seconds

    def text(self, value: float) -> str:
        if self._words is None:
            return measure_text(self._problem, self._measure, value)
        if self._measure == "makespan":
            return self._words.clock_text(value * self._seconds)
        return self._words.column_text(self._values)(value * self._seconds)

    def ticks(self, low: float, high: float) -> list[tuple[float, str]] | None:
        """Round values with their texts, or None for plain numbers."""
        if self._words is None or not len(self._values):
            return None
        start = self._words.start_date if self._measure == "makespan" else None
        unit = self._words.unit if start else self._words.unit_for(self._values)
        marks = time_ticks(low * self._seconds, high * self._seconds, MOST_TICKS, unit, start)[1]
        texts = (self._words.clock_text(mark.moment) if start else mark.labels[0] for mark in marks)
        pairs = zip(marks, texts, strict=True)
        return [(mark.moment / self._seconds, text.removesuffix(" 00:00")) for mark, text in pairs]
