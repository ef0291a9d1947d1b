"""Plays planned work forward on the floor as it really was, around the work that is known."""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import accumulate

from msgspec.structs import replace

from core.evaluate.holds import release_by
from core.evaluate.lines import line_set_by
from core.evaluate.settled import Settled
from core.evaluate.staffing import Hold, holds_by_resource
from core.evaluate.stock import made_by, past_changes, taken_by
from core.evaluate.visit import Floor, Visit
from core.evaluate.visit_rules import broken_by
from core.language import tr
from core.model import Placement, Progress, ShopProblem, StepKey
from core.model.amounts import in_parts
from core.model.quantities import totals
from core.model.routing import performed_leaders
from core.model.staffing import on_duty
from core.model.time import SECONDS_PER
from core.replan.account.succession import Succession

WISHES = frozenset({"pin", "max_wait", "one_of", "same_line"})  # Work can break these and still be done.
ORDER_OF_WORK = frozenset({"routing", "after", "send_ahead"})
LONG_RUN = SECONDS_PER["h"]


class Replay:
    def __init__(self, problem: ShopProblem, until: int) -> None:
        """No work that is booked or tried ends after `until`."""
        progress = problem.progress or Progress(0)
        self._problem, self._now, self._floor = problem, progress.now, Floor(problem, until)
        self.left_out = set(Settled(replace(problem, previous=())).left_out)
        self.known: set[StepKey] = set()  # Booked work that is no mere assumption.
        self.moving: dict[StepKey, Placement] = {}  # Not booked yet, but taken to move at the same instant.
        self._booked: dict[StepKey, Visit] = {}
        self._on_machine: dict[str, list[Visit]] = defaultdict(list)
        self._succession = Succession(problem, self._on_machine, self.left_out)
        self._holds: dict[str, list[Hold]] = defaultdict(list)
        self._duty = {each.id: on_duty(problem, each, until) for each in problem.resources}
        self._not_before = {run.key: run.reported_at or run.end or 0 for run in progress.part_runs}
        self._made = totals(progress.part_runs, "quantity")
        self._written_off = {each.material: in_parts(each.quantity) for each in progress.write_offs}
        self._stock = {
            each.id: [(0, in_parts(each.stock)), *((r.at, in_parts(r.quantity)) for r in each.receipts)]
            for each in problem.materials
        }
        for name, parts in past_changes(problem):
            self._stock[name].append((0, parts))

    def book(self, placed: Placement, has_ended: bool = True, holds_people: bool = True) -> None:
        visit = self._booked[placed.key] = self._floor.visit(placed, self._problem.step_by_key[placed.key])
        if not has_ended:  # Whatever waits for it cannot have begun, even if it is overdue.
            visit.placed = replace(placed, end=max(placed.end, self._now + 1))
        if holds_people and not has_ended and placed.key not in self.known and (other := self._clash(visit)):
            # It is cut short: its followers wait, but its machine is free.
            visit = self._floor.visit(replace(placed, end=other.placed.setup_start), visit.step)
        self._on_machine[placed.machine].append(visit)
        self._succession.book(visit)
        if holds_people:
            for name, holds in self._holds_of(visit).items():
                self._holds[name] += holds
        for name, parts in taken_by(visit.step):
            self._stock[name].append((placed.start, parts))
        for name, parts in made_by(visit.step):
            self._stock[name].append(
                (self._booked[placed.key].placed.end + visit.operation.wait_after, parts)
            )
        skips = visit.option.skips if visit.option else ()
        self.left_out.update((placed.job, name, placed.lot) for name in skips)

    def earliest(self, wish: Placement, seconds: int, is_old: bool) -> Placement | str:
        """Where the work can have run, from its wished start on; or why it cannot have begun by now.

        `seconds` is the working time of its batch. Work that `is_old` was assumed before, so its times stand
        unless something has come in their way.
        """
        visit = self._floor.visit(wish, self._problem.step_by_key[wish.key])
        visit.seconds = max(visit.seconds, seconds)
        if reason := self._follow(visit, is_old):
            return reason
        if not (reason := self._obstacle(visit, is_old)) or self._was_interrupted(visit, is_old):
            return wish
        for placed in self._later_placements(visit):
            visit.placed = placed
            if not self._obstacle(visit, is_old=False):
                return placed
        return reason

    def must_move_on_first(self, wish: Placement) -> list[StepKey]:
        """The steps, not booked yet, for which its machine is held."""
        if not self._problem.has_holds:
            return []
        visit = self._floor.visit(wish, self._problem.step_by_key[wish.key])
        return [
            each.key
            for _, each in self._succession.holds_before(visit, wish.start)
            if each.key not in self._booked
        ]

    def can_join(self, placed: Placement, is_old: bool) -> bool:
        """Whether the work was ready when its batch began."""
        visit = self._floor.visit(placed, self._problem.step_by_key[placed.key])
        ready = (
            not self._follow(visit, is_old)
            and max(visit.ready, self._not_before.get(placed.key, 0)) <= placed.start
        )
        return ready and not self._lacking_material(visit, is_old)

    def is_cut_short(self, placed: Placement) -> bool:
        return self._clash(self._floor.visit(placed, self._problem.step_by_key[placed.key])) is not None

    def _follow(self, visit: Visit, is_old: bool) -> str:
        steps, ready = self._problem.steps[visit.job.id], max(0, visit.job.release)
        positions = performed_leaders(steps, lambda at: steps[at].key not in self.left_out)
        leaders = [steps[at] for at in positions[[step.key for step in steps].index(visit.step.key)]]
        earlier_orders = () if leaders else visit.job.after
        # Its leader may be reopened for another part. `balance` counts the units.
        if is_old and visit.step.part:
            leaders = [each for each in leaders if each.key in self._booked or not self._made[each.key]]
        for leader in leaders:
            booked = self._booked.get(leader.key)
            if booked is None or (booked.placed.end > self._now and not leader.overlaps):
                return tr("Operation {operation} is not finished.", operation=leader.operation.title)
        for order in earlier_orders:
            awaited = [step for step in self._problem.steps[order] if step.key not in self.left_out]
            if any(step.key not in self._booked for step in awaited):
                return tr("Order {order} is not finished.", order=order)
            ready = max([ready, *(self._booked[step.key].placed.end for step in awaited)])
        visit.follow([self._booked[leader.key] for leader in leaders], ready)
        return ""

    def _obstacle(self, visit: Visit, is_old: bool) -> str:
        placed, machine = visit.placed, visit.machine.id
        if placed.start < self._not_before.get(placed.key, placed.start):
            # Translators: why an operation cannot have run at its planned time.
            return tr("A report says that it had not begun by then.")
        visit.changeover = self._changeover(visit, placed)
        broken = {each.rule for each in broken_by(self._floor, visit)} - WISHES
        if broken & ORDER_OF_WORK:
            return tr("The work before it was not finished in time.")
        if other := self._clash(visit):
            return tr("{machine} was busy with {order}.", machine=machine, order=other.job.id)
        if reason := self._machine_is_full(visit) or ("" if is_old else self._is_ruled_out(visit)):
            return reason
        if broken and (not is_old or self.has_lost_time(placed, visit.seconds)):
            return tr("It did not have the time that it needs on {machine}.", machine=machine)
        if resource := self._lacking_resource(visit) if not is_old else "":
            return tr("{resource} was needed elsewhere.", resource=resource)
        material = self._lacking_material(visit, is_old)
        return tr("There was not enough {material}.", material=material) if material else ""

    def _machine_is_full(self, visit: Visit) -> str:
        for holder, follower in self._succession.holds_before(visit, visit.placed.start):
            booked = self._booked.get(follower.key)
            placed = booked.placed if booked else self.moving.get(follower.key)
            if placed is None or release_by(holder, placed) > visit.placed.setup_start:
                return tr("{order} was still in {machine}.", order=holder.job.id, machine=visit.machine.id)
        return ""

    def _is_ruled_out(self, visit: Visit) -> str:
        """Why a ban or a line rule forbids the work, now that other work did not go as planned; or ""."""
        machine = visit.machine
        if self._succession.changeover(visit, visit.placed.start) is None:
            # Translators: "it" is an operation. The changeover to it is forbidden.
            return tr("It may never follow what {machine} ran before it.", machine=machine.id)
        line = line_set_by(self._problem, visit.step, (leader.machine for leader in visit.leaders))
        return "" if line in (None, machine.line_key) else tr("The operation before it ran on another line.")

    def _clash(self, visit: Visit) -> Visit | None:
        others = () if visit.machine.unlimited else self._on_machine[visit.machine.id]
        begin, end = visit.placed.setup_start, visit.placed.end
        clashing = (each for each in others if each.placed.setup_start < end and begin < each.placed.end)
        return min(clashing, key=lambda each: each.placed.start, default=None)

    def _was_interrupted(self, visit: Visit, is_old: bool) -> bool:
        """Whether the work was well under way when other work took its machine. If not, it had not begun."""
        other, placed = self._clash(visit), visit.placed
        if other is None or other.step.key not in self.known:
            return False
        if not visit.machine.does_one_thing or placed.start < visit.ready or self._machine_is_full(visit):
            return False
        worked = visit.working.between(placed.start, max(placed.start, other.placed.setup_start))
        has_come_far = 2 * worked > visit.seconds or (is_old and worked >= LONG_RUN)
        may_begin = placed.start >= self._not_before.get(placed.key, placed.start)
        return has_come_far and may_begin and not self._lacking_material(visit, is_old)

    def has_lost_time(self, placed: Placement, seconds: float = math.inf) -> bool:
        """Whether a breakdown or an absence took working time from the run.

        Other causes do not count: shifts and times that the planner edits do not change the past.
        """
        visit = self._floor.visit(placed, self._problem.step_by_key[placed.key])
        resources = self._problem.resource_by_id
        absences = ((each.begin, each.end) for name in visit.needs for each in resources[name].absences)
        is_hit = any(
            begin < placed.end and placed.start < end for begin, end in (*visit.machine.downtime, *absences)
        )
        return is_hit and visit.working.between(placed.start, placed.end) < seconds

    def _changeover(self, visit: Visit, placed: Placement) -> int:
        """The changeover's seconds: as planned, unless other work came first that needs a longer one."""
        planned = self._floor.changeover_time(visit.machine).between(
            placed.setup_start, placed.changeover_end
        )
        return max(self._succession.changeover(visit, placed.start) or 0, planned)

    def _holds_of(self, visit: Visit) -> dict[str, list[Hold]]:
        placed = visit.placed
        visit.changeover = self._floor.changeover_time(visit.machine).between(
            placed.setup_start, placed.changeover_end
        )
        return (
            holds_by_resource(self._floor, [visit]) if visit.needs or visit.machine.changeover_needs else {}
        )

    def _lacking_resource(self, visit: Visit) -> str:
        for name, holds in self._holds_of(visit).items():
            for hold in holds:
                end = min(hold.end, self._now)
                others = [each for each in self._holds[name] if each.begin < end and hold.begin < each.end]
                if not others:
                    continue
                changes = (*(each.begin for each in others), *(at for at, _ in self._duty[name]))
                for moment in (hold.begin, *(at for at in changes if hold.begin < at < end)):
                    held = sum(each.parts for each in others if each.begin <= moment < each.end)
                    if held + hold.parts > next(
                        parts for at, parts in reversed(self._duty[name]) if at <= max(0, moment)
                    ):
                        return name
        return ""

    def _lacking_material(self, visit: Visit, is_old: bool) -> str:
        """The name of a material that the work lacked, or "".

        Past receipts and counts have been summed, so work that `is_old` is checked only against the total.
        """
        for name, parts in taken_by(visit.step):
            since = self._now if is_old else visit.placed.start
            there = sum(change for at, change in self._stock[name] if at <= since)
            there += self._written_off.get(name, 0) if is_old else 0
            later = sorted(
                ((at, change) for at, change in self._stock[name] if since < at <= self._now),
                key=_gains_first,
            )
            if parts and min(accumulate((change for _, change in later), initial=there)) + parts < 0:
                return name
        return ""

    def _later_placements(self, visit: Visit) -> Iterator[Placement]:
        """Placements to try: one from each moment at which something that the work needs becomes free."""
        wish, working, changing = visit.placed, visit.working, self._floor.changeover_time(visit.machine)
        ready = max(
            wish.start, visit.ready, self._not_before.get(wish.key, 0), self._start_for_last_units(visit)
        )
        people = [*visit.needs, *visit.machine.changeover_needs]
        moments = {
            wish.setup_start,
            visit.ready,
            *(each.placed.end for each in self._on_machine[wish.machine]),
            *(
                begin
                for clock in (working, changing)
                for begin, _ in clock.spells(wish.setup_start, self._now)
            ),
            *self._releases(visit),
            *(hold.end for name in people for hold in self._holds[name]),
            *(at for name in people for at, _ in self._duty[name]),
        }
        arrivals = {at for name in visit.operation.consumes for at, _ in self._stock[name] if at > ready}
        starts = {ready, *arrivals, *moments}
        for free in (moment for moment in moments if wish.setup_start <= moment < self._now):
            changeover = self._changeover(
                visit, replace(wish, start=max(free + 1, wish.start), setup_end=wish.changeover_end)
            )
            starts.add((changing.end_of(free, changeover) if changeover else free) or self._now)
        for earliest in sorted({max(ready, start) for start in starts}):
            first_second, end = working.end_of(earliest, 1), working.end_of(earliest, visit.seconds)
            if first_second is None or end is None or first_second > self._now:
                return
            start = first_second - 1
            changeover = self._changeover(visit, replace(wish, start=start, setup_end=wish.changeover_end))
            setup_start = changing.begin_of(start, changeover)
            setup_end = (
                changing.end_of(setup_start, changeover)
                if changeover and visit.machine.changeover_needs
                else None
            )
            yield replace(
                wish,
                setup_start=setup_start,
                start=start,
                end=end,
                setup_end=None if setup_end == start else setup_end,
            )

    def _releases(self, visit: Visit) -> Iterator[int]:
        """The moments at which earlier work stops holding the visit's machine."""
        if not self._problem.has_holds:
            return
        for other in self._on_machine[visit.machine.id]:
            for holder, follower in self._succession.holds_before(visit, other.placed.start + 1):
                if follower.key in self._booked:
                    yield release_by(holder, self._booked[follower.key].placed)

    def _start_for_last_units(self, visit: Visit) -> int:
        """The earliest start at which work that overlaps its leader does not run out of units."""
        start = 0
        for leader in (each for each in visit.leaders if each.step.overlaps and visit.option):
            arrival = leader.placed.end + leader.operation.wait_after
            tail = leader.step.tail_seconds(visit.option)  # type: ignore[arg-type]
            end = visit.working.end_of(arrival, tail) if tail else arrival
            start = max(start, visit.working.begin_of(end, visit.seconds) if end else self._now)
        return start


def _gains_first(change: tuple[int, int]) -> tuple[int, bool]:
    return change[0], change[1] < 0
