"""How the open work differs from the plan that the floor already has."""

from bisect import bisect_right
from collections.abc import Iterator, Mapping, Sequence

from core.evaluate.layout import Layout
from core.io.export.shop_work import Work
from core.io.time_words import TimeWords
from core.model import Placement, Project, ShopSchedule
from core.model.time import SECONDS_PER

LEAST_SHIFT = 8 * SECONDS_PER["h"]  # Work that keeps its place in the queue is news only if it moves so far.


def handed_out(project: Project) -> ShopSchedule | None:
    """The published plan, without the orders that have been finished since."""
    if project.published is None:
        return None
    finished = {past.job.id for past in project.history.orders if past.completion is not None}
    return tuple(placed for placed in project.published.operations if placed.job not in finished)


def out_of_order(old_starts: Mapping[int, int]) -> set[int]:
    """The fewest places of a queue whose work must be moved to turn the old order into the new.

    They are those outside a longest run of old starts that never falls.
    """
    ends: list[int] = []  # For each length of run, the place at which the one with the earliest end stops.
    leaders: dict[int, int | None] = {}
    for place, start in old_starts.items():
        length = bisect_right(ends, start, key=old_starts.__getitem__)
        leaders[place] = ends[length - 1] if length else None
        ends[length : length + 1] = [place]
    moved, kept = set(old_starts), ends[-1] if ends else None
    while kept is not None:
        moved.remove(kept)
        kept = leaders[kept]
    return moved


class ListChanges:
    """Work that has begun is no news to the floor, and neither is a small shift of time."""

    def __init__(self, layout: Layout, plan: Sequence[Work], published: ShopSchedule) -> None:
        self._problem, self._floor, settled = layout.problem, layout.floor, layout.settled
        self._words = TimeWords(self._problem.time_unit, self._problem.start)
        self._after = {work.placed.key: work for work in plan}
        past = {key for key, state in settled.state.items() if state != "frozen"} | {
            s.key for s in settled.passed
        }
        self._before = {placed.key: self._as_work(placed) for placed in published if placed.key not in past}

    def before(self, work: Work) -> Work | None:
        return self._before.get(work.placed.key)

    def pairs(self) -> Iterator[tuple[Work, Work | None]]:
        """Each published operation that has not begun, and what it is now."""
        return ((before, self._after.get(key)) for key, before in self._before.items())

    def text(self, work: Work) -> str:
        """Nothing if it is much as it was. Its place in a queue is judged by `out_of_order`."""
        if (before := self.before(work)) is None:
            return "" if work.state == "running" else "new"
        old, new = before.placed, work.placed
        if old.machine != new.machine:
            return f"was on {old.machine}"
        if old.with_ not in (None, new.with_):
            return f"was with {old.with_}"
        if self._is_far(work, old.start, new.start):
            return f"was {self._words.clock_text(old.start)}"
        if self._is_far(work, old.end, new.end):
            return f"was until {self._words.clock_text(old.end)}"
        return ""

    @staticmethod
    def new_place(leader: Work | None) -> str:
        return "now first" if leader is None else f"now after {leader.placed.job}"

    @staticmethod
    def taken_off(before: Work, after: Work | None) -> str:
        if after is None:
            return "taken off: no longer planned"
        if after.placed.machine != before.placed.machine:
            return f"taken off: now on {after.placed.machine}"
        is_passed_on = after.placed.with_ not in (None, before.placed.with_)
        return f"taken off: now with {after.placed.with_}" if is_passed_on else "taken off"

    @staticmethod
    def _is_far(work: Work, one: int, other: int) -> bool:
        """In working time: ten minutes' delay can put a start off from Friday to Monday."""
        early, late = sorted((one, other))
        return (work.visit.working.between(early, late) if work.visit else late - early) >= LEAST_SHIFT

    def _as_work(self, placed: Placement) -> Work:
        changeover = placed.changeover_end - placed.setup_start
        if (now := self._after.get(placed.key)) is None:
            return Work(placed, None, self._problem.job_by_id.get(placed.job), "", changeover, 0, None, False)
        is_known = placed.machine in self._problem.machine_by_id
        is_known &= placed.with_ is None or placed.with_ in self._problem.resource_by_id
        visit = self._floor.visit(placed, now.visit.step) if now.visit and is_known else None
        return now._replace(
            placed=placed, visit=visit, changeover=changeover if now.leads_batch else 0, batch=None
        )
