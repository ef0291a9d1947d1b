"""Work that may not wait after its end is held back by whatever is in its follower's way."""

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
        """In order of time, and with no gap."""
        own, until = [], end
        for reason, seconds in Wait(
            self._layout, self._supplies, self._succession, visit, begin, end
        ).pieces():
            own.append(Spell(until - seconds, until, reason))
            until -= seconds
        own.reverse()
        passed = list(self._passed_back(visit, begin, depth)) if own and depth else []
        edges = {moment for each in (*own, *passed) for moment in each[:2] if begin <= moment <= end}
        return [
            Spell(since, until, self._stronger(own[_index(own, since)], passed, since))
            for since, until in pairwise(sorted(edges))
        ]

    def _passed_back(self, visit: Visit, begin: int, depth: int) -> Iterator[Spell]:
        """The starts with which its follower would be held up for all the time that it may wait."""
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

    def _stronger(self, own: Spell, passed: list[Spell], moment: int) -> Reason:
        """What is in its own way counts only if it stays there longer."""
        index = _index(passed, moment)
        if index < 0 or passed[index].until <= moment or own.reason.cause == "material":
            return own.reason
        reason, mine = passed[index].reason, own.reason.awaited
        until = passed[index].until
        while (index := index + 1) < len(passed) and passed[index].since == until:
            until = passed[index].until
        return own.reason if mine is not None and self._layout.held_until(mine) > until else reason


def _index(spells: list[Spell], moment: int) -> int:
    return bisect_right(spells, moment, key=lambda each: each.since) - 1
