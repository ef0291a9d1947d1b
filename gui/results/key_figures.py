"""The few figures that sum up a plan, and how they differ from another plan's."""

from collections.abc import Sequence
from copy import copy
from functools import cached_property
from itertools import compress
from typing import NamedTuple

import numpy as np

from core.io.plan_words import has_weights, is_time, measure_name, measure_text
from core.language import format_number, tr
from core.model import MixProblem, Problem, Result, ShopProblem
from core.model.time import SECONDS_PER
from gui.charts.facts.figures import measures_to_come
from gui.charts.plan_data import PlanData, plan_data
from gui.wording import LEAST_CHANGE, MEASURE_NOTES, PlanTimes, signed_text

LATE_ORDERS = "late_orders"  # A plain count, where the measure weighs each order.
MOST_FIGURES = 6
_MORE_IS_BETTER = ("profit", "points")
_OF_THE_WHOLE_PLAN = ("makespan", "package_spread", "plan_change")
_NEUTRAL = ("units", "variety")


class Figure(NamedTuple):
    name: str
    value: str
    change: str  # Nothing if there is none.
    is_better: bool | None
    note: str


class KeyFigures:
    def __init__(self, problem: Problem, result: Result) -> None:
        self.problem, self.result = problem, result
        self._times = PlanTimes(problem, result)

    @cached_property
    def values(self) -> dict[str, float]:
        """The goal's measures, then what every planner asks about."""
        return self._values(plan_data(self.problem, self.result))

    def _values(self, data: PlanData | None) -> dict[str, float]:
        problem, measures = self.problem, dict(self.result.measures)
        if isinstance(problem, MixProblem):
            keys = ["profit", "points", "units", "late_units", "variety"]
        else:
            keys = [measure for level in problem.objective for measure in level]
            if data is not None and data.now:
                measures |= {key: value for key, value in measures_to_come(data).items() if key in measures}
            if data is not None and not np.isnan(data.due).all():
                measures[LATE_ORDERS] = int((data.order_is_late & data.is_open).sum())
                keys.insert(0, LATE_ORDERS)
                if not has_weights(problem):
                    measures.pop("weighted_late_jobs", None)
            keys.append("makespan")
            if problem.changeovers or measures.get("changeover_time"):
                keys.append("changeover_time")
            if measures.get("operating_cost"):
                keys.append("operating_cost")
        return dict([(key, measures[key]) for key in dict.fromkeys(keys) if key in measures][:MOST_FIGURES])

    @cached_property
    def _open_orders(self) -> int:
        data = plan_data(self.problem, self.result)
        return 0 if data is None else int(data.is_open.sum())

    def figures(self, before: "KeyFigures | None", beside: Sequence["KeyFigures"] = ()) -> list[Figure]:
        """All lengths of time take one unit, which suits those `beside` them in a table too."""
        earlier = before._seen_from(self) if before and _clock(before.problem) == _clock(self.problem) else {}
        return [
            self._figure(key, value, value - earlier.get(key, value), beside)
            for key, value in self.values.items()
        ]

    def _seen_from(self, later: "KeyFigures") -> dict[str, float]:
        """Work that has been finished since must not count as a gain."""
        if _now(self.problem) >= _now(later.problem):
            return self.values
        data, newer = plan_data(self.problem, self.result), plan_data(later.problem, later.result)
        if data is None or newer is None:
            return {}
        data, still_open = copy(data), set(compress(newer.orders, newer.is_open.tolist()))
        data.now, data.is_open = (
            newer.now,
            np.array([order in still_open for order in data.orders], dtype=bool),
        )
        return self._values(data)

    def _figure(self, key: str, value: float, change: float, beside: Sequence["KeyFigures"]) -> Figure:
        problem = self.problem
        change = change if abs(change) >= LEAST_CHANGE else 0
        lengths = [each._times.longest_figure for each in (self, *beside)]
        if key == LATE_ORDERS and not isinstance(problem, MixProblem):
            name, notes = tr("Late orders"), [tr("The orders that finish after their due date.")]
            text = tr(
                "{number} of {total}", number=format_number(value), total=format_number(self._open_orders)
            )
            signed = signed_text(problem, "weighted_late_jobs", change, self._times, lengths)
        else:
            name, notes = measure_name(problem, key), [tr(MEASURE_NOTES.get(key, ""))]
            text = measure_text(problem, key, value)
            if isinstance(problem, ShopProblem) and _is_length(key):
                text = self._times.column_text(lengths)(value * SECONDS_PER[problem.time_unit])
            signed = signed_text(problem, key, change, self._times, lengths)
        if isinstance(problem, ShopProblem) and problem.progress and key not in _OF_THE_WHOLE_PLAN:
            notes.append(tr("Finished work does not count."))
        is_better = None if key in _NEUTRAL or not change else (change > 0) == (key in _MORE_IS_BETTER)
        return Figure(name, text, signed if change else "", is_better, " ".join(notes))


def _is_length(key: str) -> bool:
    return is_time(key) and key not in (LATE_ORDERS, "makespan")


def _now(problem: Problem) -> int:
    return problem.progress.now if isinstance(problem, ShopProblem) and problem.progress else 0


def _clock(problem: Problem) -> object:
    return None if isinstance(problem, MixProblem) else (problem.time_unit, problem.start)
