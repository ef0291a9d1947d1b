"""Derives the work that is assumed: what was assumed before, and what the plan has until now."""

from collections.abc import Collection, Iterable, Mapping

from msgspec.structs import replace

from core.evaluate.running import fact_ends, placement_of
from core.language import tr
from core.model import Fact, Placement, StepKey
from core.model.limits import MAX_CALENDAR_SECONDS
from core.model.time import DAY, WEEK
from core.replan.account.implied import ended
from core.replan.account.ledger import Ledger
from core.replan.account.replay import Replay
from core.replan.account.reports import fact_as_planned, last_working_moment

LOOK_AHEAD = 2 * WEEK  # Work that is delayed so much that it cannot end by then is not assumed to begin.


class Assumptions:
    def __init__(
        self,
        ledger: Ledger,
        plan: dict[StepKey, Placement],
        as_planned: bool,
        doubts: Mapping[StepKey, str],
        unclear: Collection[StepKey],
    ) -> None:
        self._ledger, self._plan, self._as_planned = ledger, plan, as_planned
        self._doubts, self._unclear = doubts, unclear
        self._problem, self._now = ledger.as_problem(), ledger.now
        self._facts = tuple(ledger.facts.values())
        self._ends = fact_ends(self._problem, self._facts, self._now, may_be_past=True)
        last = max(
            [self._now, *self._ends, *(placed.end for placed in plan.values() if placed.start < self._now)]
        )
        self._replay = Replay(self._problem, min(last, MAX_CALENDAR_SECONDS) + LOOK_AHEAD)
        self._batches: dict[tuple[str, int], tuple[Placement, bool]] = {}  # As planned: as run, and if over.
        self._held: dict[StepKey, str] = {}

    def derive(self, implied: Collection[StepKey], said: Collection[StepKey]) -> dict[StepKey, str]:
        ledger = self._ledger
        wishes: dict[StepKey, Placement] = {}
        old: dict[StepKey, Fact] = {}
        for fact, end in zip(self._facts, self._ends, strict=True):
            end = end if fact.end is not None else max(end, ledger.last_heard(fact.key) or fact.start)
            if fact.assumed == "all" and fact.key not in implied:
                old[fact.key], wishes[fact.key] = ledger.facts.pop(fact.key), placement_of(fact, end)
            else:
                self._book_known(fact, end, is_news=fact.key in said)
        for key, placed in self._plan.items():
            is_wanted = self._as_planned or self._batch_of(placed) in self._batches
            is_open = key not in ledger.facts and key not in old and key not in self._replay.left_out
            if is_wanted and is_open and placed.start < self._now:
                wishes[key] = placed
        longest = self._batch_seconds(wishes.values())
        position = {key: at for at, key in enumerate(self._problem.step_by_key)}
        for first in sorted(wishes.values(), key=lambda wish: (wish.start, position[wish.key])):
            for wish in self._in_turn(first, wishes):
                del wishes[wish.key]
                self._assume(wish, old.get(wish.key), longest.get(self._batch_of(wish), 0))
                self._replay.moving.pop(wish.key, None)
        return self._held

    def _in_turn(self, first: Placement, wishes: Mapping[StepKey, Placement]) -> list[Placement]:
        """`first`, after the work that must leave its machine at the same instant, and so on."""
        chain = [first] if first.key in wishes else []
        for wish in chain:  # The list grows while it is read.
            awaited = (wishes[key] for key in self._replay.must_move_on_first(wish) if key in wishes)
            for each in (each for each in awaited if each.start <= first.start):
                if each in chain:  # They swap machines.
                    self._replay.moving[each.key] = each
                else:
                    chain.append(each)
        return chain[::-1]

    def _book_known(self, fact: Fact, end: int, is_news: bool) -> None:
        ledger, key = self._ledger, fact.key
        step, is_outside = self._problem.step_by_key[key], self._problem.machine_by_id[fact.machine].unlimited
        if fact.assumed == "end" and self._replay.has_lost_time(placement_of(fact, end)):
            running = replace(fact, end=None, assumed="start")
            end = max(end, *fact_ends(self._problem, (running,), self._now, may_be_past=True))
            fact = ended(running, end, step) if end <= self._now else running
        elif fact.end is None and end <= self._now:
            if self._as_planned and not is_news and (ledger.last_heard(key) or 0) < self._now:
                fact = ended(fact, end, step)
            elif is_outside:
                end = max(self._now + 1, last_working_moment(self._problem, fact, self._now + DAY, self._now))
                fact = replace(fact, expected_end=end)
                # Translators: "it" is an operation that a supplier does.
                ledger.remarks[key] = tr(
                    "It is overdue, so it is expected in a day. Enter the supplier's date as its end."
                )
        ledger.facts[key] = fact
        self._replay.known.add(key)
        self._replay.book(placement_of(fact, end), fact.end is not None)
        for known in (placement_of(fact, end), self._plan.get(key)):  # Its batch mates know it by either.
            if known is not None and known.machine == fact.machine and (batch := self._batch_of(known)):
                self._batches[batch] = placement_of(fact, end), fact.end is not None

    def _assume(self, wish: Placement, old: Fact | None, seconds: int) -> None:
        key, batch = wish.key, self._batch_of(wish)
        may_end = self._as_planned or (old is not None and old.end is not None)
        host, is_over = self._batches.get(batch, (wish, False)) if batch else (wish, False)
        joined = replace(host, job=wish.job, operation=wish.operation, lot=wish.lot, with_=wish.with_)
        joins = batch in self._batches and self._replay.can_join(joined, is_old=old is not None)
        if not joins and old is None and not self._as_planned:
            return
        placed = joined if joins else self._replay.earliest(wish, seconds, is_old=old is not None)
        if not isinstance(placed, str):
            is_interrupted = not joins and self._replay.is_cut_short(placed)
            is_over = is_over if joins else may_end and placed.end <= self._now and not is_interrupted
            if old is not None and old.reported_at == self._now:
                is_over = False
            elif old is None and key in self._doubts and (is_over or key in self._unclear):
                placed = self._doubts[key]
        if isinstance(placed, str):
            if key in self._doubts or self._ledger.last_heard(key) != self._now:
                self._held[key] = self._doubts.get(key, placed)
                self._ledger.note_not_begun(key, is_assumed=key not in self._doubts)
            return
        quantity = old.quantity if old and old.end is not None else self._problem.step_by_key[key].quantity
        heard = old.reported_at if old and not is_over else None
        self._ledger.facts[key] = replace(
            fact_as_planned(placed, is_over), quantity=quantity, reported_at=heard
        )
        self._replay.book(placed, is_over, holds_people=not joins)
        if batch:
            self._batches.setdefault(batch, (placed, is_over))

    def _batch_of(self, placed: Placement) -> tuple[str, int] | None:
        is_batch = self._problem.machine_by_id[placed.machine].batch_capacity is not None
        return (placed.machine, placed.start) if is_batch else None

    def _batch_seconds(self, wishes: Iterable[Placement]) -> dict[tuple[str, int] | None, int]:
        longest: dict[tuple[str, int] | None, int] = {}
        for wish in wishes:
            step, batch = self._problem.step_by_key[wish.key], self._batch_of(wish)
            if batch and (option := step.operation.option_on(wish.machine)):
                longest[batch] = max(longest.get(batch, 0), option.seconds_for(step.quantity))
        return longest
