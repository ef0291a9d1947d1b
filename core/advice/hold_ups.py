"""What holds each late order up: the chain of work that decides its completion, back to now."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from core.advice.trials import Trial
from core.evaluate.layout import Layout
from core.evaluate.supplies import Supplies
from core.evaluate.visit import Visit
from core.replan.why_late.causes import Reason
from core.replan.why_late.succession import Succession
from core.replan.why_late.waits import Wait

MOST_ORDERS = 60  # Those that are least late.


class Link(NamedTuple):
    """From `since` until the visit ends, the order is held up on the visit's machine."""

    visit: Visit
    since: int
    reasons: tuple[Reason, ...]  # What the visit itself waited for, if not its machine or its leader.
    before: Visit | None


class HoldUp(NamedTuple):
    order: str
    due: int
    seconds: int  # How late it is, in working time.
    chain: list[Link]  # From its last operation backwards.


class HoldUps:
    def __init__(self, trial: Trial) -> None:
        self.layout = layout = Layout(trial.problem, trial.plan)
        self._supplies, self._now = Supplies(layout), layout.settled.now
        self._succession = Succession(layout)
        self._links: dict[Visit, Link] = {}
        self._previous = {
            later: earlier for visits in layout.one_at_a_time.values() for earlier, later in pairwise(visits)
        }
        least_late = sorted(trial.late, key=trial.late.__getitem__)
        found = (self._of(order, layout.completion[order] - trial.late[order]) for order in least_late)
        self.orders = sorted(
            [each for each in found if each.due > self._now][:MOST_ORDERS], key=lambda each: each.seconds
        )

    def _of(self, order: str, due: int) -> HoldUp:
        last = max(self.layout.by_job[order], key=lambda visit: visit.placed.end)
        return HoldUp(order, due, max(1, last.working.between(due, last.placed.end)), list(self._chain(last)))

    def _chain(self, visit: Visit | None) -> Iterator[Link]:
        seen = set()
        while visit is not None and visit.placed.end > self._now and visit not in seen:
            seen.add(visit)
            if visit not in self._links:
                self._links[visit] = self._link(visit)
            yield self._links[visit]
            visit = self._links[visit].before

    def _link(self, visit: Visit) -> Link:
        placed, ready = visit.placed, max(self._now, visit.ready)
        if ready >= placed.start or not visit.working.between(ready, placed.start):
            return Link(visit, ready, self._reasons(visit, ready), self._leader(visit))
        previous = self._previous.get(visit)
        if previous and not visit.working.between(previous.placed.end, placed.setup_start):
            is_at_once = placed.changeover_end == placed.start and not visit.operation.consumes
            reasons = () if is_at_once else self._reasons(visit, max(ready, previous.placed.end))
            return Link(visit, previous.placed.end, reasons, previous)
        reasons = self._reasons(visit, ready)
        awaited = next((_freed_by(reason) for reason in reasons if reason.awaited), None)
        return Link(visit, awaited.placed.end if awaited else ready, reasons, awaited or self._leader(visit))

    def _reasons(self, visit: Visit, since: int) -> tuple[Reason, ...]:
        """The latest comes first."""
        if since >= visit.placed.start:
            return ()
        wait = Wait(self.layout, self._supplies, self._succession, visit, since, visit.placed.start)
        return tuple(dict.fromkeys(reason for reason, _ in wait.pieces()))

    def _leader(self, visit: Visit) -> Visit | None:
        earlier = (each for order in visit.job.after for each in self.layout.by_job[order])
        return max(visit.leaders or earlier, key=lambda each: each.handover, default=None)


def _freed_by(reason: Reason) -> Visit | None:
    """A full tank waits for the work that empties it."""
    if reason.cause == "occupied" and reason.awaited is not None:
        return max(reason.awaited.held_for, key=lambda each: each.placed.start)
    return reason.awaited
