"""How the open work differs from the plan that the floor already has."""

from collections.abc import Iterator, Mapping, Sequence

from core.evaluate.layout import Layout
from core.io.export.shop_work import Work
from core.language import tr, tr_as
from core.model import Placement, Project, ShopSchedule
from core.model.rising_run import longest_rising_run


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
    kept = longest_rising_run(list(old_starts.values()))
    return {place for position, place in enumerate(old_starts) if position not in kept}


class ListChanges:
    """Work that has begun is no news to the floor, and neither is a shift of time."""

    def __init__(self, layout: Layout, plan: Sequence[Work], published: ShopSchedule) -> None:
        self._problem, self._floor, settled = layout.problem, layout.floor, layout.settled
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
        """Empty if its machine and its person are the same. `out_of_order` judges its place in a queue."""
        if (before := self.before(work)) is None:
            return "" if work.state == "running" else self.new_work()
        old, new = before.placed, work.placed
        if old.machine != new.machine:
            # Translators: On a work list: the earlier plan had this work on another machine.
            return tr("was on {machine}", machine=old.machine)
        if old.with_ not in (None, new.with_):
            # Translators: On a work list: the earlier plan gave this work to another person.
            return tr("was with {person}", person=old.with_)
        return ""

    @staticmethod
    def new_work() -> str:
        return tr_as("work that was not on the last list", "new")

    @staticmethod
    def new_place(leader: Work | None) -> str:
        if leader is None:
            # Translators: On a work list: this work has moved to the top of the queue.
            return tr("now first")
        # Translators: On a work list: this work has a new place in the queue.
        return tr("now after {order}", order=leader.placed.job)

    @staticmethod
    def taken_off(before: Work, after: Work | None) -> str:
        if after is None:
            # Translators: "Taken off" means removed from this work list.
            return tr("taken off: no longer planned")
        if after.placed.machine != before.placed.machine:
            return tr("taken off: now on {machine}", machine=after.placed.machine)
        if after.placed.with_ not in (None, before.placed.with_):
            return tr("taken off: now with {person}", person=after.placed.with_)
        # Translators: Removed from this work list.
        return tr("taken off")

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
