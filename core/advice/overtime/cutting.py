"""Takes overtime from a plan: first what no order needs, then what saves fewest orders for its hours."""

import heapq
from collections.abc import Callable, Sequence, Set

from core.advice.overtime.knock_on import Cut, KnockOn, Limits
from core.advice.remedies import HOUR, Overtime, Remedies, Remedy, combined, overtime_seconds
from core.advice.trials import Trial
from core.evaluate.layout import Layout
from core.model import ShopSchedule

NEARLY_ON_TIME = 4 * HOUR  # An order with this much to spare counts half as much as one with none.
CLOSE_CALL = 0.5  # What an order that is only just on time counts, against 1 for a late one.
NEARLY_THE_LEAST = 1.25  # A period is dropped without trying those that did nearly as little harm before.


class Cutter:
    """The plan keeps its order of work. `require_time` raises once there is none left."""

    def __init__(self, trial: Trial, most_tardiness: float, require_time: Callable[[], None]) -> None:
        self._jobs = {job.id: job for job in trial.problem.jobs}
        self._others = [each for each in trial.remedies if not isinstance(each, Overtime)]
        overtime = [each for each in trial.remedies if isinstance(each, Overtime)]
        self._knock_on = KnockOn(Layout(trial.problem, trial.plan), overtime)
        self._tardiness_to_spare = max(0, most_tardiness - trial.tardiness)
        self._require_time = require_time

    @property
    def remedies(self) -> Remedies:
        return combined([*self._others, *self._knock_on.overtime])

    def plan(self) -> ShopSchedule:
        return self._knock_on.plan()

    def trim(self, last: Sequence[Remedy] = ()) -> None:
        """Until no period can go or be shorter with no further order late. Those in `last` are tried last."""

        def is_last(overtime: Overtime) -> bool:
            return any(map(overtime.overlaps, last))

        limits = self._limits(self._jobs.keys())
        harms = {each: self._harm_per_hour(self._try(each, None, limits)) for each in self._knock_on.overtime}
        for each in sorted(harms, key=lambda each: (is_last(each), harms[each], -each.begin)):
            if harms[each] < float("inf"):
                self._makes(each, None, limits)
        for each in sorted(self._knock_on.overtime, key=lambda each: (is_last(each), -each.begin)):
            self._shorten(each, limits)

    def give_up_orders(self, most_seconds: float, kept: Set[str]) -> None:
        """Drops periods until no more overtime than that is left. The `kept` orders stay on time."""
        limits, knock_on = self._limits(kept), self._knock_on
        waiting = [(0.0, at, each) for at, each in enumerate(knock_on.overtime)]
        while waiting and overtime_seconds(knock_on.overtime) > most_seconds:
            _, at, each = heapq.heappop(waiting)
            if (cut := self._try(each, None, limits)) is None:
                continue
            harm = self._harm_per_hour(cut)
            if waiting and harm > waiting[0][0] * NEARLY_THE_LEAST:
                heapq.heappush(waiting, (harm, at, each))
            else:
                self._make(cut)

    def _shorten(self, overtime: Overtime, limits: Limits) -> None:
        """By halving, after one try of the smallest cut, which most often fails."""
        for way in range(len(overtime.ladders())):
            ladder = overtime.ladders()[way]
            low, high, at = 0, len(ladder), 0
            while low < high:
                shorter = ladder[at]
                if isinstance(shorter, Overtime) and self._makes(overtime, shorter, limits):
                    overtime, low = shorter, at + 1
                else:
                    high = at
                at = (low + high) // 2

    def _limits(self, kept: Set[str]) -> Limits:
        """The latest completion of each order that has one."""
        limits = {name: job.deadline for name, job in self._jobs.items() if job.deadline is not None}
        for name, completion in self._knock_on.completion.items():
            due = self._jobs[name].due
            if name in kept and due is not None and completion <= due:
                limits[name] = min(due, limits.get(name, due))
        return Limits(limits, {})

    def _makes(self, old: Overtime, new: Overtime | None, limits: Limits) -> bool:
        if (cut := self._try(old, new, limits)) is not None:
            self._make(cut)
        return cut is not None

    def _try(self, old: Overtime, new: Overtime | None, limits: Limits) -> Cut | None:
        self._require_time()
        cut = self._knock_on.try_cut(old, new, limits)
        return cut if cut and self._added_tardiness(cut) <= self._tardiness_to_spare else None

    def _make(self, cut: Cut) -> None:
        self._tardiness_to_spare -= self._added_tardiness(cut)
        self._knock_on.make(cut)

    def _lateness(self, cut: Cut) -> list[tuple[float, int, int]]:
        """For each dated order that it delays: its weight, and its lateness before and after."""
        jobs = ((self._jobs[name], end) for name, end in cut.completions.items())
        before = self._knock_on.completion
        return [
            (job.weight, before[job.id] - job.due, end - job.due) for job, end in jobs if job.due is not None
        ]

    def _added_tardiness(self, cut: Cut) -> float:
        return sum(weight * (max(0, new) - max(0, old)) for weight, old, new in self._lateness(cut))

    def _harm_per_hour(self, cut: Cut | None) -> float:
        if cut is None:
            return float("inf")
        harm = sum(_badness(new) - _badness(old) for _, old, new in self._lateness(cut))
        return harm * HOUR / (cut.old.end - cut.old.begin)


def _badness(lateness: int) -> float:
    """Close calls count in part, since they decide what the next cut or search can do."""
    closeness = CLOSE_CALL * NEARLY_ON_TIME / (NEARLY_ON_TIME + abs(lateness))
    return closeness if lateness <= 0 else 1 + CLOSE_CALL - closeness
