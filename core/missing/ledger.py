"""What the open orders take and make of each material, and which of their needs nothing covers."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from core.evaluate.settled import Settled
from core.evaluate.stock import made_by, taken_by
from core.missing.need_dates import NeedDates, date_of
from core.model import Job, ShopProblem, ShopSchedule, Step


class Need(NamedTuple):
    at: int | None  # None if nothing says when the order is wanted.
    parts: int  # Millionths of a unit.
    order: str


class Ledger:
    def __init__(self, problem: ShopProblem, plan: ShopSchedule) -> None:
        """The plan only dates the needs of orders that have no date."""
        settled = Settled(problem)
        self.now = settled.now
        self._planned = {placed.key: placed.start for placed in plan}
        dates = (date_of(job) or 0 for job in problem.jobs)
        self._dates = NeedDates(problem, max([self.now, *dates, *self._planned.values()]))
        self._needs: dict[str, list[Need]] = defaultdict(list)
        self._receipts: dict[str, list[tuple[int, int]]] = defaultdict(list)
        self._balance = Counter[str]()
        stocks = settled.stocks()
        for material in problem.materials:
            for at, parts, visit in stocks.changes(material.id):
                if parts < 0 and visit is not None:
                    self._add_need(material.id, Need(at, -parts, visit.job.id))
                else:
                    self.add_supply(material.id, parts, at)
        for job in problem.jobs:
            self.add_order(job, problem.steps[job.id], settled.open_steps(job))

    def add_order(self, job: Job, steps: Sequence[Step], open_steps: Iterable[Step]) -> None:
        """What it makes counts as there at once, since a plan can bring the order forward."""
        date, starts = date_of(job), self._planned
        if date is not None and any(step.operation.consumes for step in steps):
            starts = self._dates.latest_starts(steps, date)
        for step in open_steps:
            for name, parts in taken_by(step):
                self._add_need(name, Need(starts.get(step.key), -parts, job.id))
            for name, parts in made_by(step):
                self.add_supply(name, parts, self.now)

    def add_supply(self, material: str, parts: int, at: int) -> None:
        self._receipts[material].append((at, parts))
        self._balance[material] += parts

    def missing(self, material: str) -> int:
        return max(0, -self._balance[material])

    def uncovered(self, material: str) -> list[Need]:
        """The first needs that find no stock, up to all that is missing. Late receipts serve the rest."""
        receipts = sorted(self._receipts[material], reverse=True)
        found, level, missing = [], 0, self.missing(material)
        for need in sorted(self._needs[material], key=lambda each: math.inf if each.at is None else each.at):
            while receipts and (need.at is None or receipts[-1][0] <= max(self.now, need.at)):
                level += receipts.pop()[1]
            lacking = min(missing, max(0, need.parts - level))
            level, missing = level + lacking - need.parts, missing - lacking
            if lacking:
                found.append(need._replace(parts=lacking))
        return found

    def _add_need(self, material: str, need: Need) -> None:
        self._needs[material].append(need)
        self._balance[material] -= need.parts
