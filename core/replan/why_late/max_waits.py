"""Passes a follower's obstacles back to a leader with a maximum wait.

If filling must follow cooking at once and the filler is busy, the cooking waits for the filler too.
"""

from bisect import bisect_right
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from core.evaluate.layout import Layout
from core.evaluate.supplies import Supplies
from core.evaluate.visit import Visit
from core.replan.why_late.causes import Reason
from core.replan.why_late.succession import Succession
from core.replan.why_late.waits import Wait

NOTHING_IN_THE_WAY = ("held", "max_wait", "past")
PASSED_BACK = ("machine", "occupied", "resource", "tool", "material", "forbidden", "same_line")
MOST_FOLLOWERS = 4  # In a row, each under a maximum wait.


class Spell(NamedTuple):
    since: int
    until: int
    reason: Reason


class Waits:
    def __init__(self, layout: Layout) -> None:
        self._layout, self._supplies, self._succession = layout, Supplies(layout), Succession(layout)

    def spells(self, visit: Visit, begin: int, end: int, depth: int = MOST_FOLLOWERS) -> list[Spell]:
        """The reasons for the visit's wait from `begin` to `end`, in order of time and with no gap."""
        direct, until = [], end
        for reason, seconds in Wait(
            self._layout, self._supplies, self._succession, visit, begin, end
        ).pieces():
            direct.append(Spell(until - seconds, until, reason))
            until -= seconds
        direct.reverse()
        passed = list(self._passed_back(visit, begin, depth)) if direct and depth else []
        edges = {moment for each in (*direct, *passed) for moment in each[:2] if begin <= moment <= end}
        return [
            Spell(since, until, self._stronger(direct[_index(direct, since)], passed, since))
            for since, until in pairwise(sorted(edges))
        ]

    def _passed_back(self, visit: Visit, begin: int, depth: int) -> Iterator[Spell]:
        """The periods in which the visit cannot start, since its follower would then wait too long."""
        most, is_pinned = visit.operation.max_wait_after, visit.step.pin and visit.step.pin.start is not None
        if most is None or is_pinned or visit.is_settled:
            return
        followers = [each for each in self._layout.by_job[visit.job.id] if visit in each.leaders]
        if (follower := max(followers, key=lambda each: each.placed.start, default=None)) is None:
            return
        soonest, latest = visit.seconds + visit.operation.wait_after, visit.seconds + most
        held_up_since = begin + soonest
        for since, until, reason in self.spells(follower, held_up_since, follower.placed.start, depth - 1):
            first = max(since - latest, held_up_since - soonest)
            if reason.cause in NOTHING_IN_THE_WAY:
                held_up_since = until
            elif reason.cause in PASSED_BACK and first < until - latest:
                yield Spell(first, until - latest, reason)

    def _stronger(self, direct: Spell, passed: list[Spell], moment: int) -> Reason:
        """The follower's obstacle at that moment, unless the visit's direct obstacle lasts longer."""
        index = _index(passed, moment)
        if index < 0 or passed[index].until <= moment or direct.reason.cause == "material":
            return direct.reason
        reason, awaited = passed[index].reason, direct.reason.awaited
        until = passed[index].until
        while (index := index + 1) < len(passed) and passed[index].since == until:
            until = passed[index].until
        return direct.reason if awaited is not None and self._layout.held_until(awaited) > until else reason


def _index(spells: list[Spell], moment: int) -> int:
    return bisect_right(spells, moment, key=lambda each: each.since) - 1
